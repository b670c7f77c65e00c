"""Equation (1) for one class, in balls, and the shape of its sums (spec/numerical.md, Local bases)."""

from typing import Any, NamedTuple

from flint import acb, acb_mat, acb_poly, arb, arb_mat, arb_poly

from .exponents import Class
from .jets import Entry, Jet, Polynomial, norm


class Row(NamedTuple):
    """The Taylor coefficient of index i at x = side."""

    side: int
    i: int


class PartialSum(NamedTuple):
    """The last terms before `stop`, oldest first, and sums of terms before `stop`. Each solution is a column."""

    terms: Jet
    sums: Jet
    stop: int


class BallRecurrence:
    """Σ Q_j(λ + n − j + S)·u_(n − j) = 0. `sides` are the values of x, of which −1 is for ordinary points only."""

    def __init__(self, p: list[acb_poly], group: Class, sides: tuple[int, ...]) -> None:
        self.group, self.logs = group, group.logs
        self.exponent = group.least.ball()
        self.order = len(p) - 1
        self.span = max(map(len, p)) - 1
        self.rows = [Row(side, i) for side in sides for i in range(self.order)]
        # Each column is the solution that is 1 on this free term and 0 on the others. Of a class with one exponent
        # only the last is summed, since the others are its images under the powers of S.
        self.has_one_exponent = len(group.free) == 1
        self.columns = group.free_terms()[-1:] if self.has_one_exponent else group.free_terms()

        numbers = [self.exponent, *[c for p_i in p for c in p_i.coeffs()]]
        self.is_real = all(c.imag.is_zero() for c in numbers)
        self.matrix: Any = arb_mat if self.is_real else acb_mat
        self.polynomial: Any = arb_poly if self.is_real else acb_poly

        # With λ = top/scale, the recurrence stays exact and short if the P_i are.
        exact = group.least.rational()
        self.scale: Entry = 1 if exact is None else exact.q
        top = self.exponent if exact is None else acb(exact.p)
        # The polynomial scale·(λ + n), in n.
        self.line = self.polynomial([self.entry(top), self.scale])
        self.q = [self.coefficient(p, j) for j in range(self.span + 1)]
        self.bits = max(c.bits() for q_j in self.q for c in q_j.coeffs())

    def entry(self, number: acb) -> Entry:
        return number.real if self.is_real else number

    def coefficient(self, p: list[acb_poly], j: int) -> Polynomial:
        """scale^r·Q_j(λ + n − j) as a polynomial in n, by Horner's rule in the falling powers."""
        total = self.polynomial()
        for i in reversed(range(self.order + 1)):
            factor = self.line - self.scale * (i + j)
            total = total * factor + self.entry(p[i][j] * self.scale ** (self.order - i))
        return total

    def widened(self, sums: Jet, changes: Jet, amplification: list[arb]) -> Jet:
        """The sums, with the error that changes of these sizes in its terms cause in each column."""
        changed_rows = [row for matrix in changes for row in matrix.tolist()]
        deltas = [norm(column) for column in zip(*changed_rows, strict=True)]
        box = arb(0, 1) if self.is_real else acb(arb(0, 1), arb(0, 1))
        errors = self.matrix([[box * amplification[row.i] * delta for delta in deltas] for row in self.rows])
        return [total + errors for total in sums]
