"""Hayman's closure theorems, applied to the nodes of a closed form (spec/closed-forms.md, Admissible functions)."""

from math import gcd
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..kernel.node import Node
from ..kernel.stops import Rejection, require
from .exponential_sums import ExponentialSum, ExponentialSums

# The order of a pole, and the bits of its place, are below this.
POLE_BOUND = 200


class Admissible(NamedTuple):
    """Admissible in |z| < radius, or everywhere if that is None, by these theorems from the inside out."""

    radius: fmpq | None
    theorems: list[str]


def by(theorem: str, first: Admissible, *others: Admissible) -> Admissible:
    """What a closure theorem makes of admissible functions, which must have one radius."""
    require(all(other.radius == first.radius for other in others), "two admissible functions have different radii")
    earlier = [name for premise in (first, *others) for name in premise.theorems]
    return Admissible(first.radius, [*earlier, theorem])


def dominant_exponential(terms: ExponentialSum) -> Admissible:
    """Σ P(z)·exp(cz), if the largest c is positive and above every other |c|, and its P is positive far out."""
    top = max(terms)
    is_dominant = top > 0 and all(abs(c) < top for c in terms if c != top)
    is_positive = terms[top].leading_coefficient() > 0
    require(is_dominant and is_positive, "a sum of exponentials has no single positive largest term")
    return Admissible(None, ["a dominant exponential"])


def exp_of_polynomial(p: fmpq_poly) -> Admissible:
    """exp(P), if for each d ≥ 2 some degree is no multiple of d, and the largest such has a positive coefficient.

    Every d above the degree of P asks for the same as the first.
    """
    degrees = [m for m in range(1, p.degree() + 1) if p[m]]
    require(gcd(*degrees) == 1, "the exponential of this polynomial is periodic")
    for d in range(2, p.degree() + 2):
        largest = next(m for m in reversed(degrees) if m % d)
        require(p[largest] > 0, "the terms of an exponential change their sign")
    return Admissible(None, ["exp of a polynomial"])


def exp_of_pole(above: fmpq_poly, below: fmpq_poly) -> Admissible:
    """exp(c + Σ β_j·(1 − z/R)^(−j)), if R > 0 and the β_j are not negative and not all 0.

    R is the mean of the roots of the denominator. In t = 1 − z/R, the denominator must be a multiple of t^order.
    """
    message = "a rational exponent is not a sum of positive powers of one pole"
    order = below.degree()
    radius = -below[order - 1] / (order * below[order])
    require(radius > 0 and above.degree() <= order, message)
    require(max(order, radius.height_bits()) < POLE_BOUND, "the pole of an exponent is too large")
    z = fmpq_poly([radius, -radius])
    above_in_t, below_in_t = above(z), below(z)
    require(not below_in_t.truncate(order), message)
    betas = [above_in_t[i] / below_in_t[order] for i in range(order)]
    require(min(betas) >= 0 and max(betas) > 0, message)
    return Admissible(radius, ["exp of a pole"])


def require_positive_far_out(p: fmpq_poly, radius: fmpq | None) -> None:
    """The condition for P·f."""
    far_out = p.leading_coefficient() if radius is None else p(radius)
    require(far_out > 0, "a factor is not positive far out")


class Derivation:
    """Finds the row of the table that fits each node, and rejects a node that none fits."""

    def __init__(self) -> None:
        self.sums = ExponentialSums()

    def polynomials(self, nodes: list[Node]) -> list[fmpq_poly]:
        return [p for p in map(self.sums.polynomial, nodes) if p is not None]

    def other_than_polynomials(self, nodes: list[Node]) -> list[Node]:
        return [node for node in nodes if self.sums.polynomial(node) is None]

    def admissible(self, node: Node) -> Admissible:
        """With f and g, these are admissible: exp(f), f·g, f + P, and P·f for a P that is positive far out."""
        keys = node.keys
        if terms := self.sums.of(node):
            return dominant_exponential(terms)
        match keys["op"]:
            case "function" if keys["name"] == "exp":
                return self.exp_of(keys["argument"])
            case "power" if keys["exponent"] > 0:
                return by("a product", self.admissible(keys["base"]))
            case "divide":
                divisor = self.sums.polynomial(keys["denominator"])
                if divisor is not None and divisor.degree() == 0 and divisor[0] > 0:
                    return by("a positive multiple", self.admissible(keys["numerator"]))
            case "add":
                summands = list(map(self.admissible, self.other_than_polynomials(keys["terms"])))
                if len(summands) == 1:
                    return by("plus a polynomial", *summands)
            case "multiply":
                both = [keys["left"], keys["right"]]
                if factors := list(map(self.admissible, self.other_than_polynomials(both))):
                    product = by("a product", *factors)
                    for p in self.polynomials(both):
                        require_positive_far_out(p, product.radius)
                    return product
        raise Rejection(f"no closure theorem makes this {keys['op']} node admissible")

    def exp_of(self, node: Node) -> Admissible:
        """The exponential of the node. exp(f + g + P) is the product of exp(f + P) and exp(g)."""
        keys, p = node.keys, self.sums.polynomial(node)
        if p is not None:
            return exp_of_polynomial(p)
        if keys["op"] == "divide":
            above, below = self.sums.polynomial(keys["numerator"]), self.sums.polynomial(keys["denominator"])
            if above is not None and below is not None:
                # Its denominator is not constant, or the node would be a polynomial.
                return exp_of_pole(above, below)
        summands = self.other_than_polynomials(keys.get("terms", []))
        if len(summands) > 1 and self.sums.of(node) is None:
            return by("a product of exponentials", *map(self.admissible, summands))
        return by("exp of an admissible function", self.admissible(node))
