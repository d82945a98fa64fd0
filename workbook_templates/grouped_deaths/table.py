"""The paper's table of classes, and the steps from it to a fit."""

from hlyl.grouped_deaths import cautions
from hlyl.grouped_deaths.deaths import KS_COEFFICIENT
from workbook_templates.grouped_deaths.classes import CLASS_ROWS, Classes
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.formulas import first_of, first_text, or_else, unless_empty, when
from workbook_templates.machinery.page import HEADER_ROW, Page, quoted
from workbook_templates.machinery.steps import Steps, headed_steps

READ, FITTED = "calc_read", "calc_fitted"
ENTRIES = ("location", "shape", "scale", "start")
_PRECISE, _ZERO_HIDDEN = "0.0000", "General;-General;"


def _fitted_share(age: str) -> str:
    # Far beyond the scale the power overflows, where F is 1.
    return or_else(f"1-EXP(-((MAX({age}-calc_location,0)/calc_scale)^calc_shape))", "1")


class Table:
    """The attributes are columns with a row for each class. `x` and `y` are the Weibull plot's."""

    def __init__(self, page: Page, classes: Classes, printed: int) -> None:
        page.title("Table", "The observed and the fitted distribution, class by class. Do not type here.")
        page.put(
            "A3",
            "The gap is the difference between F and the fitted F. The largest gap is the test's distance.",
        )
        working = Block(page, "M", rows=CLASS_ROWS, width=12)
        working.header_style = styles.ADDED_HEADER
        number = f"ROW()-ROW({working.letter}${HEADER_ROW})"
        found = or_else(f"MATCH({number},{classes.numbers.anywhere},0)")
        row = working.add("Row on Grouped deaths", when(READ, found), width=15)
        block = Block(page, "A", rows=CLASS_ROWS, width=12)
        block.gate = working.gate = is_class = f'{row}<>""'
        name = block.column("Class", 14)
        self.upper = upper = block.add("Upper limit t", classes.limits.pick_anywhere(str(row)))
        is_closed, before = f"ISNUMBER({upper})", upper.moved(-1)
        self.lower = lower = working.add("Lower limit", when(f"ISNUMBER({before})", before, "N(calc_start)"))
        name.fill(when(is_closed, f'{lower}&" to "&{upper}', f'{lower}&" and over"'))
        self.deaths = deaths = block.add("Deaths", classes.deaths.pick_anywhere(str(row)))
        self.dead = dead = block.add(
            "Share dead F", f"SUM({deaths.at(0)}:{deaths})/SUM({deaths.whole})", _PRECISE
        )
        self.alive = alive = block.add("Share alive R", f"1-{dead}", _PRECISE)
        self.y = block.add("ln(−ln R)", when(f"AND({dead}>0,{alive}>0)", f"LN(-LN({alive}))"), _PRECISE)
        # LibreOffice calculates neighbouring columns together. It reports a circular reference if one of them needs a
        # parameter that comes from another, so empty columns keep the three stages apart.
        block.column("", 1)
        self.x = block.add("ln(t − γ)", unless_empty(self.y, or_else(f"LN({upper}-calc_location)")), _PRECISE)
        block.column("", 1)
        self.fitted = block.add(
            "Fitted F", when(FITTED, when(is_closed, _fitted_share(str(upper)), "1")), _PRECISE
        )
        self.gap = block.add("Gap", when(FITTED, f"ABS({dead}-{self.fitted})"), _PRECISE)

        # These three go into sums, so they hold 0 where there is no class.
        working.gate = ""
        self.width = working.add(
            "Width", when(is_class, when(is_closed, f"{upper}-{lower}", "0"), "0"), _ZERO_HIDDEN
        )
        self.alive_or_0 = working.add("R, or 0", when(is_class, str(alive), "0"), f"{_PRECISE};-{_PRECISE};")
        self.fraction = working.add(
            "Fraction of a death", when(is_class, f"MOD({deaths},1)", "0"), _ZERO_HIDDEN
        )
        page.widths({"L": 3})
        page.heights({HEADER_ROW: 30})
        page.finish([f"A1:K{HEADER_ROW + printed}"])


def fit_steps(page: Page, table: Table, entries: str) -> None:
    """`entries` is the range of the analyst's entries, with a spare cell above and below them."""
    page.title(
        "Steps", "A working sheet. It goes from the table to the parameters, the test and the cautions."
    )
    steps = headed_steps(page)
    _read_entries(steps, entries)
    steps.add("Deaths", when(READ, f"SUM({table.deaths.anywhere})"), "calc_deaths")
    _cran(steps, table)
    _choose(steps, table)
    _test(steps, table)
    _moments(steps, table)
    page.widths({"A": 50, "B": 19})
    page.finish(landscape=True, one_page=True)


def _read_entries(steps: Steps, entries: str) -> None:
    intact = or_else(f"ROWS({entries})={len(ENTRIES) + 2}", "FALSE")
    steps.add("The yellow cells on the sheet Fit are in place", intact, "calc_intact")
    for position, name in enumerate(ENTRIES, start=2):
        # By position, so that cutting and pasting an entry does not move the reference.
        cell = f"INDEX({entries},{position})"
        content = or_else(unless_empty(cell, cell), quoted("error"))
        steps.add(f"Entry for the {name}", content, "calc_start" if name == "start" else f"calc_given_{name}")
    steps.add(
        "The entry for the start is sound",
        when("ISNUMBER(calc_start)", "calc_start>=0", 'calc_start=""'),
        "calc_has_start",
    )
    steps.add("The classes were read", 'AND(calc_intact,calc_has_start,calc_problem="")', READ)


def _cran(steps: Steps, table: Table) -> None:
    alive, widths = table.alive_or_0.anywhere, table.width.anywhere
    m1, m2, m4 = (
        steps.add(
            f"Cran's moment m{order}", when(READ, f"N(calc_start)+SUMPRODUCT({alive}^{order}*{widths})")
        )
        for order in (1, 2, 4)
    )
    exists = steps.add("Cran's fit exists", when(READ, f"AND({m1}-{m2}>{m2}-{m4},{m2}>{m4})", "FALSE"))
    for name, formula in (
        ("location", f"({m1}*{m4}-{m2}^2)/({m1}+{m4}-2*{m2})"),
        ("shape", f"LN(2)/LN(({m1}-{m2})/({m2}-{m4}))"),
        ("scale", f"({m1}-calc_cran_location)/EXP(GAMMALN(1+1/calc_cran_shape))"),
    ):
        steps.add(f"Cran's {name}", when(exists, or_else(formula)), f"calc_cran_{name}")


def _choose(steps: Steps, table: Table) -> None:
    methods = {
        'calc_given_location&calc_given_shape&calc_given_scale=""': "Cran",
        'calc_given_shape&calc_given_scale=""': "regression",
    }
    steps.add("Method", first_text(methods, otherwise="entries"), "calc_method")
    location = when('calc_method="Cran"', "calc_cran_location", "calc_given_location")
    steps.add("Location in use", when(READ, location), "calc_location")
    x, y = table.x.anywhere, table.y.anywhere
    whole = steps.add("Every point of the Weibull plot has ln(t − γ)", f"AND({READ},COUNT({x})=COUNT({y}))")
    steps.add("Shape by regression", when(whole, or_else(f"SLOPE({y},{x})")), "calc_line_shape")
    scale = or_else(f"EXP(-INTERCEPT({y},{x})/calc_line_shape)")
    steps.add("Scale by regression", when(whole, scale), "calc_line_scale")
    for name in ("shape", "scale"):
        chosen = first_of(
            ('calc_method="Cran"', f"calc_cran_{name}"),
            ('calc_method="regression"', f"calc_line_{name}"),
            otherwise=f"calc_given_{name}",
        )
        steps.add(f"{name.capitalize()} in use", when(READ, chosen), f"calc_{name}")
    sound = "AND(COUNT(calc_location,calc_shape,calc_scale)=3,N(calc_shape)>0,N(calc_scale)>0)"
    steps.add("There is a fit", sound, FITTED)


def _test(steps: Steps, table: Table) -> None:
    steps.add(
        "Some deaths are fractions",
        when(READ, f"MAX({table.fraction.anywhere})>0", "FALSE"),
        "calc_fractions",
    )
    is_per_cent = f"AND(calc_fractions,ABS(calc_deaths-100)<={cautions.PER_CENT_ROUNDING:g})"
    are_shares = when(READ, f"OR(calc_deaths<={cautions.MOST_IN_SHARES},{is_per_cent})", "FALSE")
    steps.add("The deaths are shares", are_shares, "calc_shares")
    steps.add("Kolmogorov-Smirnov distance", when(FITTED, f"MAX({table.gap.anywhere})"), "calc_ks")
    critical = when(f"AND({FITTED},NOT(calc_shares))", f"{KS_COEFFICIENT}/SQRT(calc_deaths)")
    steps.add("Critical value at 5%", critical, "calc_critical")


def _moments(steps: Steps, table: Table) -> None:
    first, second = (
        steps.add(f"Γ(1 + {order}/β)", when(FITTED, or_else(f"EXP(GAMMALN(1+{order}/calc_shape))")))
        for order in (1, 2)
    )
    mean = steps.add("Mean", or_else(f"calc_location+calc_scale*{first}"), "calc_mean")
    steps.add("Standard deviation", or_else(f"calc_scale*SQRT({second}-{first}^2)"), "calc_sd")
    oldest = steps.add("Oldest possible age", f"{cautions.OLDEST_AGE}")
    are_ages = steps.add("The limits are ages in years", f"MAX({table.lower.anywhere})<={oldest}")
    alive = steps.add("Fitted share alive at the oldest age", when(FITTED, f"1-{_fitted_share(oldest)}"))
    beyond = f"AND({are_ages},OR({alive}>{cautions.MOST_STILL_ALIVE},{mean}>{oldest}))"
    steps.add(
        "The fit gives impossibly high ages",
        when(FITTED, f'OR(calc_sd="",{beyond})', "FALSE"),
        "calc_too_old",
    )
    too_young = when(f"AND({FITTED},NOT(calc_too_old))", f"{mean}<N(calc_start)", "FALSE")
    steps.add("The mean is below the first class", too_young, "calc_too_young")
    steps.add(
        "The fit gives possible ages", f"AND({FITTED},NOT(calc_too_old),NOT(calc_too_young))", "calc_possible"
    )
    passes = when('calc_critical=""', "FALSE", "AND(calc_possible,calc_ks<calc_critical)")
    steps.add("The fit is accepted", passes, "calc_accepted")
