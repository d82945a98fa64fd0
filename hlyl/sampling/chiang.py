"""Life expectancy of small areas, with Chiang's (1984) interval and Silcocks' (2001) term for the open group."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from hlyl.advice import option
from hlyl.arrays import Floats, Ints, ratio, sum_from
from hlyl.construction.abridged import CHIANG_A0, abridged
from hlyl.construction.age_groups import AgeGroups, group_names
from hlyl.construction.raw import LOWEST_LAST_AGE, AnyTable, RawTable, check_ages, check_values, counts
from hlyl.construction.same_form import source_of
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.notes import warnings
from hlyl.results import plots
from hlyl.results.blocks import label_columns
from hlyl.results.result import NOTE, ColumnsByName, SeveralPerTable
from hlyl.sampling.normal import DEFAULT_LEVEL, critical_value, limits

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The rules by which England's public health agency withholds a life expectancy.
TOO_FEW_PEOPLE = 5_000
WIDEST_INTERVAL = 20.0
# Below this age, more deaths than people are a fault in the data. Above it they can happen.
OLDEST_CHECKED = 95
NEEDS_COUNTS = (
    "This needs the number of deaths and the population in each age group, in columns headed 'deaths' and "
    "'population'. A life table alone does not say how many deaths it rests on."
)
_FIGURES = ("ex", "standard_error", "low", "high")


@dataclass(frozen=True, eq=False, repr=False)
class LifeExpectancy(SeveralPerTable):
    """Life expectancy with its interval: a block of rows for each area, and a row for each age group.

    `area` is each row's position in `labels`. Where a figure is NaN, the row's note gives the reason.

    >>> table = hlyl.life_table(mx=[0.02] * 91, exposure=[1000] * 91)
    >>> found = hlyl.life_expectancy(table)
    >>> list(found.columns())
    ['age', 'ex', 'standard_error', 'low', 'high', 'note']
    """

    age: Ints
    ex: Floats
    standard_error: Floats
    low: Floats
    high: Floats
    notes: Sequence[str]
    area: Ints
    labels: Sequence[Label]

    @classmethod
    def withheld(cls, label: Label, reason: str, age: int = 0) -> "LifeExpectancy":
        blank = np.full(1, np.nan)
        return cls(np.array([age]), blank, blank, blank, blank, [reason], np.zeros(1, np.int64), [label])

    @classmethod
    def joined(cls, areas: Iterable["LifeExpectancy"]) -> "LifeExpectancy":
        """One result from those of single areas."""
        blocks = list(areas)
        columns = {
            name: np.concatenate([getattr(one, name) for one in blocks]) for name in ("age", *_FIGURES)
        }
        return cls(
            **columns,
            notes=[note for one in blocks for note in one.notes],
            area=np.repeat(np.arange(len(blocks)), [len(one.age) for one in blocks]),
            labels=[one.labels[0] for one in blocks],
        )

    def columns(self) -> ColumnsByName:
        return {name: getattr(self, name) for name in ("age", *_FIGURES)} | {NOTE: list(self.notes)}

    def row_labels(self, count: int) -> Sequence[Label]:
        return [self.labels[position] for position in self.area.tolist()]

    def label_columns(self) -> ColumnsByName:
        return label_columns(self.row_labels(len(self.age)))

    whose = label_columns  # Programs written for release 1.1.0 call it this.

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Each area's life expectancy at its first age, with its interval."""
        ax, first = plots.axes_or_new(ax), np.unique(self.area, return_index=True)[1]
        places = range(len(first))
        ax.errorbar(self.ex[first], places, xerr=(self.high - self.low)[first] / 2, fmt="o")
        ax.set_yticks(places, list(map(str, self.labels)))
        return plots.finish(ax, "Life expectancy (years)", "")


def variance_of_q(qx: Floats, deaths: Floats) -> Floats:
    """Chiang's binomial variance; NaN where there are no deaths."""
    return ratio(qx**2 * (1 - qx), deaths)


def variance_of_expectancy(lx: Floats, by_group: Floats) -> Floats:
    """At each age, from the variance that each group's deaths give to the expectancy at its own start."""
    return ratio(sum_from(lx**2 * np.nan_to_num(by_group)), lx**2)


def area_life_expectancy(
    table: AnyTable, level: float = DEFAULT_LEVEL, a0: float = CHIANG_A0, open_age: int | None = None
) -> LifeExpectancy:
    """One area's block. Faulty figures raise InputError; too few people or deaths give a row with the reason."""
    area = observed_counts(table, open_age)
    figures = area.ages, area.columns["deaths"], area.columns["exposure"]
    if reason := why_too_few(*figures):
        return LifeExpectancy.withheld(area.label, f"{reason} {_remedy(*figures)}", area.first_age)
    groups = abridged(area, a0)
    error = np.sqrt(_variance(groups, area.columns["deaths"], area.columns["exposure"]))
    too_wide = 2 * critical_value(DEFAULT_LEVEL) * error > WIDEST_INTERVAL
    low, high = limits(groups.ex, error, level)
    notes = [_row_note(*row) for row in zip(groups.lx == 0, too_wide, low < 0, strict=True)]
    late_start = [f"The table starts at age {area.first_age}."] if area.first_age else []
    notes[0] = " ".join([*warnings(area.notes), *late_start, *groups.warnings(), notes[0]]).strip()
    ex = np.where(too_wide, np.nan, groups.ex)
    return LifeExpectancy(area.ages, ex, error, low, high, notes, np.zeros_like(area.ages), [area.label])


def _variance(groups: AgeGroups, deaths: Floats, people: Floats) -> Floats:
    lost_by_a_death = groups.widths[:-1] - groups.closed_ax + groups.ex[1:]
    closed = lost_by_a_death**2 * variance_of_q(groups.qx, deaths)[:-1]
    silcocks = (people[-1] / deaths[-1]) ** 2 / deaths[-1]
    return variance_of_expectancy(groups.lx, np.append(closed, silcocks))


def observed_counts(table: AnyTable, open_age: int | None = None) -> RawTable:
    """Only the deaths and the population, checked, with the groups from `open_age` joined into one."""
    raw, observed = source_of(table), counts(table)
    if not (raw and observed):
        raise InputError(NEEDS_COUNTS)
    area = replace(raw, columns=dict(zip(("deaths", "exposure"), observed, strict=True)), flawless=None)
    check_ages(area)
    check_values(area)
    for values, missing in zip(observed, ("deaths are", "population is"), strict=True):
        if np.isnan(values).any():
            cause = " ".join([f"the {missing} missing.", *warnings(area.notes)])
            raise area.fault(int(np.isnan(values).argmax()), cause)
    _check_last_group(area)
    if open_age is not None and open_age < area.ages[-1]:
        area = _pooled(area, open_age)
    deaths, people = area.columns["deaths"], area.columns["exposure"]
    impossible = (deaths > people) & (area.ages < OLDEST_CHECKED)
    if impossible.any():
        row = int(impossible.argmax())
        raise area.fault(row, f"there are {deaths[row]:,.0f} deaths in a population of {people[row]:,.0f}.")
    return area


def _check_last_group(area: RawTable) -> None:
    last = len(area.ages) - 1
    if 0 < area.last_width < np.inf:
        raise area.fault(
            last, "the last age group is closed. The table must end with an open one, such as 90+."
        )
    if not last or (not area.last_width and area.ages[last] < LOWEST_LAST_AGE):
        raise area.fault(last, f"the table ends here. If this group is open, write it as {area.ages[last]}+.")


def _pooled(area: RawTable, open_age: int) -> RawTable:
    if open_age not in area.ages[1:]:
        raise InputError(
            f"{option('open_age')} must be the first age of one of the later groups, not {open_age}."
        )
    kept = int(np.searchsorted(area.ages, open_age)) + 1
    columns = {name: np.add.reduceat(values, np.arange(kept)) for name, values in area.columns.items()}
    return replace(area, ages=area.ages[:kept], rows=area.rows[:kept], columns=columns, last_width=np.inf)


def why_too_few(ages: Ints, deaths: Floats, people: Floats) -> str:
    """Why these counts give no life expectancy; "" if they do."""
    if people.sum() <= TOO_FEW_PEOPLE:
        return f"A population of {people.sum():,.0f} is too small: it must be above {TOO_FEW_PEOPLE:,}."
    if not people.all():
        return f"The age group {group_names(ages)[people.argmin()]} has no population, so its death rate is unknown."
    if not deaths[-1]:
        return f"The open group {ages[-1]}+ has no deaths, so its life expectancy is unknown."
    return ""


def _remedy(ages: Ints, deaths: Floats, people: Floats) -> str:
    empty = len(ages) - 1 if people.all() else int(people.argmin())
    earlier = ages[:empty][(sum_from(deaths) > 0)[:empty] & (ages[:empty] >= LOWEST_LAST_AGE)]
    if earlier.size and people.sum() > TOO_FEW_PEOPLE:
        return f"Join the oldest groups with {option('open_age', int(earlier[-1]))}."
    return "Add up several years or areas."


def _row_note(nobody: bool, too_wide: bool, below_zero: bool) -> str:
    if nobody:
        return "Nobody in the table survives to this age."
    if too_wide:
        return f"Withheld, because its 95% interval is more than {WIDEST_INTERVAL:g} years wide."
    return "The interval reaches below 0, because it rests on very few deaths." if below_zero else ""
