"""An abridged table's open group can tell its life expectancy in several columns."""

import numpy as np
from pytest import approx

import hlyl

AGES = np.array([0, 1, *range(5, 86, 5)])
QX = np.append(-np.expm1(-np.diff(AGES) * (0.001 + 2e-5 * np.exp(0.1 * AGES[:-1]))), 1.0)


def test_an_ax_of_half_the_width_is_no_life_expectancy_in_either_form():
    table = hlyl.life_table(ages=AGES, qx=QX, ax=[0.1, 1.5] + [2.5] * 17)
    found = hlyl.sullivan(table, [0, 85], [0.1, 0.5])
    assert found.ex == approx(hlyl.life_table(ages=AGES, qx=QX).ex[[0, 85]], abs=0.01)


def test_columns_that_differ_on_the_open_group_are_named_in_both_forms():
    lx = 1e5 * np.append(1, np.cumprod(1 - QX[:-1]))
    Lx = np.append(np.diff(AGES) * (lx[:-1] + lx[1:]) / 2, 6 * lx[-1])

    def with_open_rate(rate):
        return hlyl.life_table(ages=AGES, qx=QX, lx=lx, Lx=Lx, mx=np.append((lx * QX / Lx)[:-1], rate))

    table = with_open_rate(0.2)
    note = "In the open group 85+, mx gives a life expectancy of 5.00, but Lx gives 6.00."
    assert note in table.notes
    assert note in hlyl.sullivan(table, [0], [0.1]).notes
    assert "In the open group" not in " ".join(with_open_rate(0.167).notes)
