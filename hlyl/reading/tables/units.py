"""The unit of a column of rates or probabilities. Figures are rescaled only on evidence, and a note says so."""

import math

from hlyl.arrays import Floats, Ints
from hlyl.reading.cells import vocabulary
from hlyl.reading.tables import evidence
from hlyl.reading.tables.draft import NOT_AS_HEADED, Candidate, Draft
from hlyl.reading.tables.evidence import AGREES, POSSIBLE_RATE, SAME_SIZE, UNITS, is_too_large, yearly_rate
from hlyl.reading.tables.messages import MEANINGS, Ambiguity, Remedy, per, sentence

# The yearly death rate at ages 60 to 84, and at 85 to 94, lies within these bounds in every population at peace.
_USUAL_RATE = (0.003, 0.2)
_USUAL_RATE_AT_90 = (0.045, 0.45)
_PLAIN = (1.0, "")


def settle_unit(draft: Draft, candidate: Candidate) -> None:
    """Bring qx, mx or px to plain units, or set it aside if the other columns contradict it."""
    given = candidate.role.per
    unit, reason = (
        (given, "as given") if given else _by_other_columns(draft, candidate) or _as_stated(draft, candidate)
    )
    if unit != 1:
        candidate.rescale(unit)
        scale = f"gives {candidate.measure} {per(unit)}" if unit > 1 else f"was multiplied by {1 / unit:,g}"
        candidate.remark(f"{scale}, {reason}")


def likely_units(measure: str, values: Floats, ages: Ints) -> list[float]:
    """The units that would make human mortality of the figures. They serve for advice, and are never assumed."""
    if not is_too_large(measure, values, ages):
        return [1.0]
    oldest = yearly_rate(measure, values, ages, 85, 95)
    return [
        unit
        for unit in sorted(UNITS[1:], key=lambda unit: unit not in (1000, 100_000))
        if _is_within(_USUAL_RATE, measure, values / unit, ages)
        and (math.isnan(oldest) or _USUAL_RATE_AT_90[0] < oldest / unit < _USUAL_RATE_AT_90[1])
    ]


def _is_within(bounds: tuple[float, float], measure: str, values: Floats, ages: Ints) -> bool:
    return bounds[0] < yearly_rate(measure, values, ages, 60, 85) < bounds[1]


def _by_other_columns(draft: Draft, candidate: Candidate) -> tuple[float, str] | None:
    measure, dissenting = candidate.measure, []
    for reference in draft.references(measure):
        gap, unit = evidence.closest_unit(measure, candidate.values, draft.ages, reference.qx)
        if gap < (AGREES if measure == "px" else SAME_SIZE):
            if gap > AGREES and (measure, reference.candidate.measure) == ("qx", "lx"):
                candidate.remark(f"was used, but it disagrees with {reference.candidate.name}")
            return unit, f"as {reference.candidate.name} confirms"
        dissenting += [reference.candidate] if gap < math.inf else []
    return _PLAIN if dissenting and _gives_way(draft, candidate, dissenting[0]) else None


def _gives_way(draft: Draft, candidate: Candidate, reference: Candidate) -> bool:
    """Set aside a column that disagrees with the others, unless it is plainly the table's mortality."""
    if reference.measure not in evidence.SOURCES_OF_MORTALITY or candidate.is_named:
        return False
    is_like = candidate.measure != "px" and evidence.rises_like_mortality(candidate.values, draft.ages)
    is_first = is_like and candidate is draft.having("qx", "mx")[0]
    is_outvoted = candidate.role.basis in ("words", "rows") and draft.is_confirmed(reference)
    if is_first and not is_outvoted:
        candidate.remark(f"was used, but it disagrees with {reference.name}")
        return False
    candidate.set_aside(f"it disagrees with {reference.name}", warn=is_like)
    return True


def _as_stated(draft: Draft, candidate: Candidate) -> tuple[float, str]:
    """The unit that the source itself gives. One that makes nonsense of the figures is not theirs."""
    measure, values, ages = candidate.measure, candidate.values, draft.ages
    for unit in candidate.role.units:
        if _is_within(POSSIBLE_RATE, measure, values / unit, ages):
            return unit, "by its heading"
    if not is_too_large(measure, values, ages):
        return _PLAIN
    if measure == "qx" and values[-1] in UNITS[1:] and not (values > values[-1]).any():
        return float(values[-1]), f"as its last figure of {values[-1]:,.0f}, for certain death, shows"
    # A percentage in a title is as likely a rate of interest.
    in_titles = {
        u for t in draft.titles for u in vocabulary.units_in(t) if u != 100 or vocabulary.measure_of(t)
    }
    fitting = [unit for unit in in_titles if _is_within(_USUAL_RATE, measure, values / unit, ages)]
    if len(fitting) == 1:
        return fitting[0], "as a title says"
    if candidate.is_named or not draft.can_do_without(candidate):
        raise _unit_unknown(candidate, ages)
    candidate.set_aside(NOT_AS_HEADED, warn=evidence.rises_like_mortality(values, ages))
    return _PLAIN


def _unit_unknown(candidate: Candidate, ages: Ints) -> Ambiguity:
    measure, name = candidate.measure, candidate.name
    if measure != "px" and not evidence.rises_like_mortality(candidate.values, ages):
        return Ambiguity(
            sentence(f"{name} does not look like {measure}: it is too large, and does not climb with age")
        )
    columns = {measure: candidate.role.column.index} if candidate.role.column.role else None
    remedies = [
        Remedy(f"they are {per(unit)}", f"head it '{measure} {per(unit)}'", columns, measure, unit)
        for unit in likely_units(measure, candidate.values, ages)
    ]
    cause = f"the figures in {name} are too large for {MEANINGS[measure]}, and nothing states their unit"
    return Ambiguity(sentence(cause), remedies)
