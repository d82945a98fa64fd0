"""Tables that are completed or weighed together come out as each would alone."""

import weakref

import numpy as np
from pytest import approx

from hlyl.construction.complete import complete_each, completed
from hlyl.construction.raw import RawTable
from hlyl.errors import InputError
from hlyl.health_expectancy.sullivan import Population, health_expectancies, health_expectancy
from hlyl.health_expectancy.survey import Survey
from hlyl.labels import Label
from hlyl.reading.reader import all_completed

FIVE_YEARS = np.array([0, 1, *range(5, 86, 5)])
AGE_GROUPS = (FIVE_YEARS, FIVE_YEARS[5:], np.arange(0, 91, 10), np.arange(86), np.arange(0, 116, 5))


def raw(ages, name, **columns):
    label = Label(population=str(name), sex=("female", "male")[name % 2])
    return RawTable(label, ages, np.arange(1, len(ages) + 1), columns, np.inf)


def rates(ages):
    return np.minimum(3e-4 + 3e-5 * np.exp(0.097 * (ages + 2.5)), 0.6)


def test_small_areas_of_mixed_forms_keep_their_own_figures_and_faults():
    random, areas = np.random.default_rng(3), []
    for name in range(60):
        ages = AGE_GROUPS[name % len(AGE_GROUPS)]
        people = np.full(len(ages), 400.0)
        areas.append(raw(ages, name, deaths=1.0 * random.poisson(people * rates(ages)), exposure=people))
    # The first is refused before it joins a stack, and the second after.
    areas[10].columns["deaths"][3] = -1
    areas[20].columns["ex"] = np.full(len(FIVE_YEARS), 5.0)

    together = complete_each(areas)
    assert "deaths is -1" in str(together[10])
    assert "source prints e0 = 5.00" in str(together[20])
    assert sum(isinstance(table, InputError) for table in together) == 2
    for area, table in zip(areas, together, strict=True):
        if not isinstance(table, InputError):
            alone = completed(area)
            assert table.values == approx(alone.values, rel=1e-9, nan_ok=True)
            assert (table.label, table.notes) == (area.label, alone.notes)


def test_each_of_many_tails_gives_its_own_open_groups_life_expectancy():
    """The range needs the slope in its middle, and the level at both ends."""
    expectancies = np.linspace(2, 12, 300)
    closed = rates(FIVE_YEARS)[:-1]
    areas = [raw(FIVE_YEARS, n, mx=np.append(closed, 1 / ex)) for n, ex in enumerate(expectancies)]
    assert [table.ex[85] for table in all_completed(areas)] == approx(expectancies, rel=1e-9)


def test_a_fault_does_not_keep_the_other_tables_of_its_stack_in_memory():
    areas = [raw(FIVE_YEARS, 2 * n, mx=rates(FIVE_YEARS)) for n in range(3)]
    areas[0].columns["mx"][3] = -1
    areas[1].columns["ex"] = np.full(len(FIVE_YEARS), 5.0)
    *faults, sound = complete_each(areas)
    values = weakref.ref(sound.values)
    del sound
    assert [type(fault) for fault in faults] == [InputError, InputError]
    assert values() is None


def test_sullivans_method_gives_each_of_many_areas_its_own_figures_and_notes():
    """Tables and surveys differ in their age groups, and the areas of one stack in all their figures."""
    random, pairs = np.random.default_rng(4), []
    for name in range(60):
        ages, surveyed = AGE_GROUPS[name % len(AGE_GROUPS)], (FIVE_YEARS, np.array([15, 42, 65]))[name % 2]
        people = np.full(len(ages), random.choice([200.0, 5000.0]))
        deaths = 1.0 * random.poisson(people * rates(ages))
        columns = {"deaths": deaths, "exposure": people} if name % 3 else {"mx": deaths / people}
        ill, housed = random.uniform(0, 0.5, (2, len(surveyed)))
        sizes = np.full(len(surveyed), random.choice([20, 1e6]))
        pairs.append((completed(raw(ages, name, **columns)), Survey.of(surveyed, ill, sizes, housed)))

    populations = [Population.of(*pair, 0.9, None, None) for pair in pairs]
    together = health_expectancies(populations, 0.9)
    assert {"too narrow" in found.notes[-1] for found in together.values()} == {True, False}
    for pair, population in zip(pairs, populations, strict=True):
        found, alone = together[population], health_expectancy(*pair, 0.9)
        assert (found.labels, found.notes) == (alone.labels, alone.notes)
        for name, values in alone.columns().items():
            assert found.columns()[name] == approx(values, rel=1e-9, nan_ok=True)


def test_a_blank_column_of_deaths_leaves_the_variance_from_mortality_unknown():
    table = completed(raw(FIVE_YEARS, 0, mx=rates(FIVE_YEARS), deaths=np.full(len(FIVE_YEARS), np.nan)))
    found = health_expectancy(table, Survey.of([0, 65], [0.1, 0.3], [100, 100]))
    assert np.isnan([found.variance_mortality, found.variance_total]).all()


def test_deaths_that_are_blank_at_some_ages_do_not_count_as_no_chance():
    deaths = np.where((FIVE_YEARS >= 60) & (FIVE_YEARS < 80), np.nan, 50.0)
    table = completed(raw(FIVE_YEARS, 0, mx=rates(FIVE_YEARS), deaths=deaths))
    found = health_expectancy(table, Survey.of([0, 65], [0.1, 0.3], [100, 100]))
    assert np.isnan([found.variance_mortality, found.variance_total]).all()
    assert found.high - found.healthy_le == approx(1.959964 * found.standard_error)
    assert found.notes[-1].startswith("The deaths at age 60 are missing")


def test_deaths_that_are_blank_only_at_the_oldest_ages_still_give_a_variance():
    ages = np.arange(0, 106, 5)
    table = completed(raw(ages, 0, mx=rates(ages), deaths=np.where(ages < 105, 50.0, np.nan)))
    assert (health_expectancy(table, Survey.of([0, 65], [0.1, 0.3])).variance_mortality > 0).all()
