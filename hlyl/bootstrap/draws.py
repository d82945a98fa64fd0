"""Life tables drawn at random, for sampling intervals.

A large population's table by single ages is drawn again with Poisson deaths: `by_single_age`. Any other table
is a `Sample` of deaths in age groups. Its own rates are too noisy to draw from, so they are smoothed first.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hlyl.arrays import Floats, Ints, ratio
from hlyl.bootstrap.smooth_rates import SmoothRates
from hlyl.construction.expansion import single_years
from hlyl.construction.identities import (
    ax_for_qx,
    build_columns,
    default_ax,
    hazard_from_q,
    q_from_hazard,
    q_from_m,
)
from hlyl.construction.old_ages import SMOOTH_FROM_AT_LATEST, smooth_old_ages, smoothing_age
from hlyl.lost_years.noise import ENOUGH_DEATHS
from hlyl.table import AGES, OPEN_AGE, Columns, LifeTable, Origin, Stack

# Where deaths are few, the single ages from here on are taken together.
POOLED_FROM = 90
_HIGHEST_RATE = 1.5
# Much above this, the probability of dying in a group would be rounded to 1.
_HIGHEST_HAZARD = 30


def by_single_age(table: LifeTable, exposure: Floats, count: int, random: np.random.Generator) -> Stack:
    """Tables as they might have been observed: Poisson deaths, then HMD's smoothing of the oldest ages."""
    deaths = random.poisson(exposure * table.mx, (count, len(AGES))).astype(np.float64)
    rates = smooth_old_ages(np.nan_to_num(ratio(deaths, exposure)), exposure, smoothing_age(deaths))
    mx = np.minimum(rates, _HIGHEST_RATE)
    ax = default_ax(mx[:, :-1], table.label.sex)
    values = build_columns(q_from_m(mx[:, :-1], ax), ax, mx[:, -1])
    return Stack(values, [table.label] * count, [None] * count)


@dataclass(frozen=True, eq=False)
class Sample:
    """The deaths and exposures in the closed groups between each pair of `edges`, and in the open group after them.

    `knows_open_group` is false where the source gives no mortality for it, so that its tail is a trend.
    """

    table: LifeTable
    edges: Ints
    deaths: Floats
    exposure: Floats
    smooth: SmoothRates
    open_deaths: float
    open_exposure: float
    knows_open_group: bool

    @classmethod
    def of(cls, table: LifeTable, exposure: Floats) -> "Sample | None":
        """`exposure` is by single age. None for a table that `by_single_age` serves."""
        origin = table.origin
        if origin and _was_expanded_or_extended(origin):
            return cls._in_groups(table, exposure, _edges_of(origin), _tells_open_group(origin))
        if exposure @ table.mx < ENOUGH_DEATHS:
            return cls._in_groups(table, exposure, np.arange(POOLED_FROM + 1), knows_open_group=True)
        return None

    @classmethod
    def _in_groups(cls, table: LifeTable, exposure: Floats, edges: Ints, knows_open_group: bool) -> "Sample":
        deaths, people = np.add.reduceat(exposure * table.mx, edges), np.add.reduceat(exposure, edges)
        smooth = SmoothRates.fitted(edges, deaths[:-1], people[:-1])
        return cls(table, edges, deaths[:-1], people[:-1], smooth, deaths[-1], people[-1], knows_open_group)

    @property
    def open_age(self) -> int:
        return int(self.edges[-1])

    def smoothed(self) -> Stack:
        """The one table whose rates are the smoothed rates."""
        return self._tables(self.smooth.rates[None], np.array([self.open_deaths]))

    def plausible(self, count: int, random: np.random.Generator) -> Stack:
        """Tables that could be the true one, given these deaths and that true mortality is smooth."""
        return self._tables(self.smooth.draw(count, random), random.poisson(self.open_deaths, count))

    def observed_again(self, count: int, random: np.random.Generator) -> Stack:
        """Tables as they might be observed, with Poisson deaths, if the smoothed rates were true."""
        true_rates = self.smooth.rates
        deaths = random.poisson(self.exposure * true_rates, (count, len(true_rates))).astype(np.float64)
        rates = np.where(self.exposure > 0, ratio(deaths, self.exposure), true_rates)
        return self._tables(rates, random.poisson(self.open_deaths, count))

    def _tables(self, rates: Floats, open_deaths: Floats | Ints) -> Stack:
        """A table for each row of `rates`, completed as the source was."""
        table, count = self.table, len(rates)
        hazards = np.minimum(rates, _HIGHEST_RATE) * self._hazard_per_rate()
        open_ex = np.full(count, np.nan)
        if self.knows_open_group:
            open_ex = ratio(np.full(count, self.open_exposure), open_deaths.astype(np.float64))
        closed_qx = q_from_hazard(np.minimum(hazards, _HIGHEST_HAZARD))
        qx, open_mx = single_years(self.edges.astype(np.float64), closed_qx, open_ex)
        values = build_columns(qx, ax_for_qx(qx, table.label.sex), open_mx)
        return Stack(values, [table.label] * count, self._origins(Columns(values), count))

    def _origins(self, drawn: Columns, count: int) -> Sequence[Origin | None]:
        """The power law is fitted to the rates of an abridged source's groups, so each draw has its own."""
        origin = self.table.origin
        if origin is None or not origin.is_abridged:
            return [None] * count
        rates = origin.group_rates_under(self.table, drawn)
        return [replace(origin, group_rates=row, columns={}) for row in rates]

    def _hazard_per_rate(self) -> Floats:
        """About each group's width. It is taken from the table, so that the observed rates give the table back."""
        hazards = np.add.reduceat(hazard_from_q(self.table.qx[: self.open_age]), self.edges[:-1])
        per_rate = ratio(hazards * self.exposure, self.deaths)
        return np.where(per_rate > 0, per_rate, np.diff(self.edges))


def _was_expanded_or_extended(origin: Origin) -> bool:
    return origin.is_abridged or bool(origin.ages[-1] <= SMOOTH_FROM_AT_LATEST)


def _tells_open_group(origin: Origin) -> bool:
    """After a closed last row, only that row's ex tells how long people go on to live."""
    telling = {"mx", "ex", "Tx", "Lx", "deaths"} if origin.ends_open else {"ex"}
    return not telling.isdisjoint(origin.measures)


def _edges_of(origin: Origin) -> Ints:
    """The source's groups, with an open one after them if its last is closed."""
    ages = origin.ages
    if not origin.ends_open:
        last_width = ages[-1] - ages[-2]
        ages = np.append(ages, ages[-1] + last_width)
    return np.unique(np.minimum(ages, OPEN_AGE))
