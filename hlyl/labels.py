"""A table's label: its source, population, sex and year."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from functools import lru_cache

SEXES = ("female", "male", "both")

_YEAR = r"(?:1[6-9]|2[01])\d\d"
_TO = rf"[-–—/~]|to|bis|à|(?:tot|al?|:)(?=\s*{_YEAR})"
_LONGEST_WRAP = 5
_PERIOD = re.compile(rf"(?<!\d)({_YEAR})(?:\s*(?:{_TO})\s*({_YEAR}|\d\d)(?![\d/-]))?(?!\d)")


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower case, without accents, with single spaces for all punctuation."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c)
    )
    return " ".join(re.findall(r"[^\W_]+", letters))


def find_period(text: str) -> str:
    """The first year or run of years in `text`, as "2000" or "2000-2002"; "" if there is none."""
    match = _PERIOD.search(text)
    if not match:
        return ""
    first, last = match.groups()
    if last and len(last) == 2:
        # 1998/00 runs into the next century, whereas 2019-05 is a month.
        wraps = int(last) + 100 - int(first[2:]) <= _LONGEST_WRAP
        last = f"{int(first[:2]) + wraps}{last}"
    return f"{first}-{last}" if last and last > first else first


def period_span(period: str) -> tuple[int, int] | None:
    """First and last year of a period written as `find_period` writes it."""
    if not re.fullmatch(r"\d{4}(-\d{4})?", period):
        return None
    return int(period[:4]), int(period[-4:])


@dataclass(frozen=True, slots=True)
class Label:
    """What a source says about a table. What it does not say is "".

    `aliases` also select the population: an area's code, or the name of a subgroup. Two fields guard a table of no
    stated sex against a wrong one. `unread_key` is the part of the population's name that the reader did not
    understand, and which may stand for a sex. `not_sexes` are those that the source gives to other tables.
    `is_undated_among_dated` guards a table against a wrong year, where the others of its file have one.

    >>> label = hlyl.Label(population="Sweden", sex="female", year="2010")
    >>> print(label)
    Sweden, female, 2010
    >>> label.narrowed("urban").population
    'Sweden (urban)'
    """

    source: str = ""
    population: str = ""
    sex: str = ""
    year: str = ""
    cohort: bool = False
    aliases: tuple[str, ...] = field(default=(), compare=False, repr=False)
    unread_key: str = field(default="", compare=False, repr=False)
    not_sexes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    is_undated_among_dated: bool = field(default=False, compare=False, repr=False)

    @property
    def year_value(self) -> int | str:
        """A single year as a number, a period as text."""
        return int(self.year) if self.year.isdecimal() else self.year

    @property
    def series(self) -> "Label":
        """What the tables of one population, sex and file share. They may lie on a sheet a year."""
        return replace(self, source=re.sub(r"\[[^][]*\]$", "", self.source), year="") if self.year else self

    def narrowed(self, detail: str, *aliases: str, unread: bool = False) -> "Label":
        """The label of a part of this population: "Brazil (Region 20)" is no longer taken for Brazil."""
        whole = self.population
        population = f"{whole[:-1]}, {detail})" if self._is_narrowed else f"{whole} ({detail})".strip()
        key = ", ".join(filter(None, (self.unread_key, detail))) if unread else self.unread_key
        return replace(self, population=population, aliases=(*self.aliases, detail, *aliases), unread_key=key)

    @property
    def _is_narrowed(self) -> bool:
        return any(self.population.endswith(f"{alias})") for alias in self.aliases)

    def to_record(self) -> dict[str, object]:
        """The columns that label a row of results."""
        return {"population": self.population, "sex": self.sex, "year": self.year_value}

    def __str__(self) -> str:
        year = f"cohort {self.year}" if self.cohort else self.year
        return ", ".join(part for part in (self.population, self.sex, year) if part) or "the table"
