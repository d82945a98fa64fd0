"""An outline as the analyst states it. No guess may overrule a column that is named, or cut up its table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from hlyl.errors import InputError
from hlyl.reading.cells import vocabulary
from hlyl.reading.grid import Grid, column_letter
from hlyl.reading.options import split_unit
from hlyl.reading.outlines.columns import Column, Kind, is_key_like
from hlyl.reading.outlines.outline import Outline
from hlyl.reading.outlines.references import column_index
from hlyl.reading.tables.evidence import RATES, SOURCES_OF_MORTALITY
from hlyl.reading.tables.messages import MEANINGS

_KEY_KINDS: dict[str, Kind] = {"year": "year", "sex": "sex", "population": "place"}
_THOUSANDS = 1 / 1000


def index_of(reference: str, grid: Grid) -> int:
    index = column_index(reference, grid)
    if index is None:
        raise InputError(f"There is no column {reference!r}. Give its heading, its letter or its number.")
    return index


def with_named_rows(
    outlines: list[Outline], named: Mapping[str, str]
) -> tuple[list[Outline], dict[str, str]]:
    """In a list with a row for each figure, a measure is named by the label of its rows.

    These labels become the measures' own names. What is left to name columns by comes second.
    """
    measures = {role: split_unit(text) for role, text in named.items() if role in MEANINGS}
    labels = {text: (role, unit) for role, (text, unit) in measures.items()}
    keys = [column for column in outlines[0].columns if labels and column.kind != "figures"]
    index = next((c.index for c in keys if labels.keys() <= c.distinct_texts), None)
    # A heading comes first, and a short reference is a column's letter or number.
    is_heading = any(column.caption in labels for column in outlines[0].columns)
    if index is None or is_heading or all(len(text) < 3 and text.isascii() for text in labels):
        return outlines, dict(named)
    words = {
        text: role if not unit else f"{role} per {unit:.0f}" if unit > 1 else f"{role} in thousands"
        for text, (role, unit) in labels.items()
    }
    for text, (role, unit) in labels.items():
        if unit and unit != _THOUSANDS and (unit < 1 or role not in RATES):
            raise InputError(f"The rows for {text!r} can be rates per so many, or counts in thousands.")

    def renamed(column: Column) -> Column:
        cells = [words.get(text, "other") for text in column.key_texts]
        return replace(column, kind="text", headings=(), cells=cells)

    found = [replace(o, columns=[renamed(c) if c.index == index else c for c in o.columns]) for o in outlines]
    return found, {role: text for role, text in named.items() if role not in measures}


def as_stated(outlines: Sequence[Outline], named: Mapping[str, str]) -> list[Outline]:
    """Each column that is named gets its `role`."""
    first = outlines[0]
    places = {role: _place(first, role, reference) for role, reference in named.items() if role != "age"}
    taken = {first.age.index: "age"} if "age" in named else {}
    for role, index in places.items():
        if taken.setdefault(index, role) != role:
            raise InputError(f"Column {column_letter(index)} is named both as {taken[index]} and as {role}.")
        if not any(column.index == index for outline in outlines for column in outline.columns):
            ages = first.name(first.age)
            raise InputError(
                f"Column {column_letter(index)} has nothing beside the ages, which are in {ages}."
            )
    headings = {role: c.caption for role, index in places.items() for c in first.columns if c.index == index}
    found = []
    for outline in outlines:
        if outline.grid is first.grid:
            found.append(_with_roles(outline, places))
        else:
            # A second panel has the same headings in other columns.
            own = {
                r: c.index for r, text in headings.items() for c in outline.columns[::-1] if c.caption == text
            }
            found.append(_with_roles(outline, own))
    return found


def _place(outline: Outline, role: str, reference: str) -> int:
    """Where the ages run across the page, a measure is named by its row's heading or number."""
    reference = split_unit(reference)[0] if role in MEANINGS else reference
    if outline.spread and role in MEANINGS:
        raise InputError(f"The ages run across the page, so name {role} by the label of its rows.")
    if not outline.across:
        return index_of(reference, outline.grid)
    for column in outline.columns:
        if reference in (column.caption, str(outline.across[column.index] + 1)):
            return column.index
    raise InputError(f"The ages run across the page, and there is no row {reference!r} below them.")


def _with_roles(outline: Outline, places: Mapping[str, int]) -> Outline:
    roles = {index: role for role, index in places.items()}
    columns = [_with_role(column, roles.get(column.index, ""), places) for column in outline.columns]
    named = {column.role: column for column in columns if column.role in MEANINGS}
    if lead := next((named[m] for m in (*SOURCES_OF_MORTALITY, "deaths") if m in named), None):
        # The measures named make one table, whatever sex or year each one's heading has.
        columns = [replace(c, sex=lead.sex, year=lead.year) if c.role in named else c for c in columns]
    unused = _needless(outline, columns, has_measures=bool(named))
    return replace(outline, columns=[replace(c, kind="unused") if c in unused else c for c in columns])


def _with_role(column: Column, role: str, places: Mapping[str, int]) -> Column:
    if role in _KEY_KINDS:
        return replace(column, kind=_KEY_KINDS[role], headings=(role,), role=role, sex="", year="")
    is_displaced = any(column.kind == kind and key in places for key, kind in _KEY_KINDS.items())
    return replace(
        column,
        kind="figures" if role else "text" if is_displaced else column.kind,
        role=role,
        sex="" if "sex" in places else column.sex,
        year="" if "year" in places else column.year,
    )


def _needless(outline: Outline, columns: Sequence[Column], has_measures: bool) -> list[Column]:
    """A column that is not named may only tell apart rows of the same age, or describe a whole table."""
    others = [c for c in columns if not c.role and c.kind not in ("figures", "age")]
    codes = [c for c in columns if not c.role and c.kind == "figures" and is_key_like(c.cells)]
    named = [column for column in columns if column.role in _KEY_KINDS]

    def count(keys: Sequence[Column], *more: Sequence[object]) -> int:
        return len(set(zip(*(key.key_texts for key in (*named, *keys)), *more, strict=True))) or 1

    needed, rows = [*others, *codes], count([*others, *codes], outline.ages)
    for column in sorted(needed, key=lambda column: -len(set(column.key_texts))):
        if count(rest := [other for other in needed if other is not column], outline.ages) == rows:
            needed = rest
    tables = count(needed)
    further_ages = [c for c in columns if c.kind == "age" and not vocabulary.is_width_header(c.caption)]
    return [*(c for c in others if count([*needed, c]) > tables), *(further_ages if has_measures else ())]
