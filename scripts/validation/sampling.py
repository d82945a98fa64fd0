"""Simulate small populations with known mortality: how often the intervals cover, and how noise biases bx."""

import numpy as np

import hlyl
from scripts import pages
from scripts.shared_data import hmd

MEASURES = ("hlyl", "weibull_shape", "modal_age", "e0")


def true_table():
    """Makeham's law as fitted to Swedish females of 2010, levelled off in old age: no noise of its own."""
    rates = hlyl.fit_law(hmd("SWE", "female", 2010), "makeham", 30, 95).curve("rates")
    rates = np.where(np.isnan(rates), 0.0002, rates / (1 + rates / 2))
    return hlyl.life_table(mx=[0.0025, *rates[1:]], sex="female")


def simulate(truth, size, runs, replicates=200, seed=1):
    """Each measure's coverage, the mean error of `direct`, and the mean half-width of its interval."""
    random, exposure = np.random.default_rng(seed), truth.Lx * size / truth.Lx.sum()
    estimates = (hlyl.years_lost(truth), hlyl.years_lost(truth, "weibull"), hlyl.modal_age(truth), truth.e0)
    true = dict(zip(MEASURES, map(float, estimates), strict=True))
    found = []
    for run in range(runs):
        observed = hlyl.life_table(
            deaths=random.poisson(exposure * truth.mx), exposure=exposure, sex="female"
        )
        found.append(hlyl.sampling_intervals(observed, replicates=replicates, seed=run))
    coverage = {
        name: np.mean([one[name].low <= true[name] <= one[name].high for one in found]) for name in true
    }
    direct = [one["hlyl"] for one in found]
    bias = np.mean([one.estimate for one in direct]) - true["hlyl"]
    return coverage, bias, np.nanmean([(one.high - one.low) / 2 for one in direct])


def sampling_table():
    rows, truth = [], true_table()
    for size in (10_000, 50_000, 250_000, 5_000_000):
        coverage, bias, half_width = simulate(truth, size, runs=300)
        rows.append(
            [f"{size:,}", f"{bias:+.2f}", f"±{half_width:.2f}", *(f"{c:.0%}" for c in coverage.values())]
        )
    covers = ("Covers: `direct`", "Weibull shape", "Modal age", "e0")
    return pages.markdown(["Population", "Bias of `direct`", "Its 95% interval", *covers], rows)
