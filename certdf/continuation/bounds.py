"""Error bounds for the series of one class of exponents (docs/design.md, The engine's error bound)."""

from collections.abc import Sequence

from flint import acb, acb_poly, arb

from certdf import limits
from certdf.algebra.folds import polynomial_at
from certdf.continuation.local_basis import ExponentClass, LocalBasis
from certdf.errors import Undecided

PRECISION = 160
_LONGEST_INVERSE = 4096


def norm(values: Sequence[acb]) -> arb:
    return sum((value.abs_upper() for value in values), arb(0))


class Preconditioned:
    """The operator with coefficients P_i, P_r(0) = 1, multiplied by a polynomial W that is nearly 1/P_r."""

    def __init__(self, polynomials: Sequence[acb_poly]) -> None:
        leading, inverse, self.length = polynomials[-1], acb_poly([1]), 1
        while not norm((inverse * leading).coeffs()[1:]) < arb(1) / 64:
            self.length *= 2
            if self.length > _LONGEST_INVERSE:
                raise Undecided("the leading coefficient of the equation is too small on a step of the path")
            better = (inverse * (2 - (inverse * leading).truncate(self.length))).truncate(self.length)
            inverse = acb_poly([1, *(c.mid() for c in better.coeffs()[1:])])
        self.inverse_norm = norm(inverse.coeffs())
        self.norms = [norm(p.coeffs()) for p in polynomials]
        self.constants = [p[0].abs_upper() for p in polynomials]
        self.couplings = [norm((inverse * p).coeffs()[1:]) for p in polynomials]


class ErrorBound:
    """Turns the norm of a residual into a bound on the sum of n^i |error of term n|, for every i < r at once."""

    def __init__(self, operator: Preconditioned, basis: LocalBasis, family: ExponentClass) -> None:
        self._operator, self._order, self._logs = operator, len(operator.norms) - 1, family.logs
        least = family.least.ball()
        self._real, self._reach = least.real, least.abs_upper() + self._order
        self._gaps = [
            (least - other.least.ball() - offset, count)
            for other in basis.classes
            for offset, count in other.roots.items()
        ]
        self._margin = min(gap.real.lower() for gap, _ in self._gaps) - int(family.logs > 1)
        self.first = max(family.roots) + 1
        self.settled = self.first
        while not (self._is_monotone(self.settled) and self._contracts(self.settled)):
            self.settled += 1 + self.settled // 8
            limits.SERIES_TERMS.check(self.settled)
        self.from_first = self._from_first()

    def size(self, n: int) -> arb:
        """A bound on the norm of (n + S)^i for i <= r."""
        return (n + self._reach) ** self._order

    def image(self, n: int) -> arb:
        """A bound on the norm of the operator's image of a unit term of index at most n."""
        return _at(self._operator.norms, n + self._reach)

    def from_index(self, n: int) -> arb:
        """The factor for a residual that starts at n >= `settled`."""
        gain, size = self._gain(n), n + self._reach
        coupling = gain * _at(self._operator.couplings, size)
        return self._operator.inverse_norm * gain * size ** (self._order - 1) / (1 - coupling)

    def _from_first(self) -> arb:
        """The factor for a residual that starts anywhere past the last exponent."""
        weight = self._gain(self.settled) * (self.settled + self._reach) ** (self._order - 1)
        spread, stop = arb(2), self.settled
        while stop > self.first:
            length = 1 + stop // 32
            n = stop - (length if self._is_monotone(stop - length) else 1)
            gain, size = self._gain(n), n + self._reach
            coupling = (gain * _at(self._operator.couplings, size)).max(arb(1))
            spread = (spread + (stop - n)) * coupling ** (stop - n)
            weight = weight.max(gain * size ** (self._order - 1))
            stop = n
        return self._operator.inverse_norm * spread * weight

    def _is_monotone(self, n: int) -> bool:
        return n >= self.first and n + self._margin > self._order

    def _gain(self, n: int) -> arb:
        """A bound on the inverse of the indicial polynomial at n. Where monotone, it bounds later ones too."""
        if self._is_monotone(n):
            return 1 / (n + self._margin) ** self._order
        gain = arb(1)
        for gap, count in self._gaps:
            inverse = 1 / abs(gap + n)
            gain *= (inverse * _at([arb(1)] * self._logs, inverse)) ** count
        return gain

    def _contracts(self, n: int) -> bool:
        """Whether this bound and the verifier's both have a contraction of 1/2 from n on."""
        operator, m = self._operator, n + self._real - self._order
        whole = [a + b for a, b in zip(operator.couplings, [*operator.constants[:-1], 0], strict=True)]
        mine = self._gain(n) * _at(operator.couplings, n + self._reach)
        return m > 1 and 2 * _at(whole, m) < m**self._order and 2 * mine < 1


def _at(coefficients: Sequence[arb], point: arb) -> arb:
    return polynomial_at(coefficients, point, arb(0))
