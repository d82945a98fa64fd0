"""Sentences that more than one sheet shows, and ways to put them together."""

from workbook_templates.machinery.audit.formulas_in_place import FAULT
from workbook_templates.machinery.formulas import READY, first_of, unless_empty, when, worded
from workbook_templates.machinery.page import quoted

NO_TABLE = "There is no life table to show. The Summary sheet says what to do."
TO_BEGIN = (
    "To begin, paste a life table into cell A1 of the Paste sheet. If its title does not give the country and "
    "the gender, pick them on the Life table sheet."
)


def listed(*parts: str) -> str:
    """A formula that joins with commas those of the parts that are not ""."""
    return "MID(" + "&".join(unless_empty(part, f'", "&{part}') for part in parts) + ",3,999)"


def status_of_sheet(*cases: tuple[str, str], otherwise: str) -> str:
    """A sheet of results has its own `cases` only while the workbook is sound and has a table."""
    return first_of((f'{FAULT}<>""', FAULT), (f"NOT({READY})", quoted(NO_TABLE)), *cases, otherwise=otherwise)


def in_words(release: str) -> str:
    """A formula for a release's name in words, such as "WHO's 2021 estimates"."""
    is_dated = f'AND(LEFT({release},3)="ghe",LEN({release})=7)'
    dated = worded("WHO's {year} estimates", year=f"RIGHT({release},4)")
    return when(is_dated, dated, unless_empty(release, worded("the WHO release {name}", name=release)))
