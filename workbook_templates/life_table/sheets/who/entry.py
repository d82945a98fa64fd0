"""The WHO sheet: how to get WHO's files, the cells for typed figures, and the figures in use."""

from hlyl.lost_years.direct import OLDER_AGE
from hlyl.table import OPEN_AGE
from hlyl.who.release import PORTAL_PAGES
from workbook_templates.life_table.sheets.who.portal import SECOND_CELL
from workbook_templates.life_table.sheets.who.stored import INDICATORS
from workbook_templates.machinery import styles
from workbook_templates.machinery.formulas import READY, first_of, or_else, when
from workbook_templates.machinery.page import Page, quoted
from workbook_templates.machinery.steps import Steps

_INSTRUCTIONS = {
    "A6": "1. Open each of these two pages, and download its data as a CSV file. Unzip the download if you need to.",
    "A9": "2. Open the life expectancy file (90E2E48_ALL_LATEST.csv), copy its data, and paste them into cell A1 of "
    "the WHO paste sheet.",
    "A10": f"3. Do the same with the HALE file (C64284D_ALL_LATEST.csv). Paste it into cell {SECOND_CELL}, or directly "
    "below the first file.",
}
_LINKS = {
    "le": "Life expectancy at birth, at data.who.int",
    "hale": "Healthy life expectancy (HALE) at birth, at data.who.int",
}
_LABELS = {
    "le": "Life expectancy at birth",
    "hale": "Healthy life expectancy (HALE) at birth",
    "le60": f"Life expectancy at {OLDER_AGE}",
    "hale60": f"Healthy life expectancy (HALE) at {OLDER_AGE}",
    "year": "The year that they are for",
}
_HINTS = {
    "le60": "Optional.",
    "hale60": "Optional.",
    "year": "Leave it blank for the year of the life table.",
}
_TYPED_HEADER = 13
_FIRST_YEAR, _LAST_YEAR = 1500, 2200


class Typed:
    """References: to each typed value or "", to whether any figure is typed, and to what is wrong or ""."""

    def __init__(self, page: Page, steps: Steps) -> None:
        _instructions(page)
        page.header(f"A{_TYPED_HEADER}", ["Or type the figures for one country and year", "", "", ""], left=4)
        # Read by position, between two cells that are no inputs, so that cutting and pasting breaks no formula.
        cells = page.ref(f"B{_TYPED_HEADER}:B{_TYPED_HEADER + len(_LABELS) + 1}")
        self.values = {}
        for position, (name, label) in enumerate(_LABELS.items(), start=2):
            row = _TYPED_HEADER + position - 1
            page.rows(
                f"A{row}", [[label, None, _HINTS.get(name)]], [styles.LABEL, styles.NUMBER_INPUT, styles.HINT]
            )
            page.name(f"input_who_{name}", f"B{row}")
            if name == "year":
                page.limit(f"B{row}", _FIRST_YEAR, _LAST_YEAR, "Enter a year, such as 2019.", whole=True)
            else:
                page.limit(
                    f"B{row}", 0, OPEN_AGE, "Enter a number of years. Typed figures overrule all others."
                )
            cell = f"INDEX({cells},{position})"
            value = or_else(when(f'TRIM({cell})=""', '""', cell), '"error"')
            self.values[name] = steps.add(
                f"Typed: {label[0].lower()}{label[1:]}", value, f"calc_typed_{name}"
            )
        *figures, year = self.values.values()
        self.used = steps.add("Figures are typed", f'{"&".join(figures)}<>""')

        def is_sound(le: str, hale: str) -> str:
            return when(f"COUNT({le},{hale})=2", f"AND({hale}>0,{hale}<{le},{le}<={OPEN_AGE})", "FALSE")

        le, hale, le60, hale60 = figures
        rule = "type both life expectancy and HALE at {}, as numbers of years. HALE must be the smaller."
        is_year = when(
            f"ISNUMBER({year})", f"{year}=INT(MEDIAN({_FIRST_YEAR},{year},{_LAST_YEAR}))", f'{year}=""'
        )
        problem = first_of(
            (f"NOT({self.used})", '""'),
            (f"NOT({is_sound(le, hale)})", quoted(rule.format("birth"))),
            (f'AND({le60}&{hale60}<>"",NOT({is_sound(le60, hale60)}))', quoted(rule.format(OLDER_AGE))),
            (f"NOT({is_year})", quoted("the year of the typed figures must be one year, such as 2019.")),
        )
        self.problem = steps.add("Problem with the typed figures", problem)


def _instructions(page: Page) -> None:
    purpose = "With WHO's figures you can check the estimates, and anchor them to your country."
    page.title("WHO's figures", f"This step is optional. {purpose}")
    page.header("A5", ["Paste WHO's two files, for every country and year", "", "", ""], left=4)
    for cell, text in _INSTRUCTIONS.items():
        page.put(cell, text)
    for row, (name, text) in enumerate(_LINKS.items(), start=7):
        page.link(f"A{row}:B{row}", text, PORTAL_PAGES[name], styles.INDENTED_LINK)
    page.link("A11:B11", "Go to the WHO paste sheet", "#'WHO paste'!A1", styles.INDENTED_LINK)


def outcome(page: Page, problem: str, caution: str, on_files: str) -> None:
    """Show the figures in use. The last three refer to messages."""
    top = _TYPED_HEADER + len(_LABELS) + 2
    page.header(f"A{top}", ["The figures in use", "Years"], left=1)
    for row, name in enumerate(INDICATORS, start=top + 1):
        page.put(f"A{row}", _LABELS[name], styles.LABEL)
        page.formula(f"B{row}", f"who_{name}", styles.RESULT)
    status = first_of(
        (f'{problem}<>""', f'"Problem: "&{problem}'),
        (f"NOT({READY})", f'{on_files}&" WHO\'s figures are shown once a life table has been pasted."'),
        (f'AND(ISNUMBER(who_hlyl),{caution}="")', '"OK: "&who_source'),
        otherwise=f'"Check: "&who_source&" "&{caution}',
    )
    page.status("A3:D3", status, "who_status")
    page.widths({"A": 42, "B": 14, "C": 40, "D": 30})
    page.heights({3: 42})
    page.whiten("B:Q")
    page.finish([f"A1:D{top + len(INDICATORS)}"], header_row=0, landscape=True)
