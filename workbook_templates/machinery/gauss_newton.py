"""A two-parameter least squares fit in native formulas: the steps of `hlyl.laws.least_squares`, a row each."""

from collections.abc import Callable
from dataclasses import dataclass

from hlyl.laws.least_squares import LONGEST_STEP, TOLERANCE
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import or_else, when

# (b, T) to the curve f, and its derivatives by ln b and ln T as multiples of f.
Model = Callable[[str, str], tuple[str, str, str]]


@dataclass(frozen=True)
class Solved:
    """Formulas for the last row's parameters, and for whether the steps have died out."""

    b: str
    T: str
    converged: str


def iterate(
    block: Block,
    model: Model,
    observed: str,
    start: tuple[str, str],
    ready: str,
    names: tuple[str, str] = ("b", "T"),
) -> Solved:
    """The rows after convergence stay empty, so they cost nothing to recalculate.

    Each formula is copied down, so the references in `observed` and in the model need a $ or a name.
    """
    block.constants("Step", range(len(block.rows)))
    b, T = map(block.column, names)

    def add(heading: str, formula: str, shown: str = "0.0000000") -> Column:
        return block.add(heading, when(f'{b}=""', '""', or_else(formula)), shown)

    f, u, v = model(str(b), str(T))
    terms = {
        "u²": f"({f}*{u})^2",
        "uv": f"({f})^2*{u}*{v}",
        "v²": f"({f}*{v})^2",
        "ru": f"({observed}-{f})*{f}*{u}",
        "rv": f"({observed}-{f})*{f}*{v}",
    }
    uu, uv, vv, ru, rv = (add(f"Σ {name}", f"SUMPRODUCT({term})", "0.00E+00") for name, term in terms.items())
    change_b = add(f"Change in ln {names[0]}", f"({vv}*{ru}-{uv}*{rv})/({uu}*{vv}-{uv}^2)")
    change_T = add(f"Change in ln {names[1]}", f"({uu}*{rv}-{uv}*{ru})/({uu}*{vv}-{uv}^2)")
    largest = add("Largest change", f"MAX(ABS({change_b}),ABS({change_T}))")
    goes_on = f"N({largest.moved(-1)})>={TOLERANCE:.7f}"
    for parameter, first, change in ((b, start[0], change_b), (T, start[1], change_T)):
        step = f"{parameter.moved(-1)}*EXP(MEDIAN(-{LONGEST_STEP},{change.moved(-1)},{LONGEST_STEP}))"
        parameter.fill(when(goes_on, step), "0.000000", first=when(ready, or_else(first)))

    last = f"MAX(1,COUNT({b.whole}))"
    converged = when(f"ISNUMBER({largest.pick(last)})", f"{largest.pick(last)}<{TOLERANCE:.7f}", "FALSE")
    return Solved(b.pick(last), T.pick(last), converged)
