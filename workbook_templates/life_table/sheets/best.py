"""The figure to quote in cells, as in `hlyl.lost_years.best`."""

from hlyl.health_expectancy.implied import JOIN_AGE
from hlyl.lost_years.best import SCALED_WIDTH
from hlyl.lost_years.calibration import FIRST_HEALTH_YEAR
from workbook_templates.calibration.prevalence import FOUR_DECIMALS, Sums
from workbook_templates.life_table.sheets import calibration, names
from workbook_templates.life_table.sheets.anchored import Anchored
from workbook_templates.life_table.sheets.who.choice import WhoFigures
from workbook_templates.machinery.formulas import READY, first_of, when, worded
from workbook_templates.machinery.page import quoted
from workbook_templates.machinery.steps import Steps


def by_rule(rule: str = names.METHOD, **formulas: str) -> str:
    """The formula for the rule in use, or "" if it has none."""
    return first_of(*((f'{rule}="{name}"', formula) for name, formula in formulas.items()))


def choose_rule(steps: Steps, carried: Anchored, who: WhoFigures) -> None:
    own = first_of(
        (f"NOT({READY})", '""'),
        (f"AND({carried.tested},NOT({names.BUILT_IN}))", '"anchored"'),
        ("ISNUMBER(result_calibrated)", '"calibrated"'),
        otherwise='"direct"',
    )
    steps.add("The method of our own estimate", own, names.OWN_METHOD)
    is_known = f"AND(ISNUMBER(who_hlyl),{names.SAME_YEAR},{names.FOR_THIS_POPULATION})"
    steps.add("The rule for the figure to quote", when(is_known, '"known"', names.OWN_METHOD), names.METHOD)
    whos = worded("WHO's figure for {year}", year="who_year")
    source = by_rule(
        known=when(names.TYPED, quoted("the figure typed on the WHO sheet"), whos),
        anchored=worded("our estimate, anchored on the figure for {year}", year=names.ANCHOR_YEAR),
        calibrated=worded("our estimate, calibrated to {release}", release=names.CALIBRATION_IN_WORDS),
        direct=quoted("the published method, direct"),
    )
    steps.add("Its source", source, names.SOURCE)
    is_early = when(f"ISNUMBER({who.middle_year})", f"{who.middle_year}<{FIRST_HEALTH_YEAR}", "FALSE")
    unsupported = f"AND({is_early},OR({names.BY_ANCHORED},{names.BY_CALIBRATED}))"
    steps.add("The table is older than any health data", unsupported, names.TOO_EARLY)


def figures(
    steps: Steps, carried: Anchored, who: WhoFigures, sums: Sums
) -> tuple[tuple[str, str], dict[int, str]]:
    """Name the figures to quote. Returns the two levels of their curve, and half of their 90% range by age."""

    def add(label: str, formula: str, name: str = "") -> str:
        return steps.add(f"To quote: {label}", formula, name, FOUR_DECIMALS)

    lost = by_rule(
        known="who_hlyl", anchored="result_anchored", calibrated="result_calibrated", direct="result_hlyl"
    )
    at_birth = add("years lost at birth", lost, "result_best")
    half = add(
        "half of its 90% range", by_rule(anchored=carried.half_width[0], calibrated=calibration.half_width(0))
    )

    anchored_60 = when(f"ISNUMBER({who.anchor_lost[1]})", "result_anchored_60")
    lost = by_rule(known="who_hlyl60", anchored=anchored_60, calibrated="result_calibrated_60")
    own_60 = add(f"years lost at {JOIN_AGE}, if its source has them", lost)
    # A figure at birth alone says little of 60. The calibrated estimate there, scaled to it, errs least.
    share = when("COUNT(result_calibrated,result_calibrated_60)=2", "result_calibrated_60/result_calibrated")
    ratio = add(f"calibrated years lost at {JOIN_AGE} over those at birth", share)
    scaled = when(f"COUNT({at_birth},{ratio})=2", f"{at_birth}*{ratio}")
    at_60 = add("the same, or else scaled from birth", when(f"ISNUMBER({own_60})", own_60, scaled))
    steps.add("To quote: they are scaled", f"AND(ISNUMBER({at_60}),NOT(ISNUMBER({own_60})))", names.IS_SCALED)
    young, old = sums.levels("To quote", at_birth, at_60)
    lost = when(f"ISNUMBER({at_60})", at_60, when(f"ISNUMBER({old})", f"{old}*{sums.at_60}"))
    add(
        f"years lost at {JOIN_AGE}",
        when(names.BY_DIRECT, "calc_scheduled_60", lost),
        f"result_best_{JOIN_AGE}",
    )
    calibrated_half = calibration.half_width(JOIN_AGE)
    half_60 = when(
        names.IS_SCALED,
        f"SQRT(({SCALED_WIDTH}*{calibrated_half})^2+(N({half})*{ratio})^2)",
        by_rule(anchored=carried.half_width[JOIN_AGE], calibrated=calibrated_half),
    )
    return (young, old), {0: half, JOIN_AGE: add(f"half of the 90% range at {JOIN_AGE}", half_60)}
