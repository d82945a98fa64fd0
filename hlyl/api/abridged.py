"""Table arguments for the methods that can work on an abridged table, which need not be completed."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from hlyl.advice import caller, option
from hlyl.api.gate import as_table, each_table, is_file_or_frame
from hlyl.construction.abridged import checked_abridged
from hlyl.construction.raw import AnyTable, RawTable, counts, ends_early
from hlyl.errors import InputError
from hlyl.reading.found import Found, Raw, Unusable
from hlyl.reading.grids.frames import frame_cells
from hlyl.reading.reader import all_completed, read_raw_cells, scan_raw
from hlyl.reading.selection import latest_year, listing
from hlyl.sampling.chiang import observed_counts

TableOrReason = AnyTable | Unusable


def each_raw(source: Any, name: str) -> Iterator[TableOrReason]:
    """The tables of a path, a DataFrame, a life table or a list of these. None is completed on the way."""
    if isinstance(source, str | os.PathLike):
        yield from scan_raw([source])
    elif is_file_or_frame(source):
        yield from read_raw_cells(frame_cells(source))
    elif isinstance(source, Iterable) and not isinstance(source, bytes | Mapping):
        for item in source:
            yield from each_raw(item, name)
    else:
        yield from each_table(source, name)


def as_any_table(source: object, name: str) -> AnyTable:
    """One table, which is completed unless it can only be used abridged."""
    try:
        return as_table(source, name)
    except InputError:
        found = list(each_raw(source, name)) if is_file_or_frame(source) else []
        if len(found) != 1 or not isinstance(found[0], RawTable):
            raise
        return only_table(usable_tables([found[0]]))


def usable_tables(found: Sequence[Raw], latest: bool = False) -> list[TableOrReason]:
    """Each table, completed if it can be. With `latest`, only those of the last year that has data."""
    sources = dict(zip(all_completed(found), found, strict=True))
    wanted = latest_year(list(sources)) if latest else list(sources)
    return [_or_abridged(table, sources[table]) for table in wanted]


def _or_abridged(table: Found, raw: Raw) -> TableOrReason:
    """A sound table may end too early, or have too few deaths, to be carried to age 110."""
    if not (isinstance(table, Unusable) and table.is_fault and isinstance(raw, RawTable)):
        return table
    try:
        if counts(raw):
            return observed_counts(raw)
        return checked_abridged(raw) if ends_early(raw) else table
    except InputError as error:
        return Unusable(table.label, error)


def only_table(found: Sequence[TableOrReason], side: str = "") -> AnyTable:
    """The one table meant. `side` ends the names of the options that choose it, as in year_a."""
    tables = [item for item in found if not isinstance(item, Unusable)]
    for item in found:
        if isinstance(item, Unusable) and (item.is_fault or not tables):
            raise type(item.error)(str(item))
    for key in ("year", "sex", "population") if len(tables) > 1 else ():
        if len(values := {getattr(table.label, key) for table in tables}) > 1:
            has_option = caller() == "command" or key != "population"
            name = option(f"{key}_{side}" if side else key)
            advice = f"Choose with {name}" if has_option else "Give a range that holds one of these"
            raise InputError(f"There are several tables. {advice}: {listing(values)}.")
    if len(sources := {table.label.source for table in tables}) > 1:
        raise InputError(f"There are several tables. Give one of these files or sheets: {listing(sources)}.")
    return tables[0]
