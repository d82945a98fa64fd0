"""A copy of the paste from a table's first row on, and which of its rows hold an age."""

from collections.abc import Callable

from hlyl.construction.raw import LONGEST_LIFE
from hlyl.table import COLUMNS
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import contains_any, first_of, or_else, unless_empty, when
from workbook_templates.machinery.page import FIRST_ROW
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.reading.headings import in_words
from workbook_templates.pasted_table.reading.layout import Layout
from workbook_templates.pasted_table.text import DIGITS, field, is_text, only_if, spaced

# There is room for a blank row after every five ages, or for the notes and headings at the end of a page.
COPIED = 150
COPIED_ROWS = range(FIRST_ROW, FIRST_ROW + COPIED)
NAMES = {"year": "Year", "age": "Age", **{name: in_words(name) for name in COLUMNS}}
# A spreadsheet turns 1-4, 5-9 and 10-14 into dates, which are numbers above this.
_FIRST_DATE = 20_000
# A footnote is longer than this, and no label of an age is.
LONGEST_LABEL = 32
# The no-break space, and the narrow one that parts thousands in French.
_SPACES = ("\u00a0", "\u202f")


def _as_it_is(cells: str) -> str:
    tidy = first_of((f'{cells}=""', '""'), (is_text(cells), spaced(cells, *_SPACES)), otherwise=cells)
    return or_else(tidy, '"an error value"')


class CopiedRows:
    """Each cell is fetched once: the whole `line`, or else the `cells` of each column that is read.

    `age` is the first number in the row's `label`, in any language. `rest` is the text of a label
    from that number on. `counted` numbers the rows that hold an age, and
    `stop` refers to the position of the first whose age does not rise.
    """

    def __init__(self, steps: Steps, block: Block, layout: Layout, start: str, gate: str) -> None:
        top, add = layout.top, steps.add
        self.in_lines = add("They are whole lines", f"AND({gate},{top.lines})")
        self.separator = add("Mark between their fields", top.separator)
        self.at = {name: add(f"Column of {text}", layout.positions[name]) for name, text in NAMES.items()}
        self.has = {
            name: add(f"{NAMES[name]} is read", f"AND({gate},{at}>0)") for name, at in self.at.items()
        }

        def copied(heading: str, wanted: str, column: str, formula: Callable[[str], str]) -> Column:
            made = block.column(heading, is_text=True)
            cells = top.area.part(formula, start, COPIED, (column, column))
            block.page.array(made.address, when(wanted, cells), styles.INDENTED_TEXT)
            return made

        self.cells = {
            name: copied(text, f"AND({self.has[name]},NOT({self.in_lines}))", self.at[name], _as_it_is)
            for name, text in NAMES.items()
        }
        self.line = copied("Line", self.in_lines, top.column, lambda cells: or_else(top.as_line(cells)))
        block.page.widths({self.line.letter: 60})

        block.section("Their ages")
        in_line = or_else(field(str(self.line), self.separator, self.at["age"]))
        self.label = block.add("Age as pasted", when(self.in_lines, in_line, str(self.cells["age"])))
        number = self._first_number(block)
        self.age = age = block.column("Its first age")
        holds = f"AND({age}<={LONGEST_LIFE},LEN({self.label})<={LONGEST_LABEL})"
        holds_age = block.add("The row holds an age", when(gate, holds))
        latest = block.column("Latest age")
        latest.fill(when(gate, when(str(holds_age), str(age), latest.moved(-1))), first=f"N({age})")
        self._read(gate, number, latest)
        self.counted = counted = block.column("Rows with an age so far")
        counted.fill(when(gate, f"{counted.moved(-1)}+{when(str(holds_age), '1', '0')}"), first="1")
        falls = block.column("The age does not rise")
        falls.fill(when(gate, f"AND({holds_age},{age}<={latest.moved(-1)})"), first='""')
        self.stop = add(
            "Position of the first age that does not rise",
            falls.find("TRUE", str(COPIED + 1)),
        )

    def _first_number(self, block: Block) -> Column:
        label = self.label
        is_words = f'AND(ISTEXT({label}),{label}<>"")'
        padded = block.add("Its text, with every digit after it", when(is_words, f'{label}&"{DIGITS}"'), "@")
        nearest = f"MIN({','.join(f'FIND({digit},{padded})' for digit in DIGITS)})"
        self._digit = block.add("Position of its first digit", unless_empty(padded, nearest))
        from_there = f"MID({label},{self._digit},{LONGEST_LABEL})"
        self.rest = rest = block.add("Its text from there on", unless_empty(padded, from_there), "@")
        second, third = (f'ISNUMBER(FIND(MID({rest}&"  ",{place},1),"{DIGITS}"))' for place in (2, 3))
        length = when(second, when(third, "3", "2"), "1")
        return block.add("The number there", unless_empty(rest, f"0+LEFT({rest},{length})"))

    def _read(self, gate: str, number: Column, latest: Column) -> None:
        label = self.label
        earlier = f"MIN(DAY({label}),MONTH({label}))"
        from_date = when(f"{earlier}>N({latest.moved(-1)})", earlier, f"MONTH({label})")
        own = first_of(
            (f"ISTEXT({label})", str(number)), (f"{label}>{_FIRST_DATE}", from_date), otherwise=str(label)
        )
        # In any language, "under 1" has the number with which the next row begins.
        is_next = f"OR({number}={number.moved(1)},{number}={label.moved(1)})"
        as_next = f'AND({number}<>"",{label}<>{number}&"",{is_next})'
        under = f"OR({as_next},AND(N({self._digit})>1,{contains_any(str(label), '<', 'under', 'less')}))"
        self.age.fill(only_if(gate, own), first=only_if(gate, when(under, "0", own)))
