"""The first sheet: the answer in words, the figures by age and the settings."""

from dataclasses import replace

from workbook_templates.health_expectancy.methods import ChiangsTable, SullivansTable
from workbook_templates.machinery import styles
from workbook_templates.machinery.audit.build import unless_faulty
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import first_of, first_text, when
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page, quoted

_METHOD = (
    "Life expectancy follows Chiang (1984), and healthy life expectancy follows Sullivan's method as in the guide of "
    "Jagger and others (2007). Both describe the rates of the period, and are not forecasts. The sheets Life table "
    "and Sullivan show the working."
)
_BEGIN = "To begin, type or paste the population and the deaths by age on the Data sheet."
_SHARED = "OK. An age group with no prevalence of its own uses that of the group before."
_NOT_BIAS = "OK. The intervals allow for chance in the deaths and in the survey, but not for bias."
_A0 = "a0: share of the first group lived by infants who die"
# Each setting's label, number format and prompt.
_SETTINGS = {
    "area": ("Name of the area", "@", ""),
    "level": ("Confidence level", "0.0%", "From 50% to below 100%, such as 95%."),
    "a0": (_A0, "0.00", "Chiang uses 0.1; the Sullivan guide 0.2."),
    "q0": (
        "q0: infant deaths per birth (optional)",
        "0.00000",
        "Leave it empty to use deaths and population.",
    ),
}


class _Figures:
    """`columns` has the figures by age, under the ends of their defined names."""

    def __init__(self, page: Page, life: ChiangsTable, sullivan: SullivansTable) -> None:
        self.page, self._block = page, Block(page, "A", width=9)
        self.columns: dict[str, Column] = {}
        self._block.gate = f"ISNUMBER({self._add('age', 'Age', life.age.beside, 'General')})"
        shown = when(f"N({life.error.beside})>calc_largest_error", '"withheld"', life.ex.beside)
        ex = self._add("ex", "Life expectancy", shown)
        self._interval("", life.ex.beside, life.error.beside)
        healthy = self._add(
            "healthy_le", "Healthy life expectancy", when(f'{ex}="withheld"', '""', sullivan.dfle.beside)
        )
        variance, is_known = sullivan.variance.beside, f"ISNUMBER({healthy})"
        error = when(f"COUNT({healthy},{variance})=2", f"SQRT({variance})")
        self._interval("healthy_", healthy, error, lowest="MAX(0,{})")
        self._add("years_lost", "Years in ill health", when(is_known, f"{ex}-{healthy}"))
        self._add("percent_healthy", "Per cent healthy", when(is_known, sullivan.percent.beside), "0.0")

    def _add(self, name: str, heading: str, formula: str, shown: str = "0.00") -> str:
        self.columns[name] = column = self._block.add(heading, formula, shown)
        self.page.name(f"result_{name}", column.anywhere)
        return str(column)

    def _interval(self, prefix: str, estimate: str, standard_error: str, lowest: str = "{}") -> None:
        error = self._add(f"{prefix}error", "Standard error", standard_error, "0.000")
        low, high = (f"{estimate}{sign}calc_z*{error}" for sign in "-+")
        self._add(f"{prefix}low", "Lower\nlimit", when(f"ISNUMBER({error})", lowest.format(low)))
        self._add(f"{prefix}high", "Upper\nlimit", when(f"ISNUMBER({error})", high))


def results_sheet(
    page: Page, life: ChiangsTable, sullivan: SullivansTable, settings: dict[str, object], printed: int
) -> dict[str, Column]:
    """Returns the figures by age."""
    title = '"Life and health expectancy"&' + when('input_area=""', '""', '": "&input_area')
    page.formula("A1:O1", title, replace(styles.TITLE, align="left"))
    figures = _Figures(page, life, sullivan).columns
    _settings(page, settings)
    _in_words(page, figures, sullivan)
    page.widths({"A": 6, "B": 11, "F": 11, "L": 2, "M": 45, "N:O": 11})
    page.put("M25:O28", _METHOD, styles.TOP_NOTE)
    page.usual_height(14)
    page.heights({1: 24, 2: 18, 3: 18, 4: 28, HEADER_ROW: 30})
    page.whiten("A:Q")
    page.finish([f"A1:O{HEADER_ROW + printed}"], landscape=True)
    return figures


def _settings(page: Page, values: dict[str, object]) -> None:
    page.put(f"M{HEADER_ROW}", "Settings", styles.LEFT_HEADER)
    page.put(f"N{HEADER_ROW}:O{HEADER_ROW}", None, styles.HEADER)
    for row, (name, (label, shown, prompt)) in enumerate(_SETTINGS.items(), start=FIRST_ROW):
        page.put(f"M{row}", label, styles.LABEL)
        page.put(f"N{row}:O{row}", values[name], styles.NUMBER_INPUT.showing(shown))
        page.name(f"input_{name}", f"N{row}")
        if prompt:
            page.limit(f"N{row}", 0, 1, prompt)


def _sentence(figures: dict[str, Column], subject: str, key: str, prefix: str, position: str) -> str:
    """Such as "Life expectancy at birth is 80.2 years (95% interval 79.9 to 80.5)"."""
    age, value, low, high = (
        figures[name].pick(position) for name in ("age", key, f"{prefix}low", f"{prefix}high")
    )
    where = when(f"{age}=0", '"birth"', f'"age "&{age}')
    interval = f'" ("&ROUND(100*input_level,2)&"% interval "&FIXED({low},1)&" to "&FIXED({high},1)&")"'
    return f'"{subject} at "&{where}&" is "&FIXED({value},1)&" years"&{when(f"ISNUMBER({low})", interval)}'


def _in_words(page: Page, figures: dict[str, Column], sullivan: SullivansTable) -> None:
    headline = replace(styles.HEADLINE, align="left")
    life = _sentence(figures, "Life expectancy", "ex", "", "1")
    page.formula("A2:O2", when(f"ISNUMBER(B{FIRST_ROW})", f'{life}&"."'), headline, "result_finding")
    health = _sentence(figures, "Healthy life expectancy", "healthy_le", "healthy_", "calc_first_healthy_le")
    percent = figures["percent_healthy"].pick("calc_first_healthy_le")
    share = f'", which is "&FIXED({percent},0)&"% of the years still to live."'
    page.formula(
        "A3:O3", when("calc_first_healthy_le>0", f"{health}&{share}"), headline, "result_health_finding"
    )
    all_is_well = {
        "calc_prevalences=0": "OK. For healthy life expectancy, add the prevalence on the Data sheet.",
        f"calc_prevalences<COUNT({sullivan.age.anywhere})": _SHARED,
    }
    status = first_of(
        ("AND(calc_groups=0,calc_label_column>0)", quoted(_BEGIN)),
        ("NOT(calc_ready)", '"Problem: "&calc_problem'),
        ('calc_warning<>""', '"Check: "&calc_warning'),
        otherwise=first_text(all_is_well, otherwise=_NOT_BIAS),
    )
    page.status("A4:O4", unless_faulty(status), "result_status")
