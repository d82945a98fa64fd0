"""Laws of mortality, the health state, and the three-parameter Weibull."""

from typing import Annotated

from hlyl.grouped_deaths.fit import fit_weibull3
from hlyl.laws.fitting import fit_law
from hlyl.lost_years import power_exponent
from hlyl.lost_years.health_areas import health_state as health_state_of
from hlyl.reading.lists.classes import grouped_deaths
from udfs.arguments import FirstAge, FromAge, LastAge, LawName, Table, Year
from udfs.catalogue import worksheet_function
from udfs.cells import Block, Range
from udfs.layouts import as_pairs, as_table
from udfs.ranges import lined_up, one_table


@worksheet_function('A1:J112,"gompertz"')
def law_fit(
    table: Table, law: LawName = "weibull", year: Year = "", from_age: FirstAge = None, to_age: LastAge = None
) -> Block:
    """Fits a law of mortality. Gives its parameters with standard errors, R squared and the ages used."""
    fit = fit_law(one_table(table, year), law, from_age, to_age)
    return [[fit.law, "estimate", "standard error"], *as_pairs(fit)]


@worksheet_function('A1:J112,"weibull"')
def law_curve(
    table: Table,
    law: LawName = "weibull",
    quantity: Annotated[
        str | None, "deaths (as dx), rates or log_rates. Default: what the law is fitted to."
    ] = None,
    from_age: FirstAge = None,
    to_age: LastAge = None,
) -> Block:
    """The fitted curve of a law of mortality, lined up with the table's rows."""
    return lined_up(
        table, [f"Fitted {law}"], lambda one: [fit_law(one, law, from_age, to_age).curve(quantity)]
    )


@worksheet_function("A1:J112")
def power_stability(table: Table, year: Year = "", from_age: FromAge = 0) -> Block:
    """The power law's b and T for each last age fitted, from 71 up."""
    return as_table(power_exponent.power_stability(one_table(table, year), from_age))


@worksheet_function("A1:J112")
def health_state(table: Table) -> Block:
    """The health state function H, lined up with the table's rows."""
    return lined_up(table, ["Health state"], lambda one: [health_state_of(one).H])


@worksheet_function("A1:J112")
def health_areas(table: Table, year: Year = "") -> Block:
    """The health state's peak and zero ages, its areas, and the ratios LHLY1 to LHLY3. The smooth model
    behind them is inferred, and they are sensitive to it."""
    return as_pairs(health_state_of(one_table(table, year)))


@worksheet_function("L1:M12")
def weibull3_fit(
    classes: Annotated[Range, "Two columns: each class's upper limit or label (0-5), and its deaths."],
    method: Annotated[str, "ks (default), cran, david or graphical."] = "ks",
    location: Annotated[
        float | None, "For graphical: the location gamma. Default: the straightest plot."
    ] = None,
    first_point: Annotated[
        float | None, "For david: the age of the first point. Default: the best class limit."
    ] = None,
) -> Block:
    """Fits a three-parameter Weibull to grouped deaths, with its mean, standard deviation and
    Kolmogorov-Smirnov verdict.
    """
    return as_pairs(fit_weibull3(grouped_deaths(classes), method, location, first_point))
