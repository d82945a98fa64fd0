"""The two layouts of a list by cause: a column for each cause, or a row for each cause and age.

Each gives the causes and the total, if there is one, with their figures as they are written.
"""

import re
from collections import Counter
from collections.abc import Sequence
from textwrap import shorten

import numpy as np

from hlyl.errors import InputError
from hlyl.labels import plain
from hlyl.reading.cells import phrases, vocabulary
from hlyl.reading.cells.ages import is_total
from hlyl.reading.cells.phrases import says
from hlyl.reading.grid import filled_down
from hlyl.reading.lists import icd, words
from hlyl.reading.lists.age_list import AgeList, repeats_ages
from hlyl.reading.lists.blocks import Entry, Unpivoted
from hlyl.reading.lists.cause_list import SUM, Cause, causes_called
from hlyl.reading.lists.choosing import same_place, some_of
from hlyl.reading.outlines.columns import Column

_UNITS = (*words.DEATHS, "rate", "share", "per cent", "count", "estimate")
_IDLE_IN_TOTAL = re.compile(
    r"\b(?:of|de|des|les|las|le|toutes|tutte|(?:all)?causes?|mortality|per 1[0 ]*0(?: population)?)\b"
)
_NUMBERING = re.compile(r"^(?:[\d\W]|\b[IVX]+\b)+")
# The words for a total of ages include those for an unknown age.
_UNKNOWN = re.compile(r"unk\w*|open|onbekend|unbekannt|inconnu|ignorada|uoplyst")
_LONGEST_NAME = 80


def causes_and_total(found: AgeList) -> tuple[list[Cause], Cause | None]:
    """This also puts the list's rows in order."""
    headed = [column for column in found.header.columns if _heads_causes(found, column)]
    # Of a cause's code and its name, the name says more.
    longest = max(headed, key=lambda column: len(str(found.cells(column)[0])), default=None)
    names = found.column_for("cause") or longest or _unheaded_causes(found)
    return _in_rows(found, names) if names else _in_columns(found)


def _read(found: AgeList, column: Column, name: str, rows: Sequence[Entry] = ()) -> Cause:
    """A lone dash, or a figure that is withheld, is no deaths."""
    marks = found.request.download.withheld_marks
    values = np.nan_to_num(found.numbers(column, no_figure=("-", "–", "—", *marks), rows=rows))
    withheld = np.array([row.text(column.index).lower() in marks for row in rows or found.rows])
    return Cause(name, column.heading, column.caption, words.whole_heading(column), values, withheld)


def _is_all_causes(name: str) -> bool:
    """ "All causes", "Total" and "A00-Y89" are; "All other", "All cancers" and "Total (C00-C97)" are not."""
    if icd.codes_in(name):
        return icd.covers_all_deaths(name)
    # An office may number its causes, as in "001-102 I-XXII. Todas las causas".
    name = _NUMBERING.sub("", name) if says(name, "cause") else name
    rest = _IDLE_IN_TOTAL.sub("", plain(words.without(name, *_UNITS, "cause"))).split()
    return all(is_total(word) and not _UNKNOWN.fullmatch(word) for word in rest)


def _likeness_to_total(name: str, cause: str = "") -> tuple[bool, bool]:
    """Of several totals, the best is in the unit of the `cause`, and then says that it is for all causes."""
    return words.is_rate(name) == words.is_rate(cause), says(name, "cause") or bool(icd.codes_in(name))


def _may_be_deaths(column: Column) -> bool:
    """False for the other columns of a life table, and for the limits of an interval."""
    is_limit = not words.without(column.heading, "lower", "upper", "standard error", "other spread")
    return vocabulary.measure_of(column.heading) in ("", "deaths", "mx") and not (column.heading and is_limit)


def _of_the_area(found: AgeList, columns: list[Column]) -> tuple[list[Column], str]:
    """Where headings such as india_cancer name the area, its columns and the words that name it."""
    wanted = found.request.wanted("population")
    places = {column: place for column in columns if wanted and (place := _place_in(column, wanted))}
    return list(places) or columns, next(iter(places.values()), "")


def _place_in(column: Column, wanted: str) -> str:
    parts = plain(words.whole_heading(column)).split()
    runs = (" ".join(parts[start:end]) for start in range(len(parts)) for end in range(len(parts), start, -1))
    return next((run for run in runs if same_place(wanted, run)), "")


def _in_columns(found: AgeList) -> tuple[list[Cause], Cause | None]:
    found.put_in_order()
    request = found.request
    total = None if plain(request.given("total")) == SUM else found.column_for("total")
    causes, place = found.columns_for("deaths")[0], ""
    others = [c for c in found.header.figures if _may_be_deaths(c) and c is not total and c not in causes]
    if not (causes and request.given("total")):
        others, place = _of_the_area(found, others)
        others = found.chooser.columns(others)
    name = {column: _name(column, place) for column in (*causes, *others)}
    totals = [
        c for c in others if c.heading and (_is_all_causes(name[c]) or icd.covers_all_deaths(c.caption))
    ]
    if not causes:
        # A lone column headed "deaths" or "share" is the cause meant, as is "deaths" beside "total".
        causes = [c for c in others if c not in totals] or [c for c in totals if not name[c]][:1]
        _check_is_one_area(found, [name[column] for column in causes])
    if not causes:
        raise found.misread(f"No column holds a cause of death. The list has: {found.listing(others)}.")
    if not request.given("total"):
        totals = [column for column in totals if column not in causes]
        total = max(totals, key=lambda c: _likeness_to_total(c.heading, causes[0].heading), default=None)
    names = [name[column] or f"cause {number}" for number, column in enumerate(causes, start=1)]
    if request.download.only_cause:
        names = [shorten(request.download.only_cause, _LONGEST_NAME)]
    if len(set(map(plain, names))) < len(names):
        raise found.misread(f"Two columns are for the same cause, among: {found.listing(causes)}. Give one.")
    found.note_unused([*causes, total])
    read = [_read(found, column, own) for column, own in zip(causes, names, strict=False)]
    return read, _read(found, total, total.heading) if total else None


def _name(column: Column, place: str) -> str:
    """The heading, less the words for the unit, the sex, the year and the area."""
    text = re.sub(r"\((?:%|per [\d, ]+)\)|%", "", words.whole_heading(column))
    kept = [
        word
        for word in words.without(text, *_UNITS).split()
        if vocabulary.sex_in(word) not in ("female", "male") and word != column.year
        if plain(word) not in plain(place).split()
    ]
    return re.sub(r"^(?:of|from|due to) ", "", " ".join(kept))


def _check_is_one_area(found: AgeList, names: Sequence[str]) -> None:
    """india_cancer, india_other, china_cancer, china_other are two lists, and not four causes."""
    for side in (0, -1):
        groups: dict[str, list[str]] = {}
        for name in names:
            parts = plain(name).split() or [""]
            groups.setdefault(parts.pop(side), []).append(" ".join(parts))
        first, *others = groups.values() or [[]]
        if others and len(first) > 1 and all(rest == first for rest in others):
            advice = found.request.advice("population", next(iter(groups)))
            raise InputError(f"The same causes are given for each of: {some_of(groups)}. {advice}")


def _heads_causes(found: AgeList, column: Column) -> bool:
    """Under the heading "cause" alone, numbers are codes if the ages repeat."""
    has_codes = column.kind == "figures" and not phrases.without(column.heading, "cause", "code")
    return says(column.heading, "cause") and (
        column.kind == "text" or (has_codes and repeats_ages(found.rows))
    )


def _unheaded_causes(found: AgeList) -> Column | None:
    """Where the ages repeat, the only column of words that changes, or else the one that goes with its codes."""
    distinct = {column: set(found.texts(column)) for column in found.header.columns if column.kind == "text"}
    changing = [column for column, texts in distinct.items() if len(texts) > 1]
    is_titled = any(says(title, "cause") for title in found.header.titles)
    if not changing and is_titled and isinstance(found.header, Unpivoted):
        # The one cause stands beside its figures.
        return next(iter(distinct), None)
    if not changing or not repeats_ages(found.rows):
        return None
    names = max(changing, key=lambda column: sum(map(len, distinct[column])))
    if not all(_go_together(found, names, column) for column in changing):
        return None
    has_total = any(says(text, "cause") and _is_all_causes(text) for text in distinct[names])
    return names if is_titled or has_total or len(found.chooser.columns(found.header.figures)) == 1 else None


def _go_together(found: AgeList, one: Column, other: Column) -> bool:
    """True if each name in one column has its own in the other."""
    first, second = found.texts(one), found.texts(other)
    return len(set(zip(first, second, strict=True))) == len(set(first)) == len(set(second))


def _in_rows(found: AgeList, names: Column) -> tuple[list[Cause], Cause | None]:
    by_name = _rows_by_name(found, names)
    for entries in by_name.values():
        found.check_is_one_list(entries)
    found.rows = list({entry.age: entry for entry in reversed(found.entries)}.values())
    found.put_in_order()
    column = found.the_only("deaths", _columns_of_deaths(found, names))
    causes = _spread_over_ages(found, names, column, by_name)
    totals = [cause for cause in causes if _is_all_causes(cause.name)]
    total = _total(found, column, causes, totals)
    if unused := [cause.name for cause in totals if cause is not total]:
        found.notes.append(f"These totals were not used: {some_of(unused)}.")
    # The population may stand among the causes, where these are rows.
    causes = [
        c for c in causes if c not in (total, *totals) and phrases.without(c.name, "exposure", "everybody")
    ]
    if not causes:
        raise found.misread(f"The list has no cause of death but {next(iter(by_name))[0]!r}.")
    of_total = [c for c in found.header.figures if total and words.whole_heading(c) == total.heading]
    found.note_unused([column, names, *of_total])
    return causes, total


def _rows_by_name(found: AgeList, names: Column) -> dict[tuple[str, str], list[Entry]]:
    """The rows of each name and code. Causes of one name that have different codes get these added to it."""
    texts = _filled_down(found, names)
    others = [c for c in found.header.columns if c.kind == "text" and c is not names]
    column = next((c for c in others if says(c.heading, "cause") and says(c.heading, "code")), None)
    column = column or next(
        (c for c in others if len(set(texts)) > 1 and _go_together(found, names, c)), None
    )
    codes = _filled_down(found, column) if column else [""] * len(texts)
    spellings: dict[tuple[str, str], str] = {}
    rows: dict[tuple[str, str], list[Entry]] = {}
    for entry, name, code in zip(found.entries, texts, codes, strict=True):
        if not name:
            raise found.request.misread_row(entry, "the cause is missing.")
        spellings.setdefault(key := (plain(name), code), name)
        rows.setdefault(key, []).append(entry)
    counts = Counter(name for name, _ in rows)
    return {
        (f"{name} ({key[1]})" if counts[key[0]] > 1 else name, key[1]): rows[key]
        for key, name in spellings.items()
    }


def _filled_down(found: AgeList, column: Column) -> list[str]:
    """A merged cell names its rows once, and that may be in a row of the other sex."""
    merged: dict[int, str] = {}
    for block in {entry.block for entry in found.entries if not entry.text(column.index)}:
        merged.update(
            zip(block.rows, filled_down(x.text(column.index) for x in block.entries()), strict=True)
        )
    return [entry.text(column.index) or merged[entry.number] for entry in found.entries]


def _columns_of_deaths(found: AgeList, names: Column) -> list[Column]:
    """Counts come before rates and shares."""
    columns, _ = _of_the_area(
        found, [c for c in found.header.figures if _may_be_deaths(c) and c is not names]
    )
    columns = [column for column in columns if not says(column.heading, "other spread")] or columns
    counts = [c for c in columns if says(c.heading, *words.DEATHS) or words.counts(c.heading)]
    return [c for c in counts if not (words.is_rate(c.heading) or says(c.heading, "share"))] or columns


def _spread_over_ages(
    found: AgeList, names: Column, column: Column, by_name: dict[tuple[str, str], list[Entry]]
) -> list[Cause]:
    """Each cause's figures in the list's age groups. It has no deaths where it has no row."""
    groups = {row.age: group for group, row in enumerate(found.rows)}
    kept = [entry for entry in found.entries if entry.age in groups]
    figures, positions = _read(found, column, "", kept), {entry: n for n, entry in enumerate(kept)}
    causes, lacking = [], []
    for (name, code), entries in by_name.items():
        own = [entry for entry in entries if entry in positions]
        if len(own) < len(groups):
            lacking.append(name)
            if stray := next((entry for entry in entries if entry not in positions), None):
                raise InputError(
                    f"{stray.where}: the age group {stray.label} is not one that the other causes have."
                )
        values, withheld = np.zeros(len(groups)), np.zeros(len(groups), dtype=bool)
        at, among = [groups[entry.age] for entry in own], [positions[entry] for entry in own]
        values[at], withheld[at] = figures.values[among], figures.withheld[among]
        causes.append(Cause(name, code, str(entries[0].cell(names.index)), figures.heading, values, withheld))
    if lacking and not found.request.download.hides_empty_rows:
        found.notes.append(f"An age group with no row has no deaths, for: {some_of(lacking)}.")
    return causes


def _total(found: AgeList, figures: Column, causes: Sequence[Cause], totals: Sequence[Cause]) -> Cause | None:
    """A name such as 1 is that of a cause before it is that of a column."""
    given = found.request.given("total")
    if plain(given) == SUM or (not given and found.request.download.only_cause):
        return None
    if not given:
        return max(totals, key=lambda cause: _likeness_to_total(cause.name), default=None)
    if called := causes_called(given, causes):
        return causes[called[0]]
    for column in found.header.figures:
        if column.index == found.header.index_of(given) and column is not figures:
            return _read(found, column, column.heading)
    names = some_of(cause.name for cause in causes)
    raise InputError(
        f"The total, {given!r}, is neither a cause nor a column of figures. The causes are: {names}."
    )
