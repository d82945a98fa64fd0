"""The chart on the first sheet, and the working behind its points and that sheet's sentences."""

from hlyl.health_expectancy.sullivan import NOTABLE_SHARE, TOO_NARROW
from hlyl.sampling.chiang import WIDEST_INTERVAL
from hlyl.sampling.normal import DEFAULT_LEVEL
from workbook_templates.health_expectancy.methods import ChiangsTable, SullivansTable
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.charts import Axis, Line, chart
from workbook_templates.machinery.formulas import first_text, when
from workbook_templates.machinery.page import HEADER_ROW, Page, quoted
from workbook_templates.machinery.steps import RESULT_WIDTH, Steps, headed_steps

_SERIES = {"ex": ("Life expectancy", styles.BLUE), "healthy_le": ("Healthy life expectancy", styles.GREEN)}
_WITHHELD = (
    f"a life expectancy is withheld where its 95% interval is more than {WIDEST_INTERVAL:g} years wide."
)
_LOW_RATE = (
    "the death rate of the open group is below that of the group before, which raises life expectancy."
)
_NO_SIZES = "healthy life expectancy has no interval, because the numbers surveyed are missing."


def chart_sheet(page: Page, figures: dict[str, Column], life: ChiangsTable, sullivan: SullivansTable) -> None:
    page.title(
        "Chart points", "Excel draws an empty text as 0, so a row with no point repeats its neighbour."
    )
    block, steps, lines = Block(page, "A", width=12), headed_steps(page, "H"), []
    for key, (name, colour) in _SERIES.items():
        has_figure, first = f"ISNUMBER({figures[key].beside})", f"calc_first_{key}"
        x, y = block.column("Age"), block.column(name)
        for points, source in ((x, figures["age"]), (y, figures[key])):
            # A series with no figures at all is put out of sight, below the axis.
            start = when(f"{first}>0", source.pick_anywhere(first), "-10")
            points.fill(when(has_figure, source.beside, points.moved(-1)), "0.00", first=start)
        known = block.add("Has a figure", when(has_figure, "1", "0"))
        steps.add(f"First row with a {name.lower()}", known.find("1"), first)
        legend = steps.add("In the legend", quoted(name) + "&" + when(f"{first}>0", '""', '": no data"'))
        lines.append(Line(legend, x.anywhere, y.anywhere, colour, marked=True))
    _warning(steps, figures, life, sullivan)
    page.widths({"G": 2, "H": 34, "I": RESULT_WIDTH})
    page.heights({HEADER_ROW: 30})
    page.finish()
    years, ages = Axis("Years", "0", 0), Axis("Age", "0", 0, None, 10)
    chart(figures["age"].page, "M11:O24", "Years still to live, by age", lines, years, ages)


def _warning(steps: Steps, figures: dict[str, Column], life: ChiangsTable, sullivan: SullivansTable) -> None:
    limit = f"{WIDEST_INTERVAL:g}/2/_xlfn.NORM.S.INV((1+{DEFAULT_LEVEL})/2)"
    steps.add("Largest standard error that is shown", limit, "calc_largest_error")
    healthy, total, deaths, rate = (
        column.pick_anywhere("calc_groups")
        for column in (sullivan.dfle, sullivan.variance, life.deaths, life.mx)
    )
    share = when("calc_ready", when(f"N({total})>0", f"{healthy}^2/{deaths}/{total}", "0"))
    left_out = steps.add("Open group: variance left out ÷ total", share)
    warnings = {
        f"MAX({life.error.anywhere})>calc_largest_error": _WITHHELD,
        f"MIN({life.lx.anywhere})=0": "a death rate is so high that nobody survives to the open group.",
        f"MIN({figures['low'].anywhere})<0": "an interval reaches below 0, because it rests on very few deaths.",
        f"{rate}<{life.mx.pick_anywhere('calc_groups-1')}": _LOW_RATE,
        "AND(calc_prevalences>0,calc_sizes=0)": _NO_SIZES,
        f"{left_out}>{NOTABLE_SHARE}": f"in the last row, {TOO_NARROW}",
    }
    steps.add("Warning", when("calc_ready", first_text(warnings)), "calc_warning")
