"""`hlyl weibull3`: the three-parameter Weibull on grouped deaths."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

import hlyl
from addin.cli import options
from addin.cli.output import Destination
from hlyl.api.argument_groups import grouped
from hlyl.reading.lists.classes import grouped_deaths
from hlyl.reading.options import parse_columns

commands = typer.Typer()


@commands.command()
@grouped
def weibull3(
    file: Annotated[
        Path,
        typer.Argument(
            help="A file with a column of ages (upper limits, or classes such as 0-4) and one of deaths."
        ),
    ],
    destination: Destination,
    method: Annotated[str, Option(help="How to fit: ks, cran, david or graphical.")] = "ks",
    location: Annotated[
        float | None, Option(help="With the graphical method, the location (gamma) to use.")
    ] = None,
    first_point: Annotated[
        float | None, Option(help="With David's method, the age of the first point.")
    ] = None,
    sheet: options.Sheet = None,
    columns: Annotated[
        str, Option(help="Name the columns, or the rows to keep, if the file has more: deaths=C,year=2019.")
    ] = "",
    encoding: Annotated[
        str | None, Option(help="The file's encoding, such as cp1251, if words look wrong.")
    ] = None,
    range: options.Range = None,
    separator: options.Separator = None,
) -> None:
    """Fit a three-parameter Weibull to grouped deaths. -o FILE.xlsx writes the workbook with its plots."""
    data = grouped_deaths(
        file, columns=parse_columns(columns), sheet=sheet, encoding=encoding, range=range, separator=separator
    )
    fit = hlyl.fit_weibull3(data, method, location, first_point)

    def workbook() -> bytes:
        from workbook_templates.grouped_deaths.build import grouped_deaths_workbook

        return grouped_deaths_workbook(data, fit)

    destination.show(fit, workbook=workbook)
