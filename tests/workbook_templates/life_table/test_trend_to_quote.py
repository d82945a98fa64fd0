"""The Trend sheet's healthy years follow the figure to quote, and name its source."""

import pytest
from pytest import approx

import hlyl
from hlyl.who.release import Key, Release
from scripts.shared_data import who_release
from tests import independent_health, tables
from tests.pastes import Pasted
from tests.workbook_kinds import built
from tests.workbooks import cached, error_cells
from workbook_templates.life_table.build import life_table_book, life_table_workbook
from workbook_templates.life_table.content import Content
from workbook_templates.pasted_table.paste_sheet import GAPS_ARE_MEANT, NOTE_MARK

# Made up: the years lost at birth and at 60.
LOST = {2000: (10.5, 5.0), 2004: (12.0, 6.25), 2020: (13.0, 6.5)}
RELEASE = Release(
    "ghe2021",
    {
        Key("SWE", "female", year, f"{name}{age}"): expectancy - lost * (name == "hale")
        for year, both in LOST.items()
        for age, expectancy, lost in zip(("", "60"), (82, 24), both, strict=True)
        for name in ("le", "hale")
    },
)
YEARS = (1978, 1979, 2000, 2002, 2003, 2004, 2019, 2020)


def anchored(year, anchor, lost=None):
    figures = lost or LOST[anchor]
    value = independent_health.anchored(*figures, tables.rows(anchor), tables.rows(year))
    return approx(value, abs=0.001), f"anchored on {anchor}"


def calibrated(year):
    return approx(independent_health.calibrated(tables.rows(year))[0]), "calibrated"


def to_quote(rows):
    """By year: the years lost and their source."""
    rows = [row for row in rows if row[0] not in ("", None)]
    assert [row[8] for row in rows] == approx([row[1] - row[6] for row in rows])
    return {row[0]: (row[6], row[7]) for row in rows}


@pytest.fixture(scope="module")
def book():
    return life_table_book(Content(who=RELEASE))


def trend(book, years=YEARS, title="Sweden, Life tables (period 1x1), Females", **inputs):
    title, _, *lines = tables.lines(*years, title=title)
    workbook = Pasted(
        [[line] for line in (title, f"{NOTE_MARK} {GAPS_ARE_MEANT}", *lines)], book=book, **inputs
    )
    return to_quote(workbook["Trend!A6:J30"]), workbook


# An anchor is at most 21 years away, is the earlier of two that are equally near, and is not 2020.
EXPECTED = {
    1978: calibrated(1978),
    1979: anchored(1979, 2000),
    2000: (10.5, "WHO"),
    2002: anchored(2002, 2000),
    2003: anchored(2003, 2004),
    2004: (12, "WHO"),
    2019: anchored(2019, 2004),
    2020: (13, "WHO"),
}


@pytest.mark.parametrize("picked", [1978, 2003, 2020])
def test_each_year_has_its_own_rule_whichever_is_picked(book, picked):
    found, workbook = trend(book, year=picked)
    assert found == EXPECTED
    assert found[picked][0] == workbook["result_best"]


def test_the_anchor_need_not_be_a_row_of_the_trend(book):
    found, _ = trend(book, (2000, 2001, 2002, 2003), trend_first_year=2001)
    assert found == {year: anchored(year, 2000) for year in (2001, 2002, 2003)}


def test_a_filled_workbook_follows_the_rule_in_the_years_that_are_not_pasted():
    series = [tables.life_table(tables.rows(year)) for year in YEARS]
    filled = cached(
        life_table_workbook(Content(who=RELEASE, table=series[2], series=series, country="Sweden"))
    )
    assert to_quote([[cell.value for cell in row] for row in filled["Trend"]["A6:J30"]]) == EXPECTED


@pytest.mark.parametrize("inputs", [{"who_year": 2003, "year": 1978}, {"year": 2003}])
def test_typed_figures_overrule_whos(book, inputs):
    found, _ = trend(book, who_le=80, who_hale=69, **inputs)
    expected = {year: anchored(year, 2003, (11, None)) for year in YEARS}
    assert found == expected | {1978: calibrated(1978), 1979: calibrated(1979), 2003: (11, "typed")}


def test_whos_figures_are_not_those_of_a_part_of_the_country(book):
    found, _ = trend(book, title="Gotland, Life tables (period 1x1), Females", country="Sweden")
    assert found == {year: calibrated(year) for year in YEARS}


def test_with_no_gender_it_is_direct_and_no_year_is_too_early(book):
    found, workbook = trend(book, (1923, 1924), title="Sweden, Life tables (period 1x1)")
    assert found == {year: (approx(tables.direct(tables.rows(year))), "direct") for year in (1923, 1924)}
    assert workbook["result_trend_status"].startswith("OK")


@pytest.mark.parametrize(
    ("years", "word"), [((1989, 1990), "Check"), ((1923,), "Check"), ((1990, 1991), "OK")]
)
def test_years_before_any_health_data_are_not_ok(book, years, word):
    status = trend(book, years)[1]["result_trend_status"]
    assert status.startswith(word)
    assert ("No health data from before 1990" in status) == (word == "Check")


def test_the_built_in_figures_anchor_nothing():
    found, _ = trend(life_table_book(Content()), (2009, 2010), year=2010)
    assert [source for _, source in found.values()] == ["calibrated", "WHO"]


def test_a_figure_from_another_release_is_pointed_out():
    found, workbook = trend(life_table_book(Content()), (2009, 2010, 2011))
    # The 2019 paper prints WHO's 2016 estimates for 2010.
    assert found == {2009: calibrated(2009), 2010: (approx(83.48 - 72.97), "WHO"), 2011: calibrated(2011)}
    assert "another release" in workbook["result_trend_status"]


def drawn(workbook, heading):
    """The first three points of a line in the trend's charts. None is left out."""
    columns = {name: cells for name, *cells in zip(*workbook["Chart data!E120:K123"], strict=True)}
    return [cell if isinstance(cell, float) else None for cell in columns[heading]]


@pytest.mark.parametrize(("picked", "is_joined"), [(2011, False), (2010, True)])
def test_the_lines_join_a_built_in_figure_only_to_estimates_of_its_release(picked, is_joined):
    found, workbook = trend(life_table_book(Content()), (2009, 2010, 2011), year=picked)
    assert found[2010] == (approx(83.48 - 72.97), "WHO")
    assert drawn(workbook, "To quote") == [
        found[2009][0],
        found[2010][0] if is_joined else None,
        found[2011][0],
    ]
    assert (drawn(workbook, "Healthy")[1] is not None) == is_joined


@pytest.mark.parametrize(
    ("name", "first"), [("SWE.fltper_1x1.txt", 1973), ("layouts/USA.fltper_5x1.txt", 1963)]
)
def test_it_agrees_with_python_where_the_anchors_are_pasted(data, name, first):
    path, release = data / "hmd" / name, who_release("ghe2016")
    rows = [[line] for line in path.read_text().splitlines()]
    found = to_quote(
        Pasted(rows, book=life_table_book(Content(who=release)), trend_first_year=first, trend_step=2)[
            "Trend!A6:J30"
        ]
    )
    every = hlyl.read_tables(path)
    best = hlyl.years_lost(
        [t for t in every if int(t.label.year) in found], "best", anchor=hlyl.Anchor(who=release, among=every)
    )
    assert [lost for lost, _ in found.values()] == approx(best.values.tolist(), abs=0.001)
    assert [source.split()[0].replace("WHO", "known") for _, source in found.values()] == list(best.rules)


def test_australian_women_with_whos_files_pasted(office, data):
    """The tables are made up, and WHO's figures are real."""
    lines = tables.lines(*range(1995, 2020), title=tables.TITLE.replace("Sweden", "Australia"))
    office.open(built("life table, blank"), recalculate=False)
    office.paste([[line] for line in lines])
    files = {"A1": "sources/90E2E48_ALL_LATEST.csv", "Q1": "who/portal/C64284D_ALL_LATEST.csv"}
    for cell, file in files.items():
        office[f"WHO paste!{cell}"] = [
            [line] for line in (data / file).read_text(encoding="utf-8").splitlines()
        ]
    found = to_quote(office["Trend!A6:J30"])
    assert found[2019] == (approx(13.7, abs=0.05), "WHO")
    for year in (2019, 1995):
        office["input_year"] = year
        assert office["result_best"] == approx(found[year][0], abs=0.001)
    assert found[1995][1] == "anchored on 2000"
    assert error_cells(office) == []
