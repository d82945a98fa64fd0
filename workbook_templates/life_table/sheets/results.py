"""The results beside the life table: each method against WHO, and the ages at death."""

from dataclasses import replace

from hlyl.laws.law import LOWEST_CENTRE
from hlyl.lifespan.modal import ADULT_AGE
from hlyl.lost_years.direct import OLDER_AGE
from workbook_templates.calibration import coefficients
from workbook_templates.life_table.sheets import calibration, checks, names
from workbook_templates.life_table.sheets.bx import scheduled
from workbook_templates.life_table.sheets.chart_data import LAST_AGE
from workbook_templates.life_table.sheets.fits import called
from workbook_templates.life_table.sheets.health import SUFFIXES
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.machinery import styles
from workbook_templates.machinery.formulas import READY, difference, first_of, joined, or_else, when, worded
from workbook_templates.machinery.page import AGE_ROWS, HEADER_ROW, Page, quoted
from workbook_templates.machinery.steps import Steps

_WHO, _DIRECT, _PEAK, _WEIBULL, _CALIBRATED, _ANCHORED = "QRSTUV"
# The first of the three rows for each age.
_ROWS, _DIFFERENCE_ROW = {0: 6, OLDER_AGE: 9}, 12
_LABELS = ("Life expectancy", "Healthy life expectancy", "Healthy life years lost")
_NAMES = {
    **{"Q6": "who_le", "Q7": "who_hale", "Q8": "who_hlyl", "Q9": "who_le60", "Q10": "who_hale60", "Q11": "who_hlyl60"},
    **{"R6": "result_e0", "R7": "result_healthy_le", "R8": "result_hlyl", "R9": "result_e60", "R11": "result_hlyl60"},
    **{"S8": "result_peak", "T8": "result_weibull_shape"},
    **{"U8": "result_calibrated", "U11": "result_calibrated_60", "V8": "result_anchored", "V11": "result_anchored_60"},
}  # fmt: skip
_AT_EDGE = "The most deaths are at the edge of the ages searched."
_TOO_YOUNG = "The most deaths are among young adults, as in a war or an epidemic."
_NOTE = (
    f"At {OLDER_AGE}, direct and peak are bx at that age. They do not follow WHO, so quote the Summary. The age "
    "schedule gives {other} (By age sheet). The Weibull scale is half a year above the true age."
)


def write(page: Page, sources: Sources) -> str:
    """Returns a reference to the warning on the observed modal age."""
    _comparison(page, sources)
    _ranges(page)
    other = when(
        "ISNUMBER(calc_scheduled_60)", worded("{x:.2f} for direct", x="calc_scheduled_60"), '"another value"'
    )
    page.formula("P23:Q27", worded(_NOTE, other=other), styles.NOTE)
    return _ages(page, sources)


def _estimates(page: Page, sources: Sources) -> dict[str, tuple[str, str]]:
    """By column, the years lost at birth and at 60."""
    content, table = sources.content, sources.table

    def from_bx(method: str, sheet: Page, column: str) -> tuple[str, str]:
        older = sheet.ref(f"{column}{AGE_ROWS[OLDER_AGE]}")
        calls = [when(READY, or_else(f'HLYL({table.whole},"{method}",{age})', '"none"')) for age in _ROWS]
        at_60 = when(READY, when(f'{older}=""', '"none"', older))
        return content.either(sources.bx.values[method], calls[0]), content.either(at_60, calls[1])

    def calibrated(age: int, native: str) -> str:
        call = f'HLYL({table.whole},"calibrated",{age},"",1,result_sex,{names.CALIBRATION})'
        return calibration.or_reason(READY, content.either(native, call))

    def anchored(age: int) -> str:
        lost = sources.health.anchored.lost[age]
        return when(f'{lost}=""', when(READY, '"no anchor"'), lost)

    shape = "result_weibull_shape"
    shape_at_60 = when(f"ISNUMBER({shape})", scheduled(shape, str(OLDER_AGE), "result_e60"), shape)
    at_birth, at_60 = calibration.at_birth(table, "result_hlyl"), coefficients.at_60(calibration.VALUES)
    return {
        _DIRECT: from_bx("direct", sources.steps.page, checks.SMOOTH_BX),
        _PEAK: from_bx("peak", page, checks.BX),
        _WEIBULL: (sources.weibull.estimate, shape_at_60),
        _CALIBRATED: (calibrated(0, at_birth), calibrated(OLDER_AGE, at_60)),
        _ANCHORED: (anchored(0), anchored(OLDER_AGE)),
    }


def _comparison(page: Page, sources: Sources) -> None:
    headings = ["Results, in years", "", "Direct", "Peak", "Weibull", "Calibrated", "Anchored"]
    page.header(f"P{HEADER_ROW}", headings, left=1)
    nearest = when(f"OR({names.SAME_YEAR},{names.TYPED})", '""', '" (nearest)"')
    page.formula(
        f"{_WHO}{HEADER_ROW}", '"WHO"&' + when("ISNUMBER(who_year)", f'" "&who_year&{nearest}'), styles.HEADER
    )
    labels = [f"{label} at {age or 'birth'}" for age in _ROWS for label in _LABELS]
    page.rows("P6", [[label] for label in (*labels, "Difference from WHO, at birth")], [styles.LABEL])
    page.put(f"P{_ROWS[0] + 2}", labels[2], styles.KEY_LABEL)

    def put(column: str, row: int, formula: str) -> None:
        cell = f"{column}{row}"
        page.formula(
            cell, formula, styles.KEY_RESULT if row == _ROWS[0] + 2 else styles.RESULT, _NAMES.get(cell, "")
        )

    estimates = _estimates(page, sources)
    for index, (age, row) in enumerate(_ROWS.items()):
        le, hale = f"{_WHO}{row}", f"{_WHO}{row + 1}"
        put(_WHO, row, sources.who.figures[f"le{age or ''}"])
        put(_WHO, row + 1, sources.who.figures[f"hale{age or ''}"])
        faults = (
            (f"NOT(ISNUMBER({le}))", le),
            (f"NOT(ISNUMBER({hale}))", hale),
            (f"{hale}>={le}", '"conflict"'),
        )
        put(_WHO, row + 2, first_of(*faults, otherwise=f"{le}-{hale}"))
        for column, formulas_by_age in estimates.items():
            lost = f"{column}{row + 2}"
            put(column, row, when(READY, sources.table.at("ex", age)))
            put(column, row + 1, when(f"ISNUMBER({lost})", f"{column}{row}-{lost}", lost))
            put(column, row + 2, formulas_by_age[index])
    page.put(f"{_WHO}{_DIFFERENCE_ROW}", None, styles.RESULT)
    for column in estimates:
        formula = from_who(f"{column}{_ROWS[0] + 2}", is_calibrated=column == _CALIBRATED)
        page.formula(f"{column}{_DIFFERENCE_ROW}", formula, styles.DIFFERENCE)
    page.mark(f"{_WHO}6:{_ANCHORED}11", f"ISTEXT({_WHO}6)", styles.FADED)


def from_who(estimate: str, is_calibrated: bool) -> str:
    """A difference from another year, or of `calibrated` from another release, would be no error of the method."""
    comparable = f"AND({names.SAME_YEAR},NOT({names.IS_UNLIKE_WHO}))" if is_calibrated else names.SAME_YEAR
    return when(comparable, difference(estimate, "who_hlyl"))


def _ranges(page: Page) -> None:
    for row, (age, suffix) in enumerate(SUFFIXES.items(), start=_DIFFERENCE_ROW + 1):
        page.rows(
            f"P{row}", [[f"Years lost at {age or 'birth'}: 90% range", *[None] * 4]], [styles.LABEL] * 5
        )
        for column, method in ((_CALIBRATED, "calibrated"), (_ANCHORED, "anchored")):
            low, high = (f"result_{method}{suffix}_{end}" for end in ("low", "high"))
            span = when(f"ISNUMBER({low})", worded("{low:.1f} to {high:.1f}", low=low, high=high))
            page.formula(f"{column}{row}", span, replace(styles.RESULT, size=9, shrink=True))


def _ages(page: Page, sources: Sources) -> str:
    content, table, add = sources.content, sources.table, sources.steps.add
    page.header("P16", ["Ages", "Years"], left=1)
    steps = Steps(page, "P", 17, styles.RESULT)
    steps.add("Modal age at death, fitted", sources.modal_age.estimate, "result_modal_age")
    adult, deaths = table.ages("dx", ADULT_AGE, LAST_AGE), table.ages("dx")
    age = add("Adult age with the most deaths", when(READY, f"MATCH(MAX({adult}),{adult},0)+{ADULT_AGE - 1}"))
    before, most, after = (f"INDEX({deaths},{age}+{shift})" for shift in range(3))
    rise = add("Deaths there, less those a year before", when(READY, f"{most}-{before}"))
    fall = add("Deaths there, less those a year after", when(READY, f"{most}-{after}"))
    within = when(f"AND({rise}>=0,{fall}>=0,{rise}+{fall}>0)", f"{rise}/({rise}+{fall})", "0.5")
    for method, native in (("observed", f"{age}+0.5"), ("interpolated", f"{age}+{within}")):
        formula = content.either(when(READY, native), called(table, "MODAL_AGE", method, '"none"'))
        steps.add(f"Modal age at death, {method}", formula, f"result_modal_{method}")
    steps.add("Weibull scale T", sources.weibull.centre, "result_weibull_scale")
    whole_years = styles.RESULT.showing("0")
    steps.add("Age at the peak of bx", sources.bx.ages["peak"], "result_peak_age", whole_years)
    steps.add("Age at the peak of smoothed bx", sources.bx.ages["direct"], style=whole_years)
    edge = when(f"OR({age}={ADULT_AGE},{age}={LAST_AGE})", quoted(_AT_EDGE))
    young = when(f"{age}<{LOWEST_CENTRE:g}", quoted(_TOO_YOUNG))
    return add("Warning on the observed modal age", when(f"ISNUMBER({age})", joined(edge, young)))
