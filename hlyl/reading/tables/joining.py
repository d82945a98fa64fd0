"""Join tables that come a measure a file or a sheet: deaths with exposures, WHO's mx, qx and ex."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from hlyl.construction.raw import RawTable
from hlyl.errors import InputError
from hlyl.reading.found import Raw, Unusable
from hlyl.reading.tables.evidence import is_enough
from hlyl.reading.tables.messages import only_found
from hlyl.reading.tables.ordering import on_ages


def is_part(table: RawTable) -> bool:
    """True for a lone measure which another file may add to: it is dated, or no life table by itself."""
    return len(table.columns) == 1 and (bool(table.label.year) or not is_enough(table.columns))


def joined(parts: Iterable[RawTable]) -> Iterator[RawTable]:
    groups: dict[object, list[RawTable]] = defaultdict(list)
    for part in parts:
        groups[replace(part.label, source=""), part.abridged].append(part)
    for group in groups.values():
        measures = [name for part in group for name in part.columns]
        if len(set(measures)) < len(measures):
            # Nothing says which of two files with the same measure goes with which other.
            yield from group
        else:
            yield _join(group)


def _join(parts: Sequence[RawTable]) -> RawTable:
    if len(parts) == 1:
        return parts[0]
    priority = ("qx", "mx", "lx", "dx", "deaths")
    lead = min(
        parts,
        key=lambda part: (-len(part.ages), [*(name in part.columns for name in priority), True].index(True)),
    )
    columns = {
        name: on_ages(values, part.ages, lead.ages) for part in parts for name, values in part.columns.items()
    }
    others = [part for part in parts if part is not lead]
    names = ", ".join(PurePath(part.label.source).name for part in others)
    notes = dict.fromkeys([*(note for part in parts for note in part.notes), f"Joined with {names}."])
    account = [f"{PurePath(part.label.source).name}: {line}" for part in others for line in part.account]
    return replace(lead, columns=columns, notes=tuple(notes), account=(*lead.account, *account))


def too_few_measures(table: Raw) -> Raw:
    """The table, or the reason why it is none."""
    if isinstance(table, Unusable) or is_enough(table.columns):
        return table
    return Unusable(table.label, InputError(what_it_lacks(table)), table)


def what_it_lacks(table: RawTable) -> str:
    causes = [only_found(table.columns)]
    if table.columns.keys() & {"deaths", "exposure"}:
        causes.append("If they are in two files, give both.")
    causes += [line for line in table.account if ": set aside" in line][:5]
    return " ".join(causes)
