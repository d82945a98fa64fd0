"""Add a paste sheet to a workbook, with the working sheets that read it."""

from collections.abc import Sequence

from hlyl.errors import InputError
from hlyl.table import LifeTable
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.formulas import first_of, first_said, or_else, when
from workbook_templates.machinery.page import FIRST_ROW, Page, quoted
from workbook_templates.machinery.paste_area import PasteArea
from workbook_templates.machinery.steps import working_sheet
from workbook_templates.pasted_table import paste_sheet
from workbook_templates.pasted_table.building.complete import Completed, complete
from workbook_templates.pasted_table.layout_sheet import LayoutSheet
from workbook_templates.pasted_table.reading.choices import FIGURE_ROWS, INPUTS, Choices
from workbook_templates.pasted_table.reading.earlier_paste import find_leftovers
from workbook_templates.pasted_table.reading.layout import Layout
from workbook_templates.pasted_table.reading.title import POPULATION_ROWS, Title
from workbook_templates.pasted_table.reading.top_rows import TOP_ROWS, TopRows
from workbook_templates.pasted_table.reading.years import MOST_YEARS, YEAR_ROWS, Years
from workbook_templates.pasted_table.text import NO_YEAR


class Reading:
    """What was found in a paste. The attributes are references or names that any sheet can use.

    `table` has the chosen table by single ages, and is empty unless `ready`. `problem` then says why, unless
    the paste is `empty`. `read` is a sentence. `note` and `warning` are "" or sentences that follow a space.
    `population`, `sex` and `cohort` are what the title says. `years` lists the years for a dropdown.
    """

    def __init__(
        self,
        paste: Page,
        layout_sheet: LayoutSheet,
        year_input: str,
        sex_input: str,
        letter: str,
        inputs_on: str,
    ) -> None:
        self._book, self._letter, self._paste_title = paste.workbook, letter, paste.sheet.title
        page = self._page("Reading")
        steps = working_sheet(
            page, "Reading the paste", "It finds the table, its headings, its title and its years."
        )
        add = steps.add
        area = PasteArea(paste, _name("calc", letter, "paste"), page, steps.row)
        steps.row += 1
        block = Block(page, "D", "What the figures can be", FIGURE_ROWS)
        choices = Choices(steps, block, layout_sheet.names)
        block = block.following("The top of the paste", range(FIRST_ROW, FIRST_ROW + TOP_ROWS))
        self.top = TopRows(steps, block, area, choices.first_row)
        picked = add("Sex picked", f"LOWER(TRIM({sex_input}))")
        self.layout = layout = Layout(steps, self.top, choices, picked, layout_sheet.title, inputs_on)
        self.headings = layout.headings
        block = layout.next_block.following("HMD's populations", POPULATION_ROWS)
        title = Title(steps, block, layout)
        block = block.following("The years", YEAR_ROWS)
        self.all_years = years = Years(steps, block, layout, title, year_input)
        mixed, maybe_mixed = find_leftovers(steps, block, years, title, year_input)
        self.population, self.sex, self.cohort = title.population, title.sex, title.cohort
        self.year, self.first_years = years.chosen.year, years.known_firsts.anywhere
        last = f"INDEX({years.values.anywhere},MAX(1,{years.found}))"
        self.years = page.name(_name("calc", letter, "years"), f"{page.ref(years.values.at(0))}:{last}")

        self._sex = add("Sex picked, or in the title", when(f'{picked}=""', title.sex, picked))
        faults = first_said(layout.problem, years.unreadable, years.missing, mixed)
        self._other_problem = add("Problem outside the chosen rows", faults)
        building = working_sheet(
            self._page("Building"),
            "Building the table",
            "It reads the chosen year, and completes it to single ages.",
        )
        self.chosen = complete(building, layout, years.chosen, self._sex, self._other_problem, in_full=True)
        self.table, self.ready = self.chosen.table, self.chosen.ready
        is_hmds = f'AND({layout.all_eight},{title.modified}<>"")'
        is_settled = add(
            "The Layout sheet cannot help",
            f'OR({self.chosen.problem}="",{layout.question}<>"",{is_hmds},'
            f'AND({years.missing}<>"",NOT({layout.by_hand})))',
        )
        self.problem = add("Problem", f"""{self.chosen.problem}&{when(is_settled, '""', layout.pointer())}""")
        label = self.chosen.rows.ages.label
        no_age = f'{label.page.ref(label.at(0))}=""'
        self.empty = add("The paste is empty", f"AND({self.top.empty},{no_age},NOT({area.lost}))")
        which = when(
            f'{self.year}="{NO_YEAR}"', '"the table was read."', f'"the table for "&{self.year}&" was read."'
        )
        self.read = add("What was read", which)
        self.note = add(
            "Notes", f"{title.note}&{add('Note on the choices', layout.note())}&{self.chosen.note}"
        )
        doubt = add("Warning on the choices", layout.doubt(steps, self.chosen.rows.another_follows))
        self.warning = add("Warnings", f"{doubt}&{self.chosen.warning}&{maybe_mixed}")
        layout_sheet.show(layout, self.chosen, add("Status", self.status))
        page.finish([f"A1:B{steps.row}"])

    def _page(self, title: str) -> Page:
        return Page(self._book, f"{title} {self._letter}".strip(), styles.WORKING_TAB)

    @property
    def status(self) -> str:
        """A formula for a whole status line."""
        begin = f"To begin, paste a life table into cell A1 of the sheet {self._paste_title}."
        verdict = when(f'{self.warning}=""', '"OK: "', '"Check: "')
        return first_of(
            (self.empty, quoted(begin)),
            (f"NOT({self.ready})", f'"Problem: "&{self.problem}'),
            otherwise=f"{verdict}&{self.read}&{self.note}&{self.warning}",
        )

    def other_year(self, year: str) -> Completed:
        """The table that begins in the `year` referred to, which may be "". Each workbook can ask for one."""
        steps = working_sheet(
            self._page("Other year"),
            "Building the table of another year",
            "It does for that year what Building does, as far as lx, Lx and ex.",
        )
        position = steps.add(
            "Position of the year",
            when(f'AND({self.ready},{year}<>"")', or_else(f"MATCH({year},{self.first_years},0)", "0"), "0"),
        )
        rows = self.all_years.table_at(steps, position)
        return complete(steps, self.layout, rows, self._sex, self._other_problem, in_full=False)


def _name(*parts: str) -> str:
    return "_".join(filter(None, parts)).lower()


def add_paste(
    book: Book,
    year_input: str = "input_year",
    sex_input: str = "input_sex",
    tables: Sequence[LifeTable] = (),
    letter: str = "",
    inputs_on: str = "Life table",
) -> Reading:
    """Add the sheets Paste, Layout, Reading and Building, with `tables` already pasted.

    The inputs refer to the cells in which the user picks a year and a sex, on the sheet `inputs_on`. A workbook
    with two pastes gives each a `letter`, which goes into its titles and names: Paste A, input_a_paste.
    """
    if len(tables) > MOST_YEARS:
        raise InputError(f"A workbook holds up to {MOST_YEARS} years.")
    page = Page(book, f"Paste {letter}".strip(), styles.INPUT_TAB)
    names = {what: _name("input", letter, what) for what in INPUTS}
    layout_sheet = LayoutSheet(
        Page(book, f"Layout {letter}".strip(), styles.INPUT_TAB), page.sheet.title, names
    )
    paste_sheet.write(page, _name("input", letter, "paste"), tables, layout_sheet.title)
    return Reading(page, layout_sheet, year_input, sex_input, letter, inputs_on)
