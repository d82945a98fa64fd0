"""The tables in a range, for the functions that can work on an abridged table, which need not be completed."""

from hlyl.api.abridged import only_table, usable_tables
from hlyl.construction.raw import AnyTable
from hlyl.reading.found import Raw
from hlyl.reading.reader import chosen
from hlyl.reading.selection import Selection
from udfs.cells import Range
from udfs.ranges import given_in


def all_given(cells: Range, year: str, sex: str) -> list[Raw]:
    selection = Selection.of(year, sex)
    return selection.asked_for(list(chosen(given_in(cells), selection)))


def any_table(cells: Range, year: str, sex: str, side: str = "") -> AnyTable:
    return only_table(usable_tables(all_given(cells, year, sex)), side)
