"""The rows that a command prints, as a plain workbook. It holds values and no formulas."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, chain, repeat

from openpyxl.utils.cell import get_column_letter

from hlyl.errors import InputError
from hlyl.results.ranking import Ranking
from hlyl.results.result import NOTE, PlainColumns
from hlyl.version import __version__
from workbook_templates.machinery import charts, styles
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.packaging import to_bytes
from workbook_templates.machinery.page import Page

_TOP, _LAST_ROW, _WIDEST_COLUMN, _LINE_POINTS = 4, 1_048_576, 70, 13.5
# The chart has room for the names of this many areas. Beyond that it shows their ranks, until those too run together.
_MOST_NAMED, _MOST_NUMBERED = 20, 99
# Longer names wrap, which keeps the chart beside them on a laptop's screen.
_WIDEST_NAME, _CHART_POINTS = 26, 370


def results_workbook(
    command: str,
    columns: PlainColumns,
    decimals: Mapping[str, int],
    notes: Sequence[str] = (),
    ranking: Ranking | None = None,
) -> bytes:
    book = Book("HLYL results")
    page = Page(book, "Results", styles.RESULT_TAB)
    page.title(
        "Results", "These are values, and do not recalculate. The sheet Notes says how they were made."
    )
    _table(page, columns, decimals)
    if ranking:
        add_ranking(book, columns, ranking)
    page = Page(book, "Notes", styles.WORKING_TAB)
    page.title("Notes")
    for number, note in enumerate([f"HLYL {__version__} ran the command: {command}", *notes], start=3):
        page.put(f"A{number}", note, styles.RULED_TEXT)
        page.heights({number: _height(note, 2 * _WIDEST_COLUMN)})
    page.widths({"A": 2 * _WIDEST_COLUMN})
    page.finish(header_row=0, landscape=True)
    return to_bytes(book, for_libreoffice=False)


def _height(text: str, width: float) -> float:
    return min(409, _LINE_POINTS * math.ceil(len(text) / width) + 2)


def _table(
    page: Page,
    columns: PlainColumns,
    decimals: Mapping[str, int],
    wrapped: str = NOTE,
    widest: int = _WIDEST_COLUMN,
) -> None:
    """Text in the column `wrapped` goes on to further lines where it is longer than `widest`."""
    rows = list(zip(*columns.values(), strict=True))
    if _TOP + len(rows) > _LAST_ROW:
        raise InputError(f"A worksheet cannot hold {len(rows):,} rows. Write them to a .csv file.")
    looks, widths = [], {}
    for number, (name, values) in enumerate(columns.items(), start=1):
        letter = get_column_letter(number)
        is_text, places = all(isinstance(value, str) for value in values), decimals.get(name, 0)
        longest = max(len(f"{one:,.{places}f}" if isinstance(one, float) else str(one)) for one in values)
        widths[letter] = min(widest, max(len(name), longest, 6) + 4.0)
        if is_text:
            looks.append(replace(styles.INDENTED_LABEL, number_format="@", wrap=name == wrapped))
        else:
            looks.append(styles.RESULT.showing(f"#,##0.{'0' * places}" if places else "General"))
        page.put(f"{letter}{_TOP}", name, styles.INDENTED_HEADER if is_text else styles.HEADER)
    page.rows(f"A{_TOP + 1}", rows, looks)
    for number, text in enumerate(columns.get(wrapped, ()), start=_TOP + 1):
        if text:
            page.heights({number: _height(str(text), widest)})
    page.widths(widths)
    page.finish(header_row=_TOP, landscape=True)


def add_ranking(book: Book, columns: PlainColumns, ranking: Ranking) -> None:
    """A sheet of the areas from the highest down, with its chart. There is none for a single area."""
    ranked = ranking.of(columns)
    if not ranked:
        return
    title, values, has_intervals = ranking.title(columns), ranked[ranking.column], "low" in ranked
    page = Page(book, "Ranking", styles.RESULT_TAB)
    caution = (
        "Ranks are uncertain where intervals overlap."
        if has_intervals
        else "There are no intervals, so read an area's note before you rely on its rank."
    )
    page.title(title, f"{caution} Areas with no figure are left out.")
    _table(page, ranked, dict.fromkeys(list(ranked)[2:], 2), "area", _WIDEST_NAME)

    gap, chart = (get_column_letter(len(ranked) + step) for step in (1, 2))
    page.widths({gap: 2, chart: 86})
    rank, area, value, *margins = (
        page.ref(f"{letter}{_TOP + 1}:{letter}{_TOP + len(values)}")
        for letter in ("ABCFG" if has_intervals else "ABC")
    )
    ends = list(filter(math.isfinite, [*values, *ranked.get("low", ()), *ranked.get("high", ())]))
    y = charts.Axis(ranking.unit, "General", math.floor(min(ends)), math.ceil(max(ends)))
    heading = f"{title}, with {100 * ranking.level:g}% intervals" if has_intervals else title
    names = area if len(values) <= _MOST_NAMED else rank
    dots, labelled = charts.Band(ranking.column, value), len(values) <= _MOST_NUMBERED
    cells = f"{chart}{_TOP + 1}:{chart}{_last_row_of_chart(ranked['area'])}"
    charts.ranked(page, cells, heading, names, dots, margins, y, labelled)


def _last_row_of_chart(areas: Sequence[str]) -> int:
    """The chart has the same height, however many of the names beside it take two lines."""
    heights = (_height(area or " ", _WIDEST_NAME) for area in chain(areas, repeat("")))
    return next(row for row, points in enumerate(accumulate(heights), _TOP + 1) if points >= _CHART_POINTS)
