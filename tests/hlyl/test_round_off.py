"""Figures that a program worked out miss their limits by a hair, and no message may contradict itself."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import hlyl

AGES = np.array([0, 1, *range(5, 86, 5)])
QX = np.append(-np.expm1(-np.diff(AGES) * (0.001 + 5e-5 * np.exp(0.09 * AGES[:-1]))), 1.0)


def read(name, row, value):
    values = QX.copy() if name == "qx" else 1 - QX
    values[row] = value
    return hlyl.read_table(pd.DataFrame({"age": AGES, name: values}))


@pytest.mark.parametrize(
    ("name", "row", "exact", "hair"),
    [
        ("qx", -1, 1, 2.3e-16),
        ("qx", -1, 1, -1.2e-16),
        ("qx", -1, 1, 1.2e-7),
        ("qx", -1, 1, -6e-8),
        ("qx", 3, 0, -2e-16),
        ("px", -1, 0, -2e-16),
        ("px", -1, 0, 1e-16),
        ("px", 3, 1, 2.3e-16),
    ],
)
def test_a_probability_that_misses_its_limit_by_round_off_is_that_limit(name, row, exact, hair):
    found, wanted = read(name, row, exact + hair), read(name, row, exact)
    assert found.values == approx(wanted.values)
    assert found.notes == wanted.notes


def test_a_prevalence_a_hair_above_one_is_one():
    found = hlyl.sullivan(hlyl.example_table(), [0, 65], [0.1, 1 + 2.3e-16])
    assert found.healthy_le[1] == approx(0)


def test_a_refusal_does_not_round_a_figure_to_the_limit_that_it_passes():
    table = hlyl.example_table()
    with pytest.raises(hlyl.InputError, match=r"qx is 1\.000004; a probability cannot be above 1"):
        read("qx", -1, 1.000004)
    with pytest.raises(hlyl.InputError, match=r"at age 65 is 1\.000004;"):
        hlyl.sullivan(table, [0, 65], [0.1, 1.000004])
    with pytest.raises(hlyl.InputError, match=r"whole age from 0 to 110, not 65\.00001\."):
        hlyl.sullivan(table, [0, 65.00001], [0.1, 0.2])


@pytest.mark.parametrize("deaths", range(20, 120, 10))
def test_an_open_group_with_the_same_death_rate_as_the_age_before_is_not_said_to_be_below_it(deaths):
    table = hlyl.life_table(deaths=[deaths] * 91, exposure=[1000] * 91)
    assert "is below" not in " ".join([*table.notes, *hlyl.life_expectancy(table).notes])


def test_two_death_rates_are_shown_to_enough_digits_to_differ():
    table = hlyl.life_table(mx=[0.03] * 90 + [0.02999])
    assert "(0.02999) is below that at age 89 (0.03)" in table.notes[-1]
