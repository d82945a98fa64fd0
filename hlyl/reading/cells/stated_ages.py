"""Labels in a column that the analyst has named as the ages. Their numbers count, whatever their words."""

import math
import re
from collections.abc import Callable
from itertools import pairwise

from hlyl.construction.raw import LONGEST_LIFE
from hlyl.reading.cells.ages import Age, is_total
from hlyl.reading.grid import Row, as_text

_LONGEST_LABEL = 40


def with_unknown_words(
    cells: Row, read: list[Age | None], has_figures: Callable[[int], bool]
) -> list[Age | None]:
    """`read` are the ages of the labels that were understood. Titles and footnotes have no figures in their row."""
    ages = list(read)
    texts = {number: as_text(cell) for number, cell in enumerate(cells) if not ages[number]}
    unread = {number: text for number, text in texts.items() if _may_be_age(text) and has_figures(number)}
    if not unread:
        return ages
    for number, text in unread.items():
        first, *last = map(int, re.findall(r"\d+", text))
        ages[number] = Age(first, float(last[0]) if last else 0.0)
    starts = {age.start for age in ages if age}
    # A lone number in unknown words may also be "under 1" or "85 and over". The other labels show which.
    lone = {number: age for number in unread if (age := ages[number]) and not age.end}
    second, oldest = min(starts - {0}, default=0), max(starts)
    inner = {
        cell for cell, age in zip(cells, ages, strict=True) if age and not age.end and 1 < age.start < oldest
    }
    ordinary = {_words(as_text(cell)) for cell in inner}
    for number, age in lone.items():
        if age.start == oldest and _words(unread[number]) not in ordinary:
            ages[number] = Age(age.start, math.inf)
    for (number, age), (_, following) in pairwise(_first_of_each_label(cells, ages)):
        if number in lone and age.start == following.start == second and 0 not in starts:
            ages = [
                Age(0, float(second)) if c == cells[number] else a for c, a in zip(cells, ages, strict=True)
            ]
    return ages


def _may_be_age(text: str) -> bool:
    """Words with one or two whole numbers. Numbers alone that were not read are no ages."""
    numbers = re.findall(r"\d+", text) if len(text) <= _LONGEST_LABEL else []
    if not 0 < len(numbers) < 3 or not _words(text) or re.search(r"\d[.,]\d", text) or is_total(text):
        return False
    return int(numbers[0]) <= int(numbers[-1]) <= LONGEST_LIFE


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W\d]+", text))


def _first_of_each_label(cells: Row, ages: list[Age | None]) -> list[tuple[int, Age]]:
    firsts: dict[object, tuple[int, Age]] = {}
    for number, age in enumerate(ages):
        if age:
            firsts.setdefault(cells[number], (number, age))
    return list(firsts.values())
