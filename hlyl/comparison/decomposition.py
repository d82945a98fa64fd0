"""Choose the method that explains a gap, from the measure asked for and what is known of the two populations."""

from dataclasses import dataclass, replace

import numpy as np

from hlyl.advice import option
from hlyl.comparison.arriaga import by_cause, life_expectancy_gap
from hlyl.comparison.causes import CauseShares
from hlyl.comparison.gap import MEASURE_NAMES, Decomposition
from hlyl.comparison.health_gap import health_gap, modelled_health_gap
from hlyl.comparison.replacement import direct_gap
from hlyl.construction.abridged import age_groups
from hlyl.construction.complete import completed
from hlyl.construction.raw import AnyTable, RawTable, as_raw, counts
from hlyl.construction.same_form import VISIBLE_YEARS, in_same_form, life_expectancy_used, rounded_alike
from hlyl.errors import InputError, choose
from hlyl.health_expectancy.survey import Survey
from hlyl.lost_years.calibration import DEFAULT_RELEASE
from hlyl.notes import Kind, warnings
from hlyl.sampling.chiang import why_too_few


@dataclass(frozen=True, eq=False)
class Side:
    """One of the two populations."""

    table: AnyTable
    causes: CauseShares | None = None
    survey: Survey | None = None


def check_measure(measure: str) -> str:
    return choose("measure", measure, MEASURE_NAMES)


def check_release_applies(side: Side, measure: str, release: str) -> None:
    if release.lower() != DEFAULT_RELEASE and (check_measure(measure) != "healthy_le" or side.survey):
        raise InputError(
            f"{option('release')} applies only where health is modelled: with {option('measure', 'healthy_le')} "
            "and no survey."
        )


def tables_compared(a: Side, b: Side, measure: str) -> list[AnyTable]:
    """Life expectancy takes Chiang's a0, as `life_expectancy` does. Like `sullivan`, a survey's gap takes none."""
    if measure == "e0" or a.survey:
        return in_same_form(a.table, b.table, a0_is_known=measure == "e0")
    return [*rounded_alike(completed(a.table), completed(b.table))]


def explain_gap(
    a: Side, b: Side, measure: str = "e0", width: int | None = None, release: str = DEFAULT_RELEASE
) -> Decomposition:
    measure = check_measure(measure)
    _check_lists("causes", a.causes, b.causes, measure, "e0")
    _check_lists("prevalence", a.survey, b.survey, measure, "healthy_le")
    table_a, table_b = tables_compared(a, b, measure)
    if a.causes and b.causes:
        gap = by_cause(table_a, table_b, a.causes, b.causes)
    elif a.survey and b.survey:
        gap = health_gap(table_a, table_b, a.survey, b.survey)
    elif measure == "e0":
        gap = life_expectancy_gap(table_a, table_b)
    elif measure == "direct":
        gap = direct_gap(completed(table_a), completed(table_b))
    else:
        gap = modelled_health_gap(completed(table_a), completed(table_b), release)
    on_sides = [f"A: {note}" for note in _on_side(a, table_a, measure)]
    on_sides += [f"B: {note}" for note in _on_side(b, table_b, measure)]
    gap = replace(gap, notes=[*gap.notes, *on_sides, *_on_pair(a, b, int(gap.age[0]))])
    return gap if width is None else gap.widened(width)


def _check_lists(name: str, of_a: object, of_b: object, measure: str, served: str) -> None:
    if (of_a is None) != (of_b is None):
        missing = "a" if of_a is None else "b"
        raise InputError(f"Only one of the tables has its {name}. Give {option(f'{name}_{missing}')} too.")
    if of_a is not None and measure != served:
        raise InputError(f"The list of {name} goes with {option('measure', served)}, not with {measure}.")


def _on_side(side: Side, used: AnyTable, measure: str) -> list[str]:
    found = [*_if_sparse(used), *warnings(used.notes, Kind.COMPLETED_BASELINE)]
    groups = age_groups(used)
    if isinstance(used, RawTable):
        found += groups.warnings()
    elif measure == "e0" or side.survey:
        own = life_expectancy_used(side.table, a0_is_known=measure == "e0")
        if abs(own - groups.ex[0]) > VISIBLE_YEARS:
            found.append(
                f"The table was completed to single ages, as the other is. Its life expectancy is then "
                f"{groups.ex[0]:.2f}, and not {own:.2f}."
            )
    return [*found, *(side.causes.notes if side.causes else ()), *(side.survey.notes if side.survey else ())]


def _on_pair(a: Side, b: Side, first_age: int) -> list[str]:
    found = []
    if a.survey and b.survey and np.array_equal(a.survey.ill, b.survey.ill):
        found.append("A and B have the same prevalence, so the whole gap is from mortality.")
    if a.causes and b.causes and np.array_equal(a.causes.shares, b.causes.shares):
        found.append("A and B have the same shares by cause. Check that each has its own list.")
    if first_age > min(a.table.first_age, b.table.first_age):
        found.append(
            f"The comparison starts at age {first_age}, the first for which all the figures are given."
        )
    if a.table.label.cohort != b.table.label.cohort:
        found.append(
            "One table is for a cohort and the other for a period, so they measure different things."
        )
    return found


def _if_sparse(table: AnyTable) -> list[str]:
    raw, observed = as_raw(table), counts(table)
    reason = why_too_few(raw.ages, *observed) if raw and observed and raw.abridged else ""
    return [f"The gap is unreliable. {reason}"] if reason else []
