"""Where each format of the workbook has its formulas and its labels, to tell them from what a user has typed.

The layouts of earlier formats are recorded beside this file, by `scripts.record_layout`.
"""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from hlyl.construction.example import example_table
from hlyl.table import LifeTable
from workbook_templates.life_table.build import life_table_book
from workbook_templates.life_table.carrying.saved import Place, Saved
from workbook_templates.life_table.content import Content
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.rectangles import ranges
from workbook_templates.machinery.sheet_data import Formula, Position, positions
from workbook_templates.pasted_table.reading.years import MOST_YEARS

VALUE, ANY_FORMULA = "value", "formula"
_TEXTS_AND_EXPONENTS = re.compile(r""""[^"]*"|'[^']*'|\dE[-+]\d|\(\)""")
_NOT_IN_OUTLINE = re.compile(r"[^-+*/^(),<=>]")
# In format 1 some working sheets stand before About. They are known by these names.
_WORKING_NAMES = ("calc_ready", "calc_countries", "calc_years")

Kinds = dict[Position, str]


@cache
def kind_of(formula: str) -> str:
    """VALUE for no formula, or else its brackets and operators, which no program changes on saving."""
    return "=" + _NOT_IN_OUTLINE.sub("", _TEXTS_AND_EXPONENTS.sub("", formula)) if formula else VALUE


@dataclass(frozen=True)
class Sample:
    """One workbook as HLYL wrote it: its names, and the kind of each cell, with the sheets in their order."""

    names: Mapping[str, Place]
    sheets: Mapping[str, Kinds]

    @classmethod
    def of_file(cls, saved: Saved) -> "Sample":
        sheets = {
            title: {at: kind_of(entry.formula) for at, entry in saved.cells(title).items()}
            for title in saved.titles
        }
        return cls(saved.names, sheets)

    @classmethod
    def of_book(cls, book: Book) -> "Sample":
        sheets = {
            title: {
                at: kind_of(content.text if type(content) is Formula else "")
                for at, (content, _) in book.cells[title].items()
            }
            for title in book.sheetnames
        }
        return cls(Place.all_in(book), sheets)

    @property
    def working_sheets(self) -> set[str]:
        titles = list(self.sheets)
        return {*titles[titles.index("About") + 1 :], *(self.names[name].sheet for name in _WORKING_NAMES)}


@dataclass(frozen=True)
class Layout:
    """`front` has the sheets that people use: for each kind of cell, the ranges in which it can occur.

    A working sheet moves with what was filled in, so `working` has only the ranges that always hold formulas.
    `places` has the address of each name that might be an input's.
    """

    front: dict[str, dict[str, str]]
    working: dict[str, str]
    places: dict[str, str]

    @classmethod
    def of(cls, samples: Sequence[Sample]) -> "Layout":
        front: dict[str, dict[str, set[Position]]] = {}
        working: dict[str, set[Position]] = {}
        for sample in samples:
            for title, kinds in sample.sheets.items():
                if title in sample.working_sheets:
                    formulas = {at for at, kind in kinds.items() if kind != VALUE}
                    working[title] = working.get(title, formulas) & formulas
                elif title not in (sample.names[name].sheet for name in paste_names(sample.names)):
                    for at, kind in kinds.items():
                        front.setdefault(title, {}).setdefault(kind, set()).add(at)
        names = samples[0].names
        return cls(
            {title: {kind: _joined(at) for kind, at in kinds.items()} for title, kinds in front.items()},
            {title: _joined(at) for title, at in working.items()},
            {name: str(place) for name, place in names.items() if name.startswith(("input_", "whatif_"))},
        )

    def kinds(self, title: str) -> dict[str, set[Position]]:
        written = self.front.get(title) or {ANY_FORMULA: self.working[title]}
        return {kind: {at for one in text.split() for at in positions(one)} for kind, text in written.items()}


def paste_names(names: Iterable[str]) -> list[str]:
    """Each stands for a whole sheet that users paste into."""
    return [name for name in names if name.startswith("input_") and name.endswith("_paste")]


def record_path(format_version: int) -> Path:
    return Path(__file__).with_name(f"format-{format_version}.json")


def longest_series() -> list[LifeTable]:
    """With this, a filled workbook's Trend sheet has all the rows that it can have."""
    table = example_table("female")
    return [replace(table, label=replace(table.label, year=str(1700 + step))) for step in range(MOST_YEARS)]


@cache
def layout(format_version: int, edition: str) -> Layout:
    """The present format needs no record, because its workbooks can be built."""
    if record_path(format_version).exists():
        return Layout(**json.loads(record_path(format_version).read_text(encoding="utf-8"))[edition])
    series = longest_series()
    contents = (Content(edition), *(Content(edition, table=series[-1], series=some) for some in ((), series)))
    return Layout.of([Sample.of_book(life_table_book(content)) for content in contents])


def _joined(cells: Iterable[Position]) -> str:
    return " ".join(ranges(cells))
