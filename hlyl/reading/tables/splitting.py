"""Split the sections of a grid into tables, by the labels of their rows and of their columns."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.cells import titles, vocabulary
from hlyl.reading.cells.numbers import parse_column
from hlyl.reading.found import Raw, Unusable
from hlyl.reading.outlines.keys import FEWEST_ROWS_A_TABLE
from hlyl.reading.tables.assembly import Line, Piece, assemble
from hlyl.reading.tables.evidence import is_enough
from hlyl.reading.tables.messages import aside_line, sentence
from hlyl.reading.tables.ordering import Rows, locate
from hlyl.reading.tables.roles import NOT_NAMED, Role, measure_and_basis
from hlyl.reading.tables.sections import Section

_KEYS = {
    "year": "the year", "sex": "the sex", "place": "the population", "age": "more about the ages",
    "unused": f"set aside, because {NOT_NAMED}",
}  # fmt: skip


@dataclass(eq=False)
class _Parts:
    """What belongs to one label. `aside` has a line for each kind of row that is not used."""

    section: Section
    pieces: list[Piece] = field(default_factory=list)
    aside: dict[Line, None] = field(default_factory=dict)


def raw_tables(sections: Sequence[Section]) -> Iterator[Raw]:
    tables: dict[Label, _Parts] = {}
    unused = {section: list(_unused_columns(section)) for section in sections if section.is_used}
    for section in unused:
        _add_pieces(section, tables)
    for label, parts in tables.items():
        if any(piece.role.measure for piece in parts.pieces):
            yield from _tables(label, parts, [*unused[parts.section], *parts.aside])


def _add_pieces(section: Section, tables: dict[Label, _Parts]) -> None:
    outline = section.outline
    used = [role for role in section.roles if role.basis]
    unknown = [role for role in section.roles if role.is_unknown and not section.indicators]
    cells = [role.column.cells for role in used]
    parsed = {role: parse_column(role.column.cells, cells) for role in (*used, *unknown)}
    names = {role: outline.name(role.column) for role in parsed}
    # A column that was not understood is held against the table that stands nearest to its left.
    neighbours = {
        role: next((u for u in reversed(used) if u.column.index < role.column.index), used[0])
        for role in unknown
    }
    indicated_role = cache(_indicated)
    sexes = _indicated_sexes(section)
    is_choice = len({indicated for _, indicated in section.tables}) > 1
    for (own_label, indicated), positions in section.tables.items():
        label = replace(own_label, sex=sexes[indicated]) if sexes.get(indicated) else own_label
        rows = Rows(outline, positions)
        for role, (numbers, faults) in parsed.items():
            table_label = _column_label(label, neighbours.get(role, role))
            parts = tables.get(table_label) or tables.setdefault(table_label, _Parts(section))
            own = indicated_role(role, indicated, is_choice) if indicated else role
            name = f"{indicated[:60]!r} in {names[role]}" if indicated else names[role]
            if indicated and not own.measure:
                parts.aside[role.column.index, aside_line(name, own.aside)] = None
            else:
                parts.pieces.append(Piece(rows, own, name, indicated, numbers, faults))


def _indicated_sexes(section: Section) -> dict[str, str]:
    """The sex in each indicator, where these read "Survivors (males)" and the like."""
    sexes = vocabulary.sexes_of({text for _, text in section.tables}) if section.indicators else {}
    has_key = any(column.kind == "sex" for column in section.outline.columns)
    return sexes if {"female", "male"} & set(sexes.values()) and not has_key else {}


def _indicated(role: Role, text: str, is_choice: bool) -> Role:
    """The role of a column in the rows whose indicator has this text. `is_choice` is true if other rows have others."""
    measure, basis = measure_and_basis([text])
    units = (*vocabulary.units_in(text), *role.units)
    is_as_named = measure in ("", role.measure)
    if role.column.role and not is_choice:
        return replace(role, units=units) if is_as_named else role
    if reason := vocabulary.why_aside(text):
        return role.set_aside(reason)
    if role.basis == "option":
        return replace(role, units=units) if is_as_named else role.set_aside("it was not named")
    if not measure:
        return role.set_aside("these words were not understood")
    return replace(role, measure=measure, basis=basis, units=units, per=role.per if is_as_named else None)


def _column_label(label: Label, role: Role) -> Label:
    if not (role.has_sex_or_year or role.name):
        return label
    own = replace(label, sex=role.sex or label.sex, year=role.column.year or label.year)
    return titles.named(own, own, role.name)


def _tables(label: Label, parts: _Parts, unused: Sequence[Line]) -> list[Raw]:
    def table(label: Label, pieces: Sequence[Piece]) -> Raw:
        try:
            return assemble(label, pieces, parts.section, unused)
        except InputError as error:
            return Unusable(label, error)

    whole = table(label, parts.pieces)
    if not isinstance(whole, Unusable) or not (blocks := _restarts(parts.pieces)):
        return [whole]
    if len(blocks) == 1:
        return [table(label, blocks[0])]
    names = [" ".join(pieces[0].rows.outline.titles[-1:]) for pieces in blocks]
    if len(set(names) - {""}) < len(names):
        names = [f"from {locate([pieces[0].rows], 0).lower()}" for pieces in blocks]
    return [table(label.narrowed(name, unread=True), own) for name, own in zip(names, blocks, strict=True)]


def _restarts(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """Tables that follow each other under one label, cut where the ages begin again. Summaries are left out."""
    blocks: dict[Rows, list[Piece]] = defaultdict(list)
    cut = cache(_cut)
    for piece in pieces:
        if not piece.indicated:
            for rows in cut(piece.rows):
                blocks[rows].append(piece._replace(rows=rows))
    whole = {
        rows: own
        for rows, own in blocks.items()
        if len(rows.positions) >= FEWEST_ROWS_A_TABLE and is_enough([piece.role.measure for piece in own])
    }
    if len(blocks) < 2 or len({rows.span[0] for rows in whole}) != 1:
        return []
    # A stray row under a table's own header, or a last page, is part of that table, and its fault stands.
    outlines, last_age = {rows.outline for rows in whole}, min(rows.span[1] for rows in whole)
    are_apart = all(
        rows.outline not in outlines and rows.span[0] < last_age for rows in blocks.keys() - whole.keys()
    )
    return list(whole.values()) if are_apart else []


def _cut(rows: Rows) -> list[Rows]:
    ages, runs = rows.outline.ages, list[list[int]]()
    for position in rows.positions:
        if ages[position] == ages[rows.positions[0]]:
            runs.append([])
        runs[-1].append(position)
    return [Rows(rows.outline, positions) for positions in runs]


def _unused_columns(section: Section) -> Iterator[Line]:
    """The keys, and the columns that their headings set aside."""
    age, name = section.outline.age, section.outline.name
    ages = f"{name(age)}: the ages" if age.index >= 0 else "the rows are taken as ages 0, 1, 2"
    yield age.index, sentence(ages)
    for column in section.outline.columns:
        if column in section.indicators:
            yield column.index, sentence(f"{name(column)}: what each figure is")
        elif column.kind != "figures":
            yield column.index, sentence(f"{name(column)}: {_KEYS.get(column.kind, 'text or codes')}")
    for role in section.roles:
        if not role.basis and (section.indicators or not role.is_unknown):
            yield role.column.index, aside_line(name(role.column), role.aside)
