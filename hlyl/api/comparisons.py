"""The public functions that compare two life tables, or remove a cause of death from one."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from hlyl.advice import option
from hlyl.api.abridged import as_any_table
from hlyl.api.gate import TableInput, is_file_or_frame
from hlyl.api.lists import (
    Columns,
    cause_to_delete,
    causes_for,
    holds_prevalence,
    opened_alike,
    survey_for,
    table_of_causes,
)
from hlyl.api.series import as_list
from hlyl.comparison import deletion
from hlyl.comparison.decomposition import Side, check_measure, check_release_applies, explain_gap
from hlyl.comparison.gap import Decomposition
from hlyl.construction.complete import completed
from hlyl.construction.raw import AnyTable, as_raw
from hlyl.errors import HlylError, InputError
from hlyl.labels import Label
from hlyl.lost_years.calibration import DEFAULT_RELEASE
from hlyl.reading.grids.opening import Opening
from hlyl.reading.lists.finding import Source
from hlyl.table import OPEN_AGE, LifeTable


@dataclass(frozen=True, eq=False)
class SideSources:
    """Where one population's figures are. `own` is the file or range from which `read_table` reads.

    `label` is what the analyst has said of the population, for the case that `own` is only a list by cause.
    """

    read_table: Callable[[], AnyTable]
    own: Any = None
    causes: "Source | None" = None
    prevalence: "Source | None" = None
    label: Label = field(default_factory=Label)
    cause_columns: Columns = None
    prevalence_columns: Columns = None
    opening: Opening = field(default_factory=Opening)

    def read(self, letter: str, measure: str) -> Side:
        needs_survey = check_measure(measure) == "healthy_le"
        with _named(letter):
            table, prevalence, survey, causes = self.table(), self.prevalence, None, None
            if needs_survey and prevalence is None and self._holds_prevalence(table):
                prevalence = self.own
            _check_has_list("cause_columns", self.cause_columns, self.causes, "deaths by cause")
            _check_has_list("prevalence_columns", self.prevalence_columns, prevalence, "prevalence")
            if prevalence is not None:
                survey = survey_for(table.label, prevalence, self._in(prevalence, self.prevalence_columns))
            if self.causes is not None:
                causes = causes_for(table, self.causes, self.columns_of_causes)
            return Side(table, causes, survey)

    def _holds_prevalence(self, table: AnyTable) -> bool:
        # HMD's files keep no columns of their own, and are not read a second time.
        return self.own is not None and as_raw(table) is not None and holds_prevalence(self.own, self.opening)

    @property
    def columns_of_causes(self) -> Columns:
        return self._in(self.causes, self.cause_columns)

    def _in(self, source: object, columns: Columns) -> Columns:
        return opened_alike(self.opening, columns) if _is_same(source, self.own) else columns

    def table(self) -> AnyTable:
        """The life table, which is built from the list by cause if the two are one file and it holds no other."""
        if not _is_same(self.causes, self.own):
            return self.read_table()
        from_causes = partial(table_of_causes, self.own, columns=self.columns_of_causes)
        try:
            table = self.read_table()
        except InputError as error:
            try:
                return from_causes(self.label)
            except InputError as other:
                raise InputError(f"As a life table: {error} As a list by cause: {other}") from error
        raw = as_raw(table)
        if raw and not raw.columns.keys() & {"lx", "qx"}:
            # The column that was taken for all deaths may be that of one cause.
            with suppress(InputError):
                return from_causes(table.label)
        return table


def _check_has_list(name: str, columns: Columns, source: object, subject: str) -> None:
    if columns and source is None:
        raise InputError(f"{option(name)} has no effect, because no list of {subject} is in use.")


def _is_same(one: object, other: object) -> bool:
    is_comparable = not (hasattr(one, "iloc") or hasattr(other, "iloc"))
    return one is not None and (one is other or (is_comparable and one == other))


@contextmanager
def _named(letter: str) -> Iterator[None]:
    try:
        yield
    except HlylError as error:
        raise type(error)(f"Table {letter}: {error}") from error


def decompose(
    table_a: TableInput,
    table_b: TableInput,
    measure: str = "e0",
    *,
    causes_a: "Source | None" = None,
    causes_b: "Source | None" = None,
    prevalence_a: "Source | None" = None,
    prevalence_b: "Source | None" = None,
    width: int | None = None,
    release: str = DEFAULT_RELEASE,
    cause_columns: Columns = None,
    prevalence_columns: Columns = None,
) -> Decomposition:
    """What each age group contributes to the gap between two life tables, B less A.

    `measure` is "e0" for life expectancy, "direct" for the years lost, or "healthy_le". With deaths by cause,
    the gap in life expectancy is also split by cause. The gap in healthy life expectancy is split into
    mortality and disability; without prevalence from a survey, the split is modelled on the WHO `release`.
    Each list is a path, a DataFrame, a Series or rows of cells, and `cause_columns` and `prevalence_columns` can
    name its columns. `width` joins the ages into groups of so many years.

    >>> low, high = hlyl.life_table(mx=[0.025] * 111), hlyl.life_table(mx=[0.02] * 111)
    >>> print(hlyl.decompose(low, high).contribution.sum().round(6))  # 1/0.02 less 1/0.025
    10.0
    """

    def side(letter: str, table: object, causes: "Source | None", prevalence: "Source | None") -> Side:
        return SideSources(
            partial(as_any_table, table, f"table_{letter.lower()}"),
            table if is_file_or_frame(table) else None,
            as_list(causes, "share"),
            as_list(prevalence, "prevalence"),
            cause_columns=cause_columns,
            prevalence_columns=prevalence_columns,
        ).read(letter, measure)

    a, b = side("A", table_a, causes_a, prevalence_a), side("B", table_b, causes_b, prevalence_b)
    check_release_applies(a, measure, release)
    return explain_gap(a, b, measure, width, release)


def delete_cause(
    table: TableInput,
    deaths: Source,
    reduction: float = 1.0,
    cause_name: str = "",
    from_age: int = 0,
    to_age: int = OPEN_AGE,
    *,
    columns: Columns = None,
) -> LifeTable:
    """The life table with a cause of death removed, or lowered by the share `reduction`, at the ages given.

    `deaths` is a path, a DataFrame or rows of cells, with the deaths by age from the cause and from all causes;
    or a Series of the cause's share of all deaths.
    `cause_name` picks one cause of several, or a few with + between them. Causes are assumed to be independent.

    >>> half = [["age", "all causes", "cancer"], ["0+", 200, 100]]
    >>> round(hlyl.delete_cause(hlyl.life_table(mx=[0.04] * 111), half).e0)  # 1/0.02
    50
    """
    own = table if is_file_or_frame(table) else None
    sources = SideSources(partial(as_any_table, table, "table"), own, deaths, cause_columns=columns)
    whole = completed(sources.table())
    cause = cause_to_delete(whole, as_list(deaths, "share"), cause_name, columns)
    return deletion.delete_cause(whole, cause, reduction, from_age, to_age)
