"""Single ages from age groups in formulas, as in `hlyl.construction.expansion`.

The logarithm of the cumulative hazard is interpolated by a monotone cubic (Fritsch and Butland's, SciPy's PCHIP).
"""

from collections.abc import Callable

from hlyl.table import OPEN_AGE
from workbook_templates.machinery.blocks import Column
from workbook_templates.machinery.formulas import first_of, or_else, when
from workbook_templates.machinery.page import FIRST_ROW
from workbook_templates.pasted_table.building.ages import GROUP
from workbook_templates.pasted_table.text import only_if

KNOTS = (1, *range(GROUP, OPEN_AGE + 1, GROUP))
KNOT_ROWS = range(FIRST_ROW, FIRST_ROW + len(KNOTS))


def _are_numbers(first: str, second: str) -> str:
    return f"ISNUMBER({first})*ISNUMBER({second})"


class Curve:
    """`knots` holds the ages at which the `hazard` is known. `column` makes an empty column beside them.

    The formulas of those columns also work as array formulas.
    """

    def __init__(self, column: Callable[[str], Column], gate: str, knots: Column, hazard: Column) -> None:
        def add(heading: str, formula: str) -> Column:
            return column(heading).fill(only_if(gate, formula), "0.0000")

        self._widths = add("Years to the next age", f"{knots.moved(1)}-{knots}")
        width = self._widths.moved
        self._knots, self._hazard = knots, hazard
        self._log = log = add("Logarithm of the hazard", f"LN({hazard})")
        rise = add(
            "Its yearly rise to the next age",
            when(_are_numbers(str(log), log.moved(1)), f"({log.moved(1)}-{log})/{width(0)}"),
        )

        def at_an_end(near: int, far: int) -> str:
            own, other = rise.moved(near), rise.moved(far)
            extended = f"{own}+({own}-{other})*{width(near)}/({width(near)}+{width(far)})"
            return or_else(when(f"{extended}>0", extended, "0"), own)

        before, weights = rise.moved(-1), (f"(2*{width(0)}+{width(-1)})", f"({width(0)}+2*{width(-1)})")
        harmonic_mean = f"3*({width(0)}+{width(-1)})/({weights[0]}/{before}+{weights[1]}/{rise})"
        slope = add(
            "Slope of the curve",
            first_of(
                (_are_numbers(before, str(rise)), when(f"{before}*{rise}>0", harmonic_mean, "0")),
                (f"ISNUMBER({rise})", at_an_end(0, 1)),
                (f"ISNUMBER({before})", at_an_end(-1, -2)),
            ),
        )
        # Hermite's cubic in the share of the group that has passed: log + a·share + b·share² + c·share³.
        leaving, arriving = slope, slope.moved(1)
        self._coefficients = (
            add("Its cubic: a", f"{width(0)}*{leaving}"),
            add("Its cubic: b", f"{width(0)}*(3*{rise}-2*{leaving}-{arriving})"),
            add("Its cubic: c", f"{width(0)}*({leaving}+{arriving}-2*{rise})"),
        )

    @staticmethod
    def knot_before(age: str) -> str:
        """The position of the knot that begins the group which this age lies in, or ends."""
        return f"INT(({age}-1)/{GROUP})+1"

    def share(self, age: str, knot: str) -> str:
        return f"({age}-{self._knots.pick(knot)})/{self._widths.pick(knot)}"

    def hazard_at(self, knot: str | int, share: str) -> str:
        """`knot` is a position from 1, or refers to one.

        Up to the first death the hazard has no logarithm, and is spread evenly.
        """

        def pick(column: Column, after: int = 0) -> str:
            if isinstance(knot, int):
                return column.at(knot - 1 + after)
            return column.pick(f"{knot}+{after}" if after else knot)

        log, a, b, c = map(pick, (self._log, *self._coefficients))
        evenly = f"{share}*{pick(self._hazard, 1)}"
        return when(f'{log}=""', evenly, f"EXP({log}+{share}*({a}+{share}*({b}+{share}*{c})))")
