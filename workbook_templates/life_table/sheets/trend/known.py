"""The known figures, WHO's or typed, and the one that each row of the trend has for itself or is anchored on.

The rules are those of the Summary, in `who.choice`. The choice does not depend on the year picked.
"""

from hlyl.health_expectancy.implied import JOIN_AGE
from hlyl.lost_years.anchored import TESTED_YEARS
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.life_table.sheets.trend.choice import Choice
from workbook_templates.life_table.sheets.who.series import distance, in_pandemic
from workbook_templates.machinery.blocks import Column
from workbook_templates.machinery.formulas import difference, first_of, or_else, unless_empty, when
from workbook_templates.machinery.page import FIRST_ROW

# The anchors that can be read from a paste. No release of WHO's has needed more.
MOST_ANCHORS = 5
_NEVER = 9999


class Known:
    """`year`, `lost`, `lost_60`, `position` and `slot` have a row for each of WHO's years, the first if typed.

    `middle`, `own` and `anchor` have a row for each row of the trend: its middle year, its own known figure or "", and
    its anchor's row in those columns or "". `anchors` refer to the positions in the paste of the anchors' tables, and
    `slot` counts them. `undated` is true where the typed figures are for whichever year is picked. Use `own` and
    `anchor` only where `names.FOR_THIS_POPULATION` holds: that can depend on the year picked, so it is tested last.
    """

    def __init__(self, choice: Choice, sources: Sources) -> None:
        self._choice, add = choice, choice.steps.add
        is_comparable = f"OR({names.TYPED},NOT({sources.reading.cohort}))"
        usable = add("There may be known figures", f'AND({sources.who.problem}="",{is_comparable})')
        self.undated = add(
            "They were typed, for whichever year is picked", f'AND({usable},{names.TYPED},calc_typed_year="")'
        )
        self._list(usable, len(sources.who.years))
        self._choose()
        self.anchors = []
        for slot in range(1, MOST_ANCHORS + 1):
            position = or_else(self.position.pick(f"MATCH({slot},{self.slot.whole},0)"))
            self.anchors.append(add(f"Position of anchor {slot} in the paste", choice.either('""', position)))

    def _list(self, usable: str, count: int) -> None:
        choice = self._choice
        self.block = block = choice.block.following("The known figures", range(FIRST_ROW, FIRST_ROW + count))
        self._number = number = block.constants("Row", range(1, count + 1))
        year, le, hale, lost_60 = (
            f"INDEX(calc_who_{name},{number})" for name in ("years", "le", "hale", "lost60")
        )
        self.year = block.column("Year").fill(
            year, first=when("ISNUMBER(calc_typed_year)", "calc_typed_year", year)
        )

        def figure(heading: str, typed: str, whos: str) -> Column:
            later, first = (when(usable, when(names.TYPED, one, whos)) for one in ('""', typed))
            return block.column(heading).fill(later, "0.00", first=first)

        whos = when(f"COUNT({le},{hale})=2", when(f"{hale}<{le}", f"{le}-{hale}"))
        self.lost = figure("Years lost", difference("calc_typed_le", "calc_typed_hale"), whos)
        self.lost_60 = figure(f"At {JOIN_AGE}", difference("calc_typed_le60", "calc_typed_hale60"), lost_60)
        is_dated = f"AND(ISNUMBER({self.lost}),NOT({self.undated}))"
        position = or_else(choice.first_years(f"MATCH({self.year},{{}},0)"))
        self.position = block.add("Position of its table in the list", when(is_dated, position))
        self._as_own = block.add("Added to its distance", when(is_dated, "0", str(_NEVER)))
        added = first_of(
            (f'{self.position}=""', str(_NEVER)), (in_pandemic(self.year), str(count)), otherwise="0"
        )
        self._as_anchor = block.add("The same, as an anchor", added)

    def _choose(self) -> None:
        choice = self._choice
        block = self.block.following("The known figure for each row of the trend", choice.rows)
        label = block.add("Year", unless_empty(choice.position, choice.year_at(choice.position)))
        first, last = (
            block.add(f"Its {end} year", unless_empty(label, or_else(f"0+{side}({label},4)")))
            for end, side in (("first", "LEFT"), ("last", "RIGHT"))
        )
        self.middle = middle = block.add(
            "Its middle year", when(f"COUNT({first},{last})=2", f"INT(({first}+{last})/2)")
        )

        def nearest(what: str, added: Column) -> tuple[Column, str]:
            distances = f"({distance(self.year.whole, str(middle))}+{added.whole})"
            smallest = when(f"ISNUMBER({middle})", f"SUMPRODUCT(MIN({distances}))", str(_NEVER))
            least = block.add(f"Distance of the nearest {what}", smallest)
            its_row = f"SUMPRODUCT(MAX(({distances}={least})*{self._number.whole}))"
            row = block.add("Its row", when(f"{least}<{_NEVER}", its_row))
            return row, self.year.pick(str(row))

        row, year = nearest("known figure", self._as_own)
        own = when(f"AND({year}>={first},{year}<={last})", self.lost.pick(str(row)))
        self.own = block.add("The figure, if it is for this year", unless_empty(row, own), "0.00")
        row, year = nearest("anchor", self._as_anchor)
        is_needed, is_near = f'AND({row}<>"",{self.own}="")', f"ABS({year}-{middle})<={TESTED_YEARS}"
        needed = when(is_needed, when(is_near, str(row)))
        self.anchor = block.add("That row, if it is needed and near enough", needed)

        self.block = block.following("The anchors", self.block.rows)
        self.slot = slot = self.block.column("Number of the anchor")
        so_far = f"COUNT(${slot.letter}${FIRST_ROW - 1}:{slot.moved(-1)})"
        slot.fill(when(f"COUNTIF({self.anchor.whole},{self._number})>0", f"{so_far}+1"))
