"""Copying a formula as a spreadsheet does: the references without a $ move."""

import re
from functools import cache

from openpyxl.utils.cell import column_index_from_string, get_column_letter

_TEXT_OR_CELL = re.compile(r"""(?:"[^"]*"|'[^']*')|(?<![\w.$])(\$?)([A-Z]{1,3})(\$?)(\d+)(?![\w(!])""")


def copied(formula: str, down: int, right: int = 0) -> str:
    """The formula as it would be, copied so many rows down and columns to the right."""
    template, rows = _template(formula, right)
    return template % tuple([row + down for row in rows])


def on_sheet(formula: str, prefix: str) -> str:
    """The formula for use on another sheet: `prefix`, such as "Fits!", goes before each reference that has none."""

    def qualified(found: re.Match[str]) -> str:
        is_bare = found[2] and not formula.endswith(("!", ":"), 0, found.start())
        return prefix + found[0] if is_bare else found[0]

    return _TEXT_OR_CELL.sub(qualified, formula)


@cache
def _template(formula: str, right: int) -> tuple[str, list[int]]:
    """The formula moved to the right, with %d for each row number that would move down; and those numbers."""
    rows = []

    def blank(found: re.Match[str]) -> str:
        fixed_column, column, fixed_row, row = found.groups()
        if not column:
            return found[0]
        moved = f"${column}" if fixed_column else get_column_letter(column_index_from_string(column) + right)
        if fixed_row:
            return f"{moved}${row}"
        rows.append(int(row))
        return f"{moved}%d"

    return _TEXT_OR_CELL.sub(blank, formula.replace("%", "%%")), rows
