"""The Python that the spreadsheet hosts start, and how they start it."""

import subprocess
import sys
import tempfile
from functools import cache

from hlyl.errors import FileError

# Neither form lets the working folder or an environment variable supply code. The second also finds
# packages that were installed with pip --user.
_ISOLATIONS = (("-I",), ("-E", "-P"))


def ask(command: list[str], code: str) -> str | None:
    """What `code` prints in the Python that `command` starts; None if it fails."""
    try:
        done = subprocess.run(
            [*command, "-c", code], capture_output=True, text=True, timeout=120, cwd=tempfile.gettempdir()
        )
    except (OSError, subprocess.TimeoutExpired):
        return None
    return None if done.returncode else done.stdout.strip()


@cache
def isolated_command() -> list[str]:
    for flags in _ISOLATIONS:
        if ask([sys.executable, *flags], "import addin, udfs") is not None:
            return [sys.executable, *flags]
    raise FileError(
        f"{sys.executable} finds HLYL only from this folder, so a spreadsheet could not. Install it with "
        "`python -m pip install .` and try again."
    )
