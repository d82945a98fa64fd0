"""An openpyxl workbook, with the cells of its sheets kept beside it."""

import datetime as dt
from collections.abc import Mapping

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.packaging.custom import IntProperty

from workbook_templates.machinery.sheet_data import Cells
from workbook_templates.machinery.styles import Style, parts

# Builds are reproducible, so no date in a file is the real one.
FIXED_TIME = dt.datetime(2026, 1, 1)


class Book(Workbook):
    def __init__(self, title: str, format_version: int = 1) -> None:
        """Raise a workbook's `format_version` when a defined name or an input cell changes its meaning."""
        super().__init__()
        self.remove(self.worksheets[0])
        self.properties.title, self.properties.creator = title, "HLYL"
        self.properties.created = self.properties.modified = FIXED_TIME
        version = IntProperty(name="hlyl_format_version", value=format_version)
        self.custom_doc_props.append(version)  # type: ignore[attr-defined]
        self.cells: dict[str, Cells] = {}
        self.heights: dict[str, dict[int, float]] = {}
        self.text_boxes: dict[str, str] = {}
        self.text_lengths: dict[str, int] = {}
        self.style_numbers: dict[Style, int] = {}

    def arrange(self, tabs: Mapping[str, str], other_colour: str) -> None:
        """Put the sheets that `tabs` names first, in its order and with its colours."""
        for position, title in enumerate(tabs):
            self.move_sheet(title, position - self.sheetnames.index(title))
        for sheet in self.worksheets:
            sheet.sheet_properties.tabColor = tabs.get(sheet.title, other_colour)

    def open_on(self, title: str) -> None:
        self.active = self[title]
        for sheet in self.worksheets:
            sheet.sheet_view.tabSelected = sheet.title == title

    def style_number(self, style: Style) -> int:
        if style not in self.style_numbers:
            sample = Cell(self.worksheets[0], 1, 1)
            for attribute, part in parts(style).items():
                setattr(sample, attribute, part)
            self.style_numbers[style] = sample.style_id
        return self.style_numbers[style]
