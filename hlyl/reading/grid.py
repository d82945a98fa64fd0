"""A rectangle of cells, wherever it came from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from pathlib import PurePath
from typing import TypeVar

from hlyl.advice import caller
from hlyl.labels import Label

Cell = object
Row = Sequence[Cell]
Item = TypeVar("Item")
_SHOWN_ROWS, _SHOWN_CELLS = 3, 6


@dataclass(frozen=True, eq=False)
class Grid:
    """`split_from_text` marks rows cut from lines, where one separator too many shifts the columns.

    `notes` go to every table on the grid. `fault` says why a sheet could not be read; it then has no rows.
    `download` names the standard download that it is. `label` is then what that says of all its tables, `query`
    has the settings that made it, and `only_cause` the causes of death to which these limited it.
    """

    rows: Sequence[Row]
    file: str = ""
    sheet: str = ""
    split_from_text: bool = False
    notes: tuple[str, ...] = ()
    fault: str = ""
    download: str = ""
    label: Label | None = None
    query: Mapping[str, str] = field(default_factory=dict)
    only_cause: str = ""

    @property
    def source(self) -> str:
        return f"{self.file}[{self.sheet}]" if self.sheet else self.file

    @property
    def stem(self) -> str:
        return PurePath(self.file.removesuffix(".gz")).stem

    @property
    def top(self) -> int:
        """The first row that is not empty, counted from 0."""
        return next((number for number, row in enumerate(self.rows) if filled(row)), 0)

    def columns(self) -> list[Row]:
        return list(zip_longest(*self.rows))


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip()) or cell != cell


def filled(row: Row) -> list[Cell]:
    return [cell for cell in row if not is_blank(cell)]


def as_text(cell: Cell) -> str:
    if is_blank(cell):
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return " ".join(str(cell).split())


def most(findings: Iterable[object]) -> bool:
    """True if more than half of them are."""
    votes = list(map(bool, findings))
    return 2 * sum(votes) > len(votes)


def spread_over(items: Sequence[Item], count: int) -> Sequence[Item]:
    """A sample of about `count` items, at equal steps."""
    return items[:: max(1, len(items) // count)]


def cell_at(row: Row, index: int) -> Cell:
    return row[index] if index < len(row) else None


def filled_down(texts: Iterable[str]) -> list[str]:
    """Merged cells name a group of rows once, in its first row."""
    above = ""
    return [above := text or above for text in texts]


def first_text(row: Row) -> str:
    return next(filter(None, map(as_text, row)), "")


def column_number(letters: str) -> int:
    """1 for "A", and 27 for "AA"."""
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def first_rows(grid: Grid, start: int = 0) -> str:
    """A sentence on the rows from `start`, which counts from 0. A worksheet shows its own cells, and gets ""."""
    numbers = islice((n for n in range(max(start, 0), len(grid.rows)) if filled(grid.rows[n])), _SHOWN_ROWS)
    rows = "; ".join(f"row {number + 1}: {_cells(grid.rows[number])}" for number in numbers)
    return f"The first rows were read as {rows}." if rows and caller() != "worksheet" else ""


def _cells(row: Row) -> str:
    shown = [
        f"{column_letter(n)} {shortened(text, 24)!r}" for n, cell in enumerate(row) if (text := as_text(cell))
    ]
    more = f" and {len(shown) - _SHOWN_CELLS} more" if len(shown) > _SHOWN_CELLS else ""
    return ", ".join(shown[:_SHOWN_CELLS]) + more


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 3]}..."
