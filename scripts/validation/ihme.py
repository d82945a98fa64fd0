"""IHME's years lost at every age, which test the regions and the ages for which WHO has no figure."""

from functools import cache

import numpy as np
import pandas as pd

import hlyl
from scripts import pages
from scripts.shared_data import DATA

NATION = "England"
_ABROAD = ("Argentina", "Brazil", "California", "Colombia", "India")


@cache
def populations():
    """By study, place and sex: the life table, and Sullivan's years lost at each age group's first age."""
    rates, found = pd.read_csv(DATA / "yardsticks" / "gbd_rates_by_age.csv"), {}
    for (study, place, sex), rows in rates.groupby(["study", "place", "sex"]):
        ages = list(rows.age)
        table = hlyl.life_table(ages=ages, mx=list(rows.mx), sex=sex)
        lost = hlyl.sullivan(table, ages, list(rows.yld_per_head)).years_lost
        found[study, place, sex] = table, dict(zip(ages, lost, strict=True))
    return found


def _anchor(table, lost):
    return hlyl.Anchor(table=table, lost_at_birth=lost[0], lost_at_60=lost[60])


@cache
def from_the_nation(age):
    """A row for each other place, sex and study, anchored on England's figures in the same study."""
    rows = []
    for (study, place, sex), (table, lost) in populations().items():
        if place != NATION:
            national, national_lost = populations()[study, NATION, sex]
            found = hlyl.anchored(table, _anchor(national, national_lost), age)
            rows.append({
                "place": place,
                "is_british": place not in _ABROAD,
                "gap": abs(table.ex[age] - national.ex[age]),
                "error": found.estimate.value - lost[age],
                "repeated": national_lost[age] - lost[age],
                "half_width": found.high - found.estimate,
            })  # fmt: skip
    return pd.DataFrame(rows)


def by_age_table():
    """The error that is left when the figures at birth and at 60 are exactly right."""
    ages, errors = (10, 20, 30, 40, 50, 65, 75, 85), []
    for table, lost in populations().values():
        ours = hlyl.years_lost_by_age(table, "best", anchor=_anchor(table, lost)).hlyl
        errors.append([ours[age] - lost[age] for age in ages])
    lines = [
        ["Error", *(f"{error:.2f}" for error in np.abs(errors).mean(0))],
        ["Bias", *(f"{error:+.2f}" for error in np.mean(errors, 0))],
    ]
    return pages.markdown([f"Age ({len(errors)} tables)", *ages], lines)
