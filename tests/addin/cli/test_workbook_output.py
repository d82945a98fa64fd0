"""Any printed table can be written as a workbook."""

import json
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from addin.cli.output import Destination
from hlyl.results.ranking import Ranking
from hlyl.results.result import Listing
from tests import independent_health as health
from tests import tables

COMMANDS = [
    ["estimate", "--method", "best,direct"],
    ["decompose", "older.txt", "--width", 10],
    ["extend"],
    ["by-age"],
    ["interval", "--size", 100_000, "--replicates", 100],
    ["what-if", "--factor", 0.9],
    ["scale", "--factor", 0.9],
    ["fit", "--law", "gompertz"],
    ["curve", "--law", "gompertz"],
    ["stability"],
    ["health-state"],
]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_the_workbook_holds_the_printed_rows_and_messages(run, tmp_path, command):
    tables.write(tmp_path / "t.txt", 2010)
    tables.write(tmp_path / "older.txt", 1980)
    _, output, messages = run(*command, "t.txt", "--format", "json")
    assert run(*command, "t.txt", "-o", "r.xlsx")[0] == 0
    book, printed = openpyxl.load_workbook("r.xlsx"), json.loads(output)
    header, *rows = book["Results"].iter_rows(min_row=4, values_only=True)
    assert list(header) == list(printed[0])
    for row, expected in zip(rows, printed, strict=True):
        assert list(row) == approx([None if value == "" else value for value in expected.values()])
    asked, *notes = (note for (note,) in book["Notes"].iter_rows(min_row=3, values_only=True))
    assert f"hlyl {command[0]}" in asked
    assert notes == messages.splitlines()


def test_a_table_written_as_a_workbook_is_read_back(run, tmp_path):
    run("scale", tables.write(tmp_path / "t.txt", 2010), "--factor", 1, "-o", "r.xlsx")
    (row,) = json.loads(run("estimate", "r.xlsx", "--format", "json")[1])
    assert (row["population"], row["e0"]) == ("Sweden", approx(tables.life_table().e0, abs=0.01))


def test_an_unknown_extension_is_refused_unless_the_format_is_given(run, tmp_path):
    path = tables.write(tmp_path / "t.txt", 2010)
    code, _, message = run("by-age", path, "-o", "r.parquet")
    assert code == 1 and "does not write .parquet" in message and not Path("r.parquet").exists()
    for options in (["r.dat", "--format", "csv"], ["results"], ["r.TXT"]):
        assert run("by-age", path, "-o", *options)[0] == 0


def test_a_tsv_file_has_tabs_for_commas(run, tmp_path):
    path = tables.write(tmp_path / "t.txt", 2010)
    assert run("by-age", path, "-o", "r.tsv")[0] == 0
    assert Path("r.tsv").read_text() == run("by-age", path, "--format", "csv")[1].replace(",", "\t")


def test_zero_has_no_sign(capsys):
    Destination("table").show(Listing({"gap": [-1e-12, -0.0, -0.01]}))
    Destination("csv").show(Listing({"gap": [-0.0]}))
    assert capsys.readouterr().out.split() == ["gap", "0.000000", "0.000000", "-0.010000", "gap", "0"]


def areas(folder, **years):
    return [
        tables.write(folder / f"{name}.txt", year, title=tables.TITLE.replace("Sweden", name))
        for name, year in years.items()
    ]


def ranking(path):
    sheet = openpyxl.load_workbook(path)["Ranking"]
    (chart,) = sheet._charts
    return list(sheet.iter_rows(min_row=4, values_only=True)), chart.series[0]


@pytest.mark.parametrize("age", [0, 60])
def test_estimate_ranks_many_areas_by_its_first_figure_with_its_interval(run, tmp_path, age):
    files = areas(tmp_path, Hill=1995, Port=2019, Vale=2005)
    assert run("estimate", *files, "--method", "gini,best,direct", "--age", age, "-o", "r.xlsx")[0] == 0
    (header, *rows), series = ranking("r.xlsx")
    assert header[:7] == ("rank", "area", "best", "low", "high", "below", "above")
    assert [row[1] for row in rows] == ["Port, 2019", "Vale, 2005", "Hill, 1995"]
    lost, low, high = health.calibrated(tables.rows(2019), age=age)
    assert rows[0][2:7] == approx((lost, low, high, lost - low, high - lost))
    assert series.errBars.plus.numRef.f == "Ranking!$G$5:$G$7"


@pytest.mark.parametrize("options", [["--method", "direct,best"], []], ids=["results", "comparison"])
def test_a_figure_with_no_interval_is_ranked_alone(run, tmp_path, options):
    files = areas(tmp_path, Hill=1950, Port=2019)
    assert run("estimate", *files, *options, "-o", "r.xlsx")[0] == 0
    (header, *rows), series = ranking("r.xlsx")
    assert series.errBars is None
    expected = sorted((tables.direct(tables.rows(year)) for year in (1950, 2019)), reverse=True)
    assert "low" not in header and [row[2] for row in rows] == approx(expected)


@pytest.mark.parametrize(("year", "shared"), [(2019, "(female, 2019)"), (1995, "(female)")])
def test_the_ranking_names_what_the_areas_share(run, tmp_path, year, shared):
    assert run("estimate", *areas(tmp_path, Hill=year, Port=2019), "-o", "r.xlsx")[0] == 0
    assert openpyxl.load_workbook("r.xlsx")["Ranking"]["A1"].value.endswith(f"at birth {shared}")


def test_a_long_name_wraps_and_leaves_the_chart_on_the_screen(tmp_path):
    columns = {"population": ["England and Wales, Civilian National Population", "Port"], "ex": [81.0, 80.0]}
    Destination(output=tmp_path / "r.xlsx").show(
        Listing(columns), ranking=Ranking("Life expectancy", "ex", 0)
    )
    sheet = openpyxl.load_workbook(tmp_path / "r.xlsx")["Ranking"]
    assert sheet.column_dimensions["B"].width < 30 and sheet["B5"].alignment.wrap_text
    assert sheet.row_dimensions[5].height > 1.5 * sheet.row_dimensions[6].height


@pytest.mark.parametrize("name", ["Port", "England and Wales, Total Population"])
def test_the_chart_is_as_high_as_a_laptop_shows_however_long_the_names_are(tmp_path, name):
    columns = {"population": [f"{name} {n}" for n in range(40)], "ex": [70.0 + n for n in range(40)]}
    Destination(output=tmp_path / "r.xlsx").show(
        Listing(columns), ranking=Ranking("Life expectancy", "ex", 0)
    )
    sheet = openpyxl.load_workbook(tmp_path / "r.xlsx")["Ranking"]
    anchor = sheet._charts[0].anchor
    rows = range(anchor._from.row + 1, anchor.to.row + 1)
    assert 340 < sum(sheet.row_dimensions[row].height for row in rows) < 410


def test_the_comparison_keeps_its_results_before_its_guide(run, tmp_path):
    assert run("estimate", *areas(tmp_path, Hill=1950, Port=2019), "-o", "r.xlsx")[0] == 0
    assert openpyxl.load_workbook("r.xlsx").sheetnames == ["Comparison", "Agreement", "Ranking", "Guide"]


@pytest.mark.parametrize(("count", "is_hidden"), [(99, False), (100, True)])
def test_the_chart_leaves_out_ranks_that_would_run_together(tmp_path, count, is_hidden):
    columns = {"population": [f"Area {n}" for n in range(count)], "ex": [70 + n / 10 for n in range(count)]}
    Destination(output=tmp_path / "r.xlsx").show(
        Listing(columns), ranking=Ranking("Life expectancy", "ex", 0)
    )
    (chart,) = openpyxl.load_workbook(tmp_path / "r.xlsx")["Ranking"]._charts
    assert chart.x_axis.delete is is_hidden


def test_difference_reads_a_ranked_workbook_without_being_told_the_sheet(run, tmp_path):
    """With one death rate at all ages, life expectancy is its inverse."""
    rows = [
        f"{name},{age},{deaths},10000" for name, deaths in (("Hill", 230), ("Port", 210)) for age in range(91)
    ]
    (tmp_path / "areas.csv").write_text("\n".join(["area,age,deaths,population", *rows]))
    assert run("life-expectancy", "areas.csv", "--a0", 0.5, "-o", "r.xlsx")[0] == 0
    assert len(ranking("r.xlsx")[0]) > 2
    sides = ["--population-a", "Hill", "--population-b", "Port"]
    found = json.loads(run("difference", "r.xlsx", *sides, "--format", "json")[1])
    assert found[0]["difference"] == approx(1 / 0.021 - 1 / 0.023)


def test_the_years_of_one_area_are_not_ranked(run, tmp_path):
    run("estimate", tables.write(tmp_path / "t.txt", 2000, 2010), "--method", "best", "-o", "r.xlsx")
    assert openpyxl.load_workbook("r.xlsx").sheetnames == ["Results", "Notes"]


def test_the_list_of_whos_releases_can_be_written(run):
    assert run("who", "list", "-o", "r.xlsx")[0] == 0
    book = openpyxl.load_workbook("r.xlsx")
    assert [book["Results"][cell].value for cell in ("A4", "A5", "B5")] == [
        "release",
        "paper2019",
        "2000-2010",
    ]
    assert "New workbooks use paper2019" in book["Notes"]["A4"].value
    assert json.loads(run("who", "list", "--format", "json")[1])[0]["places"] == 20
