"""The test of a difference between this area and another, whose figures the analyst types in."""

from workbook_templates.health_expectancy.methods import SullivansTable
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import when
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page

TOTAL_ERROR, SURVEY_ERROR = "survey and deaths", "survey only"
_HOW = (
    "Type or paste the other population's figures in the yellow columns, beside the same ages. A p-value below 0.05 "
    "(green) means that chance is an unlikely cause. The Sullivan guide's test is more cautious: it divides by the "
    "sum of the two standard errors."
)


def _test(block: Block, name: str, age: Column, figure: str, standard_error: str) -> None:
    page = block.page
    own, error = block.add("This area", figure, "0.00"), block.add("Standard error", standard_error, "0.000")
    typed = [block.column(heading) for heading in ("The other", "Standard error")]
    looks = [styles.NUMBER_INPUT.showing(shown) for shown in ("0.00", "0.000")]
    page.rows(f"{typed[0].letter}{FIRST_ROW}", [[None, None]] * len(block.rows), looks)
    page.name(f"input_other_{name}", f"{typed[0].at(0)}:{typed[1].at(-1)}")
    # These are read by position, so that cut and paste does no harm.
    other, other_error = (f"INDEX(${one.letter}:${one.letter},ROW({age}))" for one in typed)
    known = (
        f"AND(COUNT({own},{error},{other},{other_error})=4,N({other_error})>=0,N({error})+N({other_error})>0)"
    )
    gap = block.add("This less the other", when(known, f"{own}-{other}"), "+0.00;-0.00;0.00")
    page.name(f"result_{name}_gap", gap.anywhere)
    for suffix, z_heading, p_heading, divisor in (
        ("", "z", "p-value", f"SQRT({error}^2+{other_error}^2)"),
        ("_conservative", "The guide's z", "The guide's p", f"({error}+{other_error})"),
    ):
        z = block.add(z_heading, when(f"ISNUMBER({gap})", f"{gap}/{divisor}"), "0.00")
        p = block.add(p_heading, when(f"ISNUMBER({gap})", f"2*_xlfn.NORM.S.DIST(-ABS({z}),TRUE)"), "0.000")
        page.name(f"result_{name}_z{suffix}", z.anywhere)
        page.name(f"result_{name}_p{suffix}", p.anywhere)
        page.mark(p.address, f"AND(ISNUMBER({p}),N({p})<0.05)", styles.GOOD)


def difference_sheet(page: Page, figures: dict[str, Column], sullivan: SullivansTable, printed: int) -> None:
    page.put("A1", "Is the difference real?", styles.TITLE)
    page.put("A2:S2", _HOW, styles.PARAGRAPH)
    block = Block(page, "A", width=9)
    age = block.add("Age", figures["age"].beside, width=6)
    block.gate = f"ISNUMBER({age})"
    block.title("Life expectancy")
    _test(block, "ex", age, figures["ex"].beside, figures["error"].beside)
    block.title("Healthy life expectancy")
    error = when(f'input_error="{SURVEY_ERROR}"', sullivan.error.beside, figures["healthy_error"].beside)
    _test(block, "healthy_le", age, figures["healthy_le"].beside, error)
    page.put("O4:Q4", "This area's error is from", styles.INPUT_LABEL)
    page.put("R4:S4", TOTAL_ERROR, styles.INPUT)
    page.dropdown(
        "R4", f'"{TOTAL_ERROR},{SURVEY_ERROR}"', "The Sullivan guide's test uses the survey's error only."
    )
    page.name("input_error", "R4")
    page.heights({1: 24, 2: 28, 3: 4, HEADER_ROW: 30})
    page.finish([f"A1:S{HEADER_ROW + printed}"], landscape=True)
