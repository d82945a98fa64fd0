"""Age labels as offices write them, and as spreadsheets mangle them."""

import datetime as dt
import math
import re
import unicodedata
from collections import Counter
from functools import cache, lru_cache
from numbers import Real
from typing import NamedTuple

from hlyl.construction.raw import LONGEST_LIFE
from hlyl.labels import plain
from hlyl.reading.cells.age_words import NAMED_PARTS, words
from hlyl.reading.cells.numbers import without_footnote
from hlyl.reading.grid import Cell, Row


class Age(NamedTuple):
    """`end` is the label's second number, which may be the group's last age or the next group's first.

    It is 0 if the label has none, and inf for an open group. A part of the first year, such as "3 months",
    is age 0 with `days`: the day on which it starts, and its second number in days (0 if it has none).
    """

    start: int
    end: float = 0.0
    days: tuple[float, ...] = ()


_DAYS_IN = {"days": 1.0, "weeks": 7.0, "months": 365 / 12, "years": 365.0}
_SIGNS = {
    ">=": " ge ", "≥": " ge ", "≧": " ge ", ">": " gt ", "+": " plus ", "∞": " inf ",
    "<=": " lt ", "≤": " lt ", "≦": " lt ", "<": " lt ",
}  # fmt: skip
_ONE_OR_TWO_NUMBERS = re.compile(r"(\D*)(\d+)(?:(\D+)(\d+))?(\D*)")
_NO_UPPER_END = re.compile(r"\[?\d+[^\W\d]*\s*(?:[-–—~〜,;]|\.\.+)\s*[\[)]?")
_NO_LOWER_END = re.compile(r"[-–—~〜]\s*\d")
# Chinese, Japanese and Korean leave no space between words.
_FIRST_UNSPACED_LETTER = "\u1100"
_MONTHS = (
    "jan ene gen led", "feb fev uno", "mar mrz bre", "apr avr abr dub", "may mai mag kve", "jun juin giu cvn",
    "jul juil lug cvc", "aug aou ago srp", "sep set zar", "oct okt ott rij", "nov lis", "dec dez dic pro",
)  # fmt: skip
_DATE_SERIALS = range(30_000, 60_000)
# An unknown word is taken for "years" if this many labels have it, and they go beyond a year's weeks.
_FEWEST_WITH_A_UNIT = 8
_WEEKS_IN_A_YEAR = 52
_MOST_PARTS_OF_A_YEAR = 30


def parse_age(cell: Cell) -> Age | None:
    return None if isinstance(cell, bool) else _parse(cell)


def parse_ages(cells: Row) -> list[Age | None]:
    """The ages in a column, where one label can explain another."""
    ages = list(map(parse_age, cells))
    texts = {cell: age for cell, age in zip(cells, ages, strict=True) if isinstance(cell, str)}
    if learnt := _with_unknown_unit([text for text, age in texts.items() if age is None]):
        ages = [age or learnt.get(cell) for cell, age in zip(cells, ages, strict=True)]
    if any(age and age.days for age in texts.values()):
        _carry_units(cells, ages)
    if above := {text for text, age in texts.items() if age and age.end == math.inf and _is_above(text)}:
        for index, cell in enumerate(cells):
            if cell in above and index > 1:
                ages[index] = _after(*ages[index - 2 : index + 1])
    return ages


@lru_cache(maxsize=8192)
def _parse(cell: Cell) -> Age | None:
    if isinstance(cell, dt.date):
        return _from_date(cell.year, cell.month, cell.day)
    if isinstance(cell, Real):
        number = float(cell)
        if not number.is_integer():
            return None
        if int(number) in _DATE_SERIALS:
            return _parse(dt.date(1899, 12, 30) + dt.timedelta(days=number))
        return Age(int(number)) if 0 <= number <= LONGEST_LIFE else None
    if not isinstance(cell, str) or len(cell) > 40:
        return None
    text = _tidy(cell)
    if number_text := re.fullmatch(r"(-?\d+)(?:[.,](\d+))?", text):
        return None if int(number_text[2] or 0) else _parse(float(number_text[1]))
    # Taiwan's tables write 3M for three months.
    text = re.sub(r"^(\d\d?)M$", r"\1 months", text)
    age = _from_date_text(text) or _from_words(text)
    return age if age and age.start <= LONGEST_LIFE else None


def is_total(text: str) -> bool:
    """True for the rows that some tables add to their ages: all ages, age unknown."""
    padded = f" {plain(text)} "
    return bool(re.search(r" (?:tot\w|tot $|unk)", padded)) or any(
        f" {phrase} " in padded for phrase in words("totals")
    )


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFKC", without_footnote(text.strip().strip("'\u200b\ufeff")))


@cache
def _word_pattern() -> re.Pattern[str]:
    unspaced = sorted((word for word in words() if word >= _FIRST_UNSPACED_LETTER), key=len, reverse=True)
    return re.compile("|".join([*unspaced, r"\d+", r"[^\W\d]+"]))


def _words_of(text: str) -> list[str]:
    for sign, word in _SIGNS.items():
        text = text.replace(sign, word)
    # WHO's codes run words together: AGELT1, AGE85PLUS.
    return _word_pattern().findall(re.sub(r"^age(?=lt|\d)", "", plain(text)))


def _phrases(label: list[str]) -> tuple[str, ...] | None:
    """What stands before the first number, that number, what follows up to a second, that one, and the rest."""
    idle = words("fillers", *_DAYS_IN)
    match = _ONE_OR_TWO_NUMBERS.fullmatch(" ".join(word for word in label if word not in idle))
    return tuple(part.strip() for part in match.groups("")) if match else None


def _is_one_of(phrase: str, role: str, after: tuple[str, ...]) -> bool:
    """True for "over" and "and over", or for "under" and "to under"."""
    first, _, rest = phrase.partition(" ")
    return phrase in words(role) or (first in words(*after) and rest in words(role))


def _limits(label: list[str]) -> tuple[int, float] | None:
    """The label's first and second number, whatever their unit."""
    if not (phrases := _phrases(label)):
        return None
    before, first, between, second, after = phrases
    if second:
        # The last form is "5歳以上10歳未満": 5 and over, 10 under.
        is_span = (
            not after and (between in ("", *words("to")) or _is_one_of(between, "under", ("to", "joins")))
        ) or (between in words("upwards") and after in words("under"))
        return (int(first), int(second)) if is_span and before in ("", "from", "ge") else None
    if not before and not after:
        return int(first), 0
    if (not after and before in words("at_least", "more_than")) or (
        before in ("", "from") and _is_one_of(after, "upwards", ("joins", "to"))
    ):
        return int(first), math.inf
    is_under = not (before and after) and _is_one_of(before or after, "under", ("joins",))
    return (0, int(first)) if is_under else None


def _from_words(text: str) -> Age | None:
    if not any(map(str.isdigit, text)):
        days = NAMED_PARTS.get(plain(text))
        return Age(0, days=days) if days else Age(0) if plain(text) in words("birth") else None
    label = _words_of(text)
    if not (limits := _limits(label)) or re.search(r"\d\.\d", text):
        return None
    start, end = limits
    units = [length for word in label for unit, length in _DAYS_IN.items() if word in words(unit)]
    if units and min(units) < _DAYS_IN["years"]:
        return _from_days(start * units[0], end * units[-1])
    if not end and _NO_UPPER_END.fullmatch(text):
        return Age(start, math.inf)
    if not end and _NO_LOWER_END.match(text):
        return Age(0, float(start))
    if sum(map(str.isdecimal, label)) == 2 and not start <= end <= 999:
        return None
    return Age(start, math.inf if end > LONGEST_LIFE else float(end))


def _from_days(first: float, last: float) -> Age | None:
    """Whole years where the label covers them, as "12-23 months" does; else a part of the first year."""
    year, slack = _DAYS_IN["years"], _DAYS_IN["months"] + 1
    if math.isinf(last) or (last and last < first):
        return None
    start, end = round(first / year), round(last / year)
    if abs(first - start * year) < 1 and (end > start and -slack < last - end * year <= 1):
        return Age(start, float(end))
    if abs(first - year) < 1 and not last:
        return Age(1)
    return Age(0, days=(first, last)) if max(first, last) <= year + 1 else None


def _with_unknown_unit(texts: list[str]) -> dict[Cell, Age]:
    """Labels such as "5 gadi", where so many have the same word that it can only mean years."""
    labels = {text: _words_of(_tidy(text)) for text in texts[:2000] if len(text) <= 40 and text[:1].isdigit()}
    unknown = Counter(word for label in labels.values() for word in set(label) - words() if word.isalpha())
    unit, count = unknown.most_common(1)[0] if unknown else ("", 0)
    if count < _FEWEST_WITH_A_UNIT:
        return {}
    with_unit = {
        text: [word for word in label if word != unit] for text, label in labels.items() if unit in label
    }
    found: dict[Cell, Age] = {
        text: age for text, label in with_unit.items() if (age := _from_words(" ".join(label)))
    }
    oldest = max((age.start for age in found.values()), default=0)
    if oldest <= _WEEKS_IN_A_YEAR:
        return {}
    for text, label in with_unit.items():
        # Further unknown words, on the highest age alone, say "and over".
        if text not in found and label[0].isdecimal() and oldest < int(label[0]) <= LONGEST_LIFE:
            found[text] = Age(int(label[0]), math.inf)
    return found


def _carry_units(cells: Row, ages: list[Age | None]) -> None:
    """In "0 weeks, 1, 2, 2 months, 3, 6, 0 years, 1", a unit holds for the bare numbers that rise after it."""
    for index, age in enumerate(ages):
        label = _words_of(str(cells[index])) if age and age.days else []
        unit = next((word for word in reversed(label) if word in words("days", "weeks", "months")), "")
        if not (age and unit):
            continue
        run: list[Age] = []
        for cell in cells[index + 1 : index + 1 + _MOST_PARTS_OF_A_YEAR]:
            text = f"{cell:g}" if isinstance(cell, float) else str(cell)
            part = parse_age(f"{text} {unit}") if re.fullmatch(r"[\d\W]+", text) else None
            if not (part and part.days > (run[-1] if run else age).days):
                break
            run.append(part)
        # If whole years simply go on from these numbers, then they were years too.
        following = ages[index + 1 + len(run) : index + 2 + len(run)]
        if following and following[0] and following[0].start <= 1:
            ages[index + 1 : index + 1 + len(run)] = run


def _is_above(text: str) -> bool:
    phrases = _phrases(_words_of(_tidy(text)))
    return phrases is not None and phrases[0] in words("more_than")


def _after(earlier: Age | None, previous: Age | None, open_group: Age | None) -> Age | None:
    """After 75-79 and 80-84, "over 84" starts at 85."""
    if earlier and previous and open_group:
        names_last_ages = previous.start - (earlier.end or earlier.start) == 1
        if names_last_ages and open_group.start == (previous.end or previous.start):
            return Age(open_group.start + 1, math.inf)
    return open_group


def _from_date(year: int, month: int, day: int) -> Age | None:
    """1-4 became 4 January or 1 April; 10-14 became 14 October or October 2014."""
    first, last = sorted((month, day))
    if day == 1 and month >= 10 and year % 100 - month in (1, 4, 5):
        return Age(month, year % 100)
    return Age(first, last) if last - first in (1, 4, 5) or (first, last) == (1, 4) else None


def _from_date_text(text: str) -> Age | None:
    if match := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)(?:[ T].*)?", text):
        return _from_date(*map(int, match.groups()))
    if match := re.fullmatch(r"(\d\d?)[./-] ?(\d\d?)[./-] ?(\d{4}|\d\d)", text):
        first, second, year = map(int, match.groups())
        return _from_date(year, first, second) or _from_date(year, second, first)
    if match := re.fullmatch(r"(\d\d?)[月월] ?(\d\d?)[日일]", text):
        return _from_date(0, *map(int, match.groups()))
    parts = sorted(plain(text).split())
    if len(parts) == 2 and parts[0].isdecimal():
        for month, names in enumerate(_MONTHS, start=1):
            if parts[1].startswith(tuple(names.split())) and len(parts[1]) <= 5:
                return _from_date(0, month, int(parts[0]))
    return None
