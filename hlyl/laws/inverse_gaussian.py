"""The inverse Gaussian, equation 9 of Skiadas 2016: health falls from l along a straight line of slope b.

It is skewed to the right and human deaths to the left, so expect a poor fit.
"""

from hlyl.arrays import Floats
from hlyl.laws.first_exit import LOWEST_LEVEL, MOST_STEPS, exit_density, hump_age
from hlyl.laws.law import LOWEST_CENTRE, Law


def _starts(x: Floats, deaths: Floats) -> list[tuple[Floats, float]]:
    return [(0.7 * hump_age(x, deaths), 0.7)]


INVERSE_GAUSSIAN = Law(
    "inverse_gaussian",
    ("l", "b"),
    "deaths",
    offset=1.0,
    curve=lambda x, level, b: exit_density(x, level, b, 1.0),
    starts=_starts,
    plausible=lambda level, b: (level / b >= LOWEST_CENTRE) & (level > LOWEST_LEVEL),
    most_steps=MOST_STEPS,
)
