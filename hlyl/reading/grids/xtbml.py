"""XTbML, the XML in which the Society of Actuaries publishes its mortality tables."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from hlyl.errors import InputError
from hlyl.reading import limits
from hlyl.reading.grid import Grid, as_text

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

# The format also carries lapses, claims and yearly improvements, which look just like probabilities of dying.
_DEATHS_FROM_ALL_CAUSES = re.compile(r"mortality|life|cso|cet", re.IGNORECASE)


def is_xml(text: str) -> bool:
    return text[:200].lstrip().startswith(("<?xml", "<XTbML"))


def tables(text: str, file: str) -> Iterator[Grid]:
    """A grid for each table by age alone: its name, the headings and the rows."""
    root = _parse(text)
    content = as_text(root.findtext("{*}ContentClassification/{*}ContentType"))
    if content and not _DEATHS_FROM_ALL_CAUSES.search(content):
        raise InputError(f"This XTbML file holds {content!r}, not probabilities of dying from all causes.")
    found = root.findall("{*}Table")
    if not found:
        raise InputError("This XTbML file holds no table.")
    for table in found:
        _check_is_by_age(table)
    name = as_text(root.findtext("{*}ContentClassification/{*}TableName"))
    parts = list(map(_rows, found))
    # An abridged table is stored in parts, one for each width of age group.
    if all(int(earlier[-1][0]) < int(later[0][0]) for earlier, later in pairwise(parts)):
        yield _grid(name, [row for part in parts for row in part], file, "")
        return
    for number, (table, rows) in enumerate(zip(found, parts, strict=True), start=1):
        yield _grid(_description(table) or name, rows, file, _description(table) or f"Table {number}")


def _grid(title: str, rows: list[list[str]], file: str, sheet: str) -> Grid:
    # Some of the Society's population tables give survivors, and nothing but their size says so.
    measure = "lx" if re.fullmatch(r"[1-9]\d{2,}(\.\d*)?", rows[0][1]) else "qx"
    return Grid([[title], ["age", measure], *rows], file, sheet)


def _description(table: "Element") -> str:
    return as_text(table.findtext("{*}MetaData/{*}TableDescription"))


def _parse(text: str) -> "Element":
    from xml.etree import ElementTree

    if "<XTbML" not in text[:2000]:
        raise InputError(
            "This is an XML file, and the only XML that can be read is the Society of Actuaries' XTbML. "
            "Save the table as xlsx or CSV."
        )
    limits.check("the XTbML file has", len(text), limits.XML_BYTES, " MB")
    # Entities, which can swell without bound or name other files, can only be declared in a DOCTYPE.
    if "<!DOCTYPE" in text:
        raise InputError("This XML file has a DOCTYPE declaration, which XTbML does not use. Remove it.")
    try:
        return ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise InputError(f"The XTbML file is damaged ({error}).") from error


def _check_is_by_age(table: "Element") -> None:
    axes = [
        as_text(axis.findtext("{*}AxisName") or axis.get("id")).lower()
        for axis in table.findall("{*}MetaData/{*}AxisDef")
    ]
    has_two_axes = len(axes) > 1 or table.find("{*}Values/{*}Axis/{*}Axis") is not None
    is_select = has_two_axes and (len(axes) < 2 or "duration" in axes)
    if is_select or "select age" in _description(table).lower():
        raise InputError(
            "This is a select table: its probabilities depend on the years since entry as well as on age, so "
            "it is not one life table. Use an aggregate table, or copy its ultimate rates to two columns "
            "headed age and qx."
        )
    if has_two_axes or (axes and "age" not in axes[0]):
        raise InputError(
            f"This XTbML table is by {' and '.join(axes)}. Only tables by age alone can be read."
        )


def _rows(table: "Element") -> list[list[str]]:
    scale = as_text(table.findtext("{*}MetaData/{*}ScalingFactor"))
    if scale.strip("0."):
        raise InputError(
            f"This XTbML table has the scaling factor {scale}. Only unscaled tables can be read."
        )
    rows = [
        [as_text(value.get("t")), as_text(value.text)] for value in table.findall("{*}Values/{*}Axis/{*}Y")
    ]
    if not rows or not all(re.fullmatch(r"\d{1,3}", age) for age, _ in rows):
        raise InputError("This XTbML table has no figures, or a figure with no age.")
    return rows
