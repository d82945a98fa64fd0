"""The probabilities of dying in the source's own rows, as in `hlyl.construction.schedule`."""

from hlyl.construction.expansion import INFANT_SHARE
from hlyl.construction.identities import A0_PIECES, MID_YEAR
from hlyl.construction.raw import LOWEST_LAST_AGE
from hlyl.construction.schedule import EARLY_CHILDHOOD_AX, FEWEST_SURVIVORS
from hlyl.table import OPEN_AGE
from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.formulas import first_of, or_else, when
from workbook_templates.machinery.page import quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.building.ages import GROUP
from workbook_templates.pasted_table.building.old_ages import Smoothing
from workbook_templates.pasted_table.building.rows import Rows
from workbook_templates.pasted_table.text import only_if
from workbook_templates.pasted_table.wording import at_row

_REED_MERRELL = 0.008
# An unmarked last age is an open group where its rate leaps by this factor.
_LEAP = 1.5
_FEW_SURVIVORS_FROM = 85
# A rate for the open group is passed over where it is this far from the printed life expectancy.
_EX_ROUNDING = 0.06
_NO_SURVIVORS = (
    "the death rate at age {age} leaves no survivors. If the rates are per 1,000, say so in their heading or "
    "pick mx/1000. If the numbers of deaths are small, use five-year groups."
)
_TOO_SHORT = (
    "the table is too short. Its mortality is known only below age {end}, and it must reach age "
    f"{LOWEST_LAST_AGE}."
)
_MOST_DIE = "Most young people die in this table. Check the unit of its figures, and what the column holds."


class Schedule:
    """`qx` and `ax` are columns for the closed rows, which reach the age `end`. `hazard` is summed up to each row.

    `open_ex` refers to life expectancy at that age, or to "" where the source does not tell it.
    """

    def __init__(self, steps: Steps, before: Block, rows: Rows, gate: str, sex: str) -> None:
        self.rows, self._gate, ages, add = rows, gate, rows.ages, steps.add
        self.smoothing = Smoothing(steps, before, rows, gate)
        self.block = block = self.smoothing.block.following("The source's rows as probabilities of dying")
        self.a0 = self._infant_ax(steps, sex)
        stated = rows.numbers["ax"]
        as_shares = add(
            "ax is given as a share of each group", f"AND({ages.abridged},MAX({stated.part(0, 15)})<=1)"
        )
        usual = first_of(
            (f"{ages.width}=1", when(f"{ages.first}=0", self.a0, str(MID_YEAR))),
            (f"{ages.width}={GROUP - 1}", str(EARLY_CHILDHOOD_AX)),
        )
        in_years = f"{stated}*{when(as_shares, str(ages.width), '1')}"
        self.ax = block.add("ax", when(gate, when(f"ISNUMBER({stated})", in_years, usual)), "0.00")

        last, previous = (f"N({rows.value.pick(f'MAX(1,{rows.count}-{back})')})" for back in (0, 1))
        leaps = f"AND({rows.from_rates},{rows.ends_bare},OR({ages.abridged},{last}>{_LEAP}*{previous}))"
        self.ends_open = add(
            "The last row is an open group", when(gate, f"OR({rows.ends_open},{leaps})", "FALSE")
        )
        closed = add("Rows before an open group", when(self.ends_open, rows.last, rows.count))
        block.section("Their probabilities of dying")
        has_measure = when(gate, f"AND(ISNUMBER({rows.value}),{rows.index}<{closed})")
        is_closed = str(block.add("It is closed, and has the measure", has_measure))
        from_rate = self._from_rate(steps, block, is_closed)
        from_qx = when(f"AND({is_closed},{rows.value}<1)", str(rows.value))
        self.qx = qx = block.column("qx")
        own = when(
            f"{ages.first}<{OPEN_AGE}",
            rows.by_measure('""', from_qx, from_rate, self._from_lx(steps), from_rate),
        )
        qx.fill(only_if(gate, when(f"ISNUMBER({qx.moved(-1)})", own)), "0.00000", first=only_if(gate, own))
        self.hazard = hazard = block.column("Cumulative hazard at its start")
        hazard.fill(
            only_if(gate, f"{hazard.moved(-1)}-LN(1-{qx.moved(-1)})"), "0.00000", first=when(gate, "0")
        )

        self.closed = add("Closed rows", f"COUNT({qx.whole})")
        self.end = add("They end at age", when(gate, ages.first.pick(f"{self.closed}+1")))
        self.open_ex = add(
            "Life expectancy there, by the source", only_if(gate, self._open_expectancy(steps))
        )
        self.problem = add("Problem with the mortality", when(gate, self._problem()))

    def _infant_ax(self, steps: Steps, sex: str) -> str:
        """Andreev and Kingkade's rule. It varies so slowly that the first year's hazard can stand in for m0."""
        rows, add = self.rows, steps.add
        first, second = rows.value.at(0), rows.value.at(1)
        from_rate = f"{first}*{rows.ages.width.at(0)}"
        hazard = rows.by_measure("0", f"-LN(1-{first})", from_rate, f"LN({first}/{second})", from_rate)
        m0 = add(
            "Infant death rate",
            only_if(self._gate, f"{hazard}*{when(rows.ages.infants_apart, '1', str(INFANT_SHARE))}"),
        )
        by_sex = {}
        for name, (*pieces, (_, highest, _)) in A0_PIECES.items():
            rule = first_of(
                *((f"{m0}<{limit}", f"{level}{slope:+}*{m0}") for limit, level, slope in pieces),
                otherwise=str(highest),
            )
            by_sex[name] = add(f"a0 by Andreev and Kingkade's rule, {name}", only_if(self._gate, rule))
        cases = ((f'{sex}="{name}"', a0) for name, a0 in by_sex.items())
        return add(
            "a0", only_if(self._gate, first_of(*cases, otherwise=f"AVERAGE({','.join(by_sex.values())})"))
        )

    def _from_rate(self, steps: Steps, block: Block, is_closed: str) -> str:
        rows, smoothing, ax = self.rows, self.smoothing, self.ax
        age, width = rows.ages.first, rows.ages.width
        smoothed = f"AND({smoothing.used},{age}>=N({smoothing.from_age}))"
        gate = steps.add("Rates are turned into qx", f"AND({self._gate},{rows.from_rates})")
        own = first_of((smoothed, smoothing.rate(str(age))), (is_closed, str(rows.value)))
        rate = block.add("Death rate", only_if(gate, own), "0.00000")
        by_ax = f"{width}*{rate}/(1+({width}-{ax})*{rate})"
        reed_merrell = f"1-EXP(-{width}*{rate}-{_REED_MERRELL}*{width}^3*{rate}^2)"
        ax_serves = f"OR({width}=1,AND(ISNUMBER({ax}),N({ax})*{rate}<1))"
        qx = only_if(f'{rate}<>""', when(ax_serves, by_ax, reed_merrell))
        return str(block.add("qx from it, by ax or else by Reed and Merrell", qx, "0.00000", 16))

    def _from_lx(self, steps: Steps) -> str:
        """Among a few hundred survivors, rounding to whole numbers would distort qx."""
        rows = self.rows
        lx, later = rows.value, rows.value.moved(1)
        given = f"{lx.at(0)}:{lx.pick(f'MAX(1,{rows.known})')}"
        whole = or_else(f"SUMPRODUCT({given}-INT({given}))=0", "FALSE")
        rounded = steps.add(
            "lx is rounded to whole numbers",
            when(f"AND({self._gate},{rows.layout.measure_is('lx')})", whole, "FALSE"),
        )
        too_few = (
            f"AND({rounded},{later}<{FEWEST_SURVIVORS},{rows.ages.first.moved(1)}>{_FEW_SURVIVORS_FROM})"
        )
        return when(f"AND(N({later})>0,NOT({too_few}))", f"1-{later}/{lx}")

    def _open_expectancy(self, steps: Steps) -> str:
        rows, gate, add = self.rows, self._gate, steps.add
        at = f"{self.closed}+1"
        rate = when(rows.from_rates, rows.value.pick(at), rows.numbers["mx"].pick(at))
        by_rate = add("1/mx in the open group", only_if(gate, when(f"{at}={rows.count}", f"1/{rate}")))
        lx, Lx, Tx, ex = (rows.numbers[name] for name in ("lx", "Lx", "Tx", "ex"))
        q, width = self.qx.pick(self.closed), rows.ages.width.pick(self.closed)
        implied = f"({ex.pick(self.closed)}-{width}*(1-{q}/2))/(1-{q})"
        stated = when(f"N({ex.pick(at)})>0", ex.pick(at), f"{Tx.pick(at)}/{lx.pick(at)}")
        printed = add(
            "Its life expectancy from ex or Tx",
            only_if(gate, when(f"{self.closed}={rows.count}", implied, stated)),
        )
        # All in the open group die in it, so its ax is its life expectancy, unless it is a mere half width.
        ax = rows.numbers["ax"].pick(at)
        lived = add(
            "The same from Lx", only_if(gate, when(f"{at}={rows.count}", f"{Lx.pick(at)}/{lx.pick(at)}"))
        )
        agrees = f"OR({rows.from_rates},N({printed})<=0,ABS(N({by_rate})-N({printed}))<={_EX_ROUNDING})"
        return first_of(
            (self.smoothing.used, f"1/{self.smoothing.rate(str(OPEN_AGE))}"),
            (f"AND(ISNUMBER({by_rate}),{agrees})", by_rate),
            (f"N({printed})>0", printed),
            (f"AND(N({ax})>1,{ax}<>{width}/2)", ax),
            (f"N({lived})>0", lived),
        )

    def _problem(self) -> str:
        rows, qx = self.rows, self.qx
        worst = f"MATCH(MAX({qx.whole}),{qx.whole},0)"
        last_row = rows.in_paste(f"MIN({self.closed}+1,{rows.count})")
        return first_of(
            (
                f"MAX({qx.whole})>=1",
                at_row(rows.in_paste(worst), _NO_SURVIVORS, age=rows.ages.first.pick(worst)),
            ),
            (f"{self.end}<{LOWEST_LAST_AGE}", at_row(last_row, _TOO_SHORT, end=self.end)),
            (f"MAX({qx.whole})=0", quoted("Nobody dies in this table: its mortality is 0 at every age.")),
            (f"MEDIAN({qx.part(0, 9)})>0.5", quoted(_MOST_DIE)),
        )
