"""Other people's worked examples and software, against what the commands give for the same input files."""

import contextlib
import io
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import hlyl
from addin.cli import main
from scripts import pages
from scripts.shared_data import DATA

REFERENCE = DATA / "reference"
# The Sullivan guide's infant deaths per birth for Belgian women in 2004, and its a0.
GUIDE = {"a0": 0.2, "q0": 0.00360625800717}
# The mode of the density under MortalitySmooth's own rates is not among its output.
PSPLINE_MODE = 87.93


@dataclass(frozen=True, eq=False)
class Check:
    """`tolerance` is the largest error with which the case has been reproduced independently, as it is quoted."""

    quantity: str
    expected: np.ndarray
    ours: np.ndarray
    tolerance: float

    @property
    def error(self):
        """Infinite where only one of the two gives a figure."""
        expected, ours = (np.ravel(np.asarray(one, dtype=float)) for one in (self.expected, self.ours))
        if not np.array_equal(np.isnan(expected), np.isnan(ours)):
            return np.inf
        return float(np.nanmax(np.abs(ours - expected)))

    @property
    def holds(self):
        """The tolerances are quoted to two digits."""
        return float(f"{self.error:.2g}") <= self.tolerance


def read(name):
    return pd.read_csv(REFERENCE / name)


def command(*words, **flags):
    """The rows that `hlyl` prints. `year_a=1935` is --year-a 1935, and a DataFrame is saved as a file."""
    words += tuple(word for name, value in flags.items() for word in (f"--{name.replace('_', '-')}", value))
    output, messages = io.StringIO(), io.StringIO()
    with tempfile.TemporaryDirectory() as folder:
        paths = {
            id(one): Path(folder, f"{n}.csv") for n, one in enumerate(words) if isinstance(one, pd.DataFrame)
        }
        for word in words:
            if id(word) in paths:
                word.to_csv(paths[id(word)], index=False)
        try:
            with contextlib.redirect_stdout(output), contextlib.redirect_stderr(messages):
                main([*(str(paths.get(id(word), word)) for word in words), "--format", "json"])
        except SystemExit as ended:
            if ended.code:
                raise RuntimeError(messages.getvalue()) from ended
    return pd.read_json(io.StringIO(output.getvalue()), precise_float=True, dtype=False)


def chiang():
    for prefix, quantity in (
        ("", "ex and its 95% limits"),
        ("wide_", "The same, with wide intervals withheld"),
    ):
        ours = command("life-expectancy", REFERENCE / f"chiang/{prefix}input.csv")
        expected = read(f"chiang/{prefix}expected.csv")
        yield Check(quantity, expected[["ex", "low95", "high95"]], ours[["ex", "low", "high"]], 1e-5)


def sullivan():
    single = command("sullivan", REFERENCE / "sullivan/single_input.csv", **GUIDE)
    expected, ours = ["ex", "dfle", "percent"], ["ex", "healthy_le", "percent_healthy"]
    yield Check("Single ages", read("sullivan/single_expected.csv")[expected], single[ours], 1e-5)
    path, guide = REFERENCE / "sullivan/abridged_input.csv", read("sullivan/abridged_expected.csv")
    women = command("sullivan", path, prevalence_columns="institutions=none", **GUIDE)
    yield Check("Age groups", guide[expected], women[ours], 1e-5)
    errors = women[["standard_error", "variance_mortality", "variance_total"]]
    yield Check("Variances", guide[["se_prevalence", "var_mortality", "var_total"]], errors, 1e-5)
    test = command("difference", path, women)
    yield Check("Test of a difference", guide["z_female_male"], test["z_conservative"], 1e-5)
    # The guide's standard error with institutions is too large, and HLYL does not follow it: see methods.md.
    everyone = command("sullivan", path, **GUIDE)["healthy_le"]
    yield Check("People in institutions", guide["dfle_institutions"], everyone, 1e-5)


def arriaga():
    ours = command("decompose", REFERENCE / "arriaga/input.csv", year_a=1935, year_b=1995)
    expected = read("arriaga/expected.csv")
    grouped = np.add.reduceat(ours["contribution"].to_numpy(), ours["age"].searchsorted(expected["age"]))
    yield Check("Years by age", expected["total_effect"], grouped, 0.013)


def mpidr_causes():
    path = REFERENCE / "cause_decomposition/mpidr_input.csv"
    ours = command("decompose", path, causes=path, population_a="usa", population_b="england_wales")
    expected = read("cause_decomposition/mpidr_expected.csv").pivot(index="age", columns="cause")[
        "horiuchi_n20"
    ]
    yield Check("Years by age and cause", expected, ours[expected.columns], 0.0004)


def preston_lists(country):
    """A country's death rates, and its shares by cause."""
    given = read("cause_decomposition/preston_input.csv")
    ages = given["age"]
    shares = {f"{cause} share": given[f"{country}_{cause}"] for cause in ("cd", "ncd", "injuries")}
    return pd.DataFrame({"age": ages, "mx": given[f"{country}_nmx"]}), pd.DataFrame({"age": ages, **shares})


def preston_causes():
    (india, causes_a), (china, causes_b) = preston_lists("india"), preston_lists("china")
    ours = command("decompose", india, china, causes_a=causes_a, causes_b=causes_b)
    expected = read("cause_decomposition/preston_expected.csv").drop(columns="age")
    # The book's years by age are an input of this case: they come from full life tables, which it does not hold.
    years = read("cause_decomposition/preston_input.csv")["ndx"]
    shared_out = ours[expected.columns].mul(years / ours["contribution"], axis=0)
    yield Check("The book's years by age, shared among the causes", expected, shared_out, 0.11)


def cause_deleted():
    path, expected = REFERENCE / "cause_deleted/input.csv", read("cause_deleted/expected.csv")
    ours = command("scale", path, cause=path)
    yield Check("ex without cancer", expected["ex"], ours["ex"][expected["age"]], 0.005)


def health_decomposition():
    path, parts = REFERENCE / "health_decomposition/input.csv", ["mortality", "disability"]
    expected = read("health_decomposition/expected.csv").groupby("country")[parts].sum()
    ours = [
        command("decompose", path, population=country, sex_a="male", sex_b="female", measure="healthy_le")[
            parts
        ]
        for country in expected.index
    ]
    yield Check("Totals for mortality and disability", expected, [one.sum() for one in ours], 0.02)


def inequality():
    path, expected = REFERENCE / "inequality/input.csv", read("inequality/expected.csv").drop(columns="age")
    table, measures = hlyl.read_table(path), ("edagger", "entropy", "sd", "gini", "gini_remaining")
    by_age = [[hlyl.lifespan_spread(table, name, age).value for name in measures] for age in range(111)]
    yield Check("e†, entropy, standard deviation and Gini", expected, by_age, 1e-13)
    quantiles = [
        command("estimate", path, method="iqr")["iqr"][0],
        hlyl.lifespan_spread(table, "median").value,
    ]
    yield Check("Interquartile range and median", read("inequality/expected_quantiles.csv"), quantiles, 0.02)


def pspline_mode():
    path = REFERENCE / "pspline_mode/input.csv"
    smoothed = hlyl.smooth_mortality(path)
    yield Check(
        "Smoothed log mx", read("pspline_mode/expected.csv")["log_mx"], np.log(smoothed.smoothed), 1e-10
    )
    mode = command("estimate", path, method="modal_pspline")["modal_pspline"]
    yield Check("Modal age", [PSPLINE_MODE], mode, 0.005)


CASES: dict[str, tuple[str, Callable[[], Iterator[Check]]]] = {
    "Chiang's interval": ("PHEindicatormethods (OHID)", chiang),
    "Sullivan's method": ("Jagger and others' guide, Belgian women in 2004", sullivan),
    "Gap by age": ("Ponnapalli, US women in 1935 and 1995", arriaga),
    "Gap by cause": ("DemoDecomp (Riffe), Horiuchi's method", mpidr_causes),
    "Gap by cause, rounded inputs": ("Preston and others, India and China", preston_causes),
    "A cause removed": ("Rodríguez, after Preston and others", cause_deleted),
    "Gap in healthy life expectancy": ("di Lego, Horiuchi's method", health_decomposition),
    "Spread of lifespans": ("LifeIneq (van Raalte)", inequality),
    "P-spline": ("MortalitySmooth (Camarda)", pspline_mode),
}


@cache
def checks(case):
    return list(CASES[case][1]())


def table():
    rows = []
    for case, (source, _) in CASES.items():
        heading = [case, source]
        for one in checks(case):
            rows.append(
                [*heading, one.quantity, np.size(one.expected), _shown(one.error), f"{one.tolerance:g}"]
            )
            heading = ["", ""]
    return pages.markdown(["Case", "Source", "Quantity", "Values", "Largest difference", "Tolerance"], rows)


def _shown(error):
    """Smaller differences are rounding in the computer, and vary from one machine to the next."""
    return "below 1e-10" if error < 1e-10 else f"{error:.2g}"


if __name__ == "__main__":
    print(table())
