"""Hold one table's headings against its figures. Where they compete or mislead, the life table identities decide."""

import math
from collections.abc import Sequence

import numpy as np

from hlyl.arrays import Floats, Ints
from hlyl.construction.raw import LOWEST_LAST_AGE
from hlyl.errors import InputError
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.phrases import without
from hlyl.reading.tables import evidence
from hlyl.reading.tables.draft import Candidate, Draft, Reference
from hlyl.reading.tables.evidence import (
    AGREES,
    RATES,
    SAME_SIZE,
    SOURCES_OF_MORTALITY,
    closest_unit,
    distance,
)
from hlyl.reading.tables.lookalikes import tell_apart
from hlyl.reading.tables.messages import MEANINGS, Ambiguity, Remedy, listed, sentence
from hlyl.reading.tables.units import likely_units, settle_unit

# The risk of dying at ages 80 to 84 is above this everywhere, and it grows by about a tenth a year.
_LOWEST_GROUP_QX, _YEARLY_GROWTH = 0.075, 1.1
# Mortality at age 1 is never this many times that at age 2.
_FALL_AFTER_INFANCY = 4
# Distances from the table's mortality: of a copy, and the most that another population's could have.
_COPY, _ANOTHER_TABLE = 0.01, 3
_FEWEST_LOST = 5
# A column wins if its distance from a reference is at most this share of its rival's.
_CLEARLY_CLOSER = 0.7
# qx and mx differ little, so overruling a heading takes more.
_FAR_CLOSER = 0.3


def settle(draft: Draft) -> None:
    """Leave at most one column for each measure, with rates and probabilities in plain units."""
    tell_apart(draft.candidates, draft.ages)
    _drop_empty(draft)
    for measure in ("lx", "ex", "dx", "exposure", "deaths", "Lx", "Tx", "ax"):
        _choose(draft, measure)
    _swap_if_misnamed(draft)
    _check_rounding(draft)
    for measure in _rates_in_order(draft):
        _choose(draft, measure)
        for candidate in draft.having(measure):
            settle_unit(draft, candidate)
    for qx in draft.having("qx"):
        _check_width_of_qx(qx, draft)
    _drop_faulty(draft)
    _warn_of_row_numbers(draft)
    _warn_of_other_tables(draft)


def _drop_empty(draft: Draft) -> None:
    blank_first = [c for c in draft.candidates if c.measure and not c.fault and math.isnan(c.values[0])]
    empty = [candidate for candidate in blank_first if np.isnan(candidate.values).all()]
    if empty and draft.can_do_without(*empty):
        for candidate in empty:
            candidate.set_aside("it is empty")


def _choose(draft: Draft, measure: str) -> None:
    """Keep one of the columns headed as this measure."""
    rivals = _without_copies(draft.having(measure))
    if len(rivals) < 2:
        return
    winner, reason = _by_identity(draft, rivals) or _by_heading(rivals) or (None, "")
    is_needed = draft.having("qx", "mx")[:1] == rivals[:1] or not draft.can_do_without(*rivals)
    if winner is None and is_needed:
        raise _undecided(draft, rivals)
    for rival in rivals:
        if rival is not winner:
            rival.set_aside(reason or f"nothing says which column is {measure}", warn=measure != "ax")


def _without_copies(rivals: Sequence[Candidate]) -> list[Candidate]:
    kept: list[Candidate] = []
    for rival in rivals:
        if same := [other for other in kept if np.array_equal(other.values, rival.values, equal_nan=True)]:
            rival.set_aside(f"it repeats {same[0].name}")
        else:
            kept.append(rival)
    return kept


def _by_identity(draft: Draft, rivals: Sequence[Candidate]) -> tuple[Candidate, str] | None:
    for reference in draft.references(rivals[0].measure):
        gaps = {rival: _gap(draft, rival, reference) for rival in rivals}
        best, second = sorted(gaps, key=gaps.__getitem__)[:2]
        if gaps[best] < min(SAME_SIZE, _CLEARLY_CLOSER * gaps[second]):
            return best, f"{best.name} agrees better with {reference.candidate.name}"
    return None


def _gap(draft: Draft, rival: Candidate, reference: Reference) -> float:
    if rival.measure in RATES:
        return closest_unit(rival.measure, rival.values, draft.ages, reference.qx)[0]
    own = draft.qx_of(rival)
    return math.inf if own is None else distance(own, reference.qx, draft.ages)


def _by_heading(rivals: Sequence[Candidate]) -> tuple[Candidate, str] | None:
    """Plain "deaths" beats "deaths from cancer"."""
    plain = [c for c in rivals if not without(vocabulary.name_in_heading(c.heading), "plain", "total")]
    return (plain[0], f"{plain[0].name} has the plainer heading") if len(plain) == 1 else None


def _undecided(draft: Draft, rivals: Sequence[Candidate]) -> Ambiguity:
    measure, advice = rivals[0].measure, "leave the others out of the range"
    kept = {candidate.measure: candidate.role.column.index for candidate in draft.having(*MEANINGS)}
    remedies = [
        Remedy(f"{c.name} is the one meant", advice, kept | {measure: c.role.column.index}) for c in rivals
    ]
    cause = (
        f"{listed(c.name for c in rivals)} each look like {measure}, and no other column decides between them"
    )
    return Ambiguity(sentence(cause), remedies)


def _swap_if_misnamed(draft: Draft) -> None:
    """Offices write "mortality rate" for qx as well as for mx. The other columns show which is meant."""
    rates = draft.having("qx", "mx")
    if len(rates) != 1 or rates[0].role.basis not in ("words", "rows"):
        return
    (rate,) = rates
    if reference := next(draft.references(rate.measure), None):
        other = "mx" if rate.measure == "qx" else "qx"
        as_headed, _ = closest_unit(rate.measure, rate.values, draft.ages, reference.qx)
        as_other, _ = closest_unit(other, rate.values, draft.ages, reference.qx)
        if as_other < min(AGREES, _FAR_CLOSER * as_headed):
            rate.measure = other


def _check_rounding(draft: Draft) -> None:
    """Rates saved with two or three decimals are 0 through youth, which adds up to two years to life."""
    for rate in draft.having("qx", "mx"):
        if (lost := (rate.values[draft.ages < 60] == 0).sum()) < _FEWEST_LOST:
            continue
        known = rate.values[np.isfinite(rate.values)]
        decimals = next((n for n in (2, 3) if np.allclose(known, known.round(n), rtol=0, atol=1e-12)), 0)
        if not decimals or not 0 < known.max() <= 1:
            continue
        reason = f"it is rounded to {decimals} decimals, and so is 0 at {lost} ages"
        if draft.having("lx", "dx") or (draft.having("deaths") and draft.having("exposure")):
            rate.set_aside(reason, warn=True)
        elif decimals == 2:
            raise InputError(sentence(f"{rate.name} cannot be used, because {reason}. Save it with more"))
        else:
            rate.remark(f"was used, but {reason}")


def _rates_in_order(draft: Draft) -> list[str]:
    """Those in plain units first, so that they can confirm the unit of the others."""
    present = {candidate.measure: candidate.values for candidate in draft.having(*RATES)}
    if len(present) < 2 or draft.having("lx"):
        return list(present)
    return sorted(present, key=lambda measure: evidence.is_too_large(measure, present[measure], draft.ages))


def _check_width_of_qx(qx: Candidate, draft: Draft) -> None:
    """A short table may print single years' qx at every fifth age. Read as groups, it would add 20 years."""
    ages = draft.ages
    old = np.flatnonzero((ages[:-1] >= 80) & (ages[:-1] <= 90) & (np.diff(ages) >= 5))
    if qx.is_named or not len(old):
        return
    lowest = _LOWEST_GROUP_QX * _YEARLY_GROWTH ** (ages[old[-1]] - 80)
    if not 0 < qx.values[old[-1]] < lowest or draft.is_confirmed(qx):
        return
    reason = "its figures are too low for age groups, and look like those of single years"
    if not draft.having("lx", "mx"):
        remedies = [Remedy("they are for whole groups", "add a column of lx", figures="qx")]
        if draft.widths_stated:
            # Taken for a whole group's rate, the figure of its first year would add two years to life.
            remedies.insert(0, Remedy("they are yearly rates", "head the column 'mx'", figures="mx"))
        cause = sentence(f"{qx.name} cannot be used, because {reason}")
        raise Ambiguity(f"{cause} Figures of single years are needed for every age.", remedies)
    qx.set_aside(reason, warn=True)


def _drop_faulty(draft: Draft) -> None:
    """A fault stops the table only if it lies in a column that the table is built from."""
    needed = draft.having(*SOURCES_OF_MORTALITY)[:1] or draft.having("deaths", "exposure")
    if needed and needed[0].measure == "px" and needed[0].fault:
        needed = draft.having("lx", "dx")[:1] or needed
    for candidate in needed:
        if candidate.fault:
            raise candidate.fault
    young = int(draft.ages.searchsorted(LOWEST_LAST_AGE))
    if needed and not np.isnan(needed[0].values[:young]).any():
        for candidate in draft.candidates:
            if candidate.measure and candidate not in needed:
                _drop_if_faulty(candidate, draft.ages[:young])


def _drop_if_faulty(candidate: Candidate, young_ages: Ints) -> None:
    # ex is often printed at chosen ages only.
    blank = np.isnan(candidate.values[: 1 if candidate.measure == "ex" else len(young_ages)])
    if blank.any() and (candidate.fault or candidate.measure not in ("deaths", "exposure")):
        age = young_ages[blank.argmax()] if len(young_ages) else LOWEST_LAST_AGE
        candidate.set_aside(f"it has no number at age {age}", warn=True)
    elif candidate.fault:
        candidate.notes.append(f"{candidate.fault} That cell was not needed.")


def _warn_of_row_numbers(draft: Draft) -> None:
    if draft.ages[:2].tolist() == [1, 2] and (rates := draft.having("qx", "mx")):
        first, second = rates[0].values[:2]
        if first > _FALL_AFTER_INFANCY * second > 0:
            rates[0].notes.append(
                "Mortality at age 1 is as high as an infant's. Are the ages really row numbers?"
            )


def _warn_of_other_tables(draft: Draft) -> None:
    """A column that was not understood is named in a note if it could be another table."""
    unknown = [candidate for candidate in draft.candidates if candidate.role.is_unknown]
    if not unknown or not (own := next(draft.references(), None)):
        return
    for candidate in unknown:
        readings = _possible_measures(candidate.values, draft.ages)
        gap = min(
            (closest_unit(m, candidate.values, draft.ages, own.qx)[0] for m in readings), default=math.inf
        )
        if gap < _COPY:
            candidate.set_aside("it repeats the table's mortality")
        elif gap < _ANOTHER_TABLE:
            candidate.set_aside("its heading was not understood. It could hold another table", warn=True)


def _possible_measures(values: Floats, ages: Ints) -> list[str]:
    if evidence.rises_like_mortality(values, ages):
        return [measure for measure in ("qx", "mx") if likely_units(measure, values, ages)]
    return ["lx"] if evidence.starts_like_survivors(values) else []
