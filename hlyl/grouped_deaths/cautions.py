"""When a fit to grouped deaths needs a word of caution. The workbook applies the same rules, in these words."""

from hlyl.construction.raw import LONGEST_LIFE

# Deaths that add up to no more than this are shares; so are fractions that add up to about 100.
MOST_IN_SHARES = 1.5
PER_CENT_ROUNDING = 1.0
# A life table's deaths add up to 100,000, give or take their rounding.
RADIX, RADIX_ROUNDING = 100_000, 10
# The mean and standard deviation are withheld if the curve leaves more than this share alive at the oldest age.
MOST_STILL_ALIVE = 0.01
OLDEST_AGE = LONGEST_LIFE
# From about this shape on, the curve is within 0.01 of its limit, the Gumbel distribution.
GUMBEL_SHAPE = 30
LOWEST_LOCATION = -100_000.0
AT_BOUND = 0.99 * LOWEST_LOCATION

SHARES = (
    "The deaths are shares, which give no sample size, so the fit is not tested. "
    "For a verdict, give the numbers of deaths."
)
FRACTIONS = "The deaths are not whole numbers. The test takes their sum for the number of deaths observed."
LIFE_TABLE = "The deaths add up to 100,000. If they come from a life table, the test does not apply to them."
HUNDRED = "The deaths add up to 100. If they are per cent, the test does not apply to them."
TOO_OLD = (
    f"The fitted curve leaves more than {MOST_STILL_ALIVE:.0%} of people alive beyond any possible age, so it is "
    "not accepted and gives no mean age. Try narrower classes, or leave out the deaths of children."
)
TOO_YOUNG = (
    "The fitted curve has its mean below the first class, so it is not accepted and gives no mean age."
)
BOUND = "The location γ is at the limit of the search: the fit keeps improving as γ falls."
GUMBEL = "So negative a location γ means a Gumbel curve. Its γ, β and η have no meaning one by one."
LENIENT = "The test is lenient, because the parameters were fitted to the same deaths."
