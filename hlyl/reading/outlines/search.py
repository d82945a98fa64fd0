"""Find the outlines on a grid.

This is the one header detector. It demands no particular measure, so it serves life tables, prevalence,
exposures, causes and grouped deaths alike.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from operator import itemgetter

import numpy as np

from hlyl.labels import Label, find_period
from hlyl.reading.cells import titles, vocabulary
from hlyl.reading.cells.ages import Age, parse_age, parse_ages
from hlyl.reading.cells.numbers import is_number, parse_column
from hlyl.reading.cells.stated_ages import with_unknown_words
from hlyl.reading.grid import Cell, Grid, Row, as_text, filled, is_blank, most
from hlyl.reading.outlines import rows as row_finder
from hlyl.reading.outlines.across import outlines_across
from hlyl.reading.outlines.columns import columns_of
from hlyl.reading.outlines.headings import Texts, split_above
from hlyl.reading.outlines.outline import Outline
from hlyl.reading.outlines.rows import ReadAges

ReadAge = Callable[[Cell], Age | None]
# IHME's codes for the age groups of its life tables, and the age at which each starts.
_IHME_AGES = {28: 0, 5: 1, **{code: 5 * code - 25 for code in range(6, 21)}, 30: 80, 31: 85, 32: 90, 33: 95}
_IHME_AGES |= {235: 95, 44: 100, 45: 105, 148: 110}


def outlines(
    grid: Grid, read_age: ReadAge | None = None, age_column: int | None = None, unpivot: bool = False
) -> list[Outline]:
    """Each run of rows with its header; none if the grid has no ages.

    `read_age` gives None for a cell that is no label of a row. Rows of totals are left out. `unpivot` allows
    outlines with a `spread`.
    """
    read: ReadAges = parse_ages if read_age in (None, parse_age) else partial(_each, read_age)
    columns = grid.columns()
    age = row_finder.headed_age_column(grid.rows, columns, read) if age_column is None else age_column
    if age is None:
        if wide := outlines_across(grid, read, unpivot):
            return _labelled(grid, wide)
        age = row_finder.unheaded_age_column(columns, read)
    if age is None:
        return []
    found = _down(grid, columns, age, read)
    panels = _panels(found[0], read) if found else []
    if not panels:
        return found
    views = [(_panel_view(grid, panels, number), own_age) for number, (_, own_age) in enumerate(panels)]
    return [outline for view, own_age in views for outline in _down(view, view.columns(), own_age, read)]


def outlines_by(grid: Grid, age: int) -> list[Outline]:
    """The outlines by the column that the analyst names as the ages, in whatever language it is.

    A panel beside them counts only if it goes on with their ages. Rows labelled in words alone, such as a total in an
    unknown language, are left out with a note.
    """
    found = outlines(grid, age_column=age)
    beside = [outline for outline in found if outline.age.index != age]
    if not beside or _youngest(beside[0]) <= _youngest(found[0]):
        found = _down(grid, grid.columns(), age, parse_ages, any_words=True)
    ageless = {number: text for outline in found for number, text in _rows_in_words(outline)}
    if not ageless:
        return found
    labels = ", ".join(map(repr, list(dict.fromkeys(ageless.values()))[:5]))
    rows = [() if number in ageless else row for number, row in enumerate(grid.rows)]
    note = f"Rows whose label has no age were left out: {labels}."
    return outlines_by(replace(grid, rows=rows, notes=(*grid.notes, note)), age)


def _rows_in_words(outline: Outline) -> Iterator[tuple[int, str]]:
    """Where the infants or the open group would stand, and are missing, such a row may be theirs, and so it stays."""
    known = set(filter(None, outline.ages))
    padded = [None, *outline.ages, None]
    for position in [position for position, age in enumerate(outline.ages) if not age]:
        text, before, after = as_text(outline.age.cells[position]), padded[position], padded[position + 2]
        rest = None
        if before and before == max(known) and before.end != math.inf:
            rest = slice(max(position - len(known), 0), position)
        elif after and after == min(known) and after.start == 1:
            rest = slice(position + 1, position + 1 + len(known))
        is_words = text[:1].isalpha() and not any(map(str.isdigit, text))
        if is_words and (not rest or any(_is_sum(c.cells[position], c.cells[rest]) for c in outline.figures)):
            yield outline.rows[position], text


def _is_sum(cell: Cell, others: Row) -> bool:
    own, *rest = np.nan_to_num(parse_column([cell, *others])[0])
    return bool(own > 0 and math.isclose(own, sum(rest), rel_tol=0.01))


def _youngest(outline: Outline) -> int:
    return min(filter(None, outline.ages), default=Age(0)).start


def outline_without_ages(grid: Grid) -> Outline | None:
    """With no age column, the rows of numbers are ages 0, 1, 2, ..."""
    numeric = [number for number, row in enumerate(grid.rows) if most(map(is_number, filled(row)))]
    if len(numeric) < 10:
        return None
    last = max(number for number, row in enumerate(grid.rows[: numeric[-1] + 2]) if _is_short(row))
    rows = list(range(numeric[0], max(last, numeric[-1]) + 1))
    body = _take(grid.columns(), rows)
    title_texts, header = split_above(grid.rows[: rows[0]], _used(body), len(body))
    age, columns = columns_of(header, body, -1)
    ages: list[Age | None] = [Age(number) for number in range(len(rows))]
    return Outline(grid, title_texts, titles.label_of(grid, title_texts), age, rows, ages, columns, header)


def _each(read_age: ReadAge, cells: Row) -> list[Age | None]:
    return list(map(read_age, cells))


def _take(columns: Sequence[Row], rows: Sequence[int]) -> list[Row]:
    if rows[-1] - rows[0] == len(rows) - 1:
        return [column[rows[0] : rows[-1] + 1] for column in columns]
    return list(map(itemgetter(*rows), columns))


def _used(body: Sequence[Row]) -> list[int]:
    return [index for index, cells in enumerate(body) if not all(map(is_blank, cells[:200]))]


def _ages(cells: Row, read: ReadAges) -> list[Age | None]:
    heading = as_text(next(iter(filled(cells[:20])), ""))
    if heading.lower() in ("age_group_id", "age_id"):
        codes = [int(text) if (text := as_text(cell)).isdecimal() else -1 for cell in cells]
        if {28, 5, 30} <= set(codes):
            return [Age(_IHME_AGES[code]) if code in _IHME_AGES else None for code in codes]
    return read(cells)


def _down(
    grid: Grid, columns: Sequence[Row], age: int, read: ReadAges, any_words: bool = False
) -> list[Outline]:
    ages = _ages(columns[age], read)
    if any_words:
        ages = with_unknown_words(columns[age], ages, lambda n: row_finder.has_figures(grid.rows[n], age))
    row_finder.carry_merged_ages(grid.rows, columns[age], ages)
    found: list[Outline] = []
    for above, rows in row_finder.runs(grid.rows, ages, age):
        body = _take(columns, rows)
        if unit := _part_of_a_year(above):
            for number in rows:
                ages[number] = parse_age(f"{as_text(columns[age][number])} {unit}")
        title_texts, header = split_above(above, _used(body), len(body))
        if found and not _is_new_header(header):
            title_texts = [as_text(cell) for row in above for cell in filled(row)]
            header = list(found[-1].header)
        age_column, others = columns_of(header, body, age)
        own_ages = [ages[number] for number in rows]
        found.append(Outline(grid, title_texts, Label(), age_column, rows, own_ages, others, header))
    return _labelled(grid, found)


def _part_of_a_year(above: Sequence[Row]) -> str:
    """The word "Days", or the like, where it stands alone above the rows of the first year."""
    words = [as_text(cell) for row in above[-1:] for cell in filled(row)]
    age = parse_age(f"1-7 {words[0]}") if len(words) == 1 else None
    return words[0] if age and age.days else ""


def _is_new_header(header: Sequence[Texts]) -> bool:
    texts = [text for row in header for text in row if text]
    has_labels = any(len(list(filter(test, texts))) > 1 for test in (vocabulary.sex_named, find_period))
    return has_labels or any(vocabulary.measure_of(text) or vocabulary.is_age_header(text) for text in texts)


def _labelled(grid: Grid, found: Sequence[Outline]) -> list[Outline]:
    if not found:
        return []
    # The first year's weeks may stand in a block of their own, before age 0.
    firsts = [next(filter(None, outline.ages), Age(0)) for outline in found]
    lasts = [next(filter(None, reversed(outline.ages)), Age(0)) for outline in found]
    restarts = [
        True,
        *(not last.days and first <= last for first, last in zip(firsts[1:], lasts, strict=False)),
    ]
    labels = titles.block_labels(grid, [outline.titles for outline in found], restarts)
    return [_with_label(outline, label) for outline, label in zip(found, labels, strict=True)]


def _with_label(outline: Outline, label: Label) -> Outline:
    """Beside columns for men and for women, a title or a file's name gives the other columns to neither."""
    has_each = {"female", "male"} <= {column.sex for column in outline.columns}
    return replace(outline, label=replace(label, sex="") if has_each and label.sex != "both" else label)


def _panels(outline: Outline, read: ReadAges) -> list[tuple[int, int]]:
    """Where tables with different ages stand side by side: each one's first column, and its column of ages."""
    kinds = {column.index: column.kind for column in outline.columns}
    keys_before = sum(index < outline.age.index for index in kinds)
    panels, differ = [(0, outline.age.index)], False
    for column in outline.columns:
        if column in outline.repeated_ages and column.index > panels[-1][1]:
            between = [index for index in kinds if panels[-1][1] < index < column.index]
            figures = [index for index in between if kinds[index] == "figures"]
            if figures and max(kinds) > column.index:
                panels.append((max(figures[-1] + 1, column.index - keys_before), column.index))
                differ = differ or keys_before > 0 or read(column.cells) != outline.ages
    return panels if differ else []


def _panel_view(grid: Grid, panels: Sequence[tuple[int, int]], number: int) -> Grid:
    """The grid with the other panels blanked, so that rows and letters stay true."""
    (start, age), first_end = panels[number], panels[1][0]
    end = panels[number + 1][0] if number + 1 < len(panels) else None

    def cut() -> Iterator[Row]:
        for row in grid.rows:
            own = row[start:end]
            if filled(own) or (number == 0 and any(map(is_number, row))):
                yield [*[None] * start, *own]
            elif not any(map(is_number, row[:first_end])):
                # A title that is written once holds for every panel.
                yield [*[None] * (age - panels[0][1]), *(row[:first_end] if filled(row[:first_end]) else row)]
            else:
                yield []

    return replace(grid, rows=list(cut()), split_from_text=False)


def _is_short(row: Row) -> bool:
    return not all(map(is_blank, row)) and all(len(as_text(cell)) < 8 or is_number(cell) for cell in row)
