"""Whether a table's eight columns are credible: as its source prints them, or as they were rebuilt."""

import numpy as np

from hlyl.arrays import ROUND_OFF, Flags, Floats
from hlyl.construction.raw import LONGEST_LIFE, RawTable, expectancy_by_column
from hlyl.errors import InputError
from hlyl.notes import Kind, Note
from hlyl.table import OPEN_AGE, RADIX, Columns

WORTH_A_NOTE, MISREAD = 0.1, 1.0
# No population has lived 90 years on average, and projections to 2100 stay below this.
HIGHEST_PLAUSIBLE_LIFE = 100
NO_INFANT_DEATHS = (
    "Mortality at age 0 is 0. If that figure is a heading or a placeholder, every age is off by one year."
)
# qx is printed to five decimals, dx and lx to whole numbers.
QX_ROUNDING, COUNT_ROUNDING = 2e-5, 1.5


def is_whole(printed: Floats) -> Flags:
    """True for a sound table, which is used as it stands. `printed` is one table's columns, or a stack's."""
    mx, qx, ax, lx, _, _, _, ex = printed
    return np.asarray(
        ((printed >= 0) & (printed < np.inf)).all((0, -1))
        & ((qx[..., :-1] < 1) & (ax[..., :-1] <= 1) & (lx[..., 1:] <= lx[..., :-1])).all(-1)
        & (ex <= LONGEST_LIFE).all(-1)
        & (qx[..., -1] == 1)
        & (mx[..., -1] > 0)
        & (lx[..., 0] > 0)
    )


def disagrees(printed: Floats) -> Flags:
    """The ages at which qx is not dx/lx."""
    _, qx, _, lx, dx, *_ = printed
    return np.asarray(np.abs(qx * lx - dx) > QX_ROUNDING * lx + COUNT_ROUNDING * lx[..., :1] / RADIX)


def judge(raw: RawTable, table: Columns, open_age: int, open_ex: float) -> list[str]:
    """The warnings on a rebuilt table. An impossible one raises InputError."""
    rebuilt = float(table.ex[raw.first_age])
    # A count of no deaths is an observation, whereas a rate of 0 may be a stray cell.
    no_infants = table.qx[0] == 0 and "deaths" not in raw.columns
    return [
        *_against_printed(raw, rebuilt),
        *(_against_each_other(raw, table) if open_age == raw.ages[-1] <= OPEN_AGE else []),
        *_length_of_life(raw.first_age + rebuilt),
        *([NO_INFANT_DEATHS] if no_infants else []),
        *(_open_group(raw, table, open_age, open_ex) if open_ex > 0 and open_age < OPEN_AGE else []),
    ]


def _against_printed(raw: RawTable, rebuilt: float) -> list[str]:
    printed = raw.columns["ex"][0] if "ex" in raw.columns else rebuilt
    if abs(printed - rebuilt) <= WORTH_A_NOTE:
        return []
    finding = f"source prints e{raw.first_age} = {printed:.2f}, but its mortality gives {rebuilt:.2f}"
    if abs(printed - rebuilt) > MISREAD:
        raise raw.fault(
            0, f"the {finding}. Look for a wrong cell, or for a column that is not what its heading says."
        )
    return [f"The {finding}."]


def _against_each_other(raw: RawTable, table: Columns) -> list[str]:
    """Where the open group's columns differ, the abridged and the complete table may each follow another.

    A table that prints ex is held against that instead. WHO's often have an mx there that does not match it.
    """
    told = sorted((years, name) for name, years in expectancy_by_column(raw, -1).items() if years > 0)
    if len(told) < 2 or "ex" in raw.columns:
        return []
    (least, by_least), (most, by_most), age = told[0], told[-1], raw.ages[-1]
    if (most - least) * table.lx[age] / table.lx[raw.first_age] <= WORTH_A_NOTE:
        return []
    return [
        f"In the open group {age}+, {by_least} gives a life expectancy of {least:.2f}, but {by_most} gives {most:.2f}."
    ]


def _length_of_life(years: float) -> list[str]:
    finding = f"These figures give an average length of life of {years:.1f} years"
    if years > OPEN_AGE:
        raise InputError(f"{finding}, which is impossible. Check their unit, and what the column holds.")
    if years > HIGHEST_PLAUSIBLE_LIFE:
        return [f"{finding}, far more than in any population so far. Check their unit."]
    return []


def _open_group(raw: RawTable, table: Columns, age: int, open_ex: float) -> list[str]:
    is_used = abs(table.ex[age] - open_ex) <= WORTH_A_NOTE
    before = slice(int(raw.ages[raw.ages < age][-1]), age)
    rate_before = table.dx[before].sum() / table.Lx[before].sum()
    rate = 1 / open_ex
    if rate < rate_before * (1 - ROUND_OFF):
        span = f"{before.start}-{age - 1}" if age - before.start > 1 else before.start
        digits = 3 if f"{rate:.3g}" != f"{rate_before:.3g}" else 7
        finding = (
            f"The death rate of the open group {age}+ ({rate:.{digits}g}) is below that at age {span} "
            f"({rate_before:.{digits}g})."
        )
        if is_used:
            return [Note(f"{finding} It was used, but check it.", Kind.OPEN_GROUP_DOUBTED)]
        return [Note(f"{finding} It was not used.", Kind.OPEN_GROUP_REJECTED)]
    if is_used:
        return []
    unused = f"The source's life expectancy at {age} ({open_ex:.2f}) was not used; the tail gives {table.ex[age]:.2f}."
    return [Note(unused, Kind.OPEN_GROUP_DOUBTED)]
