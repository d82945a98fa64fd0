"""The top of the paste: where its table begins, and how a row is divided into fields."""

from string import ascii_uppercase

from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import contains_any, first_of, or_else, when
from workbook_templates.machinery.page import FIRST_ROW, quoted
from workbook_templates.machinery.paste_area import PasteArea
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.text import (
    TAB,
    begins_with_year,
    field,
    is_digit,
    occurrences,
    replaced,
    spaced,
    speaks_of_females,
    speaks_of_males,
    tidied,
)

TOP_ROWS, WIDEST = 24, len(ascii_uppercase)
# No single field is this long, so such a cell is a line, whatever is left beside it.
_LONG_LINE = 40
_LONGEST_PERIOD = len("2017-2019")
_ERROR = '"(error)"'


class TopRows:
    """The attributes are references. `first` is the row `typed`, or else the `detected` first row of figures.

    `header_rows` are the last three rows of words above the figures, from the `header` upwards; 0 for none.
    `columns` is a block with a row for each column of the paste, or for each field of its lines.
    """

    def __init__(self, steps: Steps, block: Block, area: PasteArea, typed: str) -> None:
        self.area, add = area, steps.add
        run, last_words, last_sexes = self._rows(block)
        self.detected = add("First row of figures, as detected", run.find("TRUE"))
        self.first = add("First row of figures", when(f"{typed}>0", typed, self.detected))
        self.found = add("A table was found", f"{self.first}>0")
        # A table far down the sheet stands under the headings of the first.
        below = add("Row below the headings", when(f"{self.first}>{TOP_ROWS}", self.detected, self.first))

        def above(label: str, row: str, last: Column) -> str:
            return add(label, when(f"{row}>1", last.pick(f"{row}-1"), "0"))

        self.header = above("Row of words above it", below, last_words)
        second = above("Row of words above that", self.header, last_words)
        self.header_rows = self.header, second, above("And the one above that", second, last_words)
        self.row_of_sexes = above("Row above the figures that names both sexes", below, last_sexes)

        self.columns = block.following("The columns of the paste", range(FIRST_ROW, FIRST_ROW + WIDEST))
        self.number = self.columns.constants("Column", range(1, WIDEST + 1), 8)
        cell = or_else(tidied(area.cell(self.first, str(self.number))), _ERROR)
        self._first_cells = self.columns.add("Cell in the first row of figures", when(self.found, cell), "@")
        filled = add("Filled cells in the first row", f'SUMPRODUCT(--({self._first_cells.whole}<>""))')
        self.empty = add("Nothing is pasted", f'SUMPRODUCT(--({self.texts.whole}<>""))+{filled}=0')
        is_filled = self.columns.add("It is filled", f'{self._first_cells}<>""')
        self.column = add("First column", is_filled.find("TRUE", "1"))
        self._divide(steps, filled)

    def _rows(self, block: Block) -> tuple[Column, Column, Column]:
        number = block.constants("Row", range(1, TOP_ROWS + 1), 6)
        as_text = self.area.part(
            lambda cells: or_else(tidied(cells), _ERROR), "1", TOP_ROWS, ("1", str(WIDEST))
        )
        columns = [block.column(str(place), 10, is_text=True) for place in range(1, WIDEST + 1)]
        address = f"{columns[0].letter}{block.rows[0]}:{columns[-1].letter}{block.rows[-1]}"
        block.page.array(address, as_text, styles.INDENTED_TEXT)
        self._cells = block.page.ref(address)
        joined = spaced('&" "&'.join(map(str, columns)), "\t", '"')
        self.texts = text = block.add("The row as one text", joined, "@", 70)
        self.has_text = block.add("It has text", f'{text}<>""')
        parted = block.add("Without its punctuation", spaced(str(text), ";", ",", "."), "@", 40)
        is_period = f"AND({begins_with_year(str(parted))},LEN({parted})<={_LONGEST_PERIOD})"
        caption = f"AND({is_period},NOT({contains_any(str(parted), ' ')}))"
        empty = block.add("It is empty, or holds only a year", f'OR({parted}="",{caption})')
        # Headings can end with a digit too, as in "Age, qx per 1000".
        heads = f"AND({contains_any(str(text), 'age')},NOT({contains_any(text.moved(1), 'age')}))"
        ends = f"AND({is_digit(f'RIGHT({text})')},NOT({heads}))"
        figures = block.add(
            "It begins or ends with a figure", f"AND(NOT({empty}),OR({is_digit(str(text))},{ends}))"
        )
        run = block.add(
            "So do the next two", f"AND({figures},{figures.moved(1)}=TRUE,{figures.moved(2)}=TRUE)"
        )

        def last(heading: str, test: str) -> Column:
            column = block.column(heading)
            return column.fill(when(test, str(number), f"N({column.moved(-1)})"))

        words = f"NOT(OR({empty},{figures}))"
        both = f"AND({words},{speaks_of_females(str(parted))},{speaks_of_males(str(parted))})"
        return run, last("Last row of words so far", words), last("Last that names both sexes", both)

    def _divide(self, steps: Steps, filled: str) -> None:
        add = steps.add
        first_cell = add("First cell of figures", self._first_cells.pick(self.column))
        is_long = f"AND(LEN({first_cell})>{_LONG_LINE},{is_digit(first_cell)})"
        self.lines = add("Whole lines are in one column", f"OR({filled}=1,{is_long})")
        above = add("Cell above it", when(f"{self.header}>0", self.cell(self.header, self.column)))

        def as_often_above(mark: str) -> str:
            count = occurrences(first_cell, mark)
            return f"AND({count}>0,{count}={occurrences(above, mark)})"

        self._tab = add("A tab is read as", when(as_often_above(TAB), '";"', '" "'))
        comma, space = quoted(","), quoted(" ")
        gaps = add(
            "Spaces and tabs in the first cell",
            f"{occurrences(first_cell, space)}+{occurrences(first_cell, TAB)}",
        )
        # Between two spaces, a number has at most two commas of its own.
        by_commas = f"OR({as_often_above(comma)},{gaps}=0,{occurrences(first_cell, comma)}>2*{gaps})"
        self.separator = add(
            "Mark between the fields of a line",
            first_of(
                (f"NOT({self.lines})", '""'),
                (contains_any(f"{self._tab}&{first_cell}", ";"), '";"'),
                (by_commas, comma),
                otherwise=space,
            ),
        )
        self.first_cell = first_cell
        self.pasted_separator = add(
            "That mark as it was pasted", when(f'{self._tab}=";"', TAB, self.separator)
        )
        first_line = add("First line of figures", when(self.lines, self.as_line(first_cell)))
        self.header_line = add("Line above it", when(self.lines, self.as_line(above)))
        self.fields = add("Fields in the first row", when(self.lines, self.fields_in(first_line), filled))
        self.columns.section("Their fields")
        self.first_fields = self.columns.add(
            "First row of figures", self.field(str(self._first_cells), first_line, str(self.number)), "@", 16
        )

    def cell(self, row: str, column: str) -> str:
        """The text of a cell in the top rows."""
        return f"INDEX({self._cells},{row},{column})"

    def as_line(self, text: str) -> str:
        return tidied(self.unquoted(text))

    def unquoted(self, text: str) -> str:
        """Without quotation marks, and with no separator inside a quoted rate or an age such as 85 and over."""
        plain = replaced(text, ('"0,', "0."), ('"', ""), (" and over", "+"))
        return f"SUBSTITUTE({plain},{TAB},{self._tab})"

    def fields_in(self, line: str) -> str:
        return f"{occurrences(line, self.separator)}+1"

    def field(self, cell: str, line: str, position: str) -> str:
        """From the `line` where the paste is whole lines, and else from the `cell` in that position."""
        return when(self.lines, field(line, self.separator, position), cell)

    def first_field(self, position: str) -> str:
        """The text at a position in the first row of figures, or "" for position 0."""
        return when(f"{position}>0", self.first_fields.pick(position))

    def fields_of(self, steps: Steps, heading: str, row: str) -> Column:
        """A new column of the block `columns`, with the fields of one of the top rows."""
        line = steps.add(
            f"{heading}, as a line",
            when(f"AND({self.lines},{row}>0)", self.as_line(self.cell(row, self.column))),
        )
        found = self.field(self.cell(row, str(self.number)), line, str(self.number))
        return self.columns.add(heading, when(f"{row}>0", or_else(found)), "@", 22)
