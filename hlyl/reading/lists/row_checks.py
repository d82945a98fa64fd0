"""Signs that the chosen rows are not one whole list: a second header, a lost age or figure, or shifted fields."""

import re
from collections.abc import Sequence
from statistics import mode

from hlyl.errors import InputError
from hlyl.labels import find_period, plain
from hlyl.reading.cells.ages import is_total, parse_age
from hlyl.reading.cells.numbers import is_number
from hlyl.reading.grid import as_text
from hlyl.reading.lists.blocks import UNREADABLE, Block, Entry
from hlyl.reading.lists.choosing import some_of
from hlyl.reading.lists.request import Request


def one_header(entries: Sequence[Entry], request: Request) -> Block:
    """The header that the rows stand under. A list may go on after a gap or a repeated header."""
    first, *others = dict.fromkeys(entry.block for entry in entries)
    if sheets := [block.grid for block in others if block.grid is not first.grid]:
        names = some_of(grid.sheet or grid.file for grid in (first.grid, *sheets))
        advice = request.advice("sheet", first.grid.sheet) if first.grid.sheet else "Give one file."
        raise InputError(f"There are several lists, in: {names}. {advice}")
    headings = {column.index: column.heading for column in first.columns}
    for block in others:
        if any(column.heading not in ("", headings.get(column.index)) for column in block.columns):
            raise InputError(
                f"Row {block.rows[0] + 1} begins a second list, under other headings. Give only one."
            )
    if re.search(r"\b(?:mid\w*|cent(?:re|er))\b", plain(first.age.heading)):
        raise InputError(
            f"The ages in {first.name(first.age)} are midpoints. Give each group a label such as 0-4."
        )
    return first


def check_ages(entries: Sequence[Entry], request: Request) -> list[Entry]:
    """Refuse a row that has lost its age or its figures, among the entries or touching them.

    A survey may leave the youngest ages empty. The entries below such rows are returned.
    """
    late_starts = []
    for entry in entries:
        if entry.age is UNREADABLE:
            raise _unreadable(entry, request)
        for other in entry.neighbours():
            figures = [other.text(column.index) for column in other.block.figures]
            if (age := parse_age(other.label)) and not any(figures):
                is_before = other.number < other.block.rows[0] and age < entry.age
                if not (is_before and "prevalence" in request.roles):
                    raise request.misread_row(
                        other, f"the figure for age {other.label} is empty, not a number."
                    )
                late_starts.append(entry)
            has_figures = any(is_number(text) and find_period(text) != text for text in figures)
            numbers_columns = all(re.fullmatch(r"\(?\d\)?", text) for text in (other.label, *figures))
            if (
                has_figures
                and not numbers_columns
                and not any(is_total(as_text(cell)) for cell in other.cells)
            ):
                raise _unreadable(other, request)
    return late_starts


def _unreadable(entry: Entry, request: Request) -> InputError:
    if entry.label:
        return request.misread_row(entry, f"{entry.label!r} is not an age or an age group.")
    return request.misread_row(entry, "the age is missing. If the row is a total, label it Total.")


def check_fields(entries: Sequence[Entry], header: Block, request: Request) -> None:
    """A decimal comma in a file of commas moves the rest of its row one column to the right."""
    if not header.grid.split_from_text:
        return
    headed = [column.index for column in (header.age, *header.columns) if column.headings]
    width = max(headed) + 1 if len(headed) > 1 else mode(len(entry.cells) for entry in entries)
    for entry in entries:
        if len(entry.cells) > width and is_number(entry.cells[width]):
            cause = f"{entry.where} has more fields than the {width} columns."
            hint = "Does a number hold the separator, such as a comma or a space?"
            raise request.misread(f"{cause} {hint}", header.grid, entry.number)
