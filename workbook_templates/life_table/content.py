"""What goes into a workbook."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from hlyl.api.report import Request, records
from hlyl.labels import Label, period_span
from hlyl.lost_years.anchored import PANDEMIC_YEARS, TESTED_YEARS
from hlyl.lost_years.calibration import DEFAULT_RELEASE, release_to_match
from hlyl.places.lookup import find_place
from hlyl.results.result import Record
from hlyl.table import LifeTable
from hlyl.who import paper
from hlyl.who.comparison import who_row
from hlyl.who.release import Release

FORMAT_VERSION = 3
EDITIONS = ("portable", "addin")
# The figures printed in the 2019 paper are taken from this release.
PAPER_RELEASE = release_to_match(paper.NAME)
# Years of life expectancy by which a table may differ from WHO's before one of the two is doubted.
FAR_FROM_WHO = 1


def release_name(release: Release) -> str:
    """The name of the release that the figures come from."""
    return PAPER_RELEASE if release.name == paper.NAME else release.name


@dataclass(frozen=True)
class Content:
    """With no `table` the workbook is a blank template.

    `series` holds every year of the table's population and sex, for the Trend sheet. With `all_years` they
    are all pasted. `fixed_year` selects the table's year; otherwise the sheet follows the latest. With no
    `calibration` the workbook uses the one that belongs with its WHO figures. `few_deaths` has that warning
    for tables carried from another workbook, each after its table's life expectancy.
    """

    edition: str = "portable"
    who: Release = field(default_factory=paper.paper_release)
    table: LifeTable | None = None
    series: Sequence[LifeTable] = ()
    all_years: bool = False
    fixed_year: bool = False
    country: str = ""
    calibration: str = ""
    few_deaths: Sequence[tuple[float, str]] = ()

    @property
    def addin(self) -> bool:
        return self.edition == "addin"

    @property
    def pasted(self) -> list[LifeTable]:
        """The tables on the Paste sheet."""
        if self.table is None:
            return []
        if self.all_years:
            return list(self.series) or [self.table]
        return sorted(filter(None, [self.table, self.anchor]), key=lambda table: table.label.year)

    def has_whos_figure(self, table: LifeTable) -> bool:
        """A country's figure is not that of a part of it, which may have no name but another life expectancy."""
        who, population = who_row(self.who, table.label, self.country), table.label.population
        if population:
            return who.hlyl > 0 and find_place(population) == find_place(self.country)
        return who.hlyl > 0 and abs(table.e0 - who.le) <= FAR_FROM_WHO

    @cached_property
    def anchor(self) -> LifeTable | None:
        """Where WHO lacks the table's year, the table of the year that the anchored estimate starts from."""
        span = period_span(self.table.label.year) if self.table else None
        # The few built-in figures are too old to anchor on.
        if not (self.table and span) or self.who.name == paper.NAME or self.has_whos_figure(self.table):
            return None
        years = {
            int(one.label.year): one
            for one in self.series
            if one.label.year.isdigit() and self.has_whos_figure(one)
        }
        near = [year for year in years if abs(year - span[0]) <= TESTED_YEARS]
        near.sort(key=lambda year: (year in PANDEMIC_YEARS, abs(year - span[0]), year))
        return years[near[0]] if near else None

    @property
    def year_picked(self) -> object:
        """Blank means the latest year pasted, and goes on working when another table is pasted."""
        if self.table and (self.fixed_year or self.table.label != self.pasted[-1].label):
            return self.table.label.year_value
        return ""

    @property
    def calibration_used(self) -> str:
        """The WHO release that the calibrated estimate predicts when the workbook is first opened."""
        if self.calibration:
            return self.calibration
        # The few built-in figures are old ones. They decide only where they are compared directly.
        label = self.table.label if self.table else Label()
        decides = (
            self.who.name != paper.NAME or who_row(self.who, label, self.country or label.population).hlyl > 0
        )
        return release_to_match(self.who.name) if decides else DEFAULT_RELEASE

    @cached_property
    def estimates(self) -> Record:
        """Python's main results for the table. The workbook checks its own against them."""
        assert self.table is not None
        methods = ["direct", "peak", "weibull", "calibrated", "modal_weibull"]
        return next(records([self.table], Request(methods, release=self.calibration_used)))

    def either(self, native: str, call: str) -> str:
        """The formula for this edition."""
        return call if self.addin else native


@dataclass(frozen=True)
class Changes:
    """What is to differ from a saved workbook that is carried into a new one. Whatever is empty stays as it was."""

    edition: str = ""
    who: Release | None = None
    year: str = ""
    sex: str = ""
    country: str = ""
    calibration: str = ""
