"""The life table workbook's checks on itself."""

from collections.abc import Sequence

from hlyl.table import COLUMNS, OPEN_AGE
from workbook_templates.life_table.content import Content
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.checks import BX
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.machinery.audit import formulas_in_place as in_place
from workbook_templates.machinery.audit.against_python import Kept
from workbook_templates.machinery.audit.build import conclude
from workbook_templates.machinery.audit.formulas_in_place import FAULT, count_formulas, place, repeat_formulas
from workbook_templates.machinery.audit.sheet import Audit, Checks
from workbook_templates.machinery.formulas import first_said, when
from workbook_templates.machinery.page import AGE_ROWS, CLOSED_ROWS, FIRST_ROW, Page

_ADVICE = "Paste life tables into the Paste sheet, and change death rates on the What-if sheet."
_TYPED_OVER = f"{in_place.TYPED_OVER} {_ADVICE}"
# By the command line's name for it: what each result is called, and the name of its cell.
_KEPT = {
    "e0": ("life expectancy at birth", "result_e0"),
    "direct": ("the direct estimate", "result_hlyl"),
    "weibull": ("the Weibull shape", "result_weibull_shape"),
    "calibrated": ("the calibrated estimate", "result_calibrated"),
    "modal_weibull": ("the modal age at death", "result_modal_age"),
}


def write(audit: Audit, sources: Sources, others: Sequence[Page]) -> None:
    """Write this last, when the sheets have all their formulas. `others` are the other sheets of results."""
    page = sources.table.page
    columns = Checks(audit, "The columns of the Life table sheet hold their formulas, and the right values")
    count_formulas(columns, page, f"A{FIRST_ROW}:{BX}{AGE_ROWS[-1]}")
    _as_pasted(columns, sources)
    _added_columns(columns, sources)
    columns.message(_TYPED_OVER, names.COLUMNS_FAULT)

    def check_results(results: Checks) -> None:
        for area in ("A2:A3", "P1:V27"):
            count_formulas(results, page, area)
            repeat_formulas(results, page, area)
        for other in others:
            count_formulas(results, other)

    # The paste was written by HLYL, so a program that cannot read it calculates differently too.
    has_add_in = f"OR({names.ANSWERS},NOT(calc_read))"
    conclude(
        audit, check_results, _pythons_results(sources.content), _ADVICE, has_add_in, [names.COLUMNS_FAULT]
    )

    # The status on Life table shows the checks above, so only the Summary can say that it is gone.
    status = Checks(audit, "The status on the Life table sheet holds its formula")
    in_place.count_in(status, page, "A4")
    said = first_said(FAULT, status.message(_TYPED_OVER), "calc_status")
    sources.steps.add("The status", said, "result_status")


def _as_pasted(checks: Checks, sources: Sources) -> None:
    """Count the cells that differ from the table that was read from the paste."""
    page, table, read = sources.table.page, sources.table, sources.reading

    def add(letter: str, expected: str, last_age: int = OPEN_AGE) -> None:
        cells = f"{letter}{FIRST_ROW}:{letter}{AGE_ROWS[last_age]}"
        unlike = f"SUMPRODUCT(--({page.ref(cells)}<>{expected}))"
        checks.add(place(page, cells), unlike, 0, how="The cells unlike the paste are counted.")

    add("A", when("calc_read", read.year))
    add(table.age_column, read.table.page.ages(read.table.age_column, 0, OPEN_AGE - 1), OPEN_AGE - 1)
    for name in COLUMNS:
        add(table.letter(name), read.table.ages(name))


def _added_columns(checks: Checks, sources: Sources) -> None:
    """Each column's definition, multiplied out and summed over all ages."""
    page, table, last = sources.table.page, sources.table, OPEN_AGE - 1
    age, M, mean, PLYL, bx = (page.ages(letter, 0, last) for letter in (table.age_column, "K", "L", "M", BX))
    qx, dx, t = table.ages("qx", 0, last), table.ages("dx", 0, last), f"({age}+{table.ages('ax', 0, last)})"
    sums = {
        "K": (f"SUM({M})", f"SUMPRODUCT({qx},{OPEN_AGE}-{age})"),
        "L": (f"SUMPRODUCT({mean},{t})", f"SUMPRODUCT({M}*({t}>0))"),
        "M": (f"SUMPRODUCT({PLYL},{M})", f"SUMPRODUCT({t}*{dx}*({M}>0))"),
        BX: (f"SUMPRODUCT({bx},{M})", f"SUMPRODUCT({t}*{qx})"),
    }
    by_place = {
        place(page, f"{letter}{FIRST_ROW}:{letter}{CLOSED_ROWS[-1]}"): sums[letter] for letter in sums
    }
    in_place.check_sums(checks, by_place, names.ANSWERS)


def _pythons_results(content: Content) -> Kept:
    if content.table is None:
        return {}
    return {label: (name, float(str(content.estimates[method]))) for method, (label, name) in _KEPT.items()}
