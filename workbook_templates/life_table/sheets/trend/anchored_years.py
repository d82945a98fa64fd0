"""The anchored estimate for each row of the trend, as the Health sheet has it for the year picked."""

from hlyl.lost_years.anchored import HEALTH_GAIN, TESTED_YEARS
from workbook_templates.calibration import prevalence
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.life_table.sheets.trend.choice import Choice
from workbook_templates.life_table.sheets.trend.figures import Figures
from workbook_templates.life_table.sheets.trend.known import Known
from workbook_templates.life_table.sheets.trend.stored import SUMS
from workbook_templates.machinery.blocks import Column
from workbook_templates.machinery.formulas import first_of, when
from workbook_templates.pasted_table.text import only_if

_SHOWN = "0.0000"


class Anchored:
    """For each row of the trend, `lost` is the years lost or "", and `year` that of its anchor. Both are in `block`."""

    def __init__(self, choice: Choice, known: Known, figures: Figures, sources: Sources) -> None:
        anchor_e0, anchor_young, anchor_old = _levels(known, figures, sources)
        self.block = block = known.block.following("The anchored estimate", choice.rows)
        picked = sources.who.middle_year
        near_picked = when(
            f"COUNT({known.middle},{picked})=2", when(f"ABS({known.middle}-{picked})<={TESTED_YEARS}", "1")
        )
        # As on the Summary, the few built-in figures anchor nothing.
        cases = (f"OR({names.BUILT_IN},NOT({names.FOR_THIS_POPULATION}))", '""'), (known.undated, near_picked)
        row = block.add("Row of its anchor", first_of(*cases, otherwise=str(known.anchor)))

        def add(heading: str, formula: str, shown: str = _SHOWN) -> Column:
            return block.add(heading, only_if(f'{row}<>""', formula), shown)

        self.year = add("The anchor's year", when(known.undated, picked, known.year.pick(str(row))), "0")
        ratio = f"{anchor_e0.pick(str(row))}/{figures.of_row('e0')}"
        gain = add("Factor for the change in life expectancy", f"({ratio})^{HEALTH_GAIN}")
        young = add("Young level", f"{anchor_young.pick(str(row))}*{gain}")
        old = add("Old level", f"{anchor_old.pick(str(row))}*{gain}")
        sums = {name: add(SUMS[name], figures.of_row(name)) for name in ("young", "old")}
        possible = block.add(
            "Every share is from 0 to 1", sources.health.sums.is_possible(str(young), str(old))
        )
        lost = only_if(str(possible), f"{young}*{sums['young']}+{old}*{sums['old']}")
        self.lost = block.add("Years lost", lost, "0.00")


def _levels(known: Known, figures: Figures, sources: Sources) -> tuple[Column, Column, Column]:
    """For each known figure that is an anchor: its table's life expectancy, and the young and the old level."""
    block, sums = known.block, sources.health.sums
    block.section("Their tables, and the levels that give their figures")
    of_year_picked = {"e0": "result_e0", "young": sums.young, "old": sums.old, "from_60": sums.at_60}

    def of_table(name: str, heading: str) -> Column:
        found = figures.of_anchor(name)
        return block.column(heading).fill(
            found, _SHOWN, first=when(known.undated, of_year_picked[name], found)
        )

    e0, young, old, from_60 = (of_table(*one) for one in {"e0": "Life expectancy", **SUMS}.items())
    lost, gate = str(known.lost), f"ISNUMBER({e0})"
    solved = prevalence.old_level(lost, str(known.lost_60), str(young), str(old), str(from_60))
    old_level = block.add("Old level", when(gate, solved), _SHOWN)
    young_level = when(gate, prevalence.young_level(lost, str(old_level), str(young), str(old)))
    return e0, block.add("Young level", young_level, _SHOWN), old_level
