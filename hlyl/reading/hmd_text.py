"""A fast path for HMD's 1x1 life table files as downloaded. Anything unusual is left to the general reader."""

import io
import re
from dataclasses import replace

import numpy as np

from hlyl.construction.given import GivenTable
from hlyl.reading.titles import hmd_label
from hlyl.table import AGES, COLUMNS

_START = re.compile(rb"([^\r\n]*)\r?\n *\r?\n *Year +Age +mx +qx +ax +lx +dx +Lx +Tx +ex *\r?\n")
_FIRST_ROW = 4
_AGES = AGES.astype(np.int64)


def hmd_tables(name: str, content: bytes) -> list[GivenTable] | None:
    start = _START.match(content)
    label = hmd_label(start[1].decode(), name) if start and start[1].isascii() else None
    if not start or not label or not label.sex:
        return None
    body = content[start.end() :].rstrip()
    if body.translate(None, b"0123456789. \r\n+"):
        return None
    body = body.replace(b" 110+ ", b" 110  ")
    try:
        cells = np.loadtxt(io.BytesIO(body), ndmin=2, comments=None)
    except ValueError:
        try:
            cells = np.loadtxt(io.BytesIO(re.sub(rb" \.(?!\d)", b" nan", body)), ndmin=2, comments=None)
        except ValueError:
            return None
    if cells.shape != (body.count(b"\n") + 1, 2 + len(COLUMNS)) or len(cells) % len(AGES):
        return None
    blocks = cells.reshape(-1, len(AGES), cells.shape[1]).transpose(0, 2, 1)
    years = blocks[:, 0, 0]
    regular = (blocks[:, 1] == AGES).all() and (years == blocks[:, 0].T).all() and (np.diff(years) > 0).all()
    if not regular or (years % 1).any():
        return None
    return [
        GivenTable(
            replace(label, year=str(int(year))),
            _AGES,
            _AGES + _FIRST_ROW + number * len(AGES),
            dict(zip(COLUMNS, block[2:], strict=True)),
            np.inf,
        )
        for number, (year, block) in enumerate(zip(years.tolist(), blocks, strict=True))
    ]
