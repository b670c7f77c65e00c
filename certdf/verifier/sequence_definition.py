"""A sequence that is defined by a recurrence and initial terms (spec/exact.md, Definitions)."""

from flint import fmpq

from .graph import Graph
from .limits import SHIFT, require
from .ring import ZERO, Fraction, Scalar
from .sequence import Sequence, unroll
from .syntax import Fields, integer, pair


def admit_recurrence(graph: Graph, fields: Fields) -> Sequence:
    def right_side(n: int) -> Scalar:
        return right.term(n - offset) if right else ZERO

    def term(n: int) -> Scalar:
        require(n >= first, f"{name} is undefined at index {n}")
        return terms(n)

    def form() -> Fraction:
        if right is None:
            return sequence.recurrence().form(1, 0)
        ring.raise_threshold(start)
        ring.budget.check(SHIFT, -offset)
        shifted = right.form
        for _ in range(-offset):
            shifted = ring.shift(shifted)
        return ring.shift_window(operator, shifted)

    ring, name, offset = graph.ring, fields.get("name", graph.declare), fields.get("offset", integer)
    # From here on the equation at n is the one whose first term is a(n).
    operator = [p.at_line(1, -offset) for p in fields.get("coefficients", graph.operator, "sequence")]
    right, start = fields.optional("right", graph.sequence), fields.get("from", integer)
    initial = fields.each("initial", pair, graph.scalar, least=1)
    given, first, order, roots = dict(initial), initial[0][0], len(operator) - 1, operator[-1].integer_roots
    require([m for m, _ in initial] == sorted(given), "the indices of the initial terms do not rise")
    require(start + offset >= first, "the equation uses a term before the first")
    for free in (range(first, start + offset + order), [n + order for n in roots if n >= start + offset]):
        for m in free:
            require(m in given, f"the equation leaves {name}({fmpq(m)!s:.40}) free, and it is not given")
    if right:
        require(offset <= 0, "a recurrence with a right side has a positive offset")
        _ = right.form  # Its form makes it defined from the threshold on.
        right.require_defined(start, ring.threshold)
    terms, sequence = unroll(ring, operator, given, right_side), Sequence(ring, term, form)
    for n in (m - order for m in given if m - order >= start + offset):
        left_side = ring.dot([(p.at(n), terms(n + i)) for i, p in enumerate(operator)])
        require(left_side == right_side(n), f"the given {name}({n + order}) contradicts the equation")
    if right is None:
        sequence.adopt(operator, start + offset)
    return sequence
