"""The calibrated and anchored methods worked out again from docs/reference/methods.md, in plain Python without HLYL."""

import json
import math
from importlib.resources import files

from tests import tables

_FITTED = files("hlyl.lost_years")
CALIBRATION = json.loads((_FITTED / "calibration.json").read_bytes())
ANCHORING = json.loads((_FITTED / "anchoring.json").read_bytes())


def ex(age, rows=None):
    return tables.column("ex", rows)[age]


def calibrated(rows=None, female=1, release="ghe2021", age=0):
    """The estimate and the two ends of its interval, from the fitted coefficients."""
    model, suffix = CALIBRATION[release], "_60" if age else ""
    terms = {
        "constant": 1,
        "female": female,
        "e0": ex(0, rows),
        "e60": ex(60, rows),
        "direct": tables.direct(rows),
    }
    value = sum(weight * terms[name] for name, weight in model[f"coefficients{suffix}"].items())
    constant, slope = model[f"width{suffix}"]
    half_width = constant + slope * ex(age, rows)
    return value, value - half_width, value + half_width


def sullivan(prevalence, rows=None, age=0):
    """The years lost from that age on."""
    lived, alive = tables.column("Lx", rows), tables.column("lx", rows)
    return sum(years * share for years, share in zip(lived[age:], prevalence[age:], strict=True)) / alive[age]


def _curve(alpha, kappa):
    shares = []
    for age in range(111):
        x = age + 0.5
        shape, ramp = 1 - math.exp(-math.exp(-1.3 + 0.026 * (x - 75))), min(x / 60, 1)
        shares.append(shape * (alpha * (1 - ramp) + kappa * ramp))
    return shares


def curve(at_birth=None, at_60=None, rows=None):
    """The prevalence that gives both figures. With one figure, its two levels are equal."""
    if at_60 is None:
        level = at_birth / sullivan(_curve(1, 1), rows)
        return _curve(level, level)
    kappa = at_60 / sullivan(_curve(0, 1), rows, 60)
    if at_birth is None:
        return _curve(kappa, kappa)
    return _curve((at_birth - sullivan(_curve(0, kappa), rows)) / sullivan(_curve(1, 0), rows), kappa)


def calibrated_curve(rows=None, female=1, release="ghe2021"):
    return curve(*(calibrated(rows, female, release, age)[0] for age in (0, 60)), rows)


def anchored_curve(at_birth, at_60, anchor_rows, rows):
    gain = (ex(0, anchor_rows) / ex(0, rows)) ** 0.4
    return [gain * share for share in curve(at_birth, at_60, anchor_rows)]


def anchored(at_birth, at_60, anchor_rows, rows, age=0):
    return sullivan(anchored_curve(at_birth, at_60, anchor_rows, rows), rows, age)


def anchored_half_width(years_apart, anchor_rows, rows, age=0, pandemic=0, elsewhere=False):
    short = max(80 - ex(0, anchor_rows), 0)
    terms = (1, years_apart, abs(ex(age, rows) - ex(age, anchor_rows)), years_apart * short, pandemic)
    name = f"at_{age or 'birth'}"
    over_time = sum(weight * term for weight, term in zip(ANCHORING[name], terms, strict=True))
    if not elsewhere:
        return over_time
    gap, (constant, slope) = ex(age, rows) - ex(age, anchor_rows), ANCHORING[f"another_population_{name}"]
    return math.hypot(over_time, constant + slope * max(abs(gap), abs(gap - 0.2 * years_apart)))
