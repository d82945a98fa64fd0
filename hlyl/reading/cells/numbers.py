"""Cells to numbers, whatever the decimal and thousands marks."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from numbers import Real

import numpy as np

from hlyl.arrays import Floats
from hlyl.reading.grid import Cell, Row, is_blank

_NO_FIGURE_SIGNS = ("", ".", "..", "...", "…", "-", "–", "—", ":")
NO_FIGURE = frozenset((*_NO_FIGURE_SIGNS, "na", "n/a", "nan", "null", "none", "n.d.", "not applicable"))
_SPACING = str.maketrans({**dict.fromkeys(" \u00a0\u202f\u2009'’\u200b\ufeff"), "−": "-"})
_LOOKALIKES = str.maketrans("−－．٫，％（）０１２３４５６７８９", "--..,%()0123456789")
_PLAIN = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?")
_SPACED = re.compile(
    r"\d{1,3}(?:[ \u00a0\u202f\u2009'’]\d{3})+(?:[.,]\d+)?|0[.,]\d{3}(?:[ \u00a0\u202f]\d{1,3})+"
)
# 1.234 and 1,234: a decimal in one convention, a thousand in the other.
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SURELY_DECIMAL = re.compile(r"\d+(?:\.\d\d?|\.\d{4,})?")
# In threes, or in pairs before the last three, as in India's 3,98,553.
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9](?:\d{{0,2}}|\d?(?:,\d\d)+(?=,))(?:\{mark}\d{{3}})+(?:\{decimal}\d*)?")
    for mark, decimal in (".,", ",.")
}
# Stars and daggers, raised digits and letters, (1), [a], 1), the flags for provisional or estimated figures,
# and an interval in round brackets.
_FOOTNOTE = re.compile(
    r"(?<=\S)(?:\s?[*†‡§]{1,3}\)?|(?<!^10)(?<![x×·]10)\s?⁽?[⁰¹²³⁴-⁹ᵃᵇᶜᵈᵉᵖʳ]{1,2}[⁾)]?"
    r"|\s?[(\[](?:\d\d?|[a-zA-Z*]|note \d\d?)[)\]]|(?<![-–,;])\s[\da-z]\)|(?<=\d)\s(?:[bepru]{1,3}|[EP])"
    r"|(?<=[\d%])\s?\(\d+[.,]\d+%?\s?(?:[-–;]|, |to)\s?\d+[.,]\d+%?\))$"
)
_PARTS_OF = {"%": 100, "‰": 1000}


def without_footnote(text: str) -> str:
    """ "0.996" for "0.996 (1)", "0.996*" and the like."""
    return text if len(text) > 60 or text.startswith(("[", "(")) else _FOOTNOTE.sub("", text)


def _tidy(text: str) -> str:
    text = text.strip().strip("'\u200b\ufeff")
    if not text.isascii():
        text = text.translate(_LOOKALIKES)
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    if not text[-1:].isdecimal():
        text = without_footnote(text)
    return text.translate(_SPACING) if _SPACED.fullmatch(text) else text


def _decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that the unambiguous cells use; None if none of them has one."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        if isinstance(cell, str) and not _EITHER.fullmatch(text := _tidy(cell).rstrip("%‰").strip()):
            for mark, other in (".,", ",."):
                if mark in text and _GROUPED[mark].fullmatch(text):
                    votes[other] += 1
                elif mark in text and other not in text and _PLAIN.fullmatch(text.replace(",", ".")):
                    votes[mark] += 1
            if max(votes.values()) >= 20:
                break
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def _mark_beside_fractions(cells: Row) -> str | None:
    """The text 4.520 has decimals if it stands next to a number with decimals of about that size, such as 4.9."""
    for cell, beside in (*pairwise(cells), *pairwise(reversed(cells))):
        if isinstance(cell, str) and isinstance(beside, float) and _EITHER.fullmatch(text := _tidy(cell)):
            is_alike = 0.1 < beside / float(text.replace(",", ".")) < 10
            if is_alike and not beside.is_integer():
                return text[-4]
    return None


def parse_number(cell: Cell, decimal: str | None = ".") -> float | None:
    """The cell's number; NaN if it is blank or says "no figure"; None if it is anything else."""
    if not isinstance(cell, str):
        if isinstance(cell, float | Real) and not isinstance(cell, bool):
            return float(cell)
        return np.nan if is_blank(cell) else None
    if _SURELY_DECIMAL.fullmatch(cell):
        return float(cell)
    text = _tidy(cell)
    if text.lower() in NO_FIGURE:
        return np.nan
    if text[-1] in _PARTS_OF:
        return _share(text.rstrip("%‰").strip(), text[-1], decimal)
    if _EITHER.fullmatch(text):
        return float(text.replace(",", ".") if text[-4] == decimal else text[:-4] + text[-3:])
    for mark, pattern in _GROUPED.items():
        if pattern.fullmatch(text):
            text = text.replace(mark, "")
    text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) else None


def _share(figure: str, sign: str, decimal: str | None) -> float | None:
    """50.125% has decimals, whatever other cells use. Per mille may reach thousands, as a last qx of 1,000‰ does."""
    if sign == "%" or not (decimal or figure in ("1,000", "1.000")):
        decimal = "," if "," in figure else "."
    number = parse_number(figure, decimal)
    return None if number is None else number / _PARTS_OF[sign]


def parse_column(cells: Row, table: Sequence[Row] = ()) -> tuple[Floats, dict[int, Cell]]:
    """The column's numbers, and by position the cells that are none.

    Where the column does not show its decimal mark, the other columns of its `table` settle it.
    """
    kinds = set(map(type, cells))
    if kinds <= {float, int}:
        return np.array(cells, dtype=np.float64), {}
    if kinds == {str} and all(_SURELY_DECIMAL.fullmatch(str(cell)) for cell in set(cells)):
        return np.array([float(str(cell)) for cell in cells]), {}
    elsewhere = filter(None, (_decimal_mark(other[:500]) for other in table))
    decimal = _decimal_mark(cells) or next(elsewhere, None) or _mark_beside_fractions(cells)
    if kinds == {str} and decimal == "." and re.fullmatch(r"[\d.eE -]*", "".join(map(str, cells))):
        try:
            return np.array(cells, dtype=np.float64), {}
        except ValueError:
            pass
    numbers = [parse_number(cell, decimal) for cell in cells]
    faults = {index: cells[index] for index, number in enumerate(numbers) if number is None}
    return np.array(numbers, dtype=np.float64), faults


def is_number(cell: Cell) -> bool:
    number = None if isinstance(cell, str) and cell.isalpha() else parse_number(cell)
    return number is not None and number == number
