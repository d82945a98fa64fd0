"""Health expectancy by Sullivan's (1971) method, as in the practical guide of Jagger and others (2007)."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from hlyl.advice import option
from hlyl.arrays import Floats, Ints, ratio, sum_from
from hlyl.construction.abridged import CHIANG_A0, age_groups, states_person_years
from hlyl.construction.age_groups import AgeGroups, containing, from_age
from hlyl.construction.identities import q_from_m
from hlyl.construction.raw import AnyTable, RawTable, as_raw, counts
from hlyl.construction.same_form import VISIBLE_YEARS, in_same_form, source_of, unrounded
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.notes import Kind, kind_of, warnings
from hlyl.results import plots
from hlyl.results.result import ColumnsByName, Result
from hlyl.sampling.chiang import TOO_FEW_PEOPLE, variance_from_deaths
from hlyl.sampling.normal import DEFAULT_LEVEL, check_level, limits
from hlyl.table import LifeTable, check_age

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# For the variance from mortality, the guide treats the open group as a closed one of this width.
GUIDE_OPEN_WIDTH = 10.0
# A variance that is left out, and is above this share of the total, makes the interval a fifth too narrow.
NOTABLE_SHARE = 0.5
TOO_NARROW = (
    "the interval for healthy life expectancy is too narrow, because the guide's formula leaves out most of the "
    "chance in the open group's deaths."
)
_ABRIDGED = "Sullivan's method used the table's own age groups, as they stand."
_OPEN_GROUP_GUESSED = (
    "The open group's mortality was extrapolated. No interval here allows for the error of that."
)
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
class Survey:
    """The checked figures of each age group. Sizes are NaN where they are unknown."""

    ages: Ints
    in_households: Floats
    sizes: Floats
    in_institutions: Floats
    notes: Sequence[str] = ()

    @classmethod
    def of(
        cls,
        ages: ArrayLike,
        prevalence: ArrayLike,
        sample_sizes: ArrayLike | None = None,
        in_institutions: ArrayLike | None = None,
    ) -> "Survey":
        starts = np.array([check_age("A group's first age", age) for age in _numbers(ages)])
        ill = _numbers(prevalence)
        sizes = np.full(len(ill), np.nan) if sample_sizes is None else _numbers(sample_sizes)
        housed = np.zeros(len(ill)) if in_institutions is None else _numbers(in_institutions)
        if not len(starts) == len(ill) == len(sizes) == len(housed) > 0 or np.any(np.diff(starts) <= 0):
            raise InputError("Give one prevalence for each age group, with the groups in rising order.")
        for name, shares in (("prevalence", ill), ("share in institutions", housed)):
            for age, share in zip(starts, shares, strict=True):
                if not 0 <= share <= 1:
                    raise InputError(f"The {name} at age {age} is {share:g}; it must be a share from 0 to 1.")
        if sample_sizes is not None and not np.all(sizes > 0):
            raise InputError(f"The sample size at age {starts[np.argmin(sizes > 0)]} must be above 0.")
        return cls(starts, ill, sizes, housed)

    @property
    def ill(self) -> Floats:
        """Everyone in an institution counts as being in ill health."""
        return self.in_institutions + (1 - self.in_institutions) * self.in_households

    @property
    def variance(self) -> Floats:
        """Only the households are sampled. The guide puts `ill` in place of their share, which overstates it."""
        surveyed = self.in_households
        return (1 - self.in_institutions) ** 2 * surveyed * (1 - surveyed) / self.sizes

    def in_groups(self, ages: Ints) -> "Survey":
        """The figures for groups that each lie within one of the survey's."""
        group = containing(self.ages, ages)
        return Survey(ages, self.in_households[group], self.sizes[group], self.in_institutions[group])

    def from_age(self, first: int) -> "Survey":
        return self.in_groups(from_age(self.ages, max(self.ages[0], first)))


def _numbers(values: ArrayLike) -> Floats:
    try:
        return np.ravel(np.asarray(values, dtype=np.float64))
    except (TypeError, ValueError) as error:
        raise InputError(f"Ages, prevalence and sample sizes must be numbers: {error}.") from error


def health_expectancy(
    table: AnyTable,
    survey: Survey,
    level: float = DEFAULT_LEVEL,
    a0: float | None = None,
    q0: float | None = None,
) -> HealthExpectancy:
    """The sum of Lx·(1 − prevalence) from each age on, divided by lx, with the guide's two variances."""
    if check_level(level) != DEFAULT_LEVEL and np.isnan(survey.sizes).all():
        raise InputError(
            f"{option('level')} has no effect: an interval needs the number surveyed in each group."
        )
    source, table = table, table_used(table, a0, q0)
    whole = age_groups(table, CHIANG_A0 if a0 is None else a0, q0)
    notes = [*warnings(table.notes), *_on_form(table, whole), *survey.notes]
    if isinstance(table, RawTable) and isinstance(source, LifeTable) and a0 is None and q0 is None:
        notes += _if_unlike_a_scenario(source, whole)
    if survey.in_institutions.any():
        notes.append(_INSTITUTIONS)
    notes += _if_too_small(table)
    survey = survey.from_age(table.first_age)
    groups = whole.regrouped(survey.ages)
    lost = ratio(sum_from(groups.Lx * survey.ill), groups.lx)
    healthy = groups.ex - lost
    error = ratio(np.sqrt(sum_from(groups.Lx**2 * survey.variance)), groups.lx)
    from_mortality = _variance_from_mortality(table, whole, survey)
    total = error**2 + from_mortality
    notes += _if_too_narrow(table, groups, survey, total)
    low, high = limits(healthy, np.where(np.isnan(total), error, np.sqrt(total)), level)
    added = (100 * ratio(healthy, groups.ex), from_mortality, total, np.maximum(low, 0), high)
    return HealthExpectancy(survey.ages, groups.ex, healthy, lost, error, *added, [table.label], notes)


def _if_too_small(table: AnyTable) -> list[str]:
    given = as_raw(table)
    observed = given and counts(given)
    if not observed or not (people := np.nansum(observed[1])) <= TOO_FEW_PEOPLE:
        return []
    return [f"A population of {people:,.0f} is too small for these figures to be published."]


def _if_too_narrow(table: AnyTable, groups: AgeGroups, survey: Survey, total: Floats) -> list[str]:
    """Held against Silcocks' variance for the open group, most of which the guide's formula leaves out."""
    given = as_raw(table)
    deaths = _deaths(given) if given else None
    if given is None or deaths is None or given.ages[-1] != groups.ages[-1] or not deaths[-1] > 0:
        return []
    left_out = ((1 - survey.ill[-1]) * groups.ex[-1]) ** 2 / deaths[-1]
    return [f"At {groups.ages[-1]}+ {TOO_NARROW}"] if left_out > NOTABLE_SHARE * total[-1] else []


def _deaths(given: RawTable) -> Floats | None:
    observed = counts(given)
    return observed[0] if observed else given.columns.get("deaths")


def table_used(table: AnyTable, a0: float | None = None, q0: float | None = None) -> AnyTable:
    """The form of the table that Sullivan's method weighs. `a0` or `q0` asks for the source's own groups."""
    if a0 is None and q0 is None:
        return in_same_form(table)[0]
    given = source_of(table)
    if given is None or states_person_years(given):
        raise InputError(
            f"{option('a0')} and {option('q0')} do not apply, because this table gives its own person-years."
        )
    if 0 < given.last_width < np.inf:
        raise given.fault(-1, "to be used as it stands, the table must end with an open group, such as 90+.")
    return given


def _on_form(table: AnyTable, whole: AgeGroups) -> list[str]:
    if isinstance(table, RawTable):
        return [_ABRIDGED, *whole.warnings()]
    if Kind.OPEN_GROUP_REJECTED in map(kind_of, table.notes):
        return [_OPEN_GROUP_GUESSED]
    if isinstance(in_same_form(table, a0_is_known=True)[0], RawTable):
        return [
            "The age groups were expanded to single years. To use them as they stand, as the Sullivan guide "
            f"does, give {option('a0', CHIANG_A0)}."
        ]
    return []


def _if_unlike_a_scenario(source: LifeTable, whole: AgeGroups) -> list[str]:
    """Said of the baseline, because a scenario that comes from a file or a range has lost its own notes."""
    complete = unrounded(source).ex[source.first_age]
    if abs(complete - whole.ex[0]) <= VISIBLE_YEARS:
        return []
    return [
        f"A scenario would start from the completed table, whose life expectancy is {complete:.2f}. To compare this "
        "result with a scenario's, first scale this table by a factor of 1."
    ]


def _variance_from_mortality(table: AnyTable, whole: AgeGroups, survey: Survey) -> Floats:
    given = as_raw(table)
    deaths = _deaths(given) if given else None
    if given is None or deaths is None:
        return np.full(len(survey.ages), np.nan)
    ages = from_age(np.union1d(given.ages, survey.ages), survey.ages[0])
    groups, source, row = whole.regrouped(ages), whole.regrouped(given.ages), containing(given.ages, ages)
    deaths = np.nan_to_num(deaths[row] * ratio(groups.dx, source.dx[row]))
    well = 1 - survey.in_groups(ages).ill
    at_stake = (groups.widths / 2)[:-1] * well[:-1] + ratio(sum_from(groups.Lx * well), groups.lx)[1:]
    half = GUIDE_OPEN_WIDTH / 2
    q = np.minimum(q_from_m(groups.mx[-1:], half, GUIDE_OPEN_WIDTH), 1.0)
    in_open_group = np.nan_to_num((half * well[-1]) ** 2 * ratio(q**2 * (1 - q), deaths[-1:]))
    variance = variance_from_deaths(groups, deaths, at_stake, float(in_open_group[0]))
    return variance[containing(ages, survey.ages)]
