"""Make one table of its pieces: a column each, in one run of rows or in several."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from hlyl.arrays import Floats, Ints
from hlyl.construction.raw import RawTable
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.grid import Cell, as_text
from hlyl.reading.tables.draft import Candidate, Draft
from hlyl.reading.tables.evidence import is_enough
from hlyl.reading.tables.measures import settle
from hlyl.reading.tables.messages import listed
from hlyl.reading.tables.ordering import Order, Rows, locate, on_ages, order_of
from hlyl.reading.tables.roles import Role
from hlyl.reading.tables.sections import Section

# A line of the account, after the index of the column that it is about.
Line = tuple[int, str]
_DAYS_A_YEAR = 365.0


class Piece(NamedTuple):
    """`numbers` and `faults` are those of the whole column. `indicated` is what its rows say that it holds."""

    rows: Rows
    role: Role
    name: str
    indicated: str
    numbers: Floats
    faults: dict[int, Cell]


def assemble(label: Label, pieces: Sequence[Piece], section: Section, unused: Sequence[Line]) -> RawTable:
    """`unused` has the account's lines for the keys, and for what was set aside by its heading."""
    columns = _columns(_up_to_open_group(pieces))
    # The table has the ages of its longest column that gives mortality.
    lead = max(
        (parts for parts in columns if parts[0].role.measure),
        key=lambda parts: (is_enough([parts[0].role.measure]), sum(len(p.rows.positions) for p in parts)),
    )
    order = order_of(runs := _runs(lead))
    ages = order.starts + lead[0].role.shift
    candidates = [_candidate(parts, ages, order if _runs(parts) == runs else None) for parts in columns]
    settle(Draft(candidates, ages, section.titles, order.widths_stated))
    if order.parts:
        _merge_first_year(candidates, order.first_days)

    notes = list(lead[0].rows.outline.grid.notes)
    if guessed := [f"{c.name} as {c.measure}" for c in candidates if c.measure and c.role.basis == "figures"]:
        notes.append(f"Read by their figures, since no heading says what they are: {listed(guessed)}.")
    notes += [note for candidate in candidates for note in candidate.notes]
    if order.parts:
        notes.append("The rows for parts of the first year were merged into age 0.")
    if section.is_select:
        notes.append("This is a select table. Only its ultimate rates were used.")
    lines = [*((c.role.column.index, c.account()) for c in candidates), *unused]
    return RawTable(
        label,
        ages,
        _row_numbers(lead, order),
        {candidate.measure: candidate.values for candidate in candidates if candidate.measure},
        order.last_width,
        tuple(dict.fromkeys(notes)),
        widths_stated=order.widths_stated,
        account=tuple(line for _, line in sorted(lines, key=itemgetter(0))),
    )


def _runs(parts: Sequence[Piece]) -> list[Rows]:
    return [part.rows for part in parts]


def _up_to_open_group(pieces: Sequence[Piece]) -> Sequence[Piece]:
    """Tables that share their rows may end at "85+" or at "100+". Each leaves the rows of the other blank."""
    opens = {rows: rows.open_ages for rows in set(_runs(pieces))}
    if all(len(starts) < 2 for starts in opens.values()):
        return pieces
    trimmed = {}
    for rows, starts in opens.items():
        own = [piece.numbers for piece in pieces if piece.rows is rows and piece.role.measure]
        first_open = min(starts, default=math.inf)
        kept = [
            position
            for position, age in zip(rows.positions, rows.ages, strict=True)
            if not age or age.start < first_open or not all(np.isnan(numbers[position]) for numbers in own)
        ]
        trimmed[rows] = Rows(rows.outline, kept or rows.positions)
    return [piece._replace(rows=trimmed[piece.rows]) for piece in pieces]


def _columns(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """The first qx of a run of rows goes on in the first qx of the next run, and so on."""
    seen: dict[tuple[Rows, str], int] = defaultdict(int)
    columns: dict[tuple[str, str, int], list[Piece]] = defaultdict(list)
    for piece in pieces:
        kind = piece.role.measure or piece.role.column.heading
        columns[kind, piece.indicated, seen[piece.rows, kind]].append(piece)
        seen[piece.rows, kind] += 1
    return list(columns.values())


def _row_numbers(parts: Sequence[Piece], order: Order) -> Ints:
    if parts[0].rows.outline.across:
        return np.full(len(order.kept), parts[0].rows.outline.row_number(0, parts[0].role.column))
    rows = [part.rows.outline.rows[position] for part in parts for position in part.rows.positions]
    return np.array(rows, dtype=np.int64)[order.kept] + 1


def _candidate(parts: Sequence[Piece], ages: Ints, order: Order | None) -> Candidate:
    """The column at the table's `ages`. Its `order` is None unless it lies in the same rows as these."""
    role, runs = parts[0].role, _runs(parts)
    heading = parts[0].indicated or role.column.heading
    candidate = partial(Candidate, role, parts[0].name, heading, role.measure)
    try:
        order = order or order_of(runs)
    except InputError as error:
        return candidate(np.full(len(ages), np.nan), error)
    every = np.concatenate([part.numbers[part.rows.indexes] for part in parts])
    values, fault = every[order.kept], _unreadable(parts)
    for kept, repeated in order.duplicates:
        if (finer := _finer_of(float(values[kept]), float(every[repeated]))) is not None:
            values[kept] = finer
        elif not fault:
            rows = f"{locate(runs, order.kept[kept])} and {locate(runs, repeated).lower()}"
            fault = InputError(
                f"{rows} both give {role.measure} at age {order.starts[kept]}, and differ "
                f"({values[kept]:g}, {every[repeated]:g}). No column tells them apart."
            )
    has_dashes = role.measure == "deaths" and not fault and _zeros_for_dashes(parts, order, values)
    found = candidate(on_ages(values, order.starts + role.shift, ages), fault, every[order.parts])
    if has_dashes:
        found.remark("has a dash, which was read as no deaths")
    return found


def _zeros_for_dashes(parts: Sequence[Piece], order: Order, values: Floats) -> bool:
    """Offices print a dash for a count of none. A column of nothing else has no data."""
    is_blank = np.isnan(values)
    if not is_blank.any() or is_blank.all():
        return False
    cells = [part.role.column.cells[position] for part in parts for position in part.rows.positions]
    is_dash = np.array([as_text(cells[index]) in ("-", "–", "—") for index in order.kept]) & is_blank
    values[is_dash] = 0
    return bool(is_dash.any())


def _unreadable(parts: Sequence[Piece]) -> InputError | None:
    for part in parts:
        if part.faults and (positions := [p for p in part.rows.positions if p in part.faults]):
            outline, column, position = part.rows.outline, part.role.column, positions[0]
            age = outline.ages[position]
            return InputError(
                f"Row {outline.row_number(position, column)} (age {age.start if age else '?'}): "
                f"{part.role.measure} in column {outline.letter(position, column)} is "
                f"{str(part.faults[position])[:30]!r}, not a number."
            )
    return None


def _finer_of(first: float, second: float) -> float | None:
    """Of two figures for one cell, the one with more digits; None unless the other is its rounding."""
    if math.isnan(first) or math.isnan(second):
        return first if math.isnan(first) and math.isnan(second) else None
    coarse, fine = sorted((first, second), key=_decimals)
    if _decimals(coarse) == _decimals(fine):
        return fine if math.isclose(fine, coarse, abs_tol=1e-12) else None
    return fine if abs(fine - coarse) <= 0.5 * 10 ** -_decimals(coarse) + 1e-9 else None


def _decimals(value: float) -> int:
    return len(f"{value:.10f}".rstrip("0").partition(".")[2])


def _merge_first_year(candidates: Sequence[Candidate], first_days: Sequence[float]) -> None:
    """`first_days` are the days on which the parts start. Each column's first row holds the first part so far."""
    widths = np.diff([*first_days, _DAYS_A_YEAR]) / _DAYS_A_YEAR
    for candidate in candidates:
        if candidate.measure == "ax":
            candidate.set_aside("it cannot be merged for the first year")
        elif candidate.measure and len(candidate.parts) == len(widths):
            first = _whole_year(candidate.measure, candidate.parts, widths)
            candidate.values = np.append(first, candidate.values[1:])


def _whole_year(measure: str, parts: Floats, widths: Floats) -> float:
    if measure == "qx":
        return 1 - float(np.prod(1 - parts))
    if measure == "px":
        return float(np.prod(parts))
    if measure == "mx":
        alive = np.exp(-np.cumsum(np.append(0, parts * widths)))
        return float((1 - alive[-1]) / np.sum(widths * (alive[:-1] + alive[1:]) / 2))
    return float(parts[0] if measure in ("lx", "Tx", "ex") else parts.sum())
