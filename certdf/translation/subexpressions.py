"""Subexpressions that must be constants, integers, linear indices or rational functions."""

from collections import Counter
from math import prod

from certdf import limits
from certdf.algebra.folds import balanced
from certdf.algebra.ratio import ONE, VARIABLE, ZERO, Ratio, exact_root, total
from certdf.holonomic.expressions.nodes import Line
from certdf.language.diagnostics import Place, error_at, undecided_at
from certdf.language.tree import Add, Divide, Expression, Multiply, Negate, Power
from certdf.translation.scope import Scope, as_constant, located

IRRATIONAL = "exact computation is over the rational numbers and parameters"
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


def _inverse(value: Ratio, place: Place, divisors: list[Ratio]) -> Ratio:
    if not value:
        raise error_at(place, "division by zero")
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
    number, power = base.rational(), exponent.rational()
    if number == 1:
        return ONE
    if power is None:
        raise undecided_at(place, "a constant with a symbolic exponent is not a rational function of the parameters")
    if not base and power < 0:
        raise error_at(place, "division by zero")
    if base and power.q != 1:
        root = None if number is None else exact_root(number, int(power.q))
        if root is None:
            raise undecided_at(place, f"this power is not rational, and {IRRATIONAL}")
        base = Ratio.of(root)
    with located(place):
        return base ** int(power.p)
