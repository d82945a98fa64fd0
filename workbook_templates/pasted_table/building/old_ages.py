"""Kannisto's curve in formulas, as in `hlyl.construction.old_ages`: to smooth raw rates, and to extend a table."""

from hlyl.construction.old_ages import (
    ANCHOR_YEARS,
    ENOUGH_DEATHS,
    FIT_FROM,
    HIGHEST_TAIL_RATE,
    SLOPES,
    SMOOTH_FROM_AT_LATEST,
    TREND_YEARS,
)
from hlyl.table import OPEN_AGE
from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.formulas import or_else, when
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, shifted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.building.ages import Ages
from workbook_templates.pasted_table.building.rows import Rows
from workbook_templates.pasted_table.text import only_if

OLD_AGES = range(FIT_FROM, OPEN_AGE + 1)
_OLD_ROWS = range(FIRST_ROW, FIRST_ROW + len(OLD_AGES))
_FIT_ROWS, _TRIAL_ROWS = range(FIRST_ROW, FIRST_ROW + 20), range(FIRST_ROW, FIRST_ROW + 18)
_CENTRE, _START_LEVEL, _START_SLOPE = 90, -1.5, 0.12
_HIGHEST_Q = 0.9
# The level of a tail may move this far on the logit scale, and must then give life expectancy this closely.
_LEVEL_REACH, _MATCHED = 2, 0.002
_FLATTEST, _STEEPEST = SLOPES


def logistic(level: str, slope: str, x: str) -> str:
    return f"1/(1+EXP(-({level}+{slope}*{x})))"


def q_from_rate(rate: str) -> str:
    """For a single age, in which those who die live half a year."""
    return f"{rate}/(1+{rate}/2)"


def _logistic_qx(level: str, slope: str, x: str) -> str:
    """`q_from_rate` of `logistic`, which comes to this."""
    return f"1/(1.5+EXP(-({level}+{slope}*{x})))"


class Smoothing:
    """Raw rates by single age that do not rise from age 95 are replaced by a curve fitted from age 80."""

    def __init__(self, steps: Steps, before: Block, rows: Rows, building: str) -> None:
        add, block = steps.add, before.following("Smoothing irregular rates at old ages", _OLD_ROWS)
        possible = add(
            "There are rates for single ages above 95",
            f"AND({building},{rows.from_rates},NOT({rows.ages.abridged}),{rows.count}>{SMOOTH_FROM_AT_LATEST + 1})",
        )
        age = block.constants("Age", OLD_AGES, 6)
        x = block.constants(f"Middle of the age, less {_CENTRE}", [one + 0.5 - _CENTRE for one in OLD_AGES])
        rate = block.add(
            "Rate", when(possible, when(f"{age}<{rows.count}", rows.value.pick(f"{age}+1"))), "0.0000"
        )
        floor = when(f"{age}={SMOOTH_FROM_AT_LATEST}", f"N({rate})>0", f"{rate}>={rate.moved(-1)}")
        judged = f"AND({age}>={SMOOTH_FROM_AT_LATEST},{age}<{rows.count})"
        irregular = when(judged, when(f"ISNUMBER({rate})", f"NOT({floor})", "TRUE"), "FALSE")
        falls = block.add("It is missing or does not rise", when(possible, irregular))
        self.used = used = add(
            "They are irregular, and are smoothed", f"ISNUMBER(MATCH(TRUE,{falls.whole},0))"
        )

        alive = block.column("Survivors from age 80")
        alive.fill(
            when(used, f"{alive.moved(-1)}*(1-MIN({q_from_rate(f'N({rate.moved(-1)})')},{_HIGHEST_Q}))"),
            "0.0000",
            first=when(used, "1"),
        )
        is_open = f"AND({age}={rows.count}-1,{age}<{OPEN_AGE},{rows.ends_open})"
        counted = add("The population is known", f"AND({rows.has['Lx']},NOT({rows.has['lx']}))")
        weight = when(counted, f"N({rows.numbers['Lx'].pick(f'{age}+1')})", str(alive))
        exposure = block.add(
            "Exposure", when(used, when(f"AND(ISNUMBER({rate}),NOT({is_open}))", weight, "0"))
        )
        deaths = block.add("Deaths", when(used, f"N({rate})*{exposure}"))
        few = f"AND({counted},{deaths}<={ENOUGH_DEATHS})"
        thin = block.add(f"Age, if it has at most {ENOUGH_DEATHS} deaths", when(used, when(few, str(age))))
        self.from_age = add("From this age", when(used, f"MIN({thin.whole},{SMOOTH_FROM_AT_LATEST})"))
        self._fitted = block.column("Fitted rate")
        self.block = block.following("Fitting it by Poisson likelihood: each row is a step", _FIT_ROWS)
        level, slope = _fit(self.block, used, x.whole, deaths.whole, exposure.whole)
        self._fitted.fill(only_if(used, logistic(level, slope, str(x))), "0.0000")

    def rate(self, age: str) -> str:
        return self._fitted.pick(f"{age}-{FIT_FROM - 1}")


def _fit(block: Block, gate: str, x: str, deaths: str, exposure: str) -> tuple[str, str]:
    """Fisher scoring, with the slope held within its plausible range."""

    def add(heading: str, formula: str) -> Column:
        return block.add(heading, only_if(gate, formula), "0.00000")

    level, slope = block.column("Level"), block.column("Slope")
    rate = f"({logistic(str(level), str(slope), x)})"
    weight, score = f"{exposure}*{rate}*(1-{rate})^2", f"({deaths}-{exposure}*{rate})*(1-{rate})"
    total = add("Sum of weights", f"SUMPRODUCT({weight})")
    centre = add("Their mean age", f"SUMPRODUCT({weight}*{x})/{total}")
    spread = add("Their spread", f"SUMPRODUCT({weight}*({x}-{centre})^2)")
    tilt = add(
        "Change in slope",
        f"MEDIAN({_FLATTEST},{slope}+SUMPRODUCT({score}*({x}-{centre}))/{spread},{_STEEPEST})-{slope}",
    )
    shift = add("Change in level", f"MEDIAN(-1,SUMPRODUCT({score})/{total}-{tilt}*{centre},1)")
    for column, change, start in ((level, shift, _START_LEVEL), (slope, tilt, _START_SLOPE)):
        column.fill(
            only_if(gate, f"{column.moved(-1)}+{change.moved(-1)}"), "0.00000", first=when(gate, str(start))
        )
    return level.at(-1), slope.at(-1)


class Tail:
    """The death rates from the age `end` to 110+.

    The curve passes through the mortality of the last five years. It gives the open group's own life
    expectancy where that is known, and else follows the trend of the last fifteen years.
    """

    def __init__(
        self, steps: Steps, before: Block, gate: str, ages: Ages, qx: Column, end: str, open_ex: str
    ) -> None:
        def add(label: str, formula: str, condition: str = gate) -> str:
            return steps.add(f"Tail: {label}", only_if(condition, formula))

        block = before.following("The mortality that the tail continues")
        mean_rate = f"MIN(-LN(1-{qx})/{ages.width},{HIGHEST_TAIL_RATE})"
        middle = block.add(
            "Middle age, or 0 with no deaths",
            when(gate, when(f"N({qx})>0", f"{ages.first}+{ages.width}/2", "0")),
        ).whole
        logit = block.add(
            "Logit of the death rate",
            only_if(gate, when(f"N({qx})>0", f"LN({mean_rate}/(1-{mean_rate}))", "0")),
            "0.000",
        ).whole
        last = add("last age with deaths", f"MAX({middle})")
        recent, trend = (f"({middle}>{last}-{years})" for years in (ANCHOR_YEARS, TREND_YEARS))

        def mean(label: str, values: str, among: str) -> str:
            return add(label, f"SUMPRODUCT({among}*{values})/SUMPRODUCT(--{among})")

        anchor = mean(f"mean logit of the last {ANCHOR_YEARS} years", logit, recent)
        self._centre = mean("their mean age", middle, recent)
        apart = f"({middle}-{mean(f'mean age of the last {TREND_YEARS} years', middle, trend)})"
        fitted = or_else(
            f"SUMPRODUCT({trend}*{apart}*{logit})/SUMPRODUCT({trend}*{apart}^2)", f"{sum(SLOPES) / 2:g}"
        )
        trend_slope = add("their slope", f"MEDIAN({_FLATTEST},{fitted},{_STEEPEST})")

        searching = steps.add(
            "Tail: it is to give the open group's life expectancy",
            f"AND({gate},ISNUMBER({open_ex}),N({end})<{SMOOTH_FROM_AT_LATEST})",
        )
        self.block = block.following(
            "Halving the range of curves until one gives the open group's life expectancy", _TRIAL_ROWS
        )
        level, slope, found = self._search(searching, anchor, end, open_ex)
        matched = steps.add(
            "Tail: a curve gives it",
            when(searching, or_else(f"ABS({found}-{open_ex})<{_MATCHED}", "FALSE"), "FALSE"),
        )
        self._level, self._slope = (
            add("level", when(matched, level, anchor)),
            add("slope", when(matched, slope, trend_slope)),
        )

    def _search(self, gate: str, anchor: str, end: str, open_ex: str) -> tuple[str, str, str]:
        """One number orders the curves. From 0 to 1 it raises the slope, and beyond those it moves the level."""
        block, page = self.block, self.block.page
        reach = block.constants("Next move", [0.75 / 2**step for step in range(len(block.rows))])
        trial = block.column("Trial, from -1 to 2")
        within = f"MEDIAN(0,{trial},1)"
        level = block.add("Level", only_if(gate, f"{anchor}+{_LEVEL_REACH}*({trial}-{within})"), "0.00000")
        slope = block.add(
            "Slope", only_if(gate, f"{_FLATTEST}+{within}*({_STEEPEST}-{_FLATTEST})"), "0.00000"
        )
        found = block.column("Life expectancy of the open group")
        move = f"SIGN({found.moved(-1)}-{open_ex})*{reach.moved(-1)}"
        trial.fill(only_if(gate, f"{trial.moved(-1)}+{move}"), "0.00000", first=when(gate, "0.5"))

        first, closed, last = (
            shifted(block.letter, step) for step in (0, len(OLD_AGES) - 2, len(OLD_AGES) - 1)
        )
        page.put(f"{first}{HEADER_ROW - 2}", "The trial's life expectancy at each age", styles.HEADLINE)
        page.rows(f"{first}{HEADER_ROW}", [OLD_AGES], [styles.HEADER] * len(OLD_AGES))
        page.widths({f"{first}:{last}": 6})
        block.letter, bottom = shifted(last, 1), block.rows[-1]

        def at(column: str) -> tuple[str, str, str]:
            return str(level), str(slope), self._apart(f"{column}${HEADER_ROW}")

        from_next = f"0.5+(1-{_logistic_qx(*at(first))})*({shifted(first, 1)}{FIRST_ROW}+0.5)"
        shown = styles.NUMBER.showing("0.00")
        page.fill(f"{first}{FIRST_ROW}:{closed}{bottom}", only_if(gate, from_next), shown)
        page.fill(f"{last}{FIRST_ROW}:{last}{bottom}", only_if(gate, f"1/({logistic(*at(last))})"), shown)
        found.fill(
            only_if(gate, f"INDEX(${first}{FIRST_ROW}:${last}{FIRST_ROW},{end}-{FIT_FROM - 1})"), "0.0000"
        )
        return level.at(-1), slope.at(-1), found.at(-1)

    def rate(self, age: str) -> str:
        return f"({logistic(self._level, self._slope, self._apart(age))})"

    def qx(self, age: str) -> str:
        return _logistic_qx(self._level, self._slope, self._apart(age))

    def _apart(self, age: str) -> str:
        return f"({age}+0.5-{self._centre})"
