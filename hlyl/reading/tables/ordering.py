"""Put the rows of one table in order of age, and check that none is missing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hlyl.arrays import Floats, Ints
from hlyl.errors import InputError
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import Age, parse_age
from hlyl.reading.cells.numbers import parse_number
from hlyl.reading.grid import as_text
from hlyl.reading.outlines.outline import Outline

# The Human Life-Table Database gives an open group the width 99, and the United Nations -1.
_OPEN_WIDTH = 99


class Rows:
    """The rows of one table in one outline."""

    def __init__(self, outline: Outline, positions: list[int]) -> None:
        self.outline, self.positions = outline, positions
        self.indexes: Ints = np.array(positions, dtype=np.int64)
        self.ages = tuple(map(outline.ages.__getitem__, positions))

    @property
    def span(self) -> tuple[int, int]:
        """The youngest and the oldest age."""
        starts = [age.start for age in self.ages if age]
        return min(starts, default=0), max(starts, default=0)

    @property
    def open_ages(self) -> list[int]:
        return [age.start for age in self.ages if age and age.end == math.inf]


class Duplicate(NamedTuple):
    """A repeated row, by its place among all the rows, and the place in the order of the row that is kept."""

    kept: int
    repeated: int


@dataclass(frozen=True, eq=False)
class Order:
    """`kept` picks the table's rows from all its rows, one after the other; `parts` picks those of the first year."""

    starts: Ints
    last_width: float
    widths_stated: bool
    kept: Ints
    duplicates: list[Duplicate]
    parts: list[int]
    first_days: list[float]


class _Misplaced(Exception):
    """Its arguments are a row's place among all the rows, and what is wrong there."""


def order_of(runs: Sequence[Rows]) -> Order:
    for run in runs:
        run.outline.check_fields(run.positions)
        _check_same_ages(run)
    ages = runs[0].ages if len(runs) == 1 else tuple(age for run in runs for age in run.ages)
    if not all(ages):
        index = ages.index(None)
        outline, position = _outline_and_position(runs, index)
        text = as_text(outline.age.cells[position])
        cause = f"{text!r} is not an age" if text else "the age is missing"
        raise InputError(f"{locate(runs, index)}: {cause}.")
    try:
        order = _by_labels(ages)
        is_abridged = order.starts[-1] - order.starts[0] >= len(order.starts)
        widths = _stated_widths(runs[0], order) if is_abridged and len(runs) == 1 else None
    except _Misplaced as fault:
        raise InputError(f"{locate(runs, fault.args[0])}{fault.args[1]}.") from None
    if widths is None:
        return order
    ends_open = not order.last_width and not 0 < widths[-1] < _OPEN_WIDTH
    return replace(order, last_width=math.inf if ends_open else order.last_width, widths_stated=True)


@lru_cache(maxsize=16)
def _by_labels(ages: tuple[Age, ...]) -> Order:
    """Remembered, because the many tables of a file mostly have the same ages."""
    kept, duplicates = _narrowest(ages)
    parts = _parts(ages) if ages[kept[0]].days else []
    chosen = [ages[index] for index in kept]
    if parts and ages[parts[0]].days[0] > 1:
        raise _Misplaced(parts[0], ": the first days of life are missing")
    if parts:
        chosen[0], kept[0] = Age(0), parts[0]
    _check_gaps(chosen, kept)
    starts = np.array([age.start for age in chosen], dtype=np.int64)
    last = chosen[-1]
    last_width = last.end if last.end in (0, math.inf) else max(last.end - last.start, 1)
    first_days = [ages[index].days[0] for index in parts]
    return Order(
        starts, last_width, _labels_state_widths(chosen), np.array(kept), duplicates, parts, first_days
    )


def _outline_and_position(runs: Sequence[Rows], index: int) -> tuple[Outline, int]:
    """The outline and the position of a row, by its place among all the rows."""
    for run in runs:
        if index < len(run.positions):
            break
        index -= len(run.positions)
    return run.outline, run.positions[index]


def locate(runs: Sequence[Rows], index: int) -> str:
    """ "Row 12", or "Column M" where the ages run across the page."""
    outline, position = _outline_and_position(runs, index)
    if outline.across:
        return f"Column {outline.letter(position, outline.age)}"
    column = f", column {outline.letter(position, outline.age)}" if outline.spread else ""
    return f"Row {outline.rows[position] + 1}{column}"


def _check_same_ages(run: Rows) -> None:
    """Blocks side by side may each have a column of ages."""
    for column in run.outline.repeated_ages:
        others = [parse_age(column.cells[position]) for position in run.positions]
        for index, (age, other) in enumerate(zip(run.ages, others, strict=True)):
            if age and other and other.start != age.start and others[0] == run.ages[0]:
                raise InputError(f"{locate([run], index)}: the age columns differ.")


def _narrowest(ages: Sequence[Age]) -> tuple[list[int], list[Duplicate]]:
    """Where a source lists both single ages and groups of them, the narrowest rows are the table."""
    kept: list[int] = []
    duplicates = []
    start = -1
    for index in sorted(range(len(ages)), key=ages.__getitem__):
        age = ages[index]
        if age.start != start:
            kept.append(index)
            start = age.start
        elif ages[kept[-1]].days and not age.days and age.end <= 1:
            # A row for the whole first year makes its parts needless.
            kept[-1] = index
        elif age == ages[kept[-1]]:
            duplicates.append(Duplicate(len(kept) - 1, index))
    return kept, duplicates


def _parts(ages: Sequence[Age]) -> list[int]:
    """The narrowest part of the first year that starts on each day."""
    by_day: dict[float, int] = {}
    for index in sorted((index for index, age in enumerate(ages) if age.days), key=ages.__getitem__):
        by_day.setdefault(ages[index].days[0], index)
    return list(by_day.values())


def _check_gaps(ages: Sequence[Age], kept: Sequence[int]) -> None:
    for number, (age, following) in enumerate(pairwise(ages), start=1):
        if age.end and not 0 <= following.start - age.end <= 1:
            cause = (
                "an age follows the open group"
                if math.isinf(age.end)
                else f"an age group is missing, or overlaps, after age {age.start}"
            )
            raise _Misplaced(kept[number], f" (age {following.start}): {cause}")


def _labels_state_widths(ages: Sequence[Age]) -> bool:
    """True if every label reaches the next in the same way: "5-9, 10-14" or "5-10, 10-15", but not both."""
    pairs = list(pairwise(ages))
    if any(not age.end and following.start - age.start > 1 for age, following in pairs):
        return False
    return len({following.start - age.end for age, following in pairs[1:] if age.end}) == 1


def _stated_widths(run: Rows, order: Order) -> Floats | None:
    """The widths in a column of their own, if they lead from each age to the next."""
    for column in run.outline.columns:
        if column.kind != "age" or not vocabulary.is_width_header(column.caption):
            continue
        widths = np.array([parse_number(column.cells[p]) for p in run.indexes[order.kept]], dtype=np.float64)
        starts, steps = order.starts, np.diff(order.starts)
        wrong = widths[:-1] != steps
        if not wrong.any():
            return widths
        if wrong.sum() == 1 and widths[index := int(wrong.argmax())] < steps[index]:
            cause = f"an age group is missing after age {starts[index]}"
            raise _Misplaced(order.kept[index + 1], f" (age {starts[index + 1]}): {cause}")
    return None


def on_ages(values: Floats, own_ages: Ints, ages: Ints) -> Floats:
    if own_ages.tobytes() == ages.tobytes():
        return values
    by_age = dict(zip(own_ages.tolist(), values.tolist(), strict=True))
    return np.array([by_age.get(age, np.nan) for age in ages.tolist()])
