"""The country and the gender in use: those of the dropdowns, or else those in the title of the paste."""

from hlyl.labels import SEXES
from hlyl.places.lookup import other_names, places
from hlyl.who.m49 import M49
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.who.stored import Stored
from workbook_templates.machinery import styles
from workbook_templates.machinery.formulas import contains, first_of, or_else, when
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.build import Reading
from workbook_templates.pasted_table.text import without

_NAME, _M49, _FIRST, _LAST, _OTHER_NAME, _POSITION = "V", "W", "X", "Y", "AA", "AB"


class Population:
    """References. `first` and `last` bound the country's rows among the stored figures; they are 0 for none."""

    def __init__(self, steps: Steps, reading: Reading, stored: Stored) -> None:
        add, population = steps.add, reading.population
        count = _write_lists(steps.page, stored)
        picked = _find(steps, "Country picked", "input_country", count)
        titled = _find(steps, "Population in the title", population, count)
        position = add("Position of the country in use", when('TRIM(input_country)=""', titled, picked))
        add("Country in use", when(f"{position}>0", f"INDEX(calc_countries,{position})"), "result_country")
        # "Canada, Ontario" is no country in the list, and no mistake either.
        part_of_it = f"AND({titled}=0,{contains(population, 'result_country')})"
        is_other = f'AND({population}<>"",{position}>0,{titled}<>{position},NOT({part_of_it}))'
        add("The title names another population", is_other, names.OTHER_POPULATION)
        # A table with no name is taken for the country's, unless its life expectancy says otherwise.
        is_national = when(f'{population}=""', f"NOT({names.IS_FAR})", f"{titled}={position}")
        add("The table is of the whole country", is_national, names.IS_NATIONAL)

        sex = add(
            "Gender picked, or in the title", when('TRIM(input_sex)=""', reading.sex, "TRIM(input_sex)")
        )
        numbers = ((f'{sex}="{name}"', str(number)) for number, name in enumerate(SEXES, start=1))
        self.sex_number = add("Its position in the list", first_of(*numbers, otherwise="0"))
        words = ",".join(f'"{name}"' for name in ("", *SEXES))
        add("Gender in use", f"CHOOSE({self.sex_number}+1,{words})", "result_sex")

        def looked_up(label: str, letter: str) -> str:
            cell = f"INDEX({_column(letter, len(places()))},{position})"
            return add(label, when(f"{position}>0", f"N({cell})", "0"))

        self.m49 = looked_up("The country's M49 code", _M49)
        self.first = looked_up("Its first stored row", _FIRST)
        self.last = looked_up("Its last stored row", _LAST)


def _write_lists(page: Page, stored: Stored) -> int:
    """The places, and all the names that they go by. Returns the number of those names."""
    headings = ["Member state or region", "M49 code", "Its first stored row", "Its last stored row"]
    page.header(f"{_NAME}{HEADER_ROW}", headings, left=1)
    rows = [[one.name, M49.get(one.code), *stored.blocks.get(one.code, (None, None))] for one in places()]
    page.rows(f"{_NAME}{FIRST_ROW}", rows, [styles.TEXT, *[styles.NUMBER] * 3])
    page.name("calc_countries", _column(_NAME, len(rows)))
    others = [
        [name.replace(" ", "").replace(".", ""), position]
        for position, place in enumerate(places(), start=1)
        for name in other_names(place)
    ]
    page.header(
        f"{_OTHER_NAME}{HEADER_ROW}", ["Any name of it, without spaces", "Position in the list"], left=1
    )
    page.rows(f"{_OTHER_NAME}{FIRST_ROW}", others, [styles.TEXT, styles.NUMBER])
    page.widths({_NAME: 48, f"{_M49}:{_LAST}": 9, "Z": 3, _OTHER_NAME: 44, _POSITION: 9, "AC": 3})
    return len(others)


def _find(steps: Steps, label: str, text: str, count: int) -> str:
    """Refers to the position of the place that `text` names, or to 0."""
    # Text to Columns can lose a space in a name, so spaces and full stops are left out on both sides.
    name = steps.add(f"{label}, without spaces", without(text, " ", "."))
    bare, keys = when(f'LEFT({name},3)="The"', f"MID({name},4,200)", name), _column(_OTHER_NAME, count)
    row = or_else(f"MATCH({name},{keys},0)", f"MATCH({bare},{keys},0)")
    position = or_else(f"INDEX({_column(_POSITION, count)},{row})", "0")
    return steps.add("Its position in the list", when(f'{name}=""', "0", position))


def _column(letter: str, count: int) -> str:
    return f"${letter}${FIRST_ROW}:${letter}${HEADER_ROW + count}"
