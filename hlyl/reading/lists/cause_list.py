"""A list by cause once it has been read: its total, and the causes that can be added up."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from hlyl.arrays import Flags, Floats, Ints
from hlyl.errors import InputError
from hlyl.labels import plain
from hlyl.reading.lists import icd, words
from hlyl.reading.lists.choosing import some_of
from hlyl.reading.lists.nesting import ROUNDING, Overlap
from hlyl.reading.lists.request import Request

Kind = Literal["deaths", "rates", "shares"]
SUM = "sum"


@dataclass(frozen=True, eq=False)
class Cause:
    """`code` is what a second column calls it, and `written` is its name with any indentation.

    `heading` stands over its figures. `withheld` marks the ages whose figure is not published.
    """

    name: str
    code: str
    written: str
    heading: str
    values: Floats
    withheld: Flags

    @property
    def coded(self) -> str:
        """Whichever of its names gives codes of ICD-10."""
        return self.name if icd.codes_in(self.name) else self.code


def causes_called(name: str, causes: Sequence[Cause]) -> list[int]:
    """The places of those with exactly this name, or else of those that have it as a code or a shorter name."""
    exact = [row for row, cause in enumerate(causes) if plain(cause.name) == plain(name)]
    wanted = {plain(name), plain(words.without(name, *words.DEATHS, "rate", "share"))} - {""}
    return exact or [
        row
        for row, cause in enumerate(causes)
        if wanted & {plain(cause.name), plain(icd.without_codes(cause.name)), plain(cause.code)}
    ]


@dataclass(frozen=True, eq=False)
class Causes:
    """`ages` start the groups. `all_causes` is the list's total, if it has one.

    `like_a_total` is a cause that is about the sum of the others. `exposure` is the population, where a
    download gives it.
    """

    request: Request
    ages: Ints
    causes: tuple[Cause, ...]
    kind: Kind
    all_causes: Floats | None = None
    overlaps: tuple[Overlap, ...] = ()
    like_a_total: Cause | None = None
    exposure: Floats | None = None
    notes: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(cause.name for cause in self.causes)

    @property
    def values(self) -> Floats:
        """A row for each cause and a column for each age group."""
        return np.array([cause.values for cause in self.causes])

    @property
    def total(self) -> Floats | None:
        """What the figures are parts of."""
        return np.ones(len(self.ages)) if self.kind == "shares" else self.all_causes

    @property
    def lacks_total(self) -> bool:
        return self.total is None

    def sum_of_causes(self) -> Floats:
        """With each death counted once, as far as the list shows which causes are parts of others."""
        return np.asarray(self.values[self._wholes].sum(0))

    @property
    def parts(self) -> str:
        return some_of(self.causes[one.part].name for one in self.overlaps if one.is_within)

    @property
    def _wholes(self) -> list[int]:
        return self._outermost(range(len(self.causes)))

    def total_or_sum(self) -> Floats:
        """The sum of the causes stands for a total that is lacking, unless there is a sign that this is wrong."""
        if self.total is not None:
            return self.total
        request = self.request
        if request.download.only_cause:
            raise InputError(
                f"The download is limited to {request.download.only_cause[:100]}, so it does not tell the deaths "
                "from all causes. Export all causes, or the population of every age group as well."
            )
        if len(self.causes) == 1:
            raise InputError(
                f"The list gives {self.kind} from {self.names[0]} alone. Add a column headed 'all causes' or, "
                "if the figures are shares of all deaths, head them 'share'."
            )
        if self.like_a_total:
            name = self.like_a_total.name
            raise InputError(
                f"The list names no total, but {name!r} is about the sum of the other causes. If it holds all "
                f"deaths, say so with {request.with_choices({'total': name})}. If not, add the deaths from all causes."
            )
        if self.overlaps:
            raise InputError(
                f"The list names no total, and its causes cannot be added up: {self._in_words(self.overlaps[0])}. "
                f"Add the deaths from all causes, and name them as in {request.with_choices({'total': 'NAME'})}. Or, "
                f"if every death is under some cause and the only parts are {self.parts or 'none'}, give "
                f"{request.with_choices({'total': SUM})}."
            )
        return self.sum_of_causes()

    def _in_words(self, overlap: Overlap) -> str:
        link = "is a part of" if overlap.is_within else "shares codes with"
        return f"{self.causes[overlap.part].name!r} {link} {self.causes[overlap.whole].name!r}"

    def shares(self) -> Floats:
        """Each cause's share of all deaths in each age group. What is left of 1 is other causes."""
        shares = self._shares()
        too_many = shares.sum(0) > 1 + ROUNDING
        if too_many.any():
            raise InputError(
                f"At age {self.ages[too_many.argmax()]} the causes add up to more than all deaths. {self._keep_some()}"
            )
        return np.asarray(shares / np.maximum(shares.sum(0), 1))

    def _shares(self) -> Floats:
        total, values = self.total_or_sum(), self.values
        return np.divide(values, total, out=np.zeros_like(values), where=total > 0)

    def _keep_some(self) -> str:
        rows, columns = (self.request.with_choices(x) for x in ({"COLUMN": "NAME+NAME"}, {"deaths": "C+D"}))
        return f"Keep only the total and causes that do not overlap: rows as in {rows}, or columns as in {columns}."

    def outermost(self) -> "Causes":
        """All the causes that are no part of another."""
        rows, pattern = range(len(self.causes)), self.request.download.chapters
        chapters = [row for row in rows if re.fullmatch(pattern, plain(self.causes[row].name))]
        return self._kept(rows, chapters if chapters and self._exceeds_total() else self._wholes)

    def only(self, wanted: str) -> "Causes":
        """The causes of this name, of these names with + between them, or within this range of ICD-10's codes."""
        names = [wanted] if causes_called(wanted, self.causes) else wanted.split("+")
        rows = sorted({row for name in names for row in self._called(name)})
        chosen = self._kept(rows, self._outermost(rows))
        if all(cause.withheld.any() and not cause.values.any() for cause in chosen.causes):
            raise InputError(f"The list withholds its figures for {some_of(chosen.names)}.")
        if self._exceeds_total():
            note = (
                "The list's causes add up to more than its total. Check that this is the total of all causes, and "
                "that no cause you chose is a part of another that you chose."
            )
            return replace(chosen, notes=(*chosen.notes, note))
        return chosen

    def _exceeds_total(self) -> bool:
        return not self.lacks_total and bool((self._shares()[self._wholes].sum(0) > 1 + ROUNDING).any())

    def _called(self, name: str) -> list[int]:
        called = causes_called(name, self.causes)
        if len(called) > 1:
            raise InputError(
                f"Several causes are called {name!r}: {some_of(self.causes[n].name for n in called)}."
            )
        if found := called or self._within(name.strip().upper()):
            return found
        similar = [own for own in self.names if plain(name) in plain(own)]
        raise InputError(f"There is no cause {name!r}. The list has: {some_of([*similar, *self.names])}.")

    def _within(self, text: str) -> list[int]:
        """The causes in a range of codes. A wider one may only be passed over if the list has its parts."""
        if not (self.request.download.has_icd_codes and len(text) > 1 and icd.is_only_codes(text)):
            return []
        wanted, codes = icd.codes_in(text), [icd.codes_in(cause.coded) for cause in self.causes]
        inside = [row for row, own in enumerate(codes) if own and own <= wanted]
        left = wanted.difference(*(codes[row] for row in inside))
        if wider := [self.causes[row].name for row, own in enumerate(codes) if own & left]:
            raise InputError(f"The list does not tell {text} apart from the rest of: {some_of(wider)}.")
        return inside

    def _outermost(self, rows: Sequence[int]) -> list[int]:
        among = set(rows)
        parts = {one.part for one in self.overlaps if one.is_within and one.whole in among}
        return [row for row in rows if row not in parts]

    def _kept(self, asked: Sequence[int], rows: Sequence[int]) -> "Causes":
        kept, notes = set(rows), list(self.notes)
        if shared := [one for one in self.overlaps if {one.part, one.whole} <= kept]:
            raise InputError(
                f"These causes cannot be added up: {self._in_words(shared[0])}. {self._keep_some()}"
            )
        if parts := [self.causes[row].name for row in asked if row not in kept]:
            notes.append(f"These causes are parts of others, and were not counted again: {some_of(parts)}.")
        causes = tuple(self.causes[row] for row in rows)
        if withheld := [cause.name for cause in causes if cause.withheld.any()]:
            notes.append(
                f"Figures that the list withholds were counted as no deaths, for: {some_of(withheld)}."
            )
        total = None if self.kind == "shares" else self.total_or_sum()
        return replace(
            self, causes=causes, all_causes=total, overlaps=(), like_a_total=None, notes=tuple(notes)
        )
