"""The two methods, column by column in the order of the Sullivan guide (Jagger and others 2007)."""

from hlyl.health_expectancy.sullivan import GUIDE_OPEN_WIDTH
from hlyl.table import RADIX
from workbook_templates.health_expectancy.checks import Groups
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import when
from workbook_templates.machinery.page import HEADER_ROW, Page

_COUNT, _RATE, _YEARS, _SMALL, _LARGE = "#,##0", "0.000000", "0.00", "0.00000", "0.000E+00"
_AGE, _AGE_WIDTH, _WIDTH, _HEADER_HEIGHT = "Age at start of group\nx", 8, 11.5, 72
_LX, _PERSON_YEARS = "Numbers surviving to age x\nlx", "Person-years lived in the group\nLx"


def _from_here_on(block: Block, heading: str, part: Column, shown: str) -> Column:
    total = block.column(heading)
    return total.fill(f"{part}+N({total.moved(1)})", shown)


class ChiangsTable:
    """The attributes are the columns of the sheet Life table. `printed` is the number of rows that are printed."""

    def __init__(self, page: Page, groups: Groups, printed: int) -> None:
        page.title(
            "Life table", "The age groups are used as they stand, with Chiang's variance of life expectancy."
        )
        block = Block(page, "A", "Life table", width=_WIDTH)
        self.age = age = block.add(_AGE, when("calc_ready", groups.age.beside), width=_AGE_WIDTH)
        block.gate, add = f"ISNUMBER({age})", block.add
        self.n = n = add("Width of group\nn", groups.width.beside)
        self.people = people = add("Mid-year population\nPx", groups.people.beside, _COUNT)
        self.deaths = deaths = add("Number of deaths\nDx", groups.deaths.beside, _COUNT)
        self.mx = mx = add("Central death rate\nmx = Dx/Px", f"{deaths}/{people}", _RATE)
        is_closed = f"ISNUMBER({n})"
        ax = block.column("Share of the group lived by those who die\nax")
        ax.fill(when(is_closed, "0.5"), _YEARS, first=when(f"{age}=0", "input_a0", "0.5"))
        from_mx = f"MIN(1,{n}*{mx}/(1+{n}*(1-{ax})*{mx}))"
        q0 = when(f"AND({age}=0,ISNUMBER(input_q0))", "input_q0", from_mx)
        self.qx = qx = block.column("Probability of death\nqx").fill(when(is_closed, from_mx, "1"), _RATE, q0)
        self.lx = lx = block.column(_LX)
        lx.fill(f"{lx.moved(-1)}*(1-{qx.moved(-1)})", _COUNT, first=f"{RADIX:.0f}")
        self.Lx = add(_PERSON_YEARS, when(is_closed, f"{n}*{lx}*(1-(1-{ax})*{qx})", f"{lx}/{mx}"), _COUNT)
        self.Tx = _from_here_on(block, "Total years lived from x\nTx", self.Lx, _COUNT)
        self.ex = ex = add("Life expectancy\nex", when(f"{lx}>0", f"{self.Tx}/{lx}"), _YEARS)

        block.title("Variance of life expectancy")
        binomial = when(f"{deaths}>0", f"{qx}^2*(1-{qx})/{deaths}", "0")
        of_px = add("Variance of the probability\nS²(px)", binomial, _LARGE)
        chiang, silcocks = f"{lx}^2*((1-{ax})*{n}+N({ex.moved(1)}))^2*{of_px}", f"{lx}^2/({deaths}*{mx}^2)"
        term = add("Chiang's term; Silcocks' in the open group", when(is_closed, chiang, silcocks), _LARGE)
        terms = _from_here_on(block, "Sum of the terms from x", term, _LARGE)
        variance = add("Variance\nS²(ex)", when(f"{lx}>0", f"{terms}/{lx}^2"), _SMALL)
        self.error = add("Standard error\nS(ex)", when(f"{lx}>0", f"SQRT({variance})"), "0.000")

        page.name("table_ex", ex.anywhere)
        page.name("table_ex_error", self.error.anywhere)
        page.heights({HEADER_ROW: _HEADER_HEIGHT})
        page.finish([f"A1:{self.error.letter}{HEADER_ROW + printed}"], landscape=True)


class SullivansTable:
    """The attributes are the columns of the sheet Sullivan. `error` is the survey's, and `variance` the total."""

    def __init__(self, page: Page, groups: Groups, life: ChiangsTable, printed: int) -> None:
        page.title(
            "Sullivan's method",
            "The columns follow the practical guide of Jagger and others (2007), where healthy life expectancy is "
            "DFLE.",
        )
        self._block = block = Block(page, "A", "Health expectancy", width=_WIDTH)
        self._is_surveyed = f"ISNUMBER({groups.ill.beside})"
        self.age = age = block.column(_AGE, _AGE_WIDTH)
        age.fill(when(f"OR({self._is_surveyed},ISNUMBER({age.moved(-1)}))", life.age.beside))
        block.gate, add = f"ISNUMBER({age})", block.add
        self.lx = lx = add(_LX, life.lx.beside, _COUNT)
        self.Lx = Lx = add(_PERSON_YEARS, life.Lx.beside, _COUNT)
        surveyed = self._of_survey_group("Prevalence in the survey", groups.ill.beside, "0.000")
        housed = self._of_survey_group("Share in institutions\nIx", f"N({groups.housed.beside})", "0.000")
        self.ill = ill = add("Proportion with disability\nπx", f"{housed}+(1-{housed})*{surveyed}", "0.000")
        self.well = add("Person-years without disability\n(1−πx)Lx", f"(1-{ill})*{Lx}", _COUNT)
        self.all_well = _from_here_on(block, "Total years without disability\nΣ(1−πx)Lx", self.well, _COUNT)
        dfle = when(f"{lx}>0", f"{self.all_well}/{lx}")
        self.dfle = add("Disability-free life expectancy\nDFLEx", dfle, _YEARS)
        percent = when(f"{lx}>0", f"100*{self.dfle}/{life.ex.beside}")
        self.percent = add("Per cent of life without disability", percent, "0.0")

        second_page = block.letter
        from_survey = self._variance_from_survey(groups, surveyed, housed)
        is_known = f"ISNUMBER({from_survey})"
        self.error = add("Standard error from the survey", when(is_known, f"SQRT({from_survey})"), "0.000")
        from_mortality = self._variance_from_mortality(life)
        self.variance = add("Total variance", when(is_known, f"{from_survey}+{from_mortality}"), _SMALL)

        page.name("table_survey_error", self.error.anywhere)
        page.name("table_variance_mortality", from_mortality.anywhere)
        page.name("table_variance_total", self.variance.anywhere)
        page.heights({HEADER_ROW: _HEADER_HEIGHT})
        last = HEADER_ROW + printed
        areas = [f"A1:{self.percent.letter}{last}", f"{second_page}1:{self.variance.letter}{last}"]
        page.finish(areas, landscape=True)

    def _of_survey_group(self, heading: str, figure: str, shown: str) -> Column:
        """An age group with no prevalence of its own belongs to the survey group before it."""
        column = self._block.column(heading)
        return column.fill(when(self._is_surveyed, figure, column.moved(-1)), shown)

    def _variance_from_survey(self, groups: Groups, surveyed: Column, housed: Column) -> Column:
        block, add, lx, has_sizes = self._block, self._block.add, self.lx, "calc_sizes>0"
        block.title("Variance from the survey")
        add(_AGE, str(self.age))
        size = self._of_survey_group("Number in the survey\nNx", groups.size.beside, _COUNT)
        binomial = f"(1-{housed})^2*{surveyed}*(1-{surveyed})/{size}"
        of_ill = add("Variance of the prevalence\nS²(πx)", when(has_sizes, binomial), _RATE)
        goes_on = f"NOT(ISNUMBER({groups.ill.page.prefix}{groups.ill.moved(1)}))"
        rest = block.column("Lx from x to the end of its survey group")
        rest.fill(f"{self.Lx}+{when(goes_on, f'N({rest.moved(1)})', '0')}", _COUNT)
        term = add("Lx² S²(πx)", when(has_sizes, f"{rest}^2*{of_ill}"), _LARGE)
        terms = block.column("Σ Lx² S²(πx), once for each survey group")
        counted_twice = when(goes_on, f"N({term.moved(1)})", "0")
        terms.fill(when(has_sizes, f"{term}+N({terms.moved(1)})-{counted_twice}"), _LARGE)
        variance = when(has_sizes, when(f"{lx}>0", f"{terms}/{lx}^2"))
        return add("Variance from the survey\nS²(DFLEx)", variance, _SMALL)

    def _variance_from_mortality(self, life: ChiangsTable) -> Column:
        block, add, lx, mx, deaths = self._block, self._block.add, self.lx, life.mx.beside, life.deaths.beside
        block.title("Variance from mortality")
        is_closed, open_width = f"ISNUMBER({life.n.beside})", f"{GUIDE_OPEN_WIDTH:g}"
        n = add(f"Width; {open_width} for the open group", when(is_closed, life.n.beside, open_width))
        from_mx = f"MIN(1,{n}*{mx}/(1+{n}/2*{mx}))"
        qx = add("Probability of death\nqx", when(is_closed, life.qx.beside, from_mx), _RATE)
        own = f"{lx}^2*({n}/2*(1-{self.ill})+N({self.dfle.moved(1)}))^2*{qx}^2*(1-{qx})/{deaths}"
        term = add("Term for the variance from mortality", when(f"{deaths}=0", "0", own), _LARGE)
        terms = _from_here_on(block, "Sum of the terms from x", term, _LARGE)
        return add("Variance from mortality", when(f"{lx}>0", f"{terms}/{lx}^2"), _SMALL)
