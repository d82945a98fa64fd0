"""A list with a row for each cause and age, and a column that names the cause."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from hlyl.errors import InputError
from hlyl.labels import plain
from hlyl.reading.cells import phrases
from hlyl.reading.cells.phrases import says
from hlyl.reading.grid import as_text
from hlyl.reading.lists import words
from hlyl.reading.lists.cause_layouts import (
    ByCause,
    heading_of,
    is_all_causes,
    is_rate,
    likeness_to_total,
    may_be_deaths,
    of_the_area,
)
from hlyl.reading.lists.cause_list import SUM, Cause
from hlyl.reading.lists.choosing import Entry, filled_down, some_of
from hlyl.reading.lists.figures import AgeList, age_of
from hlyl.reading.lists.unpivoting import Unpivoted
from hlyl.reading.outlines.outline import Column
from hlyl.reading.outlines.references import column_index


def column_of_causes(found: AgeList) -> Column | None:
    headed = [column for column in found.header.columns if _heads_causes(column, found)]
    # Of a cause's code and its name, the name says more.
    causes = found.column_for("cause") or max(headed, key=lambda c: len(str(c.cells[0])), default=None)
    return causes or _unheaded_causes(found)


def _unheaded_causes(found: AgeList) -> Column | None:
    """Where the ages repeat, the only column of words that changes, or else the one that goes with its codes."""
    distinct = {c: set(map(as_text, c.cells)) for c in found.header.columns if c.kind == "text"}
    texts = [column for column, own in distinct.items() if len(own) > 1]
    is_titled = any(says(title, "cause") for title in found.header.titles)
    if not texts and is_titled and isinstance(found.header, Unpivoted):
        # The one cause stands beside its figures.
        return next(iter(distinct), None)
    if not texts or len(set(map(age_of, found.entries))) == len(found.entries):
        return None
    names = max(texts, key=lambda column: sum(map(len, distinct[column])))
    if not all(_go_together(names, column) for column in texts):
        return None
    is_about_causes = is_titled or any(
        says(text, "cause") and is_all_causes(text) for text in distinct[names]
    )
    return names if is_about_causes or len(found.chooser.columns(found.header.figures)) == 1 else None


def _go_together(one: Column, other: Column) -> bool:
    """True if each name in one column has its own in the other."""
    pairs = set(zip(map(as_text, one.cells), map(as_text, other.cells), strict=True))
    return len(pairs) == len({first for first, _ in pairs}) == len({second for _, second in pairs})


def _heads_causes(column: Column, found: AgeList) -> bool:
    """Under the heading "cause" alone, numbers are codes if the ages repeat."""
    if column.kind == "figures" and not phrases.without(column.heading, "cause", "code"):
        return says(column.heading, "cause") and len(set(map(age_of, found.entries))) < len(found.entries)
    return column.kind == "text" and says(column.heading, "cause")


def in_rows(found: AgeList, names: Column) -> ByCause:
    by_name = _rows_by_name(found, names)
    for entries in by_name.values():
        found.check_is_one_list(entries)
    rows = found.in_order(list({age_of(entry): entry for entry in reversed(found.entries)}.values()))
    column = found.column_for("deaths") or _column_of_figures(found, names)
    causes = _causes(found, names, column, by_name, rows)
    totals = [cause for cause in causes if is_all_causes(cause.name)]
    total = _total(found, column, causes, totals, rows)
    if unused := [cause.name for cause in totals if cause is not total]:
        found.notes.append(f"These totals were not used: {some_of(unused)}.")
    # The population may stand among the causes, where these are rows.
    causes = [
        c for c in causes if c not in (total, *totals) and phrases.without(c.name, "exposure", "everybody")
    ]
    if not causes:
        raise found.misread(f"The list has no cause of death but {next(iter(by_name))[0]!r}.")
    found.note_unused(
        [column, names, *(c for c in found.header.figures if total and heading_of(c) == total.heading)]
    )
    return ByCause(rows, causes, total)


def _rows_by_name(found: AgeList, names: Column) -> dict[tuple[str, str], list[Entry]]:
    """The rows of each name and code. Causes of one name that have different codes get these added to it."""
    texts = _texts(found, names)
    others = [c for c in found.header.columns if c.kind == "text" and c is not names]
    column = next((c for c in others if says(c.heading, "cause") and says(c.heading, "code")), None)
    column = column or next((c for c in others if len(set(texts)) > 1 and _go_together(names, c)), None)
    codes = _texts(found, column) if column else [""] * len(texts)
    spellings: dict[tuple[str, str], str] = {}
    rows: dict[tuple[str, str], list[Entry]] = {}
    for entry, name, code in zip(found.entries, texts, codes, strict=True):
        if not name:
            raise found.misread(f"{entry.where}: the cause is missing.", entry)
        spellings.setdefault(key := (plain(name), code), name)
        rows.setdefault(key, []).append(entry)
    counts = Counter(name for name, _ in rows)
    return {
        (f"{name} ({key[1]})" if counts[key[0]] > 1 else name, key[1]): rows[key]
        for key, name in spellings.items()
    }


def _texts(found: AgeList, column: Column) -> list[str]:
    """A merged cell names its rows once, and that may be in a row of the other sex."""
    texts = {
        block: filled_down([Entry(block, position).text(column.index) for position in range(len(block.rows))])
        for block in {entry.block for entry in found.entries if not entry.text(column.index)}
    }
    return [entry.text(column.index) or texts[entry.block][entry.position] for entry in found.entries]


def _causes(
    found: AgeList,
    names: Column,
    column: Column,
    by_name: Mapping[tuple[str, str], Sequence[Entry]],
    rows: Sequence[Entry],
) -> list[Cause]:
    """Each one's figures at the ages of `rows`. It has no deaths where it has no row."""
    places = {age_of(entry): place for place, entry in enumerate(rows)}
    kept = [entry for entry in found.entries if age_of(entry) in places]
    figures = dict(zip(kept, found.numbers(column, kept, dash=0), strict=True))
    causes, lacking = [], []
    for (name, code), entries in by_name.items():
        own = [entry for entry in entries if entry in figures]
        if len(own) < len(entries) and len(own) < len(rows):
            stray = next(entry for entry in entries if entry not in figures)
            raise InputError(
                f"{stray.where}: the age group {found.label(stray)} is not one that the other causes have."
            )
        values, withheld = np.zeros(len(rows)), np.zeros(len(rows), dtype=bool)
        at = [places[age_of(entry)] for entry in own]
        values[at], withheld[at] = [figures[entry] for entry in own], found.withheld(column, own)
        written = str(entries[0].cell(names.index))
        causes.append(Cause(name, code, written, heading_of(column), values, withheld))
        lacking += [name] if len(own) < len(rows) else []
    if lacking and not found.request.download.hides_empty_rows:
        found.notes.append(f"An age group with no row has no deaths, for: {some_of(lacking)}.")
    return causes


def _total(
    found: AgeList, figures: Column, causes: Sequence[Cause], totals: Sequence[Cause], rows: Sequence[Entry]
) -> Cause | None:
    """A name such as 1 is that of a cause before it is that of a column."""
    given = found.request.given("total")
    if plain(given) == SUM or (not given and found.request.download.only_cause):
        return None
    if not given:
        return max(totals, key=lambda c: likeness_to_total(c.name, ""), default=None)
    called = [c for c in causes if plain(c.name) == plain(given)] or [c for c in causes if c.is_called(given)]
    if called:
        return called[0]
    index = column_index(given, found.header.grid)
    for column in found.header.figures:
        if column.index == index and column is not figures:
            values, withheld = found.numbers(column, rows, dash=0), found.withheld(column, rows)
            return Cause(column.heading, "", "", heading_of(column), values, withheld)
    names = some_of(cause.name for cause in causes)
    raise InputError(
        f"The total, {given!r}, is neither a cause nor a column of figures. The causes are: {names}."
    )


def _column_of_figures(found: AgeList, causes: Column) -> Column:
    columns, _ = of_the_area(found, [c for c in found.header.figures if may_be_deaths(c) and c is not causes])
    columns = [column for column in columns if not says(column.heading, "other spread")] or columns
    counts = [
        column
        for column in columns
        if (says(column.heading, *words.DEATHS) or words.counts(column.heading))
        and not (is_rate(column.heading) or says(column.heading, "share"))
    ]
    return found.the_only("deaths", counts or columns)
