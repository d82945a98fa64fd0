"""One table of the paste, read and completed to single ages from 0 to 110+, as in `hlyl.construction.complete`."""

from dataclasses import dataclass

from hlyl.construction.plausibility import COUNT_ROUNDING, QX_ROUNDING
from hlyl.table import COLUMNS, OPEN_AGE, RADIX
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import TableCells, first_said, or_else, when, worded
from workbook_templates.machinery.page import AGE_ROWS
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.building.faults import first_fault
from workbook_templates.pasted_table.building.plausibility import judge, steps_taken, warnings
from workbook_templates.pasted_table.building.rows import Rows
from workbook_templates.pasted_table.building.schedule import Schedule
from workbook_templates.pasted_table.building.single_ages import SingleAges
from workbook_templates.pasted_table.reading.layout import Layout
from workbook_templates.pasted_table.reading.years import ChosenRows
from workbook_templates.pasted_table.text import only_if

_AGE_COLUMN = "D"
_SURVIVAL = ("lx", "Lx", "ex")
_DISAGREES = (
    " In row {row} of the paste qx is not dx/lx: bx follows qx; life expectancy and the fits follow the other "
    "columns."
)


@dataclass(frozen=True)
class Completed:
    """The attributes are references. `as_printed` is true where HMD's own single ages are used unchanged."""

    columns: dict[str, Column]
    ready: str
    problem: str
    warning: str
    note: str
    as_printed: str
    rows: Rows

    @property
    def table(self) -> TableCells:
        """Only for a table that was completed in full."""
        return TableCells(self.columns["mx"].page, _AGE_COLUMN, self.ready)

    @property
    def Lx(self) -> str:
        return self.columns["Lx"].anywhere

    def lx(self, age: int) -> str:
        return self._at("lx", age)

    def ex(self, age: int) -> str:
        return self._at("ex", age)

    def _at(self, name: str, age: int) -> str:
        column = self.columns[name]
        return column.page.ref(column.at(age))


def complete(
    steps: Steps, layout: Layout, chosen: ChosenRows, sex: str, other_problem: str, *, in_full: bool
) -> Completed:
    """`other_problem` refers to a fault elsewhere in the paste. A fault in these rows is named before it.

    Unless `in_full`, the table has only lx, Lx and ex, and no warning or note.
    """
    page, add = steps.page, steps.add
    result = Block(page, _AGE_COLUMN, "The table in use", width=9.5)
    age = result.constants("Age", range(len(AGE_ROWS)), 6)
    final = {name: result.column(name) for name in (COLUMNS if in_full else _SURVIVAL)}
    result.width = 11
    rows = Rows(steps, result, layout, chosen)
    source = rows.block
    row_fault = first_fault(steps, source, rows)
    sound = add("The rows are sound", f'AND({chosen.start}>0,{row_fault}="")')
    mx, qx, *_, ex = rows.numbers.values()
    is_whole = (
        f"{rows.count}={len(AGE_ROWS)},MAX({qx.part(0, OPEN_AGE - 1)})<1,"
        f"COUNT({mx.at(0)}:{ex.at(OPEN_AGE)})={len(COLUMNS)}*{len(AGE_ROWS)},{qx.at(OPEN_AGE)}=1,N({mx.at(OPEN_AGE)})>0"
    )
    as_printed = add("The table is used as it stands", f"AND({sound},{layout.all_eight},{is_whole})")
    odd = _disagreement(steps, source, rows, as_printed) if in_full else '""'
    building = add("It must be built", f"AND({sound},NOT({as_printed}))")
    built = SingleAges(steps, Schedule(steps, source, rows, building, sex), building, age)

    fault, gap = judge(steps, built)
    problem = add("Problem", first_said(row_fault, other_problem, fault))
    ready = add("The table can be used", f'AND({sound},{problem}="")')
    for name, column in final.items():
        column.fill(
            when(ready, when(as_printed, str(rows.numbers[name]), built.columns[name])),
            styles.COLUMN_FORMATS[name],
        )
    warning = note = '""'
    if in_full:
        warning = add("Warnings", when(ready, when(as_printed, odd, warnings(steps, built, gap))))
        note = add("The steps taken", when(f"AND({ready},{building})", steps_taken(built)))
    page.finish([f"A1:B{steps.row}"])
    return Completed(final, ready, problem, warning, note, as_printed, rows)


def _disagreement(steps: Steps, block: Block, rows: Rows, gate: str) -> str:
    qx, lx, dx = (rows.numbers[name] for name in ("qx", "lx", "dx"))
    allowed = f"{QX_ROUNDING:.5f}*{lx}+{COUNT_ROUNDING}*{lx.at(0)}/{RADIX:.0f}"
    block.section("Warnings")
    differs = block.add("qx is not dx/lx", only_if(gate, f"ABS({qx}*{lx}-{dx})>{allowed}"))
    row = steps.add(
        "First row where qx is not dx/lx",
        or_else(f"MATCH(TRUE,{differs.whole},0)+{rows.chosen.start}-1", "0"),
    )
    return when(f"{row}>0", worded(_DISAGREES, row=row))
