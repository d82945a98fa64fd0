"""`calibrated` and `anchored` are `years_lost` under other names, in Python, in the command and in a cell."""

import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import hlyl
from hlyl.who.store import store
from tests import independent_health as health
from tests import tables
from tests.hlyl.test_anchored import release, table
from udfs import FUNCTIONS

OLD, NEW = tables.rows(2010), tables.rows(2019)
ALIASES = {"calibrated": hlyl.calibrated, "anchored": hlyl.anchored}


def expected(method, age):
    if method == "calibrated":
        return health.calibrated(NEW, age=age)
    lost, half_width = health.anchored(12, 6, OLD, NEW, age=age), health.anchored_half_width(9, OLD, NEW, age)
    return lost, lost - half_width, lost + half_width


@pytest.mark.parametrize("age", [0, 60])
@pytest.mark.parametrize("method", ALIASES)
def test_every_way_gives_the_same_figure_and_interval(run, tmp_path, method, age):
    store(release(2010))
    path = tables.write(tmp_path / "sweden.txt", 2010, 2019)
    cells = [[tables.TITLE], tables.HEADER, *OLD, *NEW]
    lost, *_ = figures = expected(method, age)
    assert hlyl.years_lost(path, method, age)[1] == approx(lost)
    assert FUNCTIONS["HLYL"](cells, method, age, 2019) == approx(lost)

    names = [method, f"{method}_low", f"{method}_high"]
    alias = ALIASES[method](path, age=age)
    printed = json.loads(run("estimate", path, "--method", method, "--age", age, "--format", "json")[1])
    function = FUNCTIONS[f"{method.upper()}_HLYL"]
    block = function(cells, *({"year": 2019, "age": age}.get(one.name) for one in function.arguments[1:]))
    for found in (
        [alias.estimate[1], alias.low[1], alias.high[1]],
        list(hlyl.estimate(path, method, age).loc[1, names]),
        [printed[1][name] for name in names],
        [value for _, value in block[:3]],
    ):
        assert found == approx(list(figures))


@pytest.mark.parametrize("method", ALIASES)
def test_an_alias_gives_the_same_warnings_and_reasons(method):
    store(release(2010))
    late = hlyl.life_table(ages=range(50, 111), qx=tables.column("qx")[50:], sex="female")
    given = [table(1950), late, replace(table(2010), label=hlyl.Label())]
    notes = hlyl.years_lost(given, method).notes
    assert all(notes) and ALIASES[method](given).notes == notes


def test_an_alias_gives_no_more_years_lost_than_are_left_to_live():
    harsh = hlyl.life_table(qx=[*tables.column("qx")[:59], *[0.7] * 51], sex="female")
    found = hlyl.calibrated(harsh, "ghe2016", age=60)
    with pytest.raises(hlyl.NoEstimate, match="more years lost than are left to live"):
        float(found)


def test_an_interval_lies_between_no_years_and_those_left_to_live():
    found = hlyl.Calibrated.around(hlyl.Estimates.of(np.array([1.0, 9.0])), np.full(2, 2.0), np.full(2, 10.0))
    assert (list(found.low), list(found.high)) == ([0, 7], [3, 10])


def test_the_years_of_the_input_are_listed_where_the_anchors_is_missing(run, tmp_path):
    path = tables.write(tmp_path / "sweden.txt", 2010, 2019)
    code, _, message = run("estimate", path, "--year", 2019, "--anchor-year", 2005, "--lost-at-birth", 12)
    assert code == 1 and "The years are: 2010; 2019." in message


@pytest.mark.parametrize("is_archive", [False, True])
@pytest.mark.parametrize("method", ["anchored", "best"])
@pytest.mark.parametrize(
    "known", [[], ["--anchor-year", 2010], ["--anchor-year", 2010, "--lost-at-birth", 12, "--lost-at-60", 6]]
)
def test_the_anchors_table_is_found_in_a_year_that_was_not_chosen(run, tmp_path, known, method, is_archive):
    store(release(2010))
    path = tables.write(tmp_path / "sweden.txt", 2005, 2010, 2015)
    if is_archive:
        with zipfile.ZipFile(path := tmp_path / "years.zip", "w") as archive:
            for year in (2005, 2010, 2015):
                archive.write(tables.write(tmp_path / "one.txt", year), f"{year}.txt")
    (row,) = json.loads(
        run("estimate", path, "--year", 2015, "--method", method, *known, "--format", "json")[1]
    )
    assert row[method] == approx(health.anchored(12, 6, OLD, tables.rows(2015)))
    assert "stands in" not in json.dumps(row)
