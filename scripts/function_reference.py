"""Write docs/functions.md from the catalogue."""

from scripts import pages
from udfs import FUNCTIONS

PAGE = pages.DOCS / "functions.md"
_INTRODUCTION = """# Worksheet functions

These need the [add-in](install.md). The page is generated from the catalogue: `python -m scripts.function_reference`.

- `table` is a life table in [any form that HLYL reads](input.md), with or without title and header rows.
  Whole columns such as `A:J` work.
- A column result lines up with the rows of `table`, and has its heading in the header row. With several years
  in the range, each gets its own results; a function with one result then needs `year`.
- Excel 365 and 2021 spill a result of several cells. In older versions and in Calc, select the cells first and
  press Ctrl+Shift+Enter.
- Bad input gives `#VALUE!`, a method with no answer `#NUM!`, and a figure that the source lacks `#N/A`.
  `TABLE_CHECK` gives the reason in words.
- To skip an argument, write `""`. Calc passes an empty argument as 0, so where a skipped argument and a real 0
  would give different answers it shows `#VALUE!`: write `""` or `"0"` there.

The examples use the Data sheet of the self-check workbook.
"""


def _entry(function):
    arguments = pages.markdown(["Argument", "Meaning"], [[f"`{a.name}`", a.help] for a in function.arguments])
    help_text = function.help.replace("*", "\\*")
    example = f"Example: `={function.name}({function.example})`"
    return f"## {function.name}\n\n`{function.signature}`\n\n{help_text}\n\n{arguments}\n\n{example}\n"


def page():
    index = ", ".join(f"[{name}](#{name.lower()})" for name in FUNCTIONS)
    return "\n".join([_INTRODUCTION, f"{index}\n", *map(_entry, FUNCTIONS.values())])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
