"""The Reading sheet: finds the years in the paste, reads the chosen one, and says what is wrong with it."""

from dataclasses import dataclass

from hlyl.construction.given import LONGEST_LIFE
from hlyl.construction.printed import COUNT_ROUNDING, QX_ROUNDING
from hlyl.table import COLUMNS, OPEN_AGE, RADIX
from workbook_templates import styles
from workbook_templates.formulas import contains, first_of, or_else, when
from workbook_templates.page import AGE_ROWS, FIRST_ROW, HEADER_ROW, Page, quoted, shifted
from workbook_templates.sheets.paste import MOST_YEARS, NO_YEAR, NOTE_MARK
from workbook_templates.steps import Steps

_FIELDS = ("Year", "Age", *COLUMNS)
_TOP_ROWS = range(FIRST_ROW, FIRST_ROW + 20)
_YEAR_ROWS = range(FIRST_ROW, FIRST_ROW + MOST_YEARS)
_WINDOW = 130
_MOST_FOOTNOTES = 3
_RAW, _NUMBERS = "P", "Z"
_OTHER_TABLES = "For abridged or national tables use hlyl fill."


@dataclass(frozen=True)
class Reading:
    """References to what was found. `problem` is "" when the chosen year's numbers can be used."""

    page: Page
    empty: str
    problem: str
    warning: str
    note: str
    population: str
    sex: str
    year: str

    def number(self, name: str, row: int) -> str:
        return self.page.beside(shifted(_NUMBERS, COLUMNS.index(name)), row)


def _cell(row: str, column: str = "calc_column") -> str:
    return f"INDEX(calc_paste,{row},{column})"


def _spaced(text: str, separators: tuple[str, ...] = ()) -> str:
    for separator in ("CHAR(9)", '"\u00a0"', '";"', *separators):
        text = f'SUBSTITUTE({text},{separator}," ")'
    return f"TRIM({text})"


def _to_number(text: str) -> str:
    return f'_xlfn.NUMBERVALUE({text},".",",")'


def _is_year(text: str) -> str:
    return f'OR(LEFT({text},4)="{NO_YEAR}",IFERROR({_to_number(f"LEFT({text},4)")}>=1500,FALSE))'


def _span(column: str, rows: range) -> str:
    return f"${column}${rows[0]}:${column}${rows[-1]}"


def write(page: Page) -> Reading:
    page.title("Reading the paste", "Working sheet. Nothing here needs your attention.")
    page.header(f"A{HEADER_ROW}", ["Step", "Result"], left=2)
    steps = Steps(page, "A", FIRST_ROW)
    _top_rows(page)
    texts = _span("E", _TOP_ROWS)
    empty = steps.add("Nothing is pasted", f"SUMPRODUCT(LEN({texts}))=0")
    first = steps.add("First row with a year", or_else(f"MATCH(TRUE,{_span('F', _TOP_ROWS)},0)", "0"))
    steps.add(
        "Column of the years",
        when(f"{first}=0", "1", when(f'TRIM({_cell(first, "1")})=""', "2", "1")),
        "calc_column",
    )
    beside = _cell(first, "calc_column+1")
    steps.add(
        "Whole lines in one column",
        when(f"{first}=0", "FALSE", or_else(f'TRIM({beside})=""', "FALSE")),
        "calc_lines",
    )
    title = steps.add("Title", when(f"{first}>1", f"E{FIRST_ROW}"))
    header = steps.add("Header", when(f"{first}>1", f'TRIM(SUBSTITUTE(INDEX({texts},{first}-1),","," "))'))
    line = steps.add("First line", when(f"{first}>0", _fields_spaced(f"INDEX({texts},{first})")))
    fields = steps.add("Fields in it", f'LEN({line})-LEN(SUBSTITUTE({line}," ",""))+1')
    start, year, order_fault = _years(page, steps, first)
    _rows(page, start, year)

    wrong_header = (
        f"AND({contains(header, quoted('Age'))},NOT({contains(header, quoted(' '.join(_FIELDS)))}))"
    )
    layout_fault = steps.add(
        "Problem with the layout",
        first_of(
            (
                f"{first}=0",
                quoted(f"No row begins with a year. Paste an HMD life table at A1. {_OTHER_TABLES}"),
            ),
            (
                f"{fields}<{len(_FIELDS)}",
                f'"Row "&{first}&" has "&{fields}&" columns, and a life table has ten. A file of death rates, '
                'deaths or exposures is not a life table; hlyl fill can build one from it."',
            ),
            (
                wrong_header,
                f'"Row "&({first}-1)&": the columns must be {", ".join(_FIELDS)}, in this order."',
            ),
            (
                f"{start}=0",
                '"Year "&input_year&" is not in the paste. Pick another year, or clear it for the latest."',
            ),
        ),
    )
    row_fault = _row_fault(steps, start, year)
    problem = steps.add(
        "Problem",
        or_else(
            first_of(*((f'{fault}<>""', fault) for fault in (layout_fault, row_fault, order_fault))),
            quoted("The paste holds an error value. Clear the Paste sheet and paste again."),
        ),
    )
    odd = steps.add(
        "First row where qx is not dx/lx", or_else(f"MATCH(TRUE,{_span('AI', AGE_ROWS)},0)+{start}-1", "0")
    )
    warning = (
        f'" In row "&{odd}&" of the paste qx is not dx/lx: bx follows qx; life expectancy and the fits '
        'follow the other columns."'
    )
    note = f"E{FIRST_ROW + 1}"
    sex = first_of(
        (contains(title, '"Females"'), '"female"'),
        (contains(title, '"Males"'), '"male"'),
        (contains(title, '"), Total"'), '"both"'),
    )
    found = Reading(
        page,
        empty,
        problem,
        steps.add("Warning", when(f"{odd}>0", warning)),
        steps.add(
            "Note",
            when(f'LEFT({note},{len(NOTE_MARK)})="{NOTE_MARK}"', f"MID({note},{len(NOTE_MARK) + 1},999)"),
        ),
        steps.add(
            "Population in the title", or_else(f'TRIM(LEFT({title},SEARCH(", Life table",{title})-1))')
        ),
        steps.add("Sex in the title", sex),
        year,
    )
    page.widths(
        {"A": 30, "B": 60, "C": 3, "D": 6, "E": 70, "F": 9, "G": 3, "H:L": 10, "M:N": 7, "O": 66, "P:AI": 10}
    )
    page.heights({HEADER_ROW: 42})
    page.finish([f"A1:B{steps.row}"])
    return found


def _fields_spaced(text: str) -> str:
    """Commas part the fields only where nothing else does; otherwise they are decimal commas."""
    return when(contains(text, '" "'), text, f'TRIM(SUBSTITUTE({text},","," "))')


def _top_rows(page: Page) -> None:
    page.header(f"D{HEADER_ROW}", ["Row", "The top of the paste", "Begins with a year"], left=2)
    page.rows(f"D{FIRST_ROW}", [[number] for number in range(1, len(_TOP_ROWS) + 1)], [styles.TEXT])
    for row in _TOP_ROWS:
        cells = '&" "&'.join(_cell(f"D{row}", str(column)) for column in range(1, len(_FIELDS) + 2))
        page.formula(f"E{row}", or_else(_spaced(cells), '"(error value)"'), styles.TEXT)
    page.column("F", lambda row: _is_year(f"E{row}"), rows=_TOP_ROWS)


def _years(page: Page, steps: Steps, first: str) -> tuple[str, str, str]:
    """Steps from each year's first row to the next, so that a long paste needs no formula a row."""
    page.header(f"H{HEADER_ROW}", ["Year's first row", "First text", "Year", "Rows"])

    def start(row: int) -> str:
        if row == FIRST_ROW:
            return when(f"{first}>0", first)
        following = f"H{row - 1}+K{row - 1}"
        return when(
            f"N(K{row - 1})>0", f'{following}+IF({or_else(f"TRIM({_cell(following)})", quoted("?"))}="",1,0)'
        )

    def count(row: int) -> str:
        window = f'SUBSTITUTE({_cell(f"H{row}")}:{_cell(f"H{row}+{_WINDOW}")},"\u00a0"," ")'
        return when(
            f'J{row}=""', '""', or_else(f"SUMPRODUCT(--(LEFT(TRIM({window}),4)=LEFT(I{row},4)))", "0")
        )

    def first_text(row: int) -> str:
        text = _spaced(_cell(f"H{row}"), ('","',)) + '&" "'
        return when(f'H{row}=""', '""', or_else(f'LEFT({text},SEARCH(" ",{text})-1)'))

    page.column("H", start, rows=_YEAR_ROWS)
    page.column("I", first_text, rows=_YEAR_ROWS)
    page.column(
        "J",
        lambda row: when(
            f'I{row}=""', '""', when(_is_year(f"I{row}"), or_else(_to_number_if_year(f"I{row}"), f"I{row}"))
        ),
        rows=_YEAR_ROWS,
    )
    page.column("K", count, rows=_YEAR_ROWS)
    starts, texts, years, counts = (_span(column, _YEAR_ROWS) for column in "HIJK")

    found = steps.add("Years found", f"COUNT({counts})")
    page.name("calc_years", f"{page.ref(f'J{FIRST_ROW}')}:INDEX({page.ref(years)},MAX(1,{found}))")
    chosen = steps.add(
        "Position of the chosen year",
        when('TRIM(input_year)=""', found, or_else(f"MATCH(TRIM(input_year),{texts},0)", "0")),
    )
    start_row = steps.add("Its first row", when(f"{chosen}>0", f"INDEX({starts},{chosen})", "0"))
    year = steps.add("Year", when(f"{chosen}>0", f"INDEX({years},{chosen})"))
    count_rows = steps.add("Its rows", when(f"{chosen}>0", f"N(INDEX({counts},{chosen}))", "0"))

    end = steps.add(
        "Row after the last year", when(f"{found}>0", f"INDEX({starts},{found})+INDEX({counts},{found})", "1")
    )
    below = steps.add("Filled cells below it", f"COUNTA({_cell(end)}:{_cell('ROWS(calc_paste)')})")
    page.header(f"L{HEADER_ROW}", ["Out of order"])
    page.column(
        "L", lambda row: when(f'J{row}=""', '""', f"LEFT(I{row},4)<=LEFT(I{row - 1},4)"), rows=_YEAR_ROWS[1:]
    )
    disorder = steps.add(
        "First row out of order", or_else(f"INDEX({starts},MATCH(TRUE,{_span('L', _YEAR_ROWS)},0))", "0")
    )
    again = "Clear the Paste sheet and paste one table again."
    order_fault = steps.add(
        "Problem with the years",
        first_of(
            (
                f"{disorder}>0",
                f'"Row "&{disorder}&": the years do not rise. Is part of an earlier paste left? {again}"',
            ),
            (
                f"{below}>{_MOST_FOOTNOTES}",
                f'"Row "&{end}&": the years break off here, but more follows. {again}"',
            ),
            (
                f"{count_rows}>{len(AGE_ROWS)}",
                f'"Row "&({start_row}+{len(AGE_ROWS)})&": the year goes on after {OPEN_AGE}+. {again}"',
            ),
        ),
    )
    return start_row, year, order_fault


def _to_number_if_year(text: str) -> str:
    return when(f"LEN({text})=4", _to_number(text), text)


def _rows(page: Page, start: str, year: str) -> None:
    headings = [
        "Age",
        "Paste row",
        "Line",
        *(f"{name} as pasted" for name in _FIELDS),
        *COLUMNS,
        "Fault",
        "qx is not dx/lx",
    ]
    page.header(f"M{HEADER_ROW}", headings)
    page.rows(f"M{FIRST_ROW}", [[age] for age in range(len(AGE_ROWS))], [styles.NUMBER])
    page.put(f"O{HEADER_ROW - 1}", "Field:", styles.INPUT_LABEL)
    page.rows(f"{_RAW}{HEADER_ROW - 1}", [range(len(_FIELDS))], [styles.NUMBER] * len(_FIELDS))
    page.column("N", lambda row: when(f"{start}>0", f"{start}+M{row}"))
    page.column(
        "O",
        lambda row: when(f'AND(calc_lines,N{row}<>"")', or_else(_fields_spaced(_spaced(_cell(f"N{row}"))))),
    )
    for index in range(len(_FIELDS)):
        _field(page, shifted(_RAW, index))
    for index, name in enumerate(COLUMNS):
        _number(page, shifted(_NUMBERS, index), shifted(_RAW, index + 2), styles.COLUMN_FORMATS[name])
    _, qx, ax, lx, dx, _, _, ex = (shifted(_NUMBERS, index) for index in range(len(COLUMNS)))

    def fault(row: int) -> str:
        numbers, is_open = f"{_NUMBERS}{row}:{ex}{row}", row == AGE_ROWS[-1]
        impossible = [f"MIN({numbers})<0", f"{ex}{row}>{LONGEST_LIFE}"]
        impossible += (
            [f"{qx}{row}<>1", f"{_NUMBERS}{row}=0"] if is_open else [f"{qx}{row}>=1", f"{ax}{row}>1"]
        )
        impossible.append(f"{lx}{row}=0" if row == FIRST_ROW else f"{lx}{row}>N({lx}{row - 1})")
        too_many = f'LEN(O{row})-LEN(SUBSTITUTE(O{row}," ",""))>={len(_FIELDS)}'
        return first_of(
            (f'N{row}=""', "0"),
            (f"LEFT(TRIM(P{row}),4)<>LEFT({year},4)", "1"),
            (f'SUBSTITUTE(TRIM(Q{row}),"+","")<>M{row}&""', "2"),
            (f"COUNT({numbers})<{len(COLUMNS)}", "3"),
            (too_many, "4"),
            (f"OR({','.join(impossible)})", "5"),
            otherwise="0",
        )

    def disagrees(row: int) -> str:
        allowed = f"{QX_ROUNDING:.5f}*{lx}{row}+{COUNT_ROUNDING}*{lx}${FIRST_ROW}/{RADIX:.0f}"
        return or_else(f"ABS({qx}{row}*{lx}{row}-{dx}{row})>{allowed}", "FALSE")

    page.column("AH", fault)
    page.column("AI", disagrees)


def _field(page: Page, column: str) -> None:
    field = f"{column}${HEADER_ROW - 1}"

    def formula(row: int) -> str:
        line, cell = f"$O{row}", _cell(f"$N{row}", f"calc_column+{field}")
        token = f'TRIM(MID(SUBSTITUTE({line}," ",REPT(" ",LEN({line}))),{field}*LEN({line})+1,LEN({line})))'
        return first_of(
            (f'$N{row}=""', '""'),
            ("calc_lines", token),
            otherwise=or_else(when(f'{cell}=""', '""', cell), '"an error value"'),
        )

    page.column(column, formula)


def _number(page: Page, column: str, raw: str, number_format: str) -> None:
    def formula(row: int) -> str:
        cell = f"{raw}{row}"
        text = or_else(_to_number(f'SUBSTITUTE({cell},",",".")'))
        return first_of(
            (f"ISNUMBER({cell})", cell), (f'OR(TRIM({cell})="",TRIM({cell})=".")', '""'), otherwise=text
        )

    page.column(column, formula, number_format)


def _row_fault(steps: Steps, start: str, year: str) -> str:
    faults = _span("AH", AGE_ROWS)
    matches = ",".join(or_else(f"MATCH({code},{faults},0)", "999") for code in range(1, 6))
    position = steps.add("First row with a fault", f"MIN({matches})")
    faulty = f"{position}<=ROWS({faults})"
    raw, numbers = (
        f"${first}${FIRST_ROW}:${shifted(first, len(COLUMNS) - 1)}${AGE_ROWS[-1]}"
        for first in ("R", _NUMBERS)
    )
    tests = [
        (f"NOT(ISNUMBER(INDEX({numbers},{position},{index})))", str(index))
        for index in range(1, len(COLUMNS))
    ]
    column = steps.add(
        "Its first column with no number", when(faulty, first_of(*tests, otherwise=str(len(COLUMNS))))
    )
    age = f"({position}-1)"
    name = f"INDEX(${_NUMBERS}${HEADER_ROW}:$AG${HEADER_ROW},{column})"
    messages = (
        f'"the table of "&{year}&" stops before age "&{age}&". It must run to {OPEN_AGE}+. {_OTHER_TABLES}"',
        f'"age "&{age}&" is missing; the row has age "&INDEX({_span("Q", AGE_ROWS)},{position})&". {_OTHER_TABLES}"',
        when(
            f"COUNT({numbers})=0",
            f'"the HMD has no data for "&{year}&". Pick another year."',
            f'{name}&" at age "&{age}&" is \'"&INDEX({raw},{position},{column})&"\', not a number."',
        ),
        quoted("the line has more than ten fields."),
        f'"a number at age "&{age}&" is impossible. None may be negative, lx may not rise, and qx is below 1 except at '
        f'{OPEN_AGE}+, where it is 1. "&"If decimal points became dates or thousands, paste whole '
        'lines into column A."',
    )
    return steps.add(
        "Problem with a row",
        when(
            faulty,
            f'"Row "&({start}+{age})&" of the paste: "&CHOOSE(INDEX({faults},{position}),{",".join(messages)})',
        ),
    )
