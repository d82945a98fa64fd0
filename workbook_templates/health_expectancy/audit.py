"""The health expectancy workbook's checks on itself."""

from collections.abc import Sequence

from hlyl.construction.raw import RawTable
from hlyl.health_expectancy.sullivan import health_expectancy
from hlyl.health_expectancy.survey import Survey
from hlyl.sampling.chiang import area_life_expectancy, why_too_few
from hlyl.table import RADIX
from workbook_templates.health_expectancy.columns import Columns
from workbook_templates.machinery.audit.against_python import Kept
from workbook_templates.machinery.audit.formulas_in_place import check_sums, count_formulas, place
from workbook_templates.machinery.audit.sheet import Checks
from workbook_templates.machinery.page import AGE_ROWS, FIRST_ROW, Page


def check_results(
    checks: Checks, figures: Columns, life: Columns, sullivan: Columns, others: Sequence[Page]
) -> None:
    for page in (figures.page, life.page, sullivan.page, *others):
        count_formulas(checks, page)

    def column(columns: Columns, key: str) -> str:
        letter = columns.letters[key]
        return place(columns.page, f"{letter}{FIRST_ROW}:{letter}{AGE_ROWS[-1]}")

    def total(columns: Columns, *keys: str) -> str:
        return f"SUMPRODUCT({','.join(map(columns.span, keys))})"

    def where_shown(key: str, span: str) -> str:
        return f"SUMPRODUCT({span},--ISNUMBER({figures.span(key)}))"

    def limits(prefix: str, key: str) -> tuple[str, str]:
        middle = life.span(key) if key == "ex" else figures.span(key)
        return total(
            figures, f"{prefix}high"
        ), f"{where_shown(f'{prefix}high', middle)}+calc_z*{total(figures, f'{prefix}error')}"

    sums = {
        column(life, "mx"): (total(life, "mx", "people"), total(life, "deaths")),
        column(life, "lx"): (total(life, "lx", "qx"), f"{RADIX:.0f}"),
        column(life, "ex"): (total(life, "ex", "lx"), total(life, "Tx")),
        column(sullivan, "well"): (
            total(sullivan, "well"),
            f"{total(sullivan, 'Lx')}-{total(sullivan, 'Lx', 'ill')}",
        ),
        column(sullivan, "dfle"): (total(sullivan, "dfle", "lx"), total(sullivan, "all_well")),
        column(figures, "ex"): (total(figures, "ex"), where_shown("ex", life.span("ex"))),
        column(figures, "error"): (total(figures, "error"), total(life, "error")),
        column(figures, "high"): limits("", "ex"),
        column(figures, "healthy_le"): (
            total(figures, "healthy_le"),
            where_shown("healthy_le", sullivan.span("dfle")),
        ),
        column(figures, "healthy_high"): limits("healthy_", "healthy_le"),
        column(figures, "years_lost"): (
            total(figures, "years_lost"),
            f"{where_shown('healthy_le', figures.span('ex'))}-{total(figures, 'healthy_le')}",
        ),
    }
    check_sums(checks, sums, "calc_ready")


def pythons_results(
    area: RawTable | None,
    survey: Survey | None,
    a0: float,
    q0: float | None,
    life: Columns,
    sullivan: Columns,
) -> Kept:
    if area is None or why_too_few(area.ages, area.columns["deaths"], area.columns["exposure"]):
        return {}

    def at(age: int, columns: Columns, key: str) -> str:
        return f"INDEX({columns.span(key)},MATCH({age},{life.span('age')},0))"

    kept = {}
    if q0 is None:
        found, first = area_life_expectancy(area, a0=a0), area.first_age
        kept[f"life expectancy at age {first}"] = at(first, life, "ex"), found.ex[0]
        kept["its standard error"] = at(first, life, "error"), found.standard_error[0]
    if survey:
        health = health_expectancy(area, survey, a0=a0, q0=q0)
        first = int(health.age[0])
        kept[f"healthy life expectancy at age {first}"] = at(first, sullivan, "dfle"), health.healthy_le[0]
    return kept
