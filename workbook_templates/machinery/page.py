"""Writing on one worksheet. Text and formulas have separate methods, so text can never become a formula."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils.cell import (
    absolute_coordinate,
    column_index_from_string,
    coordinate_to_tuple,
    get_column_letter,
)
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from workbook_templates.machinery import styles
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.sheet_data import Cells, Content, Formula, Position, positions
from workbook_templates.machinery.styles import Style

# Every table of ages has its header in row 5, so that a row holds the same age on every sheet.
HEADER_ROW = 5
FIRST_ROW = HEADER_ROW + 1
AGE_ROWS = range(FIRST_ROW, FIRST_ROW + 111)
CLOSED_ROWS = AGE_ROWS[:-1]
_LONGEST_TEXT = 32_000
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_absolute = cache(absolute_coordinate)


@cache
def shifted(column: str, by: int) -> str:
    return get_column_letter(column_index_from_string(column) + by)


def quoted(text: str) -> str:
    """Text as a formula's constant. Excel allows 255 characters in each."""
    text = _NOT_IN_XML.sub(" ", text)
    parts = [text[start : start + 200].replace('"', '""') for start in range(0, len(text) or 1, 200)]
    return "&".join(f'"{part}"' for part in parts)


class Page:
    def __init__(self, workbook: Book, title: str, tab: str = "") -> None:
        """`tab` is the colour of the sheet's tab, such as `styles.INPUT_TAB`."""
        self.workbook = workbook
        self.sheet: Worksheet = workbook.create_sheet(title)
        self.sheet.sheet_view.showGridLines = False
        self.sheet.sheet_properties.tabColor = tab or None
        self.prefix = f"{title}!" if title.isalpha() else f"'{title}'!"
        self.cells: Cells = workbook.cells.setdefault(title, {})
        self.row_heights = workbook.heights.setdefault(title, {})

    def ref(self, address: str) -> str:
        """An address on this sheet, for use anywhere."""
        return self.prefix + _absolute(address)

    def ages(self, column: str, first: int = 0, last: int = 110) -> str:
        return self.ref(f"{column}{AGE_ROWS[first]}:{column}{AGE_ROWS[last]}")

    def beside(self, column: str, row: int) -> str:
        return f"{self.prefix}{column}{row}"

    def local(self, formula: str) -> str:
        """Without this sheet's title in its references, which is easier to read."""
        return (
            re.sub(rf"(?<![\w']){re.escape(self.prefix)}", "", formula) if self.prefix in formula else formula
        )

    def name(self, name: str, address: str) -> str:
        self.workbook.defined_names[name] = DefinedName(
            name, attr_text=address if "!" in address else self.ref(address)
        )
        return name

    def _first_cell(self, address: str, style: Style) -> Position:
        if ":" in address:
            self.sheet.merged_cells.add(address)
            self._cover(address, None, style)
        return coordinate_to_tuple(address.partition(":")[0])

    def put(self, address: str, value: object, style: Style = styles.TEXT) -> None:
        """A number or text. A range is merged."""
        self.cells[self._first_cell(address, style)] = _constant(value), self.workbook.style_number(style)

    def formula(self, address: str, formula: str, style: Style = styles.NUMBER, name: str = "") -> str:
        """Returns how other formulas refer to the cell."""
        self.cells[self._first_cell(address, style)] = Formula(formula), self.workbook.style_number(style)
        first = address.partition(":")[0]
        return self.name(name, first) if name else self.ref(first)

    def link(self, address: str, text: str, target: str, style: Style = styles.LINK) -> None:
        """`target` is a web address, or a cell such as "#Paste!A1"."""
        self.formula(address, f"HYPERLINK({quoted(target)},{quoted(text)})", style)

    def rows(self, address: str, rows: Iterable[Sequence[object]], column_styles: Sequence[Style]) -> None:
        top, left = coordinate_to_tuple(address)
        looks = [(self.workbook.style_number(style), style.rule or style.fill) for style in column_styles]
        for number, row in enumerate(rows, start=top):
            for column, (value, (style, shows_empty)) in enumerate(zip(row, looks, strict=True), start=left):
                if value is not None or shows_empty:
                    self.cells[number, column] = _constant(value), style

    def header(
        self, address: str, headings: Sequence[str], style: Style = styles.HEADER, left: int = 0
    ) -> None:
        """The first `left` headings stand over text, and are aligned with it."""
        self.rows(address, [headings], [styles.LEFT_HEADER] * left + [style] * (len(headings) - left))

    def fill(self, address: str, formula: str, style: Style = styles.NUMBER) -> None:
        """Write `formula` in the range's first cell, and copy it to the others: references without a $ move."""
        self._cover(address, Formula(self.local(formula), filled=address), style)

    def array(self, address: str, formula: str, style: Style = styles.NUMBER) -> None:
        self._cover(address, Formula(self.local(formula), array=address), style)

    def _cover(self, address: str, content: Content, style: Style) -> None:
        self.cells |= dict.fromkeys(positions(address), (content, self.workbook.style_number(style)))

    def title(self, title: str, subtitle: str = "") -> None:
        self.put("A1", title, styles.TITLE)
        self.put("A2", subtitle, styles.SUBTITLE)
        self.heights({1: 24})

    def widths(self, widths: dict[str, float]) -> None:
        """Keys are columns, or runs of them such as "B:F"."""
        for columns, width in widths.items():
            first, *_, last = map(column_index_from_string, columns.split(":") * 2)
            for index in range(first, last + 1):
                self.sheet.column_dimensions[get_column_letter(index)].width = width

    def heights(self, heights: dict[int, float]) -> None:
        self.row_heights |= heights

    def usual_height(self, points: float) -> None:
        self.sheet.sheet_format.defaultRowHeight, self.sheet.sheet_format.customHeight = points, True

    def mark(self, address: str, condition: str, look: DifferentialStyle) -> None:
        self.sheet.conditional_formatting.add(
            address, Rule("expression", dxf=look, formula=[condition], stopIfTrue=True)
        )

    def status(self, address: str, formula: str, name: str = "", style: Style = styles.STATUS) -> str:
        """A line in words, coloured by its first word: OK, Check or Problem."""
        cell = absolute_coordinate(address.partition(":")[0])
        for word, look in (("OK", styles.GOOD), ("Check", styles.CAUTION), ("Problem", styles.BAD)):
            self.mark(address, f'LEFT({cell},{len(word)})="{word}"', look)
        return self.formula(address, formula, style, name)

    def dropdown(self, address: str, source: str, prompt: str, any_value: bool = False) -> None:
        """With `any_value`, a value that is not in the list can be typed too."""
        rule = DataValidation(type="list", formula1=source)
        self._validate(address, rule, prompt)
        rule.showErrorMessage = not any_value

    def limit(self, address: str, low: float, high: float, prompt: str, whole: bool = False) -> None:
        rule = DataValidation(type="whole" if whole else "decimal", formula1=f"{low:g}", formula2=f"{high:g}")
        self._validate(address, rule, prompt)

    def _validate(self, address: str, rule: DataValidation, prompt: str) -> None:
        rule.prompt = rule.error = prompt
        rule.allow_blank = rule.showErrorMessage = rule.showInputMessage = True
        rule.add(address)
        self.sheet.add_data_validation(rule)

    def whiten(self, columns: str) -> None:
        """Fill the columns, such as "A:K", with white. It hides the dashed page lines that LibreOffice draws."""
        used = {number for _, number in self.cells.values()}
        white = {
            number: self.workbook.style_number(replace(style, fill="FFFFFF"))
            for style, number in list(self.workbook.style_numbers.items())
            if not style.fill and number in used
        }
        self.cells |= {at: (content, white.get(style, style)) for at, (content, style) in self.cells.items()}
        first, last = map(column_index_from_string, columns.split(":"))
        for index in range(first, last + 1):
            self.sheet.column_dimensions[get_column_letter(index)].fill = styles.WHITE

    def finish(
        self,
        areas: Sequence[str] = (),
        header_row: int = HEADER_ROW,
        landscape: bool = False,
        one_page: bool = False,
    ) -> None:
        """Freeze the header and set up printing, each of `areas` on pages of its own."""
        sheet = self.sheet
        if header_row:
            sheet.freeze_panes = f"A{header_row + 1}"
            sheet.print_title_rows = f"1:{header_row}"
        if areas:
            sheet.print_area = list(areas)
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, int(one_page)
        sheet.page_margins.left = sheet.page_margins.right = sheet.page_margins.top = 0.5
        sheet.page_margins.bottom, sheet.page_margins.footer = 0.7, 0.35
        assert sheet.oddFooter is not None
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "HLYL: &A", "Page &P of &N"


def _constant(value: object) -> Content:
    if isinstance(value, str):
        return _NOT_IN_XML.sub(" ", value[:_LONGEST_TEXT]) or None
    if value is None or isinstance(value, int):
        return value
    assert isinstance(value, float)
    # A spreadsheet keeps 15 digits, and the cached results must follow from what it keeps.
    return float(f"{value:.15g}") if math.isfinite(value) else None
