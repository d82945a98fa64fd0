"""Where the table is: as typed on the Layout sheet, and for the rest as detected."""

from hlyl.table import COLUMNS
from workbook_templates.machinery.formulas import first_of, unless_empty, when, worded
from workbook_templates.machinery.page import quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.reading.choices import MEASURE_WORDS, MEASURES, Choices, letter_of
from workbook_templates.pasted_table.reading.headings import NO_TABLE, Headings, by_measure
from workbook_templates.pasted_table.reading.sexes import SPELLING_ROWS, Stacked
from workbook_templates.pasted_table.reading.top_rows import TopRows

_DEATHS = MEASURES.index("dx") + 1
# No table has so few rows, so a first row further than this below the one detected is another table's.
_SAME_TABLE = 10
_LONGEST_HEADING = 60
_LOST = "The sheet for the paste was deleted. Open a new copy of the workbook."
_NO_MEASURE = "No heading says what column {column} holds. Say what the figures are."
_SAME_COLUMN = (
    "Column {column} cannot hold two things. In whole lines, A is the first field and B the second."
)
_UNCONFIRMED = "The workbook cannot tell whether column {column} holds {figures} for the table that you want"
_BY_HAND = (
    " The columns were chosen by hand on the {sheet} sheet: ages in {age}, and {figures} in {column}{heading}"
    "{population}, from row {row}."
)


class Layout:
    """The attributes are references. `positions` gives the column or field of all that is read; 0 for the rest.

    `measure` counts from 1 in MEASURES, and `column` holds it. `detected` has what stands in for each input that
    is blank. `question` is the problem if it lies elsewhere than in the layout. `sheet` is the title of the
    Layout sheet, and `asking_on` that of the sheet where the sex is `picked`.
    """

    def __init__(
        self, steps: Steps, top: TopRows, choices: Choices, picked: str, sheet: str, asking_on: str
    ) -> None:
        add, self.top, self.choices, self.sheet = steps.add, top, choices, sheet
        self.by_hand = by_hand = choices.by_hand
        self.headings = headings = Headings(steps, top, picked, by_hand)
        at, beside, self.all_eight = headings.positions, headings.side_by_side, headings.all_eight

        def in_use(label: str, typed: str, detected: str) -> str:
            return add(f"In use: {label}", when(f"{typed}>0", typed, detected))

        counts = f"AND({choices.population}>0,{at['dx']}>0)"
        likely = add("The measure most likely meant", when(counts, str(_DEATHS), headings.measure))
        own = add(
            "Column headed as that, or as the measure typed",
            headings.column_of(when(f"{choices.measure}>0", choices.measure, likely)),
        )
        found = add(
            "Column of figures, as detected",
            first_of(
                (f"OR({headings.repeated},{choices.is_px})", "0"),
                (choices.is_dx, at["dx"]),
                (f"{own}>0", own),
                otherwise=headings.column,
            ),
        )
        self.column = in_use("column of figures", choices.figures, found)
        self._meaning = headings.meaning_of(steps, self.column)
        meant = ((f'EXACT({self._meaning},"{name}")', str(n)) for n, name in enumerate(MEASURES, start=1))
        self._headed = add("That, as a measure", first_of(*meant, otherwise="0"))
        headed_unit = headings.unit_of(steps, "the figures", self.column)
        self.measure = in_use("measure", choices.measure, self._headed)
        unit = add("In use: unit", when(f"{choices.measure}>0", choices.unit, headed_unit))
        self._age = in_use("column of ages", choices.age, at["age"])
        self._population = in_use("column of the population", choices.population, at["Lx"])

        typed = dict.fromkeys(("year", "age", *COLUMNS), "0") | {
            "year": when(f"{choices.first_row}>0", "0", at["year"]),
            "age": self._age,
            "Lx": when(self.measure_is("dx"), self._population, "0"),
            **{name: when(self.measure_is(name), self.column, "0") for name in MEASURES},
        }
        self.positions = {
            name: add(f"Column read as {name}", when(by_hand, column, at[name]))
            for name, column in typed.items()
        }
        self.units = {
            name: add(f"Unit of {name}", when(by_hand, unit, headings.unit_of(steps, name, at[name])))
            for name in ("mx", "qx")
        }

        self.next_block = headings.next_block.following("The sexes, one below the other", SPELLING_ROWS)
        self.sexes = below = Stacked(steps, self.next_block, top, at["sex"], picked)
        self.stacked = add("The sex picked decides the rows", f"AND({below.found},{choices.first_row}=0)")
        row = add("First row of the table, as detected", when(f"{below.start}>0", below.start, top.detected))
        self.first = in_use("first row", choices.first_row, row)
        self.is_later = add(
            "It is not the table under the title",
            f"AND({top.detected}>0,{choices.first_row}>{top.detected}+{_SAME_TABLE})",
        )
        under = when(
            f"OR({beside.found},AND({by_hand},{beside.named}))", headings.of_column(beside.sexes, self.column)
        )
        self.sex = add("Sex of the rows or columns in use", when(self.stacked, picked, under))
        self.heading = add(
            "Headings of the figures",
            when(headings.uneven, '""', headings.of_column(headings.texts, self.column)),
        )

        self._as_headed = add("The figures, as headed", _in_words(self._headed, headed_unit))
        self.figures = add(
            "The figures, in words", when(f"{choices.measure}>0", choices.words, self._as_headed)
        )
        self.detected = {
            "first_row": when(f"{row}>0", row),
            "age_column": letter_of(at["age"]),
            "figures_column": letter_of(found),
            "figures": self._as_headed,
            "population_column": when(self.measure_is("dx"), letter_of(at["Lx"])),
        }
        self._row = row
        self._letter = add("Letter of the column of figures", letter_of(self.column))
        self.question = add("Problem that is not the layout's", self._question(picked, asking_on))
        self.problem = add(
            "Problem with the layout",
            first_of(
                (f'{self.question}<>""', self.question),
                (by_hand, self._problem_by_hand()),
                otherwise=headings.problem,
            ),
        )

    def by_measure(self, otherwise: str, *results: str) -> str:
        return by_measure(self.measure, otherwise, *results)

    def measure_is(self, *names: str) -> str:
        tests = [f"{self.measure}={MEASURES.index(name) + 1}" for name in names]
        return f"OR({','.join(tests)})" if names[1:] else tests[0]

    def _question(self, picked: str, sheet: str) -> str:
        beside, where = self.headings.side_by_side, f"Pick the gender, female or male, on the {sheet} sheet."
        undecided = (
            f"AND({beside.found},{self.choices.figures}=0,NOT({beside.offered}))",
            f"AND({self.stacked},{self.sexes.start}=0)",
        )
        asking = when(
            f'{picked}=""',
            quoted(f"The paste has a table for each sex. {where}"),
            worded(f"The paste has a table for each sex, but none for '{{picked}}'. {where}", picked=picked),
        )
        return first_of((self.top.area.lost, quoted(_LOST)), (f"OR({','.join(undecided)})", asking))

    def _problem_by_hand(self) -> str:
        choices, age, column = self.choices, self._age, self.column
        people = self.positions["Lx"]
        return first_of(
            (f'{choices.problem}<>""', choices.problem),
            (f"{self.first}=0", quoted(f"{NO_TABLE} Type the first row.")),
            (f"{age}=0", quoted("The column of ages was not recognised. Type its letter.")),
            (f"{column}=0", quoted("The column of figures was not recognised. Type its letter.")),
            (f"OR({column}={age},{column}={people})", worded(_SAME_COLUMN, column=self._letter)),
            (f"{age}={people}", worded(_SAME_COLUMN, column=letter_of(age))),
            (f"{self.measure}=0", worded(_NO_MEASURE, column=self._letter)),
            (
                f"AND({self.measure_is('dx')},{people}=0)",
                quoted("Deaths need a column of the population. Type its letter."),
            ),
        )

    def note(self) -> str:
        """A formula for the sentence that says what was chosen by hand."""
        people = self.positions["Lx"]
        cut = when(f"LEN({self.heading})>{_LONGEST_HEADING}", '"..."')
        heading = worded(" ({heading}{cut})", heading=f"LEFT({self.heading},{_LONGEST_HEADING})", cut=cut)
        said = worded(
            _BY_HAND,
            sheet=quoted(self.sheet),
            age=letter_of(self._age),
            figures=self.figures,
            column=self._letter,
            heading=unless_empty(self.heading, heading),
            population=when(f"{people}>0", f'", with the population in "&{letter_of(people)}'),
            row=self.first,
        )
        return when(self.by_hand, said)

    def doubt(self, steps: Steps, more_tables: str) -> str:
        """A reference to a warning unless the paste itself bears out what is typed, or else to "".

        No formula can tell when a choice was typed, so this is how one left from an earlier paste shows.
        """
        headings, at, choices = self.headings, self.headings.positions, self.choices
        symbol = first_of(
            (choices.is_px, '"px"'),
            (choices.is_dx, '"dx"'),
            otherwise=self.by_measure('""', *map(quoted, MEASURES)),
        )
        known = steps.add("The headings alone would do", f'{headings.problem}=""')
        people = f"AND({self.measure_is('dx')},{self._population}<>{at['Lx']})"
        other_columns = f'OR({self._meaning}="",{self._age}<>{at["age"]},AND({at["Lx"]}>0,{people}))'
        # Headings that repeat may stand under sexes or places that are named in another language.
        unconfirmed = (
            f"OR({self.figures}<>{self._as_headed},{people},{headings.repeated},{self.first}<>{self._row})"
        )
        differences = first_of(
            (
                f'AND({self._meaning}<>"",NOT(EXACT({self._meaning},{symbol})))',
                worded("Column {column} is headed as {name}", column=self._letter, name=self._meaning),
            ),
            (
                f"AND({known},{self.first}<>{self._row})",
                worded("The paste has a table from row {row}", row=self._row),
            ),
            (f"AND({known},{other_columns})", quoted("The headings point to other columns")),
            (
                f"AND({more_tables},NOT({self.stacked}))",
                quoted("The paste has further tables or years, which are not read"),
            ),
            (
                f"AND({known},MIN({','.join(at[name] for name in COLUMNS)})>0)",
                quoted("The paste has all of HMD's columns, but only those chosen are read"),
            ),
            (unconfirmed, worded(_UNCONFIRMED, column=self._letter, figures=self.figures)),
        )
        said = steps.add("Why the choices are in doubt", when(self.by_hand, differences))
        clear = f". If the choices on the {self.sheet} sheet are left from an earlier paste, clear them."
        return unless_empty(said, f'" "&{said}&{quoted(clear)}')

    def pointer(self) -> str:
        """A formula for the sentence that follows a refusal."""
        check = f" Check the choices on the {self.sheet} sheet, and clear any left from an earlier paste."
        offer = f" You can say where the table is on the {self.sheet} sheet."
        return when(self.by_hand, quoted(check), quoted(offer))


def _in_words(measure: str, unit: str) -> str:
    """As in the list of what the figures can be."""
    per = when(f"AND({unit}>1,OR({measure}=1,{measure}=2))", f'"/"&{unit}')
    return f"""{by_measure(measure, '""', *map(quoted, MEASURE_WORDS))}&{per}"""
