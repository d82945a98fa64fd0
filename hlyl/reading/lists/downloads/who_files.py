"""The raw files of WHO's mortality database: Morticd10_part1 and the like, and the file of populations."""

import math
from collections.abc import Sequence

from hlyl.errors import InputError
from hlyl.reading.cells.ages import Age
from hlyl.reading.cells.numbers import parse_number
from hlyl.reading.grid import Grid
from hlyl.reading.lists.blocks import Band, Series, unpivoted
from hlyl.reading.lists.downloads.header import Header, Known, chosen_rows, header_of
from hlyl.reading.lists.request import Download, Request

# The age at which each of Deaths2 to Deaths25 starts. Deaths1 is for all ages, and Deaths26 for unknown age.
_COLUMNS = dict(zip((*range(5), *range(5, 100, 5)), range(2, 26), strict=True))
# The ages at which the groups start, by the code in the column Frmat. Format 9 has no ages.
_FORMATS = {
    0: (*range(5), *range(5, 100, 5)),
    1: (*range(5), *range(5, 90, 5)),
    2: (0, 1, *range(5, 90, 5)),
    3: (*range(5), *range(5, 80, 5)),
    4: (0, 1, *range(5, 80, 5)),
    5: (0, 1, *range(5, 75, 5)),
    6: (0, 1, *range(5, 70, 5)),
    7: (0, 1, *range(5, 80, 10)),
    8: (0, 1, *range(5, 70, 10)),
}
# The code of all causes in each list of causes.
_ALL_CAUSES = {
    "07A": "A000", "07B": "B000", "08A": "A000", "08B": "B000", "09A": "B00", "09B": "B00", "09N": "B00",
    "09C": "C001", "101": "1000", "103": "AAA", "104": "AAA", "10M": "AAA", "UE1": "CH00",
}  # fmt: skip
_DETAILED_LISTS = {"103", "104", "10M"}


def read(grid: Grid, request: Request) -> Known | None:
    prefix = "deaths" if "deaths" in request.roles else "pop" if "exposure" in request.roles else ""
    wanted = {"country", "year", "sex", "frmat", *(f"{prefix}{number}" for number in _COLUMNS.values())}
    header = header_of(grid, lambda headings: wanted <= {*headings})
    if not header:
        return None
    keys, chosen = chosen_rows(grid, header, request)
    if not chosen:
        return None
    series = [
        Series(number, cells, _groups(grid, header, number, prefix)) for number, cells in chosen.items()
    ]
    causes = {(header.text(grid.rows[n], "list").upper(), header.text(grid.rows[n], "cause")) for n in chosen}
    total = next((cause for name, cause in causes if _ALL_CAUSES.get(name) == cause), "")
    has_causes = "cause" in header.headings
    roles = {"cause": header.reference("cause"), "total": total, "figures": "deaths"} if has_causes else {}
    is_detailed = all(name in _DETAILED_LISTS for name, _ in causes)
    download = Download(roles, has_icd_codes=is_detailed, has_no_overlaps=is_detailed)
    return download, unpivoted(grid, [], keys, series, "deaths" if roles else "population")


def _groups(grid: Grid, header: Header, number: int, prefix: str) -> Band:
    row = grid.rows[number]
    code = parse_number(header.text(row, "frmat"))
    starts: Sequence[int] = next((ages for known, ages in _FORMATS.items() if known == code), ())
    if not starts:
        raise InputError(
            f"Row {number + 1}: WHO's age format {header.text(row, 'frmat')!r} gives no figures by age."
        )
    for start in _COLUMNS.keys() - set(starts):
        text = header.text(row, f"{prefix}{_COLUMNS[start]}")
        if (parse_number(text) or 0) > 0:
            raise InputError(
                f"Row {number + 1} has a figure for age {start}, which its age format does not have."
            )
    groups = {}
    for start, following in zip(starts, [*starts[1:], math.inf], strict=True):
        label = f"{start}+" if following == math.inf else f"{start}-{following - 1}"
        groups[header.headings.index(f"{prefix}{_COLUMNS[start]}")] = label, Age(start, following - 1)
    return groups
