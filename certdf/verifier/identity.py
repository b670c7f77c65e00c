"""The claim `identity` (spec/exact.md, Claims)."""

from .graph import Graph
from .limits import require
from .statement import Printer, Theorem
from .steps import read_sides
from .syntax import Fields


def check_claim(graph: Graph, fields: Fields) -> Theorem:
    left, right, start = read_sides(graph, fields)
    require((left, right, start) in graph.equalities, "no equal step has the same left, right and from")
    printer = Printer(graph)
    scope = f"as series in {graph.variable} at 0" if start is None else f"for all {graph.index} >= {start}"
    statement = printer.statement(f"{printer.expression(left)} = {printer.expression(right)} {scope}")
    return Theorem("proved", statement, graph.equalities[left, right, start])
