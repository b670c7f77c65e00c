"""The claim `identity` (spec/exact.md, Claims)."""

from .graph import Graph
from .limits import require
from .statement import Printer, Theorem
from .steps import read_sides
from .syntax import Fields


def check_claim(graph: Graph, fields: Fields) -> Theorem:
    left, right, start = read_sides(graph, fields)
    require((left, right, start) in graph.equalities, "no equal step has the same left, right and from")
    printer, (order, free) = Printer(graph), graph.equalities[left, right, start]
    if start is None:
        scope, law = f"as series in {graph.variable} at 0", "a differential equation"
        compared = ", ".join(f"{graph.variable}^{m}" for m in free)
    else:
        scope, law = f"for all {graph.index} >= {start}", "a recurrence"
        compared = f"{graph.index} = {start}" + (f"..{free[-1]}" if len(free) > 1 else "")
    sides = [str(printer.expression(side)) for side in (left, right)]
    terms = f"terms compared at {compared}" if free else "it leaves no term free"
    method = f"the difference satisfies {law} of order {order}; {terms}"
    data = {**fields.as_written("left", "right", "from"), "sides": sides, "nodes": graph.without_hints()}
    return printer.theorem("proved", f"{sides[0]} = {sides[1]} {scope}", method, data)
