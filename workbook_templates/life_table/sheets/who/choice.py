"""Choose WHO's figures for the table's year or the nearest one, the year to anchor on, and the calibration."""

from hlyl.lost_years.anchored import TESTED_YEARS
from hlyl.lost_years.calibration import DEFAULT_RELEASE, calibrations
from hlyl.who import paper
from workbook_templates.life_table.content import FAR_FROM_WHO, PAPER_RELEASE, release_name
from workbook_templates.life_table.sheets import names
from workbook_templates.life_table.sheets.who import portal
from workbook_templates.life_table.sheets.who.entry import Typed
from workbook_templates.life_table.sheets.who.places import Population
from workbook_templates.life_table.sheets.who.portal import Files
from workbook_templates.life_table.sheets.who.series import Series
from workbook_templates.life_table.sheets.who.stored import CONFLICT, INDICATORS, Stored
from workbook_templates.life_table.sheets.wording import in_words
from workbook_templates.machinery.formulas import (
    READY,
    difference,
    first_of,
    or_else,
    unless_empty,
    when,
    worded,
)
from workbook_templates.machinery.page import quoted
from workbook_templates.machinery.steps import Steps
from workbook_templates.pasted_table.build import Reading

_WHY_NONE = {
    "check input": "WHO's figures could not be used. The WHO sheet says why.",
    "not in list": "The country on the Life table sheet is not in the list of WHO's member states.",
    "no gender": "To compare with WHO, pick the gender on the Life table sheet.",
    "cohort": "WHO's figures are for calendar years, so a cohort table has none.",
    "no year": "The table has no year. To compare with WHO, type the year on the Life table sheet.",
}
_OTHER_TABLE = (
    "The life expectancy typed on the WHO sheet is {who:.1f}, but this table's is {e0:.1f}. Check that the typed "
    "figures are for this population and year."
)
_DAMAGED = {
    portal.UNREADABLE: "WHO's figure is not a possible number of years. If its decimal point was lost, "
    "paste whole lines.",
    CONFLICT: "WHO's pasted figures contradict each other. Clear the WHO paste sheet and paste both files again.",
}


class WhoFigures:
    """References. Each of `figures` is a number or a short reason why there is none.

    `problem` and `caution` are "" or say what is wrong with the figures that the user gave. `anchor_lost` is the
    years lost in the year to anchor on, at birth and at 60. `years` are those that the workbook has room for.
    """

    def __init__(
        self,
        steps: Steps,
        reading: Reading,
        population: Population,
        stored: Stored,
        files: Files,
        typed: Typed,
    ) -> None:
        add = steps.add
        add("The typed figures are used", typed.used, names.TYPED)
        add("The pasted files are used", files.any_found, names.PASTED)
        first, last = (
            add(f"The table's {end} year", when(READY, or_else(f"0+{side}({reading.year},4)")))
            for end, side in (("first", "LEFT"), ("last", "RIGHT"))
        )
        middle = add("Its middle year", when(f"COUNT({first},{last})=2", f"INT(({first}+{last})/2)"))
        series = Series(steps.page, population, stored, files, middle, reading.first_years)
        position = add("Position of the nearest year", series.nearest)
        nearest = when(f"{position}>0", series.at(position, "years"))
        _year(steps, nearest, typed.values["year"], first, middle, last)
        problem = add("Problem with the figures given", when(names.TYPED, typed.problem, files.problem))
        why_none = first_of(
            (f'{problem}<>""', '"check input"'),
            (names.TYPED, '""'),
            ('result_country=""', when('TRIM(input_country)=""', '"no country"', '"not in list"')),
            ('result_sex=""', '"no gender"'),
            (reading.cohort, '"cohort"'),
            (f'{middle}=""', '"no year"'),
            (f"{position}=0", '"no figure"'),
        )
        reason = add("Why there are no figures", why_none)
        self.figures = {}
        for indicator, label in INDICATORS.items():
            found = when(names.TYPED, typed.values[indicator], series.at(position, indicator))
            given = add(f"{label}, as given", when(f'AND({READY},{reason}="")', found))
            cases = (f"NOT({READY})", '""'), (f'{reason}<>""', reason), (f'{given}=""', '"no figure"')
            self.figures[indicator] = add(label, first_of(*cases, otherwise=given))
        _release(steps, stored, files)
        add("Where the figures come from", _source(stored, reading, reason), "who_source")
        far = when(
            "COUNT(who_le,result_e0)=2",
            f"AND({names.SAME_YEAR},ABS(who_le-result_e0)>{FAR_FROM_WHO})",
            "FALSE",
        )
        add("Their life expectancy is far from the table's", far, names.IS_FAR)
        self.caution = add("Caution on the figures given", _caution(files))
        self.problem, self.middle_year, self.years = problem, middle, series.years
        self.anchor_le, self.anchor_lost = _anchor(steps, series, self.figures)


def _caution(files: Files) -> str:
    damaged = ((f'who_hlyl="{word}"', quoted(text)) for word, text in _DAMAGED.items())
    return first_of(
        (names.TYPED, when(names.IS_FAR, worded(_OTHER_TABLE, who="who_le", e0="result_e0"))),
        (f"NOT({names.PASTED})", '""'),
        (f"NOT(AND({','.join(file.found for file in files.by_indicator.values())}))", files.note),
        *damaged,
    )


def _year(steps: Steps, nearest: str, typed: str, first: str, middle: str, last: str) -> None:
    """Name the year of WHO's figures, and how it stands to the table's period."""
    add, year = steps.add, when(names.TYPED, when(f'{typed}=""', middle, typed), nearest)
    add("Year of WHO's figures", year, "who_year")
    within = when(f"COUNT(who_year,{middle})=2", f"AND(who_year>={first},who_year<={last})", "FALSE")
    add("That is the table's own year", f'OR(AND({names.TYPED},{typed}=""),{within})', names.SAME_YEAR)
    near = when(f"COUNT(who_year,{middle})=2", f"ABS(who_year-{middle})<={TESTED_YEARS}", "TRUE")
    add("It is near enough to compare with", near, names.IS_NEAR)


def _release(steps: Steps, stored: Stored, files: Files) -> None:
    # WHO calls a release after its last year.
    pasted = when(f"{files.last_year}>0", f'"ghe"&{files.last_year}')
    release = first_of(
        (names.TYPED, '""'), (names.PASTED, pasted), otherwise=quoted(release_name(stored.release))
    )
    steps.add("Release", release, names.RELEASE)
    steps.add("Release, in words", in_words(names.RELEASE), names.RELEASE_IN_WORDS)
    built_in = f"NOT(OR({names.TYPED},{names.PASTED}))" if stored.release.name == paper.NAME else "FALSE"
    steps.add("The figures are the few that are built in", built_in, names.BUILT_IN)
    is_fitted = "OR(" + ",".join(f'{names.RELEASE}="{name}"' for name in calibrations()) + ")"
    # The few built-in figures are old ones. They decide the calibration only where they are compared directly.
    decides = f"OR(NOT({names.BUILT_IN}),AND({names.SAME_YEAR},ISNUMBER(who_hlyl)))"
    matching = when(f"AND({is_fitted},{decides})", names.RELEASE, f'"{DEFAULT_RELEASE}"')
    steps.add("The calibration that belongs with it", matching, names.MATCHING_CALIBRATION)


def _source(stored: Stored, reading: Reading, reason: str) -> str:
    """The sentences that name the release and the year, or that say why there are no figures."""
    title = when(
        names.PASTED,
        worded("WHO Global Health Estimates {year}", year=f"RIGHT({names.RELEASE},4)"),
        quoted(stored.release.title),
    )
    found = worded(
        "WHO's figures are for {year}{nearest}. They are from {title}.{revised}",
        year="who_year",
        nearest=when(names.SAME_YEAR, '""', quoted(", the nearest year available")),
        title=title,
        revised=when(f'{names.RELEASE}="{PAPER_RELEASE}"', quoted(" WHO has since revised them.")),
    )
    no_country = when(
        f'{reading.population}=""',
        quoted("The paste names no country."),
        worded("{name} is not a WHO member state.", name=reading.population),
    )
    pick_one = "{why} To compare with WHO, pick a country on the Life table sheet."
    for_year = when('who_year=""', '""', '" for "&who_year')
    none = when(
        names.PASTED,
        worded("WHO's pasted files have no figures for {country}.", country="result_country"),
        quoted(
            "This workbook holds no WHO figures for this country and gender. You can add them on the WHO sheet."
        ),
    )
    return first_of(
        (f"NOT({READY})", '""'),
        *((f'{reason}="{word}"', quoted(text)) for word, text in _WHY_NONE.items()),
        (names.TYPED, worded("WHO's figures{year} were typed on the WHO sheet.", year=for_year)),
        (f'{reason}="no country"', worded(pick_one, why=no_country)),
        (f'{reason}<>""', none),
        otherwise=found,
    )


def _anchor(steps: Steps, series: Series, figures: dict[str, str]) -> tuple[str, tuple[str, str]]:
    """The anchor is the nearest other year for which there are both WHO's figures and a pasted table."""
    add = steps.add
    position = add("Position of the nearest year to anchor on", series.nearest_anchor)
    # A country's figures say nothing of the level in a part of it, or in another population.
    year = when(
        names.TYPED, "who_year", when(f"AND({position}>0,{names.IS_NATIONAL})", series.at(position, "years"))
    )
    add("Year to anchor on", when(f"AND(ISNUMBER(who_hlyl),NOT({names.SAME_YEAR}))", year), names.ANCHOR_YEAR)
    known = {}
    for name, label in INDICATORS.items():
        figure = when(names.TYPED, figures[name], series.at(position, name))
        known[name] = add(f"{label} in that year", unless_empty(names.ANCHOR_YEAR, figure))
    at_birth = add("Years lost at birth in that year", difference(known["le"], known["hale"]))
    at_60 = add("Years lost at 60 in that year", difference(known["le60"], known["hale60"]))
    return known["le"], (at_birth, at_60)
