"""The field Q(θ) of a recurrence, and the recurrence over it (spec/asymptotic.md, The base field)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from flint import acb, acb_poly, arb_poly, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from ..exact.far_terms import integral
from ..kernel.budget import Limit
from ..kernel.graph import Graph
from ..kernel.ring import Operator, Scalar
from ..kernel.stops import require
from ..kernel.syntax import Fields, typed
from ..numerical.constants import Constants
from ..numerical.roots import Roots, overlapping
from .scalar_balls import scalar_ball

BASE_DEGREE = Limit("the degree of the field of a recurrence", 60)

# A coefficient p_i at the current precision. It is an `acb_poly` unless it is proved real.
Coefficient: TypeAlias = fmpz_poly | arb_poly | acb_poly


class Base(NamedTuple):
    """θ is the root at `place`."""

    roots: Roots
    place: int

    def ball(self) -> acb:
        return self.roots.balls(ctx.prec)[self.place]

    def is_generator(self, root: acb) -> bool:
        """Whether this ball, which contains a conjugate of θ, stands for θ itself."""
        return overlapping(self.roots.balls(ctx.prec), root) == self.place


def modulus_of(base: Base | None) -> fmpq_poly:
    """The minimal polynomial M of θ. Without a base, θ is 0."""
    return fmpq_poly([0, 1] if base is None else base.roots.polynomial)


@dataclass(frozen=True)
class BaseOperator:
    """L = Σ p_i·S^i, where p_i is Σ θ^j·parts[i][j] over j < deg M."""

    base: Base | None
    parts: list[list[fmpz_poly]]

    @cached_property
    def outline(self) -> list[fmpz_poly]:
        """Polynomials with the degrees of the p_i, since the θ^j are independent, and with the sizes of their parts."""
        return [sum((fmpz_poly([abs(c) for c in p.coeffs()]) for p in row), fmpz_poly()) for row in self.parts]

    def leading(self, i: int) -> fmpq_poly:
        """The leading coefficient of p_i, as a polynomial in θ."""
        return fmpq_poly([p[self.outline[i].degree()] for p in self.parts[i]])

    def balls(self) -> list[Coefficient]:
        if self.base is None:
            return [p for (p,) in self.parts]
        theta = self.base.ball()
        kind, at = (arb_poly, theta.real) if theta.imag.is_zero() else (acb_poly, theta)
        return [
            kind([kind([p[d] for p in row])(at) for d in range(len(outline))])
            for row, outline in zip(self.parts, self.outline, strict=True)
        ]


def over_integers(polynomials: Operator, what: str) -> list[fmpz_poly]:
    is_rational = all(isinstance(unit, fmpq) for p in polynomials for unit, _ in p.parts)
    require(is_rational, f"{what} has a parameter or an irrational constant")
    return integral(polynomials)


def over_rationals(operator: Operator) -> BaseOperator:
    return BaseOperator(None, [[p] for p in over_integers(operator, "the recurrence")])


def require_proportional(one: Operator, other: Operator) -> None:
    """Each is the other times an element of K that is not 0."""
    require(len(one) == len(other) and one[-1] and other[-1], "the operator of the base has another order")
    a, b = (list(operator[-1].coefficients.values())[-1] for operator in (one, other))
    require(all(p * b == q * a for p, q in zip(one, other, strict=True)), "the operator of the base is another one")


def read_base(value: Any, reader: Constants, graph: Graph, recurrence: Operator) -> BaseOperator:
    """If M(θ) = 0 and Σ θ^j·L_j is a multiple of the recurrence by a number, then it may stand for the recurrence."""
    fields, ring = Fields(value), graph.ring
    theta: Scalar = fields.get("generator", graph.scalar)
    roots = fields.get("field", reader.irreducible)
    degree = roots.polynomial.degree()
    graph.budget.check(BASE_DEGREE, degree)
    rows = fields.each("operator", lambda row: [graph.quotient(p, "sequence") for p in typed(row, list)])
    fields.finish()
    require(all(len(row) == degree for row in rows), "a coefficient has not one part for each power of the generator")
    integers = iter(over_integers([p for row in rows for p in row], "a part of the operator"))

    powers = [ring.power(theta, j) for j in range(degree + 1)]
    at_theta = ring.combine(zip(powers, map(fmpq, roots.polynomial.coeffs()), strict=True))
    require(not at_theta, "the generator is no root of the polynomial of the base")
    require_proportional([ring.combine(zip(powers, row, strict=False)) for row in rows], recurrence)
    place = overlapping(roots.balls(ctx.prec), acb(scalar_ball(graph, theta)))
    return BaseOperator(Base(roots, place), [[next(integers) for _ in row] for row in rows])


def trace(value: fmpq_poly, modulus: fmpq_poly) -> fmpq:
    """The sum of its values at the roots of m. By Lagrange's formula it is the top coefficient of value·m′ mod m."""
    return (value * modulus.derivative() % modulus)[modulus.degree() - 1] / modulus.leading_coefficient()


class Tower:
    """Q[w]/(m) over Q(θ), where `image` is θ. Its solutions are the `count` roots of m at which the image is θ."""

    def __init__(self, modulus: fmpq_poly, image: fmpq_poly, below: fmpq_poly) -> None:
        self.modulus, self.below, self.count = modulus, below, modulus.degree() // below.degree()
        self.powers = [fmpq_poly([1])]
        for _ in range(below.degree()):
            self.powers.append(self.powers[-1] * image % modulus)
        require(not sum(c * self.powers[j] for j, c in enumerate(below.coeffs())), "the base is no root of its field")

    @cached_property
    def from_traces(self) -> fmpq_mat:
        """The matrix that takes the traces of t·θ^j to the coefficients of an element t of Q(θ)."""
        degree = self.below.degree()
        traces = [trace(fmpq_poly([1]).left_shift(k), self.below) for k in range(2 * degree - 1)]
        return fmpq_mat([traces[j : j + degree] for j in range(degree)]).inv()

    def sum(self, value: fmpq_poly) -> fmpq_poly:
        """The sum t of its values in the solutions, as a polynomial in θ. The trace of t·θ^j is that of value·θ^j."""
        traces = fmpq_mat([[trace(value * power, self.modulus)] for power in self.powers[:-1]])
        return fmpq_poly((self.from_traces * traces).entries())

    def product(self, value: fmpq_poly) -> fmpq_poly:
        """The product of those values, from the sums of their powers by Newton's identities."""
        power, sums, symmetric = fmpq_poly([1]), [], [fmpq_poly([1])]
        for k in range(1, self.count + 1):
            power = power * value % self.modulus
            sums.append(self.sum(power) * (-1) ** (k - 1))
            symmetric.append(sum(s * e for s, e in zip(sums, reversed(symmetric), strict=True)) % self.below / k)
        return symmetric[-1]
