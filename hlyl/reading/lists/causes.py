"""Deaths, death rates or shares of deaths, by cause and age group."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from hlyl.arrays import Flags, Floats, ratio
from hlyl.errors import InputError
from hlyl.labels import Label, plain
from hlyl.reading.cells.ages import Age
from hlyl.reading.cells.numbers import is_number
from hlyl.reading.cells.phrases import says
from hlyl.reading.lists import icd, nesting, words
from hlyl.reading.lists.age_list import AgeList, read_list
from hlyl.reading.lists.cause_layouts import causes_and_total
from hlyl.reading.lists.cause_list import SUM, Cause, Causes, Kind
from hlyl.reading.lists.finding import Source
from hlyl.reading.lists.nesting import ROUNDING
from hlyl.reading.lists.overlapping_ages import follows
from hlyl.reading.lists.request import CAUSE_COLUMNS, Request
from hlyl.reading.options import split_unit

_ROLES = ("deaths", "cause", "total", "figures")
_KINDS: dict[str, Kind] = {"deaths": "deaths", "mx": "rates", "share": "shares"}


def read_causes(
    source: Source,
    label: Label | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    keyword: str = "columns",
) -> Causes:
    """The causes of death in a file, a DataFrame or rows of cells, for the sex, year and area of `label`.

    The list has a column for each cause, or a column that names the cause of each row. `keyword` is what the
    caller's own function calls `columns`.

    >>> read_causes([["age", "all causes", "cancer"], ["0-64", 50, 20], ["65+", 400, 100]]).shares().tolist()
    [[0.4, 0.25]]
    """
    request = Request(
        "deaths by cause", _ROLES, CAUSE_COLUMNS, label or Label(), columns or {}, keyword=keyword
    )
    with read_list(source, request) as found:
        listed = _in_their_unit(found, *causes_and_total(found))
        _check_within_total(listed)
        listed = _with_confirmed_total(found, _with_overlaps(listed))
        if found.request.download.hides_empty_rows:
            _check_no_ages_are_left_out(found)
            listed = _with_empty_groups(found, listed)
        else:
            _note_ages(found)
        return replace(listed, notes=found.all_notes())


def _with_overlaps(listed: Causes) -> Causes:
    download, values = listed.request.download, listed.values
    if download.has_no_overlaps or (listed.total is not None and np.allclose(values.sum(0), listed.total)):
        return listed
    coded = [cause.coded if download.has_icd_codes else "" for cause in listed.causes]
    overlaps = nesting.overlaps([cause.written for cause in listed.causes], coded, values)
    place = nesting.sum_of_the_others(values, overlaps) if listed.lacks_total else None
    largest = None if place is None else listed.causes[place]
    # "Cancer (C00-C97)" cannot be all causes, but a bare C00 may be a code of the list's own.
    if largest and icd.codes_in(largest.name) and not icd.is_only_codes(largest.name):
        largest = None
    return replace(listed, overlaps=tuple(overlaps), like_a_total=largest)


def _with_confirmed_total(found: AgeList, listed: Causes) -> Causes:
    """The sum of the causes, where the analyst or the download says that they make up all deaths."""
    download = found.request.download
    if not (listed.lacks_total and (plain(found.request.given("total")) == SUM or download.is_complete)):
        return listed
    total, largest = listed.sum_of_causes(), listed.like_a_total
    if largest and total.sum() > largest.values.sum():
        found.notes.append(
            f"{largest.name!r} is about the sum of the other causes, but was added to them as a cause."
        )
    if listed.parts:
        found.notes.append(f"The sum of all causes leaves out these, as parts of others: {listed.parts}.")
    if most := download.most_withheld * np.count_nonzero(listed.values == 0):
        found.notes.append(
            f"The download leaves out counts below {download.most_withheld + 1}, so its {total.sum():,.0f} deaths "
            f"may be up to {most:,} too few."
        )
    return replace(listed, all_causes=total)


def _check_no_ages_are_left_out(found: AgeList) -> None:
    """People leave out the young where these do not die of a cause. Any other gap would be read as no deaths."""
    download, ages = found.request.download, [row.age for row in found.rows]
    has_gap = ages[-1].end < math.inf or not all(map(follows, ages, ages[1:]))
    if download.limits_ages and (has_gap or (ages[0].start and not download.only_cause)):
        raise InputError("The download is limited to some ages. Export all ages.")
    if download.limits_ages and ages[0].start:
        found.notes.append(f"The download has no ages below {ages[0].start}, so nothing is changed there.")


def _with_empty_groups(found: AgeList, listed: Causes) -> Causes:
    """A group with no deaths for each run of ages that has no row."""
    following = (1 if row.age == Age(0, 1) else (row.age.end or row.age.start) + 1 for row in found.rows)
    ages = np.array(sorted({0, *listed.ages.tolist(), *following} - {math.inf}), dtype=np.int64)

    def spread(values: Floats | Flags) -> Floats:
        whole = np.zeros(len(ages))
        whole[np.searchsorted(ages, listed.ages)] = values
        return whole

    causes = tuple(
        replace(c, values=spread(c.values), withheld=spread(c.withheld) > 0) for c in listed.causes
    )
    total, people = (None if x is None else spread(x) for x in (listed.all_causes, listed.exposure))
    return replace(listed, ages=ages, causes=causes, all_causes=total, exposure=people)


def _note_ages(found: AgeList) -> None:
    if skipped := found.skipped_age():
        found.notes.append(f"{skipped} The causes of the age before are used there.")
    last = found.rows[-1]
    if 0 < last.age.end < math.inf:
        found.notes.append(f"The causes in the last group, {last.label}, are used for all older ages too.")


def _in_their_unit(found: AgeList, causes: Sequence[Cause], total: Cause | None) -> Causes:
    kind, unit = _stated_kind(found.request) or _apparent_kind(found, causes, total)
    if total and (row := found.first(total.withheld)):
        raise InputError(f"The figure for all causes is withheld at age {row.label}.")
    are_shares = total and kind == _kind_named([total.heading]) == "shares"
    if total and are_shares and all((cause.values <= total.values).all() for cause in causes):
        # The per cent may be of the deaths at all ages. Their total is then below 100 at each age.
        causes, unit = [replace(c, values=np.nan_to_num(ratio(c.values, total.values))) for c in causes], None
    people = found.column_for("exposure")
    has_people = people and all(is_number(row.cell(people.index)) for row in found.rows)
    return Causes(
        found.request,
        found.starts,
        tuple(replace(cause, values=cause.values / (unit or 1)) for cause in causes),
        kind,
        total.values / (unit or 1) if total and kind != "shares" else None,
        exposure=found.numbers(people) if people and has_people else None,
    )


def _stated_kind(request: Request) -> tuple[Kind, float | None] | None:
    name, unit = split_unit(request.given("figures"))
    if name and name not in _KINDS:
        raise InputError(
            f"The figures by cause cannot be {name!r}. Choose from: {', '.join(_KINDS)}. Add /100 for per cent, or "
            "/100000 for rates per 100,000."
        )
    return (_KINDS[name], unit) if name else None


def _apparent_kind(found: AgeList, causes: Sequence[Cause], total: Cause | None) -> tuple[Kind, float | None]:
    values = np.array([cause.values for cause in causes])
    # Headings count before titles, which may speak of other columns.
    headings = [cause.heading for cause in causes]
    texts = next((texts for texts in (headings, found.context) if _kind_named(texts)), [])
    kind = _kind_named(texts) or _kind_seen(values, total.values if total else None)
    if total and kind != "shares":
        _check_same_unit(found.request, causes, total)
    unit = 100.0 if kind == "shares" else next(filter(None, map(words.per, texts)), None)
    if not unit or values.max() <= 1:
        return kind, None
    found.notes.append(
        f"The figures by cause were read as {'per cent' if unit == 100 else f'per {unit:,.0f}'}."
    )
    return kind, unit


def _check_same_unit(request: Request, causes: Sequence[Cause], total: Cause) -> None:
    """Deaths beside the death rate from all causes, or the reverse, would give shares that only look right."""
    own, of_total = causes[0].heading, f"{total.name} {total.heading}"
    whole = {
        own: not any((cause.values % 1).any() for cause in causes),
        of_total: not (total.values % 1).any(),
    }
    other, rate = sorted((own, of_total), key=words.is_rate)
    are_counts = whole[other] and not words.is_rate(other) and (says(other, *words.DEATHS) or not whole[rate])
    if (words.is_rate(rate) and are_counts) or len({words.per(own), words.per(of_total)} - {None}) > 1:
        raise InputError(
            f"The total, {total.name!r}, does not seem to be in the unit of the causes. Give both as deaths, or both "
            f"as rates. If they are, state which with {request.with_choices({'figures': 'NAME'})}."
        )


def _kind_named(texts: Sequence[str]) -> Kind | None:
    if any(says(text, "share") or words.per(text) == 100 for text in texts):
        return "shares"
    return "rates" if any(map(words.is_rate, texts)) else None


def _kind_seen(values: Floats, total: Floats | None) -> Kind:
    summed, is_whole = values.sum(0), not (values % 1).any()
    if not is_whole and any(np.allclose(summed[summed > 0], whole, rtol=ROUNDING) for whole in (1, 100)):
        return "shares"
    if is_whole or values.max() > 1:
        return "deaths"
    # Fractions beside a total are shares if the total counts deaths, or is a rate far below them.
    is_of_other_kind = total is not None and (
        not (total % 1).any() or (summed > total * (1 + ROUNDING)).mean() > 0.5
    )
    return "shares" if is_of_other_kind else "rates"


def _check_within_total(listed: Causes) -> None:
    if listed.total is not None and (above := listed.values > listed.total * (1 + ROUNDING)).any():
        cause, group = np.argwhere(above)[0]
        raise InputError(
            f"At age {listed.ages[group]}, the figure for {listed.names[cause]} is above that for all causes. Check "
            "that the total is that of all causes, and in the same unit."
        )
