"""The gap that the user has picked: its bars, and the finding in a sentence."""

from itertools import pairwise

import numpy as np

from hlyl.construction.age_groups import group_names
from hlyl.health_expectancy.implied import NO_CURVE
from hlyl.table import OPEN_AGE
from workbook_templates.compare.by_age import MEASURES, ByAge
from workbook_templates.compare.health_input import SurveyCells
from workbook_templates.compare.population import Population
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block
from workbook_templates.machinery.charts import Band
from workbook_templates.machinery.formulas import first_of, joined, remainder, when, worded
from workbook_templates.machinery.page import FIRST_ROW, quoted
from workbook_templates.machinery.steps import Steps

_CHART_GROUPS = (0, 1, *range(10, 91, 10))
CHART_ROWS = range(FIRST_ROW, FIRST_ROW + len(_CHART_GROUPS))
# A gap below this shows as 0.00.
_NO_GAP = 0.005
# A bar against the gap is mentioned if it is more than this share of the largest bar.
_WORTH_A_MENTION = 0.25

_SUBJECTS = (
    "Life expectancy at birth",
    "The direct estimate of the years lost",
    "Healthy life expectancy at birth",
)
_GAP = "{subject} is {size:.2f} years {way} in {b} than in {a}: {of_b:.2f} against {of_a:.2f}."
_SAME = "{subject} is the same in {a} and in {b}: {of_a:.2f} years."
_LARGEST = "The largest part, {years:.2f} years, arises {where}."
_AGAINST = "The difference {where} works the other way, by {years:.2f} years."
_SPLIT = "Mortality accounts for {mortality:.2f} years of the gap, and ill health for {disability:.2f}."
_MODELLED = "The share in ill health is modelled, not measured. You can type a survey on the Health sheet."
_NOT_HEALTH = (
    "This explains the formula, not people's health: lower mortality at young ages raises the estimate."
)
_MIXED = "One table is for a cohort and the other for a period, so they measure different things."
_BEGIN = "To begin, paste one life table into cell A1 of the sheet Paste A, and the other into Paste B."
_GO_ON = "Now paste the other table into cell A1 of the sheet Paste {}."
_NO_MEASURE = "Problem: pick the measure to explain from the list in the first yellow cell."
_NO_DIRECT = "Problem: one of the tables has no direct estimate. The lines at the bottom say why."
_NO_SEX = (
    "Problem: healthy life expectancy needs the sex of each table. Pick it below, or type a survey on the Health "
    "sheet."
)
_NO_RELEASE = "Problem: pick a WHO release on the Health sheet."


class Finding:
    """`sentence` is a formula. `categories` and `bands` are for the bar chart. `block` has `CHART_ROWS`."""

    def __init__(
        self, steps: Steps, block: Block, a: Population, b: Population, by_age: ByAge, survey: SurveyCells
    ) -> None:
        self._steps, self._a, self._b, self._by_age, self._survey = steps, a, b, by_age, survey
        picked = "TRIM(input_measure)"
        choices = (
            (f"{picked}={quoted(words)}", str(n)) for n, words in enumerate(MEASURES.values(), start=1)
        )
        self._measure = steps.add(
            "Measure: 1, 2 or 3", first_of((f'{picked}=""', "1"), *choices, otherwise="0")
        )
        self._is_health = f"{self._measure}={len(MEASURES)}"
        self._gap = steps.add("The gap, B less A", self._chosen(*map(by_age.total, MEASURES)), "result_gap")
        self._bars(block)
        words = joined(self._size(), self._ages_that_matter(), self._remark())
        self.sentence = when(
            f"ISNUMBER({self._gap})", words, steps.add("Why there is no gap", self._why_not())
        )

    def _chosen(self, *formulas: str) -> str:
        return when(f"{self._measure}>0", f"CHOOSE({self._measure},{','.join(formulas)})")

    def _add(self, label: str, formula: str) -> str:
        return self._steps.add(label, when(f"ISNUMBER({self._gap})", formula))

    def _bars(self, block: Block) -> None:
        self._ages = block.constants("Ages", group_names(np.array(_CHART_GROUPS)))
        self._years, mortality = block.column("Years"), block.column("From mortality")
        for row, span in zip(CHART_ROWS, pairwise((*_CHART_GROUPS, OPEN_AGE)), strict=True):
            years = self._chosen(*(self._by_age.between(name, *span) for name in MEASURES))
            block.page.formula(f"{self._years.letter}{row}", f"N({years})", styles.RESULT)
            block.page.formula(
                f"{mortality.letter}{row}", self._by_age.between("mortality", *span), styles.RESULT
            )
        first = block.add("First bar", when(self._is_health, str(mortality), f"MAX({self._years},0)"), "0.00")
        second = block.add("Second bar", f"{self._years}-{first}", "0.00")
        names = [
            self._steps.add(f"Name of the {place} bar", when(self._is_health, quoted(part), quoted(way)))
            for place, part, way in (
                ("first", "From mortality", "Makes B higher"),
                ("second", "From ill health", "Makes B lower"),
            )
        ]
        self.categories = self._ages.anywhere
        self.bands = [
            Band(names[0], first.anywhere, styles.GREEN),
            Band(names[1], second.anywhere, styles.PURPLE),
        ]

    def _size(self) -> str:
        fields = {"subject": self._add("What is compared", self._chosen(*map(quoted, _SUBJECTS)))}
        for key, one in (("a", self._a), ("b", self._b)):
            named = when(
                f'{one.name}=""', quoted(one.letter), worded(f"{one.letter} ({{name}})", name=one.name)
            )
            fields[key] = self._add(f"{one.letter} in words", named)
            fields[f"of_{key}"] = self._add(
                f"Its figure in {one.letter}", self._chosen(one.e0, one.direct, one.healthy)
            )
        self._shown = self._add(
            "The size of the gap, as shown", f"ROUND(ABS({remainder(fields['of_b'], fields['of_a'], 2)}),2)"
        )
        self._is_none = f"{self._shown}<{_NO_GAP}"
        apart = worded(_GAP, size=self._shown, way=when(f"{self._gap}>0", '"higher"', '"lower"'), **fields)
        return self._add("The gap in words", when(self._is_none, worded(_SAME, **fields), apart))

    def _bar(self, title: str, if_higher: str, if_lower: str) -> tuple[str, str]:
        """References to one bar's years in the direction of the gap, and to its ages in words."""
        bars = self._years.whole
        extreme = self._add(title, when(f"{self._gap}>0", f"{if_higher}({bars})", f"{if_lower}({bars})"))
        group = self._ages.pick(f"MATCH({extreme},{bars},0)")
        where = self._add(
            "Its ages", when(f'{group}="0"', '"in the first year of life"', f'"at ages "&{group}')
        )
        return f"SIGN({self._gap})*{extreme}", where

    def _ages_that_matter(self) -> str:
        largest, where = self._bar("The largest part of the gap", "MAX", "MIN")
        against, elsewhere = self._bar("The largest part against it", "MIN", "MAX")
        offset = when(
            f"-{against}>{_WORTH_A_MENTION}*{largest}", worded(_AGAINST, where=elsewhere, years=f"-{against}")
        )
        words = joined(worded(_LARGEST, years=largest, where=where), offset)
        return self._add("Those parts in words", when(self._is_none, '""', words))

    def _remark(self) -> str:
        mortality, disability = (
            f"SIGN({self._gap})*{self._by_age.total(part)}" for part in ("mortality", "disability")
        )
        # The larger part takes the rounding, so that the two add up and a part of nothing stays 0.
        from_health = self._add(
            "The part from ill health, as shown",
            when(
                f"ISNUMBER({self._by_age.total('disability')})",
                when(
                    f"ABS({disability})<=ABS({mortality})",
                    f"ROUND({disability},2)",
                    f"{self._shown}-ROUND({mortality},2)",
                ),
            ),
        )
        parts = {"mortality": f"{self._shown}-{from_health}", "disability": from_health}
        on_health = joined(
            when(self._is_none, '""', worded(_SPLIT, **parts)),
            when(self._survey.given, '""', quoted(_MODELLED)),
        )
        return joined(
            self._add("Remark on the measure", self._chosen('""', quoted(_NOT_HEALTH), on_health)),
            self._add(
                "Remark on cohorts",
                when(f"{self._a.reading.cohort}<>{self._b.reading.cohort}", quoted(_MIXED)),
            ),
        )

    def _why_not(self) -> str:
        a, b = self._a, self._b
        unread = (
            (
                f"NOT(OR({one.ready},{one.reading.empty}))",
                f'"Problem in Paste {one.letter}: "&{one.reading.problem}',
            )
            for one in (a, b)
        )
        reason = first_of(
            (f"AND({a.reading.empty},{b.reading.empty})", quoted(_BEGIN)),
            *unread,
            *((one.reading.empty, quoted(_GO_ON.format(one.letter))) for one in (a, b)),
            (f"{self._measure}=0", quoted(_NO_MEASURE)),
            (f'AND({self._is_health},{self._survey.problem}<>"")', f'"Problem: "&{self._survey.problem}'),
            (f"COUNT({a.direct},{b.direct})<2", quoted(_NO_DIRECT)),
            (f'OR({a.sex}="",{b.sex}="")', quoted(_NO_SEX)),
            (f"COUNT({a.calibrated},{b.calibrated})<2", quoted(_NO_RELEASE)),
            otherwise=quoted(f"Problem: {NO_CURVE} You can type a survey on the Health sheet."),
        )
        return when(f"ISNUMBER({self._gap})", '""', reason)
