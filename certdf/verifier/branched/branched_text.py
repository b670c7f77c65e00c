"""How branched series, and their definitions, are printed. Any other node is spelled as the one on series is."""

from collections.abc import Sequence
from typing import Any

from ..exact import series_text
from ..kernel.node import Node
from ..kernel.ring import Scalar
from ..kernel.statement import Index, Printer, Text, add, call, monomial, multiply, power


def front(printer: Printer, exponent: Scalar, log: int) -> Text:
    """z^exponent·log(z)^log."""
    shown = printer.quotient(exponent)
    root = call("sqrt", printer.local) if shown.string == "1/2" else power(printer.local, shown)
    return multiply(Text("1") if shown.string == "0" else root, monomial(call("log", printer.local), log))


def expansion(printer: Printer, starts: Sequence[Any]) -> Text:
    """Each O stands for a power series."""
    products = []
    for exponent, rows in starts:
        for log, row in enumerate(rows):
            bracket = Text(f"({series_text.first_terms(printer, row)})")
            products.append(multiply(front(printer, exponent, log), bracket))
    return add(products)


def describe(printer: Printer, node: Node, at: Index, depth: int) -> Text:
    if node.keys["op"] == "branched":
        return printer.node(node.keys["series"], at, depth)
    return series_text.describe(printer, node, at, depth)


def definition(printer: Printer, keys: dict[str, Any], right: Text) -> str:
    name, left = keys["name"], series_text.left_side(printer, keys)
    return f"{name} is the solution with {left} = {right}; {name} = {expansion(printer, keys['initial'])}"
