"""DataFrames and worksheet ranges as rows of cells."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from hlyl.reading import limits
from hlyl.reading.grid import Row, is_blank

if TYPE_CHECKING:
    import pandas as pd


def is_frame(given: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(given, pandas.DataFrame)


def frame_cells(frame: "pd.DataFrame") -> list[Row]:
    """A DataFrame as rows of cells under its header."""
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index()
    cells = frame.astype(object).where(frame.notna(), None)
    header = [list(frame.columns.get_level_values(level)) for level in range(frame.columns.nlevels)]
    return [*header, *cells.to_numpy().tolist()]


def without_empty_end(rows: Sequence[Row]) -> Sequence[Row]:
    """A range of whole columns has a million rows."""
    end = len(rows)
    while end and all(map(is_blank, rows[end - 1])):
        end -= 1
    limits.check("its rows number", end, limits.ROWS)
    return rows[:end]
