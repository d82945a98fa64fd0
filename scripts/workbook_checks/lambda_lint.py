"""Named LAMBDAs that Excel would drop from the file, or refuse to calculate."""

import re

from scripts.workbook_checks import excel_2016 as excel
from scripts.workbook_checks.lint import LIKE_A_CELL, too_large
from scripts.workbook_checks.stored import MAIN, Stored
from workbook_templates.machinery.calculator.formula_tree import parse

LAMBDA, LET, REQUIRED, OPTIONAL = "_xlfn.LAMBDA", "_xlfn.LET", "_xlpm.", "_xlop."
# The later functions that the library may use. Excel 2024 has them all, and a file spells them so.
_LATER = """CHOOSECOLS DROP HSTACK IFS ISOMITTED LAMBDA LET MAP REDUCE SCAN SEQUENCE TAKE UNIQUE VSTACK
XMATCH"""
_FUNCTIONS = {*excel.FUNCTIONS, *(f"_xlfn.{name}" for name in _LATER.split()), "_xlfn._xlws.FILTER"}
# Excel takes a call to one of these names for its own function, whatever the name stands for.
_RESERVED = {
    *(name.rpartition(".")[2] for name in _FUNCTIONS),
    *"ARGUMENT BREAK CALL ELSE ERROR EVALUATE EXEC EXECUTE GROUP RESULT RETURN STEP YIELD".split(),  # noqa: SIM905
}
_LONGEST_COMMENT, _MOST_LET_NAMES = 255, 126


def lambda_lint(workbook):
    """Each fault as "name: rule: detail"."""
    stored = Stored(workbook)
    comments = {one.get("name"): one.get("comment", "") for one in stored.book.iter(f"{MAIN}definedName")}
    trees = {name: parse(formula) for name, formula in stored.names.items()}
    faults = []
    for name, tree in trees.items():
        found = [*_limits(stored.names[name], tree, comments[name]), *_faults(tree, frozenset(), trees)]
        if LIKE_A_CELL.fullmatch(name) or name.upper() in _RESERVED:
            found.append("name: Excel does not allow it")
        faults += [f"{name}: {fault}" for fault in dict.fromkeys(found)]
    return faults


def _limits(formula, tree, comment):
    if not 0 < len(comment) <= _LONGEST_COMMENT:
        yield f"comment: it has {len(comment)} characters"
    if len(formula) > excel.LONGEST_FORMULA:
        yield f"limit: {len(formula)} characters"
    if tree.depth > excel.DEEPEST_NESTING:
        yield f"limit: functions nested {tree.depth} deep"
    for node in tree.walk():
        yield from too_large(node)


def _faults(node, bound, defined):
    if node.calls(LAMBDA, LET):
        yield from _scope_faults(node, bound, defined)
        return
    if node.kind == "reference":
        yield f"reference: {node.text} would tie a copy of the name to this workbook"
    elif node.kind == "name" and node.text not in bound:
        yield f"unknown: {node.text}"
    elif node.kind == "call":
        yield from _call_faults(node, bound, defined)
    for part in node.parts:
        yield from _faults(part, bound, defined)


def _call_faults(node, bound, defined):
    if node.text in defined:
        declared = [part.text for part in defined[node.text].parts[:-1]]
        if not sum(name.startswith(REQUIRED) for name in declared) <= len(node.parts) <= len(declared):
            yield f"arguments: {node.text} is given {len(node.parts)}"
    elif node.text not in bound and node.text not in _FUNCTIONS:
        yield f"unknown: {node.text}"
    elif node.text in bound and node.text.removeprefix(REQUIRED).upper() in _RESERVED:
        yield f"name: {node.text} cannot be called"
    elif node.calls("INDEX") and len(node.parts) < 3:
        yield "array: INDEX without a column can give an array of one, which SEQUENCE and MAP treat as many"
    elif node.calls("INDEX") and not node.parts[0].calls("_xlfn.HSTACK"):
        yield "array: engines disagree on INDEX of a plain value; use _hlyl.at"


def _scope_faults(node, bound, defined):
    *head, body = node.parts
    is_let = node.calls(LET)
    if is_let and (len(head) % 2 or not 0 < len(head) <= 2 * _MOST_LET_NAMES):
        yield f"arguments: LET is given {len(node.parts)}"
        return
    prefixes, own = REQUIRED if is_let else (REQUIRED, OPTIONAL), set()
    for position in range(0, len(head), 1 + is_let):
        if is_let:
            yield from _faults(head[position + 1], bound | own, defined)
        declared = head[position].text
        name = declared[len(REQUIRED) :]
        if not (declared.startswith(prefixes) and re.fullmatch(r"[a-z]\w*", name)) or LIKE_A_CELL.fullmatch(
            name
        ):
            yield f"name: Excel does not allow {declared}"
        if REQUIRED + name in own:
            yield f"name: {name} is declared twice"
        own.add(REQUIRED + name)
    yield from _faults(body, bound | own, defined)
