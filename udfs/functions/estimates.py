"""Healthy life years lost."""

from functools import partial
from typing import Annotated

from hlyl.api.aliases import anchored, calibrated
from hlyl.api.argument_groups import grouped
from hlyl.arrays import Floats
from hlyl.laws.fitting import fit_laws
from hlyl.lost_years import methods, prevalence
from hlyl.lost_years.calibration import DEFAULT_RELEASE, Calibrated
from hlyl.table import LifeTable
from udfs.arguments import (
    Age,
    AnyMethod,
    CalibratedRelease,
    FromAge,
    LostAt60,
    LostAtBirth,
    Sex,
    Table,
    Year,
)
from udfs.catalogue import worksheet_function
from udfs.cells import Block
from udfs.layouts import as_pairs, as_table
from udfs.method_arguments import AnchorTable, AnchorYear, Country, MethodArguments
from udfs.ranges import lined_up, one_table
from udfs.years import Years, for_years

BirthOr60 = Annotated[int, "0 (default) or 60."]


@worksheet_function("A1:J112")
@grouped
def hlyl(
    table: Table, method: AnyMethod = "direct", age: Age = 0, year: Years = None, *, rest: MethodArguments
) -> float | Block:
    """Healthy life years lost, estimated from a life table. The method best gives the figure to quote, and
    TABLE_CHECK names its source, which can change from year to year. At age 60, direct does not follow WHO, and
    differs from HLYL_BY_AGE."""
    lost = partial(methods.years_lost, age=age, **rest.settings(method, table))
    return for_years(table, year, rest.sex, lost)


@worksheet_function('A1:J112,"direct",60')
@grouped
def healthy_le(
    table: Table, method: AnyMethod = "direct", age: Age = 0, year: Years = None, *, rest: MethodArguments
) -> float | Block:
    """Healthy life expectancy: life expectancy less the years lost that HLYL gives. It is like WHO's HALE, and
    is not Eurostat's healthy life years."""
    healthy = partial(methods.healthy_life_expectancy, age=age, **rest.settings(method, table))
    return for_years(table, year, rest.sex, healthy)


@worksheet_function("A1:J112")
@grouped
def hlyl_by_age(table: Table, method: AnyMethod = "direct", *, rest: MethodArguments) -> Block:
    """Years lost and healthy life expectancy at every age. best, calibrated and anchored use Sullivan's method. The
    others follow the 2016 paper's schedule, so direct at 60 differs from the value that HLYL gives."""
    settings = rest.settings(method, table)

    def columns_of(one: LifeTable) -> list[Floats]:
        found = methods.years_lost_by_age(one, **settings)
        found.at_birth.require()
        return [found.hlyl, found.healthy_le]

    return lined_up(table, ["HLYL", "Healthy LE"], columns_of, rest.sex)


@worksheet_function('A1:J112,"female"')
def calibrated_hlyl(
    table: Table,
    sex: Sex = "",
    release: CalibratedRelease = DEFAULT_RELEASE,
    year: Year = "",
    age: BirthOr60 = 0,
) -> Block:
    """HLYL by the method calibrated, which predicts WHO's figure, with its 90% prediction interval and any warning."""
    return _with_interval(calibrated(one_table(table, year, sex), release, age))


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
    """HLYL by the method anchored, which carries known figures to another year, region or scenario, with its 90%
    prediction interval and a note that names the anchor."""
    known = MethodArguments(
        sex=sex,
        release=release,
        anchor_year=anchor_year,
        anchor_table=anchor_table,
        lost_at_birth=lost_at_birth,
        lost_at_60=lost_at_60,
        country=country,
    )
    return _with_interval(
        anchored(one_table(table, year, sex), known.settings("anchored", table)["anchor"], age)
    )


def _with_interval(found: Calibrated) -> Block:
    found.estimate.require()
    return as_pairs(found, {"low": "90% low", "high": "90% high"})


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
