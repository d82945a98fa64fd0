"""Refusals that know which option might settle them. An option is advised only after it has been tried."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from hlyl.advice import caller, option
from hlyl.errors import InputError
from hlyl.reading.grid import Grid
from hlyl.reading.options import ReadOptions
from hlyl.reading.outlines.references import reference_to

MEANINGS = {
    "qx": "probabilities of dying", "px": "probabilities of surviving", "mx": "death rates",
    "ax": "years lived by those who die", "lx": "survivors", "dx": "life table deaths", "Lx": "years lived",
    "Tx": "years left to live", "ex": "life expectancies", "deaths": "deaths", "exposure": "exposures",
}  # fmt: skip
_MOST_LISTED, _MOST_ADVISED, _MOST_TRIED = 12, 2, 6


@dataclass(frozen=True)
class Remedy:
    """Options that settle a refusal if `condition` is true. In a worksheet, `heading` does the same.

    `columns` has each measure's column by its index, and `unit` is that of the first.
    """

    condition: str
    heading: str
    columns: Mapping[str, int] = field(default_factory=dict)
    figures: str = ""
    unit: float = 1.0

    def applied_to(self, options: ReadOptions, grid: Grid) -> ReadOptions:
        if not self.columns:
            return replace(options, figures=self.figures)
        keys = {role: column for role, column in options.columns.items() if role not in MEANINGS}
        named = {measure: reference_to(index, grid) for measure, index in self.columns.items()}
        named[next(iter(named))] += f"/{self.unit:.0f}" if self.unit > 1 else ""
        return replace(options, columns={**keys, **named})

    def sentence(self, options: ReadOptions, outcome: str) -> str:
        """`options` are those that it leads to, and `outcome` is what they give."""
        if caller() == "worksheet":
            return f"If {self.condition}, {self.heading}."
        advised = option("figures", self.figures) if self.figures else option("columns", options.columns)
        # Other functions take files and DataFrames too, but not these arguments.
        where = " to read_table, read_tables or from_frame" if caller() == "python" else ""
        return f"If {self.condition}, give {advised}{where}. {outcome}"


class Doubt(InputError):
    """The figures may be sound, but the reader cannot tell what they are."""

    def __init__(self, cause: str, remedies: Sequence[Remedy] = ()) -> None:
        super().__init__(cause)
        self.remedies = remedies

    def advice(self, options: ReadOptions, grid: Grid, outcome: Callable[[ReadOptions], str]) -> list[str]:
        """`outcome` says what some options give, and is "" if that is no credible life table."""
        tried = ((remedy, remedy.applied_to(options, grid)) for remedy in self.remedies[:_MOST_TRIED])
        working = (remedy.sentence(own, result) for remedy, own in tried if (result := outcome(own)))
        return list(islice(working, _MOST_ADVISED))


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
