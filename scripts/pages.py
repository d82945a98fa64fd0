"""Write generated tables into the docs, between markers."""

import re

from scripts.shared_data import ROOT

DOCS = ROOT / "docs"


def markdown(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |" for line in lines
    )


def _block(name):
    return re.compile(rf"(<!-- {name} -->\n)(.*?)(<!-- end -->)", re.DOTALL)


def read_block(page, name):
    return _block(name).search((DOCS / page).read_text(encoding="utf-8"))[2].strip()


def write_block(page, name, text):
    path = DOCS / page
    new, count = _block(name).subn(lambda m: f"{m[1]}{text}\n{m[3]}", path.read_text(encoding="utf-8"))
    if count != 1:
        raise SystemExit(f"{path} has no block {name!r}.")
    path.write_text(new, encoding="utf-8")
