"""The options that say which table is A and which is B, for the commands that compare two."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from hlyl.errors import InputError

_option = partial(Option, rich_help_panel="Which is A, and which is B")


@dataclass(frozen=True)
class Sides:
    year_a: Annotated[str, _option(help="A's year or period.")] = ""
    year_b: Annotated[str, _option(help="B's year or period.")] = ""
    sex_a: Annotated[str, _option(help="A's sex: female, male or both.")] = ""
    sex_b: Annotated[str, _option(help="B's sex: female, male or both.")] = ""
    population_a: Annotated[str, _option(help="A's country or area, if its file has several.")] = ""
    population_b: Annotated[str, _option(help="B's country or area, if its file has several.")] = ""
    sheet_a: Annotated[str, _option(help="A's sheet, if its file is a workbook.")] = ""
    sheet_b: Annotated[str, _option(help="B's sheet, if its file is a workbook.")] = ""
    columns_a: Annotated[
        str, _option(help="Name A's columns, and its cells if need be: age=A,qx=C,range=A9:L109.")
    ] = ""
    columns_b: Annotated[str, _option(help="Name B's columns in the same way.")] = ""

    def of(self, side: str, name: str) -> str:
        return str(getattr(self, f"{name}_{side}"))

    def check_differ(self, a: Path, b: Path | None) -> None:
        names = ("year", "sex", "population", "sheet", "columns")
        if b is None and all(self.of("a", name) == self.of("b", name) for name in names):
            raise InputError(
                f"Give a second file, or say which two tables of {a} to compare, as in --year-a 2000 --year-b "
                "2019, --sex-a male --sex-b female, or --population-a and --population-b."
            )
