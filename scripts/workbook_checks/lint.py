"""Formulas and names that Excel 2016 would refuse, or would calculate otherwise than LibreOffice."""

import re
from collections import defaultdict
from itertools import combinations

from openpyxl.utils.cell import range_boundaries
from openpyxl.worksheet.cell_range import CellRange

from scripts.workbook_checks import excel_2016 as excel
from scripts.workbook_checks.excel_forms import refused_forms
from scripts.workbook_checks.stored import MAIN, Stored
from udfs import FUNCTIONS
from workbook_templates.machinery.calculator.formula_tree import ARITHMETIC, COMPARISONS, parse

_ROW_NUMBER = re.compile(r"(?<=[A-Z$])\d+\b")
LIKE_A_CELL = re.compile(r"[A-Z]{1,3}\d+|R\d*(C\d*)?|C\d*", re.IGNORECASE)
_DECIMAL = re.compile(r"\d[.,]\d|^[<>=]*[.,]\d")


def lint(workbook, addin=False):
    """Each fault as "place: rule: detail". With `addin`, formulas may call the add-in's functions."""
    stored = Stored(workbook)
    rules, faults = _Rules(stored, addin), [*_name_faults(stored), *refused_forms(stored)]
    for title, sheet in stored.sheets.items():
        faults += [f"{title}: {fault}" for fault in _sheet_faults(sheet)]
        # A column's formulas differ only in their row numbers, so one stands for all.
        distinct = {
            (_ROW_NUMBER.sub("#", formula), is_array): (place, formula, is_array)
            for place, formula, is_array in reversed(list(_formulas(stored, title)))
        }
        for place, formula, is_array in reversed(distinct.values()):
            found = dict.fromkeys(rules.faults(title, formula, is_array))
            faults += [f"{title}!{place}: {fault}, in {formula[:150]}" for fault in found]
    return faults


def _formulas(stored, title):
    yield from ((c.address, c.formula, c.is_array) for c in stored.cells[title].values() if c.formula)
    for kind in ("conditionalFormatting", "dataValidation"):
        for rule in stored.sheets[title].iter(MAIN + kind):
            for element in rule.iter():
                if element.tag.startswith(f"{MAIN}formula") and element.text:
                    # Excel calculates these as array formulas.
                    yield f"{rule.get('sqref')} ({kind})", element.text, True


def _name_faults(stored):
    for name, definition in stored.names.items():
        if name.upper() in {*FUNCTIONS, *excel.FUNCTIONS}:
            yield f"{name}: name: it shadows a function"
        if LIKE_A_CELL.fullmatch(name) or not re.fullmatch(r"[A-Za-z_][\w.]{0,254}", name):
            yield f"{name}: name: Excel does not allow it"
        if "#REF!" in definition:
            yield f"{name}: name: it refers to nothing"


def _sheet_faults(sheet):
    for formula in sheet.iter(f"{MAIN}f"):
        if formula.get("t") == "shared" and formula.get("ref"):
            yield f"shared: Excel allows few formulas to be shared, so write {formula.get('ref')} out in full"
    merged = [CellRange(cells.get("ref")) for cells in sheet.iter(f"{MAIN}mergeCell")]
    arrays = [CellRange(f.get("ref")) for f in sheet.iter(f"{MAIN}f") if f.get("t") == "array"]
    for one, other in combinations(merged, 2):
        if not one.isdisjoint(other):
            yield f"merged: {one} overlaps {other}"
    for array in arrays:
        if any(not array.isdisjoint(cells) for cells in merged):
            yield f"merged: the array formula in {array} lies in merged cells"
    for rule in sheet.iter(f"{MAIN}dataValidation"):
        texts = (rule.get("prompt", ""), rule.get("error", ""), rule.findtext(f"{MAIN}formula1", ""))
        if max(map(len, texts)) > excel.LONGEST_TEXT:
            yield f"limit: the validation of {rule.get('sqref')} has a text of over 255 characters"


class _Rules:
    def __init__(self, stored, addin):
        self.addin_functions = set(FUNCTIONS) if addin else set()
        self.names = {name.lower(): definition for name, definition in stored.names.items()}
        self.booleans = defaultdict(list)
        for title, cells in stored.cells.items():
            self.booleans[title] = [position for position, cell in cells.items() if type(cell.value) is bool]
        self.sheet, self.is_array_formula = "", False

    def faults(self, sheet, formula, is_array):
        self.sheet, self.is_array_formula = sheet, is_array
        try:
            tree = parse(formula)
        except SyntaxError as error:
            yield f"syntax: {error.msg}"
            return
        if len(formula) > excel.LONGEST_FORMULA:
            yield f"limit: {len(formula)} characters"
        if tree.depth > excel.DEEPEST_NESTING:
            yield f"limit: functions nested {tree.depth} deep"
        for node in tree.walk():
            for rule in (self._unknown, too_large, _locale, self._booleans):
                yield from rule(node)
        if not is_array and self._is_many(tree):
            yield "array: the result is several cells, of which Excel 2016 takes the one in this row"
        yield from self._arrays(tree, is_array)

    def _unknown(self, node):
        if node.kind == "call" and node.text not in excel.FUNCTIONS and node.text not in self.addin_functions:
            spelled = f"_xlfn.{node.text}" in excel.FUNCTIONS
            yield f"function: {node.text} " + (
                "needs the prefix _xlfn." if spelled else "is not in Excel 2016"
            )
        if node.calls(*excel.VOLATILE):
            yield f"volatile: {node.text} recalculates after every edit"
        if node.kind == "name" and node.text.lower() not in self.names:
            yield f"name: {node.text} is not defined"
        if node.kind == "error" and node.text.endswith("#REF!"):
            yield "name: a reference to nothing"

    def _resolved(self, node):
        is_defined = node.kind == "name" and node.text.lower() in self.names
        return parse(self.names[node.text.lower()]) if is_defined else node

    def _is_many(self, node):
        """Whether this would be several values, were it calculated as an array."""
        node = self._resolved(node)
        if node.kind == "reference":
            first, _, last = node.text.rpartition("!")[2].replace("$", "").partition(":")
            return bool(last) and (first != last or first.isalpha() or first.isdigit())
        if node.kind == "array" or node.operates(":") or node.calls("MMULT", "MINVERSE", "FREQUENCY"):
            return True
        if node.calls("INDEX"):
            return any(part.kind == "omitted" or part.text == "0" for part in node.parts[1:])
        if node.calls("ROW", "COLUMN"):
            return any(map(self._is_many, node.parts))
        return any(self._is_many(part) for i, part in enumerate(node.parts) if not self._gathers(node, i))

    def _gathers(self, node, position):
        """Whether this argument is one that takes many values."""
        return node.kind == "call" and (
            node.text in self.addin_functions
            or position in excel.TAKES_RANGE.get(node.text, ())
            or position in excel.TAKES_ARRAY.get(node.text, ())
        )

    def _arrays(self, node, as_array):
        """LibreOffice and Excel 365 calculate arrays in places where Excel 2016 takes a single cell."""
        if node.calls("ROW", "COLUMN") and self._is_many(node) and not as_array:
            yield f"array: {node.text} on several cells needs an array formula"
        for position, part in enumerate(node.parts):
            name = node.text if node.kind == "call" else ""
            passes_a_range = name in ("IF", "CHOOSE") and position and self._is_reference(part)
            if self._is_many(part) and not (self._gathers(node, position) or node.operates(":")):
                if position in excel.NEVER_AN_ARRAY.get(name, ()):
                    yield f"array: {name} takes one value here, even in an array formula"
                elif self.is_array_formula or passes_a_range or self._is_constant(part):
                    pass
                elif name in excel.NEEDS_ARRAY_FORMULA or not as_array:
                    yield f"array: {node.text} on several cells needs an array formula"
            yield from self._arrays(part, as_array or position in excel.TAKES_ARRAY.get(name, ()))

    def _is_reference(self, node):
        node = self._resolved(node)
        if node.calls("IF", "CHOOSE"):
            return all(self._is_reference(part) for part in node.parts[1:] if self._is_many(part))
        return node.kind == "reference" or node.operates(":") or node.calls("INDEX")

    def _is_constant(self, node):
        """An array that comes from {1,2,3} alone is calculated in any formula."""
        many = [part for part in node.parts if self._is_many(part)]
        return node.kind == "array" or (bool(many) and all(map(self._is_constant, many)))

    def _is_boolean(self, node):
        node = self._resolved(node)
        if node.kind == "reference":
            title, _, address = node.text.rpartition("!")
            left, top, right, bottom = range_boundaries(address)
            return any(
                (top or 1) <= row <= (bottom or row) and (left or 1) <= column <= (right or column)
                for row, column in self.booleans[title.strip("'") or self.sheet]
            )
        if node.calls("IF", "IFERROR"):
            return any(map(self._is_boolean, node.parts[node.text == "IF" :]))
        return node.kind == "boolean" or node.operates(*COMPARISONS) or node.calls(*excel.GIVES_BOOLEAN)

    def _booleans(self, node):
        """To LibreOffice TRUE is the number 1. To Excel it is no number, and as text it is in the user's language."""
        if node.calls(*excel.NUMBERS_ONLY):
            for part in node.parts:
                # SUM(A1>0,B1>0) counts in both.
                counted = node.text not in ("ISNUMBER", "SUMPRODUCT") and not self._is_many(part)
                if self._is_boolean(part) and not (counted and not self._is_reference(part)):
                    yield f"boolean: {node.text} does not take TRUE as 1 in Excel"
        elif node.operates("&") and any(map(self._is_boolean, node.parts)):
            yield "boolean: joined to text, TRUE is 1 in LibreOffice and a word in Excel"
        elif node.operates(*COMPARISONS) or node.calls("MATCH", "COUNTIF"):
            pair = node.parts[:2]
            if any(part.kind == "number" for part in pair) and any(map(self._is_boolean, pair)):
                yield "boolean: compared with a number, which TRUE never equals in Excel"


def too_large(node):
    if node.kind == "text" and len(node.text) > excel.LONGEST_TEXT:
        yield f"limit: a text of {len(node.text)} characters"
    if len(node.parts) > excel.MOST_ARGUMENTS:
        yield f"limit: {len(node.parts)} arguments"


def _locale(node):
    """What depends on the user's language or system."""
    if node.calls("TEXT") and not (
        node.parts[1].kind == "text" and re.fullmatch("[0#%]+", node.parts[1].text)
    ):
        yield "locale: TEXT reads its format in the user's language; use FIXED"
    if node.calls("VALUE", "DATEVALUE") or (node.calls("_xlfn.NUMBERVALUE") and len(node.parts) < 3):
        yield f"locale: {node.text} reads text with the user's decimal mark"
    if node.calls("CHAR") and node.parts[0].kind == "number" and float(node.parts[0].text) > 127:
        yield "locale: CHAR above 127 is another character on a Mac; use UNICHAR or the character itself"
    converts = node.operates(*ARITHMETIC) or node.calls("COUNTIF", "COUNTIFS", "SUMIF", "SUMIFS", "AVERAGEIF")
    if converts and any(part.kind == "text" and _DECIMAL.search(part.text) for part in node.parts):
        yield "locale: a decimal in quotes is read with the user's decimal mark"
