"""A file, a range or a DataFrame as the outlines of its blocks of rows."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from hlyl.errors import HlylError, InputError
from hlyl.labels import plain
from hlyl.reading import limits
from hlyl.reading.grid import Grid, Row, filled
from hlyl.reading.grids import files
from hlyl.reading.lists import downloads
from hlyl.reading.lists.blocks import blocks_in
from hlyl.reading.lists.request import Request
from hlyl.reading.outlines.outline import Outline, ReadAge

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | Sequence[Row] | pd.DataFrame"


@contextmanager
def named_in_errors(source: Source, request: Request) -> Iterator[None]:
    try:
        yield
    except HlylError as error:
        if not isinstance(source, str | os.PathLike):
            raise
        raise type(error)(f"{os.fspath(source)}: {request.reworded(str(error))}") from error


def opened(
    source: Source, request: Request, read_age: ReadAge | None = None
) -> tuple[list[Outline], Request]:
    """Every run of rows that has ages and figures, and the request with what is known of a standard download."""
    grids = list(_grids(source, request))
    found: list[Outline] = []
    download = request.download
    for grid in grids:
        own, rows = (request.download, grid) if read_age else downloads.known(grid, request)
        found += blocks_in(rows, replace(request, download=own), read_age) if isinstance(rows, Grid) else rows
        download = download if own == request.download else own
    if found:
        return found, replace(request, download=download)
    if faults := " ".join(grid.fault for grid in grids if grid.fault):
        raise InputError(faults)
    age = request.given("age")
    raise request.misread(
        f"No rows of age and {request.subject} were found{f' with the ages in {age!r}' if age else ''}. "
        f"Give a column headed 'age', and the {request.subject} in a column beside it.",
        max(grids, key=lambda grid: len(grid.rows), default=Grid([])),
    )


def _grids(source: Source, request: Request) -> Iterator[Grid]:
    opening = request.opening.overruled_by({plain(key): value for key, value in request.columns.items()})
    if not isinstance(source, str | os.PathLike):
        yield files.prepared(Grid(_rows(source, request)), opening)
        return
    for document in files.documents(os.fspath(source)):
        for grid in files.grids_in(document.name, document.load(), opening):
            yield replace(grid, notes=tuple(map(request.reworded, grid.notes)))


def _rows(source: "Sequence[Row] | pd.DataFrame", request: Request) -> Sequence[Row]:
    if not isinstance(source, Sequence) and hasattr(source, "columns"):
        frame = source.reset_index() if any(name is not None for name in source.index.names) else source
        header = [list(frame.columns.get_level_values(level)) for level in range(frame.columns.nlevels)]
        is_unnamed = list(map(str, frame.columns)) == list(map(str, range(frame.shape[1])))
        cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
        return [*([] if is_unnamed else header), *cells]
    if not isinstance(source, Sequence) or not all(isinstance(row, list | tuple) for row in source):
        raise InputError(f"Give the {request.subject} as a path, a DataFrame or a list of rows.")
    end = len(source)
    while end and not filled(source[end - 1]):
        end -= 1
    limits.check("its rows number", end, limits.ROWS)
    return source[:end]
