"""What stands in for opening each kind of workbook in Excel, and proof that each check can fail."""

import pytest

from scripts.workbook_checks.lambda_lint import lambda_lint
from scripts.workbook_checks.lint import lint
from scripts.workbook_checks.second_engine import GERMAN, differences
from scripts.workbook_checks.validator import MISSING, find_validator, schema_faults
from tests.conftest import require
from tests.workbook_kinds import KINDS, built, needing
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.packaging import pack, to_bytes, unpack
from workbook_templates.machinery.page import Page


def altered(part, old, new):
    """A workbook of one formula, with one change to its XML."""
    book = Book("Test")
    Page(book, "Sheet").formula("A1", "1+0.5")
    parts = unpack(to_bytes(book))
    assert old in parts[part]
    return pack(parts | {part: parts[part].replace(old, new)})


@pytest.fixture
def validator():
    require(find_validator(), MISSING)


@pytest.mark.parametrize("kind", KINDS)
def test_it_passes_the_open_xml_validator(validator, kind):
    assert schema_faults(built(kind)) == []


def test_the_validator_notices_a_font_out_of_order(validator):
    (fault, *_) = schema_faults(altered("xl/styles.xml", b"</font>", b"<b/></font>"))
    assert "x:font" in fault


@pytest.mark.parametrize("kind", needing("Excel 2016", "add-in"))
def test_excel_2016_would_treat_its_formulas_as_libreoffice_does(kind):
    assert lint(built(kind), addin=KINDS[kind].needs == "add-in") == []


@pytest.mark.parametrize("kind", needing("LAMBDA"))
def test_excel_would_accept_its_named_functions(kind):
    assert lambda_lint(built(kind)) == []


@pytest.mark.parametrize("kind", needing("Excel 2016", "LAMBDA"))
def test_formulon_calculates_the_stored_values_in_english_and_german(kind):
    assert differences(built(kind), all_stored=KINDS[kind].needs != "LAMBDA") == []


def test_formulon_notices_a_wrong_stored_value():
    assert len(differences(altered("xl/worksheets/sheet1.xml", b"<v>1.5", b"<v>1.5001"))) == 2


def test_formulon_notices_what_fails_only_in_german():
    (fault,) = differences(altered("xl/worksheets/sheet1.xml", b"1+0.5", b'1+"0.5"'))
    assert GERMAN in fault


def test_the_lint_refuses_a_shared_formula():
    (fault,) = lint(altered("xl/worksheets/sheet1.xml", b"<f>", b'<f t="shared" ref="A1:A2" si="0">'))
    assert "Sheet: shared" in fault


@pytest.mark.parametrize("kind", KINDS)
def test_no_sheet_hides_its_row_numbers(kind):
    """LibreOffice would hide them on every sheet, and the messages name rows and columns."""
    assert not any(b'showRowColHeaders="0"' in part for part in unpack(built(kind)).values())
