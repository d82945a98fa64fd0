"""The health expectancy workbook's checks on itself."""

from hlyl.construction.raw import RawTable
from hlyl.health_expectancy.sullivan import health_expectancy
from hlyl.health_expectancy.survey import Survey
from hlyl.sampling.chiang import area_life_expectancy, why_too_few
from hlyl.table import RADIX
from workbook_templates.health_expectancy.methods import ChiangsTable, SullivansTable
from workbook_templates.machinery.audit.against_python import Kept
from workbook_templates.machinery.audit.formulas_in_place import check_sums, count_formulas, place
from workbook_templates.machinery.audit.sheet import Checks
from workbook_templates.machinery.blocks import Column
from workbook_templates.machinery.page import Page


def _total(*columns: Column) -> str:
    return f"SUMPRODUCT({','.join(column.anywhere for column in columns)})"


def _total_beside(shown: Column, summed: Column) -> str:
    """The sum over the rows in which `shown` has a number."""
    return f"SUMPRODUCT({summed.anywhere},--ISNUMBER({shown.anywhere}))"


def check_results(
    checks: Checks, figures: dict[str, Column], life: ChiangsTable, sullivan: SullivansTable, difference: Page
) -> None:
    ex, healthy = figures["ex"], figures["healthy_le"]
    for page in (ex.page, life.age.page, sullivan.age.page, difference):
        count_formulas(checks, page)

    def upper_limits(prefix: str, estimate: Column) -> str:
        return (
            f"{_total_beside(figures[f'{prefix}high'], estimate)}+calc_z*{_total(figures[f'{prefix}error'])}"
        )

    sums = {
        life.mx: (_total(life.mx, life.people), _total(life.deaths)),
        life.lx: (_total(life.lx, life.qx), f"{RADIX:.0f}"),
        life.ex: (_total(life.ex, life.lx), _total(life.Tx)),
        sullivan.well: (_total(sullivan.well), f"{_total(sullivan.Lx)}-{_total(sullivan.Lx, sullivan.ill)}"),
        sullivan.dfle: (_total(sullivan.dfle, sullivan.lx), _total(sullivan.all_well)),
    }
    expected = {
        "ex": _total_beside(ex, life.ex),
        "error": _total(life.error),
        "high": upper_limits("", life.ex),
        "healthy_le": _total_beside(healthy, sullivan.dfle),
        "healthy_high": upper_limits("healthy_", healthy),
        "years_lost": f"{_total_beside(healthy, ex)}-{_total(healthy)}",
    }
    sums |= {figures[name]: (_total(figures[name]), total) for name, total in expected.items()}
    check_sums(checks, {place(one.page, one.address): pair for one, pair in sums.items()}, "calc_ready")


def pythons_results(
    area: RawTable | None,
    survey: Survey | None,
    a0: float,
    q0: float | None,
    life: ChiangsTable,
    sullivan: SullivansTable,
) -> Kept:
    if area is None or why_too_few(area.ages, area.columns["deaths"], area.columns["exposure"]):
        return {}

    def at(age: int, column: Column) -> str:
        return column.pick_anywhere(f"MATCH({age},{life.age.anywhere},0)")

    kept = {}
    if q0 is None:
        found, first = area_life_expectancy(area, a0=a0), area.first_age
        kept[f"life expectancy at age {first}"] = at(first, life.ex), found.ex[0]
        kept["its standard error"] = at(first, life.error), found.standard_error[0]
    if survey:
        health = health_expectancy(area, survey, a0=a0, q0=q0)
        first = int(health.age[0])
        kept[f"healthy life expectancy at age {first}"] = at(first, sullivan.dfle), health.healthy_le[0]
    return kept
