"""A fast path for HMD's 1x1 life table files as downloaded. Anything unusual is left to the general reader."""

import io
import re

import numpy as np

from hlyl.arrays import Floats
from hlyl.construction.plausibility import disagrees, is_whole
from hlyl.construction.raw import RawTable
from hlyl.labels import Label
from hlyl.reading.cells.titles import hmd_label
from hlyl.reading.grids.fixed_width import aligned_numbers
from hlyl.table import AGES, COLUMNS

_START = re.compile(rb"([^\r\n]*)\r?\n *\r?\n *Year +Age +mx +qx +ax +lx +dx +Lx +Tx +ex *\r?\n")
_FIRST_ROW = 4
_AGES = AGES.astype(np.int64)


def hmd_tables(name: str, content: bytes) -> list[RawTable] | None:
    start = _START.match(content)
    label = hmd_label(start[1].decode(), name) if start and start[1].isascii() else None
    if not start or not label or not label.sex:
        return None
    fields = _numbers(bytearray(memoryview(content)[start.end() :]))
    if fields is None or len(fields) != 2 + len(COLUMNS) or fields.shape[1] % len(AGES):
        return None
    years, ages, *_ = by_year = fields.reshape(len(fields), -1, len(AGES))
    firsts = years[:, 0]
    if (
        not ((ages == AGES).all() and (firsts == years.T).all() and (np.diff(firsts) > 0).all())
        or (firsts % 1).any()
    ):
        return None
    columns = by_year[2:]
    flawless = is_whole(columns) & ~disagrees(columns).any(1)
    return [
        RawTable(
            Label(name, label.population, label.sex, str(int(year)), label.cohort),
            _AGES,
            _AGES + (_FIRST_ROW + number * len(AGES)),
            dict(zip(COLUMNS, columns[:, number], strict=True)),
            np.inf,
            flawless=columns[:, number].copy() if flawless[number] else None,
        )
        for number, year in enumerate(firsts.tolist())
    ]


def _numbers(body: bytearray) -> Floats | None:
    """A row for each field."""
    plus = 0
    while (plus := body.find(b"+", plus)) >= 0:
        if not body.endswith(b" 110", 0, plus):
            return None
        body[plus] = ord(" ")
    if not body.endswith(b"\n"):
        body += b"\n"
    fields = aligned_numbers(body)
    if fields is not None or body.translate(None, b"0123456789. \r\n"):
        return fields
    text = re.sub(rb" \.(?!\d)", b" nan", body.rstrip())
    try:
        cells = np.loadtxt(io.BytesIO(text), ndmin=2, comments=None) if text else None
    except ValueError:
        return None
    return cells.T if cells is not None and len(cells) == text.count(b"\n") + 1 else None
