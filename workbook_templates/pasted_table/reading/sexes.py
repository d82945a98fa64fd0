"""A paste with a table for each sex: side by side under English headings, or one below the other."""

from hlyl.labels import SEXES
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import contains, contains_any, first_of, or_else, when
from workbook_templates.machinery.page import FIRST_ROW, quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.reading.top_rows import TopRows
from workbook_templates.pasted_table.text import speaks_of_females, speaks_of_males, without

_SPELLINGS = {
    "female": ("female", "females", "women", "f"),
    "male": ("male", "males", "men", "m"),
    "both": ("both", "both sexes", "total", "persons", "all", "t"),
}
SPELLING_ROWS = range(FIRST_ROW, FIRST_ROW + sum(map(len, _SPELLINGS.values())))
_IN_HEADINGS = ("females", "female", "women", "males", "male", "men", "bothsexes", "persons", "total")


class SideBySide:
    """`sexes` has the sex that each column stands under, and `keys` the headings of the sex `picked`.

    `found` refers to whether both sexes have columns with the same headings, and `offered` to whether the
    sex picked has any.
    """

    def __init__(self, steps: Steps, top: TopRows, keys: Column, picked: str) -> None:
        add, block = steps.add, top.columns
        label = top.fields_of(steps, "Row that names both sexes", top.row_of_sexes)
        female = block.add("It speaks of females", speaks_of_females(str(label)))
        male = block.add("It speaks of males", speaks_of_males(str(label)))
        self.sexes = sex = block.column("Sex", is_text=True)
        said = first_of(
            (f"AND({female},{male})", '""'),
            (str(female), '"female"'),
            (str(male), '"male"'),
            (contains_any(str(label), "total", "both", "persons"), '"both"'),
        )
        # A label holds for the columns to its right, up to the next label.
        sex.fill(when(f'{label}=""', sex.moved(-1), said), "@", first=said)
        labelled = add("The headings name the sexes themselves", f"{top.row_of_sexes}={top.header}")
        self.any_keys = bare = block.add(
            "Heading without the sex", when(labelled, without(str(keys), *_IN_HEADINGS), str(keys)), "@", 22
        )
        block.section("The sex picked")
        repeated = f'AND({bare}<>"",SUMPRODUCT(--({bare.whole}={bare}))>1)'
        paired = block.add("Sex, if another column has the same heading", when(repeated, str(sex)), "@", 16)

        def has(name: str, column: Column) -> str:
            return f"SUMPRODUCT(--({column.whole}={name}))>0"

        def has_both(column: Column) -> str:
            return f"AND({has(quoted('female'), column)},{has(quoted('male'), column)})"

        self.named = add("Columns stand under each sex", has_both(sex))
        self.found = add("The sexes are side by side", has_both(paired))
        self.offered = add("The sex picked is among them", f'AND({picked}<>"",{has(picked, paired)})')
        block.section("Its columns")
        other = f'AND({self.found},{sex}<>"",{sex}<>{picked})'
        self.keys = block.add("Heading, unless it is of another sex", when(other, '""', str(bare)), "@", 22)


class Stacked:
    """The attributes are references. `found` is true where the `column` for sex holds females and males.

    The sex `picked` is written as `spelling` there. It begins in the row `start`, which is 0 if it is not
    there, and has `total` rows. `pattern` finds its cells, or its lines, in the column `searched`.
    """

    def __init__(self, steps: Steps, block: Block, top: TopRows, column: str, picked: str) -> None:
        add, self.column = steps.add, column
        gate = add("A column gives the sex", f"AND({column}>0,{top.detected}>0)")
        self.searched = add("Column that is searched for it", when(top.lines, top.column, column))
        cells = top.area.down_from(top.detected, self.searched)
        quote = quoted('"')
        is_quoted = add(
            "It stands in quotation marks",
            contains(top.first_cell, f"{quote}&{top.first_field(column)}&{quote}"),
        )
        self.mark = add(
            "Mark on each side of it", when(f"AND({top.lines},NOT({is_quoted}))", top.pasted_separator, quote)
        )

        def edge(label: str, at_end: str, pattern: str) -> str:
            is_bare = f"OR(NOT({top.lines}),AND(NOT({is_quoted}),{column}={at_end}))"
            return add(label, when(is_bare, '""', pattern))

        before = edge("What comes before it", "1", f'"*"&{self.mark}')
        after = edge("What comes after it", top.fields, f'{self.mark}&"*"')
        spellings = block.constants("Spelling", [one for each in _SPELLINGS.values() for one in each])
        sexes = [sex for sex, each in _SPELLINGS.items() for _ in each]
        block.constants("Sex", sexes)
        found = f"MATCH({before}&{spellings}&{after},{cells},0)+{top.detected}-1"
        rows = block.add("First row with it", when(gate, or_else(found)))
        starts = {}
        for sex in SEXES:
            first = sexes.index(sex)
            starts[sex] = add(f"First row of {sex}", f"MIN({rows.part(first, first + sexes.count(sex) - 1)})")
        self.found = add("One sex is below the other", f"MIN({starts['female']},{starts['male']})>0")
        of_picked = first_of(*((f'{picked}="{sex}"', start) for sex, start in starts.items()), otherwise="0")
        self.start = add("First row of the sex picked", when(self.found, of_picked, "0"))
        there = f"{self.start}>0"
        self.spelling = add(
            "Its spelling", when(there, spellings.pick(f"MATCH({self.start},{rows.whole},0)"))
        )
        self.pattern = add("The pattern that finds it", f"{before}&{self.spelling}&{after}")
        self.total = add("Its rows", when(there, f"COUNTIF({cells},{self.pattern})", "0"))

    def holds(self, cells: str) -> str:
        """For SUMPRODUCT: whether each of these cells or lines is of the sex picked."""
        marked = f"{self.mark}&LOWER({cells})&{self.mark}"
        return f'(SUBSTITUTE({marked},{self.mark}&{self.spelling}&{self.mark},"")<>{marked})'
