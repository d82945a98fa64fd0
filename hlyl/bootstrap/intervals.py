"""Sampling intervals, from life tables drawn at random. docs/reference/methods.md explains the two ways of drawing."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from hlyl.arrays import Floats
from hlyl.bootstrap.draws import Sample, by_single_age
from hlyl.construction.old_ages import SMOOTH_FROM_AT_LATEST
from hlyl.errors import InputError, choose
from hlyl.labels import Label
from hlyl.lifespan.modal import modal_age
from hlyl.lost_years.methods import METHODS, years_lost
from hlyl.results.estimates import Estimates
from hlyl.results.result import ColumnsByName, Result
from hlyl.sampling.normal import check_level
from hlyl.table import LifeTable, Stack, stack

MOST_REPLICATES = 20_000
# An interval is given only where this share of the replicates has an estimate.
_ENOUGH_REPLICATES = 0.95
_NOTABLE_BIAS = 0.1

SMALL_POPULATION = "Small population: noise raises this estimate by about {bias:.1f} years."
UNKNOWN_TAIL = (
    "The source has no death rate for ages {age} and over. The interval leaves out the error of guessing it."
)


@dataclass(frozen=True)
class Interval:
    """An estimate with the ends of its sampling interval.

    `bias` is how far sampling noise shifts the estimate on average. NaN ends have their reason in `note`.

    >>> e0 = hlyl.sampling_intervals(hlyl.example_table("female"), 500_000, replicates=100)["e0"]
    >>> e0.low < e0.estimate < e0.high
    True
    """

    estimate: float
    low: float
    high: float
    bias: float
    note: str = ""


class Intervals(Result, dict[str, Interval]):
    """An `Interval` for each measure, by its name."""

    def __init__(self, intervals: dict[str, Interval], label: Label) -> None:
        dict.__init__(self, intervals)
        self.label = label

    @property
    def labels(self) -> Sequence[Label]:
        return [self.label]

    @property
    def notes(self) -> Sequence[str]:
        return [interval.note for interval in self.values()]

    def columns(self) -> ColumnsByName:
        ends = {part.name: [getattr(one, part.name) for one in self.values()] for part in fields(Interval)}
        return {"measure": list(self), **ends}


def intervals(
    table: LifeTable, exposure: Floats, method: str, level: float, replicates: int, seed: int
) -> Intervals:
    """`exposure` is by single age. `hlyl.sampling_intervals` explains the other arguments."""
    _check(level, replicates, seed)
    method, count = choose("method", method, METHODS), int(replicates)
    random = np.random.default_rng(int(seed))
    own, sample = _measures(stack(table), method), Sample.of(table, exposure)
    if sample is not None:
        return Intervals(_from_sample(own, sample, method, level, count, random), table.label)
    drawn = _measures(by_single_age(table, exposure, count, random), method)
    return Intervals({name: _reflected(own[name], drawn[name].values, level) for name in own}, table.label)


def _from_sample(
    own: dict[str, Estimates],
    sample: Sample,
    method: str,
    level: float,
    count: int,
    random: np.random.Generator,
) -> dict[str, Interval]:
    plausible = _measures(sample.plausible(count, random), method)
    again = _measures(sample.observed_again(count, random), method)
    smoothed = _measures(sample.smoothed(), method)
    is_guessed = np.array([not sample.knows_open_group and sample.open_age < SMOOTH_FROM_AT_LATEST])
    found = {}
    for name, estimate in own.items():
        errors = again[name].values - smoothed[name].values
        # e0 is a mean, which needs no smoothing, and which doubt about the rates of the young would pull down.
        drawn = estimate.values - errors if name == "e0" else plausible[name].values
        noted = estimate.warn(is_guessed, UNKNOWN_TAIL.format(age=sample.open_age))
        found[name] = _percentiles(noted, drawn, errors, level)
    return found


def _check(level: float, replicates: int, seed: int) -> None:
    check_level(level)
    if not 100 <= replicates <= MOST_REPLICATES or replicates != int(replicates):
        raise InputError(f"The replicates must be a whole number from 100 to {MOST_REPLICATES:,}.")
    if seed < 0 or seed != int(seed):
        raise InputError("The seed must be a whole number, 0 or more.")


def _measures(many: Stack, method: str) -> dict[str, Estimates]:
    return {
        "hlyl": years_lost(many, method),
        "weibull_shape": years_lost(many, "weibull"),
        "modal_age": modal_age(many),
        "e0": Estimates.of(many.ex[:, 0]),
    }


def _percentiles(own: Estimates, drawn: Floats, errors: Floats, level: float) -> Interval:
    """The middle of the values `drawn`, stretched to hold the estimate. The bias is the mean of `errors`."""
    estimate, note, found = float(own.values[0]), own.notes[0], drawn[~np.isnan(drawn)]
    if np.isnan(estimate):
        return Interval(estimate, np.nan, np.nan, np.nan, note)
    if len(found) < _ENOUGH_REPLICATES * len(drawn):
        failed = f"{1 - len(found) / len(drawn):.0%} of the replicates have no estimate."
        return Interval(estimate, np.nan, np.nan, np.nan, f"{failed} {note}".strip())
    low, high = np.quantile(found, [(1 - level) / 2, (1 + level) / 2]).tolist()
    bias = np.nan if np.isnan(errors).all() else float(np.nanmean(errors))
    if bias > _NOTABLE_BIAS:
        note = f"{note} {SMALL_POPULATION.format(bias=bias)}".strip()
    return Interval(estimate, min(low, estimate), max(high, estimate), bias, note)


def _reflected(own: Estimates, drawn: Floats, level: float) -> Interval:
    """The estimate stands to the truth as the replicates stand to the estimate.

    Their shift is itself uncertain, so it widens the interval on the side where the truth would lie, and does
    not narrow the other.
    """
    spread = _percentiles(own, drawn, drawn - own.values, level)
    if np.isnan(spread.low):
        return spread
    estimate, middle = spread.estimate, float(np.nanmedian(drawn))
    below, above = spread.high - min(middle, estimate), max(middle, estimate) - spread.low
    return replace(spread, low=max(estimate - below, 0.0), high=estimate + above)
