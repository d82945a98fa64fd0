"""The results for many areas, one below the other."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from hlyl.labels import Label
from hlyl.results.result import NOTE, ColumnsByName, Listing, Result, SeveralPerTable, columns_of


def label_columns(labels: Sequence[Label]) -> ColumnsByName:
    """Whose each row is: the population, sex, year and area code where stated, and the file if only that differs."""
    blocks = [list(rows) for _, rows in groupby(labels, key=id)]
    areas, sizes = [rows[0] for rows in blocks], list(map(len, blocks))
    columns = dict(columns_of([label.to_record() for label in areas]))
    is_file_needed = len(set(zip(*columns.values(), strict=True))) < len(set(areas))
    columns["code"] = [next(filter(_is_code, label.aliases), "") for label in areas]
    if is_file_needed:
        columns["source"] = [label.source for label in areas]
    return {
        name: np.repeat(np.array(values, dtype=object), sizes)
        for name, values in columns.items()
        if any(values)
    }


def _is_code(alias: str) -> bool:
    return " " not in alias and (alias.isupper() or any(map(str.isdigit, alias)))


@dataclass(frozen=True, eq=False, repr=False)
class Areas(SeveralPerTable):
    """A block of rows for each area. `to_frame()` gives them, and the column `note` says why a figure is NaN."""

    rows: ColumnsByName
    labels: Sequence[Label]
    label_of_row: Sequence[Label]
    notes: Sequence[str]

    def columns(self) -> ColumnsByName:
        return self.rows

    def row_labels(self, count: int) -> Sequence[Label]:
        return self.label_of_row


def after_labels(areas: Result) -> Listing:
    """The rows as a command gives them."""
    columns = areas.columns()
    return Listing({**label_columns(areas.row_labels(len(np.asarray(columns["age"])))), **columns})


def stacked(blocks: Sequence[tuple[Label, Result | str]]) -> Areas:
    """Each area's rows, with its notes in the first. A reason takes the place of a result."""
    names = next(list(one.columns()) for _, one in blocks if isinstance(one, Result))
    no_figures = {name: [0 if name == "age" else np.nan] for name in names}
    figures, labels, notes = [], list[Label](), list[str]()
    for label, one in blocks:
        own, note = (one.columns(), " ".join(one.remarks())) if isinstance(one, Result) else (no_figures, one)
        size = len(np.asarray(own["age"]))
        figures.append(own)
        labels += [label] * size
        notes += [note] + [""] * (size - 1)
    columns = {name: np.concatenate([np.asarray(own[name]) for own in figures]) for name in names}
    return Areas({**columns, NOTE: notes}, [label for label, _ in blocks], labels, notes)
