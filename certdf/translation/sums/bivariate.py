"""Polynomials and linear forms in the outer index n and the summation index k."""

from dataclasses import replace

from certdf.algebra.ratio import VARIABLE, ZERO, Ratio
from certdf.language.traversal import children, free_names, subtrees
from certdf.language.tree import Call, Divide, Expression, Power, Vector
from certdf.translation.scope import Scope
from certdf.translation.subexpressions import rational


class Bivariate:
    """In the values that it returns, k is the variable and n is a parameter."""

    def __init__(self, index: str, counter: str, scope: Scope) -> None:
        self.n, self.k, self.scope = index, counter, scope
        self.counting = scope.inner("sequence", counter)
        self.both = replace(self.counting, outer=self.counting.outer - {index})

    def is_constant(self, *trees: Expression) -> bool:
        return not {self.n, self.k} & free_names(*trees)

    def polynomial(self, tree: Expression) -> Ratio | None:
        """The tree as a polynomial in n and k, if they occur only in sums, products and their powers."""
        if isinstance(tree, Vector):
            return None
        for part in subtrees(tree):
            guarded = children(part)[-1:] if isinstance(part, Divide | Power) else ()
            if not self.is_constant(*((part,) if isinstance(part, Call) else guarded)):
                return None
        divisors: list[Ratio] = []
        value = rational(tree, self.both, divisors)
        return None if any({self.n, VARIABLE} & divisor.names() for divisor in divisors) else value

    def linear(self, tree: Expression) -> tuple[Ratio, Ratio, Ratio] | None:
        """a, b and c if the tree is a*n + b*k + c."""
        value = self.polynomial(tree)
        return None if value is None else self.linear_parts(value)

    def linear_parts(self, value: Ratio) -> tuple[Ratio, Ratio, Ratio] | None:
        rest, per_k = [*value.coefficients(), ZERO, ZERO][:2]
        if value.degree() > 1 or self.n in per_k.names() or rest.degree(self.n) > 1:
            return None
        constant, per_n = [*rest.coefficients(self.n), ZERO, ZERO][:2]
        return per_n, per_k, constant
