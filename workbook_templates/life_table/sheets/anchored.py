"""The anchored estimate in cells: WHO's figures for another year, carried to the table shown."""

from dataclasses import dataclass

from hlyl.health_expectancy.implied import JOIN_AGE, NO_CURVE
from hlyl.lost_years.anchored import HEALTH_GAIN, LONG_LIFE, PANDEMIC, PANDEMIC_YEARS, TESTED_YEARS, widths
from workbook_templates.calibration.prevalence import FOUR_DECIMALS, Sums
from workbook_templates.life_table.content import FAR_FROM_WHO
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.who.choice import WhoFigures
from workbook_templates.machinery import styles
from workbook_templates.machinery.formulas import READY, first_of, joined, or_else, when, worded
from workbook_templates.machinery.page import quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.build import Reading


@dataclass(frozen=True)
class Anchored:
    """References. `lost` and `half_width`, that of the 90% range, are by age. `note` names the anchor, or says
    why there is none. `tested` is true where the anchor is no further away than the method was tested for."""

    lost: dict[int, str]
    half_width: dict[int, str]
    note: str
    caution: str
    tested: str


def write(steps: Steps, sums: Sums, reading: Reading, who: WhoFigures) -> Anchored:
    def add(label: str, formula: str) -> str:
        return steps.add(f"Anchored: {label}", formula, style=FOUR_DECIMALS)

    other = reading.other_year(names.ANCHOR_YEAR)
    ready = steps.add(
        "The anchor's table was read", when(f'AND({READY},{names.ANCHOR_YEAR}<>"")', other.ready, "FALSE")
    )
    anchor = Sums(steps, "The anchor's table", ready, other.Lx, other.lx(0), other.lx(JOIN_AGE))
    known_young, known_old = anchor.levels("In the anchor's year", *who.anchor_lost)
    gain = add(
        "factor for the change in life expectancy", when(ready, f"({other.ex(0)}/result_e0)^{HEALTH_GAIN}")
    )
    young, old = (
        add("young level", or_else(f"{known_young}*{gain}")),
        add("old level", or_else(f"{known_old}*{gain}")),
    )
    possible = steps.add("Anchored: every share is from 0 to 1", sums.is_possible(young, old))
    lost = {
        0: add("years lost at birth", when(possible, f"{young}*{sums.young}+{old}*{sums.old}")),
        JOIN_AGE: add(f"years lost at {JOIN_AGE}", when(possible, f"{old}*{sums.at_60}")),
    }
    apart = steps.add(
        "Years from the anchor", when(possible, or_else(f"ABS({who.middle_year}-{names.ANCHOR_YEAR})", "0"))
    )
    counts = (
        "+".join(f"{count}*({cell}={year})" for count, year in enumerate(PANDEMIC_YEARS, start=1))
        for cell in (names.ANCHOR_YEAR, who.middle_year)
    )
    pandemic = steps.add("Pandemic years from the anchor", when(possible, "ABS({}-({}))".format(*counts)))

    def half_width(age: int, case: str) -> str:
        terms = (
            "1",
            apart,
            f"ABS(result_e{age}-{other.ex(age)})",
            f"{apart}*MAX({LONG_LIFE:g}-{other.ex(0)},0)",
            pandemic,
        )
        return "+".join(f"{weight:g}*{term}" for weight, term in zip(widths()[case], terms, strict=True))

    has_60 = f"ISNUMBER({who.anchor_lost[1]})"
    older = when(has_60, half_width(JOIN_AGE, "at_60"), half_width(JOIN_AGE, "at_60_from_the_other_age"))
    halves = {
        age: add(f"half of the 90% range at age {age}", when(possible, formula))
        for age, formula in ((0, half_width(0, "at_birth")), (JOIN_AGE, older))
    }
    tested = steps.add(
        "Anchored: the method was tested this far", when(possible, f"{apart}<={TESTED_YEARS}", "FALSE")
    )
    cautions = when(possible, _cautions(apart, pandemic, other.ex(0), who.anchor_le))
    return Anchored(
        lost,
        halves,
        steps.add("Anchored: note", _note(possible, ready), style=styles.RULED_TEXT),
        steps.add("Anchored: warnings", cautions, style=styles.RULED_TEXT),
        tested,
    )


def _cautions(apart: str, pandemic: str, e0: str, whos_e0: str) -> str:
    messages = {
        f"{pandemic}>0": PANDEMIC,
        f"{apart}>{TESTED_YEARS}": f"The anchor is {{apart}} years away; the method was tested up to {TESTED_YEARS}.",
        f"ABS({e0}-{whos_e0})>{FAR_FROM_WHO}": "For {year} the pasted table gives a life expectancy of {e0:.1f}, but "
        "WHO gives {who:.1f}. Check that both are for the same population.",
    }
    fields = {"year": names.ANCHOR_YEAR, "apart": apart, "e0": e0, "who": whos_e0}
    return joined(*(when(condition, worded(text, **fields)) for condition, text in messages.items()))


def _note(possible: str, ready: str) -> str:
    return first_of(
        (f"NOT({READY})", '""'),
        (possible, worded("It carries WHO's figure for {year} to this table.", year=names.ANCHOR_YEAR)),
        (ready, quoted(NO_CURVE)),
        ("NOT(ISNUMBER(who_hlyl))", quoted("It needs WHO's figures for another year. See the WHO sheet.")),
        (names.SAME_YEAR, quoted("It is not needed, because WHO has a figure for this year.")),
        (
            f"NOT(OR({names.TYPED},{names.IS_NATIONAL}))",
            quoted("To anchor this population, type its own figures on the WHO sheet."),
        ),
        (f"NOT({names.IS_NEAR})", quoted("WHO's year is too far away to anchor the estimate on.")),
        otherwise=worded(
            "To anchor the estimate on WHO's figure, paste the life table of {year} as well.", year="who_year"
        ),
    )
