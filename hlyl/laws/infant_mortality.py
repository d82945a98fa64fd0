"""The infant mortality model, equation 10 of Skiadas 2016: twice equation 8, with l near 0.

l then sets the deaths of the first years. `first_exit` explains b and c.
"""

from hlyl.laws.first_exit import MOST_STEPS, exit_density, half_start, has_old_age_hump
from hlyl.laws.law import Law

INFANT_MORTALITY = Law(
    "infant_mortality",
    ("l", "b", "c"),
    "deaths",
    offset=1.0,
    curve=lambda x, level, b, c: 2 * exit_density(x, level, b, c),
    starts=lambda x, deaths: [half_start(x, deaths)],
    signed=("l",),
    plausible=lambda level, b, c: has_old_age_hump(b, c),
    most_steps=MOST_STEPS,
)
