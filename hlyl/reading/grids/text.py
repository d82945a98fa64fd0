"""Text to rows: the line ends, the separator, and the row names that R and pandas write."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from hlyl.errors import InputError
from hlyl.labels import find_period
from hlyl.reading import limits
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.numbers import is_number
from hlyl.reading.grid import Grid, Row, as_text, filled, is_blank, most, spread_over
from hlyl.reading.grids.opening import CellRange

_NUMBER_OR_AGE = re.compile(r"[<+-]?[\d.,]*\d(?:[eE][+-]?\d+|[-–]\d+|\+)?|\.")
_ONE_NUMBER = re.compile(r'\s*"?[\d.]*\d,\d+(?:[eE][+-]?\d+)?"?\s*')
# Eurostat's TSV: the keys share the first column, as in "sex,age,geo\time", and a flag may follow a figure.
_PACKED_KEYS = re.compile(r"\w+(?:,\w+)+\\\w+\t")
_SAMPLE, _FEWEST_ROWS = 300, 5
# A sheet with so many cells in a row has been split already, however many titles it has.
_WIDE_ROW = 8


def check_is_table(text: str) -> None:
    """Name the things that people save in place of a table."""
    start = text[:4000].lstrip().lower()
    if start.startswith(("<!doctype html", "<html", "<head")) or "<body" in start:
        if re.search("log ?in|password|sign in", text[:500_000], re.IGNORECASE):
            raise InputError(
                "This is a saved login page, not data. Sign in (for the HMD, at mortality.org), then download "
                "the table again."
            )
        raise InputError("This is a web page, not a table. Download the data file itself.")
    if start.startswith("%pdf"):
        raise InputError("This is a PDF. Use the same table as a spreadsheet or text file.")
    if re.search(r"[\x00-\x08]", start):
        raise InputError("This is neither text nor a spreadsheet (xlsx, xls, ods) nor a zip archive.")


def text_rows(text: str, cells: CellRange, separator: str | None) -> list[Row]:
    """The lines outside `cells` are left empty, and have no say in the separator."""
    limits.check("its rows number", max(text.count("\n"), text.count("\r")), limits.ROWS)
    lines = re.split(r"\r*\n|\r", text)[cells.top : cells.bottom]
    if not lines:
        return []
    if not separator and _PACKED_KEYS.match(lines[0]):
        lines = [re.sub(r"\\\w+|(?<=[\d:]) [a-z]*(?=\t|$)", "", line).replace(",", "\t") for line in lines]
    if not separator and lines[0].startswith('"Notes"\t'):
        # CDC WONDER's footer would outvote a table of two or three rows.
        separator = "\t"
    return [*[()] * cells.top, *_split_lines(lines, separator)]


def _split_lines(lines: Sequence[str], stated: str | None = None) -> list[Row]:
    """A row for each line, so that row numbers are line numbers."""
    with_digits = [line for line in spread_over(lines, 4 * _SAMPLE) if re.search(r"\d", line)] or lines[:1]
    separator = stated or _separator(spread_over(with_digits, _SAMPLE))
    if separator in (" ", None) and _is_quoted_with_spaces(lines):
        separator, rows = " ", _split_csv([line.strip() for line in lines], " ")
    elif separator is None:
        return [[line.strip().strip('"')] for line in lines]
    elif separator == " ":
        limits.check("its cells number", sum(map(len, lines)) / 10, limits.CELLS)
        rows = _split_at_spaces(lines, with_digits)
    else:
        limits.check("its cells number", sum(line.count(separator) for line in lines), limits.CELLS)
        rows = _split_csv(lines, separator)
    return _without_row_names(rows, lines, separator)


def _is_quoted_with_spaces(lines: Sequence[str]) -> bool:
    """R's write.table puts every heading in quotation marks, and a space between them."""
    first = next((line for line in lines if line.strip()), "")
    return bool(re.fullmatch(r'\s*"[^"]*"(?: +"[^"]*")+\s*', first)) or (
        len(lines) > 1 and bool(re.fullmatch(r'"[^"]*"', first) and re.fullmatch(r'"[^"]*" \S+', lines[1]))
    )


def _separator(sample: Sequence[str]) -> str | None:
    unquoted = [re.sub(r'"[^"]*"', "0", line) for line in sample]
    for separator in "\t;|":
        if most(separator in line.strip(" ") for line in unquoted):
            # It may only be punctuation in a column of text, with all the figures between commas.
            has_figures = most(_has_number(line, separator) for line in unquoted)
            return "," if not has_figures and most(_has_number(line, ",") for line in sample) else separator
    tokens = [line.strip().strip('"').split() for line in sample]
    if most(len(row) > 1 and all(_NUMBER_OR_AGE.fullmatch(token) for token in row) for row in tokens):
        return " "
    if most(_ONE_NUMBER.fullmatch(line) and line.lstrip('" ').startswith("0,") for line in sample):
        return None
    # The notes around a short table may have more lines than it has.
    tabular = [mark for mark in "\t;|," if _has_table([_fields(line, mark) for line in unquoted])]
    if most("," in line for line in unquoted) and ("," in tabular or not tabular):
        return ","
    if tabular:
        return tabular[0]
    return " " if most(len(row) > 1 for row in tokens) else None


def _fields(line: str, separator: str) -> int:
    return line.count(separator) + 1 if _has_number(line, separator) else 0


def _has_table(widths: Sequence[int]) -> bool:
    """True if several rows in a run have the same number of fields. A row with no figure counts as having none."""
    return any(width > 1 and len(list(run)) >= _FEWEST_ROWS for width, run in groupby(widths))


def _has_number(line: str, separator: str) -> bool:
    return any(_NUMBER_OR_AGE.fullmatch(field.strip(' "%')) for field in line.split(separator))


def _split_at_spaces(lines: Sequence[str], sample: Sequence[str]) -> list[Row]:
    usual = Counter(len(line.split()) for line in sample).most_common(1)[0][0]
    rows: list[Row] = []
    for line in lines:
        whole = line.strip().strip('"')
        tokens = whole.split()
        is_title = len(tokens) > 1 and not _NUMBER_OR_AGE.fullmatch(tokens[1]) and not whole[0].isdigit()
        rows.append([whole] if is_title and (len(tokens) != usual or ", " in whole) else tokens)
    return rows


def _split_csv(lines: Sequence[str], separator: str) -> list[Row]:
    rows: list[Row] = []
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=separator, strict=True, skipinitialspace=True
    )
    try:
        for row in reader:
            if (line := lines[len(rows)])[:1] == " " and row and row[0][:1].isalpha():
                # An indented name is a part of the one above it.
                row[0] = line[: len(line) - len(line.lstrip(" "))] + row[0]
            rows.append(row)
            while len(rows) < reader.line_num:
                rows.append([])
    except csv.Error:
        # A stray quotation mark must not swallow the lines after it.
        try:
            return [
                next(csv.reader([line], delimiter=separator, skipinitialspace=True), []) for line in lines
            ]
        except csv.Error as error:
            raise InputError(f"This is not a table: {error}.") from error
    return rows


def unpack_lines(grid: Grid, separator: str | None = None) -> Grid:
    """Split a grid that holds whole lines in one column; leave any other as it is."""
    top = grid.top
    sample = [cells for row in spread_over(grid.rows[top:], 12) if (cells := filled(row))]
    are_lines = most(len(cells) == 1 and isinstance(cells[0], str) for cells in sample)
    if not are_lines or any(len(filled(row)) >= _WIDE_ROW for row in grid.rows[:_SAMPLE]):
        return grid
    widths = [len(filled(row)) if any(map(is_number, row)) else 0 for row in grid.rows[top : top + _SAMPLE]]
    if _has_table(widths):
        return grid
    lines = [re.sub(r"[\r\n]+", " ", " ".join(map(str, filled(row)))) for row in grid.rows]
    rows = _split_lines(lines, separator)
    if sum(len(row) > 1 for row in rows) <= sum(len(filled(row)) > 1 for row in grid.rows):
        return grid
    return replace(grid, rows=rows, split_from_text=True)


def _without_row_names(rows: list[Row], lines: Sequence[str], separator: str) -> list[Row]:
    """Put each heading over its column, and empty a first column that only numbers the rows.

    R's write.table gives the row names no heading at all, so that its header is one field short.
    """
    if len(rows) < 3 or not rows[0] or len(rows[1]) < 2:
        return rows
    header = [as_text(cell) for cell in rows[0]]
    is_short = len(header) == len(rows[1]) - 1 and all(header) and not is_blank(rows[1][-1])
    if not is_short and (header[0] or len(header) != len(rows[1])):
        return rows
    body = [row for row in rows[1:] if row]
    names = [str(row[0]) for row in body]
    if len(set(map(len, body))) > 1 or len(set(names)) < len(names):
        return rows
    is_quoted = lines[0].startswith('"') and lines[1].startswith(f'"{names[0]}"{separator}')
    is_count = names == [str(number + 1) for number in range(len(names))]
    has_ages = any(map(vocabulary.is_age_header, header))
    if is_short:
        # Among commas, a field too many is more likely a decimal comma.
        is_clear = separator != "," and (is_count or (not has_ages and all(map(_heads_figures, header))))
        if not (is_quoted or is_clear):
            return rows
        header = ["", *header]
    if all(map(str.isdecimal, names)) and (has_ages or (is_count and (is_quoted or is_short))):
        return [header, *(["", *row[1:]] if row else row for row in rows[1:])]
    return [header, *rows[1:]]


def _heads_figures(text: str) -> bool:
    return bool(vocabulary.measure_of(text) or vocabulary.sex_named(text) or find_period(text))
