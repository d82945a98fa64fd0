"""The hidden sheet of figures that only the charts read.

Excel draws "" as 0 and leaves out #N/A. So a curve that does not exist is #N/A here, where no reader sees it.
"""

from collections.abc import Sequence
from functools import partial

from hlyl.table import OPEN_AGE
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.charts import Axis, Band, Line, chart
from workbook_templates.machinery.formulas import READY, or_else, when
from workbook_templates.machinery.page import AGE_ROWS, FIRST_ROW, HEADER_ROW, Page

# A narrow chart has room for a label every so many ages.
AGE_STEP = 20
age_chart = partial(chart, x=Axis("Age", "0", 0, OPEN_AGE, AGE_STEP))
YEARS, DEATHS = Axis("Years", "0", 0), Axis("Deaths", "#,##0", 0)
LAST_AGE = OPEN_AGE - 1
_PALE_POINTS = "8FB4DC"


class ChartData:
    """Each method that adds a column returns its range. Charts leave out the open age group."""

    def __init__(self, page: Page) -> None:
        self.page, self._block, self._row = page, Block(page, "E"), HEADER_ROW
        page.title("Figures for the charts", "A curve that does not exist is #N/A, which charts leave out.")
        page.widths({"A": 28, "B:C": 13, "D": 3})
        page.heights({HEADER_ROW: 42})
        page.sheet.sheet_state = "hidden"
        page.finish()
        self.ages = self.values("Age", range(OPEN_AGE))

    def values(self, heading: str, values: Sequence[object]) -> str:
        return self.page.ages(self._block.constants(heading, values).letter, 0, len(values) - 1)

    def column(self, heading: str, formula: str, first_age: int = 0, last_age: int = LAST_AGE) -> str:
        """`formula` is written for `first_age`."""
        rows = AGE_ROWS[first_age : last_age + 1]
        return Column(self.page, self._block.column(heading).letter, rows).fill(formula).anywhere

    def curve(self, heading: str, exists: str, formula: str, last_age: int = LAST_AGE) -> str:
        return self.column(heading, when(exists, formula, when(READY, "NA()")), last_age=last_age)

    def curve_from_addin(self, heading: str, call: str) -> str:
        (letter,) = self._called([heading], call, len(AGE_ROWS))
        return self.page.ages(letter, 0, LAST_AGE)

    def table_from_addin(self, headings: Sequence[str], call: str, rows: int) -> list[str]:
        """For a call that gives a row of headings, and so many `rows` below it."""
        return [self.page.ages(letter, 1, rows) for letter in self._called(headings, call, 1 + rows)]

    def _called(self, headings: Sequence[str], call: str, rows: int) -> list[str]:
        letters = [self._block.column(heading).letter for heading in headings]
        cells = f"{letters[0]}{FIRST_ROW}:{letters[-1]}{AGE_ROWS[rows - 1]}"
        self.page.array(cells, when(READY, or_else(call, "NA()")))
        return letters

    def name(self, formula: str) -> str:
        """A cell for the name of a series that depends on the results."""
        self._row += 2
        return self.page.formula(f"A{self._row - 2}", formula, styles.TEXT)

    def points(self, name: str, values: str) -> Line:
        """Observations, drawn so that a fitted line shows among them."""
        return Line(name, self.ages, values, _PALE_POINTS, joined=False, marker_size=3)

    def pairs(self, title: str, headings: tuple[str, str], rows: Sequence[tuple[str, str, str]]) -> list[str]:
        """A small table of formulas: a label and two numbers a row. Returns its three columns."""
        top = self._row
        self.page.header(f"A{top}", [title, *headings], left=1)
        for row, (label, *numbers) in enumerate(rows, start=top + 1):
            self.page.formula(f"A{row}", label, styles.LABEL)
            for column, number in zip("BC", numbers, strict=True):
                self.page.formula(f"{column}{row}", f"N({number})", styles.BAR_VALUE)
        self._row += len(rows) + 2
        return [self.page.ref(f"{column}{top + 1}:{column}{top + len(rows)}") for column in "ABC"]

    def bars(self, title: str, rows: Sequence[tuple[str, str, str]]) -> tuple[str, list[Band]]:
        """The labels and bands for bars that split life expectancy into healthy and lost years."""
        names = "Healthy years", "Years lost"
        labels, healthy, lost = self.pairs(title, names, rows)
        return labels, [Band(names[0], healthy), Band(names[1], lost, styles.ORANGE)]
