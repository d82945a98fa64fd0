"""Read the two CSV files of data.who.int from the WHO paste sheet.

The files may lie side by side or one below the other, split into columns or as whole lines. They have some
13,000 rows each, so the formulas step from one row of the country to its next, and read only those rows.
"""

from hlyl.labels import SEXES
from hlyl.table import OPEN_AGE
from hlyl.who.release import INDICATOR_CODES
from workbook_templates.life_table.sheets.who.stored import CONFLICT
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import contains, first_of, or_else, unless_empty, when, worded
from workbook_templates.machinery.page import FIRST_ROW, Page, quoted
from workbook_templates.machinery.paste_area import PasteArea
from workbook_templates.machinery.steps import Steps
from workbook_templates.machinery.text_box import text_box
from workbook_templates.pasted_table.text import decimal, occurrences

# The years that the workbook has room for.
YEARS = range(2000, 2036)
UNREADABLE = "unreadable"
SECOND_CELL = "Q1"
TITLES = {"le": "life expectancy", "hale": "HALE"}
_FIRST_COLUMNS = {"le": "K", "hale": "P"}
_ROWS = range(FIRST_ROW, FIRST_ROW + len(SEXES) * len(YEARS))
_FIRST_HEADING, _SECOND_HEADING = "IND_ID", "IND_CODE"
_HEADINGS = {"year": "DIM_TIME", "place": "DIM_GEO_CODE_M49", "sex": "DIM_SEX", "value": "AMOUNT_N"}
_SEX_CODES = {"female": "FEMALE", "male": "MALE", "both": "TOTAL"}
_MOST_COLUMNS, _LONGEST_LINE = 50, 300
_WIDEST, _LAST_ROW = "calc_who_last_column", "calc_who_last_row"
# Two figures for one year contradict each other if they are further than this from their mean.
_ROUNDING = 0.03
_NEITHER = (
    "the WHO paste sheet holds neither of the two files from data.who.int. Paste each one whole, with its headings "
    f"({_FIRST_HEADING}, {_SECOND_HEADING} and so on) in row 1."
)
_TWO_RELEASES = (
    "the life expectancy file ends in {le}, but the HALE file in {hale}. Figures from two releases cannot be "
    "subtracted. Clear the WHO paste sheet, and download and paste both files again."
)
_MISSING = "WHO's {} file is not on the WHO paste sheet yet."


class Files:
    """References. `problem` is "" or says why the paste cannot be used. `note` says which files were found."""

    def __init__(self, page: Page, steps: Steps, m49: str) -> None:
        _paste_sheet(page)
        area = PasteArea(page, "calc_who_paste", steps.page, steps.row)
        steps.row += 1
        add, cell = steps.add, area.cell

        def next_heading(after: str) -> str:
            return or_else(
                f'{after}+MATCH("*{_FIRST_HEADING}*",{cell("1", f"{after}+1")}:{cell("1", _WIDEST)},0)', "0"
            )

        # In Google Sheets a sheet may end at its last column, but it has at least 26.
        top_left = f"{cell('2', '1')}:{cell('40', '26')}"
        used = add("Something is on the WHO paste sheet", or_else(f"COUNTA({top_left})>0", "FALSE"))
        last = area.either(lambda sheet: f"MIN({_MOST_COLUMNS},COLUMNS({sheet}))")
        add("Last column searched", when(used, last, "0"), _WIDEST)
        add("Last row searched", when(used, area.either(lambda sheet: f"ROWS({sheet})"), "0"), _LAST_ROW)
        left = add("Column of the first file", when(used, next_heading("0"), "0"))
        right = add("Column of a file beside it", when(f"{left}>0", next_heading(left), "0"))
        codes = ((f'result_sex="{name}"', f'"{code}"') for name, code in _SEX_CODES.items())
        sex = add("WHO's code for the gender", first_of(*codes, otherwise='"none"'))
        self.by_indicator = files = {
            name: File(steps, area, name, (left, right), m49, sex) for name in TITLES
        }

        le, hale = files.values()
        self.any_found = add("A file was found", f"OR({le.found},{hale.found})")
        ends = {name: file.add("last year", f"MAX({file.years})") for name, file in files.items()}
        both = ",".join(ends.values())
        self.last_year = add("Last year in the files", f"MAX({both})")
        problem = first_of(
            (f"AND({used},NOT({self.any_found}))", quoted(_NEITHER)),
            (f"AND(MIN({both})>0,MIN({both})<MAX({both}))", worded(_TWO_RELEASES, **ends)),
        )
        self.problem = add("Problem with the WHO paste", problem)
        missing = [(f"NOT({files[name].found})", quoted(_MISSING.format(TITLES[name]))) for name in files]
        note = first_of(*missing, otherwise=quoted("Both files were found."))
        self.note = add("Note on it", when(self.any_found, note))


def _paste_sheet(page: Page) -> None:
    page.name("input_who_paste", "A1:AF50000")
    page.sheet.sheet_view.showGridLines = True
    page.put("A1", "Life expectancy", styles.INPUT)
    page.put(SECOND_CELL, "HALE", styles.INPUT)
    page.widths({"A": 15, "B:P": 5.5, "Q": 15})
    steps = (
        f"Paste the life expectancy file into cell A1, and the HALE file into cell {SECOND_CELL}. Include "
        "their headings.",
        "Whole lines in one column are fine. The WHO sheet says where to get the files, and whether they were read.",
    )
    text_box(page, (130, 60, 520, 130), "Paste WHO's two files here (optional)", steps)
    page.finish(["A1:Q30"], header_row=0, landscape=True)


class File:
    """One indicator's file, which begins in one of the two `columns`.

    `found` refers to whether it is there. `years` and `values` are ranges, for the country `m49` and the `sex`.
    """

    def __init__(
        self, steps: Steps, area: PasteArea, indicator: str, columns: tuple[str, str], m49: str, sex: str
    ) -> None:
        self.steps, self.cell, self.indicator = steps, area.cell, indicator
        self.code = next(code for code, name in INDICATOR_CODES.items() if name == indicator)
        self._find(columns)
        self._read(m49, sex)

    def figure(self, year: Column) -> str:
        """Rows left from an earlier paste can give a second figure for the year."""
        first = f"INDEX({self.values},MATCH({year},{self.years},0))"
        differs = f"ABS(AVERAGEIF({self.years},{year},{self.values})-{first})>{_ROUNDING}"
        faults = (f"OR({first}<=0,{first}>{OPEN_AGE})", quoted(UNREADABLE)), (differs, quoted(CONFLICT))
        return when(self.found, or_else(first_of(*faults, otherwise=first)), '"not pasted"')

    def _find(self, columns: tuple[str, str]) -> None:
        """Where the file lies, and how it is written."""
        add, cell = self.add, self.cell

        def top_in(column: str) -> str:
            return when(f"{column}>0", or_else(f'MATCH("*{self.code}*",{cell("0", column)},0)', "0"), "0")

        first = add("first row in the first column", top_in(columns[0]))
        second = add("first row in the second column", top_in(columns[1]))
        self.column = add("column", when(f"{first}>0", *columns))
        self.top = add("first row", when(f"{first}>0", first, second))
        own_headings = contains(cell(f"{self.top}-1", self.column), f'"{_FIRST_HEADING}"')
        row = add("row of the headings", when(f"{self.top}>1", when(own_headings, f"{self.top}-1", "1"), "0"))
        header = add("headings", when(f"{row}>0", f'SUBSTITUTE({cell(row, self.column)},"""","")'))
        self.lines = add("whole lines in one column", contains(header, f'"{_SECOND_HEADING}"'))
        separator = self.separator = add(
            "separator", when(self.lines, f'MID({header},SEARCH("{_SECOND_HEADING}",{header})-1,1)')
        )
        self.separators = add("separators in a line", when(self.lines, occurrences(header, separator), "0"))
        self.fields = {}
        for name, heading in _HEADINGS.items():
            before = f'LEFT({header},SEARCH({separator}&"{heading}"&{separator},{header}&{separator}))'
            split = f'MATCH("{heading}",{cell(row, self.column)}:{cell(row, _WIDEST)},0)-1'
            position = or_else(when(self.lines, occurrences(before, separator), split))
            self.fields[name] = add(f"columns before {heading}", when(f"{row}>0", position))
        self.found = add("it was found", f"COUNT({','.join(self.fields.values())})={len(_HEADINGS)}")

    def add(self, label: str, formula: str) -> str:
        return self.steps.add(f"File of {TITLES[self.indicator]}: {label}", formula)

    def _read(self, m49: str, sex: str) -> None:
        title = f"The country in the file of {TITLES[self.indicator]}"
        block = Block(self.steps.page, _FIRST_COLUMNS[self.indicator], title, _ROWS)
        row = self._step_through(block.column("Row of the paste"), m49)
        first_cell = or_else(f'SUBSTITUTE({self.cell(str(row), self.column)},"""","")')
        line = block.add("Its first cell", unless_empty(row, first_cell))
        its_sex, its_year, its_value = (self._field(name, row, line) for name in ("sex", "year", "value"))
        wanted = when(
            contains(str(line), f'"{self.code}"'), or_else(when(f"{its_sex}={sex}", f"0+{its_year}"))
        )
        year = block.add("Year, if of this gender", unless_empty(line, wanted))
        value = block.add("Figure", unless_empty(year, or_else(decimal(its_value), "0")), "0.00")
        block.page.widths({block.letter: 3})
        self.years, self.values = year.whole, value.whole

    def _step_through(self, rows: Column, m49: str) -> Column:
        """Fill in the country's rows, each found by searching on from the one before."""
        searched = self.add(
            "column searched", when(self.found, f"{self.column}+IF({self.lines},0,{self.fields['place']})")
        )
        # Austria's code may be 040 or 40, as a number or as text, depending on what has saved the file.
        codes = (m49, f'RIGHT("00"&{m49},3)', f'{m49}&""')
        forms = [
            when(self.lines, f'"*YEAR"&{self.separator}&{code}&{self.separator}&"*"', code) for code in codes
        ]
        present = ((f"ISNUMBER(MATCH({form},{self.cell('0', searched)},0))", form) for form in forms)
        mark = self.add("what marks the country", when(f"AND({self.found},{m49}>0)", first_of(*present)))

        def next_row(known: str, last: str) -> str:
            rest = f"{self.cell(f'{last}+1', searched)}:{self.cell(_LAST_ROW, searched)}"
            return unless_empty(known, or_else(f"{last}+MATCH({mark},{rest},0)"))

        return rows.fill(next_row(rows.moved(-1), rows.moved(-1)), first=next_row(mark, f"{self.top}-1"))

    def _field(self, name: str, row: Column, line: Column) -> str:
        text, position = str(line), self.fields[name]
        # A name before the gender may itself hold a comma, so the last fields are counted from the end.
        from_the_end = f"({position}+{occurrences(text, self.separator)}-{self.separators})"
        within = position if name == "year" else from_the_end
        spread = f'SUBSTITUTE({text},{self.separator},REPT(" ",{_LONGEST_LINE}))'
        token = f"MID({spread},{within}*{_LONGEST_LINE}+1,{_LONGEST_LINE})"
        split = self.cell(str(row), f"{self.column}+{position}")
        return f"TRIM({when(self.lines, token, split)})"
