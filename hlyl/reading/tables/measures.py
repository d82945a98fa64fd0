"""Hold one table's headings against its figures, step by step, and warn of what is left in doubt."""

import math

import numpy as np

from hlyl.arrays import Floats, Ints
from hlyl.construction.raw import LOWEST_LAST_AGE
from hlyl.errors import InputError
from hlyl.reading.tables import evidence, rivals
from hlyl.reading.tables.candidates import Candidate
from hlyl.reading.tables.draft import Draft
from hlyl.reading.tables.evidence import RATES, SOURCES_OF_MORTALITY
from hlyl.reading.tables.lookalikes import tell_apart
from hlyl.reading.tables.refusals import Doubt, Remedy, sentence
from hlyl.reading.tables.units import likely_units, settle_unit

# The risk of dying at ages 80 to 84 is above this everywhere, and it grows by about a tenth a year.
_LOWEST_GROUP_RISK, _YEARLY_GROWTH = 0.075, 1.1
# Mortality at age 1 is never this many times that at age 2.
_FALL_AFTER_INFANCY = 4
# Distances from the table's mortality: of a copy, and the most that another population's could have.
_COPY, _ANOTHER_TABLE = 0.01, 3
_FEWEST_LOST = 5


def settle(draft: Draft) -> None:
    """Leave at most one column for each measure, with rates and probabilities in plain units."""
    tell_apart(draft.candidates, draft.ages)
    _drop_empty(draft)
    for measure in ("lx", "ex", "dx", "exposure", "deaths", "Lx", "Tx", "ax"):
        rivals.choose(draft, measure)
    rivals.swap_if_misnamed(draft)
    _check_rounding(draft)
    for measure in _rates_in_order(draft):
        rivals.choose(draft, measure)
        for candidate in draft.having(measure):
            settle_unit(draft, candidate)
    _check_width_of_risks(draft)
    _drop_faulty(draft)
    _warn_of_row_numbers(draft)
    _warn_of_other_tables(draft)


def _drop_empty(draft: Draft) -> None:
    blank_first = [c for c in draft.candidates if c.measure and not c.fault and math.isnan(c.values[0])]
    empty = [candidate for candidate in blank_first if np.isnan(candidate.values).all()]
    for candidate in empty if draft.can_do_without(*empty) else ():
        candidate.set_aside("it is empty")


def _check_rounding(draft: Draft) -> None:
    """Rates saved with two or three decimals are 0 through youth, which adds up to two years to life."""
    for rate in draft.having("qx", "mx"):
        known = rate.values[np.isfinite(rate.values)]
        decimals = next((n for n in (2, 3) if np.allclose(known, known.round(n), rtol=0, atol=1e-12)), 0)
        lost = (rate.values[draft.ages < 60] == 0).sum()
        if not decimals or lost < _FEWEST_LOST or not 0 < known.max() <= 1:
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


def _check_width_of_risks(draft: Draft) -> None:
    """A short table may print single years' qx at every fifth age. Read as groups, it would add 20 years."""
    ages = draft.ages
    old = np.flatnonzero((ages[:-1] >= 80) & (ages[:-1] <= 90) & (ages[1:] - ages[:-1] >= 5))
    for qx in draft.having("qx") if len(old) else ():
        lowest = _LOWEST_GROUP_RISK * _YEARLY_GROWTH ** (ages[old[-1]] - 80)
        if qx.is_fixed or not 0 < qx.values[old[-1]] < lowest or draft.is_backed(qx):
            return
        reason = "its figures are too low for age groups, and look like those of single years"
        if not draft.having("lx", "mx"):
            remedies = [Remedy("they are for whole groups", "add a column of lx", figures="qx")]
            if draft.widths_stated:
                # Taken for a whole group's rate, the figure of its first year would add two years to life.
                remedies.insert(0, Remedy("they are yearly rates", "head the column 'mx'", figures="mx"))
            cause = sentence(f"{qx.name} cannot be used, because {reason}")
            raise Doubt(f"{cause} Figures of single years are needed for every age.", remedies)
        qx.set_aside(reason, warn=True)


def _drop_faulty(draft: Draft) -> None:
    """A fault stops the table only if it lies in a column that the table is built from."""
    needed = draft.having(*SOURCES_OF_MORTALITY)[:1] or draft.having("deaths", "exposure")
    if needed and needed[0].measure == "px" and needed[0].fault:
        needed = draft.having("lx", "dx")[:1] or needed
    for candidate in needed:
        if candidate.fault:
            raise candidate.fault
    young = int(np.searchsorted(draft.ages, LOWEST_LAST_AGE))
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
    for rate in draft.having("qx", "mx")[:1] if draft.ages[:2].tolist() == [1, 2] else ():
        if rate.values[0] > _FALL_AFTER_INFANCY * rate.values[1] > 0:
            rate.notes.append(
                "Mortality at age 1 is as high as an infant's. Are the ages really row numbers?"
            )


def _warn_of_other_tables(draft: Draft) -> None:
    """A column that was not understood is named in a note if it could be another table."""
    unknown = [candidate for candidate in draft.candidates if candidate.role.is_unknown]
    own = next(draft.witnesses(), None) if unknown else None
    for candidate in unknown:
        readings = _possible_measures(candidate.values, draft.ages)
        gaps = [evidence.closest_unit(m, candidate.values, draft.ages, own.risks)[0] for m in readings if own]
        if min(gaps, default=math.inf) < _COPY:
            candidate.set_aside("it repeats the table's mortality")
        elif min(gaps, default=math.inf) < _ANOTHER_TABLE:
            candidate.set_aside("its heading was not understood. It could hold another table", warn=True)


def _possible_measures(values: Floats, ages: Ints) -> list[str]:
    if evidence.rises_like_mortality(values, ages):
        return [measure for measure in ("qx", "mx") if likely_units(measure, values, ages)]
    return ["lx"] if evidence.is_radix(values[0]) and evidence.falls_like_survivors(values) else []
