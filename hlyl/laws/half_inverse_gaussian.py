"""The half-inverse Gaussian, equation 11 of Skiadas 2016: equation 10 with l = 0.

`first_exit` explains b and c.
"""

from hlyl.laws.first_exit import MOST_STEPS, exit_density, half_start, has_old_age_hump
from hlyl.laws.law import Law

HALF_INVERSE_GAUSSIAN = Law(
    "half_inverse_gaussian",
    ("b", "c"),
    "deaths",
    offset=1.0,
    curve=lambda x, b, c: 2 * exit_density(x, 0.0, b, c),
    starts=lambda x, deaths: [half_start(x, deaths)[1:]],
    plausible=has_old_age_hump,
    most_steps=MOST_STEPS,
)
