"""Health expectancy by Sullivan's (1971) method, as in the practical guide of Jagger and others (2007)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from hlyl.advice import option
from hlyl.arrays import Floats, Ints, following, in_stacks, ratio, sum_from
from hlyl.construction.abridged import CHIANG_A0, age_groups, states_person_years
from hlyl.construction.age_groups import AgeGroups, containing, from_age
from hlyl.construction.identities import expectancy, q_from_m
from hlyl.construction.raw import AnyTable, RawTable, as_raw, counts
from hlyl.construction.same_form import VISIBLE_YEARS, form_alone, source_of
from hlyl.errors import InputError
from hlyl.health_expectancy.survey import Survey
from hlyl.labels import Label
from hlyl.notes import Kind, kind_of, warnings
from hlyl.results import plots
from hlyl.results.result import ColumnsByName, Result
from hlyl.sampling.chiang import TOO_FEW_PEOPLE, variance_of_expectancy, variance_of_q
from hlyl.sampling.normal import DEFAULT_LEVEL, check_level, limits
from hlyl.table import LifeTable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# For the variance from mortality, the guide treats the open group as a closed one of this width.
GUIDE_OPEN_WIDTH = 10.0
# A variance that is left out, and is above this share of the total, makes the interval a fifth too narrow.
NOTABLE_SHARE = 0.5
# Sources leave the oldest ages blank where nobody was at risk. Those add next to nothing to a variance.
_DEATHS_NEEDED_BELOW = 95
TOO_NARROW = (
    "the interval for healthy life expectancy is too narrow, because the guide's formula leaves out most of the "
    "chance in the open group's deaths."
)
_ABRIDGED = "Sullivan's method used the table's own age groups, as they stand."
_OPEN_GROUP_GUESSED = (
    "The open group's mortality was extrapolated. No interval here allows for the error of that."
)
_DEATHS_MISSING = "The deaths at age {age} are missing, so no interval here allows for chance in mortality."
_INSTITUTIONS = "Everyone who lives in an institution is counted as being in ill health."


@dataclass(frozen=True, eq=False, repr=False)
class HealthExpectancy(Result):
    """Life expectancy split into healthy and lost years by Sullivan's method.

    The values are those at the start of each age group.

    `standard_error` is the survey's, and NaN without sample sizes. The two variances need the table's deaths.
    The interval from `low` to `high` rests on the total variance where that is known, else on the survey's.

    >>> hlyl.sullivan(hlyl.example_table("female"), [0, 65], [0.05, 0.3]).age.tolist()
    [0, 65]
    """

    age: Ints
    ex: Floats
    healthy_le: Floats
    years_lost: Floats
    standard_error: Floats
    percent_healthy: Floats
    variance_mortality: Floats
    variance_total: Floats
    low: Floats
    high: Floats
    labels: Sequence[Label] = ()
    notes: Sequence[str] = ()

    def columns(self) -> ColumnsByName:
        return {
            one.name: getattr(self, one.name) for one in fields(self) if one.name not in ("labels", "notes")
        }

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Life expectancy and healthy life expectancy, by age."""
        series = {"ex": "Life expectancy", "healthy_le": "Healthy life expectancy"}
        return plots.lines(self, "age", series, "Years", ax)


@dataclass(frozen=True, eq=False)
class Population:
    """A life table and a survey, ready for Sullivan's sums. `deaths` are in the groups at `source_ages`."""

    label: Label
    table: AgeGroups
    survey: Survey
    source_ages: Ints
    deaths: Floats
    notes: Sequence[str]

    @classmethod
    def of(
        cls, source: AnyTable, survey: Survey, level: float, a0: float | None, q0: float | None
    ) -> "Population":
        if check_level(level) != DEFAULT_LEVEL and np.isnan(survey.sizes).all():
            raise InputError(
                f"{option('level')} has no effect: an interval needs the number surveyed in each group."
            )
        table = table_used(source, a0, q0)
        groups = age_groups(table, CHIANG_A0 if a0 is None else a0, q0)
        notes = [*warnings(table.notes), *_on_form(table, groups), *survey.notes]
        if isinstance(table, RawTable) and isinstance(source, LifeTable) and a0 is None and q0 is None:
            notes += _if_unlike_a_scenario(source, groups)
        if survey.in_institutions.any():
            notes.append(_INSTITUTIONS)
        if observed := counts(table):
            notes += _if_too_small(observed[1])
        ages, deaths = _deaths_by_age(table)
        missing = np.isnan(deaths) & (ages < _DEATHS_NEEDED_BELOW)
        if missing.any() and not np.isnan(deaths).all():
            notes.append(_DEATHS_MISSING.format(age=ages[missing][0]))
            deaths = np.full(len(ages), np.nan)
        return cls(table.label, groups, survey, ages, deaths, notes)

    def shape(self) -> tuple[bytes, ...]:
        """Populations with the same age groups can be stacked."""
        return self.table.ages.tobytes(), self.survey.ages.tobytes(), self.source_ages.tobytes()


def _deaths_by_age(table: AnyTable) -> tuple[Ints, Floats]:
    """The source's groups and their deaths. Where it has none, one group of all ages has NaN."""
    raw, observed = as_raw(table), counts(table)
    if raw and (observed or "deaths" in raw.columns):
        return raw.ages, observed[0] if observed else raw.columns["deaths"]
    return np.array([table.first_age]), np.full(1, np.nan)


def health_expectancy(
    table: AnyTable,
    survey: Survey,
    level: float = DEFAULT_LEVEL,
    a0: float | None = None,
    q0: float | None = None,
) -> HealthExpectancy:
    (found,) = _of_stack([Population.of(table, survey, level, a0, q0)], level)
    return found


def health_expectancies(
    populations: Iterable[Population], level: float
) -> dict[Population, HealthExpectancy]:
    return in_stacks(populations, Population.shape, partial(_of_stack, level=level))


def _of_stack(alike: Sequence[Population], level: float) -> Iterator[HealthExpectancy]:
    """The sum of Lx·(1 − prevalence) from each age on, divided by lx, with the guide's two variances."""
    table = AgeGroups.stacked([one.table for one in alike])
    survey = Survey.stacked([one.survey for one in alike]).from_age(table.ages[0])
    source_ages, deaths = alike[0].source_ages, np.array([one.deaths for one in alike])

    groups = table.regrouped(survey.ages)
    ex, lost = groups.ex, expectancy(groups.Lx * survey.ill, groups.lx)
    healthy = ex - lost
    error = ratio(np.sqrt(sum_from(groups.Lx**2 * survey.variance)), groups.lx)
    from_mortality = _variance_from_mortality(table, survey, source_ages, deaths)
    total = error**2 + from_mortality
    low, high = limits(healthy, np.where(np.isnan(total), error, np.sqrt(total)), level)
    columns = {
        "ex": ex,
        "healthy_le": healthy,
        "years_lost": lost,
        "standard_error": error,
        "percent_healthy": 100 * ratio(healthy, ex),
        "variance_mortality": from_mortality,
        "variance_total": total,
        "low": np.maximum(low, 0),
        "high": high,
    }

    # Most of Silcocks' variance for the open group is left out by the guide's formula.
    silcocks = ratio(healthy[:, -1] ** 2, deaths[:, -1])
    too_narrow = (silcocks > NOTABLE_SHARE * total[:, -1]) & (source_ages[-1] == survey.ages[-1])
    for row, one in enumerate(alike):
        notes = [*one.notes, f"At {survey.ages[-1]}+ {TOO_NARROW}"] if too_narrow[row] else one.notes
        figures = {name: values[row] for name, values in columns.items()}
        yield HealthExpectancy(survey.ages, **figures, labels=[one.label], notes=notes)


def _variance_from_mortality(table: AgeGroups, survey: Survey, source_ages: Ints, deaths: Floats) -> Floats:
    """It is worked out in groups that lie within both the source's and the survey's, which share out the deaths."""
    ages = from_age(np.union1d(source_ages, survey.ages), survey.ages[0])
    groups, row = table.regrouped(ages), containing(source_ages, ages)
    shared_out = deaths[:, row] * ratio(groups.dx, table.regrouped(source_ages).dx[:, row])
    widths, qx = np.append(np.diff(ages), GUIDE_OPEN_WIDTH), groups.qx
    qx[:, -1] = np.minimum(q_from_m(groups.mx[:, -1], GUIDE_OPEN_WIDTH / 2, GUIDE_OPEN_WIDTH), 1.0)
    well = 1 - survey.in_groups(ages).ill
    lost_by_a_death = widths / 2 * well + following(expectancy(groups.Lx * well, groups.lx))
    variance = variance_of_expectancy(groups.lx, lost_by_a_death**2 * variance_of_q(qx, shared_out))
    variance[np.isnan(deaths).all(1)] = np.nan
    return variance[:, containing(ages, survey.ages)]


def table_used(table: AnyTable, a0: float | None = None, q0: float | None = None) -> AnyTable:
    """The form of the table that Sullivan's method weighs. `a0` or `q0` asks for the source's own groups."""
    if a0 is None and q0 is None:
        return form_alone(table)
    raw = source_of(table)
    if raw is None or states_person_years(raw):
        raise InputError(
            f"{option('a0')} and {option('q0')} do not apply, because this table gives its own person-years."
        )
    if 0 < raw.last_width < np.inf:
        raise raw.fault(-1, "to be used as it stands, the table must end with an open group, such as 90+.")
    return raw


def _on_form(table: AnyTable, groups: AgeGroups) -> list[str]:
    if isinstance(table, RawTable):
        return [_ABRIDGED, *groups.warnings()]
    if Kind.OPEN_GROUP_REJECTED in map(kind_of, table.notes):
        return [_OPEN_GROUP_GUESSED]
    if isinstance(form_alone(table, a0_is_known=True), RawTable):
        return [
            "The age groups were expanded to single years. To use them as they stand, as the Sullivan guide "
            f"does, give {option('a0', CHIANG_A0)}."
        ]
    return []


def _if_unlike_a_scenario(source: LifeTable, groups: AgeGroups) -> list[str]:
    """Said of the baseline, because a scenario that comes from a file or a range has lost its own notes."""
    complete = source.ex[source.first_age]
    if abs(complete - groups.ex[0]) <= VISIBLE_YEARS:
        return []
    return [
        f"A scenario would start from the completed table, whose life expectancy is {complete:.2f}. To compare this "
        "result with a scenario's, first scale this table by a factor of 1."
    ]


def _if_too_small(population: Floats) -> list[str]:
    people = np.nansum(population)
    if people > TOO_FEW_PEOPLE:
        return []
    return [f"A population of {people:,.0f} is too small for these figures to be published."]
