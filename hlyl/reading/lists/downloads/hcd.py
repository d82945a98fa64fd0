"""The Human Cause-of-Death Database: a row for each cause, with deaths in d0 to d100p or rates in m0 to m100p."""

import math
import re
from collections.abc import Collection

from hlyl.reading.cells.ages import Age
from hlyl.reading.cells.numbers import is_number
from hlyl.reading.grid import Grid
from hlyl.reading.lists.blocks import Series, unpivoted
from hlyl.reading.lists.downloads.header import Known, chosen_rows, header_of
from hlyl.reading.lists.overlapping_ages import finest_run
from hlyl.reading.lists.request import Download, Request

# The p of d85p is for "plus".
_AGE = re.compile(r"[dm](\d+)(p?)")
# The number 0, which the short, intermediate and long lists may write after their initial.
_ALL_CAUSES = re.compile(r"0+|[SIL]000")


def read(grid: Grid, request: Request) -> Known | None:
    if not (header := header_of(grid, _is_header)):
        return None
    keys, chosen = chosen_rows(grid, header, request)
    rows = [grid.rows[number] for number in chosen]
    # A year's oldest groups have a full stop where its deaths were not published in such detail.
    groups = {
        _group(match): match[0]
        for match in map(_AGE.fullmatch, header.headings)
        if match and any(is_number(header.text(row, match[0])) for row in rows)
    }
    if not groups:
        return None
    # The narrowest groups: d85 and d90p in place of d85p. Without such a run, the reader says which is missing.
    band = {header.headings.index(groups[age]): (groups[age], age) for age in finest_run(groups) or groups}
    roles = {
        "cause": header.reference("cause"),
        "total": next(filter(_ALL_CAUSES.fullmatch, (header.text(row, "cause") for row in rows)), ""),
        "figures": "deaths" if "d0" in header.headings else "mx/1000000",
    }
    # Only the full list has the codes of ICD-10.
    is_full = any(header.text(row, "list").lower() == "full" for row in rows)
    series = [Series(number, cells, band) for number, cells in chosen.items()]
    return Download(roles, has_icd_codes=is_full, has_no_overlaps=True), unpivoted(grid, [], keys, series)


def _is_header(headings: Collection[str]) -> bool:
    return any({"year", "sex", "cause", f"{x}0", f"{x}1", f"{x}5"} <= {*headings} for x in "dm")


def _group(match: re.Match[str]) -> Age:
    start = int(match[1])
    return Age(start, math.inf if match[2] else {0: 1, 1: 4}.get(start, start + 4))
