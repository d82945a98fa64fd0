"""A list of labelled single results on a working sheet."""

from workbook_templates.machinery import styles
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page, shifted


class Steps:
    def __init__(self, page: Page, column: str, row: int, style: styles.Style = styles.LABEL) -> None:
        self.page, self.column, self.row, self.style = page, column, row, style

    def add(self, label: str, formula: str, name: str = "", style: styles.Style | None = None) -> str:
        """Returns how other formulas refer to the result."""
        self.page.put(f"{self.column}{self.row}", label, styles.LABEL)
        address = f"{shifted(self.column, 1)}{self.row}"
        found = self.page.formula(address, self.page.local(formula), style or self.style, name)
        self.row += 1
        return found


def headed_steps(page: Page, column: str = "A") -> Steps:
    """A list that begins below the sheet's header row."""
    page.header(f"{column}{HEADER_ROW}", ["Step", "Result"], left=2)
    return Steps(page, column, FIRST_ROW)


def working_sheet(page: Page, title: str, subtitle: str) -> Steps:
    """Single steps go in columns A and B, and working columns from D on."""
    page.title(title, f"This is a working sheet. {subtitle}")
    page.widths({"A": 50, "B": 44, "C": 3})
    page.heights({HEADER_ROW: 54})
    return headed_steps(page)
