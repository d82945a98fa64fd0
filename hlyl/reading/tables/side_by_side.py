"""Name the tables that stand side by side and that no sex or year tells apart."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.phrases import says
from hlyl.reading.outlines.outline import Outline
from hlyl.reading.tables.evidence import is_enough
from hlyl.reading.tables.roles import Role


def with_names(roles: Sequence[Role], outline: Outline) -> list[Role]:
    """Columns that repeat a measure but make no second table keep no name, and are rivals for `measures` to judge."""
    groups: dict[tuple[str, str], list[Role]] = defaultdict(list)
    for role in roles:
        if role.basis:
            groups[role.sex, role.column.year].append(role)
    names: dict[Role, str] = {}
    for group in groups.values():
        if len({role.measure for role in group}) < len(group):
            found = next((own for own in _namings(group, outline) if _are_tables(group, own)), [])
            names |= dict(zip(group, found, strict=False))
    # A group of people is named even where no other stands beside it.
    for role in chain.from_iterable(groups.values()):
        column = role.column
        own = [name for name in map(_name, column.over) if name in names.values() or says(name, "people")]
        if own and (column.spanning or len(column.headings) > 1 or role.sex):
            names.setdefault(role, own[0])
    return [replace(role, name=names[role]) if role in names else role for role in roles]


def _name(text: str) -> str:
    says_more = vocabulary.measure_of(text) or vocabulary.sex_in(text) or vocabulary.period_in_title(text)
    return vocabulary.name_in_heading(text) if says_more else text


def _namings(group: Sequence[Role], outline: Outline) -> Iterator[list[str]]:
    rows = [list(map(_name, row)) for row in zip(*(role.column.over for role in group), strict=True)]
    yield from rows
    telling = [row for row in rows if len(set(row)) > 1]
    yield [", ".join(filter(None, texts)) for texts in zip(*telling, strict=True)]
    # With nothing else to go by, a block begins where the first measure comes again.
    firsts = [role.column for role in group if role.measure == group[0].measure]
    if len(firsts) < len(group) or group[0].basis not in ("symbol", "words"):
        starts = [next(c for c in reversed(firsts) if c.index <= role.column.index) for role in group]
        yield [f"from {outline.where(start)}" for start in starts]


def _are_tables(group: Sequence[Role], names: Sequence[str]) -> bool:
    measures: dict[str, list[str]] = defaultdict(list)
    for role, name in zip(group, names, strict=False):
        measures[name].append(role.measure.lower())
    blocks = list(measures.values())
    if len(blocks) < 2:
        return False
    # Letter case is often lost, so one table may have two columns headed lx.
    are_whole = all(len(own) - len(set(own)) <= ("lx" in own and len(set(own)) > 1) for own in blocks)
    are_alike = all(sorted(own) == sorted(blocks[0]) for own in blocks)
    return are_whole and (are_alike or all(len(own) > 1 and is_enough(own) for own in blocks))
