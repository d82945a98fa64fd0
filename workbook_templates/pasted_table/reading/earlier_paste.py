"""A short paste over a longer one leaves years that do not fit on to the new ones. Find the signs of that."""

from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.formulas import contains_any, first_of, or_else, unless_empty, when, worded
from workbook_templates.machinery.page import FIRST_ROW, quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.building.faults import MOST_FOOTNOTES
from workbook_templates.pasted_table.paste_sheet import GAPS_ARE_MEANT
from workbook_templates.pasted_table.reading.title import Title
from workbook_templates.pasted_table.reading.years import MOST_YEARS, Years
from workbook_templates.pasted_table.text import decimal, only_if
from workbook_templates.pasted_table.wording import CLEAR_AND_PASTE, at_row

_SIGNS = ("is not rising", "has other rows", "begins a run after a gap", "follows an uneven gap")
_JUMP = "the years jump from {before} to {year}. " + CLEAR_AND_PASTE
_LEAP = (
    "life expectancy leaps between {before} and {year}, as if they were two populations. " + CLEAR_AND_PASTE
)
# Since 1954, no population of the HMD has gained or lost this much life expectancy in one year.
_CALM_YEARS, _LARGEST_CHANGE = range(1954, 2051), 4.5


def find_leftovers(steps: Steps, block: Block, years: Years, title: Title, asked: str) -> tuple[str, str]:
    """References to the problem and to the warning. `asked` refers to the year that the user picked."""
    add, found = steps.add, years.found
    disorder, other_rows, before_run, uneven = _signs(steps, block, years)
    leap = _first_leap(steps, block, years, title)
    last_end = f"{years.starts.pick(found)}+{years.rows.pick(found)}"
    end = add("Row after the last year", when(f"{found}>0", last_end, "1"))
    below = add(
        "Filled cells from there on",
        first_of(
            (f"NOT({years.dated})", "0"),
            (years.layout.stacked, f"{years.layout.sexes.total}-SUM({years.rows.whole})"),
            otherwise=f"COUNTA({years.top.area.down_from(end, years.column)})",
        ),
    )
    earlier = f'COUNTIF({years.firsts.whole},"<"&{title.modified})'
    too_late = add(
        "First year that is not before HMD's last change", when(f'{title.modified}=""', "0", f"{earlier}+1")
    )
    meant = add("The note says that years are missing", contains_any(title.note, GAPS_ARE_MEANT))
    jump = add(
        "First year after a gap", first_of((meant, "0"), (f"{before_run}>0", before_run), otherwise=uneven)
    )

    def about(position: str) -> dict[str, str]:
        return {
            "year": years.values.pick(position),
            "before": years.values.pick(f"{position}-1"),
            "rows": years.rows.pick(position),
        }

    def at_year(position: str, template: str, **more: str) -> str:
        return at_row(years.starts.pick(position), template, **about(position), **more)

    unlike = "the year {year} has {rows} rows, but {chosen} has {wanted}. " + CLEAR_AND_PASTE
    late = "there is a table for {year}, but the title says that the file was last modified in {modified}. "
    too_many = f"The paste has more than {MOST_YEARS} years, which is all that the workbook has room for."
    problem = first_of(
        (f"{disorder}>0", at_year(disorder, f"the years do not rise. {CLEAR_AND_PASTE}")),
        (f"{other_rows}>0", at_year(other_rows, unlike, chosen=years.chosen.year, wanted=years.chosen.rows)),
        (f"AND({found}={MOST_YEARS},{below}>{MOST_FOOTNOTES})", quoted(too_many)),
        (
            f"{below}>{MOST_FOOTNOTES}",
            at_row(end, f"the years break off, but more follows. {CLEAR_AND_PASTE}"),
        ),
        (
            f"AND({too_late}>1,{too_late}<=COUNT({years.firsts.whole}))",
            at_year(too_late, late + CLEAR_AND_PASTE, modified=title.modified),
        ),
        (
            f'AND({jump}>0,{before_run}>0,TRIM({asked})="")',
            at_year(jump, f"{_JUMP} If the gap is meant, pick a year."),
        ),
        (f'AND({leap}>0,TRIM({asked})="")', at_year(leap, f"{_LEAP} If the change is real, pick a year.")),
    )

    def warned(position: str, template: str) -> tuple[str, str]:
        message = f" In row {{row}} of the paste {template}"
        return f"{position}>0", worded(message, row=years.starts.pick(position), **about(position))

    warning = first_of(warned(jump, _JUMP), warned(leap, _LEAP))
    return add("Problem with the years", problem), add("Warning on the years", warning)


def _signs(steps: Steps, block: Block, years: Years) -> list[str]:
    """For each of _SIGNS, the position of the first year that shows it, or 0."""
    block.section("Signs of an earlier paste")
    first, rows, wanted = years.firsts, years.rows, years.chosen.rows
    since = f"{first}-RIGHT({years.values.moved(-1)},4)"
    gap = block.column("Years since the one before").fill(unless_empty(first, or_else(since)), first='""')
    # A copy may begin or end within a year, which harms no other.
    tests = (
        f"{first}<=N({first.moved(-1)})",
        f'OR({rows}>{wanted},AND({rows}<{wanted},{gap}<>"",{first.moved(1)}<>""))',
        f"AND(N({gap})>1,{gap.moved(1)}=1)",
        f"AND(N({gap})>1,ISNUMBER({gap.moved(-1)}),{gap}<>{gap.moved(-1)})",
    )
    cases = ((test, str(number)) for number, test in enumerate(tests, start=1))
    sign = block.add("Number of its first sign", first_of((f'{rows}=""', '""'), *cases))
    return [
        steps.add(f"Sign {number}: first year that {words}", sign.find(str(number)))
        for number, words in enumerate(_SIGNS, start=1)
    ]


def _first_leap(steps: Steps, block: Block, years: Years, title: Title) -> str:
    """In a file of the HMD, the position of the first year in which life expectancy leaps, or 0."""
    top, ex = years.top, years.layout.positions["ex"]
    compared = steps.add("It is a file of the HMD", f'AND({ex}>0,{title.modified}<>"")')
    block = block.following("Leaps in life expectancy", range(FIRST_ROW, FIRST_ROW + len(_CALM_YEARS)))
    year = block.constants("Year", _CALM_YEARS, 8)
    at = str(block.add("Its position", only_if(compared, f"MATCH({year},{years.values.whole},0)")))
    line = block.add("Its line", only_if(f'{at}<>""', years.lines.pick(at)), "@", 30)
    found = top.field(f"TRIM({top.area.cell(years.starts.pick(at), ex)})", str(line), ex)
    pasted = block.add("Life expectancy as pasted", only_if(f'{at}<>""', found))
    e0 = block.add("As a number", only_if(f'{pasted}<>""', decimal(str(pasted))))
    leaps = block.add(
        "Position, if it leaps", or_else(when(f"ABS({e0}-{e0.moved(-1)})>{_LARGEST_CHANGE}", at))
    )
    return steps.add("First year that leaps in life expectancy", f"MIN({leaps.whole})")
