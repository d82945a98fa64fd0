"""Find the blocks of rows in a file, a range or a DataFrame, and the kind of each column."""

import math
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any, TypeAlias

from hlyl.errors import HlylError, InputError
from hlyl.labels import plain
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import Age, is_total, parse_age
from hlyl.reading.cells.numbers import NO_FIGURE
from hlyl.reading.cells.phrases import says
from hlyl.reading.grid import Grid, Row, as_text, cell_at, filled
from hlyl.reading.grids import files
from hlyl.reading.grids.frames import frame_cells, is_frame, without_empty_end
from hlyl.reading.lists import across, downloads, words
from hlyl.reading.lists.blocks import Block, Transposed, Unpivoted, block_of
from hlyl.reading.lists.overlapping_ages import follows
from hlyl.reading.lists.request import Request
from hlyl.reading.outlines.columns import Column, Kind
from hlyl.reading.outlines.outline import Outline
from hlyl.reading.outlines.references import column_index
from hlyl.reading.outlines.search import ReadAge, outlines, outlines_by

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | Sequence[Row] | pd.DataFrame"
_END = re.compile(r"(age |class )?(to|end|max|upper)( age| limit| bound)?")


@contextmanager
def named_in_errors(source: Source, request: Request) -> Iterator[None]:
    try:
        yield
    except HlylError as error:
        if not isinstance(source, str | os.PathLike):
            raise
        raise type(error)(f"{os.fspath(source)}: {request.reworded(str(error))}") from error


def find_blocks(source: Source, request: Request) -> tuple[list[Block], Request]:
    """Every run of rows that has ages and figures, and the request with what is known of a standard download."""
    grids = list(_grids(source, request))
    found: list[Block] = []
    known = request
    for grid in grids:
        content: Grid | Block = grid
        own = request
        if not request.read_age and (standard := downloads.known(grid, request)):
            known = own = replace(request, download=standard[0])
            content = standard[1]
        found += [content] if isinstance(content, Block) else _blocks(content, own)
    if found:
        return found, known
    if faults := " ".join(grid.fault for grid in grids if grid.fault):
        raise InputError(faults)
    age = request.given("age")
    raise request.misread(
        f"No rows of age and {request.subject} were found{f' with the ages in {age!r}' if age else ''}. "
        f"Give a column headed 'age', and the {request.subject} in a column beside it.",
        max(grids, key=lambda grid: len(grid.rows), default=Grid([])),
    )


def _grids(source: Source, request: Request) -> Iterator[Grid]:
    opening = request.opening.overruled_by({plain(key): value for key, value in request.columns.items()})
    if not isinstance(source, str | os.PathLike):
        yield files.prepared(Grid(_rows(source, request)), opening)
        return
    for document in files.documents(os.fspath(source)):
        for grid in files.grids_in(document.name, document.load(), opening):
            yield replace(grid, notes=tuple(map(request.reworded, grid.notes)))


def _rows(source: Any, request: Request) -> Sequence[Row]:
    if is_frame(source):
        header, *rows = frame_cells(source)
        # pandas numbers the columns that have no names.
        return rows if list(map(str, header)) == list(map(str, range(len(header)))) else [header, *rows]
    if not isinstance(source, Sequence) or not all(isinstance(row, list | tuple) for row in source):
        raise InputError(f"Give the {request.subject} as a path, a DataFrame or a list of rows.")
    return without_empty_end(source)


def _blocks(grid: Grid, request: Request) -> list[Block]:
    """A sheet of notes has none."""
    found = _runs(grid, request)
    if len(found) > 1 and (empty := _empty_totals(grid, found[0])):
        found = _runs(
            replace(grid, rows=[() if n in empty else row for n, row in enumerate(grid.rows)]), request
        )
    stated = {}
    if found and not isinstance(found[0], Transposed):
        stated = _stated_kinds(request, found[0].grid if isinstance(found[0], Unpivoted) else grid)
    found = [_with_kinds(block, stated, request) for block in found]
    if request.states_layout:
        named = [block for block in found if any(column.index in stated for column in block.figures)]
        found = [_without_needless_keys(block, stated) for block in named] or found
    return [block for block in found if block.figures and (request.given("age") or not _is_ranking(block))]


def _is_ranking(block: Block) -> bool:
    """Our own workbook of many areas has a sheet of ranks. These, or whole expectancies, can look like ages."""
    has_ages = vocabulary.is_age_header(block.age.caption) or any(age and age.end for age in block.ages)
    return not has_ages and any(plain(column.heading) == "rank" for column in (block.age, *block.columns))


def _runs(grid: Grid, request: Request) -> list[Block]:
    age = request.given("age")
    if match := re.fullmatch(r"row\s*([1-9]\d{0,6})", age.strip().lower()):
        return across.unpivoted_below(grid, int(match[1]) - 1, is_stated=True)
    if age:
        return list(map(block_of, _outlines_by(grid, age, request)))
    row = across.row_of_ages(grid)
    if row is not None and _has_causes_in_rows(grid, row, request):
        return across.unpivoted_below(grid, row)
    found = outlines(grid, request.read_age)
    if row is not None and not any(outline.across for outline in found):
        return across.unpivoted_below(grid, row)
    if found and (likelier := _likelier_ages(found[0], request.read_age or parse_age)):
        found = outlines(grid, request.read_age, likelier.index)
    return list(map(block_of, found))


def _outlines_by(grid: Grid, age: str, request: Request) -> list[Outline]:
    column = column_index(age, grid)
    if column is None:
        return []
    found = outlines(grid, request.read_age, column) if request.read_age else []
    if not found or any(None in outline.ages for outline in found):
        found = outlines_by(grid, column) or found
    # Where the ages are repeated further to the right, the columns that are named belong together.
    return [outline for outline in found if outline.age.index == column or not request.states_layout]


def _has_causes_in_rows(grid: Grid, ages: int, request: Request) -> bool:
    is_headed = any(says(as_text(cell), "cause") for row in grid.rows[: ages + 1] for cell in filled(row))
    return request.is_for_causes and (is_headed or bool(request.given("cause")))


def _likelier_ages(outline: Outline, read_age: ReadAge) -> Column | None:
    """Where no heading names the ages, any numbers that rise in small steps may have been taken for them."""
    if outline.across or vocabulary.is_age_header(outline.age.caption):
        return None
    for column in outline.columns:
        ages = [age for cell in column.cells if (age := read_age(cell))]
        if len(ages) < len(column.cells):
            continue
        # The numbers of the rows, such as the index that pandas writes, give way to labels of groups.
        if _are_groups(ages) and not any(age and age.end for age in outline.ages):
            return column
        # Of two columns of numbers, the ages come first.
        rises = all(earlier < later for earlier, later in pairwise(ages))
        counts_rows = [age.start for age in ages] == list(range(1, len(ages) + 1))
        if len(outline.columns) == 1 and column.index < outline.age.index and rises and not counts_rows:
            return column
    return None


def _are_groups(ages: Sequence[Age]) -> bool:
    groups = sorted({age for age in ages if age.end})
    return len(groups) > 1 and all(map(follows, groups, groups[1:]))


def _empty_totals(grid: Grid, first: Block) -> set[int]:
    """The rows for unknown age whose figures are all dashes, which must not end their block."""
    age = first.age.index
    return {
        number
        for number, row in enumerate(() if isinstance(first, Transposed) else grid.rows)
        if number > first.rows[0] and is_total(as_text(cell_at(row, age)))
        if filled(own := [cell_at(row, column.index) for column in first.figures])
        if all(as_text(cell).lower() in NO_FIGURE for cell in own)
    }


def _stated_kinds(request: Request, grid: Grid) -> dict[int, Kind]:
    """A column that has a role holds figures or causes. One by which rows are chosen is no further key."""
    kinds: dict[int | None, Kind] = {column_index(heading, grid): "text" for heading in request.keys}
    for role in request.roles:
        # These two say what the figures are, or name rows as often as a column.
        if role not in ("figures", "total") and not request.declines(role):
            for name in request.references(role, grid)[0]:
                kinds[column_index(name, grid)] = "text" if role == "cause" else "figures"
    return {index: kind for index, kind in kinds.items() if index is not None}


def _with_kinds(block: Block, stated: Mapping[int, Kind], request: Request) -> Block:
    """No guess overrules what is `stated`. Age groups that stand in two columns are joined."""
    ends = column_of_ends(block)
    # Classes of grouped deaths need not be whole years, so their reader joins them itself.
    joins = not request.read_age and not (ends and ends.index in stated)

    def kind(column: Column) -> Kind:
        if joins and (column is ends or _holds_widths(block, column)):
            return "age"
        if _numbers_the_rows(block, column):
            return "unused"
        # In a short list, sexes numbered 1 and 2 look like figures, and a sample of 2000 looks like a year.
        if column.kind == "figures" and vocabulary.is_sex_header(column.caption):
            return "sex"
        follows_figures = any(other.index < column.index for other in block.figures)
        return "figures" if column.kind == "year" and not column.headings and follows_figures else column.kind

    ages = block.ages
    if joins and ends:
        ages = [
            age and Age(age.start, math.inf if last is None or last.end else last.start)
            for age, last in zip(ages, map(parse_age, ends.cells), strict=True)
        ]
    columns = [replace(column, kind=stated.get(column.index) or kind(column)) for column in block.columns]
    return replace(block, ages=ages, columns=columns)


def column_of_ends(block: Block) -> Column | None:
    """With the age groups in two columns, such as From and To, the second."""
    beside = (column for column in block.columns if column.index == block.age.index + 1)
    return next((column for column in beside if _END.fullmatch(plain(words.spaced(column.heading)))), None)


def _numbers_the_rows(block: Block, column: Column) -> bool:
    """Such a column stands before the ages. It must not be taken for a cause, or under "No." for those surveyed."""
    first = as_text(column.cells[0])
    if column.index > block.age.index or len(block.rows) < 3 or first not in ("0", "1"):
        return False
    numbers = (str(int(first) + row - block.rows[0]) for row in block.rows)
    return all(as_text(cell) == number for cell, number in zip(column.cells, numbers, strict=True))


def _holds_widths(block: Block, column: Column) -> bool:
    """Demographers write n for the width of a group, and surveys for the number of people asked."""
    first = [age.start for age in block.ages[:4] if age]
    widths = [str(later - earlier) for earlier, later in pairwise(first)]
    return (
        column.caption == "n"
        and len(widths) > 1
        and list(map(as_text, column.cells[: len(widths)])) == widths
    )


def _without_needless_keys(block: Block, stated: Mapping[int, Kind]) -> Block:
    """Where no age has two rows, a column that changes from row to row does not tell lists apart."""
    named_keys = (column.cells for column in block.columns if stated.get(column.index) == "text")
    if len(set(zip(block.ages, *named_keys, strict=True))) < len(block.rows):
        return block
    columns = [
        replace(c, kind="unused")
        if c.kind in ("year", "sex", "place") and len(set(filled(c.cells))) > 1
        else c
        for c in block.columns
    ]
    return replace(block, columns=columns)
