"""One number for one year, or a spilled result for a range of years or for all of them."""

from collections.abc import Callable, Sequence
from typing import Annotated

import numpy as np

from hlyl.errors import HlylError, InputError, NoData, NoEstimate
from hlyl.reading.found import Found
from hlyl.reading.grid import as_text
from hlyl.reading.selection import listing
from hlyl.results.estimates import Estimates
from hlyl.table import LifeTable, Tables
from udfs.cells import Block, CellError, Range, Value, single
from udfs.ranges import found_in, one_table

ALL = "all"
Years = Annotated[
    Range | None,
    "The year or period to use, if the table holds several. A range of years gives a result for each, and "
    f'"{ALL}" gives two columns: every year and its result.',
]
Method = Callable[[Tables], Estimates]


def for_years(cells: Range, years: Range | None, sex: str, method: Method) -> float | Block:
    """Among several years, one that has no result gets its own error, and the others their values."""
    if years and (len(years) > 1 or len(years[0]) > 1):
        return _beside(years, cells, sex, method)
    year = as_text(single("year", years))
    if year.lower() != ALL:
        return method(one_table(cells, year, sex)).value
    by_year = _by_year(cells, sex)
    found = list(by_year.values())
    return [[item.label.year_value, value] for item, value in zip(found, _values(found, method), strict=True)]


def _by_year(cells: Range, sex: str) -> dict[str, Found]:
    found = found_in(cells, "", sex)
    by_year = {item.label.year: item for item in found}
    if len(by_year) < len(found):
        others = listing(str(item.label.series) for item in found)
        raise InputError(f"The range holds several tables for one year ({others}). Select one table's rows.")
    return by_year


def _beside(years: Range, cells: Range, sex: str, method: Method) -> Block:
    """A result of the shape of `years`, which is blank where they are."""
    by_year = _by_year(cells, sex)
    if "" in by_year:
        raise InputError("The table does not state its year, so it cannot give results for several years.")
    asked = [[as_text(cell) for cell in row] for row in years]
    distinct = list(dict.fromkeys(year for row in asked for year in row if year))
    found = [by_year.get(year) or _table_or_error(cells, year, sex) for year in distinct]
    values: dict[str, Value] = {"": "", **dict(zip(distinct, _values(found, method), strict=True))}
    asked += [[""] * len(asked[0])] * (years.height - len(asked))
    return [[values[year] for year in row] for row in asked]


def _table_or_error(cells: Range, year: str, sex: str) -> LifeTable | HlylError:
    """For a year that no table is named after, but which a period may hold."""
    try:
        return one_table(cells, year, sex)
    except HlylError as error:
        return NoData(str(error)) if year.isdecimal() else error


def _values(found: Sequence[Found | HlylError], method: Method) -> list[Value]:
    tables = [item for item in found if isinstance(item, LifeTable)]
    estimates = method(tables) if tables else Estimates.of(np.empty(0))
    results = zip(estimates.values.tolist(), estimates.notes, strict=True)

    def value(item: Found | HlylError) -> Value:
        if not isinstance(item, LifeTable):
            return CellError.of(item if isinstance(item, HlylError) else item.error)
        number, note = next(results)
        return CellError.of(NoEstimate(note)) if np.isnan(number) else float(number)

    return list(map(value, found))
