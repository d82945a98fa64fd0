"""The result of a method over one table or many."""

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import InitVar, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from hlyl.arrays import Flags, Floats
from hlyl.errors import InputError, NoEstimate
from hlyl.labels import Label
from hlyl.results import plots
from hlyl.results.result import NOTE, ColumnsByName, Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


Wording = str | Callable[[int], str]


def _as_number(operation: Callable[[Any, Any], Any]) -> Callable[["Estimates", Any], Any]:
    return lambda self, other: operation(self._plain, other._plain if isinstance(other, Estimates) else other)


class OnePerTable(Result):
    """A result that is a sequence of its numbers, one for each table. Where there is no estimate, that is NaN."""

    if TYPE_CHECKING:

        @property
        def values(self) -> Floats: ...

        @property
        def is_for_list(self) -> bool: ...

    @property
    def ndim(self) -> int:
        """pandas takes an object of no dimensions for one value, which suits every row."""
        return 1 if self.is_for_list or len(self.values) != 1 else 0

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[float]:
        return iter(self.values.tolist())

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, str):
            raise InputError(f"Choose a table by its position. For a column, use to_frame()[{index!r}].")
        return self.values[index]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self.values, dtype=dtype, copy=copy)


@dataclass(frozen=True, eq=False, repr=False)
class Estimates(OnePerTable):
    """A value and a note for each table. Beside NaN the note is the reason; beside a number, a warning.

    The result for one table can be rounded, formatted and calculated with like a number. The result for many is a
    sequence of their numbers, so it can be a column of a DataFrame.

    >>> lost = hlyl.years_lost(hlyl.example_table("female"))
    >>> f"{lost:.1f} years", round(lost, 1) == round(lost.value, 1)
    ('9.1 years', True)
    """

    values: Floats
    notes: Sequence[str]
    labels: Sequence[Label] = ()
    name: str = "value"
    # As a field it would be a column of DataFrame([result, ...]), and a key of asdict(result).
    is_for_list: InitVar[bool] = field(default=False, kw_only=True)

    def __post_init__(self, is_for_list: bool) -> None:
        object.__setattr__(self, "is_for_list", is_for_list)

    @classmethod
    def of(cls, values: Floats) -> "Estimates":
        return cls(values, [""] * len(values))

    @property
    def value(self) -> float:
        """The number for a single table. Raises NoEstimate, with the reason, if there is none."""
        if len(self.values) != 1:
            raise InputError(f"This result is for {len(self.values)} tables; use `values`.")
        self.require()
        return float(self.values[0])

    def require(self) -> None:
        """Raise NoEstimate, with the reason, unless every table has a value."""
        for index in np.flatnonzero(np.isnan(self.values)).tolist():
            raise NoEstimate(self.notes[index])

    def __float__(self) -> float:
        return self.value

    def __int__(self) -> int:
        return int(self.value)

    def __round__(self, digits: int | None = None) -> float:
        return round(self.value, digits)

    def __neg__(self) -> float | Floats:
        return -self._plain

    def __abs__(self) -> float | Floats:
        return np.abs(self._plain)

    def __format__(self, specification: str) -> str:
        return format(self.value, specification) if specification else str(self)

    @property
    def _plain(self) -> float | Floats:
        return self.value if len(self.values) == 1 else self.values

    __add__ = __radd__ = _as_number(operator.add)
    __mul__ = __rmul__ = _as_number(operator.mul)
    __sub__, __rsub__ = _as_number(operator.sub), _as_number(lambda own, other: other - own)
    __truediv__, __rtruediv__ = _as_number(operator.truediv), _as_number(lambda own, other: other / own)
    __pow__ = _as_number(operator.pow)
    __lt__, __le__ = _as_number(operator.lt), _as_number(operator.le)
    __gt__, __ge__ = _as_number(operator.gt), _as_number(operator.ge)

    def columns(self) -> ColumnsByName:
        return {self.name: self.values, NOTE: list(self.notes)}

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The values over time, with a line for each population and sex; or bars, if the years do not differ."""
        return plots.by_table(self.values, self.row_labels(len(self.values)), self.name, ax)

    def named(self, name: str, labels: Sequence[Label]) -> "Estimates":
        """Say what the values are, and whose. A public function does this last."""
        return replace(self, name=name, labels=labels)

    def with_values(self, values: Floats) -> "Estimates":
        return replace(self, values=values)

    def replaced(self, where: Flags, other: "Estimates") -> "Estimates":
        """Take the other's values and notes for these tables."""
        notes = [
            new if hit else old for hit, old, new in zip(where.tolist(), self.notes, other.notes, strict=True)
        ]
        return replace(self, values=np.where(where, other.values, self.values), notes=notes)

    def introduced(self, sentence: str) -> "Estimates":
        """Begin the note of each table that has a value with this sentence."""
        notes = [f"{sentence} {note}".strip() for note in self.notes]
        return self.replaced(~np.isnan(self.values), replace(self, notes=notes))

    def refuse(self, where: Flags, reason: Wording) -> "Estimates":
        """Withdraw values. A table that was refused before keeps its first reason."""
        notes = list(self.notes)
        for index in np.flatnonzero(where).tolist():
            if not (notes[index] and np.isnan(self.values[index])):
                notes[index] = reason if isinstance(reason, str) else reason(index)
        return replace(self, values=np.where(where, np.nan, self.values), notes=notes)

    def overrule(self, where: Flags, reason: Wording) -> "Estimates":
        """Withdraw values for a reason that is more basic than any given before."""
        if not where.any():
            return self
        notes = ["" if hit else note for hit, note in zip(where.tolist(), self.notes, strict=True)]
        return replace(self, notes=notes).refuse(where, reason)

    def warn(self, where: Flags, warning: Wording) -> "Estimates":
        notes = list(self.notes)
        for index in np.flatnonzero(where & ~np.isnan(self.values)).tolist():
            text = warning if isinstance(warning, str) else warning(index)
            notes[index] = f"{notes[index]} {text}".strip()
        return replace(self, notes=notes)
