"""The three gaps by age, as in hlyl/comparison: by Arriaga's method, by replacement, and by Nusselder and Looman's."""

from dataclasses import dataclass
from itertools import pairwise

from hlyl.lost_years.extended import SMOOTHING_AGES
from hlyl.table import AGES, OPEN_AGE
from workbook_templates.compare.population import Population
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import or_else, when
from workbook_templates.machinery.page import CLOSED_ROWS, FIRST_ROW, HEADER_ROW, Page, shifted
from workbook_templates.machinery.steps import Steps

# The ages at which the groups of the sheet By age start.
GROUPS = (0, 1, *range(5, 101, 5))
_SHOWN = "0.0000"


@dataclass(frozen=True)
class Gap:
    """A formula for each of `GROUPS`, which gives its years where `known` is true."""

    known: str
    by_group: list[str]


def _summed(known: str, column: Column) -> Gap:
    spans = pairwise((*GROUPS, OPEN_AGE + 1))
    return Gap(known, [f"SUM({column.page.ref(column.part(first, end - 1))})" for first, end in spans])


def life_expectancy(steps: Steps, block: Block, a: Population, b: Population) -> Gap:
    known = steps.add("Both tables have been read", f"AND({a.ready},{b.ready})")
    block.constants("Age", AGES.tolist(), 6)
    gained = block.add(
        "Gained from this age on",
        when(known, f"({a.alive.beside}+{b.alive.beside})/2*({b.to_live.beside}-{a.to_live.beside})"),
        _SHOWN,
    )
    own = block.column("Gained at this age").fill(
        when(known, f"{gained}-{gained.moved(1)}"), _SHOWN, last=str(gained)
    )
    rounding = steps.add(
        "Rounding in the printed life expectancies", when(known, f"{b.e0}-{a.e0}-SUM({own.whole})")
    )
    size = steps.add("Sum of the gains, ignoring signs", when(known, f"SUMPRODUCT(ABS({own.whole}))"))
    share = when(f"{size}>0", f"ABS({own})/{size}", f"1/{len(AGES)}")
    block.section("")
    return _summed(
        known, block.add("With its share of the rounding", when(known, f"{own}+{rounding}*{share}"), _SHOWN)
    )


def health(steps: Steps, block: Block, a: Population, b: Population) -> tuple[Gap, Gap]:
    """The parts from mortality and from ill health."""
    known = steps.add("Both have a share in ill health", f"AND({a.has_health},{b.has_health})")
    lived_a, lived_b, well_a, well_b = (column.beside for column in (a.lived, b.lived, a.well, b.well))
    mortality = block.add(
        "From mortality", when(known, f"({lived_b}-{lived_a})*({well_a}+{well_b})/2"), _SHOWN
    )
    illness = block.add(
        "From ill health", when(known, f"({lived_a}+{lived_b})/2*({well_b}-{well_a})"), _SHOWN
    )
    return _summed(known, mortality), _summed(known, illness)


def direct(steps: Steps, page: Page, a: Population, b: Population) -> Gap:
    known = steps.add("Both have a direct estimate", f"COUNT({a.direct},{b.direct})=2")
    page.put("A1", "The direct estimate with the other table's mortality below each age", styles.TITLE)
    page.put(f"A{HEADER_ROW}", "Age", styles.HEADER)
    page.rows(f"A{FIRST_ROW}", [[age] for age in range(OPEN_AGE)], [styles.NUMBER])
    there = _replacing(page, "C", known, a, b)
    back = _replacing(page, shifted("C", len(GROUPS) + 1), known, b, a)
    page.heights({1: 24})
    page.widths({"A": 6})
    page.finish([f"A1:W{CLOSED_ROWS[-1]}"], landscape=True)
    changes = zip(pairwise(there), pairwise(back), strict=True)
    return Gap(
        known,
        [f"(({after}-{before})-({later}-{earlier}))/2" for (before, after), (earlier, later) in changes],
    )


def _replacing(page: Page, corner: str, known: str, start: Population, end: Population) -> list[str]:
    """A column of bx for each edge between groups. Returns the estimate at every edge, the two ends included."""
    edges, labels = GROUPS[1:], shifted(corner, -1)
    left, right = corner, shifted(corner, len(edges) - 1)
    page.put(f"{labels}2", f"bx of {start.letter} with {end.letter}'s mortality", styles.HEADLINE)
    page.rows(f"{labels}3", [["Direct estimate"], ["Change in cumulative mortality"]], [styles.LABEL])
    page.rows(f"{labels}{HEADER_ROW}", [["Replaced below age", *edges]], [styles.HEADER] * len(GROUPS))
    page.widths({labels: 28, f"{left}:{right}": 8})

    edge, change, age = f"{left}${HEADER_ROW}", f"{left}$4", f"$A{FIRST_ROW}"
    changed = f"INDEX({end.cumulative.anywhere},{edge})-INDEX({start.cumulative.anywhere},{edge})"
    page.fill(f"{left}4:{right}4", when(known, changed), styles.RESULT.showing(_SHOWN))
    mixed = or_else(f"{start.weighted.beside}/({start.cumulative.beside}+{change})", "0")
    page.fill(
        f"{left}{FIRST_ROW}:{right}{CLOSED_ROWS[-1]}",
        when(known, when(f"{age}<{edge}", end.bx.beside, mixed)),
        styles.NUMBER.showing("0.00"),
    )
    # Each range is the one before it moved down by an age, so their sum holds every window's total.
    windows = "+".join(
        f"{left}{CLOSED_ROWS[step]}:{left}{CLOSED_ROWS[step - SMOOTHING_AGES]}"
        for step in range(SMOOTHING_AGES)
    )
    highest = when(known, f"SUMPRODUCT(MAX({windows}))/{SMOOTHING_AGES}")
    page.fill(f"{left}3:{right}3", highest, styles.KEY_RESULT.showing(_SHOWN))
    return [start.direct, *(page.ref(f"{shifted(left, step)}3") for step in range(len(edges))), end.direct]
