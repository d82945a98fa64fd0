"""The public functions for local areas and health surveys."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hlyl.advice import option
from hlyl.api.abridged import TableOrReason, each_raw, only_table, usable_tables
from hlyl.api.gate import TableInput, each_table, is_file_or_frame
from hlyl.api.lists import Columns, as_survey, holds_prevalence, survey_for
from hlyl.api.series import ages_of_list, by_age, is_series
from hlyl.construction.abridged import CHIANG_A0, check_a0
from hlyl.construction.raw import counts, source_ages
from hlyl.errors import InputError
from hlyl.health_expectancy.sullivan import (
    HealthExpectancy,
    Population,
    health_expectancies,
    health_expectancy,
)
from hlyl.health_expectancy.survey import Survey
from hlyl.reading.found import Unusable
from hlyl.reading.lists.expectancies import read_expectancies
from hlyl.reading.lists.finding import Source
from hlyl.reading.lists.prevalence import Prevalence, read_prevalences
from hlyl.reading.selection import left_out
from hlyl.results.blocks import Areas, stacked
from hlyl.sampling import difference
from hlyl.sampling.chiang import NEEDS_COUNTS, LifeExpectancy, area_life_expectancy
from hlyl.sampling.difference import Difference, Expectancies
from hlyl.sampling.normal import DEFAULT_LEVEL, check_level

_HEADINGS = {"sample_sizes": "surveyed", "in_institutions": "in institutions"}


def life_expectancy(
    areas: TableInput, level: float = DEFAULT_LEVEL, a0: float = CHIANG_A0, open_age: int | None = None
) -> LifeExpectancy:
    """Life expectancy with Chiang's interval, from the deaths and the population in each age group.

    `areas` is a path or a DataFrame with one area or many, or tables that were made from such counts. An area
    with too few people or deaths gets a row with the reason; among several, so does one with faulty figures.
    `a0` is the share of the first group lived by infants who die. `open_age` joins the groups from that age on.

    >>> table = hlyl.life_table(deaths=[20] * 91, exposure=[1000] * 91)
    >>> found = hlyl.life_expectancy(table, a0=0.5)
    >>> print(found.ex[0].round(2), found.low[0] < 50 < found.high[0])  # 1/0.02
    50.0 True
    """
    found = list(each_raw(areas, "areas"))
    result, faults = by_area(found, level, a0, open_age)
    if faults and len(found) == 1:
        raise InputError(str(faults[0]))
    return result


def by_area(
    found: Sequence[TableOrReason], level: float, a0: float, open_age: int | None
) -> tuple[LifeExpectancy, list[Unusable]]:
    """A block for each area, and the faults that were met. If nothing has counts, that is an error."""
    # A wrong setting is one error, and not a fault of every area.
    check_level(level)
    check_a0(a0)
    if open_age is not None and np.isnan(open_age):
        raise InputError(f"{option('open_age')} must be a whole number, not {open_age}.")
    tables = [item for item in found if not isinstance(item, Unusable)]
    last_ages = [source_ages(table)[-1] for table in tables]
    if open_age is not None and open_age > max(last_ages, default=open_age):
        raise InputError(
            f"{option('open_age', open_age)} has no effect, because the open group already starts at {max(last_ages)}."
        )
    if not any(map(counts, tables)):
        first = next((item for item in found if isinstance(item, Unusable)), None)
        raise InputError(
            f"{first} {NEEDS_COUNTS}" if first and first.is_whole_file else str(first or NEEDS_COUNTS)
        )
    outcomes = [_one_area(item, level, a0, open_age) for item in found]
    blocks = [
        LifeExpectancy.withheld(one.label, str(one.error)) if isinstance(one, Unusable) else one
        for one in outcomes
        if not (isinstance(one, Unusable) and one.is_whole_file and len(found) > 1)
    ]
    faults = [one for one in outcomes if isinstance(one, Unusable) and one.is_fault]
    if not blocks:
        raise InputError(str(faults[0]))
    return LifeExpectancy.joined(blocks), faults


def _one_area(
    item: TableOrReason, level: float, a0: float, open_age: int | None
) -> LifeExpectancy | Unusable:
    if isinstance(item, Unusable):
        return item
    try:
        return area_life_expectancy(item, level, a0, open_age)
    except InputError as error:
        return Unusable(item.label, error)


def sullivan(
    table: TableInput,
    ages: ArrayLike | None = None,
    prevalence: "ArrayLike | Source | None" = None,
    sample_sizes: ArrayLike | None = None,
    in_institutions: ArrayLike | None = None,
    level: float = DEFAULT_LEVEL,
    a0: float | None = None,
    q0: float | None = None,
    *,
    columns: Columns = None,
) -> HealthExpectancy | Areas:
    """Healthy life expectancy by Sullivan's method: the sum of Lx·(1 − prevalence) from each age, over lx.

    `ages` start the groups, the last of them open, and `prevalence` is each group's share in ill health. For a
    survey of households, `in_institutions` is the share who live in institutions, all of whom count as ill.
    Without `ages`, a Series gives them by its index. The survey can also be read from `prevalence`, a path or a
    DataFrame, or else from the table's own.
    With `a0` (the share of the first group lived by infants who die) or `q0` (infant deaths per birth), the
    table is built in its own age groups, as in the Sullivan guide.

    Many areas get a block of rows each in the result's `to_frame()`, and a faulty one gets a row with the reason.
    Each takes its own rows of a survey that names the areas. Of a file of many years, the latest is taken,
    and a warning names any area that lacks it.

    >>> found = hlyl.sullivan(hlyl.example_table("female"), [0], [0.1])
    >>> print(found.percent_healthy[0].round(6))
    90.0
    """
    tables = _areas(table)
    if prevalence is None and is_series(ages):
        ages, prevalence = None, ages
    figures = {"prevalence": prevalence, "sample_sizes": sample_sizes, "in_institutions": in_institutions}
    if sum(not isinstance(one, Unusable) or one.is_fault for one in tables) > 1:
        is_by_area = ages is None and _has_areas(prevalence)
        survey = _survey_frame(figures) if is_by_area else _survey_meant(table, ages, figures, columns)
        return health_by_area(tables, survey, columns, level, a0, q0)[0]
    one = only_table(tables)
    survey = _survey_meant(table, ages, figures, columns)
    if not isinstance(survey, Survey):
        survey = survey_for(one.label, survey, columns)
    return health_expectancy(one, survey, level, a0, q0)


def _areas(table: TableInput) -> Sequence[TableOrReason]:
    if not is_file_or_frame(table):
        return list(each_table(table, "table"))
    found: list[Any] = list(each_raw(table, "table"))
    latest = usable_tables(found, latest=True)
    if warning := left_out(found, latest):
        warnings.warn(warning, stacklevel=4)
    return latest


def _has_areas(prevalence: Any) -> bool:
    return is_series(prevalence) and bool(prevalence.index.nlevels > 1)


def _survey_frame(figures: Mapping[str, Any]) -> Source:
    """Series that are indexed by area and age, as the DataFrame that the reader takes."""
    others = {heading: figures[name] for name, heading in _HEADINGS.items() if figures[name] is not None}
    frame: Source = figures["prevalence"].to_frame("prevalence").assign(**others)
    return frame


def _survey_meant(table: Any, ages: Any, figures: Mapping[str, Any], columns: Columns) -> "Survey | Source":
    """The survey in these columns of figures. Or else where to read it: `prevalence`, `ages` or the table's file."""
    prevalence = figures["prevalence"]
    if prevalence is not None and (ages is not None or is_series(prevalence)):
        return _survey_of_columns(ages, figures, columns)
    source: Source = next(one for one in (prevalence, ages, table) if one is not None)
    is_given = prevalence is not None or ages is not None
    is_survey = _is_list(source) and (is_given or holds_prevalence(source))
    if not is_survey or any(figures[name] is not None for name in _HEADINGS):
        raise InputError("Give both ages and prevalence, or the survey as a path or a DataFrame.")
    return source


def _survey_of_columns(ages: ArrayLike | None, figures: Mapping[str, Any], columns: Columns) -> Survey:
    if columns:
        raise InputError("columns has no effect here. It names the columns of a file or a DataFrame.")
    ages, figures = by_age(ages, figures, ages_of_list)
    if ages is None:
        raise InputError("The index of prevalence does not hold ages. Give the ages with ages=.")
    return Survey.of(ages, **figures)


def health_by_area(
    tables: Sequence[TableOrReason],
    source: "Source | Survey",
    columns: Columns,
    level: float,
    a0: float | None,
    q0: float | None,
) -> tuple[Areas, list[Unusable]]:
    """Sullivan's method for each table with its own rows of the survey, and the faults that were met."""
    surveys: Sequence[Survey | Prevalence | InputError]
    if isinstance(source, Survey):
        surveys = [source] * len(tables)
    else:
        surveys = read_prevalences(source, [table.label for table in tables], columns=columns)
    outcomes = [_population(*pair, level, a0, q0) for pair in zip(tables, surveys, strict=True)]
    unusable = [one for one in outcomes if isinstance(one, Unusable)]
    if len(unusable) == len(outcomes):
        raise InputError(str(unusable[0]))
    found = health_expectancies((one for one in outcomes if isinstance(one, Population)), level)
    blocks = [(one.label, str(one.error) if isinstance(one, Unusable) else found[one]) for one in outcomes]
    return stacked(blocks), [one for one in unusable if one.is_fault]


def _population(
    table: TableOrReason,
    found: Survey | Prevalence | InputError,
    level: float,
    a0: float | None,
    q0: float | None,
) -> Population | Unusable:
    if isinstance(table, Unusable):
        return table
    if isinstance(found, InputError):
        return Unusable(table.label, found)
    try:
        return Population.of(table, found if isinstance(found, Survey) else as_survey(found), level, a0, q0)
    except InputError as error:
        return Unusable(table.label, error)


def _is_list(source: object) -> bool:
    has_rows = isinstance(source, list) and all(isinstance(row, list | tuple) for row in source)
    return has_rows or is_file_or_frame(source)


def difference_test(
    a: "HealthExpectancy | LifeExpectancy | Areas | Source",
    b: "HealthExpectancy | LifeExpectancy | Areas | Source",
    level: float = DEFAULT_LEVEL,
) -> Difference:
    """Whether B differs from A by more than chance, at each age that both have.

    Each is a result of `sullivan` or `life_expectancy`, or else a path, a DataFrame or rows of cells with the
    age, the estimate and its standard error or limits. For two that are not independent, such as an area
    and its nation, use the conservative test.

    >>> a, b = [["age", "ex", "se"], [0, 80, 0.3]], [["age", "ex", "se"], [0, 81, 0.4]]
    >>> found = hlyl.difference_test(a, b)
    >>> print(found.z[0].round(6), found.p_value[0].round(3))
    2.0 0.046
    """
    return difference.difference_test(_expectancies(a), _expectancies(b), level)


def _expectancies(given: "HealthExpectancy | LifeExpectancy | Areas | Source") -> Expectancies:
    if isinstance(given, HealthExpectancy):
        total = None if np.isnan(given.variance_total).all() else np.sqrt(given.variance_total)
        return Expectancies(given.age, given.healthy_le, given.standard_error, total, "healthy_le")
    if not isinstance(given, LifeExpectancy | Areas):
        return read_expectancies(given)
    if isinstance(given, Areas) or len(given.labels) > 1:
        raise InputError(
            f"The result holds {len(given.labels)} areas. Give one area's rows of its to_frame() instead."
        )
    return Expectancies(given.age, given.ex, given.standard_error, measure="ex")
