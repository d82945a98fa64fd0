"""Measurements over all shared HMD tables: how many fits converge, and what abridging costs."""

import numpy as np

import hlyl
from hlyl.laws import LAWS
from hlyl.table import stack
from scripts import pages
from scripts.shared_data import hmd_tables


def convergence_table():
    many = stack(hmd_tables())
    recent = np.array([int(label.year) >= 1950 for label in many.labels])
    rows = []
    for law in LAWS:
        valid = hlyl.fit_laws(many, law).converged
        rows.append([f"`{law}`", f"{valid.sum():,} ({valid.mean():.1%})", f"{valid[recent].sum():,}"])
    header = ["Law", f"Valid fits of {len(many):,}", f"Of the {recent.sum():,} from 1950 on"]
    return pages.markdown(header, rows)


def abridged(table, last_age, with_expectancy=True):
    """The table collapsed to 0, 1-4, 5-9, ..., and expanded again."""
    ages = [0, 1, *range(5, last_age + 1, 5)]
    alive = np.append(1, np.cumprod(1 - table.qx))[ages]
    columns = {"qx": [*(1 - alive[1:] / alive[:-1]), 1]} | ({"ex": table.ex[ages]} if with_expectancy else {})
    return hlyl.life_table(ages=ages, sex=table.label.sex, **columns)


def abridging_errors(tables, last_age, with_expectancy=True):
    """The median and the 95th percentile of the change in `direct`."""
    expanded = [abridged(table, last_age, with_expectancy) for table in tables]
    return np.quantile(np.abs(hlyl.years_lost(expanded).values - hlyl.years_lost(tables).values), [0.5, 0.95])


def tables_from_1960():
    return [table for table in hmd_tables() if int(table.label.year) >= 1960]


def abridging_table():
    cases = (
        ("100+", 100, True),
        ("85+", 85, True),
        ("85+, with no e(85) or m(85)", 85, False),
        ("80+", 80, True),
    )
    tables = tables_from_1960()
    rows = [[name, *(f"{error:.2f}" for error in abridging_errors(tables, *case))] for name, *case in cases]
    return pages.markdown([f"Last group ({len(tables):,} tables)", "Median error", "95th percentile"], rows)
