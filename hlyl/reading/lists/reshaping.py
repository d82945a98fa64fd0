"""Put an outline in the form that lists are read in: ages down the page, each group with its end."""

import math
import re
from dataclasses import fields, replace
from itertools import pairwise

from hlyl.labels import plain
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import Age, parse_age
from hlyl.reading.grid import as_text
from hlyl.reading.lists import words
from hlyl.reading.outlines.outline import Column, Outline, ReadAge


class TurnedColumn(Column):
    """A row of a list whose ages run across the page. Its index is that of the row."""


def down_the_page(block: Outline) -> Outline:
    if not block.across:
        return block

    def turned(column: Column) -> Column:
        own = {field.name: getattr(column, field.name) for field in fields(column)}
        return TurnedColumn(**own | {"index": block.across[column.index]})

    grid = replace(block.grid, rows=block.grid.columns(), split_from_text=False)
    return replace(
        block, grid=grid, age=turned(block.age), columns=list(map(turned, block.columns)), across=()
    )


def ages_on_the_left(block: Outline, read_age: ReadAge) -> int | None:
    """Figures that rise in small steps look more like ages than wide groups do. Unless headed, ages come first."""
    if block.across or len(block.columns) != 1 or vocabulary.is_age_header(block.age.own):
        return None
    (other,) = block.columns
    ages = [age for cell in other.cells if (age := read_age(cell))]
    rises = len(ages) == len(other.cells) and all(earlier < later for earlier, later in pairwise(ages))
    counts_rows = [age.start for age in ages] == list(range(1, len(ages) + 1))
    return other.index if other.index < block.age.index and rises and not counts_rows else None


def with_true_kinds(block: Outline) -> Outline:
    """In a short list, sexes numbered 1 and 2 look like figures, and a sample of 2000 looks like a year."""

    def true_kind(column: Column) -> Column:
        if column.kind == "figures" and vocabulary.is_sex_header(column.own):
            return replace(column, kind="sex")
        follows_figures = any(other.index < column.index for other in block.figures)
        is_no_year = column.kind == "year" and not column.headings and follows_figures
        return replace(column, kind="figures") if is_no_year else column

    return replace(block, columns=list(map(true_kind, block.columns)))


def column_of_ends(block: Outline) -> Column | None:
    """With the age groups in two columns, such as From and To, the second."""
    beside = (column for column in block.columns if column.index == block.age.index + 1)
    return next((column for column in beside if _is_end(column.heading)), None)


def _is_end(heading: str) -> bool:
    return bool(
        re.fullmatch(r"(age |class )?(to|end|max|upper)( age| limit| bound)?", plain(words.spaced(heading)))
    )


def with_ends(block: Outline) -> Outline:
    """Join the two columns of an age group, and set aside a column of the groups' widths."""
    ends = column_of_ends(block)
    others = [replace(c, kind="age") if c is ends or _holds_widths(block, c) else c for c in block.columns]
    if not ends:
        return replace(block, columns=others)
    lasts = map(parse_age, ends.cells)
    ages = [
        age and Age(age.start, math.inf if last is None or last.end else last.start)
        for age, last in zip(block.ages, lasts, strict=True)
    ]
    return replace(block, ages=ages, columns=others)


def _holds_widths(block: Outline, column: Column) -> bool:
    """Demographers write n for the width of a group, and surveys for the number of people asked."""
    first = [age.start for age in block.ages[:4] if age]
    widths = [str(later - earlier) for earlier, later in pairwise(first)]
    return column.own == "n" and len(widths) > 1 and list(map(as_text, column.cells[: len(widths)])) == widths
