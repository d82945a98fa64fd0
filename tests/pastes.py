"""Tables as people paste them, and a small workbook that does nothing but read one."""

import copy
import itertools
import math
from functools import cache

import hlyl
from hlyl.reading.reader import read_cells
from tests import tables
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.calculator.workbook import Calculation
from workbook_templates.machinery.page import Page
from workbook_templates.machinery.sheet_data import positions
from workbook_templates.pasted_table.build import add_paste
from workbook_templates.pasted_table.reading.choices import INPUTS

_SHOWN = ("population", "sex", "year", "cohort")


def reading_book():
    """Its names are the inputs, and status, table and those in _SHOWN after "result_"."""
    book = Book("Reading a paste")
    page = Page(book, "Result")
    page.name("input_year", "A1")
    page.name("input_sex", "A2")
    reading = add_paste(book)
    page.formula("A3", reading.status, name="result_status")
    for row, name in enumerate(_SHOWN, start=4):
        page.formula(f"A{row}", getattr(reading, name), name=f"result_{name}")
    page.name("result_table", reading.table.whole)
    return book


class Pasted:
    """A workbook with `rows` pasted and its inputs set, worked out by HLYL's own calculator, which is quick."""

    _usual = staticmethod(cache(reading_book))

    def __init__(self, rows, year=None, sex=None, book=None, **inputs):
        self.book = book = copy.copy(book or self._usual())
        book.cells = book.cells | {
            "Paste": {
                (down, across): (cell, 0)
                for down, row in enumerate(rows, start=1)
                for across, cell in enumerate(row, start=1)
                if cell not in (None, "")
            }
        }
        for name, value in {"year": year, "sex": sex, **inputs}.items():
            ((title, address),) = book.defined_names[f"input_{name}"].destinations
            at = positions(address)[0]
            _, style = book.cells[title].get(at, (None, 0))
            book.cells[title] = book.cells[title] | {at: (value, style)}
        self.calculation = Calculation(book)

    def __getitem__(self, name):
        with self.calculation.running():
            rows = self.calculation.area(name).rows()
        return rows[0][0] if len(rows) == 1 else rows


def choose(office, **choices):
    """In LibreOffice, set these of the dropdowns and of the Layout sheet's inputs, and clear the others."""
    for name in ("year", "sex", *INPUTS):
        office[f"input_{name}"] = choices.pop(name, None)
    assert not choices


def direct(workbook):
    """From the completed table, by the tests' own arithmetic."""
    _, _, qx, ax, *_ = zip(*workbook["result_table"], strict=True)
    bx = [(age + ax[age]) * qx[age] / (sum(qx[: age + 1]) or 1) for age in range(110)]
    return max(sum(bx[age - 2 : age + 3]) / 5 for age in range(2, 108))


def in_python(rows):
    (table,) = read_cells(rows)
    return hlyl.years_lost(table).value


def starts(open_age, width=5, infants_apart=True):
    return sorted({*range(0, open_age + 1, width), *[1] * infants_apart})


def collapsed(table, ages):
    """Columns for the groups that start at `ages`, from single ages. The last group is open."""
    lx, Lx = table.lx.tolist(), table.Lx.tolist()
    spans = list(itertools.pairwise([*ages, len(lx)]))
    alive = [*(lx[age] for age in ages), 0]
    deaths = [one - following for one, following in itertools.pairwise(alive)]
    lived = [math.fsum(Lx[first:end]) for first, end in spans]
    labels = [f"{first}-{end - 1}" if end > first + 1 else str(first) for first, end in spans]
    return {
        "Age": [*labels[:-1], f"{ages[-1]}+"],
        "qx": [died / one for died, one in zip(deaths, alive, strict=False)],
        "mx": [died / years for died, years in zip(deaths, lived, strict=True)],
        "lx": alive[:-1],
        "Deaths": deaths,
        "Population": lived,
        "ex": [math.fsum(Lx[age:]) / lx[age] for age in ages],
    }


def headed(columns, *names):
    return [["Age", *names], *map(list, zip(*(columns[name] for name in ("Age", *names)), strict=True))]


def as_lines(rows, separator, decimal_mark="."):
    def written(cell):
        return (
            cell
            if isinstance(cell, str)
            else f"{cell:.12f}".rstrip("0").rstrip(".").replace(".", decimal_mark)
        )

    return [[separator.join(map(written, row))] for row in rows]


GROUPS = collapsed(tables.life_table(), starts(85))
