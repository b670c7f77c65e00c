"""Far terms: which known recurrence can jump to them, and from where (spec/exact.md, Claims)."""

from collections.abc import Iterator
from functools import reduce

from flint import fmpq, fmpz, fmpz_poly

from ..kernel.node import Node
from ..kernel.ring import ZERO, Operator, Scalar
from .companion import terms_from
from .recurrence import Recurrence
from .sequence import Sequence
from .series import Series

# Within this distance, stepping is faster than multiplying matrices.
NEAR = 500

# With `terms`, the keys of the children that a sequence's term at n needs only at n.
TERMWISE = ("operand", "left", "right", "base", "numerator", "denominator")


def far_terms(node: Node, indices: range) -> Iterator[Scalar]:
    """The terms at consecutive indices, without those before them where a recurrence allows it."""
    if isinstance(node, Sequence):
        for n in indices:
            reach(node, n)
            yield node.term(n)
    elif isinstance(node, Series) and (jumped := jump_series(node, indices)):
        yield from jumped
    else:
        yield from map(node.term, indices)


def reach(sequence: Sequence, n: int) -> None:
    """Store the far terms that the sequence's term at n needs, so that computing it does not step all the way."""
    keys = sequence.keys
    # A power is faster by itself than by its recurrence.
    if n in sequence.terms or keys["op"] == "named" and keys["name"] == "geometric":
        return
    if keys["op"] == "coefficients" and is_far(keys["series"], n):
        sequence.find_recurrence()
    if sequence.known and reach_by_recurrence(sequence, sequence.known, n):
        return
    if keys["op"] == "reindex":
        reach(keys["sequence"], keys["index"].at(n))
    elif keys["op"] == "interlace":
        reach(keys["strands"][n % len(keys["strands"])], n // len(keys["strands"]))
    elif keys["op"] in ("add", "negate", "multiply", "power", "ratio"):
        for child in keys.get("terms") or [keys[key] for key in TERMWISE if key in keys]:
            reach(child, n)
            child.term(n)


def reach_by_recurrence(sequence: Sequence, known: Recurrence, n: int) -> bool:
    """Step on from stored terms that are near n, or else jump there. False if neither applies."""
    terms = sequence.terms
    nearby = range(n, max(n - NEAR, known.start), -1)
    gap = next((m for m in nearby if m - 1 in terms), None)
    if gap is not None and gap - known.order >= known.start and all(m in terms for m in range(gap - known.order, gap)):
        sequence.require_defined(gap, n)
        return True
    indices = range(n, n + known.order)
    if values := jump(sequence, known.operator, known.start, indices):
        terms.update(zip(indices, map(sequence.ring.keep, values), strict=True))
    return bool(values)


def is_far(series: Series, n: int) -> bool:
    equation = series.equation
    return equation is not None and worthwhile(equation.top - equation.bottom, n - series.end)


def jump_series(series: Series, indices: range) -> list[Scalar] | None:
    if series.equation is None or not is_far(series, indices.start):
        return None
    operator = series.equation.recurrence()
    # The recurrence at n determines the term at n + order, unless that index is free.
    order = len(operator) - 1
    free = [m + 1 for m in series.equation.free_indices if m < indices.stop + order]
    return jump(series, operator, max([series.low, *free]) - order, indices)


def worthwhile(order: int, distance: int) -> bool:
    return distance > NEAR + 20 * order**2


def jump(node: Node, operator: Operator, start: int, indices: range) -> list[Scalar] | None:
    """The terms at the indices, by a recurrence that holds and determines its last term from `start` to past them.

    None means that stepping is the better or the only way.
    """
    ring, order = node.ring, len(operator) - 1
    has_parameter = any(not isinstance(part.scalar, fmpq) for p in operator for part in p.parts)
    if has_parameter or not worthwhile(order, indices.start - start):
        return None
    if order == 0:
        return [ZERO] * len(indices)
    state = [node.term(n) for n in range(start, start + order)]
    if not all(isinstance(value, fmpq) for value in state):
        return None
    values = terms_from(node.budget, integral(operator), state, start, indices.start)[: len(indices)]
    for n in range(indices.start, indices.stop - order):
        values.append(ring.keep(ring.solve([p.at(n) for p in operator], values[-order:])))
    return values


def integral(operator: Operator) -> list[fmpz_poly]:
    """An operator over Q, with its denominators cleared."""
    common = reduce(fmpz.lcm, [fmpq(unit).q for p in operator for unit, _ in p.parts], fmpz(1))
    return [sum((part * (unit * common).numerator for unit, part in p.parts), fmpz_poly()) for p in operator]
