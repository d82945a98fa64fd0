"""The anchored estimate in cells: WHO's figures for another year, carried to the table shown."""

from hlyl.health_expectancy.implied import JOIN_AGE, NO_CURVE
from hlyl.lost_years.anchored import HEALTH_GAIN, LONG_LIFE, PANDEMIC, PANDEMIC_YEARS, TESTED_YEARS, widths
from workbook_templates.calibration.prevalence import FOUR_DECIMALS, Sums
from workbook_templates.life_table.content import FAR_FROM_WHO
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.who.choice import WhoFigures
from workbook_templates.machinery.formulas import READY, first_of, joined, or_else, when, worded
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.build import Reading


class Anchored:
    """References. `lost` and `half_width`, that of the 90% range, are by age. `note` names the anchor, or says
    why there is none. `tested` is true where the anchor is no further away than the method was tested for."""

    def __init__(self, steps: Steps, sums: Sums, reading: Reading, who: WhoFigures) -> None:
        def add(label: str, formula: str) -> str:
            return steps.add(f"Anchored: {label}", formula, style=FOUR_DECIMALS)

        other, year = reading.other_year(names.ANCHOR_YEAR), names.ANCHOR_YEAR
        ready = steps.add(
            "The anchor's table was read", when(f'AND({READY},{year}<>"")', other.ready, "FALSE")
        )
        anchor = Sums(steps, "The anchor's table", ready, other.Lx, other.lx(0), other.lx(JOIN_AGE))
        known_young, known_old = anchor.levels("In the anchor's year", *who.anchor_lost)
        factor = f"({other.ex(0)}/result_e0)^{HEALTH_GAIN}"
        gain = add("factor for the change in life expectancy", when(ready, factor))
        young = add("young level", or_else(f"{known_young}*{gain}"))
        old = add("old level", or_else(f"{known_old}*{gain}"))
        possible = steps.add("Anchored: every share is from 0 to 1", sums.is_possible(young, old))
        self.lost = {
            0: add("years lost at birth", when(possible, f"{young}*{sums.young}+{old}*{sums.old}")),
            JOIN_AGE: add(f"years lost at {JOIN_AGE}", when(possible, f"{old}*{sums.at_60}")),
        }

        apart = steps.add(
            "Years from the anchor", when(possible, or_else(f"ABS({who.middle_year}-{year})", "0"))
        )
        between = f"ABS({_year_of_pandemic(year)}-({_year_of_pandemic(who.middle_year)}))"
        pandemic = steps.add("Pandemic years from the anchor", when(possible, between))

        def half_width(age: int, case: str) -> str:
            gap, catching_up = f"ABS(result_e{age}-{other.ex(age)})", f"MAX({LONG_LIFE:g}-{other.ex(0)},0)"
            terms = "1", apart, gap, f"{apart}*{catching_up}", pandemic
            return "+".join(f"{weight:g}*{term}" for weight, term in zip(widths()[case], terms, strict=True))

        has_60 = f"ISNUMBER({who.anchor_lost[1]})"
        older = when(has_60, half_width(JOIN_AGE, "at_60"), half_width(JOIN_AGE, "at_60_from_the_other_age"))
        self.half_width = {
            0: add("half of the 90% range at age 0", when(possible, half_width(0, "at_birth"))),
            JOIN_AGE: add(f"half of the 90% range at age {JOIN_AGE}", when(possible, older)),
        }
        is_near = when(possible, f"{apart}<={TESTED_YEARS}", "FALSE")
        self.tested = steps.add("Anchored: the method was tested this far", is_near)
        self.note = steps.add("Anchored: note", _note(possible, ready))
        cautions = when(possible, _cautions(apart, pandemic, other.ex(0), who.anchor_le))
        self.caution = steps.add("Anchored: warnings", cautions)


def _year_of_pandemic(year: str) -> str:
    """It is 1 in the first, and 0 outside the pandemic."""
    return "+".join(f"{count}*({year}={one})" for count, one in enumerate(PANDEMIC_YEARS, start=1))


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
    notes = {
        possible: "It carries WHO's figure for {anchor} to this table.",
        ready: NO_CURVE,
        "NOT(ISNUMBER(who_hlyl))": "It needs WHO's figures for another year. See the WHO sheet.",
        names.SAME_YEAR: "It is not needed, because WHO has a figure for this year.",
        f"NOT({names.FOR_THIS_POPULATION})": "To anchor this population, type its own figures on the WHO sheet.",
        f"NOT({names.IS_NEAR})": "WHO's year is too far away to anchor the estimate on.",
    }
    cases = ((condition, worded(text, anchor=names.ANCHOR_YEAR)) for condition, text in notes.items())
    to_paste = "To anchor the estimate on WHO's figure, paste the life table of {year} as well."
    return first_of((f"NOT({READY})", '""'), *cases, otherwise=worded(to_paste, year="who_year"))
