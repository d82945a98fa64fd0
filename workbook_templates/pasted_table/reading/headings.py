"""Which column of the paste holds what, by its headings."""

from hlyl.table import COLUMNS
from workbook_templates.machinery.blocks import Column
from workbook_templates.machinery.formulas import contains, contains_any, first_of, or_else, when
from workbook_templates.machinery.page import FIRST_ROW, quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.reading.choices import MEASURES
from workbook_templates.pasted_table.reading.sexes import SideBySide
from workbook_templates.pasted_table.reading.top_rows import TOP_ROWS, WIDEST, TopRows
from workbook_templates.pasted_table.text import is_year_label, replaced, without
from workbook_templates.pasted_table.wording import CLEAR_AND_PASTE, at_row

HMD_FIELDS = ("year", "age", *COLUMNS)
# In lower case and without spaces; * stands for any text. An earlier pattern wins.
_PATTERNS = {
    "year": "year period years calendaryear time cohort",
    "age": "age x age* exactage* startage* alter* âge* edad* età*",
    "sex": "sex gender",
    "mx": "mx nmx m mx* nmx* rate *deathrate* *mortalityrate* deathsper*",
    "qx": "qx nqx q qx* nqx* *probab*dying* *probab*death* *deathprobab*",
    "ax": "ax nax",
    "lx": "lx lx* survivors* number*surviving* numberoflives*",
    "dx": "deaths *deaths* death dx ndx",
    "Lx": "population *population* pop pop* exposure* personyears npersonyears",
    "Tx": "tx",
    "ex": "ex lifeexpectancy* expectationoflife*",
}
PATTERN_ROWS = range(FIRST_ROW, FIRST_ROW + sum(len(patterns.split()) for patterns in _PATTERNS.values()))
_UNITS = {"100000": 100_000, "10000": 10_000, "1000": 1000, "‰": 1000, "%": 100}
_MEANINGS = [meaning for meaning, patterns in _PATTERNS.items() for _ in patterns.split()]
_WANTED = "The headings must be Age with qx, mx or lx, or Age with Deaths and Population."
NO_TABLE = f"No row begins with a year or an age, or too few do, in the first {TOP_ROWS} rows."
_UNEVEN = (
    "the line has {fields} fields, but there are {headings} headings. Give each column a heading of one word, or "
    "split the lines with Text to Columns."
)
_BY_SEX = "there is a column for each sex, as in a file of death rates, but no heading says what they hold."
_REPEATED = "two columns have the same kind of heading, such as qx. " + CLEAR_AND_PASTE


def by_measure(measure: str, otherwise: str, *results: str) -> str:
    """The result for a `measure`, which counts from 1 in MEASURES."""
    return f"CHOOSE({measure}+1,{otherwise},{','.join(results)})"


class Headings:
    """The attributes are references. `positions` gives each meaning's column or field; 0 where there is none.

    `measure` counts from 1 in MEASURES, and `column` holds it. `all_eight` is true for a table that is read
    with all of HMD's columns, which it is not `by_hand`. `picked` refers to the sex that the user picked.
    """

    def __init__(self, steps: Steps, top: TopRows, picked: str, by_hand: str) -> None:
        add = steps.add
        self.side_by_side = sexes = SideBySide(steps, top, self._read(steps, top), picked)
        keys = sexes.keys

        self.next_block = known = top.columns.following("The headings that are known", PATTERN_ROWS)
        self._patterns = pattern = known.constants("Heading", " ".join(_PATTERNS.values()).split(), 20)
        self._meanings = meaning = known.constants("Meaning", _MEANINGS)
        position, times = known.column("Column with this heading or a later one"), known.column("Times found")
        has_next = f"EXACT({meaning},{meaning.moved(1)})"
        position.fill(keys.find(str(pattern), when(has_next, position.moved(1), "0")))
        count = f"COUNTIF({keys.whole},{pattern})"
        times.fill(first_of((f"{count}>0", count), (has_next, times.moved(1)), otherwise="0"))
        headed = {name: position.at(_MEANINGS.index(name)) for name in _PATTERNS}
        # An actuary's table has both a(x) and A(x), and there these and M(x) are no columns of a life table.
        actuarial = add("It has an actuary's columns", f"{times.at(_MEANINGS.index('ax'))}>1")
        headed |= {name: when(actuarial, "0", headed[name]) for name in ("ax", "mx")}
        # The only column of ages may stand under the label of the first sex.
        shared = sexes.any_keys.find('"age*"', sexes.any_keys.find('"x"'))
        headed["age"] = add("Column headed Age", when(f"{headed['age']}>0", headed["age"], shared))

        header = when(f"{top.header}>0", without(top.texts.pick(top.header), " "))
        unheaded = f"OR({headed['age']}=0,{contains(header, quoted(''.join(HMD_FIELDS)))})"
        with_year = when(f"{top.detected}>0", is_year_label(top.texts.pick(top.detected)), "FALSE")
        by_order = add(
            "The columns are taken in HMD's order",
            f"AND({top.fields}>={len(HMD_FIELDS)},{with_year},{unheaded},NOT({sexes.found}))",
        )
        self.has_header = add("The row above the figures holds headings", f"{headed['age']}>0")
        headings = add("Fields in the line of headings", when(top.lines, top.fields_in(top.header_line), "0"))
        self.uneven = add(
            "The headings do not line up with the fields",
            f"AND({top.lines},NOT({by_order}),{headings}<>{top.fields})",
        )
        before = add("Columns before the first field", when(top.lines, "0", f"{top.column}-1"))
        self.positions = at = {
            name: add(
                f"Column of {in_words(name)}",
                first_of(
                    (by_order, f"{before}+{HMD_FIELDS.index(name) + 1}" if name in HMD_FIELDS else "0"),
                    (self.uneven, "0"),
                    otherwise=headed[name],
                ),
            )
            for name in _PATTERNS
        }
        self.all_eight = add(
            "It is read with all of HMD's columns",
            f"AND(NOT({by_hand}),MIN({','.join(at[name] for name in COLUMNS)})>0)",
        )
        given = [f"{at[name]}>0" for name in MEASURES[:-1]] + [f"MIN({at['dx']},{at['Lx']})>0"]
        self.measure = add(
            "Its measure: 1 qx, 2 mx, 3 lx, 4 deaths and population",
            first_of(*((test, str(index)) for index, test in enumerate(given, start=1)), otherwise="0"),
        )
        self.column = add("Column of that measure", self.column_of(self.measure))
        *rates, deaths = (times.at(_MEANINGS.index(name)) for name in MEASURES)
        repeats = f"MAX({','.join(rates)},{when(f'{self.measure}={len(MEASURES)}', deaths, '0')})"
        # Where the labels are centred over their columns, the first of those seem to be of neither sex.
        unlabelled = when(
            f"AND({sexes.found},{self.column}>0)", f'{sexes.sexes.pick(self.column)}=""', "FALSE"
        )
        self.repeated = add(
            "Two columns could hold the measure", f"AND(NOT({by_order}),OR({repeats}>1,{unlabelled}))"
        )
        self.problem = add("Problem with the headings", self._problem(top, by_order, headings))

    def _read(self, steps: Steps, top: TopRows) -> Column:
        """The headings in simplified form. Below a row of symbols there may be a row of units, or of sexes."""
        block = top.columns
        labels = "Row above the figures", "Row above that", "The third row above"
        lower, upper, third = (
            top.fields_of(steps, label, row) for label, row in zip(labels, top.header_rows, strict=True)
        )
        self.lowest = lower
        self.texts = block.add("The three together", f'TRIM({third}&" "&{upper}&" "&{lower})', "@", 30)

        def simplified(heading: str, text: Column) -> Column:
            # Only its capital tells Lx from lx, and MATCH ignores case.
            bare = replaced(without(str(text), " ", "(", ")", "_", ",", ".", "-"), ("Lx", "personyears"))
            return block.add(heading, f"LOWER({bare})", "@", 22)

        def has_symbols(keys: Column) -> str:
            return "+".join(f'COUNTIF({keys.whole},"{name}")' for name in MEASURES[:-1]) + ">0"

        low, up = simplified("The lowest, simplified", lower), simplified("The next, simplified", upper)
        two_rows = steps.add(
            "The symbols are in the upper of two rows",
            f'AND({top.separator}<>" ",{has_symbols(up)},NOT({has_symbols(low)}))',
        )
        block.section("Their headings")
        keys = block.column("Heading", 22, is_text=True)
        spans = f'AND({top.row_of_sexes}={top.header},{low}<>"")'
        of_two = first_of(
            (f'LEFT({low},3)="age"', str(low)),
            (f'{up}<>""', str(up)),
            (spans, keys.moved(-1)),
            otherwise=str(low),
        )
        of_one = when(f'AND({low}="",LEFT({up},3)="age")', str(up), str(low))
        self._units = block.add("Text that may give the unit", f"{when(two_rows, str(up))}&{low}", "@", 22)
        return keys.fill(when(two_rows, of_two, of_one), "@")

    def column_of(self, measure: str) -> str:
        return by_measure(measure, "0", *(self.positions[name] for name in MEASURES))

    def of_column(self, values: Column, column: str) -> str:
        """Its value in one of the block's columns, or "" where that does not reach it."""
        return when(f"AND({column}>0,{column}<={WIDEST})", values.pick(column))

    def unit_of(self, steps: Steps, name: str, column: str) -> str:
        text = steps.add(f"Heading of {name}", self.of_column(self._units, column))
        units = ((contains(text, quoted(words)), str(size)) for words, size in _UNITS.items())
        return steps.add("It is given per", first_of(*units, otherwise="1"))

    def meaning_of(self, steps: Steps, column: str) -> str:
        """A reference to what the headings say that the column holds, such as "qx", or to ""."""
        key = steps.add(
            "Its heading, simplified",
            when(self.uneven, '""', self.of_column(self.side_by_side.any_keys, column)),
        )
        self.next_block.section("The column of figures")
        fits = self.next_block.add("It has this heading", f"COUNTIF({key},{self._patterns})>0")
        by_heading = or_else(self._meanings.pick(f"MATCH(TRUE,{fits.whole},0)"))
        by_position = ((f"{column}={self.positions[name]}", quoted(name)) for name in COLUMNS)
        return steps.add(
            "What its heading means", first_of((f"{column}=0", '""'), *by_position, otherwise=by_heading)
        )

    def _problem(self, top: TopRows, by_order: str, headings: str) -> str:
        by_sex = contains_any(top.texts.pick(top.header), "male", "women")
        return first_of(
            (f"NOT({top.found})", quoted(NO_TABLE)),
            (by_order, '""'),
            (f"{top.header}=0", at_row(top.first, f"the figures have no headings above them. {_WANTED}")),
            (f"NOT({self.has_header})", at_row(top.header, f"no column is headed Age. {_WANTED}")),
            (self.uneven, at_row(top.first, _UNEVEN, fields=top.fields, headings=headings)),
            (f"AND({self.measure}=0,{by_sex})", at_row(top.header, _BY_SEX)),
            (f"{self.measure}=0", at_row(top.header, f"no column of mortality was recognised. {_WANTED}")),
            (self.repeated, at_row(top.header, _REPEATED)),
        )


def in_words(name: str) -> str:
    return {"dx": "dx or deaths", "Lx": "Lx or population"}.get(name, name)
