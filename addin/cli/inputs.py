"""The life tables that a command works on: one, or each of many."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from addin.cli.messages import Faults, warn, with_progress
from addin.cli.options import Source
from hlyl.api.comparisons import SideSources
from hlyl.construction.raw import AnyTable
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.found import Found, Raw, Unusable
from hlyl.reading.options import OptionsUsed, parse_columns
from hlyl.reading.reader import scan, scan_raw
from hlyl.table import LifeTable


class Batch:
    """The tables of the input. Faults are reported as they are met; files with no table are left out."""

    def __init__(self, source: Source) -> None:
        self.source, self.labels, self.faults = source, list[Label](), Faults()

    def __iter__(self) -> Iterator[Found]:
        selection = self.source.selection()
        found: Iterable[Found] = with_progress(
            scan(self.source.inputs, self.source.options, selection), "tables"
        )
        if selection.years:
            found = selection.exact(list(found))
        tables, gap = 0, None
        for item in found:
            if not isinstance(item, Unusable):
                tables += 1
            elif not item.is_fault:
                gap = gap or item
            else:
                self.faults.report(item)
                if item.is_whole_file:
                    continue
            self.labels.append(item.label)
            yield item
        if not tables:
            self.faults.finish()
            raise InputError(str(gap)) if gap else selection.nothing_found()
        warn(selection.years_not_found(self.labels))


def read_one(source: Source) -> LifeTable:
    selection = source.selection()
    table = selection.latest(list(scan(source.inputs, source.options, selection)))
    is_labelled = table.label != Label(table.label.source)
    warn(" ".join([f"Table: {table.label if is_labelled else table.label.source}.", *table.notes]))
    return table


def read_given(source: Source, shared: OptionsUsed | None = None) -> list[Raw]:
    """The tables as the source gives them, for the commands that can work on an abridged table."""
    selection = source.selection()
    found = with_progress(scan_raw(source.inputs, source.options, selection, shared), "tables")
    return selection.asked_for(list(found))


def with_lists(
    source: Source,
    read_table: Callable[[], AnyTable],
    causes: Path | None,
    cause_columns: str,
    prevalence: Path | None = None,
    prevalence_columns: str = "",
) -> SideSources:
    """One population's table and its lists by age, which may be in the table's own file."""
    selection = source.selection()
    return SideSources(
        read_table,
        source.inputs[0],
        causes,
        prevalence,
        Label(population=selection.population, sex=selection.sex, year=",".join(selection.years)),
        parse_columns(cause_columns),
        parse_columns(prevalence_columns),
        source.options.opening,
    )
