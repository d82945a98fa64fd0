"""Write docs/reference/functions.md and the README's formulas from the catalogue."""

import re

from scripts import pages
from tests.examples import arguments, cells
from udfs import FUNCTIONS, CellError
from udfs.functions import SUBJECTS
from workbook_templates.function_library.definitions import LIBRARY_FUNCTIONS

PAGE, README = pages.DOCS / "reference/functions.md", "../README.md"
_TABLE = "A1:J112"
# These do the work of HLYL and LIFE_TABLE, and are listed last.
_ALIASES = ("CALIBRATED_HLYL", "ANCHORED_HLYL", "UNABRIDGE")
_OTHER_NAMES = "Other names for HLYL and LIFE_TABLE"
_INTRODUCTION = """# Worksheet functions

The [add-in](../guides/formulas.md) has all of these functions. Those marked ★ are also in the
[function library](../guides/formulas.md#the-function-library), which needs nothing installed. The examples
use the Data sheet of the self-check workbook (`hlyl template --kind self-check`), where `A1:J112` is the life table
of Canadian women in 2000 to 2002.
"""
_RULES = """## Rules for every function

- `table` can be in [any form that HLYL reads](input.md), and whole columns such as `A:J` work.
- A result with a value for each age lines up with the rows of `table`. If the range holds several years, each
  year gets its own values. A function that gives one number then needs `year`.
- Excel 365 and 2021 spill a result of several cells by themselves. In older versions and in LibreOffice Calc,
  select the cells first and press Ctrl+Shift+Enter.
- Bad input gives `#VALUE!`, a method with no answer gives `#NUM!`, and a figure that the source lacks gives `#N/A`.
  [TABLE_CHECK](#table_check) tells you the reason in words.
- Arguments in square brackets are optional. To skip one, write `""`. Calc passes an empty argument as 0, so it
  shows `#VALUE!` wherever a skipped argument and a real 0 would give different answers. Write `""` or `"0"` there.

These arguments mean the same in every function, unless its entry or this table says otherwise. With `_a` or `_b`
after its name, an argument is for that one of two tables.
"""


def _shared():
    """The functions that have each argument with the same help, where they are several. The usual help is first."""
    users = {}
    for function in FUNCTIONS.values():
        for argument in function.arguments:
            users.setdefault(argument.name, {}).setdefault(argument.help, []).append(function.name)
    return {
        (name, text): functions
        for name, helps in users.items()
        for text, functions in sorted(helps.items(), key=lambda item: -len(item[1]))
        if len(functions) > 1
    }


def _meanings(shared):
    rows, named = [], set()
    for (name, text), functions in shared.items():
        where = f" in {', '.join(functions)}" if name in named else ""
        rows.append([f"`{name}`{where}", _escaped(text)])
        named.add(name)
    return pages.markdown(["Argument", "Meaning"], rows)


def _escaped(text):
    return text.replace("*", "\\*")


def _shown(value):
    if isinstance(value, float):
        return f"{value:.5g}" if abs(value) < 10_000 else f"{value:.0f}"
    return _escaped(str(value))


def _described(result):
    if not isinstance(result, list):
        return f'"{_shown(result)}"' if isinstance(result, str) else f"{_shown(result)}."
    header, *rows = result
    names = [row[0] for row in rows]
    if len(header) == 2 and isinstance(names[0], str):
        return f"the values of {_listed([header[0], *names])}, one to a row."
    if all(isinstance(name, str) and name.isidentifier() for name in names):
        return f"the columns {_listed(header)}, with rows for {_listed(names)}."
    return f"{len(result)} rows, headed {_listed(header)}."


def _listed(names):
    *others, last = (f"`{name}`" for name in names if name != "note (continued)")
    return f"{', '.join(others)} and {last}" if others else last


def _example(function):
    call, result = f"`={function.name}({function.example})`", function(*arguments(function))
    if isinstance(result, CellError):
        raise SystemExit(f"The example {call} fails: {result.reason}")
    return f"{call} gives {_described(result)}"


def _own_arguments(function, shared):
    """Arguments that have the same help, such as A's and B's, share a line."""
    own = {}
    for argument in function.arguments:
        if (re.sub("_[ab]$", "", argument.name), argument.help) not in shared:
            own.setdefault(argument.help, []).append(f"`{argument.name}`")
    return [
        f"{', '.join(names) if len(names) < 3 else f'{names[0]} to {names[-1]}'}: {_escaped(text)}"
        for text, names in own.items()
    ]


def _signature(function):
    short = re.sub(r"(\[argument2\]), .*, (\[argument\d+\])", r"\1, …, \2", function.signature)
    return f"`{short}`{' ★' * (function.name in LIBRARY_FUNCTIONS)}"


def _entry(function, shared):
    parts = [
        f"### {function.name}",
        _signature(function),
        _escaped(function.help),
        "\n".join(f"- {line}" for line in _own_arguments(function, shared)),
        _example(function),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def page():
    shared, jobs = _shared(), {job: [] for job in (*SUBJECTS.values(), _OTHER_NAMES)}
    for function in FUNCTIONS.values():
        subject = SUBJECTS[function.implementation.__module__.rpartition(".")[2]]
        jobs[_OTHER_NAMES if function.name in _ALIASES else subject].append(function)
    parts = [_INTRODUCTION, _RULES, f"{_meanings(shared)}\n"]
    for job, functions in jobs.items():
        parts += [f"## {job}\n", *(_entry(function, shared) for function in functions)]
    return "\n".join([*parts, "<!-- Written by: python -m scripts.function_reference -->\n"])


def readme_formulas():
    def call(name):
        return FUNCTIONS[name](cells(_TABLE))

    bx, age = max((value, age) for age, [value] in enumerate(call("BX")[1:]) if isinstance(value, float))
    rows = [
        ["BX", f"A column, highest at age {age} with {bx:.2f}", "Skiadas' bx at each age"],
        [
            "HLYL",
            f"{call('HLYL'):.2f}",
            "The years lost by the `direct` method, which is the peak of smoothed bx",
        ],
        ["WEIBULL_SHAPE", f"{call('WEIBULL_SHAPE'):.2f}", "The papers' second estimate of the years lost"],
        ["MODAL_AGE", f"{call('MODAL_AGE'):.1f}", "The age at which most adults die"],
    ]
    return pages.markdown(
        ["Formula", "Result", "Meaning"], [[f"`={name}({_TABLE})`", *rest] for name, *rest in rows]
    )


if __name__ == "__main__":
    pages.write_block(README, "formulas", readme_formulas())
    PAGE.write_text(page(), encoding="utf-8")
