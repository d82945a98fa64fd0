"""The About sheet: method, caveats, functions and credits."""

import math
from pathlib import PurePath

from hlyl.version import __version__
from hlyl.who.release import CREDIT
from workbook_templates.life_table.content import FORMAT_VERSION, Content
from workbook_templates.machinery import styles
from workbook_templates.machinery.page import Page

_LINE_CHARACTERS = 118
_SHEETS = {
    "Yellow tabs": "These are for input. Paste takes the life table, and Layout says where it is if it is not "
    "recognised. WHO and WHO paste take WHO's figures, if you want them.",
    "Blue tabs": "These show results. Summary gives the answer, Life table the calculation, What-if a scenario, "
    "Trend the change over the years, By age every age, and Models every method.",
    "Grey tabs": "These are working sheets. You can follow every step there, but nothing on them needs your "
    "attention. On Audit the workbook checks its own formulas. Two more are hidden: one holds the figures for "
    "the charts, and the other makes LibreOffice recalculate.",
}
_METHOD = {
    "The figure to quote": "It is WHO's figure, or yours, for the table's own year. Failing that it is anchored, and "
    "otherwise calibrated. With no gender it is direct, which the Summary calls the published method. What-if, By "
    "age and Trend follow it.",
    "The four columns": "With t = age + ax, cumulative mortality M is the sum of qx through each age. Average "
    "mortality is M/t, person life years lost is t·dx/M, and bx is t·qx/M. The open age group has none of them.",
    "Direct": "The papers' estimate of healthy life years lost (HLYL) at birth is the highest mean of five "
    "neighbouring bx. At 60 the papers give two values: that mean at age 60, which does not follow WHO's figure, "
    "and the estimate at birth scaled down by an age schedule.",
    "Peak": "This is the highest bx itself, as in the authors' sheet. Chance moves it more than it moves direct.",
    "Weibull and Gompertz": "Each curve is fitted to the deaths by least squares, and one of its two parameters is "
    "the estimate. The Weibull curve uses x = age + 1, so its scale T is half a year above the true age. Where "
    "infant deaths dominate a fit, no value is shown. The add-in and hlyl estimate can fit from a later age.",
    "Calibrated": "This predicts WHO's years lost, with a 90% range. At birth it uses the sex, direct, and life "
    "expectancy at birth and at 60. At 60 it uses the sex and life expectancy at 60. The Health sheet has the weights.",
    "Anchored": "This carries WHO's figure for another year to the table shown. The life table of that year must "
    "be in the paste too.",
    "Share in ill health": "A smooth curve by age gives the figure to quote at birth and at 60 by Sullivan's "
    "method. It is modelled, not measured. What-if keeps it unchanged while it changes mortality.",
    "Modal age": "This is the age at which most adults die. It comes from mx = b·x^a fitted at ages 60 to 90, from "
    "the highest dx, or from an interpolation around that.",
}
_CAVEATS = {
    "No health data": "Every estimate here comes from mortality, and at most from WHO's figure for another year. "
    "Where you have survey data, Sullivan's method is the standard.",
    "WHO's revisions": "WHO revised its healthy life expectancy (HALE) after the papers appeared. Direct agrees on "
    "average with WHO's 2016 estimates, and is well over a year below its 2021 estimates. There is no calibration "
    "for later releases, so use anchored with those.",
    "Eurostat": 'Eurostat\'s "healthy life years" count any limitation in full, and are about 8 years lower. No '
    "method here follows them.",
    "Life expectancy": "The sex and life expectancy alone predict WHO's figure about as well as bx does.",
    "Small populations": "With few deaths bx is irregular, and its maximum tends to be too high.",
}
_SOURCES = {
    "Method": "C. H. Skiadas and C. Skiadas (2019), Relation of the Weibull Shape Parameter with the "
    "Healthy Life Years Lost Estimates. C. H. Skiadas (2016), The Health-Mortality Approach in Estimating the "
    "Healthy Life Years Lost. P. Dotlačilová, Calculation of the Normal Length of Life Using the Weibull Model.",
    "HMD tables": "Human Mortality Database: Max Planck Institute for Demographic Research, University "
    "of California Berkeley, and INED. CC BY 4.0.",
}


def write(page: Page, content: Content) -> None:
    edition = (
        "Add-in edition: it needs the HLYL add-in (hlyl install)."
        if content.addin
        else "Portable edition: it needs nothing installed."
    )
    page.title("About this workbook", f"{edition} Yellow cells are inputs.")
    sources = {
        **_SOURCES,
        "WHO's figures": f"{CREDIT}. The figures stored here are from {content.who.title}.",
    }
    if content.table:
        source = content.table.label.source
        filled = {
            "Filled from": PurePath(source).name or "a table in memory",
            "Steps taken": " ".join(content.table.notes) or "The table is used as printed.",
        }
        sources = filled | sources
    made = {"Program": f"HLYL {__version__}, MIT licence", "Workbook format": str(FORMAT_VERSION)}
    sections = {"The sheets": _SHEETS, "Method": _METHOD, "How far to trust it": _CAVEATS, "Sources": sources}
    if content.addin:
        # The catalogue takes long to import, and the portable edition does not need it.
        from udfs import FUNCTIONS

        sections["Add-in functions"] = {
            name: f"{one.signature}. {one.help}" for name, one in FUNCTIONS.items()
        }
    row = 4
    for heading, entries in (sections | {"Version": made}).items():
        page.header(f"A{row}", [heading, ""], left=2)
        page.rows(f"A{row + 1}", list(entries.items()), [styles.LABEL, styles.RULED_TEXT])
        page.heights(
            {
                row + i: 3 + 13 * math.ceil(len(text) / _LINE_CHARACTERS)
                for i, text in enumerate(entries.values(), start=1)
            }
        )
        row += len(entries) + 2
    page.widths({"A": 23, "B": 108})
    page.finish(header_row=0)
