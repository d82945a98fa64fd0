"""What the columns and the footer of an export from CDC WONDER say of its causes."""

import re
from dataclasses import replace

from hlyl.reading.cells.vocabulary import is_age_header
from hlyl.reading.downloads import wonder
from hlyl.reading.grid import Grid
from hlyl.reading.lists.downloads.header import Known, header_of
from hlyl.reading.lists.request import Download, Request

_CAUSE = re.compile(r"\b(?:icd|causes?|injury|induced)\b")
# The leading causes are only some, and the multiple causes (MCD) count a death once for each that is mentioned.
_NOT_ALL_DEATHS = re.compile(r"\b(?:leading|130|mcd|multiple)\b")
_MOST_SUPPRESSED = 9


def read(grid: Grid, request: Request) -> Known | None:
    header = header_of(grid, lambda headings: "deaths" in headings) if grid.download == wonder.NAME else None
    if not header:
        return None
    last = header.headings.index("deaths")
    groupings = [heading for heading in header.headings[:last] if heading and not heading.endswith(" code")]
    ages, causes = list(filter(is_age_header, groupings)), list(filter(_CAUSE.search, groupings))
    if not ages:
        return None
    roles = {"age": header.reference(ages[-1]), "deaths": header.reference("deaths"), "figures": "deaths"}
    if causes:
        roles["cause"] = header.reference(causes[-1])
    partial = next(filter(_NOT_ALL_DEATHS.search, causes), "")
    only_cause = grid.only_cause or (partial and f"the {partial}")
    if only_cause and "population" in header.headings:
        roles["exposure"] = header.reference("population")
    download = Download(
        roles,
        withheld_marks=("suppressed",),
        hides_empty_rows=True,
        most_withheld=_MOST_SUPPRESSED,
        is_complete=bool(causes and grid.query and not only_cause),
        only_cause=only_cause,
        has_no_overlaps=bool(causes) and not re.search("list|leading|mcd", causes[-1]),
        limits_ages=any(is_age_header(name) and text != "All" for name, text in grid.query.items()),
    )
    kept = last + (2 if "exposure" in roles and header.headings[last + 1] == "population" else 1)
    # The rates are not needed, and their words, such as Unreliable, must not be taken for keys.
    rows = [row[:kept] for row in grid.rows]
    return download, grid if request.stated("deaths") else replace(grid, rows=rows)
