"""Life and health expectancy from deaths and population, for one area or many."""

import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib import pyplot
from pytest import approx

import hlyl
import udfs
from tests import independent_gaps as book
from tests import tables

AREA = book.area()
ILL = book.rising()


def frame(rows, *headings):
    cells = book.cells(rows, *headings)
    return pd.DataFrame(cells[1:], columns=cells[0])


def edited(position, column, value):
    rows = [list(row) for row in AREA]
    rows[position][column] = value
    return rows


@given(st.sampled_from([80, 85, 90, 95]), st.sets(st.integers(0, 14)), st.floats(0.01, 0.99))
@settings(max_examples=20)
def test_any_last_group_with_zero_deaths_in_closed_groups(last, empty, a0):
    rows = book.area(starts=[0, 1, *range(5, last + 1, 5)])
    rows = [
        [age, people, 0 if index in empty else deaths] for index, (age, people, deaths) in enumerate(rows)
    ]
    found = hlyl.life_expectancy(frame(rows), a0=a0)
    assert found.ex == approx([group["e"] for group in book.of_counts(rows, a0)])
    assert found.standard_error == approx(book.chiang_errors(rows, a0))


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([[age, 250, 3] for age in book.STARTS], "5,000 is too small"),
        (
            edited(-1, 2, 0),
            "90+ has no deaths, so its life expectancy is unknown. Join the oldest groups with open_age=85",
        ),
        ([*AREA[:-1], [90, 0, 0]], "90+ has no population"),
    ],
)
def test_too_little_gets_a_reason_instead_of_a_number(rows, reason):
    found = hlyl.life_expectancy(frame(rows))
    assert np.isnan(found.ex).all() and reason in found.notes[0]
    block = udfs.LE_INTERVAL(book.cells(rows))
    assert block[1][1:5] == [""] * 4 and reason[:18] in block[1][5]


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        (frame(edited(5, 2, None)), {}, r"Row 7 \(age 20\): the deaths are missing"),
        (frame(edited(5, 2, -1)), {}, "Row 7"),
        (frame(edited(5, 2, 10**6)), {}, "1,000,000 deaths in a population of"),
        (frame(AREA)[:-1], {}, "last age group is closed"),
        (frame(AREA).drop(7), {}, "missing"),
        (tables.life_table(), {}, "needs the number of deaths"),
        (frame(AREA), {"level": 95}, "such as 0.95"),
        (frame(AREA), {"a0": 2}, "share of the first age group"),
        (frame(AREA), {"open_age": 82}, "first age of one of the later groups"),
    ],
)
def test_faulty_figures_are_an_error(table, options, cause):
    with pytest.raises(hlyl.InputError, match=cause):
        hlyl.life_expectancy(table, **options)


LEVELS = {f"Town {number}": 0.8 + number / 400 for number in range(200)}
BAD = {"Town 3": edited(4, 2, "x"), "Town 50": edited(9, 1, None), "Town 199": edited(2, 2, -4)}


@pytest.fixture
def areas(tmp_path):
    blocks = [
        frame([[*row, 0.25] for row in BAD.get(name) or book.area(level)], "prevalence").assign(
            area=name, area_code=f"E{number:05}"
        )
        for number, (name, level) in enumerate(LEVELS.items())
    ]
    pd.concat(blocks).sample(frac=1, random_state=0).to_csv(tmp_path / "areas.csv", index=False)
    return "areas.csv"


@pytest.mark.parametrize(
    ("command", "column", "part"), [("life-expectancy", "ex", 1), ("sullivan", "healthy_le", 0.75)]
)
def test_one_bad_area_does_not_stop_the_rest(run, areas, command, column, part):
    code, output, message = run(command, areas, "--a0", 0.1, "--format", "json")
    first = {row["population"]: row for row in json.loads(output) if row["age"] == 0}
    expected = {
        name: None if name in BAD else part * book.of_counts(book.area(level))[0]["e"]
        for name, level in LEVELS.items()
    }
    assert {name: row[column] for name, row in first.items()} == approx(expected)
    assert (code, message.count("Error"), first["Town 7"]["code"]) == (1, 3, "E00007")
    assert all("Row" in first[name]["note"] and name in message for name in BAD)


def test_one_commands_file_is_input_to_the_test_of_a_difference(run, areas):
    run("life-expectancy", areas, "-o", "all.csv")
    _, output, _ = run(
        "difference", "all.csv", "--population-a", "Town 0", "--population-b", "Town 100", "--format", "json"
    )
    a, b = book.area(LEVELS["Town 0"]), book.area(LEVELS["Town 100"])
    gap = book.of_counts(b)[0]["e"] - book.of_counts(a)[0]["e"]
    z = gap / np.hypot(book.chiang_errors(a)[0], book.chiang_errors(b)[0])
    assert json.loads(output)[0]["z"] == approx(z)
    assert hlyl.difference_test(*(hlyl.life_expectancy(frame(rows)) for rows in (a, b))).z[0] == approx(z)


@pytest.mark.parametrize(("command", "part"), [("life-expectancy", 1), ("sullivan", 0.75)])
def test_many_areas_are_ranked_in_a_workbook(run, tmp_path, command, part):
    levels = {"Hill": 1.3, "=1+1": 0.8, "Port": 1.0}
    towns = {name: book.area(level) for name, level in levels.items()} | {"Faulty": BAD["Town 199"]}
    blocks = [frame(rows).assign(area=name, prevalence=0.25, surveyed=400) for name, rows in towns.items()]
    pd.concat(blocks).to_csv(tmp_path / "areas.csv", index=False)
    assert run(command, "areas.csv", "--a0", 0.1, "--level", 0.9, "-o", "all.xlsx")[0] == 1
    written = openpyxl.load_workbook("all.xlsx")
    ranked = list(written["Ranking"].iter_rows(min_row=5, max_col=7, values_only=True))
    assert [row[:2] for row in ranked] == [(1, "=1+1"), (2, "Port"), (3, "Hill")]
    assert written["Ranking"]["B5"].data_type == "s"
    assert [row[2] for row in ranked] == approx(
        [part * book.of_counts(towns[row[1]])[0]["e"] for row in ranked]
    )
    if command == "life-expectancy":
        assert ranked[1][5:] == approx([1.644854 * book.chiang_errors(towns["Port"])[0]] * 2)
        sides = [
            "--population-a",
            "Hill",
            "--population-b",
            "Port",
        ]
        assert run("difference", "all.xlsx", *sides)[0] == 0
    (chart,) = written["Ranking"]._charts
    assert chart.series[0].errBars.minus.numRef.f == "Ranking!$F$5:$F$7"
    assert "Faulty" in written["Notes"]["A4"].value


def test_sullivan_takes_many_areas_with_a_survey_in_any_form():
    towns, ill = {"Hill": book.area(1.3), "Port": book.area(0.8)}, {"Hill": 0.25, "Port": 0.5}
    counts = pd.concat(frame(rows).assign(area=name) for name, rows in towns.items())
    survey = pd.DataFrame(
        [(name, age, share) for name, share in ill.items() for age in ("0-64", "65+")],
        columns=["area", "age", "prevalence"],
    )
    by_area, alike = survey.set_index(["area", "age"]).prevalence, dict.fromkeys(ill, 0.25)
    for found, shares in (
        (hlyl.sullivan(counts.assign(prevalence=counts.area.map(ill)), a0=0.1), ill),
        (hlyl.sullivan(counts, prevalence=survey, a0=0.1), ill),
        (hlyl.sullivan(counts, prevalence=by_area, sample_sizes=by_area * 0 + 400, a0=0.1), ill),
        (hlyl.sullivan(counts, ["0-64", "65+"], [0.25, 0.25], a0=0.1), alike),
        (hlyl.sullivan(hlyl.from_frame(counts), by_area["Hill"], a0=0.1), alike),
    ):
        at_birth = found.to_frame().query("age == 0").set_index("population").healthy_le.to_dict()
        assert at_birth == approx({n: (1 - shares[n]) * book.of_counts(towns[n])[0]["e"] for n in towns})
    sized = hlyl.sullivan(
        counts, by_area, sample_sizes=by_area * 0 + 400, in_institutions=by_area * 0 + 0.2, a0=0.1
    )
    assert sized.to_frame().percent_healthy[0] == approx(100 * 0.75 * 0.8)
    assert sized.to_frame().standard_error[0] > 0
    with pytest.raises(hlyl.InputError, match="holds 2 areas"):
        hlyl.difference_test(found, found)


def test_an_area_whose_data_end_early_is_named(run):
    held = [("Hill", 2019), ("Hill", 2020), ("Port", 2019), ("Vale", 2020)]
    counts = pd.concat(frame(AREA).assign(area=name, year=year, prevalence=0.25) for name, year in held)
    counts.to_csv("areas.csv", index=False)
    named = "the latest year, 2020, and were left out: Port."
    assert named in run("sullivan", "areas.csv")[2]
    assert "left out" not in run("sullivan", "areas.csv", "--year", 2019)[2]
    with pytest.warns(UserWarning, match=named):
        assert [label.population for label in hlyl.sullivan(counts).labels] == ["Hill", "Vale"]
    assert run("life-expectancy", "areas.csv", "-o", "all.xlsx")[0] == 0
    assert openpyxl.load_workbook("all.xlsx")["Ranking"]["B5"].value == "Hill, 2019"


def test_published_limits_give_the_standard_error():
    a = [["age", "life expectancy", "lower 95% limit", "upper 95% limit"], [0, 80, 80 - 0.588, 80 + 0.588]]
    assert hlyl.difference_test(a, [["age", "ex", "se"], [0, 81, 0.4]]).z == approx([2], abs=1e-4)


def test_unlike_things_are_not_tested():
    years, healthy = hlyl.life_expectancy(frame(AREA)), hlyl.sullivan(frame(AREA), [0], [0.1], [500])
    no_sample = hlyl.sullivan(frame(AREA), [0], [0.1])
    for a, b, cause in ((years, healthy, "like with like"), (healthy, no_sample, "standard error")):
        with pytest.raises(hlyl.InputError, match=cause):
            hlyl.difference_test(a, b)


def test_the_variance_from_mortality_is_the_spread_of_simulated_deaths():
    """The guide leaves out most of the open group's variance, so those deaths are held fixed."""
    random, table = np.random.default_rng(0), book.of_counts(AREA)

    def draw():
        closed = [
            {
                "q": random.binomial(round(row[2] / g["q"]), g["q"]) / round(row[2] / g["q"]),
                **{k: g[k] for k in "na"},
            }
            for row, g in zip(AREA[:-1], table, strict=False)
        ]
        rates = [g["q"] / (g["n"] * (1 - (1 - g["a"]) * g["q"])) for g in closed]
        return book.healthy_years(book.abridged(book.STARTS, [*rates, table[-1]["m"]]), ILL)

    found = hlyl.sullivan(frame(AREA), book.STARTS, ILL, a0=0.1)
    # The tolerance is three standard errors of a variance from 2,000 draws.
    assert found.variance_mortality[0] == approx(np.var([draw() for _ in range(2000)]), rel=0.095)


def test_a_survey_group_may_start_inside_a_group_of_deaths():
    whole, cut = (hlyl.sullivan(frame(AREA), ages, [0.2, 0.2], a0=0.1) for ages in ([0, 60], [0, 62]))
    assert cut.variance_mortality[0] == approx(whole.variance_mortality[0], rel=0.005)
    at_60, at_65 = (group["e"] for group in book.of_counts(AREA)[13:15])
    assert cut.ex[1] == approx(0.6 * at_60 + 0.4 * at_65, abs=0.02)


def test_a_printed_life_expectancy_is_kept_where_the_expansion_would_move_it():
    own = book.of_counts(AREA)
    table = pd.DataFrame(
        {"age": book.labels(book.STARTS), "lx": [g["l"] for g in own], "ex": [g["e"] for g in own]}
    )
    assert hlyl.sullivan(table, [0], [0.1]).ex == approx([own[0]["e"]])


def test_people_in_institutions_count_as_ill():
    found = hlyl.sullivan(tables.life_table(), [0], [0.2], [100], in_institutions=[0.5])
    assert found.percent_healthy == approx([40])


def test_an_abridged_table_is_expanded_as_before_unless_a0_is_given():
    table = hlyl.from_frame(frame(AREA))[0]
    expanded = hlyl.sullivan(table, [0], [0.1])
    assert expanded.ex == approx([table.e0]) and "give a0=0.1" in expanded.notes[0]
    assert hlyl.sullivan(table, [0], [0.1], a0=0.1).ex == approx([book.of_counts(AREA)[0]["e"]])


def test_sullivan_warns_of_a_tiny_population_and_stays_above_zero():
    found = hlyl.sullivan(frame([[age, 200, 1 + age // 3] for age in book.STARTS]), [0], [0.9], [2], a0=0.1)
    assert found.low[0] == 0 and "4,000 is too small" in found.notes[-1]


def test_the_notes_say_nothing_of_an_expansion_that_was_not_used(run, tmp_path):
    frame([[*row, 0.25] for row in AREA], "prevalence").to_csv(tmp_path / "a.csv", index=False)
    assert "Kannisto" in run("sullivan", "a.csv")[2]
    for arguments in (("sullivan", "a.csv", "--a0", 0.1), ("decompose", "a.csv", "a.csv")):
        code, _, message = run(*arguments)
        assert code == 0 and "Kannisto" not in message and "expanded" not in message


def test_the_plot_has_a_point_for_each_area():
    other = book.area(1.4)
    axes = hlyl.life_expectancy([frame(AREA), frame(other)]).plot()
    assert axes.lines[0].get_xdata() == approx([book.of_counts(rows)[0]["e"] for rows in (AREA, other)])
    pyplot.close(axes.figure)


def test_a_closed_last_group_is_never_taken_for_an_open_one():
    (table,) = hlyl.from_frame(frame(AREA)[:-1])
    for attempt in (lambda: hlyl.life_expectancy(table), lambda: hlyl.sullivan(table, [0], [0.1], a0=0.1)):
        with pytest.raises(hlyl.InputError, match="must end with an open"):
            attempt()


def test_only_a_column_headed_prevalence_is_taken_from_the_table_itself():
    assert hlyl.sullivan(frame([[*row, 0.25] for row in AREA], "prevalence")).percent_healthy[0] == approx(75)
    with pytest.raises(hlyl.InputError, match="Give both ages and prevalence"):
        hlyl.sullivan(frame([[*row, 0.25] for row in AREA], "smokers"))


@pytest.mark.parametrize("with_deaths", [False, True])
def test_each_error_stays_with_its_age_where_the_two_start_at_different_ages(with_deaths):
    if not with_deaths:
        a, b = [["age", "ex", "se"], [65, 20, 0.3]], [["age", "ex", "se"], [0, 81, 0.9], [65, 21, 0.4]]
        variance = 0.25
    else:
        a, b = (
            hlyl.sullivan(frame(AREA), ages, [0.2] * len(ages), [300] * len(ages)) for ages in ([65], [0, 65])
        )
        variance = 2 * a.variance_total[0]
    for pair in ((a, b), (b, a)):
        assert hlyl.difference_test(*pair).standard_error ** 2 == approx([variance])


@pytest.mark.parametrize("level", [0.5, 0.95, 0.9999])
def test_what_is_withheld_does_not_follow_the_level(level):
    """The open group's 95% interval is 2·1.96·ex/√deaths wide: 15.7 years for the first, and 23.5 for the second."""
    shown, withheld = (
        hlyl.life_expectancy(frame([*AREA[:-1], [90, people, 4]]), level).ex[-1] for people in (32, 48)
    )
    assert shown == approx(8) and np.isnan(withheld)


def test_the_prevalence_is_read_from_the_same_range_as_its_table(run, tmp_path):
    blocks = (frame([[*row, ill] for row in AREA], "prevalence").to_csv(index=False) for ill in (0.5, 0.25))
    (tmp_path / "two.csv").write_text("\n".join(blocks))
    _, output, messages = run("sullivan", "two.csv", "--range", "A23:D43", "--format", "json")
    assert "Table: two.csv." in messages
    assert json.loads(output)[0]["percent_healthy"] == approx(75)
