"""What takes more than a phrase to tell from a heading: its unit, and whether it speaks of good or ill health."""

import re
from collections.abc import Iterable
from functools import lru_cache

from hlyl.labels import plain
from hlyl.reading.cells import phrases, vocabulary
from hlyl.reading.cells.phrases import says
from hlyl.reading.outlines.columns import Column
from hlyl.sampling.normal import DEFAULT_LEVEL

_ILL = (
    r"ill|illness\w*|unhealthy|sick\w*|disab\w+|limit(?:ed|ing|ations?)|handicap\w*|impair\w+|morbid\w+|diseases?"
    r"|chronic\w*|depend\w+|dementia|gali|adl|iadl|poor|bad|incap\w*|limites|limitees|mauvaise?|malad\w+"  # en, fr
    r"|behinder\w+|ein(?:ge)?schrank\w+|krank\w*|schlecht\w*|pflegebed\w+|beperk\w+|ongezond\w*|slechte?"  # de, nl
    r"|discapacidad\w*|limita[cz]\w+|enferm\w+|mala|cattiva|deficiencia|doen[ct]\w+"  # es, it, pt
    r"|niepełnospr\w+|ogranicz\w+|omezeni\w*|nedsatt\w*|nedsat|инвалид\w*|ограничен\w+"  # pl, cs, Nordic, ru
    r"|不健康\w*"
)
_WELL = (
    r"healthy(?! (?:life|le|years|ageing|aging|people))|good|excellent|independent|unlimited|nondisabled|bonne?"
    r"|gesunde?[mnr]?|gute?[mnr]?|gezonde?|goede?|buen[ao]|buona|boa|saludables?|saudave\w+|sanos|dobr\w+|godt?"
    r"|здоров(?:ые|ых)|хорош\w+|健康(?:割合|率|者\w*)"
)
_NOT = (
    r"no(?! (?:of|with|in)\b)|not|non|without|free (?:of|from)|less than|below|absence of|sans|pas|aucune?|ohne|keine?"
    r"|nicht|zonder|geen|niet|sin|senza|sem|nao|bez|utan|uden|uten|без"
)
_NEGATED = rf"\b(?:{_NOT}) (?:(?!with |and |or )\w+ ){{0,3}}?(?:{{words}})\b"

DEATHS = ("deaths", "deaths in short")


def whole_heading(column: Column) -> str:
    return " ".join((*column.spanning, column.heading))


def spaced(text: str) -> str:
    """ "Good Health" for "GoodHealth"."""
    return re.sub(r"(?<=[A-Za-z][a-z])(?=[A-Z][A-Za-z])", " ", text)


def without(text: str, *meanings: str) -> str:
    """The text, as it is written, less the words that have these meanings: "neoplasm" for "neoplasm_deaths"."""
    words = re.split(r"[\s_]+", text)
    kept = [word for word in words if phrases.without(word, *meanings) or not says(word, *meanings)]
    return " ".join(kept).strip(" ,:;-")


def counts(text: str) -> bool:
    """A heading that ends in "No." counts something, but "No limitation" does not, nor does the n of nMx."""
    return says(re.sub(r"\bn(?=[A-MO-Z]x)", "", text), "count") or plain(text).split()[-1:] == ["no"]


def is_in_thousands(text: str) -> bool:
    return says(text, "thousands") or (says(text, "in thousands") and not per(text))


@lru_cache(maxsize=1024)
def per(text: str) -> float | None:
    """100 for "%", 1000 for "per 1,000", and so on. The level of an interval, as in "95% CI", is no unit."""
    if match := re.search(r"\b(?:per|pour|je|por|pro) (1 ?0(?: ?0)+)\b", plain(spaced(text))):
        return float(match[1].replace(" ", ""))
    if "‰" in text:
        return 1000.0
    return 100.0 if re.search(r"(?<!9\d)(?<!9\d )[%％]", text) or says(text, "per cent") else None


def quotes_a_percentage(text: str) -> bool:
    """True for "Base (=100%)" and "10% sample", which may well stand over numbers of people."""
    return bool(re.search(r"(?<!\d)\d{1,3} ?[%％]", text))


def unit_of(column: Column, context: Iterable[str]) -> float | None:
    """What the figures are per, by their heading or else by what is said of the whole list."""
    return next(filter(None, map(per, [column.heading, *column.spanning, *context])), None)


def is_share(text: str) -> bool:
    return says(text, "share") or (bool(per(text)) and not vocabulary.measure_of(text))


def is_rate(text: str) -> bool:
    return says(text, "rate") or bool(per(text))


def level_in(heading: str) -> float:
    """The level of the limits under a heading such as "Lower 90% CI"."""
    stated = re.search(r"(?<!\d)(80|9\d(?:\.\d)?)(?!\d)", heading)
    return float(stated[1]) / 100 if stated else DEFAULT_LEVEL


@lru_cache(maxsize=1024)
def health_in(text: str) -> str:
    """Whom a heading counts: "ill", "well", "both" or "".

    "Without limitation" is well, and "not in good health" is ill.
    """
    rest, found = plain(spaced(text)), set[str]()
    for pattern, state in (
        (_NEGATED.replace("{words}", _WELL), "ill"),
        (_NEGATED.replace("{words}", _ILL) + rf"(?: (?:(?:or|term|standing) )*(?:{_ILL})\b)*", "well"),
        (rf"\b(?:{_ILL}) free\b", "well"),
        (rf"\b(?:{_WELL})\b", "well"),
        (rf"\b(?:{_ILL})\b", "ill"),
    ):
        rest, count = re.subn(pattern, "", rest)
        if count:
            found.add(state)
    return "both" if len(found) > 1 else "".join(found)
