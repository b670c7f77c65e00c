"""A differential operator as a rule for coefficients (spec/exact.md, Two conversions)."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from ..kernel.budget import ORDER, WORK
from ..kernel.metered_ring import MeteredRing
from ..kernel.ring import ONE, ZERO, Fraction, Operator, Scalar


class Equation:
    """L = Σ c_ij z^j (d/dz)^i, with the q_s for which the coefficient of z^n in Lf is Σ q_s(n) f_(n+s).

    `top` is S, the largest s with q_s ≠ 0.
    """

    def __init__(self, ring: MeteredRing, operator: Operator) -> None:
        self.ring, self.operator = ring, operator
        # For each s, the c_ij with i − j = s, by i.
        self.shifts: dict[int, dict[int, Scalar]] = defaultdict(dict)
        for i, p in enumerate(operator):
            for j, coefficient in p.coefficients.items():
                self.shifts[i - j][i] = coefficient
        self.bottom, self.top = min(self.shifts), max(self.shifts)
        self.polynomials: dict[int, Fraction] = {}

    def q(self, s: int) -> Fraction:
        """Σ c_ij (n + s)(n + s − 1)···(n + s − i + 1), by Horner's rule."""
        if s not in self.polynomials:
            ring, column, total = self.ring, self.shifts.get(s, {}), self.ring.lift(0)
            for i in range(max(column, default=-1), -1, -1):
                factor = Fraction(ring, ring.variable.numerator + s - i)
                total = ring.combine([(total, factor), (column.get(i, ZERO), ONE)])
            self.polynomials[s] = total
        return self.polynomials[s]

    @cached_property
    def free_indices(self) -> list[int]:
        """The m with q_S(m − S) = 0. At any other, f_m follows from Lf and the earlier terms."""
        return [root + self.top for root in self.q(self.top).integer_roots]

    def apply(self, terms: dict[int, Scalar], n: int) -> Scalar:
        """The coefficient of z^n in Lf, for the series f with these non-zero terms."""
        self.ring.budget.spend(WORK, 20 * len(self.shifts))
        return self.ring.dot([(self.q(s).at(n), terms[n + s]) for s in self.shifts if n + s in terms])

    def solve(self, earlier: dict[int, Scalar], m: int, right: Scalar = ZERO) -> Scalar:
        """The term at an index m that is not free, from the earlier terms and the coefficient of Lf that it enters."""
        n = m - self.top
        return self.ring.divide(-self.apply(earlier, n) + right, self.q(self.top).at(n))

    def recurrence(self) -> Operator:
        """The q_s from the shift 0 on. The coefficients of a solution satisfy it at every integer."""
        self.ring.budget.check(ORDER, self.top - self.bottom)
        return [self.q(s).at_line(1, -self.bottom) for s in range(self.bottom, self.top + 1)]


class EulerTerm(NamedTuple):
    """The operator z^power·q(θ), where θ = z·d/dz."""

    power: int
    q: Fraction


def from_theta(ring: MeteredRing, terms: list[EulerTerm]) -> Operator:
    """Their sum in powers of d/dz. By Newton's formula, q(θ) = Σ (Δ^i q)(0)/i! · z^i (d/dz)^i."""
    order = max(max(term.q.coefficients, default=0) for term in terms)
    ring.budget.check(ORDER, order)
    operator = [ring.lift(0)] * (order + 1)
    for power, difference in terms:
        for i in range(order + 1):
            operator[i] += ring.variable ** (power + i) * difference.at(0)
            difference = (difference.at_line(1, 1) - difference) / (i + 1)
    return operator
