"""Tell apart, by their figures, the measures that share a letter or a word: lx and Lx, dx and deaths, ex and Ex."""

from collections.abc import Sequence

import numpy as np

from hlyl.arrays import Floats, Ints
from hlyl.construction.raw import LONGEST_LIFE
from hlyl.reading.cells.phrases import says
from hlyl.reading.tables.draft import NOT_AS_HEADED, Candidate
from hlyl.reading.tables.evidence import falls_like_survivors, is_radix, median, starts_like_survivors

# Above this, a figure at age 80 is the share who have died by then, not the risk of a single year.
_HIGHEST_Q80 = 0.2


def tell_apart(candidates: Sequence[Candidate], ages: Ints) -> None:
    free = [candidate for candidate in candidates if not candidate.is_named]
    for candidate in _with(free, "px", "qx"):
        _from_birth(candidate, ages)
    _survivors(free)
    _exposures(free)
    _deaths(free, candidates)
    for candidate in _with(candidates, "deaths", "exposure"):
        if unit := candidate.role.per:
            candidate.rescale(unit)
            candidate.remark(f"was multiplied by {1 / unit:,g}, as given")
        elif says(candidate.heading, "thousands"):
            candidate.rescale(1 / 1000)
            candidate.remark("is in thousands, by its heading")
    for candidate in _with(free, "ax"):
        _years_lived_by_the_dying(candidate, ages)


def _with(candidates: Sequence[Candidate], *measures: str) -> list[Candidate]:
    return [candidate for candidate in candidates if candidate.measure in measures]


def _from_birth(candidate: Candidate, ages: Ints) -> None:
    """A probability of surviving or dying may be counted from birth, and is then lx in another form."""
    values = candidate.values
    if candidate.measure == "px":
        alive, is_from_birth = values, is_radix(values[0]) and values[0] not in values[1:2]
    else:
        alive, is_from_birth = 1 - values, values[0] == 0 and len(ages) > 80 and values[80] > _HIGHEST_Q80
    if is_from_birth and falls_like_survivors(alive):
        candidate.measure, candidate.values = "lx", alive
        candidate.remark("is counted from birth, so it was read as survivors")


def _survivors(candidates: Sequence[Candidate]) -> None:
    """lx starts at a round radix and Lx does not, whatever the letter case."""
    family = _with(candidates, "lx", "Lx", "Sx")
    at_radix = [c for c in family if is_radix(c.values[0])]
    # With no infant deaths Lx starts at the radix too, and a ratio S(x) may start at 1.
    survivors = _with(at_radix, "lx") or at_radix[:1] or _with(family, "lx")[:1]
    survivors = survivors or [c for c in family if np.isnan(c.values[0])][:1]
    for candidate in family:
        if candidate in survivors and not _is_years_lived(candidate, survivors[0]):
            candidate.measure = "lx"
        elif candidate.measure == "Sx":
            candidate.set_aside("it holds ratios, not survivors")
        else:
            candidate.measure = "Lx"


def _is_years_lived(candidate: Candidate, survivors: Candidate) -> bool:
    """True if it lies midway between each number of survivors and the next."""
    midway = (survivors.values[:-1] + survivors.values[1:]) / 2
    return candidate is not survivors and median(np.abs(candidate.values[:-1] - midway)) <= 2e-5 * midway[0]


def _exposures(candidates: Sequence[Candidate]) -> None:
    """Beside deaths, Ex, Px and person-years count real people."""
    has_deaths = bool(_with(candidates, "dx", "deaths"))
    for candidate in _with(candidates, "ex", "px"):
        typical = median(candidate.values)
        is_per_unit = candidate.measure == "px" and is_radix(typical, 0.02)
        if typical > LONGEST_LIFE and not is_per_unit:
            if has_deaths and candidate.values[0] > 0:
                candidate.measure = "exposure"
            else:
                candidate.set_aside(NOT_AS_HEADED)
    if has_deaths and not _with(candidates, "lx", "exposure", "Tx"):
        for candidate in _with(candidates, "Lx"):
            candidate.measure = "exposure" if candidate.role.basis == "words" else "Lx"


def _deaths(free: Sequence[Candidate], candidates: Sequence[Candidate]) -> None:
    """dx is the fall in lx, and adds up to the radix. Any other deaths are counts of real people."""
    lx = next((candidate.values for candidate in _with(candidates, "lx")), None)
    family, has_exposure = _with(free, "dx", "deaths"), bool(_with(candidates, "exposure"))
    if len(family) == 1 and family[0].measure == "dx" and not has_exposure:
        return
    for candidate in family:
        # Real deaths may add up to a round number by chance.
        may_be_dx = lx is not None or not has_exposure or (candidate.measure == "dx" and len(family) > 1)
        if starts_like_survivors(candidate.values):
            candidate.set_aside("it holds discounted survivors, not deaths")
        elif may_be_dx and _is_dx(candidate.values, lx, exactly=len(family) > 1):
            candidate.measure = "dx"
        elif candidate.role.units == (100,):
            candidate.set_aside("it holds shares of deaths")
        else:
            # "Deaths per 1,000" is a rate.
            candidate.measure = "mx" if candidate.role.units and lx is None and not has_exposure else "deaths"


def _is_dx(deaths: Floats, lx: Floats | None, exactly: bool) -> bool:
    if lx is None or len(lx) < 2:
        return is_radix(float(np.nansum(deaths)), 3e-4)
    gaps = np.abs(deaths[:-1] + np.diff(lx))
    return median(gaps) <= 1.5e-5 * lx[0] + (lx[0] >= 1000) and (not exactly or gaps[0] <= 1.5)


def _years_lived_by_the_dying(candidate: Candidate, ages: Ints) -> None:
    widths = np.append(np.diff(ages), 1).astype(np.float64)
    share = candidate.values / widths
    # Actuarial tables write a(x) for an annuity, and A(x) for an insurance, whose value climbs with age.
    climb = median(share[(ages >= 60) & (ages < 90)]) - median(share[(ages >= 5) & (ages < 35)])
    if median(share[:-1]) > 1 or climb > 0.2:
        candidate.set_aside("it holds the value of an annuity or an insurance")
    elif median(candidate.values[widths > 1]) < 1:
        candidate.values = candidate.values * widths
        candidate.remark("gives ax as a share of each age group, which was turned into years")
