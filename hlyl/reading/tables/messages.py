"""The words of the reader's messages, and the error that knows which options might settle it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from hlyl.errors import InputError

MEANINGS = {
    "qx": "probabilities of dying", "px": "probabilities of surviving", "mx": "death rates",
    "ax": "years lived by those who die", "lx": "survivors", "dx": "life table deaths", "Lx": "years lived",
    "Tx": "years left to live", "ex": "life expectancies", "deaths": "deaths", "exposure": "exposures",
}  # fmt: skip
_MOST_LISTED = 12


class Remedy(NamedTuple):
    """Options that settle a refusal if `condition` is true. In a worksheet, `heading` does the same.

    It gives either the measure of all `figures`, or the index of each measure's column. `unit` is that of the first.
    """

    condition: str
    heading: str
    columns: Mapping[str, int] | None = None
    figures: str = ""
    unit: float = 1.0


class Ambiguity(InputError):
    """The figures may be sound, but the reader cannot tell what they are."""

    def __init__(self, cause: str, remedies: Sequence[Remedy] = ()) -> None:
        super().__init__(cause)
        self.remedies = remedies


def listed(names: Iterable[str]) -> str:
    """ "a, b and c"."""
    *first, last = dict.fromkeys(names)
    if len(first) >= _MOST_LISTED:
        first, last = first[:_MOST_LISTED], f"{len(first) + 1 - _MOST_LISTED} more"
    return f"{', '.join(first)} and {last}" if first else last


def only_found(measures: Iterable[str]) -> str:
    found = [MEANINGS[measure] for measure in measures]
    cause = f"Only {listed(found)} were found." if found else "No column holds what its heading says."
    return f"{cause} A life table needs qx, mx, lx or dx, or deaths together with exposures."


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def per(unit: float) -> str:
    return "in per cent" if unit == 100 else f"per {unit:,.0f}"


def aside_line(name: str, reason: str) -> str:
    return sentence(f"{name}: set aside, because {reason}")
