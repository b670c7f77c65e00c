"""Lists of rational coefficients, as polynomials and as text (spec/powers.md, Rational coefficients)."""

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ..kernel.budget import TERMS, Budget
from ..kernel.graph import Graph
from ..kernel.polynomials import quotient
from ..kernel.statement import Printer, Text, add, call, monomial
from . import costs


def rational_scalar(value: object, graph: Graph) -> fmpq:
    """A scalar that names no parameter."""
    return fmpq(quotient(graph.ring, value, {}))


def polynomial(budget: Budget, coefficients: list[fmpq]) -> fmpq_poly:
    """Built over a common denominator, whose size is checked as it grows."""
    budget.check(TERMS, len(coefficients))
    common = fmpz(1)
    for c in coefficients:
        costs.common_multiple(budget, common, c)
        common = common.lcm(c.q)
        costs.over_denominator(budget, coefficients, common)
    return fmpq_poly(fmpz_poly([c.p * (common // c.q) for c in coefficients]), common)


def multiply_add(budget: Budget, f: fmpq_poly, g: fmpq_poly, h: fmpq_poly, length: int) -> fmpq_poly:
    """f·g + h modulo z^length, where h is reduced already."""
    costs.multiply_add(budget, f, g, h, length)
    return f.mul_low(g, length) + h


def times(budget: Budget, f: fmpq_poly, g: fmpq_poly, length: int) -> fmpq_poly:
    """f·g modulo z^length."""
    return multiply_add(budget, f, g, fmpq_poly(), length)


def series_text(printer: Printer, coefficients: list[fmpq], first: int = 0) -> Text:
    """The terms from z^first on, and the O-term after them."""
    terms = [printer.linear([(c, monomial(printer.z, i))]) for i, c in enumerate(coefficients, first) if c != 0]
    return add([*terms, call("O", monomial(printer.z, first + len(coefficients)))])
