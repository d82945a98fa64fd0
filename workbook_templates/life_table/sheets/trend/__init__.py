"""The Trend sheet: the main results over the years of the paste, or over every year of a filled workbook's file."""

from openpyxl.utils.cell import column_index_from_string

from hlyl.lost_years.calibration import FIRST_HEALTH_YEAR
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.life_table.sheets.trend import charts
from workbook_templates.life_table.sheets.trend.choice import LIVE_YEARS, Choice
from workbook_templates.life_table.sheets.trend.stored import NOTE_WIDTH
from workbook_templates.life_table.sheets.trend.table import WHOS, Table
from workbook_templates.life_table.sheets.wording import listed, status_of_sheet
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.charts import tighten
from workbook_templates.machinery.formulas import READY, first_of, joined, unless_empty, when, worded
from workbook_templates.machinery.page import HEADER_ROW, Page, quoted, shifted

_INPUT_ROW, _STATUS_ROW = 3, 4
_CHART_COLUMNS = 8
_UNREAD = (
    "Some could not be read here. Pick such a year on the Life table sheet to see its result or its fault."
)
_FADED = (
    "Calibrated is grey where life expectancy is outside {low:.0f} to {high:.0f}, the range it was fitted on."
)
_ONE_YEAR = "the paste holds one year. For a trend, paste an HMD file with all its years."
_EARLY = (
    f"No health data from before {FIRST_HEALTH_YEAR} support calibrated or anchored, so they are grey there."
)
_MIXED = "WHO's figures are from another release than calibrated, so a step between the two is no change in health."
_OTHER_LAYOUT = (
    "Check: only the year picked is shown. The trend reads HMD's ten columns, by single ages or five-year groups. "
    "For other tables, pick one year after another on the Life table sheet, or use hlyl fill."
)


def write(page: Page, sources: Sources) -> None:
    page.title("Trend")
    choice = Choice(Page(page.workbook, "Trend years"), sources, *_inputs(page))
    block = Block(page, "A", rows=choice.rows, width=9.3)
    table = Table(block, choice, sources)
    columns = table.columns
    last = shifted(block.letter, -1)
    left, right = shifted(last, 2), shifted(last, 1 + _CHART_COLUMNS)
    page.formula(f"A2:{last}2", when(READY, listed("calc_table_label", "result_sex")), styles.SUBTITLE)
    status = _status(choice, table)
    page.status(f"A{_STATUS_ROW}:{right}{_STATUS_ROW}", status, "result_trend_status", styles.SMALL_STATUS)
    page.name("trend_years", columns["year"].anywhere)
    page.name("trend_hlyl", columns["direct"].anywhere)
    charts.write(page, sources, columns, left, table.stands_apart)
    if choice.stored:
        notes = Block(page, shifted(right, 2), rows=choice.rows)
        notes.add(
            "Notes on the year", unless_empty(columns["year"], table.figures.of_row("note")), "@", NOTE_WIDTH
        )
    choice.steps.page.finish([f"A1:B{choice.steps.row}"])
    page.widths({block.letter: 2, f"{left}:{right}": 8.8, shifted(right, 1): 2})
    page.usual_height(13.5)
    page.heights({2: 16, _INPUT_ROW: 16, _STATUS_ROW: 27, HEADER_ROW: 41})
    page.whiten(f"A:{right}")
    tighten(page)
    page.finish(
        [f"A1:{right}{choice.rows[-1] + 1}"], header_row=HEADER_ROW if choice.stored else 0, landscape=True
    )


def _inputs(page: Page) -> tuple[str, str]:
    """They are read by position, so that cutting one and pasting it on the other breaks nothing."""

    def add(name: str, letter: str, label: str, low: int, high: int, prompt: str) -> str:
        page.put(f"{shifted(letter, -1)}{_INPUT_ROW}", label, styles.INPUT_LABEL)
        page.put(f"{letter}{_INPUT_ROW}", None, styles.NUMBER_INPUT)
        page.limit(f"{letter}{_INPUT_ROW}", low, high, prompt, whole=True)
        page.name(name, f"{letter}{_INPUT_ROW}")
        return f"INDEX({page.ref(f'A{_INPUT_ROW}:H{_INPUT_ROW}')},1,{column_index_from_string(letter)})"

    page.put(f"F{_INPUT_ROW}", "Leave them blank to spread the years evenly.", styles.HINT)
    on_first = "The first year to show. Leave it blank to end with the latest."
    on_step = f"The years between rows. Leave it blank to spread up to {LIVE_YEARS} rows evenly."
    return (
        add("input_trend_first_year", "B", "First year", 1500, 2500, on_first),
        add("input_trend_step", "E", "Step", 1, 100, on_step),
    )


def _status(choice: Choice, table: Table) -> str:
    e0, sources = table.columns["e0"].anywhere, table.columns["source"].anywhere
    shown = choice.steps.add("Rows shown", f"COUNT({choice.position.anywhere})")
    outside = f"OR(MIN({e0})<calc_lowest_e0,MAX({e0})>calc_highest_e0)"
    mixed = f'AND({names.IS_UNLIKE_WHO},COUNTIF({sources},"{WHOS}")>0)'
    cautions = {f"COUNT({e0})<{shown}": _UNREAD, table.has_early_years: _EARLY, mixed: _MIXED}
    said = joined(*(when(test, quoted(text)) for test, text in cautions.items()))
    warnings = choice.steps.add("Warnings", said)
    summary = worded(
        "{shown} {count} years in {source} are shown.",
        shown=when(f"{shown}={choice.count}", '"all"', f'{shown}&" of the"'),
        count=choice.count,
        source=choice.either('"the file that the workbook was filled from"', '"the paste"'),
    )
    on_calibrated = first_of(
        ('calc_female_share=""', '"For the calibrated estimate, pick a gender on the Life table sheet."'),
        (outside, worded(_FADED, low="calc_lowest_e0", high="calc_highest_e0")),
    )
    remarks = when(f"{choice.count}=1", quoted(_ONE_YEAR), summary)
    verdict = when(f'{warnings}=""', '"OK: "', '"Check: "')
    is_unread = choice.either("FALSE", f"AND({choice.count}>1,NOT({table.figures.possible}))")
    return status_of_sheet(
        (f'{choice.problem}<>""', f'"Problem: "&{choice.problem}'),
        (is_unread, joined(quoted(_OTHER_LAYOUT), when(table.has_early_years, quoted(_EARLY)))),
        otherwise=f"{verdict}&{joined(remarks, warnings, on_calibrated)}",
    )
