"""The Layout sheet, on which the user says where the table is. The Paste sheet gets cleared, so it is not there."""

from dataclasses import replace
from string import ascii_uppercase

from workbook_templates.machinery import styles
from workbook_templates.machinery.formulas import when
from workbook_templates.machinery.page import Page, quoted
from workbook_templates.pasted_table.building.complete import Completed
from workbook_templates.pasted_table.building.rows import Rows
from workbook_templates.pasted_table.reading.choices import FIGURES, INPUTS, LAST_ROW, MEASURES
from workbook_templates.pasted_table.reading.layout import Layout
from workbook_templates.pasted_table.reading.top_rows import WIDEST
from workbook_templates.pasted_table.reading.years import MOST_ROWS

_HINTS = {
    "first_row": "The number of the row that holds age 0.",
    "age_column": "Its letter. An age may carry a word, as in 85 and over.",
    "figures_column": "Its letter. Take the column of the sex that you want.",
    "figures": "qx, mx, px, lx, dx or deaths. qx/1000 is qx per 1,000.",
    "population_column": "Its letter. It is needed only with deaths.",
}
_INPUT_ROWS = dict(zip(INPUTS, range(7, 7 + len(INPUTS)), strict=True))
_PREVIEW_ROW, _PREVIEWED = 15, 6
_NOTES = (
    "What you type is final: only those columns are read, whatever the headings say. The table ends at its open "
    "group, or where the ages stop rising. In a table of age groups, choose mx if there is one, because it also "
    "describes the open group. Clear the yellow cells before you paste another table."
)
_COMPARE = "Life expectancy at birth. Compare it with the published figure."
_INPUT = replace(styles.INPUT, align="center")
_CELL = replace(styles.LABEL, align="right", shrink=True)
_TEXT = replace(styles.SMALL_TEXT, rule=True, indent=1)
_CENTRED = replace(styles.LABEL, align="center")
_CENTRED_HEADER = replace(styles.HEADER, align="center")


class LayoutSheet:
    """`names` has the defined name for each of INPUTS, and `paste` is the title of the sheet that they describe.

    A spreadsheet completes what is typed from the other texts in its column, so that D would become "deaths".
    The letters therefore have column C to themselves, and all else in that place is merged from the left.
    """

    def __init__(self, page: Page, paste: str, names: dict[str, str]) -> None:
        self._page, self.title, self.names = page, page.sheet.title, names
        page.title(
            f"Where the table is on the sheet {paste}",
            "Type here only if the table is refused or misread. An empty yellow cell takes what was detected.",
        )
        page.put("A5", "Your choices", styles.HEADLINE)
        page.put("A6:C6", "Type here", replace(styles.HEADER, indent=1))
        page.header("D6", ["Detected", "", "", "", ""], _CENTRED_HEADER)
        for what, row in _INPUT_ROWS.items():
            cell = f"B{row}" if what == "figures" else f"C{row}"
            page.put(f"A{row}" if what == "figures" else f"A{row}:B{row}", INPUTS[what], styles.LABEL)
            page.put(f"B{row}:C{row}" if what == "figures" else cell, None, _INPUT)
            page.put(f"E{row}:H{row}", _HINTS[what], _TEXT)
            page.name(names[what], cell)
            if what == "first_row":
                page.limit(cell, 1, LAST_ROW, _HINTS[what], whole=True)
            elif what == "figures":
                page.dropdown(cell, quoted(",".join(FIGURES)), f"Pick one of {', '.join(FIGURES)}.")
            else:
                page.dropdown(cell, quoted(",".join(ascii_uppercase)), _HINTS[what], any_value=True)
        # A prompt would cover what was detected.
        for rule in page.sheet.data_validations.dataValidation:
            rule.showInputMessage = False

    def show(self, layout: Layout, chosen: Completed, status: str) -> None:
        page = self._page
        page.status("A3:L3", status)
        for what, row in _INPUT_ROWS.items():
            page.formula(f"D{row}", layout.detected[what], _CENTRED)
        below = self._preview(chosen.rows)
        page.put(f"A{below}:G{below}", _COMPARE, styles.KEY_LABEL)
        page.formula(f"H{below}", when(chosen.ready, chosen.ex(0)), styles.KEY_RESULT)
        page.put(f"A{below + 2}:H{below + 5}", _NOTES, styles.PARAGRAPH)
        self._columns(layout)
        page.widths({"A": 23, "B": 0.2, "C:D": 13, "E": 7, "F:H": 15, "I": 2, "J": 7, "K": 50, "L": 17})
        page.usual_height(14)
        page.heights({3: 44, 4: 6})
        page.whiten("A:M")
        page.finish([f"A1:L{6 + WIDEST}"], header_row=0, landscape=True, one_page=True)

    def _preview(self, rows: Rows) -> int:
        """The first rows and the last. Returns the row below them."""
        page, header = self._page, _PREVIEW_ROW - 1
        page.put(f"A{header - 1}", "The first rows and the last, as they are read", styles.HEADLINE)
        page.put(f"A{header}:C{header}", "Row of the paste", styles.HEADER)
        page.header(f"D{header}", ["Age as pasted", "Age", "Figure as pasted", "Population"])
        measure = rows.layout.by_measure('"Figure"', '"qx"', '"mx"', '"lx"', '"Death rate"')
        page.formula(f"H{header}", f'{measure}&" as read"', styles.HEADER)
        for position in range(1, _PREVIEWED + 1):
            self._preview_row(rows, header + position, str(position), f"{rows.count}>={position}")
        gap = _PREVIEW_ROW + _PREVIEWED
        page.put(f"A{gap}:H{gap}", None, _CELL)
        self._preview_row(rows, gap + 1, f"MIN({rows.count},{MOST_ROWS})", f"{rows.count}>{_PREVIEWED}")
        return gap + 2

    def _preview_row(self, rows: Rows, row: int, position: str, gate: str) -> None:
        pasted = {name: column.pick_anywhere(position) for name, column in rows.pasted.items()}
        cells = {
            f"A{row}:C{row}": rows.in_paste(position),
            f"D{row}": rows.ages.label.pick_anywhere(position),
            f"E{row}": rows.ages.read.pick_anywhere(position),
            f"F{row}": rows.layout.by_measure('""', *(pasted[name] for name in MEASURES)),
            f"G{row}": when(rows.from_deaths, pasted["Lx"]),
            f"H{row}": rows.value.pick_anywhere(position),
        }
        for address, formula in cells.items():
            self._page.formula(address, when(gate, formula), _CELL)

    def _columns(self, layout: Layout) -> None:
        page, top = self._page, layout.top
        heading = when(top.lines, '"The fields of the pasted lines"', '"The columns of the paste"')
        page.formula("J5:L5", heading, replace(styles.HEADLINE, align="left"))
        page.put("J6", "Letter", _CENTRED_HEADER)
        page.put("K6", "Headings", styles.INDENTED_HEADER)
        page.put("L6", "First row", styles.HEADER)
        shown = ("K", layout.headings.texts, _TEXT), ("L", top.first_fields, _CELL)
        for index, letter in enumerate(ascii_uppercase):
            page.put(f"J{7 + index}", letter, _CENTRED)
            for column, values, style in shown:
                page.formula(f"{column}{7 + index}", values.page.ref(values.at(index)), style)
