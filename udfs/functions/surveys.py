"""Health surveys and local areas."""

from typing import Annotated

from hlyl.api import surveys
from hlyl.api.lists import survey_for
from hlyl.construction.abridged import CHIANG_A0
from hlyl.health_expectancy.sullivan import health_expectancy
from hlyl.results.result import NOTE, Listing
from hlyl.sampling.normal import DEFAULT_LEVEL
from udfs.arguments import Level, Sex, Table, Year
from udfs.catalogue import worksheet_function
from udfs.cells import Block, Range
from udfs.layouts import as_table, with_notes
from udfs.ranges import all_given, any_table

_A0 = "The share of the first age group that is lived by the infants who die in it."


@worksheet_function("A1:J112,O1:Q6")
def sullivan(
    table: Table,
    prevalence: Annotated[
        Range,
        "Columns for the age group and the share in ill health. Add the number surveyed to get an interval, and "
        "a column headed 'in institutions' if the survey left those people out.",
    ],
    year: Year = "",
    sex: Sex = "",
    level: Level = DEFAULT_LEVEL,
    a0: Annotated[
        float | None, f"{_A0} With it, the age groups are used as they stand, as in the Sullivan guide."
    ] = None,
    q0: Annotated[float | None, "Infant deaths per birth, to use as the first probability of dying."] = None,
) -> Block:
    """Healthy life expectancy by Sullivan's method at the start of each age group, with the per cent of life
    that is healthy and an interval. If the table has deaths, the interval allows for chance in them too.
    """
    whole = any_table(table, year, sex)
    found = health_expectancy(whole, survey_for(whole.label, prevalence), level, a0, q0)
    return with_notes(as_table(found), found.notes)


@worksheet_function("AG1:AI21")
def le_interval(
    table: Annotated[
        Range,
        "Columns headed age, deaths and population, with one row for each age group. A column of areas, sexes or "
        "years gives a block of results for each.",
    ],
    level: Level = DEFAULT_LEVEL,
    a0: Annotated[float, f"{_A0} The default is 0.1."] = CHIANG_A0,
    open_age: Annotated[
        int | None, "Join the groups from this age on into one open group, such as 85+."
    ] = None,
    year: Annotated[str, "Give results for this year or period only."] = "",
    sex: Sex = "",
) -> Block:
    """Life expectancy with Chiang's interval, from deaths and population by age group. Where there is no
    figure, as for a population of 5,000 or fewer, the last column gives the reason.
    """
    found, _ = surveys.by_area(all_given(table, year, sex), level, a0, open_age)
    # The labels follow the figures, so that a formula finds those in one place however many areas there are.
    labels = found.label_columns() if len(found.labels) > 1 else {}
    return as_table(Listing({**found.without(NOTE).columns(), **labels, NOTE: list(found.notes)}))


_Estimates = Annotated[
    Range,
    "One population's result of LE_INTERVAL or SULLIVAN, or columns of age, estimate and standard error.",
]


@worksheet_function("BH1:BJ3,BL1:BN3")
def difference_test(a: _Estimates, b: _Estimates, level: Level = DEFAULT_LEVEL) -> Block:
    """Tests whether two life expectancies, or two healthy life expectancies, differ by more than chance. It
    gives B less A at each age, with an interval and a p-value, and the Sullivan guide's more cautious test.
    """
    found = surveys.difference_test(a, b, level)
    return with_notes(as_table(found), found.notes)
