"""The Scenario sheet: the life table rebuilt from qx, once unchanged and once under the what-if assumptions."""

from hlyl.comparison.scenario import HIGHEST_QX
from hlyl.table import COLUMNS, OPEN_AGE
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.bx import bx_columns
from workbook_templates.life_table.sheets.chart_data import LAST_AGE
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import (
    READY,
    TableCells,
    first_of,
    or_else,
    unless_empty,
    when,
    worded,
)
from workbook_templates.machinery.page import AGE_ROWS, CLOSED_ROWS, FIRST_ROW
from workbook_templates.machinery.steps import Steps

SCENARIO_READY = "calc_scenario_ready"
_BAD = '"not a qx"'


class Rebuilt:
    """A life table from `closed_qx` and `open_mx`, with the ax of `source`."""

    def __init__(
        self, before: Block, title: str, ready: str, source: TableCells, closed_qx: str, open_mx: str
    ) -> None:
        self.title, self.block = title, before.following(title)
        self.table = TableCells(self.block.page, self.block.letter, ready)
        self.block.constants("Age", [*range(OPEN_AGE), f"{OPEN_AGE}+"], 6)
        self.block.gate = ready
        self.columns = {name: self.block.column(name) for name in COLUMNS}
        mx, qx, ax, lx, dx, Lx, Tx, _ = self.columns.values()

        def fill(name: str, formula: str, **ends: str) -> None:
            self.columns[name].fill(formula, styles.COLUMN_FORMATS[name], **ends)

        fill("mx", f"{qx}/(1-(1-{ax})*{qx})", last=open_mx)
        fill("qx", closed_qx, last="1")
        fill("ax", source.beside("ax", FIRST_ROW), last=f"1/{mx}")
        fill("lx", f"{lx.moved(-1)}*(1-{qx.moved(-1)})", first=source.at("lx", 0))
        fill("dx", f"{lx}*{qx}")
        fill("Lx", f"{lx}-{dx}+{ax}*{dx}")
        fill("Tx", f"SUM({Lx}:{Lx.at(-1)})")
        fill("ex", or_else(f"{Tx}/{lx}", "0"))
        self.columns["bx"], mean = bx_columns(self.block, self.table, "qx")
        self.bx_by_method = {"direct": mean.anywhere, "peak": self.columns["bx"].anywhere}

    def charted(self, name: str) -> str:
        return self.table.page.ages(self.columns[name].letter, 0, LAST_AGE)

    def years_lost(self, shares: Column) -> str:
        """A formula for Sullivan's sum."""
        total = f"SUMPRODUCT({self.table.ages('Lx')},{shares.anywhere})/{self.table.at('lx', 0)}"
        return first_of((f"NOT({self.table.ready})", '""'), (names.HAS_CURVE, total), otherwise='"none"')


class Scenario:
    """`used` refers to the assumptions. `overrides` is the range of the ages and that of the user's own qx.

    `fault` is the condition and the message for an override that is no probability.
    """

    def __init__(
        self, steps: Steps, sources: Sources, used: dict[str, str], overrides: tuple[str, str]
    ) -> None:
        block, table, (ages, typed) = Block(steps.page, "D", width=10), sources.table, overrides
        age = block.constants("Age", range(len(AGE_ROWS)), 6)
        # Looked up by its age: a plain reference would follow a cell that is cut and pasted.
        cell = f"INDEX({typed},IFERROR(MATCH({age},{ages},0),ROWS({ages})))"
        checked = unless_empty(cell, when(f"AND({cell}>=0,{cell}<1)", cell, _BAD))
        own = Column(block.page, block.column("Your own qx").letter, CLOSED_ROWS).fill(
            or_else(checked, _BAD), "0.00000"
        )
        bad = steps.add("First age whose own qx is at fault", or_else(f"MATCH({_BAD},{own.whole},0)-1"))
        self.fault = (
            f'{bad}<>""',
            worded("your own qx at age {age} must be a number from 0 to below 1.", age=bad),
        )

        changed = f"{used['factor']}*(1-{used['improvement']})^{used['years']}"
        within = f"AND({age}>={used['from_age']},{age}<={used['to_age']})"
        factor = block.add("Factor on mx", when(SCENARIO_READY, when(within, changed, "1")), "0.000")
        # This column reads no assumption on mortality, so that changing one does not recalculate it.
        share = f"MIN(1,N({used['prevalence_factor']})*{sources.health.shares.beside})"
        shares = block.add("Share in ill health", when(names.HAS_CURVE, share), "0.000")

        open_mx = table.at("mx", OPEN_AGE)
        self.baseline = Rebuilt(block, "Baseline", READY, table, table.beside("qx", FIRST_ROW), open_mx)
        q, a = self.baseline.columns["qx"], self.baseline.columns["ax"]
        scaled = f"MIN({factor}*{q}/(1+({factor}-1)*(1-{a})*{q}),MAX({q},{HIGHEST_QX}))"
        qx, open_mx = when(f'{own}=""', scaled, str(own)), f"{open_mx}*{factor.at(-1)}"
        self.changed = Rebuilt(self.baseline.block, "Scenario", SCENARIO_READY, table, qx, open_mx)
        self.years_lost = self.baseline.years_lost(sources.health.shares), self.changed.years_lost(shares)
