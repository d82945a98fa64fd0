"""The What-if sheet: assumptions, results and charts. The Scenario sheet does the rebuilding."""

from dataclasses import dataclass

from hlyl.health_expectancy.implied import NO_CURVE
from hlyl.lost_years.calibration import NO_HEALTH_DATA
from hlyl.lost_years.direct import OLDER_AGE
from hlyl.lost_years.prevalence import OPPOSITE_DIRECTIONS, SMALLEST_CHANGE
from hlyl.table import OPEN_AGE
from workbook_templates.life_table.sheets import calibration, names
from workbook_templates.life_table.sheets.bx import BxEstimates
from workbook_templates.life_table.sheets.chart_data import DEATHS, YEARS, ChartData, age_chart
from workbook_templates.life_table.sheets.fits import TableFits, called
from workbook_templates.life_table.sheets.scenario import SCENARIO_READY, Rebuilt, Scenario
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.life_table.sheets.wording import status_of_sheet
from workbook_templates.machinery import styles
from workbook_templates.machinery.charts import Axis, Line, bars, tighten
from workbook_templates.machinery.formulas import READY, difference, first_of, joined, or_else, when, worded
from workbook_templates.machinery.page import AGE_ROWS, CLOSED_ROWS, FIRST_ROW, HEADER_ROW, Page, quoted
from workbook_templates.machinery.steps import Steps, working_sheet


@dataclass(frozen=True)
class _Input:
    label: str
    default: float
    low: float
    high: float
    shown: str
    hint: str

    @property
    def is_whole(self) -> bool:
        return self.shown == "0"

    @property
    def rule(self) -> str:
        return f"a {'whole ' if self.is_whole else ''}number from {self.low:g} to {self.high:g}"


_INPUTS = {
    "factor": _Input("Multiply death rates by", 1, 0.001, 1000, "0.00", "0.8 means 20% lower."),
    "improvement": _Input("Then let them fall each year by", 0, -0.99, 0.99, "0.0%", "For example, 2%."),
    "years": _Input("For this many years", 0, 0, 500, "General", ""),
    "from_age": _Input("Change death rates from age", 0, 0, OPEN_AGE, "0", ""),
    "to_age": _Input("Up to and including age", OPEN_AGE, 0, OPEN_AGE, "0", ""),
    "prevalence_factor": _Input(
        "Multiply the share in ill health by", 1, 0, 100, "0.00", "0.9 means 10% lower, at every age."
    ),
}
_LEAD_ROW, _OTHER_ROW = 14, 17
_OTHER_RESULTS = {
    "e0": "Life expectancy at birth",
    "e60": f"Life expectancy at {OLDER_AGE}",
    "hlyl": "Years lost, by the papers' method (direct)",
    "healthy_le": "Healthy life expectancy, by the papers' method",
    "weibull_shape": "Years lost, by the Weibull shape",
    "modal_age": "Modal age at death",
    "calibrated": "Years lost, calibrated to WHO",
}
_ROWS = {name: row for row, name in enumerate(_OTHER_RESULTS, start=_OTHER_ROW)}
_WHY = (
    "The baseline is the figure to quote{source}. Health is the share in ill health at each age that it implies, which "
    "is modelled, not measured. The papers' method follows only the shape of mortality, so one factor at all ages "
    "hardly moves it. Both columns are rebuilt from qx, so a last digit can differ from the other sheets."
)


def write(page: Page, working: Page, sources: Sources) -> None:
    page.title("What if mortality or health were different?")
    steps = working_sheet(
        working, "The life tables behind What-if", "Change the assumptions on the What-if sheet."
    )
    used, faults = _assumptions(page, steps)
    overrides = _overrides(page)
    scenario = Scenario(steps, sources, used, overrides)
    problem = steps.add("Problem with the assumptions", first_of(*faults, scenario.fault))
    steps.add("The scenario can be shown", f'AND({READY},{problem}="")', SCENARIO_READY)
    page.fill(
        f"H{FIRST_ROW}:H{CLOSED_ROWS[-1]}", scenario.changed.columns["qx"].beside, styles.working("0.00000")
    )

    tables = {"B": scenario.baseline, "C": scenario.changed}
    _lead(page, tables, scenario.years_lost, used["prevalence_factor"])
    page.put(f"A{_OTHER_ROW - 1}:D{_OTHER_ROW - 1}", "For comparison", styles.SMALL_HEADLINE)
    notes = [_other_results(page, steps, sources, rebuilt, column) for column, rebuilt in tables.items()]
    for name, row in _ROWS.items():
        page.put(f"A{row}", _OTHER_RESULTS[name], styles.LABEL)
        page.formula(f"D{row}", difference(f"C{row}", f"B{row}"), styles.DIFFERENCE)
        page.name(f"whatif_{name}", f"C{row}")
    page.name("whatif_differences", f"D{_OTHER_ROW}:D{max(_ROWS.values())}")
    page.formula(
        "A24:D27", worded(_WHY, source=when(READY, worded(": {name}", name=names.SOURCE))), styles.NOTE
    )
    warnings = steps.add("Warnings", _warnings(page, used, *notes))
    _status(page, problem, overrides[1], warnings)
    _charts(page, sources.data, tables)
    working.widths({"B": 64})
    working.finish([f"A1:B{steps.row}"])

    page.widths({"A": 45, "B:C": 12, "D": 15, "E": 70, "F": 7, "G:H": 10})
    page.usual_height(14)
    page.heights({1: 24, 2: 17, 3: 38, 4: 4, HEADER_ROW: 27})
    tighten(page, gap=8)
    page.finish(["A1:E27", "A29:E47"], header_row=0, landscape=True)
    page.sheet.freeze_panes = f"A{FIRST_ROW}"


def _assumptions(page: Page, steps: Steps) -> tuple[dict[str, str], list[tuple[str, str]]]:
    """References to the values in use, and the conditions under which each is at fault with their messages."""
    page.header(f"A{HEADER_ROW}", ["Assumptions", "Value", "", "", ""], left=1)
    # Read by position, between two cells that are no inputs, so that cutting and pasting breaks no formula.
    cells = page.ref(f"B{HEADER_ROW}:B{FIRST_ROW + len(_INPUTS)}")
    used, faults = {}, []
    for row, (name, one) in enumerate(_INPUTS.items(), start=FIRST_ROW):
        looks = [styles.LABEL, styles.NUMBER_INPUT.showing(one.shown), styles.HINT]
        page.rows(f"A{row}", [[one.label, one.default, one.hint]], looks)
        page.name(f"whatif_{name}", f"B{row}")
        page.limit(f"B{row}", one.low, one.high, f"Enter {one.rule}.", one.is_whole)
        cell = f"INDEX({cells},{row - HEADER_ROW + 1})"
        value = used[name] = steps.add(
            one.label, or_else(when(f'{cell}=""', f"{one.default:g}", cell), '"error"')
        )
        whole = f",{value}=INT({value})" if one.is_whole else ""
        is_bad = when(
            f"ISNUMBER({value})", f"NOT(AND({value}>={one.low:g},{value}<={one.high:g}{whole}))", "TRUE"
        )
        faults.append((is_bad, quoted(f"cell B{row} must hold {one.rule}.")))
    faults.append((f"{used['from_age']}>{used['to_age']}", quoted("the first age is above the last.")))
    return used, faults


def _overrides(page: Page) -> tuple[str, str]:
    """The ranges of the ages and the overrides. Each begins and ends with a cell that is no input."""
    page.header(f"F{HEADER_ROW}", ["Age", "Your own qx", "qx in the scenario"], styles.ADDED_HEADER)
    looks = [styles.NUMBER, styles.NUMBER_INPUT.showing("0.00000")]
    page.rows(f"F{FIRST_ROW}", [[age, None] for age in range(OPEN_AGE)], looks)
    page.put(f"F{AGE_ROWS[-1]}", OPEN_AGE, styles.NUMBER.showing('0"+"'))
    cells = f"G{FIRST_ROW}:G{CLOSED_ROWS[-1]}"
    page.name("whatif_overrides", cells)
    page.limit(
        cells, 0, 0.999999, "Optional. A probability of dying that replaces the scenario's at this age."
    )
    return page.ref(f"F{HEADER_ROW}:F{AGE_ROWS[-1]}"), page.ref(f"G{HEADER_ROW}:G{AGE_ROWS[-1]}")


def _lead(page: Page, tables: dict[str, Rebuilt], years_lost: tuple[str, str], factor: str) -> None:
    page.header(f"A{_LEAD_ROW - 1}", ["Results, in years", "Baseline", "Scenario", "Difference"], left=1)
    state = when(f"{factor}=1", '"at unchanged health"', '"with your change in health"')
    healthy, lost = _LEAD_ROW, _LEAD_ROW + 1
    page.formula(f"A{healthy}", f'"Healthy life expectancy "&{state}', styles.KEY_LABEL)
    page.formula(f"A{lost}", f'"Years lost "&{state}', styles.LABEL)
    for (column, rebuilt), total in zip(tables.items(), years_lost, strict=True):
        cell = f"{column}{lost}"
        page.formula(cell, total, styles.RESULT)
        remaining = when(f"ISNUMBER({cell})", f"{rebuilt.table.at('ex', 0)}-{cell}", cell)
        page.formula(f"{column}{healthy}", remaining, styles.KEY_RESULT)
    page.name("whatif_healthy_le_fixed", f"C{healthy}")
    page.formula(f"D{healthy}", difference(f"C{healthy}", f"B{healthy}"), styles.KEY_DIFFERENCE)
    page.formula(f"D{lost}", difference(f"C{lost}", f"B{lost}"), styles.DIFFERENCE)
    before, after = f"B{healthy}", f"C{healthy}"
    answer = worded(
        ": healthy life expectancy goes from {before:.2f} to {after:.2f} years", before=before, after=after
    )
    # The heading stays on the screen, so the answer can be seen from any age's own qx.
    page.formula(
        "A2", "result_title&" + when(f"ABS(N(D{healthy}))>{SMALLEST_CHANGE}", answer), styles.SUBTITLE
    )


def _other_results(page: Page, steps: Steps, sources: Sources, rebuilt: Rebuilt, column: str) -> str:
    """Fill one table's column. Returns a reference to the warnings on its figures."""
    table, title = rebuilt.table, rebuilt.title
    steps.page.put(f"A{steps.row}", f"The estimates of the {title.lower()}", styles.HEADLINE)
    steps.row += 1
    fitted, bx = TableFits(sources.fits, title, table), BxEstimates(steps, table, rebuilt.bx_by_method)
    e0, direct = (f"{column}{_ROWS[name]}" for name in ("e0", "hlyl"))
    values = {
        "e0": when(table.ready, table.at("ex", 0)),
        "e60": when(table.ready, table.at("ex", OLDER_AGE)),
        "hlyl": sources.content.either(bx.values["direct"], called(table, "HLYL", otherwise='"none"')),
        "healthy_le": difference(e0, direct),
        "weibull_shape": fitted.weibull.estimate,
        "modal_age": fitted.modal_age.estimate,
        "calibrated": calibration.or_reason(table.ready, calibration.at_birth(table, direct)),
    }
    for name, formula in values.items():
        page.formula(f"{column}{_ROWS[name]}", formula, styles.RESULT)
    warnings = joined(bx.notes["direct"], fitted.weibull.note, fitted.modal_age.note)
    return steps.add("All its warnings", warnings)


def _warnings(page: Page, used: dict[str, str], on_baseline: str, on_scenario: str) -> str:
    lead, papers = (f"N({page.ref(f'D{row}')})" for row in (_LEAD_ROW, _ROWS["healthy_le"]))
    opposite = f"AND({lead}*{papers}<0,MIN(ABS({lead}),ABS({papers}))>{SMALLEST_CHANGE})"
    has_half_a_trend = f"({used['improvement']}=0)<>({used['years']}=0)"
    return joined(
        when(names.HAS_CURVE, '""', quoted(NO_CURVE)),
        when(has_half_a_trend, quoted("The yearly fall needs both its rate and its number of years.")),
        when(names.TOO_EARLY, quoted(NO_HEALTH_DATA)),
        when(opposite, quoted(OPPOSITE_DIRECTIONS)),
        first_of(
            (f"{on_scenario}={on_baseline}", on_scenario),
            (f'{on_scenario}=""', f'"In the baseline: "&{on_baseline}'),
            otherwise=f'"In the scenario: "&{on_scenario}',
        ),
    )


def _status(page: Page, problem: str, overrides: str, warnings: str) -> None:
    count = when(
        f"COUNT({overrides})>0", worded(" Ages with your own qx: {count}.", count=f"COUNT({overrides})")
    )
    status = status_of_sheet(
        (f'{problem}<>""', f'"Problem: "&{problem}'),
        (f'{warnings}<>""', f'"Check: "&{warnings}&{count}'),
        otherwise=f'"OK: change the yellow cells, and every result and chart follows."&{count}',
    )
    page.status("A3:E3", status, "whatif_status")


def _charts(page: Page, data: ChartData, tables: dict[str, Rebuilt]) -> None:
    rows = [
        (quoted(rebuilt.title), page.ref(f"{column}{_LEAD_ROW}"), page.ref(f"{column}{_LEAD_ROW + 1}"))
        for column, rebuilt in tables.items()
    ]
    bars(page, "E6:E13", "Life expectancy at birth, in years", *data.bars("What-if", rows))
    for cells, title, column, axis in (
        ("E14:E27", "Deaths at each age", "dx", DEATHS),
        ("A29:D47", "Survivors to each age", "lx", Axis("Survivors", "#,##0", 0)),
        ("E29:E47", "bx: its peak is the papers' estimate of years lost", "bx", YEARS),
    ):
        lines = [
            Line(rebuilt.title, data.ages, rebuilt.charted(column), colour)
            for rebuilt, colour in zip(tables.values(), (styles.WORKING_TAB, styles.NAVY), strict=True)
        ]
        age_chart(page, cells, title, lines, axis)
