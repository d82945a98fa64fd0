"""The life tables in a range, and results lined up with its rows."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from hlyl.api.abridged import only_table, usable_tables
from hlyl.arrays import Floats
from hlyl.construction.raw import AnyTable
from hlyl.errors import InputError, NoEstimate
from hlyl.reading.found import Found, Raw
from hlyl.reading.grid import filled
from hlyl.reading.reader import all_completed, chosen, read_raw_cells
from hlyl.reading.selection import Selection, listing, usable
from hlyl.table import OPEN_AGE, LifeTable
from udfs.cells import Block, Range, Value, block


@lru_cache(maxsize=16)
def given_in(cells: Range) -> list[Raw]:
    """Remembered, because a sheet has many formulas on one range, often each for another year."""
    return read_raw_cells(cells)


def all_given(cells: Range, year: str, sex: str) -> list[Raw]:
    """The tables before they are completed, for the functions that can work on an abridged table."""
    selection = Selection.of(year, sex)
    return selection.asked_for(list(chosen(given_in(cells), selection)))


def any_table(cells: Range, year: str, sex: str, side: str = "") -> AnyTable:
    return only_table(usable_tables(all_given(cells, year, sex)), side)


@lru_cache(maxsize=64)
def found_in(cells: Range, year: str = "", sex: str = "") -> list[Found]:
    return list(all_completed(all_given(cells, year, sex)))


def tables_in(cells: Range, sex: str) -> list[LifeTable]:
    """Every year that has a sound table. An anchor's table is looked for among these."""
    return [item for item in found_in(cells, "", sex) if isinstance(item, LifeTable)]


def all_tables(cells: Range, year: str = "", sex: str = "") -> list[LifeTable]:
    return usable(found_in(cells, year, sex))


def one_table(cells: Range, year: str = "", sex: str = "") -> LifeTable:
    tables = all_tables(cells, year, sex)
    labels = [item.label for item in found_in(cells, year, sex)]
    if len({label.year for label in labels}) > 1:
        raise InputError(f"The range holds several years ({listing(x.year for x in labels)}). Give the year.")
    if len(tables) > 1:
        raise InputError(
            f"The range holds several tables ({listing(map(str, labels))}). Select one table's columns."
        )
    return tables[0]


def lined_up(
    cells: Range, headings: Sequence[str], columns_of: Callable[[LifeTable], Sequence[Floats]], sex: str = ""
) -> Block:
    """Each table's columns beside its own rows. Tables that share rows get columns side by side."""
    tables = all_tables(cells, sex=sex)
    lanes: list[dict[int, list[Value]]] = []
    names: list[str] = []
    for table in tables:
        assert table.origin is not None
        rows = (table.origin.rows - 1).tolist()
        if len(set(rows)) < len(rows):
            raise InputError(
                "This function puts a result beside each row, so the range needs one row for each age. "
                "Use LIFE_TABLE to lay the table out first."
            )
        lane = next((lane for lane in lanes if rows[0] not in lane), None)
        if lane is None:
            lanes.append(lane := {})
            names.append(str(table.label))
        lane.update(zip(rows, _at_given_ages(table, columns_of, len(headings), len(tables) > 1), strict=True))

    blank: list[Value] = [""] * len(headings)
    result = [[value for lane in lanes for value in lane.get(row, blank)] for row in range(cells.height)]
    above = next((row for row in reversed(range(min(map(min, lanes)))) if filled(cells[row])), None)
    if above is not None:
        result[above] = [
            f"{heading} ({name})" if len(lanes) > 1 else heading for name in names for heading in headings
        ]
    return result


def _at_given_ages(
    table: LifeTable, columns_of: Callable[[LifeTable], Sequence[Floats]], width: int, one_of_many: bool
) -> Block:
    """An age group shows the value at its first age."""
    assert table.origin is not None
    blank: list[Value] = [""] * width
    try:
        by_age = block(list(zip(*(column.tolist() for column in columns_of(table)), strict=True)))
    except NoEstimate:
        if not one_of_many:
            raise
        by_age = [blank] * (OPEN_AGE + 1)
    return [by_age[age] if age <= OPEN_AGE else blank for age in table.origin.ages.tolist()]
