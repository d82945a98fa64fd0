"""The function library's workbook: its names, and one sheet that shows each function at work."""

from collections.abc import Sequence
from typing import NamedTuple

from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter
from openpyxl.workbook.defined_name import DefinedName

from hlyl.construction.example import CREDIT, example_table
from workbook_templates.function_library.definitions import LIBRARY_FUNCTIONS, definitions
from workbook_templates.function_library.saved_file import with_dynamic_arrays, without_values
from workbook_templates.machinery import styles
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.calculator.workbook import Calculation
from workbook_templates.machinery.formulas import or_else, when
from workbook_templates.machinery.packaging import to_bytes
from workbook_templates.machinery.page import Page, quoted
from workbook_templates.machinery.sheet_data import Formula, positions

FORMAT_VERSION = 1
_CLOSE_ENOUGH = "0.001"
_HEADER_ROW = 10
_TABLE, _SURVEY = "A39:J150", "L31:N35"
_SURVEY_ROWS = (("0-44", 0.05, 4000), ("45-64", 0.15, 3000), ("65-79", 0.3, 2000), ("80+", 0.55, 1000))
_STEPS = (
    "1. Open your own workbook. Then right-click this sheet's tab, choose Move or Copy, pick your workbook, tick "
    "Create a copy, and click OK. The functions go along.",
    "2. In any of your sheets, type a formula such as =HLYL(A1:J112). The range is HMD's ten columns, HMD's whole "
    "lines, two columns with age and qx, or qx alone.",
    '3. Excel lists the other arguments as you type, and "" skips one. If a function gives an error, '
    "=TABLE_CHECK(A1:J112) says why.",
    "4. Before you send your workbook to others, paste the results as values. The functions do not work in older "
    "Excel or in Protected View.",
)


class _Shown(NamedTuple):
    """A result of many cells spills from `corner`, and its cell `checked` is shown at the top of the sheet."""

    meaning: str
    formula: str
    corner: str = ""
    checked: str = ""
    formats: Sequence[str] = ()


_RATE, _COUNT, _YEARS = "0.00000", "#,##0", "0.00"
_SHOWN = {
    "HLYL": _Shown("Healthy life years lost", f"HLYL({_TABLE})"),
    "HEALTHY_LE": _Shown(
        "Healthy life expectancy (here at age 60)", f'HEALTHY_LE({_TABLE},"calibrated",60,"","","female")'
    ),
    "WEIBULL_SHAPE": _Shown("The shape of the Weibull curve of the deaths", f"WEIBULL_SHAPE({_TABLE})"),
    "WEIBULL_SCALE": _Shown("The scale of that curve, in years", f"WEIBULL_SCALE({_TABLE})"),
    "MODAL_AGE": _Shown("The age at which most adults die", f"MODAL_AGE({_TABLE})"),
    "BX": _Shown("The bx column (shown at age 90)", f"BX({_TABLE})", "K39", "K130", [_YEARS]),
    "CUM_MORTALITY": _Shown(
        "The cumulative mortality column (at age 90)", f"CUM_MORTALITY({_TABLE})", "L39", "L130", [_RATE]
    ),
    "AVG_MORTALITY": _Shown(
        "The average mortality column (at age 90)", f"AVG_MORTALITY({_TABLE})", "M39", "M130", [_RATE]
    ),
    "PLYL": _Shown(
        "The person life years lost column (at age 90)", f"PLYL({_TABLE})", "N39", "N130", [_COUNT]
    ),
    "EXTEND_TABLE": _Shown(
        "All four of those columns (bx at age 60)",
        f"EXTEND_TABLE({_TABLE})",
        "P39",
        "S100",
        [_RATE, _RATE, _COUNT, _YEARS],
    ),
    "SCALE_MORTALITY": _Shown(
        "The table with other mortality (here 10% lower)", f"HLYL(SCALE_MORTALITY({_TABLE},0.9))"
    ),
    "SULLIVAN": _Shown(
        "Healthy life expectancy from a survey (at birth)",
        f"SULLIVAN({_TABLE},{_SURVEY})",
        "A31",
        "C32",
        ["0", *[_YEARS] * 9],
    ),
    "TABLE_CHECK": _Shown("What was read, or why there is an error", f"LEFT(TABLE_CHECK({_TABLE}),2)"),
}
_OTHER_LAYOUTS = (
    _Shown("Years lost, from two columns with age and qx", "HLYL(U39:V150)"),
    _Shown("Years lost, from qx alone", "HLYL(V39:V150)"),
    _Shown("Years lost, from HMD's whole lines", "HLYL(X39:X150)"),
)
_CALLS = (*((name, _SHOWN[name]) for name in LIBRARY_FUNCTIONS), *(("HLYL", one) for one in _OTHER_LAYOUTS))
_CALL_ROWS = range(_HEADER_ROW + 1, _HEADER_ROW + 1 + len(_CALLS))


def function_library_workbook() -> bytes:
    """The stored results below the example's heading are the add-in's, until Excel calculates the library's.

    No verdict is stored, nor any result that one reads, because LibreOffice would keep it. So only a program that
    runs the functions can say that they agree.
    """
    workbook = Book("HLYL function library", FORMAT_VERSION)
    page = Page(workbook, "HLYL functions", styles.RESULT_TAB)
    page.title(
        "HLYL function library",
        "Worksheet functions for healthy life years lost, with no macros and nothing to install. They need "
        "Excel 365 or 2024. If the next line is empty, click Enable Editing.",
    )
    page.put("A4", "Use the functions in your own workbook", styles.HEADLINE)
    for row, step in enumerate(_STEPS, start=5):
        page.put(f"A{row}", step)
    _example(page)
    _calls(page)
    page.widths({"A:W": 11.5, "X": 70})
    page.heights({3: 22, 4: 22, 9: 6, 27: 4, 28: 4, 31: 28, 39: 28})
    page.finish(["A1:N35"], header_row=0, landscape=True, one_page=True)
    for one in definitions().values():
        workbook.defined_names[one.name] = DefinedName(one.name, comment=one.help, attr_text=one.stored)
    verdicts = ["A3", *(f"{column}{row}" for column in "LN" for row in _CALL_ROWS)]
    return with_dynamic_arrays(without_values(to_bytes(workbook, for_libreoffice=False), verdicts))


def _example(page: Page) -> None:
    page.put("A29", "The example, and the results that fill many cells", styles.HEADLINE)
    page.put("L30", "A made-up survey")
    page.header("L31", ["Age", "Prevalence", "Surveyed"])
    page.rows("L32", _SURVEY_ROWS, [styles.NUMBER.showing(shown) for shown in ("General", _YEARS, _COUNT)])
    page.put("A38", f"Canadian females. Source: {CREDIT}.")
    header, *rows = example_table("female").to_rows()
    names = list(map(str, header))
    page.header("A39", names)
    page.rows("A40", rows, [styles.NUMBER.showing(styles.COLUMN_FORMATS[name]) for name in names])
    page.put("A30", "SULLIVAN, for the life table below and the survey on the right")
    page.put("K38", "BX, CUM_MORTALITY, AVG_MORTALITY and PLYL")
    page.put("P38", "EXTEND_TABLE")
    page.put("U38", "The same table in other layouts")
    pair = [names.index("Age"), names.index("qx")]
    page.header("U39", [names[column] for column in pair])
    page.rows(
        "U40",
        [[row[column] for column in pair] for row in rows],
        [styles.NUMBER, styles.NUMBER.showing(_RATE)],
    )
    lines = (
        "   ".join(cell if isinstance(cell, str) else f"{cell:.10g}" for cell in row)
        for row in (header, *rows)
    )
    page.rows("X39", [[line] for line in lines], [styles.TEXT])


def _calls(page: Page) -> None:
    _texts(page, _HEADER_ROW, ("Function", "What it gives", "Formula for the example"), styles.LEFT_HEADER)
    page.header(f"L{_HEADER_ROW}", ["Result", "From Python", "Check"])
    result = styles.KEY_RESULT.showing("#,##0.000")
    for row, (name, shown) in zip(_CALL_ROWS, _CALLS, strict=True):
        place = f" in cell {shown.corner}" if shown.corner else ""
        _texts(page, row, (name, shown.meaning, f"={shown.formula}{place}"), styles.LABEL)
        if shown.corner:
            _spill(page, shown)
            page.formula(f"L{row}", shown.checked, result)
        else:
            page.array(f"L{row}", shown.formula, result)
        expected = Calculation(page.workbook).evaluate(f"L{row}")
        page.put(f"M{row}", expected, styles.RESULT.showing(result.number_format))
        agrees = f"L{row}=M{row}" if isinstance(expected, str) else f"ABS(L{row}-M{row})<{_CLOSE_ENOUGH}"
        page.formula(f"N{row}", when(or_else(agrees, "FALSE"), '"Agrees"', '"Differs"'), styles.RESULT)
    checks = f"N{_CALL_ROWS[0]}:N{_CALL_ROWS[-1]}"
    page.mark(checks, f'N{_CALL_ROWS[0]}="Differs"', styles.BAD)
    success = "OK: every function gives the same result for the example as HLYL's Python code does."
    failure = (
        "Problem: some results differ from Python's. If they show errors, this program is not Excel 365 or 2024; "
        "use the portable workbook."
    )
    page.status(
        "A3:N3", when(f'NOT(ISNUMBER(MATCH("Differs",{checks},0)))', quoted(success), quoted(failure))
    )


def _texts(page: Page, row: int, texts: Sequence[str], style: styles.Style) -> None:
    for (left, right), text in zip((("A", "B"), ("C", "F"), ("G", "K")), texts, strict=True):
        page.put(f"{left}{row}:{right}{row}", text, style)


def _spill(page: Page, shown: _Shown) -> None:
    """The first row of the result holds its headings."""
    height = len(Calculation(page.workbook).evaluate(shown.formula))
    top, left = coordinate_to_tuple(shown.corner)
    address = f"{shown.corner}:{get_column_letter(left + len(shown.formats) - 1)}{top + height - 1}"
    for row, column in positions(address):
        style = styles.ADDED_HEADER if row == top else styles.NUMBER.showing(shown.formats[column - left])
        page.cells[row, column] = Formula(shown.formula, address), page.workbook.style_number(style)
