"""Arithmetic on values. Constants and monomials are folded; other structure is kept as it was written."""

from collections.abc import Sequence
from functools import partial

from certdf.algebra.constants import keeping, spelling_of
from certdf.algebra.folds import balanced
from certdf.algebra.ratio import ONE, ZERO, Ratio
from certdf.holonomic.expressions import build, nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.language.diagnostics import Place
from certdf.translation.scope import Scope, Value, as_constant, located
from certdf.translation.subexpressions import constant_power, product, require_divisor

_LONGEST_CHAIN = 6
_HIGHEST_DIVISOR = 6


def add(terms: Sequence[Value], scope: Scope) -> Value:
    polynomials = [term for term in terms if isinstance(term, Ratio)]
    if len(polynomials) == len(terms):
        return balanced(partial(keeping, Ratio.__add__), polynomials or [ZERO])
    return build.add(*map(scope.as_node, terms))


def negate(value: Value) -> Value:
    return keeping(Ratio.__neg__, value) if isinstance(value, Ratio) else build.negate(value)


def multiply(factors: Sequence[Value], scope: Scope) -> Value:
    monomials = [factor for factor in factors if isinstance(factor, Ratio) and factor.is_monomial()]
    others = [factor for factor in factors if not (isinstance(factor, Ratio) and factor.is_monomial())]
    scale = keeping(lambda *parts: product(list(parts)), *monomials)
    is_plain = spelling_of(scale) == ONE
    if not others:
        return scale
    if is_plain and len(others) == 1:
        return others[0]
    return _balanced_product([scope.as_node(factor) for factor in (others if is_plain else [scale, *others])])


def _balanced_product(factors: list[Node]) -> Node:
    if len(factors) == 1:
        return factors[0]
    middle = len(factors) - 1 if len(factors) <= _LONGEST_CHAIN else len(factors) // 2
    return build.multiply(_balanced_product(factors[:middle]), _balanced_product(factors[middle:]))


def divide(numerator: Value, denominator: Value, scope: Scope, place: Place) -> Value:
    fixed = as_constant(denominator)
    if fixed is not None:
        require_divisor(fixed, place)
    if fixed is not None and isinstance(numerator, Ratio):
        return keeping(Ratio.__truediv__, numerator, fixed)
    if isinstance(denominator, nodes.Power) and _inverts_first(denominator.base, denominator.exponent):
        return multiply([numerator, power(denominator.base, Ratio.of(-denominator.exponent), scope, place)], scope)
    return build.divide(scope.as_node(numerator), scope.as_node(denominator))


def _inverts_first(base: Value, exponent: int) -> bool:
    """Whether to read 1/f^k as (1/f)^k. The operator of f^k, and any enclosure that keeps it from 0, grow with k."""
    if exponent <= _HIGHEST_DIVISOR or isinstance(base, Ratio) or base.kind != "series":
        return False
    return any(isinstance(part, nodes.Function) for part in nodes.walk(base))


def power(base: Value, exponent: Ratio, scope: Scope, place: Place) -> Value:
    """A power with a constant exponent."""
    if (fixed := as_constant(base)) is not None:
        return constant_power(fixed, exponent, place)
    whole = exponent.integer()
    with located(place):
        if isinstance(base, Ratio) and whole is not None and (whole == 1 or (whole >= 0 and base.is_monomial())):
            return keeping(lambda value: value**whole, base)
        if whole is not None and _inverts_first(base, -whole):
            return build.power(build.power(scope.as_node(base), -1), -whole)
        return build.power(scope.as_node(base), exponent)
