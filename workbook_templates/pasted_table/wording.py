"""Messages as formulas."""

from workbook_templates.machinery.formulas import worded

CLEAR_AND_PASTE = "If part of an earlier paste is left, clear the sheet and paste again."


def at_row(row: str, template: str, **formulas: str) -> str:
    return worded("Row {row} of the paste: " + template, row=f"({row})", **formulas)
