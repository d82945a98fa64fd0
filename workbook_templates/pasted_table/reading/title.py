"""What the title of the paste says: the population, the sex, and perhaps the year."""

from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.formulas import contains, contains_any, first_of, or_else, when
from workbook_templates.machinery.page import FIRST_ROW, quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.paste_sheet import NOTE_MARK
from workbook_templates.pasted_table.reading.layout import Layout
from workbook_templates.pasted_table.text import (
    DIGITS,
    begins_with_year,
    is_digit,
    replaced,
    spaced,
    speaks_of_females,
    to_number,
    without,
)

# As in the titles of the Human Mortality Database. Text to Columns can cut one of them anywhere.
_NAMES = (
    "Australia; Austria; Belarus; Belgium; Bulgaria; Canada; Chile; Croatia; Czech Republic; Czechia; Denmark; "
    "East Germany; England and Wales, Civilian National Population; England and Wales, Total Population; "
    "Estonia; Finland; France, Civilian Population; France, Total Population; Germany; Greece; Hong Kong; "
    "Hungary; Iceland; Ireland; Israel; Italy; Japan; Latvia; Lithuania; Luxembourg; Netherlands; New Zealand; "
    "New Zealand -- Maori; New Zealand -- Non-Maori; Northern Ireland; Norway; Poland; Portugal; "
    "Republic of Korea; Russia; Scotland; Slovakia; Slovenia; Spain; Sweden; Switzerland; Taiwan; "
    "The United States of America; U.S.A.; Ukraine; United Kingdom; West Germany"
)
HMD_POPULATIONS = _NAMES.split("; ")
POPULATION_ROWS = range(FIRST_ROW, FIRST_ROW + len(HMD_POPULATIONS))
# In any other title the population stands before the first of these, and is none of the subjects.
_AFTER_POPULATION = (",", "(", ":", " - ", " life table", " female", " male", " women", " men ", " 19", " 20")
_SUBJECTS = ("table", "death", "mortal", " age", "source", "national", "tabelle", NOTE_MARK[:-1])
_LONGEST_NAME = 55
_DATE_MARK, _DAY_AND_MONTH = "Lastmodified:", len("28Sep")


class Title:
    """The attributes are references. `modified` is the year of HMD's last change to the file, or ""."""

    def __init__(self, steps: Steps, block: Block, layout: Layout) -> None:
        add, top = steps.add, layout.top
        row = add("First row with text", top.has_text.find("TRUE"))
        # Beside whole lines, other cells can only be left from an earlier paste.
        line = spaced(top.cell(row, top.column), "\t", '"')
        below = when(layout.headings.has_header, top.header, top.first)
        is_title = f"AND({row}>0,{row}<{below},NOT({layout.is_later}))"
        text = add("Title", when(is_title, when(top.lines, line, top.texts.pick(row))))
        # Text to Columns can cut a word in two or drop a comma, so words are looked for without these.
        joined = add("The same, without spaces and commas", without(text, " ", ","))
        self.population = _population(steps, block, text, joined, layout.by_hand)
        self.sex = _sex(steps, text, joined, layout)
        self.year = _year(steps, text)
        self.cohort = add("It is a cohort table", contains(joined, '"cohort"'))
        date = without(joined, "-")
        year = f'MID({date},SEARCH("{_DATE_MARK}",{date})+{len(_DATE_MARK) + _DAY_AND_MONTH},4)'
        digits = add("Where HMD's date has its year", or_else(year))
        self.modified = add("Year of HMD's last change", when(begins_with_year(digits), to_number(digits)))
        is_note = f'AND({row}>0,{row}<{top.first},LEFT({top.texts.at(1)},{len(NOTE_MARK)})="{NOTE_MARK}")'
        self.note = add(
            "Note below the title", when(is_note, f"MID({top.texts.at(1)},{len(NOTE_MARK) + 1},999)")
        )


def _population(steps: Steps, block: Block, text: str, joined: str, by_hand: str) -> str:
    add = steps.add
    names = block.constants("Name", HMD_POPULATIONS, 44)
    keys = block.add("Without spaces and commas", without(str(names), " ", ","), "@", 40)
    start = add("Where it says Life tables (", or_else(f'SEARCH("Lifetables(",{joined})', "0"))
    key = add("The text before that", when(f"{start}>0", f"LEFT({joined},{start}-1)"))
    before = add(
        "The same, with its spaces", or_else(f'TRIM(LEFT({text},SEARCH("Life tables (",{text})-1))', key)
    )
    as_written = when(f'RIGHT({before})=","', f"TRIM(LEFT({before},LEN({before})-1))", before)
    ends = ",".join(f'SEARCH({quoted(end)}," "&{text}&" "&{quoted(end)})' for end in _AFTER_POPULATION)
    opening = add("The title's first words", f'TRIM(LEFT(" "&{text},MIN({ends})-1))')
    return add(
        "Population",
        first_of(
            (f"{start}=1", '""'),
            (f"{start}>1", or_else(names.pick(f"MATCH({key},{keys.whole},0)"), as_written)),
            (contains_any(f'" "&{opening}', *_SUBJECTS), '""'),
            # An office's own title, in any language, seldom begins with the population, as "Leeds, 2019" does.
            (f'AND({by_hand},MID({text},LEN({opening})+1,2)<>", ")', '""'),
            (f"LEN({opening})>{_LONGEST_NAME}", '""'),
            otherwise=opening,
        ),
    )


def _sex(steps: Steps, text: str, joined: str, layout: Layout) -> str:
    add = steps.add
    cell = add("First cell under Sex", or_else(layout.top.first_field(layout.headings.positions["sex"])))
    spelled = first_of(
        (f'{cell}="f"', '"female"'), (f'{cell}="m"', '"male"'), (f'{cell}="t"', '"both"'), otherwise=cell
    )
    heading = when(layout.is_later, '""', layout.headings.of_column(layout.headings.lowest, layout.column))
    more = add("That, and the measure's heading", f'{spelled}&" "&{heading}')
    parted = spaced(f'{text}&" "&{more}', *",.()_/:")
    words = add("All these words", f'" "&{parted}&" "')
    letters = add("The same, joined", without(f"LOWER({joined}&{more})", "totalpopulation"))
    female = add("They speak of females", speaks_of_females(letters))
    whole_word = (
        f"AND({contains_any(words, ' male ', ' males ')},{contains_any(without(letters, 'female'), 'male')})"
    )
    male = add(
        "They speak of males",
        f"OR({contains_any(letters, ')males')},{contains_any(words, ' men ')},{whole_word})",
    )
    both = f"OR({contains_any(letters, ')total')},{contains_any(words, ' total ', ' both ', ' persons ')})"
    is_hmd_name = contains(joined, '"TotalPopulationLifetables"')
    return add(
        "Sex",
        first_of(
            (f'{layout.sex}<>""', layout.sex),
            (f"AND({female},{male})", '""'),
            (female, '"female"'),
            (male, '"male"'),
            (when(is_hmd_name, contains(letters, '")total"'), both), '"both"'),
        ),
    )


def _year(steps: Steps, text: str) -> str:
    """The first year or period in the title, as text."""
    add = steps.add
    dashed = replaced(text, ("–", "-"), ("/", "-"), *((f"{digit} - ", f"{digit}-") for digit in DIGITS))
    words = add("The title, ready for its year", f'" "&{spaced(dashed, ",", "(")}')
    starts = ",".join(f'FIND(" {century}",{words}&" {century}")' for century in (18, 19, 20, 21))
    rest = add("The title from its first year", f"MID({words},MIN({starts})+1,10)")
    goes_on = f'AND(MID({rest},5,1)="-",{is_digit(f"MID({rest},7,1)")})'
    length = when(goes_on, when(begins_with_year(f"MID({rest},6,4)"), "9", "7"), "4")
    is_year = f"AND({begins_with_year(rest)},NOT({is_digit(f'MID({rest},5,1)')}))"
    return add("Year in the title", when(is_year, f"LEFT({rest},{length})"))
