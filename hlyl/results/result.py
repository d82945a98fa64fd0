"""What every result can do: say whose it is, and give its values as named columns."""

import html
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from hlyl.errors import HlylError
from hlyl.labels import Label

if TYPE_CHECKING:
    import pandas as pd

Record = dict[str, object]
ColumnsByName = Mapping[str, ArrayLike | Sequence[object]]
PlainColumns = Mapping[str, Sequence[Any]]
NOTE = "note"
_MOST_ROWS_SHOWN = 12


class Result:
    """A subclass has `labels` (one for each table) and `notes`, and gives its values in `columns`.

    Python, the commands and the worksheet functions all lay out those columns. Only `to_frame` and the
    displays need pandas, which is slow to import. A dataclass must be declared with `repr=False`.
    """

    if TYPE_CHECKING:

        @property
        def labels(self) -> Sequence[Label]: ...

        @property
        def notes(self) -> Sequence[str]: ...

    def columns(self) -> ColumnsByName:
        """The values by column name. The rows of each table follow those of the one before."""
        raise NotImplementedError

    def row_labels(self, count: int) -> Sequence[Label]:
        """Whose each of the `count` rows is. Override this where the tables differ in their number of rows."""
        labels = self.labels or [Label()]
        return [label for label in labels for _ in range(count // len(labels))]

    def plain_columns(self) -> dict[str, list[object]]:
        """The columns as lists of Python's own numbers and texts."""
        return {name: _as_list(values) for name, values in self.columns().items()}

    def records(self) -> list[Record]:
        """The values as one dictionary for each row."""
        columns = self.plain_columns()
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def without(self, *names: str) -> "Listing":
        """The same result, less the columns named."""
        kept = {name: values for name, values in self.columns().items() if name not in names}
        return Listing(kept, self.labels, self.notes, self._title())

    def remarks(self) -> list[str]:
        """The notes that no column shows."""
        return [] if NOTE in self.columns() else list(dict.fromkeys(filter(None, self.notes)))

    def to_frame(self) -> "pd.DataFrame":
        """The values, after the columns population, sex and year. The notes are in `attrs["notes"]`."""
        import pandas as pd

        values = pd.DataFrame(self.plain_columns())
        labels = pd.DataFrame([label.to_record() for label in self.row_labels(len(values))])
        frame = pd.concat([labels, values], axis=1)
        frame.attrs["notes"] = list(self.notes)
        return frame

    def __repr__(self) -> str:
        body = self._shown().to_string(index=False, max_rows=_MOST_ROWS_SHOWN, float_format=_rounded)
        return "\n".join([self._heading(), body, *self.remarks()])

    def _repr_html_(self) -> str:
        body = self._shown().to_html(index=False, max_rows=_MOST_ROWS_SHOWN, float_format=_rounded)
        remarks = "".join(f"<p>{html.escape(remark)}</p>" for remark in self.remarks())
        return f"<p><b>{html.escape(self._heading())}</b></p>{body}{remarks}"

    def _title(self) -> str:
        return type(self).__name__

    def _heading(self) -> str:
        name, labels = self._title(), self.labels
        if len(labels) > 1:
            return f"{name} for {len(labels)} tables"
        return f"{name} for {labels[0]}" if labels and any(labels[0].to_record().values()) else name

    def _shown(self) -> "pd.DataFrame":
        frame = Result.to_frame(self)
        if len(self.labels) < 2:
            frame = frame.drop(columns=list(Label().to_record()))
        return frame.drop(columns=NOTE) if NOTE in frame and not any(frame[NOTE]) else frame


class NotOneColumn(HlylError, TypeError):
    """A result with several numbers for each table was used as a sequence of numbers."""


class SeveralPerTable(Result):
    """A result with several numbers for each of many tables, which pandas must not copy into every cell."""

    @property
    def ndim(self) -> int:
        """pandas keeps an object of no dimensions whole in a cell, which is right for a single table."""
        return 2 if len(self.labels) > 1 else 0

    def __iter__(self) -> NoReturn:
        raise NotOneColumn(
            "This result has several numbers for each table. Take a column of its to_frame(): "
            f"{', '.join(self.columns())}."
        )

    __len__ = __iter__

    def __bool__(self) -> bool:
        return True


@dataclass(frozen=True, eq=False, repr=False)
class Listing(Result):
    """A result that is nothing more than its columns."""

    values: ColumnsByName
    labels: Sequence[Label] = ()
    notes: Sequence[str] = ()
    title: str = "Values"

    def _title(self) -> str:
        return self.title

    def columns(self) -> ColumnsByName:
        return self.values


def one_row(record: Mapping[str, object]) -> ColumnsByName:
    return {name: [value] for name, value in record.items()}


def columns_of(rows: Sequence[Record]) -> PlainColumns:
    return {name: [row[name] for row in rows] for name in rows[0]}


def by_age(columns: Mapping[str, ArrayLike]) -> ColumnsByName:
    """Arrays with a value for each age from 0, and perhaps a row for each table, after a column of ages."""
    shape = np.shape(next(iter(columns.values())))
    ages = np.broadcast_to(np.arange(shape[-1]), shape)
    return {name: np.ravel(values) for name, values in {"age": ages, **columns}.items()}


def _as_list(values: ArrayLike | Sequence[object]) -> list[object]:
    if not isinstance(values, list | tuple):
        return list(np.asarray(values).tolist())
    if not any(issubclass(kind, np.generic) for kind in set(map(type, values))):
        return list(values)
    return [value.item() if isinstance(value, np.generic) else value for value in values]


def _rounded(value: float) -> str:
    return f"{value:.5g}" if abs(value) < 10_000 else f"{value:.0f}"


def labels_last(frame: "pd.DataFrame") -> "pd.DataFrame":
    """For the frames that release 1.0.0 gave without labels, whose columns must keep their places."""
    names = list(Label().to_record())
    return frame[[*frame.columns.drop(names), *names]]
