"""Find the years in the paste."""

from dataclasses import dataclass

from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import first_of, or_else, unless_empty, when, worded
from workbook_templates.machinery.page import FIRST_ROW, quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.reading.choices import LAST_ROW
from workbook_templates.pasted_table.reading.layout import Layout
from workbook_templates.pasted_table.reading.title import Title
from workbook_templates.pasted_table.text import (
    FIRST_YEAR,
    LAST_YEAR,
    NO_YEAR,
    begins_with_year,
    is_year_label,
    only_if,
    tidied,
    to_number,
    year_value,
)
from workbook_templates.pasted_table.wording import at_row

MOST_YEARS = 400
YEAR_ROWS = range(FIRST_ROW, FIRST_ROW + MOST_YEARS)
# A table may go on to age 120, and then have a row of totals.
MOST_ROWS = 122
_WHOLE_CELL = 99
_NOT_PASTED = "Year {year} is not in the paste. Pick another year, or clear it for the latest."


@dataclass(frozen=True)
class ChosenRows:
    """References to one table of the paste. `start` is 0 for none, and `rows` is 0 where no year counts them."""

    start: str
    rows: str
    year: str


class Years:
    """The formulas step from each year's first row to the next, so a long paste needs no formula for each row.

    Where one sex is below the other, they step through the tables of the sex picked. Of the columns, only
    `known_firsts` depends on the year `asked` for. `unreadable` and `missing` refer to problems.
    """

    def __init__(self, steps: Steps, block: Block, layout: Layout, title: Title, asked: str) -> None:
        self.layout, self.top, add = layout, layout.top, steps.add
        top, year, age = self.top, layout.positions["year"], layout.positions["age"]
        self._usable = usable = add("The layout is known", f'{layout.problem}=""')
        under = add("First cell under Year", when(usable, top.first_field(layout.headings.positions["year"])))
        stated = add("Year in the first row", when(f"OR({year}>0,{is_year_label(under)})", under))
        # In a line, only a field before the age can be compared without taking every line apart.
        self.dated = add(
            "A column gives the years", f'AND({stated}<>"",{year}>0,OR(NOT({top.lines}),{year}<{age}))'
        )
        self.column = add(
            "Column that is searched", when(f"AND({self.dated},NOT({top.lines}))", year, top.column)
        )
        self._list(steps, block, stated, title)
        self.found = add("Years found", f"COUNT({self.rows.whole})")
        wanted = add("The year picked", when(f'TRIM({asked})=""', '""', _value(f"TRIM({asked})")))
        # A table with no year takes the one that the user types.
        is_lent = add(
            "The table takes that year", f'AND({self.values.at(0)}="{NO_YEAR}",{begins_with_year(wanted)})'
        )
        self._lent = add("The year picked, if the table has none", when(is_lent, wanted))
        block.section("With the year picked")
        self.known_firsts = block.column("First year, with that").fill(
            str(self.firsts), first=when(is_lent, to_number(f"LEFT({wanted},4)"), str(self.firsts))
        )
        position = when(is_lent, "1", self.values.find(wanted))
        self.position = add("Position of the chosen year", when(f'TRIM({asked})=""', self.found, position))
        self.chosen = self.table_at(steps, self.position)
        no_year = at_row(layout.first, "'{label}' is not a year.", label=self._own)
        self.unreadable = add("Problem with the first year", when(f"AND({usable},{self.found}=0)", no_year))
        self.missing = add(
            "Problem with the chosen year",
            when(f"AND({self.found}>0,{self.position}=0)", worded(_NOT_PASTED, year=asked)),
        )

    def _list(self, steps: Steps, block: Block, stated: str, title: Title) -> None:
        """The first row of each column is for the first table, which may have no year."""
        top, add = self.top, steps.add
        self.starts = start = block.column("First row")
        cell = or_else(tidied(top.area.cell(str(start), self.column)))
        self._texts = text = block.add("Its line, or its year", unless_empty(start, cell), "@", 30)
        self.lines = line = block.add(
            "The line, made plain", when(top.lines, f"TRIM({top.unquoted(str(text))})"), "@", 30
        )
        field = top.field(str(text), str(line), self.layout.positions["year"])
        label = block.add("Year as pasted", unless_empty(text, when(self.dated, field)), "@")
        self._own = own = add("The first table's own year", when(self.dated, label.at(0), stated))
        first_label = first_of(
            (f'AND({own}<>"",{own}<>"{NO_YEAR}")', own),
            (f'{title.year}<>""', title.year),
            otherwise=quoted(NO_YEAR),
        )
        first_label = add("Year of the first table", when(self._usable, first_label))
        is_table = add("That can be a year", f'AND({self._usable},OR({own}="",{is_year_label(own)}))')

        number = block.add(
            "Its first four figures", unless_empty(label, or_else(to_number(f"LEFT({label},4)"), "0"))
        )
        self.firsts = first = block.column("First year of a period")
        first.fill(
            when(f"AND(N({number})>={FIRST_YEAR},N({number})<={LAST_YEAR})", str(number)),
            first=only_if(is_table, to_number(f"LEFT({first_label},4)")),
        )
        self.values = block.column("Year")
        self.values.fill(
            unless_empty(first, year_value(str(label), str(first))), first=when(is_table, _value(first_label))
        )
        up_to_year = or_else(f"FIND({label},{text})+LEN({label})-1", str(_WHOLE_CELL))
        self._width = block.add(
            "Characters that its rows share",
            unless_empty(label, when(top.lines, up_to_year, str(_WHOLE_CELL))),
        )
        size, between, total = self._of_one_sex(steps)
        self.rows = rows = block.column("Rows")
        count = f"MIN({size},{self._count(str(start), str(text), str(self._width))})"
        rows.fill(unless_empty(first, count), first=when(is_table, when(self.dated, count, "0")))
        goes_on = f"AND(N({rows})>0,SUM({rows.at(0)}:{rows})<{total})"
        following = block.add("Row of the next", when(goes_on, f"{start}+{rows}+{between}")).moved(-1)
        is_blank = or_else(f'TRIM({top.area.cell(following, self.column)})=""', "FALSE")
        start.fill(
            unless_empty(following, f"{following}+{when(is_blank, '1', '0')}"),
            first=when(self._usable, self.layout.first),
        )

    def _count(self, start: str, text: str, width: str, one_sex: bool = False) -> str:
        """The rows from a year's first that begin as it does, up to the end of the year's label."""

        def count(sheet: str) -> str:
            def cells(column: str) -> str:
                return f"INDEX({sheet},{start},{column}):INDEX({sheet},{start}+{MOST_ROWS},{column})"

            same = f"(LEFT({tidied(cells(self.column))},{width})=LEFT({text},{width}))"
            sexes = self.layout.sexes
            return (
                f"SUMPRODUCT({same}*{sexes.holds(cells(sexes.searched))})"
                if one_sex
                else f"SUMPRODUCT(--{same})"
            )

        return or_else(self.top.area.either(count), "0")

    def _of_one_sex(self, steps: Steps) -> tuple[str, str, str]:
        """The most rows of a table, the rows of other sexes that follow each, and the most rows of all tables."""
        add, sexes, start = steps.add, self.layout.sexes, self.starts.at(0)
        gate = add("The years are of several sexes", f"AND({self.dated},{self.layout.stacked})")
        own = self._count(start, self._texts.at(0), self._width.at(0), one_sex=True)
        size = add("Most rows in a year", when(gate, own, str(MOST_ROWS + 1)))
        rest = self.top.area.down_from(f"{start}+{size}", sexes.searched)
        between = when(gate, or_else(f"MATCH({sexes.pattern},{rest},0)-1", "0"), "0")
        return (
            size,
            add("Rows of the other sexes between two years", between),
            add("Most rows in all years", when(gate, sexes.total, str(LAST_ROW))),
        )

    def table_at(self, steps: Steps, position: str) -> ChosenRows:
        def pick(column: Column, otherwise: str) -> str:
            return when(f"{position}>0", column.pick_anywhere(position), otherwise)

        return ChosenRows(
            steps.add("Its first row", pick(self.starts, "0")),
            steps.add("Its rows", pick(self.rows, "0")),
            steps.add("Year", when(f'{self._lent}=""', pick(self.values, '""'), self._lent)),
        )


def _value(label: str) -> str:
    return or_else(year_value(label), label)
