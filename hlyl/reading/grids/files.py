"""Paths, folders, zip archives and gzip files as a run of documents."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePath
from typing import IO

from hlyl.errors import FileError, HlylError, InputError
from hlyl.reading import downloads, limits
from hlyl.reading.grid import Grid
from hlyl.reading.grids import spreadsheets, xtbml
from hlyl.reading.grids.encodings import decode
from hlyl.reading.grids.opening import Opening
from hlyl.reading.grids.text import check_is_table, text_rows, unpack_lines

_TABLE_SUFFIXES = {".txt", ".csv", ".tsv", ".tab", ".dat", ".prn", ".xlsx", ".xlsm", ".xls", ".ods", ".zip"}
_ZIP_MARK, _EMPTY_ZIP_MARK, _GZIP_MARK = b"PK\x03\x04", b"PK\x05\x06", b"\x1f\x8b"
_AS_FOUND = Opening()
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)


@dataclass(frozen=True)
class Document:
    """One text file or workbook. `load` raises if it cannot be had, so that a batch can go on."""

    name: str
    load: Callable[[], bytes]


def documents(path: str | Path) -> Iterator[Document]:
    path = Path(path)
    if not path.is_dir():
        yield from _opened(str(path), partial(_read, path), 0)
        return
    found = sorted(
        file
        for file in path.rglob("*")
        if file.is_file() and _may_hold_tables(file.relative_to(path), partial(io.FileIO, file))
    )
    if not found:
        yield _failed(str(path), InputError("The folder holds no text, CSV, spreadsheet or zip file."))
    for file in found:
        yield from documents(file)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_MARK, spreadsheets.OLD_EXCEL_MARK))


def grids_in(name: str, content: bytes, opening: Opening = _AS_FOUND) -> Iterator[Grid]:
    """A grid for each sheet. One that cannot be read has no rows and says why, unless none can be read."""
    if not content.strip():
        raise InputError("The file is empty.")
    if is_workbook(content):
        oversized = _oversized_sheets(content) if content.startswith(_ZIP_MARK) else {}
        found = spreadsheets.sheets(content, name, opening.sheet, oversized)
        yield from (prepared(sheet, opening) for sheet in found)
        return
    text, notes = decode(content, opening.encoding)
    check_is_table(text)
    if xtbml.is_xml(text):
        yield from xtbml.tables(text, name)
    else:
        rows = text_rows(text, opening.cells(), opening.character())
        yield prepared(Grid(rows, name, split_from_text=True, notes=notes), opening)


def prepared(grid: Grid, opening: Opening = _AS_FOUND) -> Grid:
    """The cells that the analyst chose, with whole lines split and a standard download put in order."""
    grid = replace(grid, rows=opening.cells().cut(grid.rows))
    if opening.range and not grid.rows:
        return replace(grid, fault=grid.fault or f"The cells {opening.range} are empty.")
    if download := downloads.tidied(grid):
        return download
    try:
        unpacked = unpack_lines(grid, opening.character())
    except InputError:
        if grid.split_from_text:
            raise
        # A sheet's lines are prose, then, and not rows of a table.
        return grid
    return grid if unpacked is grid else downloads.tidied(unpacked) or unpacked


def _oversized_sheets(content: bytes) -> dict[str, str]:
    with _unpacking():
        archive = zipfile.ZipFile(io.BytesIO(content))
        _check_archive(archive, limits.FILE_BYTES)
        return spreadsheets.oversized_sheets(archive)


def _may_hold_tables(path: PurePath, open_file: Callable[[], IO[bytes]]) -> bool:
    if any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts):
        return False
    if path.suffix.lower() != ".xml":
        return PurePath(path.name.lower().removesuffix(".gz")).suffix in _TABLE_SUFFIXES
    # Other XML, such as the metadata that comes with a download, is passed over.
    try:
        with open_file() as file:
            return b"<XTbML" in file.read(1000)
    except _ZIP_FAULTS:
        return True


def _read(path: Path) -> bytes:
    try:
        limits.check("the file has", path.stat().st_size, limits.FILE_BYTES, " MB")
        with path.open("rb") as file:
            return file.read(path.stat().st_size or limits.FILE_BYTES)
    except OSError as error:
        raise FileError(f"Cannot read it: {error.strerror}.") from error


def _failed(name: str, error: HlylError) -> Document:
    def load() -> bytes:
        raise error

    return Document(name, load)


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except HlylError:
        raise
    except _ZIP_FAULTS as error:
        raise InputError(
            f"The archive or workbook is damaged or protected by a password ({error})."
        ) from error


def _check_archive(archive: zipfile.ZipFile, most_bytes: int) -> None:
    members = archive.infolist()
    limits.check("its files number", len(members), limits.ARCHIVE_MEMBERS)
    unpacked = sum(member.file_size for member in members)
    limits.check("it unpacks to", unpacked, most_bytes, " MB")
    if unpacked > 20 * limits.MB:
        packed = sum(member.compress_size for member in members)
        limits.check("it unpacks to its own size times", unpacked / max(packed, 1), limits.PACKING_RATIO)
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError("The archive uses an unusual compression. Unpack it, and give the folder.")


def _opened(name: str, load: Callable[[], bytes], depth: int) -> Iterator[Document]:
    """The document itself, or the documents in it if it is an archive."""
    try:
        with _unpacking():
            content = _without_gzip(load())
            members = _members(content, depth)
    except HlylError as error:
        yield _failed(name, error)
        return
    if not members:
        yield Document(name, lambda: content)
    for path, unpack in members:
        yield from _opened(f"{name}/{path}", unpack, depth + 1)


def _members(content: bytes, depth: int) -> list[tuple[str, Callable[[], bytes]]]:
    """The files of an archive that may hold tables, and how to unpack each; none for what is no archive."""
    if not content.startswith((_ZIP_MARK, _EMPTY_ZIP_MARK)):
        return []
    archive = zipfile.ZipFile(io.BytesIO(content))
    if spreadsheets.is_workbook(archive):
        return []
    limits.check("its archives nest to depth", depth + 1, limits.ARCHIVE_DEPTH)
    _check_archive(archive, limits.FILE_BYTES if depth else limits.UNPACKED_BYTES)
    members = [
        m for m in archive.infolist() if _may_hold_tables(PurePath(m.filename), partial(archive.open, m))
    ]
    if not members:
        raise InputError("The archive holds no text, CSV or spreadsheet file.")
    return [(member.filename, partial(_unpack, archive, member)) for member in members]


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    limits.check("it unpacks to", member.file_size, limits.FILE_BYTES, " MB")
    with archive.open(member) as file:
        # Asking for the declared size keeps a member that lies about it from being unpacked whole.
        return file.read(member.file_size + 1)


def _without_gzip(content: bytes) -> bytes:
    if not content.startswith(_GZIP_MARK):
        return content
    with gzip.open(io.BytesIO(content)) as file:
        blocks: list[bytes] = []
        while block := file.read(limits.MB):
            blocks.append(block)
            limits.check("it unpacks to at least", len(blocks) * limits.MB, limits.FILE_BYTES, " MB")
    return b"".join(blocks)
