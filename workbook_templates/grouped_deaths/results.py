"""The sheet Fit: the analyst's entries, the parameters, the verdict and every caution."""

from hlyl.grouped_deaths import cautions
from hlyl.grouped_deaths.deaths import GroupedDeaths
from hlyl.grouped_deaths.distribution import Weibull3Fit
from workbook_templates.grouped_deaths.table import FITTED, READ
from workbook_templates.machinery import styles
from workbook_templates.machinery.audit.formulas_in_place import FAULT
from workbook_templates.machinery.formulas import first_of, first_text, or_else, when
from workbook_templates.machinery.page import HEADER_ROW, Page, quoted

_PARAMETERS = {"location": "Location γ", "shape": "Shape β", "scale": "Scale η"}
_ENTRY_ROW, _WORDS_ROW = 14, 17
_CAUTION_WIDTH = 90
_BEGIN = "To begin, type or paste each class's upper limit and its deaths on the sheet Grouped deaths."
_HOW = (
    "With γ, β and η empty, Cran's method is used. Enter γ alone, and β and η come from the regression on the "
    "Weibull plot. Enter all three to test any fit, such as one from hlyl weibull3, which searches for γ. "
    "Entries stay as they are when the deaths change, so clear them to fit anew."
)
_NO_CRAN = "Problem: Cran's method gives no fit to these deaths. Enter a location γ, such as 0."
_NO_FIT = (
    "Problem: there is no fit. Enter a γ below the first upper limit with deaths, and either both β and η, "
    "above 0, or neither."
)
_MOVED = "Problem: cells have been inserted or deleted among the yellow cells on this sheet. Undo that."
_BROKEN = "Problem: a part of this workbook has been deleted. Undo that, or start again with a new workbook."
_NO_START = "Problem: the age at which the first class begins must be 0 or more."
_VERDICTS = {
    "NOT(calc_possible)": "Check: no mean age follows from the fit ",
    "calc_shares": "Check: shares cannot be tested, so there is no verdict on the fit ",
    "calc_accepted": "OK: the Kolmogorov-Smirnov test accepts the fit ",
}
_SOURCES = {'calc_method="Cran"': "by Cran's method", 'calc_method="regression"': "by regression at your γ"}
# When each caution applies, as in fit_weibull3.
_CAUTIONS = {
    cautions.TOO_OLD: "calc_too_old",
    cautions.TOO_YOUNG: "calc_too_young",
    cautions.SHARES: "calc_shares",
    cautions.LIFE_TABLE: f"ABS(calc_deaths-{cautions.RADIX})<={cautions.RADIX_ROUNDING}",
    cautions.HUNDRED: "AND(calc_deaths=100,NOT(calc_shares))",
    cautions.FRACTIONS: "AND(calc_fractions,NOT(calc_shares))",
    cautions.GUMBEL: f"AND(calc_location<0,calc_shape>{cautions.GUMBEL_SHAPE})",
    cautions.LENIENT: "calc_accepted",
}


def entry_cells(page: Page, data: GroupedDeaths | None, fit: Weibull3Fit | None) -> str:
    """Returns the range of the entries, with a cell more at each end."""
    page.header(f"A{_ENTRY_ROW - 1}", ["Parameter", "Your entry", "Cran", "Regression", "In use"], left=1)
    entries = {name: (label, getattr(fit, name, None)) for name, label in _PARAMETERS.items()}
    entries["start"] = ("Age at which the first class begins", data.start if data else 0)
    for row, (name, (label, value)) in enumerate(entries.items(), start=_ENTRY_ROW):
        style = styles.NUMBER_INPUT if name == "start" else styles.NUMBER_INPUT.showing("0.00")
        page.rows(f"A{row}", [[label, value, None, None, None]], [styles.LABEL, style, *[styles.RESULT] * 3])
        page.name(f"input_{name}", f"B{row}")
    page.put(f"A{_ENTRY_ROW + len(entries) + 1}:E{_ENTRY_ROW + len(entries) + 5}", _HOW, styles.TOP_NOTE)
    return page.ref(f"B{_ENTRY_ROW - 1}:B{_ENTRY_ROW + len(entries)}")


def results_sheet(page: Page, working: Page, fit: Weibull3Fit | None) -> None:
    page.title(
        "Three-parameter Weibull on grouped deaths",
        "The share who have died by age t is F(t) = 1 − exp(−((t − γ)/η)^β).",
    )
    page.status("A3:O3", or_else(_status(working), quoted(_BROKEN)), "result_status")
    page.formula("A4:O4", or_else(_cautions(working, fit)), styles.PARAGRAPH, "result_note")
    _verdict(page)
    for row, name in enumerate(_PARAMETERS, start=_ENTRY_ROW):
        page.formula(f"C{row}", f"calc_cran_{name}", styles.RESULT)
        if name != "location":
            page.formula(f"D{row}", f"calc_line_{name}", styles.RESULT)
        page.formula(f"E{row}", when(FITTED, f"calc_{name}"), styles.KEY_RESULT, f"result_{name}")
    page.widths({"A": 30, "B:E": 11, "F": 2, "G:O": 11, "K": 1, "P": 1})
    page.heights({3: 32, 4: 42, 5: 6})
    page.whiten("A:R")
    page.finish(["A1:P26"], header_row=0, landscape=True, one_page=True)


def _verdict(page: Page) -> None:
    page.header("A6", ["Result", "", "", "", "Value"], left=1)
    precise, general = styles.RESULT.showing("0.0000"), styles.RESULT.showing("General")
    accepted = when("AND(calc_shares,calc_possible)", quoted("not tested"), "calc_accepted")
    lines = (
        ("Mean age at death", "mean", when("calc_possible", "calc_mean"), styles.KEY_RESULT),
        ("Standard deviation", "sd", when("calc_possible", "calc_sd"), styles.RESULT),
        ("Kolmogorov-Smirnov distance between fit and data", "ks", "calc_ks", precise),
        ("Critical value of that distance, at the 5% level", "critical", "calc_critical", precise),
        ("The fit is accepted", "accepted", when(FITTED, accepted), general),
    )
    for row, (label, name, formula, style) in enumerate(lines, start=7):
        page.put(f"A{row}:D{row}", label, styles.LABEL)
        page.formula(f"E{row}", formula, style, f"result_{name}")


def _status(working: Page) -> str:
    verdict = first_text(_VERDICTS, otherwise="Check: the Kolmogorov-Smirnov test rejects the fit ")
    source = first_text(_SOURCES, otherwise="with the parameters in the yellow cells")
    working.header(f"D{_WORDS_ROW}", ["The verdict, and where the fit comes from"], left=1)
    words = [
        working.formula(f"D{_WORDS_ROW + n}", part, styles.LABEL) for n, part in ((1, verdict), (2, source))
    ]
    return first_of(
        ("NOT(calc_intact)", quoted(_MOVED)),
        # The last working step fails with any before it.
        ("OR(calc_source_lost,ISERROR(calc_accepted))", quoted(_BROKEN)),
        (f'{FAULT}<>""', FAULT),
        ("calc_numbers=0", quoted(_BEGIN)),
        ("NOT(calc_has_start)", quoted(_NO_START)),
        (f"NOT({READ})", '"Problem: "&calc_problem'),
        (f"NOT({FITTED})", when('calc_method="Cran"', quoted(_NO_CRAN), quoted(_NO_FIT))),
        otherwise="&".join([*words, '"."']),
    )


def _cautions(page: Page, fit: Weibull3Fit | None) -> str:
    """Puts each caution on the working sheet, and returns the formula that joins those that apply."""
    page.header(f"D{HEADER_ROW}", ["Caution", "It applies"], left=2)
    conditions = dict(_CAUTIONS)
    if fit:
        own = fit.note
        for caution in _CAUTIONS:
            own = own.replace(caution, "")
        # What the command said of its search holds only for the deaths and the fit that it wrote.
        conditions[" ".join(own.split())] = f"ABS(calc_ks-{fit.ks:.12f})<0.00000001"
    parts = []
    for row, text in enumerate(filter(None, conditions), start=HEADER_ROW + 1):
        page.put(f"D{row}", text, styles.RULED_TEXT)
        page.heights({row: 14 * (1 + len(text) // _CAUTION_WIDTH)})
        applies = page.formula(f"E{row}", when(FITTED, conditions[text], "FALSE"), styles.LABEL)
        parts.append(when(applies, f'{page.ref(f"D{row}")}&" "'))
    page.widths({"C": 3, "D": _CAUTION_WIDTH, "E": 10})
    return f"TRIM({'&'.join(parts)})"
