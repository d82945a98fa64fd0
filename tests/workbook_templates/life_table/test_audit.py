"""The life table workbook says so when its formulas are typed over, or give wrong values."""

import re
from contextlib import contextmanager

import pytest
from pytest import approx

import hlyl
from scripts.workbook_checks.second_engine import Formulon
from scripts.workbook_checks.stored import StoredValues
from tests import tables
from tests.workbook_kinds import built
from tests.workbooks import error_cells, rewritten
from workbook_templates.life_table.build import life_table_book, life_table_workbook
from workbook_templates.life_table.content import Content
from workbook_templates.machinery.calculator.workbook import Calculation
from workbook_templates.machinery.copying import copied
from workbook_templates.machinery.sheet_data import Formula, positions

FILLED = "life table, filled"


@contextmanager
def restoring(book, cells):
    """LibreOffice copies the cells far to the right, and afterwards back."""
    sheet, address = cells.split("!")
    spare = re.sub("([A-Z]+)", r"B\1", address)
    book.copy(cells, f"{sheet}!{spare}")
    try:
        yield
    finally:
        book.copy(f"{sheet}!{spare}", cells)
        book[f"{sheet}!{spare}"] = None
    assert not book["result_status"].startswith("Problem")


def assert_reported(book, place):
    status = book["result_status"]
    assert status.startswith("Problem")
    assert f"{place} has been typed or pasted over, or gives a wrong value" in status
    assert all(words in status for words in ("Ctrl+Z", "Paste sheet", "What-if sheet"))
    assert book["result_summary"] == status


def test_another_table_pasted_over_the_columns_gives_no_figures(book):
    with restoring(book, "Life table!A6:J116"):
        book["Life table!A6"] = tables.rows(1950)
        assert_reported(book, "the range A6:A116 of the sheet Life table")
        assert book["Life table!A4"] == book["whatif_status"] == book["By age!A3"] == book["result_status"]
        assert [book[f"result_{name}"] for name in ("e0", "hlyl", "best", "weibull_shape")] == [""] * 4
        assert error_cells(book) == []


def test_a_blank_workbook_notices_that_paste_and_the_loss_of_its_status(own_book):
    own_book["Paste!A1:N500"], own_book["Life table!A4"] = None, "OK"
    assert_reported(own_book, "cell A4 of the sheet Life table")
    own_book["Life table!A6"] = tables.rows(1950)
    assert_reported(own_book, "A6:A116 of the sheet Life table")


def test_rows_and_columns_may_be_added_and_unwanted_results_removed(own_book):
    own_book.insert("Summary!A10", "rows")
    own_book.insert("Life table!L1", "columns")
    own_book.delete("Models!A1:A100", "rows")
    assert own_book["calc_audit_fault"] == ""
    assert own_book["result_summary"].startswith("At these death rates")


def test_a_formula_typed_over_with_its_own_value(book):
    cells = [f"Life table!{cell}" for cell in ("D56", "J116", "K6", "N96", "R8", "Q17", "A3")]
    for cell in (*cells, "Summary!J2", "What-if!B14", "By age!D40", "Models!C8"):
        with restoring(book, cell):
            book[cell] = book[cell]
            assert_reported(book, f"of the sheet {cell.partition('!')[0]}")


def test_a_formula_that_gives_a_slightly_wrong_value(book):
    places = {f"{letter}56": f"the range {letter}6:{letter}116" for letter in "ADJ"}
    places |= {f"{letter}56": f"the range {letter}6:{letter}115" for letter in "BKLMN"}
    for cell, place in (places | {"R8": "cell R8"}).items():
        with restoring(book, f"Life table!{cell}"):
            book.ask("formula", f"Life table!{cell}", f"={book[f'Life table!{cell}']!r}*1.001")
            assert_reported(book, f"{place} of the sheet Life table")


def test_sentences_are_compared_without_being_cut_off_in_the_list(book):
    repeated = [row for row in book["Audit!B6:F200"] if row[-1] == "The formula is worked out again."]
    assert repeated and max(len(str(cell)) for row in repeated for cell in row[:2]) <= 24
    with restoring(book, "Life table!A3"):
        book.ask("formula", "Life table!A3", '="Another headline"')
        assert_reported(book, "cell A3 of the sheet Life table")


def test_every_formula_on_life_table_is_counted():
    book = life_table_book(Content())
    audit = " ".join(cell.text for cell, _ in book.cells["Audit"].values() if type(cell) is Formula)
    ranges = re.findall(r"ISFORMULA\('Life table'!([$\w:]+)\)", audit)
    counted = {position for address in ranges for position in positions(address)}
    formulas = {position for position, (cell, _) in book.cells["Life table"].items() if type(cell) is Formula}
    # The release to calibrate to is an input, which starts as a formula.
    assert formulas - counted == set(positions("V2"))


def test_a_table_whose_columns_do_not_add_up_is_warned_of(book):
    book.paste([[tables.TITLE], tables.HEADER, *tables.edited(50, "Lx", 990_000.0)])
    assert book["result_status"].startswith("Check")
    assert "The life table does not add up: the sum of Lx" in book["result_status"]


def test_a_program_that_repeats_the_first_cells_references_is_noticed(monkeypatch, own_book):
    """This is what Excel is reported to do with a shared formula that refers to another sheet."""
    monkeypatch.setattr(
        "workbook_templates.machinery.sheet_data.copied",
        lambda formula, *moves: formula if "!" in formula else copied(formula, *moves),
    )
    own_book.open(life_table_workbook(Content(table=tables.life_table())))
    assert own_book["result_status"].startswith("Problem")


def test_a_program_that_calculates_differently_is_noticed_until_an_input_changes(office):
    office.open(rewritten(built(FILLED), "AVERAGE('Life table'!$N", "0.01+AVERAGE('Life table'!$N"))
    right = tables.direct()
    said = f"the direct estimate is {right + 0.01:.3f}, but for the same inputs HLYL found {right:.3f}"
    for cell, other in (
        ("Paste!D60", 0.00001 + office["Paste!D60"]),
        ("Paste!A1", "Sweden, males"),
        ("Paste!A200", "A remark"),
        ("input_sex", "both"),
        ("input_year", 2010),
    ):
        assert said in office["result_status"]
        original, office[cell] = office[cell], other
        assert "calculates differently" not in office["result_status"]
        office[cell] = original or None
    office.open(built("life table, blank"))


@pytest.mark.parametrize(("name", "year"), [("SWE.fltper", 1800), ("ISL.fltper", 1990), ("BEL.mltper", 1940)])
def test_hard_tables_give_no_false_alarm(data, name, year):
    table = hlyl.read_table(data / "hmd" / f"{name}_1x1.txt", year=year)
    calculation = Calculation(life_table_book(Content(table=table)))
    with calculation.running():
        assert calculation.evaluate("result_status").startswith(("OK", "Check"))
        assert calculation.evaluate('COUNTIF(Audit!E1:E400,"no")') == 0


def test_the_main_job_in_both_engines(data, run, tmp_path, office):
    assert run("fill", data / "hmd" / "CAN.fltper_1x1.txt", "--year", 2000, "-o", "can.xlsx")[0] == 0
    workbook = (tmp_path / "can.xlsx").read_bytes()
    office.open(workbook)
    for engine in (office, Formulon(workbook), StoredValues(workbook)):
        assert engine["result_hlyl"] == approx(9.376, abs=5e-4)
        assert engine["result_status"].startswith("OK")
        assert engine["calc_audit_fault"] == ""
    assert {passes for (passes,) in office["Audit!E1:E400"]} == {"yes", "Passes", ""}
    office.open(built("life table, blank"))
