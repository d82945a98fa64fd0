"""The main results of a filled workbook, for the terminal."""

import re

from addin.cli.messages import printable
from addin.cli.output import as_table
from hlyl.api.aliases import anchored
from hlyl.api.anchor import Anchor
from hlyl.lost_years.best import KNOWN, best
from hlyl.lost_years.direct import bx_maximum
from hlyl.table import LifeTable, stack
from hlyl.who.comparison import who_row
from hlyl.who.release import release_title
from workbook_templates.life_table.content import Content, release_name

_METHODS = {
    "direct": "Healthy life years lost: direct",
    "peak": "Healthy life years lost: peak",
    "weibull": "Healthy life years lost: Weibull shape",
    "calibrated": "Healthy life years lost: calibrated",
}
_WHO_FIGURES = ("WHO life expectancy", "WHO healthy life expectancy", "WHO years lost")
_UNLIKE = "The calibrated estimate and WHO's figure are for different releases, so do not compare them."


def summary(content: Content) -> str:
    assert content.table is not None
    table, label, release = content.table, content.table.label, content.calibration_used
    found = content.estimates
    remarks = {"peak": f"at age {bx_maximum(table, 'peak')[1][0]}"}
    if label.sex:
        remarks["calibrated"] = (
            f"to {release_title(release)}; {_interval(found['calibrated_low'], found['calibrated_high'])}"
        )
    lines = [
        ("Life expectancy at birth", found["e0"], ""),
        _to_quote(table, content),
        *((text, found[name], remarks.get(name, "")) for name, text in _METHODS.items()),
        *_anchored(table, content),
        ("Modal age at death", found["modal_weibull"], ""),
    ]
    who, whos_release = who_row(content.who, label, content.country), release_name(content.who)
    source = f"from {release_title(whos_release)}"
    lines += [(text, value, source) for text, value in zip(_WHO_FIGURES, who, strict=True) if value > 0]
    notes = [
        _each_once(printable(str(found["note"]))),
        _UNLIKE if who.hlyl > 0 and whos_release != release else "",
    ]
    rows = [{str(label): text, "years": value, "": remark} for text, value, remark in lines]
    return (as_table(rows) + "\n".join(filter(None, notes))).rstrip()


def _to_quote(table: LifeTable, content: Content) -> tuple[str, object, str]:
    """Unlike `hlyl estimate`, a workbook anchors only on a year whose table it holds."""
    anchor = Anchor(who=content.who, country=content.country, among=content.pasted)
    known = content.anchor or content.has_whos_figure(table)
    found = best(stack(table), anchor if known else None, content.calibration_used).at(0)
    source = "WHO's figure" if found.rules[0] == KNOWN else found.rules[0]
    return "Healthy life years lost: to quote", float(found.values[0]), source


def _anchored(table: LifeTable, content: Content) -> list[tuple[str, object, str]]:
    known = content.anchor
    if known is None:
        return []
    found = anchored(table, Anchor(int(known.label.year), content.who, known, country=content.country))
    low, estimate, high = (float(part.values[0]) for part in (found.low, found.estimate, found.high))
    remark = f"on WHO's figure for {known.label.year}; {_interval(low, high)}"
    return [("Healthy life years lost: anchored", estimate, remark)] if estimate > 0 else []


def _each_once(note: str) -> str:
    """Several methods can give the same warning."""
    first_said: dict[str, str] = {}
    for sentence in re.split(r"(?<=\.) ", note):
        first_said.setdefault(re.sub(r"^\w+: ", "", sentence), sentence)
    return " ".join(first_said.values())


def _interval(low: object, high: object) -> str:
    return f"90% interval {low:.2f} to {high:.2f}"
