"""The population that titles name: a country, an area within it, or a group of its people."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from hlyl.labels import SEXES, Label
from hlyl.places.lookup import find_place, is_territory
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.phrases import matches, says, without, words_of

_BETWEEN_PARTS = re.compile(r"[,:;—–()\[\]|]| [-/] |\. ")
_INSIDE_A_NAME = {"and", "of", "&", "de", "del", "do", "da", "du", "y", "und", "upon", "the"}
_MAY_BE_IN_A_NAME = {"place", "part", "wider"}
_LONGEST_NAME = 6


def is_place(name: str) -> bool:
    return bool(find_place(name)) or is_territory(name)


def population_in(titles: Sequence[str]) -> Label:
    """`titles` run from the top. Only the population and its aliases are filled in."""
    places = [
        part for title in reversed(titles) for part in _parts(title) if len(part) > 3 and is_place(part)
    ]
    names = [name for name in _announced(titles) if name not in places]
    places = [*filter(is_place, names), *places]
    others = [name for name in names if not is_place(name)]
    if places:
        # Scotland says more than the United Kingdom.
        label = Label(population=min(places, key=lambda place: not is_territory(place)))
    else:
        label = Label(population=others.pop(0) if others else "")
        others = []
    for detail in dict.fromkeys([*others[:1], *filter(None, (_people(t, label.population) for t in titles))]):
        label = label.narrowed(detail)
    return label


def names_in(text: str) -> list[str]:
    """The runs of capitalised words that mean nothing else."""
    return [name for part in _parts(text) for name, _ in _names(part)]


def is_bare_name(title: str) -> bool:
    """True for a title such as "Northtown, females, 2019", which gives nothing but the table's label."""
    rest = re.sub(r"\d+(?: to\b)?", "", without(title, *SEXES)).split()
    return bool(rest) and rest == words_of(" ".join(names_in(title))).split()


def _parts(title: str) -> list[str]:
    return [part.strip() for part in _BETWEEN_PARTS.split(title) if part.strip()]


def _announced(titles: Sequence[str]) -> Iterator[str]:
    """The names in the titles that announce a life table, and in the subtitles below them."""
    announces = [says(title, "life_table") or bool(vocabulary.measure_by_words(title)) for title in titles]
    for number, title in reversed(list(enumerate(titles))):
        if announces[number]:
            yield from (
                name for part in _parts(title) for name, sure in _names(part) if sure or is_place(name)
            )
        elif any(announces[:number]) and is_bare_name(title):
            yield from names_in(title)
        else:
            led = re.findall(r"\b(?:for|by|in) ((?:the )?[A-Z][a-z]+(?: [A-Z][a-z]+)*)", title)
            yield from filter(is_place, names_in(title) if is_bare_name(title) else led)


def _names(part: str) -> Iterator[tuple[str, bool]]:
    """Each name, and whether its position marks it as a place. In "Graduated life table" it does not."""
    if is_place(part):
        if _is_long_enough(part):
            yield part, True
        return
    known = _known_words(part, lambda meaning: meaning not in _MAY_BE_IN_A_NAME)
    tokens, position = part.split(), 0
    for is_name, run in groupby(tokens, key=lambda token: _may_be_name(token, known)):
        words = list(run)
        before, after = " ".join(tokens[:position]), " ".join(tokens[position + len(words) :])
        position += len(words)
        led = words[0] in _INSIDE_A_NAME or says(before.rpartition(" ")[2], "of")
        name = _trimmed(words) if is_name else ""
        if name:
            ends_there = not re.sub(r"[\d\s]", "", without(after, *SEXES, "year", "total"))
            follows = not re.search(r"[^\W\d]", without(before, *SEXES, "plain", "life_table"))
            yield name, (ends_there and (follows or led)) or (led and not after[:1].islower())


def _known_words(text: str, counts: Callable[[str], bool]) -> set[str]:
    """The words of the phrases whose meaning `counts`."""
    return {
        word for m in matches(text) if counts(m.meaning) for word in words_of(text)[m.start : m.end].split()
    }


def _may_be_name(token: str, known: set[str]) -> bool:
    if token in _INSIDE_A_NAME:
        return True
    is_word = token[0].isupper() and not any(map(str.isdigit, token))
    return is_word and not set(words_of(token).split()) & known and not vocabulary.measure_by_symbol(token)


def _is_long_enough(name: str) -> bool:
    """Other words of three letters are only by chance a country's code."""
    return len(name) > 3 or name in ("UK", "USA")


def _trimmed(words: list[str]) -> str:
    capitals = [position for position, word in enumerate(words) if word not in _INSIDE_A_NAME]
    name = " ".join(words[capitals[0] : capitals[-1] + 1]).strip(".*") if capitals else ""
    says_something = without(name, "place", "part", "plain") and _is_long_enough(name)
    return name if says_something and len(capitals) <= _LONGEST_NAME else ""


def _people(title: str, place: str) -> str:
    """ "non-Hispanic black", as the title writes it."""
    title = title.replace(place, " ") if place else title
    found = _known_words(title, lambda meaning: meaning == "people")
    if not found or {"urban", "rural"} <= found:
        return ""
    tokens = re.findall(r"[^\W_]+(?:-[^\W_]+)*", title)
    return " ".join(token for token in tokens if set(words_of(token).split()) & {*found, "non"})
