"""What each column of a list of prevalence holds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hlyl.arrays import Floats
from hlyl.errors import InputError
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.numbers import parse_column
from hlyl.reading.lists.choosing import named, reference
from hlyl.reading.lists.figures import AgeList
from hlyl.reading.lists.stated import is_stated
from hlyl.reading.lists.survey_headings import is_share, role_of, state_of
from hlyl.reading.outlines.outline import Column

_MAIN = ("prevalence", "healthy", "cases")
_BESIDE = ("surveyed", "se", "lower", "upper", "institutions")
ROLES = (*_MAIN, *_BESIDE)
_NAMED_AS = {"error": "se", "lower": "se", "upper": "se", "count": "surveyed"}
_SMALL_SAMPLE = 10
_ByRole = dict[str, list[Column]]


@dataclass(frozen=True)
class SurveyColumns:
    """The sum of `main` is in the `state` "ill" or "well", or "" if nothing says which.

    It holds shares, in the `unit` that the analyst states if any, or else counts people among the sum of `among`.
    `spread` is a column of standard errors, or the columns of the lower and upper limits.
    """

    main: tuple[Column, ...]
    state: str
    unit: float | None = None
    among: tuple[Column, ...] = ()
    surveyed: tuple[Column, ...] = ()
    spread: tuple[Column, ...] = ()
    institutions: Column | None = None

    @property
    def used(self) -> list[Column | None]:
        return [*self.main, *self.among, *self.surveyed, *self.spread, self.institutions]


def survey_columns(found: AgeList) -> SurveyColumns:
    given = {role: column for role in _BESIDE if (column := found.column_for(role))}
    stated = _stated(found)
    by_role: _ByRole = {}
    for column in found.header.figures:
        role = role_of(column)
        is_taken = column in given.values() or (stated and column in stated.main)
        if not is_taken and not found.request.declines(_NAMED_AS.get(role, role)):
            by_role.setdefault(role, []).append(column)
    survey = stated or _recognised(found, by_role)
    main = survey.main[0]
    if survey.state == "both":
        raise InputError(f"{named(main)} speaks of both good and ill health. Head it with one of them.")
    rivals = by_role.get(role_of(main), [])

    def beside(*roles: str) -> Column | None:
        candidates = [column for role in roles for column in by_role.get(role, [])]
        return _companion(main, rivals, candidates)

    surveyed = given.get("surveyed")
    if (
        not surveyed
        and not given.keys() & {"se", "lower", "upper"}
        and not found.request.declines("surveyed")
    ):
        surveyed = beside("surveyed") or beside("count") or _third_column(found, survey, by_role)
    survey = replace(
        survey,
        surveyed=(surveyed,) if surveyed else survey.surveyed,
        institutions=given.get("institutions") or beside("institutions"),
    )
    everybody = surveyed or beside("everybody")
    if not survey.among and _counts_people(found, survey, everybody):
        if not everybody:
            raise InputError(f"{named(main)} counts people. Add a column headed 'surveyed', or give shares.")
        return replace(survey, among=(everybody,))
    error = given.get("se") or (None if given.keys() & {"lower", "upper"} else beside("error"))
    lower, upper = (given.get(role) or beside(role) for role in ("lower", "upper"))
    spread = (error,) if error else (lower, upper) if lower and upper else ()
    return survey if survey.surveyed else replace(survey, spread=spread)


def _companion(main: Column, rivals: Sequence[Column], candidates: Sequence[Column]) -> Column | None:
    """The candidate that belongs to `main`: of its sex and year, and not to the prevalence next to it."""
    # Beside "healthy" and "unhealthy", each has limits of its own.
    if (state := state_of(main)) and state in map(state_of, candidates):
        candidates = [column for column in candidates if state_of(column) == state]
        rivals = [column for column in rivals if state_of(column) == state]
    own = [c for c in candidates if c is not main and (c.sex, c.year) == (main.sex, main.year)]
    if len(rivals) < 2:
        own = own or [c for c in candidates if c is not main and not c.sex and not c.year]
    elif len(candidates) == 1:
        # One count for several columns of the same people is theirs too; one for several sexes or years is not.
        is_count = role_of(candidates[0]) in ("surveyed", "count")
        is_shared = is_count and len({(c.sex, c.year) for c in rivals}) == 1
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
    is_well = roles[0] == "healthy" or state_of(main[0]) == "well"
    return SurveyColumns(tuple(main), "well" if is_well else "ill", unit)


def _counts_people(found: AgeList, survey: SurveyColumns, everybody: Column | None) -> bool:
    """Whole numbers under "disabled", beside a number of people, can be people or per cent."""
    main = survey.main[0]
    if any(map(found.request.given, _MAIN)):
        return bool(found.request.given("cases"))
    if role_of(main) == "cases":
        return True
    values = _values(main)
    says_unit = any(map(is_share, (main.heading, *main.spanning, *found.context)))
    if (
        says_unit
        or not everybody
        or (values % 1).any()
        or values.max() <= 1
        or (values > _values(everybody)).any()
    ):
        return False
    if values.max() <= 100:
        cause = (
            f"The figures in {named(main)} could be people or per cent. Add 'number' or '%' to the heading."
        )
        raise InputError(
            f"{cause} {found.request.advice('cases', reference(main, found.header.grid), '')}".strip()
        )
    return True


def _recognised(found: AgeList, by_role: _ByRole) -> SurveyColumns:
    candidates = next((by_role[role] for role in ("share", "cases", "value", "") if role in by_role), [])
    kept = found.chooser.columns(candidates)
    if len(kept) == 2 and {*map(state_of, kept)} == {"ill", "well"}:
        ill, well = sorted(kept, key=state_of)
        total = _values(ill) + _values(well)
        total = total[~np.isnan(total)]
        if any(np.allclose(total, whole, rtol=0.011) for whole in (1, 100)):
            return SurveyColumns((ill,), "ill")
        # "Good" and "Bad" are not everybody if "Fair" stands beside them.
        are_all = all(column in kept or column.sex != ill.sex for column in by_role.get("", []))
        if are_all and not (total % 1).any() and not any(is_share(column.heading) for column in kept):
            return SurveyColumns((ill,), "ill", among=(ill, well), surveyed=(ill, well))
    is_pair = len(kept) == 2 and kept == by_role.get("")
    if is_pair and (not kept[0].heading or ((_values(kept[0]) <= 1).all() and _is_whole(kept[1]))):
        kept = kept[:1]
    main = found.the_only("prevalence", kept)
    return SurveyColumns((main,), state_of(main))


def _values(column: Column) -> Floats:
    return parse_column(column.cells)[0]


def _is_whole(column: Column) -> bool:
    return bool(((_values(column) >= 1) & (_values(column) % 1 == 0)).all())


def _third_column(found: AgeList, survey: SurveyColumns, by_role: _ByRole) -> Column | None:
    """In a list of age, prevalence and one column more, whole numbers in that are the numbers surveyed."""
    *others, third = found.header.figures
    main = survey.main[0]
    if (
        is_stated(found.request)
        or others != [main]
        or third not in by_role.get("", [])
        or (third.sex, third.year) != (main.sex, main.year)
    ):
        return None
    # An office's export has columns of words, and columns of small numbers that are codes.
    is_plain = not any(column.kind == "text" for column in found.header.columns)
    is_large = np.median(_values(third)) > _SMALL_SAMPLE
    if not ((_is_whole(third) and (is_plain or is_large)) or (is_large and not third.heading)):
        return None
    found.notes.append(f"The figures in {named(third)} were read as the numbers surveyed.")
    return third
