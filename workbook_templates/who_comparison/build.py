"""The comparison workbook: many populations beside WHO's figures, like Table I of the 2019 paper."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from openpyxl.utils.cell import get_column_letter

from hlyl.api.report import ANCHOR_YEAR, Request
from hlyl.lost_years.calibration import is_matched, release_to_match
from hlyl.lost_years.direct import BX_METHODS
from hlyl.results.result import columns_of
from hlyl.who.comparison import WhoRow, who_row
from hlyl.who.release import CREDIT, Release, release_title
from workbook_templates.machinery import styles
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.packaging import to_bytes
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page
from workbook_templates.results import add_ranking
from workbook_templates.who_comparison.agreement import Rows, write_agreement
from workbook_templates.who_comparison.guide import write_guide

_WHO_COLUMNS = ["WHO LE", "WHO HALE", "WHO years lost"]
_YEAR = styles.RESULT.showing("0")
_CAUTION = replace(styles.TEXT, bold=True, colour=styles.RED)


def comparison_workbook(rows: Rows, request: Request, release: Release) -> bytes:
    workbook = Book("Healthy life years lost: comparison")
    who = [who_row(release, label, label.population, request.age) for label, _ in rows]
    at_age = f"at age {request.age}" if request.age else "at birth"
    tables, agreement = Page(workbook, "Comparison"), Page(workbook, "Agreement")
    for page, title in ((tables, "Healthy life years lost"), (agreement, "Agreement with WHO's years lost")):
        page.title(title, f"In years, {at_age}. WHO's figures are from {release.title}.")
        page.put("A4", caution(request, release), _CAUTION)
    _write_tables(tables, rows, who, request)
    write_agreement(agreement, rows, who, request, release)
    add_ranking(workbook, columns_of([record for _, record in rows]), request.ranking)
    guide = Page(workbook, "Guide")
    guide.title("What the columns mean", f"Source of WHO's figures: {CREDIT}.")
    write_guide(guide, [*_WHO_COLUMNS, *request.value_columns], request)
    return to_bytes(workbook)


def caution(request: Request, release: Release) -> str:
    """Why this comparison is not of like with like, or nothing."""
    if request.age not in (0, 60):
        return f"WHO gives figures at birth and at 60 only, so there are none at age {request.age}."
    if "calibrated" in request.methods and not is_matched(request.calibration, release.name):
        predicted = release_title(release_to_match(request.calibration))
        return f"calibrated predicts {predicted}, which is another release. anchored can match any release."
    if request.age and BX_METHODS.keys() & set(request.methods):
        return "At 60, the methods that read bx do not follow WHO's figures. Use calibrated or anchored."
    return ""


def _write_tables(page: Page, rows: Rows, who: Sequence[WhoRow], request: Request) -> None:
    page.put(
        "A3", "A WHO cell is empty where WHO has no figure. Where an estimate is empty, the note says why."
    )
    names = request.value_columns
    numbers = [*_WHO_COLUMNS, *names]
    last_number, note, file = (get_column_letter(3 + len(numbers) + step) for step in range(3))
    page.header(f"A{HEADER_ROW}", ["Population", "Sex", "Year", *numbers], left=2)
    page.header(f"{note}{HEADER_ROW}", ["Note", "Source"], styles.INDENTED_HEADER)
    shown = [_YEAR if name == ANCHOR_YEAR else styles.RESULT for name in numbers]
    lines = []
    for (label, record), figures in zip(rows, who, strict=True):
        results, source = (record[name] for name in (*names, "note")), PurePath(label.source).name
        lines.append([label.population, label.sex, label.year_value, *figures, *results, source])
    page.rows(
        f"A{FIRST_ROW}", lines, [styles.LABEL, styles.LABEL, _YEAR, *shown, *[styles.INDENTED_LABEL] * 2]
    )
    last = HEADER_ROW + len(rows)
    page.sheet.auto_filter.ref = f"A{HEADER_ROW}:{file}{last}"
    longest_note = max((len(str(record["note"])) for _, record in rows), default=0)
    longest_name = max((len(label.population) for label, _ in rows), default=0)
    page.widths({"A": min(max(longest_name, 14) + 2, 60), "B:C": 10, f"D:{last_number}": 15, file: 30})
    page.widths({note: min(max(longest_note, 8) + 2, 250)})
    page.heights({HEADER_ROW: 42})
    page.finish([f"A1:{last_number}{last}"], landscape=True)
