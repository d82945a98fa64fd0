"""A new workbook with the paste and the inputs of a saved one."""

from dataclasses import dataclass, replace

from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.reader import read_cells
from hlyl.reading.selection import Selection, listing
from hlyl.table import COLUMNS, LifeTable
from workbook_templates.life_table.build import life_table_book
from workbook_templates.life_table.carrying import left_behind
from workbook_templates.life_table.carrying.inputs import Inputs, read_inputs
from workbook_templates.life_table.carrying.layout import layout
from workbook_templates.life_table.carrying.saved import Entry, Place, Saved
from workbook_templates.life_table.carrying.who_release import stored_release
from workbook_templates.life_table.content import FORMAT_VERSION, Changes, Content
from workbook_templates.life_table.sheets.checks import FEW_DEATHS_HEADING
from workbook_templates.life_table.sheets.names import ANSWERS
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.calculator.values import Value, text
from workbook_templates.machinery.calculator.workbook import Calculation
from workbook_templates.machinery.copying import copied
from workbook_templates.machinery.formulas import READY
from workbook_templates.machinery.page import AGE_ROWS
from workbook_templates.machinery.sheet_data import positions
from workbook_templates.pasted_table.reading.years import MOST_YEARS
from workbook_templates.pasted_table.text import NO_YEAR

_CARRIED = "The paste and the inputs were carried from that workbook."


@dataclass(frozen=True)
class Carried:
    """`remarks` names whatever did not come over as it was."""

    book: Book
    remarks: list[str]


def carry(saved: Saved, changes: Changes) -> Carried:
    if saved.format_version > FORMAT_VERSION:
        raise InputError(f"{saved.name} was made by a newer HLYL. Upgrade HLYL to read it.")
    edition = _edition(saved)
    content, remarks = _settings(saved, changes, edition)
    book, old_layout = life_table_book(content), layout(saved.format_version, edition)
    inputs = read_inputs(saved, old_layout, book)
    given = {
        "input_sex": changes.sex,
        "input_country": changes.country,
        "input_calibration": changes.calibration,
    }
    inputs.values |= {name: [Entry(value)] for name, value in given.items() if value}
    inputs.put_into(book)
    years = _years_pasted(book)
    if changes.year:
        inputs.values["input_year"] = [Entry(_year_meant(changes.year, years))]
        inputs.put_into(book)
    remarks += [
        *inputs.remarks,
        *left_behind.typed_in(saved, old_layout, inputs),
        *left_behind.added_objects(saved, old_layout, book),
        *left_behind.trend_years(saved, years),
        *left_behind.changed_meanings(saved, inputs),
    ]
    return Carried(_filled_again(book, content, inputs, saved), remarks)


def cells_of(book: Book, *names: str) -> list[Value]:
    calculation = Calculation(book)
    with calculation.running():
        return [cell for name in names for cell in calculation.area(name).cells()]


def _years_pasted(book: Book) -> list[Value]:
    title, first = Place.all_in(book)["calc_years"]
    listed = cells_of(book, f"'{title}'!{first}:{copied(first, MOST_YEARS - 1)}")
    return [year for year in listed if year not in ("", None)]


def _edition(saved: Saved) -> str:
    """Only the add-in edition asks whether the add-in answers. Before format 3, the cell READY asked."""
    title, address = saved.names.get(ANSWERS if ANSWERS in saved.names else READY, ("", ""))
    cell = saved.cells(title).get(positions(address)[0], Entry()) if address else Entry()
    return "addin" if "TABLE_CHECK" in cell.formula.upper() else "portable"


def _settings(saved: Saved, changes: Changes, edition: str) -> tuple[Content, list[str]]:
    content = Content(changes.edition or edition, few_deaths=_few_deaths(saved))
    if changes.who:
        return replace(content, who=changes.who), []
    release, unread = stored_release(saved)
    if release is None:
        return content, [
            "WHO's stored figures could not be found, so the new workbook has the built-in ones."
        ]
    remark = (
        f"WHO's stored figures in rows {listing(map(str, unread))} of the sheet {saved.sheet_of('calc_countries')} "
        "could not be read, and were not carried."
    )
    return replace(content, who=release), [remark] if unread else []


def _few_deaths(saved: Saved) -> list[tuple[float, str]]:
    """The paste has no counts, so these warnings cannot be worked out again."""
    cells, texts = saved.cells("Checks"), saved.texts("Checks")
    left = next((column for (_, column), label in texts.items() if label == FEW_DEATHS_HEADING), None)
    return [
        (entry.value, texts[row, column + 2])
        for (row, column), entry in cells.items()
        if column == left and isinstance(entry.value, int | float) and (row, column + 2) in texts
    ]


def _year_meant(asked: str, years: list[Value]) -> int | str:
    """As on the command line, a year also picks the period that holds it, and names a table that has none."""
    labels = [Label(year=text(year)) for year in years if year != NO_YEAR]
    found = [label for label in labels if Selection((asked,)).matches(label)]
    if not labels or Label(year=asked) in found:
        return Label(year=asked).year_value
    if len(found) != 1:
        raise InputError(
            f"The paste has no single table for {asked}. Its years are: {listing(x.year for x in labels)}."
        )
    return found[0].year_value


def _filled_again(book: Book, content: Content, inputs: Inputs, saved: Saved) -> Book:
    """A filled workbook also has the methods that only Python can calculate, for the table that it shows."""
    if not saved.about("Filled from") or cells_of(book, READY) != [True]:
        return book
    cells = cells_of(book, f"'Life table'!B{AGE_ROWS[0]}:J{AGE_ROWS[-1]}")
    width = 1 + len(COLUMNS)
    (table,) = read_cells(
        [["Age", *COLUMNS], *(cells[at : at + width] for at in range(0, len(cells), width))]
    )
    if not isinstance(table, LifeTable):
        return book
    filled = life_table_book(
        replace(content, table=replace(table, label=Label(source=saved.name), notes=(_CARRIED,)))
    )
    inputs.put_into(filled)
    return filled
