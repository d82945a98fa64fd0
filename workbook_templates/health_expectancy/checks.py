"""The working sheet that reads the Data sheet and looks for faults in it."""

from hlyl.construction.raw import LONGEST_LIFE, LOWEST_LAST_AGE
from hlyl.sampling.chiang import OLDEST_CHECKED, TOO_FEW_PEOPLE
from hlyl.sampling.normal import LOWEST_LEVEL
from workbook_templates.health_expectancy.columns import Column, Columns
from workbook_templates.health_expectancy.data import HEADINGS
from workbook_templates.machinery import styles
from workbook_templates.machinery.formulas import contains, first_of, or_else, when
from workbook_templates.machinery.page import AGE_ROWS, FIRST_ROW, HEADER_ROW, Page, quoted
from workbook_templates.machinery.paste_area import PasteArea
from workbook_templates.machinery.steps import Steps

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


def _outside(key: str, low: str, high: str = "") -> str:
    """True unless the cell holds a number within the bounds, which are comparisons such as "<0"."""
    beyond = f"OR({{{key}}}{low},{{{key}}}{high})" if high else f"{{{key}}}{low}"
    return when(f"ISNUMBER({{{key}}})", beyond, "TRUE")


def _is_digit(position: int) -> str:
    return f'ISNUMBER(FIND(MID(TRIM({{label}})&"xxx",{position},1),"0123456789"))'


_IS_LAST = "{number}=calc_groups"
_IS_RANGE = 'ISNUMBER(FIND("-",SUBSTITUTE({label},"–","-")))'
_IS_OPEN = 'ISNUMBER(FIND("+",{label}))'
_AGE_FAULT = first_of(
    (
        _outside("age", "<0", f">{LONGEST_LIFE}"),
        quoted("the age cannot be read. Type the group's first age, such as 5, and leave out any total."),
    ),
    (
        "AND(ISNUMBER({age-1}),{age}<=N({age-1}))",
        quoted("the ages must rise from row to row. Give one area and sex at a time."),
    ),
    (
        "AND(N({width})>0,N({width-1})>N({width}))",
        quoted("an age group is missing before this row."),
    ),
    (
        f"AND({_IS_RANGE},N({{width-1}})>1,{{number}}=2,N({{age-1}})=0,NOT({_IS_RANGE.replace('label', 'label-1')}))",
        quoted("an age group is missing before this row."),
    ),
    (
        f"AND({_IS_OPEN},{{number}}<calc_groups)",
        quoted("the open group must be the last. Clear the rows below it."),
    ),
    (
        "AND({number}=calc_groups-1,N({width})>5,N({width})>N({width-1}))",
        quoted("an age group is missing after this row."),
    ),
    (
        f"AND({_IS_LAST},{_IS_RANGE})",
        quoted("the last age group must be open, such as 90+."),
    ),
    (
        f"AND({_IS_LAST},{{age}}<{LOWEST_LAST_AGE},NOT({_IS_OPEN}))",
        quoted("the table ends here. If this group is open, write it with a plus sign."),
    ),
)
_COUNT_FAULT = first_of(
    (_outside("people", "<=0"), quoted("the population must be a number above 0.")),
    (_outside("deaths", "<0"), quoted("the deaths must be a number. Type 0 if there were none.")),
    (f"AND({{deaths}}>{{people}},N({{age}})<{OLDEST_CHECKED})", quoted("there are more deaths than people.")),
    (
        f"AND({_IS_LAST},{{deaths}}=0)",
        quoted(
            "the open group has no deaths, so its life expectancy is unknown. Join it to the group before."
        ),
    ),
)
_SURVEY_FAULT = first_of(
    ('{ill}&{size}&{housed}=""', '""'),
    (_outside("ill", "<0", ">1"), quoted("the prevalence must be a share from 0 to 1, such as 0.25 or 25%.")),
    (
        f"AND(calc_sizes>0,{_outside('size', '<1')})",
        quoted("the number surveyed must be 1 or more, in every row that has a prevalence."),
    ),
    (
        f'AND({{housed}}<>"",{_outside("housed", "<0", ">1")})',
        quoted("the share in institutions must be from 0 to 1."),
    ),
)
_UNDER_ONE = 'OR(LEFT(TRIM({label}),1)="<",LOWER(LEFT(TRIM({label}),5))="under")'
_FIRST_AGE = first_of(
    ("ISNUMBER({label})", "{label}"), ("{digits}>0", "1*LEFT(TRIM({label}),{digits})"), (_UNDER_ONE, "0")
)
_IS_USED = "{number}<=calc_groups"


def _columns(area: PasteArea) -> list[Column]:
    def read(key: str) -> str:
        cell = area.cell("calc_heading_row+{number}", f"calc_{key}_column")
        return when(f"calc_{key}_column>0", or_else(when(f'{cell}=""', '""', cell), '"error"'))

    digits = first_of(*((f"NOT({_is_digit(count + 1)})", str(count)) for count in range(3)), otherwise="3")
    return [
        Column("number", "Age group", "{number-1}+1", first="1"),
        *(Column(key, heading, read(key)) for key, heading in HEADINGS.items()),
        Column("filled", "Groups so far", when('{label}&{people}&{deaths}&{ill}=""', "0", "{number}")),
        Column("digits", "Digits in the age", digits),
        Column("age", "First age", _FIRST_AGE),
        Column("width", "Width", when("COUNT({age},{age+1})=2", "{age+1}-{age}")),
        Column("age_fault", "Fault in the age", when(_IS_USED, _AGE_FAULT)),
        Column("count_fault", "Fault in the counts", when(_IS_USED, _COUNT_FAULT)),
        Column("survey_fault", "Fault in the survey", when(_IS_USED, _SURVEY_FAULT)),
        Column("faulty", "Has a fault", when('{age_fault}&{count_fault}&{survey_fault}=""', "0", "1")),
    ]


def checks_sheet(page: Page, data: Page) -> Columns:
    """Defines calc_problem, which is "" for sound data, and calc_ready."""
    page.title("Checks", "This working sheet reads the Data sheet and looks for faults in it.")
    area = PasteArea(data, "calc_data", page, HEADER_ROW - 2)
    reading = Columns(page, _columns(area))
    reading.write()
    page.header(f"Q{HEADER_ROW}", ["Working", "Result"], left=2)
    steps = Steps(page, "Q", FIRST_ROW)
    _find_headings(page, area, steps)
    steps.add("Age groups", f"MAX({reading.span('filled')})", "calc_groups")
    steps.add("Rows with a prevalence", f"COUNT({reading.span('ill')})", "calc_prevalences")
    steps.add("Rows with a number surveyed", f"SUMPRODUCT(1*(LEN({reading.span('size')})>0))", "calc_sizes")
    steps.add("Problem", _problem(area, reading, steps), "calc_problem")
    steps.add("The data can be used", 'calc_problem=""', "calc_ready")
    z = when("calc_ready", "_xlfn.NORM.S.INV((1+input_level)/2)")
    steps.add("Standard errors to a limit", z, "calc_z")
    page.widths({"A:O": 12, "P": 2, "Q:R": 28, "S": 2, "T:U": 11, "V": 2, "W": 9, "X:Y": 18})
    page.heights({HEADER_ROW: 30})
    page.finish(landscape=True)
    return reading


def _problem(area: PasteArea, reading: Columns, steps: Steps) -> str:
    people = steps.add("Population", f"SUM({reading.span('people')})")
    first = steps.add("First group with a fault", or_else(f"MATCH(1,{reading.span('faulty')},0)", "0"))
    age, count, survey = (
        f"INDEX({reading.span(f'{part}_fault')},{first})" for part in ("age", "count", "survey")
    )
    fault = steps.add(
        "Its fault",
        when(f"{first}>0", first_of((f'{age}<>""', age), (f'{count}<>""', count), otherwise=survey)),
    )
    beyond = area.cell(f"calc_heading_row+{len(AGE_ROWS) + 1}", "calc_people_column")
    too_long = steps.add(
        "There are too many rows", when("calc_people_column>0", f"ISNUMBER({beyond})", "FALSE")
    )
    share = "AND(ISNUMBER({0}),N({0})>=0,N({0})<1)".format
    level = f"N(input_level)>={LOWEST_LEVEL},{share('input_level')}"
    settings = f'{level},{share("input_a0")},OR(input_q0="",{share("input_q0")})'
    sound = steps.add("The settings are sound", or_else(f"AND({settings})", "FALSE"))
    too_small = f" is too small: it must be above {TOO_FEW_PEOPLE:,}. Add up several years or areas."
    return first_of(
        (
            "calc_label_column*calc_people_column*calc_deaths_column=0",
            quoted("the Data sheet needs a row with the headings Age, Population and Deaths."),
        ),
        (
            'calc_doubled<>""',
            '"two columns of the Data sheet could hold the "&calc_doubled&". Keep one of them."',
        ),
        (
            too_long,
            quoted(f"the Data sheet holds more than {len(AGE_ROWS)} rows. It takes one area at a time."),
        ),
        (f"{first}>0", f'"in row "&(calc_heading_row+{first})&" of the Data sheet, "&{fault}'),
        ("calc_groups<2", quoted("the Data sheet needs at least two age groups.")),
        (f"{people}<={TOO_FEW_PEOPLE}", f'"a population of "&FIXED({people},0)&{quoted(too_small)}'),
        (
            f"NOT({sound})",
            quoted("the level must be from 50% to below 100%, and a0 and q0 shares between 0 and 1."),
        ),
    )


def _find_headings(page: Page, area: PasteArea, steps: Steps) -> None:
    """The headings are in the first row that has several cells, so a title may stand above them."""
    page.header(f"T{HEADER_ROW}", ["Row of Data", "Has several cells"])
    rows = _numbered(page, "T", _ROWS_SEARCHED)
    page.column(
        "U",
        lambda row: or_else(f"1*(COUNTA({area.cell(f'T{row}', '0')})>={_FEWEST_HEADINGS})", "0"),
        rows=rows,
    )
    steps.add(
        "Row of the headings", or_else(f"MATCH(1,$U${rows[0]}:$U${rows[-1]},0)", "1"), "calc_heading_row"
    )

    page.header(f"W{HEADER_ROW}", ["Column of Data", "Its heading", "It is taken for", "Taken before"])
    rows = _numbered(page, "W", _COLUMNS_SEARCHED)
    page.column(
        "X",
        lambda row: or_else(f'" "&SUBSTITUTE({area.cell("calc_heading_row", f"W{row}")},"_"," ")'),
        rows=rows,
    )
    page.column("Y", _role, rows=rows)
    roles = f"$Y${rows[0]}:$Y${rows[-1]}"
    page.column("Z", lambda row: when(f'Y{row}=""', "0", f"1*(MATCH(Y{row},{roles},0)<W{row})"), rows=rows)
    for key, heading in HEADINGS.items():
        found = or_else(f"MATCH({quoted(heading)},{roles},0)", "0")
        steps.add(f"Column of {heading}", found, f"calc_{key}_column")
    doubled = or_else(f"LOWER(INDEX({roles},MATCH(1,$Z${rows[0]}:$Z${rows[-1]},0)))")
    steps.add("A heading that is there twice", doubled, "calc_doubled")


def _numbered(page: Page, column: str, count: int) -> range:
    page.rows(f"{column}{FIRST_ROW}", [[number + 1] for number in range(count)], [styles.NUMBER])
    return range(FIRST_ROW, FIRST_ROW + count)


def _role(row: int) -> str:
    def holds(words: tuple[str, ...]) -> str:
        return f"OR({','.join(contains(f'X{row}', quoted(word)) for word in words)})"

    return first_of(*((holds(words), quoted(HEADINGS.get(key, ""))) for key, words in _WORDS))
