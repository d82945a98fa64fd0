"""The table on the Trend sheet. The row of the year picked repeats the Summary, whatever the layout of the paste."""

from hlyl.lost_years.best import ANCHORED, CALIBRATED, DIRECT, KNOWN
from hlyl.lost_years.calibration import FIRST_HEALTH_YEAR
from workbook_templates.calibration import coefficients
from workbook_templates.life_table.sheets import calibration, names
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.life_table.sheets.trend import anchored_years
from workbook_templates.life_table.sheets.trend.choice import Choice
from workbook_templates.life_table.sheets.trend.figures import Figures
from workbook_templates.life_table.sheets.trend.known import Known
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import READY, difference, first_of, or_else, when
from workbook_templates.pasted_table.text import middle_year

WHOS = "WHO"


class Table:
    """`columns` has the columns by name. `has_early_years` refers to whether no health data support some estimate.

    `stands_apart` is a condition: the row quotes a built-in figure, from another release than the years around it.
    """

    def __init__(self, block: Block, choice: Choice, sources: Sources) -> None:
        self._block, self._known = block, Known(choice, sources)
        self.figures = figures = Figures(choice, self._known, sources)
        self._anchored = anchored_years.Anchored(choice, self._known, figures, sources)
        self._rows = rows = self._anchored.block.following("The rows as they are shown", choice.rows)
        shown = rows.add("It is shown", f'AND({READY},{choice.position}<>"")')
        is_picked = choice.either(
            f"{choice.year_at(choice.position)}={sources.reading.year}",
            f"{choice.position}={sources.reading.all_years.position}",
        )
        self._picked = rows.add("It is the year picked", when(str(shown), is_picked, "FALSE"))
        block.gate = shown.beside
        self.columns: dict[str, Column] = {}

        year = self._add(
            "year", "Year", self._or_picked(sources.reading.year, choice.year_at(choice.position.beside)), "0"
        )
        self._result("e0", "Life expectancy", "result_e0", 10)
        self._result("e60", "Life expectancy at 60", "result_e60", 10)
        self._result("direct", "Years lost: direct", "result_hlyl")
        values = calibration.VALUES | {name: str(self.columns[name]) for name in ("e0", "e60", "direct")}
        self._add("calibrated", "Years lost: calibrated", or_else(coefficients.at_birth(values)))
        place = f"MATCH(INT({middle_year(year)}),calc_who_years,0)"
        whos = or_else(f"INDEX(calc_who_le,{place})-INDEX(calc_who_hale,{place})")
        self._add("who", "Years lost: WHO", when(sources.reading.cohort, '""', whos))
        self._to_quote()
        self._result("modal_weibull", "Modal age at death", "result_modal_age")
        if choice.stored:
            self._add("weibull", "Weibull shape", figures.of_row("weibull"))
        self._mark_doubts()

    def _add(self, name: str, heading: str, formula: str, shown: str = "0.00", width: float = 0) -> Column:
        self.columns[name] = self._block.add(heading, formula, shown, width)
        return self.columns[name]

    def _or_picked(self, of_year_picked: str, otherwise: str) -> str:
        return when(self._picked.beside, of_year_picked, otherwise)

    def _result(self, name: str, heading: str, own: str, width: float = 0) -> None:
        """`own` is the result for the year picked."""
        formula = self._or_picked(when(f"ISNUMBER({own})", own), self.figures.of_row(name))
        self._add(name, heading, formula, width=width)

    def _to_quote(self) -> None:
        columns, carried = self.columns, self._anchored
        by_rule = {
            KNOWN: when(names.FOR_THIS_POPULATION, self._known.own.beside),
            ANCHORED: carried.lost.beside,
            CALIBRATED: columns["calibrated"].beside,
            DIRECT: columns["direct"].beside,
        }
        first = first_of(*((f"ISNUMBER({lost})", f'"{rule}"') for rule, lost in by_rule.items()))
        found = self._rows.add(
            "The rule for its figure to quote", when(str(self._picked), names.METHOD, first), "@", 12
        )
        rule = found.beside
        lost = first_of(*((f'{rule}="{name}"', one) for name, one in by_rule.items()))
        lost = self._or_picked(when("ISNUMBER(result_best)", "result_best"), lost)
        best = self._add("best", "Years lost: to quote", lost)
        anchor = self._or_picked(names.ANCHOR_YEAR, carried.year.beside)
        source = first_of(
            (f'{best}=""', '""'),
            (f'{rule}="{KNOWN}"', when(names.TYPED, '"typed"', f'"{WHOS}"')),
            (f'{rule}="{ANCHORED}"', f'"anchored on "&{anchor}'),
            otherwise=rule,
        )
        named = self._add("source", "Its source", source, "@", 15.5)
        self.stands_apart = f'AND({names.BUILT_IN},{names.IS_UNLIKE_WHO},{named.beside}="{WHOS}")'
        self._add("healthy", "Healthy years", difference(str(columns["e0"]), str(best)))

    def _mark_doubts(self) -> None:
        page, columns = self._block.page, self.columns
        e0, source = columns["e0"], columns["source"]
        early = or_else(f"{middle_year(columns['year'])}<{FIRST_HEALTH_YEAR}", "FALSE")
        doubtful = f"OR({early},{e0}<calc_lowest_e0,{e0}>calc_highest_e0)"
        page.mark(columns["calibrated"].whole, doubtful, styles.FADED)
        is_anchored = f'LEFT({source},{len(ANCHORED)})="{ANCHORED}"'
        is_doubtful = f'OR(AND({source}="{CALIBRATED}",{doubtful}),AND({is_anchored},{early}))'
        page.mark(f"{columns['best'].at(0)}:{columns['healthy'].at(-1)}", is_doubtful, styles.FADED)
        middle, estimates = self._known.middle, f"COUNT({columns['calibrated'].beside},{self._anchored.lost})"
        unsupported = self._rows.add(
            "No health data support its estimates",
            when(f"ISNUMBER({middle})", f"AND({middle}<{FIRST_HEALTH_YEAR},{estimates}>0)", "FALSE"),
        )
        self.has_early_years = f"ISNUMBER(MATCH(TRUE,{unsupported.anywhere},0))"
