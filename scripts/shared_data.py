"""The public data that the scripts, benchmarks and tests read. It lies beside the checkout."""

import os
from functools import cache
from pathlib import Path

import hlyl

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("HLYL_SHARED") or ROOT.parent / "shared")
DATA = SHARED / "data"
HMD_ZIP = DATA / "hmd" / "period_1x1.zip"


@cache
def hmd_tables():
    return hlyl.read_tables(HMD_ZIP)


@cache
def _hmd_index():
    return {
        (Path(t.label.source).name.split(".")[0], t.label.sex, int(t.label.year)): t for t in hmd_tables()
    }


def hmd(code, sex, year):
    return _hmd_index()[code, sex, year]


@cache
def who_tables():
    return hlyl.read_tables(DATA / "who" / "life_tables_to_100")


@cache
def who_release(name):
    return hlyl.read_release(DATA / "who" / name)
