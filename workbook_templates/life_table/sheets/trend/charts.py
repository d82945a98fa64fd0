"""The charts of the Trend sheet, with WHO's figures as points (2019 paper, Fig. 2)."""

from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.charts import Axis, Line, chart
from workbook_templates.machinery.formulas import READY, or_else, when
from workbook_templates.machinery.page import AGE_ROWS, FIRST_ROW, Page, shifted
from workbook_templates.pasted_table.text import middle_year

_FIRST_DATA_ROW = AGE_ROWS[-1] + 5
_MOST_MARKERS, _SHORTEST_AXIS = 40, 5
_CHART_ROWS = 13


def write(page: Page, sources: Sources, columns: dict[str, Column], left: str, stands_apart: str) -> None:
    """The charts cover the eight columns from `left`.

    A line through a figure that `stands_apart` would show WHO's revision as a change in health. WHO's point shows it.
    """
    year = columns["year"]
    rows = range(_FIRST_DATA_ROW, _FIRST_DATA_ROW + len(year.rows))
    block, marked = Block(sources.data.page, "E", "The trend", rows), len(rows) <= _MOST_MARKERS
    one_year = f'{year.page.ref(year.at(1))}=""'

    def points(heading: str, value: str, beside_one_year: str = "NA()") -> Column:
        """The rows after the last year repeat it, so that they draw nothing. One year alone gives no axis."""
        column, drawn = block.column(heading), f"IFERROR(0+{value},NA())"
        repeated = when(
            f'{year.beside}=""', when(one_year, beside_one_year.format(column.at(0)), column.moved(-1)), drawn
        )
        return column.fill(when(READY, repeated), first=when(READY, drawn))

    x = points("Middle year", middle_year(year.beside), f"IFERROR({{}}+{_SHORTEST_AXIS},NA())")

    def line(name: str, key: str, colour: str) -> Line:
        value = columns[key].beside
        y = points(name, when(stands_apart, "NA()", value) if key in ("best", "healthy") else value)
        return Line(name, x.anywhere, y.anywhere, colour, marked=marked, marker_size=3)

    lost = [
        line("Direct", "direct", styles.BLUE),
        line("Calibrated", "calibrated", styles.PURPLE),
        line("To quote", "best", styles.NAVY),
    ]
    healthy = [line("Total", "e0", styles.GREY), line("Healthy", "healthy", styles.NAVY)]
    modal = [line("Modal age", "modal_weibull", styles.BLUE)]
    who_lost, who_hale = _whos_points(block, sources, x)

    def draw(span: range, top: int, title: str, lines: list[Line], y: Axis) -> None:
        cells = f"{shifted(left, span[0])}{top}:{shifted(left, span[-1])}{top + _CHART_ROWS - 1}"
        chart(page, cells, title, lines, y, Axis("Year", "0"))

    lower = FIRST_ROW + _CHART_ROWS
    draw(range(8), FIRST_ROW, "Healthy life years lost at birth", [*lost, who_lost], Axis("Years", "0.0"))
    draw(range(4), lower, "Life expectancy at birth", [*healthy, who_hale], Axis("Years", "0"))
    draw(range(4, 8), lower, "Modal age at death", modal, Axis("Age", "0.0"))


def _whos_points(before: Block, sources: Sources, x: Column) -> tuple[Line, Line]:
    """For all of WHO's years within the trend, also those that its step passes over."""
    count = len(sources.who.years)
    block = before.following(
        "WHO's figures within the trend", range(_FIRST_DATA_ROW, _FIRST_DATA_ROW + count)
    )
    number = block.constants("Position", range(1, count + 1))
    year, le, hale = (f"INDEX(calc_who_{name},{number})" for name in ("years", "le", "hale"))
    within = f"AND(NOT({sources.reading.cohort}),COUNT({le},{hale})=2,{year}>={x.at(0)},{year}<={x.at(-1)})"
    drawn = block.add("It is drawn", when(READY, or_else(within, "FALSE"), "FALSE"))
    # A series with no year at all would be drawn at 1, 2, 3, and would stretch the axis down to 0.
    near = f"MEDIAN({x.at(0)}-1,{year},{x.at(-1)}+1)"
    years = block.add("Year, or one near the trend", when(READY, or_else(near, "NA()")))

    def line(name: str, value: str) -> Line:
        y = block.add(name, when(READY, when(str(drawn), value, "NA()")))
        return Line(name, years.anywhere, y.anywhere, styles.ORANGE, joined=False, marker_size=5)

    return line("WHO", f"{le}-{hale}"), line("WHO", hale)
