"""Put the grouped deaths workbook together: Table 3 of the Antsiranana paper, in native formulas."""

from hlyl.grouped_deaths.deaths import GroupedDeaths
from hlyl.grouped_deaths.distribution import Weibull3Fit
from workbook_templates.grouped_deaths.audit import check_results, pythons_results
from workbook_templates.grouped_deaths.classes import Classes, classes_sheet
from workbook_templates.grouped_deaths.plots import plots
from workbook_templates.grouped_deaths.results import entry_cells, results_sheet
from workbook_templates.grouped_deaths.table import READ, Table, fit_steps
from workbook_templates.machinery import styles
from workbook_templates.machinery.audit.build import conclude
from workbook_templates.machinery.audit.sheet import Audit
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.packaging import to_bytes
from workbook_templates.machinery.page import Page
from workbook_templates.machinery.paste_area import PasteArea

_FORMAT_VERSION = 2
# So many classes are printed, unless the workbook is filled with more.
_PRINTED_CLASSES = 40


def grouped_deaths_workbook(data: GroupedDeaths | None = None, fit: Weibull3Fit | None = None) -> bytes:
    workbook = Book("Three-parameter Weibull on grouped deaths", _FORMAT_VERSION)
    classes = Page(workbook, "Grouped deaths", styles.INPUT_TAB)
    results, table_page = (Page(workbook, title, styles.RESULT_TAB) for title in ("Fit", "Table"))
    steps, reading, points = (
        Page(workbook, title, styles.WORKING_TAB) for title in ("Steps", "Reading", "Chart points")
    )
    printed = max(_PRINTED_CLASSES, len(data.upper) if data else 0)
    classes_sheet(classes, data, printed)
    area = PasteArea(classes, "calc_sheet", steps, 3)
    read = Classes(reading, area)
    table = Table(table_page, read, printed)
    fit_steps(steps, table, entry_cells(results, data, fit))
    results_sheet(results, steps, fit)
    plots(points, table, results, classes, printed)
    conclude(
        Audit(workbook),
        lambda checks: check_results(checks, results, table, read),
        pythons_results(fit),
        "Your figures belong on the sheet Grouped deaths.",
        READ,
    )
    if data:
        workbook.open_on("Fit")
    return to_bytes(workbook)
