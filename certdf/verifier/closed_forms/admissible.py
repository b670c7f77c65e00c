"""Hayman's closure theorems, applied to the nodes of a closed form (spec/closed-forms.md, Admissible functions)."""

from functools import cache, reduce
from math import gcd

from flint import fmpq, fmpq_poly

from ..kernel.node import Node
from ..kernel.ring import ZERO
from ..kernel.stops import Rejection, require

# The sum of the P(z)·exp(c·z), with P by c.
Exponentials = dict[fmpq, fmpq_poly]
LARGEST = 200
# Twice the coefficients of exp(u) and exp(-u).
WEIGHTS = {"exp": (2, 0), "cosh": (1, 1), "sinh": (1, -1)}


def collected(pairs: list[tuple[fmpq, fmpq_poly]]) -> Exponentials:
    sums = {c: sum((p for own, p in pairs if own == c), fmpq_poly()) for c, _ in pairs}
    size = sum(len(p) + p.numer().height_bits() + p.denom().bit_length() + c.height_bits() for c, p in sums.items())
    require(len(sums) < 30 and size < 100 * LARGEST, "a sum of exponentials is too large")
    return {c: p for c, p in sums.items() if p}


def times(one: Exponentials, other: Exponentials) -> Exponentials:
    return collected([(a + b, p * q) for a, p in one.items() for b, q in other.items()])


class Derivation:
    """`radius` is None for an entire function. `steps` names the theorems used, from the inside out."""

    def __init__(self) -> None:
        self.steps: list[str] = []
        self.exponentials = cache(self.exponentials)  # type: ignore[method-assign]

    def exponentials(self, node: Node) -> Exponentials | None:
        keys, op = node.keys, node.keys["op"]
        children = keys.get("terms") or [child for child in keys.values() if isinstance(child, Node)]
        parts = [part for child in children if (part := self.exponentials(child)) is not None]
        if len(parts) < len(children):
            return None
        if op == "polynomial":
            terms = keys["value"].coefficients
            return collected([(ZERO, fmpq_poly([terms.get(j, 0) for j in range(max(terms, default=0) + 1)]))])
        if op in ("add", "negate"):
            return collected([(c, p if op == "add" else -p) for part in parts for c, p in part.items()])
        if op == "multiply" or op == "power" and keys["exponent"] < LARGEST:
            return reduce(times, parts * keys.get("exponent", 1), {ZERO: fmpq_poly([1])})
        if op == "divide" and (divisor := self.polynomial(keys["denominator"])) and divisor.degree() == 0:
            return times(self.exponentials(keys["numerator"]) or {}, {ZERO: fmpq_poly([1 / divisor[0]])})
        if op == "function" and keys["name"] in WEIGHTS and (u := self.polynomial(keys["argument"])) and len(u) == 2:
            plus, minus = (fmpq_poly([w], 2) for w in WEIGHTS[keys["name"]])
            return collected([(u[1], plus), (-u[1], minus)])
        return None

    def polynomial(self, node: Node) -> fmpq_poly | None:
        found = self.exponentials(node)
        return found.get(ZERO, fmpq_poly()) if found is not None and set(found) <= {ZERO} else None

    def by(self, theorem: str, *radii: fmpq | None) -> fmpq | None:
        require(len(set(radii)) == 1, "two admissible functions have different radii")
        self.steps.append(theorem)
        return radii[0]

    def admissible(self, node: Node) -> fmpq | None:
        """Require that the node is admissible, and return its radius."""
        keys, op = node.keys, node.keys["op"]
        if found := self.exponentials(node):
            top = max(found)
            is_dominant = all(abs(c) < top for c in found if c != top) and found[top].leading_coefficient() > 0
            require(top > 0 and is_dominant, "a sum of exponentials has no single positive largest term")
            return self.by("a dominant exponential", None)
        if op == "function" and keys["name"] == "exp":
            return self.exponent(keys["argument"])
        if op == "power" and keys["exponent"] > 0:
            return self.by("a product", self.admissible(keys["base"]))
        if op == "divide" and (divisor := self.polynomial(keys["denominator"])) and divisor.degree() == 0 < divisor[0]:
            return self.by("a positive multiple", self.admissible(keys["numerator"]))
        children = keys["terms"] if op == "add" else [keys["left"], keys["right"]] if op == "multiply" else []
        radii = [self.admissible(child) for child in children if self.polynomial(child) is None]
        if op == "add" and len(radii) == 1:
            return self.by("plus a polynomial", *radii)
        if op == "multiply" and radii:
            for p in (p for child in children if (p := self.polynomial(child)) is not None):
                require((p(radii[0]) if radii[0] else p.leading_coefficient()) > 0, "a factor is not positive far out")
            return self.by("a product", *radii)
        raise Rejection(f"no closure theorem makes this {op} node admissible")

    def exponent(self, node: Node) -> fmpq | None:
        """Require that the exponential of the node is admissible, and return its radius."""
        if (p := self.polynomial(node)) is not None:
            degrees = [m for m in range(p.degree(), 0, -1) if p[m]]
            require(gcd(*degrees) == 1, "the exponential of this polynomial is periodic")
            for d in range(2, len(p) + 1):
                require(p[next(m for m in degrees if m % d)] > 0, "the terms of an exponential change their sign")
            return self.by("exp of a polynomial", None)
        keys = node.keys
        if keys["op"] == "divide":
            above, below = self.polynomial(keys["numerator"]), self.polynomial(keys["denominator"])
            if above is not None and below and below.degree() > 0:
                return self.by("exp of a pole", pole(above, below))
        others = [term for term in keys.get("terms", []) if self.polynomial(term) is None]
        if len(others) > 1 and self.exponentials(node) is None:
            return self.by("a product of exponentials", *map(self.admissible, others))
        return self.by("exp of an admissible function", self.admissible(node))


def pole(above: fmpq_poly, below: fmpq_poly) -> fmpq:
    """The R > 0 for which the quotient is a constant plus powers of 1/(1 - z/R) with positive coefficients."""
    order = below.degree()
    radius = -below[order - 1] / (order * below[order])
    message = "a rational exponent is not a sum of positive powers of one pole"
    require(radius > 0 and above.degree() <= order, message)
    require(max(order, radius.height_bits()) < LARGEST, "the pole of an exponent is too large")
    above, below = (p(fmpq_poly([radius, -radius])) for p in (above, below))
    weights = [above[i] / below[order] for i in range(order)]
    require(not below.truncate(order) and min(weights) >= 0 < max(weights), message)
    return radius
