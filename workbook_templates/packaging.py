"""A workbook as bytes: the same for the same input, and with every formula's value in it."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Mapping
from typing import Any
from xml.sax.saxutils import escape

from openpyxl import Workbook
from openpyxl.chart.data_source import NumData, NumVal, StrData, StrVal
from openpyxl.packaging.custom import IntProperty
from openpyxl.utils.cell import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from workbook_templates.calculator.values import FormulaError, Value, plain, text
from workbook_templates.calculator.workbook import Calculation

# Raise this when a defined name or an input cell changes its meaning.
FORMAT_VERSION = 1
_FIXED_TIME = dt.datetime(2026, 1, 1)
_FORMULA_CELL = re.compile(r'<c r="([A-Z]+\d+)"([^>]*)>(<f[ >].*?</f>)(?:<v ?/>|<v></v>)?</c>', re.DOTALL)


def new_workbook(title: str) -> Workbook:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.title, workbook.properties.creator = title, "HLYL"
    workbook.properties.created = workbook.properties.modified = _FIXED_TIME
    workbook.custom_doc_props.append(IntProperty(name="hlyl_format_version", value=FORMAT_VERSION))  # type: ignore[attr-defined]
    return workbook


def to_bytes(workbook: Workbook, cached: bool = True) -> bytes:
    values = _work_out(workbook) if cached else {}
    saved = io.BytesIO()
    ExcelWriter(workbook, zipfile.ZipFile(saved, "w")).save()
    parts = unpack(saved.getvalue())
    for name, cells in values.items():
        if cells:
            parts[name] = _with_values(parts[name].decode(), cells).encode()
    return pack(parts)


def unpack(package: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def pack(parts: Mapping[str, bytes]) -> bytes:
    """A zip archive that does not depend on the clock or the system."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in sorted(parts, key=lambda name: (name != "[Content_Types].xml", name)):
            entry = zipfile.ZipInfo(name, _FIXED_TIME.timetuple()[:6])
            entry.create_system = 0
            archive.writestr(entry, parts[name], zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _work_out(workbook: Workbook) -> dict[str, dict[str, Value]]:
    """The formulas' values by part of the file. Charts and array formulas get theirs in place."""
    calculation, found = Calculation(workbook), {}
    for number, sheet in enumerate(workbook.worksheets, start=1):
        values = calculation.sheets[sheet.title]
        found[f"xl/worksheets/sheet{number}.xml"] = {
            f"{get_column_letter(column)}{row}": values.read(row, column) for row, column in values.formulas
        }
        for row, column in values.spilled:
            value = values.read(row, column)
            sheet.cell(row, column).value = (
                str(value) if isinstance(value, FormulaError) else None if value == "" else value
            )
        for chart in sheet._charts:  # type: ignore[attr-defined]
            for series in chart.series:
                _cache_series(series, calculation)
    return found


def _cache_series(series: Any, calculation: Calculation) -> None:
    for source in (series.xVal.numRef, series.yVal.numRef):
        cells = calculation.area(source.f).cells()
        points = [NumVal(index, v=f"{cell:.10g}") for index, cell in enumerate(cells) if type(cell) is float]
        source.numCache = NumData("General", len(cells), points)
    if name := series.tx.strRef:
        name.strCache = StrData(1, [StrVal(0, text(plain(calculation.area(name.f))))])


def _with_values(xml: str, values: Mapping[str, Value]) -> str:
    def complete(cell: re.Match[str]) -> str:
        value = values[cell[1]]
        if isinstance(value, bool):
            kind, written = "b", str(int(value))
        elif isinstance(value, float):
            kind, written = "n", f"{value + 0:.15g}"
        else:
            kind, written = "e" if isinstance(value, FormulaError) else "str", escape(str(value))
        attributes = re.sub(r' t="\w+"', "", cell[2])
        return f'<c r="{cell[1]}"{attributes} t="{kind}">{cell[3]}<v>{written}</v></c>'

    return _FORMULA_CELL.sub(complete, xml)
