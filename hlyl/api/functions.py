"""The public Python functions: a method behind the gate takes a DataFrame or a path as well as a table."""

from functools import wraps
from typing import cast

from hlyl.api import (
    aliases,
    anchor,
    comparisons,
    grouped_deaths,
    intervals,
    report,
    scenarios,
    series,
    surveys,
)
from hlyl.api.arguments import Function, public
from hlyl.api.gate import takes_baseline_and_scenarios, takes_one_table, takes_tables
from hlyl.comparison import scenario
from hlyl.construction import example
from hlyl.laws import fitting
from hlyl.lifespan import modal, pspline, spread
from hlyl.lost_years import extended, health_areas, methods, power_exponent, prevalence
from hlyl.reading import reader
from hlyl.who import exports, store


def _who_by_default(function: Function) -> Function:
    """Given no anchor, `best` and `anchored` start from the WHO figures that are stored on this computer."""

    @wraps(function)
    def with_anchor(tables: object, method: str = "direct", *others: object, **settings: object) -> object:
        if str(method).strip().lower() in methods.USED_BY["anchor"] and settings.get("anchor") is None:
            settings["anchor"] = anchor.Anchor()
        return function(tables, method, *others, **settings)

    return cast(Function, with_anchor)


extend = public(takes_tables(extended.extend))
fit_laws = public(takes_tables(fitting.fit_laws))
healthy_life_expectancy = public(takes_tables(_who_by_default(methods.healthy_life_expectancy)))
implied_prevalence = public(takes_tables(prevalence.implied_prevalence))
lifespan_spread = public(takes_tables(spread.lifespan_spread))
modal_age = public(takes_tables(modal.modal_age))
years_lost = public(takes_tables(_who_by_default(methods.years_lost)))
years_lost_by_age = public(takes_tables(_who_by_default(methods.years_lost_by_age)))

fit_law = public(takes_one_table(fitting.fit_law))
health_state = public(takes_one_table(health_areas.health_state))
power_stability = public(takes_one_table(power_exponent.power_stability))
scale_mortality = public(takes_one_table(scenario.scale_mortality))
smooth_mortality = public(takes_one_table(pspline.smooth_mortality))

healthy_le_at_unchanged_health = public(
    takes_baseline_and_scenarios(prevalence.healthy_le_at_unchanged_health)
)

anchored = public(aliases.anchored)
calibrated = public(aliases.calibrated)
compare_scenario = public(scenarios.compare_scenario)
decompose = public(comparisons.decompose)
delete_cause = public(comparisons.delete_cause)
difference_test = public(surveys.difference_test)
estimate = public(report.estimate)
example_table = public(example.example_table)
fit_weibull3 = public(grouped_deaths.fit_weibull3)
from_frame = public(reader.from_frame)
life_expectancy = public(surveys.life_expectancy)
life_table = public(series.life_table)
load_release = public(store.load_release)
read_release = public(exports.read_release)
read_table = public(reader.read_table)
read_tables = public(reader.read_tables)
sampling_intervals = public(intervals.sampling_intervals)
sullivan = public(surveys.sullivan)

anchor.Anchor.__init__ = public(anchor.Anchor.__init__)  # type: ignore[method-assign]
