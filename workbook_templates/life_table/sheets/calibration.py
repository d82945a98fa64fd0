"""The calibration in this workbook: the release in use, how it stands to WHO's figures, and its known errors."""

from hlyl.lost_years.calibration import calibrations
from hlyl.lost_years.direct import OLDER_AGE
from hlyl.places.lookup import require_place
from workbook_templates.calibration import coefficients
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.wording import in_words
from workbook_templates.machinery import styles
from workbook_templates.machinery.formulas import TableCells, first_of, or_else, unless_empty, when, worded
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page, shifted
from workbook_templates.machinery.steps import Steps

VALUES = {
    "constant": "1",
    "female": "calc_female_share",
    "e0": "result_e0",
    "e60": "result_e60",
    "direct": "result_hlyl",
}
_MISSES = "L"


def write(page: Page) -> Steps:
    """Returns the steps below the table, for the rest of the sheet."""
    in_use, whos = names.CALIBRATION, names.RELEASE
    steps = coefficients.write(page, in_use)
    chosen = when('TRIM(input_calibration)=""', names.MATCHING_CALIBRATION, "TRIM(input_calibration)")
    steps.add("Release in use", chosen, in_use)
    steps.add("Release in use, in words", in_words(in_use), names.CALIBRATION_IN_WORDS)
    steps.add("Share of females", coefficients.female_share("result_sex"), "calc_female_share")
    differs = f'AND({whos}<>"",{whos}<>{in_use})'
    unlike = steps.add("WHO's figures are from another release", differs, names.IS_UNLIKE_WHO)
    position = steps.add("Position of that release", when(unlike, or_else(coefficients.position_of(whos))))
    lost = unless_empty(position, or_else(coefficients.at_birth_for(position, VALUES)))
    like_who = steps.add("Years lost calibrated to it", lost)
    steps.add("Note on that", _unlike_note(like_who), names.UNLIKE_NOTE)
    _known_error(steps)
    return steps


def _known_error(steps: Steps) -> None:
    page, misses = steps.page, [model.misses for model in calibrations().values()]
    codes = sorted({code for of_release in misses for code in of_release})
    rows = [[require_place(code).name, *(of_release.get(code, 0) for of_release in misses)] for code in codes]
    first, last, bottom = shifted(_MISSES, 1), shifted(_MISSES, len(misses)), HEADER_ROW + len(rows)
    title = "Where the calibration misses: the estimate less WHO's figure"
    page.put(f"{_MISSES}{HEADER_ROW - 1}", title, styles.HEADLINE)
    page.header(f"{_MISSES}{HEADER_ROW}", ["Country", *calibrations()], left=1)
    page.rows(
        f"{_MISSES}{FIRST_ROW}", rows, [styles.LABEL, *[styles.RESULT.showing("+0.0;-0.0;")] * len(misses)]
    )
    page.widths({shifted(_MISSES, -1): 3, _MISSES: 38, f"{first}:{last}": 10})
    row = f"MATCH(result_country,{_MISSES}{FIRST_ROW}:{_MISSES}{bottom},0)"
    error = f"INDEX({first}{FIRST_ROW}:{last}{bottom},{row},{coefficients.position_of(names.CALIBRATION)})"
    applies = f"AND({names.IS_NATIONAL},ISNUMBER(result_calibrated))"
    steps.add("Known error for this country", when(applies, or_else(error, "0"), "0"), names.KNOWN_ERROR)


def if_missed(template: str) -> str:
    """The template, with {years} and {side}, where the calibration is known to miss the country; or ""."""
    side = when(f"{names.KNOWN_ERROR}>0", '"high"', '"low"')
    return when(
        f"{names.KNOWN_ERROR}=0", '""', worded(template, years=f"ABS({names.KNOWN_ERROR})", side=side)
    )


def _unlike_note(like_who: str) -> str:
    like = worded(" Calibrated to their release, it is {lost:.1f} years lost.", lost=like_who)
    carried = worded(" Anchored on them, the estimate is {lost:.1f} years lost.", lost="result_anchored")
    is_carried = f"AND(ISNUMBER(result_anchored),{names.IS_NEAR})"
    note = worded(
        "Do not compare them with the calibrated estimate, which is for {release}.{like}",
        release=names.CALIBRATION_IN_WORDS,
        like=first_of((is_carried, carried), (f"ISNUMBER({like_who})", like)),
    )
    return when(f"AND({names.IS_UNLIKE_WHO},COUNT(who_hlyl,result_calibrated)=2)", note)


def at_birth(table: TableCells, direct: str) -> str:
    terms = {"e0": table.at("ex", 0), "e60": table.at("ex", OLDER_AGE), "direct": direct}
    return coefficients.at_birth(VALUES | terms)


def half_width(age: int) -> str:
    width, term = f"calc_width{age or ''}", f"e{age}"
    return f"({width}_constant+{width}_{term}*MEDIAN(calc_lowest_{term},result_{term},calc_highest_{term}))"


def or_reason(ready: str, estimate: str) -> str:
    """A calibrated estimate, or a few words on why there is none."""
    return first_of(
        (f"NOT({ready})", '""'),
        ('calc_female_share=""', '"no gender"'),
        ('calc_weight_e0=""', '"no release"'),
        otherwise=or_else(estimate, '"none"'),
    )
