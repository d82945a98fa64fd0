"""Read WHO's downloads: a row for each figure, under any of WHO's headings, or the cross table."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest

from hlyl.errors import HlylError, InputError
from hlyl.labels import plain
from hlyl.reading.grid import Cell, Grid, Row, as_text, filled
from hlyl.reading.grids import files
from hlyl.who.records import different_releases, record
from hlyl.who.release import INDICATOR_CODES, PORTAL_PAGES, Record, Release

PathLike = str | os.PathLike[str]
_ReadRow = Callable[[Row], Iterator[Record | None]]
# The headings that WHO has used, the most exact first.
_FIELDS = {
    "indicator": "gho|gho code|indicatorcode|ind code|ind per code|ind name|indicator",
    "year": "year|year code|timedim|period|dim time",
    "sex": "sex|sex code|disaggregatingdimension1valuecode|dim1valuecode|dim1|dim sex|dim member 1 code",
    "value": "numeric|numericvalue|factvaluenumeric|amount n|value numeric",
    "place": "country|country code|spatialdimensionvaluecode|spatialdimvaluecode|spatialdim|dim geo code m49"
    "|geo name short|location",
}
_WIDER_PLACES = ("region", "region code", "worldbankincomegroup")
_INDICATOR_NAME = re.compile(r"(healthy )?life expectancy (?:hale )?at (?:birth|age (60))(?: years)?(?: \w)?")
_HEADER_SEARCH_ROWS = 20


def read_release(path: PathLike | Sequence[PathLike], name: str | None = None) -> Release:
    """The release in files, folders or archives downloaded from WHO. Other files in a folder are passed over.

    Unless you give it a name, it is called after its last year.

    >>> with open("who.csv", "w") as file:
    ...     print("IND_CODE,DIM_TIME,DIM_GEO_CODE_M49,DIM_SEX,AMOUNT_N", file=file)
    ...     print("WHOSIS_000002,2021,124,FEMALE,70.5", file=file)
    >>> release = hlyl.read_release("who.csv")
    >>> release.title, release.value("Canada", "female", 2021, "HALE")
    ('WHO Global Health Estimates 2021', 70.5)
    """
    paths = [path] if isinstance(path, str | os.PathLike) else path
    found: list[tuple[str, list[Record]]] = []
    for one in paths:
        if not (own := list(_sources(one))):
            raise InputError(
                f"{one} holds none of WHO's figures for life expectancy or healthy life expectancy. Download "
                f"them from {' and '.join(PORTAL_PAGES.values())}, and keep WHO's headings."
            )
        found += own
    if mixed := different_releases(found):
        raise InputError(f"The files hold {mixed}. Give one release at a time.")
    return Release.from_records((record for _, records in found for record in records), name)


def _sources(path: PathLike) -> Iterator[tuple[str, list[Record]]]:
    for document in files.documents(os.fspath(path)):
        try:
            for grid in files.grids_in(document.name, document.load()):
                if records := list(_records(grid)):
                    yield grid.source, records
        except HlylError as error:
            raise type(error)(f"{document.name}: {error}") from error


def _records(grid: Grid) -> Iterator[Record]:
    for number, header in enumerate(grid.rows[:_HEADER_SEARCH_ROWS]):
        if read := _long_layout(header) or _cross_layout(header, grid.rows[:number]):
            return _rows(grid, number, read)
    return iter(())


def _rows(grid: Grid, header: int, read: _ReadRow) -> Iterator[Record]:
    width = len(filled(grid.rows[header]))
    for number, row in enumerate(grid.rows[header + 1 :], start=header + 2):
        if len(row) < width and len(filled(row)) < 2:
            continue
        try:
            if grid.split_from_text and (len(row) < width - 4 or filled(row[len(grid.rows[header]) :])):
                raise InputError(f"it has {len(row)} fields, and the header {width}.")
            yield from filter(None, read([*row, *[None] * (width - len(row))]))
        except InputError as error:
            # A footnote, or the header again, is no fault.
            if len(filled(row)) > 1 and list(row) != list(grid.rows[header]):
                raise InputError(f"Row {number}: {error}") from error


def _long_layout(header: Row) -> _ReadRow | None:
    """How to read a row that has one figure, if this is the header of such rows."""
    headings = [plain(as_text(cell)) for cell in header]
    found = [
        [headings.index(name) for name in names.split("|") if name in headings] for names in _FIELDS.values()
    ]
    if not all(found):
        return None
    indicator, year, sex, value, country = (indices[0] for indices in found)
    places = [country, *(headings.index(name) for name in _WIDER_PLACES if name in headings)]

    def read(row: Row) -> Iterator[Record | None]:
        if name := _indicator(row[indicator]):
            place = next((row[index] for index in places if as_text(row[index])), "")
            yield record(name, place, row[sex], row[year], row[value])

    return read


def _cross_layout(header: Row, above: Sequence[Row]) -> _ReadRow | None:
    """The cross table has a row for each place and year. Each indicator stands above its columns for the sexes."""
    indicators = next(filter(filled, reversed(above)), ())
    if [plain(as_text(cell)) for cell in header[1:2]] != ["year"] or not any(map(_indicator, indicators)):
        return None
    columns, heading = {}, ""
    for index, (over, sex) in enumerate(zip_longest(indicators, header)):
        heading = as_text(over) or heading
        if _indicator(heading) and as_text(sex):
            columns[index] = _indicator(heading), sex

    def read(row: Row) -> Iterator[Record | None]:
        for index, (indicator, sex) in columns.items():
            cell = row[index]
            # A cell may hold two figures, and each may have its interval in brackets.
            for value in re.sub(r"\[.*?\]", "", cell).split() if isinstance(cell, str) else [cell]:
                yield record(indicator, row[0], sex, row[1], value)

    return read


@lru_cache(maxsize=256)
def _indicator(cell: Cell) -> str:
    """By its code or its name; "" for any other indicator."""
    if named := _INDICATOR_NAME.fullmatch(plain(as_text(cell))):
        return ("hale" if named[1] else "le") + (named[2] or "")
    return INDICATOR_CODES.get(as_text(cell).upper(), "")
