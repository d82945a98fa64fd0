"""The ages of a table's rows: what their labels say, and what they should be."""

from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import contains, contains_any, or_else, unless_empty, when
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.building.copied_rows import LONGEST_LABEL, CopiedRows
from workbook_templates.pasted_table.text import without

GROUP = 5
_OPEN = ("+", "≥", "over", "older", "plus", "more")


class Ages:
    """`read` is the first age in each `label`. `first` is the age that each row should have, and `width` its span.

    `position` is where each row is in the `source`. `open_at` refers to the row of the first open group, from 1;
    it is beyond the rows if there is none.
    """

    def __init__(
        self, steps: Steps, block: Block, gate: str, index: Column, source: CopiedRows, position: Column
    ) -> None:
        add, self._source, self._position = steps.add, source, position

        def picked(heading: str, column: Column) -> Column:
            return block.add(heading, unless_empty(position, column.pick(str(position))))

        self.label = label = picked("Age as pasted", source.label)
        self.read = read = picked("Its first age", source.age)
        beyond = str(len(block.rows) + 1)
        found = ",".join(label.find(f'"*{word}*"', beyond) for word in _OPEN)
        self.open_at = add("Position of the open group", f"MIN({found})")

        # Several rows decide, so that one lost row is reported as lost.
        self.abridged = add(
            "The ages are in groups", or_else(f"MEDIAN({read.part(6, 10)})>3*{GROUP}", "FALSE")
        )
        are_ranges = self._is_range("5", f"N({read.at(4)})", str(GROUP))
        only_infants = f"AND({are_ranges},NOT({contains_any(label.at(0), '4', '5')}))"
        self.infants_apart = add(
            "Age 0 has a row of its own", f"OR(NOT({self.abridged}),N({read.at(1)})<{GROUP},{only_infants})"
        )
        in_groups = when(self.infants_apart, f"MAX({index},{GROUP}*({index}-1))", f"{GROUP}*{index}")
        block.section("The ages that the rows should have")
        self.first = block.add(
            "The age that it should be", when(gate, when(self.abridged, in_groups, str(index)))
        )
        self.width = block.column("Years in the group")
        self.width.fill(
            when(gate, f"{self.first.moved(1)}-{self.first}"), last=when(gate, self.width.moved(-1))
        )

    def _is_range(self, row: str, age: str, width: str) -> str:
        """Whether the label in a row, counted from 1, gives its end, as in 85-89 or 85-90."""
        after = f"MID({self._source.rest.pick(self._position.pick(row))},LEN({age})+1,{LONGEST_LABEL})"
        return f"OR({contains(after, f'{age}+{width}-1')},{contains(after, f'{age}+{width}')})"

    def last_label(self, steps: Steps, gate: str, count: str) -> tuple[str, str]:
        """Whether the last label is an open group such as 85+, and whether it is a bare age such as 85."""
        age, width, label = (column.pick(count) for column in (self.first, self.width, self.label))

        def wording(heading: str, position: str) -> str:
            text = f'SUBSTITUTE(LOWER({self.label.pick(position)}),{self.first.pick(position)},"")'
            words = without(text, "years", "year", "yrs", "ages", "age")
            return steps.add(heading, when(gate, f"TRIM({words})"))

        last = wording("Words of the last label", count)
        before = wording("Words of the label before it", f"MAX(1,{count}-1)")
        bare = steps.add(
            "The last label is a bare age",
            when(gate, f'OR(ISNUMBER({label}),{last}="",{last}={before})', "FALSE"),
        )
        is_open = f"OR({self.open_at}={count},NOT(OR({bare},{self._is_range(count, age, width)})))"
        return steps.add("It is an open group", when(gate, is_open, "FALSE")), bare
