"""The Paste sheet: the only place to paste, so that a paste never overwrites a formula."""

from collections.abc import Sequence
from itertools import pairwise

from hlyl.labels import period_span
from hlyl.places.lookup import find_place
from hlyl.table import LifeTable
from workbook_templates.machinery import styles
from workbook_templates.machinery.page import Page
from workbook_templates.machinery.text_box import text_box
from workbook_templates.pasted_table.text import NO_YEAR

NOTE_MARK = "Note:"
# With these words in the note, a gap between the years is not taken for the rest of an earlier paste.
GAPS_ARE_MEANT = "The years pasted are not consecutive."
_MOST_NOTES = 4
_SEX_TITLES = {"female": ", Females", "male": ", Males", "both": ", Total", "": ""}
_INSTRUCTIONS = (
    "1. If this sheet holds an earlier table, select all of it and press Delete.",
    "2. Copy a life table, select cell A1 and paste. Whole lines in column A are fine.",
    "3. Read the answer on the first sheet of this workbook.",
    "From the Human Mortality Database (mortality.org), copy a life table by single ages (1x1) or by age "
    "groups (5x1). Take one year or the whole page. Its title gives the country and the sex.",
    "From a statistical office, copy the whole sheet as it is. It needs qx, mx or lx, or deaths and the "
    "population, by single years or five-year groups from 0 to 85+ or higher.",
    "If the table is not recognised, say where it is on the {layout} sheet.",
)
# Left, top, width and height in pixels: clear of ten columns, and within a laptop's screen.
_BOX = (860, 16, 440, 270)


def write(page: Page, name: str, tables: Sequence[LifeTable], layout: str) -> None:
    page.name(name, "A1:J50000")
    page.sheet.sheet_view.showGridLines = True
    page.widths({"A:J": 10.5})
    text_box(
        page,
        _BOX,
        "Paste your life table into cell A1",
        [text.format(layout=layout) for text in _INSTRUCTIONS],
    )
    if not tables:
        page.put("A1", None, styles.INPUT)
        page.finish(header_row=0)
        return
    page.put("A1", _title(tables[-1]), styles.HEADLINE)
    page.put("A2", _note(tables))
    page.header("A3", list(styles.COLUMN_FORMATS))
    rows = [[year or NO_YEAR, *rest] for table in tables for year, *rest in table.to_rows()[1:]]
    page.rows("A4", rows, [styles.NUMBER.showing(shown) for shown in styles.COLUMN_FORMATS.values()])
    page.finish([f"A1:J{3 + len(rows)}"], header_row=0)


def _title(table: LifeTable) -> str:
    label = table.label
    place = find_place(label.population)
    population = place.name if place and "," not in label.population else label.population
    kind = f"Life tables ({'cohort' if label.cohort else 'period'} 1x1){_SEX_TITLES[label.sex]}"
    return f"{population}, {kind}" if population else kind


def _note(tables: Sequence[LifeTable]) -> str:
    """With several years pasted, the note must hold for whichever is picked."""
    notes = list(dict.fromkeys(note for table in tables for note in table.notes))
    notes[_MOST_NOTES:] = ["..."] if notes[_MOST_NOTES:] else []
    if any(table.notes != tables[0].notes for table in tables):
        notes.insert(0, "In some years:")
    spans = filter(None, (period_span(table.label.year) for table in tables))
    if any(later[0] > earlier[1] + 1 for earlier, later in pairwise(spans)):
        notes.insert(0, GAPS_ARE_MEANT)
    return " ".join([NOTE_MARK, *notes]) if notes else ""
