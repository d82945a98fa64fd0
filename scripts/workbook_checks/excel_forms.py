"""Forms that LibreOffice and formulon accept, and that Excel refuses or calculates otherwise."""

import re
from functools import cache

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from scripts.workbook_checks import excel_2016 as excel
from scripts.workbook_checks.stored import MAIN
from udfs import FUNCTIONS
from workbook_templates.machinery.calculator.formula_tree import parse
from workbook_templates.machinery.calculator.references import parse_reference, template_of

_CALLS_ADD_IN = re.compile(rf"(?<![\w.])(?:{'|'.join(FUNCTIONS)})\(")
# These ask where a range is, and not what it holds.
_TEXT_OR_PLACE = re.compile(r'"[^"]*"|\b(?:ROW|COLUMN)S?\([^()]*\)')
_WORD = re.compile(r"[A-Za-z_][\w.]*")
_MOST_NAMED = 4


def refused_forms(stored):
    """Each fault as "place: rule: detail"."""
    faults = []
    for title, sheet in stored.sheets.items():
        faults += [f"{title}!{fault}" for fault in _rule_faults(sheet)]
        arrays = (cell for cell in stored.cells[title].values() if cell.is_array)
        faults += [f"{title}!{cell.address}: {fault}" for cell in arrays for fault in _array_faults(cell)]
    return faults + list(_circles(stored))


def _rule_faults(sheet):
    for rule in (*sheet.iter(f"{MAIN}conditionalFormatting"), *sheet.iter(f"{MAIN}dataValidation")):
        for formula in (part.text for part in rule.iter() if part.tag.startswith(f"{MAIN}formula")):
            if any(
                node.kind == "array" or node.operates(":") or (node.kind == "reference" and "!" in node.text)
                for node in parse(formula or "0").walk()
            ):
                yield (
                    f"{rule.get('sqref')}: rule: a conditional format or a validation cannot hold an array, a "
                    f"built range or another sheet's address; use a name, in {formula[:150]}"
                )


def _array_faults(cell):
    if "ROW(" in cell.formula or "COLUMN(" in cell.formula:
        indexes = (node for node in parse(cell.formula).walk() if node.calls("INDEX"))
        if any(
            inner.calls("ROW", "COLUMN") for node in indexes for at in node.parts[1:] for inner in at.walk()
        ):
            yield "array: in an array formula, ROW and COLUMN give INDEX an array; put them in a cell"
    if _CALLS_ADD_IN.search(cell.formula) and _longest_spelling(cell.formula) > excel.LONGEST_TEXT:
        yield "limit: VBA cannot enter so long an array formula, so Repair could not mend it"


def _longest_spelling(formula):
    """At most so many characters, with its "=". Excel counts references in the form R[-100]C[-10]."""
    corners = sum(1 + (":" in reference) for reference in template_of(formula)[1])
    return 1 + len(formula) + corners * (len("R[-100]C[-10]") - len("A1"))


def _circles(stored):
    """Excel calls it circular even where the cell is read in a branch that is not taken."""
    nodes, edges = {}, []

    def node(key):
        return nodes.setdefault(key, len(nodes))

    formulas = {
        title: {at: cell.formula for at, cell in cells.items() if cell.formula} | stored.array_formulas(title)
        for title, cells in stored.cells.items()
    }
    places = {title: np.array(list(found), int).reshape(-1, 2) for title, found in formulas.items()}
    numbers = {title: np.array([node((title, at)) for at in found], int) for title, found in formulas.items()}

    @cache
    def read_by(formula):
        template, references = template_of(_TEXT_OR_PLACE.sub("", formula))
        named = (read_by(stored.names[word]) for word in set(_WORD.findall(template)) & stored.names.keys())
        return set(references).union(*named)

    @cache
    def area(sheet, reference):
        title, top, left, bottom, right = parse_reference(reference)[0]
        title = title or sheet
        if top and left and (top, left) == (bottom, right):
            return node((title, (top, left)))
        rows, columns = places[title].T
        inside = (
            (rows >= top) & (rows <= (bottom or np.inf)) & (columns >= left) & (columns <= (right or np.inf))
        )
        number = node((title, reference))
        edges.extend((number, cell) for cell in numbers[title][inside].tolist())
        return number

    for title, found in formulas.items():
        for at, formula in found.items():
            edges += [(nodes[title, at], area(title, reference)) for reference in read_by(formula)]
    if not edges:
        return
    readers, read = np.array(edges).T
    graph = coo_array((np.ones(len(edges)), (readers, read)), (len(nodes), len(nodes)))
    groups = connected_components(graph, connection="strong")[1]
    keys = list(nodes)
    for group in np.unique(groups[readers][groups[readers] == groups[read]]):
        members = (keys[number] for number in np.flatnonzero(groups == group))
        cells = [
            f"{title}!{stored.cells[title][at].address}" for title, at in members if at in formulas[title]
        ]
        yield f"{cells[0]}: circular: {len(cells)} cells depend on themselves: {', '.join(cells[:_MOST_NAMED])}"
