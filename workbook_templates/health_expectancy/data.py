"""The sheet that the analyst fills. It holds no formulas, so cutting, inserting and deleting do no harm."""

from collections.abc import Sequence

from workbook_templates.machinery import styles
from workbook_templates.machinery.page import AGE_ROWS, Page
from workbook_templates.machinery.text_box import text_box

HEADINGS = {
    "label": "Age",
    "people": "Population",
    "deaths": "Deaths",
    "ill": "Prevalence",
    "size": "Surveyed",
    "housed": "In institutions",
}
_HELP = (
    "Type or paste one row for each age group. You can paste your own headings too, with the columns in any order. "
    "The answer is on the Results sheet.",
    "Age is the group's first age, or a label such as 1-4 or 90+. The last group is the open one.",
    "Population and Deaths are for the same years. To pool three years, add up both the deaths and the three "
    "populations.",
    "Prevalence is optional. It is the share in ill health, such as 0.25 or 25%. Where one survey group covers "
    "several rows, fill in only the first of them.",
    "Surveyed is the number of people that the prevalence rests on. It is needed for an interval.",
    "In institutions is the share who live in institutions, if the survey left them out. They all count as being "
    "in ill health.",
)
_HELP_BOX = (820, 30, 400, 310)
_FEWEST_PRINTED = 30


def data_sheet(page: Page, rows: Sequence[Sequence[object]]) -> None:
    page.header("A1", list(HEADINGS.values()))
    blank = [[None] * len(HEADINGS)] * (len(AGE_ROWS) - len(rows))
    # As text, a label such as 1-4 is not turned into a date.
    looks = [styles.NUMBER_INPUT.showing("@"), *[styles.NUMBER_INPUT] * (len(HEADINGS) - 1)]
    page.rows("A2", [*rows, *blank], looks)
    page.name("input_data", f"A1:F{len(AGE_ROWS) + 1}")
    page.widths({"A": 10, "B:H": 13})
    text_box(page, _HELP_BOX, "Your area's figures", _HELP)
    page.finish([f"A1:F{max(len(rows), _FEWEST_PRINTED) + 1}"], header_row=1)
