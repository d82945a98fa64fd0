"""The self-check workbook: every function called through the host, beside what Python itself gives.

That shows that the host and Python understand each other. A few results are also held against values that owe
nothing to HLYL's code.
"""

import re

from openpyxl.utils.cell import get_column_letter

from udfs import FUNCTIONS
from udfs.cells import NOT_AVAILABLE, NUMBER_ERROR, VALUE_ERROR, Block, Value
from workbook_templates.machinery import styles
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.calculator.workbook import Calculation
from workbook_templates.machinery.formulas import or_else, when
from workbook_templates.machinery.packaging import to_bytes
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page, quoted
from workbook_templates.machinery.sheet_data import Formula
from workbook_templates.self_check.samples import SOURCES, WEIBULL_SCALE, WEIBULL_SHAPE, sample_ranges

_NESTED = "HLYL(SCALE_MORTALITY(A1:J112,0.9,60,110))"
_OMITTED_ARGUMENT = 'HLYL(A1:J112,"peak",,,2)'
_WHOLE_COLUMNS = "HLYL(A:J)"
# The call, the error that it must give, and that error's ERROR.TYPE.
_REFUSED = (
    ("HLYL(A1:J40)", VALUE_ERROR, 3),
    ('HLYL(A1:J112,"direct",0,"",100)', NUMBER_ERROR, 6),
    ('WHO_VALUE("Canada","male",1950,"LE","paper2019")', NOT_AVAILABLE, 7),
    ('INDEX(MODAL_AGE(A1:J112,"observed",BF2:BF3),2,1)', NOT_AVAILABLE, 7),
)
# These two must give what the plain calls do.
_SAME_AS = {_OMITTED_ARGUMENT: 'HLYL(A1:J112,"peak",0,"",2)', _WHOLE_COLUMNS: "HLYL(A1:J112)"}
_BX_AT_60 = "(Data!B62+Data!E62)*Data!D62/SUM(Data!D2:D62)"
# The call, a formula for its result without the add-in, and why that is right.
_INDEPENDENT = (
    ('HLYL(A1:J112,"peak",60)', _BX_AT_60, "bx at 60, worked out by the spreadsheet"),
    ('HEALTHY_LE(A1:J112,"peak",60)', f"Data!J62-{_BX_AT_60}", "Life expectancy at 60, less that bx"),
    ("MAX(CUM_MORTALITY(A1:J112))", "SUM(Data!D2:D111)", "The sum of qx at ages 0 to 109"),
    ("WEIBULL_SHAPE(BC1:BD112)", f"{WEIBULL_SHAPE}", "The shape from which these deaths were made"),
    ("WEIBULL_SCALE(BC1:BD112)", f"{WEIBULL_SCALE}", "The scale from which these deaths were made"),
)
_ADVICE = {
    "PASS": "The add-in works on this computer.",
    "FAIL": "In Excel, click Repair on the HLYL tab. In Calc, press Ctrl+Shift+F9. If it still fails, run: hlyl doctor",
}
_CELLS = "Python's cells, on the Blocks sheet"
_SIX_DECIMALS = "#,##0.000000"
_CLOSE_ENOUGH = "0.000001"


def _on_data(call: str) -> str:
    return re.sub(r"\b[A-Z]+\d*:[A-Z]+\d*", r"Data!\g<0>", call)


class _Lines:
    """The Check sheet's table, written from the top."""

    def __init__(self, page: Page) -> None:
        self.page, self.row = page, FIRST_ROW
        self.shown = styles.RESULT.showing(_SIX_DECIMALS)

    def add(
        self, call: str, expected: Value | Formula, found: str, agrees: str = "", source: str = ""
    ) -> None:
        """Unless `agrees` gives another test, the two numbers must be equal."""
        page, row = self.page, self.row
        page.put(f"A{row}", f"={call}", styles.LABEL)
        if isinstance(expected, Formula):
            page.formula(f"B{row}", expected.text, self.shown)
        else:
            page.put(f"B{row}", expected, self.shown)
        page.formula(f"C{row}", found, self.shown)
        agrees = agrees or f"ABS(C{row}-B{row})<{_CLOSE_ENOUGH}*(1+ABS(B{row}))"
        page.formula(f"D{row}", when(or_else(agrees, "FALSE"), '"PASS"', '"FAIL"'), styles.RESULT)
        page.put(f"E{row}", source or "The same call, made in Python", styles.INDENTED_LABEL)
        self.row += 1


def self_check_workbook() -> bytes:
    """It has no cached values, so only a working add-in can make it say PASS."""
    workbook = Book("HLYL self-check")
    page, blocks, data = (Page(workbook, title) for title in ("Check", "Blocks", "Data"))
    _data(data)
    page.title("HLYL self-check", "If the verdict is empty, click Enable Editing, then press Ctrl+Alt+F9.")
    page.header(f"A{HEADER_ROW}", ["Call on the Data sheet", "Expected", "This add-in", "Verdict"], left=1)
    page.put(f"E{HEADER_ROW}", "Where the expected value comes from", styles.INDENTED_HEADER)
    lines = _Lines(page)
    for call, formula, source in _INDEPENDENT:
        lines.add(call, Formula(formula), _on_data(call), source=source)
    _against_python(lines, blocks, Calculation(workbook))
    for call, error, number in _REFUSED:
        found, same = f'"error type "&ERROR.TYPE({_on_data(call)})', f"B{lines.row}=C{lines.row}"
        lines.add(call, f"error type {number}", found, same, f"This call must give {error}")
    _verdict(page, f"D{FIRST_ROW}:D{lines.row - 1}")
    page.put(f"A{lines.row + 1}:E{lines.row + 1}", SOURCES, styles.TOP_NOTE)
    page.widths({"A": 62, "B:C": 20, "D": 9, "E": 44})
    page.heights({3: 30, lines.row + 1: 28})
    page.finish()
    return to_bytes(workbook, cached=False)


def _against_python(lines: _Lines, blocks: Page, python: Calculation) -> None:
    blocks.title(
        "Results that fill several cells", "Each of the add-in's results is followed by what Python gives."
    )
    column = 1
    for call in (*(f"{f.name}({f.example})" for f in FUNCTIONS.values()), _NESTED, *_SAME_AS):
        formula, expected = _on_data(call), python.evaluate(_on_data(_SAME_AS.get(call, call)))
        if isinstance(expected, list):
            differing, cells = _block(blocks, column, call, expected), sum(map(len, expected))
            column += 2 * len(expected[0]) + 2
            lines.add(
                call, f"{cells} cells agree", f'{cells}-{differing}&" cells agree"', f"{differing}=0", _CELLS
            )
        elif isinstance(expected, str):
            lines.add(call, f"{expected[:13]} …", f'LEFT({formula},13)&" …"', f"{formula}={quoted(expected)}")
        else:
            lines.add(call, expected, formula)
    blocks.widths({f"A:{get_column_letter(column)}": 20})
    blocks.finish(["A1:M117"])


def _verdict(page: Page, verdicts: str) -> None:
    everything = f'COUNTIF({verdicts},"PASS")=ROWS({verdicts})'
    page.formula("A3", when(everything, '"PASS"', '"FAIL"'), styles.TITLE, "result_self_check")
    page.formula("B3:E3", when('A3="PASS"', *map(quoted, _ADVICE.values())), styles.STATUS)
    for cells, first in (("A3", "A3"), (verdicts, f"D{FIRST_ROW}")):
        page.mark(cells, f'{first}="PASS"', styles.GOOD)
        page.mark(cells, f'{first}="FAIL"', styles.BAD)


def _data(page: Page) -> None:
    for corner, (header, *rows) in sample_ranges().items():
        names = list(map(str, header))
        page.header(corner, names)
        shown = [styles.NUMBER.showing(styles.COLUMN_FORMATS.get(name, "General")) for name in names]
        page.rows(f"{corner[:-1]}2", rows, shown)
    page.widths({"A:BN": 11})
    page.finish(["A1:T112", "V1:AE112", "AG1:BA21", "BC1:BN112"], header_row=1)


def _block(page: Page, column: int, call: str, expected: Block) -> str:
    """Returns a reference to the count of the host's cells that differ from Python's."""
    width, bottom = len(expected[0]), HEADER_ROW + len(expected)
    found, wanted = (
        f"{get_column_letter(left)}{FIRST_ROW}:{get_column_letter(left + width - 1)}{bottom}"
        for left in (column, column + width + 1)
    )
    page.put(f"{get_column_letter(column)}{HEADER_ROW}", call.partition("(")[0], styles.HEADLINE)
    page.put(f"{get_column_letter(column + width + 1)}{HEADER_ROW}", "Expected", styles.HEADLINE)
    page.array(found, _on_data(call), styles.NUMBER.showing(_SIX_DECIMALS))
    page.rows(wanted.partition(":")[0], expected, [styles.NUMBER.showing(_SIX_DECIMALS)] * width)
    label, count = (f"{get_column_letter(column + step)}{HEADER_ROW - 1}" for step in (0, 1))
    page.put(label, "Cells that differ")
    apart = f"ABS({found}-{wanted})>{_CLOSE_ENOUGH}*(1+ABS({wanted}))"
    page.array(f"{count}:{count}", f"SUM(--{or_else(apart, f'{found}<>{wanted}')})")
    return page.ref(count)
