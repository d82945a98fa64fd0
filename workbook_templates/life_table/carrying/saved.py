"""A life table workbook as a spreadsheet program has saved it."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from html import unescape
from pathlib import Path
from typing import Any, NamedTuple

import openpyxl
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.formula import ArrayFormula

from hlyl.errors import InputError
from workbook_templates.machinery.calculator.values import FormulaError
from workbook_templates.machinery.sheet_data import Position, positions

_PLACE = re.compile(r"(?:'((?:[^']|'')+)'|([^!'#]+))!(\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?)?")
_CHART_PART = re.compile(r"xl/charts/chart\w*\.xml")
_CHART_RANGE = re.compile(r"<(?:\w+:)?f(?: [^>]*)?>([^<]+)<")


class Place(NamedTuple):
    """Where a defined name points, or begins. `address` is "" if its cells were deleted."""

    sheet: str
    address: str

    @classmethod
    def of(cls, reference: str) -> "Place":
        found = _PLACE.match(reference)
        if not found:
            return cls("", "")
        return cls(found[2] or found[1].replace("''", "'"), (found[3] or "").replace("$", ""))

    @classmethod
    def all_in(cls, book: openpyxl.Workbook) -> dict[str, "Place"]:
        return {name: cls.of(str(found.attr_text)) for name, found in book.defined_names.items()}

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"


class Entry(NamedTuple):
    """A cell. A date is its serial number, and a formula has no "=". An empty cell may be there for its style."""

    value: float | str | bool | FormulaError | None = None
    formula: str = ""
    number_format: str = "General"


Entries = dict[Position, Entry]


class Saved:
    def __init__(self, content: bytes, name: str) -> None:
        self.name, self._content = name, content
        with self._reading():
            self._books = {False: self._load(data_only=False)}
            self.parts = zipfile.ZipFile(io.BytesIO(content)).namelist()
        book = self._books[False]
        self.titles: list[str] = book.sheetnames
        self.names = Place.all_in(book)
        self._sheets: dict[tuple[str, bool], Entries] = {}

    @classmethod
    def read(cls, path: Path) -> "Saved":
        return cls(path.read_bytes(), path.name)

    def cells(self, title: str) -> Entries:
        """As they were typed: a formula has no value here. A sheet that is not there has no cells."""
        return self._sheet(title, data_only=False)

    def values(self, title: str) -> Entries:
        """With each formula's last value beside it."""
        cells = self.cells(title)
        if not any(entry.formula for entry in cells.values()):
            return cells
        last = self._sheet(title, data_only=True)
        return {at: last.get(at, Entry())._replace(formula=entry.formula) for at, entry in cells.items()}

    def texts(self, title: str) -> dict[Position, str]:
        return {at: entry.value for at, entry in self.cells(title).items() if isinstance(entry.value, str)}

    def all_names(self) -> list[str]:
        """Those of the workbook, and those that hold on one sheet only."""
        sheets = self._books[False].worksheets
        return [*self.names, *(name for sheet in sheets for name in sheet.defined_names)]

    def charted_sheets(self) -> list[set[str]]:
        """For each chart, the sheets that it draws on."""
        with self._reading(), zipfile.ZipFile(io.BytesIO(self._content)) as archive:
            charts = [archive.read(part).decode() for part in filter(_CHART_PART.fullmatch, self.parts)]
        return [{Place.of(unescape(one)).sheet for one in _CHART_RANGE.findall(chart)} for chart in charts]

    def sheet_of(self, name: str) -> str:
        """The sheet that a name points to, or ""."""
        return self.names[name].sheet if name in self.names else ""

    @property
    def format_version(self) -> int:
        """Some programs drop a file's properties, so the About sheet states it too."""
        stated = {one.name: one.value for one in self._books[False].custom_doc_props.props}
        version = str(stated.get("hlyl_format_version") or self.about("Workbook format"))
        if not re.fullmatch(r"\d+(\.0)?", version):
            raise InputError(f"{self.name} no longer says which format it has: its About sheet was changed.")
        return int(float(version))

    def about(self, label: str) -> str:
        """What the About sheet says beside a label, or ""."""
        rows = [row for (row, _), text in self.texts("About").items() if text == label]
        return str(self.cells("About").get((rows[0], 2), Entry()).value or "") if rows else ""

    def _load(self, data_only: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(self._content), read_only=True, data_only=data_only)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            # openpyxl warns of each feature that it would lose on saving, and nothing is saved here.
            with warnings.catch_warnings(action="ignore"):
                yield
        except Exception as error:
            raise InputError(f"{self.name} is damaged, and cannot be read ({error}).") from error

    def _sheet(self, title: str, data_only: bool) -> Entries:
        if (title, data_only) not in self._sheets:
            with self._reading():
                if data_only not in self._books:
                    self._books[data_only] = self._load(data_only)
                sheets = [sheet for sheet in self._books[data_only].worksheets if sheet.title == title]
                self._sheets[title, data_only] = _entries(sheets[0]) if sheets else {}
        return self._sheets[title, data_only]


def _entries(sheet: Any) -> Entries:
    # A sheet's stated size can be wrong, and the cells beyond it would be skipped.
    sheet.reset_dimensions()
    entries: Entries = {}
    arrays: Entries = {}
    for cell in (cell for row in sheet.iter_rows() for cell in row if hasattr(cell, "row")):
        value, at = cell.value, (cell.row, cell.column)
        if isinstance(value, ArrayFormula):
            arrays |= dict.fromkeys(positions(value.ref), Entry(formula=str(value.text)[1:]))
        elif cell.data_type == "f":
            entries[at] = Entry(formula=str(value)[1:])
        elif cell.data_type == "e":
            entries[at] = Entry(FormulaError(value))
        elif isinstance(value, dt.date | dt.time | dt.timedelta):
            entries[at] = Entry(to_excel(value), "", cell.number_format)  # type: ignore[no-untyped-call]
        else:
            entries[at] = Entry(None if value == "" else value, "", cell.number_format)
    return entries | arrays
