"""The `hlyl` command."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from addin.cli.commands import (
    comparisons,
    estimates,
    fill,
    grouped_deaths,
    hosts,
    inspection,
    models,
    scenarios,
    surveys,
    templates,
    who,
)
from addin.cli.messages import run, warn
from hlyl.advice import called_from
from hlyl.errors import HlylError
from hlyl.version import __version__

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
_JOBS = {
    "Make a workbook (start here)": (templates, fill),
    "Estimate healthy life years lost": (estimates, inspection),
    "Compare tables, areas and surveys": (scenarios, comparisons, surveys),
    "Fit models": (models, grouped_deaths),
    "Set up": (hosts,),
}
for job, modules in _JOBS.items():
    for module in modules:
        for command in module.commands.registered_commands:
            command.rich_help_panel = job
        app.add_typer(module.commands)
app.add_typer(who.commands, name="who", rich_help_panel="Set up")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"hlyl {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Healthy life years lost (HLYL) from an ordinary life table. Begin with: hlyl example"""


@called_from("command")
def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console with a narrow code page must not stop a run over one Greek letter.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # A run makes many small objects and few cycles; frequent collections would only slow it.
    gc.set_threshold(2_000_000)
    # For the same reason, the last collection is skipped.
    atexit.register(gc.freeze)
    run.arguments, run.messages = sys.argv[1:] if arguments is None else arguments, []
    try:
        app(arguments, prog_name="hlyl")
    except HlylError as error:
        warn(f"Error: {error}")
        sys.exit(1)
    except OSError as error:
        warn(f"Error: {error.filename or 'a file'}: {error.strerror}.")
        sys.exit(1)
    except MemoryError:
        warn("Error: the input is too large for this computer's memory. Give fewer files at a time.")
        sys.exit(1)
