"""How far chance alone can move an estimate."""

from collections.abc import Sequence
from typing import Annotated

from hlyl.api.intervals import sampling_intervals
from hlyl.errors import InputError
from hlyl.reading.cells.numbers import is_number
from hlyl.reading.grid import Row, filled
from hlyl.sampling.normal import DEFAULT_LEVEL
from udfs.arguments import Level, Method, Sex, Table, Year
from udfs.catalogue import worksheet_function
from udfs.cells import Block, Range, to_number
from udfs.layouts import as_table
from udfs.ranges import one_table


def _exposures(cells: Range) -> list[float] | Sequence[Row]:
    if len(cells[0]) > 1:
        return list(cells)
    values = [row[0] for row in cells]
    first = next((index for index, value in enumerate(values) if is_number(value)), 0)
    if any(str(value).startswith("#") for value in filled(values[:first])):
        raise InputError("exposure begins with an error cell.")
    return [to_number("exposure", value, is_count=True) for value in values[first:]]


@worksheet_function("A1:J112,500000")
def hlyl_interval(
    table: Table,
    exposure: Annotated[
        Range | None,
        "The population's size; or two columns, age and person-years; or person-years alone, for each row of the "
        "table or each single age from 0. Not needed if the table has exposures.",
    ] = None,
    method: Method = "direct",
    year: Year = "",
    level: Level = DEFAULT_LEVEL,
    replicates: Annotated[int, "The number of life tables drawn at random. Default 1000."] = 1000,
    seed: Annotated[int, "The same seed gives the same interval. Default 0."] = 0,
    sex: Sex = "",
) -> Block:
    """How far chance alone can move the years lost, the Weibull shape, the modal age and life expectancy. The
    intervals leave out the error of the method itself."""
    people = _exposures(exposure) if exposure else None
    found = sampling_intervals(
        one_table(table, year, sex), people, method, level=level, replicates=replicates, seed=seed
    )
    return as_table(found)
