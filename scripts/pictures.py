"""Take the docs' pictures of the built-in example in a real LibreOffice window.

It needs LibreOffice, Xvfb, xdotool and ImageMagick.
"""

import os
import signal
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import hlyl
from addin.calc.host import install
from addin.calc.profile import find_soffice
from hlyl.comparison.decomposition import Side
from scripts import pages
from workbook_templates.compare.build import compare_workbook
from workbook_templates.life_table.build import life_table_workbook
from workbook_templates.life_table.content import Content

# A 14-inch laptop's screen.
WIDTH, HEIGHT = 1536, 864
# The parts of the screen that the pictures keep.
_SUMMARY, _SHEET_AND_TABS = "1256x620+43+125", "1474x734+0+108"
_QUIET = {
    "/org.openoffice.Office.Common/Misc": {"ShowTipOfTheDay": "false", "FirstRun": "false"},
    "/org.openoffice.Setup/Product": {"ooSetupLastVersion": "99.9"},
    "/org.openoffice.Office.Linguistic/SpellChecking": {"IsSpellAuto": "false"},
}
_SETTING = '<item oor:path="{}"><prop oor:name="{}" oor:op="fuse"><value>{}</value></prop></item>'


class Window(ExitStack):
    """A workbook open in LibreOffice, on a screen of its own."""

    def __init__(self, workbook, with_addin=False):
        super().__init__()
        self.workbook, self.with_addin = workbook, with_addin

    def __enter__(self):
        folder = Path(self.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        (folder / "user").mkdir()
        settings = "".join(
            _SETTING.format(path, *one) for path, some in _QUIET.items() for one in some.items()
        )
        (folder / "user" / "registrymodifications.xcu").write_text(
            f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{settings}</oor:items>'
        )
        if self.with_addin:
            install(folder)
        (path := folder / "hlyl.xlsx").write_bytes(self.workbook)
        screen = self._start("Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-dpi", "96")
        # The crops assume LibreOffice's plain look, whichever others are installed.
        display = {"DISPLAY": f":{int(screen.stdout.readline())}", "SAL_USE_VCLPLUGIN": "gen"}
        self.environment = os.environ | display
        profile = f"-env:UserInstallation={folder.as_uri()}"
        self._start(find_soffice(), profile, "--norestore", "--nologo", path, env=self.environment)
        window = self._run("xdotool", "search", "--sync", "--onlyvisible", "--name", "hlyl.xlsx").split()[0]
        self._run(
            "xdotool", "windowmove", window, 0, 0, "windowsize", window, WIDTH, HEIGHT, "windowfocus", window
        )
        self._settle()
        return self

    def _start(self, *command, **options):
        process = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True, **options
        )
        self.callback(process.communicate)
        self.callback(os.killpg, process.pid, signal.SIGTERM)
        return process

    def _run(self, *command):
        return subprocess.run(
            [*map(str, command)], env=self.environment, capture_output=True, check=True, timeout=180
        ).stdout.decode("latin-1")

    def _settle(self):
        """Wait until the screen has stopped changing."""
        shots = []
        while len(shots) < 3 or len(set(shots[-3:])) > 1:
            time.sleep(1)
            shots.append(self._run("import", "-window", "root", "ppm:-"))

    def go_to(self, cell, typing=""):
        self._run("xdotool", "key", "ctrl+shift+F5", "ctrl+a")
        for text in filter(None, (cell, typing)):
            self._run("xdotool", "type", text)
            self._run("xdotool", "key", "Return")
            self._settle()

    def picture(self, path, crop=f"{WIDTH}x{HEIGHT}+0+0"):
        self._run("import", "-window", "root", "-crop", crop, "+repage", "-strip", f"png24:{path}")


def main():
    folder = pages.DOCS / "pictures"
    with Window(life_table_workbook(Content(table=hlyl.example_table(), country="Canada"))) as window:
        window.go_to("B23")
        window.picture(folder / "summary.png", _SUMMARY)
        window.go_to("whatif_factor", "0.5")
        window.go_to("whatif_to_age", "79")
        for sheet in ("What-if", "Life table", "Models", "WHO"):
            window.go_to(f"$'{sheet}'.A1")
            window.picture(folder / f"{sheet.lower().replace(' ', '-')}.png", _SHEET_AND_TABS)
    with Window(compare_workbook(*(Side(hlyl.example_table(sex)) for sex in ("male", "female")))) as window:
        window.go_to("B24")
        window.picture(folder / "compare.png", "1420x564+0+108")


if __name__ == "__main__":
    main()
