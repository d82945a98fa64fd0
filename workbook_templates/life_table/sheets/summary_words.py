"""The sentences of the Summary sheet, as formulas."""

from hlyl.lost_years.calibration import FIRST_HEALTH_YEAR, NO_HEALTH_DATA
from hlyl.lost_years.direct import OLDER_AGE
from workbook_templates.life_table.sheets import calibration, names
from workbook_templates.life_table.sheets.anchored import Anchored
from workbook_templates.life_table.sheets.best import by_rule
from workbook_templates.life_table.sheets.wording import listed
from workbook_templates.machinery.formulas import READY, first_of, joined, remainder, when, worded
from workbook_templates.machinery.page import quoted
from workbook_templates.pasted_table.build import Reading

# True where the command line warns of the direct estimate.
IRREGULAR = "calc_irregular"
_DOUBTFUL = f"AND({IRREGULAR},OR({names.BY_CALIBRATED},{names.BY_DIRECT}))"
_DO_NOT_QUOTE = (
    "Do not quote {what}, {lost:.1f} years lost: the death rates are too irregular. Pool several years."
)
_HAS_RESULT = "ISNUMBER(result_best)"
_NO_ESTIMATE = "This table gives no estimate of the years lost. The last line of this page says why."
_CAUTION = " Treat this with caution, because the death rates are irregular."
_SCALED = f"At {OLDER_AGE} the figure to quote is our calibrated estimate, scaled to the figure at birth."
_BY_US = ", by our estimate"
_TOO_EARLY = (
    f"{NO_HEALTH_DATA} It applies today's link between death rates and ill health to an earlier time, so treat it "
    "as an illustration."
)
_TRUST = {
    "known": "The years lost are WHO's own, or those that you typed. WHO models them from health data, and revises "
    "them with each release, sometimes by more than a year. The healthy years are this table's life expectancy less "
    "those years, so they can differ from WHO's.",
    "anchored": "This estimate carries WHO's figure to another year with the death rates alone, so it cannot see a "
    "change in health since then. The likely range holds WHO's figure about nine times in ten.",
    "calibrated": "This estimate comes from death rates, not from health data. The likely range holds WHO's figure "
    "about nine times in ten in high-income countries, and less often elsewhere. It misses some countries "
    "altogether, such as the USA.",
    "direct": "This estimate comes from death rates, not from health data, and is usually well over a year below "
    "WHO's 2021 estimates.",
}
_OUTSIDE = (
    "Treat this estimate as a rough guess. It comes from death rates, not from health data, and this table is "
    "unlike those on which it was tested, so the likely range may be too narrow."
)
_MISSED = (
    "For this country the estimate has been about {years:.1f} years too {side}, because death rates do not show all "
    "ill health. Add WHO's figures on the WHO sheet to correct it."
)
_ALWAYS = (
    'Do not rank populations by a few tenths of a year. This is not Eurostat\'s "healthy life years", which are '
    "about 8 years lower."
)


def _by_sex(female: str, male: str, other: str) -> str:
    cases = ((f'result_sex="{sex}"', quoted(word)) for sex, word in (("female", female), ("male", male)))
    return first_of(*cases, otherwise=quoted(other))


def title(reading: Reading) -> str:
    people = when('result_sex=""', '""', _by_sex("women", "men", "both sexes"))
    year = when(reading.cohort, '"born "') + f"&{names.YEAR}"
    label = listed("calc_table_label", people, year)
    return '"Healthy life years lost"&' + when(
        f'AND({READY},calc_table_label&result_sex&{names.YEAR}<>"")', f'": "&{label}'
    )


def answer() -> str:
    at_birth = worded(
        "At these death rates, a newborn{child} can expect to live {total:.1f} years. About {healthy:.1f} of "
        "them are healthy years, and {lost:.1f} are lost to illness and disability{source}.",
        source=by_rule(
            known=when(names.TYPED, quoted(", by the figure typed"), quoted(", according to WHO")),
            anchored=quoted(_BY_US),
            calibrated=quoted(_BY_US),
            direct=quoted(", by the published method"),
        ),
        child=_by_sex(" girl", " boy", ""),
        total="result_e0",
        healthy=remainder("result_e0", "result_best", 1),
        lost="result_best",
    )
    at_60 = worded(
        f" A {{person}} of {OLDER_AGE} can expect {{total:.1f}} more years, of which about "
        f"{{healthy:.1f}} are healthy.",
        person=_by_sex("woman", "man", "person"),
        total="result_e60",
        healthy=remainder("result_e60", "result_best_60", 1),
    )
    # Direct at 60 does not follow WHO's figure, so the sentence leaves it out.
    ending = first_of(
        (names.TOO_EARLY, quoted(f" No health data from before {FIRST_HEALTH_YEAR} support this.")),
        (_DOUBTFUL, quoted(_CAUTION)),
        (f'AND({names.METHOD}<>"direct",ISNUMBER(result_best_60))', at_60),
    )
    return first_of(
        (f'OR(NOT({READY}),LEFT(result_status,7)="Problem")', "result_status"),
        (_HAS_RESULT, f"{at_birth}&{ending}"),
        otherwise=quoted(_NO_ESTIMATE),
    )


def basis() -> str:
    """What the column of figures to quote rests on."""
    known = when(names.TYPED, quoted("the years lost as typed"), quoted("WHO's years lost"))
    ours = when(names.TOO_EARLY, quoted("only an illustration"), quoted("our estimate"))
    return by_rule(known=known, anchored=ours, calibrated=ours, direct=quoted("the published method"))


def own_basis() -> str:
    return by_rule(
        names.OWN_METHOD,
        anchored=worded("anchored on the figure for {year}", year=names.ANCHOR_YEAR),
        calibrated=worded("calibrated to {release}", release=names.CALIBRATION_IN_WORDS),
        direct=quoted("needs the gender"),
    )


def whos_basis() -> str:
    basis = first_of(
        (names.TYPED, '"as typed"'), (names.SAME_YEAR, names.RELEASE_IN_WORDS), otherwise='"the nearest year"'
    )
    return when("ISNUMBER(who_le)", basis)


def beside_who(anchored: Anchored) -> str:
    """The note under the table: where WHO's column comes from, and what would improve the estimate."""
    can_anchor = f"AND(ISNUMBER(who_hlyl),NOT({names.SAME_YEAR}),NOT(ISNUMBER(result_anchored)))"
    advice = first_of(
        (f'{names.OWN_METHOD}="anchored"', '""'),
        ('result_sex=""', quoted("With a gender, the estimate is also calibrated to WHO.")),
        (f'{names.UNLIKE_NOTE}<>""', names.UNLIKE_NOTE),
        (can_anchor, anchored.note),
    )
    return when(READY, joined("who_source", advice, when(names.IS_SCALED, quoted(_SCALED))))


def what_to_quote() -> dict[str, str]:
    span = worded(" (likely range {low:.1f} to {high:.1f})", low="result_best_low", high="result_best_high")
    estimate = worded(
        "Quote {lost:.1f} years lost{span}, and say that it is estimated from the life table.{missed}",
        lost="result_best",
        span=when("ISNUMBER(result_best_low)", span),
        missed=by_rule(calibrated=calibration.if_missed(" For this country it is probably too {side}.")),
    )
    known = worded("Quote {lost:.1f} years lost, which is {source}.", lost="result_best", source=names.SOURCE)
    unsupported = worded(
        "Do not quote {lost:.1f} years lost as a finding: no health data from before {year} support it.",
        lost="result_best",
        year=str(FIRST_HEALTH_YEAR),
    )
    doubtful = worded(_DO_NOT_QUOTE, what='"this estimate"', lost="result_best")
    report = first_of(
        (names.BY_KNOWN, known),
        (names.TOO_EARLY, unsupported),
        (f"AND({IRREGULAR},{names.BY_DIRECT})", doubtful),
        otherwise=estimate,
    )
    at_60 = worded(
        f" Do not quote it at {OLDER_AGE}: there it has two values ({{bx:.1f}} and {{other:.1f}}), and "
        "does not follow WHO.",
        bx="N(result_hlyl60)",
        other="calc_scheduled_60",
    )
    published = worded(
        "Quote the published method, {lost:.1f} years lost.{at_60}", lost="result_hlyl", at_60=at_60
    )
    irregular = worded(_DO_NOT_QUOTE, what='"the published method"', lost="result_hlyl")
    return {
        "In a report or a briefing": when(_HAS_RESULT, report),
        "Beside published research": when("ISNUMBER(result_hlyl)", when(IRREGULAR, irregular, published)),
        "For a policy scenario": when(
            READY, quoted("Quote healthy life expectancy at unchanged health, from the What-if sheet.")
        ),
    }


def trust(outside_range: str) -> str:
    """`outside_range` refers to the calibration's warning, or to ""."""
    by_method = first_of(
        (names.TOO_EARLY, quoted(_TOO_EARLY)),
        (names.BY_KNOWN, quoted(_TRUST["known"])),
        (names.BY_ANCHORED, quoted(_TRUST["anchored"])),
        (names.BY_DIRECT, quoted(_TRUST["direct"])),
        (f'OR({outside_range}<>"",{IRREGULAR})', quoted(_OUTSIDE)),
        (f"{names.KNOWN_ERROR}<>0", calibration.if_missed(_MISSED)),
        otherwise=quoted(_TRUST["calibrated"]),
    )
    return joined(by_method, quoted(_ALWAYS))
