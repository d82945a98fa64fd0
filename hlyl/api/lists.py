"""The lists that go with a life table, as its methods take them: a health survey, and deaths by cause."""

from collections.abc import Mapping
from dataclasses import asdict, replace

import numpy as np

from hlyl.advice import option
from hlyl.arrays import Floats, ratio
from hlyl.comparison.causes import CauseShares
from hlyl.construction.abridged import checked_abridged, in_own_groups
from hlyl.construction.age_groups import summed
from hlyl.construction.raw import AnyTable, RawTable, as_raw, counts
from hlyl.errors import HlylError, InputError
from hlyl.health_expectancy.survey import Survey
from hlyl.labels import Label, plain
from hlyl.notes import Kind, Note
from hlyl.reading.grids.opening import Opening
from hlyl.reading.lists.cause_list import SUM, Causes
from hlyl.reading.lists.causes import read_causes
from hlyl.reading.lists.choosing import some_of
from hlyl.reading.lists.exposure import read_exposure
from hlyl.reading.lists.finding import Source, find_blocks
from hlyl.reading.lists.prevalence import Prevalence, read_prevalence
from hlyl.reading.lists.request import CAUSE_COLUMNS, Request

Columns = Mapping[str, str] | None
# Causes whose death rates come to this share of a life table's are taken for a full list from another source.
_NEARLY_ALL = 0.9
_MOST_NAMED = 4


def survey_for(label: Label, source: Source, columns: Columns = None) -> Survey:
    return as_survey(read_prevalence(source, label, columns=columns))


def as_survey(found: Prevalence) -> Survey:
    survey = Survey.of(found.ages, found.shares, found.sample_sizes, found.in_institutions)
    return replace(survey, notes=found.notes)


def holds_prevalence(source: Source, opening: Opening | None = None) -> bool:
    """True if a column of the life table's own file or range is headed as prevalence."""
    try:
        found, _ = find_blocks(source, Request("prevalence", (), "", opening=opening or Opening()))
    except HlylError:
        return False
    texts = (text for block in found for one in block.figures for text in (one.heading, *one.spanning))
    return any(word.startswith("preval") for text in texts for word in plain(text).split())


def opened_alike(opening: Opening, columns: Columns) -> dict[str, str]:
    """The list's columns, with the table's sheet, range, separator and encoding unless they name their own."""
    return {word: value for word, value in asdict(opening).items() if value} | dict(columns or {})


def causes_for(table: AnyTable, source: Source, columns: Columns = None) -> CauseShares:
    """The causes that are no part of another, so that they can share out a gap."""
    listed = _with_tables_total(
        read_causes(source, table.label, columns=columns, keyword=CAUSE_COLUMNS), table
    )
    return _as_shares(listed, listed.outermost(), table)


def cause_to_delete(table: AnyTable, source: Source, name: str = "", columns: Columns = None) -> CauseShares:
    """The causes named, with + between them or as a range of codes, or else all that the list has."""
    listed = _with_tables_total(read_causes(source, table.label, columns=columns), table)
    chosen = listed.only(name) if name else listed.outermost()
    shares = _as_shares(listed, chosen, table, are_together=True)
    if not name and len(shares.names) > 1 and shares.covers_all:
        raise InputError(
            f"The list has several causes, which make up all deaths: {some_of(shares.names)}. "
            f"Choose one with {option('cause_name', shares.names[0])}."
        )
    if len(shares.names) <= _MOST_NAMED:
        return shares
    notes = (*shares.notes, f"These {len(shares.names)} causes were taken together: {some_of(shares.names)}.")
    together = name or f"the list's {len(shares.names)} causes"
    return replace(shares, names=(together,), shares=shares.shares.sum(0, keepdims=True), notes=notes)


def table_of_causes(source: Source, label: Label, columns: Columns = None) -> RawTable:
    """Mortality from all causes, where there is no life table but only the list by cause."""
    listed = read_causes(source, label, columns=columns, keyword=CAUSE_COLUMNS)
    if listed.kind == "shares":
        raise InputError("No life table was found, and the list by cause does not tell the total death rate.")
    total = listed.total_or_sum()
    figures = {"mx": total}
    if listed.kind == "deaths":
        shared = {
            key: value
            for key, value in (columns or {}).items()
            if key not in (*listed.request.roles, *listed.request.keys)
        }
        people = read_exposure(source, label, columns=shared)
        if not np.isin(listed.ages, people.ages).all():
            raise InputError("The population must be given for the same age groups as the deaths.")
        figures = {"deaths": total, "exposure": summed(people.person_years, people.ages, listed.ages)}
    rows = np.arange(len(listed.ages)) + 2
    notes = ("The life table was built from the list by cause.",)
    return checked_abridged(RawTable(label, listed.ages, rows, figures, 0.0, notes))


def _as_shares(listed: Causes, chosen: Causes, table: AnyTable, are_together: bool = False) -> CauseShares:
    deaths = chosen.all_causes if chosen.kind == "deaths" else None
    shares = CauseShares(chosen.ages, chosen.names, chosen.shares(), deaths, chosen.notes)
    if not listed.lacks_total:
        return shares
    first = np.array([max(table.first_age, chosen.ages[0])])
    overall = shares.in_groups(in_own_groups(table), first)[:, 0]
    names, share = (
        (some_of(chosen.names), overall.sum())
        if are_together
        else (chosen.names[overall.argmax()], overall.max())
    )
    warning = (
        f"The list has no total, so its causes are taken to make up all deaths, and {share:.1%} of deaths are then "
        f"from {names}. If the list is complete and no cause is a part of another, confirm this with "
        f"{listed.request.with_choices({'total': SUM})}. If not, add or name the deaths from all causes."
    )
    return replace(shares, notes=(*shares.notes, Note(warning, Kind.ASSUMED_TOTAL)))


def _with_tables_total(listed: Causes, table: AnyTable) -> Causes:
    """A list with no total takes that of the life table, unless its causes come close to making it up."""
    total = _own_total(listed, table) if listed.lacks_total else None
    if total is None:
        return listed
    covered = ratio(listed.sum_of_causes(), total)
    is_partial = len(listed.names) == 1 or listed.request.download.only_cause
    if not (is_partial or (np.nanmax(covered) <= 1 and np.nanmedian(covered) < _NEARLY_ALL)):
        return listed
    if listed.kind == "rates" and np.nanmedian(covered) > 1:
        raise InputError(
            "The figures by cause were read as death rates, but they are above those of the life table. If they "
            "are shares of all deaths, head them 'share'."
        )
    what = "deaths" if listed.kind == "deaths" and listed.exposure is None else "death rates"
    note = f"The list by cause has no total, so the life table's {what} stand for all causes."
    return replace(listed, all_causes=total, notes=(*listed.notes, note))


def _own_total(listed: Causes, table: AnyTable) -> Floats | None:
    if (listed.kind == "rates" or listed.exposure is not None) and listed.ages[0] >= table.first_age:
        rates = np.nan_to_num(in_own_groups(table).regrouped(listed.ages).mx)
        return rates if listed.exposure is None else rates * listed.exposure
    given = as_raw(table)
    if listed.kind != "deaths" or given is None or not np.isin(listed.ages, given.ages).all():
        return None
    observed = counts(given)
    deaths = observed[0] if observed else given.columns.get("deaths")
    return None if deaths is None else summed(deaths, given.ages, listed.ages)
