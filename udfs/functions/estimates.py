"""Healthy life years lost."""

from functools import partial
from typing import Annotated

from hlyl.api.aliases import anchored, calibrated
from hlyl.arrays import Floats
from hlyl.laws.fitting import fit_laws
from hlyl.lost_years import methods, prevalence
from hlyl.lost_years.calibration import DEFAULT_RELEASE
from hlyl.table import LifeTable
from udfs.anchor_arguments import AnchorTable, AnchorYear, Country, anchor_and_calibration
from udfs.arguments import (
    Age,
    AnyMethod,
    CalibratedRelease,
    FromAge,
    LostAt60,
    LostAtBirth,
    Multiplier,
    Sex,
    Space,
    Table,
    Year,
)
from udfs.catalogue import worksheet_function
from udfs.cells import Block
from udfs.layouts import as_pairs, as_table
from udfs.ranges import lined_up, one_table
from udfs.years import Years, for_years

Release = Annotated[
    str,
    f"The WHO release. calibrated predicts {DEFAULT_RELEASE} (default) or ghe2016. best and anchored start from any "
    "release that is stored on this computer (default: the latest).",
]
BirthOr60 = Annotated[int, "0 (default) or 60."]
_INTERVAL_HEADINGS = {"low": "90% low", "high": "90% high"}


@worksheet_function("A1:J112")
def hlyl(
    table: Table,
    method: AnyMethod = "direct",
    age: Age = 0,
    year: Years = None,
    multiplier: Multiplier = 1.0,
    sex: Sex = "",
    release: Release = "",
    from_age: FromAge = 0,
    space: Space = "total",
    anchor_year: AnchorYear = None,
    anchor_table: AnchorTable = None,
    lost_at_birth: LostAtBirth = None,
    lost_at_60: LostAt60 = None,
    country: Country = "",
) -> float | Block:
    """Healthy life years lost, estimated from a life table. The method best gives the figure to quote, and
    TABLE_CHECK names its source, which can change from year to year. At age 60, direct does not follow WHO, and
    differs from HLYL_BY_AGE."""
    anchor, predicted = anchor_and_calibration(
        method, table, sex, release, anchor_year, anchor_table, lost_at_birth, lost_at_60, country
    )
    lost = partial(
        methods.years_lost, method=method, age=age, multiplier=multiplier, space=space, from_age=from_age,
        release=predicted, anchor=anchor,
    )  # fmt: skip
    return for_years(table, year, sex, lost)


@worksheet_function('A1:J112,"direct",60')
def healthy_le(
    table: Table,
    method: AnyMethod = "direct",
    age: Age = 0,
    year: Years = None,
    multiplier: Multiplier = 1.0,
    sex: Sex = "",
    release: Release = "",
    from_age: FromAge = 0,
    space: Space = "total",
    anchor_year: AnchorYear = None,
    anchor_table: AnchorTable = None,
    lost_at_birth: LostAtBirth = None,
    lost_at_60: LostAt60 = None,
    country: Country = "",
) -> float | Block:
    """Healthy life expectancy: life expectancy less the years lost that HLYL gives. It is like WHO's HALE, and
    is not Eurostat's healthy life years."""
    anchor, predicted = anchor_and_calibration(
        method, table, sex, release, anchor_year, anchor_table, lost_at_birth, lost_at_60, country
    )
    healthy = partial(
        methods.healthy_life_expectancy, method=method, age=age, multiplier=multiplier, space=space,
        from_age=from_age, release=predicted, anchor=anchor,
    )  # fmt: skip
    return for_years(table, year, sex, healthy)


@worksheet_function("A1:J112")
def hlyl_by_age(
    table: Table,
    method: AnyMethod = "direct",
    multiplier: Multiplier = 1.0,
    sex: Sex = "",
    release: Release = "",
    from_age: FromAge = 0,
    space: Space = "total",
    anchor_year: AnchorYear = None,
    anchor_table: AnchorTable = None,
    lost_at_birth: LostAtBirth = None,
    lost_at_60: LostAt60 = None,
    country: Country = "",
) -> Block:
    """Years lost and healthy life expectancy at every age. best, calibrated and anchored use Sullivan's method. The
    others follow the 2016 paper's schedule, so direct at 60 differs from the value that HLYL gives."""
    anchor, predicted = anchor_and_calibration(
        method, table, sex, release, anchor_year, anchor_table, lost_at_birth, lost_at_60, country
    )

    def columns_of(one: LifeTable) -> list[Floats]:
        found = methods.years_lost_by_age(
            one,
            method,
            multiplier,
            space=space,
            from_age=from_age,
            release=predicted,
            anchor=anchor,
        )
        found.at_birth.require()
        return [found.hlyl, found.healthy_le]

    return lined_up(table, ["HLYL", "Healthy LE"], columns_of, sex)


@worksheet_function('A1:J112,"female"')
def calibrated_hlyl(
    table: Table,
    sex: Sex = "",
    release: CalibratedRelease = DEFAULT_RELEASE,
    year: Year = "",
    age: BirthOr60 = 0,
) -> Block:
    """The years lost that WHO would be expected to give for this table, with a 90% prediction interval and any
    warning."""
    found = calibrated(one_table(table, year, sex), release, age)
    found.estimate.require()
    return as_pairs(found, _INTERVAL_HEADINGS)


@worksheet_function('A1:J112,"female","",2010,0,"paper2019","Sweden"')
def anchored_hlyl(
    table: Table,
    sex: Sex = "",
    year: Year = "",
    anchor_year: AnchorYear = None,
    age: BirthOr60 = 0,
    release: Annotated[str, "A WHO release that is stored on this computer. Default: the latest."] = "",
    country: Country = "",
    anchor_table: AnchorTable = None,
    lost_at_birth: LostAtBirth = None,
    lost_at_60: LostAt60 = None,
) -> Block:
    """Years lost carried from WHO's figures, or your own, to another year, region or scenario. It gives a 90%
    prediction interval, and a note that names the anchor."""
    anchor, _ = anchor_and_calibration(
        "anchored", table, sex, release, anchor_year, anchor_table, lost_at_birth, lost_at_60, country
    )
    found = anchored(one_table(table, year, sex), anchor, age)
    found.estimate.require()
    return as_pairs(found, _INTERVAL_HEADINGS)


@worksheet_function('A1:J112,"female"')
def implied_prevalence(
    table: Table,
    sex: Sex = "",
    year: Year = "",
    release: CalibratedRelease = DEFAULT_RELEASE,
    lost_at_birth: LostAtBirth = None,
    lost_at_60: LostAt60 = None,
) -> Block:
    """A modelled, not measured, share in ill health at each age. Given to SULLIVAN, it gives back the calibrated
    years lost at birth and at 60, or the figures that you give here."""
    found = prevalence.implied_prevalence(one_table(table, year, sex), release, lost_at_birth, lost_at_60)
    found.at_birth.require()
    return as_table(found)


@worksheet_function("A1:J112")
def weibull_shape(table: Table, year: Years = None, from_age: FromAge = 0) -> float | Block:
    """The shape b of the Weibull curve fitted to the deaths. The papers use it as an estimate of the years lost."""
    return for_years(table, year, "", lambda tables: fit_laws(tables, "weibull", from_age).parameter("b"))


@worksheet_function("A1:J112")
def weibull_scale(table: Table, year: Years = None, from_age: FromAge = 0) -> float | Block:
    """The scale T of the Weibull curve fitted to the deaths, in years. As in the papers the fit uses x = age + 1,
    so T is half a year above the true age."""
    return for_years(table, year, "", lambda tables: fit_laws(tables, "weibull", from_age).parameter("T"))
