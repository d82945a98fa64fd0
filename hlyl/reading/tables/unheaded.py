"""Columns whose headings name no measure: what a title, their position or their own figures say that they hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hlyl.arrays import Floats, Ints
from hlyl.reading.cells.numbers import parse_column
from hlyl.reading.outlines.outline import Outline
from hlyl.reading.tables import evidence
from hlyl.reading.tables.roles import Basis, Role
from hlyl.table import COLUMNS

# How closely a column must agree with the survivors to be recognised. ex is printed with the fewest digits.
_CLOSE_ENOUGH = {"qx": 0.01, "dx": 0.01, "ex": 0.15}
# More columns than this are a matrix of one measure.
_MOST_COMPARED = 40


@dataclass(frozen=True, eq=False)
class Sample:
    """The rows of one table of an outline, in order of age."""

    outline: Outline
    positions: list[int]
    ages: Ints

    @classmethod
    def of(cls, outline: Outline, tables: Sequence[list[int]]) -> "Sample":
        """The longest of the tables, and of those the last, because early years often have no figures."""
        rows = reversed(max(reversed(tables), key=len))
        by_age = {
            age.start: position for position in rows if (age := outline.ages[position]) and not age.days
        }
        ages = sorted(by_age)
        return cls(outline, [by_age[age] for age in ages], np.array(ages, dtype=np.int64))

    def values(self, role: Role) -> Floats:
        cells = [role.column.cells[position] for position in self.positions]
        return parse_column(cells, [other.cells for other in self.outline.figures[:20]])[0]

    def fits(self, measure: str, role: Role) -> bool:
        return len(self.ages) > 4 and evidence.has_shape_of(measure, self.values(role), self.ages)


def as_announced(values: Sequence[Role], measures: Sequence[str], basis: Basis, sample: Sample) -> list[Role]:
    """The columns as the first of `measures` whose shape they have; none if they have the shape of none."""
    for measure in measures:
        if any(sample.fits(measure, role) for role in reversed(values)):
            # A year or a sex with odd figures is still a table, and its fault is reported.
            taken = [role for role in values if role.has_sex_or_year or sample.fits(measure, role)]
            return [replace(role, measure=measure, basis=basis) for role in taken]
    return []


def by_position(roles: Sequence[Role], sample: Sample) -> list[Role]:
    """With no headings at all: HMD's eight columns, or qx alone."""
    after = [role for role in roles if role.column.index > sample.outline.age.index]
    if any(role.column.headings for role in roles) or len(after) not in (1, len(COLUMNS)):
        return []
    if len(sample.ages) < evidence.FEWEST_AGES:
        return []
    measures = COLUMNS if len(after) > 1 else ("lx",) if sample.fits("lx", after[0]) else ("qx",)
    return [replace(role, measure=name, basis="position") for role, name in zip(after, measures, strict=True)]


def by_identities(roles: Sequence[Role], sample: Sample) -> list[Role]:
    """Survivors that fall from a round number, with the columns that the life table identities tie to them."""
    if len(sample.ages) < 5 or len(roles) > _MOST_COMPARED:
        return []
    values = {role: sample.values(role) for role in roles if role.is_unknown}
    measures: dict[Role, str] = {}
    for role, lx in values.items():
        if role not in measures and evidence.starts_like_survivors(lx):
            others = {
                other: own for other, own in values.items() if other is not role and other not in measures
            }
            if others and (tied := dict(_tied_to(lx, others, sample.ages))):
                measures |= {role: "lx", **tied}
    return [replace(role, measure=measure, basis="figures") for role, measure in measures.items()]


def by_certain_death(values: Sequence[Role], sample: Sample) -> list[Role]:
    """Figures that climb like mortality to exactly 1 are probabilities of dying: a death rate has no such end."""
    figures = {role: sample.values(role) for role in values if sample.fits("qx", role)}
    closing = {role for role, own in figures.items() if np.nanmax(own) == own[own == own][-1] == 1}
    # One year or sex speaks for the others, but a column with another heading may be another measure.
    is_plain = closing and all(role in closing or role.has_sex_or_year for role in figures)
    return as_announced(values, ["qx"], "figures", sample) if is_plain else []


def _tied_to(lx: Floats, others: dict[Role, Floats], ages: Ints) -> Iterator[tuple[Role, str]]:
    reference = evidence.implied_qx("lx", lx, ages)

    def gap(measure: str, values: Floats) -> float:
        if measure == "dx":
            return evidence.disagreement("qx", values / np.where(lx > 0, lx, np.nan), ages, reference)
        if measure == "qx":
            return evidence.closest_unit(measure, values, ages, reference)[0]
        return evidence.disagreement(measure, values, ages, reference)

    for measure, limit in _CLOSE_ENOUGH.items():
        gaps = {role: gap(measure, values) for role, values in others.items()}
        if min(gaps.values()) < limit:
            yield min(gaps, key=gaps.__getitem__), measure
