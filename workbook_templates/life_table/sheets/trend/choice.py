"""Which years the Trend sheet shows. The choice does not depend on the year picked."""

from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.life_table.sheets.trend import stored
from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.formulas import first_of, or_else, unless_empty, when, worded
from workbook_templates.machinery.page import FIRST_ROW, Page, quoted
from workbook_templates.machinery.steps import working_sheet

LIVE_YEARS = 25


class Choice:
    """`position` is a column with one row for each row of the trend: the year's place in the list, or "".

    That list is the file's, while the paste is the one that the workbook was filled with. Else it is the paste's.
    `block` is the last block on the page, for others to follow.
    """

    def __init__(self, page: Page, sources: Sources, first_year: str, step: str) -> None:
        self.reading, years, series = sources.reading, sources.reading.all_years, sources.content.series
        self.steps = steps = working_sheet(
            page, "Choosing the years of the trend", "The Trend sheet shows the result."
        )
        self.rows = range(FIRST_ROW, FIRST_ROW + max(LIVE_YEARS, len(series)))
        self.block = block = Block(page, "D", "The rows of the trend", self.rows)
        self.number = block.constants("Row", range(1, len(self.rows) + 1))
        self.position = block.column("Position of its year in the list")
        self.stored = None
        if len(series) > 1:
            self.block = block.following("Every year of the file", self.rows[: len(series)])
            self.stored = stored.Stored(steps, self.block, sources)
        self.count = steps.add("Years in the list", self.either(str(len(series)), years.found))
        first_year = steps.add("First year asked for", unless_empty(first_year, first_year))
        self.problem = self._choose(first_year, steps.add("Step asked for", unless_empty(step, step)))

    def either(self, from_file: str, from_paste: str) -> str:
        return when(self.stored.in_use, from_file, from_paste) if self.stored else from_paste

    def first_years(self, template: str) -> str:
        """A formula on the list's first years, which stand in the template as {}."""
        of_file, of_paste = self.of_file("first_year"), self.reading.all_years.firsts.anywhere
        return self.either(template.format(of_file), template.format(of_paste))

    def year_at(self, position: object) -> str:
        years = self.of_file("year"), self.reading.all_years.values.anywhere
        return self.either(*(f"INDEX({cells},{position})" for cells in years))

    def of_file(self, name: str) -> str:
        """The range of a stored column. Use it only within `either`."""
        return self.stored.columns[name] if self.stored else ""

    def _place_of(self, year: str) -> str:
        """The position of the first year from `year` on."""
        return self.first_years(f'COUNTIF({{}},"<"&({year}))+1')

    def _choose(self, first_year: str, step: str) -> str:
        """With no input, the years are spread evenly and end with the latest. Returns the inputs' problem."""
        add, count, position = self.steps.add, self.count, self.position
        room = add("Rows after the first", self.either(str(len(self.rows) - 1), str(LIVE_YEARS - 1)))
        earliest, latest = (
            add(f"The {word} year", self.first_years(f"{name}({{}})"))
            for word, name in (("earliest", "MIN"), ("latest", "MAX"))
        )
        bad_year = f'AND({first_year}<>"",NOT(ISNUMBER({first_year})))'
        bad_step = f'AND({step}<>"",OR(N({step})<1,N({step})<>INT(N({step}))))'
        too_late = f"AND(N({first_year})>{latest},{latest}>0)"
        fault = first_of(
            (bad_year, quoted("The first year must be a number, or blank.")),
            (bad_step, quoted("The step must be a whole number of years, or blank.")),
            (too_late, worded("The first year must be {latest} or earlier.", latest=latest)),
        )
        problem = add("Problem with the inputs", fault)
        gate = add("Years can be chosen", f'AND({count}>0,{problem}="")')
        place = when(f'{first_year}=""', "1", self._place_of(first_year))
        asked = add("Position of the first year asked for", when(gate, place))
        even = f"({count}-{asked})/{room}"
        # From a first year that was asked for, the rows must reach the latest.
        whole = when(f'{first_year}=""', f"ROUND({even},0)", f"-INT(-{even})")
        stride = add("Positions between rows, if no step is asked for", when(gate, f"MAX(1,{whole})"))
        back = f"{latest}-{step}*MIN({room},INT(({latest}-{earliest})/{step}))"
        first = first_of(
            (f'{first_year}<>""', asked),
            (f'{step}=""', f"{count}-{stride}*MIN({room},INT(({count}-1)/{stride}))"),
            otherwise=self._place_of(back),
        )
        year_before = self.first_years(f"INDEX({{}},{position.moved(-1)})")
        following = when(
            f'{step}=""', f"{position.moved(-1)}+{stride}", self._place_of(f"{year_before}+{step}")
        )
        is_last = f'OR({position.moved(-1)}="",{self.number}>{room}+1)'
        position.fill(
            when(gate, or_else(when(is_last, '""', when(f"{following}<={count}", following)))),
            first=when(gate, first),
        )
        return problem
