"""Complete a raw table to single years from 0 to 110+, and say what that took."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import median
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from hlyl.arrays import Floats, in_stacks
from hlyl.construction.expansion import INFANT_SHARE, single_years
from hlyl.construction.identities import ax_for_qx, build_columns
from hlyl.construction.old_ages import SMOOTH_FROM_AT_LATEST, to_all_ages
from hlyl.construction.plausibility import disagrees, is_whole, judge
from hlyl.construction.raw import LOWEST_LAST_AGE, AnyTable, RawTable, check_ages, check_values
from hlyl.construction.schedule import Schedule, open_expectancy, schedule_of
from hlyl.errors import InputError, NoData, choose
from hlyl.labels import SEXES, Label
from hlyl.notes import Kind, Note
from hlyl.table import AGES, COLUMNS, OPEN_AGE, RADIX, Columns, LifeTable, Origin

MEASURES = (*COLUMNS, "px", "deaths", "exposure")
_FEWEST_CLOSED_ROWS = 3
_Outcome = TypeVar("_Outcome")


@dataclass(frozen=True, eq=False)
class _Draft:
    """A checked table that must be rebuilt. `edges` bound its closed rows, and `open_ex` is e(x) after them, or NaN."""

    raw: RawTable
    schedule: Schedule
    edges: Floats
    open_ex: float


def life_table(
    *, ages: ArrayLike | None = None, sex: str = "", year: int | str = "", **columns: ArrayLike
) -> LifeTable:
    """Build a table from `qx`, `mx`, `lx` or `dx`, or from `deaths` and `exposure`.

    `ages` are the ages at which the rows start: 0, 1, 2, ... unless given. The last row is the open group,
    except that a last qx below 1 is a closed age.
    """
    unknown = columns.keys() - set(MEASURES)
    if unknown or not columns:
        raise InputError(f"Name the columns from: {', '.join(MEASURES)}.")
    try:
        values = {name: np.array(column, dtype=np.float64, ndmin=1) for name, column in columns.items()}
        count = len(next(iter(values.values())))
        starts = np.arange(count) if ages is None else np.asarray(ages, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"Ages and columns must be numbers: {error}.") from error
    if not count or any(column.shape != (count,) for column in (starts, *values.values())):
        raise InputError("Ages and columns must be lists of one length.")
    if np.any(starts % 1 != 0) or np.any(np.diff(starts) <= 0):
        raise InputError("Ages must be whole numbers in rising order.")
    label = Label(sex=sex and choose("sex", sex, SEXES), year=str(year))
    last_width = 0.0 if "qx" in values else np.inf
    return completed(RawTable(label, starts.astype(np.int64), np.arange(1, count + 1), values, last_width))


def completed(table: AnyTable) -> LifeTable:
    (outcome,) = complete_each([table]) if isinstance(table, RawTable) else [table]
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def complete_each(tables: Sequence[RawTable]) -> list[LifeTable | InputError]:
    """Each table completed, or its fault. Tables with the same ages and sex are rebuilt as one stack."""
    checked = [_or_fault(_checked, raw) for raw in tables]
    drafts = [one for one in checked if isinstance(one, _Draft)]
    rebuilt = in_stacks(drafts, lambda draft: (draft.edges.tobytes(), draft.raw.label.sex), _rebuilt)
    return [_or_fault(_judged, one, rebuilt[one]) if isinstance(one, _Draft) else one for one in checked]


def _or_fault(step: Callable[..., _Outcome], *arguments: object) -> _Outcome | InputError:
    try:
        return step(*arguments)
    except InputError as error:
        # Its traceback would keep the other tables in memory.
        return error.with_traceback(None)


def _checked(raw: RawTable) -> LifeTable | _Draft:
    """A sound table with all its columns is used as it stands."""
    if raw.flawless is not None:
        return LifeTable(raw.flawless, raw.label, raw.notes, _origin(raw, True))
    check_ages(raw)
    columns = raw.columns
    if np.array_equal(raw.ages, AGES) and columns.keys() >= set(COLUMNS):
        printed = np.array([columns[name] for name in COLUMNS])
        if is_whole(printed):
            return LifeTable(printed, raw.label, raw.notes + _disagreement(raw, printed), _origin(raw, True))
    if all(np.isnan(values).all() for values in columns.values()):
        raise NoData("The source has no data for this table.")
    check_values(raw)
    return _draft(raw, schedule_of(raw))


def _disagreement(raw: RawTable, printed: Floats) -> tuple[str, ...]:
    wrong = disagrees(printed)
    if not wrong.any():
        return ()
    cause = "qx is not dx/lx. bx follows qx; life expectancy and the fits follow the other columns."
    return (str(raw.fault(int(wrong.argmax()), cause)),)


def _origin(raw: RawTable, ends_open: bool, group_rates: Floats | None = None) -> Origin:
    columns = raw.columns
    e0 = float(columns["ex"][0]) if "ex" in columns and not raw.first_age else None
    by_single_age = "exposure" in columns and not raw.abridged
    exposure = to_all_ages(columns["exposure"], raw.first_age) if by_single_age else None
    measures = tuple(name for name in MEASURES if name in columns)
    return Origin(
        raw.ages,
        raw.rows,
        measures,
        ends_open,
        e0,
        group_rates,
        exposure,
        columns if raw.flawless is None else {},
        raw.account,
    )


def _draft(raw: RawTable, schedule: Schedule) -> _Draft:
    closed = len(schedule.qx)
    if closed <= len(raw.ages):
        edges = np.append(raw.ages, raw.ages[-1] + raw.widths[-1])[: closed + 1]
    else:
        edges = raw.first_age + np.arange(closed + 1.0)
    end = int(edges[-1])
    if end < LOWEST_LAST_AGE:
        raise raw.fault(
            min(closed, len(raw.ages) - 1),
            f"the table is too short. bx peaks near age 95, and mortality known only below age {end} cannot "
            f"be carried that far. It must reach age {LOWEST_LAST_AGE}.",
        )
    _check_closed_rows(raw, schedule, edges)
    return _Draft(raw, schedule, edges, open_expectancy(raw, schedule))


def _rebuilt(drafts: Sequence[_Draft]) -> list[Columns]:
    """The eight columns of each of these tables, which share their ages and sex."""
    open_ex = np.array([draft.open_ex for draft in drafts])
    qx, open_mx = single_years(drafts[0].edges, np.array([draft.schedule.qx for draft in drafts]), open_ex)
    ax = ax_for_qx(qx, drafts[0].raw.label.sex)
    for draft, own_qx, own_ax in zip(drafts, qx, ax, strict=True):
        _put_stated_ax(draft.raw, draft.schedule, own_qx, own_ax)
    radix = np.array([draft.raw.columns.get("lx", [RADIX])[0] for draft in drafts])
    return [Columns(values.copy()) for values in build_columns(qx, ax, open_mx, radix).swapaxes(0, 1)]


def _judged(draft: _Draft, rebuilt: Columns) -> LifeTable:
    raw, closed, end = draft.raw, len(draft.schedule.qx), int(draft.edges[-1])
    notes = [*raw.notes, *draft.schedule.notes, *(Note(step, Kind.COMPLETION) for step in _steps(draft))]
    origin = _origin(raw, closed < len(raw.ages), _group_rates(raw, rebuilt) if raw.abridged else None)
    if first := raw.first_age:
        start = f"The table starts at age {first}, where life expectancy is {rebuilt.ex[first]:.2f}."
        notes.append(Note(start, Kind.COMPLETION))
    # A closed last row only implies a life expectancy after it, which is no input of its own.
    notes += judge(raw, rebuilt, end, draft.open_ex if origin.ends_open else np.nan)
    return LifeTable(rebuilt.values, raw.label, tuple(notes), origin)


def _check_closed_rows(raw: RawTable, schedule: Schedule, edges: Floats) -> None:
    for name in COLUMNS:
        if name in raw.columns:
            # ex is often printed at chosen ages only.
            needed = raw.ages == raw.first_age if name == "ex" else raw.ages < LOWEST_LAST_AGE
            raw.forbid(needed & np.isnan(raw.columns[name]), name, "")
    if not schedule.qx.any():
        raise InputError("Nobody dies in this table: its mortality is 0 at every age.")
    if len(schedule.qx) < _FEWEST_CLOSED_ROWS:
        raise raw.fault(
            0, f"the table has too few ages. It needs {_FEWEST_CLOSED_ROWS} before the open group."
        )
    young = schedule.qx[edges[:-1] < max(50, raw.first_age + 5)]
    if median(young.tolist()) > 0.5:
        raise InputError("These are not probabilities of dying: most are above 0.5. Is it the px column?")


def _steps(draft: _Draft) -> Iterator[str]:
    first, second, end = draft.edges[0], draft.edges[1], draft.edges[-1]
    if draft.raw.abridged:
        yield "Abridged table expanded to single years."
        if not first and second > 1:
            yield f"{INFANT_SHARE:.0%} of the first group's mortality was put in the first year."
    if end < OPEN_AGE:
        caution = ", so the estimate rests on extrapolation" if end < SMOOTH_FROM_AT_LATEST else ""
        yield f"Kannisto tail from age {end:.0f}{caution}."
    elif end > OPEN_AGE:
        yield f"Ages from {OPEN_AGE} were joined into one open group."


def _put_stated_ax(raw: RawTable, schedule: Schedule, qx: Floats, ax: Floats) -> None:
    """Write over the usual `ax` at the single ages for which the source tells it."""
    columns, first = raw.columns, raw.first_age
    # Of an abridged table's groups, only the first can be a single age.
    known = int(raw.widths[0] == 1) if raw.abridged else min(len(schedule.qx), OPEN_AGE - first)
    stated = schedule.ax if schedule.ax is not None else columns.get("ax")
    if stated is not None:
        known = min(known, len(stated))
        np.copyto(ax[first : first + known], stated[:known], where=~np.isnan(stated[:known]))
    elif known and "Lx" in columns and "lx" in columns and qx[0] > 0:
        a0 = 1 - (1 - columns["Lx"][0] / columns["lx"][0]) / qx[0]
        ax[0] = a0 if 0 < a0 < 1 else ax[0]


def _group_rates(raw: RawTable, rebuilt: Columns) -> Floats:
    """mx of the source's own age groups, to which the power law is fitted."""
    starts = raw.ages[raw.ages <= OPEN_AGE]
    rates = rebuilt.rates_in_groups(starts)
    if "mx" not in raw.columns:
        return rates
    stated = raw.columns["mx"][: len(starts)]
    return np.where(np.isnan(stated), rates, stated)
