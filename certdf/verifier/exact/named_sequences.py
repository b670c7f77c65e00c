"""The node `named`: each row of the table is a recurrence with its first terms (spec/exact.md, Sequences)."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..kernel.domains import NATURALS
from ..kernel.graph import Graph
from ..kernel.ring import ONE, Fraction, Scalar
from ..kernel.stops import require
from ..kernel.syntax import Fields, choice, null
from .sequence import Sequence, unroll, windowed


class Row(NamedTuple):
    """p_0, p_1, ... and a(0), a(1), ..."""

    operator: list[Any]
    initial: list[Any]


NAMED: dict[str, Callable[[Fraction, Any], Row]] = {
    "geometric": lambda n, x: Row([-x, 1], [1]),
    "factorial": lambda n, x: Row([-n - 1, 1], [1]),
    "fibonacci": lambda n, x: Row([-1, -1, 1], [0, 1]),
    "lucas": lambda n, x: Row([-1, -1, 1], [2, 1]),
    "catalan": lambda n, x: Row([-4 * n - 2, n + 2], [1]),
    "harmonic": lambda n, x: Row([n + 1, -2 * n - 3, n + 2], [0, 1]),
    "hermite": lambda n, x: Row([2 * n + 2, -2 * x, 1], [1, 2 * x]),
    "legendre": lambda n, x: Row([n + 1, -(2 * n + 3) * x, n + 2], [1, x]),
    "laguerre": lambda n, x: Row([n + 1, -2 * n - 3 + x, n + 2], [1, -x + 1]),
    "chebyshev_t": lambda n, x: Row([1, -2 * x, 1], [1, x]),
    "chebyshev_u": lambda n, x: Row([1, -2 * x, 1], [1, 2 * x]),
}
WITHOUT_ARGUMENT = ("factorial", "fibonacci", "lucas", "catalan", "harmonic")
TWO_SIDED = ("geometric", "fibonacci", "lucas", "chebyshev_t", "chebyshev_u")


def admit_named(graph: Graph, fields: Fields) -> Sequence:
    """The solution of its row for n ≥ 0. A two-sided one goes on backwards, if its p_0 is not 0."""
    ring, name = graph.ring, fields.get("name", choice, NAMED)
    x: Scalar = fields.get("argument", null if name in WITHOUT_ARGUMENT else graph.scalar)
    row = NAMED[name](ring.variable, x)
    operator = [ring.lift(p) for p in row.operator]
    initial = [ring.lift(value).scalar() for value in row.initial]
    forwards = unroll(ring, operator, dict(enumerate(initial)))
    # A two-sided recurrence has constant coefficients, so reversing them reverses the sequence.
    backwards = unroll(ring, operator[::-1], dict(enumerate(initial[::-1])))
    is_two_sided = name in TWO_SIDED and operator[0]

    def term(n: int) -> Scalar:
        require(n >= 0 or is_two_sided, f"{name} is undefined at index {n}")
        if name == "geometric":
            return ring.power(x, n)
        if name == "factorial":
            return ring.rising(ONE, n)
        return forwards(n) if n >= 0 else backwards(len(initial) - 1 - n)

    sequence = windowed(graph.generators, term)
    sequence.adopt(operator, NATURALS)
    return sequence
