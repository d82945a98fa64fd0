"""The two charts, and the working sheet of their points."""

from workbook_templates.grouped_deaths.classes import CLASS_ROWS
from workbook_templates.grouped_deaths.table import FITTED, READ, Table
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.charts import Axis, Line, chart
from workbook_templates.machinery.formulas import first_text, when
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page

_VERDICTS = {
    "calc_accepted": "Fitted, and accepted",
    f"AND({FITTED},calc_shares)": "Fitted",
    FITTED: "Fitted, but not accepted",
    READ: "No fit: the sheet Fit says why",
}


def plots(page: Page, table: Table, results: Page, classes: Page, printed: int) -> None:
    page.title("Chart points", "A working sheet. #N/A marks a row with no point, which a chart leaves out.")
    block = Block(page, "A", rows=CLASS_ROWS, width=12)

    def points(heading: str, x: Column, y: Column) -> Column:
        return block.add(
            heading, when(f"AND(ISNUMBER({x.beside}),ISNUMBER({y.beside}))", y.beside, "NA()"), "0.0000"
        )

    age, dead = points("Age t", table.upper, table.upper), points("F", table.upper, table.dead)
    fitted = points("Fitted F", table.upper, table.fitted)
    x, y = points("ln(t − γ)", table.x, table.x), points("ln(−ln R)", table.x, table.y)
    straight = when(f"AND({FITTED},ISNUMBER({x}))", f"calc_shape*({x}-LN(calc_scale))", "NA()")
    line = block.add("Fitted line", straight, "0.0000")
    page.mark(f"A{FIRST_ROW}:F{CLASS_ROWS[-1]}", f"ISNA(A{FIRST_ROW})", styles.FADED)
    page.put("A3", "Name of the fitted line")
    name = page.formula("C3", first_text(_VERDICTS, otherwise="No fit yet: see the sheet Fit"), styles.TEXT)
    page.finish([f"A1:F{HEADER_ROW + printed}"])

    def lines(across: Column, observed: Column, curve: Column) -> list[Line]:
        return [
            Line("Observed", across.anywhere, observed.anywhere, joined=False),
            Line(name, across.anywhere, curve.anywhere, styles.ORANGE),
        ]

    share, years = Axis("Share dead by age t", "0.0", 0, 1), Axis("Age t", "0")
    for sheet, cells in ((results, "G6:J25"), (classes, "E6:K25")):
        chart(sheet, cells, "Observed and fitted distribution", lines(age, dead, fitted), share, years)
    chart(results, "L6:O25", "Weibull plot", lines(x, y, line), Axis("ln(−ln R)", "0.0"), Axis("ln(t − γ)"))
