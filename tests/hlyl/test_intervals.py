"""Sampling intervals on grouped tables and small populations."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import minimize

import hlyl
from hlyl.bootstrap.draws import Sample
from hlyl.bootstrap.exposure import exposure_by_age
from scripts.validation.sampling import GROUPS_TO_85, SINGLE_AGES, observe, simulate
from tests import independent, tables

TRUTH = hlyl.scale_mortality(tables.life_table())
PEOPLE = np.add.reduceat(TRUTH.Lx, GROUPS_TO_85) * 200_000 / TRUTH.Lx.sum()
RATES = np.add.reduceat(TRUTH.dx, GROUPS_TO_85) / np.add.reduceat(TRUTH.Lx, GROUPS_TO_85)
GROUPED = hlyl.life_table(ages=GROUPS_TO_85, mx=RATES, sex="female")


def ends(*arguments, **options):
    found = hlyl.sampling_intervals(*arguments, replicates=100, **options)
    return np.array([[one.low, one.high] for one in found.values()])


def test_the_smoothed_rates_minimise_the_penalised_likelihood():
    table = observe(TRUTH, 200_000, GROUPS_TO_85, np.random.default_rng(2))
    sample = Sample.of(table, exposure_by_age(table, None))
    deaths, people = sample.deaths + np.eye(18)[0] / 2, PEOPLE[:-1]
    middles = (GROUPS_TO_85[:-1] + GROUPS_TO_85[1:]) / 2

    def loss(log_rates):
        bends = np.diff(np.diff(log_rates) / np.diff(middles))[1:]
        usual = np.interp(middles[2:-1], (5, 15, 40), (0.3, 0.12, 0.024))
        return people @ np.exp(log_rates) - deaths @ log_rates + ((bends / usual) ** 2).sum() / 2

    smoothed = sample.smoothed()
    dx, Lx = (np.add.reduceat(column[0], GROUPS_TO_85)[:-1] for column in (smoothed.dx, smoothed.Lx))
    assert np.log(dx / Lx) == approx(minimize(loss, np.log(RATES[:-1])).x, abs=0.005)


@pytest.mark.parametrize("size", [25_000, 250_000])
def test_groups_to_85_cover_the_truth(size):
    coverage, _, _ = simulate([TRUTH], size, GROUPS_TO_85, runs=100, replicates=100)
    # Three standard errors below 95% in 100 runs. With the tail held fixed it is about 70%.
    assert min(coverage.values()) >= 0.885


def test_the_interval_is_as_wide_as_the_estimates_really_vary():
    random = np.random.default_rng(1)
    observed = [observe(TRUTH, 200_000, GROUPS_TO_85, random) for _ in range(400)]
    found = hlyl.sampling_intervals(GROUPED, PEOPLE, level=0.8)
    for name, method in (("hlyl", "direct"), ("weibull_shape", "weibull")):
        low, high = np.quantile(hlyl.years_lost(observed, method).values, [0.1, 0.9])
        # Three standard errors of such a range from 400 tables.
        assert found[name].high - found[name].low == approx(high - low, rel=0.16)
    chiangs = 2 * 1.2816 * independent.e0_standard_error(200_000)
    assert found["e0"].high - found["e0"].low == approx(chiangs, rel=0.11)


@pytest.mark.parametrize("size", [1_000, 5_000])
@pytest.mark.parametrize("table", [TRUTH, GROUPED], ids=["single", "grouped"])
def test_no_bound_is_impossible(table, size):
    for name, one in hlyl.sampling_intervals(table, size, replicates=200).items():
        highest = table.e0 if name == "hlyl" else 110
        assert 0 < one.low <= one.estimate <= one.high < highest or (np.isnan(one.low) and one.note), name
    assert hlyl.sampling_intervals(table, 5_000, replicates=200)["hlyl"].low > 0


def test_a_spike_among_the_young_does_not_carry_the_interval_with_it():
    deaths = np.round(PEOPLE * RATES / 10) * (GROUPS_TO_85 >= 45)
    table = hlyl.life_table(ages=GROUPS_TO_85, deaths=deaths, exposure=PEOPLE / 10, sex="female")
    found = hlyl.sampling_intervals(table, replicates=200)["hlyl"]
    assert found.low < tables.direct() < 15 < found.estimate <= found.high


def test_exposures_by_group_come_in_any_form(tmp_path):
    frame = pd.DataFrame({"age": GROUPS_TO_85, "population": PEOPLE})
    frame.to_csv(tmp_path / "people.csv", index=False)
    expected = ends(GROUPED, PEOPLE, ages=GROUPS_TO_85)
    for given in (PEOPLE, list(PEOPLE), frame, frame.set_index("age").population, tmp_path / "people.csv"):
        assert ends(GROUPED, given) == approx(expected)
    own = hlyl.life_table(ages=GROUPS_TO_85, deaths=PEOPLE * RATES, exposure=PEOPLE, sex="female")
    assert ends(own) == approx(expected)


def test_each_group_keeps_its_own_exposure():
    people = np.arange(1.0, 20) * 1000
    assert np.add.reduceat(exposure_by_age(GROUPED, people), GROUPS_TO_85) == approx(people)
    few_old = np.where(GROUPS_TO_85 >= 80, PEOPLE / 25, PEOPLE)
    assert np.ptp(ends(GROUPED, few_old)[0]) > 2 * np.ptp(ends(GROUPED, PEOPLE)[0])


@pytest.mark.parametrize(
    ("exposure", "ages", "cause"),
    [
        (None, None, "population's size"),
        ([5000] * 7, None, "no ages"),
        ([5000, 5000], [5, 65], "start at birth"),
        ([5000, 5000], [0], "for each exposure"),
        ([5000, 0, 5000], [0, 40, 65], "age 40 is 0"),
        ([5000, -1], [0, 65], "age 65 is missing, negative"),
        (["many"], None, "must be numbers"),
    ],
)
def test_bad_exposures_are_named(exposure, ages, cause):
    with pytest.raises(hlyl.InputError, match=cause):
        hlyl.sampling_intervals(GROUPED, exposure, ages=ages)


def test_a_tail_that_the_source_says_nothing_of_is_named():
    alive = TRUTH.lx[GROUPS_TO_85]
    table = hlyl.life_table(ages=GROUPS_TO_85, qx=[*(1 - alive[1:] / alive[:-1]), 1])
    assert "ages 85 and over" in hlyl.sampling_intervals(table, 1e6, replicates=100)["hlyl"].note
    assert hlyl.sampling_intervals(GROUPED, 1e6, replicates=100)["hlyl"].note == ""


@pytest.mark.parametrize("method", ["peak", "gompertz", "power", "calibrated"])
def test_in_a_vast_population_each_methods_interval_closes_on_its_estimate(method):
    found = hlyl.sampling_intervals(GROUPED, 1e11, method, replicates=100)["hlyl"]
    assert (found.low, found.high) == approx((hlyl.years_lost(GROUPED, method).value,) * 2, abs=0.02)


def test_a_table_that_starts_late_has_no_interval():
    late = hlyl.life_table(ages=SINGLE_AGES[20:], qx=TRUTH.qx[20:])
    with pytest.raises(hlyl.NoEstimate, match="starts at age 20"):
        hlyl.sampling_intervals(late, 1e6)
