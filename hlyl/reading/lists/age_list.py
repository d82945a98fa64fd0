"""The rows that were chosen from a list: their age groups in order, and their columns as numbers."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from itertools import pairwise, zip_longest

import numpy as np

from hlyl.arrays import Flags, Floats, Ints
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import is_total
from hlyl.reading.cells.numbers import is_number, parse_column
from hlyl.reading.grid import Row, as_text
from hlyl.reading.lists import row_checks, words
from hlyl.reading.lists.blocks import Entry
from hlyl.reading.lists.choosing import Chooser, Populations, some_of
from hlyl.reading.lists.finding import Source, find_blocks, named_in_errors
from hlyl.reading.lists.overlapping_ages import finest_run, follows
from hlyl.reading.lists.request import KEYS, Request
from hlyl.reading.outlines.columns import Column


@contextmanager
def read_list(source: Source, request: Request) -> Iterator["AgeList"]:
    """The list that is asked for. A fault that is met while it is being read names the file."""
    with named_in_errors(source, request):
        yield AgeList(Populations(*find_blocks(source, request)), request.label)


class AgeList:
    """One population's part of a list, under its `header`.

    `entries` are all its rows, as the file has them, and are the evidence of what a column holds. `rows` are those
    whose figures are read; `put_in_order` leaves one for each age group.
    """

    def __init__(self, populations: Populations, label: Label) -> None:
        self.request = replace(populations.request, label=label)
        self.chooser = Chooser(self.request)
        self.notes = self.chooser.notes
        self.entries = self.rows = self.chooser.rows(populations)
        self.header = row_checks.one_header(self.entries, self.request)
        for entry in row_checks.check_ages(self.entries, self.request):
            self.note_late_start(entry)
        row_checks.check_fields(self.entries, self.header, self.request)
        self._cells = dict(enumerate(zip_longest(*(entry.cells for entry in self.entries))))
        self.notes[:0] = self.header.grid.notes
        self._decimals: list[str] = []
        for column in self.header.figures:
            if words.per(column.caption) == 100 and not words.quotes_a_percentage(column.caption):
                self.take_as_decimals(column)

    def cells(self, column: Column) -> Row:
        """The column's cells in all the entries."""
        return self._cells.get(column.index) or [None] * len(self.entries)

    def texts(self, column: Column) -> list[str]:
        return list(map(as_text, self.cells(column)))

    @cached_property
    def context(self) -> list[str]:
        """What is said of all the figures: by columns that have one text throughout, the titles and the sheet."""
        texts = [set(self.texts(column)) for column in self.header.columns if column.kind == "text"]
        constant = [text for distinct in texts if len(distinct) == 1 for text in distinct]
        return [*constant, *reversed(self.header.titles), self.header.grid.sheet]

    def name(self, *columns: Column) -> str:
        return " and ".join(map(self.header.name, columns))

    def listing(self, columns: Iterable[Column]) -> str:
        return some_of(map(self.header.name, columns))

    def misread(self, cause: str) -> InputError:
        """A refusal that shows the rows from the header on, as they were understood."""
        return self.request.misread(cause, *self.header.origin(self.header.rows[0] - 1))

    def first(self, is_faulty: Flags) -> Entry | None:
        """The first of the rows that are marked, if any is."""
        return self.rows[is_faulty.argmax()] if is_faulty.any() else None

    def column_for(self, role: str) -> Column | None:
        """The column that the analyst has named for this role."""
        given = self.request.given(role)
        return self._column_named(given) if given and not self.request.declines(role) else None

    def columns_for(self, role: str) -> tuple[list[Column], float | None]:
        """The columns that the analyst has named for this role, and their unit."""
        names, unit = self.request.references(role, self.header.grid)
        return list(map(self._column_named, names)), unit

    def _column_named(self, name: str) -> Column:
        index = self.header.index_of(name)
        for column in self.header.columns:
            if column.index == index:
                return column
        headings = self.listing(self.header.columns)
        raise self.misread(f"There is no column {name!r} beside the ages. The list has: {headings}.")

    def the_only(self, role: str, candidates: Sequence[Column]) -> Column:
        """The column that the analyst has named for this role, or else the one candidate of the right sex and year."""
        if named := self.column_for(role):
            return named
        kept, subject = self.chooser.columns(candidates), self.request.subject
        if not kept:
            raise self.misread(
                f"No column is headed as holding the {subject}: {self.listing(self.header.figures)}."
            )
        if len(kept) > 1:
            in_cells = f"Head one column '{role}', and leave its rivals out of the range."
            advice = self.request.advice(role, self.header.reference(kept[0]), in_cells)
            raise InputError(f"Several columns could hold the {subject}: {self.listing(kept)}. {advice}")
        return kept[0]

    def take_as_decimals(self, column: Column, marks: str = ".,", per_thousand: bool = False) -> None:
        """The column's figures are below 1,000, so its 12.500 shows the decimal mark where nothing else does.

        A share per thousand can reach 1,000, so there that figure shows nothing.
        """
        texts = (cell.strip() for cell in self.cells(column) if isinstance(cell, str))
        written = " ".join(text for text in texts if not (per_thousand and text in ("1,000", "1.000")))
        self._decimals += [f"0{mark}5" for mark in re.findall(rf"\d([{marks}])\d{{3}}", written)]

    def parsed(self, cells: Row) -> Floats:
        """By the decimal mark of the whole list. A cell that is no number gives NaN."""
        return parse_column(cells, [*map(self.cells, self.header.figures), self._decimals])[0]

    def numbers(
        self, column: Column, least: float = 0, no_figure: Collection[str] = (), rows: Sequence[Entry] = ()
    ) -> Floats:
        """Each row must have a number, `least` or more, or else a text in `no_figure`, which gives NaN."""
        rows = rows or self.rows
        cells = [row.cell(column.index) for row in rows]
        values = self.parsed(cells)
        for position in np.flatnonzero(~((values >= least) & (values < math.inf))).tolist():
            row, text = rows[position], as_text(cells[position])
            if text.lower() not in no_figure:
                shown = repr(text[:30]) if text else "empty"
                cause = "not a number" if math.isnan(values[position]) else f"but must be {least:g} or more"
                raise self.request.misread_row(row, f"{self.name(column)} is {shown}, {cause}.")
        return values

    def note_unused(self, used: Collection[Column | None]) -> None:
        """Name the columns of figures that were not used, except a life table's and those of another sex or year."""
        labels = {(column.sex, column.year) for column in used if column} | {("", "")}
        keys = set(map(self.header.index_of, self.request.keys))
        unused = [
            column
            for column in self.header.figures
            if column not in used and (column.sex, column.year) in labels and column.index not in keys
            if not vocabulary.measure_of(column.heading)
        ]
        if unused and not self.request.download.roles:
            self.notes.append(f"Not used from the list of {self.request.subject}: {self.listing(unused)}.")

    def idle_choices(self) -> Iterator[str]:
        """A sentence on each choice that chose nothing. Call it once the columns are chosen."""
        sheet = self.request.stated("sheet") or self.request.opening.sheet
        if sheet and self.header.grid.split_from_text:
            yield f"Choosing the sheet {sheet} has no effect, because only a workbook has sheets."
        for key in KEYS:
            if (value := self.request.stated(key)) and key not in self.chooser.keys_found:
                yield f"Choosing the {key} {value} has no effect, because the list states no {key}."

    def check_choices_apply(self) -> None:
        """For a list that stands alone. Others only get a note, as the two sides of a gap share their choices."""
        for sentence in self.idle_choices():
            raise InputError(sentence)

    def all_notes(self) -> tuple[str, ...]:
        return (*dict.fromkeys(self.notes), *self.idle_choices())

    @property
    def starts(self) -> Ints:
        return np.array([row.age.start for row in self.rows], dtype=np.int64)

    def put_in_order(self) -> None:
        """Keep a row for each age group, from the youngest. Rows that sum up other rows are left out."""
        self.check_is_one_list(self.rows)
        whole = {row.age: row for row in self.rows if not row.age.days}
        if len(whole) < len(self.rows) and not any(age.start == 0 for age in whole):
            part = next(row for row in self.rows if row.age.days)
            raise InputError(f"{part.where}: {part.label!r} is a part of the first year. Give age 0 one row.")
        narrowest = sorted({age.start: age for age in sorted(whole, reverse=True)}.values())
        breaks = [later for earlier, later in pairwise(narrowest) if not follows(earlier, later)]
        run = finest_run(whole) if breaks and not self.request.download.hides_empty_rows else narrowest
        # Where one group sums up all the others, it must not hide a gap among them.
        if len(run) <= len(narrowest) / 2:
            row = whole[breaks[0]]
            raise self.misread(f"{row.where}: an age group is missing, or overlaps, before {row.label!r}.")
        if len(run) < len(self.rows):
            unused = some_of(row.label for row in self.rows if row.age not in run)
            self.notes.append(f"These ages overlap other rows, and were not used: {unused}.")
        self.rows = [whole[age] for age in run]

    def skipped_age(self) -> str:
        """Where bare ages that go up in equal steps skip one, a sentence that says so."""
        steps = [later.age.start - earlier.age.start for earlier, later in pairwise(self.rows)]
        for index in range(2, len(steps) - 1):
            age, step = self.rows[index].age, steps[index - 1]
            if steps[index] > step == steps[index - 2] == steps[index + 1] and not age.end:
                return f"{self.rows[index + 1].where}: there is no row for age {age.start + step} before it."
        return ""

    def check_is_one_list(self, entries: Sequence[Entry]) -> None:
        """Where an age has several rows, name the column that tells them apart."""
        if not repeats_ages(entries):
            return
        ages = Counter(entry.age for entry in entries)
        age = next(age for age, count in ages.items() if count > 1)
        twins = [entry for entry in entries if entry.age == age]
        # Words make better keys than numbers.
        keys = sorted(self.header.columns, key=lambda c: (c.kind == "figures", is_number(self.cells(c)[0])))
        for column in keys:
            values = [entry.text(column.index) for entry in twins]
            counts = Counter(entry.text(column.index) for entry in entries)
            if len(set(values)) > 1 and all(values) and min(counts[x] for x in values) > len(ages) / 2:
                # A heading such as "cause" would be taken for a role.
                is_free = column.caption and self.request.is_heading(column.caption)
                key = column.caption if is_free else self.header.reference(column)
                advice = self.request.advice(key, next(filter(is_total, values), values[0]))
                raise InputError(
                    f"There are several lists, told apart by {self.name(column)}: {some_of(values)}. {advice}"
                )
        first, second = twins[0].where, twins[1].where
        raise self.misread(
            f"{second} is for age {twins[1].label}, and so is {first[0].lower()}{first[1:]}. "
            "Give each age group one row."
        )

    def note_late_start(self, first: Entry) -> None:
        self.notes.append(
            f"The list has no prevalence below age {first.age.start}, so the result starts there."
        )


def repeats_ages(entries: Sequence[Entry]) -> bool:
    return len({entry.age for entry in entries}) < len(entries)
