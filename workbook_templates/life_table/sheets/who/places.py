"""The country and the gender in use: those of the dropdowns, or else those in the title of the paste."""

from dataclasses import dataclass

from hlyl.labels import SEXES
from hlyl.places.lookup import other_names, places
from hlyl.who.m49 import M49
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.who.stored import Stored
from workbook_templates.machinery import styles
from workbook_templates.machinery.formulas import contains, first_of, or_else, when
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.build import Reading

_NAME, _M49, _FIRST, _LAST, _, _OTHER_NAME, _POSITION = "V", "W", "X", "Y", "Z", "AA", "AB"


@dataclass(frozen=True)
class Population:
    """References. `first` and `last` bound the country's rows among the stored figures; they are 0 for none."""

    m49: str
    first: str
    last: str
    sex_number: str


def write(steps: Steps, reading: Reading, stored: Stored) -> Population:
    page, listed, add = steps.page, places(), steps.add
    headings = ["Member state or region", "M49 code", "Its first stored row", "Its last stored row"]
    page.header(f"{_NAME}{HEADER_ROW}", headings, left=1)
    rows = [[one.name, M49.get(one.code), *stored.blocks.get(one.code, (None, None))] for one in listed]
    page.rows(f"{_NAME}{FIRST_ROW}", rows, [styles.TEXT, *[styles.NUMBER] * 3])
    others = [
        [name.replace(" ", "").replace(".", ""), position]
        for position, place in enumerate(listed, start=1)
        for name in other_names(place)
    ]
    page.header(
        f"{_OTHER_NAME}{HEADER_ROW}", ["Any name of it, without spaces", "Position in the list"], left=1
    )
    page.rows(f"{_OTHER_NAME}{FIRST_ROW}", others, [styles.TEXT, styles.NUMBER])
    page.widths({_NAME: 48, f"{_M49}:{_LAST}": 9, "Z": 3, _OTHER_NAME: 36, _POSITION: 9, "AC": 3})

    def column(letter: str, count: int = len(listed)) -> str:
        return f"${letter}${FIRST_ROW}:${letter}${HEADER_ROW + count}"

    page.name("calc_countries", column(_NAME))

    def find(label: str, text: str) -> str:
        # Text to Columns can lose a space in a name, so spaces and full stops are left out on both sides.
        name = add(f"{label}, without spaces", f'SUBSTITUTE(SUBSTITUTE({text}," ",""),".","")')
        bare = when(f'LEFT({name},3)="The"', f"MID({name},4,200)", name)
        keys, positions = (column(letter, len(others)) for letter in (_OTHER_NAME, _POSITION))
        row = or_else(f"MATCH({name},{keys},0)", f"MATCH({bare},{keys},0)")
        return add(
            "Its position in the list", when(f'{name}=""', "0", or_else(f"INDEX({positions},{row})", "0"))
        )

    picked, titled = (
        find("Country picked", "input_country"),
        find("Population in the title", reading.population),
    )
    position = add("Position of the country in use", when('TRIM(input_country)=""', titled, picked))
    add("Country in use", when(f"{position}>0", f"INDEX(calc_countries,{position})"), "result_country")
    # "Canada, Ontario" is no country in the list, and no mistake either.
    part_of_it = f"AND({titled}=0,{contains(reading.population, 'result_country')})"
    add(
        "The title names another population",
        f'AND({reading.population}<>"",{position}>0,{titled}<>{position},NOT({part_of_it}))',
        names.OTHER_POPULATION,
    )
    # A table with no name is taken for the country's, unless its life expectancy says otherwise.
    add(
        "The table is of the whole country",
        when(f'{reading.population}=""', f"NOT({names.IS_FAR})", f"{titled}={position}"),
        names.IS_NATIONAL,
    )

    sex = add("Gender picked, or in the title", when('TRIM(input_sex)=""', reading.sex, "TRIM(input_sex)"))
    number = add(
        "Its position in the list",
        first_of(*((f'{sex}="{name}"', str(i)) for i, name in enumerate(SEXES, start=1)), otherwise="0"),
    )
    words = ",".join(f'"{name}"' for name in ("", *SEXES))
    add("Gender in use", f"CHOOSE({number}+1,{words})", "result_sex")

    def looked_up(label: str, letter: str) -> str:
        return add(label, when(f"{position}>0", f"N(INDEX({column(letter)},{position}))", "0"))

    return Population(
        looked_up("The country's M49 code", _M49),
        looked_up("Its first stored row", _FIRST),
        looked_up("Its last stored row", _LAST),
        number,
    )
