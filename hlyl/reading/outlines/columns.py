"""What kind of column each one is, from its headings and its own cells."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from hlyl.labels import find_period
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import parse_age
from hlyl.reading.cells.numbers import is_number, parse_number
from hlyl.reading.cells.phrases import says, without
from hlyl.reading.cells.place_names import is_place
from hlyl.reading.grid import Cell, Row, as_text, filled, is_blank
from hlyl.reading.outlines.headings import Texts, reaching

Kind = Literal["figures", "year", "sex", "place", "age", "text", "unused"]
_FEWEST_ROWS_A_KEY = 8
_FLAGS: dict[Cell, bool] = {
    0: False,
    "0": False,
    "FALSE": False,
    "False": False,
    1: True,
    "1": True,
    "TRUE": True,
    "True": True,
}


@dataclass(frozen=True, eq=False)
class Column:
    """One column of an outline. `cells` holds a cell for each of the outline's rows.

    `headings` are the texts straight above it, from the top. For a column of figures, `over` has a text for each
    header row: its own, or one that reaches over it from another column. `sex` and `year` are what these say.
    The kind "age" includes further columns about the age, such as the width of each group. `role` is what
    the analyst has named it as.
    """

    index: int
    kind: Kind
    headings: tuple[str, ...]
    cells: Row
    over: tuple[str, ...] = ()
    sex: str = ""
    year: str = ""
    role: str = ""

    @property
    def heading(self) -> str:
        return " ".join(self.headings)

    @property
    def own(self) -> str:
        """The lowest heading."""
        return self.headings[-1] if self.headings else ""

    @property
    def spanning(self) -> tuple[str, ...]:
        """The headings that reach over it from other columns."""
        return tuple(text for text in self.over if text and text not in self.headings)


def columns_of(header: Sequence[Texts], body: Sequence[Row], age: int) -> tuple[Column, list[Column]]:
    """The column of ages (index -1 if there is none), and every other one with a heading or a cell."""
    stacks = [tuple(row[index] for row in header if row[index]) for index in range(len(body))]
    ages = Column(age, "age", stacks[age], body[age]) if age >= 0 else Column(age, "age", (), ())
    columns = [
        Column(index, _kind(Column(index, "text", stack, cells), sample, ages), stack, cells)
        for index, (stack, cells) in enumerate(zip(stacks, body, strict=True))
        if index != age and ((sample := _sample(cells)) or (stack and vocabulary.measure_of(" ".join(stack))))
    ]
    columns = list(map(_with_sexes_in_words, columns))
    if not any(column.kind == "year" for column in columns):
        columns = [replace(column, kind="year") if _holds_years(column) else column for column in columns]
    return ages, _labelled(columns, header, age)


def is_key_like(cells: Row) -> bool:
    """True for a column with so few different cells that it cannot change with age."""
    return len(set(cells)) * _FEWEST_ROWS_A_KEY <= len(cells)


def year_of(cell: Cell) -> str:
    if isinstance(cell, dt.date):
        return str(cell.year)
    text = as_text(cell)
    return vocabulary.period_in_title(text.replace(",", "").replace(" ", "") if len(text) == 5 else text)


def _sample(cells: Row) -> Row:
    spread = filled(cells[:: max(1, len(cells) // 7)])
    if len(spread) > 2 or not any(cells):
        return spread
    return filled(list(dict.fromkeys(cells)))[:9]


def _kind(column: Column, sample: Row, ages: Column) -> Kind:
    numbers = [parse_number(cell) for cell in sample]
    numeric = 2 * sum(number is not None for number in numbers) > len(sample) or not sample
    if numeric and vocabulary.measure_of(column.heading) and not _is_place_code(column):
        return "figures"
    if _is_headed(column, vocabulary.is_year_header) and 2 * sum(map(bool, map(year_of, sample))) > len(
        sample
    ):
        return "year"
    if _is_about_age(column, sample, ages):
        return "age"
    if numeric and not (is_key_like(column.cells) or len(filled(column.cells)) * 5 <= len(column.cells)):
        return "figures"
    return _kind_of_key(column, numeric)


def _is_headed(column: Column, test: Callable[[str], object]) -> bool:
    return any(test(text) for text in (column.own, column.heading, *column.headings[:1]))


def _is_place_code(column: Column) -> bool:
    return bool(vocabulary.place_kind(column.own)) and vocabulary.is_code_header(column.own)


def _is_about_age(column: Column, sample: Row, ages: Column) -> bool:
    if vocabulary.is_width_header(column.own) and column.own != "N":
        # In a survey, n is the number of people asked.
        sizes = [parse_number(cell) or 0 for cell in sample]
        return column.own != "n" or 2 * sum(size in (1, 4, 5, 10) for size in sizes) > len(sizes)
    is_headed = _is_headed(column, vocabulary.is_age_header) or (column.own and column.own == ages.own)
    is_coded = vocabulary.is_code_header(column.own)
    return bool(is_headed) and (
        is_coded or 2 * sum(parse_age(cell) is not None for cell in sample) > len(sample)
    )


def _kind_of_key(column: Column, numeric: bool) -> Kind:
    if _is_headed(column, vocabulary.is_sex_header) or (not numeric and _holds_sexes(column)):
        return "sex"
    if _is_headed(column, vocabulary.place_kind) or (not numeric and _holds_places(column)):
        return "place"
    is_key = vocabulary.is_code_header(column.own) or vocabulary.is_subgroup_header(column.own)
    return "figures" if numeric and not is_key else "text"


def _holds_sexes(column: Column) -> bool:
    distinct = {as_text(cell) for cell in set(column.cells)} - {""}
    if (
        not distinct
        or len(distinct) > 12
        or max(map(len, distinct)) > 30
        or any(map(vocabulary.measure_of, distinct))
    ):
        return False
    sexes = vocabulary.sexes_of(distinct)
    # A lone letter is as likely a quality flag, and a lone "Total" may be any key's total.
    is_weak = len(distinct) == 1 and (len(min(distinct)) == 1 or vocabulary.is_everybody(min(distinct)))
    is_flag = max(map(len, distinct)) == 1 and not {"female", "male"} <= set(sexes.values())
    return all(sexes.values()) and not is_weak and not is_flag


def _with_sexes_in_words(column: Column) -> Column:
    """A column headed "female" that holds only 0 and 1 gives each row's sex."""
    sex = vocabulary.sex_in(column.own)
    if (
        sex not in ("female", "male")
        or column.cells[0] not in _FLAGS
        or not set(column.cells) <= _FLAGS.keys()
    ):
        return column
    other = "male" if sex == "female" else "female"
    is_flag = without(column.own, sex) in ("", "is") and len(column.cells) > _FEWEST_ROWS_A_KEY
    return (
        replace(column, kind="sex", cells=[sex if _FLAGS[c] else other for c in column.cells])
        if is_flag
        else column
    )


def _holds_places(column: Column) -> bool:
    """True for the names of countries under a heading that is not known."""
    distinct = {as_text(cell) for cell in set(column.cells)} - {""}
    named = [text for text in distinct if len(text) > 3 and is_place(text)]
    return 2 * len(named) > len(distinct) and not vocabulary.is_subgroup_header(column.own)


def _holds_years(column: Column) -> bool:
    """True for a key of calendar years under a heading that is not known."""
    if column.kind not in ("figures", "text") or vocabulary.is_known(column.heading):
        return False
    if not year_of(column.cells[0]) or not is_key_like(column.cells):
        return False
    texts = [as_text(cell) for cell in set(column.cells) if not is_blank(cell)]
    return all(text == find_period(text) and (is_number(text) or len(text) == 9) for text in texts)


def _labelled(columns: list[Column], header: Sequence[Texts], age: int) -> list[Column]:
    figures = [column for column in columns if column.kind == "figures"]
    kinds = {column.kind for column in columns}
    over = reaching(header, [column.index for column in figures])
    sexes, years = [""] * len(figures), [""] * len(figures)
    for row, texts in zip(header, over, strict=True):
        if "sex" not in kinds:
            found = _sexes(texts, is_sex_row=age >= 0 and vocabulary.is_sex_header(row[age]))
            sexes = [new or old for new, old in zip(found, sexes, strict=True)]
        if "year" not in kinds:
            years = [_year_in(text) or old for text, old in zip(texts, years, strict=True)]
    labelled = {
        column.index: replace(column, over=tuple(texts[n] for texts in over), sex=sexes[n], year=years[n])
        for n, column in enumerate(figures)
    }
    return [labelled.get(column.index, column) for column in columns]


def _sexes(texts: Texts, is_sex_row: bool) -> Texts:
    found = vocabulary.sexes_of(texts)
    if is_sex_row:
        return [found[text] or vocabulary.SEX_NUMBERS.get(text, "") for text in texts]
    if not {"female", "male"} <= set(found.values()):
        # Alone, "m" is more often a rate and "Total" more often "Total person-years" than a sex.
        words = [says(text, "female", "male", "both") for text in texts]
        totals_count = len(texts) == 1 or any(words)
        found = {
            text: found[text] if is_word or (totals_count and len(text) > 1) else ""
            for text, is_word in zip(texts, words, strict=True)
        }
    return [found[text] for text in texts]


def _year_in(text: str) -> str:
    return vocabulary.period_in_title(text) if len(text) < 60 or vocabulary.measure_of(text) else ""
