"""Find the column of ages on a grid, and the runs of rows that hold figures."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from hlyl.labels import find_period
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import Age, is_total
from hlyl.reading.cells.numbers import is_number, parse_number
from hlyl.reading.grid import Row, as_text, cell_at, filled, is_blank

ReadAges = Callable[[Row], list[Age | None]]
HEADER_SEARCH_ROWS = 200
_SAMPLE = 130
_MOST_HEADER_ROWS_OF_NUMBERS = 2


class Run(NamedTuple):
    """Rows of figures by their numbers, and the rows of text above them."""

    above: list[Row]
    rows: list[int]


def headed_age_column(rows: Sequence[Row], columns: Sequence[Row], read: ReadAges) -> int | None:
    """Of the columns headed as ages, the one whose cells are most like ages. Codes for age groups come last."""
    best: tuple[tuple[bool, ...], int] | None = None
    for number, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        for index, cell in enumerate(row):
            if isinstance(cell, str) and cell[:1] not in "0123456789" and vocabulary.is_age_header(cell):
                merits = _merits(filled(columns[index][number + 1 : number + _SAMPLE]), cell, read)
                if merits and (best is None or merits > best[0]):
                    best = merits, index
        if best and best[0][0]:
            break
    return best[1] if best else None


def _merits(cells: Row, heading: str, read: ReadAges) -> tuple[bool, ...]:
    ages = [age for age in read(cells) if age]
    if not ages or 2 * len(ages) <= min(len(cells), 40) - 6:
        return ()
    is_coded = vocabulary.is_code_header(heading) and all(map(is_number, cells[:3]))
    # Age bands may be numbered 1 to 20 beside their names.
    is_serial = ages[0].start == 1 and max(ages).start < 30 and all(map(is_number, cells[:3]))
    return len(set(ages)) > 2, not is_coded, not is_serial


def unheaded_age_column(columns: Sequence[Row], read: ReadAges) -> int | None:
    """A column that runs like ages. Row numbers do so too, but they lose to any other such column."""
    found = []
    for index, column in enumerate(columns):
        cells = column[:300]
        starts = [age.start for age in read(cells) if age]
        if is_run_of_ages(starts) or is_run_of_ages(_in_turn(starts)):
            counts_rows = starts == list(range(starts[0], starts[0] + len(starts))) and starts[0] < 2
            found.append((starts[0] == 1, counts_rows, index))
    if found:
        return min(found)[-1]
    return next((index for index, cells in enumerate(columns) if _mostly_ages(cells, read)), None)


def _mostly_ages(cells: Row, read: ReadAges) -> bool:
    """For lists too short or too uneven to show a run of ages."""
    found = filled(cells[:300])
    ages = [age for age in read(found) if age]
    rises = len(ages) < 2 or ages[0] != ages[1] or found[0] != found[-1]
    return 2 * len(ages) >= max(len(found), 1) and rises


def _in_turn(starts: Sequence[int]) -> list[int]:
    """Each age once, where it has a row for each sex or measure."""
    turns = [start for start, following in pairwise([*starts, -1]) if start != following]
    return turns if turns and turns[0] == 0 and len(turns) > 15 and turns[:15] == sorted(turns[:15]) else []


def is_run_of_ages(starts: Sequence[int]) -> bool:
    steps = [later - earlier for earlier, later in pairwise(starts)]
    return len(steps) > 3 and sum(step in (1, 4, 5) for step in steps) > 0.7 * len(steps)


def carry_merged_ages(rows: Sequence[Row], cells: Row, ages: list[Age | None]) -> None:
    """Where each age is written once above several rows, as in merged cells, give it to all of them."""
    stated = [number for number, age in enumerate(ages[:2000]) if age]
    gaps = Counter(later - earlier for earlier, later in pairwise(stated))
    gap, count = gaps.most_common(1)[0] if gaps else (1, 0)
    if gap == 1 or count < max(0.8 * len(stated), 5):
        return
    for number in [number for number, age in enumerate(ages) if age]:
        for below in range(number + 1, min(number + gap, len(ages))):
            if not is_blank(cells[below]) or len(filled(rows[below])) < 2:
                break
            ages[below] = ages[number]


def runs(rows: Sequence[Row], ages: Sequence[Age | None], age_column: int) -> list[Run]:
    """Rows of totals are left out. A row of figures whose age cannot be read stays in."""
    found = list(_runs(rows, ages, age_column))
    # Numbered footnotes look like ages with a word beside them.
    later = [
        run for run in found[1:] if any(_has_figure_or_blank(rows[n], age_column) for n in run.rows[:50])
    ]
    return [*found[:1], *later]


def _runs(rows: Sequence[Row], ages: Sequence[Age | None], age_column: int) -> Iterator[Run]:
    above: list[int] = []
    run: list[int] = []
    for number, (row, age) in enumerate(zip(rows, ages, strict=True)):
        if age is not None and _holds_figures(row, age_column, age, ages[run[-1]] if run else None):
            if run or not _numbers_the_columns(row, ages[number : number + 2]):
                run.append(number)
        elif _is_left_out(row, age_column):
            continue
        elif run and age is None and _has_lost_its_age(rows, number, run[-1], age_column):
            run.append(number)
        else:
            if run:
                yield _with_first_rows(rows, above, run, age_column)
                above, run = [], []
            above.append(number)
    if run:
        yield _with_first_rows(rows, above, run, age_column)


def _has_lost_its_age(rows: Sequence[Row], number: int, previous: int, age_column: int) -> bool:
    """False for a figure that is given below the table, such as "Median age, 83"."""
    label = _label(rows[number], age_column)
    is_footer = label[:1].isalpha() and (number > previous + 1 or bool(vocabulary.measure_of(label)))
    return not is_footer and _is_like(rows[number], rows[previous], age_column)


def _with_first_rows(rows: Sequence[Row], above: list[int], run: list[int], age_column: int) -> Run:
    """Take back the rows of figures at the top whose ages could not be read."""
    while above and _is_like(rows[above[-1]], rows[run[0]], age_column):
        row = rows[above[-1]]
        label = _label(row, age_column)
        if vocabulary.is_age_header(label) or label.endswith(":") or _is_numbering(filled(row)[-3:]):
            break
        run.insert(0, above.pop())
    texts = [rows[number] for number in above if not _numbers_the_columns(rows[number], [])]
    return Run(_without_other_lists(texts), run)


def _without_other_lists(above: Sequence[Row]) -> list[Row]:
    """A list that is not by age, such as life expectancy by year, is no header. Its own header goes with it."""
    kept: list[Row] = []
    for is_list, group in groupby(above, key=lambda row: 2 * _figures(row) > len(filled(row))):
        lines = list(group)
        if is_list and len(lines) > _MOST_HEADER_ROWS_OF_NUMBERS:
            kept = kept[:-1] if kept and len(filled(kept[-1])) > 1 else kept
        else:
            kept += lines
    return kept


def _label(row: Row, age_column: int) -> str:
    return as_text(cell_at(row, age_column))


def _beside(row: Row, age_column: int) -> Row:
    return filled([*row[:age_column], *row[age_column + 1 :]])


def _figures(row: Row) -> int:
    """How many cells are numbers, unless all of those are years."""
    numbers = [cell for cell in row if is_number(cell)]
    return 0 if all(find_period(as_text(cell)) == as_text(cell) for cell in numbers) else len(numbers)


def has_figures(row: Row, age_column: int) -> bool:
    """False for a title or a header, even one with years."""
    return _figures(_beside(row, age_column)) > 0


def _has_figure_or_blank(row: Row, age_column: int) -> bool:
    return any(parse_number(cell) is not None for cell in _beside(row, age_column))


def _is_like(row: Row, neighbour: Row, age_column: int) -> bool:
    """True for a row with figures in about as many cells as its neighbour has."""
    own = _figures(_beside(row, age_column))
    return own > 0 and 2 * own >= sum(map(is_number, _beside(neighbour, age_column)))


def _is_left_out(row: Row, age_column: int) -> bool:
    cells = filled(row)
    return not cells or (_figures(cells) > 0 and is_total(_label(row, age_column) or as_text(cells[0])))


def _holds_figures(row: Row, age_column: int, age: Age, previous: Age | None) -> bool:
    """False for a numbered footnote, and for an age with nothing beside it."""
    last = row[-1]
    ends_in_figure = type(last) is float or (type(last) is str and last[:1].isdigit() and len(row) > 2)
    if ends_in_figure and age_column != len(row) - 1:
        return True
    others = _beside(row, age_column)
    if len(others) != 1:
        return bool(others)
    goes_on = previous is None or previous < age
    return parse_number(others[0]) is not None or (goes_on and len(str(others[0])) < 30)


def _is_numbering(cells: Row) -> bool:
    texts = [as_text(cell).strip("()[]-. ") for cell in cells]
    if not texts or not all(map(str.isdecimal, texts)):
        return False
    first = int(texts[0])
    return len(texts) > 1 and first < 30 and texts == [str(first + n) for n in range(len(texts))]


def _numbers_the_columns(row: Row, ages: Sequence[Age | None]) -> bool:
    """True for "(1) (2) (3)" and "A 1 2 3", unless the next row's age follows on from this one's."""
    cells = filled(row)
    numbered = cells[1:] if len(as_text(cells[0]).strip("()[]")) == 1 else cells
    if len(cells) < 2 or not (_is_numbering(cells) or (len(cells) > 3 and _is_numbering(numbered))):
        return False
    if len(ages) == 2 and ages[0] and ages[1] and 0 < ages[1].start - ages[0].start <= 5:
        return False
    if len(cells) == len(ages) == 2 and ages[0] and ages[1] and ages[0].start == 0 < ages[1].start:
        return False
    return as_text(numbered[0]).strip("()[]-. ") in ("0", "1", "2") and (len(cells) > 2 or len(ages) != 1)
