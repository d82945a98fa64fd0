"""The share in ill health by age group."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import dropwhile

import numpy as np

from hlyl.arrays import ROUND_OFF, Flags, Floats, Ints
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.cells.numbers import NO_FIGURE
from hlyl.reading.lists import words
from hlyl.reading.lists.age_list import AgeList
from hlyl.reading.lists.choosing import Populations
from hlyl.reading.lists.finding import Source, find_blocks, named_in_errors
from hlyl.reading.lists.request import Request
from hlyl.reading.lists.survey_columns import ROLES, Roles, SurveyColumns, role_of, survey_columns
from hlyl.reading.outlines.columns import Column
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
    source: Source, label: Label | None = None, *, columns: Mapping[str, str] | None = None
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
    source: Source, labels: Iterable[Label], *, columns: Mapping[str, str] | None = None
) -> list[Prevalence | InputError]:
    """For each label its prevalence, or the reason why it has none. The file and its headings are read once."""
    request = Request("prevalence", ROLES, "prevalence_columns", Label(), columns or {})
    with named_in_errors(source, request):
        populations = Populations(*find_blocks(source, request))
    roles = {column: role_of(column) for block in populations.blocks for column in block.columns}

    def one(label: Label) -> Prevalence | InputError:
        try:
            with named_in_errors(source, request):
                return _prevalence(AgeList(populations, label), roles)
        except InputError as error:
            return error

    return list(map(one, labels))


def _prevalence(found: AgeList, roles: Roles) -> Prevalence:
    found.put_in_order()
    _check_ages(found)
    survey = survey_columns(found, roles)
    _start_at_the_first_figure(found, survey.main)
    if survey.among:
        shares, unit = _shares_of_counts(found, survey), 1.0
    else:
        shares, unit = _shares(found, survey.main, found.context, survey.unit)
    ill = 1 - shares if _counts_the_healthy(found, survey, shares) else shares
    sizes, sampling = None, survey.surveyed or survey.spread
    if sampling and not any(text for column in sampling for text in found.texts(column)):
        found.notes.append(
            f"These rows have nothing in {found.name(*sampling)}, so the survey's errors are not known."
        )
    elif survey.surveyed:
        sizes = _people(found, survey.surveyed)
    elif survey.spread:
        sizes = _sizes_from_spread(found, survey, ill, unit)
    inside = _shares(found, [survey.institutions])[0] if survey.institutions else None
    found.note_unused([*survey.main, *survey.among, *survey.surveyed, *survey.spread, survey.institutions])
    return Prevalence(found.starts, ill, sizes, inside, found.all_notes())


def _start_at_the_first_figure(found: AgeList, columns: Sequence[Column]) -> None:
    """Many surveys ask no children, and leave their rows empty."""
    kept = list(
        dropwhile(lambda row: all(row.text(c.index).lower() in NO_FIGURE for c in columns), found.rows)
    )
    if 0 < len(kept) < len(found.rows):
        found.note_late_start(kept[0])
        found.rows = kept


def _check_ages(found: AgeList) -> None:
    last = found.rows[-1]
    start, end = last.age.start, last.age.end
    if 0 < end < OLD_ENOUGH:
        raise InputError(
            f"{last.where}: the last age group, {last.label}, is closed, so the prevalence at older ages is "
            f"not known. Add the older groups or, if this figure holds for them too, write {start}+."
        )
    if 0 < end < math.inf or (not end and 0 < start < _USUAL_OPEN_AGE):
        found.notes.append(
            f"The prevalence in the last row, for age {last.label}, is used for all older ages too."
        )
    if skipped := found.skipped_age():
        found.notes.append(f"{skipped} The prevalence of the age before is used there.")


def _sum(found: AgeList, columns: Sequence[Column]) -> Floats:
    return reduce(np.add, map(found.numbers, columns))


def _have_signs(found: AgeList, column: Column) -> Flags:
    return np.array([row.text(column.index).endswith(("%", "‰")) for row in found.rows])


def _shares_of_counts(found: AgeList, survey: SurveyColumns) -> Floats:
    if row := found.first(_have_signs(found, survey.main[0])):
        main = survey.main[0]
        raise InputError(
            f"{row.where}: {found.name(main)} is {row.text(main.index)}, which is not a number of people. "
            "If the column holds shares, head it 'prevalence'."
        )
    cases, asked = _sum(found, survey.main), _people(found, survey.among)
    if row := found.first(cases > asked):
        raise InputError(f"{row.where}: {found.name(*survey.main)} is above {found.name(*survey.among)}.")
    found.notes.append(
        f"The shares are the people in {found.name(*survey.main)} among those in {found.name(*survey.among)}."
    )
    return cases / asked


def _shares(
    found: AgeList, columns: Sequence[Column], context: Sequence[str] = (), unit: float | None = None
) -> tuple[Floats, float]:
    """The shares, and what the figures were divided by."""
    values = _sum(found, columns)
    is_bare = ~_have_signs(found, columns[0])
    unit = unit or _unit(found, columns, values[is_bare & (values > 0)], context)
    shares = np.where(is_bare, values / unit, values)
    # Rounded parts may add up to a little more than the whole.
    if row := found.first(shares > 1 + (_ROUNDING if len(columns) > 1 else ROUND_OFF)):
        shown = " + ".join(row.text(column.index) for column in columns)
        raise InputError(
            f"{row.where}: {found.name(*columns)} at age {row.label} is {shown}. Give shares from 0 to 1 in "
            "every row, or per cent in every row, or state the unit in the heading, as in 'per 1,000'."
        )
    return np.minimum(shares, 1), unit


def _unit(found: AgeList, columns: Sequence[Column], bare: Floats, context: Sequence[str]) -> float:
    """`bare` are the figures above 0 that have no sign of their own."""
    stated = words.unit_of(columns[0], context)
    # One figure above 1 among shares is a slip, and no sign of per cent.
    if (bare > 1).any() and (stated or (bare > 1).mean() > 0.5):
        reason = "" if stated else ", since most of them are above 1"
        read_as = "per cent" if stated in (None, 100) else f"per {stated:,.0f}"
        found.notes.append(f"The figures in {found.name(*columns)} were read as {read_as}{reason}.")
        return stated or 100.0
    if stated and len(bare):
        # A spreadsheet holds 5% as 0.05.
        found.notes.append(
            f"No figure in {found.name(*columns)} is above 1, so they were read as shares: 0.05 is 5%."
        )
    return 1.0


def _counts_the_healthy(found: AgeList, survey: SurveyColumns, shares: Floats) -> bool:
    """The heading decides. Failing that, the titles and the trend with age must not disagree."""
    titled = next(filter(None, map(words.health_in, found.context)), "")
    are_well = (survey.state or titled) == "well"
    youngest, oldest = (1 - shares if are_well else shares)[[0, -1]]
    if not survey.state and youngest > max(0.5, oldest):
        main = survey.main[0]
        cause = (
            f"The title speaks of good health, but the figures in {found.name(main)} rise with age"
            if are_well
            else f"The figures in {found.name(main)} start high and fall with age, as a share in good health does"
        )
        advice = found.request.advice(
            "prevalence" if are_well else "healthy", found.header.reference(main), ""
        )
        raise InputError(f"{cause}. Head the column 'in good health' or 'in ill health'. {advice}".strip())
    if youngest > oldest + _CLEAR_TREND:
        trend = "in good health rise" if are_well else "in ill health fall"
        found.notes.append(f"The shares {trend} with age, which is unusual. Check the list.")
    if are_well:
        found.notes.append(f"The figures in {found.name(*survey.main)} were read as those in good health.")
    return are_well


def _people(found: AgeList, columns: Sequence[Column]) -> Floats:
    sizes = _sum(found, columns)
    if row := found.first(sizes < 1):
        raise InputError(
            f"{row.where}: the number surveyed, in {found.name(*columns)}, is {sizes[sizes < 1][0]:g}. "
            "It must be 1 or more. If the column holds standard errors, head it 'se'."
        )
    return sizes


def _sizes_from_spread(found: AgeList, survey: SurveyColumns, ill: Floats, unit: float) -> Floats:
    """The sizes of simple random samples that have the standard errors, or the limits, which the list gives."""

    def shares(column: Column, least: float) -> Floats:
        return found.numbers(column, least) / _unit_of_spread(found, column, survey.main[0], unit)

    if len(survey.spread) == 1:
        errors = shares(survey.spread[0], least=0)
    else:
        # A lower limit from the normal approximation can be below 0.
        lower, upper = (shares(column, least=-math.inf) for column in survey.spread)
        errors = (upper - lower) / (2 * critical_value(words.level_in(survey.spread[0].heading)))
    variance, name = ill * (1 - ill), found.name(*survey.spread)
    # No share can vary more than it does in a sample of one.
    if row := found.first((errors < 0) | (errors**2 > np.where(variance > 0, variance, 0.25))):
        raise InputError(
            f"{row.where}: {name} cannot be the uncertainty of a share. Give it in the same unit as the prevalence."
        )
    found.notes.append(f"The survey's standard errors were taken from {name}.")
    sizes = np.full(len(ill), np.inf)
    np.divide(variance, errors**2, out=sizes, where=errors * variance > 0)
    return sizes


def _unit_of_spread(found: AgeList, column: Column, main: Column, unit: float) -> float:
    """Errors and limits are in the `unit` of the prevalence, unless they have a sign of their own."""
    if found.rows[0].text(column.index).endswith("%"):
        return 1.0
    own = None if words.per(main.heading) else words.per(column.heading)
    return 100.0 if found.rows[0].text(main.index).endswith("%") else own or unit
