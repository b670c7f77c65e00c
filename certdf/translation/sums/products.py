"""Multiply out a summand until each factor is simple, without cancelling anything."""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations_with_replacement
from math import comb, factorial, prod
from typing import NamedTuple

from certdf.language.traversal import free_names, literal
from certdf.language.tree import Add, Divide, Expression, Multiply, Negate, Power
from certdf.limits import Limit
from certdf.translation.scope import Scope, as_constant

PRODUCTS = Limit("the number of terms of a summand that is multiplied out", 300)


class Factor(NamedTuple):
    tree: Expression
    inverted: bool = False


Product = tuple[Factor, ...]


class Inseparable(Exception):
    def __init__(self, tree: Expression) -> None:
        self.tree = tree


def tree_of(factors: Iterable[Factor]) -> Expression:
    above: list[Expression] = []
    below: list[Expression] = []
    for factor in factors:
        (below if factor.inverted else above).append(factor.tree)
    numerator = Multiply(tuple(above)) if above else literal(1)
    return Divide(numerator, Multiply(tuple(below), span=below[0].span)) if below else numerator


class Expander(NamedTuple):
    """`rewrite` may offer an equal tree for one that is neither simple nor a sum, product or power."""

    is_simple: Callable[[Expression], bool]
    rewrite: Callable[[Expression], Expression | None]
    scope: Scope

    def expand(self, tree: Expression) -> list[Product]:
        if self.is_simple(tree):
            return [(Factor(tree),)]
        match tree:
            case Add(terms):
                expanded = [product for term in terms for product in self.expand(term)]
                PRODUCTS.check(len(expanded))
                return expanded
            case Negate(operand):
                return [(Factor(literal(-1)), *product) for product in self.expand(operand)]
            case Multiply(factors):
                products: list[Product] = [()]
                for factor in factors:
                    products = _distribute(products, self.expand(factor))
                return products
            case Divide(numerator, denominator):
                return _distribute(self.expand(numerator), [self._reciprocal(denominator)])
            case Power(base, exponent) if (whole := self._integer(exponent)) is not None and whole != 0:
                return _raised(self.expand(base) if whole > 0 else [self._reciprocal(base)], abs(whole))
        rewritten = self.rewrite(tree)
        if rewritten is None:
            raise Inseparable(tree)
        return self.expand(rewritten)

    def _integer(self, tree: Expression) -> int | None:
        value = None if free_names(tree) else as_constant(self.scope.value(tree))
        return None if value is None else value.integer()

    def _reciprocal(self, tree: Expression) -> Product:
        products = self.expand(tree)
        if len(products) > 1:
            raise Inseparable(tree)
        # 1/(1/f) stays as it is, because it is undefined where f is 0.
        return tuple(Factor(tree_of([factor]) if factor.inverted else factor.tree, True) for factor in products[0])


def _distribute(left: list[Product], right: list[Product]) -> list[Product]:
    PRODUCTS.check(len(left) * len(right))
    return [first + second for first in left for second in right]


def _raised(terms: list[Product], exponent: int) -> list[Product]:
    """The multinomial theorem."""
    if len(terms) == 1:
        return [_power(terms[0], exponent)]
    PRODUCTS.check(exponent)
    PRODUCTS.check(comb(len(terms) + exponent - 1, exponent))
    products = []
    for choice in combinations_with_replacement(range(len(terms)), exponent):
        counts = Counter(choice)
        weight = factorial(exponent) // prod(map(factorial, counts.values()))
        powers = (factor for position, count in counts.items() for factor in _power(terms[position], count))
        products.append((Factor(literal(weight)), *powers))
    return products


def _power(product: Product, exponent: int) -> Product:
    if exponent == 1:
        return product
    return tuple(Factor(Power(tree, literal(exponent), span=tree.span), inverted) for tree, inverted in product)
