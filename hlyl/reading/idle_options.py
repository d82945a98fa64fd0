"""Refuse an option for reading that no file made use of."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from hlyl.advice import option
from hlyl.construction.raw import RawTable
from hlyl.errors import InputError
from hlyl.reading.found import Unusable
from hlyl.reading.options import ReadOptions, split_unit

_WHY_IDLE = {
    "sheet": "only a workbook has sheets",
    "encoding": "only a text file has an encoding",
    "figures": "the columns are already known to hold something else",
}


@dataclass
class OptionsUsed:
    """For each option and its value, whether any file of one question made use of it."""

    _used: dict[tuple[str, str], bool] = field(default_factory=dict)

    def record(self, options: ReadOptions, tables: Sequence[RawTable | Unusable], is_workbook: bool) -> None:
        """A file with a fault counts as using them all, so that the fault is what the analyst hears of."""
        measure = split_unit(options.figures or "")[0]
        sound = [table for table in tables if isinstance(table, RawTable)]
        has_fault = not sound or any(isinstance(table, Unusable) and table.is_fault for table in tables)
        for name, value, applies in (
            ("sheet", options.opening.sheet, is_workbook),
            ("encoding", options.opening.encoding, not is_workbook),
            ("figures", options.figures, any(measure in table.columns for table in sound)),
        ):
            if value:
                self._used[name, value] = applies or has_fault or self._used.get((name, value), False)

    def check(self) -> None:
        for (name, value), is_used in self._used.items():
            if not is_used:
                raise InputError(f"{option(name, value)} has no effect, because {_WHY_IDLE[name]}.")
