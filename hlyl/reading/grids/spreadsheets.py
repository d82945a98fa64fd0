"""xlsx, xls and ods files as grids, measured before they are loaded."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING
from xml.parsers import expat

from hlyl.errors import HlylError, InputError
from hlyl.reading import limits
from hlyl.reading.grid import Grid, Row, column_number

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^>]*?\s)?r=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")
_ROW = re.compile(rb"""<(?:\w+:)?row\s(?:[^>]*?\s)?r=["'](\d+)["'][^>]*(?<!/)>\s*<(?:\w+:)?c(?![^>]*\sr=)""")
_STRING_COUNT = re.compile(rb"""uniqueCount=["'](\d+)""")
_DEFAULT_NAME = re.compile(
    r"(?i)(sheet|tabelle|feuil|foglio|hoja|list|planilha|folha|blad|ark|arkusz|taul|лист) ?1?"
)
# HLYL's own workbooks show the pasted table several times over.
_OWN_SHEETS = {"Life table", "Paste", "Fits"}


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({"[Content_Types].xml", "content.xml"} & set(archive.namelist()))


def oversized_sheets(archive: zipfile.ZipFile) -> dict[str, str]:
    """The sheets that must not be loaded, and why.

    The loader makes a full rectangle of each sheet, so one far cell would take all memory.
    """
    oversized = {}
    for name in archive.namelist():
        if name == "content.xml":
            _check_ods(archive)
        elif name.endswith(".bin") and "sheet" in name.rpartition("/")[2]:
            raise InputError("Binary workbooks (xlsb) are not read. Save it as xlsx.")
        elif name.endswith(".xml"):
            try:
                _check_xlsx_part(archive, name)
            except InputError as error:
                if not (titles := _sheets_stored_in(archive, name)):
                    raise
                oversized.update(dict.fromkeys(titles, str(error)))
    return oversized


def _sheets_stored_in(archive: zipfile.ZipFile, part: str) -> list[str]:
    def elements(name: str) -> list[dict[str, str]]:
        found: list[dict[str, str]] = []
        parser = expat.ParserCreate()
        parser.StartElementHandler = lambda _, attributes: found.append(
            {key.rpartition(":")[2].lower(): value for key, value in attributes.items()}
        )
        with _as_input_error(), archive.open(name) as file:
            parser.ParseFile(file)
        return found

    links = {
        link.get("id")
        for link in elements("xl/_rels/workbook.xml.rels")
        if link.get("target", "").lower().rpartition("/")[2] == part.lower().rpartition("/")[2]
    }
    return [
        sheet["name"] for sheet in elements("xl/workbook.xml") if "name" in sheet and sheet.get("id") in links
    ]


def _check_area(rows: int, columns: int) -> None:
    limits.check(
        f"a sheet reaches row {rows:,} and column {columns:,}, so its cells number",
        rows * columns,
        limits.SHEET_CELLS,
    )


def _check_xlsx_part(archive: zipfile.ZipFile, name: str) -> None:
    rows, columns, carried = 0, 1, b""
    with archive.open(name) as part:
        while block := part.read(4 * limits.MB):
            block, carried = carried + block, block[-400:]
            for count in _STRING_COUNT.findall(block[:2000]):
                limits.check("its texts number", int(count), limits.SHEET_CELLS)
            cells = _FILLED_CELL.findall(block)
            rows = max([rows, *map(int, {row for _, row in cells} or _ROW.findall(block))])
            for letters in {letters.upper() for letters, _ in cells}:
                columns = max(columns, column_number(letters.decode()))
            _check_area(rows, columns)


def _check_ods(archive: zipfile.ZipFile) -> None:
    row = column = widest = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, widest
        if tag == "table:table":
            row = widest = 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                widest = max(widest, column)
                _check_area(row, widest)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    with _as_input_error(), archive.open("content.xml") as part:
        parser.ParseFile(part)


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except (HlylError, KeyboardInterrupt):
        raise
    except BaseException as error:  # The loader's Rust panics are not Exceptions.
        raise InputError(f"The workbook is damaged or protected by a password ({error}).") from error


def sheets(content: bytes, file: str, wanted: str | None, oversized: Mapping[str, str]) -> Iterator[Grid]:
    """Sheets that cannot be read come last, without rows. If there are no others, their fault is raised."""
    from python_calamine import CalamineWorkbook

    with _as_input_error():
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = workbook.sheet_names
    limits.check("its sheets number", len(names), limits.SHEETS)
    chosen = ["Paste"] if _OWN_SHEETS.issubset(names) else names
    if wanted is not None:
        chosen = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
        if not chosen:
            raise InputError(f"There is no sheet {wanted!r}. The sheets are: {', '.join(names)}.")
    faults = {name: oversized[name] for name in chosen if name in oversized}
    any_read = False
    for name in [name for name in chosen if name not in faults]:
        try:
            rows = _rows(workbook, name)
        except InputError as error:
            faults[name] = str(error)
            continue
        if rows:
            any_read = True
            yield Grid(rows, file, name if len(names) > 1 or not _DEFAULT_NAME.fullmatch(name) else "")
    for name, fault in faults.items():
        if not any_read:
            raise InputError(fault)
        yield Grid([], file, name, fault=fault)


def _rows(workbook: "CalamineWorkbook", name: str) -> Sequence[Row]:
    with _as_input_error():
        sheet = workbook.get_sheet_by_name(name)
        if sheet.end is None:
            return []
        _check_area(sheet.end[0] + 1, sheet.end[1] + 1)
        return sheet.to_python(skip_empty_area=False)
