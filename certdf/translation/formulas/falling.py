"""Sequences at an index that falls as n rises."""

from certdf.errors import Undecided
from certdf.holonomic.expressions import build, nodes, tables
from certdf.holonomic.expressions.index_nodes import Reflected
from certdf.holonomic.expressions.nodes import Line, Node


def at_any_line(sequence: Node, index: Line, name: str) -> Node:
    """A falling index needs a named sequence whose recurrence goes on backwards."""
    if index.step >= 0:
        return build.reindex(sequence, index)
    opposite = Line(-index.step, -index.offset)
    match sequence:
        case nodes.Reindex(inner, line):
            return at_any_line(inner, Line(line.step * index.step, line.at(index.offset)), name)
        case Reflected(inner):
            return build.reindex(inner, opposite)
        case nodes.Named() if tables.named_sequence(sequence).two_sided:
            return build.reindex(Reflected(sequence), opposite)
        case nodes.Named():
            reason = f"{'this power' if sequence.name == 'geometric' else name} has no terms at negative indices"
        case _:
            reason = f"that needs a recurrence at negative indices, as fibonacci has, and none is known for {name}"
    raise Undecided(f"this sequence cannot be read at a falling index: {reason}")
