"""Assemble the compare workbook, blank or filled."""

from hlyl.comparison.decomposition import Side, check_measure
from hlyl.construction.complete import completed
from hlyl.construction.same_form import rounded_alike
from hlyl.errors import InputError, choose
from hlyl.lost_years.calibration import DEFAULT_RELEASE, calibrations
from hlyl.table import LifeTable
from workbook_templates.calibration import coefficients, prevalence
from workbook_templates.compare import audit, by_age, finding, gaps, health_input, overview
from workbook_templates.compare.population import Population, input_name
from workbook_templates.machinery.audit.build import conclude
from workbook_templates.machinery.audit.sheet import Audit
from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.formulas import when
from workbook_templates.machinery.packaging import to_bytes
from workbook_templates.machinery.page import Page, quoted
from workbook_templates.machinery.steps import working_sheet
from workbook_templates.machinery.styles import INPUT_TAB, RESULT_TAB, WORKING_TAB
from workbook_templates.pasted_table.build import add_paste

FORMAT_VERSION = 2
_TABS = {
    "Comparison": RESULT_TAB,
    **dict.fromkeys(("Paste A", "Layout A", "Paste B", "Layout B", "Health"), INPUT_TAB),
    "By age": RESULT_TAB,
}
_SURVEYED = "Healthy life expectancy uses the survey on the Health sheet."
_MODELLED = "Healthy life expectancy uses a share in ill health that is modelled, not measured."


def compare_workbook(
    a: Side | None = None, b: Side | None = None, measure: str = "e0", release: str = DEFAULT_RELEASE
) -> bytes:
    """`measure` is the one that the first sheet explains. The sheet By age always has all three."""
    tables = {"A": _table(a), "B": _table(b)}
    if tables["A"] and tables["B"]:
        tables["A"], tables["B"] = rounded_alike(tables["A"], tables["B"])
    book = Book("Two life tables compared", FORMAT_VERSION)
    first, health, groups = (Page(book, title) for title in ("Comparison", "Health", "By age"))
    rows = health_input.survey_rows(a.survey if a else None, b.survey if b else None)
    health_input.write(health, rows, choose("calibrated release", release, calibrations()))

    steps = working_sheet(
        Page(book, "Gap"), "The gaps by single years of age", "By age adds them up in groups."
    )
    block = Block(steps.page, "D", "The survey")
    survey = health_input.read(health, steps, block)
    calibration = _calibration(book)
    checking = Audit(book)

    def population(letter: str, table: LifeTable | None) -> Population:
        inputs = input_name(letter, "year"), input_name(letter, "sex")
        reading = add_paste(book, *inputs, [table] if table else [], letter, first.sheet.title)
        return Population(book, letter, reading, calibration, survey, checking)

    one, other = population("A", tables["A"]), population("B", tables["B"])
    found = {"e0": gaps.life_expectancy(steps, block := block.following("Life expectancy"), one, other)}
    found["mortality"], found["disability"] = gaps.health(
        steps, block := block.following("Healthy life expectancy"), one, other
    )
    found["direct"] = gaps.direct(steps, Page(book, "Replacement"), one, other)
    source = when(survey.given, quoted(_SURVEYED), quoted(_MODELLED))
    table = by_age.write(
        groups, found, f'"Each figure is B less A. "&{one.legend}&". "&{other.legend}&"."', source
    )
    explained = finding.Finding(
        steps, block.following("The bar chart", finding.CHART_ROWS), one, other, table, survey
    )
    overview.write(first, one, other, check_measure(measure), explained, survey)
    steps.page.finish([f"A1:B{steps.row}"])
    conclude(
        checking,
        lambda checks: audit.check_results(checks, first, table, one, other),
        audit.pythons_results(tables),
        "Life tables belong on the sheets Paste A and Paste B.",
    )
    book.move_sheet(checking.page.sheet, len(book.sheetnames))
    book.arrange(_TABS, WORKING_TAB)
    return to_bytes(book)


def _calibration(book: Book) -> Page:
    page = Page(book, "Calibration", WORKING_TAB)
    page.title(
        "The calibration to WHO's figures", "This is a working sheet. Nothing on it needs to be changed."
    )
    steps = coefficients.write(page, "TRIM(input_calibration)")
    prevalence.write_parts(steps)
    page.finish([f"A1:D{steps.row}"])
    return page


def _table(side: Side | None) -> LifeTable | None:
    if side is None:
        return None
    if side.causes:
        raise InputError("The compare workbook does not split the gap by cause. Write a .csv file instead.")
    if side.table.first_age:
        raise InputError(
            f"The table starts at age {side.table.first_age}, but the compare workbook needs it from birth. "
            "Write a .csv file instead."
        )
    return completed(side.table)
