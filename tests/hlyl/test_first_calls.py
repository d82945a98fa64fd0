"""What a new user of the Python library tries first."""

import inspect
import math
from functools import partial

import pandas as pd
import pytest
from pytest import approx

import hlyl
from hlyl.api.arguments import public

WOMEN, MEN = map(hlyl.example_table, ("female", "male"))
ROWS = pd.DataFrame({"sex": ["female", "male"]})


@pytest.mark.parametrize("function", [hlyl.years_lost, hlyl.modal_age, hlyl.calibrated])
def test_a_result_for_many_tables_is_a_sequence_of_its_numbers(function):
    found, each = function([WOMEN, MEN]), [function(table).values[0] for table in (WOMEN, MEN)]
    assert len(found) == 2
    assert list(found) == approx(each)
    assert found[-1] == approx(each[1])
    assert found[:1] == approx(each[:1])
    assert ROWS.assign(h=found).h.tolist() == approx(each)
    with pytest.raises(ValueError, match="Length of values"):
        ROWS[:1].assign(h=found)
    with pytest.raises(hlyl.InputError, match="to_frame"):
        found["note"]


def test_a_result_is_calculated_with_like_its_numbers():
    table = hlyl.life_table(mx=[0.02] * 111)
    known = hlyl.Anchor(table=table, lost_at_birth=2.4)
    one, two = (hlyl.years_lost(given, "anchored", anchor=known) for given in (table, [table, table]))
    assert [-one, abs(one), one**2, int(one), float(hlyl.anchored(table, known))] == approx(
        [-2.4, 2.4, 5.76, 2, 2.4]
    )
    assert -two == approx([-2.4, -2.4])


@pytest.mark.parametrize("year", [2020, "2020", 2020.0])
def test_an_anchor_takes_its_year_and_tables_as_a_dataframe_gives_them(year):
    anchor = hlyl.Anchor(year, lost_at_birth=9, among=years())
    assert hlyl.years_lost(hlyl.read_table(years()), "best", anchor=anchor).value == approx(9)


def test_all_is_a_method_in_any_case_and_none_is_no_year():
    assert "gini" in hlyl.estimate(WOMEN, "All")
    assert hlyl.life_table(mx=[0.02] * 111, year=None, sex=None).label.year == ""


@pytest.mark.parametrize(
    "function", [hlyl.years_lost, hlyl.calibrated, partial(hlyl.healthy_le_at_unchanged_health, WOMEN)]
)
def test_a_result_for_a_list_of_one_table_is_a_column_too(function):
    column = ROWS.head(1).assign(h=function([WOMEN])).h
    assert column.dtype == float and column[0] == float(function(WOMEN))
    with pytest.raises(ValueError, match="Length of values"):
        ROWS.assign(h=function([WOMEN]))


def test_a_result_for_one_table_is_one_value_to_pandas():
    lost = hlyl.years_lost(WOMEN)
    assert ROWS.assign(h=lost).h.astype(float).tolist() == [lost.value] * 2
    assert (pd.DataFrame({"a": [20, 30], "b": 20}) - lost).b.tolist() == [20 - lost.value] * 2
    assert ROWS.assign(h=hlyl.calibrated(WOMEN)).h[1].low < 12


@pytest.mark.parametrize(
    "function", [hlyl.extend, hlyl.years_lost_by_age, lambda tables: hlyl.fit_laws(tables, "gompertz")]
)
def test_a_result_with_several_numbers_for_each_table_is_not_copied_into_every_cell(function):
    with pytest.raises(hlyl.HlylError, match="Take a column of its to_frame"):
        ROWS.assign(h=function([WOMEN, MEN]))
    one = function(WOMEN)
    assert one
    assert ROWS.assign(h=one).h[0] is one


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hlyl.years_lost(WOMEN, age="60"), "age must be a whole number, not the text '60'"),
        (lambda: hlyl.years_lost(WOMEN, multiplier=None), "multiplier must be a number, not None"),
        (lambda: hlyl.years_lost(WOMEN, 60), "Unknown method 60"),
        (lambda: hlyl.years_lost(WOMEN, "best", anchor=12), "anchor must be an hlyl.Anchor, not 12"),
        (lambda: hlyl.decompose(WOMEN, MEN, width=math.nan), "width.*not nan"),
        (lambda: hlyl.sampling_intervals(WOMEN, 1e5, seed=None), "seed must be a whole number, not None"),
        (lambda: hlyl.read_tables(["a.csv", "b.csv"]), "paths must be .*, not of type list"),
        (lambda: hlyl.read_table(ROWS, columns="age=A"), "columns must be a dictionary"),
        (lambda: hlyl.read_table(years(), columns={"age": 1}), r"columns\['age'\] must be text, not 1"),
        (lambda: hlyl.from_frame("a.csv"), "frame must be a DataFrame"),
        (lambda: hlyl.Anchor(lost_at_birth="12"), "lost_at_birth must be a number"),
        (lambda: hlyl.Anchor(who=2021), "who must be a release's name"),
        (lambda: hlyl.Anchor(year="2010-2012"), "must be a year such as 2010"),
    ],
)
def test_a_slip_in_an_argument_is_named(call, message):
    with pytest.raises(hlyl.InputError, match=message):
        call()


def test_every_public_function_explains_slips():
    functions = [one for name in hlyl.__all__ if inspect.isfunction(one := getattr(hlyl, name))]
    assert {function.__code__ for function in functions} == {public(len).__code__}


def test_an_error_that_no_argument_explains_is_not_disguised():
    def inverse(age: int) -> float:
        return 1 / age

    with pytest.raises(ZeroDivisionError):
        public(inverse)(0)
    with pytest.raises(TypeError, match="unexpected keyword"):
        hlyl.years_lost(WOMEN, ages=60)


def years(sex="female"):
    """With a constant death rate, life expectancy is its inverse: 40 in 2000, 50 in 2020 and 25 in 2010."""
    rates = {2000: 0.025, 2020: 0.02, 2010: 0.04}
    rows = [(year, sex, age, rate) for year, rate in rates.items() for age in [*range(110), "110+"]]
    return pd.DataFrame(rows, columns=["year", "sex", "age", "mx"])


def test_read_table_chooses_from_a_dataframe():
    assert hlyl.read_table(years()).e0 == approx(50)
    assert hlyl.read_table(years(), year=2010).e0 == approx(25)
    assert len(hlyl.read_tables(years(), years("male"))) == 6


def test_of_many_years_a_function_for_one_table_takes_the_latest_and_the_others_take_all():
    assert hlyl.scale_mortality(years(), 1).e0 == approx(50)
    assert "the latest was taken: 2020" in " ".join(hlyl.scale_mortality(years(), 1).notes)
    assert "taken: 2020" in hlyl.healthy_le_at_unchanged_health(years(), WOMEN).notes[0]
    assert len(hlyl.years_lost(years())) == 3
    for several in (pd.concat([years(), years("male")]), hlyl.read_tables(years())):
        with pytest.raises(hlyl.InputError, match="must be one life table"):
            hlyl.scale_mortality(several, 1)


@pytest.mark.parametrize("age", [0, 60])
@pytest.mark.parametrize(
    ("method", "settings"),
    [("calibrated", {}), ("anchored", {"anchor": hlyl.Anchor(table=MEN, lost_at_birth=9)})],
)
def test_the_other_names_give_what_years_lost_gives(method, settings, age):
    table = hlyl.scale_mortality(MEN, 0.9)
    lost = hlyl.years_lost(table, method, age, **settings).value
    row = hlyl.estimate(table, method, age, **settings).iloc[0]
    alias = getattr(hlyl, method)(table, age=age, **settings)
    assert [row[method], alias[0]] == approx([lost, lost])
    assert [row[f"{method}_low"], row[f"{method}_high"]] == approx([alias.low.value, alias.high.value])


def test_exposures_take_age_labels_as_other_lists_do():
    by_label, by_start = (
        hlyl.sampling_intervals(WOMEN, [2e5, 6e5, 2e5], ages=ages, replicates=100)["e0"]
        for ages in (["0-14", "15-64", "65+"], [0, 15, 65])
    )
    assert by_label.low == by_start.low < WOMEN.e0


@pytest.mark.parametrize("choice", [{"sheet": "Data"}, {"year": "2019"}])
def test_a_choice_that_a_list_cannot_use_is_reported(tmp_path, choice):
    survey, causes = tmp_path / "survey.csv", tmp_path / "causes.csv"
    survey.write_text("age,prevalence\n0-64,0.1\n65+,0.3\n")
    causes.write_text("age,Cancer,All causes\n0-64,10,40\n65+,30,200\n")
    for call in (partial(hlyl.sullivan, WOMEN, survey), partial(hlyl.delete_cause, WOMEN, causes)):
        assert "has no effect" in " ".join(call(columns=choice).notes)
        assert "has no effect" not in " ".join(call().notes)


def test_the_fields_of_a_result_are_its_figures_and_their_description():
    results = [hlyl.years_lost(WOMEN), hlyl.years_lost([WOMEN])]
    assert list(pd.DataFrame(results)) == ["values", "notes", "labels", "name"]


@pytest.mark.parametrize("who", [ROWS, 2021])
def test_an_anchor_says_what_whos_figures_may_be(who):
    with pytest.raises(hlyl.InputError, match=f"a path or a Release, not {type(who).__name__}"):
        hlyl.Anchor(who=who)
