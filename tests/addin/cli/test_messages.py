"""What the commands say beside their results."""

import pytest

from tests import tables


@pytest.mark.parametrize(("files", "last_words"), [(20, "bad19.csv"), (23, "And 3 more errors.")])
def test_only_the_first_twenty_faults_are_shown(run, tmp_path, files, last_words):
    for number in range(files):
        (tmp_path / f"bad{number:02}.csv").write_text("Nothing here\n")
    code, _, message = run("estimate", tmp_path)
    lines = message.splitlines()
    assert (code, sum(line.startswith("Error:") for line in lines)) == (1, 20)
    assert last_words in lines[-1]


def test_a_comparison_of_different_latest_years_is_pointed_out(run, tmp_path):
    a, b = tables.write(tmp_path / "a.txt", 1980, 2000), tables.write(tmp_path / "b.txt", 1980, 2010)
    assert "the two differ" in run("decompose", a, b)[2]
    code, _, message = run("decompose", a, b, "--year-a", 2000, "--year-b", 2010)
    assert code == 0 and "the two differ" not in message


@pytest.mark.parametrize("command", ["template", "fill t.txt", "estimate t.txt", "decompose t.txt t.txt"])
def test_no_file_is_replaced_unasked(run, tmp_path, command):
    tables.write(tmp_path / "t.txt")
    (tmp_path / "mine.xlsx").write_text("My work")
    code, _, message = run(*command.split(), "-o", "mine.xlsx")
    assert (code, (tmp_path / "mine.xlsx").read_text()) == (1, "My work") and "--force" in message


def test_a_year_is_preferred_to_a_period_that_holds_it(run, tmp_path):
    rows = [
        f"{year},{age},{q}" for year in ("2009-2011", "2010") for age, q in enumerate(tables.column("qx"))
    ]
    (tmp_path / "t.csv").write_text("\n".join(["Year,Age,qx", *rows]))
    _, output, _ = run("estimate", "t.csv", "--year", 2010, "--format", "csv")
    assert [line.split(",")[3] for line in output.splitlines()] == ["year", "2010"]


def test_a_folder_is_left_alone_if_one_of_its_workbooks_exists(run, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "sweden-female-2010.xlsx").write_text("My work")
    code, _, _ = run("fill", tables.write(tmp_path / "t.txt", 1980, 2010), "--year", "1980,2010", "-o", "out")
    assert (code, [path.read_text() for path in (tmp_path / "out").iterdir()]) == (1, ["My work"])


def test_decompose_names_the_areas_that_the_latest_year_leaves_out(run, tmp_path):
    keys = ("North,2019", "North,2020", "South,2019")
    rows = [f"{key},{age},{q}" for key in keys for age, q in enumerate(tables.column("qx"))]
    (tmp_path / "areas.csv").write_text("\n".join(["area,year,age,qx", *rows]))
    code, _, message = run("decompose", "areas.csv", tables.write(tmp_path / "b.txt"))
    assert code == 0 and "latest year, 2020, and were left out: South." in message
