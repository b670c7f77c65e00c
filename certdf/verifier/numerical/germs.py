"""Principal values on one piece of a path, as a power of its parameter times a jet (spec/numerical.md, Pieces)."""

from functools import cache, reduce
from typing import NamedTuple

from flint import acb, acb_poly, acb_series, arb, ctx, fmpq, fmpq_poly

from ..closed_forms.principal_values import ENTIRE, NotAnalytic, Principal, require_off_cut
from ..kernel.budget import MEMORY, Budget
from ..kernel.node import Node
from ..kernel.ring import Fraction
from ..kernel.stops import Rejection, require
from .balls import pay
from .constants import Constant

# How many Taylor coefficients are kept next to 0, where each cancellation uses one up.
JET = 8
RATIONAL = ("polynomial", "add", "negate", "multiply", "divide", "power")

# The outer series of nested compositions are read at these inner ones, the innermost last.
Substitutions = tuple[Node, ...]


def children(node: Node) -> list[Node]:
    values = [item for value in node.keys.values() for item in (value if isinstance(value, list) else [value])]
    return [value for value in values if isinstance(value, Node)]


class RationalParts:
    """The nodes that are spelled as rational functions, each expanded when first needed."""

    def __init__(self) -> None:
        self.is_rational, self.expanded = cache(self._is_rational), cache(self._expanded)

    def _is_rational(self, node: Node) -> bool:
        return node.keys["op"] in RATIONAL and all(map(self.is_rational, children(node)))

    def _expanded(self, node: Node) -> Fraction:
        parts = [self.expanded(child) for child in children(node)]
        match node.keys["op"]:
            case "polynomial":
                return node.keys["value"]
            case "multiply":
                return parts[0] * parts[1]
            case "divide":
                return parts[0] / parts[1]
            case "power":
                return parts[0] ** node.keys["exponent"]
        return node.ring.combine((part, -1 if node.keys["op"] == "negate" else 1) for part in parts)


class Germ(NamedTuple):
    """The function w^order·u(w), where `jet` encloses the first Taylor coefficients of u at each w of the piece."""

    order: fmpq
    jet: acb_series


class Piece:
    """The points start + w·direction for w in [0, length]. If `start` is the `end` of a path, w = 0 is left out."""

    def __init__(
        self,
        start: acb,
        direction: acb,
        length: fmpq,
        end: Constant | None,
        opens: bool,
        rational: RationalParts,
        budget: Budget,
    ) -> None:
        """`opens` says that the path leaves 0 here."""
        self.line, self.length, self.end, self.opens = acb_poly([start, direction]), length, end, opens
        self.rational, self.budget, self.size = rational, budget, JET if opens else 1
        self.w = acb_series([arb(0).union(arb(length)), 1], prec=self.size)
        self.principal = Principal(self.w, budget)
        self.known: dict[tuple[Node, Substitutions], Germ] = {}

    def constant(self, value: fmpq | int) -> Germ:
        return Germ(fmpq(0), acb_series([acb(value)], prec=self.size))

    def at_order(self, germ: Germ, order: fmpq) -> acb_series:
        """The jet of the germ divided by w^order."""
        excess = germ.order - order
        if excess < 0:
            raise NotAnalytic("an argument may be unbounded")
        if not self.opens:
            return germ.jet * acb(arb(0).union(arb(self.length) ** arb(excess))) if excess else germ.jet
        require(excess.q == 1, "an order at 0 is not an integer")
        return germ.jet * self.power(Germ(fmpq(0), self.w), excess).jet

    def add(self, left: Germ, right: Germ) -> Germ:
        order = min(left.order, right.order)
        return Germ(order, self.at_order(left, order) + self.at_order(right, order))

    def multiply(self, left: Germ, right: Germ) -> Germ:
        pay(self.budget, 20 * self.size**2, ctx.prec, ctx.prec)
        return Germ(left.order + right.order, left.jet * right.jet)

    def power(self, base: Germ, exponent: fmpq) -> Germ:
        require(abs(exponent) < 10**6, "an exponent is too large")
        if exponent.q > 1 or exponent < 0:
            require_off_cut(base.jet[0], exponent.q == 1)
        if exponent.q > 1:
            return Germ(base.order * exponent, (base.jet.log() * acb(exponent)).exp())
        factor, result = Germ(-base.order, base.jet.inv()) if exponent < 0 else base, self.constant(1)
        for bit in f"{abs(int(exponent)):b}":
            result = self.multiply(result, result)
            result = self.multiply(result, factor) if bit == "1" else result
        return result

    def horner(self, coefficients: list[fmpq], x: Germ) -> Germ:
        result = self.constant(coefficients[-1] if coefficients else 0)
        for coefficient in coefficients[-2::-1]:
            result = self.multiply(result, x)
            result = self.add(result, self.constant(coefficient)) if coefficient else result
        return result

    def polynomial(self, value: Fraction, inner: Substitutions) -> Germ:
        """At an algebraic end, the order of a polynomial in z is exact."""
        terms = value.coefficients
        require(all(isinstance(c, fmpq) for c in terms.values()), "an argument has a parameter")
        polynomial = fmpq_poly([terms.get(j, 0) for j in range(max(terms, default=0) + 1)])
        if inner:
            return self.horner(polynomial.coeffs(), self.value(inner[-1], inner[:-1]))
        pay(self.budget, 20 * len(polynomial) * (len(polynomial) + self.size**2), ctx.prec, ctx.prec)
        order, jet = self.order_at_end(polynomial), self.constant(0).jet
        for coefficient in acb_poly(polynomial)(self.line).coeffs()[order:][::-1]:
            jet = jet * self.w + coefficient
        return Germ(fmpq(order), jet)

    def order_at_end(self, polynomial: fmpq_poly) -> int:
        """The multiplicity of the minimal polynomial of an algebraic end. Elsewhere it is 0."""
        if self.end is None or self.end.roots is None:
            return 0
        order, rest, minimal = 0, polynomial, self.end.roots.polynomial
        while rest and acb_poly(rest)(self.end.ball()).contains(0):
            # Each step of a division that leaves a remainder lengthens the coefficients by those of the divisor.
            steps = max(len(rest) - minimal.degree(), 0)
            bits = rest.numer().height_bits() + rest.denom().bit_length() + steps * (minimal.height_bits() + 1)
            self.budget.check(MEMORY, 8 * len(rest) * bits)
            pay(self.budget, 4 * len(rest) * len(minimal), bits, bits)
            rest, remainder = divmod(rest, fmpq_poly(minimal))
            if remainder:
                break
            order += 1
        return order

    def quotient(self, form: Fraction, inner: Substitutions) -> Germ:
        above, below = (self.polynomial(Fraction(form.ring, p), inner) for p in (form.numerator, form.denominator))
        return self.multiply(above, self.power(below, fmpq(-1)))

    def polynomial_of(self, coefficients: list[int], node: Node, inner: Substitutions) -> Germ:
        """A polynomial in the node. One in a rational function is expanded first, so that its zeros are exact."""
        if coefficients[0] and self.rational.is_rational(node):
            x = self.rational.expanded(node)
            return self.quotient(node.ring.combine((x**k, c) for k, c in enumerate(coefficients)), inner)
        return self.horner(list(map(fmpq, coefficients)), self.value(node, inner))

    def value(self, node: Node, inner: Substitutions) -> Germ:
        if (node, inner) not in self.known:
            pay(self.budget, 200 * self.size**2, ctx.prec, ctx.prec)
            order, jet = self.compute(node, inner)
            # Next to 0 the series tells exactly which first terms cancel.
            while self.opens and not inner and jet.prec > 1 and order.q == 1 and not node.term(int(order)):
                order, jet = order + 1, acb_series(jet.coeffs()[1:], prec=jet.prec - 1)
            self.known[node, inner] = Germ(order, jet)
        return self.known[node, inner]

    def compute(self, node: Node, inner: Substitutions) -> Germ:
        def child(key: str) -> Germ:
            return self.value(keys[key], inner)

        keys = node.keys
        match keys["op"]:
            case "polynomial":
                return self.quotient(keys["value"], inner)
            case "add" if len(keys["terms"]) > 1 and self.rational.is_rational(node):
                return self.quotient(self.rational.expanded(node), inner)
            case "add":
                return reduce(self.add, [self.value(term, inner) for term in keys["terms"]])
            case "negate":
                return self.multiply(self.constant(-1), child("operand"))
            case "multiply":
                return self.multiply(child("left"), child("right"))
            case "divide":
                return self.multiply(child("numerator"), self.power(child("denominator"), fmpq(-1)))
            case "power" | "raise" if isinstance(keys["exponent"], int | fmpq):
                return self.power(child("base"), fmpq(keys["exponent"]))
            case "compose":
                return self.value(keys["outer"], (*inner, keys["inner"]))
            case "function" if keys["name"] in ENTIRE:
                return Germ(fmpq(0), self.principal.entire(keys["name"], self.at_order(child("argument"), fmpq(0))))
            case "function" if keys["name"] == "log":
                argument = self.at_order(child("argument"), fmpq(0))
                require_off_cut(argument[0])
                return Germ(fmpq(0), argument.log())
        raise Rejection(f"there is no enclosure for the {keys['op']} node under a root, a logarithm or the like")
