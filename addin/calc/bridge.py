"""Runs in LibreOffice's Python, which can talk to Calc but has no numpy: it passes each call on to the worker.

`hlyl install` copies this file into the profile. It may import nothing of HLYL, and must run on Python 3.8.
"""

from __future__ import annotations

import contextlib
import json
import os
import struct
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.bridge import XInstanceProvider
from com.sun.star.lang import XEventListener
from com.sun.star.script.provider import XScript

_LONGEST_CALL = 60
# Calc keeps an error as a NaN whose last bits are its number.
_ERROR_NUMBERS = {"#VALUE!": 519, "#NUM!": 503, "#N/A": 0x7FFF, "#NAME?": 525}
_WHOLE_COLUMN_ROWS = 10_000


class Worker:
    """One long-lived process. It ends when its input closes, so it cannot outlive Calc."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None

    def ask(self, request: object) -> Any:
        line = json.dumps(request).encode() + b"\n"
        # The second try is with a new process, if the first had died.
        for _ in range(2):
            gave_up = threading.Event()
            with contextlib.suppress(OSError, ValueError, KeyError):
                return json.loads(self._exchange(line, gave_up))
            self._stop()
            if gave_up.is_set():
                break
        return {"error": "#NAME?"}

    def _exchange(self, line: bytes, gave_up: threading.Event) -> bytes:
        process = self.process = self.process or _start()
        assert process.stdin
        assert process.stdout

        def give_up() -> None:
            gave_up.set()
            process.kill()

        watchdog = threading.Timer(float(os.environ.get("HLYL_TIMEOUT") or _LONGEST_CALL), give_up)
        watchdog.start()
        try:
            process.stdin.write(line)
            process.stdin.flush()
            return process.stdout.readline()
        finally:
            watchdog.cancel()

    def _stop(self) -> None:
        process, self.process = self.process, None
        if process:
            with contextlib.suppress(OSError), process:
                process.kill()


def _start() -> subprocess.Popen[bytes]:
    folder = Path(__file__).parent
    command = json.loads((folder / "installation.json").read_bytes())["command"]
    # These would point our Python at LibreOffice's libraries.
    inherited = ("PYTHONPATH", "PYTHONHOME", "LD_LIBRARY_PATH")
    with (folder / "worker.log").open("wb") as log:
        return subprocess.Popen(
            [*command, "-m", "addin.calc.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            cwd=folder,
            env={name: value for name, value in os.environ.items() if name not in inherited},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )


def _rows(cells: Any) -> list[list[object]]:
    address = cells.RangeAddress
    if address.EndRow - address.StartRow > _WHOLE_COLUMN_ROWS:
        cursor = cells.Spreadsheet.createCursor()
        cursor.gotoEndOfUsedArea(False)
        last = max(min(cursor.RangeAddress.EndRow, address.EndRow) - address.StartRow, 0)
        cells = cells.getCellRangeByPosition(0, 0, address.EndColumn - address.StartColumn, last)

    def error(column: int, row: int) -> str:
        number = cells.getCellByPosition(column, row).getError()
        return next((text for text, known in _ERROR_NUMBERS.items() if known == number), "#ERROR!")

    return [
        [error(x, y) if cell is None else cell for x, cell in enumerate(row)]
        for y, row in enumerate(cells.getDataArray())
    ]


def _for_calc(value: Any) -> object:
    if isinstance(value, list):
        return tuple(map(_for_calc, value))
    return value if isinstance(value, str) else float(value)


class Bridge(unohelper.Base, XScript, XInstanceProvider, XEventListener):  # type: ignore[misc]
    def __init__(self) -> None:
        self.worker, self.calc_has_gone = Worker(), threading.Event()

    def getInstance(self, _name: str) -> Bridge:
        return self

    def disposing(self, _event: object) -> None:
        self.calc_has_gone.set()

    def invoke(self, call: tuple[str, tuple[object, ...]], *_: object) -> tuple[object, tuple[()], tuple[()]]:
        name, arguments = call
        answer = self.worker.ask([name, *(_rows(a) if hasattr(a, "getDataArray") else a for a in arguments)])
        if "error" in answer:
            bits = 0x7FF8 << 48 | _ERROR_NUMBERS[answer["error"]]
            return struct.unpack("<d", struct.pack("<Q", bits))[0], (), ()
        return _for_calc(answer["value"]), (), ()


def serve(pipe: str) -> None:
    """Serve the one Calc that started this process, for as long as it is connected."""
    context, bridge = uno.getComponentContext(), Bridge()
    acceptor, factory = (
        context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", context)
        for name in ("connection.Acceptor", "bridge.BridgeFactory")
    )
    nobody_came = threading.Timer(_LONGEST_CALL, acceptor.stopAccepting)
    nobody_came.start()
    connection = acceptor.accept(f"pipe,name={pipe}")
    nobody_came.cancel()
    if connection:
        acceptor.stopAccepting()
        link = factory.createBridge("", "urp", connection, bridge)
        link.addEventListener(bridge)
        bridge.calc_has_gone.wait()
    # An orderly exit would wait for UNO's threads.
    os._exit(0)


if __name__ == "__main__":
    serve(sys.argv[1])
