"""The implied prevalence in cells: its two fixed parts by age, and Sullivan's sums over them."""

from hlyl.construction.identities import MID_YEAR
from hlyl.health_expectancy import implied
from hlyl.health_expectancy.implied import JOIN_AGE
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.formulas import or_else, when
from workbook_templates.machinery.page import AGE_ROWS, FIRST_ROW, HEADER_ROW, Page
from workbook_templates.machinery.steps import Steps

FOUR_DECIMALS = styles.RESULT.showing("0.0000")
# The columns of the two parts.
YOUNG, OLD = "H", "I"


def write_parts(steps: Steps) -> None:
    """The share in ill health is a young level times the young part, plus an old level times the old part."""
    page = steps.page
    shape = {"level": implied.SHAPE_LEVEL, "slope": implied.SHAPE_SLOPE, "centre": implied.SHAPE_CENTRE}
    level, slope, centre = (steps.add(f"The curve's shape: {name}", f"{x:g}") for name, x in shape.items())
    block = Block(page, "F", width=12)
    age = block.constants("Middle of the year of age", [age + MID_YEAR for age in range(len(AGE_ROWS))])
    curve = block.add("Shape", f"1-EXP(-EXP({level}+{slope}*({age}-{centre})))", "0.0000")
    block.add("Young part", f"{curve}-{OLD}{FIRST_ROW}", "0.0000")
    block.add("Old part", f"{curve}*MIN({age}/{JOIN_AGE},1)", "0.0000")
    page.widths({"E": 3})
    page.heights({HEADER_ROW: 30})


def old_level(at_birth: str, at_60: str, young: str, old: str, from_60: str) -> str:
    """The last three are a table's sums. With no figure at 60 the two levels are equal."""
    return or_else(when(f"ISNUMBER({at_60})", f"{at_60}/{from_60}", f"{at_birth}/({young}+{old})"))


def young_level(at_birth: str, level: str, young: str, old: str) -> str:
    """`level` is the old level."""
    return or_else(f"({at_birth}-{level}*{old})/{young}")


class Sums:
    """One table's years lost for each unit of the two levels: young and old at birth, and old at 60.

    `parts` is the sheet of `write_parts`, if that is not the sheet of `steps`.
    """

    def __init__(
        self, steps: Steps, title: str, ready: str, Lx: str, l0: str, l60: str, parts: Page | None = None
    ) -> None:
        self.steps, self.parts = steps, parts or steps.page
        ages = self.parts.ages
        from_60 = f"INDEX({Lx},{JOIN_AGE + 1}):INDEX({Lx},{len(AGE_ROWS)})"

        def total(label: str, lived: str, part: str, alive: str) -> str:
            formula = when(ready, or_else(f"SUMPRODUCT({lived},{part})/{alive}"))
            return steps.add(f"{title}: sum for the {label}", formula, style=FOUR_DECIMALS)

        self.young = total("young level", Lx, ages(YOUNG), l0)
        self.old = total("old level", Lx, ages(OLD), l0)
        self.at_60 = total(f"old level, from {JOIN_AGE}", from_60, ages(OLD, JOIN_AGE), l60)

    def levels(self, title: str, at_birth: str, at_60: str) -> tuple[str, str]:
        """The young and old levels that give these years lost."""
        solved = old_level(at_birth, at_60, self.young, self.old, self.at_60)
        old = self.steps.add(f"{title}: old level", solved, style=FOUR_DECIMALS)
        young = young_level(at_birth, old, self.young, self.old)
        return self.steps.add(f"{title}: young level", young, style=FOUR_DECIMALS), old

    def is_possible(self, young: str, old: str) -> str:
        shares = f"({young}*{self.parts.ages(YOUNG)}+{old}*{self.parts.ages(OLD)})"
        return when(f"COUNT({young},{old})=2", f"SUMPRODUCT(({shares}<0)+({shares}>1))=0", "FALSE")

    def share(self, young: str, old: str) -> str:
        """The share in ill health at age 0, for a formula that is copied down the ages."""
        return f"{young}*{self.parts.beside(YOUNG, FIRST_ROW)}+{old}*{self.parts.beside(OLD, FIRST_ROW)}"
