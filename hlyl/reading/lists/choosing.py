"""Keep the rows and columns that go with a life table: its sex, its year and its area."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from hlyl.errors import InputError
from hlyl.labels import SEXES, find_period, period_span, plain
from hlyl.places.lookup import find_place
from hlyl.reading.cells.vocabulary import SEX_NUMBERS, sex_named
from hlyl.reading.grid import Grid, as_text, column_letter
from hlyl.reading.grids.opening import OPENING_WORDS
from hlyl.reading.lists.request import Request
from hlyl.reading.lists.reshaping import TurnedColumn
from hlyl.reading.lists.unpivoting import Unpivoted, UnpivotedColumn
from hlyl.reading.outlines.outline import Column, Outline
from hlyl.reading.outlines.references import column_index, reference_to

Item = TypeVar("Item")
Names = tuple[str, ...]
_KINDS = {"population": "place", "sex": "sex", "year": "year"}
_PLURALS = {"population": "areas", "sex": "sexes", "year": "years"}
_READERS: dict[str, Callable[[str], str]] = {"sex": sex_named, "year": find_period}
_MOST_LISTED = 8


@dataclass(frozen=True, eq=False)
class Entry:
    """One row of a block."""

    block: Outline
    position: int

    @property
    def row(self) -> int:
        """As the analyst counts them, from 1."""
        return self.block.rows[self.position] + 1

    @property
    def where(self) -> str:
        """How a message about this row begins."""
        return place_of(self.block, self.row - 1)

    def cell(self, index: int) -> object:
        cells = self.block.grid.rows[self.row - 1]
        return cells[index] if index < len(cells) else None

    def text(self, index: int) -> str:
        return as_text(self.cell(index))

    def neighbours(self) -> list[int]:
        """The rows of the grid beside this one that are no part of the block, counted from 0."""
        rows, own = self.block.rows, self.block.rows[self.position]
        before = rows[self.position - 1] + 1 if self.position else max(own - 1, 0)
        is_followed = self.position + 1 < len(rows) and rows[self.position + 1] == own + 1
        return [
            *range(before, own),
            *([] if is_followed or own + 1 >= len(self.block.grid.rows) else [own + 1]),
        ]


def place_of(block: Outline, number: int) -> str:
    if isinstance(block, Unpivoted):
        row, column = block.origins[number]
        return f"Row {row + 1}, column {column_letter(column)}"
    return f"Column {column_letter(number)}" if isinstance(block.age, TurnedColumn) else f"Row {number + 1}"


def named(column: Column) -> str:
    if isinstance(column, UnpivotedColumn):
        return "the age" if column.kind == "age" else "the figure"
    is_row = isinstance(column, TurnedColumn)
    place = f"row {column.index + 1}" if is_row else f"column {column_letter(column.index)}"
    return f"{column.heading!r} ({place})" if column.heading else place


def reference(column: Column, grid: Grid) -> str:
    """How an option names the column."""
    return str(column.index + 1) if isinstance(column, TurnedColumn) else reference_to(column.index, grid)


def some_of(values: Iterable[str]) -> str:
    distinct = [value or "(not stated)" for value in dict.fromkeys(values)]
    if len(distinct) > _MOST_LISTED and all(map(period_span, distinct)):
        return f"{min(distinct)} to {max(distinct)}"
    return "; ".join(distinct[:_MOST_LISTED]) + ("; ..." if len(distinct) > _MOST_LISTED else "")


class Keys(NamedTuple):
    """The label of a row. Each key has all its names, such as an area's name and its code."""

    population: Names
    sex: Names
    year: Names


class KeyedRows:
    """The rows of a source by area, sex and year, so that each of many life tables finds its own at once."""

    def __init__(self, blocks: Sequence[Outline], request: Request) -> None:
        entries = [Entry(block, position) for block in blocks for position in range(len(block.rows))]
        for heading, value in request.keys.items():
            entries = _with_value(entries, heading, value, request)
        keys = {block: list(map(Keys, *(_key_values(block, key) for key in _KINDS))) for block in blocks}
        self._entries = entries
        self._numbers: dict[Keys, list[int]] = {}
        for number, entry in enumerate(entries):
            self._numbers.setdefault(keys[entry.block][entry.position], []).append(number)
        self._by_place: dict[str, list[Keys]] = {}
        for own in self._numbers:
            for place in {_place_key(name) for name in own.population if name} or {""}:
                self._by_place.setdefault(place, []).append(own)

    @property
    def all_keys(self) -> list[Keys]:
        return list(self._numbers)

    def of_one_place(self, name: str) -> list[Keys]:
        """If just one place has this name, its keys and those of no stated place."""
        own = self._by_place.get(_place_key(name), []) if name else []
        is_one = len({tuple(map(plain, keys.population)) for keys in own}) == 1
        return [*own, *self._by_place.get("", [])] if is_one else []

    def entries(self, keys: Iterable[Keys]) -> list[Entry]:
        return [self._entries[number] for number in sorted(n for own in keys for n in self._numbers[own])]


def _with_value(entries: list[Entry], heading: str, value: str, request: Request) -> list[Entry]:
    indices = {grid: column_index(heading, grid) for grid in {entry.block.grid for entry in entries}}
    texts = {x: x.text(index) for x in entries if (index := indices[x.block.grid]) is not None}
    if not texts:
        roles = ", ".join(("age", *request.roles, *_KINDS, *OPENING_WORDS))
        raise InputError(f"{heading!r} is neither the heading of a column nor one of: {roles}.")
    texts = dict(zip(texts, filled_down(list(texts.values())), strict=True))
    present = set(map(plain, texts.values()))
    wanted = [value] if plain(value) in present else value.split("+")
    if lacking := [one for one in wanted if plain(one) not in present]:
        raise InputError(f"No row has {heading} {lacking[0]!r}. The list has: {some_of(texts.values())}.")
    kept = set(map(plain, wanted))
    return [entry for entry, text in texts.items() if plain(text) in kept]


@dataclass
class Chooser:
    """Narrows a list down to what is asked for, and collects notes on what it assumed.

    `keys_found` are those of population, sex and year that the list turned out to state.
    """

    request: Request
    notes: list[str] = field(default_factory=list)
    keys_found: set[str] = field(default_factory=set)

    def rows(self, rows: KeyedRows) -> list[Entry]:
        # An area's code tells it from another of the same name.
        codes = () if self.request.given("population") else self.request.label.aliases
        exact = next(filter(None, map(rows.of_one_place, [self.request.wanted("population"), *codes])), None)
        kept = exact or rows.all_keys
        if exact:
            self.keys_found.add("population")
        for key in ("sex", "year") if exact else _KINDS:
            kept = self._kept(key, kept, [getattr(own, key) for own in kept])
        return rows.entries(kept)

    def columns(self, columns: Sequence[Column]) -> list[Column]:
        """Of columns that measure the same thing, those headed by the right sex, year and area, or by none."""
        kept = list(columns)
        # A sex that only a neighbour's heading names, as in "male_se, prevalence", says nothing.
        texts = [text for column in kept for text in (*column.headings, *column.spanning)]
        sexes = {column.sex for column in kept}
        if sexes & {"female", "male"} and (len(sexes) > 1 or sexes & set(map(sex_named, texts))):
            kept = self._kept("sex", kept, [(column.sex,) for column in kept])
        kept = self._kept("year", kept, [(column.year,) for column in kept])
        places = [self._place_in(column) for column in kept]
        if all(places):
            return self._kept("population", kept, places)
        wanted = self.request.wanted("population")
        return [c for c, own in zip(kept, places, strict=True) if own and same_place(wanted, own[0])] or kept

    def _place_in(self, column: Column) -> Names:
        wanted = self.request.wanted("population")
        # Short codes are passed over, since SE is a standard error more often than Sweden.
        texts = (*column.headings, *column.spanning)
        return tuple(
            text for text in texts if len(text) > 2 and (same_place(wanted, text) or find_place(text))
        )[:1]

    def _kept(self, key: str, items: list[Item], values: Sequence[Names]) -> list[Item]:
        stated = [names for names in dict.fromkeys(values) if any(names)]
        if not stated:
            return items
        self.keys_found.add(key)
        chosen = self._choice(key, stated)
        unknown = [names[0] for names in stated if names not in chosen and names[0] not in SEXES]
        if key == "sex" and unknown:
            self.notes.append(f"These sexes are not known, and their rows were not used: {some_of(unknown)}.")
        # A heading with no sex, beside Males and Females, is for both sexes.
        keeps_unstated = key != "sex" or len(stated) == 1 or not chosen
        return [
            item
            for item, names in zip(items, values, strict=True)
            if names in chosen or (keeps_unstated and not any(names))
        ]

    def _choice(self, key: str, stated: Sequence[Names]) -> Collection[Names]:
        given, wanted = self.request.given(key), self.request.wanted(key)
        for matches in _MATCHES[key] if wanted else ():
            found = [names for names in stated if any(matches(wanted, name) for name in names if name)]
            if len({tuple(map(plain, names)) for names in found}) == 1:
                self._note_if_not_the_tables(key, found[0])
                return set(found)
        shown = [next(filter(None, names)) for names in stated]
        is_one = len({tuple(map(plain, names)) for names in stated}) == 1
        if is_one and not given and (key != "sex" or not wanted or shown[0] == "both"):
            if wanted:
                people = "both sexes" if shown[0] == "both" else shown[0]
                self.notes.append(f"The list of {self.request.subject} is for {people}, not for {wanted}.")
            return stated
        if given:
            raise InputError(f"The list has nothing for {key} {given!r}. It has: {some_of(shown)}.")
        cause = (
            f"The life table is for {wanted}, but the list has these {_PLURALS[key]}"
            if wanted
            else f"The list has several {_PLURALS[key]}"
        )
        in_cells = f"Give a range that holds one {key}" + (", or leave out its heading." if is_one else ".")
        raise InputError(
            f"{cause}: {some_of(shown)}. {self.request.advice(key, _likeliest(key, wanted, shown), in_cells)}"
        )

    def _note_if_not_the_tables(self, key: str, chosen: Names) -> None:
        own = str(getattr(self.request.label, key))
        if (
            own
            and self.request.given(key)
            and not any(test(own, name) for test in _MATCHES[key] for name in chosen)
        ):
            name = next(filter(None, chosen))
            self.notes.append(
                f"As you asked, the list of {self.request.subject} is for {name}, not for {own}."
            )

    def one_block(self, entries: Sequence[Entry]) -> Outline:
        """The header that the rows stand under. A list may go on after a gap or a repeated header."""
        first, *others = dict.fromkeys(entry.block for entry in entries)
        if sheets := [block.grid for block in others if block.grid is not first.grid]:
            names = some_of(grid.sheet or grid.file for grid in (first.grid, *sheets))
            advice = self.request.advice("sheet", first.grid.sheet) if first.grid.sheet else "Give one file."
            raise InputError(f"There are several lists, in: {names}. {advice}")
        headings = {column.index: column.heading for column in first.columns}
        for block in others:
            if any(column.heading not in ("", headings.get(column.index)) for column in block.columns):
                raise InputError(
                    f"Row {block.rows[0] + 1} begins a second list, under other headings. Give only one."
                )
        return first


def _likeliest(key: str, wanted: str, shown: Sequence[str]) -> str:
    """The value to advise: the nearest year, or both sexes. Another area is never a likely stand-in."""
    own = period_span(find_period(wanted))
    if key == "year" and own:
        return min(shown, key=lambda year: abs(sum(period_span(year) or (0, 0)) - sum(own)))
    if key == "population" and wanted and len(shown) > 1:
        return "NAME"
    return "both" if "both" in shown else shown[-1]


def _key_values(block: Outline, key: str) -> list[Names]:
    """For each row, what the key's columns say, or else what the titles say."""
    columns = [column for column in block.columns if column.kind == _KINDS[key]]
    if not columns:
        is_in_headings = key != "population" and any(getattr(column, key) for column in block.figures)
        own = "" if is_in_headings else getattr(block.label, key)
        # A sheet's name is taken for the population, but "Prevalence" is not one.
        is_doubtful = key == "population" and own == block.grid.sheet.strip() and not find_place(own)
        return [("" if is_doubtful else own,)] * len(block.rows)
    return list(zip(*(filled_down(_meanings(column)) for column in columns), strict=True))


def _meanings(column: Column) -> list[str]:
    texts = list(map(as_text, column.cells))
    distinct = set(texts)
    read = _READERS.get(column.kind, str)
    # As in life tables, 1 is male and 2 is female. Other codes must be chosen by the analyst.
    is_numbered = column.kind == "sex" and {"1", "2"} <= distinct <= {"", *SEX_NUMBERS}
    meanings = SEX_NUMBERS if is_numbered else {text: read(text) for text in distinct}
    return [meanings.get(text) or text for text in texts]


def filled_down(texts: Sequence[str]) -> list[str]:
    """Merged cells name a group of rows once, in its first row."""
    filled = list(texts)
    for index in range(1, len(filled)):
        filled[index] = filled[index] or filled[index - 1]
    return filled


def same_place(wanted: str, name: str) -> bool:
    return _place_key(wanted) == _place_key(name)


def _place_key(name: str) -> str:
    place = find_place(name)
    return place.code if place else plain(name)


def _shares_a_year(wanted: str, period: str) -> bool:
    first, second = period_span(find_period(wanted)), period_span(period)
    return bool(first and second and first[0] <= second[1] and second[0] <= first[1])


def _has_same_middle(wanted: str, period: str) -> bool:
    first, second = period_span(find_period(wanted)), period_span(period)
    return bool(first and second and sum(first) == sum(second))


# For each key, ever looser ways to match. The first that leaves one value decides.
_MATCHES: dict[str, tuple[Callable[[str, str], bool], ...]] = {
    "population": (same_place,),
    "sex": (lambda wanted, sex: sex in (sex_named(wanted), wanted, SEX_NUMBERS.get(wanted)),),
    "year": (lambda wanted, year: (find_period(wanted) or wanted) == year, _has_same_middle, _shares_a_year),
}
