"""Every kind of workbook that HLYL writes, for the checks that all of them must pass."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import hlyl
from hlyl.api.report import Request, records
from hlyl.comparison.decomposition import Side
from hlyl.results.ranking import Ranking
from hlyl.results.result import columns_of
from hlyl.who.paper import paper_release
from scripts.validation.other_papers import ANTSIRANANA
from tests import tables
from tests.local_area import local_area
from workbook_templates.compare.build import compare_workbook
from workbook_templates.function_library.build import function_library_workbook
from workbook_templates.grouped_deaths.build import grouped_deaths_workbook
from workbook_templates.health_expectancy.build import health_expectancy_workbook
from workbook_templates.life_table.build import life_table_workbook
from workbook_templates.life_table.content import Content
from workbook_templates.results import results_workbook
from workbook_templates.self_check.build import self_check_workbook
from workbook_templates.who_comparison.build import comparison_workbook


@dataclass(frozen=True)
class Kind:
    """`needs` is what must be there to calculate it: "Excel 2016", "add-in" or "LAMBDA"."""

    build: Callable[[], bytes]
    needs: str = "Excel 2016"


def _who_comparison():
    table, request = tables.life_table(), Request(["direct", "weibull"])
    return comparison_workbook([(table.label, next(records([table], request)))], request, paper_release())


def _ranked_areas():
    rows = [
        {"population": name, "age": 0, "ex": ex, "low": ex - 1, "high": ex + 1, "note": ""}
        for name, ex in {"=North": 79.5, "South": 81.25}.items()
    ]
    ranking = Ranking("Life expectancy", "ex", 0, ("low", "high"), 0.95)
    return results_workbook(
        "hlyl life-expectancy areas.csv", columns_of(rows), {"ex": 2}, ["A note."], ranking
    )


KINDS = {
    "life table, blank": Kind(lambda: life_table_workbook(Content())),
    "life table, filled": Kind(lambda: life_table_workbook(Content(table=tables.life_table()))),
    "add-in edition, blank": Kind(lambda: life_table_workbook(Content("addin")), "add-in"),
    "add-in edition, filled": Kind(
        lambda: life_table_workbook(Content("addin", table=tables.life_table())), "add-in"
    ),
    "grouped deaths, blank": Kind(grouped_deaths_workbook),
    "grouped deaths, filled": Kind(
        lambda: grouped_deaths_workbook(ANTSIRANANA, hlyl.fit_weibull3(ANTSIRANANA, "cran"))
    ),
    "compare, blank": Kind(compare_workbook),
    "compare, filled": Kind(
        lambda: compare_workbook(
            *(Side(tables.life_table(tables.rows(year))) for year in (1980, 2010)), "healthy_le"
        )
    ),
    "health expectancy, blank": Kind(health_expectancy_workbook),
    "health expectancy, filled": Kind(lambda: health_expectancy_workbook(*local_area())),
    "WHO comparison": Kind(_who_comparison),
    "results": Kind(_ranked_areas),
    "function library": Kind(function_library_workbook, "LAMBDA"),
    "self-check": Kind(self_check_workbook, "add-in"),
}


@cache
def built(kind):
    return KINDS[kind].build()


def needing(*needs):
    return [name for name, kind in KINDS.items() if kind.needs in needs]
