"""A formula in radicals for an algebraic series whose equation is at most quadratic in a power of y."""

from math import gcd, prod

from flint import fmpq

from certdf.algebra.ratio import ONE, VARIABLE, Ratio, T
from certdf.holonomic import build
from certdf.holonomic.nodes import AlgebraicDefinition, Node
from certdf.holonomic.terms import Terms


def in_radicals(definition: AlgebraicDefinition) -> Node | None:
    """Each root is taken of a series that starts with 1, and the constant in front is read off the terms."""
    step = gcd(*(power for power, coefficient in enumerate(definition.coefficients) if coefficient))
    coefficients, terms = definition.coefficients[::step], Terms()
    if len(coefficients) > 3:
        return None

    def series(value: Ratio) -> Node:
        return build.polynomial("series", value)

    def leading_term(node: Node) -> Ratio:
        valuation = terms.series.valuation(node, "the series")
        return terms.ratio(node, valuation) * T**valuation

    if len(coefficients) == 2:
        power = series(-coefficients[0] / coefficients[1])
    else:
        c, b, a = coefficients
        factors = [pair for pair in (b * b - 4 * a * c).factors() if VARIABLE in pair[0].names()]
        outside = prod((factor ** (count // 2) for factor, count in factors), start=ONE)
        inside = prod((factor for factor, count in factors if count % 2), start=ONE)
        root = build.add(build.multiply(series(2 * a), build.power(definition, step)), series(b))
        outside *= leading_term(root) / leading_term(series(outside))
        sign = -1 if leading_term(series(a)).num.leading_coefficient() < 0 else 1
        is_negative = (leading_term(series(outside)) * sign).num.leading_coefficient() < 0
        radical = build.power(series(inside / inside.at(0)), fmpq(1, 2))
        irrational = build.multiply(series(outside * (-sign if is_negative else sign)), radical)
        parts = [*([series(-b * sign)] if b else []), build.negate(irrational) if is_negative else irrational]
        power = build.divide(build.add(*parts), series(2 * a * sign))
    if step == 1:
        return power
    first = leading_term(definition)
    return build.multiply(series(first), build.power(build.divide(power, series(first**step)), fmpq(1, step)))
