"""Where each format of the workbook has its formulas and its labels, to tell them from what a user has typed.

Each format's layout is recorded beside this file, by `scripts.record_layout`.
"""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from workbook_templates.machinery.sheet_data import Position, positions

VALUE, ANY_FORMULA = "value", "formula"
_TEXTS_AND_EXPONENTS = re.compile(r""""[^"]*"|'[^']*'|\dE[-+]\d|\(\)""")
_NOT_IN_OUTLINE = re.compile(r"[^-+*/^(),<=>]")


@cache
def kind_of(formula: str) -> str:
    """VALUE for no formula, or else its brackets and operators, which no program changes on saving."""
    return "=" + _NOT_IN_OUTLINE.sub("", _TEXTS_AND_EXPONENTS.sub("", formula)) if formula else VALUE


@dataclass(frozen=True)
class Layout:
    """`front` has the sheets that people use: for each kind of cell, the ranges in which it can occur.

    A working sheet moves with what was filled in, so `working` has only the ranges that always hold formulas.
    `places` has the address of each name that might be an input's.
    """

    front: dict[str, dict[str, str]]
    working: dict[str, str]
    places: dict[str, str]

    def kinds(self, title: str) -> dict[str, set[Position]]:
        written = self.front.get(title) or {ANY_FORMULA: self.working[title]}
        return {kind: {at for one in text.split() for at in positions(one)} for kind, text in written.items()}


def paste_names(names: Iterable[str]) -> list[str]:
    """Each stands for a whole sheet that users paste into."""
    return [name for name in names if name.startswith("input_") and name.endswith("_paste")]


def record_path(format_version: int) -> Path:
    return Path(__file__).with_name(f"format-{format_version}.json")


@cache
def layout(format_version: int, edition: str) -> Layout:
    return Layout(**json.loads(record_path(format_version).read_text(encoding="utf-8"))[edition])
