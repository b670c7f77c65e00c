"""Deciding whether two sequences or two series are equal."""

from collections.abc import Iterable
from contextlib import suppress

from certdf.algebra.ratio import Ratio
from certdf.errors import Undecided
from certdf.holonomic.closure.workspace import Workspace
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import Names, parameters
from certdf.holonomic.theorems.encoding import Encoder, Json

_FIRST_LOOK = 4
_LAST_RESORT = 48
_LAST_RESORT_WITH_PARAMETERS = 10


def decide(left: Node, right: Node, start: int, names: Names) -> Json:
    """The certificate of the identity, or of its first failure. Sequences are compared from `start` on."""
    workspace = Workspace(names)
    difference = nodes.Add((left, nodes.Negate(right)))
    workspace.admit(left)
    workspace.admit(right)
    if left.kind == "series":
        start = min(map(workspace.terms.series.low, (left, right)))
    try:
        if left.kind == "sequence":
            workspace.check_defined(difference, start)
        if refutation := _refute(workspace, left, right, start, range(start, start + _FIRST_LOOK)):
            return refutation
        operator = workspace.annihilator(difference)
        indices = workspace.decisive_indices(left, right, start, operator)
    except Undecided as reason:
        return _refute_or_give_up(workspace, left, right, start, reason)
    workspace.speed_up(difference, max(indices, default=0))
    if refutation := _refute(workspace, left, right, start, indices):
        return refutation
    workspace.record_equal(left, right, start, operator)
    encoder = Encoder(workspace, left, right)
    return encoder.certificate({"kind": "identity", **sides(encoder, left, right, start)})


def sides(encoder: Encoder, left: Node, right: Node, start: int) -> Json:
    return {
        "left": encoder.position(left),
        "right": encoder.position(right),
        "from": start if left.kind == "sequence" else None,
    }


def _refute(workspace: Workspace, left: Node, right: Node, start: int, indices: Iterable[int]) -> Json | None:
    agreeing: list[tuple[int, Ratio]] = []
    for index in indices:
        values = workspace.value(left, index), workspace.value(right, index)
        if values[0] != values[1]:
            encoder = Encoder(workspace, left, right)
            found = {
                "agreeing": encoder.pairs(tuple(agreeing)),
                "index": index,
                "values": encoder.quotients(left, values),
            }
            return encoder.certificate({"kind": "difference", **sides(encoder, left, right, start), **found})
        agreeing.append((index, values[0]))
    return None


def _refute_or_give_up(workspace: Workspace, left: Node, right: Node, start: int, reason: Undecided) -> Json:
    """Without an operator a difference in the first terms still refutes."""
    count = _LAST_RESORT_WITH_PARAMETERS if parameters(left, right) else _LAST_RESORT
    with suppress(Undecided):
        if refutation := _refute(workspace, left, right, start, range(start, start + count)):
            return refutation
        reason = type(reason)(f"{reason}. The first {count} terms of the two sides agree, which proves nothing")
    raise reason
