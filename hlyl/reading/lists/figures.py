"""The chosen rows of a list: their age groups in order, and their columns as numbers."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from hlyl.arrays import Flags, Floats, Ints
from hlyl.errors import InputError
from hlyl.labels import find_period, plain
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import Age, is_total, parse_age
from hlyl.reading.cells.numbers import is_number, parse_column
from hlyl.reading.grid import as_text, is_blank
from hlyl.reading.lists.choosing import Chooser, Entry, KeyedRows, named, place_of, reference, some_of
from hlyl.reading.lists.overlaps import finest_run, follows
from hlyl.reading.lists.request import Request
from hlyl.reading.lists.reshaping import TurnedColumn
from hlyl.reading.lists.source import Source, opened
from hlyl.reading.lists.stated import references_in
from hlyl.reading.lists.unpivoting import Unpivoted
from hlyl.reading.outlines.outline import Column, Outline, ReadAge
from hlyl.reading.outlines.references import column_index


@dataclass(frozen=True, eq=False)
class AgeList:
    """The rows that were asked for, and the header above them."""

    header: Outline
    entries: list[Entry]
    chooser: Chooser

    @classmethod
    def read(cls, source: Source, request: Request, read_age: ReadAge | None = None) -> "AgeList":
        blocks, request = opened(source, request, read_age)
        return cls.chosen(KeyedRows(blocks, request), request)

    @classmethod
    def chosen(cls, rows: KeyedRows, request: Request) -> "AgeList":
        chooser = Chooser(request)
        entries = chooser.rows(rows)
        header = chooser.one_block(entries)
        _check_are_no_midpoints(header.age)
        _check_labels(entries, chooser)
        # Only the chosen rows are evidence of what a column holds.
        columns = [replace(c, cells=[entry.cell(c.index) for entry in entries]) for c in header.columns]
        found = cls(replace(header, columns=columns), entries, chooser)
        chooser.notes[:0] = header.grid.notes
        found._check_fields()
        return found

    @property
    def request(self) -> Request:
        return self.chooser.request

    @property
    def notes(self) -> list[str]:
        return self.chooser.notes

    @property
    def context(self) -> list[str]:
        """What is said of all the figures: by columns that have one text throughout, the titles and the sheet."""
        texts = [
            {entry.text(c.index) for entry in self.entries} for c in self.header.columns if c.kind == "text"
        ]
        constant = [text for distinct in texts if len(distinct) == 1 for text in distinct]
        return [*constant, *reversed(self.header.titles), self.header.grid.sheet]

    def idle_choices(self) -> Iterator[str]:
        """A sentence on each choice that chose nothing. Call it once the columns are chosen."""
        sheet = self.request.stated("sheet") or self.request.opening.sheet
        if sheet and self.header.grid.split_from_text:
            yield f"Choosing the sheet {sheet} has no effect, because only a workbook has sheets."
        for key in ("population", "sex", "year"):
            if (value := self.request.stated(key)) and key not in self.chooser.keys_found:
                yield f"Choosing the {key} {value} has no effect, because the list states no {key}."

    def check_choices_apply(self) -> None:
        """For a list that stands alone. Others only get a note, as the two sides of a gap share their choices."""
        for sentence in self.idle_choices():
            raise InputError(sentence)

    def label(self, entry: Entry) -> str:
        return entry.text(self.header.age.index)

    def misread(self, cause: str, entry: Entry | None = None) -> InputError:
        """A refusal that shows the rows from the header, or from this entry, as they were understood."""
        first = self.entries[0]
        row = entry.row - 1 if entry else first.block.rows[0] - (not isinstance(first.block, Unpivoted))
        return _misread(self.request, cause, (entry or first).block, row)

    def column_for(self, role: str) -> Column | None:
        """The column that the analyst has named for this role."""
        given = self.request.given(role)
        return self.column_named(given) if given and not self.request.declines(role) else None

    def columns_for(self, role: str) -> tuple[list[Column], float | None]:
        """The columns that the analyst has named for this role, and their unit."""
        given = self.request.given(role)
        names, unit = references_in(given, self.header.grid) if given else ([], None)
        return list(map(self.column_named, names)), unit

    def column_named(self, name: str) -> Column:
        is_row = isinstance(self.header.age, TurnedColumn) and name.isdecimal()
        index = int(name) - 1 if is_row else column_index(name, self.header.grid)
        for column in self.header.columns:
            if column.index == index:
                return column
        headings = some_of(map(named, self.header.columns))
        raise self.misread(f"There is no column {name!r} beside the ages. The list has: {headings}.")

    def key_for(self, column: Column) -> str:
        """How an option names the column in order to choose rows by it. A heading such as "cause" would be a role."""
        is_free = column.own and replace(self.request, columns={column.own: ""}).keys
        return column.own if is_free else reference(column, self.header.grid)

    def the_only(self, role: str, candidates: Sequence[Column]) -> Column:
        """The one column for this role, once the sex and the year have been chosen."""
        kept = self.chooser.columns(candidates)
        if len(kept) == 1:
            return kept[0]
        if not kept:
            headings = some_of(map(named, self.header.figures))
            raise self.misread(f"No column is headed as holding the {self.request.subject}: {headings}.")
        in_cells = f"Head one column '{role}', and leave its rivals out of the range."
        raise InputError(
            f"Several columns could hold the {self.request.subject}: {some_of(map(named, kept))}. "
            + self.request.advice(role, reference(kept[0], self.header.grid), in_cells)
        )

    def numbers(
        self, column: Column, entries: Sequence[Entry], dash: float = math.nan, least: float = 0
    ) -> Floats:
        """Every cell must be a number, `least` or more. A lone dash, or a withheld figure, stands for `dash`."""
        cells = [entry.cell(column.index) for entry in entries]
        values, _ = parse_column(cells, [other.cells for other in self.header.figures])
        values[[as_text(cell) in ("-", "–", "—") for cell in cells]] = dash
        values[self.withheld(column, entries)] = dash
        for entry, cell, value in zip(entries, cells, values, strict=True):
            if not least <= value < math.inf:
                shown = "empty" if is_blank(cell) else repr(as_text(cell)[:30])
                cause = "not a number" if math.isnan(value) else f"but must be {least:g} or more"
                raise self.misread(f"{entry.where}: {named(column)} is {shown}, {cause}.", entry)
        return values

    def withheld(self, column: Column, entries: Sequence[Entry]) -> Flags:
        marks = self.request.download.withheld_marks
        return np.array([bool(marks) and entry.text(column.index) in marks for entry in entries], dtype=bool)

    def note_unused(self, used: Collection[Column | None]) -> None:
        """Name the columns of figures that were not used, except a life table's and those of another sex or year."""
        labels = {(column.sex, column.year) for column in used if column} | {("", "")}
        keys = {column_index(heading, self.header.grid) for heading in self.request.keys}
        unused = [
            column
            for column in self.header.figures
            if column not in used and (column.sex, column.year) in labels and column.index not in keys
        ]
        unused = [column for column in unused if not vocabulary.measure_of(column.heading)]
        if unused and not self.request.download.roles:
            self.notes.append(
                f"Not used from the list of {self.request.subject}: {some_of(map(named, unused))}."
            )

    def in_order(self, entries: Sequence[Entry]) -> list[Entry]:
        """A row for each age group, from the youngest. Rows that sum up other rows are left out."""
        self.check_is_one_list(entries)
        whole = {age_of(entry): entry for entry in entries if not age_of(entry).days}
        if not any(age.start == 0 for age in whole) and len(whole) < len(entries):
            part = next(entry for entry in entries if age_of(entry).days)
            raise InputError(
                f"{part.where}: {self.label(part)!r} is a part of the first year. Give age 0 one row."
            )
        narrowest = sorted({age.start: age for age in sorted(whole, reverse=True)}.values())
        breaks = [later for earlier, later in pairwise(narrowest) if not follows(earlier, later)]
        run = finest_run(whole) if breaks and not self.request.download.hides_empty_rows else narrowest
        # Where one group sums up all the others, it must not hide a gap among them.
        if len(run) <= len(narrowest) / 2:
            entry = whole[breaks[0]]
            raise self.misread(
                f"{entry.where}: an age group is missing, or overlaps, before {self.label(entry)!r}."
            )
        if unused := [self.label(entry) for entry in entries if age_of(entry) not in run]:
            self.notes.append(f"These ages overlap other rows, and were not used: {some_of(unused)}.")
        return [whole[age] for age in run]

    def check_is_one_list(self, entries: Sequence[Entry]) -> None:
        """Where an age has several rows, name the column that tells them apart."""
        rows: dict[Age, list[Entry]] = {}
        for entry in entries:
            rows.setdefault(age_of(entry), []).append(entry)
        twins = next((found for found in rows.values() if len(found) > 1), None)
        if twins is None:
            return
        for column in sorted(self.header.columns, key=lambda c: (c.kind == "figures", is_number(c.cells[0]))):
            values = [entry.text(column.index) for entry in twins]
            counts = Counter(entry.text(column.index) for entry in entries)
            if len(set(values)) > 1 and all(values) and min(map(counts.__getitem__, values)) > len(rows) / 2:
                raise InputError(
                    f"There are several lists, told apart by {named(column)}: {some_of(values)}. "
                    + self.request.advice(self.key_for(column), next(filter(is_total, values), values[0]))
                )
        first, second = twins[:2]
        raise self.misread(
            f"{second.where} is for age {self.label(second)}, and so is {first.where[0].lower()}{first.where[1:]}."
            " Give each age group one row."
        )

    def skipped_age(self, ordered: Sequence[Entry]) -> str:
        """Where bare ages that go up in equal steps skip one, a sentence that says so."""
        steps = np.diff(starts(ordered))
        for index in range(2, len(steps) - 1):
            is_lone = steps[index - 2] == steps[index - 1] == steps[index + 1] < steps[index]
            if is_lone and not age_of(ordered[index]).end:
                missing = age_of(ordered[index]).start + steps[index - 1]
                return f"{ordered[index + 1].where}: there is no row for age {missing} before it."
        return ""

    def _check_fields(self) -> None:
        """A decimal comma in a file of commas moves the rest of its row one column to the right."""
        headed = [column.index for column in (self.header.age, *self.header.columns) if column.headings]
        if not self.header.grid.split_from_text:
            return
        lengths = Counter(len(entry.block.grid.rows[entry.row - 1]) for entry in self.entries)
        width = max(headed) + 1 if len(headed) > 1 else lengths.most_common(1)[0][0]
        for entry in self.entries:
            if is_number(entry.cell(width)):
                raise self.misread(
                    f"{entry.where} has more fields than the {width} columns. Does a number hold the "
                    "separator, such as a comma or a space?",
                    entry,
                )


def _check_are_no_midpoints(ages: Column) -> None:
    if re.search(r"\b(?:mid\w*|cent(?:re|er))\b", plain(ages.heading)):
        raise InputError(f"The ages in {named(ages)} are midpoints. Give each group a label such as 0-4.")


def _misread(request: Request, cause: str, block: Outline, row: int) -> InputError:
    if isinstance(block, Unpivoted):
        return request.misread(cause, block.source, block.origins[row][0])
    if isinstance(block.age, TurnedColumn):
        return request.misread(cause, replace(block.grid, rows=block.grid.columns()), block.age.index)
    return request.misread(cause, block.grid, row)


def _unreadable(request: Request, block: Outline, row: int, label: str) -> InputError:
    cause = f"{label!r} is not an age or an age group."
    cause = cause if label else "the age is missing. If the row is a total, label it Total."
    return _misread(request, f"{place_of(block, row)}: {cause}", block, row)


def _check_labels(entries: Sequence[Entry], chooser: Chooser) -> None:
    for entry in entries:
        if entry.block.ages[entry.position] is None:
            raise _unreadable(chooser.request, entry.block, entry.row - 1, entry.text(entry.block.age.index))
        for number in entry.neighbours():
            _check_is_no_row(entry, number, chooser)


def _check_is_no_row(entry: Entry, number: int, chooser: Chooser) -> None:
    """A row that touches a block and has figures but no age, or an age but no figures, has lost them."""
    block, request = entry.block, chooser.request
    texts = [*map(as_text, block.grid.rows[number]), *[""] * (block.age.index + block.figures[-1].index + 1)]
    label, figures = texts[block.age.index], [texts[column.index] for column in block.figures]
    if (age := parse_age(label)) and not any(figures):
        if "prevalence" not in request.roles or number > block.rows[0] or age >= age_of(entry):
            cause = f"{place_of(block, number)}: the figure for age {label} is empty, not a number."
            raise _misread(request, cause, block, number)
        chooser.notes.append(starts_late(entry))
    has_figures = any(is_number(text) and find_period(text) != text for text in figures)
    numbers_columns = all(re.fullmatch(r"\(?\d\)?", text) for text in (label, *figures))
    if has_figures and not numbers_columns and not any(map(is_total, texts)):
        raise _unreadable(request, block, number, label)


def starts_late(first: Entry) -> str:
    return f"The list has no prevalence below age {age_of(first).start}, so the result starts there."


def age_of(entry: Entry) -> Age:
    return entry.block.ages[entry.position] or Age(0)


def starts(entries: Sequence[Entry]) -> Ints:
    return np.array([age_of(entry).start for entry in entries], dtype=np.int64)
