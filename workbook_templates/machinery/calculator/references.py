"""The references in a formula's text, and the cells that they mean."""

import re
from functools import cache

from openpyxl.utils.cell import column_index_from_string

STRING = r'(?:"[^"]*+")++'
# Stands for a reference in a template.
PLACEHOLDER = "@"
_CELL = r"\$?[A-Z]{1,3}+\$?\d++"
_WHOLE = r"\$?[A-Z]{1,3}+:\$?[A-Z]{1,3}+|\$?\d++:\$?\d++"
_STRING_OR_REFERENCE = re.compile(
    rf"(?=[\"'$A-Z])(?:({STRING})|(?<![\w.])((?:(?:'[^']++'|\w++)!)?(?:{_CELL}(?::{_CELL})?|{_WHOLE}))(?![\w(]))"
)
_CORNER = re.compile(r"(?:(\$?)([A-Z]+))?(?:(\$?)(\d+))?")

# The sheet's title ("" for the formula's own), then top, left, bottom and right. 0 is the sheet's edge.
Bounds = tuple[str, int, int, int, int]


def template_of(formula: str) -> tuple[str, list[str]]:
    """The formula without its references, which similar formulas share; and the references."""
    parts = _STRING_OR_REFERENCE.split(formula)
    references = parts[2::3]
    parts[2::3] = [part and PLACEHOLDER for part in references]
    return "".join(filter(None, parts)), list(filter(None, references))


@cache
def parse_reference(reference: str) -> tuple[Bounds, tuple[bool, ...]]:
    """Its bounds, and for each of the four whether it moves when the formula is copied."""
    title, _, address = reference.rpartition("!")
    first, _, last = address.partition(":")
    edges, moves = [], []
    for corner in (first, last or first):
        if not (found := _CORNER.fullmatch(corner)):
            raise NameError(f"{reference} is neither a reference nor the name of one.")
        fixed_column, column, fixed_row, row = found.groups()
        edges += [int(row or 0), column_index_from_string(column) if column else 0]
        moves += [bool(row and not fixed_row), bool(column and not fixed_column)]
    top, left, bottom, right = edges
    return (title.strip("'"), top, left, bottom, right), tuple(moves)
