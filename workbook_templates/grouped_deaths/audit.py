"""The grouped deaths workbook's checks on itself."""

from hlyl.grouped_deaths.distribution import Weibull3Fit
from workbook_templates.grouped_deaths.classes import CLASS_ROWS, Classes
from workbook_templates.grouped_deaths.table import FITTED, READ, Table
from workbook_templates.machinery.audit.against_python import Kept
from workbook_templates.machinery.audit.formulas_in_place import (
    check_sums,
    count_formulas,
    place,
    repeat_formulas,
)
from workbook_templates.machinery.audit.sheet import Checks
from workbook_templates.machinery.page import Page


def check_results(checks: Checks, results: Page, table: Table, classes: Classes) -> None:
    page = table.upper.page
    count_formulas(checks, results)
    count_formulas(checks, page)
    repeat_formulas(checks, results, "C7:E16")
    deaths, dead, fitted, gap = (one.anywhere for one in (table.deaths, table.dead, table.fitted, table.gap))
    # Each class's deaths count in its own F, and in that of every later class.
    later = f"calc_classes+{CLASS_ROWS[0]}-ROW({deaths})"
    expected = {
        table.upper: f"SUMPRODUCT({classes.limits.anywhere},{classes.is_class.anywhere})",
        table.deaths: f"SUMPRODUCT({classes.deaths.anywhere},{classes.is_class.anywhere})",
        table.dead: f"SUMPRODUCT({deaths},{later})/SUM({deaths})",
        table.alive: f"calc_classes-SUM({dead})",
    }
    sums = {place(page, one.address): (f"SUM({one.anywhere})", total) for one, total in expected.items()}
    check_sums(checks, sums, READ)
    squares = f"SUMPRODUCT({dead},{dead})-2*SUMPRODUCT({dead},{fitted})+SUMPRODUCT({fitted},{fitted})"
    check_sums(checks, {place(page, table.gap.address): (f"SUMPRODUCT({gap},{gap})", squares)}, FITTED)


def pythons_results(fit: Weibull3Fit | None) -> Kept:
    if fit is None:
        return {}
    return {
        "the Kolmogorov-Smirnov distance": ("result_ks", fit.ks),
        "the mean age at death": ("result_mean", fit.mean),
        "the standard deviation": ("result_sd", fit.sd),
    }
