"""A two-parameter least squares fit in native formulas: the steps of `hlyl.least_squares`, a row each."""

from collections.abc import Callable
from dataclasses import dataclass

from hlyl.laws.least_squares import LONGEST_STEP, TOLERANCE
from workbook_templates.machinery import styles
from workbook_templates.machinery.formulas import or_else, when
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page, shifted

WIDTH = 11
_HEADINGS = "Step|{0}|{1}|Σ u²|Σ uv|Σ v²|Σ ru|Σ rv|Change in ln {0}|Change in ln {1}|Largest change"

# (b, T) to the curve f, and its derivatives by ln b and ln T as multiples of f.
Model = Callable[[str, str], tuple[str, str, str]]


@dataclass(frozen=True)
class Solved:
    """Formulas for the last row's parameters, and for whether the steps have died out."""

    b: str
    T: str
    converged: str


def iterate(
    page: Page,
    column: str,
    title: str,
    model: Model,
    observed: str,
    start: tuple[str, str],
    ready: str,
    steps: int,
    names: tuple[str, str] = ("b", "T"),
) -> Solved:
    """The rows after convergence stay empty, so they cost nothing to recalculate.

    Each formula is copied down, so the references in `observed` and in the model need a $ or a name.
    """
    _, b, T, uu, uv, vv, ru, rv, change_b, change_T, largest = (shifted(column, i) for i in range(WIDTH))
    rows = range(FIRST_ROW, FIRST_ROW + steps)
    page.put(f"{column}{HEADER_ROW - 1}", title, styles.HEADLINE)
    page.header(f"{column}{HEADER_ROW}", _HEADINGS.format(*names).split("|"))
    page.widths({f"{column}:{largest}": 10, shifted(largest, 1): 3})

    def copy(target: str, formula: Callable[[int], str], number_format: str, first: int = FIRST_ROW) -> None:
        cells = f"{target}{first}:{target}{rows[-1]}"
        page.fill(cells, formula(first), styles.NUMBER.showing(number_format))

    def fill(target: str, formula: Callable[[int], str], number_format: str = "0.00E+00") -> None:
        copy(target, lambda row: when(f'{b}{row}=""', '""', or_else(formula(row))), number_format)

    def parameter(target: str, first: str, change: str) -> None:
        def moved(row: int) -> str:
            step = f"{target}{row - 1}*EXP(MEDIAN(-{LONGEST_STEP},{change}{row - 1},{LONGEST_STEP}))"
            return when(f"N({largest}{row - 1})>={TOLERANCE:.7f}", step)

        page.formula(f"{target}{FIRST_ROW}", when(ready, or_else(first)), styles.NUMBER.showing("0.000000"))
        copy(target, moved, "0.000000", FIRST_ROW + 1)

    def total(target: str, terms: str) -> None:
        def formula(row: int) -> str:
            f, u, v = model(f"{b}{row}", f"{T}{row}")
            return f"SUMPRODUCT({terms.format(f=f, u=u, v=v, y=observed)})"

        fill(target, formula)

    page.rows(f"{column}{FIRST_ROW}", [[step] for step in range(steps)], [styles.NUMBER])
    parameter(b, start[0], change_b)
    parameter(T, start[1], change_T)
    total(uu, "({f}*{u})^2")
    total(uv, "({f})^2*{u}*{v}")
    total(vv, "({f}*{v})^2")
    total(ru, "({y}-{f})*{f}*{u}")
    total(rv, "({y}-{f})*{f}*{v}")
    fill(change_b, lambda r: f"({vv}{r}*{ru}{r}-{uv}{r}*{rv}{r})/({uu}{r}*{vv}{r}-{uv}{r}^2)", "0.0000000")
    fill(change_T, lambda r: f"({uu}{r}*{rv}{r}-{uv}{r}*{ru}{r})/({uu}{r}*{vv}{r}-{uv}{r}^2)", "0.0000000")
    fill(largest, lambda r: f"MAX(ABS({change_b}{r}),ABS({change_T}{r}))", "0.0000000")

    def last(target: str) -> str:
        return f"INDEX({target}{rows[0]}:{target}{rows[-1]},MAX(1,COUNT({b}{rows[0]}:{b}{rows[-1]})))"

    return Solved(
        last(b), last(T), when(f"ISNUMBER({last(largest)})", f"{last(largest)}<{TOLERANCE:.7f}", "FALSE")
    )
