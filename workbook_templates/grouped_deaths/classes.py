"""The sheet of classes, and the working sheet that reads it.

The sheet of classes holds no formula and is read by position, so no deletion or insertion can break it.
"""

import math

from hlyl.grouped_deaths.deaths import FEWEST_POINTS, MOST_CLASSES, GroupedDeaths
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import contains_any, first_of, or_else, when
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page, quoted
from workbook_templates.machinery.paste_area import PasteArea
from workbook_templates.machinery.steps import Steps, headed_steps

OPEN = "open"
CLASS_ROWS = range(FIRST_ROW, FIRST_ROW + MOST_CLASSES)
_SEARCHED_COLUMNS, _COUNTED_ROWS = 26, 1000
# There is room for rows that are inserted among the classes.
_SEARCHED_ROWS = MOST_CLASSES + 50
_READ_ROWS = range(FIRST_ROW, FIRST_ROW + _SEARCHED_ROWS)
_LIMIT_FAULT = (
    f"the upper limit must be a number above the one before, or the word {OPEN} for the last class."
)
_DEATHS_FAULT = "deaths must be a number, 0 or more."
_TOO_FEW = f"three parameters need deaths in at least {FEWEST_POINTS + 1} classes."
_TWO_COLUMNS = (
    "the sheet Grouped deaths needs two columns of numbers, the upper limits and then the deaths. "
    "For ages 0 to 4, the upper limit is 5."
)
_STRAY_NUMBERS = (
    "the sheet Grouped deaths holds numbers outside the classes. Keep the upper limits and the deaths in two "
    f"columns, within the first {_SEARCHED_ROWS} rows, and delete all other numbers."
)


def classes_sheet(page: Page, data: GroupedDeaths | None, printed: int) -> None:
    page.title("Grouped deaths", "Type or paste one row for each age class. The sheet Fit gives the result.")
    page.put(
        "A3",
        f"For ages 0 to 4, the upper limit is 5. If the last class has no upper limit, type the word {OPEN}.",
    )
    page.put(
        "A4", "You may insert or delete rows. An empty row is passed over, and so is one labelled Total."
    )
    page.header(f"B{HEADER_ROW}", ["Upper limit of age", "Deaths"])
    given = zip(data.upper.tolist(), data.deaths.tolist(), strict=True) if data else ()
    cells = [[OPEN if math.isinf(upper) else upper, deaths] for upper, deaths in given]
    blank = [[None, None]] * (len(CLASS_ROWS) - len(cells))
    page.rows(f"B{FIRST_ROW}", [*cells, *blank], [styles.NUMBER_INPUT] * 2)
    page.name("input_classes", f"B{CLASS_ROWS[0]}:C{CLASS_ROWS[-1]}")
    page.mark(f"B1:C{_SEARCHED_ROWS}", "ROW()=calc_faulty_row", styles.BAD)
    page.widths({"A": 2, "B:C": 17, "D": 3, "E:K": 10})
    page.finish([f"A1:K{HEADER_ROW + printed}"])


class Classes:
    """The sheet Reading. Its columns have a row for each row of the `area`, and `numbers` counts the classes so far."""

    def __init__(self, page: Page, area: PasteArea) -> None:
        page.title(
            "Reading", "A working sheet. It finds the classes on the sheet Grouped deaths, and checks them."
        )
        steps = headed_steps(page, "K")
        _find_columns(steps, area)
        block = Block(page, "A", rows=_READ_ROWS, width=9)
        row = block.constants("Row", range(1, _SEARCHED_ROWS + 1), 6)

        def read(what: str) -> str:
            cell = area.cell(str(row), f"calc_{what}_column")
            return when(
                "calc_deaths_column>0", when(f"ISNUMBER({cell})", cell, or_else(f"TRIM({cell})", '"error"'))
            )

        self.limits = limit = block.add("Upper limit", read("limits"), width=17)
        self.deaths = deaths = block.add("Deaths", read("deaths"))
        so_far = block.add("Numbers so far", f"COUNT({limit.at(0)}:{deaths})")
        # Rows above the first number are titles and headings, unless they begin with a digit.
        has_begun, is_total = f"OR({so_far}>0,ISNUMBER(-LEFT({limit},1)))", contains_any(str(limit), "total")
        is_class = when(f'AND({has_begun},{limit}&{deaths}<>"",NOT({is_total}))', "1", "0")
        self.is_class = block.add("1 if it is a class", is_class)
        self.numbers = number = block.add("Class", f"SUM({self.is_class.at(0)}:{self.is_class})")
        before = block.add(
            "Limit before", f"MAX(N(calc_start),{limit.letter}${HEADER_ROW}:{limit.moved(-1)})"
        )

        def row_if_wrong(what: str, is_wrong: str) -> Column:
            return block.add(
                f"Row, if {what} wrong", when(f"AND({self.is_class}=1,{is_wrong})", str(row)), width=13
            )

        is_open = f'AND({number}={number.at(-1)},OR({limit}="{OPEN}",{limit}={before}&"+"))'
        bad_limits = row_if_wrong(
            "the limit is", when(f"ISNUMBER({limit})", f"{limit}<={before}", f"NOT({is_open})")
        )
        bad_deaths = row_if_wrong("deaths are", when(f"ISNUMBER({deaths})", f"{deaths}<0", "TRUE"))
        steps.add("The sheet has been deleted", area.lost, "calc_source_lost")
        self._check(steps, bad_limits.whole, bad_deaths.whole)
        page.widths({"J": 2, "K:L": 26, "M": 2})
        page.heights({HEADER_ROW: 30})
        page.finish([f"A1:P{HEADER_ROW + _SEARCHED_COLUMNS}"], landscape=True)

    def _check(self, steps: Steps, bad_limits: str, bad_deaths: str) -> None:
        limits, deaths = self.limits.whole, self.deaths.whole
        count = steps.add("Classes", f"MAX({self.numbers.whole})", "calc_classes")
        stray = steps.add("Numbers that were not read", f"calc_numbers-COUNT({limits},{deaths})")
        with_deaths = steps.add("Classes with deaths", f"SUMPRODUCT({self.is_class.whole}*({deaths}>0))")
        row = steps.add("First row with a fault", f"MIN({bad_limits},{bad_deaths})", "calc_faulty_row")
        cause = when(f"{row}=MIN({bad_limits})", quoted(_LIMIT_FAULT), quoted(_DEATHS_FAULT))
        problem = first_of(
            ("calc_deaths_column=0", quoted(_TWO_COLUMNS)),
            (f"{stray}>0", quoted(_STRAY_NUMBERS)),
            (f"{row}>0", f'"row "&{row}&": "&{cause}'),
            (f"{count}>{MOST_CLASSES}", quoted(f"there is room for {MOST_CLASSES} classes.")),
            (f"{with_deaths}<={FEWEST_POINTS}", quoted(_TOO_FEW)),
        )
        steps.page.put(f"K{steps.row}", "Problem with the classes")
        steps.page.formula(f"L{steps.row}:L{steps.row + 6}", problem, styles.PARAGRAPH, "calc_problem")


def _find_columns(steps: Steps, area: PasteArea) -> None:
    """The classes are in the first two columns that hold numbers."""
    block = Block(steps.page, "N", rows=_READ_ROWS[:_SEARCHED_COLUMNS], width=10)
    column = block.constants("Column", range(1, _SEARCHED_COLUMNS + 1))
    counted = area.either(
        lambda sheet: f"COUNT(INDEX({sheet},1,{column}):INDEX({sheet},{_COUNTED_ROWS},{column}))"
    )
    count, rank = block.add("Numbers in it", counted), block.column("Columns of numbers")
    rank.fill(f"N({rank.moved(-1)})+SIGN({count})")
    steps.add("Numbers on the sheet", f"SUM({count.whole})", "calc_numbers")
    steps.add("Column of the limits", rank.find("1"), "calc_limits_column")
    steps.add("Column of the deaths", rank.find("2"), "calc_deaths_column")
