"""The one gate for table arguments. It takes a table, a DataFrame, a path, or a list of these."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import wraps
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, Protocol, TypeAlias, TypeVar

from hlyl.errors import InputError
from hlyl.notes import Kind, Note
from hlyl.reading.grids.frames import is_frame
from hlyl.reading.reader import read_tables
from hlyl.reading.selection import by_series, latest_year, listing, usable
from hlyl.results.estimates import Estimates
from hlyl.table import LifeTable, Stack, Tables

if TYPE_CHECKING:
    import pandas as pd

TableSource: TypeAlias = "LifeTable | pd.DataFrame | str | os.PathLike[str]"
TableInput: TypeAlias = "TableSource | Iterable[TableSource] | Stack"
Rest = ParamSpec("Rest")
Answer = TypeVar("Answer")
Answer_co = TypeVar("Answer_co", covariant=True)


class TakesTables(Protocol[Rest, Answer_co]):
    def __call__(self, tables: TableInput, *args: Rest.args, **kwargs: Rest.kwargs) -> Answer_co: ...


class TakesOneTable(Protocol[Rest, Answer_co]):
    def __call__(self, table: TableInput, *args: Rest.args, **kwargs: Rest.kwargs) -> Answer_co: ...


class TakesScenarios(Protocol[Rest, Answer_co]):
    def __call__(
        self, baseline: TableInput, scenarios: TableInput, *args: Rest.args, **kwargs: Rest.kwargs
    ) -> Answer_co: ...


def each_table(given: object, name: str = "tables") -> Iterator[LifeTable]:
    """The tables one at a time, so that a generator of many need not be held in memory."""
    if _is_source(given):
        yield from _read(given)
        return
    if not isinstance(given, Iterable) or isinstance(given, bytes | Mapping):
        raise _refusal(name, given)
    item = None
    for item in given:
        if not _is_source(item):
            raise _refusal(name, given, item)
        yield from _read(item)
    if item is None:
        raise InputError(f"No life table was given: {name} is empty.")


def as_tables(given: object, name: str = "tables") -> Tables:
    """A file or DataFrame that holds one table counts as that table. A list stays a list."""
    if isinstance(given, Stack):
        return given
    tables = list(each_table(given, name))
    return tables[0] if len(tables) == 1 and _is_source(given) else tables


def as_table(given: object, name: str = "table") -> LifeTable:
    """Of a file or a DataFrame with many years of one population and sex, the latest is meant."""
    tables = list(each_table(given, name))
    if _is_source(given) and len(by_series(tables)) == 1:
        latest = usable(latest_year(tables))
        if len(latest) == 1 < len(tables):
            note = f"Of the {len(tables)} years in {name}, the latest was taken: {latest[0].label.year}."
            return replace(latest[0], notes=(*latest[0].notes, Note(note, Kind.LATEST_YEAR)))
    if len(tables) > 1:
        raise InputError(
            f"{name} must be one life table, but it holds {len(tables)}: "
            f"{listing(str(table.label) for table in tables)}. Choose one with "
            "read_table(source, year=..., sex=..., population=...)."
        )
    return tables[0]


def shaped_like(tables: Tables, found: Answer) -> Answer:
    """The estimates for a list are a column to pandas, even if the list holds only one table."""
    return replace(found, is_for_list=isinstance(tables, list)) if isinstance(found, Estimates) else found


def takes_tables(method: Callable[Concatenate[Tables, Rest], Answer_co]) -> TakesTables[Rest, Answer_co]:
    @wraps(method)
    def gated(tables: TableInput, *args: Rest.args, **kwargs: Rest.kwargs) -> Answer_co:
        given = as_tables(tables)
        return shaped_like(given, method(given, *args, **kwargs))

    return gated


def takes_one_table(
    method: Callable[Concatenate[LifeTable, Rest], Answer_co],
) -> TakesOneTable[Rest, Answer_co]:
    @wraps(method)
    def gated(table: TableInput, *args: Rest.args, **kwargs: Rest.kwargs) -> Answer_co:
        return method(as_table(table), *args, **kwargs)

    return gated


def takes_baseline_and_scenarios(
    method: Callable[Concatenate[LifeTable, Tables, Rest], Answer_co],
) -> TakesScenarios[Rest, Answer_co]:
    @wraps(method)
    def gated(
        baseline: TableInput, scenarios: TableInput, *args: Rest.args, **kwargs: Rest.kwargs
    ) -> Answer_co:
        table, given = as_table(baseline, "baseline"), as_tables(scenarios, "scenarios")
        return shaped_like(given, method(table, given, *args, **kwargs))

    return gated


def is_file_or_frame(source: object) -> bool:
    return isinstance(source, str | os.PathLike) or is_frame(source)


def _is_source(given: object) -> bool:
    return isinstance(given, LifeTable) or is_file_or_frame(given)


def _read(source: Any) -> list[LifeTable]:
    return [source] if isinstance(source, LifeTable) else read_tables(source)


def _refusal(name: str, given: object, *items: object) -> InputError:
    kind = " of ".join(type(value).__name__ for value in (given, *items))
    return InputError(
        f"{name} must be a life table, a DataFrame, a path, or a list of these, not {kind}. "
        "To make a table from a column of numbers, use life_table(qx=...) or life_table(mx=...)."
    )
