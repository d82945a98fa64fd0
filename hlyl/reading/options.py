"""What the analyst can say to settle a file that is ambiguous. An option that no file made use of is refused."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from hlyl.advice import option
from hlyl.construction.complete import MEASURES
from hlyl.construction.raw import RawTable
from hlyl.errors import InputError
from hlyl.reading.found import Raw, Unusable
from hlyl.reading.grids.opening import OPENING_WORDS, Opening

ROLES = ("age", "year", "sex", "population", *MEASURES)
_WHY_IDLE = {
    "sheet": "only a workbook has sheets",
    "encoding": "only a text file has an encoding",
    "figures": "the columns are already known to hold something else",
}


@dataclass(frozen=True)
class ReadOptions:
    """`columns` maps a role to a column's heading, letter or number; "D/1000" is a column given per 1,000.

    `figures` is the measure of every column whose heading names none, such as "qx" or "mx/1000".
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    figures: str | None = None
    opening: Opening = field(default_factory=Opening)

    @classmethod
    def of(cls, columns: Mapping[str, str] | None, figures: str | None, opening: Opening) -> "ReadOptions":
        """`columns` may hold the other options too, as in range=A9:L109, and these come first."""
        given = dict(columns or {})
        roles = {role: column for role, column in given.items() if role not in ("figures", *OPENING_WORDS)}
        return cls(roles, given.get("figures", figures), opening.overruled_by(given))

    @property
    def names_measures(self) -> bool:
        return not self.columns.keys().isdisjoint(MEASURES)

    def __post_init__(self) -> None:
        for role in self.columns:
            if role not in ROLES:
                raise InputError(f"Unknown column role {role!r}. Choose from: {', '.join(ROLES)}.")
        if self.figures and split_unit(self.figures)[0] not in MEASURES:
            raise InputError(
                f"Cannot read {option('figures', self.figures)}. Choose from: {', '.join(MEASURES)}. "
                "Add /1000 for figures per 1,000."
            )


def split_unit(text: str) -> tuple[str, float | None]:
    """("qx", 1000) for "qx/1000", and ("C", 0.001) for "C*1000": the figures are to be divided by the number."""
    scaled = re.fullmatch(r"(.+)([/*])(10*)", text.strip())
    if not scaled:
        return text.strip(), None
    return scaled[1], float(scaled[3]) if scaled[2] == "/" else 1 / float(scaled[3])


def parse_columns(text: str) -> dict[str, str]:
    """ "age=A,qx=C" as a mapping."""
    pairs = [part.partition("=") for part in text.split(",") if part.strip()]
    if not all(role.strip() and column.strip() for role, _, column in pairs):
        raise InputError(
            f"Cannot read the columns {text!r}. Name each by its letter or heading, as in age=A,qx=C."
        )
    return {role.strip(): column.strip() for role, _, column in pairs}


@dataclass
class OptionsUsed:
    """For each option and its value, whether any file of one question made use of it."""

    _used: dict[tuple[str, str], bool] = field(default_factory=dict)

    def record(self, options: ReadOptions, tables: Sequence[Raw], is_workbook: bool) -> None:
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
