"""A formula's tree as a Python function of the cell that holds it."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import count
from typing import Protocol

import numpy as np

from workbook_templates.machinery.calculator import cell_functions, lookup_functions, range_functions
from workbook_templates.machinery.calculator.formula_tree import Node, parse
from workbook_templates.machinery.calculator.values import (
    Area,
    FormulaError,
    Value,
    attempt,
    number,
    plain,
    truth,
)


class Cell(Protocol):
    """Where a formula stands. Its references are counted from 0, in the order of its text."""

    row: int

    def area(self, reference: int) -> Area: ...

    def value(self, reference: int) -> Value: ...

    def named(self, name: str) -> Area: ...


Work = Callable[[Cell], Value]

_OF_VALUES = cell_functions.FUNCTIONS | range_functions.LOGICAL
_OF_AREAS = range_functions.FUNCTIONS | lookup_functions.FUNCTIONS
_KINDS: dict[str, Callable[[Value], bool]] = {
    "ISNUMBER": lambda value: type(value) is float,
    "ISTEXT": lambda value: type(value) is str,
    "ISERROR": lambda value: type(value) is FormulaError,
    "ISNA": lambda value: type(value) is FormulaError and str(value) == "#N/A",
}


@cache
def translate(template: str) -> Work:
    """Formulas that differ only in their references have one template, and share its function."""
    tree = parse(template)
    if tree.calls("LEFT") and tree.parts[0].calls("COUNTIF") and tree.parts[-1].text == "0":
        # The Start-up sheet counts whole sheets only to make a spreadsheet read them.
        return lambda _: ""
    return _work(tree, count(), as_value=True)


def _work(node: Node, references: Iterator[int], as_value: bool) -> Work:
    """Unless `as_value`, the function gives an Area for a reference."""
    if node.kind == "reference":
        index = next(references)
        return (lambda cell: cell.value(index)) if as_value else (lambda cell: cell.area(index))
    if node.kind == "name":
        name = node.text
        return (lambda cell: plain(cell.named(name))) if as_value else (lambda cell: cell.named(name))
    if not node.parts and node.kind != "call":
        constant = _constant(node)
        return lambda _: constant
    if node.text in _OF_VALUES:
        return _applied(_OF_VALUES[node.text], [_work(part, references, True) for part in node.parts])
    if node.text in ("IF", "CHOOSE"):
        test = _work(node.parts[0], references, True)
        results = [_work(part, references, as_value) for part in node.parts[1:]]
        return _if(test, *results) if node.text == "IF" else _choose(test, results)
    if node.text == "IFERROR":
        return _if_error(*(_work(part, references, True) for part in node.parts))
    if node.text in _KINDS:
        return _is_kind(_KINDS[node.text], _work(node.parts[0], references, True))
    work = _on_areas(node.text, [_work(part, references, False) for part in node.parts])
    return (lambda cell: plain(work(cell))) if as_value else work


def _constant(node: Node) -> Value:
    if node.kind == "number":
        return float(node.text)
    if node.kind == "boolean":
        return node.text == "TRUE"
    if node.kind not in ("text", "omitted"):
        raise NotImplementedError(f"The calculator cannot read {node.text}")
    return None if node.kind == "omitted" else node.text


def _applied(function: Callable[..., Value], arguments: list[Work]) -> Work:
    if len(arguments) == 2:
        left, right = arguments
        return lambda cell: function(left(cell), right(cell))
    return lambda cell: function(*[argument(cell) for argument in arguments])


def _on_areas(name: str, arguments: list[Work]) -> Work:
    if name == "ROW" and not arguments:
        return lambda cell: float(cell.row)
    if name == "ISREF":
        return lambda cell: type(attempt(arguments[0], cell)) is Area
    return _applied(_OF_AREAS.get(name) or _add_in_function(name), arguments)


def _add_in_function(name: str) -> Callable[..., Value]:
    # Importing the add-in takes time, and most workbooks do without it.
    from udfs import FUNCTIONS, CellError

    def call(*arguments: Value) -> Value:
        result = FUNCTIONS[name](*(one.rows() if type(one) is Area else one for one in arguments))
        if isinstance(result, CellError):
            raise FormulaError(str(result))
        return result

    return call


def _if(test: Work, then: Work, otherwise: Work) -> Work:
    def work(cell: Cell) -> Value:
        holds = test(cell)
        if type(holds) is not np.ndarray:
            return then(cell) if truth(holds) else otherwise(cell)
        truths = np.array([attempt(truth, one) for one in holds.tolist()], object)
        chosen = np.where(truths, _as_array(then, cell), _as_array(otherwise, cell))
        return np.where(_are(_KINDS["ISERROR"], truths), truths, chosen)

    return work


def _choose(position: Work, choices: list[Work]) -> Work:
    def work(cell: Cell) -> Value:
        chosen = int(number(position(cell)))
        if not 1 <= chosen <= len(choices):
            raise FormulaError("#VALUE!")
        return choices[chosen - 1](cell)

    return work


def _if_error(wanted: Work, fallback: Work) -> Work:
    def work(cell: Cell) -> Value:
        found = attempt(wanted, cell)
        if type(found) is np.ndarray:
            return np.where(_are(_KINDS["ISERROR"], found), _as_array(fallback, cell), found)
        return fallback(cell) if type(found) is FormulaError else found

    return work


def _is_kind(test: Callable[[Value], bool], tested: Work) -> Work:
    def work(cell: Cell) -> Value:
        found = attempt(tested, cell)
        return _are(test, found) if type(found) is np.ndarray else test(found)

    return work


def _are(test: Callable[[Value], bool], array: Value) -> Value:
    return np.array(list(map(test, array.tolist())))


def _as_array(work: Work, cell: Cell) -> Value:
    """A branch of an array formula. An error in it counts only in the cells that take this branch."""
    return np.asarray(attempt(plain, attempt(work, cell)), object)
