"""Changes to the saved file that only the function library needs."""

import re
from collections.abc import Iterable

from workbook_templates.machinery.packaging import pack, unpack

# The one record to which a cell's cm="1" points: "this is a dynamic array".
_METADATA = """<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<metadata xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" \
xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">\
<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" \
pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" \
coerce="1" cellMeta="1"/></metadataTypes>\
<futureMetadata name="XLDAPR" count="1"><bk><extLst><ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">\
<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>\
<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>"""
_METADATA_ENTRIES = {
    "[Content_Types].xml": (
        "</Types>",
        '<Override PartName="/xl/metadata.xml" '
        'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"/>',
    ),
    "xl/_rels/workbook.xml.rels": (
        "</Relationships>",
        '<Relationship Id="rIdMetadata" Target="metadata.xml" '
        'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/sheetMetadata"/>',
    ),
}


def with_dynamic_arrays(package: bytes) -> bytes:
    """Make every array formula one that spills, as if it had been typed in Excel 365."""
    parts = unpack(package)
    for name in parts:
        if name.startswith("xl/worksheets/sheet"):
            parts[name] = re.sub(rb'(<c [^>]*)(><f t="array")', rb'\1 cm="1"\2', parts[name])
    for name, (end, entry) in _METADATA_ENTRIES.items():
        parts[name] = parts[name].replace(end.encode(), (entry + end).encode())
    return pack(parts | {"xl/metadata.xml": _METADATA.encode()})


def without_values(package: bytes, addresses: Iterable[str]) -> bytes:
    """Drop the stored values of some formulas on the first sheet."""
    parts, name = unpack(package), "xl/worksheets/sheet1.xml"
    cell = rf'(<c r="(?:{"|".join(addresses)})" s="\d+")[^>]*(><f[^>]*>(?:[^<]*</f>)?)<v[^>]*>[^<]*</v>'
    return pack(parts | {name: re.sub(cell, r"\1\2", parts[name].decode()).encode()})
