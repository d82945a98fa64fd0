"""The part of the Models sheet that plain formulas cannot calculate.

The add-in edition calls the add-in. A filled portable workbook holds values, and marks them once the table changes.
"""

import numpy as np

from hlyl.errors import NoEstimate
from hlyl.laws.fitting import fit_law
from hlyl.lost_years.health_areas import health_state
from hlyl.lost_years.methods import years_lost
from hlyl.lost_years.power_exponent import FIRST_LAST_AGE, power_stability
from hlyl.table import OPEN_AGE, LifeTable
from workbook_templates.life_table.content import Content
from workbook_templates.life_table.sheets.chart_data import ChartData
from workbook_templates.life_table.sheets.fits import called
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.life_table.sheets.wording import NO_TABLE
from workbook_templates.machinery import styles
from workbook_templates.machinery.audit.formulas_in_place import FAULT
from workbook_templates.machinery.charts import Line
from workbook_templates.machinery.formulas import READY, TableCells, first_of, or_else, when
from workbook_templates.machinery.page import Page, quoted

METHODS = {
    "power": "Exponent of a power law",
    "power_total": "That exponent plus 1",
    "health_state": "Health state (inferred)",
}
OUT_OF_DATE = "out of date"
_STALE = "calc_models_stale"
# Each curve's name, quantity and colour.
_CURVES = {
    "infant_mortality": ("Infant model", "deaths", styles.PURPLE),
    "second_order": ("Second order model", "log_rates", styles.ORANGE),
    "health_state": ("Health state", "", styles.BLUE),
}
_POWER_PARAMETERS = {"b": "Exponent b", "T": "Scale T"}
_ALL_LIVE = "every figure on this sheet is live."
_VALUES = "the figures marked 'value' were written for the table shown. The others are live."
_CHANGED = (
    f"Problem: the table has changed, so the figures marked '{OUT_OF_DATE}' no longer belong to it. Fill the "
    "workbook again, or use the add-in edition. The live figures are right."
)


def heading(content: Content) -> str:
    if content.addin:
        return "Methods that only the add-in can calculate"
    if content.table is None:
        return "Methods that plain formulas cannot calculate"
    return "Methods that plain formulas cannot calculate: values written by hlyl fill"


def write(page: Page, sources: Sources, top: int) -> dict[str, Line]:
    """Write the methods from row `top` on, and the sheet's status. Returns the curves that can be drawn."""
    content, filled = sources.content, sources.content.table
    looks = [*[styles.LABEL] * 5, styles.INDENTED_LABEL, styles.RULED_NOTE]
    page.rows(f"A{top}", [[method, meaning, *[None] * 5] for method, meaning in METHODS.items()], looks)
    rows = dict(zip(METHODS, range(top, top + len(METHODS)), strict=True))
    if filled and not content.addin:
        _values(page, filled, rows)
        _notice_changes(filled, sources)
        _status(page, (_STALE, quoted(_CHANGED)), _VALUES)
        return _stored_curves(filled, sources.data)
    _status(page, (f"NOT({READY})", quoted(NO_TABLE)), _ALL_LIVE)
    if content.addin:
        _calls(page, sources.table, rows)
        return _called_curves(sources.table, sources.data)
    for row in rows.values():
        page.put(f"G{row}", "Use hlyl fill or the add-in edition for this method.", styles.RULED_NOTE)
    return {}


def _status(page: Page, first_case: tuple[str, str], otherwise: str) -> None:
    warnings = (
        'LEFT(result_status,5)="Check"',
        quoted("Check: there are warnings. See the notes below, and the last line of the Summary."),
    )
    status = first_of((f'{FAULT}<>""', FAULT), first_case, warnings, otherwise=quoted(f"OK: {otherwise}"))
    page.status("A3:I3", status, "result_models_status")


def _calls(page: Page, table: TableCells, rows: dict[str, int]) -> None:
    for method, row in rows.items():
        page.formula(f"C{row}", called(table, "HLYL", method), styles.RESULT)
        page.put(f"F{row}", "live", styles.INDENTED_LABEL)
        page.formula(f"G{row}", called(table, "TABLE_CHECK", method, '""'), styles.RULED_NOTE)


def _called_curves(table: TableCells, data: ChartData) -> dict[str, Line]:
    lines = {}
    for law, (name, quantity, colour) in _CURVES.items():
        call = (
            f'LAW_CURVE({table.whole},"{law}","{quantity}")' if quantity else f"HEALTH_STATE({table.whole})"
        )
        lines[law] = Line(name, data.ages, data.curve_from_addin(name, call), colour)
    headings, count = ["Last age", *_POWER_PARAMETERS.values()], OPEN_AGE - FIRST_LAST_AGE + 1
    last_ages, *parameters = data.table_from_addin(headings, f"POWER_STABILITY({table.whole})", count)
    for (parameter, name), values in zip(_POWER_PARAMETERS.items(), parameters, strict=True):
        lines[parameter] = Line(name, last_ages, values)
    return lines


def _values(page: Page, table: LifeTable, rows: dict[str, int]) -> None:
    # The two power methods share their fits, which are slow.
    power, state = years_lost(table, "power"), years_lost(table, "health_state")
    results = {"power": power, "power_total": power.with_values(power.values + 1), "health_state": state}
    for method, row in rows.items():
        found = results[method]
        page.put(f"C{row}", "no fit" if np.isnan(found.values[0]) else found.value, styles.RESULT)
        page.formula(f"F{row}", when(_STALE, quoted(OUT_OF_DATE), '"value"'), styles.INDENTED_LABEL)
        page.put(f"G{row}", found.notes[0], styles.RULED_NOTE)
        page.mark(f"C{row}", f'$F${row}="{OUT_OF_DATE}"', styles.OUT_OF_DATE)


def _notice_changes(filled: LifeTable, sources: Sources) -> None:
    """Keep the table that the values belong to, to notice when another is shown."""

    def gap(name: str) -> str:
        kept = sources.data.values(
            f"{name} behind the values on Models", getattr(filled, name)[:OPEN_AGE].tolist()
        )
        return f"SUMXMY2({kept},{sources.table.ages(name, 0, OPEN_AGE - 1)})"

    changed = or_else("+".join(map(gap, ("qx", "mx", "dx"))) + ">1E-16", "TRUE")
    sources.steps.add("The values on Models are out of date", when(READY, changed, "TRUE"), _STALE)


def _stored_curves(table: LifeTable, data: ChartData) -> dict[str, Line]:
    lines = {}
    for law, (name, quantity, colour) in _CURVES.items():
        try:
            values = fit_law(table, law).curve(quantity) if quantity else health_state(table).H
        except NoEstimate:
            continue
        lines[law] = Line(_name(data, name), data.ages, data.values(name, values[:OPEN_AGE].tolist()), colour)
    power = power_stability(table)
    fitted = ~np.isnan(power.b)
    if fitted.any():
        last_ages = data.values("Last age", power.last_ages[fitted].tolist())
        for parameter, name in _POWER_PARAMETERS.items():
            column = data.values(name, getattr(power, parameter)[fitted].tolist())
            lines[parameter] = Line(_name(data, name), last_ages, column)
    return lines


def _name(data: ChartData, name: str) -> str:
    return data.name(when(_STALE, quoted(f"{name} ({OUT_OF_DATE})"), quoted(name)))
