"""Build the life table by single ages from the source's probabilities of dying, a tail and a curve."""

from hlyl.construction.expansion import INFANT_SHARE
from hlyl.construction.identities import MID_YEAR
from hlyl.table import OPEN_AGE, RADIX
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import first_of, or_else, when
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.building.ages import GROUP
from workbook_templates.pasted_table.building.expansion import KNOT_ROWS, KNOTS, Curve
from workbook_templates.pasted_table.building.old_ages import Tail
from workbook_templates.pasted_table.building.schedule import Schedule
from workbook_templates.pasted_table.text import only_if


class SingleAges:
    """`columns` has a formula for each of HMD's eight, for the first row of ages. They hold while `gate` does."""

    def __init__(self, steps: Steps, schedule: Schedule, building: str, age: Column) -> None:
        self.schedule, add, end, ages = schedule, steps.add, schedule.end, schedule.rows.ages
        self.gate = gate = add("Its mortality can be completed", f'AND({building},{schedule.problem}="")')
        needs_tail = add("It needs a tail", f'AND({gate},OR(N({end})<{OPEN_AGE},{schedule.open_ex}=""))')
        tail = Tail(steps, schedule.block, needs_tail, ages, schedule.qx, end, schedule.open_ex)
        block, hazard = self._expanded(steps, tail, age)
        own = when(ages.abridged, f"MAX(0,1-EXP({hazard}-{hazard.moved(1)}))", str(schedule.qx))
        closed = when(f"{age}<{end}", own, tail.qx(str(age)))
        qx = block.column("qx").fill(only_if(gate, closed), "0.00000", last=when(gate, "1"))
        ax = block.column("ax").fill(
            when(gate, when(f"AND({age}<{end},NOT({ages.abridged}))", str(schedule.ax), str(MID_YEAR))),
            "0.00",
            first=when(gate, self._first_ax(steps, qx.at(0))),
            last=only_if(gate, when(needs_tail, f"1/{tail.rate(str(age))}", schedule.open_ex)),
        )
        lx = block.column("lx")
        lx.fill(
            only_if(gate, f"{lx.moved(-1)}*(1-{qx.moved(-1)})"), "#,##0", first=when(gate, f"{RADIX:.0f}")
        )
        Lx = block.add("Lx", only_if(gate, f"{lx}*(1-(1-{ax})*{qx})"), "#,##0")
        Tx = f"SUM({Lx}:{Lx.at(-1)})"
        self.columns = {
            "mx": f"{qx}/(1-(1-{ax})*{qx})",
            **{name: str(column) for name, column in (("qx", qx), ("ax", ax), ("lx", lx), ("Lx", Lx))},
            "dx": f"{lx}*{qx}",
            "Tx": Tx,
            "ex": or_else(f"{Tx}/{lx}", "0"),
        }
        self.e0 = add("Life expectancy at birth, as built", only_if(gate, f"SUM({Lx.whole})/{lx.at(0)}"))
        from_end = f"SUM({Lx.pick(f'{end}+1')}:{Lx.at(-1)})/{lx.pick(f'{end}+1')}"
        self.tail_ex = add("The same where the closed rows end", only_if(gate, from_end))

    def _first_ax(self, steps: Steps, q0: str) -> str:
        """As the source states it, or as its Lx implies, or else by the rule."""
        schedule, rows = self.schedule, self.schedule.rows
        ax, lx, Lx = (rows.numbers[name].at(0) for name in ("ax", "lx", "Lx"))
        implied = steps.add("a0 that Lx and lx imply", only_if(self.gate, f"1-(1-{Lx}/{lx})/{q0}"))
        return first_of(
            (f"NOT({rows.ages.infants_apart})", schedule.a0),
            (f"AND(NOT(ISNUMBER({ax})),N({implied})>0,N({implied})<1)", implied),
            otherwise=schedule.ax.at(0),
        )

    def _expanded(self, steps: Steps, tail: Tail, age: Column) -> tuple[Block, Column]:
        """The block for the single ages, and its cumulative hazard for a table in groups."""
        schedule, ages, end = self.schedule, self.schedule.rows.ages, self.schedule.end
        gate = steps.add("Its groups are expanded", f"AND({self.gate},{ages.abridged})")
        block = tail.block.following("The curve through the ends of the age groups", KNOT_ROWS)
        usual = block.constants("End of a group", KNOTS)
        # One year of the tail sets the slope at the last group's end.
        used = first_of((f"{usual}<={end}", str(usual)), (f"{usual}={end}+{GROUP}", f"{end}+1"))
        knots = block.add("Age used", when(gate, used))
        hazard = block.column("Cumulative hazard")
        known = schedule.hazard.pick(f"MATCH({knots},{ages.first.whole},0)")
        in_tail = f"{hazard.moved(-1)}-LN(1-{tail.qx(end)})"
        hazard.fill(
            only_if(gate, first_of((f'{knots}=""', '""'), (f"{knots}<={end}", known), otherwise=in_tail)),
            "0.00000",
            first=only_if(
                gate, f"{schedule.hazard.at(1)}*{when(ages.infants_apart, '1', str(INFANT_SHARE))}"
            ),
        )
        curve = Curve(block.column, gate, knots, hazard)
        single = block.following("The table as built")
        on_curve = f"AND({age}>0,{age}<={end})"
        knot = single.add("Group on the curve", when(gate, when(on_curve, curve.knot_before(str(age)))))
        on_curve = f'{knot}<>""'
        share = single.add("Share of it passed", only_if(on_curve, curve.share(str(age), str(knot))), "0.00")
        at_age = only_if(on_curve, curve.hazard_at(str(knot), str(share)))
        return single, single.column("Cumulative hazard").fill(at_age, "0.00000", first=when(gate, "0"))
