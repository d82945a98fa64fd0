"""The Models sheet: every method beside WHO, and the fitted curves."""

from dataclasses import replace

from hlyl.lost_years.calibration import MISSED, NO_HEALTH_DATA
from hlyl.lost_years.papers import WITHOUT_FITS
from hlyl.lost_years.power_exponent import FIRST_DIFFERENCE_SHOWN
from hlyl.table import OPEN_AGE
from workbook_templates.life_table.sheets import calibration, names, slow_models
from workbook_templates.life_table.sheets.chart_data import DEATHS, LAST_AGE, age_chart
from workbook_templates.life_table.sheets.results import from_who
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.machinery import styles
from workbook_templates.machinery.charts import Axis, Line, chart, tighten
from workbook_templates.machinery.formulas import READY, difference, first_of, joined, when, worded
from workbook_templates.machinery.page import AGE_ROWS, FIRST_ROW, HEADER_ROW, Page, quoted

_LIVE = {
    "direct": "Peak of smoothed bx",
    "peak": "Peak of bx itself",
    "direct_mx": "Direct, made from mx",
    "weibull": "Shape of a Weibull curve",
    "gompertz": "Level of a Gompertz curve",
    "average": "Mean of four estimates",
    "calibrated": "Prediction of WHO's figure",
    "anchored": "WHO's figure, carried over",
}
_ROWS = {method: row for row, method in enumerate(_LIVE, start=FIRST_ROW + 1)}
_SLOW_ROW = FIRST_ROW + len(_LIVE) + 2
_LAST_ROW = _SLOW_ROW + len(slow_models.METHODS) - 1
_LOWER_CHARTS = range(_LAST_ROW + 2, _LAST_ROW + 21)
_POWER_CHARTS = range(_LOWER_CHARTS.stop + 1, _LOWER_CHARTS.stop + 18)


def write(page: Page, sources: Sources) -> None:
    page.title("Every method side by side")
    page.formula("A2", "result_title", styles.SUBTITLE)
    _live(page, sources)
    page.put(f"A{_SLOW_ROW - 1}", slow_models.heading(sources.content), styles.HEADLINE)
    curves = slow_models.write(page, sources, _SLOW_ROW)
    for row in (*_ROWS.values(), *range(_SLOW_ROW, _LAST_ROW + 1)):
        stale, lost = f'F{row}="{slow_models.OUT_OF_DATE}"', f"C{row}"
        page.formula(f"D{row}", when(stale, '""', difference("result_e0", lost)), styles.RESULT)
        page.formula(
            f"E{row}", when(stale, '""', from_who(lost, row == _ROWS["calibrated"])), styles.DIFFERENCE
        )
    page.mark(f"C{FIRST_ROW}:D{_LAST_ROW}", f"ISTEXT(C{FIRST_ROW})", styles.FADED)
    _charts(page, sources, curves)
    last_row = _LOWER_CHARTS[-1]
    if "b" in curves:
        _power_charts(page, sources, curves)
        last_row = _POWER_CHARTS[-1]
    page.widths({"A": 12, "B": 23, "C": 10, "D:E": 10, "F": 11, "G": 58, "H": 0.5, "I": 47})
    page.usual_height(14)
    page.heights({2: 16, 3: 28, 4: 5, HEADER_ROW: 28, **dict.fromkeys(range(FIRST_ROW, _LAST_ROW + 1), 25)})
    page.heights({FIRST_ROW: 37, _ROWS["calibrated"]: 49, _ROWS["anchored"]: 49})
    tighten(page, gap=8)
    areas = [f"A1:I{_LAST_ROW}", f"A{_LOWER_CHARTS[0]}:I{last_row}"]
    page.finish(areas, header_row=0, landscape=True)


def _live(page: Page, sources: Sources) -> None:
    headings = ["Method", "What it is", "Years lost", "Healthy life expectancy", "Difference from WHO"]
    page.header(f"A{HEADER_ROW}", headings, left=2)
    page.header(f"F{HEADER_ROW}", ["Kind"], styles.INDENTED_HEADER)
    page.header(f"G{HEADER_ROW}", ["Note"], left=1)
    looks = [*[styles.LABEL] * 5, styles.INDENTED_LABEL]
    page.rows(f"A{FIRST_ROW}", [["WHO", "Life expectancy less HALE", None, None, None, "live"]], looks)
    page.formula(f"C{FIRST_ROW}", "who_hlyl", styles.KEY_RESULT)
    page.formula(f"D{FIRST_ROW}", "who_hale", styles.KEY_RESULT)
    page.formula(f"G{FIRST_ROW}", "who_source", styles.RULED_NOTE)
    bx, anchored = sources.bx, sources.health.anchored
    release = when(
        "ISNUMBER(result_calibrated)", worded("It predicts {release}.", release=names.CALIBRATION_IN_WORDS)
    )

    def too_early(estimate: str) -> str:
        return when(f"AND(ISNUMBER({estimate}),{names.TOO_EARLY})", quoted(NO_HEALTH_DATA))

    on_calibrated = (
        release,
        sources.outside_range,
        calibration.if_missed(MISSED),
        too_early("result_calibrated"),
    )
    found = {
        "direct": ("result_hlyl", bx.notes["direct"]),
        "peak": ("result_peak", bx.notes["peak"]),
        "direct_mx": (bx.values["direct_mx"], bx.notes["direct_mx"]),
        "weibull": ("result_weibull_shape", sources.weibull.note),
        "gompertz": (sources.gompertz.estimate, sources.gompertz.note),
        "average": _average(),
        "calibrated": ("result_calibrated", joined(*on_calibrated)),
        "anchored": (
            "result_anchored",
            joined(anchored.note, anchored.caution, too_early("result_anchored")),
        ),
    }
    for method, (value, note) in found.items():
        row = _ROWS[method]
        page.rows(f"A{row}", [[method, _LIVE[method], None, None, None, "live"]], looks)
        name = f"result_{method}" if method in ("gompertz", "average") else ""
        page.formula(f"C{row}", value, styles.RESULT, name)
        page.formula(f"G{row}", note, styles.RULED_NOTE)


def _average() -> tuple[str, str]:
    """The mean and its note. The two fits stand or fall together."""
    bx, fits = (
        ",".join(f"C{_ROWS[name]}" for name in pair)
        for pair in (("direct", "direct_mx"), ("weibull", "gompertz"))
    )
    has_bx, has_fits = f"COUNT({bx})=2", f"COUNT({fits})=2"
    mean = when(has_bx, when(has_fits, f"AVERAGE({bx},{fits})", f"AVERAGE({bx})"), when(READY, '"none"'))
    of_four = quoted("It is the mean of direct, direct_mx, weibull and gompertz.")
    return mean, first_of((f"NOT({has_bx})", '""'), (has_fits, of_four), otherwise=quoted(WITHOUT_FITS))


def _charts(page: Page, sources: Sources, slow: dict[str, Line]) -> None:
    """`slow` has only the curves that this workbook can draw, so no chart is left empty."""
    table, data, top, bottom = sources.table, sources.data, _LOWER_CHARTS[0], _LOWER_CHARTS[-1]

    def drawn(law: str) -> list[Line]:
        return [slow[law]] if law in slow else []

    deaths = [
        data.points("Deaths", table.ages("dx", 0, LAST_AGE)),
        sources.weibull_line,
        sources.gompertz_line,
    ]
    deaths += drawn("infant_mortality")
    age_chart(page, f"I{HEADER_ROW}:I{_LAST_ROW}", "Deaths and the fitted curves", deaths, DEATHS)

    age = "N(result_peak_age)"
    rate = f"INDEX({table.ages('mx')},{age}+1)"
    corners = [('"Top left"', "0", rate), ('"Top right"', age, rate), ('"Bottom right"', age, "0")]
    _, ages, rates = data.pairs("The total space", ("Age", "mx"), corners)
    spaces = [
        Line("Death rate mx", data.ages, table.ages("mx", 0, LAST_AGE)),
        Line("Total space where bx peaks", ages, rates, styles.ORANGE),
    ]
    title = "bx is the total space over the space under mx"
    age_chart(page, f"A{top}:E{bottom}", title, spaces, Axis("mx", "0.0", 0))

    mx = table.beside("mx", FIRST_ROW)
    logarithms = [
        data.points("Observed", data.curve("ln mx", f"N({mx})>0", f"LN({mx})")),
        *drawn("second_order"),
    ]
    age_chart(page, f"F{top}:G{bottom}", "The death rate, as a logarithm", logarithms, Axis("ln mx", "0"))
    if state := drawn("health_state"):
        age_chart(page, f"I{top}:I{bottom}", "The health state function", state, Axis("H", "0"))


def _power_charts(page: Page, sources: Sources, slow: dict[str, Line]) -> None:
    """The 2016 paper's Figures 2 to 4. The power law's b is highest about where the deaths fall fastest."""
    table, data, top, bottom = sources.table, sources.data, _POWER_CHARTS[0], _POWER_CHARTS[-1]
    last_age = Axis("Last age fitted", "0", FIRST_DIFFERENCE_SHOWN, OPEN_AGE, 10)
    for name, cells, axis in (
        ("b", f"A{top}:E{bottom}", Axis("b", "0.0")),
        ("T", f"F{top}:G{bottom}", Axis("T", "0", 80)),
    ):
        chart(page, cells, f"The power law's {name}, by last age", [slow[name]], axis, last_age)

    name, ages, row = (
        "d(x + 1) − d(x)",
        (FIRST_DIFFERENCE_SHOWN, LAST_AGE - 1),
        AGE_ROWS[FIRST_DIFFERENCE_SHOWN],
    )
    change = when(READY, f"{table.beside('dx', row + 1)}-{table.beside('dx', row)}")
    line = Line(
        name, table.page.ages(table.age_column, *ages), data.column("First difference of dx", change, *ages)
    )
    axes = Axis(name, "#,##0"), replace(last_age, title="Age")
    chart(page, f"I{top}:I{bottom}", "The first difference of dx", [line], *axes)
