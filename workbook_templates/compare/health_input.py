"""The Health sheet, which takes a survey's figures and the WHO release, and the working columns that read it."""

from dataclasses import dataclass

import numpy as np

from hlyl.errors import InputError
from hlyl.health_expectancy.survey import Survey
from hlyl.lost_years.calibration import calibrations
from hlyl.table import OPEN_AGE
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import first_of, first_text, or_else, unless_empty, when
from workbook_templates.machinery.page import AGE_ROWS, FIRST_ROW, HEADER_ROW, Page, quoted
from workbook_templates.machinery.steps import Steps

# A cell formatted as per cent would take a typed 0.25 for 0.25%.
_SHARE = styles.NUMBER_INPUT.showing("0.000")
_HELP = (
    "Without a survey, the share in ill health is modelled from the calibrated years lost. If you have a survey of "
    "both populations, type one row for each age group, starting at age 0. The last group holds all older ages. "
    "Only the gap in healthy life expectancy uses these figures."
)


@dataclass(frozen=True)
class SurveyCells:
    """References. `problem` is "" unless figures are `given` that cannot be used."""

    given: str
    problem: str
    ages: Column
    shares: dict[str, Column]

    def at(self, letter: str, age: Column) -> str:
        return f"INDEX({self.shares[letter].anywhere},MATCH({age},{self.ages.anywhere},1))"


def survey_rows(a: Survey | None, b: Survey | None) -> list[list[float]]:
    if a is None or b is None:
        return []
    if a.ages[0] or b.ages[0]:
        raise InputError(
            f"The prevalence starts at age {max(a.ages[0], b.ages[0])}, but the compare workbook needs it from "
            "birth. Write a .csv file instead."
        )
    ages = np.union1d(a.ages, b.ages)
    return [
        list(map(float, row)) for row in zip(ages, a.in_groups(ages).ill, b.in_groups(ages).ill, strict=True)
    ]


def write(page: Page, rows: list[list[float]], release: str) -> None:
    page.title("The share in ill health", "This sheet is optional.")
    page.header(f"A{HEADER_ROW}", ["First age of the group", "In ill health in A", "In ill health in B"])
    empty = [[None] * 3] * (len(AGE_ROWS) - len(rows))
    page.rows(f"A{FIRST_ROW}", [*rows, *empty], [styles.NUMBER_INPUT, _SHARE, _SHARE])
    page.name("input_survey", f"A{FIRST_ROW}:C{AGE_ROWS[-1]}")
    page.limit(
        f"A{FIRST_ROW}:A{AGE_ROWS[-1]}", 0, OPEN_AGE, "The age at which the group starts, such as 65.", True
    )
    page.limit(f"B{FIRST_ROW}:C{AGE_ROWS[-1]}", 0, 1, "The share in ill health, such as 0.25 or 25%.")
    page.put("E6:F10", _HELP, styles.PARAGRAPH)
    page.put("E2", "WHO release for the calibrated estimates", styles.INPUT_LABEL)
    page.put("F2", release, styles.INPUT)
    page.name("input_calibration", "F2")
    page.dropdown("F2", quoted(",".join(calibrations())), "ghe2021 is WHO's Global Health Estimates 2021.")
    page.widths({"A:C": 19, "D": 3, "E": 38, "F": 12})
    page.heights({2: 18, 3: 24, 4: 18})
    page.finish(["A1:F45"])


def read(page: Page, steps: Steps, block: Block) -> SurveyCells:
    """`block` has the same rows as the input, which is read by position so that cut and paste moves nothing."""

    def typed(heading: str, column: int) -> Column:
        cell = f"INDEX({page.sheet.title}!$A:$C,ROW(),{column})"
        return block.add(heading, unless_empty(cell, cell))

    age, a, b = typed("First age", 1), typed("Share in A", 2), typed("Share in B", 3)
    in_order = f"AND(ISNUMBER({age.moved(-1)}),{age}>{age.moved(-1)})"

    def fault(is_placed: str, otherwise: str) -> str:
        faults = {
            f'{age}&{a}&{b}=""': "",
            f"COUNT({age}:{b})<3": "it needs a number for the age, for A and for B.",
            f"OR(MIN({a},{b})<0,MAX({a},{b})>1)": "a share must be from 0 to 1, such as 0.25 or 25%.",
            f"OR({age}<>INT({age}),{age}>{OPEN_AGE})": f"the age must be a whole number up to {OPEN_AGE}.",
            is_placed: "",
        }
        return or_else(first_text(faults, otherwise), '"it holds an error."')

    faults = block.column("Fault", 30).fill(
        fault(in_order, "the ages must rise from 0, with no empty row between them."),
        "@",
        first=fault(f"{age}=0", "the first group must start at age 0."),
    )
    flags = block.add("Has a fault", f'N({faults}<>"")')
    first = steps.add("Survey: position of the first fault", flags.find("1"))
    problem = steps.add(
        "Survey: problem",
        when(f"{first}>0", f'"Row "&({first}+{HEADER_ROW})&" of the Health sheet: "&{faults.pick(first)}'),
    )
    given = steps.add("Survey: figures are given", f"OR({first}>0,COUNT({age.whole})>0)")
    words = first_of(
        (f'{problem}<>""', f'"Problem: "&{problem}'),
        (given, f'"OK: the survey has "&COUNT({age.whole})&" age groups."'),
        otherwise=quoted("No survey is given, so the share in ill health is modelled."),
    )
    # Outside the columns that are read: in them it would depend on itself.
    page.status("E3:F4", steps.add("Survey: status", words))
    return SurveyCells(given, problem, age, {"A": a, "B": b})
