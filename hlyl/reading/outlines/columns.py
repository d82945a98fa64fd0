"""What kind of column each one is, from its headings and its own cells."""

import datetime as dt
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from hlyl.labels import SEXES, find_period
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import parse_age
from hlyl.reading.cells.numbers import is_number, parse_number
from hlyl.reading.cells.phrases import says, without
from hlyl.reading.cells.place_names import is_place
from hlyl.reading.grid import Cell, Row, as_text, filled, filled_down, most, spread_over
from hlyl.reading.outlines.headings import Texts, reaching

Kind = Literal["figures", "year", "sex", "place", "age", "text", "unused"]
_FEWEST_ROWS_A_KEY = 8
_PLAIN_MARKS = str.maketrans("’‘–—", "''--", " ")
_TRUE, _FALSE = (1, "1", "TRUE", "True"), (0, "0", "FALSE", "False")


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
    def caption(self) -> str:
        """The lowest of its headings, which stands next to its cells."""
        return self.headings[-1] if self.headings else ""

    @cached_property
    def distinct_texts(self) -> set[str]:
        return set(map(as_text, set(self.cells)))

    @cached_property
    def key_texts(self) -> list[str]:
        """Its cells as a key. Spellings that differ only in case, spaces or typography take the first of them."""
        first: dict[str, str] = {}
        spelling = {}
        for cell in dict.fromkeys(self.cells):
            text = unicodedata.normalize("NFC", as_text(cell).replace("\u200b", "").replace("\ufeff", ""))
            spelling[cell] = first.setdefault(text.casefold().translate(_PLAIN_MARKS), text)
        texts = [spelling[cell] for cell in self.cells]
        if texts[0] and texts.count("") >= (0.5 if self.kind in ("sex", "year") else 0.8) * len(texts):
            # Merged cells leave a label in the first row of its table only.
            return filled_down(texts)
        return texts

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
    spread = filled(spread_over(cells, 7))
    if len(spread) > 2 or not any(cells):
        return spread
    return filled(list(dict.fromkeys(cells)))[:9]


def _kind(column: Column, sample: Row, ages: Column) -> Kind:
    numeric = not sample or most(parse_number(cell) is not None for cell in sample)
    if numeric and vocabulary.measure_of(column.heading) and not _is_place_code(column):
        return "figures"
    if _is_headed(column, vocabulary.is_year_header) and most(map(year_of, sample)):
        return "year"
    if _is_about_age(column, sample, ages):
        return "age"
    if numeric and not (is_key_like(column.cells) or len(filled(column.cells)) * 5 <= len(column.cells)):
        return "figures"
    if _is_headed(column, vocabulary.is_sex_header) or (not numeric and _holds_sexes(column)):
        return "sex"
    if _is_headed(column, vocabulary.place_kind) or (not numeric and _holds_places(column)):
        return "place"
    is_key = vocabulary.is_code_header(column.caption) or vocabulary.is_subgroup_header(column.caption)
    return "figures" if numeric and not is_key else "text"


def _is_headed(column: Column, test: Callable[[str], object]) -> bool:
    return any(test(text) for text in (column.caption, column.heading, *column.headings[:1]))


def _is_place_code(column: Column) -> bool:
    return bool(vocabulary.place_kind(column.caption)) and vocabulary.is_code_header(column.caption)


def _is_about_age(column: Column, sample: Row, ages: Column) -> bool:
    if vocabulary.is_width_header(column.caption) and column.caption != "N":
        # In a survey, n is the number of people asked.
        return column.caption != "n" or most(parse_number(cell) in (1, 4, 5, 10) for cell in sample)
    is_headed = _is_headed(column, vocabulary.is_age_header) or column.caption == ages.caption != ""
    return is_headed and (vocabulary.is_code_header(column.caption) or most(map(parse_age, sample)))


def _holds_sexes(column: Column) -> bool:
    distinct = column.distinct_texts - {""}
    if not 0 < len(distinct) <= 12 or any(len(text) > 30 or vocabulary.measure_of(text) for text in distinct):
        return False
    sexes = vocabulary.sexes_of(distinct)
    # Letters alone are as likely quality flags, and a lone "Total" may be any key's total.
    are_flags = max(map(len, distinct)) == 1 and not {"female", "male"} <= set(sexes.values())
    is_total = len(distinct) == 1 and vocabulary.is_everybody(min(distinct))
    return all(sexes.values()) and not are_flags and not is_total


def _with_sexes_in_words(column: Column) -> Column:
    """A column headed "female" that holds only 0 and 1 gives each row's sex."""
    sex = vocabulary.sex_in(column.caption)
    if sex not in ("female", "male") or without(column.caption, sex) not in ("", "is"):
        return column
    if len(column.cells) <= _FEWEST_ROWS_A_KEY or not all(cell in _TRUE + _FALSE for cell in column.cells):
        return column
    other = "male" if sex == "female" else "female"
    return replace(column, kind="sex", cells=[sex if cell in _TRUE else other for cell in column.cells])


def _holds_places(column: Column) -> bool:
    """True for the names of countries under a heading that is not known."""
    are_places = most(len(text) > 3 and is_place(text) for text in column.distinct_texts if text)
    return are_places and not vocabulary.is_subgroup_header(column.caption)


def _holds_years(column: Column) -> bool:
    """True for a key of calendar years under a heading that is not known."""
    if column.kind not in ("figures", "text") or vocabulary.is_known(column.heading):
        return False
    if not year_of(column.cells[0]) or not is_key_like(column.cells):
        return False
    texts = column.distinct_texts - {""}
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
        words = [says(text, *SEXES) for text in texts]
        totals_count = len(texts) == 1 or any(words)
        found = {
            text: found[text] if is_word or (totals_count and len(text) > 1) else ""
            for text, is_word in zip(texts, words, strict=True)
        }
    return [found[text] for text in texts]


def _year_in(text: str) -> str:
    return vocabulary.period_in_title(text) if len(text) < 60 or vocabulary.measure_of(text) else ""
