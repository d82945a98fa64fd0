"""Exports from CDC WONDER: a column of notes, a name and a code for each grouping, the figures, and a footer."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.cells.numbers import is_number
from hlyl.reading.cells.vocabulary import is_age_header, is_year_header, sex_named
from hlyl.reading.grid import Grid, Row, as_text, filled, first_text

NAME = "CDC WONDER"
_RULE = "---"
_SETTING = re.compile(r"((?:\d+ )?[A-Z][^:]{1,60}):(?: (.*))?")
# These lines of the footer say how the figures are shown. The others say whom they are about.
_DISPLAY = re.compile(r"Query Parameters|Title|Group By|Show .*|Calculate .*|Rate Options|Standard Pop.*")
_YEARS = re.compile(r"Year/Month|Years?")
_SEX = re.compile(r"Gender|Sex")
_CAUSE = re.compile(r"ICD|UCD|MCD|Cause|Injury|Induced|Cancer")
FEW_DEATHS = (
    "CDC WONDER hides or suppresses counts under 10. To avoid such gaps, export more years or wider groups."
)
_NO_POPULATION = (
    "CDC WONDER gives no population from age 85 in this grouping, so the deaths at those ages cannot be used. "
    "To get a population for 85+, export Ten-Year Age Groups."
)
_PARTIAL = re.compile(r"and partial|through Last")
_WHOLE_YEAR = re.compile(r"\d{4}(?: \(provisional\))?")
_PART_OF_A_YEAR = "the deaths of only part of a year"
_ALL_CAUSES = (
    "A life table needs the deaths from all causes, so export them with no grouping or limit by cause."
)


def is_download(grid: Grid) -> bool:
    header = header_of(grid)
    return header[:1] == ["Notes"] and "Deaths" in header


def tidied(grid: Grid) -> Grid:
    """Without the unstated ages, and without the footer, which gives the label instead.

    A subtotal has "Total" for each key that it sums over.
    """
    end = next((n for n, row in enumerate(grid.rows) if first_text(row) == _RULE), len(grid.rows))
    top = grid.top
    header, body, query = header_of(grid), grid.rows[top + 1 : end], _query(grid.rows[end + 1 :])
    limits = {name: value for name, value in query.items() if value != "All" and not _DISPLAY.fullmatch(name)}
    totals = {
        key: _total_of(header[key], [row[key] for row in body if len(row) > key], limits)
        for key in range(1, header.index("Deaths"))
    }
    ages = [key for key in totals if is_age_header(header[key])]
    body = [() if any("Not Stated" in row[key : key + 1] for key in ages) else row for row in body]
    rows = [_with_totals(row, totals) if row and as_text(row[0]) == "Total" else row for row in body]
    return replace(
        grid,
        rows=[*grid.rows[:top], *([None, *row[1:]] for row in (grid.rows[top], *rows))],
        download=NAME,
        label=_label(limits, header) if "Dataset" in query else None,
        query=query,
        only_cause=next((value for name, value in limits.items() if _CAUSE.search(name)), ""),
    )


def header_of(grid: Grid) -> list[str]:
    return [as_text(cell) for cell in next(filter(filled, grid.rows), ())]


def _total_of(heading: str, cells: Row, limits: Mapping[str, str]) -> str:
    """The total over chosen states or races is not the whole country's."""
    if is_year_header(heading):
        return _period(" ".join(map(as_text, cells)))
    if is_age_header(heading):
        return ""
    chosen = limits.get(heading) or limits.get(f"{heading}s")
    return _without_codes(chosen) if chosen and not _CAUSE.search(heading) else "Total"


def _without_codes(names: str) -> str:
    return re.sub(r" \([A-Z\d-]+\)", "", names)


def _with_totals(row: Row, totals: Mapping[int, str]) -> Row:
    """A total over all ages is left out."""
    cells = [totals[n] if n in totals and not as_text(cell) else cell for n, cell in enumerate(row)]
    return cells if all(as_text(cell) for n, cell in enumerate(cells) if n in totals) else []


def _query(footer: Sequence[Row]) -> dict[str, str]:
    """The dataset, and each setting of the query. A long one runs over several lines."""
    query: dict[str, str] = {}
    name = ""
    for line in takewhile(_RULE.__ne__, map(first_text, footer)):
        if setting := _SETTING.fullmatch(line):
            name, line = setting[1], setting[2] or ""
        query[name] = f"{query.get(name, '')} {line}".strip()
    return query


def _label(query: Mapping[str, str], header: Sequence[str]) -> Label:
    """What a query neither limits nor groups by, it sums over."""
    label = Label(population="United States", sex="both", year=_period(query["Dataset"]))
    if "through" in query["Dataset"]:
        # Provisional data run from a year "through Last Week".
        label = replace(label, year="")
    for name, value in query.items():
        is_grouped = name in header or name.removesuffix("s") in header
        if _YEARS.fullmatch(name):
            label = replace(label, year=_period(value))
        elif _SEX.fullmatch(name):
            label = replace(label, sex=sex_named(value))
        elif not (name == "Dataset" or is_grouped or is_age_header(name) or _CAUSE.search(name)):
            label = label.narrowed(_without_codes(value))
    return label


def _period(text: str) -> str:
    years = sorted(set(re.findall(r"\b(?:19|20)\d\d\b", text)))
    return f"{years[0]}-{years[-1]}" if len(years) > 1 else "".join(years)


def deaths_and_population(grid: Grid) -> tuple[Grid, dict[str, str]]:
    """The rows that make life tables, and the numbers of the columns for the ages, the deaths and the population."""
    header = header_of(grid)
    deaths = header.index("Deaths")
    people, has_people = deaths + 1, header[deaths + 1 : deaths + 2] == ["Population"]
    ages = [key for key in range(1, deaths) if is_age_header(header[key])]
    if grid.only_cause:
        raise _refusal(f"has only the deaths from {grid.only_cause[:60]}. {_ALL_CAUSES}")
    if grid.query and not ages:
        raise _refusal("is not grouped by age. Export it again, by Ten-Year Age Groups.")
    if not (ages and has_people):
        return grid, {}
    top = grid.top
    keys = [key for key in range(1, deaths) if key not in ages]
    body = {n: row for n, row in enumerate(grid.rows) if n > top and len(row) > people}
    for key in [key for key in keys if _CAUSE.search(header[key])]:
        if not (body := {n: row for n, row in body.items() if row[key] == "Total"}):
            raise _refusal(f"is grouped by {header[key]}. {_ALL_CAUSES}")
    groups = {n: tuple(as_text(row[key]) for key in keys) for n, row in body.items()}
    # Those of unstated origin, and the deaths of one month or weekday, have no population at any age.
    counted = {groups[n] for n, row in body.items() if is_number(row[people])}
    if not counted:
        raise _refusal("has no population. Group it by age, and by sex, year, place or race only.")
    if not (counted := _in_whole_years(counted, grid)):
        raise _refusal(f"includes {_PART_OF_A_YEAR}. Export whole years.")
    # The rates are left out, because their words, such as Unreliable, would pass for keys.
    rows = [
        row[: people + 1] if n == top or groups.get(n) in counted else () for n, row in enumerate(grid.rows)
    ]
    columns = {"age": ages[0], "deaths": deaths, "exposure": people}
    return replace(grid, rows=rows), {role: str(index + 1) for role, index in columns.items()}


def _refusal(predicate: str) -> InputError:
    return InputError(f"This CDC WONDER export {predicate}")


def _in_whole_years(groups: set[tuple[str, ...]], grid: Grid) -> set[tuple[str, ...]]:
    """Provisional data end with part of a year, and so does any total over the years."""
    years = grid.query.get("Year/Month") or grid.query.get("Dataset", "")
    if not (_PARTIAL.search(years) or any(_PARTIAL.search(text) for group in groups for text in group)):
        return groups
    return {
        group
        for group in groups
        if any(map(_WHOLE_YEAR.fullmatch, group)) and not _PARTIAL.search(str(group))
    }


def with_warnings(grid: Grid) -> Grid:
    texts = {cell for row in grid.rows if "Not Applicable" in row for cell in row}
    notes = [_NO_POPULATION] if texts & {"85 years", "85-89 years"} else []
    notes += [f"The export has only the deaths from {grid.only_cause[:60]}."] if grid.only_cause else []
    if any("and partial" in str(cell) for row in grid.rows for cell in row):
        notes.append(f"The export's last year has {_PART_OF_A_YEAR}, and makes no life table.")
    return replace(grid, notes=(*grid.notes, *notes))
