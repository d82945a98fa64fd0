"""Every year of the file that a workbook was filled from, as values."""

import math
from dataclasses import replace
from functools import lru_cache

from hlyl.api.report import Request, records
from hlyl.arrays import Floats
from hlyl.health_expectancy.implied import JOIN_AGE, RAMP, SHAPE, years_lost_under
from hlyl.labels import period_span
from hlyl.lost_years.direct import OLDER_AGE
from hlyl.table import LifeTable, stack
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.formulas import or_else, when
from workbook_templates.machinery.page import FIRST_ROW
from workbook_templates.machinery.steps import Steps

# What a table gives for each unit of a level of the prevalence curve.
SUMS = {
    "young": "Sum for the young level",
    "old": "Sum for the old level",
    "from_60": f"Sum for the old level, from {JOIN_AGE}",
}
_HEADINGS = {
    "year": "Year",
    "first_year": "First year",
    "e0": "Life expectancy at birth",
    "e60": f"At {OLDER_AGE}",
    "direct": "Years lost: direct",
    "modal_weibull": "Modal age",
    "weibull": "Years lost: Weibull",
    "note": "Note",
    **SUMS,
}
_COMPARED = ("mx", "qx", "ax", "ex")
NOTE_WIDTH = 120
_NOTE = replace(styles.INDENTED_TEXT, wrap=True)
_SAME = "0.0000001"


class Stored:
    """`in_use` refers to whether the paste is still the one from that file. `columns` holds ranges by name."""

    def __init__(self, steps: Steps, block: Block, sources: Sources) -> None:
        pasted, reading, self.columns = sources.content.pasted, sources.reading, {}
        for name, values in _results(tuple(sources.content.series)).items():
            if name == "note":
                column, style = block.column(_HEADINGS[name], NOTE_WIDTH, is_text=True), _NOTE
                lines = (math.ceil(len(str(note)) / NOTE_WIDTH) for note in values)
                block.page.heights({row: 13 * n for row, n in enumerate(lines, start=FIRST_ROW) if n > 1})
            else:
                column = block.column(_HEADINGS[name])
                style = styles.working("0" if name in ("year", "first_year") else "0.00")
            block.page.rows(f"{column.letter}{FIRST_ROW}", [[value] for value in values], [style])
            self.columns[name] = column.anywhere

        def is_same(name: str) -> str:
            total = math.fsum(value for table in pasted for value in getattr(table, name))
            cells = reading.top.area.cell("0", reading.headings.positions[name])
            return f"ABS(SUM({cells})-{total:.15g})<{_SAME}"

        as_filled = f"AND({reading.all_years.found}={len(pasted)},{','.join(map(is_same, _COMPARED))})"
        in_use = when(reading.headings.all_eight, or_else(as_filled, "FALSE"), "FALSE")
        self.in_use = steps.add("The paste is the one that the workbook was filled with", in_use)


# A folder of workbooks is made from one series after another.
@lru_cache(maxsize=1)
def _results(tables: tuple[LifeTable, ...]) -> dict[str, list[object]]:
    found = records(tables, Request(("direct", "weibull", "modal_weibull")))
    rows = [
        {
            **record,
            "first_year": (period_span(table.label.year) or (None,))[0],
            "e60": float(table.ex[OLDER_AGE]),
            "young": _lived(table, SHAPE * (1 - RAMP), 0),
            "old": _lived(table, SHAPE * RAMP, 0),
            "from_60": _lived(table, SHAPE * RAMP, JOIN_AGE),
        }
        for table, record in zip(tables, found, strict=True)
    ]
    return {name: [row[name] for row in rows] for name in _HEADINGS}


def _lived(table: LifeTable, weights: Floats, age: int) -> float:
    return float(years_lost_under(stack(table), weights, age)[0])
