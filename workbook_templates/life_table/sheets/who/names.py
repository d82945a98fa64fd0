"""What the other sheets may ask about WHO's figures."""

from dataclasses import dataclass

from workbook_templates.machinery.formulas import when, worded

# True where the figures in use were typed, or were pasted from WHO's portal.
TYPED, PASTED = "calc_who_typed", "calc_who_pasted"
# True where they are for the table's own year, or for a year within its period.
SAME_YEAR = "calc_who_same_year"
# True where they are no further from the table's year than the anchored method was tested for.
IS_NEAR = "calc_who_near"
# The release in use, such as ghe2021, and its name in words. Both are "" for typed figures.
RELEASE, RELEASE_IN_WORDS = "calc_who_release", "calc_who_release_words"
# The calibration that belongs with WHO's figures.
MATCHING_CALIBRATION = "calc_matching_calibration"
# True where the figures in use are the few that are built in, which WHO has revised. They anchor no figure to quote.
BUILT_IN = "calc_who_built_in"
# True where they are for the table's own year, but their life expectancy is far from the table's.
IS_FAR = "calc_who_far"
ANCHOR_YEAR = "calc_anchor_year"
# True where the table is of the whole country in use.
IS_NATIONAL = "calc_national"
# True where the title of the paste names a population that is not that country, nor a part of it.
OTHER_POPULATION = "calc_other_population"


@dataclass(frozen=True)
class WhoFigures:
    """References. Each of `figures` is a number or a short reason why there is none.

    `problem` and `caution` are "" or say what is wrong with the figures that the user gave. `anchor_lost` is the
    years lost in the year to anchor on, at birth and at 60. `years` are those that the workbook has room for.
    """

    figures: dict[str, str]
    problem: str
    caution: str
    middle_year: str
    years: range
    anchor_le: str
    anchor_lost: tuple[str, str]


def in_words(release: str) -> str:
    """A formula for a release's name in words, such as "WHO's 2021 estimates"."""
    is_dated = f'AND(LEFT({release},3)="ghe",LEN({release})=7)'
    dated = worded("WHO's {year} estimates", year=f"RIGHT({release},4)")
    return when(is_dated, dated, when(f'{release}=""', '""', worded("the WHO release {name}", name=release)))
