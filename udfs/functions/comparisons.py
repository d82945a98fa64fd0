"""One life table against another, observed or under a scenario."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated

from hlyl.api import scenarios
from hlyl.api.comparisons import SideSources
from hlyl.api.lists import Columns, cause_to_delete
from hlyl.comparison import deletion, scenario
from hlyl.comparison.decomposition import explain_gap
from hlyl.construction.age_groups import group_names
from hlyl.construction.complete import completed
from hlyl.construction.raw import source_ages
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.lost_years.calibration import DEFAULT_RELEASE
from hlyl.notes import Kind, warnings
from hlyl.reading.cells.numbers import parse_number
from hlyl.reading.grid import Row, as_text, filled
from hlyl.reading.options import parse_columns
from hlyl.reading.selection import parse_sex
from hlyl.table import OPEN_AGE, LifeTable
from udfs.arguments import CalibratedRelease, LostAt60, Sex, Table, Year
from udfs.catalogue import worksheet_function
from udfs.cells import Block, Range, single, to_number, to_whole_number
from udfs.layouts import as_life_tables, as_table, with_notes
from udfs.ranges import all_tables, any_table, one_table

_FirstChanged = Annotated[int, "The first age changed. Default 0."]
_LastChanged = Annotated[int, "The last age changed. Default 110."]
_Causes = Annotated[
    Range | None, "For e0: this table's deaths or death rates by age, with a column for each cause of death."
]
_CauseColumns = Annotated[
    str,
    "Names the columns of the list by cause, or its total, as in total=C00. total=sum confirms that the causes are "
    "complete and do not overlap.",
]
_Prevalence = Annotated[
    Range | None,
    "For healthy_le: this table's share in ill health by age. Without it, a column headed prevalence in the "
    "table is used, and failing that the split is modelled.",
]


@worksheet_function('A1:J112,A1:J112,0.9,"female"')
def compare_scenario(
    baseline: Annotated[Range, "The life table as it is."],
    scenario: Annotated[Range, "The life table under the scenario, such as SCALE_MORTALITY gives."],
    prevalence_factor: Annotated[
        float, "Multiplies the share in ill health at each age: 0.9 is 10% lower. Default 1."
    ] = 1.0,
    sex: Sex = "",
    release: CalibratedRelease = DEFAULT_RELEASE,
    lost_at_birth: Annotated[
        Range | None,
        'Years lost at birth that you already know, or "best" for the figure to quote. Default: calibrated.',
    ] = None,
    lost_at_60: LostAt60 = None,
) -> Block:
    """Healthy life expectancy in a baseline and in a scenario, if people of each age stay as healthy as they are.
    The papers' estimate is beside it, with a warning if it moves the other way."""
    tables = one_table(baseline, sex=sex), one_table(scenario, sex=sex)
    lost = single("lost_at_birth", lost_at_birth)
    is_word = isinstance(lost, str) and parse_number(lost, None) is None
    start = None if lost is None else str(lost) if is_word else to_number("lost_at_birth", lost)
    return as_table(
        scenarios.compare_scenario(
            *tables, prevalence_factor, release=release, lost_at_birth=start, lost_at_60=lost_at_60
        )
    )


@worksheet_function("A1:J112,0.9,60,110")
def scale_mortality(
    table: Table,
    factor: Annotated[float | None, "Multiplies mx: 0.9 is 10% lower. Default 1."] = None,
    from_age: _FirstChanged = 0,
    to_age: _LastChanged = OPEN_AGE,
    improvement: Annotated[
        float | None, "A yearly fall in mx at those ages, such as 2%. It needs years."
    ] = None,
    years: Annotated[float | None, "The years for which the improvement goes on."] = None,
    overrides: Annotated[Range | None, "Two columns: an age, and the qx to set there."] = None,
    year: Year = "",
) -> Block:
    """The life table rebuilt with changed mortality, for use in any other function."""
    new_qx = {}
    for number, row in enumerate(overrides or (), start=1):
        if len(row) != 2:
            raise InputError("overrides must have two columns: age and qx.")
        if filled(row[1:]) and (number > 1 or as_text(row[0]).lower() != "age"):
            new_qx[to_whole_number(f"The age in row {number}", row[0])] = to_number(
                f"qx in row {number}", row[1]
            )
    tables = all_tables(table, year)
    return as_life_tables(
        [
            scenario.scale_mortality(one, factor, from_age, to_age, improvement, years, new_qx)
            for one in tables
        ]
    )


@worksheet_function("A1:J112,AK1:AM21")
def delete_cause(
    table: Table,
    deaths: Annotated[
        Range,
        "Columns for the age group, the deaths from all causes and the deaths from the cause. Death rates, or the "
        "cause's share of all deaths, also work.",
    ],
    reduction: Annotated[
        float, "The share by which the cause's death rates fall, such as 20%. The default, 1, removes it."
    ] = 1.0,
    cause_name: Annotated[str, "The cause's heading, if there are several. Join two with a plus sign."] = "",
    from_age: _FirstChanged = 0,
    to_age: _LastChanged = OPEN_AGE,
    year: Year = "",
    sex: Sex = "",
    cause_columns: _CauseColumns = "",
) -> Block:
    """The life table with a cause of death removed or reduced, for use in any other function. It assumes that
    causes are independent: those who are saved face the same other risks as everyone else.
    """
    columns, label = parse_columns(cause_columns), Label(sex=sex and parse_sex(sex), year=year)
    sources = SideSources(
        partial(one_table, table, year, sex), table, deaths, label=label, cause_columns=columns
    )
    before = completed(sources.table())
    cause = cause_to_delete(before, _with_ages(deaths, before), cause_name, columns)
    after = deletion.delete_cause(before, cause, reduction, from_age, to_age)
    return with_notes(
        as_life_tables([after]), warnings(after.notes[len(before.notes) :], Kind.COMPLETED_BASELINE)
    )


def _with_ages(cells: Range, table: LifeTable) -> Sequence[Row]:
    """A single column stands beside the table's own ages."""
    if len(cells[0]) > 1:
        return cells
    ages = source_ages(table)
    if not 0 <= len(cells) - len(ages) <= 1:
        raise InputError(
            f"deaths must have a column of ages, or one cell for each of the table's {len(ages)} ages."
        )
    heading, *figures = (
        [row[0] for row in cells] if len(cells) > len(ages) else [None, *(row[0] for row in cells)]
    )
    return [("age", heading), *zip(group_names(ages), figures, strict=True)]


@worksheet_function("V1:AE112,A1:J112")
def decompose(
    table_a: Annotated[Range, "The life table to start from, such as that of men or of the earlier year."],
    table_b: Annotated[Range, "The life table to compare with it."],
    measure: Annotated[
        str, "e0 (life expectancy, the default), direct (years lost) or healthy_le (healthy life expectancy)."
    ] = "e0",
    causes_a: _Causes = None,
    causes_b: _Causes = None,
    prevalence_a: _Prevalence = None,
    prevalence_b: _Prevalence = None,
    year_a: Year = "",
    year_b: Year = "",
    sex_a: Sex = "",
    sex_b: Sex = "",
    width: Annotated[int | None, "Join the ages into groups of this many years, such as 10."] = None,
    cause_columns: _CauseColumns = "",
) -> Block:
    """The years that each age contributes to the gap between two life tables, B less A. They add up to the gap.
    It can also be split by cause of death, or into mortality and disability.
    """
    columns = parse_columns(cause_columns)
    a = _sources(table_a, causes_a, prevalence_a, year_a, sex_a, "a", columns).read("A", measure)
    b = _sources(table_b, causes_b, prevalence_b, year_b, sex_b, "b", columns).read("B", measure)
    gap = explain_gap(a, b, measure, width)
    return with_notes(as_table(gap), gap.notes)


def _sources(
    table: Range,
    causes: Range | None,
    prevalence: Range | None,
    year: str,
    sex: str,
    side: str,
    cause_columns: Columns,
) -> SideSources:
    label = Label(sex=sex and parse_sex(sex), year=year)
    return SideSources(
        partial(any_table, table, year, sex, side), table, causes, prevalence, label, cause_columns
    )
