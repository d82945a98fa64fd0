"""The figures of the country and gender in use, with one row for each calendar year."""

from hlyl.lost_years.anchored import PANDEMIC_YEARS
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.who import portal
from workbook_templates.life_table.sheets.who.places import Population
from workbook_templates.life_table.sheets.who.stored import INDICATORS, Stored
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import or_else, unless_empty, when
from workbook_templates.machinery.page import FIRST_ROW, Page


def distance(year: str, middle_year: str) -> str:
    """The quarter makes the earlier of two equally near years the nearer, as on the command line."""
    return f"ABS({year}-{middle_year}+0.25)"


def in_pandemic(year: Column) -> str:
    """Such a year is the anchor only where no other can be."""
    return f"OR({','.join(f'{year}={one}' for one in PANDEMIC_YEARS)})"


class Series:
    """`nearest` and `nearest_anchor` are formulas for a position in the series, or for 0.

    They are measured from the table's `middle` year. An anchor must be among the `pasted_years`.
    """

    def __init__(
        self,
        page: Page,
        population: Population,
        stored: Stored,
        files: portal.Files,
        middle: str,
        pasted_years: str,
    ) -> None:
        self._population, self._stored = population, stored
        known = [*stored.release.years, *portal.YEARS]
        self.years = years = range(min(known), max(known) + 1)
        block = Block(
            page, "D", "The country and gender in use, by year", range(FIRST_ROW, FIRST_ROW + len(years))
        )
        year = block.constants("Year", years)
        its_years = f"INDEX({stored.years},{population.first}):INDEX({stored.years},{population.last})"
        usable = f"AND({population.first}*{population.sex_number}>0,NOT({names.PASTED}))"
        self._row = block.add(
            "Stored row", when(usable, or_else(f"{population.first}-1+MATCH({year},{its_years},0)"))
        )

        def figures(name: str) -> Column:
            pasted = files.by_indicator[name].figure(year)
            return block.add(
                INDICATORS[name], when(names.PASTED, pasted, self._in_row(self._row, name)), "0.00"
            )

        le, hale = figures("le"), figures("hale")
        has_both = f'AND({le}<>"",{hale}<>"",{middle}<>"")'
        away = block.add(
            "Distance from the table's year", when(has_both, distance(str(year), middle)), width=13
        )
        has_table = f"ISNUMBER(MATCH({year},{pasted_years},0))"
        as_anchor = when(f"COUNT({le}:{away})=3", when(has_table, f"{away}+{len(years)}*{in_pandemic(year)}"))
        anchor_away = block.add("The same, if it can be the anchor", as_anchor, width=13)
        at_60 = f"{self._in_row(self._row, 'le60')}-{self._in_row(self._row, 'hale60')}"
        lost_60 = block.add("Years lost at 60", or_else(at_60), "0.00")

        self._columns = {"years": year, "le": le, "hale": hale, "lost60": lost_60}
        for name, column in self._columns.items():
            page.name(f"calc_who_{name}", column.anywhere)
        self.nearest, self.nearest_anchor = _smallest(away.whole), _smallest(anchor_away.whole)

    def at(self, position: str, name: str) -> str:
        """A formula for one of the "years", or for one of the indicators."""
        if name in self._columns:
            return self._columns[name].pick(position)
        return self._in_row(self._row.pick(position), name)

    def _in_row(self, row: Column | str, indicator: str) -> str:
        position, sex = list(INDICATORS).index(indicator) + 1, self._population.sex_number
        cell = f"INDEX({self._stored.figures},{row},{len(INDICATORS)}*({sex}-1)+{position})"
        return unless_empty(row, unless_empty(cell, cell))


def _smallest(cells: str) -> str:
    return when(f"COUNT({cells})>0", f"MATCH(MIN({cells}),{cells},0)", "0")
