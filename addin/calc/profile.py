"""Find LibreOffice and the user's profile."""

import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from addin.interpreter import ask
from hlyl.errors import FileError

STANDARD_LIBRARY = Path("user", "basic", "Standard")
LIBRARY_INDEX = STANDARD_LIBRARY / "script.xlb"


def find_soffice() -> str | None:
    usual = (
        Path(os.environ.get("PROGRAMFILES", ""), "LibreOffice", "program", "soffice.exe")
        if sys.platform == "win32"
        else Path("/Applications/LibreOffice.app/Contents/MacOS/soffice")
    )
    return shutil.which("soffice") or shutil.which("libreoffice") or (str(usual) if usual.exists() else None)


@cache
def uno_python() -> str | None:
    """The Python that can talk to LibreOffice: its own, or the system's where a Linux distribution packs it."""
    if soffice := find_soffice():
        program = Path(soffice).resolve().parent
        own = (program / "python.exe", program / "python", program.parent / "Resources" / "python")
        for python in (*own, Path("/usr/bin/python3")):
            if ask([str(python)], "import uno") is not None:
                return str(python)
    return None


def default_profile() -> Path:
    home = Path.home()
    folders = {
        "win32": Path(os.environ.get("APPDATA") or home, "LibreOffice"),
        "darwin": home / "Library" / "Application Support" / "LibreOffice",
    }
    # The 4 has not changed since LibreOffice 4.
    return (
        folders.get(sys.platform, Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config", "libreoffice"))
        / "4"
    )


def is_in_use(profile: Path) -> bool:
    return (profile / ".lock").exists()


def prepare(profile: Path) -> None:
    """A LibreOffice that has never run has no profile, and must make its own."""
    if (profile / LIBRARY_INDEX).exists():
        return
    if soffice := find_soffice():
        where = f"-env:UserInstallation={profile.resolve().as_uri()}"
        try:
            subprocess.run(
                [soffice, where, "--headless", "--terminate_after_init"], capture_output=True, timeout=120
            )
        except subprocess.TimeoutExpired as error:
            raise FileError("LibreOffice did not start. Open it once, close it, and try again.") from error
    if not (profile / LIBRARY_INDEX).exists():
        raise FileError(
            f"There is no LibreOffice profile in {profile}. Install LibreOffice and open it once, or give its "
            "profile with --dest. The portable edition needs neither: hlyl template -o FILE.xlsx"
        )
