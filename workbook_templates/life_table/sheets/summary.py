"""The Summary sheet: the answer on one screen and one page, for a reader who does not know what bx is."""

from dataclasses import replace

from hlyl.lost_years.direct import OLDER_AGE
from hlyl.table import OPEN_AGE
from workbook_templates.life_table.sheets import names, summary_words
from workbook_templates.life_table.sheets.best import by_rule
from workbook_templates.life_table.sheets.chart_data import AGE_STEP, ChartData
from workbook_templates.life_table.sheets.health import SUFFIXES
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.machinery import styles
from workbook_templates.machinery.charts import Axis, Band, areas, bars, tighten
from workbook_templates.machinery.formulas import READY, TableCells, remainder, when, worded
from workbook_templates.machinery.page import FIRST_ROW, Page, quoted
from workbook_templates.machinery.styles import Style

_BAND = "EEF3FA"
_TITLE = Style(size=18, bold=True, colour=styles.NAVY, align="left", indent=1, shrink=True)
_ANSWER = Style(size=13, colour=styles.NAVY, fill=_BAND, align="left", wrap=True, indent=1)
_BIG_FIGURE = Style("0.0", size=26, bold=True, fill=_BAND, align="center", vertical="bottom")
_CAPTION = Style(colour=styles.GREY, fill=_BAND, align="center", wrap=True, vertical="top")
_HEADER = replace(styles.HEADER, size=11, vertical="bottom", indent=1)
_SUBHEADER = replace(styles.HEADER, size=9, bold=False, vertical="top", indent=1)
_SECTION = Style(size=11, bold=True, colour=styles.NAVY, align="left", indent=1)
_LABEL = replace(styles.INDENTED_LABEL, size=11)
_FIGURE = Style("0.0", size=11, align="right", rule=True, indent=1)
_LINK = replace(styles.LINK, align="center")
_LINKS = {
    "H1": ("Paste a life table", "#Paste!A1"),
    "I1": ("Country, gender, year", "#'Life table'!L1"),
    "J1": ("Add WHO's figures", "#WHO!A1"),
    "K1": ("Try a scenario", "#'What-if'!B6"),
}
# The first of the three rows for each age.
_TOP_ROWS = {0: 7, OLDER_AGE: 10}
_BEST, _RANGE, _WHO, _OWN, _PUBLISHED = "CDEFG"
_LOOKS = {
    _BEST: replace(_FIGURE, bold=True, fill=styles.PALE_BLUE),
    _WHO: _FIGURE,
    _OWN: replace(_FIGURE, colour=styles.NAVY),
    _PUBLISHED: replace(_FIGURE, colour="4B5563"),
}
_LIKE_WHO = "calc_who_beside"


def write(page: Page, sources: Sources) -> None:
    same_release = f"OR({names.BY_KNOWN},{names.BY_ANCHORED},NOT({names.IS_UNLIKE_WHO}))"
    is_comparable = f"AND(ISNUMBER(who_hlyl),{names.IS_NEAR},{same_release})"
    sources.steps.add("WHO's figure can stand beside the estimate", is_comparable, _LIKE_WHO)
    sources.steps.add(
        "The direct estimate has a warning", f'{sources.bx.notes["direct"]}<>""', summary_words.IRREGULAR
    )
    page.formula("B1:G1", summary_words.title(sources.reading), _TITLE)
    for cell, (text, target) in _LINKS.items():
        page.link(cell, text, target, _LINK)
    page.formula("B2:G3", summary_words.answer(), _ANSWER, "result_summary")
    page.mark("B2:G3", 'LEFT($B$2,7)="Problem"', styles.BAD)
    for cells in ("H2:K2", f"{_BEST}7:{_PUBLISHED}12"):
        page.mark(cells, 'LEFT($B$2,7)="Problem"', styles.OUT_OF_DATE)
    _big_figures(page)
    _table(page)
    page.formula("B13:G13", summary_words.beside_who(sources.health.anchored), replace(styles.NOTE, indent=1))
    _advice(page, sources.outside_range)
    _bars(page, sources.data)
    _survivors(page, sources.table, sources.data, sources.health.shares.beside)

    page.widths({"A": 1.5, "B": 24, "C": 14, "D": 13, "E": 13, "F": 17.5, "G": 19, "H:I": 18, "J:K": 19})
    page.heights({1: 30, 2: 36, 3: 28, 4: 8, 5: 17, 6: 25, **dict.fromkeys(range(7, 13), 16), 13: 38})
    page.heights({14: 17, 15: 27, 16: 27, 17: 17, 18: 6, 19: 41, 20: 50})
    tighten(page, gap=6)
    page.whiten("B:Q")
    page.finish(["B1:K20"], header_row=0, landscape=True, one_page=True)


def _beside(own: str, whos: str, published: str) -> str:
    """The one that stands beside the figure to quote, in large figures and in the bars."""
    has_own = f'{names.OWN_METHOD}<>"direct"'
    return when(names.BY_KNOWN, when(has_own, own, published), when(_LIKE_WHO, whos, published))


def _big_figures(page: Page) -> None:
    top = _TOP_ROWS[0]
    likely = when(
        f'{_RANGE}{top + 2}=""',
        when(names.BY_KNOWN, when(names.TYPED, quoted(", as typed"), quoted(", according to WHO"))),
        worded("{line}(likely {span})", line="CHAR(10)", span=f"{_RANGE}{top + 2}"),
    )
    whos = worded("years lost according to WHO{year}", year=when(names.SAME_YEAR, '""', '", in "&who_year'))
    other = _beside(*(f"{column}{top + 2}" for column in (_OWN, _WHO, _PUBLISHED)))
    others = _beside(
        quoted("years lost by our own estimate"), whos, quoted("years lost by the published method")
    )
    for column, figure, caption, colour in (
        ("H", "result_e0", quoted("years of life expectancy"), styles.NAVY),
        ("I", f"{_BEST}{top + 1}", quoted("healthy years"), styles.BLUE),
        ("J", "result_best", f'"years lost"&{likely}', styles.ORANGE),
        ("K", other, others, styles.GREY),
    ):
        page.formula(f"{column}2", figure, replace(_BIG_FIGURE, colour=colour))
        page.formula(f"{column}3", when(f"ISNUMBER({column}2)", caption), _CAPTION)


def _table(page: Page) -> None:
    headings = ["In years", "To quote", "Likely range", None, "Our estimate", "Published method"]
    page.rows("B5", [headings], [replace(_HEADER, align="left"), *[_HEADER] * 5])
    subheadings = [None, None, "90% interval", None, None, "the direct estimate of Skiadas (2019)"]
    page.rows("B6", [subheadings], [_SUBHEADER] * 6)
    page.formula(f"{_BEST}6", summary_words.basis(), _SUBHEADER)
    page.formula(f"{_OWN}6", summary_words.own_basis(), _SUBHEADER)
    page.formula(f"{_WHO}5", '"WHO"&' + when("ISNUMBER(who_year)", '", "&who_year'), _HEADER)
    page.formula(f"{_WHO}6", summary_words.whos_basis(), _SUBHEADER)
    page.mark(f"{_WHO}7:{_WHO}12", f"NOT({_LIKE_WHO})", styles.FADED)
    for age, top in _TOP_ROWS.items():
        total, best, at = f"result_e{age}", f"result_best{SUFFIXES[age]}", age or ""
        labels = (f"Life expectancy at {age or 'birth'}", "Healthy years", "Years lost to ill health")
        for row, label in enumerate(labels, start=top):
            page.put(f"B{row}", label, replace(_LABEL, bold=row == top, indent=1 + (row > top)))
        own = by_rule(names.OWN_METHOD, anchored=best, calibrated=f"result_calibrated{SUFFIXES[age]}")
        columns = {
            _BEST: _parts(total, best),
            _WHO: (f"who_le{at}", f"who_hale{at}", f"who_hlyl{at}"),
            _OWN: _parts(total, f"{_OWN}{top + 2}", own),
            _PUBLISHED: _parts(total, f"result_hlyl{at}"),
        }
        for column, figures in columns.items():
            for row, figure in enumerate(figures, start=top):
                page.formula(
                    f"{column}{row}", when(f"ISNUMBER({figure})", figure, when(READY, '"–"')), _LOOKS[column]
                )
        low, high, look = f"{best}_low", f"{best}_high", replace(_FIGURE, size=10, colour=styles.GREY)
        page.put(f"{_RANGE}{top}", None, look)
        healthy = remainder(total, high, 1), remainder(total, low, 1)
        for row, ends in enumerate((healthy, (low, high)), start=top + 1):
            span = worded("{low:.1f} to {high:.1f}", low=ends[0], high=ends[1])
            page.formula(f"{_RANGE}{row}", when(f"AND(ISNUMBER({low}),NOT({names.TOO_EARLY}))", span), look)


def _parts(total: str, lost: str, formula: str = "") -> tuple[str, str, str]:
    """Life expectancy, healthy years and years lost. The last is `formula`, where `lost` is its own cell."""
    return total, remainder(total, lost, 1), formula or lost


def _advice(page: Page, outside_range: str) -> None:
    page.put("B14:G14", "Which figure to quote", replace(_SECTION, rule=True))
    for row, (purpose, answer) in enumerate(summary_words.what_to_quote().items(), start=15):
        page.put(f"B{row}", purpose, styles.INDENTED_LABEL)
        page.formula(f"C{row}:G{row}", answer, styles.RULED_TEXT)
    page.put("B19", "How far to trust it", _SECTION)
    page.formula("C19:K19", summary_words.trust(outside_range), replace(styles.TEXT, wrap=True))
    page.put("B20", "Checks on the data", _SECTION)
    page.status("C20:K20", "result_status", style=styles.SMALL_STATUS)


def _bars(page: Page, data: ChartData) -> None:
    def parts(column: str, age: int) -> tuple[str, str]:
        return page.ref(f"{column}{_TOP_ROWS[age] + 1}"), page.ref(f"{column}{_TOP_ROWS[age] + 2}")

    healthy, lost = map(_beside, parts(_OWN, 0), parts(_WHO, 0), parts(_PUBLISHED, 0))
    rows = [
        (quoted("At birth"), *parts(_BEST, 0)),
        (_beside('"Ours, at birth"', '"WHO "&who_year&", at birth"', '"Published, at birth"'), healthy, lost),
        (quoted(f"At {OLDER_AGE}"), *parts(_BEST, OLDER_AGE)),
    ]
    bars(page, "H5:I17", "Years still to live", *data.bars("Summary", rows), upright=True)


def _survivors(page: Page, table: TableCells, data: ChartData, share: str) -> None:
    """With no prevalence curve, the chart still shows how many are alive."""
    labels = data.values(
        "Label of the age", [None if age % AGE_STEP else f"{age}" for age in range(OPEN_AGE)]
    )
    alive = f"100*{table.beside('Lx', FIRST_ROW)}/{table.at('lx', 0)}"
    healthy = data.column("Of 100 born: healthy", when(READY, f"{alive}*(1-N({share}))"))
    ill = data.column("Of 100 born: in ill health", when(READY, f"{alive}*N({share})"))
    no_curve = f"AND({READY},NOT({names.HAS_CURVE}))"
    healthy_name = data.name(when(no_curve, '"Alive"', '"Healthy"'))
    ill_name = data.name(when(no_curve, '"In ill health: no estimate"', '"In ill health (modelled)"'))
    bands = [Band(healthy_name, healthy), Band(ill_name, ill, styles.ORANGE)]
    areas(page, "J5:K17", "Of 100 born, how many are alive", labels, bands, Axis("People", "0", 0, 100, 20))
