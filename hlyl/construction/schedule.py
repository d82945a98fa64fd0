"""The probabilities of dying, from whichever column a source gives, and the life expectancy where they end."""

from dataclasses import dataclass, replace

import numpy as np

from hlyl.arrays import Floats, ratio, sum_from
from hlyl.construction import old_ages
from hlyl.construction.identities import MID_YEAR, default_ax, q_from_group_m, q_from_m, survival
from hlyl.construction.raw import LOWEST_LAST_AGE, RawTable, expectancy_by_column, first_positive
from hlyl.errors import InputError, NoData
from hlyl.notes import Kind, Note

# Below this many survivors, whole-number rounding moves dx/lx enough to lift the maximum of bx.
FEWEST_SURVIVORS = 300
EARLY_CHILDHOOD_AX = 1.5
# An open group's 1/mx that is further than this from its ex does not differ from it by rounding alone.
_ROUNDING_YEARS = 0.06


@dataclass(frozen=True, eq=False)
class Schedule:
    """q for the first rows of a raw table, up to its open group or the end of its usable figures."""

    qx: Floats
    notes: tuple[str, ...] = ()
    open_mx: float | None = None
    ax: Floats | None = None


def schedule_of(raw: RawTable) -> Schedule:
    columns = raw.columns
    if "qx" in columns:
        return _from_qx(raw, "qx", columns["qx"])
    if "mx" in columns:
        return _from_rates(raw, "mx", columns["mx"], _built_from("mx"))
    if "px" in columns:
        return replace(_from_qx(raw, "px", 1 - columns["px"]), notes=(_built_from("px"),))
    if "lx" in columns:
        return _from_survivors(raw, "lx", columns["lx"][: _known_rows(raw, "lx")])
    if "dx" in columns:
        return _from_survivors(raw, "dx", _survivors_from_dx(raw))
    if "deaths" in columns and "exposure" in columns:
        deaths, exposure = columns["deaths"], columns["exposure"]
        young = raw.ages < LOWEST_LAST_AGE
        raw.forbid(young & ~(exposure > 0), "exposure", "no rate can be worked out from it")
        return _from_rates(raw, "deaths", ratio(deaths, exposure), _built_from("deaths and exposures"))
    raise InputError(
        f"Only {' and '.join(columns)} found. A life table needs qx, mx, lx or dx, or deaths together with "
        "exposures (give both files)."
    )


def open_expectancy(raw: RawTable, schedule: Schedule) -> float:
    """Life expectancy where the schedule's closed ages end; NaN unless the source tells it."""
    if schedule.open_mx:
        return 1 / schedule.open_mx
    closed, last = len(schedule.qx), len(raw.ages) - 1
    told = expectancy_by_column(raw, min(closed, last))
    if closed < last:
        return first_positive(told["Tx"], told["ex"])
    if closed > last:
        # The last row is closed, so the years lived in it are taken out of its ex.
        q, width = schedule.qx[-1], raw.widths[-1]
        return first_positive((told["ex"] - width * (1 - q / 2)) / (1 - q))
    # 1/mx and ex hold more digits than a rounded Tx/lx of a few survivors.
    mx = np.nan if abs(told["mx"] - told["ex"]) > _ROUNDING_YEARS else told["mx"]
    return first_positive(mx, told["ex"], told["Tx"], told["ax"], told["Lx"])


def _built_from(columns: str) -> Note:
    return Note(f"Built from {columns}.", Kind.SOURCE)


def _known_rows(raw: RawTable, name: str, values: Floats | None = None) -> int:
    """How many rows hold figures. Blanks may only trail, and only at ages that few reach."""
    blank = np.isnan(raw.columns[name] if values is None else values)
    if not blank.any():
        return len(blank)
    count = len(blank) - int(np.argmin(blank[::-1]))
    if raw.label.cohort and (blank[0] or (count < len(blank) and raw.ages[count] < 95)):
        raise NoData("The cohort is incomplete: it was not observed from birth to the oldest ages.")
    raw.forbid(blank[:count] | blank.all(), name, "no rate can be worked out from it")
    if count < len(blank) and raw.ages[count] < LOWEST_LAST_AGE:
        raise raw.fault(count, f"{name} is missing from here on.")
    return count


def _from_qx(raw: RawTable, name: str, qx: Floats) -> Schedule:
    count = _known_rows(raw, name)
    certain = np.flatnonzero(qx[:count] >= 1)
    if certain.size:
        closed = int(certain[0])
        if raw.ages[closed] < old_ages.SMOOTH_FROM_AT_LATEST and np.any(qx[closed + 1 : count] % 1 > 0):
            raise raw.fault(closed, f"{name} leaves no survivors, yet the table goes on.")
        return Schedule(qx[:closed])
    last_is_open = count == len(qx) and np.isinf(raw.last_width)
    return Schedule(qx[: count - last_is_open])


def _survivors_from_dx(raw: RawTable) -> Floats:
    dx = raw.columns["dx"][: _known_rows(raw, "dx")]
    total = float(dx.sum())
    if total <= 0:
        raise InputError("dx is 0 at every age.")
    holds_everyone = np.isinf(raw.last_width) or raw.abridged or raw.ages[len(dx) - 1] >= 105
    radix = 10 ** np.ceil(np.log10(total * 0.999))
    if holds_everyone or total > radix * 0.999 or dx[-1] > 1.5 * dx[-2]:
        return sum_from(dx)
    if total < radix / 2:
        raise raw.fault(len(dx) - 1, "dx ends before all have died, and its radix is unknown. Add lx or qx.")
    return np.append(sum_from(dx), 0.0) + float(radix - total)


def _from_survivors(raw: RawTable, name: str, lx: Floats) -> Schedule:
    rounded = bool(np.all(lx == np.round(lx)))
    ages = np.append(raw.ages, raw.ages[-1] + 1)[: len(lx)]
    usable = (lx > 0) & ~(rounded & (lx < FEWEST_SURVIVORS) & (ages > 85))
    kept = lx[: int(usable.sum())]
    return Schedule(1 - kept[1:] / kept[:-1], (_built_from(name),))


def _from_rates(raw: RawTable, name: str, mx: Floats, note: str) -> Schedule:
    if raw.abridged:
        return _from_regular_rates(raw, name, mx[: _known_rows(raw, name, mx)], note)
    oldest = raw.ages >= old_ages.SMOOTH_FROM_AT_LATEST
    # Observed rates have gaps among the oldest, where nobody was at risk. Those are smoothed over.
    may_be_blank = oldest & ~np.isnan(mx[~oldest][-1])
    count = _known_rows(raw, name, np.where(may_be_blank, 0.0, mx))
    if _are_irregular(mx[:count][oldest[:count]]):
        return _from_irregular_rates(raw, name, mx[:count], note)
    return _from_regular_rates(raw, name, mx[:count], note)


def _from_regular_rates(raw: RawTable, name: str, mx: Floats, note: str) -> Schedule:
    """q follows from ax where that is stated, or is known for the ages. Elsewhere it is Reed and Merrell's."""
    ends_open = len(mx) == len(raw.ages) and _last_rate_is_open(raw, mx)
    closed = len(mx) - ends_open
    widths, rates = raw.widths[:closed], mx[:closed]
    if "ax" in raw.columns:
        ax, has_ax = raw.columns["ax"][:closed], np.full(closed, True)
        raw.forbid(np.isnan(ax), "ax", "")
    else:
        early_childhood = (widths == 4) & (raw.ages[:closed] == 1)
        ax = np.where(early_childhood, EARLY_CHILDHOOD_AX, default_ax(rates, raw.label.sex, raw.first_age))
        has_ax = (widths == 1) | early_childhood
    by_ax = q_from_m(rates, ax, widths)
    impossible = has_ax & (by_ax >= 1) & (widths > 1)
    qx = np.where(has_ax & ~impossible, by_ax, q_from_group_m(rates, widths))
    raw.forbid(qx >= 1, name, "it leaves no survivors")

    notes = [note]
    if impossible.any():
        age = raw.ages[impossible.argmax()]
        remedy = f"At age {age} mx and ax give a q above 1; Reed and Merrell's formula was used instead."
        notes.append(Note(remedy, Kind.COMPLETION))
    open_mx = float(mx[-1]) if ends_open and mx[-1] > 0 else None
    if ends_open and open_mx is None:
        no_deaths = f"The open group {raw.ages[-1]}+ has no deaths, so its rate of 0 was not used."
        notes.append(Note(no_deaths, Kind.OPEN_GROUP_REJECTED))
    return Schedule(qx, tuple(notes), open_mx, None if raw.abridged else ax)


def _are_irregular(oldest_rates: Floats) -> bool:
    """True rates are above 0 and rise with age. NaN stands where nobody was at risk."""
    return len(oldest_rates) > 1 and not (oldest_rates[0] > 0 and np.all(np.diff(oldest_rates) >= 0))


def _last_rate_is_open(raw: RawTable, mx: Floats) -> bool:
    if raw.last_width:
        return bool(np.isinf(raw.last_width))
    # An unmarked last age is an open group in an abridged table, and where its rate leaps.
    return raw.abridged or (len(mx) > 1 and bool(mx[-1] > 1.5 * mx[-2]))


def _from_irregular_rates(raw: RawTable, name: str, mx: Floats, note: str) -> Schedule:
    mx, from_age = _smoothed(raw, mx)
    ax = default_ax(mx[:-1], raw.label.sex, raw.first_age)
    qx = q_from_m(mx[:-1], ax)
    raw.forbid(qx[: from_age - raw.first_age] >= 1, name, "it leaves no survivors")
    smoothing = f"Rates from age {from_age} are irregular and were smoothed with a Kannisto curve."
    return Schedule(qx, (note, Note(smoothing, Kind.COMPLETION)), float(mx[-1]), ax)


def _smoothed(raw: RawTable, mx: Floats) -> tuple[Floats, int]:
    """The rates from the first age to 110+, and the age from which they are smoothed."""
    first = raw.first_age
    rates = old_ages.to_all_ages(mx, first)
    known = old_ages.to_all_ages(np.isfinite(mx).astype(np.float64), first)
    if raw.ages[len(mx) - 1] < len(rates) - 1 and np.isinf(raw.last_width):
        known[first + len(mx) - 1] = 0
    if "exposure" in raw.columns:
        exposure = old_ages.to_all_ages(raw.columns["exposure"], first) * known
        from_age = int(old_ages.smoothing_age(rates * exposure))
    else:
        # With no counts, each age weighs as it would in the stationary population.
        exposure = survival(np.minimum(q_from_m(rates[:-1], MID_YEAR), 0.9)) * known * 1e5
        from_age = old_ages.SMOOTH_FROM_AT_LATEST
    return old_ages.smooth_old_ages(rates, exposure, from_age)[first:], from_age
