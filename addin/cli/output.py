"""Rows of results as an aligned table, CSV, JSON or a workbook, on standard output or in a file."""

import csv
import io
import json
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import repeat
from typing import Any

from addin.cli.messages import printable, run, warn
from addin.cli.options import Force, Format, Output
from hlyl.errors import InputError, choose
from hlyl.results.ranking import Ranking
from hlyl.results.result import PlainColumns, Record, Result, columns_of
from hlyl.saving import check_free, save

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _is_missing(value: object) -> bool:
    return isinstance(value, float) and not math.isfinite(value)


def _csv_cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:z.10g}" if math.isfinite(value) else ""
    # A spreadsheet would run such text as a formula.
    return f"'{value}" if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS) else value


def _as_csv(columns: PlainColumns, separator: str = ",") -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*(map(_csv_cell, values) for values in columns.values()), strict=True))
    return text.getvalue()


def _as_json(columns: PlainColumns) -> str:
    lines = (
        json.dumps(
            {name: None if _is_missing(value) else value for name, value in zip(columns, row, strict=True)}
        )
        for row in zip(*columns.values(), strict=True)
    )
    return "[\n" + ",\n".join(lines) + "\n]\n"


def _aligned(name: str, values: Sequence[Any]) -> Iterator[str]:
    """Text stands to the left of its column, and numbers to the right."""
    if all(isinstance(value, str) for value in values):
        cells = [name, *(values if "".join(values).isprintable() else map(printable, values))]
        return map(str.ljust, cells, repeat(max(map(len, cells))))
    number = f"z.{_decimals([value for value in values if isinstance(value, float)])}f"
    cells = [name] + [
        (format(value, number) if math.isfinite(value) else "-")
        if isinstance(value, float)
        else printable(str(value))
        for value in values
    ]
    return map(str.rjust, cells, repeat(max(map(len, cells))))


def _decimals(numbers: Sequence[float]) -> int:
    sizes = list(map(abs, filter(math.isfinite, filter(None, numbers))))
    least, most = min(sizes, default=1), max(sizes, default=1)
    return 1 if most >= 1000 else 3 if least >= 0.1 or most >= 10 else 6


def _as_table(columns: PlainColumns) -> str:
    lines = zip(*(_aligned(name, values) for name, values in columns.items()), strict=True)
    return "".join("  ".join(line).rstrip() + "\n" for line in lines)


def as_table(rows: Sequence[Record]) -> str:
    return _as_table(columns_of(rows))


def _as_workbook(columns: PlainColumns, ranking: Ranking | None) -> bytes:
    """The printed table with the run's messages."""
    from workbook_templates.results import results_workbook

    numbers = {name: [one for one in values if isinstance(one, float)] for name, values in columns.items()}
    decimals = {name: _decimals(values) for name, values in numbers.items() if values}
    return results_workbook(" ".join(["hlyl", *run.arguments]), columns, decimals, run.messages, ranking)


def _print(text: str) -> None:
    """Windows redirects output in a code page, which would turn the letters that it lacks into "?"."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        try:
            text.encode(sys.stdout.encoding)
        except UnicodeEncodeError:
            sys.stdout.reconfigure(encoding="utf-8-sig", errors="replace")
    sys.stdout.write(text)
    sys.stdout.flush()


_FORMATS = {"table": _as_table, "csv": _as_csv, "json": _as_json}
_TEXT_FILES: dict[str, Callable[[PlainColumns], str]] = {
    "csv": _as_csv,
    "tsv": partial(_as_csv, separator="\t"),
    "json": _as_json,
    "txt": _as_table,
}
_EXTENSIONS = ("xlsx", *_TEXT_FILES)


@dataclass(frozen=True)
class Destination:
    """The options of a command that gives rows. They are checked before the work begins."""

    form: Format = None
    output: Output = None
    force: Force = False

    def __post_init__(self) -> None:
        if self.form:
            choose("format", self.form, _FORMATS)
        if self.form and self.is_workbook:
            raise InputError(f"{self.output} is a workbook, so --format does not apply.")
        if not self.form and self._suffix not in ("", *_EXTENSIONS):
            raise InputError(
                f"HLYL does not write .{self._suffix} files. End the name with .{', .'.join(_EXTENSIONS)}, or say "
                "what the file is to hold with --format."
            )
        if self.output:
            check_free(self.output, self.force)

    @property
    def _suffix(self) -> str:
        return self.output.suffix.lower()[1:] if self.output else ""

    @property
    def is_workbook(self) -> bool:
        return self._suffix == "xlsx"

    @property
    def _layout(self) -> Callable[[PlainColumns], str]:
        if self.form:
            return _FORMATS[choose("format", self.form, _FORMATS)]
        return _TEXT_FILES.get(self._suffix, _as_table)

    @property
    def is_for_reading(self) -> bool:
        """An aligned table is for people. Programs rely on the columns of CSV and JSON."""
        return not self.is_workbook and self._layout is _as_table

    def show(
        self, *results: Result, workbook: Callable[[], bytes] | None = None, ranking: Ranking | None = None
    ) -> None:
        """Write the results' columns side by side. Notes that have no column go to standard error.

        A workbook holds those columns and the `ranking`, unless the command builds its own `workbook`.
        """
        for result in results:
            for remark in result.remarks():
                warn(remark)
        columns = {name: values for result in results for name, values in result.plain_columns().items()}
        if not self.output:
            return _print(self._layout(columns))
        if self.is_workbook:
            content = workbook() if workbook else _as_workbook(columns, ranking)
        else:
            text = self._layout(columns)
            # Without the mark, Excel reads accents in a CSV wrongly.
            content = text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")
        save(self.output, content, self.force)
        warn(f"Wrote {self.output}")
