"""Tables that are completed together come out as each would alone."""

import weakref

import numpy as np
from pytest import approx

from hlyl.construction.complete import complete, complete_each
from hlyl.construction.raw import RawTable
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.reader import all_completed

FIVE_YEARS = np.array([0, 1, *range(5, 86, 5)])
AGE_GROUPS = (FIVE_YEARS, FIVE_YEARS[5:], np.arange(0, 91, 10), np.arange(86), np.arange(0, 116, 5))


def given(ages, name, **columns):
    label = Label(population=str(name), sex=("female", "male")[name % 2])
    return RawTable(label, ages, np.arange(1, len(ages) + 1), columns, np.inf)


def rates(ages):
    return np.minimum(3e-4 + 3e-5 * np.exp(0.097 * (ages + 2.5)), 0.6)


def test_small_areas_of_mixed_forms_keep_their_own_figures_and_faults():
    random, areas = np.random.default_rng(3), []
    for name in range(60):
        ages = AGE_GROUPS[name % len(AGE_GROUPS)]
        people = np.full(len(ages), 400.0)
        areas.append(given(ages, name, deaths=1.0 * random.poisson(people * rates(ages)), exposure=people))
    # The first is refused before it joins a stack, and the second after.
    areas[10].columns["deaths"][3] = -1
    areas[20].columns["ex"] = np.full(len(FIVE_YEARS), 5.0)

    together = complete_each(areas)
    assert "deaths is -1" in str(together[10])
    assert "source prints e0 = 5.00" in str(together[20])
    assert sum(isinstance(table, InputError) for table in together) == 2
    for area, table in zip(areas, together, strict=True):
        if not isinstance(table, InputError):
            alone = complete(area)
            assert table.values == approx(alone.values, rel=1e-9, nan_ok=True)
            assert (table.label, table.notes) == (area.label, alone.notes)


def test_each_of_many_tails_gives_its_own_open_groups_life_expectancy():
    """The range needs the slope in its middle, and the level at both ends."""
    expectancies = np.linspace(2, 12, 300)
    closed = rates(FIVE_YEARS)[:-1]
    areas = [given(FIVE_YEARS, n, mx=np.append(closed, 1 / ex)) for n, ex in enumerate(expectancies)]
    assert [table.ex[85] for table in all_completed(areas)] == approx(expectancies, rel=1e-9)


def test_a_fault_does_not_keep_the_other_tables_of_its_stack_in_memory():
    areas = [given(FIVE_YEARS, 2 * n, mx=rates(FIVE_YEARS)) for n in range(3)]
    areas[0].columns["mx"][3] = -1
    areas[1].columns["ex"] = np.full(len(FIVE_YEARS), 5.0)
    *faults, sound = complete_each(areas)
    values = weakref.ref(sound.values)
    del sound
    assert [type(fault) for fault in faults] == [InputError, InputError]
    assert values() is None
