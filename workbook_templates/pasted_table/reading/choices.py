"""What the user has typed on the Layout sheet, as numbers."""

from string import ascii_uppercase

from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.formulas import first_of, or_else, when, worded
from workbook_templates.machinery.page import FIRST_ROW, quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.text import to_number

# The ends of the inputs' names, with their labels.
INPUTS = {
    "first_row": "First row",
    "age_column": "Column of ages",
    "figures_column": "Column of figures",
    "figures": "The figures are",
    "population_column": "Column of the population",
}
# What a table can be built from, in order of preference. Deaths are read as dx, and the population as Lx.
MEASURES = ("qx", "mx", "lx", "dx")
MEASURE_WORDS = ("qx", "mx", "lx", "deaths")
# These two are turned into another measure as they are read.
_READ_AS = {"px": "qx", "dx": "lx"}
_UNITS = ("", "/100", "/1000", "/10000", "/100000")
_QX, _MX, _PX = ([name + unit for unit in _UNITS] for name in ("qx", "mx", "px"))
FIGURES = (*_QX, *_MX, "lx", "deaths", "dx", *_PX)
FIGURE_ROWS = range(FIRST_ROW, FIRST_ROW + len(FIGURES))
LAST_ROW = 1_000_000
_ALPHABET, _LETTERS = f'"{ascii_uppercase}"', len(ascii_uppercase)
_LAST_COLUMN = _LETTERS * (_LETTERS + 1)
_NO_ROW = "The first row must be a row's number, such as 8, but it is '{typed}'."
_NO_COLUMN = "A column must be given by its letter, from A to ZZ, but one is '{typed}'."
_NO_FIGURES = (
    "The figures cannot be '{typed}'. Pick qx, mx, px, lx, dx or deaths. Add /1000 for rates per 1,000."
)
_NOT_COUNTED = "dx is a life table's own column, and needs no population. For counted deaths, pick deaths."


def letter_of(column: str) -> str:
    """The letters of a column's number, or "" for 0."""
    tens = when(f"{column}>{_LETTERS}", f"MID({_ALPHABET},INT(({column}-1)/{_LETTERS}),1)")
    return when(f"{column}>0", f"{tens}&MID({_ALPHABET},MOD({column}-1,{_LETTERS})+1,1)")


class Choices:
    """The attributes are references. Each number is 0 where nothing usable is typed.

    `names` has the defined name of each of INPUTS. `measure` counts from 1 in MEASURES. `words` is the
    entry of FIGURES, or "". The tests `is_px` and `is_dx` tell those two from the measures that they are read as.
    """

    def __init__(self, steps: Steps, block: Block, names: dict[str, str]) -> None:
        add = steps.add
        typed = {
            what: add(f"Typed: {label.lower()}", or_else(f"TRIM({names[what]})", '"an error value"'))
            for what, label in INPUTS.items()
        }
        self.by_hand = add("Something is typed", f'{"&".join(typed.values())}<>""')

        def whole(number: str, highest: int) -> str:
            return when(f"AND({number}>=1,{number}<={highest},{number}=INT({number}))", number, "0")

        row = names["first_row"]
        as_number = when(f"ISNUMBER({row})", row, or_else(to_number(typed["first_row"]), "0"))
        self.first_row = add("The row typed", whole(add("That row, as a number", as_number), LAST_ROW))

        def column(what: str) -> str:
            text = typed[what]
            first, last = (f"FIND(UPPER({end}({text})),{_ALPHABET})" for end in ("LEFT", "RIGHT"))
            number = first_of(
                (f"ISNUMBER({names[what]})", whole(names[what], _LAST_COLUMN)),
                (f"LEN({text})=1", first),
                (f"LEN({text})=2", f"{_LETTERS}*{first}+{last}"),
                otherwise="0",
            )
            return add(f"{INPUTS[what]} typed, as a number", or_else(number, "0"))

        columns = {what: column(what) for what in INPUTS if what.endswith("column")}
        self.age, self.figures, self.population = columns.values()

        known = block.constants("The figures are", FIGURES, 12)
        parts = [words.partition("/") for words in FIGURES]
        read_as = [_READ_AS.get(name, name) for name, _, _ in parts]
        measures = block.constants("Measure", [MEASURE_WORDS.index(name) + 1 for name in read_as])
        units = block.constants("Given per", [int(unit or 1) for _, _, unit in parts])
        # With a capital these are person-years, counted deaths and the population.
        is_other = ",".join(f'EXACT({typed["figures"]},"{name}")' for name in ("Lx", "Dx", "Px"))
        found = known.find(typed["figures"])
        at = add("Position of the figures typed", when(f"OR({is_other})", "0", found))
        self.words = add("The figures typed", when(f"{at}>0", known.pick(at)))
        self.is_px, self.is_dx = (
            add(f"They are {name}", f'LEFT({self.words},2)="{name}"') for name in _READ_AS
        )
        self.measure = add("The measure typed", when(f"{at}>0", measures.pick(at), "0"))
        self.unit = add("The unit typed", when(f"{at}>0", units.pick(at), "1"))

        def unusable(what: str, number: str, message: str) -> tuple[str, str]:
            return f'AND({typed[what]}<>"",{number}=0)', worded(message, typed=typed[what])

        self.problem = add(
            "Problem with what is typed",
            first_of(
                unusable("first_row", self.first_row, _NO_ROW),
                *(unusable(what, number, _NO_COLUMN) for what, number in columns.items()),
                unusable("figures", at, _NO_FIGURES),
                (f"AND({self.is_dx},{self.population}>0)", quoted(_NOT_COUNTED)),
            ),
        )
