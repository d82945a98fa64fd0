"""Options that several commands share."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from addin.cli.messages import warn
from hlyl.errors import InputError
from hlyl.laws import LAWS
from hlyl.lost_years.calibration import DEFAULT_RELEASE
from hlyl.lost_years.methods import METHODS
from hlyl.reading.grids.opening import Opening
from hlyl.reading.options import ReadOptions, parse_columns
from hlyl.reading.selection import Selection
from hlyl.who.exports import read_release
from hlyl.who.release import Release
from hlyl.who.store import load_release

# Options in each of the help's panels.
_choosing = partial(Option, rich_help_panel="Which tables")
_writing = partial(Option, rich_help_panel="Output")
list_option = partial(Option, rich_help_panel="Causes of death and prevalence")

Inputs = Annotated[list[Path], Argument(help="Life table files, folders or zip archives.", readable=False)]
Years = Annotated[
    list[str] | None, _choosing("--year", help="A year, several (2000,2010) or a run (2000-2010).")
]
Sex = Annotated[
    str | None, _choosing(help="female, male or both. Also states the sex where the file does not.")
]
Population = Annotated[str | None, _choosing(help="One of the input's populations, by name or code.")]
Sheet = Annotated[str | None, _choosing(help="Read only this sheet of a workbook.")]
Columns = Annotated[str, _choosing(help="Name the columns by letter or heading: age=A,qx=C.")]
Figures = Annotated[
    str | None,
    _choosing(
        help="What the figures are, where no heading says: qx, mx, lx and so on. qx/1000 is qx per 1,000."
    ),
]
Encoding = Annotated[
    str | None, _choosing(help="A text file's encoding, such as cp1251 or shift_jis. Default: detect it.")
]
Range = Annotated[
    str | None, _choosing("--range", help="Read only these cells, with their headings: A9:L109.")
]
Separator = Annotated[
    str | None,
    _choosing(
        help="The character between a text file's fields, or tab, comma, semicolon or space. Default: detect it."
    ),
]
Format = Annotated[
    str | None, _writing("--format", help="table, csv or json. Default: by the file's name, else table.")
]
Output = Annotated[
    Path | None, _writing("--output", "-o", help="Write to this .xlsx, .csv, .tsv, .json or .txt file.")
]
Force = Annotated[bool, _writing("--force", help="Replace what exists.")]
CauseColumns = Annotated[
    str,
    list_option(
        help="Name the columns of the list by cause, or its total: cause=B,deaths=D,total=C00. total=sum confirms "
        "that the causes are complete."
    ),
]
Who = Annotated[
    str | None, Option(help="WHO's files, or a stored release's name. Default: the latest on this computer.")
]
Edition = Annotated[str, Option(help="portable (needs nothing installed) or addin.")]
Method = Annotated[str, Option(help=f"{', '.join(METHODS)}.")]
Multiplier = Annotated[float, Option(help="The 2016 paper's lambda.")]
Space = Annotated[str, Option(help="total, or survival, which takes 1 off bx.")]
FromAge = Annotated[int, Option(help="Fit the deaths of those who reach this age.")]
LawName = Annotated[str, Option(help=f"{', '.join(LAWS)}.")]
FirstAge = Annotated[int | None, Option(help="The first age fitted.")]
LastAge = Annotated[int | None, Option(help="The last age fitted.")]
Calibration = Annotated[
    str, Option("--release", help=f"The WHO release that calibrated predicts: {DEFAULT_RELEASE} or ghe2016.")
]


@dataclass(frozen=True)
class Source:
    """The options of a command that reads life tables."""

    inputs: Inputs
    years: Years = None
    sex: Sex = None
    population: Population = None
    sheet: Sheet = None
    columns: Columns = ""
    figures: Figures = None
    encoding: Encoding = None
    range: Range = None
    separator: Separator = None

    @property
    def options(self) -> ReadOptions:
        opening = Opening(self.sheet, self.encoding, self.range, self.separator)
        return ReadOptions.of(parse_columns(self.columns), self.figures, opening)

    def selection(self) -> Selection:
        return Selection.of(",".join(self.years or ()), self.sex, self.population)


def who_release(given: str | None) -> Release:
    if given and Path(given).exists():
        release = read_release(given)
    elif given and Path(given).stem != given:
        raise InputError(f"--who {given}: there is no such file or folder.")
    else:
        release = load_release(given)
    warn(release.conflict_report())
    return release
