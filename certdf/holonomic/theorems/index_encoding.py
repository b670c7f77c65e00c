"""The nodes and keys of spec/indices.md as JSON."""

from collections.abc import Callable, Collection, Iterator
from typing import Any

from certdf.errors import Undecided
from certdf.holonomic.expressions.index_nodes import IndexExpression, Product, Rounded
from certdf.holonomic.expressions.integer_parts import roundings_in
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.strands import Formula, formula_of


def formula_key(node: Node, index: str, declared: Collection[str]) -> dict[str, Any]:
    """The optional key of an interlacing. It is left out if `floor` or `ceiling` is the name of something else."""
    if not isinstance(node, Rounded) or any(name in declared for item in node.offered for name in _names(item)):
        return {}
    return {"formula": _formula(formula_of(node), index)}


def _names(expression: IndexExpression) -> Iterator[str]:
    for name, argument in roundings_in(expression):
        yield name
        yield from _names(argument)


def _formula(formula: Formula, index: str) -> dict[str, Any]:
    if formula.at is not None:
        return {"index": _expression(formula.at, index)}
    expressions = [_expression(expression, index) for expression in formula.expressions]
    return {"expressions": expressions, "parts": [_formula(part, index) for part in formula.parts]}


def _expression(expression: IndexExpression, index: str) -> list[dict[str, Any]]:
    return [
        {
            "coefficient": coefficient.text(index),
            "roundings": [{"name": name, "argument": _expression(argument, index)} for name, argument in roundings],
        }
        for coefficient, roundings in expression
    ]


def product_node(node: Product, position: Callable[[Node], int], declared: Collection[str]) -> dict[str, Any]:
    if "product" in declared:
        raise Undecided("a statement cannot show a product beside something that is named product; rename that")
    linear = [{"form": [a, b, c.text("")], "exponent": exponent} for (a, b, c), exponent in node.linear]
    factor = None if node.factor is None else position(node.factor)
    return {"op": "product", "factor": factor, "linear": linear, "lower": list(node.lower), "upper": list(node.upper)}
