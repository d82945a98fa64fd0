"""What a heading or a key says: its measure, its sex, its unit, or which kind of key it heads."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from hlyl.labels import SEXES, find_period
from hlyl.reading.cells.languages import SEX_LETTERS
from hlyl.reading.cells.phrases import matches, said, says, without, words_of

_cached = lru_cache(maxsize=4096)

# Where a heading has words for several measures, the first of these is meant.
_MEASURES = ("ax", "qx", "px", "mx", "ex", "Tx", "Lx", "lx", "dx", "deaths", "exposure")
_SYMBOL = re.compile(
    r"(?:(?<![^\W\d_])[nN]?|(?<=[a-z]{3})(?=[A-Z]))([mqaldtepsMQALDTEPS])"
    r"(?:\s?[(\[]\s*[xX]\b[^)\]]*[)\]]|_?[xX](?![^\W\d_])|x(?=[A-Z]|[mfw]$))"
)
# German and Dutch actuaries write x for a man's age and y for a woman's.
_WOMENS_SYMBOL = re.compile(r"(?<![^\W\d_])([qlpdeLT])(?:_?y|\(y\))(?![^\W\d_])")
# "q_male", the textbooks' nNx, a capital I typed for the l, and the ring over the e of life expectancy.
_VARIANTS = {
    "qx": re.compile(r"^n?q[_. ][^\W\d]{1,12}(?:[_. ]\w+)?$"),
    "exposure": re.compile(r"^nNx$"),
    "lx": re.compile(r"^I ?\(?x\)?$"),
    "ex": re.compile(r"(?<![^\W\d_])(?:ė|e[0o°\u030a]) ?\(?x\b"),
}
_BY_SYMBOL = {
    **{letter: f"{letter.lower()}x" for letter in "mMqQaAldep"},
    **{"L": "Lx", "D": "deaths", "T": "Tx", "t": "Tx", "E": "ex", "P": "px", "S": "Sx", "s": "Sx"},
}
_LATER_AGE = re.compile(r"(?<![^\W\d_])[qlpde]_?[({]?x\s?\+\s?(\d\d?)(?!\d)")
_SELECT = re.compile(
    r"(?<![^\W\d_])[qlpde]_?\[x(?:\s?-\s?\d+)?\]|\bdur(?:ation)?s? ?\d+(?![\d+])", re.IGNORECASE
)
_POWER_OF_TEN = re.compile(
    r"(?<![\d.,])(?:(1|10|100)[ .,'’]?000|(?:per|pour|por|je) 100|10\^([2-5]))(?!\d|[ .,]\d| ?\+)", re.I
)
_REFERENCE = re.compile(r"[(\[](?:see )?(?:foot)?notes? ?\w{0,2}[)\]]", re.IGNORECASE)
_DATE_STAMP = re.compile(
    r"(last modified|released|updated|published|exported|extracted|downloaded|retrieved|generated|created"
    r"|arrêtées|stand:|©|protocol|copyright).*",
    re.I,
)
# ISO 5218 for 1 and 2, which most offices follow; they write 0 or 3 for both sexes.
SEX_NUMBERS = {"1": "male", "2": "female", "0": "both", "3": "both"}
# Japan and Taiwan count years from the start of an era.
_ERA = re.compile(r"(令和|平成|昭和|民國)\s*(\d+|元)\s*年")
_ERA_STARTS = {"令和": 2018, "平成": 1988, "昭和": 1925, "民國": 1911}


def _normal(text: str) -> str:
    """Subscripts and full-width letters as ordinary ones."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text)


@_cached
def why_aside(text: str) -> str:
    """Why a column with this heading is no part of the life table; "" if the heading gives no reason."""
    text = _REFERENCE.sub("", text)
    if says(text, "aside"):
        return "it is no part of a life table"
    return "it is a margin of error or a bound" if is_bound(text) else ""


@_cached
def is_bound(text: str) -> bool:
    """True for "qx lower" and "Upper limit", and false for "Upper Austria" and "Low income"."""
    if says(text, "error"):
        return True
    has_name = re.search(r"[^\W\d]{4}", without(_SYMBOL.sub(" ", _normal(text))))
    return says(text, "bound") and (says(text, "limit") or not (has_name or says(text, "subgroup", "wider")))


@_cached
def measure_by_symbol(text: str) -> str:
    """ "qx" for "q(x)", "nqx" and so on. Letter case is a first guess, which the figures must confirm."""
    text = _normal(text).strip()
    if why_aside(text):
        return ""
    if text in ("q", "l", "d", "e", "L", "D", "E", "P"):
        return _BY_SYMBOL[text]
    if variant := next((measure for measure, pattern in _VARIANTS.items() if pattern.search(text)), ""):
        return variant
    match = _SYMBOL.search(text) or _WOMENS_SYMBOL.search(text)
    return _BY_SYMBOL[match[1]] if match else ""


def measures_in(text: str) -> list[str]:
    """Every measure that a title mentions."""
    return list(dict.fromkeys(filter(None, [measure_by_symbol(text), *said(text, _MEASURES)])))


@_cached
def measure_by_words(text: str) -> str:
    return "" if why_aside(text) else next(iter(said(text, _MEASURES)), "")


def measure_of(text: str) -> str:
    return measure_by_symbol(text) or measure_by_words(text)


def is_womens_symbol(text: str) -> bool:
    return bool(_WOMENS_SYMBOL.search(text)) and not _SYMBOL.search(text)


def years_later(text: str) -> int:
    """2 for "qx+2", the last column of a select table, whose figures belong to the age two years on."""
    match = _LATER_AGE.search(_normal(text))
    return int(match[1]) if match else 0


def is_select(text: str) -> bool:
    """True for "q[x]" and "Duration 1": mortality in the years after an insurer accepted someone."""
    words = words_of(text).split()
    return bool(_SELECT.search(text)) or ("select" in words and "ultimate" not in words)


@_cached
def units_in(text: str) -> tuple[float, ...]:
    """The numbers of people per whom a heading or a title may say that its figures are given."""
    text = _normal(text)
    found = [float(unit) for unit in said(text, ("100000", "10000", "1000", "100"))]
    found += [unit for sign, unit in (("‰", 1000.0), ("%", 100.0)) if sign in text]
    for match in _POWER_OF_TEN.finditer(text):
        found.append(10.0 ** int(match[2]) if match[2] else 1000.0 * int(match[1]) if match[1] else 100.0)
    return tuple(dict.fromkeys(found))


@_cached
def is_age_header(text: str) -> bool:
    words = words_of(text)
    if words in ("x", "x y", "x n") and "+" not in text:
        return True
    return len(words) < 70 and says(text, "age") and not is_width_header(text) and not measure_of(text)


@_cached
def is_width_header(text: str) -> bool:
    """True for the width, the middle or the end of an age group."""
    words = words_of(text)
    if words in ("n", "nx", "width", "interval", "ageint", "ageinterval", "openinterval", "open interval"):
        return True
    return says(text, "age") and says(text, "width") and len(words.split()) < 5 and " x " not in f" {words} "


@_cached
def is_year_header(text: str) -> bool:
    rest = without(text, "year", "code", "plain", "of", "cohort", "width")
    is_numbered = re.fullmatch(r"(?:year|yr)[12]", words_of(text))
    return bool(is_numbered) or (says(text, "year") and rest in ("", "1", "2", "dim"))


@_cached
def is_sex_header(text: str) -> bool:
    return says(text, "sex") and not measure_of(text) and not sex_in(text) and len(text) < 45


def _sexes(text: str) -> list[str]:
    return said(re.sub(r"(?i)isle of man", "", text), SEXES)


@_cached
def sex_in(text: str) -> str:
    """The one sex that a title or file name mentions."""
    found = _sexes(text)
    if found[:2] == ["female", "male"]:
        return ""
    return found[0] if found else "both" if is_everybody(re.split(r"[,:–—-]", text)[-1], "national") else ""


@_cached
def is_everybody(text: str, unless: str = "") -> bool:
    """True for "Total" and "All"."""
    return says(text, "total") and not without(text, "total") and words_of(text) != unless


@_cached
def sex_named(text: str) -> str:
    """The sex that a cell or a column heading stands for."""
    words = words_of(text)
    if len(words) == 1 and words.isascii():
        return {"f": "female", "w": "female", "m": "male", "t": "both", "b": "both"}.get(words, "")
    if _sexes(text)[:2] == ["female", "male"]:
        return "both" if len(words.split()) < 8 and not says(text, "sex") else ""
    beside_measure = says(text, "total") and bool(measure_of(text)) and _is_total_of_people(text)
    return sex_in(text) or ("both" if beside_measure else "")


def _is_total_of_people(text: str) -> bool:
    """True for "qx total", and false for "Total person-years lived"."""
    return measure_by_words(text) not in ("Tx", "Lx", "ex") or bool(re.search(r"[(,_] ?\w+\)?$", text))


def sexes_of(texts: Iterable[str]) -> dict[str, str]:
    """The sex that each text stands for, among the others: M is male beside F, and female beside H."""
    found = {text: sex_named(text) for text in texts}
    letters = {text: _lone_letter(text) for text in found}
    present = set(letters.values())
    for male, female in SEX_LETTERS:
        if {male, female} <= present:
            by_letter = {male: "male", female: "female", "t": "both", "b": "both"}
            return {text: by_letter.get(letters[text], sex) for text, sex in found.items()}
    return found


@_cached
def _lone_letter(text: str) -> str:
    """The "f" of "F", "qx_f" and "Deaths (F)"."""
    rest = without(_SYMBOL.sub(" ", _normal(text)), *_MEASURES)
    letters = re.sub(r"\d", "", rest).strip()
    return letters if len(letters) == 1 else ""


def value_rank(text: str) -> int | None:
    """The place of a heading such as "Value" among its kind. WHO's "Numeric" has more digits than its "Value"."""
    if not says(text, "value") or without(text, "value", "plain") not in ("", "fact"):
        return None
    return 0 if "numeric" in words_of(text) else 2 if says(text, "plain") else 1


@_cached
def place_kind(text: str) -> str:
    """ "place" for the heading of a country or an area, "part" for a part of one, else ""."""
    words = words_of(text)
    if words in ("name", "code"):
        return "place"
    kinds = said(text, ("place", "part"))
    rest = without(text, "place", "part", "code", "plain")
    return kinds[0] if kinds and rest in ("", "dim", "dim value", "or", "nm") else ""


def is_code_header(text: str) -> bool:
    return says(text, "code")


def is_subgroup_header(text: str) -> bool:
    return len(text) < 40 and (
        says(text, "subgroup") or words_of(text) in ("soc dem", "group", "population group")
    )


def is_known(text: str) -> bool:
    """True if any word of the text is in the vocabulary."""
    return bool(matches(text) or measure_by_symbol(text))


def name_in_heading(text: str) -> str:
    """What is left of "qx Sweden" or "mx_2019_urban" without the measure, the sex, the year and the unit."""
    text = _POWER_OF_TEN.sub(" ", _SYMBOL.sub(" ", _normal(text)))
    left = without(text, *_MEASURES, *SEXES, "1000", "100", "100000").split()
    kept = [word for word in re.findall(r"[^\W_]+", text) if set(words_of(word).split()) & set(left)]
    return " ".join(word for word in kept if not find_period(word) and word != "per")


def period_in_title(text: str) -> str:
    text = _normal(_DATE_STAMP.sub("", text))
    era = _ERA.search(text)
    return find_period(text) or (str(_ERA_STARTS[era[1]] + int(era[2].replace("元", "1"))) if era else "")
