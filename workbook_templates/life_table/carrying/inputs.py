"""The inputs of a saved workbook, found by their defined names, and their places in a new one."""

from dataclasses import dataclass, field, replace
from typing import cast

from workbook_templates.life_table.carrying.layout import Layout, paste_names
from workbook_templates.life_table.carrying.saved import Entries, Entry, Place, Saved
from workbook_templates.machinery import styles
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.rectangles import ranges
from workbook_templates.machinery.sheet_data import Content, Position, positions

_MOST_RANGES = 4
# Format 1 has its instructions in cells of the Paste sheet. They begin with these words.
_INSTRUCTIONS = (
    "Paste your life table into cell A1",
    "1. Clear columns A to J",
    "2. Copy an HMD life table",
    "3. Select A1 and paste",
    "4. On the Life table sheet",
    "For abridged or national tables",
)
_PASTED = styles.Style()


@dataclass
class Inputs:
    """`values` has the cells of each name, from the top down. `pastes` has each pasted sheet, by its name.

    `cells_read` has the old workbook's cells that these came from. `remarks` says what could not be taken as it was.
    """

    values: dict[str, list[Entry]] = field(default_factory=dict)
    pastes: dict[str, Entries] = field(default_factory=dict)
    cells_read: dict[str, set[Position]] = field(default_factory=dict)
    paste_sheets: set[str] = field(default_factory=set)
    remarks: list[str] = field(default_factory=list)

    def put_into(self, book: Book) -> None:
        places = Place.all_in(book)
        for name, entries in self.values.items():
            title, address = places[name]
            cells = book.cells[title]
            for at, entry in zip(positions(address), entries, strict=True):
                cells[at] = _content(entry), cells[at][1]
        for name, pasted in self.pastes.items():
            title = places[name].sheet
            book.cells[title].clear()
            book[title].print_area = None
            for at, entry in pasted.items():
                style = book.style_number(replace(_PASTED, number_format=entry.number_format))
                book.cells[title][at] = _content(entry), style


def read_inputs(saved: Saved, layout: Layout, new: Book) -> Inputs:
    """Those that both workbooks have. An input that only the `new` one has keeps its default."""
    inputs, wanted = Inputs(), input_names(new)
    for name, written in layout.places.items():
        at_first = Place(*written.rsplit("!", 1))
        if name in paste_names(wanted):
            _read_paste(inputs, saved, name, saved.sheet_of(name) or at_first.sheet)
        elif name in wanted:
            _read_cells(inputs, saved, name, at_first, new)
        elif name.startswith("input_"):
            inputs.remarks.append(
                f"The input at {at_first} was not carried, because the workbook no longer has it."
            )
    return inputs


def input_names(book: Book) -> list[str]:
    """Every name that begins with input_, or whose cells are yellow."""
    yellow = {number for style, number in book.style_numbers.items() if style.fill == styles.PALE_YELLOW}

    def is_yellow(title: str, address: str) -> bool:
        return bool(address) and book.cells[title].get(_corner(address), (None, None))[1] in yellow

    return [name for name, at in Place.all_in(book).items() if name.startswith("input_") or is_yellow(*at)]


def where(title: str, cells: set[Position]) -> str:
    """Such as "cells A6:J116 and L9 of the sheet Life table"."""
    *first, last = found = ranges(cells)
    if len(found) > _MOST_RANGES:
        *first, last = *found[:_MOST_RANGES], "others"
    listed = f"{', '.join(first)} and {last}" if first else last
    return f"cell{'s' * (len(cells) > 1)} {listed} of the sheet {title}"


def _read_paste(inputs: Inputs, saved: Saved, name: str, title: str) -> None:
    if title not in saved.titles:
        inputs.remarks.append(f"The sheet {title} was deleted, so nothing is pasted on the new one.")
        return
    inputs.paste_sheets.add(title)
    cells = saved.values(title)
    if saved.format_version == 1:
        cells = {at: entry for at, entry in cells.items() if not str(entry.value).startswith(_INSTRUCTIONS)}
    _note_formulas(inputs, title, cells)
    if filled := {at: entry for at, entry in cells.items() if entry.value is not None}:
        inputs.pastes[name] = filled


def _read_cells(inputs: Inputs, saved: Saved, name: str, at_first: Place, new: Book) -> None:
    place, new_place = saved.names.get(name, Place("", "")), Place.all_in(new)[name]
    if not place.address:
        inputs.remarks.append(
            f"The input at {at_first} was not carried, because its cell was deleted or pasted over. "
            f"Enter it again at {new_place}."
        )
        return
    cells, targets = saved.cells(place.sheet), positions(new_place.address)
    sources: list[Position | None] = [_corner(place.address)]
    if targets[1:]:
        # Rows may have been inserted or deleted, so each is known by the age on its left.
        column = _corner(place.address)[1]
        rows = {entry.value: row for (row, left), entry in reversed(cells.items()) if left == column - 1}
        ages = [new.cells[new_place.sheet][row, left - 1][0] for row, left in targets]
        sources = [(rows[age], column) if age in rows else None for age in ages]
    elif place.address != at_first.address:
        inputs.remarks.append(
            f"The input at {at_first} was moved to {place}, and was read there. Check {new_place} in the new workbook."
        )
    read = {at: cells.get(at, Entry()) for at in sources if at}
    inputs.cells_read.setdefault(place.sheet, set()).update(read)
    # An input that names a working cell is the workbook's own default.
    if any(entry.formula.startswith("calc_") for entry in read.values()):
        return
    if any(entry.formula for entry in read.values()):
        values = saved.values(place.sheet)
        read = {at: values.get(at, Entry()) for at in read}
        _note_formulas(inputs, place.sheet, read)
    inputs.values[name] = [read[at] if at else Entry() for at in sources]


def _note_formulas(inputs: Inputs, title: str, cells: Entries) -> None:
    outcomes = {
        True: "was carried as its last value, and no longer changes",
        False: "was left empty, because it had a formula with no value",
    }
    for has_value, outcome in outcomes.items():
        found = {
            at for at, entry in cells.items() if entry.formula and (entry.value is not None) == has_value
        }
        if found:
            subject = "Each formula in" if has_value else "The input in"
            inputs.remarks.append(f"{subject} {where(title, found)} {outcome}.")


def _corner(address: str) -> Position:
    return positions(address.partition(":")[0])[0]


def _content(entry: Entry) -> Content:
    # The file keeps 15 digits. An error value is written and calculated with as a formula's would be.
    return float(f"{entry.value:.15g}") if type(entry.value) is float else cast(Content, entry.value)
