"""The Health sheet: the calibrated and anchored estimates, and the figure to quote."""

from hlyl.health_expectancy.implied import JOIN_AGE, MODELLED
from workbook_templates.calibration import prevalence
from workbook_templates.calibration.prevalence import FOUR_DECIMALS, Sums
from workbook_templates.life_table.sheets import best, calibration, names
from workbook_templates.life_table.sheets.anchored import Anchored
from workbook_templates.life_table.sheets.who.choice import WhoFigures
from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.formulas import READY, TableCells, when
from workbook_templates.machinery.page import Page, shifted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.build import Reading

# What follows a method's name in the names of its results, by age.
SUFFIXES = {0: "", JOIN_AGE: f"_{JOIN_AGE}"}


class Health:
    """`shares` has the share in ill health at each age, by the figure to quote."""

    def __init__(self, page: Page, table: TableCells, reading: Reading, who: WhoFigures) -> None:
        page.title("The calibration and the share in ill health", f"This is a working sheet. {MODELLED}")
        steps = calibration.write(page)
        prevalence.write_parts(steps)
        alive = table.at("lx", 0), table.at("lx", JOIN_AGE)
        self.sums = sums = Sums(steps, "This table", READY, table.ages("Lx"), *alive)
        self.anchored = carried = Anchored(steps, sums, reading, who)
        best.choose_rule(steps, carried, who)
        levels, half_width = best.figures(steps, carried, who, sums)
        for age in SUFFIXES:
            _range(steps, "best", age, half_width[age])
            half = when("ISNUMBER(result_calibrated)", calibration.half_width(age))
            half = steps.add(f"Calibrated: half of the 90% range at age {age}", half, style=FOUR_DECIMALS)
            _range(steps, "calibrated", age, half)
            _range(steps, "anchored", age, carried.half_width[age])
        steps.add("To quote: every share is from 0 to 1", sums.is_possible(*levels), names.HAS_CURVE)
        page.widths({"B": 44})
        page.finish([f"A1:D{steps.row}"])
        block = Block(page, shifted(prevalence.OLD, 1), width=12)
        self.shares = block.add("Share in ill health", when(names.HAS_CURVE, sums.share(*levels)), "0.0000")


def _range(steps: Steps, method: str, age: int, half_width: str) -> None:
    estimate = f"result_{method}{SUFFIXES[age]}"
    for end, sign in (("low", "-"), ("high", "+")):
        bound = when(
            f"COUNT({estimate},{half_width})=2", f"MEDIAN(0,{estimate}{sign}{half_width},result_e{age})"
        )
        label = f"{method.capitalize()}: {end} end of the 90% range at age {age}"
        steps.add(label, bound, f"{estimate}_{end}", FOUR_DECIMALS)
