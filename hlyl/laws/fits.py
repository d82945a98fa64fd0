"""The results of fitting a law, to many tables or to one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hlyl.arrays import Flags, Floats, Ints, ratio, sum_from
from hlyl.construction.identities import MID_YEAR, m_from_q, q_from_m, survival
from hlyl.errors import InputError, choose
from hlyl.labels import Label
from hlyl.laws import LAWS
from hlyl.laws.law import LONG_AGES, Law, conditional_curve
from hlyl.results import plots
from hlyl.results.estimates import Estimates
from hlyl.results.result import NOTE, ColumnsByName, Listing, Result, SeveralPerTable, by_age, labels_last
from hlyl.table import AGES, LifeTable

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

QUANTITIES = ("deaths", "rates", "log_rates")


@dataclass(frozen=True, eq=False, repr=False)
class Fits(SeveralPerTable):
    """One law on many tables, with a row for each. A fit that failed is NaN, and `notes` says why.

    >>> fits = hlyl.fit_laws([hlyl.example_table("female"), hlyl.example_table("male")], "weibull")
    >>> fits.parameters.shape, fits.to_frame()["sex"].tolist()
    ((2, 2), ['female', 'male'])
    """

    law: Law
    ages: tuple[int, int]
    parameters: Floats
    standard_errors: Floats
    r_squared: Floats
    converged: Flags
    notes: Sequence[str]
    labels: Sequence[Label] = ()
    # Where the tables start at different ages, the first age fitted for each.
    first_ages: Ints | None = None

    def parameter(self, name: str) -> Estimates:
        if name not in self.law.parameters:
            raise InputError(f"Unknown parameter {name!r}. Choose from: {', '.join(self.law.parameters)}.")
        return Estimates(self.parameters[:, self.law.parameters.index(name)], self.notes, self.labels, name)

    def columns(self) -> ColumnsByName:
        names, count = self.law.parameters, len(self.notes)
        return {
            **dict(zip(names, self.parameters.T, strict=True)),
            **{f"{name}_se": errors for name, errors in zip(names, self.standard_errors.T, strict=True)},
            "r_squared": self.r_squared,
            "from_age": [self.ages[0]] * count if self.first_ages is None else self.first_ages,
            "to_age": [self.ages[1]] * count,
            "converged": self.converged,
            NOTE: list(self.notes),
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row for each table: parameters, standard errors and R², then population, sex and year."""
        return labels_last(super().to_frame())


@dataclass(frozen=True, eq=False, repr=False)
class LawFit(Result):
    """A law that fits one table. A fit that fails is never returned, so `converged` is always true.

    >>> fit = hlyl.fit_law(hlyl.example_table("female"), "weibull")
    >>> list(fit.parameters), fit.curve("deaths").shape
    (['b', 'T'], (111,))
    """

    law: str
    parameters: dict[str, float]
    standard_errors: dict[str, float]
    r_squared: float
    ages: tuple[int, int]
    converged: bool
    note: str
    table: LifeTable

    @property
    def labels(self) -> Sequence[Label]:
        return [self.table.label]

    @property
    def notes(self) -> Sequence[str]:
        return [self.note]

    def columns(self) -> ColumnsByName:
        parameters, errors = (
            np.array([[*values.values()]]) for values in (self.parameters, self.standard_errors)
        )
        quality = np.array([self.r_squared]), np.array([self.converged])
        return Fits(LAWS[self.law], self.ages, parameters, errors, *quality, self.notes).columns()

    def by_age(self) -> Listing:
        """The table's deaths and death rates at every age, beside the fitted ones."""
        deaths = {"dx": self.table.dx, "fitted_dx": self.curve("deaths")}
        rates = {"mx": self.table.mx, "fitted_mx": self.curve("rates")}
        return Listing(by_age(deaths | rates), self.labels, self.notes)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The fitted curve over the deaths or the death rates that it was fitted to."""
        name, quantity = ("dx", "Deaths") if LAWS[self.law].target == "deaths" else ("mx", "Death rate")
        series = {name: "Life table", f"fitted_{name}": f"Fitted {self.law.replace('_', ' ')}"}
        ax = plots.lines(self.by_age(), "age", series, quantity, ax)
        ax.set_yscale("linear" if name == "dx" else "log")
        return ax

    def curve(self, quantity: str | None = None) -> Floats:
        """Fitted `deaths` (as dx), `rates` or `log_rates` at each age; by default what the law was fitted to."""
        law = LAWS[self.law]
        quantity = choose(
            "quantity", quantity or ("deaths" if law.target == "deaths" else "rates"), QUANTITIES
        )
        first = self.ages[0]
        with np.errstate(all="ignore"):
            deaths, rates = self._deaths_and_rates(law, first)
            curves = {"deaths": deaths * self.table.lx[first], "rates": rates, "log_rates": np.log(rates)}
        values = curves[quantity]
        return np.append(np.full(first, np.nan), np.where(np.isfinite(values), values, np.nan))

    def _deaths_and_rates(self, law: Law, first: int) -> tuple[Floats, Floats]:
        parameters = [np.array([[value]]) for value in self.parameters.values()]
        count = len(AGES) - first
        if law.target == "deaths":
            deaths = conditional_curve(law, LONG_AGES[first:] + law.offset, parameters)[0]
            return deaths[:count], m_from_q(ratio(deaths, sum_from(deaths)), MID_YEAR)[:count]
        rates = law.curve(AGES[first:] + law.offset, *parameters)[0]
        qx = np.clip(q_from_m(rates[:-1], MID_YEAR), 0, 1)
        return survival(qx) * np.append(qx, 1.0), rates
