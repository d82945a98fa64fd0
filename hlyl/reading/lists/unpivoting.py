"""Rows that each hold all ages, as a list with a row for each figure."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from hlyl.reading.cells import titles
from hlyl.reading.cells.ages import Age
from hlyl.reading.grid import Grid, Row
from hlyl.reading.outlines.columns import Column, Kind
from hlyl.reading.outlines.outline import Outline


class Key(NamedTuple):
    heading: str
    kind: Kind


class Series(NamedTuple):
    """One row of the source, counted from 0. `ages` has the label and the age of each column that is read."""

    row: int
    keys: Row
    ages: Mapping[int, tuple[str, Age | None]]


class UnpivotedColumn(Column):
    """The ages or the figures, which have no letter of their own."""


@dataclass(frozen=True, eq=False)
class Unpivoted(Outline):
    """`origins` has the row and the column in `source` of the figure in each row of the grid."""

    source: Grid = field(default_factory=lambda: Grid([]))
    origins: Sequence[tuple[int, int]] = ()


def unpivoted(
    source: Grid, title_texts: Sequence[str], keys: Sequence[Key], series: Iterable[Series], heading: str = ""
) -> Unpivoted:
    """The keys should begin with the source's first columns, so that these keep their letters."""
    header = [*(key.heading for key in keys), "age", heading]
    body: list[Row] = []
    ages, origins = [], [(0, 0)]
    for one in series:
        cells = source.rows[one.row]
        for index, (label, age) in one.ages.items():
            body.append([*one.keys, label, cells[index] if index < len(cells) else None])
            ages.append(age)
            origins.append((one.row, index))
    *key_cells, labels, figures = zip(*body, strict=True)
    columns = [
        Column(index, key.kind, (key.heading,) if key.heading else (), cells)
        for index, (key, cells) in enumerate(zip(keys, key_cells, strict=True))
        if any(cell not in (None, "") for cell in cells)
    ]
    return Unpivoted(
        replace(source, rows=[header, *body], split_from_text=False),
        list(title_texts),
        titles.label_of(source, title_texts),
        UnpivotedColumn(len(keys), "age", ("age",), labels),
        list(range(1, len(body) + 1)),
        ages,
        [*columns, UnpivotedColumn(len(keys) + 1, "figures", (heading,) if heading else (), figures)],
        source=source,
        origins=origins,
    )
