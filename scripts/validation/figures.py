"""A published figure beside ours, and the papers' text, which is read where it lies."""

import re
from typing import NamedTuple

from scripts.shared_data import SHARED


class Figure(NamedTuple):
    quantity: str
    case: str
    published: float
    ours: float

    @property
    def difference(self):
        return self.ours - self.published


def passage(paper, start, end=None):
    (path,) = (SHARED / "papers").glob(paper)
    text = path.read_text(encoding="utf-8")
    text = text[text.index(start) + len(start) :]
    return text[: text.index(end)] if end else text


def decimals(text):
    return [float(number.replace(",", ".")) for number in re.findall(r"\d+[.,]\d+", text)]


def tab_rows(text):
    return [line.split("\t") for line in text.splitlines() if "\t" in line]
