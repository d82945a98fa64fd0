"""Tables from GENESIS, the database of Destatis and of the German states' offices."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import islice, takewhile

from hlyl.errors import InputError
from hlyl.labels import find_period
from hlyl.reading.cells.place_names import is_place
from hlyl.reading.grid import Grid, Row, as_text, filled, first_text

NAME = "GENESIS"
_TABLE_NUMBER = re.compile(r"(?:GENESIS-)?(?:Tabelle|Table): \d[\w-]+")
_FOOTER_RULE = re.compile(r"_{5,}")
_SINGLE_AGE = re.compile(r"(\d+) (?:years?|Jahre?)")
_OF_ONE_YEAR = re.compile(r"\[[qpd]\(x\)\]")
_TITLE_ROWS, _FOOTER_ROWS, _SIGNATURE_ROWS, _SEARCHED_ROWS = 8, 200, 10, 10_000


def is_download(grid: Grid) -> bool:
    """The CSV files begin with the table's number. The workbooks only end like them, with a rule and a copyright."""
    if grid.rows and _TABLE_NUMBER.fullmatch(first_text(grid.rows[0])):
        return True
    ending = filter(None, map(first_text, reversed(grid.rows[-_FOOTER_ROWS:])))
    is_signed = any(text.startswith("©") for text in islice(ending, _SIGNATURE_ROWS))
    return is_signed and any(map(_FOOTER_RULE.fullmatch, ending))


def tidied(grid: Grid) -> Grid:
    """Without the table's number and the footnotes, and with a title that names only the subject and the place."""
    leads = list(map(first_text, grid.rows))
    end = max((n for n, text in enumerate(leads) if _FOOTER_RULE.fullmatch(text)), default=len(leads))
    rows = [[] if _TABLE_NUMBER.fullmatch(leads[n]) else row for n, row in enumerate(grid.rows[:end])]
    return replace(grid, rows=_with_plain_title(rows), download=NAME)


def _with_plain_title(rows: list[Row]) -> list[Row]:
    """The title lists the variables after a colon, and the statistic's name follows. Both would pass for areas."""
    lone = list(takewhile(lambda row: not filled(row[1:]), rows[:_TITLE_ROWS]))
    lines = {number: text for number, row in enumerate(lone) if (text := first_text(row))}
    count = len(list(takewhile(lambda text: text.endswith(","), lines.values()))) + 1
    subject, colon, variables = " ".join(list(lines.values())[:count]).partition(": ")
    if not colon:
        return rows
    first, *rest = list(lines)[:count]
    rest += [n for n in list(lines)[count : count + 1] if not (is_place(lines[n]) or find_period(lines[n]))]
    title = ", ".join([subject, *filter(is_place, variables.split(", "))])
    return [[title] if number == first else [] if number in rest else row for number, row in enumerate(rows)]


def check_ages(grid: Grid, named: Collection[str]) -> None:
    """A selection of single ages must not be taken for age groups. Only its survivors would serve for these."""
    texts = {as_text(cell) for row in grid.rows[:_SEARCHED_ROWS] for cell in row if isinstance(cell, str)}
    if any("[l(x)]" in text for text in texts) and {"qx", "px", "dx"}.isdisjoint(named):
        return
    ages = sorted({int(match[1]) for match in map(_SINGLE_AGE.fullmatch, texts) if match})
    if ages and ages[-1] - ages[0] >= len(ages) and any(map(_OF_ONE_YEAR.search, texts)):
        shown = ", ".join(map(str, ages if len(ages) < 6 else [*ages[:3], "...", ages[-1]]))
        raise InputError(
            f"This GENESIS table has figures only for the single ages {shown}. A life table needs every age, so "
            "download it again with all ages selected."
        )
