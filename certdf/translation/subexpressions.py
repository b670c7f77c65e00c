"""Subexpressions that must be constants, integers, linear indices or rational functions."""

from collections import Counter
from math import prod

from certdf import limits
from certdf.algebra import constants
from certdf.algebra.folds import balanced
from certdf.algebra.ratio import ONE, VARIABLE, ZERO, Ratio, total
from certdf.holonomic.expressions.nodes import Line
from certdf.language.diagnostics import Place, error_at, undecided_at
from certdf.language.tree import Add, Divide, Expression, Multiply, Negate, Power
from certdf.translation.scope import Scope, as_constant, located

_LOOSENESS = 1000  # how far the bound on the monomials of a product may be above their number


def constant(tree: Expression, scope: Scope, role: str) -> Ratio:
    value = as_constant(scope.value(tree))
    if value is None:
        raise undecided_at(tree, f"{role} must not depend on {scope.variable}")
    return value


def integer(tree: Expression, scope: Scope, role: str) -> int:
    value = constant(tree, scope, role).integer()
    if value is None:
        raise undecided_at(tree, f"{role} must be an integer")
    with located(tree):
        limits.check_index(value)
    return value


def rational(tree: Expression, scope: Scope, divisors: list[Ratio]) -> Ratio | None:
    """The tree as one rational function, if it is one. What it divides by is added to `divisors`."""
    match tree:
        case Add(terms):
            parts = _all_rational(terms, scope, divisors)
            return None if parts is None else total(parts)
        case Negate(operand):
            value = rational(operand, scope, divisors)
            return None if value is None else -value
        case Multiply(factors):
            parts = _all_rational(factors, scope, divisors)
            return None if parts is None else product(parts)
        case Divide(numerator, denominator):
            parts = _all_rational((numerator, denominator), scope, divisors)
            return None if parts is None else parts[0] * _inverse(parts[1], denominator, divisors)
        case Power(base, exponent):
            fixed = as_constant(scope.value(exponent))
            if fixed is not None and (whole := fixed.integer()) is not None:
                value = rational(base, scope, divisors)
                if value is not None and whole < 0:
                    value = _inverse(value, base, divisors)
                with located(tree):
                    return None if value is None else value ** abs(whole)
    leaf = scope.value(tree)
    return leaf if isinstance(leaf, Ratio) else None


def _all_rational(trees: tuple[Expression, ...], scope: Scope, divisors: list[Ratio]) -> list[Ratio] | None:
    values = []
    for tree in trees:
        if (value := rational(tree, scope, divisors)) is None:
            return None
        values.append(value)
    return values


def require_divisor(value: Ratio, place: Place) -> None:
    if not value:
        raise error_at(place, "division by zero")
    if not all(map(constants.is_shown_nonzero, value.coefficients()[-1:] if value.has_constants() else ())):
        raise undecided_at(place, "this divisor is very near 0, and certdf knows no law that decides whether it is 0")


def _inverse(value: Ratio, place: Place, divisors: list[Ratio]) -> Ratio:
    require_divisor(value, place)
    if value.rational() is None:
        divisors.append(value.numerator)
    return value.inverse()


def product(factors: list[Ratio]) -> Ratio:
    """The size is bounded first, since a long product passes the limits only in its last and costliest steps."""
    if len(factors) > 2 and all(factors):
        limits.BITS.check(sum(factor.bits() for factor in factors))
        degrees: Counter[str] = Counter()
        for factor in factors:
            degrees.update({name: factor.degree(name) for name in factor.names()})
        limits.DEGREE.check(max(degrees.values(), default=0))
        monomials = min(prod(len(factor.num) for factor in factors), prod(degree + 1 for degree in degrees.values()))
        if monomials > limits.MONOMIALS.most * _LOOSENESS:
            limits.MONOMIALS.check(monomials)
    return balanced(Ratio.__mul__, factors or [ONE])


def polynomial(tree: Expression, scope: Scope) -> Ratio | None:
    """The tree as a polynomial, if it never divides by something that contains the variable."""
    divisors: list[Ratio] = []
    value = rational(tree, scope, divisors)
    return None if any(VARIABLE in divisor.names() for divisor in divisors) else value


def affine(tree: Expression, scope: Scope) -> tuple[Ratio, Ratio] | None:
    """The constants a and b if the tree is a*n + b."""
    value = polynomial(tree, scope)
    if value is None or value.degree() > 1:
        return None
    offset, slope = [*value.coefficients(), ZERO, ZERO][:2]
    return slope, offset


def line(tree: Expression, scope: Scope, role: str) -> Line:
    """An index: an integer multiple of the variable of a sequence, plus an integer."""
    step, offset = (part.integer() for part in affine(tree, scope) or (ONE / 2, ONE / 2))
    if step is None or offset is None or (step and scope.kind == "series"):
        wanted = "an integer"
        if scope.kind == "sequence" and scope.variable:
            wanted = f"of the form p*{scope.variable} + q with integers p and q"
        raise undecided_at(tree, f"{role} must be {wanted}")
    with located(tree):
        limits.check_index(step, offset)
    return Line(step, offset)


def constant_power(base: Ratio, exponent: Ratio, place: Place) -> Ratio:
    power = exponent.rational()
    if not base and power is None:
        raise undecided_at(place, "certdf has powers of 0 only with a rational exponent")
    if not base and power is not None and power >= 0:
        return ZERO if power else ONE
    if power is None or power < 0 or power.q != 1:
        require_divisor(base, place)
    with located(place):
        return constants.power(base, exponent)
