"""Make one table of its pieces: a column each, in one run of rows or in several."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from operator import itemgetter

import numpy as np

from hlyl.arrays import Floats, Ints
from hlyl.construction.raw import RawTable
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.grid import Cell, as_text
from hlyl.reading.tables.candidates import Candidate
from hlyl.reading.tables.draft import Draft
from hlyl.reading.tables.evidence import is_enough
from hlyl.reading.tables.first_year import MERGED, merge_first_year
from hlyl.reading.tables.measures import settle
from hlyl.reading.tables.ordering import Order, Rows, finer_of, on_ages, order_of, place
from hlyl.reading.tables.refusals import listed
from hlyl.reading.tables.roles import Role

# A line of the account, after the index of the column that it is about.
Line = tuple[int, str]


@dataclass(frozen=True, eq=False)
class Piece:
    """`numbers` and `faults` are those of the whole column. `indicated` is what its rows say that it holds."""

    rows: Rows
    role: Role
    name: str
    indicated: str
    numbers: Floats
    faults: dict[int, Cell]


def assemble(
    label: Label, pieces: Sequence[Piece], titles: Sequence[str], unused: Sequence[Line]
) -> RawTable:
    """`unused` has the account's lines for the keys, and for what was set aside by its heading."""
    orders: dict[tuple[Rows, ...], Order] = {}

    def order(runs: tuple[Rows, ...]) -> Order:
        return orders.get(runs) or orders.setdefault(runs, order_of(runs))

    pieces = _up_to_open_group(pieces)
    columns = [(parts, tuple(part.rows for part in parts)) for parts in _columns(pieces)]
    used = [(parts, runs) for parts, runs in columns if parts[0].role.measure]
    # The table has the ages of its longest column that gives mortality.
    lead, lead_runs = max(
        used, key=lambda x: (is_enough([x[0][0].role.measure]), sum(len(r.positions) for r in x[1]))
    )
    own = order(lead_runs)
    ages = own.starts + lead[0].role.shift
    candidates = []
    for parts, runs in columns:
        try:
            candidates.append(_candidate(parts, runs, order(runs), ages))
        except InputError as error:
            candidates.append(_candidate_with(parts, np.full(len(ages), np.nan), error))
    settle(Draft(candidates, ages, titles, own.widths_stated))
    if own.parts:
        merge_first_year(candidates, own.first_days)
    notes = [*lead_runs[0].outline.grid.notes, *_notes(candidates), *([MERGED] if own.parts else [])]
    lines = [*((c.role.column.index, c.account()) for c in candidates), *unused]
    return RawTable(
        label,
        ages,
        _row_numbers(lead, own),
        {candidate.measure: candidate.values for candidate in candidates if candidate.measure},
        own.last_width,
        tuple(dict.fromkeys(notes)),
        widths_stated=own.widths_stated,
        account=tuple(line for _, line in sorted(lines, key=itemgetter(0))),
    )


def _notes(candidates: Sequence[Candidate]) -> Iterator[str]:
    if guessed := [f"{c.name} as {c.measure}" for c in candidates if c.measure and c.role.basis == "figures"]:
        yield f"Read by their figures, since no heading says what they are: {listed(guessed)}."
    for candidate in candidates:
        yield from candidate.notes


def _up_to_open_group(pieces: Sequence[Piece]) -> Sequence[Piece]:
    """Tables that share their rows may end at "85+" or at "100+". Each leaves the rows of the other blank."""
    opens = {rows: rows.open_ages for rows in {piece.rows for piece in pieces}}
    if all(len(starts) < 2 for starts in opens.values()):
        return pieces

    @cache
    def trimmed(rows: Rows) -> Rows:
        ages = rows.outline.ages
        own = [piece.numbers for piece in pieces if piece.rows is rows and piece.role.measure]
        old = [
            p for p in rows.positions if opens[rows] and (age := ages[p]) and age.start >= min(opens[rows])
        ]
        blank = {position for position in old if all(np.isnan(numbers[position]) for numbers in own)}
        return Rows(rows.outline, [p for p in rows.positions if p not in blank] or rows.positions)

    return [replace(piece, rows=trimmed(piece.rows)) for piece in pieces]


def _columns(pieces: Sequence[Piece]) -> Iterator[list[Piece]]:
    """The first qx of a run of rows goes on in the first qx of the next run, and so on."""
    seen: Counter[tuple[Rows, str]] = Counter()
    columns: dict[tuple[str, str, int], list[Piece]] = defaultdict(list)
    for piece in pieces:
        kind = piece.role.measure or piece.role.column.heading
        columns[kind, piece.indicated, seen[piece.rows, kind]].append(piece)
        seen[piece.rows, kind] += 1
    return iter(columns.values())


def _row_numbers(parts: Sequence[Piece], order: Order) -> Ints:
    if parts[0].rows.outline.across:
        return np.full(len(order.kept), parts[0].rows.outline.row_number(0, parts[0].role.column))
    rows = [part.rows.outline.rows[position] for part in parts for position in part.rows.positions]
    return np.array(rows, dtype=np.int64)[order.indexes] + 1


def _candidate_with(parts: Sequence[Piece], values: Floats, fault: InputError | None) -> Candidate:
    first = parts[0]
    heading = first.indicated or first.role.column.heading
    return Candidate(first.role, first.name, heading, first.role.measure, values, fault)


def _candidate(parts: Sequence[Piece], runs: Sequence[Rows], order: Order, ages: Ints) -> Candidate:
    runs_of_figures = [part.numbers[part.rows.indexes] for part in parts]
    every = np.concatenate(runs_of_figures) if len(parts) > 1 else runs_of_figures[0]
    values, fault = every[order.indexes], _unreadable(parts)
    for twin in order.twins:
        finer = finer_of(float(values[twin.kept]), float(every[twin.repeated]))
        if finer is None:
            first, second = place(runs, order.kept[twin.kept]), place(runs, twin.repeated).lower()
            fault = fault or InputError(
                f"{first} and {second} both give {parts[0].role.measure} at age {order.starts[twin.kept]}, and differ "
                f"({values[twin.kept]:g}, {every[twin.repeated]:g}). No column tells them apart."
            )
        else:
            values[twin.kept] = finer
    candidate = _candidate_with(parts, on_ages(values, order.starts + parts[0].role.shift, ages), fault)
    if candidate.measure == "deaths" and not fault and _zeros_for_dashes(parts, order, values):
        candidate.values = on_ages(values, order.starts, ages)
        candidate.remark("has a dash, which was read as no deaths")
    if order.parts:
        candidate.parts = every[order.parts]
    return candidate


def _zeros_for_dashes(parts: Sequence[Piece], order: Order, values: Floats) -> bool:
    """Offices print a dash for a count of none. A column of nothing else has no data."""
    blank = np.flatnonzero(np.isnan(values))
    if not 0 < len(blank) < len(values):
        return False
    cells = [part.role.column.cells[position] for part in parts for position in part.rows.positions]
    dashes = [index for index in blank if as_text(cells[order.kept[index]]) in ("-", "–", "—")]
    values[dashes] = 0
    return bool(dashes)


def _unreadable(parts: Sequence[Piece]) -> InputError | None:
    for part in parts:
        for position in part.rows.positions if part.faults else ():
            if position in part.faults:
                outline, column = part.rows.outline, part.role.column
                age = outline.ages[position]
                return InputError(
                    f"Row {outline.row_number(position, column)} (age {age.start if age else '?'}): "
                    f"{part.role.measure} in column {outline.letter(position, column)} is "
                    f"{str(part.faults[position])[:30]!r}, not a number."
                )
    return None
