"""The results of each year in the trend: stored from the file, or worked out from the paste."""

from functools import partial

from hlyl.health_expectancy.implied import JOIN_AGE
from workbook_templates.calibration import prevalence
from workbook_templates.life_table.sheets.sources import Sources
from workbook_templates.life_table.sheets.trend.choice import LIVE_YEARS, Choice
from workbook_templates.life_table.sheets.trend.known import MOST_ANCHORS, Known
from workbook_templates.life_table.sheets.trend.stored import SUMS
from workbook_templates.machinery.formulas import READY, unless_empty, when
from workbook_templates.machinery.page import Page
from workbook_templates.pasted_table.series import YearSeries


class Figures:
    """`possible` refers to whether the paste has a layout from which other years can be read."""

    def __init__(self, choice: Choice, known: Known, sources: Sources) -> None:
        self._choice, self._known, reading = choice, known, sources.reading
        page = Page(choice.steps.page.workbook, "Trend working")
        page.title(
            "The results for many years",
            "This is a working sheet. Each column does for one year what the other sheets do. "
            f"The last {MOST_ANCHORS} are for the years that others are anchored on.",
        )
        positions = [choice.steps.page.ref(choice.position.at(row)) for row in range(LIVE_YEARS)]
        series = YearSeries(page, reading, [choice.either('""', one) for one in positions], known.anchors)
        self._live = {
            "e0": series.e0,
            "e60": series.e60,
            "direct": series.direct,
            "modal_weibull": series.modal_age,
        }
        parts = (prevalence.YOUNG, 0), (prevalence.OLD, 0), (prevalence.OLD, JOIN_AGE)
        for (name, label), (column, age) in zip(SUMS.items(), parts, strict=True):
            weights = partial(sources.health.sums.parts.ages, column)
            self._live[name] = series.lived(label, weights, age)
        page.finish(["A1:AH12"], landscape=True)
        # The other sheets have checked the ages of the year picked, and so vouch for the layout.
        has_layout = f"AND({reading.headings.all_eight},{reading.all_years.chosen.rows}={series.rows})"
        is_hmds = f"OR({reading.chosen.as_printed},NOT({series.by_single_ages}))"
        possible = when(f"AND({READY},{has_layout})", is_hmds, "FALSE")
        self.possible = choice.steps.add("The paste has one of HMD's layouts", possible)

    def of_row(self, name: str) -> str:
        """A formula for the first row of the trend, on any sheet. It gives "" where there is no result."""
        live = f"INDEX({self._live[name]},1,{self._choice.number.beside})" if name in self._live else '""'
        return self._either(name, self._choice.position.beside, live)

    def of_anchor(self, name: str) -> str:
        """The same for the first of the known figures, if it is an anchor."""
        slot = self._known.slot
        live = when(f"{slot}<={MOST_ANCHORS}", f"INDEX({self._live[name]},1,{LIVE_YEARS}+{slot})")
        return unless_empty(slot, self._either(name, str(self._known.position), live))

    def _either(self, name: str, position: str, live: str) -> str:
        cell = f"INDEX({self._choice.of_file(name)},{position})"
        return self._choice.either(unless_empty(cell, cell), when(self.possible, live))
