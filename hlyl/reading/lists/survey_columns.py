"""What each column of a list of prevalence holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hlyl.arrays import Floats
from hlyl.errors import InputError
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.phrases import says
from hlyl.reading.lists import words
from hlyl.reading.lists.age_list import AgeList
from hlyl.reading.outlines.columns import Column

_MAIN = ("prevalence", "healthy", "cases")
_SPREAD = ("se", "lower", "upper")
_BESIDE = ("surveyed", *_SPREAD, "institutions")
ROLES = (*_MAIN, *_BESIDE)
# With se=none no limits are used either, and with surveyed=none no count.
_DECLINED_WITH = {"lower": "se", "upper": "se", "count": "surveyed"}
_SMALL_SAMPLE = 10
# What each column's headings say that it holds.
Roles = Mapping[Column, str]
_ByRole = dict[str, list[Column]]


@dataclass(frozen=True)
class SurveyColumns:
    """The sum of `main` is in the `state` "ill" or "well", or "" if nothing says which.

    It holds shares, in `unit` if that is known, or else counts people among the sum of `among`.
    `spread` is a column of standard errors, or the columns of the lower and upper limits.
    """

    main: tuple[Column, ...]
    state: str
    unit: float | None = None
    among: tuple[Column, ...] = ()
    surveyed: tuple[Column, ...] = ()
    spread: tuple[Column, ...] = ()
    institutions: Column | None = None


def role_of(column: Column) -> str:
    """The lowest heading that means something decides: "SE" under "Disability" is a standard error."""
    texts = (*reversed(column.headings), *reversed(column.spanning))
    # "Total" beside "Men" and "Women" is a sex, and says nothing more.
    roles = (_role_in(text) for text in texts if not (column.sex and vocabulary.is_everybody(text)))
    return next(filter(None, roles), "")


def _role_in(text: str) -> str:
    if says(text, "expectancy") and not words.is_share(text):
        return "other"
    # "Std. error" is an error, though "std" alone is another spread and "relative error" is too.
    if says(text, "standard error") and not says(text.replace("td", ""), "other spread"):
        return "se"
    role = next((role for role in ("other spread", "lower", "upper", "surveyed") if says(text, role)), "")
    if role:
        # A prevalence can be weighted, or of the sample, and still be a prevalence.
        is_spread = role in _SPREAD or says(text.lower().replace("weighted", ""), "other spread")
        return "share" if words.is_share(text) and not is_spread else role
    if says(text, "institutions") and not words.health_in(text) and "preval" not in text.lower():
        return "institutions"
    if words.is_share(text):
        return "share"
    if says(text, "cases") or (words.counts(text) and words.health_in(text)):
        return "cases"
    if words.counts(text) and (len(text) < 12 or not says(text, "estimate")):
        return "count"
    if words.health_in(text) and not says(text, *words.DEATHS):
        return "share"
    if text and not words.without(text, "everybody"):
        return "everybody"
    return "other" if vocabulary.measure_of(text) else "value" if says(text, "estimate") else ""


def _state_of(column: Column) -> str:
    return next(filter(None, map(words.health_in, [*reversed(column.headings), *column.spanning])), "")


def survey_columns(found: AgeList, roles: Roles) -> SurveyColumns:
    """The columns of one population. Those that the analyst names come before any guess."""
    request = found.request
    given = {role: column for role in _BESIDE if (column := found.column_for(role))}
    stated = _stated(found)
    taken = [*given.values(), *(stated.main if stated else ())]
    by_role: _ByRole = {}
    for column in found.header.figures:
        role = roles[column]
        is_declined = request.declines(role) or request.declines(_DECLINED_WITH.get(role, role))
        if column not in taken and not is_declined:
            by_role.setdefault(role, []).append(column)
    survey = stated or _recognised(found, by_role)
    main = survey.main[0]
    if survey.state == "both":
        raise InputError(f"{found.name(main)} speaks of both good and ill health. Head it with one of them.")
    _settle_decimal_mark(found, survey, roles[main])

    def beside(role: str) -> Column | None:
        if role in given or role not in by_role:
            return given.get(role)
        return _companion(main, by_role.get(roles[main], []), by_role[role], role)

    # The numbers surveyed give the survey's errors, unless the analyst says otherwise.
    states_spread = bool(given.keys() & _SPREAD)
    uses_sizes = not (states_spread or request.declines("surveyed"))
    asked = (
        beside("surveyed") or beside("count") or (_third_column(found, main, by_role) if uses_sizes else None)
    )
    among, everybody = survey.among, asked or beside("everybody")
    if not among and _counts_people(found, main, roles[main], everybody):
        if not everybody:
            raise InputError(
                f"{found.name(main)} counts people. Add a column headed 'surveyed', or give shares."
            )
        among = (everybody,)
    sizes = (asked,) if asked else survey.among
    survey = replace(survey, among=among, institutions=beside("institutions"))
    if sizes and (uses_sizes or ("surveyed" in given and not among)):
        return replace(survey, surveyed=sizes)
    if among and not states_spread:
        return survey
    error = given.get("se") if states_spread else beside("se")
    lower, upper = beside("lower"), beside("upper")
    return replace(survey, spread=(error,) if error else (lower, upper) if lower and upper else ())


def _settle_decimal_mark(found: AgeList, survey: SurveyColumns, role: str) -> None:
    """A share that is written 12.500 has decimals, unless it is per 10,000 or more."""
    main, request = survey.main[0], found.request
    is_named = bool(request.given("prevalence") or request.given("healthy"))
    if survey.among or request.given("cases") or (role == "cases" and not is_named):
        return
    own_unit = survey.unit or words.unit_of(main, ())
    titles = [text for text in found.context if not words.quotes_a_percentage(text)]
    unit = own_unit or words.unit_of(main, titles)
    if unit and unit > 1000:
        return
    if unit or is_named or words.is_share(main.heading):
        # With no unit of its own, a prevalence of 12,500 is as likely to be a number of people.
        found.take_as_decimals(main, ".," if own_unit else ".", per_thousand=unit == 1000)


def _companion(
    main: Column, rivals: Sequence[Column], candidates: Sequence[Column], role: str
) -> Column | None:
    """The candidate that belongs to `main`: of its sex and year, and not to the prevalence next to it."""
    # Beside "healthy" and "unhealthy", each has limits of its own.
    if (state := _state_of(main)) and state in map(_state_of, candidates):
        candidates = [column for column in candidates if _state_of(column) == state]
        rivals = [column for column in rivals if _state_of(column) == state]
    own = [c for c in candidates if c is not main and (c.sex, c.year) == (main.sex, main.year)]
    if len(rivals) < 2:
        own = own or [c for c in candidates if c is not main and not c.sex and not c.year]
    elif len(candidates) == 1:
        # One count for several columns of the same people is theirs too; one for several sexes or years is not.
        is_shared = role in ("surveyed", "count") and len({(c.sex, c.year) for c in rivals}) == 1
        return own[0] if own and (is_shared or vocabulary.sex_in(own[0].heading)) else None
    if len(own) > 1:
        end = min((c.index for c in rivals if c.index > main.index), default=np.inf)
        own = [c for c in own if main.index < c.index < end]
    return own[0] if len(own) == 1 else None


def _stated(found: AgeList) -> SurveyColumns | None:
    """What the analyst names, such as prevalence=C, healthy=B+C or prevalence=C/1000."""
    roles = [role for role in _MAIN if found.request.given(role)]
    if len(roles) > 1:
        raise InputError(f"Name a column for {roles[0]} or for {roles[1]}, not for both.")
    if not roles:
        return None
    main, unit = found.columns_for(roles[0])
    # The prevalence that is named can be a prevalence of good health.
    is_well = roles[0] == "healthy" or _state_of(main[0]) == "well"
    return SurveyColumns(tuple(main), "well" if is_well else "ill", unit)


def _counts_people(found: AgeList, main: Column, role: str, everybody: Column | None) -> bool:
    """Whole numbers under "disabled", beside a number of people, can be people or per cent."""
    if any(map(found.request.given, _MAIN)):
        return bool(found.request.given("cases"))
    if role == "cases":
        return True
    if not everybody or any(map(words.is_share, (main.heading, *main.spanning, *found.context))):
        return False
    values = _values(found, main)
    if (values % 1).any() or values.max() <= 1 or (values > _values(found, everybody)).any():
        return False
    if values.max() <= 100:
        if _has_spread_in_per_cent(found):
            return False
        cause = f"The figures in {found.name(main)} could be people or per cent. Add 'number' or '%' to the heading."
        raise InputError(f"{cause} {found.request.advice('cases', found.header.reference(main), '')}".strip())
    return True


def _has_spread_in_per_cent(found: AgeList) -> bool:
    """True if the errors or limits that the analyst names are too large to be those of shares."""
    named = {role: column for role in _SPREAD if (column := found.column_for(role))}
    return any((_values(found, named[role]) > (0.5 if role == "se" else 1)).any() for role in named)


def _recognised(found: AgeList, by_role: _ByRole) -> SurveyColumns:
    candidates = next((by_role[role] for role in ("share", "cases", "value", "") if role in by_role), [])
    kept = found.chooser.columns(candidates)
    if len(kept) == 2 and {*map(_state_of, kept)} == {"ill", "well"}:
        ill, well = sorted(kept, key=_state_of)
        total = _values(found, ill) + _values(found, well)
        total = total[~np.isnan(total)]
        if any(np.allclose(total, whole, rtol=0.011) for whole in (1, 100)):
            return SurveyColumns((ill,), "ill")
        # 12.500 and 87.500 are shares, whether they are read as per cent or as per 100,000.
        if np.allclose(total, 100_000):
            return SurveyColumns((ill,), "ill", unit=100_000)
        # "Good" and "Bad" are not everybody if "Fair" stands beside them.
        are_all = all(column in kept or column.sex != ill.sex for column in by_role.get("", []))
        if are_all and not (total % 1).any() and not any(words.is_share(column.heading) for column in kept):
            return SurveyColumns((ill,), "ill", among=(ill, well))
    if len(kept) == 2 and kept == by_role.get(""):
        # Where the headings say nothing, the prevalence comes before the number surveyed.
        first, second = (_values(found, column) for column in kept)
        if not kept[0].heading or ((first <= 1).all() and _are_counts(second)):
            kept = kept[:1]
    main = kept[0] if len(kept) == 1 else found.the_only("prevalence", kept)
    return SurveyColumns((main,), _state_of(main))


def _values(found: AgeList, column: Column) -> Floats:
    return found.parsed(found.cells(column))


def _are_counts(values: Floats) -> bool:
    return bool(((values >= 1) & (values % 1 == 0)).all())


def _third_column(found: AgeList, main: Column, by_role: _ByRole) -> Column | None:
    """In a list of age, prevalence and one column more, whole numbers in that are the numbers surveyed."""
    *others, third = found.header.figures
    is_spare = others == [main] and third in by_role.get("", [])
    if found.request.states_layout or not is_spare or (third.sex, third.year) != (main.sex, main.year):
        return None
    # An office's export has columns of words, and columns of small numbers that are codes.
    is_plain = not any(column.kind == "text" for column in found.header.columns)
    values = _values(found, third)
    is_large = np.median(values) > _SMALL_SAMPLE
    if not ((_are_counts(values) and (is_plain or is_large)) or (is_large and not third.heading)):
        return None
    found.notes.append(f"The figures in {found.name(third)} were read as the numbers surveyed.")
    return third
