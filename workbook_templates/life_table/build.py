"""Assemble the life table workbook, in either edition, blank or filled."""

from hlyl.errors import InputError, NoEstimate
from hlyl.lost_years.calibration import calibrations
from workbook_templates.life_table.content import EDITIONS, FORMAT_VERSION, Content
from workbook_templates.life_table.sheets import (
    about,
    audit,
    by_age,
    life_table,
    models,
    summary,
    trend,
    what_if,
)
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.machinery.audit.sheet import Audit
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.packaging import to_bytes
from workbook_templates.machinery.page import Page
from workbook_templates.machinery.styles import INPUT_TAB, RESULT_TAB, WORKING_TAB

# The tabs in their order. Every other sheet is a working sheet, and follows these.
_TABS = {
    "Summary": RESULT_TAB,
    **dict.fromkeys(("Paste", "Layout", "WHO", "WHO paste"), INPUT_TAB),
    **dict.fromkeys(("Life table", "What-if", "Trend", "By age", "Models", "About"), RESULT_TAB),
}
_WORKING = ("Health", "Scenario", "Fits", "Checks", "WHO lookup", "Chart data")
# Besides Life table, the sheets whose formulas the Audit sheet counts.
_WATCHED = ("Summary", "What-if", "By age", "Models", "Trend")


def life_table_workbook(content: Content) -> bytes:
    return to_bytes(life_table_book(content))


def _check(content: Content) -> None:
    if content.edition not in EDITIONS or content.calibration_used not in calibrations():
        raise InputError(
            f"The editions are {', '.join(EDITIONS)}; the calibrations are {', '.join(calibrations())}."
        )
    if content.table and content.table.first_age:
        raise NoEstimate(
            f"{content.table.label}: the table starts at age {content.table.first_age}, and a workbook needs one that "
            "starts at birth. hlyl estimate gives the results that such a table allows."
        )


def life_table_book(content: Content) -> Book:
    _check(content)
    book = Book("Healthy life years lost", FORMAT_VERSION)
    pages = {title: Page(book, title) for title in (*_TABS, *_WORKING) if title not in ("Paste", "Layout")}
    checking = Audit(book)
    sources = Sources(pages, content, checking)
    summary.write(pages["Summary"], sources)
    life_table.write(pages["Life table"], sources)
    what_if.write(pages["What-if"], pages["Scenario"], sources)
    trend.write(pages["Trend"], sources)
    by_age.write(pages["By age"], sources)
    models.write(pages["Models"], sources)
    about.write(pages["About"], content)
    audit.write(checking, sources, [pages[title] for title in _WATCHED])
    for steps in (sources.fits.steps, sources.steps):
        steps.page.finish([f"A1:B{steps.row}"])
    book.arrange(_TABS, WORKING_TAB)
    return book
