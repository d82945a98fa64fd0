"""The Comparison sheet: the finding, the two populations side by side, and the charts, on one screen and page."""

from dataclasses import replace

from hlyl.labels import SEXES
from hlyl.lost_years.direct import OLDER_AGE
from hlyl.table import OPEN_AGE
from workbook_templates.compare.by_age import MEASURES
from workbook_templates.compare.finding import Finding
from workbook_templates.compare.health_input import SurveyCells
from workbook_templates.compare.population import REACH, Population, input_name
from workbook_templates.machinery import styles
from workbook_templates.machinery.audit.build import unless_faulty
from workbook_templates.machinery.charts import AGE_AXIS, Axis, Line, chart, signed_bars, tighten
from workbook_templates.machinery.formulas import difference, remainder, when
from workbook_templates.machinery.page import Page, quoted
from workbook_templates.machinery.styles import Style

_FINDING = Style(size=12, colour=styles.NAVY, fill=styles.PALE_BLUE, align="left", wrap=True, indent=1)
_COLUMNS = {"A": "C", "B": "D"}
_COLOURS = {"A": styles.BLUE, "B": styles.ORANGE}
_LINKS = {"G1": "Paste A", "H1": "Paste B", "I1": "By age"}
_TRUST = (
    "The years lost are estimated from death rates, not from health data, so a gap of a few tenths of a year in "
    "them means little. Direct is the research papers' method. Calibrated predicts WHO's figure, and needs the sex."
)


def write(
    page: Page, a: Population, b: Population, measure: str, finding: Finding, survey: SurveyCells
) -> None:
    sides = (a, b)
    page.put("B1", "Two life tables compared", styles.TITLE)
    for cell, sheet in _LINKS.items():
        page.link(cell, sheet, f"#'{sheet}'!A1", replace(styles.LINK, align="right"))
    page.formula("B2:I2", unless_faulty(finding.sentence), _FINDING, "result_finding")
    page.mark("B2:I2", 'LEFT($B$2,7)="Problem"', styles.BAD)
    _inputs(page, sides, measure)
    _results(page, a, b, survey)
    page.put("B18:E18", _TRUST, styles.NOTE)
    for row, one in enumerate(sides, start=20):
        page.put(f"B{row}", f"The table in Paste {one.letter}", styles.LABEL)
        page.status(f"C{row}:I{row}", one.status, f"result_{one.letter.lower()}_status", styles.SMALL_STATUS)
    _charts(page, a, b, finding)
    page.widths({"A": 1.5, "B": 30, "C:D": 14, "E": 8, "F": 1.5, "G": 54, "H:I": 29})
    page.heights(
        {1: 24, 2: 52, 3: 5, **dict.fromkeys(range(4, 18), 16), 9: 8, 10: 44, 18: 46, 19: 4, 20: 25, 21: 25}
    )
    tighten(page, gap=6)
    page.whiten("A:K")
    page.finish(["B1:I21"], header_row=0, landscape=True, one_page=True)


def _inputs(page: Page, sides: tuple[Population, Population], measure: str) -> None:
    page.put("B4", "Explain the gap in", replace(styles.LABEL, bold=True))
    page.put("C4:D4", MEASURES[measure], styles.INPUT)
    page.name("input_measure", "C4")
    page.dropdown(
        "C4", quoted(",".join(MEASURES.values())), "The measure for the sentence and the bar chart."
    )
    page.put("B5", "You may leave these empty", styles.SMALL_TEXT)
    page.rows(
        "B6",
        [["Year, if not the latest"], ["Sex, if the title has none"], ["A name of your own"]],
        [styles.LABEL],
    )
    for one in sides:
        column = _COLUMNS[one.letter]
        page.put(f"{column}5", one.letter, Style(bold=True, colour=_COLOURS[one.letter], align="left"))
        for row, what in enumerate(("year", "sex", "name"), start=6):
            page.put(f"{column}{row}", None, styles.FITTING_INPUT)
            page.name(input_name(one.letter, what), f"{column}{row}")
        page.dropdown(f"{column}6", one.reading.years, "One of the years pasted.", any_value=True)
        page.dropdown(f"{column}7", quoted(",".join(SEXES)), "female, male or both.")


def _results(page: Page, a: Population, b: Population, survey: SurveyCells) -> None:
    def figures(one: Population) -> dict[str, tuple[str, str]]:
        lost = one.calibrated
        return {
            "e0": ("Life expectancy at birth", one.e0),
            "e60": (f"Life expectancy at {OLDER_AGE}", one.e60),
            "calibrated": ("Years lost, calibrated", lost),
            "healthy_le_calibrated": ("Healthy life expectancy, calibrated", difference(one.e0, lost)),
            "hlyl": ("Years lost, direct", one.direct),
            "healthy_le": ("Healthy life expectancy, direct", difference(one.e0, one.direct)),
            "healthy_le_survey": ("Healthy life expectancy, survey", when(survey.given, one.healthy)),
        }

    page.header("B10", ["In years", "", "", "B less A"], left=1)
    for one in (a, b):
        column = _COLUMNS[one.letter]
        heading = replace(styles.HEADER, size=9, fill=_COLOURS[one.letter])
        page.formula(f"{column}10", one.legend, heading, f"result_{one.letter.lower()}_name")
        for row, (name, (label, formula)) in enumerate(figures(one).items(), start=11):
            page.put(f"B{row}", label, styles.LABEL)
            shown = when(f"ISNUMBER({formula})", formula, when(one.ready, '"–"'))
            page.formula(f"{column}{row}", shown, styles.RESULT, f"result_{one.letter.lower()}_{name}")
            page.formula(f"E{row}", remainder(f"D{row}", f"C{row}", 2), styles.KEY_DIFFERENCE)


def _charts(page: Page, a: Population, b: Population, finding: Finding) -> None:
    gap_axis = Axis("Years, B less A")
    signed_bars(
        page, "G4:G18", "What each age group adds to the gap", finding.categories, finding.bands, gap_axis
    )
    alive, bx = [], []
    for one in (a, b):
        colour, smoothed_ages = _COLOURS[one.letter], one.age.part(REACH, OPEN_AGE - 1 - REACH)
        alive.append(Line(one.letter, one.age.anywhere, one.alive.anywhere, colour))
        bx.append(Line(one.letter, one.age.page.ref(smoothed_ages), one.smoothed.anywhere, colour))
    ages = replace(AGE_AXIS, step=20)
    chart(page, "H4:H18", "Still alive", alive, Axis("Share of those born", "0%", 0, 1, 0.2), ages)
    chart(page, "I4:I18", "bx (direct is its peak)", bx, Axis("Years, mean of five ages", "0", 0), ages)
