"""Choose among the tables that were read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from hlyl.advice import caller, option
from hlyl.errors import InputError
from hlyl.labels import Label, find_period, period_span, plain
from hlyl.notes import Kind, Note
from hlyl.places.lookup import find_place
from hlyl.reading.cells.vocabulary import sex_named
from hlyl.reading.found import Found, Raw, Unusable
from hlyl.table import LifeTable

NOT_STATED = "(not stated)"
# A note must fit in a workbook's cell, and a file may have thousands of areas.
_MOST_NAMED = 12
Labelled = TypeVar("Labelled", Raw, Found)


def parse_sex(text: str) -> str:
    sex = sex_named(text)
    if not sex:
        raise InputError(f"Unknown sex {text!r}. Choose from: female, male, both.")
    return sex


def usable(found: Sequence[Found]) -> list[LifeTable]:
    """The life tables; raises on the first fault, or if there is none."""
    tables = [item for item in found if isinstance(item, LifeTable)]
    for item in found:
        if isinstance(item, Unusable) and (item.is_fault or not tables):
            raise type(item.error)(str(item))
    return tables


def by_series(found: Iterable[Found]) -> dict[Label, list[Found]]:
    series: dict[Label, list[Found]] = {}
    for item in found:
        series.setdefault(item.label.series, []).append(item)
    return series


def listing(values: Iterable[str]) -> str:
    distinct = sorted({value or NOT_STATED for value in values})
    if len(distinct) > 8 and all(map(period_span, distinct)):
        return f"{distinct[0]} to {distinct[-1]}"
    return "; ".join(distinct[:8]) + ("; ..." if len(distinct) > 8 else "")


@dataclass
class Selection:
    """Years, sex and population to keep.

    A table that does not state its sex or year takes the one given, unless the input tells it apart from others.
    """

    years: tuple[str, ...] = ()
    sex: str = ""
    population: str = ""
    passed_over: list[Label] = field(default_factory=list)

    @classmethod
    def of(
        cls, year: int | str | None = None, sex: str | None = None, population: str | None = None
    ) -> "Selection":
        """`year` is a year, a period such as 2000-2010, or several of these between commas."""
        texts = [text.strip() for text in str("" if year is None else year).split(",") if text.strip()]
        for text in texts:
            period = find_period(text)
            if not period or len(text) > 11 or (len(period) == 4 and period != text):
                raise InputError(f"{text!r} is not a year or a period such as 2000-2010.")
        return cls(tuple(map(find_period, texts)), parse_sex(sex) if sex else "", population or "")

    def keep(self, table: Labelled) -> Labelled | Unusable | None:
        label = table.label
        if isinstance(table, Unusable) and table.is_whole_file:
            return table
        if not self.matches(label):
            self.passed_over.append(label)
            return None
        if len(self.years) == 1 and not label.year:
            table = replace(table, label=(label := replace(label, year=self.years[0])))
        if not self.sex or label.sex:
            return table
        if label.unread_key and not self.population:
            return Unusable(label, _sex_in_doubt(label))
        return replace(table, label=replace(label, sex=self.sex))

    def matches(self, label: Label) -> bool:
        return (
            (not self.sex or (label.sex in ("", self.sex) and self.sex not in label.not_sexes))
            and (not self.years or self._has_year(label))
            and (not self.population or _is_named(self.population, label))
        )

    def _has_year(self, label: Label) -> bool:
        if not label.year:
            return not label.is_undated_among_dated
        return any(_overlap(year, label.year) for year in self.years)

    def nothing_found(self) -> InputError:
        for name, wanted, alone in (
            ("population", self.population, Selection(population=self.population)),
            ("sex", self.sex, Selection(sex=self.sex)),
        ):
            if self.passed_over and not any(map(alone.matches, self.passed_over)):
                values = listing(getattr(label, name) for label in self.passed_over)
                return InputError(f"There is no table for {name} {wanted}. The input has: {values}.")
        if not (years := self._other_years()):
            return InputError("No table matches the population, sex and year together.")
        return InputError(_no_table_for(self.years, years))

    def years_not_found(self, labels: Iterable[Label]) -> str:
        """A sentence on the years that were asked for and that none of `labels` has; "" if there are none."""
        have = {label.year for label in labels}
        absent = [wanted for wanted in self.years if not any(_overlap(wanted, year) for year in have if year)]
        return _no_table_for(absent, have | self._other_years()) if absent else ""

    def _other_years(self) -> set[str]:
        any_year = replace(self, years=())
        return {label.year for label in self.passed_over if any_year.matches(label)}

    def exact(self, found: Sequence[Labelled]) -> list[Labelled]:
        """Drop the periods that merely overlap a year which some table has exactly."""
        exact: set[str] = {item.label.year for item in found} & set(self.years)
        rest = Selection(tuple(year for year in self.years if year not in exact))
        return [
            x
            for x in found
            if not exact or x.label.year in (*exact, "") or (rest.years and rest.matches(x.label))
        ]

    def asked_for(self, found: Sequence[Labelled]) -> list[Labelled]:
        """The tables that were kept. It is an error if there is none, or if one of several years has none."""
        kept = self.exact(found)
        if not kept:
            raise self.nothing_found()
        if len(self.years) > 1 and (absent := self.years_not_found(item.label for item in kept)):
            raise InputError(absent)
        return kept

    def latest(self, found: Sequence[Found]) -> LifeTable:
        """The one table meant: with no year asked for, the latest that has data."""
        found = self.asked_for(found)
        tables = usable(found if self.years else latest_year(found))
        for name in ("year", "sex", "population"):
            values = {getattr(table.label, name) for table in tables}
            if len(values) > 1:
                raise InputError(f"There are several tables. Choose with {option(name)}: {listing(values)}.")
        if len(sources := {table.label.source for table in tables}) > 1:
            raise _several_sources(sources)
        if not self.years and (note := left_out(found, tables)):
            return replace(tables[0], notes=(*tables[0].notes, Note(note, Kind.LATEST_YEAR)))
        return tables[0]


def _no_table_for(wanted: Sequence[str], years: Iterable[str]) -> str:
    return f"There is no table for {', '.join(wanted)}. The years are: {listing(years)}."


def _several_sources(sources: set[str]) -> InputError:
    files, _, sheets = zip(*(source.removesuffix("]").rpartition("[") for source in sources), strict=True)
    if len(set(files)) == 1 and all(files):
        return InputError(f"There are several tables. Choose with {option('sheet')}: {listing(sheets)}.")
    return InputError(f"There are several tables. Give only one of these files: {listing(sources)}.")


def latest_year(found: Sequence[Found]) -> list[Found]:
    """The tables of the last year that has data, and any fault that cannot be dated."""
    spans = [period_span(item.label.year) for item in found if isinstance(item, LifeTable) or item.is_fault]
    last = max(filter(None, spans), key=lambda span: span[::-1], default=None)
    return [item for item in found if not last or period_span(item.label.year) in (None, last)]


def left_out(found: Sequence[Raw | Found], latest: Sequence[Raw | Found]) -> str:
    """A sentence on the areas and sexes that have no table in the latest year; "" if all have one."""
    kept = {(item.label.population, item.label.sex) for item in latest}
    lost = dict.fromkeys(
        key for item in found if (key := (item.label.population, item.label.sex)) not in kept
    )
    year = max((item.label.year for item in latest), default="")
    if not (lost and year):
        return ""
    names = [str(Label(population=population, sex=sex)) for population, sex in lost]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED:] = [f"and {len(names) - _MOST_NAMED} more"]
    return f"These have no table for the latest year, {year}, and were left out: {'; '.join(names)}."


def _overlap(wanted: str, year: str) -> bool:
    """A year picks the periods that hold it; a period picks the years and periods within it."""
    asked, span = period_span(wanted), period_span(year)
    if not asked or not span:
        return not span
    outer, inner = (span, asked) if asked[0] == asked[1] else (asked, span)
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def _is_named(wanted: str, label: Label) -> bool:
    """By its name, or by a code or a subgroup's name. A country's name does not select its subgroups."""
    place = find_place(wanted)
    if place is not None and place == find_place(label.population):
        return True
    return plain(wanted) in map(plain, (label.population or NOT_STATED, *label.aliases))


def _sex_in_doubt(label: Label) -> InputError:
    remedy = (
        "Select only its rows and columns"
        if caller() == "worksheet"
        else f"If it is the table meant, add {option('population', label.population)}"
    )
    return InputError(
        f"The input tells this table from others by {label.unread_key!r}, which may stand for a sex, so it was not "
        f"given the sex that you named. {remedy}."
    )
