"""The value of a term at an integer point, by the table (spec/multivariate.md, Terms)."""

from collections.abc import Iterable

from flint import fmpq, fmpz_mpoly

from ..kernel.budget import TERMS
from ..kernel.metered_ring import MeteredRing
from ..kernel.ring import ONE, ZERO, Fraction, Scalar
from ..kernel.stops import require
from . import costs
from .terms import Space, Term

Point = tuple[int, ...]


class Values:
    """A value lies in K(letters). An undefined one raises `Rejection`."""

    def __init__(self, space: Space) -> None:
        self.space, self.ring = space, space.ring
        self.known: dict[tuple[Term, Point], Scalar] = {}

    def of(self, term: Term, point: Point) -> Scalar:
        costs.step(self.space.budget)
        if term.op in ("add", "negate", "multiply", "divide", "power"):
            return self.arithmetic(term, point)
        key = term, tuple(x if i in term.variables else 0 for i, x in enumerate(point))
        if key not in self.known:
            value = self.with_body(term, point) if term.children else self.leaf(term, point)
            self.known[key] = self.ring.keep(value)
        return self.known[key]

    def total(self, values: Iterable[Scalar]) -> Scalar:
        return self.ring.dot([(value, ONE) for value in values])

    def arithmetic(self, term: Term, point: Point) -> Scalar:
        ring, values = self.ring, [self.of(child, point) for child in term.children]
        if term.op == "add":
            return self.total(values)
        if term.op == "negate":
            return -values[0]
        if term.op == "multiply":
            product = ONE
            for value in values:
                product = ring.dot([(product, value)])
            return product
        if term.op == "power" and term["exponent"] >= 0:
            return ring.power(values[0], term["exponent"])
        require(values[-1], f"a term divides by 0 at {point}")
        return ring.power(values[0], term["exponent"]) if term.op == "power" else ring.divide(*values)

    def polynomial(self, value: Fraction, point: Point) -> Scalar:
        return (self.space.substituted(value, map(self.ring.lift, point)) * ONE).scalar()

    def leaf(self, term: Term, point: Point) -> Scalar:
        ring = self.ring
        if term.op == "polynomial":
            return self.polynomial(term["value"], point)
        m = term["index"].value(point)
        match term.op:
            case "exponential":
                return ring.power(term["base"], m)
            case "binomial":
                return ring.binomial(self.polynomial(term["top"], point), m)
            case "sequence":
                return term["sequence"].term(m)
            case "gamma_ratio":
                return rising(ring, term["start"], m)
            case "reciprocal_factorial":
                return ring.divide(ONE, ring.rising(ONE, m)) if m >= 0 else ZERO
        require(m >= 0, f"{term.op} is undefined at {point}")
        if term.op == "catalan":
            return ring.divide(ring.rising(fmpq(m + 1), m), ring.rising(ONE, m + 1))
        return ring.rising(ONE if term.op == "factorial" else self.polynomial(term["top"], point), m)

    def with_body(self, term: Term, point: Point) -> Scalar:
        if term.op == "harmonic":
            require(term["sum"]["upper"].value(point) >= 0, f"harmonic is undefined at {point}")
            return self.of(term["sum"], point)
        body = term["body"]
        if term.op == "derivative":
            position = self.space.letter_positions[term["letter"]]
            return derivative(self.ring.lift(self.of(body, point)), position).scalar()
        if term.op == "floor":
            return self.of(body, with_value(point, term["variable"], term["index"].value(point) // term["divisor"]))
        inner = tuple(argument.value(point) for argument in term["arguments"])
        if term.op == "coefficient":
            position = self.space.letter_positions[term["letter"]]
            return coefficient(self.ring, self.ring.lift(self.of(body, inner)), position, term["index"].value(point))
        first, last = term["lower"].value(point), term["upper"].value(point)
        self.space.budget.check(TERMS, last - first)
        return self.total(self.of(body, with_value(inner, term["variable"], k)) for k in range(first, last + 1))


def with_value(point: Point, variable: int | None, value: int) -> Point:
    return tuple(value if i == variable else x for i, x in enumerate(point))


def rising(ring: MeteredRing, start: Scalar, count: int) -> Scalar:
    """Γ(start + count)/Γ(start), for a count of either sign."""
    return ring.rising(start, count) if count >= 0 else ring.divide(ONE, ring.rising(start + count, -count))


def derivative(value: Fraction, position: int) -> Fraction:
    """In the symbol at this position, on which no constant depends."""
    ring = value.ring
    above, below = (Fraction(ring, p.derivative(position)) for p in (value.numerator, value.denominator))
    return (above - value * below) / Fraction(ring, value.denominator)


def by_degree(ring: MeteredRing, polynomial: fmpz_mpoly, position: int) -> dict[int, Scalar]:
    """The coefficients in the symbol at this position that are not 0."""
    rows: dict[int, dict[tuple[int, ...], object]] = {}
    costs.step(ring.budget, len(polynomial))
    for exponents, c in polynomial.terms():
        rows.setdefault(int(exponents[position]), {})[(*exponents[:position], 0, *exponents[position + 1 :])] = c
    found = {degree: Fraction(ring, ring.context.from_dict(row)).scalar() for degree, row in rows.items()}
    return {degree: value for degree, value in found.items() if value}


def coefficient(ring: MeteredRing, value: Fraction, position: int, exponent: int) -> Scalar:
    """In the Laurent series at 0. If a = b·c and b starts at x^v, the coefficient of x^(j+v) in a gives c_j."""
    above, below = (by_degree(ring, p, position) for p in (value.numerator, value.denominator))
    low = min(below)
    leading = below.pop(low)
    first = -low if below else exponent
    ring.budget.check(TERMS, exponent - first)
    series: dict[int, Scalar] = {}
    for j in range(first, exponent + 1):
        known = [(-c, series.get(j + low - degree, ZERO)) for degree, c in below.items()]
        series[j] = ring.keep(ring.divide(ring.dot([(above.get(j + low, ZERO), ONE), *known]), leading))
    return series.get(exponent, ZERO)
