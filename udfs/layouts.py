"""A result's columns as a block of cells."""

from collections.abc import Mapping, Sequence

from hlyl.errors import InputError
from hlyl.reading.selection import listing
from hlyl.results.result import NOTE, Result
from hlyl.table import LifeTable
from udfs.cells import Block, block
from udfs.long_texts import pieces, rejoined

_STANDARD_ERROR = "_se"


def as_table(result: Result) -> Block:
    """A header row, then the result's rows."""
    columns = result.plain_columns()
    return block([list(columns), *zip(*columns.values(), strict=True)])


def as_pairs(result: Result, headings: Mapping[str, str] | None = None) -> Block:
    """A result of one row turned on its side: each name, its value, and its standard error if it has one."""
    (record,) = result.records()
    return block(
        [
            [(headings or {}).get(name, name), value, *_standard_error(record, name)]
            for name, value in record.items()
            if not name.endswith(_STANDARD_ERROR)
        ]
    )


def _standard_error(record: Mapping[str, object], name: str) -> list[object]:
    return [record[name + _STANDARD_ERROR]] if name + _STANDARD_ERROR in record else []


def as_life_tables(tables: Sequence[LifeTable]) -> Block:
    """HMD's ten columns, which any function takes as its table."""
    if len({table.label.year for table in tables}) < len(tables):
        raise InputError(
            f"The range holds several tables ({listing(str(t.label) for t in tables)}). Select one."
        )
    header = tables[0].to_rows()[0]
    return block([header, *(row for table in tables for row in table.to_rows()[1:])])


def with_notes(table: Block, notes: Sequence[str]) -> Block:
    """A last column of notes, if there are any. A long one takes several rows, and the last row what is left over."""
    said = [piece for note in dict.fromkeys(filter(None, notes)) for piece in pieces(note)]
    rows = len(table) - 1
    column = [NOTE, *said[: rows - 1], rejoined(said[rows - 1 :]), *[""] * rows]
    return [[*row, note] for row, note in zip(table, column, strict=False)] if said else table
