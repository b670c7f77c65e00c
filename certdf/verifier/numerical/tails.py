"""The bound on the error of a truncated series (spec/numerical.md, The error of a truncated series)."""

from collections.abc import Iterable
from typing import Any

from flint import acb, acb_poly, arb, arb_poly, ctx

from ..kernel.budget import MEMORY, Budget
from ..kernel.stops import require
from .balls import pay

# Bounds need few digits.
ROUGH = 64


def norm(balls: Iterable[Any]) -> arb:
    with ctx.workprec(ROUGH):
        return sum((ball.abs_upper() for ball in balls), arb(0))


def magnitude(bound: arb) -> int:
    """About the binary logarithm, to choose a precision by."""
    require(bound.is_finite(), "the sums are not finite")
    mantissa, exponent = bound.upper().man_exp()
    return int(exponent) + mantissa.bit_length() if mantissa else -(1 << 40)


class Majorant:
    """The norms in the theorem, for the polynomials P_i of one step and a W of the given length."""

    def __init__(self, p: list[acb_poly], length: int, budget: Budget) -> None:
        self.order, longest = len(p) - 1, max(map(len, p))
        # The product of W and P_r cancels up to a few bits for each root of P_r.
        precision = 2 * ROUGH + 4 * len(p[-1])
        budget.check(MEMORY, 8 * (length + longest) * (precision + 256))
        pay(budget, 4 * (len(p) + 4) * (length + longest) * min(longest, 50), precision, precision)
        with ctx.workprec(precision):
            w = acb_poly([(1 / p[-1][0]).mid()])
            for size in [-(-length >> k) for k in reversed(range((length - 1).bit_length()))]:
                w = acb_poly([c.mid() for c in (w * (2 - (w * p[-1]).truncate(size))).truncate(size).coeffs()])
            products = [1 - w * p[-1]] + [w * p_i for p_i in reversed(p[:-1])]
        # κ is a polynomial in 1/m.
        self.contraction = arb_poly([norm(product.coeffs()) for product in products])
        self.inverse_norm, self.norms = norm(w.coeffs()), arb_poly([norm(p_i.coeffs()) for p_i in p])

    def contracts(self, exponent: acb, first: int, level: float = 1) -> bool:
        """Whether m > 0 and κ < level, for N = first."""
        with ctx.workprec(ROUGH):
            m = exponent.real + (first - self.order)
            return m > 0 and (kappa := self.contraction(1 / m)).is_finite() and kappa < level

    def amplification(self, exponent: acb, first: int, last: int) -> list[arb]:
        """For each i < r, the bound on the error for a change of norm 1 in the terms from `first` to `last`."""
        require(self.contracts(exponent, first), "the series is not shown to converge: m > 0 and kappa < 1 must hold")
        with ctx.workprec(ROUGH):
            m = exponent.real + (first - self.order)
            residual = self.norms(abs(exponent) + last + self.order)
            common = self.inverse_norm * residual / (m**self.order * (1 - self.contraction(1 / m)))
            return [common * m.max(first) ** i for i in range(self.order)]
