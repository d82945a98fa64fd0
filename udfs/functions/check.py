"""TABLE_CHECK, which says in words what the other functions make of a range."""

from collections.abc import Mapping, Sequence
from typing import Annotated

import numpy as np

from hlyl.api.report import REPORT_METHODS, Request
from hlyl.errors import InputError, choose
from hlyl.reading.found import describe
from hlyl.reading.grid import as_text
from hlyl.reading.selection import listing
from hlyl.results.estimates import Estimates
from hlyl.table import LifeTable, Tables, stack
from udfs.arguments import Sex, Table
from udfs.catalogue import FUNCTIONS, Function, Result, passed_on, worksheet_function
from udfs.cells import CellError, Range
from udfs.ranges import all_tables, found_in, one_table, tables_in
from udfs.years import ALL, Years, for_years

# One function for each calculation that a sound table can defeat. Trying them all would slow every sheet.
_TRIED_UNASKED = ("HLYL", "WEIBULL_SHAPE", "MODAL_AGE", "HEALTH_AREAS")
_ASK_BY_NAME = "If a formula still gives an error, give its function_name and its other arguments."
_MOST_REASONS = 3
Passed = Annotated[
    Range | None,
    "With function_name: that function's argument in this position, as in the formula that fails.",
]


@worksheet_function("A1:J112")
def table_check(
    table: Table,
    method: Annotated[str, "Give only the warning or the reason for this method, such as weibull."] = "",
    year: Years = None,
    sex: Sex = "",
    function_name: Annotated[
        str,
        'The function that gives an error, such as "SULLIVAN". Give its first argument as table, and its other '
        "arguments after this one.",
    ] = "",
    **others: Passed,
) -> str:
    """Says in words what was recognised in a range, or what is wrong and in which row. With function_name, it
    says why that function gives an error.
    """
    passed = [others.get(name) for name in passed_on()]
    if not function_name and method.upper() in FUNCTIONS and method.lower() not in REPORT_METHODS:
        function_name, method = method, ""
    if function_name:
        function = FUNCTIONS[choose("function", function_name, (n for n in FUNCTIONS if n != "TABLE_CHECK"))]
        reason = _reason(function, [table, *passed], {"method": method, "year": year, "sex": sex})
        return reason or f"OK: {function.name} gives a result for these arguments."
    if any(passed):
        raise InputError("Give function_name, to say which function these arguments are for.")
    asked = [as_text(cell) for row in year or [[""]] for cell in row]
    if len(asked) > 1 or asked[0].lower() == ALL:
        return _many_years(table, method, year, sex)
    if method:
        return _estimates(one_table(table, asked[0], sex), method, table, sex).notes[0]
    return _overview(table, asked[0], sex)


def _many_years(cells: Range, method: str, years: Range | None, sex: str) -> str:
    """The reasons for any errors. If there are none, the method's warnings."""

    def estimates(tables: Tables) -> Estimates:
        return _estimates(tables, method or "direct", cells, sex)

    def unless_warned(tables: Tables) -> Estimates:
        found = estimates(tables)
        return Estimates(np.where(list(map(bool, found.notes)), np.nan, found.values), found.notes)

    if reason := _errors_in(for_years(cells, years, sex, estimates)):
        return reason
    return (
        _errors_in(for_years(cells, years, sex, unless_warned)) if method else "OK: every year has a result."
    )


def _estimates(tables: Tables, method: str, cells: Range, sex: str) -> Estimates:
    request = Request([method])
    if request.anchor:
        request = request.with_candidates(tables_in(cells, sex))
    return request.result(stack(tables), request.methods[0]).lost


def _reason(function: Function, in_order: Sequence[object], by_name: Mapping[str, object]) -> str:
    """Why the function gives an error, or "" if it gives none."""
    names = [argument.name for argument in function.arguments]
    if any(in_order[len(names) :]):
        return f"There are too many arguments for {function.signature}."
    given = dict.fromkeys(names) | dict(zip(names, in_order, strict=False))
    for name in filter(by_name.get, by_name):
        if name not in given:
            return f"{function.signature} has no argument called {name}."
        if given[name]:
            return f"The {name} is given twice. Give it once."
        given[name] = by_name[name]
    try:
        return _errors_in(function(*given.values()))
    except Exception as error:
        return f"{function.name} stopped because of a fault in HLYL. Please report it: {error!r}"


def _errors_in(result: Result) -> str:
    """The reason for a result that is an error, or for the errors among a result's cells."""
    if not isinstance(result, list):
        return result.reason if isinstance(result, CellError) else ""
    rows: dict[str, list[int]] = {}
    for number, row in enumerate(result, start=1):
        for reason in dict.fromkeys(cell.reason for cell in row if isinstance(cell, CellError)):
            rows.setdefault(reason, []).append(number)
    sentences = [
        f"Row {first} of the result{f', and {len(others)} more' if others else ''}: {reason}"
        for reason, (first, *others) in rows.items()
    ]
    more = ["There are more. Check one year at a time to see their reasons."]
    return " ".join(sentences[:_MOST_REASONS] + more * (len(sentences) > _MOST_REASONS))


def _overview(cells: Range, year: str, sex: str) -> str:
    """It begins with OK only if HLYL gives a result for the same range, year and sex."""
    tables, found = all_tables(cells, year, sex), found_in(cells, year, sex)
    last = f"{tables[-1].label}. {describe(tables[-1])}"
    try:
        one_table(cells, year, sex)
    except InputError as several:
        empty = [item.label.year for item in found if not isinstance(item, LifeTable)]
        gaps = f" There are no data for {listing(empty)}." if empty else ""
        return (
            f"{several} Functions that give a column, such as BX, take all the tables at once.{gaps} "
            f"Of the {len(tables)} that were read, the last is {last}"
        )
    refused = _refusals(cells, {"year": year, "sex": sex})
    reasons = [f"{' and '.join(names)} can give no result: {reason}" for reason, names in refused.items()]
    if any("HLYL" in names for names in refused.values()):
        return " ".join([*reasons, f"The table is {last}"])
    return " ".join([f"OK: {last}", *reasons, _ASK_BY_NAME])


def _refusals(cells: Range, choice: Mapping[str, str]) -> dict[str, list[str]]:
    """The functions that give an error for this range, by their reason."""
    refused: dict[str, list[str]] = {}
    for function in map(FUNCTIONS.__getitem__, _TRIED_UNASKED):
        if reason := _reason(function, [cells], {a.name: choice.get(a.name) for a in function.arguments}):
            refused.setdefault(reason, []).append(function.name)
    return refused
