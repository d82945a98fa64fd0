"""Healthy life years lost: for many tables, at every age, and with sampling intervals."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

import hlyl
from addin.cli import options
from addin.cli.anchor_options import Anchoring, with_other_years
from addin.cli.inputs import Batch, read_one
from addin.cli.options import Source
from addin.cli.output import Destination
from hlyl.api.argument_groups import grouped
from hlyl.api.report import DEFAULT_METHODS, REPORT_METHODS, Request, records
from hlyl.errors import InputError, choose
from hlyl.lost_years.calibration import DEFAULT_RELEASE, release_to_match
from hlyl.lost_years.methods import ALL_METHODS, USED_BY
from hlyl.reading.found import Unusable
from hlyl.reading.options import parse_columns
from hlyl.results.result import Listing, columns_of
from hlyl.table import LifeTable
from hlyl.who.release import Release

commands = typer.Typer()


_AnyMethod = Annotated[str, Option(help=f"How to estimate the years lost: {', '.join(ALL_METHODS)}.")]


@commands.command()
@grouped
def estimate(
    source: Source,
    destination: Destination,
    anchoring: Anchoring,
    method: Annotated[
        str | None,
        Option(
            help=f"One or more methods, with commas between them: {', '.join(REPORT_METHODS)}. Or all. Default: "
            f"{', '.join(DEFAULT_METHODS)}, and in the printed table also best, which is the figure to quote."
        ),
    ] = None,
    age: Annotated[
        int,
        Option(help="The age from which years are counted. direct, peak and direct_mx allow 0 and 60 only."),
    ] = 0,
    multiplier: options.Multiplier = 1.0,
    space: options.Space = "total",
    from_age: options.FromAge = 0,
    release: Annotated[
        str | None,
        Option(
            help=f"The WHO release that calibrated predicts: {DEFAULT_RELEASE} or ghe2016. Default: the one that "
            f"the comparison workbook shows, and otherwise {DEFAULT_RELEASE}."
        ),
    ] = None,
) -> None:
    """Estimate the years lost, in one row for each life table and a column for each method.

    With -o FILE.xlsx, the estimates are compared with WHO's figures in a workbook. If --method names best,
    that file holds the printed table. In either, many areas are ranked in a chart.
    """
    if method is None:
        method = ",".join(["best", *DEFAULT_METHODS] if destination.is_for_reading else DEFAULT_METHODS)
    # best is WHO's own figure wherever there is one, so it cannot be compared with WHO.
    is_compared = destination.is_workbook and "best" not in map(str.strip, method.lower().split(","))
    figures = options.who_release(anchoring.who) if is_compared else None
    # With a comparison, --who names the figures compared with, and does not ask for an anchor.
    anchor = (replace(anchoring, who=None) if figures else anchoring).anchor(source)
    request = Request(
        method, age, multiplier=multiplier, space=space, from_age=from_age, release=release, anchor=anchor
    )
    if figures:
        request = _to_compare(request, figures)

    batch = Batch(source)
    found: Iterable[LifeTable | Unusable] = batch
    if request.anchor:
        # A table's anchor may come later in the input, so every table is read first.
        found = list(batch)
        if source.years:
            request = replace(request, anchor=with_other_years(request.anchor, source))
        request = request.with_candidates(one for one in found if isinstance(one, LifeTable))
    rows = list(records(found, request))

    def workbook() -> bytes:
        from workbook_templates.who_comparison.build import comparison_workbook

        assert figures is not None
        return comparison_workbook(list(zip(batch.labels, rows, strict=True)), request, figures)

    destination.show(
        Listing(columns_of(rows)), workbook=workbook if figures else None, ranking=request.ranking
    )
    batch.faults.finish()


def _to_compare(request: Request, figures: Release) -> Request:
    """The request for the comparison workbook, in which the methods start from the WHO release that it shows."""
    methods, anchor = [name for name in request.methods if name != "best"], None
    if request.anchor and "anchored" in methods:
        anchor = request.anchor if request.anchor.has_figures else replace(request.anchor, who=figures)
    follows_who = "calibrated" in methods and not request.release
    release = release_to_match(figures.name) if follows_who else request.release
    return replace(request, methods=methods, release=release, anchor=anchor)


@commands.command()
@grouped
def extend(
    source: Source,
    destination: Destination,
    rate: Annotated[
        str, Option(help="The column that bx is made from: qx, dx/lx as in the authors' sheet, or mx.")
    ] = "qx",
    smooth: Annotated[int, Option(help="Average bx over this many neighbouring ages, such as 5.")] = 1,
    space: options.Space = "total",
) -> None:
    """Show the full life table by single years of age, with Skiadas' four extra columns."""
    table = read_one(source)
    destination.show(table.in_hmd_layout(), hlyl.extend(table, rate, smooth, space).without("age"))


@commands.command()
@grouped
def by_age(
    source: Source,
    destination: Destination,
    anchoring: Anchoring,
    method: _AnyMethod = "direct",
    multiplier: options.Multiplier = 1.0,
    space: options.Space = "total",
    from_age: options.FromAge = 0,
    release: Annotated[
        str | None,
        Option(help=f"The WHO release that calibrated predicts: {DEFAULT_RELEASE} (default) or ghe2016."),
    ] = None,
) -> None:
    """Years lost and healthy life expectancy at every age.

    With best, calibrated or anchored, the modelled prevalence of ill health is given too.
    """
    table, anchor = read_one(source), anchoring.anchor(source)
    if choose("method", method, ALL_METHODS) in USED_BY["anchor"]:
        anchor = with_other_years(anchor or hlyl.Anchor(), source)
    found = hlyl.years_lost_by_age(
        table, method, multiplier, space=space, from_age=from_age, release=release, anchor=anchor
    )
    found.at_birth.require()
    destination.show(found)


@commands.command()
@grouped
def interval(
    source: Source,
    destination: Destination,
    size: Annotated[float | None, Option(help="The number of people that the table describes.")] = None,
    exposure: Annotated[
        Path | None, Option(help="A file with the person-years at each single age, or in each age group.")
    ] = None,
    exposure_columns: Annotated[
        str, Option(help="Name that file's columns by letter or heading, such as age=A,exposure=C.")
    ] = "",
    method: options.Method = "direct",
    level: Annotated[float, Option(help="The confidence level.")] = 0.95,
    replicates: Annotated[int, Option(help="The number of life tables drawn at random.")] = 1000,
    seed: Annotated[int, Option(help="The same seed gives the same interval.")] = 0,
) -> None:
    """Show how far chance alone can move the years lost, the Weibull shape, the modal age and e0.

    A table that has its own exposures needs neither --size nor --exposure.
    """
    if size is not None and exposure:
        raise InputError("Give --size or --exposure, not both.")
    if exposure_columns and not exposure:
        raise InputError("--exposure-columns names the columns of the --exposure file, so it needs one.")
    found = hlyl.sampling_intervals(
        read_one(source),
        exposure or size,
        method,
        level=level,
        replicates=replicates,
        seed=seed,
        exposure_columns=parse_columns(exposure_columns),
    )
    destination.show(found)
