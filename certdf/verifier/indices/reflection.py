"""The node `reflect`: a two-sided named sequence at −n (spec/indices.md, Falling indices)."""

from typing import Any

from ..exact.named_sequences import TWO_SIDED, row_of
from ..exact.sequence import Sequence, windowed
from ..exact.sequence_text import moved
from ..kernel.domains import NATURALS
from ..kernel.graph import Graph
from ..kernel.statement import Index, Printer, Text
from ..kernel.stops import require
from ..kernel.syntax import Fields


def admit_reflect(graph: Graph, fields: Fields) -> Sequence:
    """If Σ p_i(m) a(m + i) = 0 for all m < 0, then b(n) = a(−n) has Σ p_(r−i)(−n − r) b(n + i) = 0 for n ≥ 0.

    That is the equation at m = −n − r. The row of the table holds there, unlike an operator that a step has given a.
    """
    ring, child = graph.ring, fields.get("sequence", graph.sequence)
    keys = child.keys
    require(keys["op"] == "named" and keys["name"] in TWO_SIDED, "the sequence is not a two-sided named one")
    row = [ring.lift(p) for p in row_of(graph, keys).operator]
    require(row[0] and min(row[0].integer_roots, default=0) >= 0, "the sequence does not go on backwards")
    sequence = windowed(graph.generators, lambda n: child.term(-n))
    sequence.adopt([p.at_line(-1, 1 - len(row)) for p in reversed(row)], NATURALS)
    return sequence


class FallingPrinter(Printer):
    def index(self, index: Index) -> Text:
        """With the positive terms first, as in 3 − 2n."""
        names = sorted(index, key=lambda name: (self.quotient(index[name]).string[0] == "-", name == "1"))
        return self.linear((index[name], Text(name)) for name in names)


def describe(printer: Printer, keys: dict[str, Any], at: Index, depth: int) -> Text:
    """A named sequence has no definition under it, so it can have a printer of its own."""
    return FallingPrinter(printer.graph).node(keys["sequence"], moved(at, -1, 0), depth)
