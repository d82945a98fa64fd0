"""Each form that Excel would refuse is noticed, and the plain way to write it is not."""

import re

import pytest

from scripts.workbook_checks.excel_forms import refused_forms
from scripts.workbook_checks.stored import Stored
from workbook_templates.machinery import styles
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.packaging import to_bytes, unpack
from workbook_templates.machinery.page import Page
from workbook_templates.machinery.text_box import text_box


def rules_broken(write):
    """Other!A1, which is named `echo`, reads Sheet!D1."""
    book = Book("Test")
    page = Page(book, "Sheet")
    Page(book, "Other").formula("A1", "Sheet!D1", name="echo")
    write(page)
    return {fault.split(": ")[1] for fault in refused_forms(Stored(to_bytes(book, cached=False)))}


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("D1+1", "D2+1"),
        ("IF(FALSE,echo,0)", '"echo, D1"'),
        ("SUM(Other!A1:A9)", "SUM(Other!A2:A9)"),
        ("INDEX(D:D,2)", "INDEX(E:E,ROW(D1))"),
        ("_xlfn.ISFORMULA(echo)", "ROWS($1:$1048576)"),
    ],
)
def test_a_formula_that_depends_on_itself(wrong, right):
    assert rules_broken(lambda page: page.formula("D1", wrong)) == {"circular"}
    assert rules_broken(lambda page: page.formula("D1", right)) == set()


def test_a_circle_through_any_cell_of_an_array():
    assert rules_broken(lambda page: page.array("C1:D1", "echo")) == {"circular"}


@pytest.mark.parametrize("wrong", ["Other!A1>0", "SUM(A1:INDEX(A:A,3))>0", "OR(A1={1,2})"])
def test_what_a_conditional_format_or_a_validation_cannot_hold(wrong):
    assert rules_broken(lambda page: page.mark("A1", wrong, styles.BAD)) == {"rule"}
    assert rules_broken(lambda page: page.dropdown("A1", wrong, "Pick one.")) == {"rule"}
    assert rules_broken(lambda page: page.mark("A1", "SUM(A1:A3)>echo", styles.BAD)) == set()


@pytest.mark.parametrize(
    ("rule", "wrong", "right"),
    [
        ("array", "A1:INDEX(A:A,ROW()+1)", "A1:INDEX(A:A,B1+1)*ROW()"),
        ("limit", "BX(A1:B9)" + "+A1" * 20, "SUM(A1:B9)" + "+A1" * 20),
    ],
)
def test_array_formulas(rule, wrong, right):
    assert rules_broken(lambda page: page.array("F1:F2", wrong)) == {rule}
    assert rules_broken(lambda page: page.array("F1:F2", right)) == set()


def test_a_text_box_is_placed_by_the_cells_at_its_corners():
    page = Page(Book("Test"), "Sheet")
    page.widths({"A": 10})
    text_box(page, (80, 25, 128, 40), "Heading", ["Text."])
    drawing = unpack(to_bytes(page.workbook))["xl/drawings/box1.xml"].decode()
    # Column A is 70 pixels wide and the others 64. A row is 20 high.
    corners = [int(number) for number in re.findall(r"<(?:col|row)(?:Off)?>(\d+)", drawing)]
    assert corners == [1, 10 * 9525, 1, 5 * 9525, 3, 10 * 9525, 3, 5 * 9525]
    assert '<twoCellAnchor editAs="absolute">' in drawing
