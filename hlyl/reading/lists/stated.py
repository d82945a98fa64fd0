"""The columns that the analyst names. No guess about a column may overrule what is stated."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from hlyl.reading.grid import Grid, as_text, filled
from hlyl.reading.lists.request import Request
from hlyl.reading.options import split_unit
from hlyl.reading.outlines.columns import Kind
from hlyl.reading.outlines.outline import Outline
from hlyl.reading.outlines.references import column_index

_TOP_ROWS = 50
_KEYS = ("year", "sex", "place")
# These say what the figures are, or name rows as often as a column.
_NO_COLUMN = ("figures", "total")


def references_in(text: str, grid: Grid) -> tuple[list[str], float | None]:
    """The columns and the unit in "C", "C+D" or "C/1000". A heading may itself have a plus sign or a slash."""
    if any(text == as_text(cell) for row in grid.rows[:_TOP_ROWS] for cell in row):
        return [text], None
    names, unit = split_unit(text)
    return [name.strip() for name in names.split("+")], unit


def stated_kinds(request: Request, grid: Grid) -> dict[int, Kind]:
    """A column that has a role holds figures or causes. One by which rows are chosen is no further key."""
    kinds: dict[int | None, Kind] = {column_index(heading, grid): "text" for heading in request.keys}
    for role in request.roles:
        if request.given(role) and role not in _NO_COLUMN and not request.declines(role):
            kind: Kind = "text" if role == "cause" else "figures"
            kinds |= {column_index(name, grid): kind for name in references_in(request.given(role), grid)[0]}
    return {index: kind for index, kind in kinds.items() if index is not None}


def is_stated(request: Request) -> bool:
    """True once the analyst has named the ages and a column of figures."""
    return bool(request.stated("age")) and any(
        request.stated(role) for role in request.roles if role != "cause"
    )


def as_stated(blocks: Sequence[Outline], request: Request, kinds: dict[int, Kind]) -> list[Outline]:
    found = [
        replace(block, columns=[replace(c, kind=kinds.get(c.index, c.kind)) for c in block.columns])
        for block in blocks
    ]
    figures = {index for index, kind in kinds.items() if kind == "figures"}
    if not is_stated(request):
        return found
    own = [block for block in found if figures & {column.index for column in block.columns}]
    return [_without_needless_keys(block, kinds) for block in own] or found


def _without_needless_keys(block: Outline, named: Collection[int]) -> Outline:
    """Where no age has two rows, a column that changes from row to row does not tell lists apart."""
    rows = list(
        zip(
            block.ages,
            *(c.cells for c in block.columns if c.index in named and c.kind == "text"),
            strict=True,
        )
    )
    if len(set(rows)) < len(rows):
        return block
    return replace(
        block,
        columns=[
            replace(c, kind="unused") if c.kind in _KEYS and len(set(filled(c.cells))) > 1 else c
            for c in block.columns
        ],
    )
