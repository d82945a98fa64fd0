"""Read one table's rows as numbers."""

from hlyl.table import COLUMNS
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import contains_any, first_of, or_else, when
from workbook_templates.machinery.page import FIRST_ROW, quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.building.ages import Ages
from workbook_templates.pasted_table.building.copied_rows import COPIED_ROWS, NAMES, CopiedRows
from workbook_templates.pasted_table.reading.choices import MEASURES
from workbook_templates.pasted_table.reading.headings import by_measure
from workbook_templates.pasted_table.reading.layout import Layout
from workbook_templates.pasted_table.reading.years import MOST_ROWS, ChosenRows
from workbook_templates.pasted_table.text import decimal, is_digit, is_text, only_if, without

_TABLE_ROWS = range(FIRST_ROW, FIRST_ROW + MOST_ROWS)
_COUNTS = ("lx", "dx", "Lx", "Tx")
_LONGEST_AGE_LABEL = 12
# Every table has this age, and a footnote seldom has this number.
_COMMON_AGE = 10
# As in `hlyl.construction.schedule`: dx holds everyone if it reaches this age, leaps at its end, or nears a radix.
_ALL_DEAD_BY, _LEAP, _NEARLY = 105, 1.5, 0.999


def _in_order(cells: str, first: str, second: str) -> str:
    """Whether any of the texts has both marks, in this order."""
    return f'COUNTIF({cells},"*{first}*{second}*")>0'


class Rows:
    """`numbers` has HMD's eight columns, in which a text that is no number stays as it is.

    `value` is the measure that the table is built from, as qx, a rate or lx. `count` refers to the number of
    rows, and `known` to the number up to the last that has a value. `by_ages` is true where the table is the
    rows that hold its rising ages, whatever stands between or below them.
    """

    def __init__(self, steps: Steps, before: Block, layout: Layout, chosen: ChosenRows) -> None:
        self.top, self.layout, self.chosen, add = layout.top, layout, chosen, steps.add
        self.start = add("First row", chosen.start)
        self.present = gate = add("There are rows to read", f"{self.start}>0")
        self.measure = add("The measure: 1 qx, 2 mx, 3 lx, 4 deaths and population", layout.measure)
        self.from_rates = add("It is a death rate", layout.measure_is("mx", "dx"))
        self.from_deaths = layout.measure_is("dx")
        copy = before.following("A copy of the rows of the paste", COPIED_ROWS)
        self.source = source = CopiedRows(steps, copy, layout, self.start, gate)
        self.has = source.has

        self.by_ages = add(
            "The table ends with its ages", f"AND({chosen.rows}=0,OR({layout.by_hand},{layout.stacked}))"
        )
        most = first_of(
            (f"NOT({gate})", "0"),
            (self.by_ages, f"MIN({MOST_ROWS},{source.counted.pick(f'{source.stop}-1')})"),
            (f"{chosen.rows}>0", chosen.rows),
            otherwise=str(MOST_ROWS),
        )
        most = add("Rows that its year or its ages allow", most)
        self.block = block = copy.following("The table's rows", _TABLE_ROWS)
        self.index = block.constants("Row of the table, from 0", range(MOST_ROWS), 9)
        number = f"{self.index}+1"
        found = when(self.by_ages, f"MATCH({number},{source.counted.whole},0)", number)
        self.position = block.add("Position in the copy", when(f"{self.index}<{most}", found))
        self.ages = Ages(steps, block, gate, self.index, source, self.position)
        limit = add(
            "Rows whose figures are read", when(self.by_ages, f"MIN({most},{self.ages.open_at})", most)
        )
        block.section("The table's fields")
        self.year, *figures = self._fields(block, limit)
        self.pasted = dict(zip(COLUMNS, figures, strict=True))

        thousands = self._thousands_mark(steps, gate)
        block.section("The figures that may need turning into others")
        qx_or_px = block.add("qx or px", self._number(steps, "qx", thousands))
        lx_or_dx = block.add("lx or dx", self._number(steps, "lx", thousands))
        is_px = add("The figures are px", layout.choices.is_px)
        turned = {
            "qx": when(f"AND({is_px},ISNUMBER({qx_or_px}))", f"1-{qx_or_px}", str(qx_or_px)),
            "lx": self._survivors(steps, lx_or_dx, limit),
        }
        block.section("The figures as numbers")
        self.numbers = {
            name: block.add(NAMES[name], turned.get(name) or self._number(steps, name, thousands))
            for name in COLUMNS
        }
        qx, mx, lx, deaths = (str(self.numbers[name]) for name in MEASURES)
        people = str(self.numbers["Lx"])
        rate = first_of(
            (f"COUNT({deaths},{people})=2", f"{deaths}/{people}"),
            (f"ISNUMBER({deaths})", people),
            otherwise=deaths,
        )
        self.value = value = block.add(
            "The measure in use", only_if(gate, self.by_measure('""', qx, mx, lx, rate))
        )

        label = str(self.ages.label)
        is_row = when(
            f"ISNUMBER({value})",
            f"NOT({contains_any(label, 'total', 'all')})",
            f"AND({is_digit(label)},LEN({label})<={_LONGEST_AGE_LABEL})",
        )
        counted = block.add(
            "Count, if it is no footnote or total", when(gate, when(is_row, f"{self.index}+1"))
        )
        with_value = block.add("Count, if it has the measure", when(f"ISNUMBER({value})", str(counted)))
        read, expected, figure = (column.pick(limit) for column in (self.ages.read, self.ages.first, value))
        ends_in_note = add(
            "The last of those is a footnote with a number in it",
            when(
                f"AND({self.by_ages},{limit}>1)", f"AND({read}<>{expected},NOT(ISNUMBER({figure})))", "FALSE"
            ),
        )
        self.count = add(
            "Rows in the table",
            first_of(
                (ends_in_note, f"{limit}-1"),
                (f"OR({chosen.rows}>0,{self.by_ages})", limit),
                otherwise=f"MAX({counted.whole})",
            ),
        )
        self.last = add("The last of them, from 0", f"{self.count}-1")
        self.known = add("Rows up to the last with the measure", f"MAX({with_value.whole})")
        filled = add("They fit in the room for them", f"AND({gate},{self.count}>0,{self.count}<={MOST_ROWS})")
        self.ends_open, self.ends_bare = self.ages.last_label(steps, filled, self.count)

    @property
    def another_follows(self) -> str:
        """A test for a further table below one that ends with its ages."""
        return f"AND({self.by_ages},COUNTIF({self.source.age.anywhere},{_COMMON_AGE})>1)"

    def by_measure(self, otherwise: str, *results: str) -> str:
        return by_measure(self.measure, otherwise, *results)

    def in_paste(self, row: str) -> str:
        """The row of the Paste sheet that holds the table's `row`, which counts from 1."""
        return f"{self.start}+INDEX({self.position.anywhere},{row})-1"

    def _fields(self, block: Block, limit: str) -> list[Column]:
        """The year and HMD's eight columns, as they were pasted."""
        source, position = self.source, str(self.position)
        within = str(block.add("Its figures are read", f"{self.index}<{limit}"))
        self.line = line = block.add(
            "Line", when(source.in_lines, when(within, source.line.pick(position))), "@", 60
        )
        width = block.add("Its length", when(source.in_lines, f"LEN({line})"))
        # With each separator as wide as the whole line, the n-th stretch of that width holds the n-th field.
        apart = f'SUBSTITUTE({line},{source.separator},REPT(" ",{width}))'
        spread = block.add("With its fields that far apart", only_if(source.in_lines, apart), "@")

        def pasted(name: str) -> Column:
            field = f"TRIM(MID({spread},({source.at[name]}-1)*{width}+1,{width}))"
            found = when(source.in_lines, field, source.cells[name].pick(position))
            return block.add(f"{NAMES[name]} as pasted", when(f"AND({self.has[name]},{within})", found))

        return [pasted(name) for name in ("year", *COLUMNS)]

    def _thousands_mark(self, steps: Steps, gate: str) -> str:
        """In counts that came as text, a mark parts thousands if it always stands where it would."""
        cells = f"{self.pasted[_COUNTS[0]].at(0)}:{self.pasted[_COUNTS[-1]].at(-1)}"
        as_text = is_text(cells)
        marked = steps.add(
            "Characters in counts that came as text", when(gate, f"SUMPRODUCT({as_text}*LEN({cells}))", "0")
        )

        def parts_thousands(mark: str, other: str) -> str:
            has_mark = f"{as_text}*(LEN({cells})>LEN({without(cells, mark)}))"
            start = f"LEFT({cells},4)"
            in_place = (
                f'(LEFT(RIGHT({cells},4))="{mark}")*(LEFT({cells})<>"0")*({start}<>{without(start, mark)})'
            )
            always = f"AND(SUMPRODUCT({has_mark})>0,SUMPRODUCT({has_mark}*(1-{in_place}))=0)"
            before_other, after_other = _in_order(cells, mark, other), _in_order(cells, other, mark)
            test = first_of(
                (f"{marked}=0", "FALSE"), (before_other, "TRUE"), (after_other, "FALSE"), otherwise=always
            )
            return steps.add(f"Their thousands are parted by {'commas' if mark == ',' else 'points'}", test)

        return steps.add(
            "Mark between thousands",
            first_of((parts_thousands(",", "."), '","'), (parts_thousands(".", ","), '"."')),
        )

    def _number(self, steps: Steps, name: str, thousands: str) -> str:
        raw, units = str(self.pasted[name]), self.layout.units
        if name in units:
            # A rate such as 1,234 is taken for a decimal, unless another has both marks, as 1,000.00 does.
            marks = ((_in_order(self.pasted[name].whole, *pair), quoted(pair[0])) for pair in (",.", ".,"))
            thousands = steps.add(f"Mark between thousands in {name}", first_of(*marks))
        digits = f'SUBSTITUTE({raw},{thousands},"")' if name in (*_COUNTS, *units) else raw
        unit = f"/{steps.add(f'{name} is given per', units[name])}" if name in units else ""
        # Excel takes an empty text for 0.
        return first_of(
            (f"ISNUMBER({raw})", f"{raw}{unit}"),
            (f'{digits}=""', raw),
            otherwise=or_else(decimal(digits) + unit, raw),
        )

    def _survivors(self, steps: Steps, figures: Column, limit: str) -> str:
        """A formula for lx. From dx it is all later deaths, and those of the radix who outlive the table."""
        add = steps.add
        is_dx = add("The figures are dx", self.layout.choices.is_dx)
        total = add("Their sum", when(is_dx, f"SUM({figures.whole})", "0"))
        power = f"-INT(-LN({total}*{_NEARLY})/LN(10))"
        radix = add("The next power of ten", when(f"{total}>0", f"10^({power})", "0"))
        rows = add("Rows with dx", when(is_dx, f"COUNT({figures.whole})", "0"))
        last, previous = (f"N({figures.pick(f'MAX(1,{rows}-{back})')})" for back in (0, 1))
        everyone = (
            f"OR({self.ages.open_at}<={limit},{self.ages.abridged},{rows}>{_ALL_DEAD_BY},"
            f"{total}>={_NEARLY}*{radix},{last}>{_LEAP}*{previous})"
        )
        left = add("Those who outlive the table", when(everyone, "0", f"{radix}-{total}"))
        self.radix_unknown = f"{left}>{total}"
        return when(
            f"AND({is_dx},ISNUMBER({figures}))", f"SUM({figures}:{figures.at(-1)})+{left}", str(figures)
        )
