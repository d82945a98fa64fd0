"""What an installed add-in records about itself, and the checks that both hosts share."""

import json
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from addin.interpreter import ask, isolated_command
from hlyl.version import __version__

AGAIN = "Close the spreadsheet program, then run: hlyl install"
_VERSIONS = "import udfs, hlyl, importlib.metadata as m; print(hlyl.__version__, m.version('xlwings'))"


@dataclass(frozen=True)
class Installation:
    """`command` is the interpreter and its flags."""

    command: list[str]
    hlyl: str
    xlwings: str

    @classmethod
    def current(cls) -> "Installation":
        return cls(isolated_command(), __version__, version("xlwings"))

    @classmethod
    def parse(cls, text: str | bytes) -> "Installation | None":
        try:
            fields = json.loads(text)
            return cls(list(fields["command"]), fields["hlyl"], fields["xlwings"])
        except (ValueError, KeyError, TypeError):
            return None

    def to_json(self) -> str:
        return json.dumps(asdict(self))


class Check(NamedTuple):
    name: str
    passed: bool
    found: str
    fix: str


def interpreter_checks(installed: Installation, uses_xlwings: bool) -> list[Check]:
    python, answer = installed.command[0], ask(installed.command, _VERSIONS)
    if answer is None:
        cause = "cannot import HLYL" if Path(python).exists() else "no longer exists"
        return [Check("Interpreter", False, f"{python} {cause}", AGAIN)]
    hlyl, xlwings = answer.split()[-2:]
    checks = [
        Check("Interpreter", True, python, ""),
        Check(
            "Add-in version",
            installed.hlyl == hlyl == __version__,
            f"add-in {installed.hlyl}, its interpreter {hlyl}, this command {__version__}",
            AGAIN,
        ),
    ]
    if uses_xlwings:
        found = f"add-in {installed.xlwings}, its interpreter {xlwings}"
        checks.append(Check("xlwings version", installed.xlwings == xlwings, found, AGAIN))
    return checks
