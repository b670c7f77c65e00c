"""The claim `identity` (spec/exact.md, Claims)."""

from ..kernel.graph import Graph
from ..kernel.statement import ATOM, Printer, Theorem
from ..kernel.stops import require
from ..kernel.syntax import Fields
from .steps import read_sides


def check_identity(graph: Graph, fields: Fields) -> Theorem:
    """An `equal` step has proved the same two sides equal, from the same index (spec/exact.md, Claims)."""
    sides = read_sides(graph, fields)
    require(sides in graph.equalities, "no equal step has the same left, right and from")

    printer, equality = Printer(graph), graph.equalities[sides]
    if sides.start is None:
        scope, law = printer.as_series, "a differential equation"
        places = ", ".join(f"{printer.local.within(ATOM)}^{m}" for m in equality.compared)
    else:
        scope, law = f"for all {graph.index} >= {sides.start}", "a recurrence"
        places = f"{graph.index} = {sides.start}" + (f"..{equality.compared[-1]}" if len(equality.compared) > 1 else "")
    terms = f"terms compared at {places}" if equality.compared else "it leaves no term free"
    subject = "the difference times a common denominator" if equality.is_multiplied else "the difference"
    method = f"{subject} satisfies {law} of order {equality.order}; {terms}"
    texts = [str(printer.expression(side)) for side in (sides.left, sides.right)]
    data = {**fields.as_written("left", "right", "from"), "sides": texts, "nodes": graph.without_hints()}
    return printer.theorem("proved", f"{texts[0]} = {texts[1]} {scope}", method, data)
