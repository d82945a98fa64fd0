"""The Fits sheet: the iterations of the live fits."""

from dataclasses import dataclass

from hlyl.laws.fitting import HIGH_INFANT_MORTALITY, POOR_FIT
from hlyl.laws.gompertz import GOMPERTZ
from hlyl.laws.law import LOWEST_CENTRE, LOWEST_SHAPE, OLD_AGE_FROM
from hlyl.laws.weibull import START_SCALE_LEAD, START_SHAPE, WEIBULL
from hlyl.lifespan.modal import FIT_AGES
from workbook_templates.life_table.sheets.chart_data import ChartData
from workbook_templates.machinery import gauss_newton, styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.charts import Line
from workbook_templates.machinery.formulas import TableCells, first_of, or_else, when, worded
from workbook_templates.machinery.page import AGE_ROWS, FIRST_ROW, Page, quoted, shifted
from workbook_templates.machinery.steps import working_sheet

NO_FIT = '"no fit"'
_MODAL_STEPS, _GOMPERTZ_STEPS = 40, 80
# Where the Gompertz fit starts: the yearly rise of the death rate, and the years from the mean to the mode.
_USUAL_AGEING, _MODE_LEAD = 0.09, 5


@dataclass(frozen=True)
class Fit:
    """Formulas. A fit that fails gives "no fit", and its note the reason. `centre` is a density's T or M."""

    estimate: str
    note: str
    centre: str = ""


def _weibull(b: str, T: str, x: str = "calc_x") -> tuple[str, str, str]:
    z = f"({x}/{T})^{b}"
    # A spreadsheet applies a minus sign before a power, so it needs the brackets.
    return f"{b}/{x}*{z}*EXP(-({z}))", f"(1+LN({z})*(1-{z}))", f"{b}*({z}-1)"


def _gompertz(level: str, mode: str, x: str = "calc_mid_ages") -> tuple[str, str, str]:
    """With the modal age M = l/b in the place of b, the undamped steps find the fit that Python finds."""
    log_z = f"{level}*({x}/{mode}-1)"
    z = f"EXP({log_z})"
    return f"{level}/{mode}*EXP({log_z}-{z})", f"(1+{log_z}*(1-{z}))", f"({level}*{x}/{mode}*({z}-1)-1)"


def _power(b: str, T: str) -> tuple[str, str, str]:
    return f"(calc_modal_ages/{T})^{b}", f"{b}*LN(calc_modal_ages/{T})", f"(-{b})"


def called(table: TableCells, function: str, method: str = "", otherwise: str = NO_FIT) -> str:
    """A formula for one of the add-in's functions."""
    arguments = f'{table.whole},"{method}"' if method else table.whole
    return when(table.ready, or_else(f"{function}({arguments})", otherwise))


def _r_squared(observed: str, fitted: str) -> str:
    unexplained = f"SUMPRODUCT(({observed}-{fitted})^2)/SUMPRODUCT(({observed}-AVERAGE({observed}))^2)"
    return or_else(f"1-{unexplained}", "0")


def _if_poor(the_fit: str, r_squared: str) -> str:
    return when(f"{r_squared}<{POOR_FIT}", worded(the_fit + " is poor (R² {r:.2f}).", r=r_squared))


def _line(law: str, estimate: str, deaths: str, data: ChartData, colour: str) -> Line:
    name = when(f"{estimate}={NO_FIT}", quoted(f"{law}: no fit"), quoted(law))
    return Line(data.name(name), data.ages, deaths, colour)


class Fits:
    """The sheet, and the columns that all its fits share."""

    def __init__(self, page: Page, by_addin: bool) -> None:
        self.by_addin = by_addin
        by_steps = (
            "Each fit is by Gauss-Newton steps: r is the residual, and u and v are the curve's derivatives."
        )
        self.steps = working_sheet(
            page, "The fitted curves", "The add-in makes the fits." if by_addin else by_steps
        )
        self._block, ages = Block(page, "D"), range(len(AGE_ROWS))
        self.age = self._block.constants("Age", ages)
        self.x = self._block.constants("x = age + 1", [age + WEIBULL.offset for age in ages])
        self.mid_age = self._block.constants("x = age + 0.5", [age + GOMPERTZ.offset for age in ages])
        page.name("calc_x", self.x.anywhere)
        page.name("calc_mid_ages", self.mid_age.anywhere)
        page.name("calc_modal_ages", page.ages(self.age.letter, *FIT_AGES))

    def next_block(self, title: str, rows: int = len(AGE_ROWS)) -> Block:
        self._block = self._block.following(title, range(FIRST_ROW, FIRST_ROW + rows))
        return self._block


class TableFits:
    """The fits to one table. Every table gets `weibull` and `modal_age`."""

    def __init__(self, sheet: Fits, title: str, table: TableCells) -> None:
        self._sheet, self._title, self._table = sheet, title, table
        if sheet.by_addin:
            shape, scale = called(table, "WEIBULL_SHAPE"), called(table, "WEIBULL_SCALE")
            self.weibull = Fit(shape, self._addins_note("weibull"), scale)
            self.modal_age = Fit(called(table, "MODAL_AGE"), self._addins_note("modal_weibull"))
            return
        deaths = f"{table.beside('dx', FIRST_ROW)}/{table.at('lx', 0)}"
        self._deaths = sheet.next_block(title).add("dx/l0", when(table.ready, deaths), "0.00000")
        start = f"{START_SHAPE:g}", f"{self._mean_in_old_age(sheet.x)}+{START_SCALE_LEAD:g}"
        self.weibull = self._fit_density("Weibull", _weibull, ("b", "T"), start, WEIBULL.most_steps)
        self.modal_age = self._fit_mode()

    def weibull_line(self, data: ChartData) -> Line:
        """For the table that the Life table sheet shows."""
        shape, scale = "result_weibull_shape", "result_weibull_scale"
        density, _, _ = _weibull(shape, scale, self._sheet.x.beside)
        deaths = data.curve("Weibull deaths", f"ISNUMBER({shape})", f"{self._table.at('lx', 0)}*{density}")
        return _line("Weibull", shape, deaths, data, styles.ORANGE)

    def gompertz(self, data: ChartData) -> tuple[Fit, Line]:
        sheet, table = self._sheet, self._table
        if sheet.by_addin:
            level = sheet.steps.add(f"{self._title}: Gompertz l", called(table, "HLYL", "gompertz"))
            fit = Fit(level, self._addins_note("gompertz"))
            deaths = data.curve_from_addin("Gompertz deaths", f'LAW_CURVE({table.whole},"gompertz","deaths")')
        else:
            mode = f"({self._mean_in_old_age(sheet.mid_age)}+{_MODE_LEAD})"
            start = f"{_USUAL_AGEING}*{mode}", mode
            fit = self._fit_density("Gompertz", _gompertz, ("l", "M"), start, _GOMPERTZ_STEPS)
            density, _, _ = _gompertz(fit.estimate, fit.centre, sheet.mid_age.beside)
            deaths = data.curve(
                "Gompertz deaths", f"ISNUMBER({fit.estimate})", f"{table.at('lx', 0)}*{density}"
            )
        return fit, _line("Gompertz", fit.estimate, deaths, data, styles.GREEN)

    def _addins_note(self, method: str) -> str:
        steps, note = self._sheet.steps, called(self._table, "TABLE_CHECK", method, '""')
        # The formula does not show how long the add-in's answer can be.
        steps.page.heights({steps.row: 52})
        return steps.add(f"{self._title}: note on {method}", note, style=styles.RULED_TEXT)

    def _mean_in_old_age(self, x: Column) -> str:
        deaths = self._deaths.part(OLD_AGE_FROM)
        return f"SUMPRODUCT({deaths},{x.part(OLD_AGE_FROM)})/SUM({deaths})"

    def _fit_density(
        self,
        law: str,
        model: gauss_newton.Model,
        parameters: tuple[str, str],
        start: tuple[str, str],
        steps: int,
    ) -> Fit:
        def add(label: str, formula: str) -> str:
            return sheet.steps.add(f"{self._title}, {law} fit: {label}", formula)

        sheet, ready, observed = self._sheet, self._table.ready, self._deaths.whole
        block = sheet.next_block(f"{self._title}: {law} density", steps)
        found = gauss_newton.iterate(block, model, observed, start, ready, parameters)
        converged = add("it converged", found.converged)
        is_ageing = f"AND(N({found.b})>={LOWEST_SHAPE:g},N({found.T})>={LOWEST_CENTRE:g})"
        ageing = add("it describes ageing", is_ageing)
        sound = add("it is sound", f"AND({converged},{ageing})")
        shape = add(parameters[0], when(ready, when(sound, found.b, NO_FIT)))
        centre = add(parameters[1], when(ready, when(sound, found.T, NO_FIT)))
        q0, the_fit = self._table.at("qx", 0), f"The {law} fit"
        r_squared = add("R²", when(sound, _r_squared(observed, model(shape, centre)[0])))
        collapses = f"{the_fit} collapses onto early deaths: infant mortality is high ({{percent:.0f}}%)."
        note = first_of(
            (f"NOT({ready})", '""'),
            (sound, _if_poor(the_fit, r_squared)),
            (f"{q0}>{HIGH_INFANT_MORTALITY}", worded(collapses, percent=f"100*{q0}")),
            (ageing, quoted(f"{the_fit} did not converge.")),
            otherwise=quoted(f"{the_fit} follows early deaths, not ageing."),
        )
        return Fit(shape, add("note", note), centre)

    def _fit_mode(self) -> Fit:
        def add(label: str, formula: str) -> str:
            return sheet.steps.add(f"{self._title}, fit for the modal age: {label}", formula)

        def means(first: int, last: int) -> tuple[str, str]:
            return f"AVERAGE({sheet.age.part(first, last)})", f"AVERAGE({table.ages('mx', first, last)})"

        sheet, table, middle = self._sheet, self._table, sum(FIT_AGES) // 2
        (early, low), (late, high) = means(FIT_AGES[0], middle), means(middle + 1, FIT_AGES[1])
        block, rates = (
            sheet.next_block(f"{self._title}: mx = (x/T)^b", _MODAL_STEPS),
            table.ages("mx", *FIT_AGES),
        )
        first_b = f"{shifted(block.letter, 1)}{FIRST_ROW}"
        start = f"MAX(1,LN({high}/{low})/LN({late}/{early}))", f"{late}*{high}^(-1/{first_b})"
        found = gauss_newton.iterate(block, _power, rates, start, table.ready)
        b, T = add("b", found.b), add("T", found.T)
        sound = add("it converged", when(found.converged, f"{b}>=1", "FALSE"))
        mode = add("modal age", when(table.ready, when(sound, f"EXP((LN({b})+{b}*LN({T}))/({b}+1))", NO_FIT)))
        r_squared = add("R²", when(sound, _r_squared(rates, _power(b, T)[0])))
        the_fit = "The fit for the modal age"
        failure = quoted(f"{the_fit} finds no steady rise of mx at ages {FIT_AGES[0]} to {FIT_AGES[1]}.")
        note = when(sound, _if_poor(the_fit, r_squared), when(table.ready, failure))
        return Fit(mode, add("note", note))
