"""`hlyl who`: WHO's figures, kept in the user's data folder."""

from pathlib import Path
from typing import Annotated

import typer

from addin.cli.messages import warn
from addin.cli.output import Destination
from hlyl.api.argument_groups import grouped
from hlyl.errors import FileError
from hlyl.reading.lists.choosing import some_of
from hlyl.results.result import Listing, Record, columns_of
from hlyl.who import paper
from hlyl.who.exports import read_release
from hlyl.who.release import AT_60, CREDIT, Release
from hlyl.who.store import data_folder, load_release, store, stored_names

commands = typer.Typer(no_args_is_help=True, help="Download, import and list WHO's figures.")
Name = Annotated[
    str | None,
    typer.Option(help="A name for the release. The default is ghe and its last year, such as ghe2021."),
]
Replace = Annotated[
    bool, typer.Option("--force", help="Replace the figures that are stored under this name.")
]


def _keep(release: Release, replace: bool) -> None:
    path = store(release, replace)
    warn(release.conflict_report())
    if unknown := release.unknown_places():
        warn(f"These places are not known, so their figures cannot be used: {some_of(unknown)}.")
    # The figures may have been added to others of the same release.
    warn(load_release(release.name).lack_report())
    years = release.years
    print(f"Stored {release.name}: {len(release.figures):,} figures, {years[0]} to {years[-1]}, in {path}")
    print(f"Source: {CREDIT}.")


@commands.command()
def update(
    url: Annotated[
        list[str] | None,
        typer.Option(help="The address of WHO's service, if it has moved. Repeat it to try several in turn."),
    ] = None,
    timeout: Annotated[
        float, typer.Option(min=0.1, max=3600, help="How many seconds to wait for each answer.")
    ] = 60,
    name: Name = None,
    force: Replace = False,
) -> None:
    """Download WHO's life expectancy and healthy life expectancy. No other command uses the network."""
    from hlyl.who.download import download_release

    release, notes = download_release(url or (), name, timeout)
    for note in notes:
        warn(note)
    _keep(release, force and not _would_only_lose_figures_at_60(release))


def _would_only_lose_figures_at_60(release: Release) -> bool:
    """True if the download agrees with what is stored, but has no figures at 60."""
    if release.has(AT_60) or release.name not in stored_names():
        return False
    try:
        return not load_release(release.name).disagreements(release)
    except FileError:
        return False


@commands.command("import")
def import_files(
    path: Annotated[list[Path], typer.Argument(help="Files, folders or archives downloaded from WHO.")],
    name: Name = None,
    force: Replace = False,
) -> None:
    """Store figures that you downloaded yourself, such as the CSV files of data.who.int."""
    _keep(read_release(path, name), force)


@commands.command("list")
@grouped
def list_releases(destination: Destination) -> None:
    """Show the releases on this computer."""
    rows: list[Record] = []
    damaged = []
    for name in (*stored_names(), paper.NAME):
        try:
            release = load_release(name)
        except FileError as error:
            damaged.append(error)
            continue
        rows.append(
            {
                "release": name,
                "years": f"{release.years[0]}-{release.years[-1]}",
                "places": len({key.place for key in release.figures}),
                "figures": len(release.figures),
                "conflicts": len(release.conflicts),
                "where": "built in" if name == paper.NAME else str(data_folder()),
                "indicators": " ".join(map(str.upper, release.indicators)),
                "title": release.title,
            }
        )
    in_use = "" if damaged else f"New workbooks use {load_release().name}. Choose another with --who NAME."
    is_printed = destination.is_for_reading and not destination.output
    destination.show(Listing(columns_of(rows), notes=[] if is_printed else [in_use]))
    if damaged:
        raise damaged[0]
    if is_printed:
        print(in_use)
