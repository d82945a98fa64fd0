"""A formula as a tree, for the calculator and the lint."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from workbook_templates.machinery.calculator.references import PLACEHOLDER

_SHEET = r"(?:(?:'(?:[^']|'')+'|\w+)!)?"
_CELL, _COLUMN, _ROW = r"\$?[A-Z]{1,3}\$?\d+", r"\$?[A-Z]{1,3}", r"\$?\d+"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<text>"(?:[^"]|"")*")
    |(?P<array>\{{(?:"[^"]*"|[^}}])*\}})
    |(?P<error>{_SHEET}\#[A-Z/0]+[!?]?)
    |(?P<call>[A-Za-z_][\w.]*\()
    |(?P<reference>{PLACEHOLDER}|{_SHEET}(?:{_CELL}(?::{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w(.]))
    |(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)
    |(?P<boolean>(?:TRUE|FALSE)\b)
    |(?P<name>[A-Za-z_][\w.]*)
    |(?P<operator><=|>=|<>|\S))""",
    re.VERBOSE,
)
COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")
ARITHMETIC = ("+", "-", "*", "/", "^")
_STRENGTH = {**dict.fromkeys(COMPARISONS, 1), "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5, ":": 7}
# A sign binds more tightly than ^, as in Excel.
_SIGN_STRENGTH = 6
# Each token's kind and text, from the last to the next.
_Tokens = list[tuple[str, str]]


class Node(NamedTuple):
    """`kind` is a group of `_TOKEN`, or "omitted". Calls and operators have `parts`."""

    kind: str
    text: str = ""
    parts: tuple["Node", ...] = ()

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def calls(self, *names: str) -> bool:
        return self.kind == "call" and self.text in names

    def operates(self, *operators: str) -> bool:
        return self.kind == "operator" and self.text in operators

    @property
    def depth(self) -> int:
        return (self.kind == "call") + max((part.depth for part in self.parts), default=0)


def parse(formula: str) -> Node:
    """Raises SyntaxError."""
    found = [(str(token.lastgroup), token[0].lstrip()) for token in _TOKEN.finditer(formula)]
    tokens = [("end", ""), *reversed(found)]
    tree = _expression(tokens)
    _expect(tokens, "")
    return tree


def _expect(tokens: _Tokens, *wanted: str) -> str:
    if not tokens or tokens[-1][1] not in wanted:
        raise SyntaxError(f"expected {' or '.join(text or 'the end' for text in wanted)}")
    return tokens.pop()[1]


def _expression(tokens: _Tokens, weakest: int = 1) -> Node:
    node = _operand(tokens)
    if tokens[-1][1] == "%":
        node = Node("operator", tokens.pop()[1], (node,))
    while _STRENGTH.get(tokens[-1][1], 0) >= weakest:
        operator = tokens.pop()[1]
        node = Node("operator", operator, (node, _expression(tokens, _STRENGTH[operator] + 1)))
    return node


def _operand(tokens: _Tokens) -> Node:
    kind, text = tokens.pop()
    if kind == "call":
        return Node(kind, text[:-1], _arguments(tokens))
    if text in ("-", "+"):
        return Node("operator", text, (_expression(tokens, _SIGN_STRENGTH),))
    if text == "(":
        inner = _expression(tokens)
        _expect(tokens, ")")
        return inner
    if kind in ("operator", "end"):
        raise SyntaxError(f"unexpected {text or 'end'}")
    return Node(kind, text[1:-1].replace('""', '"') if kind == "text" else text)


def _arguments(tokens: _Tokens) -> tuple[Node, ...]:
    found = []
    while True:
        found.append(Node("omitted") if tokens[-1][1] in (",", ")") else _expression(tokens))
        if _expect(tokens, ",", ")") == ")":
            return () if found == [Node("omitted")] else tuple(found)
