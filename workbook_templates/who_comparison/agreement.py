"""The sheet that says how well each method agrees with WHO."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import nan
from typing import cast

from hlyl.api.report import ANCHOR_YEAR, Request
from hlyl.labels import SEXES, Label, period_span
from hlyl.lost_years.methods import ALL_METHODS
from hlyl.results.result import Record
from hlyl.who.comparison import WhoRow, agreement, who_row
from hlyl.who.release import Release
from workbook_templates.machinery import styles
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page

Rows = Sequence[tuple[Label, Record]]
REPEATED = "anchor repeated"
_HEADINGS = (
    "Tables",
    "Mean of WHO",
    "Mean estimate",
    "Bias",
    "Mean absolute error",
    "Root mean square error",
    "Correlation",
)
_NONE_COMPARED = (
    "None of these tables has both. To get all of WHO's figures, run the command hlyl who update."
)


def write_agreement(
    page: Page, rows: Rows, who: Sequence[WhoRow], request: Request, release: Release
) -> None:
    page.header(f"A{HEADER_ROW}", ["Method", "Sex", *_HEADINGS], left=2)
    lines = []
    for method, estimates in _estimates(rows, request, release):
        for sex in (*SEXES, "all"):
            chosen = [i for i, (label, _) in enumerate(rows) if sex in (label.sex, "all")]
            found = agreement([estimates[i] for i in chosen], [who[i].hlyl for i in chosen])
            if found.tables:
                lines.append([method, sex, *found])
    shown = [styles.RESULT.showing("#,##0"), *[styles.RESULT] * 2, styles.DIFFERENCE, *[styles.RESULT] * 3]
    page.rows(f"A{FIRST_ROW}", lines, [styles.LABEL] * 2 + shown)
    page.put("A3", "Only tables that have both figures count. The bias is the estimate less WHO's figure.")
    if not lines:
        page.put(f"A{FIRST_ROW}", _NONE_COMPARED)
    page.widths({"A": 18, "B": 10, "C:I": 15})
    page.heights({HEADER_ROW: 30})
    page.finish(landscape=True)


def _estimates(rows: Rows, request: Request, release: Release) -> Iterator[tuple[str, list[float]]]:
    for method in (name for name in request.methods if name in ALL_METHODS and name != "anchored"):
        yield method, [cast(float, record[method]) for _, record in rows]
    if request.anchor is None:
        return
    # In its own year an anchor agrees by construction, which would flatter the method.
    tested = [not _is_anchors_year(label, record.get(ANCHOR_YEAR)) for label, record in rows]
    anchored = [cast(float, record["anchored"]) for _, record in rows]
    yield "anchored", [lost if ok else nan for lost, ok in zip(anchored, tested, strict=True)]
    if not (request.anchor.has_figures or request.anchor.country):
        anchors = [
            (replace(label, year=str(record.get(ANCHOR_YEAR))), label.population) for label, record in rows
        ]
        known = [who_row(release, *anchor, request.age).hlyl for anchor in anchors]
        yield REPEATED, [lost if ok else nan for lost, ok in zip(known, tested, strict=True)]


def _is_anchors_year(label: Label, year: object) -> bool:
    span = period_span(label.year)
    return span is not None and isinstance(year, int) and span[0] <= year <= span[1]
