"""Tell the titles above a table from its header rows, and see which heading reaches over which column."""

import re
from collections.abc import Sequence

from hlyl.labels import find_period
from hlyl.reading.cells import titles, vocabulary
from hlyl.reading.cells.phrases import says
from hlyl.reading.cells.place_names import is_place
from hlyl.reading.grid import Row, as_text

Texts = list[str]
# What pandas and R write where a heading was empty, and add to one that is repeated.
_ADDED = re.compile(r"^Unnamed: \d+(?:_level_\d+)?$|\.\.\.\d+$|(?<=[x)])\.\d$")


def split_above(above: Sequence[Row], used: Sequence[int], width: int) -> tuple[Texts, list[Texts]]:
    """The titles, and the header rows at full width. `used` are the columns that have cells below."""
    rows = [[*map(_text, row), *[""] * (width - len(row))] for row in above]
    rows = [row for row in rows if any(row)]
    heads = [_heads_columns(row) for row in rows]
    if rows and not any(heads):
        heads[-1] = _is_last_resort(rows[-1], used)
    # Next to a header row, a lone word is part of a longer heading, and a few words name the blocks below them.
    for order in (range(1, len(rows)), range(len(rows) - 2, -1, -1)):
        for number in order:
            row, neighbour = rows[number], number - order.step
            names_blocks = order.step < 0 and _names_blocks(row, rows[neighbour], used)
            heads[number] = heads[number] or (heads[neighbour] and (names_blocks or _is_lone_word(row, used)))
    title_texts = [text for row, head in zip(rows, heads, strict=True) if not head for text in _titles(row)]
    return title_texts, [row for row, head in zip(rows, heads, strict=True) if head]


def _text(cell: object) -> str:
    return _ADDED.sub("", as_text(cell))


def _titles(row: Texts) -> Texts:
    cells = [text for text in row if text]
    if _is_setting(cells):
        return [f"{cells[0].rstrip(': ')}: {cells[1]}"]
    return [" ".join(cells)] if _is_split_sentence(cells) else cells


def _is_setting(cells: Texts) -> bool:
    """True for "Sex | Females" and "Table name: | ...", which hold for the whole table."""
    if len(cells) != 2:
        return False
    tests = (vocabulary.is_sex_header, vocabulary.is_year_header, vocabulary.place_kind)
    is_key = any(test(cells[0]) for test in tests) and not vocabulary.measure_of(cells[1])
    return cells[0].endswith(":") or (is_key and not vocabulary.is_age_header(cells[1]))


def _is_split_sentence(cells: Texts) -> bool:
    """True for a title that was cut at its spaces, like the figures below it."""
    joined = " ".join(cells)
    is_cut = len(joined.split()) == len(cells) and not any(map(vocabulary.measure_by_symbol, cells))
    return is_cut and says(joined, "life_table") and not any(map(vocabulary.is_age_header, cells[:2]))


def _heads_columns(row: Texts) -> bool:
    cells = [text for text in row if text]
    if (
        len(cells) < 2
        or titles.hmd_label(", ".join(cells), "")
        or _is_split_sentence(cells)
        or _is_setting(cells)
    ):
        return False
    if cells[0].endswith(":") or (says(cells[0], "life_table") and not any(map(_names_a_column, cells))):
        return False
    named = sum(map(_names_a_column, cells))
    years = sum(len(text) < 12 and bool(find_period(text)) for text in cells)
    if named > 1 or years > 1 or len(cells) > 3 or (len(cells) > 2 and vocabulary.place_kind(cells[0])):
        return True
    return named == 1 and (vocabulary.is_age_header(cells[0]) or (max(map(len, cells)) < 30 and not years))


def _names_a_column(text: str) -> bool:
    tests = (vocabulary.measure_of, vocabulary.is_age_header, vocabulary.sex_named, vocabulary.is_year_header)
    return any(test(text) for test in tests)


def _is_last_resort(row: Texts, used: Sequence[int]) -> bool:
    """With no better header, the last row will do if it has a symbol, or a word for each column."""
    if any(len(text) < 25 and vocabulary.measure_by_symbol(text) for text in row):
        return True
    if titles.hmd_label(", ".join(filter(None, row)), "") or says(" ".join(row), "life_table"):
        return False
    return len(used) > 1 and all(row[index] for index in used[1:]) and not row[used[0]].endswith(":")


def _names_blocks(row: Texts, below: Texts, used: Sequence[int]) -> bool:
    places = [index for index, text in enumerate(row) if text]
    if len(places) < 2 or not used or any(len(text) > 60 or text.endswith(":") for text in row):
        return False
    are_over_the_same = len({below[index] for index in places}) == 1 and bool(below[places[0]])
    return are_over_the_same or places[0] > used[0] or sum(is_place(row[index]) for index in places) > 1


def _is_lone_word(row: Texts, used: Sequence[int]) -> bool:
    cells = [text for text in row if text]
    if len(cells) != 1 or not used or any(row[: used[0] + 1]):
        return False
    text = cells[0]
    is_title = vocabulary.sex_in(text) or find_period(text) or is_place(text) or says(text, "life_table")
    return not is_title and (len(text) < 20 or (len(text) < 45 and bool(vocabulary.measure_of(text))))


def reaching(rows: Sequence[Texts], figures: Sequence[int]) -> list[Texts]:
    """For each header row, the text that stands or reaches over each column of figures."""
    is_figure = set(figures)
    found = []
    for number, row in enumerate(rows):
        below = rows[number + 1 :]
        spans = {
            index: text if index in is_figure or _may_span(text, any(r[index] for r in below)) else ""
            for index, text in enumerate(row)
            if text
        }
        texts = _in_equal_blocks([text for text in spans.values() if text], below, figures)
        found.append(texts or _from_the_left(spans, figures, len(row), is_last=not below))
    return found


def _may_span(text: str, has_heading_below: bool) -> bool:
    """A block's name often stands over its column of ages."""
    heads_a_key = (
        vocabulary.is_age_header, vocabulary.is_year_header, vocabulary.is_sex_header, vocabulary.place_kind
    )  # fmt: skip
    is_label = vocabulary.sex_in(text) or find_period(text)
    return bool(has_heading_below or is_label) and not any(test(text) for test in heads_a_key)


def _in_equal_blocks(labels: Texts, below: Sequence[Texts], figures: Sequence[int]) -> Texts:
    """Equal blocks take the labels in order, whether these stand at the left or in the centre."""
    if len(labels) < 2 or len(figures) % len(labels) or len(figures) == len(labels):
        return []
    size = len(figures) // len(labels)
    for row in below:
        texts = [vocabulary.measure_of(row[index]) or row[index] for index in figures]
        if all(texts) and len(set(texts)) > 1 and texts == texts[:size] * len(labels):
            return [labels[position // size] for position in range(len(figures))]
    return []


def _from_the_left(spans: dict[int, str], figures: Sequence[int], width: int, is_last: bool) -> Texts:
    """In the last header row only a sex or a year reaches on: a measure there heads one column."""
    texts, text = [], ""
    for index in range(width):
        if is_last and vocabulary.measure_of(text):
            text = ""
        text = spans.get(index, text)
        texts.append(text)
    return [texts[index] for index in figures]
