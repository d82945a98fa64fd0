"""What a release offered or stored keeps working. The files here are as released: never regenerate one."""

import json
from pathlib import Path

import pytest
from pytest import approx

import hlyl
from addin.calc import host
from hlyl.who.store import data_folder
from scripts.office import Office
from scripts.public_interface import RECORD, interface
from scripts.validation.other_papers import ANTSIRANANA
from tests import independent_gaps, tables
from tests.function_library import Library
from tests.workbooks import cached, error_cells

HERE = Path(__file__).parent


def test_the_public_interface_only_grows():
    released, now = json.loads(RECORD.read_text()), interface()
    for name, words in released["ordered"].items():
        assert now["ordered"][name][: len(words.split())] == words.split()
    for name, words in released["unordered"].items():
        assert set(now["unordered"][name]) >= set(words.split())


def store_text(text):
    (data_folder() / "who").mkdir()
    (data_folder() / "who" / "mine.json").write_text(text)


def test_who_figures_of_format_1_open():
    store_text((HERE / "who-format-1.json").read_text())
    release = hlyl.load_release("mine")
    assert release.value("Canada", "female", 2019, "HLYL") == 12.5
    assert list(release.conflicts.values()) == [(60, 66)]


def test_who_figures_of_a_newer_format_are_refused():
    store_text('{"format_version": 99}')
    with pytest.raises(hlyl.FileError, match="newer"):
        hlyl.load_release("mine")


def sample(name, version):
    workbook = (HERE / f"{name}-format-{version}.xlsx").read_bytes()
    assert cached(workbook).custom_doc_props["hlyl_format_version"].value == version
    return workbook


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_life_table_workbook_works_with_todays_add_in(libreoffice, tmp_path, version):
    office = Office(tmp_path)
    host.install(office.profile)
    with office:
        office.open(sample("workbook", version))
        office.paste(tables.rows())
        assert [office["result_hlyl"], office["whatif_hlyl"]] == approx([tables.direct()] * 2)
        assert error_cells(office) == []


def test_a_grouped_deaths_workbook_of_format_2_works(office):
    office.open(sample("grouped-deaths", 2), recalculate=False)
    office["input_classes"] = list(
        map(list, zip(ANTSIRANANA.upper.tolist(), ANTSIRANANA.deaths.tolist(), strict=True))
    )
    assert office["result_shape"] == approx(10.02, abs=0.005)


@pytest.mark.parametrize("version", [1, 2])
def test_a_compare_workbook_works(office, version):
    office.open(sample("compare", version), recalculate=False)
    a, b = tables.rows(1980), tables.rows(2010)
    office["Paste A!A1"], office["Paste B!A1"] = a, b
    assert office["result_gap_direct"] == approx(tables.direct(b) - tables.direct(a), abs=0.001)


def test_a_health_expectancy_workbook_of_format_1_works(office):
    office.open(sample("health-expectancy", 1), recalculate=False)
    rows = independent_gaps.area()
    office["input_data"] = independent_gaps.cells(rows)
    assert office["result_ex"][0][0] == approx(independent_gaps.of_counts(rows)[0]["e"])


def test_a_function_library_of_format_1_works():
    assert Library(workbook=sample("functions", 1))("HLYL", tables.rows()) == approx(tables.direct())


def test_a_workbook_of_results_of_format_1_is_read(run, tmp_path):
    """Its two areas have one death rate at all ages, so each life expectancy is the inverse of that rate."""
    (tmp_path / "results.xlsx").write_bytes(sample("results", 1))
    sides = ["--population-a", "Hill", "--population-b", "Port"]
    found = json.loads(run("difference", "results.xlsx", *sides, "--format", "json")[1])
    assert found[0]["difference"] == approx(1 / 0.021 - 1 / 0.023)


def test_life_expectancy_keeps_the_released_name_for_its_labels():
    ages, people, deaths = zip(*independent_gaps.area(), strict=True)
    area = hlyl.life_table(ages=ages, deaths=deaths, exposure=people, sex="female")
    assert list(hlyl.life_expectancy(area).whose()["sex"]) == ["female"] * len(ages)
