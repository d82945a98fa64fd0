"""Text as a constant of VBA or LibreOffice Basic."""

import re
import struct

_PIECE = re.compile(r"[ -~]{1,200}|.", re.DOTALL)
_LONGEST_LINE = 600


def literal(text: str) -> str:
    """Pure ASCII, so that it means the same in every code page, and can never end the line or the string."""
    lines = [""]
    for piece in _PIECE.findall(text) or [""]:
        if piece.isascii() and piece.isprintable():
            constant = '"' + piece.replace('"', '""') + '"'
        else:
            units = struct.iter_unpack("<H", piece.encode("utf-16-le", "surrogatepass"))
            constant = " & ".join(f"ChrW({unit})" for (unit,) in units)
        if len(lines[-1]) > _LONGEST_LINE:
            lines.append("")
        lines[-1] += f" & {constant}" if lines[-1] else constant
    return " & _\n        ".join(lines)
