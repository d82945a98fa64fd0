"""Which table each row belongs to, by the columns that give its year, sex, place and subgroup."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from hlyl.labels import Label, find_period
from hlyl.places.lookup import find_place
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import Age
from hlyl.reading.cells.numbers import is_number
from hlyl.reading.cells.phrases import says
from hlyl.reading.cells.place_names import is_place
from hlyl.reading.outlines.columns import Column, is_key_like, year_of

FEWEST_ROWS_A_TABLE = 10
TextAt = Callable[[Column], str]


@dataclass(frozen=True)
class _Keys:
    """`places` name the population, the first that is filled; `narrower` ones make it a subgroup of that."""

    years: list[Column]
    sex: Column | None
    sexes: dict[str, str]
    places: list[Column]
    codes: list[Column]
    narrower: list[Column]

    @property
    def columns(self) -> list[Column]:
        return [*self.years, *filter(None, [self.sex]), *self.places, *self.codes, *self.narrower]


def rows_by_label(
    label: Label,
    columns: Sequence[Column],
    ages: Sequence[Age | None],
    indicators: Sequence[Column],
    within: bool,
) -> dict[tuple[Label, str], list[int]]:
    """Positions by label, and by the text of the `indicators`, which say what each row's figure is.

    With `within`, every place and every column of text narrows the population of `label`.
    """
    keys = _keys([column for column in columns if column not in indicators], within)
    used = [*keys.columns, *indicators]
    positions: dict[tuple[str, ...], list[int]] = defaultdict(list)
    row_keys = zip(*(column.key_texts for column in used), strict=True) if used else [()] * len(ages)
    for position, key in enumerate(row_keys):
        positions[key].append(position)

    groups: dict[tuple[Label, str], list[int]] = defaultdict(list)
    for key, found in positions.items():
        text_at = dict(zip(used, key, strict=True)).__getitem__
        groups[_label(label, keys, text_at), " ".join(map(text_at, indicators))].extend(found)

    others = [c for c in columns if c not in used and c.kind in ("text", "figures") and _may_be_key(c)]
    # Names make better labels than codes.
    others.sort(
        key=lambda column: 2 if is_number(column.cells[0]) else vocabulary.is_code_header(column.caption)
    )
    splitter = _Splitter([*keys.codes, *others], ages)
    return {
        (own, indicated): part
        for (whole, indicated), found in groups.items()
        for own, part in splitter.parts(whole, found)
    }


def _may_be_key(column: Column) -> bool:
    is_figure = vocabulary.measure_of(column.heading) or says(column.heading, "bound", "error", "value")
    return column.kind == "text" or not (is_figure or column.role or column.sex or column.year)


def _keys(columns: Sequence[Column], within: bool) -> _Keys:
    sexes = {column: _sexes(set(column.key_texts)) for column in columns if column.kind == "sex"}
    # Words are surer than codes.
    sex = max(sexes, key=lambda c: (all(sexes[c].values()), not is_number(c.key_texts[0])), default=None)
    named = [column for column in columns if column.kind == "place"]
    codes = [c for c in named if vocabulary.is_code_header(c.caption) or _is_numbered(c)]
    names = sorted(
        (c for c in named if c not in codes), key=lambda c: vocabulary.place_kind(c.caption) == "part"
    )
    subgroups = [c for c in columns if c.kind == "text" and (within or _is_subgroup(c))]
    subgroups = [c for c in subgroups if not vocabulary.is_code_header(c.caption)] or subgroups
    whole = None if within else next(iter(names or [c for c in codes if not _is_numbered_part(c)]), None)
    rest = sorted(
        (c for c in (*names, *filter(_is_numbered_part, codes), *subgroups) if c is not whole),
        key=lambda column: column.index,
    )
    narrower = [c for c in rest if whole is None or _is_narrower(c, whole)]
    places = [c for c in (whole, *rest) if c and c not in narrower]
    years = [column for column in columns if column.kind == "year"]
    # A year of birth, a source's year or the middle of a period counts only if there is no other.
    plain = [c for c in years if not (says(c.heading, "cohort", "remark") or "mid" in c.heading.lower())]
    codes = [column for column in codes if column is not whole and column not in rest]
    return _Keys(plain or years, sex, sexes[sex] if sex else {}, places, codes, narrower)


def _is_numbered(column: Column) -> bool:
    return is_number(next(filter(None, column.key_texts), ""))


def _is_numbered_part(column: Column) -> bool:
    """True for the Human Life-Table Database's Region, where 0 is the whole country."""
    return vocabulary.place_kind(column.caption) == "part" and not vocabulary.is_code_header(column.caption)


def _sexes(texts: set[str]) -> dict[str, str]:
    if texts - {""} <= {"0", "1", "2", "3"} and texts - {""} != {"0", "1"} and texts != {"0"}:
        return {text: vocabulary.SEX_NUMBERS.get(text, "") for text in texts}
    return vocabulary.sexes_of(texts)


def _is_everybody(text: str) -> bool:
    return text in ("", "0") or vocabulary.is_everybody(text) or text.casefold().startswith(("all ", "total"))


def _is_subgroup(column: Column) -> bool:
    """By its heading, or because it has "Total" for some tables and something else for others."""
    if vocabulary.is_subgroup_header(column.caption):
        return is_key_like(column.key_texts)
    distinct = set(column.key_texts)
    is_mixed = len(distinct - {""}) > 1 and any(map(vocabulary.is_everybody, distinct))
    has_people = len(distinct) < 20 and any(len(text) < 30 and says(text, "people") for text in distinct)
    return (
        (is_mixed or has_people)
        and not vocabulary.why_aside(column.caption)
        and is_key_like(column.key_texts)
    )


def _is_narrower(column: Column, places: Column) -> bool:
    """False for what merely describes a place: its continent, its income group, another name for it."""
    pairs = {
        (place, text) for place, text in set(zip(places.key_texts, column.key_texts, strict=True)) if place
    }
    texts = {text for _, text in pairs if not _is_everybody(text)}
    may_be_wider = (
        column.kind == "place" or says(column.caption, "wider") or "incomegroup" in column.caption.lower()
    )
    if may_be_wider and texts and all(says(text, "wider") or find_place(text) for text in texts):
        return False
    count = len({place for place, _ in pairs})
    if len(pairs) > count or len(texts) < len({text for _, text in pairs}):
        return True
    is_area = vocabulary.place_kind(column.caption) == "part" or "area" in column.caption.lower()
    return (
        (column.kind == "text" or is_area)
        and all(is_place(place) for place, _ in pairs)
        and len(texts) == count
    )


def _label(label: Label, keys: _Keys, text_at: TextAt) -> Label:
    if keys.years:
        years = [year_of(text_at(column)) or text_at(column) or "(no year)" for column in keys.years]
        year = find_period(f"{years[0]}-{years[-1]}") if len(set(years)) > 1 else years[0]
        cohort = label.cohort or says(keys.years[0].heading, "cohort")
        label = replace(label, year=year or years[0], cohort=cohort)
    place = next(filter(None, map(text_at, keys.places)), "")
    codes = tuple(filter(None, map(text_at, keys.codes)))
    if place and not (label.population and not label.unread_key and vocabulary.is_everybody(place)):
        label = replace(label, population=place, aliases=codes, unread_key="")
    for column in keys.narrower:
        if not _is_everybody(text := text_at(column)):
            is_name = column.kind == "place" and not is_number(text)
            detail = text if is_name else f"{column.caption} {text}".strip()
            label = label.narrowed(detail, text, *(codes if column.kind == "place" else ()))
    if keys.sex:
        text = text_at(keys.sex)
        label = replace(label, sex=keys.sexes[text])
        if not label.sex:
            label = label.narrowed(f"sex {text or 'not stated'}", *filter(None, [text]), unread=True)
    return label


@dataclass(frozen=True)
class _Splitter:
    """Splits rows that hold several tables by the columns, not otherwise understood, that differ between these."""

    columns: Sequence[Column]
    ages: Sequence[Age | None]

    def parts(self, label: Label, positions: list[int], skip: int = 0) -> Iterator[tuple[Label, list[int]]]:
        if not self.columns or (repeats := self._repeats(positions)) < 2:
            yield label, positions
            return
        for number, column in enumerate(self.columns[skip:], skip):
            by_text: dict[str, list[int]] = defaultdict(list)
            for position in positions:
                by_text[column.key_texts[position]].append(position)
            if self._are_tables(list(by_text.values()), repeats):
                estimates = {text: rows for text, rows in by_text.items() if not _is_bound(column, text)}
                kept = estimates or by_text
                for text, rows in kept.items():
                    own = self._narrowed(label, column, text, rows) if len(kept) > 1 else label
                    yield from self.parts(own, rows, number + 1)
                return
        yield label, positions

    def _repeats(self, positions: Sequence[int]) -> int:
        """How often the first age occurs."""
        ages = [age for position in positions if (age := self.ages[position])]
        return ages.count(min(ages)) if ages else 0

    def _are_tables(self, parts: Sequence[list[int]], repeats: int) -> bool:
        if not 1 < len(parts) <= repeats + 1 + repeats // 10:
            return False
        ages = [{self.ages[position] for position in part} for part in parts]
        most = max(map(len, ages))
        if all(len(own) == len(part) for own, part in zip(ages, parts, strict=True)):
            return most >= min(FEWEST_ROWS_A_TABLE, len(set().union(*ages))) and len(parts) >= repeats
        whole = [part for own, part in zip(ages, parts, strict=True) if len(own) >= FEWEST_ROWS_A_TABLE]
        starts = {min(filter(None, own), default=None) for own in ages if len(own) >= FEWEST_ROWS_A_TABLE}
        return len(whole) > 1 and len(starts) == 1 and sum(map(len, whole)) >= 0.9 * sum(map(len, parts))

    def _narrowed(self, label: Label, column: Column, text: str, rows: Sequence[int]) -> Label:
        # Another key that goes with this one, such as a name beside a code, selects the table too.
        others = [other.key_texts for other in self.columns if other.kind == "text" and other is not column]
        aliases = [
            alias
            for texts in others
            if (alias := texts[rows[0]]) and alias == texts[rows[-1]] and not alias == texts[0] == texts[-1]
        ]
        return label.narrowed(
            f"{column.heading} {text}".strip(), text, *aliases, unread=column.kind != "place"
        )


def _is_bound(column: Column, text: str) -> bool:
    """True for the rows that hold the limits of an interval, beside those of the estimate."""
    if "percentile" in column.caption.lower():
        return not (text.startswith("50") or says(text, "value"))
    # "Low" and "High" alone may be levels of education, or variants of a projection.
    return vocabulary.is_bound(text) and (says(text, "error", "limit") or text.lower() in ("lower", "upper"))
