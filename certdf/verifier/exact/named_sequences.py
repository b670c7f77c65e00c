"""The node `named`: each row of the table is a recurrence with its first terms (spec/exact.md, Sequences)."""

from collections.abc import Callable
from typing import Any, NamedTuple

from flint import fmpq

from ..kernel.budget import SHIFT
from ..kernel.domains import NATURALS
from ..kernel.graph import Graph
from ..kernel.ring import ONE, Scalar
from ..kernel.stops import require
from ..kernel.syntax import Fields, choice, null
from .scalars import Scalars
from .sequence import Sequence, unroll, windowed


class Row(NamedTuple):
    """p_0, p_1, ..., and the terms from the index `first` on."""

    operator: list[Any]
    initial: list[Any]
    first: int = 0


def jacobi(K: Scalars, n: Any, x: Any, a: Any, b: Any) -> Row:
    s = 2 * n + a + b
    middle = (s + 3) * ((s + 4) * (s + 2) * x + a * a - b * b)
    operator = [2 * (n + a + 1) * (n + b + 1) * (s + 4), -middle, 2 * (n + 2) * (n + a + b + 2) * (s + 2)]
    return Row(operator, [1, ((a + b + 2) * x + a - b) / 2])


def associated_legendre(K: Scalars, n: Any, x: Any, m: Any) -> Row:
    require(isinstance(m, fmpq) and m.q == 1 and m >= 0, "the order of assoc_legendre is not an integer >= 0")
    K.graph.budget.check(SHIFT, m.p)
    first = (-2) ** int(m) * K.ring.rising(fmpq(1, 2), int(m)) * K.power(1 - x * x, m / 2)
    return Row([n + 1 + m, -(2 * n + 3) * x, n + 2 - m], [*[0] * int(m), first, (2 * m + 1) * x * first])


def wave(name: str, cosine: str) -> Callable[..., Row]:
    """The function at x·n + phase."""
    return lambda K, n, x, phase: Row([1, -2 * K.value(cosine, x), 1], [K.value(name, phase), K.value(name, phase + x)])


def bessel(name: str, sign: int) -> Callable[..., Row]:
    """The function at x, which is not 0, as a sequence in its order."""
    return lambda K, n, x: Row(
        [sign, -2 * (n + 1) * sign / x, 1], [K.value(name, x, [fmpq(order)]) for order in (0, 1)]
    )


# Each takes K, which finds the constants, the index n, the argument x and the parameters.
NAMED: dict[str, Callable[..., Row]] = {
    "geometric": lambda K, n, x: Row([-x, 1], [1]),
    "factorial": lambda K, n, x: Row([-n - 1, 1], [1]),
    "fibonacci": lambda K, n, x: Row([-1, -1, 1], [0, 1]),
    "lucas": lambda K, n, x: Row([-1, -1, 1], [2, 1]),
    "catalan": lambda K, n, x: Row([-4 * n - 2, n + 2], [1]),
    "harmonic": lambda K, n, x: Row([n + 1, -2 * n - 3, n + 2], [0, 1]),
    "factorial2": lambda K, n, x: Row([-n - 2, 0, 1], [1, 1], first=-1),
    "subfactorial": lambda K, n, x: Row([-n - 1, -n - 1, 1], [1, 0]),
    "hermite": lambda K, n, x: Row([2 * n + 2, -2 * x, 1], [1, 2 * x]),
    "legendre": lambda K, n, x: Row([n + 1, -(2 * n + 3) * x, n + 2], [1, x]),
    "laguerre": lambda K, n, x: Row([n + 1, -2 * n - 3 + x, n + 2], [1, 1 - x]),
    "chebyshev_t": lambda K, n, x: Row([1, -2 * x, 1], [1, x]),
    "chebyshev_u": lambda K, n, x: Row([1, -2 * x, 1], [1, 2 * x]),
    "gegenbauer": lambda K, n, x, a: Row([n + 2 * a, -2 * (n + 1 + a) * x, n + 2], [1, 2 * a * x]),
    "assoc_laguerre": lambda K, n, x, a: Row([n + 1 + a, -2 * n - 3 - a + x, n + 2], [1, 1 + a - x]),
    "assoc_legendre": associated_legendre,
    "jacobi": jacobi,
    "Gamma": lambda K, n, x: Row([-n - x, 1], [K.value("Gamma", x)]),
    "besselj": bessel("besselj", 1),
    "besseli": bessel("besseli", -1),
    **{name: wave(name, "cos") for name in ("cos", "sin")},
    **{name: wave(name, "cosh") for name in ("cosh", "sinh")},
}
WAVES = ("cos", "sin", "cosh", "sinh")
WITHOUT_ARGUMENT = ("factorial", "fibonacci", "lucas", "catalan", "harmonic", "factorial2", "subfactorial")
PARAMETERS = {"jacobi": 2, **dict.fromkeys(("gegenbauer", "assoc_laguerre", "assoc_legendre", *WAVES), 1)}
TWO_SIDED = ("geometric", "fibonacci", "lucas", "chebyshev_t", "chebyshev_u", "Gamma", "besselj", "besseli", *WAVES)


def row_of(graph: Graph, keys: dict[str, Any]) -> Row:
    return NAMED[keys["name"]](Scalars(graph), graph.ring.variable, keys["argument"], *keys.get("parameters", []))


def admit_named(graph: Graph, fields: Fields) -> Sequence:
    """The solution of its row, whose p_r is not 0 past the given terms. A two-sided one goes on backwards.

    That needs a p_0 that is not 0 at any negative integer.
    """
    ring, name = graph.ring, fields.get("name", choice, NAMED)
    x: Scalar = fields.get("argument", null if name in WITHOUT_ARGUMENT else graph.scalar)
    parameters = fields.each("parameters", graph.scalar) if name in PARAMETERS else []
    require(len(parameters) == PARAMETERS.get(name, 0), f"{name} has the wrong number of parameters")
    graph.use_function(name)
    row = row_of(graph, fields.values)
    operator = [ring.lift(p) for p in row.operator]
    initial = {m: ring.lift(value).scalar() for m, value in enumerate(row.initial, row.first)}
    order, last = len(operator) - 1, max(initial)
    require(all(root + order <= last for root in operator[-1].integer_roots), f"the row of {name} leaves a term free")
    forwards = unroll(ring, operator, initial)
    # b(m) = a(−m) satisfies the recurrence at −m − order, read from its other end.
    backwards = unroll(ring, [p.at_line(-1, -order) for p in operator[::-1]], {-m: a for m, a in initial.items()})
    is_two_sided = name in TWO_SIDED and operator[0] and all(root >= 0 for root in operator[0].integer_roots)

    def term(n: int) -> Scalar:
        require(n >= row.first or is_two_sided, f"{name} is undefined at index {n}")
        if name == "geometric":
            return ring.power(x, n)
        if name == "factorial":
            return ring.rising(ONE, n)
        return forwards(n) if n >= row.first else backwards(-n)

    sequence = windowed(graph.generators, term)
    sequence.adopt(operator, NATURALS)
    return sequence
