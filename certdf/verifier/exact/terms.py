"""The claim `terms` (spec/exact.md, Claims)."""

from ..kernel.budget import TERMS
from ..kernel.graph import Graph
from ..kernel.statement import Printer, Theorem, call
from ..kernel.stops import require
from ..kernel.syntax import Fields, integer
from .far_terms import far_terms


def check_terms(graph: Graph, fields: Fields) -> Theorem:
    """The terms are computed, and are the given values (spec/exact.md, Claims)."""
    node, start = fields.get("node", graph.node), fields.get("from", integer)
    values = fields.each("values", graph.scalar, least=1)
    graph.budget.check(TERMS, len(values))
    indices = range(start, start + len(values))
    for index, term, value in zip(indices, far_terms(node, indices), values, strict=True):
        require(term == value, f"the term at index {index} is not the given value")

    printer, n = Printer(graph), graph.index
    where = f"{n} = {start}" if len(values) == 1 else f"{n} = {start}..{indices[-1]}"
    listed = ", ".join(str(printer.quotient(value)) for value in values)
    if node.kind == "series":
        subject = call("coefficient", printer.expression(node, depth=1), printer.local, n)
        claim = f"{subject} = {listed} for {where}, {printer.as_series}"
    else:
        subject = printer.expression(node)
        claim = f"{subject} = {listed} for {where}"
    data = {**fields.as_written("node", "from", "values"), "subject": str(subject), "nodes": graph.without_hints()}
    return printer.theorem("proved", claim, f"terms computed and compared at {where}", data)
