"""Find the first faulty row of a table, and say what is wrong with it."""

from hlyl.construction.old_ages import SMOOTH_FROM_AT_LATEST
from hlyl.construction.raw import LONGEST_LIFE, LOWEST_LAST_AGE
from hlyl.table import COLUMNS, OPEN_AGE
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import first_of, or_else, when, worded
from workbook_templates.machinery.page import quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.building.ages import GROUP
from workbook_templates.pasted_table.building.copied_rows import COPIED
from workbook_templates.pasted_table.building.rows import Rows
from workbook_templates.pasted_table.reading.years import MOST_ROWS
from workbook_templates.pasted_table.text import NO_YEAR, occurrences, tidied
from workbook_templates.pasted_table.wording import CLEAR_AND_PASTE, at_row

_IMPOSSIBLE = (
    "a number at age {age} is impossible. None may be negative, lx may not rise, and qx is below 1 until the "
    "last age. If qx is per 1,000, say so in its heading or pick qx/1000. If decimal points became dates or "
    "thousands, paste whole lines into column A."
)
_FIELDS = (
    "the line has {more} fields than the {fields} of the first line. Split the lines with Text to Columns."
)
_BREAKS_OFF = "the ages stop rising here, and go on below. Delete the row, or correct its age."
_SPREAD_OUT = f"the table takes more than {COPIED} rows. Delete the rows between its ages."
_NO_RADIX = "dx ends before all have died, and its radix is unknown. Choose lx or qx."
_BLANKS = ("", ".", "-", "NA")
# A few filled cells below a table are taken for its footnotes.
MOST_FOOTNOTES = 3
# The measure that needs each column.
_NEEDED_BY = {"qx": "qx", "mx": "mx", "lx": "lx", "dx": "dx", "Lx": "dx"}


def first_fault(steps: Steps, block: Block, rows: Rows) -> str:
    """A reference to the message, or to ""."""
    add, ages = steps.add, rows.ages
    block.section("Faults")
    fields = block.add(
        "Fields in the line",
        when(rows.source.in_lines, f"{occurrences(str(rows.line), rows.source.separator)}+1"),
    )
    tests = _tests(steps, block, rows, fields)
    codes = [str(number) for number in range(1, len(tests) + 1)]
    kind = first_of(*zip(tests, codes, strict=True), otherwise="0")
    fault = block.add("Kind of fault", when(rows.present, when(f"{rows.index}<{rows.count}", kind, "0")))
    first = f"MIN({','.join(fault.find(code, str(MOST_ROWS)) for code in codes)})"
    at = add("Position of the first fault", when(f"MAX({fault.whole})>0", first, "0"))
    age = add("The age that belongs there", when(f"{at}>0", ages.first.pick(at)))
    label = add("The label that is there", when(f"{at}>0", ages.label.pick(at)))
    more = when(f"{fields.pick(at)}>{rows.top.fields}", '"more"', '"fewer"')
    messages = (
        quoted(f"the year changes within the table. {CLEAR_AND_PASTE}"),
        add("What is wrong with that age", when(f"{at}>0", _wrong_age(rows, at, age, label))),
        worded("the open group {label} is not the last row. " + CLEAR_AND_PASTE, label=label),
        worded(_FIELDS, more=more, fields=rows.top.fields),
        add("What is wrong with its numbers", _no_number(steps, rows, at, age)),
        worded(_IMPOSSIBLE, age=age),
    )
    cause = f"CHOOSE({fault.pick(at)},{','.join(messages)})"
    wrong_end = add("Problem with the table's end", when(rows.present, _wrong_end(steps, rows)))
    return add(
        "Problem with a row",
        when(f"{at}>0", at_row(rows.in_paste(at), "{cause}", cause=cause), wrong_end),
    )


def _tests(steps: Steps, block: Block, rows: Rows, fields: Column) -> list[str]:
    """Tests on a row, in the order of their messages."""
    add, ages, value, layout = steps.add, rows.ages, rows.value, rows.layout
    mx, qx, ax, lx, *_, ex = rows.numbers.values()
    # Raw rates have gaps among the oldest, where nobody was at risk, and any table may end in gaps.
    never = str(LONGEST_LIFE)
    raw_from = when(f"AND({rows.from_rates},NOT({ages.abridged}))", str(SMOOTH_FROM_AT_LATEST), never)
    unknown_from = or_else(f"N({ages.first.pick(f'{rows.known}+1')})", never)
    gaps_from = add(
        "The measure may be blank from age", f"MIN({raw_from},MAX({LOWEST_LAST_AGE},{unknown_from}))"
    )
    is_blank = f"OR({','.join(f'{value}={quoted(text)}' for text in _BLANKS)})"
    has_value = f"OR(ISNUMBER({value}),AND({ages.first}>={gaps_from},{is_blank}))"
    # A cohort's table has no rates once its last member has died.
    is_alive = f"OR({ages.first}<{SMOOTH_FROM_AT_LATEST},{lx}<>0)"
    all_eight = add("All eight columns are needed", layout.all_eight)
    complete = when(f"AND({all_eight},{is_alive})", f"COUNT({mx}:{ex})={len(COLUMNS)}", has_value)
    has_figures = block.add("It has its figures", when(rows.present, complete))
    later = f"N({qx.moved(1)})"
    impossible = (
        f"MIN({mx}:{ex})<0",
        f"N({qx})>1",
        f"AND({qx}=1,{ages.first}<{SMOOTH_FROM_AT_LATEST},{later}>0,{later}<1)",
        f"AND(COUNT({lx.moved(-1)}:{lx})=2,{lx}>{lx.moved(-1)})",
        f"AND({rows.index}=0,{lx}=0)",
        f"AND(N({ax})>{ages.width},{rows.index}<{rows.last})",
        f"N({ex})>{LONGEST_LIFE}",
    )
    is_impossible = block.add("One of them is impossible", when(rows.present, f"OR({','.join(impossible)})"))
    # A space or a comma within one field moves the next ones, and by hand no other column would show it.
    may_shift = f'AND({layout.by_hand},{rows.source.separator}<>";")'
    fewest = add("Fewest fields in a line", when(may_shift, rows.top.fields, "0"))
    most = add(
        "Most fields in a line",
        when(f"AND({layout.by_hand},NOT({may_shift}))", f"MAX({fields.whole})", rows.top.fields),
    )
    early = add(
        "Row of an open group that is not the last, from 0",
        when(f"{ages.open_at}<{rows.count}", f"{ages.open_at}-1"),
    )
    return [
        f"LEFT({rows.year},4)<>LEFT({rows.year.at(0)},4)",
        f"{ages.read}<>{ages.first}",
        f"{rows.index}={early}",
        f"AND({rows.source.in_lines},OR({fields}<{fewest},{fields}>{most}))",
        f"NOT({has_figures})",
        str(is_impossible),
    ]


def _wrong_age(rows: Rows, at: str, age: str, label: str) -> str:
    read, before = rows.ages.read.pick(at), rows.ages.first.pick(f"{at}-1")

    def said(template: str) -> str:
        return worded(template, age=age, label=label, read=read, before=before)

    return first_of(
        (f'{read}=""', said("age {age} should be here, but the row has '{label}'.")),
        (f"{at}=1", said("the table starts at age {read}, but it must start at 0.")),
        (
            f"{read}<{age}",
            said("age {read} follows age {before}. Paste one population and one sex. " + CLEAR_AND_PASTE),
        ),
        (f"{read}>{LONGEST_LIFE}", said("'{label}' is not an age. " + CLEAR_AND_PASTE)),
        otherwise=said(
            "age {age} is missing; the row has age {read}. The ages must be single years or five-year groups."
        ),
    )


def _no_number(steps: Steps, rows: Rows, at: str, age: str) -> str:
    """Name the first column that is needed and has no number."""
    all_eight, measure_is = rows.layout.all_eight, rows.layout.measure_is

    def lacks(name: str) -> str:
        needed = f"OR({all_eight},{measure_is(_NEEDED_BY[name])})" if name in _NEEDED_BY else all_eight
        return f"AND({needed},NOT(ISNUMBER({rows.numbers[name].pick(at)})))"

    first = first_of(
        *((lacks(name), str(index)) for index, name in enumerate(COLUMNS, start=1)), otherwise="0"
    )
    column = steps.add("Its first column with no number", when(f"{at}>0", first, "0"))
    pasted, read = (f"{cells['mx'].at(0)}:{cells['ex'].at(-1)}" for cells in (rows.pasted, rows.numbers))
    names = {
        "qx": when(rows.layout.choices.is_px, '"px"', '"qx"'),
        "lx": when(rows.layout.choices.is_dx, '"dx"', '"lx"'),
        "dx": when(all_eight, '"dx"', '"the number of deaths"'),
        "Lx": when(all_eight, '"Lx"', '"the population"'),
    }
    name = f"CHOOSE({column},{','.join(names.get(name, quoted(name)) for name in COLUMNS)})"
    text = f"INDEX({pasted},{at},{column})"

    def said(template: str) -> str:
        return worded(template, age=age, name=name, text=text, year=rows.chosen.year)

    return first_of(
        (f"{at}=0", '""'),
        (f"AND({all_eight},COUNT({read})=0)", said("the HMD has no data for {year}. Pick another year.")),
        (f"{column}=0", said("the population at age {age} is 0, so no death rate can be worked out.")),
        (f'{text}=""', said("{name} at age {age} is missing.")),
        otherwise=said("{name} at age {age} is '{text}', not a number."),
    )


def _wrong_end(steps: Steps, rows: Rows) -> str:
    top, count, year, after = rows.top, rows.count, rows.chosen.year, f"{rows.start}+{rows.count}"
    column = when(top.lines, top.column, rows.layout.positions["age"])
    far_below = top.area.down_from(f"{rows.start}+{MOST_ROWS}", column)
    goes_on = steps.add(
        "More lies far below the table",
        first_of(
            (f"NOT({rows.present})", "FALSE"),
            (f"{rows.chosen.rows}>0", f"{count}>{MOST_ROWS}"),
            (rows.layout.stacked, f"{rows.layout.sexes.total}>{count}+{MOST_FOOTNOTES}"),
            (rows.by_ages, "FALSE"),
            otherwise=f"OR(COUNT({far_below})>0,COUNTA({far_below})>{MOST_FOOTNOTES})",
        ),
    )
    # HMD's own tables all end in an open group, so one without it was copied in part.
    is_cut = (
        f"AND({rows.layout.all_eight},{rows.has['year']},NOT({rows.ends_open}),"
        f"N({rows.value.pick(count)})<1,{rows.ages.first.pick(count)}<{OPEN_AGE})"
    )
    cut = at_row(
        after,
        "the table{of_year} stops before age {age}, with no open group. Copy it to its last row.",
        of_year=when(f'{year}="{NO_YEAR}"', '""', f'" of "&{year}'),
        age=rows.ages.first.pick(f"{count}+1"),
    )
    return first_of(
        (f"{count}=0", at_row(rows.start, "there is no age with a figure under the headings.")),
        (
            goes_on,
            at_row(f"{rows.start}+MIN({count},{OPEN_AGE + 1})", f"more follows the table. {CLEAR_AND_PASTE}"),
        ),
        (is_cut, cut),
        (rows.radix_unknown, at_row(f"{after}-1", _NO_RADIX)),
        *_breaks(steps, rows),
        (
            _is_of_another_sex(steps, rows),
            at_row(rows.start, "the tables of the sexes are not evenly spaced."),
        ),
    )


def _breaks(steps: Steps, rows: Rows) -> list[tuple[str, str]]:
    """Neither a wrong age nor the end of the copy may end a table early."""
    source, count = rows.source, rows.count

    def goes_on(down: int) -> str:
        step = f"{source.age.pick(f'{source.stop}+{down}')}-{rows.ages.read.pick(count)}"
        return or_else(f"AND({step}>0,{step}<={2 * GROUP})", "FALSE")

    may = steps.add(
        "It ends with no open group",
        f"AND({rows.present},{rows.by_ages},{rows.ages.open_at}>{count},{count}<{MOST_ROWS})",
    )
    broken = steps.add("The ages go on after a break", when(may, f"OR({goes_on(1)},{goes_on(2)})", "FALSE"))
    at_the_end = f"AND({source.stop}>{COPIED},{rows.position.pick(count)}>{COPIED}-{GROUP})"
    return [
        (broken, at_row(f"{rows.start}+{source.stop}-1", _BREAKS_OFF)),
        (when(may, at_the_end, "FALSE"), at_row(f"{rows.start}+{COPIED}", _SPREAD_OUT)),
    ]


def _is_of_another_sex(steps: Steps, rows: Rows) -> str:
    top, sexes = rows.top, rows.layout.sexes
    cell = tidied(top.area.cell(rows.start, sexes.searched))
    gate = f"AND({rows.present},{rows.layout.stacked})"
    own = steps.add(
        "Sex in the first row", when(gate, or_else(top.field(cell, rows.line.at(0), sexes.column)))
    )
    return f"AND({gate},{own}<>{sexes.spelling})"
