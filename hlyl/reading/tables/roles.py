"""What the headings say that each column of figures holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.phrases import says
from hlyl.reading.outlines.columns import Column, is_key_like
from hlyl.reading.tables.evidence import is_enough

Basis = Literal["option", "symbol", "words", "title", "position", "figures", "rows", ""]
NOT_UNDERSTOOD = "its heading was not understood"
NOT_NAMED = "it was not among the columns named"
SELECT = "it holds select rates, which apply only in the first years after entry"
_MOST_INDICATORS = 300


@dataclass(frozen=True, eq=False)
class Role:
    """What a column of figures is taken for, and on what `basis`. With "rows", an indicator column says.

    A column with no basis is not used, and `aside` says why. `per` is the unit that the analyst gave, and `units` are
    those that the heading names. `name` tells apart tables of one sex and year. `shift` is added to the ages.
    """

    column: Column
    measure: str = ""
    basis: Basis = ""
    aside: str = NOT_UNDERSTOOD
    sex: str = ""
    name: str = ""
    per: float | None = None
    units: tuple[float, ...] = ()
    shift: int = 0

    @property
    def is_unknown(self) -> bool:
        return not self.basis and self.aside == NOT_UNDERSTOOD

    @property
    def has_sex_or_year(self) -> bool:
        return bool(self.sex or self.column.year)

    def set_aside(self, reason: str) -> "Role":
        return replace(self, measure="", basis="", aside=reason)


def roles_by_heading(figures: Sequence[Column]) -> list[Role]:
    return _ultimate_only(_with_womens_symbols(list(map(_role, figures))))


def measure_and_basis(texts: Sequence[str]) -> tuple[str, Basis]:
    """The lowest symbol wins: rows above it may be a legend for other columns."""
    if symbol := next(filter(None, map(vocabulary.measure_by_symbol, reversed(texts))), ""):
        return symbol, "symbol"
    words = vocabulary.measure_by_words(" ".join(texts))
    return words, "words" if words else ""


def _role(column: Column) -> Role:
    units = tuple(unit for text in (column.heading, *column.spanning) for unit in vocabulary.units_in(text))
    role = Role(column, sex=column.sex, units=tuple(dict.fromkeys(units)))
    bounds = [text for text in column.spanning if vocabulary.is_bound(text)]
    # Under a plain symbol, the long words above it only explain it.
    is_symbol = len(column.caption) < 8 and vocabulary.measure_by_symbol(column.caption)
    explained = [text for text in column.headings if len(text) < 30] if is_symbol else [column.heading]
    if reason := next(filter(None, map(vocabulary.why_aside, [*explained, *bounds])), ""):
        return role.set_aside(reason)
    measure, basis = measure_and_basis(column.headings)
    if not measure:
        measure, basis = measure_and_basis(column.spanning)
    return replace(role, measure=measure, basis=basis)


def _with_womens_symbols(roles: list[Role]) -> list[Role]:
    """Beside qy, which is for women, qx is for men."""
    womens = [
        role for role in roles if role.basis == "symbol" and vocabulary.is_womens_symbol(role.column.caption)
    ]
    if {role.measure for role in womens} == {"px"} and sum(r.measure == "px" for r in roles) == len(womens):
        # With neither px nor qy beside it, py stands for person-years.
        return [replace(role, measure="exposure") if role in womens else role for role in roles]
    if not womens:
        return roles
    return [
        replace(role, sex=role.column.sex or ("female" if role in womens else "male"))
        if role.basis == "symbol"
        else role
        for role in roles
    ]


def _ultimate_only(roles: list[Role]) -> list[Role]:
    """Of a select table, keep the last column. Its "qx+2" belongs to the age two years on."""
    roles = [role.set_aside(SELECT) if vocabulary.is_select(role.column.heading) else role for role in roles]
    later = {
        role: years for role in roles if role.basis and (years := vocabulary.years_later(role.column.caption))
    }
    are_needed = not is_enough([role.measure for role in roles if role not in later])
    shift = max(later.values(), default=0) if are_needed else 0
    changed = {
        role: replace(role, shift=shift)
        if years == shift
        else role.set_aside("its figures belong to a later age")
        for role, years in later.items()
    }
    return [changed.get(role, role) for role in roles]


def indicators_of(columns: Sequence[Column]) -> list[Column]:
    """The text columns that say what each row's figure is, then those that give its unit."""
    texts = [column for column in columns if column.kind == "text"]
    naming = [column for column in texts if _names_measures(column)]
    units = [column for column in texts if column not in naming and _is_unit(column.caption)]
    return [*naming, *units] if naming else []


def _is_unit(heading: str) -> bool:
    return says(heading, "unit") and not vocabulary.is_code_header(heading)


def _names_measures(column: Column) -> bool:
    if len(column.distinct_texts) > _MOST_INDICATORS or says(column.caption, "aside"):
        return False
    return any(len(text) > 1 and vocabulary.measure_of(text) for text in column.distinct_texts)


def value_columns(roles: Sequence[Role], age: int) -> list[Role]:
    """The columns that hold the figures, where no heading names a measure."""
    unknown = [role for role in roles if role.is_unknown]
    ranks = {
        role: rank for role in unknown if (rank := vocabulary.value_rank(role.column.caption)) is not None
    }
    labelled = [role for role in unknown if role.has_sex_or_year]
    if labelled and not ranks.keys() - set(labelled):
        return labelled
    if ranks:
        return [role for role, rank in ranks.items() if rank == min(ranks.values())]
    changing = [
        role for role in unknown if not is_key_like(role.column.cells) and not _is_serial(role.column)
    ]
    after_ages = [role for role in changing if role.column.index > age]
    return after_ages or changing[-1:]


def _is_serial(column: Column) -> bool:
    """True for row numbers and identifiers."""
    return vocabulary.is_code_header(column.caption) or bool(
        re.fullmatch(r"(?i)index|row\w*|nr?\.?|no\.?|#", column.caption)
    )
