"""Conditions 7 to 11 (spec/asymptotic.md, Constants that vanish)."""

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from ..exact.steps import read_sides
from ..kernel.node import Node
from ..kernel.stops import require
from ..kernel.syntax import Fields
from ..numerical.balls import pay
from .analysis import Analysis, over_integers
from .number_fields import height, nonzero
from .solutions import Solution


def multiplier(left: Node, node: Node, power: fmpq) -> tuple[int, fmpq]:
    """Condition 8: the degree and the leading coefficient of the p for which `left` is p·node/n!^power."""
    require(power in (0, 1), "the power of the solution is neither 0 nor 1")
    if power == 1:
        below = left.keys["denominator"].keys if left.keys["op"] == "ratio" else {}
        require((below.get("op"), below.get("name")) == ("named", "factorial"), "the left side is not divided by n!")
        left = left.keys["numerator"]
    if left is node:
        return 0, fmpq(1)
    factor = left.keys["left"].keys if left.keys["op"] == "multiply" and left.keys["right"] is node else {}
    require(factor.get("op") == "polynomial", "the left side is not a polynomial times the sequence")
    (p,) = over_integers([factor["value"]], "the polynomial")
    require(p, "the polynomial is 0")
    return p.degree(), factor["value"].coefficients[p.degree()]


def lowest_term(p: fmpz_poly, phi: Solution) -> tuple[int, acb]:
    """The lowest power of u in p((1 − u)/ρ), for p ≠ 0, and its coefficient."""
    minimal, derivative, order = fmpq_poly(phi.rate.minimal.coeffs()[::-1]), fmpq_poly(p), 0
    while True:
        bits = height(derivative) + len(p) * height(minimal)
        pay(phi.family.budget, 10 * len(p) * len(minimal), ctx.prec + bits, ctx.prec)
        if derivative % minimal != 0:
            return order, acb_poly(derivative)(1 / phi.rate.ball) * (-1 / phi.rate.ball) ** order
        order += 1
        derivative = derivative.derivative() / order


def require_zero(analysis: Analysis, phi: Solution, fields: Fields) -> None:
    left, right, start = read_sides(analysis.graph, fields)
    require((left, right, start) in analysis.graph.equalities, "no equal step has the same left, right and from")
    series = right.keys["series"].keys if right.keys["op"] == "coefficients" else {}
    require(series.get("op") == "algebraic", "the right side is not the coefficients of an algebraic definition")
    equation = over_integers(series["coefficients"], "the algebraic equation")
    degree, leading = multiplier(left, analysis.node, phi.power)

    family, comparer = phi.family, analysis.comparer
    plain = analysis.q == 1 and family.exponent.degree() <= 0 and [row[:1] for row in family.series] == [[1]]
    require(plain, "the solution is not a rational power of n times a series in 1/n that starts with 1")
    k = family.exponent[0] + degree + 1 - phi.power / 2
    require(k > 0, "the series would not be unbounded at the singular point")
    for other in analysis.constants:
        if other is not phi and comparer.equal(other.rate, phi.rate):
            require(comparer.order(other.exponent, phi.exponent) < 0, "another solution of this rate is no smaller")

    terms = {i: lowest_term(p, phi) for i, p in enumerate(equation) if p}
    lowest = min(order - k * i for i, (order, _) in terms.items())
    edge = {i: c for i, (order, c) in terms.items() if order - k * i == lowest}
    cofactor = acb_poly([edge.get(i, 0) for i in range(min(edge), max(edge) + 1)])
    pay(analysis.budget, 1000 + ctx.prec // 8, ctx.prec, ctx.prec)
    limit = analysis.constants[phi] * arb(k).gamma() * (2 * arb.pi()) ** (-phi.power / 2) * leading
    require(limit.is_finite() and nonzero(cofactor(limit)), "the algebraic equation allows a constant other than 0")
