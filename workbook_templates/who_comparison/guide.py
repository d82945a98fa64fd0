"""The sheet that says in words what each column and method is."""

from hlyl.api.report import ANCHOR_YEAR, Request
from hlyl.lost_years.calibration import release_to_match
from hlyl.who.release import release_title
from workbook_templates.machinery import styles
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page
from workbook_templates.who_comparison.agreement import REPEATED

_MEANINGS = {
    "WHO LE": "WHO's life expectancy.",
    "WHO HALE": "WHO's healthy life expectancy. It is not Eurostat's healthy life years, which are much lower.",
    "WHO years lost": "WHO's life expectancy less its healthy life expectancy. The methods estimate this.",
    "direct": "The papers' main estimate: the highest five-age mean of bx, or that mean at age 60.",
    "peak": "The highest bx, or bx at age 60. It is noisier than direct.",
    "direct_mx": "The same as direct, but from the death rates mx.",
    "weibull": "The shape of the Weibull curve fitted to the deaths.",
    "gompertz": "The level of the Gompertz curve fitted to the deaths.",
    "power": "The exponent of a power law fitted to the death rates.",
    "power_total": "That exponent plus 1.",
    "average": "The mean of direct, direct_mx, weibull and gompertz.",
    "health_state": "A ratio of areas under the health state function. It does not reproduce its paper well.",
    "anchored": "Years lost carried from the known figures of another year. The note names them.",
    ANCHOR_YEAR: "The year whose known figures anchored starts from.",
    "edagger": "The years of life that a death cuts short, on average. It is not an estimate of ill health.",
    "entropy": "edagger divided by life expectancy.",
    "gini": "The Gini coefficient of the ages at death.",
    "sd": "The standard deviation of the ages at death.",
    "iqr": "The interquartile range of the ages at death.",
}
_ON_AGREEMENT = (
    "On the Agreement sheet: the error of simply repeating WHO's figure of the anchor's year. That year itself "
    "counts neither here nor for anchored."
)


def write_guide(page: Page, names: list[str], request: Request) -> None:
    page.header(f"A{HEADER_ROW}", ["Column", "What it is"], left=2)
    lines = [[name, _meaning(name, request)] for name in names]
    if request.anchor:
        lines.append([REPEATED, _ON_AGREEMENT])
    page.rows(f"A{FIRST_ROW}", lines, [styles.LABEL] * 2)
    page.widths({"A": 20, "B": 115})
    page.finish(landscape=True)


def _meaning(name: str, request: Request) -> str:
    method, _, end = name.rpartition("_")
    if name == "calibrated":
        predicted = release_title(release_to_match(request.calibration))
        return f"A prediction of the figure in {predicted}, from the life table."
    if end in ("low", "high"):
        return f"The {end} end of the 90% prediction interval of {method}."
    if method == "modal":
        return f"The age at which most adults die, by the {end} method. It is not an estimate of ill health."
    return _MEANINGS.get(name) or f"The life table's own life expectancy at age {name[1:]}."
