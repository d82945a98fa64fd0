"""Find the phrases of `languages` in a text."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from hlyl.reading.cells.languages import LANGUAGES
from hlyl.reading.cells.list_words import LIST_WORDS

_ACCENTS = re.compile("[\u0300-\u036f]")
_LETTERS = str.maketrans({"ł": "l", "ø": "o", "æ": "ae", "ð": "d", "’": "'"})
_EAST_ASIA = "\u2e80"
_WORD = re.compile(r"[^\W_]+")
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=\d)(?=[A-Z])")


class Match(NamedTuple):
    """A phrase's entry, and where it starts and ends in the text's words, joined by single spaces."""

    meaning: str
    start: int
    end: int


def _folded(text: str) -> str:
    text = text.casefold()
    if text.isascii():
        return text
    bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", text.translate(_LETTERS)))
    return unicodedata.normalize("NFC", bare)


@lru_cache(maxsize=4096)
def words_of(text: str) -> str:
    """Lower case and without accents. "DeathProb" and "death_prob" are both two words."""
    return " ".join(_WORD.findall(_folded(_CAMEL_CASE.sub(" ", text))))


@cache
def _index() -> dict[str, list[tuple[str, list[str]]]]:
    """Phrases by their first two letters. Plain look-ups keep the first worksheet call quick."""
    index = defaultdict(list)
    for language in (*LANGUAGES, LIST_WORDS):
        for meaning, phrases in language.items():
            for phrase in _folded(phrases).split(", "):
                inside_words = phrase[-1] >= _EAST_ASIA and len(phrase) > 1
                key = "inside" if inside_words else "*" if phrase[0] == "*" else phrase.split()[0][:2]
                index[key].append((meaning, phrase.split()))
    return dict(index)


def _fits(word: str, pattern: str) -> bool:
    if "*" not in pattern:
        return word == pattern
    core = pattern.strip("*")
    if pattern[0] != "*":
        return word.startswith(core)
    return core in word if pattern[-1] == "*" else word.endswith(core)


def _find(joined: str) -> Iterator[Match]:
    index, words, start = _index(), joined.split(), 0
    for position, word in enumerate(words):
        for meaning, patterns in (*index.get(word[:2], ()), *index["*"]):
            if _fits(word, patterns[0]):
                run = words[position : position + len(patterns)]
                if len(run) == len(patterns) and all(map(_fits, run, patterns)):
                    yield Match(meaning, start, start + len(" ".join(run)))
        start += len(word) + 1
    if not joined.isascii():
        for meaning, (phrase,) in index["inside"]:
            if (start := joined.find(phrase)) >= 0:
                yield Match(meaning, start, start + len(phrase))


@lru_cache(maxsize=4096)
def _all_matches(text: str) -> tuple[Match, ...]:
    return tuple(_find(words_of(text)))


def matches(text: str) -> tuple[Match, ...]:
    """The phrases that mean something in a life table."""
    return tuple(match for match in _all_matches(text) if match.meaning not in LIST_WORDS)


def says(text: str, *meanings: str) -> bool:
    return any(match.meaning in meanings for match in _all_matches(text))


def said(text: str, meanings: tuple[str, ...]) -> list[str]:
    """Those of `meanings` that the text has, in their order. A phrase inside a longer one does not count."""
    found = [match for match in _all_matches(text) if match.meaning in meanings]
    longest = {
        match.meaning
        for match in found
        if not any(o.start <= match.start and match.end <= o.end and o[1:] != match[1:] for o in found)
    }
    return [meaning for meaning in meanings if meaning in longest]


def without(text: str, *meanings: str) -> str:
    """The words that are left when phrases with these meanings, or with any, are taken out."""
    letters = list(words_of(text))
    found = (
        [match for match in _all_matches(text) if match.meaning in meanings] if meanings else matches(text)
    )
    for _, start, end in found:
        letters[start:end] = " " * (end - start)
    return " ".join("".join(letters).split())
