"""How often the intervals for a local area hold the truth, and what the smoothed mode loses without counts."""

import numpy as np

import hlyl
from hlyl.construction.raw import RawTable
from hlyl.health_expectancy.sullivan import health_expectancy
from hlyl.health_expectancy.survey import Survey
from hlyl.sampling.chiang import area_life_expectancy
from scripts import pages
from scripts.shared_data import DATA

STARTS = np.array([0, 1, *range(5, 86, 5)])
PREVALENCE = 0.02 + 0.58 * (STARTS / 90) ** 2
SURVEYED, DRAWS, SIZES = 200, 2000, (6_000, 25_000, 250_000)


def _results(deaths, people, prevalence):
    counts = {"deaths": deaths, "exposure": people}
    area = RawTable(hlyl.Label(), STARTS, np.arange(len(STARTS)), counts, np.inf)
    survey = Survey.of(STARTS, prevalence, [SURVEYED] * len(STARTS))
    return area_life_expectancy(area), health_expectancy(area, survey)


def coverage(size, draws=DRAWS):
    """For life expectancy at birth, and for healthy life expectancy at birth, at 65 and in the open group."""
    table, random = hlyl.example_table("female"), np.random.default_rng(0)
    deaths, people = (
        np.add.reduceat(column, STARTS) * size / table.Lx.sum() for column in (table.dx, table.Lx)
    )
    true_life, true_health = _results(deaths, people, PREVALENCE)
    rows, held = [0, STARTS.tolist().index(65), -1], []
    for _ in range(draws):
        drawn = random.poisson(deaths).astype(float), people, random.binomial(SURVEYED, PREVALENCE) / SURVEYED
        life, health = _results(*drawn)
        within = (health.low < true_health.healthy_le) & (true_health.healthy_le < health.high)
        held.append([life.low[0] < true_life.ex[0] < life.high[0], *within[rows]])
    return np.mean(held, axis=0)


def coverage_table():
    header = ["Population", "Life expectancy at birth", "Healthy life expectancy at birth", "at 65", "at 85+"]
    return pages.markdown(
        header, [[f"{size:,}", *(f"{share:.0%}" for share in coverage(size))] for size in SIZES]
    )


def mode_without_counts():
    found = hlyl.read_tables(*(DATA / "hmd" / "layouts").glob("GBR_NP.*"))
    alone = [hlyl.LifeTable(table.values) for table in found]
    gaps = np.abs(hlyl.modal_age(alone, "pspline").values - hlyl.modal_age(found, "pspline").values)
    return (
        f"On {len(gaps)} HMD tables for the United Kingdom, the mode from the life table alone differs from the mode "
        f"from counts\nby {np.median(gaps):.2f} years at the median, and by at most {gaps.max():.2f}."
    )


if __name__ == "__main__":
    pages.write_block("evidence/validation.md", "coverage", coverage_table())
    pages.write_block("reference/methods.md", "mode", mode_without_counts())
