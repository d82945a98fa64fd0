"""One table's columns while the reader weighs them against each other."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from hlyl.arrays import Floats, Ints, ratio
from hlyl.errors import InputError
from hlyl.reading.tables.evidence import (
    AGREES,
    RATES,
    distance,
    implied_qx,
    is_enough,
    is_radix,
    is_too_large,
)
from hlyl.reading.tables.messages import MEANINGS, aside_line, sentence
from hlyl.reading.tables.roles import Role

NOT_AS_HEADED = "its figures are not what its heading suggests"
_BASES = {
    "option": ", as named", "title": ", by a title or a name", "position": ", by its position",
    "figures": ", by its figures",
}  # fmt: skip


@dataclass(eq=False)
class Candidate:
    """`measure` is "" once it is set aside, and `aside` then says why. `fault` is its first cell that is no number.

    `name` is how messages call it. `parts` are its figures for the days, weeks or months of the first year.
    """

    role: Role
    name: str
    heading: str
    measure: str
    values: Floats
    fault: InputError | None = None
    parts: Floats = field(default_factory=lambda: np.empty(0))
    aside: str = ""
    notes: list[str] = field(default_factory=list)

    @property
    def is_named(self) -> bool:
        """True if the analyst has said what it holds."""
        return self.role.basis == "option"

    def set_aside(self, reason: str, warn: bool = False) -> None:
        self.measure, self.aside = "", reason
        self.notes.clear()
        if warn:
            self.remark(f"was not used, because {reason}")

    def remark(self, predicate: str) -> None:
        self.notes.append(sentence(f"{self.name} {predicate}"))

    def rescale(self, unit: float) -> None:
        self.values, self.parts = self.values / unit, self.parts / unit

    def account(self) -> str:
        if not self.measure:
            return aside_line(self.name, self.aside or self.role.aside)
        symbol = "" if self.measure in ("deaths", "exposure") else f" ({self.measure})"
        basis = self.role.basis if self.measure == self.role.measure else "figures"
        return sentence(f"{self.name}: {MEANINGS[self.measure]}{symbol}{_BASES.get(basis, '')}")


class Reference(NamedTuple):
    """A column whose unit is not in doubt, and the probabilities of dying that it implies."""

    candidate: Candidate
    qx: Floats


@dataclass(frozen=True, eq=False)
class Draft:
    candidates: Sequence[Candidate]
    ages: Ints
    titles: Sequence[str]
    widths_stated: bool

    def having(self, *measures: str) -> list[Candidate]:
        return [c for measure in measures for c in self.candidates if c.measure == measure]

    def can_do_without(self, *spared: Candidate) -> bool:
        return is_enough([candidate.measure for candidate in self.candidates if candidate not in spared])

    def references(self, judged: str = "") -> Iterator[Reference]:
        """The columns that can check the measure `judged`, the most exact first."""
        for measure in ("lx", *RATES, "dx", "ex", "deaths"):
            found = self.having(measure)
            if measure != judged and len(found) == 1 and (own := self.qx_of(found[0])) is not None:
                yield Reference(found[0], own)

    def qx_of(self, candidate: Candidate) -> Floats | None:
        """None for a column that implies none by itself, or whose unit is in doubt."""
        measure, values = candidate.measure, candidate.values
        if measure == "deaths":
            exposures = self.having("exposure")
            if len(exposures) != 1:
                return None
            return implied_qx("mx", ratio(values, exposures[0].values), self.ages)
        if measure not in ("lx", "dx", "ex", *RATES):
            return None
        if measure in RATES and is_too_large(measure, values, self.ages):
            return None
        if measure == "dx" and not is_radix(float(np.nansum(values)), 1e-3):
            return None
        own = implied_qx(measure, values, self.ages)
        return own if (own > 0).sum() > 2 else None

    def is_confirmed(self, candidate: Candidate) -> bool:
        """True if another column agrees with it."""
        own = implied_qx(candidate.measure, candidate.values, self.ages)
        others = self.references(candidate.measure)
        return any(distance(other.qx, own, self.ages) < AGREES for other in others)
