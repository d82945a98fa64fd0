"""The Checks sheet: the columns behind the estimates that read bx, and the steps to each warning."""

import numpy as np

from hlyl.lost_years.noise import warn_of_few_deaths
from hlyl.results.estimates import Estimates
from hlyl.table import stack
from workbook_templates.life_table.content import Content
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.bx import BxEstimates, bx_columns, smoothed
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import READY, TableCells, or_else, when
from workbook_templates.machinery.page import AGE_ROWS, FIRST_ROW, HEADER_ROW, Page
from workbook_templates.machinery.steps import Steps, working_sheet
from workbook_templates.pasted_table.build import Reading

FEW_DEATHS_HEADING = "e0 of a filled table"
# The column of bx on the Life table sheet, and that of its mean on this one.
BX, SMOOTH_BX = "N", "E"


def begin(page: Page, content: Content, reading: Reading, table: TableCells) -> Steps:
    steps = working_sheet(page, "Checks and warnings", "Its warnings appear on the Summary.")
    page.widths({"B": 90})
    is_read = steps.add("The paste was read", reading.ready, "calc_read")
    answers = content.either("TRUE", f"NOT(ISERROR(TABLE_CHECK({table.whole})))")
    steps.add("The four columns can be added", when(is_read, answers, "FALSE"), names.ANSWERS)
    steps.add("Results can be shown", f'AND({names.ANSWERS},{names.COLUMNS_FAULT}="")', READY)
    return steps


def bx_estimates(steps: Steps, table: TableCells) -> BxEstimates:
    block, bx = Block(steps.page, "D"), Column(table.page, BX, AGE_ROWS)
    block.constants("Age", range(len(AGE_ROWS)))
    mean = smoothed(block, "bx, mean of 5 ages", bx)
    _, from_mx = bx_columns(block, table, "mx")
    return BxEstimates(
        steps, table, {"direct": mean.anywhere, "peak": bx.anywhere, "direct_mx": from_mx.anywhere}
    )


def few_deaths(steps: Steps, content: Content) -> str:
    """A formula for that warning. A filled table has lost its counts, so it is known by its life expectancy."""
    notes = (
        (table, warn_of_few_deaths(Estimates.of(np.zeros(1)), stack(table)).notes[0])
        for table in content.pasted
    )
    rows = [*content.few_deaths, *((table.e0, note) for table, note in notes if note)]
    if not rows:
        return '""'
    page, last = steps.page, HEADER_ROW + len(rows)
    page.header(f"J{HEADER_ROW}", [FEW_DEATHS_HEADING, "Matches", "Its warning"])
    page.rows(
        f"J{FIRST_ROW}", [[e0, None, note] for e0, note in rows], [styles.NUMBER, styles.NUMBER, styles.TEXT]
    )
    page.fill(f"K{FIRST_ROW}:K{last}", f"ABS(J{FIRST_ROW}-N(result_e0))<1E-9")
    page.widths({"I": 3, "J:K": 12, "L": 90})
    return steps.add(
        "Warning on few deaths", or_else(f"INDEX(L{FIRST_ROW}:L{last},MATCH(TRUE,K{FIRST_ROW}:K{last},0))")
    )
