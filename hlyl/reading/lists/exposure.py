"""Person-years by single age or by age group."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from hlyl.arrays import Floats, Ints
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.phrases import says
from hlyl.reading.lists import words
from hlyl.reading.lists.age_list import AgeList, read_list
from hlyl.reading.lists.finding import Source
from hlyl.reading.lists.request import Request
from hlyl.reading.outlines.columns import Column


@dataclass(frozen=True, eq=False)
class Exposure:
    """`ages` are single ages or start the groups. The last is open."""

    ages: Ints
    person_years: Floats
    notes: tuple[str, ...] = ()


def read_exposure(
    source: Source, label: Label | None = None, *, columns: Mapping[str, str] | None = None
) -> Exposure:
    """The person-years in a file, a DataFrame or rows of cells, for the sex, year and area of `label`.

    >>> read_exposure([["age", "population"], ["0-64", 8000], ["65+", 2000]]).ages.tolist()
    [0, 65]
    """
    flag = "exposure_columns"
    request = Request("exposure", ("exposure",), flag, label or Label(), columns or {}, keyword=flag)
    with read_list(source, request) as found:
        found.put_in_order()
        if skipped := found.skipped_age():
            raise InputError(skipped)
        last = found.rows[-1]
        if 0 < last.age.end < math.inf:
            found.notes.append(
                f"The exposure of the last group, {last.label}, is taken to hold all older ages."
            )
        column = found.the_only("exposure", _candidates(found))
        person_years = found.numbers(column)
        if any(map(words.is_in_thousands, [column.heading, *column.spanning, *found.context])):
            found.notes.append(f"The figures in {found.name(column)} were read as thousands.")
            person_years = 1000 * person_years
        found.note_unused([column])
        return Exposure(found.starts, person_years, found.all_notes())


def _candidates(found: AgeList) -> list[Column]:
    def measure(*texts: str) -> str:
        is_exposure = any(says(text, "person years") for text in texts)
        return "exposure" if is_exposure else next(filter(None, map(vocabulary.measure_of, texts)), "")

    measures = {column: measure(column.heading, *column.spanning) for column in found.header.figures}
    headed = [column for column, own in measures.items() if own == "exposure"]
    # HMD's files of deaths and of rates have the same columns as its exposures. Only the title differs.
    if not headed and measure(*found.header.titles) not in ("", "exposure"):
        return []
    return headed or [column for column, own in measures.items() if not own and not words.per(column.heading)]
