"""A workbook as bytes: the same for the same input, and with every formula's value in it."""

import io
import re
import zipfile
from collections.abc import Mapping

from openpyxl.writer.excel import ExcelWriter

from workbook_templates.machinery.book import FIXED_TIME, Book
from workbook_templates.machinery.calculator.values import text
from workbook_templates.machinery.calculator.workbook import Calculation
from workbook_templates.machinery.sheet_data import escape, extent, sheet_data
from workbook_templates.machinery.start_up import add_start_up_sheet
from workbook_templates.machinery.text_box import add_text_boxes

# Twice as quick as the usual level, for a file that is a tenth larger.
_COMPRESSION = 3
_NO_CELLS = re.compile(r"<sheetData ?/>|<sheetData></sheetData>")
_CHART_SOURCE = re.compile(r"<(num|str)Ref><f>([^<]*)</f>")
_FONT = re.compile(r"(?<=<font>).*?(?=</font>)")
# The schema's order, which openpyxl does not keep.
_FONT_ORDER = "b i strike condense extend outline shadow u vertAlign sz color name family charset scheme"


def to_bytes(workbook: Book, cached: bool = True, for_libreoffice: bool = True) -> bytes:
    if cached and for_libreoffice:
        add_start_up_sheet(workbook)
    calculation, saved = Calculation(workbook), io.BytesIO()
    ExcelWriter(workbook, zipfile.ZipFile(saved, "w")).save()
    parts = unpack(saved.getvalue())
    for number, title in enumerate(workbook.sheetnames, start=1):
        name, cells = f"xl/worksheets/sheet{number}.xml", workbook.cells[title]
        before, after = _NO_CELLS.split(parts[name].decode())
        before = re.sub(r'(<dimension ref=")[^"]*', rf"\g<1>{extent(cells)}", before)
        with calculation.running():
            data = sheet_data(cells, workbook.heights[title], calculation.sheets[title] if cached else None)
        parts[name] = (before + data + after).encode()
    for name in parts:
        if cached and name.startswith("xl/charts/"):
            parts[name] = _with_points(parts[name].decode(), calculation).encode()
    parts["xl/styles.xml"] = with_fonts_in_order(parts["xl/styles.xml"])
    add_text_boxes(parts, workbook)
    return pack(parts)


def with_fonts_in_order(styles: bytes) -> bytes:
    def in_order(font: re.Match[str]) -> str:
        settings = {setting[1]: setting[0] for setting in re.finditer(r"<(\w+)[^>]*/>", font[0])}
        return "".join(settings[name] for name in sorted(settings, key=_FONT_ORDER.split().index))

    return _FONT.sub(in_order, styles.decode()).encode()


def _with_points(chart: str, calculation: Calculation) -> str:
    """A preview draws a chart from the points stored in it."""

    def complete(source: re.Match[str]) -> str:
        kind, cells = source[1], calculation.area(source[2]).cells()
        points = "".join(
            f'<pt idx="{index}"><v>{escape(text(cell)) if kind == "str" else f"{cell:.10g}"}</v></pt>'
            for index, cell in enumerate(cells)
            if kind == "str" or type(cell) is float
        )
        return f'{source[0]}<{kind}Cache><ptCount val="{len(cells)}"/>{points}</{kind}Cache>'

    return _CHART_SOURCE.sub(complete, chart)


def unpack(package: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def pack(parts: Mapping[str, bytes]) -> bytes:
    """A zip archive that does not depend on the clock or the system."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in sorted(parts, key=lambda name: (name != "[Content_Types].xml", name)):
            entry = zipfile.ZipInfo(name, FIXED_TIME.timetuple()[:6])
            entry.create_system = 0
            archive.writestr(entry, parts[name], zipfile.ZIP_DEFLATED, _COMPRESSION)
    return packed.getvalue()
