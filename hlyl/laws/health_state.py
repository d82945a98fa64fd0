"""The health state model, equation 8 of Skiadas 2016. `first_exit` explains l, b and c."""

from hlyl.arrays import Floats
from hlyl.laws.first_exit import LOWEST_LEVEL, MOST_STEPS, exit_density, hump_age
from hlyl.laws.law import Law

_START_LEVEL = 13.0


def _starts(x: Floats, deaths: Floats) -> list[tuple[float, Floats, float]]:
    mode = hump_age(x, deaths)
    return [(_START_LEVEL, _START_LEVEL ** (1 / c) / mode, c) for c in (3.0, 5.0)]


HEALTH_STATE = Law(
    "health_state",
    ("l", "b", "c"),
    "deaths",
    offset=1.0,
    curve=exit_density,
    starts=_starts,
    plausible=lambda level, b, c: (c > 1) & (level > LOWEST_LEVEL),
    most_steps=MOST_STEPS,
)
