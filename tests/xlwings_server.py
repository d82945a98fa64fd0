"""xlwings' own COM server and converters, in a process where stand-ins play the pywin32 modules."""

import ctypes
import datetime as dt
import pickle
import subprocess
import sys
from unittest.mock import MagicMock, patch

OMITTED = -2147352572
_PYWIN32 = """pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com
win32com.client win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"""


def com_error(number):
    """An error cell as COM passes it: 2042 is #N/A."""
    return 0x800A0000 + number - 2**32


class Server:
    def __init__(self, flags=("-I",), **options):
        self._process = subprocess.Popen(
            [sys.executable, *flags, __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.communicate()

    def call(self, name, *arguments, module="udfs"):
        pickle.dump((module, name, tuple(map(_as_com, arguments))), self._process.stdin)
        self._process.stdin.flush()
        return pickle.load(self._process.stdout)


def _as_com(value):
    return tuple(map(_as_com, value)) if isinstance(value, list | tuple) else value


def _serve():
    # These must be loaded for the real platform first.
    import asyncio  # noqa: F401

    import pandas  # noqa: F401

    for name in _PYWIN32.split():
        sys.modules[name] = module = MagicMock(name=name)
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, module)
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    sys.modules["pywintypes"].TimeType = dt.datetime
    sys.modules["win32com.server.util"].unwrap.side_effect = ValueError
    sys.modules["pythoncom"].__file__ = ""
    ctypes.oledll = ctypes.windll = ctypes.PyDLL = MagicMock()
    with patch("sys.platform", "win32"):
        from xlwings.com_server import XLPython
    while sys.stdin.buffer.peek():
        pickle.dump(XLPython().CallUDF(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
        sys.stdout.flush()


if __name__ == "__main__":
    _serve()
