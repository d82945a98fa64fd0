"""The By age sheet: healthy and lost years at every age, from the figure to quote and by the papers' schedule."""

from hlyl.health_expectancy.implied import NO_CURVE
from hlyl.lost_years.direct import OLDER_AGE, SCHEDULE_AT_60
from hlyl.table import OPEN_AGE
from workbook_templates.life_table.sheets import bx, names
from workbook_templates.life_table.sheets.chart_data import YEARS, ChartData, age_chart
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.life_table.sheets.wording import status_of_sheet
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.charts import Line, tighten
from workbook_templates.machinery.formulas import READY, difference, or_else, when, worded
from workbook_templates.machinery.page import AGE_ROWS, FIRST_ROW, HEADER_ROW, Page, quoted

# Beyond this age a printed table has too few survivors for a Sullivan sum.
_LAST_SUMMED_AGE = 100
_SUMMED_ROWS = AGE_ROWS[: _LAST_SUMMED_AGE + 1]
_MODELLED = (
    "The years lost at birth are the figure to quote: {source}. The share in ill health is a smooth curve through "
    f"the Summary's figures at birth and at {OLDER_AGE}. It is modelled, not measured."
)
_SCHEDULED = (
    "With no gender, the years lost follow the published method, direct, and the papers' age schedule."
)


def write(page: Page, sources: Sources) -> None:
    page.title("Healthy and lost years at every age")
    page.formula("A2", "result_title", styles.SUBTITLE)
    source = status_of_sheet(
        (names.BY_DIRECT, quoted(_SCHEDULED)),
        (names.HAS_CURVE, worded(_MODELLED, source=names.SOURCE)),
        otherwise=quoted(NO_CURVE),
    )
    page.status("A3:G3", source)
    _chart(page, sources.data, *_columns(page, sources))
    page.put("I25:I27", SCHEDULE_AT_60, styles.TOP_NOTE)
    page.widths({"H": 2, "I": 80})
    page.usual_height(14)
    page.heights({2: 16, 3: 42, 4: 5, HEADER_ROW: 28})
    tighten(page)
    page.finish([f"A1:G{AGE_ROWS[-1]}", "I1:I27"])


def _columns(page: Page, sources: Sources) -> tuple[Column, Column]:
    """Returns the years lost, from the figure to quote and by the schedule."""
    table, block = sources.table, Block(page, "A", width=14)
    age = block.constants("Age", range(OPEN_AGE), 6)
    page.put(f"A{AGE_ROWS[-1]}", OPEN_AGE, styles.NUMBER.showing('0"+"'))
    ex = block.add("Life expectancy", when(READY, table.beside("ex", FIRST_ROW)), "0.00")
    healthy = Column(page, block.column("Healthy years").letter, _SUMMED_ROWS)
    lost = Column(page, block.column("Years lost").letter, _SUMMED_ROWS)
    share = block.add(
        "Share in ill health", when(names.BY_DIRECT, '""', sources.health.shares.beside), "0.0%"
    )

    block.header_style, block.width = styles.ADDED_HEADER, 18
    papers_healthy = block.column("Healthy years, by the papers' schedule")
    scheduled = block.column("Years lost, by the papers' schedule")
    scheduled.fill(bx.scheduled("result_hlyl", str(age), str(ex)), "0.00")
    papers_healthy.fill(difference(str(ex), str(scheduled)), "0.00")
    page.name("calc_scheduled_60", scheduled.at(OLDER_AGE))

    lived = f"{table.beside('Lx', FIRST_ROW)}:{table.letter('Lx')}${AGE_ROWS[-1]}"
    total = f"SUMPRODUCT({lived},{share}:{share.at(-1)})/{table.beside('lx', FIRST_ROW)}"
    lost.fill(
        when(names.BY_DIRECT, str(scheduled), when(names.HAS_CURVE, or_else(f"MIN({total},{ex})", "0"))),
        "0.00",
    )
    healthy.fill(difference(str(ex), str(lost)), "0.00")
    return lost, scheduled


def _chart(page: Page, data: ChartData, lost: Column, scheduled: Column) -> None:
    def line(name: str, column: Column, at_birth: str, colour: str) -> Line:
        values = data.curve(f"Years lost: {name}", f"ISNUMBER({at_birth})", column.beside, _LAST_SUMMED_AGE)
        return Line(name, page.ages("A", 0, _LAST_SUMMED_AGE), values, colour)

    lines = [
        line("From the figure to quote", lost, page.ref(lost.at(0)), styles.ORANGE),
        line("The papers' schedule", scheduled, "result_hlyl", styles.BLUE),
    ]
    age_chart(page, "I6:I23", "Years that people of each age can expect to lose", lines, YEARS)
