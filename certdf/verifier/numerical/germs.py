"""Functions on one piece of a path, each a power of its parameter times a jet (spec/numerical.md, Pieces)."""

from typing import NamedTuple

from flint import acb, acb_poly, acb_series, arb, fmpq, fmpq_poly

from ..closed_forms.principal_values import NotAnalytic, Principal, require_off_cut
from ..constants.costs import function as pay_for_function
from ..exact.function_table import ROWS, Parameters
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

    If `start` is an `end` of the path, w = 0 is left out. `opens` says that the path leaves the centre here.
    """

    def __init__(
        self, start: acb, direction: acb, length: fmpq, end: Constant | None, opens: bool, budget: Budget
    ) -> None:
        self.start, self.direction, self.length = start, direction, length
        self.end, self.opens, self.budget = end, opens, budget
        self.size = JET if opens else 1
        self.w = acb_series([up_to(arb(length)), 1], prec=self.size)
        self.principal = Principal(self.w, budget)

    def constant(self, value: acb | fmpq | int) -> Germ:
        return of_order_zero(acb_series([acb(value)], prec=self.size))

    def at_order(self, germ: Germ, order: fmpq) -> acb_series:
        """The jet of the germ divided by w^order, which must be bounded."""
        excess = germ.order - order
        if excess < 0:
            raise NotAnalytic("an argument may be unbounded")
        if self.opens and excess.q == 1:
            return germ.jet * self.power(of_order_zero(self.w), excess).jet
        if not excess:
            return germ.jet
        # Only the value is kept, and w^excess rises from 0.
        return acb_series([germ.jet[0] * up_to(arb(self.length) ** arb(excess))], prec=1)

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

    def irrational_power(self, base: Germ, exponent: acb) -> Germ:
        return of_order_zero((self.log(base).jet * exponent).exp())

    def function(self, name: str, parameters: Parameters, argument: Germ) -> Germ:
        """Off its `cut`, a row's `value` encloses the function. Only the value is kept."""
        row, x = ROWS[name], self.at_order(argument, fmpq(0))[0]
        if not x.is_finite():
            raise NotAnalytic("an argument may be unbounded")
        require_off_cut(row.cut(x, parameters))
        pay_for_function(self.budget, name, x, parameters.upper, parameters.lower)
        return of_order_zero(acb_series([row.value(x, parameters)], prec=1))

    def horner(self, coefficients: list[acb | fmpq], x: Germ) -> Germ:
        """The polynomial with these coefficients, at x. Adding a coefficient 0 would lose the order."""
        leading, *lower = coefficients[::-1] or [fmpq(0)]
        result = self.constant(leading)
        for coefficient in lower:
            result = self.multiply(result, x)
            if not coefficient == 0:  # noqa: SIM201 - for a ball, != means that it certainly differs
                result = self.add(result, self.constant(coefficient))
        return result

    def polynomial_in_z(self, polynomial: fmpq_poly) -> Germ:
        costs.germ_of_polynomial(self.budget, polynomial, self.size)
        return self.with_order(acb_poly(polynomial), self.order_at_end(polynomial))

    def with_order(self, polynomial: acb_poly, order: int) -> Germ:
        """A polynomial in z that vanishes to this order at `start`, so that its lower coefficients in w are 0."""
        in_w = polynomial(acb_poly([self.start, self.direction]))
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
