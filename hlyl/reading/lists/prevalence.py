"""The share in ill health by age group."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile

import numpy as np

from hlyl.arrays import Floats, Ints
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.cells.numbers import NO_FIGURE
from hlyl.reading.lists import words
from hlyl.reading.lists.choosing import Entry, KeyedRows, named, reference
from hlyl.reading.lists.figures import AgeList, age_of, starts, starts_late
from hlyl.reading.lists.request import Request
from hlyl.reading.lists.source import Source, named_in_errors, opened
from hlyl.reading.lists.survey_columns import ROLES, SurveyColumns, survey_columns
from hlyl.reading.outlines.outline import Column
from hlyl.sampling.normal import critical_value

# So few years are lived above this age that a closed group which reaches it may stand for the rest.
OLD_ENOUGH = 94
# A last row below this age is not the usual open group of a survey.
_USUAL_OPEN_AGE = 65
# Ill health that is this much commoner at the first age than at the last deserves a word.
_CLEAR_TREND = 0.1
_ROUNDING = 0.01


@dataclass(frozen=True, eq=False)
class Prevalence:
    """`ages` start the groups, the last of them open. `shares` are in ill health, from 0 to 1.

    Where the list gives standard errors or limits, `sample_sizes` are the sizes that have those errors.
    """

    ages: Ints
    shares: Floats
    sample_sizes: Floats | None = None
    in_institutions: Floats | None = None
    notes: tuple[str, ...] = ()


def read_prevalence(
    source: Source,
    label: Label | None = None,
    *,
    columns: Mapping[str, str] | None = None,
) -> Prevalence:
    """The prevalence in a file, a DataFrame or rows of cells, for the sex, year and area of `label`.

    `columns` names the column of a role (age, prevalence, healthy, cases, surveyed, se, lower, upper, institutions), or
    the value to keep of a key: sex, year, population or any column's heading. `institutions="none"` leaves that unused.

    >>> read_prevalence([["age", "In good health (%)"], ["0-64", 90], ["65+", 75]]).shares.round(2).tolist()
    [0.1, 0.25]
    """
    (found,) = read_prevalences(source, [label or Label()], columns=columns)
    if isinstance(found, InputError):
        raise found
    return found


def read_prevalences(
    source: Source,
    labels: Iterable[Label],
    *,
    columns: Mapping[str, str] | None = None,
) -> list[Prevalence | InputError]:
    """For each label its prevalence, or the reason why it has none. The source is read once."""
    request = Request("prevalence", ROLES, "prevalence_columns", Label(), columns or {})
    with named_in_errors(source, request):
        rows = KeyedRows(*opened(source, request))

    def one(label: Label) -> Prevalence | InputError:
        try:
            with named_in_errors(source, request):
                return _prevalence(AgeList.chosen(rows, replace(request, label=label)))
        except InputError as error:
            return error

    return list(map(one, labels))


def _prevalence(found: AgeList) -> Prevalence:
    rows = found.in_order(found.entries)
    _check_ages(found, rows)
    survey = survey_columns(found)
    rows = _from_the_first_figure(found, survey.main, rows)
    shares, unit = _shares(found, survey, rows)
    ill = 1 - shares if _counts_the_healthy(found, survey, shares) else shares
    sizes = _sample_sizes(found, survey, rows, ill, unit)
    inside = _scaled(found, [survey.institutions], rows)[0] if survey.institutions else None
    found.note_unused(survey.used)
    return Prevalence(starts(rows), ill, sizes, inside, (*dict.fromkeys(found.notes), *found.idle_choices()))


def _from_the_first_figure(found: AgeList, columns: Sequence[Column], rows: list[Entry]) -> list[Entry]:
    """Many surveys ask no children, and leave their rows empty."""
    kept = list(dropwhile(lambda row: all(row.text(c.index).lower() in NO_FIGURE for c in columns), rows))
    if 0 < len(kept) < len(rows):
        found.notes.append(starts_late(kept[0]))
    return kept or rows


def _check_ages(found: AgeList, rows: Sequence[Entry]) -> None:
    last, label = age_of(rows[-1]), found.label(rows[-1])
    if 0 < last.end < OLD_ENOUGH:
        raise InputError(
            f"{rows[-1].where}: the last age group, {label}, is closed, so the prevalence at older ages is "
            f"not known. Add the older groups or, if this figure holds for them too, write {last.start}+."
        )
    if 0 < last.end < math.inf or (not last.end and 0 < last.start < _USUAL_OPEN_AGE):
        found.notes.append(
            f"The prevalence in the last row, for age {label}, is used for all older ages too."
        )
    if skipped := found.skipped_age(rows):
        found.notes.append(f"{skipped} The prevalence of the age before is used there.")


def _shares(found: AgeList, survey: SurveyColumns, rows: Sequence[Entry]) -> tuple[Floats, float]:
    """The shares, and what the figures were divided by."""
    if not survey.among:
        return _scaled(found, survey.main, rows, found.context, survey.unit)
    cases, asked = _sum(found, survey.main, rows), _people(found, survey.among, rows)
    if (cases > asked).any():
        entry = rows[int((cases > asked).argmax())]
        raise InputError(f"{entry.where}: {_names(survey.main)} is above {_names(survey.among)}.")
    found.notes.append(
        f"The shares are the people in {_names(survey.main)} among those in {_names(survey.among)}."
    )
    return cases / asked, 1.0


def _sum(found: AgeList, columns: Sequence[Column], rows: Sequence[Entry]) -> Floats:
    return sum((found.numbers(column, rows) for column in columns), np.zeros(len(rows)))


def _names(columns: Sequence[Column]) -> str:
    return " and ".join(map(named, columns))


def _scaled(
    found: AgeList,
    columns: Sequence[Column],
    rows: Sequence[Entry],
    context: Sequence[str] = (),
    unit: float | None = None,
) -> tuple[Floats, float]:
    values, first = _sum(found, columns, rows), columns[0]
    is_bare = np.array([not entry.text(first.index).endswith(("%", "‰")) for entry in rows])
    unit = unit or _unit(found, columns, values[is_bare & (values > 0)], context)
    shares = np.where(is_bare, values / unit, values)
    # Rounded parts may add up to a little more than the whole.
    too_high = shares > (1 + _ROUNDING if len(columns) > 1 else 1)
    if too_high.any():
        entry = rows[int(too_high.argmax())]
        shown = " + ".join(entry.text(column.index) for column in columns)
        raise InputError(
            f"{entry.where}: {_names(columns)} at age {found.label(entry)} is {shown}. Give shares from 0 to 1 in "
            "every row, or per cent in every row, or state the unit in the heading, as in 'per 1,000'."
        )
    return np.minimum(shares, 1), unit


def _unit(found: AgeList, columns: Sequence[Column], bare: Floats, context: Sequence[str]) -> float:
    """`bare` are the figures above 0 that have no sign of their own."""
    stated = next(filter(None, map(words.per, [columns[0].heading, *columns[0].spanning, *context])), None)
    # One figure above 1 among shares is a slip, and no sign of per cent.
    if (bare > 1).any() and (stated or (bare > 1).mean() > 0.5):
        reason = "" if stated else ", since most of them are above 1"
        read_as = "per cent" if stated in (None, 100) else f"per {stated:,.0f}"
        found.notes.append(f"The figures in {_names(columns)} were read as {read_as}{reason}.")
        return stated or 100.0
    if stated and len(bare):
        # A spreadsheet holds 5% as 0.05.
        found.notes.append(
            f"No figure in {_names(columns)} is above 1, so they were read as shares: 0.05 is 5%."
        )
    return 1.0


def _counts_the_healthy(found: AgeList, survey: SurveyColumns, shares: Floats) -> bool:
    """The heading decides. Failing that, the titles and the trend with age must not disagree."""
    titled = next(filter(None, map(words.health_in, found.context)), "")
    are_well = (survey.state or titled) == "well"
    youngest, oldest = (1 - shares if are_well else shares)[[0, -1]]
    if not survey.state and youngest > max(0.5, oldest):
        _refuse_as_unclear(found, survey.main[0], not are_well)
    if youngest > oldest + _CLEAR_TREND:
        trend = "in good health rise" if are_well else "in ill health fall"
        found.notes.append(f"The shares {trend} with age, which is unusual. Check the list.")
    if are_well:
        found.notes.append(f"The figures in {_names(survey.main)} were read as those in good health.")
    return are_well


def _refuse_as_unclear(found: AgeList, column: Column, falls: bool) -> None:
    cause = (
        f"The figures in {named(column)} start high and fall with age, as a share in good health does"
        if falls
        else f"The title speaks of good health, but the figures in {named(column)} rise with age"
    )
    advice = found.request.advice(
        "healthy" if falls else "prevalence", reference(column, found.header.grid), ""
    )
    raise InputError(f"{cause}. Head the column 'in good health' or 'in ill health'. {advice}".strip())


def _people(found: AgeList, columns: Sequence[Column], rows: Sequence[Entry]) -> Floats:
    sizes = _sum(found, columns, rows)
    if (sizes < 1).any():
        first = int((sizes < 1).argmax())
        raise InputError(
            f"{rows[first].where}: the number surveyed, in {_names(columns)}, is {sizes[first]:g}. "
            "It must be 1 or more. If the column holds standard errors, head it 'se'."
        )
    return sizes


def _sample_sizes(
    found: AgeList, survey: SurveyColumns, rows: Sequence[Entry], ill: Floats, unit: float
) -> Floats | None:
    if survey.surveyed:
        return _people(found, survey.surveyed, rows)
    if not survey.spread:
        return None
    # A lower limit from the normal approximation can be below 0.
    least = -math.inf if len(survey.spread) > 1 else 0
    first, *upper = (
        found.numbers(column, rows, least=least) / _unit_of_spread(column, rows, unit, survey.main[0])
        for column in survey.spread
    )
    z = critical_value(words.level_in(survey.spread[0].heading))
    errors, variance = (upper[0] - first) / (2 * z) if upper else first, ill * (1 - ill)
    # No share can vary more than it does in a sample of one.
    impossible = (errors < 0) | (errors**2 > np.where(variance > 0, variance, 0.25))
    if impossible.any():
        raise InputError(
            f"{rows[int(impossible.argmax())].where}: {_names(survey.spread)} cannot be the uncertainty of a share. "
            "Give it in the same unit as the prevalence."
        )
    found.notes.append(f"The survey's standard errors were taken from {_names(survey.spread)}.")
    sizes = np.full(len(ill), np.inf)
    np.divide(variance, errors**2, out=sizes, where=errors * variance > 0)
    return sizes


def _unit_of_spread(column: Column, rows: Sequence[Entry], unit: float, main: Column) -> float:
    """Errors and limits are in the unit of the prevalence, unless they have a sign of their own."""
    if rows[0].text(column.index).endswith("%"):
        return 1.0
    own = None if words.per(main.heading) else words.per(column.heading)
    return 100.0 if rows[0].text(main.index).endswith("%") else own or unit
