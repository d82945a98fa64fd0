"""The defined names by which one sheet asks about another's working."""

# Checks. True once the paste has been read and, in the add-in edition, the add-in answers.
ANSWERS = "calc_answers"
# The Audit sheet's message that the columns of the Life table sheet are damaged, or "".
COLUMNS_FAULT = "calc_columns_fault"
# The table's year, or "" for a table that has none.
YEAR = "calc_year_shown"

# WHO lookup. True where the figures in use were typed, or were pasted from WHO's portal.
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

# Health. The release that the calibrated estimate predicts, and its name in words.
CALIBRATION, CALIBRATION_IN_WORDS = "calc_calibration", "calc_calibration_words"
# True where WHO's figures are from another release. The note is then the sentences that say so, and else "".
IS_UNLIKE_WHO, UNLIKE_NOTE = "calc_unlike_who", "calc_unlike_note"
# The years by which the estimate at birth is known to be too high for the table's country; mostly 0.
KNOWN_ERROR = "calc_known_error"
# The rule that gives the figure to quote: known, anchored, calibrated or direct. And its source in words.
METHOD, SOURCE = "result_best_method", "calc_best_source"
# The method of our own estimate, which is the figure to quote unless WHO has one.
OWN_METHOD = "calc_own_method"
# True where the table is older than any health data, so that nothing supports our estimate.
TOO_EARLY = "calc_too_early"
# True where the figure to quote at 60 is scaled from that at birth.
IS_SCALED = "calc_best_is_scaled"
# True where the figure to quote has a prevalence curve between 0 and 1.
HAS_CURVE = "calc_has_curve"

# Conditions that several sheets test. A country's figures are not those of a part of it, unless they were typed.
FOR_THIS_POPULATION = f"OR({TYPED},{IS_NATIONAL})"
BY_KNOWN, BY_ANCHORED = f'{METHOD}="known"', f'{METHOD}="anchored"'
BY_CALIBRATED, BY_DIRECT = f'{METHOD}="calibrated"', f'{METHOD}="direct"'
