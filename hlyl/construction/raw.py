"""A raw table: the figures of a source before they are completed, and the checks that name the row at fault."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from hlyl.arrays import ROUND_OFF, Flags, Floats, Ints, without_round_off
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.notes import shown
from hlyl.table import OPEN_AGE, LifeTable, counts_in

LONGEST_LIFE = 130
LOWEST_LAST_AGE = 80


@dataclass(frozen=True, eq=False)
class RawTable:
    """Rows in order of age. `columns` maps a measure (qx, deaths, ...) to its values, NaN where blank.

    `last_width` is the width of the last group as its label states it: 0 if it does not, inf if open.
    `widths_stated` is true where labels or a column give every group's width, and the reader found no gap.
    `account` says which columns were used or set aside, and why.
    `flawless` holds HMD's eight columns where a reader has already checked them, a whole file at a time.
    """

    label: Label
    ages: Ints
    rows: Ints
    columns: dict[str, Floats]
    last_width: float = 0.0
    notes: tuple[str, ...] = ()
    flawless: Floats | None = None
    widths_stated: bool = False
    account: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.flawless is None:
            object.__setattr__(self, "columns", _with_exact_limits(self.columns))

    @property
    def first_age(self) -> int:
        return int(self.ages[0])

    @property
    def abridged(self) -> bool:
        return bool(self.ages[-1] - self.ages[0] >= len(self.ages))

    @cached_property
    def widths(self) -> Floats:
        """The last group is taken to be as wide as the one before it."""
        steps = np.diff(self.ages).astype(np.float64)
        return np.append(steps, steps[-1] if len(steps) else 1.0)

    def fault(self, index: int, cause: str) -> InputError:
        return InputError(f"Row {self.rows[index]} (age {self.ages[index]}): {cause}")

    def forbid(self, wrong: Flags, name: str, rule: str) -> None:
        if wrong.any():
            index = int(wrong.argmax())
            value = self.columns[name][index]
            raise self.fault(
                index, f"{name} is missing." if np.isnan(value) else f"{name} is {shown(value)}; {rule}."
            )


def _with_exact_limits(columns: dict[str, Floats]) -> dict[str, Floats]:
    """Round-off must neither make a probability impossible, nor turn the open group's certain death into a risk."""
    exact = dict(columns)
    for name, certain_death in (("qx", 1), ("px", 0)):
        if name in columns:
            exact[name] = without_round_off(columns[name])
            if abs(exact[name][-1] - certain_death) <= ROUND_OFF:
                exact[name][-1] = certain_death
    return exact


def check_ages(raw: RawTable) -> None:
    """Ages run in single years, or in the groups of an abridged table, with no gap."""
    ages = raw.ages
    if not 0 <= ages[0] <= LOWEST_LAST_AGE:
        raise raw.fault(0, f"the table starts here, but it must start at an age from 0 to {LOWEST_LAST_AGE}.")
    if not raw.abridged or raw.widths_stated:
        return
    usual, unusual = _usual_width(tuple(ages.tolist()))
    for row in unusual:
        if usual == 1 or not _leads_to_next_row(raw, row):
            age, following = ages[row : row + 2]
            missing = f"age {age + 1}" if usual == 1 else "an age group"
            raise raw.fault(row + 1, f"{missing} is missing; age {following} follows age {age}.")


@lru_cache
def _usual_width(ages: tuple[int, ...]) -> tuple[int, list[int]]:
    """The width of the groups that cover most years, and the rows that are not of a customary width beside them."""
    steps = np.diff(ages).tolist()
    usual = max(set(steps), key=lambda step: (steps.count(step) * step, step))
    return usual, [row for row, age in enumerate(ages[:-1]) if not _is_customary(age, steps, row, usual)]


def _is_customary(age: int, steps: list[int], index: int, usual: int) -> bool:
    """A lost row shows as one wide group among narrower ones. Real groups widen with age, and stay wide."""
    step, later = steps[index], steps[index + 1 :]
    following = age + step
    in_childhood = usual > 1 and following <= usual and (age, following) in ((0, 1), (1, 5), (5, 10))
    in_single_years = step == 1 and set(steps[:index]) <= {1}
    halves_childhood = usual > 1 and steps[:3] == [1, 2, 2] and following <= 5
    widens = step in (5, 10) and age % 5 == 0 and set(later) == {step}
    return in_childhood or in_single_years or halves_childhood or widens or step == usual in (1, 5, 10)


def _leads_to_next_row(raw: RawTable, row: int) -> bool:
    """True where a row's own deaths lead to the next row's survivors, so that no row is lost between them."""
    columns = raw.columns
    if "lx" not in columns or not columns.keys() & {"dx", "qx"}:
        return False
    lx = columns["lx"]
    deaths = columns["dx"][row] if "dx" in columns else columns["qx"][row] * lx[row]
    fall = lx[row] - lx[row + 1]
    return bool(fall > 0 and abs(fall - deaths) <= 0.02 * fall + 1e-5 * lx[0])


def check_values(raw: RawTable) -> None:
    """Every number that is there is possible. Blanks are judged when the table is completed."""
    columns = raw.columns
    for name, values in columns.items():
        raw.forbid((values < 0) | np.isinf(values), name, "it must be 0 or more, and finite")
    for name in columns.keys() & {"qx", "px"}:
        raw.forbid(columns[name] > 1, name, "a probability cannot be above 1")
    if "ax" in columns:
        raw.forbid(columns["ax"][:-1] > raw.widths[:-1], "ax", "it cannot exceed the width of its age")
    if "ex" in columns:
        raw.forbid(columns["ex"] > LONGEST_LIFE, "ex", "no one lives that long (was it read as a date?)")
    if "lx" in columns:
        lx = columns["lx"]
        raw.forbid(lx[:1] == 0, "lx", "someone must be alive at the first age")
        raw.forbid(np.append(False, lx[1:] > lx[:-1]), "lx", "survivors cannot rise with age")


# A table stays raw where it ends too early to be completed to single years.
AnyTable = LifeTable | RawTable


def ends_early(table: RawTable) -> bool:
    return bool(table.abridged and table.ages[-1] < LOWEST_LAST_AGE and table.last_width in (0, np.inf))


def as_raw(table: AnyTable) -> RawTable | None:
    """The source's own figures; None where a completed table no longer has them."""
    if isinstance(table, RawTable):
        return table
    origin = table.origin
    if origin is None or not origin.columns:
        return None
    last_width = np.inf if origin.ends_open else float(np.diff(origin.ages)[-1])
    return RawTable(
        table.label, origin.ages, origin.rows, dict(origin.columns), last_width, widths_stated=True
    )


def source_ages(table: AnyTable) -> Ints:
    """The ages at which the source's groups start, with an open group to end them."""
    if isinstance(table, RawTable):
        return table.ages[table.ages <= OPEN_AGE]
    origin = table.origin
    if origin is None:
        return np.arange(table.first_age, OPEN_AGE + 1)
    ages = origin.ages
    if not origin.ends_open:
        step = int(ages[-1] - ages[-2])
        ages = np.append(ages, np.arange(ages[-1] + step, OPEN_AGE + 1, step))
    return ages[ages <= OPEN_AGE]


def counts(table: AnyTable) -> tuple[Floats, Floats] | None:
    """The deaths and the population in each row of the source, if it tells them."""
    raw = as_raw(table)
    return counts_in(raw.columns) if raw else None


def expectancy_by_column(raw: RawTable, row: int) -> dict[str, float]:
    """Life expectancy at a row, as each column would have it, or NaN. mx, Lx and ax tell it only for an open group."""
    mx, ax, lx, Lx, Tx, ex = (
        float(raw.columns[name][row]) if name in raw.columns else math.nan
        for name in ("mx", "ax", "lx", "Lx", "Tx", "ex")
    )
    return {
        "ex": ex,
        "mx": 1 / mx if mx > 0 else math.nan,
        "Tx": Tx / lx if lx > 0 else math.nan,
        "Lx": Lx / lx if lx > 0 else math.nan,
        # Printed as a share of the group, ax is no number of years. Half the group's width is a mere filler.
        "ax": ax if ax > 1 and ax != raw.widths[row] / 2 else math.nan,
    }


def first_positive(*candidates: float) -> float:
    return next((float(value) for value in candidates if value > 0), math.nan)
