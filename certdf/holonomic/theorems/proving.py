"""Deciding whether two sequences or two series are equal."""

from collections.abc import Iterable
from contextlib import suppress

from certdf.algebra.ratio import Ratio
from certdf.errors import LimitExceeded, Undecided
from certdf.holonomic.closure.steps import Equal
from certdf.holonomic.closure.workspace import Workspace
from certdf.holonomic.expressions import build, nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import Names, parameters
from certdf.holonomic.theorems import branched_results
from certdf.holonomic.theorems.distinctness import Indistinct, require_distinct
from certdf.holonomic.theorems.encoding import Encoder, Json
from certdf.holonomic.theorems.quotients import Clearing, multiplied

_FIRST_LOOK = 4
_LAST_RESORT = 48
_LAST_RESORT_WITH_PARAMETERS = 10


def decide(left: Node, right: Node, start: int, names: Names) -> Json:
    """The certificate of the identity, or of its first failure. Sequences are compared from `start` on."""
    workspace = Workspace(names)
    difference = nodes.Add((left, nodes.Negate(right)))
    workspace.admit(left)
    workspace.admit(right)
    if any(map(workspace.branches.is_branched, (left, right))):
        return branched_results.decide(workspace, left, right)
    if left.kind == "series":
        start = min(map(workspace.terms.series.low, (left, right)))
    try:
        if left.kind == "sequence":
            workspace.check_defined(difference, start)
        if refutation := _refute(workspace, left, right, start, range(start, start + _FIRST_LOOK)):
            return refutation
        operator = workspace.annihilator(difference)
        indices = workspace.decisive_indices(left, right, start, operator)
    except Indistinct:
        raise
    except Undecided as reason:
        if left.kind == "series" and not isinstance(reason, LimitExceeded):
            with suppress(Undecided):
                return _decide_quotients(workspace, left, right, start)
        return _refute_or_give_up(workspace, left, right, start, reason)
    workspace.speed_up(difference, max(indices, default=0))
    if refutation := _refute(workspace, left, right, start, indices):
        return refutation
    workspace.record_equal(left, right, start, operator)
    encoder = Encoder(workspace, left, right)
    return encoder.certificate({"kind": "identity", **sides(encoder, left, right, start)})


def _decide_quotients(workspace: Workspace, left: Node, right: Node, start: int) -> Json:
    """The difference times a common denominator may be D-finite when the difference is not known to be."""
    cleared, below = Clearing(workspace).quotient(nodes.Add((left, nodes.Negate(right))))
    multiplier = multiplied(build.constant("series", 1), below)
    operator, series = workspace.annihilator(cleared), workspace.terms.series
    workspace.form(multiplier)
    valuation = series.valuation(multiplier, "the common denominator")
    last = max(workspace.decisive_indices(cleared, cleared, 0, operator), default=start + valuation)
    if refutation := _refute(workspace, left, right, start, range(start, last - valuation + 1)):
        return refutation
    workspace.steps.append(Equal(left, right, None, operator, (), multiplier))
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
            require_distinct(*values)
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
