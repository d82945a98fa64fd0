"""The main results for many years of a paste at once, with one column of formulas for each year.

It takes HMD's own layouts, by single ages or in groups up to 110+. Neither needs a tail. Nothing here depends on
the year picked, and each pasted figure is taken from its line once.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from hlyl.construction.identities import MID_YEAR
from hlyl.lifespan.modal import FIT_AGES
from hlyl.lost_years.direct import OLDER_AGE
from hlyl.lost_years.extended import SMOOTHING_AGES
from hlyl.table import OPEN_AGE
from workbook_templates.machinery.blocks import Column
from workbook_templates.machinery.formulas import or_else, unless_empty, when
from workbook_templates.machinery.page import Page
from workbook_templates.pasted_table.build import Reading
from workbook_templates.pasted_table.building.expansion import KNOTS, Curve
from workbook_templates.pasted_table.text import only_if, to_number, without
from workbook_templates.pasted_table.year_columns import YearColumns

_NEEDED = ("mx", "qx", "ax", "ex")
_SINGLE_ROWS, _GROUP_ROWS = OPEN_AGE + 1, len(KNOTS) + 1
_MIDDLE_AGE = sum(FIT_AGES) // 2
_START_POWER, _LONGEST_STEP, _STEPS, _TOLERANCE = 8, 3, 7, 0.001


class YearSeries:
    """Each of `years` and `others` refers to a year's position in the paste, or to "" for none.

    The results are ranges with a cell for each of `years`, which holds "" for a year that cannot be read. Those of
    `e0` and `lived` go on with the `others`. `rows` refers to the number of rows in a year that this reads.
    """

    def __init__(self, page: Page, reading: Reading, years: Sequence[str], others: Sequence[str]) -> None:
        self._sheet, self.reading = YearColumns(page, len(years) + len(others)), reading
        self._choose([*years, *others])
        self._read_lines()
        self._build_tables()
        infants = f"({MID_YEAR}-{self._number('ax', self._lines.at(0))})*{self._qx.at(0)}"
        self.e0 = self._expectancy(0, f"-{infants}")
        with self._sheet.only_first(len(years)):
            self.e60 = self._expectancy(OLDER_AGE)
            self.direct, self.modal_age = self._direct(), self._modal_age()

    def lived(self, label: str, weights: Callable[[int, int], str], age: int = 0) -> str:
        """Sullivan's sum from an age on. `weights` gives the range of the shares from one age through another."""
        closed = (
            f"SUMPRODUCT({self._lx.part(age, -2)}*(1-{self._qx.part(age)}/2),{weights(age, OPEN_AGE - 1)})"
        )
        last = f"{self._lx.at(-1)}*{self._open_ex}*SUM({weights(OPEN_AGE, OPEN_AGE)})"
        return self._result(label, f"({closed}+{last})/{self._lx.at(age)}")

    def _result(self, label: str, formula: str) -> str:
        return self._sheet.row(label).fill(only_if(self._sound, formula), "0.00").anywhere

    def _choose(self, positions: Sequence[str]) -> None:
        years = self.reading.all_years
        self.by_single_ages = self._sheet.shared(
            "The years are by single ages", f"COUNTIF({years.rows.anywhere},{_SINGLE_ROWS})>0"
        )
        self.rows = self._sheet.shared(
            "Rows in a year", when(self.by_single_ages, str(_SINGLE_ROWS), str(_GROUP_ROWS))
        )
        position = self._sheet.each_its_own("Position in the paste", positions)
        self._sheet.line("Year", unless_empty(position, years.firsts.pick_anywhere(position)))
        in_layout = f"AND({self.reading.headings.all_eight},{years.rows.pick_anywhere(position)}={self.rows})"
        self._wanted = self._sheet.line(
            "It has one of HMD's layouts", when(f'{position}=""', "FALSE", in_layout)
        )
        self._start = self._sheet.line(
            "Its first row", when(self._wanted, years.starts.pick_anywhere(position))
        )

    def _read_lines(self) -> None:
        """Both kinds of paste become lines with semicolons and decimal points, and are read alike from here on."""
        top, at, start = self.reading.top, self.reading.headings.positions, self._start
        index, lines = self._sheet.array_block("The lines", range(_SINGLE_ROWS), "Row")
        whole = top.area.part(
            lambda cells: or_else(f'SUBSTITUTE({top.as_line(cells)},{top.separator},";")'),
            start,
            _SINGLE_ROWS,
            (top.column,) * 2,
        )
        columns = ((at[name],) * 2 for name in _NEEDED)
        joined = top.area.part(lambda *cells: or_else('&";"&'.join(cells)), start, _SINGLE_ROWS, *columns)
        lines.fill(when(self._wanted, f'SUBSTITUTE({when(top.lines, whole, joined)},",",".")'), "@")
        self._lines = lines

        # A line with a field too few or an empty one would be misread. HMD writes an empty one as a full stop.
        fields = self._sheet.shared("Fields in a line", when(top.lines, top.fields, str(len(_NEEDED))))
        marks = f'LEN({lines.whole})-LEN(SUBSTITUTE({lines.whole},";",""))'
        ended = f'";"&{without(lines.whole, " ", ".")}&";"'
        has_blank = f'(SUBSTITUTE({ended},";;","")<>{ended})'
        faulty = f"SUMPRODUCT(({index.whole}<{self.rows})*(({marks}+1<>{fields})+{has_blank}))"
        self._whole = self._sheet.line("Its lines are whole", when(self._wanted, f"{faulty}=0", "FALSE"))

        # With each semicolon as wide as the longest line, the n-th stretch of that width holds the n-th field.
        self._width = self._sheet.line(
            "Its longest line", when(self._whole, f"SUMPRODUCT(MAX(LEN({lines.whole})))")
        )
        self._spaces = self._sheet.line("As many spaces", when(self._whole, f'REPT(" ",{self._width})'))
        self._starts = {}
        for position, name in enumerate(_NEEDED, start=1):
            before = f"{when(top.lines, at[name], str(position))}-1"
            self._starts[name] = self._sheet.line(
                f"Where {name} begins, with these for each semicolon",
                when(self._whole, f"({before})*{self._width}+1"),
            )

    def _number(self, name: str, line: object) -> str:
        spread = f'SUBSTITUTE({line},";",{self._spaces})'
        return to_number(f"TRIM(MID({spread},{self._starts[name]},{self._width}))")

    def _build_tables(self) -> None:
        index, pasted = self._sheet.array_block("qx as pasted", range(OPEN_AGE), "Row")
        in_year = when(f"{index}<{self.rows}", self._number("qx", self._lines))
        pasted.fill(only_if(self._whole, in_year), "0.00000")
        closed = f"{pasted.at(0)}:{pasted.pick(f'{self.rows}-1')}"
        usable = f"AND(COUNT({closed})={self.rows}-1,MIN({closed})>=0,MAX({closed})<1)"
        read = self._sheet.line("Every qx is there and possible", when(self._whole, usable, "FALSE"))
        in_groups = self._sheet.line("It is in age groups", f"AND({read},NOT({self.by_single_ages}))")

        hazard = self._hazard_by_age(pasted, in_groups)
        _, self._qx = self._sheet.array_block("qx", range(OPEN_AGE))
        from_groups = f"1-EXP({hazard}-{hazard.moved(1)})"
        self._qx.fill(only_if(read, when(in_groups, from_groups, str(pasted))), "0.00000")
        self._sound = self._sheet.line("Every age has its qx", f"COUNT({self._qx.whole})={OPEN_AGE}")
        _, self._lx = self._sheet.block("Survivors", range(OPEN_AGE + 1))
        survivors = f"{self._lx.moved(-1)}*(1-{self._qx.moved(-1)})"
        self._lx.fill(when(self._sound, survivors), "0.00000", first=when(self._sound, "1"))
        last = only_if(self._sound, self._number("ex", self._lines.pick(self.rows)))
        self._open_ex = self._sheet.line("Life expectancy in the open group", last, "0.00")

    def _hazard_by_age(self, pasted: Column, in_groups: str) -> Column:
        knots, at_knots = self._sheet.block("Cumulative hazard at the end of each group", KNOTS)
        own = f"-LN(1-{pasted})"
        at_knots.fill(when(in_groups, f"{at_knots.moved(-1)}{own}"), "0.00000", first=when(in_groups, own))
        curve = Curve(lambda title: self._sheet.array_block(title, KNOTS)[1], in_groups, knots, at_knots)

        age, hazard = self._sheet.block("Cumulative hazard at each age", range(OPEN_AGE + 1))
        group = self._sheet.beside(hazard, "C", "Group").fill(curve.knot_before(str(age)), first='""')
        start, end = knots.pick(str(group)), knots.pick(f"{group}+1")
        share = self._sheet.beside(hazard, "D", "Share")
        share.fill(f"({age}-{start})/({end}-{start})", "0.00", first='""')
        self._sheet.grid(hazard.rows[:1]).fill(when(in_groups, "0"), "0.00000")
        for knot, (before, last) in enumerate(pairwise((0, *KNOTS[1:])), start=1):
            on_curve = only_if(in_groups, curve.hazard_at(knot, share.moved(before + 1)))
            self._sheet.arrays(hazard.rows[before + 1 : last + 1]).fill(on_curve, "0.00000")
        return hazard

    def _expectancy(self, age: int, correction: str = "") -> str:
        built = f"{MID_YEAR}+SUM({self._lx.part(age + 1)})/{self._lx.at(age)}{correction}"
        printed = self._number("ex", self._lines.at(age))
        return self._result(f"Life expectancy at age {age}", when(self.by_single_ages, printed, built))

    def _direct(self) -> str:
        qx = self._qx
        _, so_far = self._sheet.block("Sum of qx", range(OPEN_AGE))
        so_far.fill(f"SUM({qx.at(0)}:{qx})", "0.00000")
        age, values = self._sheet.array_block("bx", range(OPEN_AGE))
        ax = when(self.by_single_ages, self._number("ax", self._lines), str(MID_YEAR))
        bx = when(f"{qx}>0", f"({age}+{ax})*{qx}/{so_far}", "0")
        values.fill(only_if(self._sound, bx), "0.00")
        windows = "+".join(values.part(step, step - SMOOTHING_AGES) for step in range(SMOOTHING_AGES))
        highest = when(f"COUNT({values.whole})={OPEN_AGE}", f"SUMPRODUCT(MAX({windows}))/{SMOOTHING_AGES}")
        return self._result(f"Direct estimate: the highest mean of {SMOOTHING_AGES} ages", highest)

    def _modal_age(self) -> str:
        """Least squares of mx = c·x^b. For any b the best c is known, so Newton's steps need seek only b."""
        age, rates = self._sheet.array_block("mx", range(FIT_AGES[0], FIT_AGES[1] + 1))
        q, printed = self._qx.moved(FIT_AGES[0]), self._number("mx", self._lines.moved(FIT_AGES[0]))
        rates.fill(only_if(self._sound, when(self.by_single_ages, printed, f"{q}/(1-{q}/2)")), "0.00000")
        x = (
            self._sheet.beside(rates, "C", f"ln(age/{_MIDDLE_AGE})")
            .fill(f"LN({age}/{_MIDDLE_AGE})", "0.000")
            .whole
        )
        _, power = self._sheet.block("The power b in mx = c·age^b", range(_STEPS + 1), "Step")

        def weights(b: str) -> tuple[str, str]:
            return f"{rates.whole}*EXP({b}*{x})", f"EXP(2*{b}*{x})"

        def mean(values: str, weight: str) -> str:
            return f"SUMPRODUCT({weight}*{values})/SUMPRODUCT({weight})"

        observed, fitted = weights(power.moved(-1))
        step = f"({mean(x, observed)}-{mean(x, fitted)})/({mean(f'{x}^2', fitted)}-({mean(x, fitted)})^2)"
        moved = f"{power.moved(-1)}+MEDIAN(-{_LONGEST_STEP},{step},{_LONGEST_STEP})"
        power.fill(only_if(self._sound, moved), "0.0000", first=when(self._sound, str(_START_POWER)))
        b = power.at(-1)
        best = "SUMPRODUCT({})/SUMPRODUCT({})".format(*weights(b))
        level = self._sheet.line(f"Fitted mx at age {_MIDDLE_AGE}", only_if(self._sound, best), "0.00000")
        mode = f"EXP((LN({b}/{level})+{b}*LN({_MIDDLE_AGE}))/({b}+1))"
        return self._result("Modal age", when(f"AND({b}>=1,ABS({b}-{power.at(-2)})<{_TOLERANCE})", mode))
