"""Notice formulas that have been typed or pasted over, or that give wrong values."""

import re
from collections.abc import Mapping

from openpyxl.utils.cell import get_column_letter

from workbook_templates.machinery.audit.inputs import input_ranges
from workbook_templates.machinery.audit.sheet import Checks
from workbook_templates.machinery.copying import on_sheet
from workbook_templates.machinery.formulas import when
from workbook_templates.machinery.page import Page
from workbook_templates.machinery.rectangles import ranges
from workbook_templates.machinery.sheet_data import Formula, Position, positions

# The name of a workbook's message that it is damaged or miscalculates, which is "" while all is well.
FAULT = "calc_audit_fault"
TYPED_OVER = (
    "Problem: {label} has been typed or pasted over, or gives a wrong value. Undo your changes (Ctrl+Z) until this "
    "message goes, or start again with a new copy of the workbook."
)
_ROUNDING = "1E-10"
# A cell that shows the audit's verdict cannot be part of it: that would be a circular reference.
_SHOWS_VERDICT = re.compile(rf"\b(?:{FAULT}|calc_status|result_status)\b")


def place(page: Page, address: str) -> str:
    return f"{'the range' if ':' in address else 'cell'} {address} of the sheet {page.sheet.title}"


def count_formulas(checks: Checks, page: Page, area: str = "") -> None:
    """Check that every formula of the sheet, or of an area of it, is still a formula."""
    for address in ranges(_formulas(page, area)):
        count_in(checks, page, address)


def count_in(checks: Checks, page: Page, address: str) -> None:
    cells, count = page.ref(address), len(positions(address))
    # A program that cannot apply ISFORMULA to a range then finds nothing missing, and gives no false alarm.
    found = f"ROWS({cells})*COLUMNS({cells})-IFERROR(SUM(1-_xlfn.ISFORMULA({cells})),0)"
    # A sheet that has been deleted shows no wrong figure.
    found = when(f"ISREF({cells})", found, str(count))
    checks.add(place(page, address), found, count, how="The formulas are counted.", as_array=True)


def repeat_formulas(checks: Checks, page: Page, area: str) -> None:
    """Work out each formula of a small area again, to notice one that another formula has replaced."""
    for_text = {number for style, number in page.workbook.style_numbers.items() if style.align != "right"}
    for position, formula in sorted(_formulas(page, area).items()):
        cell = f"{get_column_letter(position[1])}{position[0]}"
        again = on_sheet(formula.text_in(position), page.prefix)
        label, how = place(page, cell), "The formula is worked out again."
        if page.cells[position][1] in for_text:
            # A sentence has no room in the list.
            checks.add(
                label, when(f"{page.ref(cell)}=({again})", '"the same"', '"different"'), "the same", how=how
            )
        else:
            checks.add(label, page.ref(cell), Formula(again), how=how)


def check_sums(checks: Checks, sums: Mapping[str, tuple[str, str]], gate: str) -> None:
    """For each place, a sum over its cells and what that must be while `gate` holds."""
    for label, (found, expected) in sums.items():
        allowed = Formula(f"{_ROUNDING}*MAX(1,ABS({checks.expected}))")
        how = "A sum over the range is found in two ways."
        checks.add(label, when(gate, found, "0"), Formula(when(gate, expected, "0")), allowed, how)


def _formulas(page: Page, area: str) -> dict[Position, Formula]:
    inputs = [cells for title, cells in input_ranges(page.workbook).values() if title == page.sheet.title]
    return {
        (row, column): content
        for row, column in (positions(area) if area else page.cells)
        if type(content := page.cells.get((row, column), (None,))[0]) is Formula
        and not _SHOWS_VERDICT.search(content.text)
        and not any((cells.min_row, cells.min_col) == (row, column) for cells in inputs)
    }
