"""Functions on one piece of a path, each a power of its parameter times a jet (spec/numerical.md, Pieces)."""

from typing import NamedTuple

from flint import acb, acb_poly, acb_series, arb, fmpq, fmpq_poly

from ..closed_forms.principal_values import NotAnalytic, Principal, require_off_cut
from ..kernel.budget import Budget
from ..kernel.stops import require
from . import costs
from .constants import Constant

# How many Taylor coefficients are kept next to 0, where each cancellation uses one up.
JET = 8


class Germ(NamedTuple):
    """The function w^order·u(w), where `jet` encloses the first Taylor coefficients of u at each w of the piece."""

    order: fmpq
    jet: acb_series


def of_order_zero(jet: acb_series) -> Germ:
    return Germ(fmpq(0), jet)


def up_to(bound: arb) -> arb:
    """A ball around [0, bound]."""
    return arb(0).union(bound)


class Piece:
    """The points z = start + w·direction for 0 ≤ w ≤ length, and the arithmetic of germs on them.

    If `start` is an `end` of the path, w = 0 is left out. `opens` says that the path leaves 0 here.
    """

    def __init__(
        self, start: acb, direction: acb, length: fmpq, end: Constant | None, opens: bool, budget: Budget
    ) -> None:
        self.start, self.direction, self.length = start, direction, length
        self.end, self.opens, self.budget = end, opens, budget
        self.size = JET if opens else 1
        self.w = acb_series([up_to(arb(length)), 1], prec=self.size)
        self.principal = Principal(self.w, budget)

    def constant(self, value: fmpq | int) -> Germ:
        return of_order_zero(acb_series([acb(value)], prec=self.size))

    def at_order(self, germ: Germ, order: fmpq) -> acb_series:
        """The jet of the germ divided by w^order, which must be bounded."""
        excess = germ.order - order
        if excess < 0:
            raise NotAnalytic("an argument may be unbounded")
        if self.opens:
            require(excess.q == 1, "an order at 0 is not an integer")
            return germ.jet * self.power(of_order_zero(self.w), excess).jet
        if not excess:
            return germ.jet
        # The jet is only a value here, and w^excess rises from 0.
        return germ.jet * acb(up_to(arb(self.length) ** arb(excess)))

    def add(self, left: Germ, right: Germ) -> Germ:
        order = min(left.order, right.order)
        return Germ(order, self.at_order(left, order) + self.at_order(right, order))

    def multiply(self, left: Germ, right: Germ) -> Germ:
        costs.germ_product(self.budget, self.size)
        return Germ(left.order + right.order, left.jet * right.jet)

    def divide(self, above: Germ, below: Germ) -> Germ:
        return self.multiply(above, self.power(below, fmpq(-1)))

    def power(self, base: Germ, exponent: fmpq) -> Germ:
        """Since w > 0, the principal (w^m·u)^α is w^(mα)·u^α."""
        require(abs(exponent) < 10**6, "an exponent is too large")
        if exponent.q > 1:
            require_off_cut(base.jet[0])
            return Germ(base.order * exponent, (base.jet.log() * acb(exponent)).exp())
        if exponent < 0:
            require_off_cut(base.jet[0], True)
            base = Germ(-base.order, base.jet.inv())
        result = self.constant(1)
        for bit in format(abs(int(exponent)), "b"):
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, base)
        return result

    def entire(self, name: str, argument: Germ) -> Germ:
        return of_order_zero(self.principal.entire(name, self.at_order(argument, fmpq(0))))

    def log(self, argument: Germ) -> Germ:
        jet = self.at_order(argument, fmpq(0))
        require_off_cut(jet[0])
        return of_order_zero(jet.log())

    def horner(self, coefficients: list[fmpq], x: Germ) -> Germ:
        """The polynomial with these coefficients, at x. Adding a coefficient 0 would lose the order."""
        leading, *lower = coefficients[::-1] or [fmpq(0)]
        result = self.constant(leading)
        for coefficient in lower:
            result = self.multiply(result, x)
            if coefficient:
                result = self.add(result, self.constant(coefficient))
        return result

    def polynomial_in_z(self, polynomial: fmpq_poly) -> Germ:
        """Its coefficients in w below its order at an end are exactly 0."""
        costs.germ_of_polynomial(self.budget, polynomial, self.size)
        order = self.order_at_end(polynomial)
        in_w = acb_poly(polynomial)(acb_poly([self.start, self.direction]))
        jet = self.constant(0).jet
        for coefficient in reversed(in_w.coeffs()[order:]):
            jet = jet * self.w + coefficient
        return Germ(fmpq(order), jet)

    def order_at_end(self, polynomial: fmpq_poly) -> int:
        """The multiplicity of the minimal polynomial of an algebraic end. Elsewhere it is 0."""
        if self.end is None or self.end.roots is None:
            return 0
        minimal = self.end.roots.polynomial
        order, rest = 0, polynomial
        while rest and acb_poly(rest)(self.end.ball()).contains(0):
            costs.exact_division(self.budget, rest, minimal)
            rest, remainder = divmod(rest, fmpq_poly(minimal))
            if remainder:
                break
            order += 1
        return order
