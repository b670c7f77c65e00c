"""An operator over Q, its singular points, and the exact recurrence at each (spec/numerical.md, Local bases)."""

from functools import reduce
from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz

from ..kernel.budget import Budget, Limit
from ..kernel.ring import Operator
from ..kernel.stops import require
from . import costs
from .bivariate import NOTHING, X, in_z
from .constants import Constant
from .exponents import Class, zero_exponent
from .roots import ALGEBRAIC, Roots, RootTable

ORDER = Limit("the order of an operator that is solved numerically", 100)


def without_denominators(operator: Operator, budget: Budget) -> list[fmpq_poly]:
    """The p_i, times the least common denominator of their coefficients."""
    order = len(operator) - 1
    require(order >= 1, "the operator has order 0")
    values: list[Any] = [c for p_i in operator for c in p_i.coefficients.values()]
    require(all(isinstance(c, fmpq) for c in values), "the operator has a parameter")
    degree = max(j for p_i in operator for j in p_i.coefficients)
    budget.check(ORDER, order)
    budget.check(ALGEBRAIC, degree)
    costs.common_denominator(budget, values)
    common = reduce(fmpz.lcm, {c.q for c in values})
    return [fmpq_poly([p_i.coefficients.get(j, 0) for j in range(degree + 1)]) * common for p_i in operator]


class Structure:
    """The operator L = Σ p_i·(d/dz)^i, with integer coefficients."""

    def __init__(self, operator: Operator, table: RootTable) -> None:
        self.table, self.budget = table, table.budget
        self.p = without_denominators(operator, self.budget)
        self.order = len(self.p) - 1
        self.degree = max(p_i.degree() for p_i in self.p)
        self.height = max(p_i.numer().height_bits() for p_i in self.p)
        # The order v of p_r at the roots of each of its factors.
        self.singular = table.factor(self.p[-1])
        self.zero = zero_exponent(table)
        # An ordinary point has the simple exponents 0, ..., r − 1, and no logarithm.
        self.ordinary = [Class(self.zero, dict.fromkeys(range(self.order), 1), 1)]

    def vanishing(self, point: Constant) -> int:
        """The order v of p_r at the point. A constant that is not algebraic counts as ordinary."""
        return self.singular.get(point.roots, 0) if point.roots else 0

    def recurrence(self, roots: Roots, count: int) -> list[fmpq_mpoly]:
        """The first `count` Q_j(X) for h = 1, over Q[z]/(f), at the roots of f. This rejects an irregular point.

        The coefficient of x^j in P_i is the Taylor coefficient of p_i of index k = j + v − (r − i).
        """
        f = fmpq_poly(roots.polynomial)
        v, r = self.singular.get(roots, 0), self.order
        count = min(count, self.degree + r - v + 1)
        costs.exact_recurrence(self.budget, r, self.degree, self.height, roots.polynomial, derivatives=count + v)
        q = [NOTHING] * count
        for i, p_i in enumerate(self.p):
            falling = prod(X - t for t in range(i))
            least_order = v - (r - i)
            taylor = p_i
            for k in range(least_order + count):
                if coefficient := taylor % f:
                    require(k >= least_order, "the point is an irregular singular point")
                    q[k - least_order] += in_z(coefficient) * falling
                taylor = taylor.derivative() / (k + 1)
        return q
