"""Keep the rows and columns that go with a life table: its area, its sex and its year."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, TypeVar

from hlyl.errors import InputError
from hlyl.labels import SEXES, find_period, period_span, plain
from hlyl.places.lookup import find_place
from hlyl.reading.cells.vocabulary import SEX_NUMBERS, sex_named
from hlyl.reading.grid import filled_down
from hlyl.reading.grids.opening import OPENING_WORDS
from hlyl.reading.lists.blocks import Block, Entry
from hlyl.reading.lists.request import KEYS, Request
from hlyl.reading.outlines.columns import Column
from hlyl.reading.outlines.references import column_index

Item = TypeVar("Item")
# All that a row says of one key, such as its area's name and code.
Names = tuple[str, ...]
_PLURALS = {"population": "areas", "sex": "sexes", "year": "years"}
_READERS: dict[str, Callable[[str], str | None]] = {"sex": sex_named, "year": find_period}
_MOST_LISTED = 8


def some_of(values: Iterable[str]) -> str:
    distinct = [value or "(not stated)" for value in dict.fromkeys(values)]
    if len(distinct) > _MOST_LISTED and all(map(period_span, distinct)):
        return f"{min(distinct)} to {max(distinct)}"
    return "; ".join(distinct[:_MOST_LISTED]) + ("; ..." if len(distinct) > _MOST_LISTED else "")


class Group(NamedTuple):
    population: Names
    sex: Names
    year: Names


class Populations:
    """A file's rows, split by area, sex and year, so that each of many life tables finds its own at once."""

    def __init__(self, blocks: Sequence[Block], request: Request) -> None:
        self.blocks, self.request = blocks, request
        self._entries = [entry for block in blocks for entry in block.entries()]
        kept = _with_stated_values(self._entries, request)
        groups = (group for block in blocks for group in map(Group, *(_names(block, key) for key in KEYS)))
        self.groups: dict[Group, list[int]] = {}
        for position, (entry, group) in enumerate(zip(self._entries, groups, strict=True)):
            if entry in kept:
                self.groups.setdefault(group, []).append(position)
        self.places = list(dict.fromkeys(group.population for group in self.groups if any(group.population)))
        self._by_place: dict[str, list[Group]] = {}
        for group in self.groups:
            for place in {_place_key(name) for name in group.population if name} or {""}:
                self._by_place.setdefault(place, []).append(group)

    def of_place(self, names: Iterable[str]) -> list[Group]:
        """The groups of the first name that just one place has, with those of no stated place."""
        for name in filter(None, names):
            own = self._by_place.get(_place_key(name), [])
            if _are_one([group.population for group in own]):
                return [*own, *self._by_place.get("", [])]
        return []

    def entries(self, groups: Iterable[Group]) -> list[Entry]:
        """In the order of the file."""
        positions = sorted(position for group in groups for position in self.groups[group])
        return [self._entries[position] for position in positions]


def _names(block: Block, key: str) -> Iterable[Names]:
    """For each row, what the key's columns say, or else what the titles say."""
    kind = "place" if key == "population" else key
    if columns := [column for column in block.columns if column.kind == kind]:
        return zip(*map(_meanings, columns), strict=True)
    name = getattr(block.label, key)
    if key == "population":
        # A sheet's name is taken for the population, but "Prevalence" is not one.
        is_void = name == block.grid.sheet.strip() and not find_place(name)
    else:
        is_void = any(getattr(column, key) for column in block.figures)
    return [("" if is_void else name,)] * len(block.rows)


def _meanings(column: Column) -> list[str]:
    distinct, read = set(column.key_texts), _READERS.get(column.kind, str)
    # As in life tables, 1 is male and 2 is female. Other codes must be chosen by the analyst.
    if column.kind == "sex" and {"1", "2"} <= distinct <= {"", *SEX_NUMBERS}:
        read = SEX_NUMBERS.get
    meanings = {text: read(text) or text for text in distinct}
    return filled_down(meanings[text] for text in column.key_texts)


def _with_stated_values(entries: list[Entry], request: Request) -> set[Entry]:
    """The rows that the analyst keeps by a column's heading, as in level=severe or cause=A+B."""
    for heading, value in request.keys.items():
        indices = {grid: column_index(heading, grid) for grid in {entry.block.grid for entry in entries}}
        texts = {one: one.text(index) for one in entries if (index := indices[one.block.grid]) is not None}
        if not texts:
            roles = ", ".join(("age", *request.roles, *KEYS, *OPENING_WORDS))
            raise InputError(f"{heading!r} is neither the heading of a column nor one of: {roles}.")
        values = filled_down(texts.values())
        present = set(map(plain, values))
        wanted = [value] if plain(value) in present else value.split("+")
        if lacking := [one for one in wanted if plain(one) not in present]:
            raise InputError(f"No row has {heading} {lacking[0]!r}. The list has: {some_of(values)}.")
        kept = set(map(plain, wanted))
        entries = [entry for entry, text in zip(texts, values, strict=True) if plain(text) in kept]
    return set(entries)


@dataclass
class Chooser:
    """Narrows a list down to what is asked for, and collects notes on what it assumed.

    `keys_found` are those of population, sex and year that the list turned out to state.
    """

    request: Request
    notes: list[str] = field(default_factory=list)
    keys_found: set[str] = field(default_factory=set)

    def rows(self, populations: Populations) -> list[Entry]:
        # An area's code tells it from another of the same name.
        codes = () if self.request.given("population") else self.request.label.aliases
        kept = populations.of_place([self.request.wanted("population"), *codes])
        if populations.places:
            self.keys_found.add("population")
            if not kept:
                self._the_only("population", populations.places)
        kept = kept or list(populations.groups)
        kept = self._kept("sex", kept, [group.sex for group in kept])
        kept = self._kept("year", kept, [group.year for group in kept])
        return populations.entries(kept)

    def columns(self, columns: Sequence[Column]) -> list[Column]:
        """Of columns that measure the same thing, those headed by the right sex, year and area, or by none."""
        kept = list(columns)
        # A sex that only a neighbour's heading names, as in "male_se, prevalence", says nothing.
        texts = (text for column in kept for text in (*column.headings, *column.spanning))
        sexes = {column.sex for column in kept}
        if sexes & {"female", "male"} and (len(sexes) > 1 or sexes & set(map(sex_named, texts))):
            kept = self._kept("sex", kept, [(column.sex,) for column in kept])
        kept = self._kept("year", kept, [(column.year,) for column in kept])
        wanted = self.request.wanted("population")
        places = {column: _place_in(column, wanted) for column in kept}
        if not all(places.values()):
            # Among headings that name no area, one that names another area is no reason to refuse.
            places = {c: place for c, place in places.items() if place and same_place(wanted, place)}
        return self._kept("population", list(places), [(place,) for place in places.values()]) or kept

    def _kept(self, key: str, items: list[Item], values: Sequence[Names]) -> list[Item]:
        stated = [names for names in dict.fromkeys(values) if any(names)]
        if not stated:
            return items
        self.keys_found.add(key)
        chosen = self._matching(key, stated) or self._the_only(key, stated)
        unknown = [names[0] for names in stated if names not in chosen and names[0] not in SEXES]
        if key == "sex" and unknown:
            self.notes.append(f"These sexes are not known, and their rows were not used: {some_of(unknown)}.")
        # A heading with no sex, beside Males and Females, is for both sexes.
        keeps_unstated = key != "sex" or len(stated) == 1
        return [
            item
            for item, names in zip(items, values, strict=True)
            if names in chosen or (keeps_unstated and not any(names))
        ]

    def _matching(self, key: str, stated: Sequence[Names]) -> Collection[Names]:
        """The spellings of the one value that is wanted, if the list has it."""
        wanted, own = self.request.wanted(key), str(getattr(self.request.label, key))
        for matches in _MATCHES[key] if wanted else ():
            found = [names for names in stated if any(matches(wanted, name) for name in names if name)]
            if _are_one(found):
                if own and not any(test(own, name) for test in _MATCHES[key] for name in found[0]):
                    subject, name = self.request.subject, _first(found[0])
                    self.notes.append(f"As you asked, the list of {subject} is for {name}, not for {own}.")
                return found
        return ()

    def _the_only(self, key: str, stated: Sequence[Names]) -> Collection[Names]:
        """A list for one other area or year, or for both sexes, stands in for the one wanted. Any other is refused."""
        wanted, shown, is_one = self.request.wanted(key), list(map(_first, stated)), _are_one(stated)
        if self.request.given(key):
            raise InputError(f"The list has nothing for {key} {wanted!r}. It has: {some_of(shown)}.")
        if is_one and (key != "sex" or not wanted or shown[0] == "both"):
            if wanted:
                people = "both sexes" if shown[0] == "both" else shown[0]
                self.notes.append(f"The list of {self.request.subject} is for {people}, not for {wanted}.")
            return stated
        cause = (
            f"The life table is for {wanted}, but the list has these" if wanted else "The list has several"
        )
        in_cells = f"Give a range that holds one {key}" + (", or leave out its heading." if is_one else ".")
        advice = self.request.advice(key, _likeliest(key, wanted, shown), in_cells)
        raise InputError(f"{cause} {_PLURALS[key]}: {some_of(shown)}. {advice}")


def _are_one(values: Sequence[Names]) -> bool:
    """True if there are values, and they differ only in their spelling."""
    spellings = (tuple(map(plain, names)) for names in values)
    return bool(values) and all(one == other for one, other in pairwise(spellings))


def _first(names: Names) -> str:
    return next(filter(None, names))


def _likeliest(key: str, wanted: str, shown: Sequence[str]) -> str:
    """The value to advise: the nearest year, or both sexes. Another area is never a likely stand-in."""
    own = period_span(find_period(wanted))
    if key == "year" and own:
        return min(shown, key=lambda year: abs(sum(period_span(year) or (0, 0)) - sum(own)))
    if key == "population" and wanted and len(shown) > 1:
        return "NAME"
    return "both" if "both" in shown else shown[-1]


def _place_in(column: Column, wanted: str) -> str:
    # Short codes are passed over, since SE is a standard error more often than Sweden.
    texts = (text for text in (*column.headings, *column.spanning) if len(text) > 2)
    return next((text for text in texts if same_place(wanted, text) or find_place(text)), "")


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
