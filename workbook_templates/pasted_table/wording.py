"""Messages as formulas."""

from workbook_templates.machinery.formulas import when, worded

CLEAR_AND_PASTE = "If part of an earlier paste is left, clear the sheet and paste again."


def at_row(row: str, template: str, **formulas: str) -> str:
    return worded("Row {row} of the paste: " + template, row=f"({row})", **formulas)


def sentences(*cases: tuple[str, str]) -> str:
    """The texts whose conditions hold, each after a space."""
    return "&".join(when(condition, '" ' + text.removeprefix('"')) for condition, text in cases)
