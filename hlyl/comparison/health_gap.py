"""The gap in healthy life expectancy, split into mortality and disability (Nusselder and Looman 2004)."""

from dataclasses import replace

import numpy as np

from hlyl.comparison.arriaga import cohort, shared_ages
from hlyl.comparison.gap import Decomposition
from hlyl.construction.age_groups import from_age
from hlyl.construction.raw import AnyTable, source_ages
from hlyl.health_expectancy.survey import Survey
from hlyl.lost_years.calibration import DEFAULT_RELEASE
from hlyl.lost_years.prevalence import implied_prevalence
from hlyl.table import AGES, LifeTable

MODELLED_SPLIT = (
    "No survey was given, so the prevalence is implied by the calibrated estimate. The split into mortality and "
    "disability is modelled, not measured."
)


def modelled_health_gap(a: LifeTable, b: LifeTable, release: str = DEFAULT_RELEASE) -> Decomposition:
    """The gap in life expectancy less the calibrated years lost, under the implied prevalence."""
    implied = implied_prevalence([a, b], release)
    implied.at_birth.require()
    surveys = (Survey.of(AGES, curve) for curve in implied.prevalence)
    gap = health_gap(a, b, *surveys)
    warnings = [f"{side}: {note}" for side, note in zip("AB", implied.notes, strict=True) if note]
    return replace(
        gap.in_groups(shared_ages(source_ages(a), source_ages(b))), notes=[MODELLED_SPLIT, *warnings]
    )


def health_gap(a: AnyTable, b: AnyTable, survey_a: Survey, survey_b: Survey) -> Decomposition:
    """Each group's years are those lived in it, so lower mortality shows at the ages that people survive to."""
    first = int(max(a.first_age, b.first_age, survey_a.ages[0], survey_b.ages[0]))
    ages = from_age(np.union1d(survey_a.ages, survey_b.ages), first)
    lived_a, lived_b = cohort(a, ages).Lx, cohort(b, ages).Lx
    well_a, well_b = 1 - survey_a.in_groups(ages).ill, 1 - survey_b.in_groups(ages).ill
    parts = {
        "mortality": (lived_b - lived_a) * (well_a + well_b) / 2,
        "disability": (lived_a + lived_b) / 2 * (well_b - well_a),
    }
    value_a, value_b = float(lived_a @ well_a), float(lived_b @ well_b)
    years = parts["mortality"] + parts["disability"]
    gap = Decomposition(ages, years, "healthy_le", value_a, value_b, a.label, b.label, parts)
    return gap.in_groups(from_age(np.intersect1d(survey_a.ages, survey_b.ages), first))
