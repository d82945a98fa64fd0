"""Working columns that each hold one formula, copied down."""

from collections.abc import Sequence

from workbook_templates.machinery import styles
from workbook_templates.machinery.copying import copied
from workbook_templates.machinery.formulas import or_else, when
from workbook_templates.machinery.page import AGE_ROWS, HEADER_ROW, Page, shifted


class Column:
    """A column of a Block. In a formula it stands for its cell in the block's first row."""

    def __init__(self, page: Page, letter: str, rows: range, gate: str = "") -> None:
        self.page, self.letter, self.rows, self._gate = page, letter, rows, gate
        self.last_letter, self._column = letter, f"${letter}"

    def __str__(self) -> str:
        return self.moved(0)

    def moved(self, down: int) -> str:
        """The cell so many rows below the formula's own."""
        return f"{self._column}{self.rows[0] + down}"

    def at(self, index: int) -> str:
        return f"{self._column}${self.rows[index]}"

    def part(self, first: int, last: int = -1) -> str:
        return f"{self.at(first)}:{self.at(last)}"

    @property
    def whole(self) -> str:
        return self.part(0)

    @property
    def beside(self) -> str:
        """For a formula in the same rows of another sheet."""
        return self.page.beside(f"${self.letter}", self.rows[0])

    @property
    def address(self) -> str:
        return f"{self.letter}{self.rows[0]}:{self.last_letter}{self.rows[-1]}"

    @property
    def anywhere(self) -> str:
        return self.page.ref(self.address)

    def pick(self, position: str) -> str:
        return f"INDEX({self.whole},{position})"

    def pick_anywhere(self, position: str) -> str:
        return f"INDEX({self.anywhere},{position})"

    def find(self, value: str, otherwise: str = "0") -> str:
        """The position of the first cell that holds the value, from 1."""
        return or_else(f"MATCH({value},{self.whole},0)", otherwise)

    def fill(self, formula: str, shown: str = "General", first: str = "", last: str = "") -> "Column":
        """Every formula is written as if for the first row. The two ends may have their own."""
        style = styles.working(shown)
        rows = self.rows[bool(first) : len(self.rows) - bool(last)]
        for text, part in ((first, self.rows[:1]), (formula, rows), (last, self.rows[-1:])):
            if text:
                address = f"{self.letter}{part[0]}:{self.last_letter}{part[-1]}"
                gated = when(self._gate, text) if self._gate else text
                self.page.fill(address, copied(gated, part[0] - self.rows[0]), style)
        return self


class Grid(Column):
    """Columns side by side with one formula. In a formula it stands for its cells in the formula's own column."""

    def __init__(self, page: Page, letter: str, rows: range, columns: int) -> None:
        super().__init__(page, letter, rows)
        self.last_letter, self._column = shifted(letter, columns - 1), letter
        self.letters = [shifted(letter, step) for step in range(columns)]


class Block:
    """Headed columns side by side. Each is as wide as `width`, unless it says otherwise.

    Once a `gate` is set, each further column stays empty in the rows where that condition is false.
    """

    def __init__(
        self, page: Page, letter: str, title: str = "", rows: range = AGE_ROWS, width: float = 11
    ) -> None:
        self.page, self.letter, self.rows, self.width = page, letter, rows, width
        self._header_row = rows[0] - (AGE_ROWS[0] - HEADER_ROW)
        self.gate, self.header_style = "", styles.HEADER
        # The width by which the last title is longer than the columns below it.
        self._overhang = 0.0
        if title:
            self.title(title)

    def title(self, title: str) -> None:
        """It stands above the next column."""
        self.page.put(f"{self.letter}{self._header_row - 1}", title, styles.HEADLINE)
        self._overhang = len(title)

    def column(self, heading: str, width: float = 0, is_text: bool = False) -> Column:
        """An empty column, for formulas that refer to it before it is filled."""
        column = Column(self.page, self.letter, self.rows, self.gate)
        style = styles.INDENTED_HEADER if is_text else self.header_style
        self.page.put(f"{self.letter}{self._header_row}", heading, style)
        self.page.widths({self.letter: width or self.width})
        self._overhang -= width or self.width
        self.letter = shifted(self.letter, 1)
        return column

    def add(self, heading: str, formula: str, shown: str = "General", width: float = 0) -> Column:
        return self.column(heading, width, shown == "@").fill(formula, shown)

    def constants(self, heading: str, values: Sequence[object], width: float = 0) -> Column:
        column = self.column(heading, width)
        self.page.rows(f"{column.letter}{self.rows[0]}", [[value] for value in values], [styles.NUMBER])
        return column

    def section(self, title: str) -> None:
        """Leave a narrow gap, and go on under a new title.

        Begin a section wherever a column depends on a single cell that depends on the columns before it.
        LibreOffice calculates neighbouring long columns together, and would report a circular reference.
        """
        self.letter = self.following("").letter
        self.title(title)

    def following(self, title: str, rows: range = AGE_ROWS) -> "Block":
        """The next block to the right, after a gap that leaves room for this one's title."""
        self.page.widths({self.letter: max(3, self._overhang)})
        return Block(self.page, shifted(self.letter, 1), title, rows, self.width)
