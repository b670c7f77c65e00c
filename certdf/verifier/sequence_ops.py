"""The nodes that are sequences (spec/exact.md, Sequences and The form of each node)."""

from collections.abc import Callable
from math import prod
from typing import Any

from .graph import Graph
from .limits import ORDER, SHIFT, require
from .ring import ONE, ZERO, Fraction, Scalar
from .sequence import Recurrence, Sequence, unroll, windowed
from .syntax import Fields, choice, integer, line, null

# The recurrence and the first terms of each named sequence.
NAMED: dict[str, Callable[[Fraction, Any], tuple[list[Any], list[Any]]]] = {
    "geometric": lambda n, x: ([-x, 1], [1]),
    "factorial": lambda n, x: ([-n - 1, 1], [1]),
    "fibonacci": lambda n, x: ([-1, -1, 1], [0, 1]),
    "lucas": lambda n, x: ([-1, -1, 1], [2, 1]),
    "catalan": lambda n, x: ([-4 * n - 2, n + 2], [1]),
    "harmonic": lambda n, x: ([n + 1, -2 * n - 3, n + 2], [0, 1]),
    "hermite": lambda n, x: ([2 * n + 2, -2 * x, 1], [1, 2 * x]),
    "legendre": lambda n, x: ([n + 1, -(2 * n + 3) * x, n + 2], [1, x]),
    "laguerre": lambda n, x: ([n + 1, -2 * n - 3 + x, n + 2], [1, -x + 1]),
    "chebyshev_t": lambda n, x: ([1, -2 * x, 1], [1, x]),
    "chebyshev_u": lambda n, x: ([1, -2 * x, 1], [1, 2 * x]),
}
WITHOUT_ARGUMENT = ("factorial", "fibonacci", "lucas", "catalan", "harmonic")
TWO_SIDED = ("geometric", "fibonacci", "lucas", "chebyshev_t", "chebyshev_u")


def admit_named(graph: Graph, fields: Fields) -> Sequence:
    def term(n: int) -> Scalar:
        require(n >= 0 or name in TWO_SIDED and operator[0], f"{name} is undefined at index {n}")
        if name == "geometric":
            return ring.power(x, n)
        if name == "factorial":
            return ring.rising(ONE, n)
        return forwards(n) if n >= 0 else backwards(len(initial) - 1 - n)

    ring, name = graph.ring, fields.get("name", choice, NAMED)
    x: Scalar = fields.get("argument", null if name in WITHOUT_ARGUMENT else graph.scalar)
    coefficients, values = NAMED[name](ring.variable, x)
    operator, initial = [ring.lift(p) for p in coefficients], [ring.lift(value).scalar() for value in values]
    forwards = unroll(ring, operator, dict(enumerate(initial)))
    # A two-sided recurrence has constant coefficients, so reversing them reverses the sequence.
    backwards = unroll(ring, operator[::-1], dict(enumerate(initial[::-1])))
    sequence = windowed(ring, term)
    sequence.adopt(operator, 0)
    return sequence


def admit_binomial(graph: Graph, fields: Fields) -> Sequence:
    """A `binomial` or a `pochhammer`."""

    def term(n: int) -> Scalar:
        top, length = offset + a * n, c * n + d
        if not is_binomial:
            require(length >= 0, f"pochhammer is undefined at index {n}")
            return ring.rising(top, length)
        return ring.divide(ring.rising(top - length + 1, length), ring.rising(ONE, length)) if length >= 0 else ZERO

    ring, is_binomial = graph.ring, fields.values["op"] == "binomial"
    a, offset, (c, d) = fields.get("step", integer), fields.get("offset", graph.scalar), fields.get("length", line)
    ring.budget.check(SHIFT, max(abs(a), abs(c)))
    sequence, x, k = windowed(ring, term), ring.variable * a + offset, ring.variable * c + d
    # The ratio of consecutive terms is the product of the R(u, m), because 1/R(u, m) = R(u + m, -m).
    of_binomial = [(x + 1, a), (k + 1 + c, -c), (x - k + 1 + a - c, c - a)]
    factors = of_binomial if is_binomial else [(x + k, a + c), (x + a, -a)]
    above = prod((ring.rising(u, m) for u, m in factors if m > 0), start=ring.lift(1))
    below = prod((ring.rising(u + m, -m) for u, m in factors if m < 0), start=ring.lift(1))
    if is_binomial or c > 0 or c == 0 <= d:
        sequence.adopt([-above, below], -(d // c) if c > 0 else d // -c + 1 if c < 0 else 0)
    return sequence


admit_pochhammer = admit_binomial


def admit_ratio(graph: Graph, fields: Fields) -> Sequence:
    def term(n: int) -> Scalar:
        require(denominator.term(n), f"a ratio is undefined at index {n}, where its denominator is 0")
        return ring.divide(numerator.term(n), denominator.term(n))

    def form() -> Fraction:
        above, below = numerator.form, denominator.form
        if any(degree > 0 for p in (below.numerator, below.denominator) for degree in p.degrees()[: ring.position]):
            recurrence = denominator.recurrence()
            require(recurrence.order == 1, "the recurrence of a denominator is not of order 1")
            ring.raise_threshold(recurrence.start)
            ring.raise_past(recurrence.operator[0])
            require(denominator.term(ring.threshold), f"a denominator is 0 at index {ring.threshold}")
        elif below:
            ring.raise_past(Fraction(ring, below.numerator))
        return above / below

    ring = graph.ring
    numerator, denominator = fields.get("numerator", graph.sequence), fields.get("denominator", graph.sequence)
    return Sequence(ring, term, form)


def admit_reindex(graph: Graph, fields: Fields) -> Sequence:
    def form() -> Fraction:
        return child.recurrence().form(step, offset) if step else graph.ring.lift(child.term(offset))

    child, (step, offset) = fields.get("sequence", graph.sequence), fields.get("index", line)
    require(step >= 0, "the step of the index is negative")
    return Sequence(graph.ring, lambda n: child.term(step * n + offset), form)


def admit_sum(graph: Graph, fields: Fields) -> Sequence:
    def term(n: int) -> Scalar:
        first, last, earlier = lower_step * n + lower, upper_step * n + upper, ZERO
        if lower_step == 0 and n - 1 in sequence.terms:
            first, earlier = max(first, last - upper_step + 1), sequence.terms[n - 1]
        summand.require_defined(first, last)
        return ring.dot([(earlier, ONE)] + [(summand.term(k), ONE) for k in range(first, last + 1)])

    def form() -> Fraction:
        if upper_step == 0:
            return ring.lift(sequence.term(0))
        if upper_step > lower_step:
            ring.raise_threshold(-((upper - lower + 1) // (upper_step - lower_step)))
        require(upper_step > lower_step or upper >= lower - 1, "the range of a sum is reversed")
        recurrence = summand.recurrence()
        entering = ring.combine((recurrence.form(upper_step, upper + 1 + j), 1) for j in range(upper_step))
        leaving = ring.combine((recurrence.form(lower_step, lower + j), 1) for j in range(lower_step))
        sequence.term(ring.threshold)  # Defined here, so defined from here on.
        (total,) = ring.generators(1)
        return ring.define(total, total + entering - leaving)

    ring, summand = graph.ring, fields.get("summand", graph.sequence)
    (lower_step, lower), (upper_step, upper) = fields.get("lower", line), fields.get("upper", line)
    require(0 <= lower_step <= upper_step, "the steps of the bounds do not satisfy 0 <= lower <= upper")
    sequence = Sequence(ring, term, form)
    return sequence


def admit_interlace(graph: Graph, fields: Fields) -> Sequence:
    def spaced_out(j: int, recurrence: Recurrence) -> Fraction:
        ring.budget.check(ORDER, m * recurrence.order)
        operator = [ring.lift(0)] * (m * recurrence.order + 1)
        operator[::m] = [p.compose((ring.variable - j) / m) for p in recurrence.operator]
        return Recurrence(ring, operator, m * recurrence.start + j).form(1, 0)

    def form() -> Fraction:
        return ring.combine((spaced_out(j, strand.recurrence()), 1) for j, strand in enumerate(strands))

    ring, strands = graph.ring, fields.each("strands", graph.sequence, least=1)
    m = len(strands)
    return Sequence(ring, lambda n: strands[n % m].term(n // m), form)
