"""The working sheet that reads the Data sheet and looks for faults in it."""

from hlyl.construction.raw import LONGEST_LIFE, LOWEST_LAST_AGE
from hlyl.sampling.chiang import OLDEST_CHECKED, TOO_FEW_PEOPLE
from hlyl.sampling.normal import LOWEST_LEVEL
from workbook_templates.health_expectancy.data import HEADINGS
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import (
    contains_any,
    first_of,
    first_said,
    first_text,
    or_else,
    unless_empty,
    when,
    worded,
)
from workbook_templates.machinery.page import AGE_ROWS, HEADER_ROW, Page, quoted
from workbook_templates.machinery.paste_area import PasteArea
from workbook_templates.machinery.steps import RESULT_WIDTH, Steps, headed_steps

# A heading is taken for the first of these whose words it holds. One with no role is passed over.
_WORDS = (
    ("housed", ("institut",)),
    ("ill", ("preval",)),
    ("", ("rate", " per ")),
    ("size", ("surveyed", "sample", "respondent")),
    ("deaths", ("death", "dths")),
    ("people", (" pop", "exposure", "person")),
    ("label", (" age",)),
)
_ROWS_SEARCHED, _COLUMNS_SEARCHED = 10, 16
_FEWEST_HEADINGS = 3

_UNREAD_AGE = "the age cannot be read. Type the group's first age, such as 5, and leave out any total."
_NOT_RISING = "the ages must rise from row to row. Give one area and sex at a time."
_MISSING = "an age group is missing {} this row."
_ENDS_EARLY = "the table ends here. If this group is open, write it with a plus sign."
_NO_OPEN_DEATHS = (
    "the open group has no deaths, so its life expectancy is unknown. Join it to the group before."
)
_NO_SIZE = "the number surveyed must be 1 or more, in every row that has a prevalence."
_NO_HEADINGS = "the Data sheet needs a row with the headings Age, Population and Deaths."
_DOUBLED = "two columns of the Data sheet could hold the {heading}. Keep one of them."
_TOO_LONG = f"the Data sheet holds more than {len(AGE_ROWS)} rows. It takes one area at a time."
_TOO_SMALL = (
    f"a population of {{people:.0f}} is too small: it must be above {TOO_FEW_PEOPLE:,}. "
    "Add up several years or areas."
)
_BAD_SETTINGS = "the level must be from 50% to below 100%, and a0 and q0 shares between 0 and 1."


def _outside(column: Column, *bounds: str) -> str:
    """True unless the cell holds a number within the bounds, which are comparisons such as "<0"."""
    beyond = ",".join(f"{column}{bound}" for bound in bounds)
    return when(f"ISNUMBER({column})", f"OR({beyond})" if bounds[1:] else beyond, "TRUE")


def _is_range(label: str) -> str:
    return f'ISNUMBER(FIND("-",SUBSTITUTE({label},"–","-")))'


class Groups:
    """The attributes are columns with a row for each age group.

    The sheet defines calc_problem, which is "" for sound data, and calc_ready.
    """

    def __init__(self, page: Page, data: Page) -> None:
        page.title("Checks", "This working sheet reads the Data sheet and looks for faults in it.")
        self._area = area = PasteArea(data, "calc_data", page, HEADER_ROW - 2)
        block = Block(page, "A", width=12)
        self._number = number = block.column("Age group")
        number.fill(f"{number.moved(-1)}+1", first="1")

        def read(key: str) -> Column:
            cell = area.cell(f"calc_heading_row+{number}", f"calc_{key}_column")
            content = or_else(unless_empty(cell, cell), '"error"')
            return block.add(HEADINGS[key], when(f"calc_{key}_column>0", content))

        self._label, self.people, self.deaths, self.ill, self.size, self.housed = map(read, HEADINGS)
        is_empty = f'{self._label}&{self.people}&{self.deaths}&{self.ill}=""'
        filled = block.add("Groups so far", when(is_empty, "0", str(number)))
        self.age = age = self._first_age(block)
        self.width = block.add("Width", when(f"COUNT({age},{age.moved(1)})=2", f"{age.moved(1)}-{age}"))
        kinds = {"age": self._age_fault(), "counts": self._count_fault(), "survey": self._survey_fault()}
        faults = [
            block.add(f"Fault in the {kind}", when(f"{number}<=calc_groups", fault))
            for kind, fault in kinds.items()
        ]
        faulty = block.add("Has a fault", when(f'{"&".join(map(str, faults))}=""', "0", "1"))

        steps = headed_steps(page, "Q")
        _find_headings(area, steps)
        steps.add("Age groups", f"MAX({filled.whole})", "calc_groups")
        steps.add("Rows with a prevalence", f"COUNT({self.ill.whole})", "calc_prevalences")
        steps.add("Rows with a number surveyed", f"SUMPRODUCT(1*(LEN({self.size.whole})>0))", "calc_sizes")
        steps.add("Problem", self._problem(steps, faults, faulty), "calc_problem")
        steps.add("The data can be used", 'calc_problem=""', "calc_ready")
        z = when("calc_ready", "_xlfn.NORM.S.INV((1+input_level)/2)")
        steps.add("Standard errors to a limit", z, "calc_z")
        page.widths({"A": 42, "P": 2, "Q": 28, "R": RESULT_WIDTH, "S": 2, "V": 2})
        page.heights({HEADER_ROW: 30})
        page.finish(landscape=True)

    def _first_age(self, block: Block) -> Column:
        label, text = self._label, f"TRIM({self._label})"
        ends = (f'NOT(ISNUMBER(FIND(MID({text}&"xxx",{place},1),"0123456789")))' for place in (1, 2, 3))
        digits = block.add("Digits in the age", first_of(*zip(ends, "012", strict=True), otherwise="3"))
        age = first_of(
            (f"ISNUMBER({label})", str(label)),
            (f"{digits}>0", f"1*LEFT({text},{digits})"),
            (f'OR(LEFT({text},1)="<",LOWER(LEFT({text},5))="under")', "0"),
        )
        return block.add("First age", age)

    def _age_fault(self) -> str:
        number, age, age_before = self._number, self.age, self.age.moved(-1)
        width, width_before = f"N({self.width})", f"N({self.width.moved(-1)})"
        is_last, is_open = f"{number}=calc_groups", f'ISNUMBER(FIND("+",{self._label}))'
        is_range, range_before = _is_range(str(self._label)), _is_range(self._label.moved(-1))
        lacks_children = f"AND({is_range},{width_before}>1,{number}=2,N({age_before})=0,NOT({range_before}))"
        faults = {
            _outside(age, "<0", f">{LONGEST_LIFE}"): _UNREAD_AGE,
            f"AND(ISNUMBER({age_before}),{age}<=N({age_before}))": _NOT_RISING,
            f"AND({width}>0,{width_before}>{width})": _MISSING.format("before"),
            lacks_children: _MISSING.format("before"),
            f"AND({is_open},{number}<calc_groups)": "the open group must be the last. Clear the rows below it.",
            f"AND({number}=calc_groups-1,{width}>5,{width}>{width_before})": _MISSING.format("after"),
            f"AND({is_last},{is_range})": "the last age group must be open, such as 90+.",
            f"AND({is_last},{age}<{LOWEST_LAST_AGE},NOT({is_open}))": _ENDS_EARLY,
        }
        return first_text(faults)

    def _count_fault(self) -> str:
        people, deaths = self.people, self.deaths
        faults = {
            _outside(people, "<=0"): "the population must be a number above 0.",
            _outside(deaths, "<0"): "the deaths must be a number. Type 0 if there were none.",
            f"AND({deaths}>{people},N({self.age})<{OLDEST_CHECKED})": "there are more deaths than people.",
            f"AND({self._number}=calc_groups,{deaths}=0)": _NO_OPEN_DEATHS,
        }
        return first_text(faults)

    def _survey_fault(self) -> str:
        ill, size, housed = self.ill, self.size, self.housed
        faults = {
            f'{ill}&{size}&{housed}=""': "",
            _outside(ill, "<0", ">1"): "the prevalence must be a share from 0 to 1, such as 0.25 or 25%.",
            f"AND(calc_sizes>0,{_outside(size, '<1')})": _NO_SIZE,
            f'AND({housed}<>"",{_outside(housed, "<0", ">1")})': "the share in institutions must be from 0 to 1.",
        }
        return first_text(faults)

    def _problem(self, steps: Steps, faults: list[Column], faulty: Column) -> str:
        people = steps.add("Population", f"SUM({self.people.whole})")
        first = steps.add("First group with a fault", faulty.find("1"))
        fault = steps.add("Its fault", when(f"{first}>0", first_said(*(one.pick(first) for one in faults))))
        beyond = self._area.cell(f"calc_heading_row+{len(AGE_ROWS) + 1}", "calc_people_column")
        is_beyond = when("calc_people_column>0", f"ISNUMBER({beyond})", "FALSE")
        too_long = steps.add("There are too many rows", is_beyond)
        share = "AND(ISNUMBER({0}),N({0})>=0,N({0})<1)".format
        level = f"N(input_level)>={LOWEST_LEVEL},{share('input_level')}"
        settings = f'{level},{share("input_a0")},OR(input_q0="",{share("input_q0")})'
        sound = steps.add("The settings are sound", or_else(f"AND({settings})", "FALSE"))
        return first_of(
            ("calc_label_column*calc_people_column*calc_deaths_column=0", quoted(_NO_HEADINGS)),
            ('calc_doubled<>""', worded(_DOUBLED, heading="calc_doubled")),
            (too_long, quoted(_TOO_LONG)),
            (f"{first}>0", f'"in row "&(calc_heading_row+{first})&" of the Data sheet, "&{fault}'),
            ("calc_groups<2", quoted("the Data sheet needs at least two age groups.")),
            (f"{people}<={TOO_FEW_PEOPLE}", worded(_TOO_SMALL, people=people)),
            (f"NOT({sound})", quoted(_BAD_SETTINGS)),
        )


def _find_headings(area: PasteArea, steps: Steps) -> None:
    """The headings are in the first row that has several cells, so a title may stand above them."""
    block = Block(steps.page, "T", rows=AGE_ROWS[:_ROWS_SEARCHED])
    row = block.constants("Row of Data", range(1, _ROWS_SEARCHED + 1))
    filled = f"COUNTA({area.cell(str(row), '0')})"
    has_several = block.add("Has several cells", or_else(f"1*({filled}>={_FEWEST_HEADINGS})", "0"))
    steps.add("Row of the headings", has_several.find("1", otherwise="1"), "calc_heading_row")

    block = Block(steps.page, "W", rows=AGE_ROWS[:_COLUMNS_SEARCHED], width=18)
    column = block.constants("Column of Data", range(1, _COLUMNS_SEARCHED + 1), 9)
    cell = area.cell("calc_heading_row", str(column))
    text = block.add("Its heading", or_else(f'" "&SUBSTITUTE({cell},"_"," ")'))
    roles = {contains_any(str(text), *words): HEADINGS.get(key, "") for key, words in _WORDS}
    role = block.add("It is taken for", first_text(roles))
    taken = block.add("Taken before", when(f'{role}=""', "0", f"1*(MATCH({role},{role.whole},0)<{column})"))
    for key, heading in HEADINGS.items():
        steps.add(f"Column of {heading}", role.find(quoted(heading)), f"calc_{key}_column")
    doubled = role.pick(f"MATCH(1,{taken.whole},0)")
    steps.add("A heading that is there twice", or_else(f"LOWER({doubled})"), "calc_doubled")
