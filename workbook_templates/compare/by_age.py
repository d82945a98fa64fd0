"""The sheet By age: what each five-year age group adds to each of the three gaps, and how that is worked out."""

from dataclasses import dataclass, replace

import numpy as np

from hlyl.comparison.replacement import HOW_TO_READ
from hlyl.construction.age_groups import group_names
from workbook_templates.compare.gaps import GROUPS, Gap
from workbook_templates.machinery import styles
from workbook_templates.machinery.formulas import when
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page

ROWS = range(FIRST_ROW, FIRST_ROW + len(GROUPS))
_TOTAL_ROW = ROWS[-1] + 1
_SIGNED = "+0.000;-0.000;0.000"
# The measures that can be picked, by the names that the command line gives them.
MEASURES = {"e0": "Life expectancy", "direct": "Years lost (direct)", "healthy_le": "Healthy life expectancy"}
_HEADINGS = {
    **MEASURES,
    "mortality": "of which from mortality",
    "disability": "of which from ill health",
}
_METHODS = (
    (
        "Life expectancy",
        "A group's figure is the years that B gains or loses through its death rates at those ages (Arriaga's "
        "method, as the mean of both directions).",
    ),
    (
        "Years lost (direct)",
        "One table is given the other's mortality, one age group after another from birth, in both directions. "
        f"A group's figure is the mean change that it makes. {HOW_TO_READ}",
    ),
    (
        "Healthy life expectancy",
        "A group's figure is the difference in the healthy years that are lived at those ages (Nusselder and "
        "Looman's method). Lower mortality therefore shows at the ages to which people survive, and not at the "
        "ages at which the deaths are avoided.",
    ),
    (
        "Tables with age groups",
        "A table is first completed to single ages, which can move its life expectancy by a few hundredths of a "
        "year. From the age at which its last group starts, only the total rests on its own figures.",
    ),
)


@dataclass(frozen=True)
class ByAge:
    page: Page
    letters: dict[str, str]

    def total(self, name: str) -> str:
        return self.page.ref(f"{self.letters[name]}{_TOTAL_ROW}")

    def between(self, name: str, first_age: int, end_age: int) -> str:
        rows = [row for row, age in zip(ROWS, GROUPS, strict=True) if first_age <= age < end_age]
        return f"SUM({self.page.ref(f'{self.letters[name]}{rows[0]}:{self.letters[name]}{rows[-1]}')})"


def write(page: Page, gaps: dict[str, Gap], subtitle: str, health_note: str) -> ByAge:
    """`gaps` has every column of the sheet but healthy_le, which is the sum of its two parts."""
    letters = dict(zip(_HEADINGS, "BCDEF", strict=True))
    parts = [f"{letters['mortality']}{row}+{letters['disability']}{row}" for row in ROWS]
    gaps = gaps | {"healthy_le": Gap(gaps["mortality"].known, parts)}
    page.title("What each age group adds to the gap, in years")
    page.formula("A2", subtitle, styles.SUBTITLE)
    page.formula("A3", health_note, styles.SMALL_TEXT)
    page.header(f"A{HEADER_ROW}", ["Ages", *_HEADINGS.values()], left=1)
    page.rows(f"A{FIRST_ROW}", [[name] for name in group_names(np.array(GROUPS))], [styles.LABEL])
    page.name("gap_ages", f"A{ROWS[0]}:A{ROWS[-1]}")
    page.put(f"A{_TOTAL_ROW}", "All ages", styles.KEY_LABEL)
    for name, letter in letters.items():
        gap, cells = gaps[name], f"{letter}{ROWS[0]}:{letter}{ROWS[-1]}"
        for row, years in zip(ROWS, gap.by_group, strict=True):
            page.formula(f"{letter}{row}", when(gap.known, years), styles.RESULT.showing(_SIGNED))
        total = when(gap.known, f"SUM({cells})")
        page.formula(f"{letter}{_TOTAL_ROW}", total, styles.KEY_RESULT.showing(_SIGNED), f"result_gap_{name}")
        page.name(f"gap_{name}", cells)
    page.put(f"H{HEADER_ROW}", "How to read it", styles.LEFT_HEADER)
    for top, (title, text) in zip(range(FIRST_ROW, _TOTAL_ROW, 6), _METHODS, strict=True):
        page.put(f"H{top}", title, replace(styles.HEADLINE, size=10))
        page.put(f"H{top + 1}:H{top + 4}", text, styles.PARAGRAPH)
    page.widths({"A": 10, "B:F": 15, "G": 3, "H": 85})
    page.heights({4: 4, HEADER_ROW: 28, **dict.fromkeys(range(FIRST_ROW, _TOTAL_ROW + 1), 13.5)})
    page.whiten("A:I")
    page.finish([f"A1:H{_TOTAL_ROW}"], header_row=0, landscape=True, one_page=True)
    return ByAge(page, letters)
