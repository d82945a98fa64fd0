"""The library's names as the file holds them, and the lint that stands in for Excel's reading of them."""

import ironcalc
import pytest
from openpyxl.workbook.defined_name import DefinedName
from pytest import approx

from scripts.workbook_checks.lambda_lint import lambda_lint
from scripts.workbook_checks.second_engine import Formulon
from scripts.workbook_checks.stored import MAIN, Stored
from tests import tables
from tests.function_library import add_in
from tests.workbook_kinds import built
from udfs import FUNCTIONS
from workbook_templates.function_library.definitions import LIBRARY_FUNCTIONS
from workbook_templates.function_library.language import HELPER, Definition
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.calculator.formula_tree import parse
from workbook_templates.machinery.packaging import to_bytes, unpack
from workbook_templates.machinery.page import Page

OTHER_LAYOUTS = ("age and qx", "qx alone", "whole lines")


@pytest.fixture(scope="module")
def stored():
    return Stored(built("function library"))


def test_the_public_names_are_the_thirteen_functions(stored):
    promised = """BX EXTEND_TABLE CUM_MORTALITY AVG_MORTALITY PLYL HLYL HEALTHY_LE WEIBULL_SHAPE WEIBULL_SCALE
    MODAL_AGE SCALE_MORTALITY SULLIVAN TABLE_CHECK"""
    assert {name for name in stored.names if not name.startswith(HELPER)} == set(promised.split())


@pytest.mark.parametrize("name", LIBRARY_FUNCTIONS)
def test_the_arguments_are_the_add_ins(stored, name):
    declared = [part.text.removesuffix("_") for part in parse(stored.names[name]).parts[:-1]]
    assert declared == [f"_xl{'op' if a.optional else 'pm'}.{a.name}" for a in FUNCTIONS[name].arguments]


def test_every_helper_is_used(stored):
    called = {
        node.text
        for formula in stored.names.values()
        for node in parse(formula).walk()
        if node.kind == "call"
    }
    assert set(stored.names) - called == set(LIBRARY_FUNCTIONS)


def test_each_call_on_the_one_sheet_is_a_dynamic_array(stored):
    (sheet,) = stored.sheets.values()
    calls = [
        cell
        for cell in sheet.iter(f"{MAIN}c")
        if any(f"{name}(" in cell.findtext(f"{MAIN}f", "") for name in FUNCTIONS)
    ]
    assert len(calls) == len(LIBRARY_FUNCTIONS) + len(OTHER_LAYOUTS)
    assert {(cell.get("cm"), cell.find(f"{MAIN}f").get("t")) for cell in calls} == {("1", "array")}
    assert b"XLDAPR" in unpack(built("function library"))["xl/metadata.xml"]


def test_the_sheet_says_ok_only_where_the_functions_run(office):
    assert Formulon(built("function library"))["'HLYL functions'!A3"].startswith("OK")
    office.open(built("function library"), recalculate=False)
    assert office["A3"].startswith("Problem")
    assert [(result[:3], verdict) for result, _, verdict in office["L11:N26"]] == [("Err", "Differs")] * 16


def test_the_sheet_checks_each_layout():
    sheet = Formulon(built("function library"))
    for row, layout, first_qx in zip((24, 25, 26), OTHER_LAYOUTS, ("V40", "V40", "X40"), strict=True):
        assert layout in sheet[f"'HLYL functions'!C{row}"]
        sheet[f"'HLYL functions'!{first_qx}"] = "spoiled"
        assert sheet[f"'HLYL functions'!L{row}:N{row}"] == [["#VALUE!", approx(9.078, abs=0.001), "Differs"]]


def test_ironcalc_runs_the_file_as_it_is_with_arguments_left_out(tmp_path):
    """formulon cannot read optional parameters, so only IronCalc tries them."""
    (tmp_path / "library.xlsx").write_bytes(built("function library"))
    model = ironcalc.load_from_xlsx(str(tmp_path / "library.xlsx"), "en", "UTC", "en")
    model.add_sheet("Mine")
    for row, cells in enumerate(tables.rows(), start=1):
        for column, cell in enumerate(cells, start=1):
            (model.update_cell_with_text if isinstance(cell, str) else model.update_cell_with_number)(
                1, row, column, cell
            )
    expected = {
        "HLYL(A1:J111)": tables.direct(),
        "HLYL(A1:J111,,,,2)": 2 * tables.direct(),
        'HLYL(A1:J111,"peak",,2010)': max(tables.bx()),
        'HLYL(A1:J111,"",Z1,"",2)': 2 * tables.direct(),
        'MAX(BX(A1:J111,"mx",TRUE))': tables.direct(rate="mx"),
        "WEIBULL_SHAPE(A1:J111,,30)": add_in("WEIBULL_SHAPE", tables.rows(), "", 30),
        "HLYL(A1:J111,,,,,,,,,2010)": "#VALUE!",
    }
    for row, formula in enumerate(expected, start=1):
        model.set_user_input(1, row, 12, f"={formula}")
    # One expected value is spoiled, to show that the sheet's own check is calculated afresh and can fail.
    model.update_cell_with_number(0, 11, 13, 0.0)
    model.evaluate()
    found = [model.get_cell_value(1, row, 12) for row in range(1, len(expected) + 1)]
    assert found == approx(list(expected.values()))
    assert [model.get_cell_value(0, row, 14) for row in range(11, 27)] == ["Differs"] + ["Agrees"] * 15


def rules_broken(formula, name="TWICE", comment="Help."):
    book = Book("Test")
    Page(book, "Sheet")
    book.defined_names["SAME"] = DefinedName(
        "SAME", comment="Help.", attr_text="_xlfn.LAMBDA(_xlpm.x,_xlpm.x)"
    )
    stored = formula if formula.startswith("_xl") else Definition(name, formula, "").stored
    book.defined_names[name] = DefinedName(name, comment=comment, attr_text=stored)
    return {fault.split(": ")[1] for fault in lambda_lint(to_bytes(book))}


@pytest.mark.parametrize(
    ("rule", "formula"),
    [
        ("name", "_xlfn.LAMBDA(_xlpm.e1,_xlpm.e1)"),
        ("name", "LAMBDA(r, r)"),
        ("name", "LAMBDA(x, LET(y, 1, y, 2, y))"),
        ("name", "LAMBDA(rate, rate(1))"),
        ("unknown", "LAMBDA(x, y)"),
        ("unknown", "LAMBDA(x, LET(y, y, x))"),
        ("unknown", "LAMBDA(x, BYROW(x, 1))"),
        ("unknown", "_xlfn.LAMBDA(_xlop.x,_xlop.x)"),
        ("unknown", "_xlfn.LAMBDA(_xlpm.x,_xlfn.FILTER(_xlpm.x,1))"),
        ("arguments", "LAMBDA(x, SAME(x, x))"),
        ("arguments", "LAMBDA(x, LET(y, x))"),
        ("array", "LAMBDA(x, INDEX(HSTACK(x, 0), 1))"),
        ("array", "LAMBDA(x, INDEX(x, 1, 1))"),
        ("reference", "_xlfn.LAMBDA(_xlpm.x,Sheet!$A$1)"),
        ("limit", f'LAMBDA(x, "{"a" * 256}")'),
        ("limit", f"LAMBDA(x, {'+'.join(['SUM(x,x,x,x,x,x)'] * 200)})"),
    ],
    ids=lambda value: value[:40],
)
def test_the_lint_notices(rule, formula):
    assert rules_broken(formula) == {rule}


def test_the_lint_looks_at_the_name_and_its_comment():
    sound = "LAMBDA(x, [y], LET(z, SAME(x), twice, LAMBDA(w, 2 * w), IF(ISOMITTED(y), twice(z), y)))"
    assert rules_broken(sound) == set()
    assert rules_broken(sound, name="BX2") == {"name"}
    assert rules_broken(sound, comment="a" * 256) == rules_broken(sound, comment=None) == {"comment"}
