"""A list whose ages run across the page, once or under each of several headings such as the sexes."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise, zip_longest

from hlyl.errors import InputError
from hlyl.labels import SEXES, Label, find_period
from hlyl.reading.cells import titles, vocabulary
from hlyl.reading.cells.ages import Age, is_total, parse_age, parse_ages
from hlyl.reading.cells.numbers import parse_number
from hlyl.reading.cells.phrases import says, without
from hlyl.reading.cells.stated_ages import with_unknown_words
from hlyl.reading.grid import Grid, Row, as_text, cell_at, column_letter, filled, most
from hlyl.reading.lists.blocks import Band, Block, Key, Series, unpivoted
from hlyl.reading.outlines.columns import columns_of

_TOP_ROWS = 50
_FEWEST_GROUPS = 3
_SUBHEADS = (Key("sex", "sex"), Key("year", "year"), Key("subhead", "text"))


def row_of_ages(grid: Grid) -> int | None:
    """The first row with several age groups, unless a column has them too."""

    def groups(cells: Row) -> int:
        return len({age for cell in cells if isinstance(cell, str) and (age := parse_age(cell)) and age.end})

    top = dict(islice(((n, row) for n, row in enumerate(grid.rows) if filled(row)), _TOP_ROWS))
    found = next((number for number, row in top.items() if groups(row) >= _FEWEST_GROUPS), None)
    return None if found is None or max(map(groups, zip_longest(*top.values()))) > 1 else found


def unpivoted_below(grid: Grid, row: int, is_stated: bool = False) -> list[Block]:
    """The rows of figures below the ages in `row`. Their keys are on their left, above their band, or in a subhead."""
    labels = list(map(as_text, grid.rows[row])) if row < len(grid.rows) else []
    read = parse_ages(labels)
    ages = _age_columns(labels, with_unknown_words(labels, read, lambda _: is_stated))
    first = next((n for n in range(row + 1, len(grid.rows)) if _has_figures(grid.rows[n], ages)), None)
    if first is None:
        return []
    # The header runs from `top` to the first figures, and the keys stand before the column `left`.
    top, left = row, min(ages)
    while top and not _is_title(grid.rows[top - 1], left):
        top -= 1
    below = [number for number in range(row + 1, first) if filled(grid.rows[number][left:])]
    bands = _bands(_under_merged_ages(ages) if below else ages, row)
    over = [_texts_over(bands, grid.rows[number]) for number in (*range(top, row), *below)]
    title_texts = [as_text(cell) for cells in grid.rows[:top] for cell in filled(cells)]
    found = _rows_of_figures(grid, row, below, ages, titles.label_of(grid, title_texts))
    beside = [[cell_at(grid.rows[number], index) for index in range(left)] for number in found]
    series = [
        Series(number, [*cells, *subheads, *(texts[place] for texts in over)], band)
        for place, band in enumerate(bands)
        for cells, (number, subheads) in zip(beside, found.items(), strict=True)
    ]
    keys = [*_keys_beside(grid.rows[top : row + 1], beside), *_SUBHEADS, *map(_key_above, over)]
    return [unpivoted(grid, title_texts, keys, series)]


def _age_columns(labels: Sequence[str], ages: Sequence[Age | None]) -> Band:
    """A label among the ages that has a digit and cannot be read is kept, so that it is reported."""
    known = [index for index, age in enumerate(ages) if age]
    near = range(known[0], min(known[-1] + 2, len(labels))) if known else ()
    return {
        index: (labels[index], ages[index])
        for index in near
        if ages[index] or (re.search(r"\d", labels[index]) and not is_total(labels[index]))
    }


def _has_figures(row: Row, ages: Band) -> bool:
    cells = filled([cell_at(row, index) for index in ages])
    return most(parse_number(cell) is not None for cell in cells) and not _is_years(cells)


def _is_years(cells: Row) -> bool:
    return len(set(cells)) < len(cells) and all(find_period(as_text(cell)) == as_text(cell) for cell in cells)


def _is_title(row: Row, left: int) -> bool:
    """True for a line to the left of the figures, and for one such as "Sex: | Females" that only reaches them."""
    cells = filled(row)
    is_setting = len(cells) == 2 and as_text(cells[0]).endswith(":")
    return bool(filled(row[:left])) and (is_setting or not filled(row[left:]))


def _under_merged_ages(ages: Band) -> Band:
    """An age that is written once, above a column for each sex, holds for all of these."""
    width = min((later - earlier for earlier, later in pairwise(ages)), default=1)
    return {index + offset: age for index, age in ages.items() for offset in range(width)}


def _bands(ages: Band, row: int) -> list[Band]:
    """The first column for each age, then the second, and so on."""
    bands: dict[int, dict[int, tuple[str, Age | None]]] = {}
    seen: Counter[object] = Counter()
    for index, (label, age) in ages.items():
        bands.setdefault(seen[age or label], {})[index] = label, age
        seen[age or label] += 1
    last = bands[len(bands) - 1]
    if len(last) < len(bands[0]):
        index, (label, _) = next(iter(last.items()))
        raise InputError(
            f"Row {row + 1}, column {column_letter(index)}: age {label} is repeated, but not all the other ages "
            "are. Give only the columns of one list."
        )
    return list(bands.values())


def _texts_over(bands: Sequence[Band], row: Row) -> list[str]:
    """What a header row says of each band. A merged heading stands over one of its columns, or just before them."""
    found: list[str] = []
    # Where a column for all ages stands before the second band, one may stand before the first too.
    gap = min(bands[1]) - max(bands[0]) - 1 if len(bands) > 1 else 0
    start = min(bands[0]) - max(gap, 0)
    for band in bands:
        own = {as_text(cell_at(row, index)) for index in band} - {""}
        before = list(map(as_text, filled(row[max(start, 1) : min(band)])))
        if own:
            found.append(own.pop() if len(own) == 1 else "")
        else:
            found.append((before or found or [""])[-1])
        start = max(band) + 1
    return found


def _rows_of_figures(grid: Grid, row: int, header: Sequence[int], ages: Band, label: Label) -> dict[int, Row]:
    """The sex, the year and any other subhead that each stands under. Before the first, the titles' `label` holds."""
    found = {}
    sex = year = group = ""
    since: list[str] = []
    for number in range(row + 1, len(grid.rows)):
        cells = grid.rows[number]
        if all(as_text(cell_at(cells, index)) == text for index, (text, _) in ages.items()):
            # Above a repeated header stand titles, which may say more than a sex or a year.
            own = titles.label_of(Grid([]), since)
            sex, year, group, since = own.sex or sex, own.year or year, own.population or group, []
        elif _has_figures(cells, ages):
            for text in since:
                if re.search(r"[^\W\d]", without(text, *SEXES, "sex", "year")):
                    group = text
                else:
                    sex, year = vocabulary.sex_in(text) or sex, find_period(text) or year
            found[number], since = (sex, year, group), []
        elif number not in header:
            since += map(as_text, filled(cells))
    first_sex, first_year = label.sex if sex else "", label.year if year else ""
    return {n: (sex or first_sex, year or first_year, group) for n, (sex, year, group) in found.items()}


def _keys_beside(header: Sequence[Row], rows: Sequence[Row]) -> list[Key]:
    """The columns to the left of the ages. Those that hold figures, such as a total, are set aside."""
    body = list(zip(*rows, strict=True))
    texts = [[as_text(cell_at(row, index)) for index in range(len(body))] for row in header]
    # The word "Age" stands before the ages, over a column that it does not head.
    texts = [["" if vocabulary.is_age_header(text) else text for text in cells] for cells in texts]
    keys = [Key("", "unused")] * len(body)
    for column in columns_of(texts, body, -1)[1]:
        kind = column.kind
        if kind in ("figures", "text") and _are_years(list(map(as_text, filled(column.cells)))):
            kind = "year"
        elif kind == "figures":
            is_sex, is_cause = vocabulary.is_sex_header(column.caption), says(column.heading, "cause")
            kind = "sex" if is_sex else "text" if is_cause else "unused"
        keys[column.index] = Key(column.caption, kind)
    return keys


def _are_years(texts: Sequence[str]) -> bool:
    return bool(texts) and all(len(text) < 10 and find_period(text)[:4] == text[:4] != "" for text in texts)


def _key_above(texts: Sequence[str]) -> Key:
    sexes = set(vocabulary.sexes_of(texts).values())
    if "" not in sexes and sexes != {"both"}:
        return Key("sex", "sex")
    return Key("year", "year") if _are_years(texts) else Key("band" if len(set(texts)) > 1 else "", "text")
