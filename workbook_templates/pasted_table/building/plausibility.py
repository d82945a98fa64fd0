"""What to tell the user about a table that was built, as in `hlyl.construction.plausibility`."""

from hlyl.construction.expansion import INFANT_SHARE
from hlyl.construction.old_ages import SMOOTH_FROM_AT_LATEST
from hlyl.construction.plausibility import HIGHEST_PLAUSIBLE_LIFE, MISREAD, NO_INFANT_DEATHS, WORTH_A_NOTE
from hlyl.lost_years.noise import ENOUGH_DEATHS, FEW_DEATHS
from hlyl.table import OPEN_AGE
from workbook_templates.machinery.blocks import Column
from workbook_templates.machinery.formulas import first_of, or_else, when, worded
from workbook_templates.machinery.page import quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.building.single_ages import SingleAges
from workbook_templates.pasted_table.text import only_if
from workbook_templates.pasted_table.wording import CLEAR_AND_PASTE, at_row

_DIFFERS = "source prints e0 = {printed:.2f}, but its mortality gives {e0:.2f}."
_UNLIKE_COLUMNS = f"The columns of the paste do not describe the same mortality. {CLEAR_AND_PASTE}"
_ADULT_AGES, _MOST_APART = (40, 75), 1.03
_LENGTH = "These figures give an average length of life of {e0:.1f} years"


def _sentences(*cases: tuple[str, str]) -> str:
    """The texts whose conditions hold, each after a space."""
    return "&".join(when(condition, '" ' + text.removeprefix('"')) for condition, text in cases)


def judge(steps: Steps, built: SingleAges) -> tuple[str, str]:
    """A reference to the problem, and one to the distance between the e0 built and the e0 printed."""
    add, e0, schedule, rows = steps.add, built.e0, built.schedule, built.schedule.rows
    printed = rows.numbers["ex"].at(0)
    gap = add(
        "Its distance from the source's e0", when(f"COUNT({e0},{printed})=2", f"ABS({e0}-{printed})", "0")
    )
    figures = {"e0": e0, "printed": printed}
    misread = f"the {_DIFFERS} Look for a wrong cell, or leave out the ex column."
    impossible = f"{_LENGTH}, which is impossible. Check their unit, and what the column holds."
    problem = first_of(
        (f"NOT({built.gate})", schedule.problem),
        (f'{e0}=""', quoted("No life table can be built from these figures. Check what each column holds.")),
        (f"{gap}>{MISREAD:g}", at_row(rows.start, misread, **figures)),
        (f"{e0}>{OPEN_AGE}", worded(impossible, **figures)),
    )
    return add("Problem with the table as built", problem), gap


def warnings(steps: Steps, built: SingleAges, gap: str) -> str:
    """A formula for the sentences. `gap` is the second result of `judge`."""
    add, e0, schedule, rows = steps.add, built.e0, built.schedule, built.schedule.rows
    figures = {"e0": e0, "printed": rows.numbers["ex"].at(0)}
    rate_before = f"-LN(1-{schedule.qx.pick(schedule.closed)})/{rows.ages.width.pick(schedule.closed)}"
    is_lower = or_else(f"1/{schedule.open_ex}<{rate_before}", "FALSE")
    falls = add(
        "The open group's rate is below the one before", when(_has_open_group(built), is_lower, "FALSE")
    )
    counted = f"SUM({rows.numbers['dx'].whole})"
    deaths = add("Deaths that it rests on", when(rows.from_deaths, counted))
    long_life = f"{_LENGTH}, far more than in any population so far. Check their unit."
    low_rate = "The death rate of the open group {end}+ is below that of the ages before it. Check it."
    return _sentences(
        (f"{gap}>{WORTH_A_NOTE}", worded(f"The {_DIFFERS}", **figures)),
        (f"{e0}>{HIGHEST_PLAUSIBLE_LIFE}", worded(long_life, **figures)),
        (f"AND({built.columns['qx']}=0,NOT({rows.from_deaths}))", quoted(NO_INFANT_DEATHS)),
        (
            f"AND(ISNUMBER({deaths}),N({deaths})<{ENOUGH_DEATHS})",
            worded(FEW_DEATHS, deaths=deaths),
        ),
        (_columns_disagree(steps, built), quoted(_UNLIKE_COLUMNS)),
        (falls, worded(low_rate, end=schedule.end)),
    )


def _columns_disagree(steps: Steps, built: SingleAges) -> str:
    """Each measure that is there gives the cumulative hazard of adults. One left from another paste gives another."""
    numbers, ages = built.schedule.rows.numbers, built.schedule.rows.ages
    first, end = (
        steps.add(f"Position of age {age}", only_if(built.gate, f"MATCH({age},{ages.first.whole},0)"))
        for age in _ADULT_AGES
    )

    def adults(column: Column) -> str:
        return f"{column.pick(first)}:{column.pick(f'{end}-1')}"

    width, lx = adults(ages.width), numbers["lx"]
    formulas = {
        "qx": f"-SUMPRODUCT(LN(1-{adults(numbers['qx'])}))",
        "mx": f"SUMPRODUCT({width}*{adults(numbers['mx'])})",
        "lx": f"LN({lx.pick(first)}/{lx.pick(end)})",
        "dx": f"SUMPRODUCT({width}*{adults(numbers['dx'])}/{adults(numbers['Lx'])})",
    }
    has = built.schedule.rows.has
    hazards = [
        steps.add(
            f"Hazard between those ages, from {name}", only_if(f"AND({built.gate},{has[name]})", formula)
        )
        for name, formula in formulas.items()
    ]
    found = ",".join(hazards)
    return f"MAX({found})>{_MOST_APART}*MIN({found})"


def _has_open_group(built: SingleAges) -> str:
    schedule = built.schedule
    return f"AND({built.gate},{schedule.closed}<{schedule.rows.count},N({schedule.end})<{OPEN_AGE})"


def steps_taken(built: SingleAges) -> str:
    """A formula for the sentences, in the command line's words."""
    schedule, rows, end = built.schedule, built.schedule.rows, built.schedule.end
    smoothed = "Rates from age {age} are irregular and were smoothed with a Kannisto curve."
    infants = f"{INFANT_SHARE:.0%} of the first group's mortality was put in the first year."
    caution = when(f"{end}<{SMOOTH_FROM_AT_LATEST}", '", so the estimate rests on extrapolation"')
    is_open = _has_open_group(built)
    unused = or_else(f"AND({is_open},ABS({built.tail_ex}-{schedule.open_ex})>{WORTH_A_NOTE})", "FALSE")
    no_deaths = f'AND({is_open},{rows.from_rates},{schedule.open_ex}="")'
    joined = f"N({rows.ages.first.pick(rows.count)})>{OPEN_AGE}"
    measure = rows.by_measure('""', '"qx"', '"mx"', '"lx"', '"deaths and population"')
    later_steps = _sentences(
        (schedule.smoothing.used, worded(smoothed, age=schedule.smoothing.from_age)),
        (rows.ages.abridged, quoted("Abridged table expanded to single years.")),
        (f"NOT({rows.ages.infants_apart})", quoted(infants)),
        (
            f"{end}<{OPEN_AGE}",
            worded("Closed with a Kannisto tail from age {end}{caution}.", end=end, caution=caution),
        ),
        (unused, worded("The source's life expectancy at {end} was not used.", end=end)),
        (no_deaths, quoted("The open group has no deaths, so its rate was not used.")),
        (joined, quoted(f"Ages from {OPEN_AGE} were joined into one open group.")),
    )
    return worded(" Built from {measure}.{later_steps}", measure=measure, later_steps=later_steps)
