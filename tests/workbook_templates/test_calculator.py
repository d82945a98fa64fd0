"""The calculator, on sheets small enough to work out by hand."""

import pytest

from tests.workbooks import cached
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.packaging import to_bytes
from workbook_templates.machinery.page import Page
from workbook_templates.machinery.styles import NUMBER


def sheet_with(*rows):
    page = Page(Book("Test"), "Sheet")
    page.rows("A1", rows, [NUMBER] * len(rows[0]))
    return page


def stored(page, address):
    return [[cell.value for cell in row] for row in cached(to_bytes(page.workbook))["Sheet"][address]]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ('IF(A1,"a,)",MAX(1,2))', "a,)"),
        ("IF('a, (b'!A1,SUM(1,2),0)", 3),
        ("IF(A1,1,2)+IF(B1,3,4)", 5),
        ("IF(B1,1/B1,IFERROR(1/B1,7))", 7),
    ],
)
def test_if_works_out_only_the_branch_that_is_taken(formula, expected):
    page = sheet_with([True, False])
    Page(page.workbook, "a, (b").put("A1", True)
    page.formula("A2", formula)
    assert stored(page, "A2:A2") == [[expected]]


def test_a_copied_formula_moves_the_references_without_a_dollar():
    page = sheet_with([True, False], [1, 5], [3, 7])
    page.fill("D2:E3", 'IF(A$1,IF(A2>2,A2,-A2),"")')
    page.fill("F2:F3", 'IF(ROW()=3,"last","")')
    assert stored(page, "D2:F3") == [[-1, None, None], [3, None, "last"]]


def test_an_error_in_an_array_formula_stays_in_its_row():
    page = sheet_with([2, 12], [0, None], [4, None])
    page.array("C1:C3", 'IFERROR(B1/A$1:A$3,"none")')
    page.array("D1:D3", "A1:A3/SUM(A1:A2)")
    page.array("E1:E3", "A1:A3-MAX(A1:A3)")
    assert stored(page, "C1:E3") == [[6, 1, -2], ["none", 0, -4], [3, 2, 0]]


def test_an_error_in_an_array_counts_only_where_its_branch_is_taken():
    page = sheet_with([2], [0], ["x"])
    page.array("B1:B3", "IF(A1:A3=0,NA(),8/A1:A3)")
    page.array("C1:C3", 'IF(1/A1:A3>0,"yes","no")')
    page.array("D1:D3", 'ISERROR(LN(A1:A3))&LEN(A1:A3&"a")')
    page.array("E1:E3", "SUM(IFERROR(8/A1:A3,1))")
    assert stored(page, "B1:E3") == [
        [4, "yes", "FALSE2", 6],
        ["#N/A", "#DIV/0!", "TRUE2", 6],
        ["#VALUE!", "#VALUE!", "TRUE2", 6],
    ]


def test_an_error_in_a_condition_or_in_a_cell_is_passed_on():
    page = sheet_with([0], [2])
    page.fill("B1:B2", "1/A1")
    page.fill("C1:C2", "IF($B$1>0,1,2)")
    page.fill("D1:D2", 'B1=""')
    assert stored(page, "B1:D2") == [["#DIV/0!"] * 3, [0.5, "#DIV/0!", False]]


def test_if_chooses_cell_by_cell_in_an_array_formula():
    page = sheet_with([1, None], ["IF(", 4])
    page.array("D1:E2", 'IF(A1:B2="","IF(none)",A1:B2)')
    assert stored(page, "D1:E2") == [[1, "IF(none)"], ["IF(", 4]]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ('COUNTIF(A1:E1,"<"&3)', 2),
        ('COUNTIF(A1:E1,"q*")', 2),
        ('COUNTIF(A1:E1,"qx")', 1),
        ("COUNTIF(A1:E1,2)", 1),
        ('0.00005&""', "0.00005"),
        ('0.0000900040501822582&""', "9.00040501822582E-05"),
    ],
)
def test_counting_and_numbers_as_text(formula, expected):
    page = sheet_with([1, 2, 3, "QX", "q(x)"])
    page.formula("A2", formula)
    assert stored(page, "A2:A2") == [[expected]]


def test_formulas_are_counted_without_being_calculated():
    page = sheet_with([1, None])
    page.array("A2:B2", "A1:B1")
    page.formula("A3", "A4")
    page.formula("A4", "SUMPRODUCT(--_xlfn.ISFORMULA(A1:B3))")
    page.formula("B4", "_xlfn.ISFORMULA(A1)")
    assert stored(page, "A4:B4") == [[3, False]]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("AND(F1,TRUE)", True),
        ("AND(D1,TRUE)", True),
        ("OR(D1,F1)", "#VALUE!"),
        ("OR(A1:F1)", True),
        ("F1=FALSE", True),
        ("0^0", "#NUM!"),
        ("GAMMALN(0)", "#NUM!"),
        ('_xlfn.NUMBERVALUE(F1,".",",")', 0),
        ('_xlfn.NUMBERVALUE("12.5%",".",",")', 0.125),
        ('0+"nan"', "#VALUE!"),
        ('SUBSTITUTE("abab","a","x",0)', "#VALUE!"),
        ("SUMPRODUCT(A1:F1,A1:F1)", 10),
        ("SUMPRODUCT(A1:B1,A1:C1)", "#VALUE!"),
        ("SUMPRODUCT(--ISNUMBER(A1:F1))", 2),
        ("SUMPRODUCT(ISTEXT(A1:F1)*COLUMN(A1:F1))", 7),
        ("SUMXMY2(A1:C1,B1:D1)", 4),
        ("COUNTIF(A1:F1,3)", 2),
        ("COUNTIF(A1:F1,F1)", 0),
        ('COUNTIF(A1:F1,"<>q*")', 5),
        ('COUNTIF(A1:F1,">1E-05")', 2),
        ('AVERAGEIF(B1:F1,"3",A1:E1)', 2),
        ("MATCH(2,B1:B1,-1)", 1),
    ],
)
def test_it_follows_excel_on_text_and_blanks(formula, expected):
    """Each rule is the one that workbooks saved by Excel show."""
    page = sheet_with([1, 3, "3", "qx", True, None])
    page.formula("A2", formula)
    assert stored(page, "A2:A2") == [[expected]]


def test_a_long_chain_of_cells_that_each_read_the_next():
    page = sheet_with([None])
    page.fill("A1:A200", "A2+1")
    assert stored(page, "A1:A1") == [[200]]


def test_zero_has_no_sign():
    page = sheet_with([-1e-16])
    page.fill("B1:B2", "FIXED(ROUND(A1,2),2)")
    page.fill("C1:C2", "FIXED(-1*(A1>0),2)")
    assert stored(page, "B1:C2") == [["0.00", "0.00"]] * 2
