"""The life table that every method works on, alone or stacked."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from hlyl.arrays import Floats, Ints, ratio
from hlyl.errors import InputError, choose
from hlyl.labels import SEXES, Label
from hlyl.notes import shown
from hlyl.results import plots
from hlyl.results.result import Listing, by_age

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

OPEN_AGE = 110
AGES = np.arange(OPEN_AGE + 1, dtype=np.float64)
COLUMNS = ("mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex")
RADIX = 100_000.0


@dataclass(frozen=True, eq=False)
class Columns:
    """HMD's eight columns at ages 0 to 110+. `values` has the shape (8, 111) or (8, tables, 111).

    A table that starts later than birth, such as an actuary's, is NaN below its first age.
    """

    values: Floats = field(repr=False)

    def _column(self, name: str) -> Floats:
        return self.values[COLUMNS.index(name), ...]

    @property
    def mx(self) -> Floats:
        return self._column("mx")

    @property
    def qx(self) -> Floats:
        return self._column("qx")

    @property
    def ax(self) -> Floats:
        return self._column("ax")

    @property
    def lx(self) -> Floats:
        return self._column("lx")

    @property
    def dx(self) -> Floats:
        return self._column("dx")

    @property
    def Lx(self) -> Floats:
        return self._column("Lx")

    @property
    def Tx(self) -> Floats:
        return self._column("Tx")

    @property
    def ex(self) -> Floats:
        return self._column("ex")

    def rates_in_groups(self, starts: Ints) -> Floats:
        """mx in the age groups that start at these ages. The last is open."""
        return ratio(np.add.reduceat(self.dx, starts, -1), np.add.reduceat(self.Lx, starts, -1))


def counts_in(columns: Mapping[str, Floats]) -> tuple[Floats, Floats] | None:
    """The deaths and the population in each row of a source, if its columns tell them."""
    if "exposure" not in columns or not columns.keys() & {"deaths", "mx"}:
        return None
    population = columns["exposure"]
    if "deaths" in columns:
        return columns["deaths"], population
    return np.where(population == 0, 0.0, columns["mx"] * population), population


@dataclass(frozen=True, eq=False)
class Origin:
    """What the source held before it was completed to single years."""

    ages: Ints
    rows: Ints
    measures: tuple[str, ...]
    ends_open: bool
    e0: float | None = None
    group_rates: Floats | None = None
    exposure: Floats | None = None
    # The source's own figures at `ages`, by measure, where the table had to be rebuilt from them.
    columns: Mapping[str, Floats] = field(default_factory=dict)
    # Which of the source's columns were used or set aside, and why.
    account: tuple[str, ...] = ()

    @property
    def is_abridged(self) -> bool:
        return self.group_rates is not None

    @cached_property
    def deaths(self) -> float:
        """How many deaths the table rests on; infinite where the source does not tell."""
        observed = counts_in(self.columns)
        return float(np.nansum(observed[0])) if observed else np.inf

    def group_rates_under(self, before: Columns, after: Columns) -> Floats:
        """An abridged source's rates, changed in step with those of its completed table. `after` may be a stack."""
        assert self.group_rates is not None
        starts = self.ages[: len(self.group_rates)]
        old, new = before.rates_in_groups(starts), after.rates_in_groups(starts)
        return new * np.where(old > 0, ratio(self.group_rates, old), 1.0)


@dataclass(frozen=True, eq=False, repr=False)
class LifeTable(Columns):
    """A checked life table by single years of age, 0 to 110+.

    Get one from `read_table`, `from_frame` or `life_table`. `notes` names each step that was taken to
    complete it.

    >>> table = hlyl.example_table("female")
    >>> print(table.qx[0], table.lx[0])
    0.00467 100000.0
    """

    label: Label = field(default_factory=Label)
    notes: tuple[str, ...] = ()
    origin: Origin | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.values.shape != (len(COLUMNS), len(AGES)):
            raise InputError(f"A life table holds {', '.join(COLUMNS)} at ages 0 to {OPEN_AGE}+.")
        known = self.values[:, self.first_age :]
        if not (known.min() >= 0 and known.max() < np.inf and known[COLUMNS.index("qx")].max() <= 1):
            raise InputError("A life table holds finite numbers, none negative, and no qx above 1.")
        self.values.setflags(write=False)

    @property
    def first_age(self) -> int:
        """0, unless the table starts later than birth."""
        return int(np.isnan(self.values[0]).argmin()) if math.isnan(self.values[0, 0]) else 0

    @property
    def e0(self) -> float:
        """Life expectancy at birth; NaN for a table that starts later."""
        return float(self.ex[0])

    def with_sex(self, sex: str) -> "LifeTable":
        return replace(self, label=replace(self.label, sex=choose("sex", sex, SEXES)))

    def to_rows(self) -> list[list[float | str]]:
        """HMD's ten columns under their header."""
        ages: list[float | str] = [*range(OPEN_AGE), f"{OPEN_AGE}+"]
        year = self.label.year_value
        body = [[year, age, *row] for age, row in zip(ages, self.values.T.tolist(), strict=True)]
        return [["Year", "Age", *COLUMNS], *body[self.first_age :]]

    def to_frame(self) -> "pd.DataFrame":
        """A row an age, in the form that `from_frame` reads."""
        import pandas as pd

        return pd.DataFrame({**self._stated(), **self._by_age().plain_columns()})

    def in_hmd_layout(self) -> Listing:
        """HMD's ten columns after the population and sex, which any command can read back."""
        header, *rows = self.to_rows()
        stated = {name: [value] * len(rows) for name, value in self._stated().items() if name != "year"}
        return Listing(stated | dict(zip(map(str, header), map(list, zip(*rows, strict=True)), strict=True)))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The death rate by age, on a logarithmic scale."""
        ax = plots.lines(self._by_age(), "age", {"mx": str(self.label)}, "Death rate", ax)
        ax.set_yscale("log")
        return ax

    def _stated(self) -> dict[str, object]:
        return {name: value for name, value in self.label.to_record().items() if value}

    def _by_age(self) -> Listing:
        columns = by_age(dict(zip(COLUMNS, self.values, strict=True)))
        columns = {name: np.asarray(values)[self.first_age :] for name, values in columns.items()}
        return Listing(columns, [self.label], self.notes, "LifeTable")

    def __repr__(self) -> str:
        label = f" for {self.label}" if self._stated() else ""
        return f"<LifeTable{label}: life expectancy {self.ex[self.first_age]:.2f} at age {self.first_age}>"

    def _repr_html_(self) -> str:
        return self._by_age()._repr_html_()


@dataclass(frozen=True, eq=False)
class Stack(Columns):
    """Many tables, a row a table in each column."""

    labels: Sequence[Label]
    origins: Sequence[Origin | None]

    def __len__(self) -> int:
        return len(self.labels)

    @property
    def first_ages(self) -> Ints:
        return np.asarray(np.isnan(self.mx).argmin(1))

    def take(self, rows: Ints) -> "Stack":
        chosen = rows.tolist()
        return Stack(
            self.values[:, rows], [self.labels[i] for i in chosen], [self.origins[i] for i in chosen]
        )


Tables = LifeTable | Sequence[LifeTable] | Stack


def stack(tables: Tables) -> Stack:
    if isinstance(tables, Stack):
        return tables
    many = [tables] if isinstance(tables, LifeTable) else list(tables)
    if not many:
        raise InputError("No life table was given.")
    values = np.stack([table.values for table in many], axis=1)
    return Stack(values, [table.label for table in many], [table.origin for table in many])


def check_age(name: str, age: float, last: int = OPEN_AGE) -> int:
    if not 0 <= age <= last or age != int(age):
        raise InputError(f"{name} must be a whole age from 0 to {last}, not {shown(age)}.")
    return int(age)


def check_age_range(from_age: float, to_age: float) -> tuple[int, int]:
    first, last = check_age("from_age", from_age), check_age("to_age", to_age)
    if first > last:
        raise InputError(f"from_age ({first}) is above to_age ({last}).")
    return first, last


def starts_too_late(first_age: int, subject: str, needed_age: int = 0) -> str:
    """Why `subject`, such as "bx", has no value for a table that starts at `first_age`."""
    return f"The table starts at age {first_age}, but {subject} needs mortality from age {needed_age}."
