"""Files, cells and DataFrames to life tables."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, islice
from typing import TYPE_CHECKING, Any, Union

from hlyl.construction.complete import complete_each
from hlyl.construction.raw import RawTable
from hlyl.errors import HlylError, InputError
from hlyl.labels import Label
from hlyl.reading.downloads.hmd import hmd_tables
from hlyl.reading.found import Found, Raw, Unusable
from hlyl.reading.grid import Grid, Row
from hlyl.reading.grids import files
from hlyl.reading.grids.frames import frame_cells, is_frame, without_empty_end
from hlyl.reading.grids.opening import Opening
from hlyl.reading.options import OptionsUsed, ReadOptions
from hlyl.reading.selection import Selection, usable
from hlyl.reading.tables.joining import is_part, joined, too_few_measures
from hlyl.reading.tables.sheets import tables_in
from hlyl.table import LifeTable

if TYPE_CHECKING:
    import pandas as pd

AnyPath = str | os.PathLike[str]
PathOrFrame = Union[AnyPath, "pd.DataFrame"]
_NO_OPTIONS = ReadOptions()
# Tables are completed this many at a time, so that an archive is never all in memory.
_BATCH = 256


def read_tables(
    *paths: PathOrFrame,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    figures: str | None = None,
    encoding: str | None = None,
    skip_faults: bool = False,
    range: str | None = None,
    separator: str | None = None,
) -> list[LifeTable]:
    """Every life table in the files, folders, archives or DataFrames. Years with no data are left out.

    The options are those of `read_table`. A faulty table raises InputError; with `skip_faults` it gives a warning,
    and the other tables are returned.

    >>> import pathlib, tempfile
    >>> folder = pathlib.Path(tempfile.mkdtemp())
    >>> for sex in ("female", "male"):
    ...     hlyl.example_table(sex).to_frame().to_csv(folder / f"{sex}.csv", index=False)
    >>> [table.label.sex for table in hlyl.read_tables(folder)]
    ['female', 'male']
    """
    found = list(scan(paths, ReadOptions.of(columns, figures, Opening(sheet, encoding, range, separator))))
    tables = [item for item in found if isinstance(item, LifeTable)]
    if not (skip_faults and tables):
        return usable(found)
    for item in found:
        if isinstance(item, Unusable) and item.is_fault:
            warnings.warn(str(item), stacklevel=3)
    return tables


def read_table(
    *paths: PathOrFrame,
    year: int | str | None = None,
    sex: str | None = None,
    population: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    figures: str | None = None,
    encoding: str | None = None,
    range: str | None = None,
    separator: str | None = None,
) -> LifeTable:
    """One life table from files or a DataFrame: the latest, unless `year` is given.

    `sex`, `population` (a name or a code) and `sheet` choose among the tables. The other options settle a file that
    is ambiguous. `columns` names columns by letter or heading, as in {"age": "A", "qx": "C/1000"}. `figures` says
    what all the columns of a matrix hold, as in "qx" or "mx/1000". `encoding` is a text file's, such as "cp1251".
    `range` reads only these cells, as in "A9:L109", and `separator` is the character between a text file's fields.

    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp()) / "table.csv"
    >>> rows = [f"{age},{0.00002 * 1.1**age},{0.00001 * 1.1**age}" for age in range(100)]
    >>> _ = path.write_text("\\n".join(["Age,2000,2020", *rows]))
    >>> table = hlyl.read_table(path, year=2000, figures="mx")
    >>> print(table.label.year, round(table.mx[1], 6))
    2000 2.2e-05
    """
    selection = Selection.of(year, sex, population)
    options = ReadOptions.of(columns, figures, Opening(sheet, encoding, range, separator))
    return selection.latest(list(scan(paths, options, selection)))


def from_frame(
    frame: "pd.DataFrame", columns: Mapping[str, str] | None = None, figures: str | None = None
) -> list[LifeTable]:
    """The life tables in a DataFrame. The options are those of `read_table`. In messages the header is row 1.

    >>> import pandas as pd
    >>> men, women = hlyl.example_table("male"), hlyl.example_table("female")
    >>> frame = pd.DataFrame({"age": range(111), "qx_male": men.qx, "qx_female": women.qx})
    >>> [table.label.sex for table in hlyl.from_frame(frame)]
    ['male', 'female']
    """
    return usable(read_cells(frame_cells(frame), ReadOptions.of(columns, figures, Opening())))


def read_cells(
    rows: Sequence[Row], options: ReadOptions = _NO_OPTIONS, selection: Selection | None = None
) -> list[Found]:
    """The tables in a worksheet range."""
    return list(all_completed(read_raw_cells(rows, options, selection)))


def scan(
    paths: Iterable[PathOrFrame], options: ReadOptions = _NO_OPTIONS, selection: Selection | None = None
) -> Iterator[Found]:
    """Each table as it is read, or why it is unusable. One bad file does not stop the others."""
    for are_frames, run in groupby(paths, is_frame):
        sources: list[Any] = list(run)
        if are_frames:
            for frame in sources:
                yield from read_cells(frame_cells(frame), options, selection)
        else:
            yield from all_completed(scan_raw(sources, options, selection))


def read_raw_cells(
    rows: Sequence[Row], options: ReadOptions = _NO_OPTIONS, selection: Selection | None = None
) -> list[Raw]:
    """The tables in a worksheet range as they are, in the source's own age groups and measures."""
    if not (rows := without_empty_end(rows)):
        raise InputError("The range is empty.")
    found = tables_in([files.prepared(Grid(rows), options.opening)], options)
    used = OptionsUsed()
    used.record(options, found, is_workbook=False)
    used.check()
    return list(chosen(found, selection))


def scan_raw(
    paths: Iterable[AnyPath],
    options: ReadOptions = _NO_OPTIONS,
    selection: Selection | None = None,
    shared: OptionsUsed | None = None,
) -> Iterator[Raw]:
    """Each table of the files, not yet completed. One bad table or file does not stop the others.

    Where other files share the options, the caller checks `shared` once it has read them all.
    """
    documents = (document for path in paths for document in files.documents(os.fspath(path)))
    parts: dict[RawTable, Raw] = {}
    used = shared or OptionsUsed()
    for document in documents:
        try:
            content = document.load()
            tables = _document_tables(document.name, content, options)
        except HlylError as error:
            fault = Unusable(Label(document.name), error)
            used.record(options, [fault], is_workbook=False)
            yield fault
            continue
        used.record(options, tables, files.is_workbook(content))
        for table in map(too_few_measures, tables):
            figures = table.part if isinstance(table, Unusable) else table
            if figures and is_part(figures):
                parts[figures] = table
            else:
                yield from chosen([table], selection)
    if not shared:
        used.check()
    yield from chosen((parts.get(table) or too_few_measures(table) for table in joined(parts)), selection)


def chosen(tables: Iterable[Raw], selection: Selection | None) -> Iterator[Raw]:
    return filter(None, map(selection.keep, tables)) if selection else iter(tables)


def all_completed(tables: Iterable[Raw]) -> Iterator[Found]:
    remaining = iter(tables)
    while batch := list(islice(remaining, _BATCH)):
        outcomes = iter(complete_each([table for table in batch if isinstance(table, RawTable)]))
        for table in batch:
            outcome = table if isinstance(table, Unusable) else next(outcomes)
            yield Unusable(table.label, outcome) if isinstance(outcome, InputError) else outcome


def _document_tables(name: str, content: bytes, options: ReadOptions) -> Sequence[Raw]:
    is_stated = options.columns or options.figures or options.opening.range or options.opening.separator
    if not is_stated and (fast := hmd_tables(name, content)):
        return fast
    return tables_in(files.grids_in(name, content, options.opening), options)
