"""The rows that were chosen from a list: their age groups in order, and their columns as numbers."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from itertools import pairwise, zip_longest
from statistics import mode

import numpy as np

from hlyl.arrays import Flags, Floats, Ints
from hlyl.errors import InputError
from hlyl.labels import Label, find_period, plain
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import is_total, parse_age
from hlyl.reading.cells.numbers import is_number, parse_column
from hlyl.reading.grid import Row, as_text
from hlyl.reading.lists.age_groups import finest_run, follows
from hlyl.reading.lists.blocks import UNREADABLE, Block, Entry
from hlyl.reading.lists.choosing import Chooser, Populations, some_of
from hlyl.reading.lists.finding import Source, find_blocks, named_in_errors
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
        self.header = _one_header(self.entries, self.request)
        self._cells = dict(enumerate(zip_longest(*(entry.cells for entry in self.entries))))
        self._check_ages()
        self._check_fields()
        self.notes[:0] = self.header.grid.notes

    def cells(self, column: Column) -> Row:
        """In all the entries."""
        return self._cells.get(column.index) or [None] * len(self.entries)

    def texts(self, column: Column) -> list[str]:
        """In all the entries."""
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

    def misread(self, cause: str, entry: Entry | None = None) -> InputError:
        """A refusal that shows the rows from the header, or from this entry, as they were understood."""
        block, number = (entry.block, entry.number) if entry else (self.header, self.header.rows[0] - 1)
        return self.request.misread(cause, *block.origin(number))

    def first(self, is_faulty: Flags) -> Entry | None:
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

    def numbers(
        self, column: Column, least: float = 0, no_figure: Collection[str] = (), rows: Sequence[Entry] = ()
    ) -> Floats:
        """Each row must have a number, `least` or more, or else a text in `no_figure`, which gives NaN."""
        rows = rows or self.rows
        cells = [row.cell(column.index) for row in rows]
        values, _ = parse_column(cells, list(map(self.cells, self.header.figures)))
        for position in np.flatnonzero(~((values >= least) & (values < math.inf))).tolist():
            row, text = rows[position], as_text(cells[position])
            if text.lower() not in no_figure:
                shown = repr(text[:30]) if text else "empty"
                cause = "not a number" if math.isnan(values[position]) else f"but must be {least:g} or more"
                raise self.misread(f"{row.where}: {self.name(column)} is {shown}, {cause}.", row)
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
        for column in sorted(
            self.header.columns, key=lambda c: (c.kind == "figures", is_number(self.cells(c)[0]))
        ):
            values = [entry.text(column.index) for entry in twins]
            counts = Counter(entry.text(column.index) for entry in entries)
            if len(set(values)) > 1 and all(values) and min(counts[x] for x in values) > len(ages) / 2:
                # A heading such as "cause" would be taken for a role.
                is_free = column.own and self.request.is_heading(column.own)
                key = column.own if is_free else self.header.reference(column)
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

    def _check_ages(self) -> None:
        if re.search(r"\b(?:mid\w*|cent(?:re|er))\b", plain(self.header.age.heading)):
            name = self.name(self.header.age)
            raise InputError(f"The ages in {name} are midpoints. Give each group a label such as 0-4.")
        for entry in self.entries:
            if entry.age is UNREADABLE:
                raise self._unreadable(entry)
            for number in entry.block.neighbours.get(entry.number, ()):
                self._check_is_no_row(
                    Entry(entry.block, number, UNREADABLE, entry.block.grid.rows[number]), entry
                )

    def _check_is_no_row(self, other: Entry, beside: Entry) -> None:
        """A row that touches a block and has figures but no age, or an age but no figures, has lost them."""
        figures = [other.text(column.index) for column in other.block.figures]
        if (age := parse_age(other.label)) and not any(figures):
            if (
                "prevalence" not in self.request.roles
                or other.number > other.block.rows[0]
                or age >= beside.age
            ):
                raise self.misread(
                    f"{other.where}: the figure for age {other.label} is empty, not a number.", other
                )
            self.note_late_start(beside)
        has_figures = any(is_number(text) and find_period(text) != text for text in figures)
        numbers_columns = all(re.fullmatch(r"\(?\d\)?", text) for text in (other.label, *figures))
        if has_figures and not numbers_columns and not any(is_total(as_text(cell)) for cell in other.cells):
            raise self._unreadable(other)

    def _unreadable(self, entry: Entry) -> InputError:
        if entry.label:
            return self.misread(f"{entry.where}: {entry.label!r} is not an age or an age group.", entry)
        return self.misread(
            f"{entry.where}: the age is missing. If the row is a total, label it Total.", entry
        )

    def _check_fields(self) -> None:
        """A decimal comma in a file of commas moves the rest of its row one column to the right."""
        if not self.header.grid.split_from_text:
            return
        headed = [column.index for column in (self.header.age, *self.header.columns) if column.headings]
        width = max(headed) + 1 if len(headed) > 1 else mode(len(entry.cells) for entry in self.entries)
        for entry in self.entries:
            if len(entry.cells) > width and is_number(entry.cells[width]):
                raise self.misread(
                    f"{entry.where} has more fields than the {width} columns. Does a number hold the "
                    "separator, such as a comma or a space?",
                    entry,
                )


def repeats_ages(entries: Sequence[Entry]) -> bool:
    return len({entry.age for entry in entries}) < len(entries)


def _one_header(entries: Sequence[Entry], request: Request) -> Block:
    """The header that the rows stand under. A list may go on after a gap or a repeated header."""
    first, *others = dict.fromkeys(entry.block for entry in entries)
    if sheets := [block.grid for block in others if block.grid is not first.grid]:
        names = some_of(grid.sheet or grid.file for grid in (first.grid, *sheets))
        advice = request.advice("sheet", first.grid.sheet) if first.grid.sheet else "Give one file."
        raise InputError(f"There are several lists, in: {names}. {advice}")
    headings = {column.index: column.heading for column in first.columns}
    for block in others:
        if any(column.heading not in ("", headings.get(column.index)) for column in block.columns):
            raise InputError(
                f"Row {block.rows[0] + 1} begins a second list, under other headings. Give only one."
            )
    return first
