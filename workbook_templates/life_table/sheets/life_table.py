"""The Life table sheet, in the authors' layout: inputs, HMD's ten columns, the four new ones, and the charts."""

from dataclasses import replace

from hlyl.labels import SEXES
from hlyl.lost_years.calibration import MISSED, NO_HEALTH_DATA, calibrations
from hlyl.table import COLUMNS, OPEN_AGE
from workbook_templates.life_table.content import Content
from workbook_templates.life_table.sheets import calibration, checks, names, results
from workbook_templates.life_table.sheets.best import by_rule
from workbook_templates.life_table.sheets.bx import bx_formula, cumulative
from workbook_templates.life_table.sheets.chart_data import DEATHS, LAST_AGE, YEARS, age_chart
from workbook_templates.life_table.sheets.checks import BX
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.life_table.sheets.wording import TO_BEGIN, listed
from workbook_templates.machinery import styles
from workbook_templates.machinery.audit.formulas_in_place import FAULT
from workbook_templates.machinery.blocks import Column
from workbook_templates.machinery.charts import Axis, Line, chart, tighten
from workbook_templates.machinery.formulas import READY, first_of, joined, or_else, remainder, when, worded
from workbook_templates.machinery.page import AGE_ROWS, CLOSED_ROWS, FIRST_ROW, HEADER_ROW, Page, quoted
from workbook_templates.pasted_table.build import Reading
from workbook_templates.pasted_table.text import NO_YEAR

_ADDED = {
    "K": ("Cumulative mortality M", "CUM_MORTALITY", "0.000"),
    "L": ("Average mortality", "AVG_MORTALITY", "0.00000"),
    "M": ("Person life years lost", "PLYL", "#,##0"),
    BX: ("bx", "BX", "0.00"),
}
_NO_ADDIN = (
    "Problem: the HLYL add-in does not answer. Run hlyl doctor; if the workbook came from another computer, click "
    "Repair on the HLYL tab. The portable edition needs no add-in."
)
_TABLE_WIDTHS = {"A": 9, "B": 4.5, "C:D": 7.5, "E": 5, "F": 7.5, "G": 6.5, "H": 7.5, "I": 9.5, "J": 6}
# The characters that the status line has room for.
_LONGEST_STATUS = 480
_SEE_SUMMARY = "Check: this table has several warnings. Read them on the last line of the Summary."
_SEE_WHO = "WHO's figures could not be used; the WHO sheet says why."
_FROM_TITLE = "the one in the paste's title"


def write(page: Page, sources: Sources) -> None:
    _inputs(page, sources.content, sources.reading)
    _calibration_input(page, sources.content)
    _columns(page, sources)
    most_deaths = results.write(page, sources)
    _heading(page, sources)
    _status(page, sources, most_deaths)
    _charts(page, sources)
    page.widths(_TABLE_WIDTHS | {"K": 10, "L:M": 9, BX: 6})
    page.widths({"O": 1, "P": 27, "Q": 9.5, "R:T": 7.2, "U:V": 9.5})
    page.usual_height(13.5)
    page.heights({1: 21, 2: 16, 3: 16, 4: 48, HEADER_ROW: 27})
    tighten(page)
    page.finish(["P1:V49", f"A1:{BX}{AGE_ROWS[-1]}"])


def _inputs(page: Page, content: Content, reading: Reading) -> None:
    def add(row: int, label: str, name: str, value: object, in_use: str, blank: str) -> None:
        page.put(f"K{row}", label, styles.INPUT_LABEL)
        page.put(f"L{row}:{BX}{row}", value, styles.FITTING_INPUT)
        page.name(name, f"L{row}")
        hint = when(f'{in_use}=""', quoted(f"Blank means {blank}."), f'"From the paste: "&{in_use}')
        page.formula(f"P{row}", when(f'TRIM({name})=""', hint), styles.SMALL_TEXT)

    table = content.table
    add(1, "Country", "input_country", content.country, "result_country", _FROM_TITLE)
    prompt = f"Pick the WHO member state or region from the list. Leave it blank for {_FROM_TITLE}."
    page.dropdown("L1", "calc_countries", prompt)
    add(2, "Gender", "input_sex", table.label.sex if table else "", "result_sex", _FROM_TITLE)
    page.dropdown(
        "L2", f'"{",".join(SEXES)}"', f"Pick female, male or both. Leave it blank for {_FROM_TITLE}."
    )
    add(3, "Year", "input_year", content.year_picked, when("calc_read", names.YEAR), "the latest")
    page.dropdown(
        "L3", reading.years, "Pick one of the years pasted. Leave it blank for the latest.", any_value=True
    )


def _calibration_input(page: Page, content: Content) -> None:
    page.put("S2:U2", "Calibrate to WHO release", styles.INPUT_LABEL)
    if content.calibration:
        page.put("V2", content.calibration, styles.NUMBER_INPUT)
    else:
        # The cell names the release in use, for people and programs alike, until a choice replaces the formula.
        page.formula("V2", names.MATCHING_CALIBRATION, styles.NUMBER_INPUT)
    page.name("input_calibration", "V2")
    prompt = (
        "The WHO release that the calibrated estimate predicts. Until you pick one, or if you clear the cell, it "
        "follows the WHO figures that you compare with."
    )
    page.dropdown("V2", f'"{",".join(calibrations())}"', prompt)
    page.formula("S3:V3", names.CALIBRATION_IN_WORDS, replace(styles.SMALL_TEXT, align="right"))


def _columns(page: Page, sources: Sources) -> None:
    table, reading, row = sources.table, sources.reading, FIRST_ROW
    page.header(f"A{HEADER_ROW}", list(styles.COLUMN_FORMATS))
    page.header(f"K{HEADER_ROW}", [heading for heading, _, _ in _ADDED.values()], styles.ADDED_HEADER)
    Column(page, "A", AGE_ROWS).fill(when("calc_read", reading.year), "0")
    page.rows(f"B{FIRST_ROW}", [*([age] for age in range(OPEN_AGE)), [f"{OPEN_AGE}+"]], [styles.NUMBER])
    for name in COLUMNS:
        pasted = when("calc_read", reading.table.beside(name, row))
        Column(page, table.letter(name), AGE_ROWS).fill(pasted, styles.COLUMN_FORMATS[name])
    M = Column(page, "K", CLOSED_ROWS)
    native = {
        "K": when(names.ANSWERS, cumulative(table, "qx")),
        "L": when(names.ANSWERS, or_else(f"{M}/(B{row}+E{row})")),
        "M": bx_formula(table, "dx", M),
        BX: bx_formula(table, "qx", M),
    }
    for letter, (_, function, shown) in _ADDED.items():
        if sources.content.addin:
            call = when(names.ANSWERS, f"{function}($A${row}:$J${AGE_ROWS[-1]})")
            page.array(f"{letter}{row}:{letter}{AGE_ROWS[-1]}", call, styles.working(shown))
        else:
            Column(page, letter, CLOSED_ROWS).fill(native[letter], shown)


def _heading(page: Page, sources: Sources) -> None:
    population = sources.reading.population
    page.put("A1", "Healthy life years lost", styles.TITLE)
    compared = when(names.OTHER_POPULATION, worded(" (compared with {country})", country="result_country"))
    label = when(f'{population}=""', "result_country", f"{population}&{compared}")
    sources.steps.add("The table's label", label, "calc_table_label")
    year = sources.reading.year
    sources.steps.add("Its year", when(f'{year}="{NO_YEAR}"', '""', year), names.YEAR)
    title = first_of(
        ("NOT(calc_read)", quoted("An estimate from the life table alone")),
        (f'calc_table_label&result_sex&{names.YEAR}=""', quoted("The pasted table")),
        otherwise=listed("calc_table_label", "result_sex", names.YEAR),
    )
    page.formula("A2:J2", title, replace(styles.SUBTITLE, align="left", shrink=True), "result_title")
    headline = worded(
        "Direct estimate: {lost:.2f} of {total:.2f} years are lost, and {healthy:.2f} are healthy",
        lost="result_hlyl",
        total="result_e0",
        healthy=remainder("result_e0", "result_hlyl", 2),
    )
    page.formula("A3", when("ISNUMBER(result_hlyl)", headline), styles.HEADLINE)
    # The results print on a page of their own, so their note says whose they are.
    page.formula(
        "P4:V4", when(READY, joined('result_title&"."', "who_source", names.UNLIKE_NOTE)), styles.NOTE
    )


def _status(page: Page, sources: Sources, most_deaths: str) -> None:
    reading, who, weibull = sources.reading, sources.who, sources.weibull.note
    conflict = "The paste's title says {title}, but the gender picked is {picked}."
    other_sex = worded(conflict, title=reading.sex, picked="input_sex")
    notes = (
        reading.warning,
        sources.does_not_add_up,
        when(f'AND({reading.sex}<>"",result_sex<>{reading.sex})', other_sex),
        when(
            names.OTHER_POPULATION,
            quoted("The paste's title names another population than the country picked."),
        ),
        when(f'{who.problem}=""', who.caution, quoted(_SEE_WHO)),
        checks.few_deaths(sources.steps, sources.content),
        sources.bx.all_notes,
        # Where one fit fails, the other mostly fails for the same reason. The Models sheet has both notes.
        when(f'{weibull}=""', sources.gompertz.note, weibull),
        sources.modal_age.note,
        most_deaths,
        sources.outside_range,
        by_rule(anchored=sources.health.anchored.caution, calibrated=calibration.if_missed(MISSED)),
        when(names.TOO_EARLY, quoted(NO_HEALTH_DATA)),
    )
    warnings = sources.steps.add("All warnings", when(READY, joined(*notes)))
    read = f"{reading.read}&{reading.note}"
    status = first_of(
        (f'{FAULT}<>""', FAULT),
        (reading.empty, quoted(TO_BEGIN)),
        ("NOT(calc_read)", f'"Problem: "&{reading.problem}'),
        (f"NOT({READY})", quoted(_NO_ADDIN)),
        (f'{warnings}=""', f'"OK: "&{read}'),
        otherwise=f'"Check: "&{read}&" "&{warnings}',
    )
    sources.steps.add("The status of the Life table sheet", status, "calc_status")
    fits = f'OR(LEN(calc_status)<={_LONGEST_STATUS},LEFT(calc_status,5)<>"Check")'
    page.status(f"A4:{BX}4", when(fits, "calc_status", quoted(_SEE_SUMMARY)), style=styles.SMALL_STATUS)


def _charts(page: Page, sources: Sources) -> None:
    data = sources.data
    peak = [(quoted("Direct estimate"), sources.bx.ages["direct"], "result_hlyl")]
    _, age, years = data.pairs("The peak of smoothed bx", ("Age", "Years"), peak)
    bx = [
        Line("Direct estimate", age, years, styles.ORANGE, joined=False, marker_size=9),
        Line("bx", data.ages, page.ages(BX, 0, LAST_AGE)),
    ]
    age_chart(page, "R16:V27", "The peak of bx estimates the years lost", bx, YEARS)
    deaths = [data.points("Deaths", sources.table.ages("dx", 0, LAST_AGE)), sources.weibull_line]
    chart(page, "P28:V39", "Deaths and the fitted Weibull curve", deaths, DEATHS)
    lost = [Line("PLYL", data.ages, page.ages("M", 0, LAST_AGE))]
    chart(page, "P40:V49", "Person life years lost (PLYL)", lost, Axis("Person-years", "#,##0", 0))
