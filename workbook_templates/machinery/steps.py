"""A list of labelled single results on a working sheet."""

import math
from collections.abc import Mapping
from dataclasses import replace

from workbook_templates.machinery import styles
from workbook_templates.machinery.calculator.formula_tree import Node, parse
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page, shifted

RESULT_WIDTH = 44
_CHARACTERS_A_LINE, _POINTS_A_LINE = 50, 13
# A status can join every warning, but they never all apply at once.
_MOST_LINES = 8
_FIGURE_LENGTH = 5
_SENTENCES = replace(styles.RULED_TEXT, vertical="top")


class Steps:
    def __init__(self, page: Page, column: str, row: int, style: styles.Style = styles.LABEL) -> None:
        self.page, self.column, self.row, self.style = page, column, row, style

    def add(self, label: str, formula: str, name: str = "", style: styles.Style | None = None) -> str:
        """Returns how other formulas refer to the result.

        A spreadsheet does not raise a row when a formula's text grows, so sentences get their room beforehand.
        """
        lengths = self.page.workbook.text_lengths
        length, label_style = _longest_text(parse(formula), lengths), styles.LABEL
        if style is None and (lines := math.ceil(length / _CHARACTERS_A_LINE)) > 1:
            self.page.heights({self.row: _POINTS_A_LINE * min(lines, _MOST_LINES)})
            style = label_style = _SENTENCES
        self.page.put(f"{self.column}{self.row}", label, label_style)
        address = f"{shifted(self.column, 1)}{self.row}"
        found = self.page.formula(address, self.page.local(formula), style or self.style, name)
        lengths[found] = length
        self.row += 1
        return found


def _longest_text(node: Node, earlier: Mapping[str, int]) -> int:
    """About how many characters a formula can give. `earlier` has this for the steps that it may refer to."""
    if node.kind == "text":
        return len(node.text)
    if node.operates("&"):
        return sum(_longest_text(part, earlier) for part in node.parts)
    if node.calls("IF", "CHOOSE", "IFERROR", "TRIM"):
        results = node.parts[1:] if node.calls("IF", "CHOOSE") else node.parts
        return max(_longest_text(part, earlier) for part in results)
    return earlier.get(node.text, _FIGURE_LENGTH)


def headed_steps(page: Page, column: str = "A") -> Steps:
    """A list that begins below the sheet's header row."""
    page.header(f"{column}{HEADER_ROW}", ["Step", "Result"], left=2)
    return Steps(page, column, FIRST_ROW)


def working_sheet(page: Page, title: str, subtitle: str) -> Steps:
    """Single steps go in columns A and B, and working columns from D on."""
    page.title(title, f"This is a working sheet. {subtitle}")
    page.widths({"A": 50, "B": RESULT_WIDTH, "C": 3})
    page.heights({HEADER_ROW: 54})
    return headed_steps(page)
