"""The estimates that read bx, and the command line's warnings on them, in formulas."""

from hlyl.lost_years import direct, noise
from hlyl.lost_years.extended import SMOOTHING_AGES
from hlyl.lost_years.methods import ABOVE_LIFE_EXPECTANCY
from hlyl.table import OPEN_AGE
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import TableCells, first_of, joined, or_else, when, worded
from workbook_templates.machinery.page import CLOSED_ROWS, FIRST_ROW, quoted
from workbook_templates.machinery.steps import Steps

# The ages on each side that a mean of bx takes in.
_REACH = SMOOTHING_AGES // 2


def cumulative(table: TableCells, rate: str) -> str:
    """This formula and the next are for age 0, to be copied down."""
    letter = table.letter(rate)
    return f"SUM({table.page.prefix}{letter}${FIRST_ROW}:{letter}{FIRST_ROW})"


def bx_formula(table: TableCells, rate: str, total: Column) -> str:
    """(age + ax) times the rate, over the cumulative mortality. With dx for the rate, it gives PLYL."""
    age, ax = table.page.beside(table.age_column, FIRST_ROW), table.beside("ax", FIRST_ROW)
    return when(f"N({total})>0", f"({age}+{ax})*{table.beside(rate, FIRST_ROW)}/{total}")


def bx_columns(block: Block, table: TableCells, rate: str) -> tuple[Column, Column]:
    """Add the bx that follows from qx or mx, and its mean."""

    def add(heading: str, formula: str) -> Column:
        return Column(block.page, block.column(heading).letter, CLOSED_ROWS).fill(formula, "0.000")

    total = add(f"Sum of {rate}", when(table.ready, cumulative(table, rate)))
    bx = add(f"bx from {rate}", bx_formula(table, rate, total))
    return bx, smoothed(block, f"Mean of {SMOOTHING_AGES} ages", bx)


def smoothed(block: Block, heading: str, bx: Column) -> Column:
    """The ages at each end have no whole window, and stay empty."""
    column, window = block.column(heading), f"{bx.beside}:{bx.moved(2 * _REACH)}"
    mean = when(f"COUNT({window})={SMOOTHING_AGES}", f"AVERAGE({window})")
    Column(block.page, column.letter, CLOSED_ROWS[_REACH:-_REACH]).fill(mean, "0.000")
    return column


def scheduled(at_birth: str, age: str, ex: str) -> str:
    """The years lost at an age, by the papers' schedule."""
    lost = f"{at_birth}*(1-({age}/{direct.SCHEDULE_END_AGE:g})^2)"
    return when(f"ISNUMBER({at_birth})", f"MEDIAN(0,{lost},{ex})")


class BxEstimates:
    """`columns` has the range whose maximum is the estimate, for `direct`, `peak` and any other method.

    By method, `values` and `notes` are formulas for the estimate and its warnings, and `ages` refers to where it lies.
    `all_notes` is a formula for the warnings on `direct` and `peak` together, with none said twice.
    """

    def __init__(self, steps: Steps, table: TableCells, columns: dict[str, str]) -> None:
        values, ages, places, e0 = {}, {}, {}, table.at("ex", 0)
        for method, column in columns.items():
            highest = steps.add(f"{method}: the highest bx", when(table.ready, f"MAX({column})"))
            values[method] = when(table.ready, when(f"AND({highest}>0,{highest}<={e0})", highest, '"none"'))
            found = when(table.ready, or_else(f"MATCH({highest},{column},0)-1", '"none"'))
            age = ages[method] = steps.add(f"{method}: the age at which it lies", found)
            edge = OPEN_AGE - 1 - (0 if method == "peak" else _REACH)
            warning = first_of(
                (f"NOT({table.ready})", '""'),
                (f'{age}="none"', quoted(direct.NO_BX)),
                (f"{highest}>{e0}", quoted(ABOVE_LIFE_EXPECTANCY.format(method=method))),
                (f"{age}={edge}", quoted(direct.AT_EDGE)),
                (f"{age}<{direct.OLDER_AGE}", worded(direct.TOO_YOUNG, age=age)),
            )
            places[method] = steps.add(f"{method}: warning on that age", warning)
        irregular = _irregular(steps, table, columns, ages)
        same_kind = f"LEFT({places['peak']},20)=LEFT({places['direct']},20)"
        self.values, self.ages = values, ages
        self.notes = {method: joined(place, irregular) for method, place in places.items()}
        self.all_notes = joined(places["direct"], when(same_kind, '""', places["peak"]), irregular)


def _irregular(steps: Steps, table: TableCells, columns: dict[str, str], ages: dict[str, str]) -> str:
    first, last = noise.FALL_FROM, noise.FALL_TO
    now, later = (table.ages("qx", first + step, last + step) for step in (0, noise.FALL_AGES))
    to_go = f"({OPEN_AGE}-{table.page.ages(table.age_column, first, last)})"
    fall = steps.add(
        f"First old age after which qx falls; {OPEN_AGE} for none",
        when(table.ready, f"{OPEN_AGE}-SUMPRODUCT(MAX(({now}>{noise.LARGEST_FALL}*{later})*{to_go}))"),
    )
    highest = f"MAX({columns['direct']})"
    warning = first_of(
        (f"NOT(ISNUMBER({ages['direct']}))", '""'),
        (f"MAX({columns['peak']})-{highest}>{noise.LARGEST_SPIKE:g}", worded(noise.SPIKE, age=ages["peak"])),
        (f"{fall}<{OPEN_AGE}", worded(noise.FALL, age=fall)),
        (f"{highest}>{noise.HIGHEST_DIRECT:g}", quoted(noise.TOO_HIGH)),
    )
    return steps.add("Warning on irregular bx", warning)
