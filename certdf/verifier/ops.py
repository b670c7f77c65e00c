"""The table from each `op` to the function that admits it, and the words that no name may take."""

from . import arithmetic, sequences, series
from .graph import Admit, Graph
from .nodes import Node, Sequence
from .ring import ONE
from .syntax import Fields, choice, integer


def polynomial(graph: Graph, fields: Fields) -> Node:
    kind = fields.get("kind", choice, ("sequence", "series"))
    value = fields.get("value", graph.quotient, kind)
    return (
        Sequence(graph.ring, value.at, lambda: value)
        if kind == "sequence"
        else arithmetic.polynomial(graph.ring, value)
    )


OPS: dict[str, Admit] = {
    "polynomial": polynomial,
    "add": lambda graph, fields: arithmetic.add(fields.each("terms", graph.node, least=1)),
    "negate": lambda graph, fields: arithmetic.add([fields.get("operand", graph.node)], -ONE),
    "multiply": lambda graph, fields: arithmetic.multiply(
        fields.get("left", graph.node), fields.get("right", graph.node)
    ),
    "power": lambda graph, fields: arithmetic.power(fields.get("base", graph.node), fields.get("exponent", integer, 0)),
    "ratio": sequences.ratio,
    "named": sequences.named,
    "binomial": sequences.factorial_product,
    "pochhammer": sequences.factorial_product,
    "reindex": sequences.reindex,
    "sum": sequences.partial_sum,
    "interlace": sequences.interlace,
    "coefficients": sequences.coefficients,
    "recurrence": sequences.recurrence,
    "divide": series.divide,
    "raise": series.raise_to,
    "derivative": series.derivative,
    "integral": series.integral,
    "generating": series.generating,
    "compose": series.compose,
    "function": series.function,
    "differential": series.differential,
    "algebraic": series.algebraic,
}

WORDS = "binomial pochhammer sum diff integral subs coefficient interlace sqrt oo O I e Gamma lambertw root Q Pi"
RESERVED = {*sequences.NAMED, *series.FUNCTIONS, *WORDS.split(), "for", "all", "where", "and", "over"} - {"geometric"}
