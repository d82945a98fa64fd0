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
from tests import tables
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


def test_a_workbook_of_format_1_works_with_todays_add_in(libreoffice, tmp_path):
    workbook, office = (HERE / "workbook-format-1.xlsx").read_bytes(), Office(tmp_path)
    assert cached(workbook).custom_doc_props["hlyl_format_version"].value == 1
    host.install(office.profile)
    with office:
        office.open(workbook)
        office.paste(tables.rows())
        assert [office["result_hlyl"], office["whatif_hlyl"]] == approx([tables.direct()] * 2)
        assert error_cells(office) == []
