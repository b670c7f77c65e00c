"""The bound on the error of a truncated series (spec/numerical.md, The error of a truncated series)."""

from flint import acb, acb_poly, arb, arb_poly, ctx

from ..kernel.budget import Budget
from ..kernel.integers import ceiling
from ..kernel.stops import require
from . import costs, tuning
from .jets import ROUGH, norm


def rounded_inverse(polynomial: acb_poly, length: int) -> acb_poly:
    """About the series of 1/polynomial, by Newton's method. The theorem holds for any polynomial W."""
    w = acb_poly([(1 / polynomial[0]).mid()])
    for k in reversed(range((length - 1).bit_length())):
        size = ceiling(length, 2**k)
        correction = 2 - (w * polynomial).truncate(size)
        w = acb_poly([c.mid() for c in (w * correction).truncate(size).coeffs()])
    return w


class Majorant:
    """The norms in the theorem, for the polynomials P_i of one step and a W of the given length."""

    def __init__(self, p: list[acb_poly], length: int, budget: Budget) -> None:
        *lower, leading = p
        self.order = len(lower)
        with ctx.workprec(tuning.for_inverse(leading)):
            costs.inverse_series(budget, p, length)
            w = rounded_inverse(leading, length)
            products = [1 - w * leading, *[w * p_i for p_i in reversed(lower)]]
        # κ = ‖1 − W·P_r‖ + Σ ‖W·P_i‖·m^(i − r) is this polynomial at 1/m.
        self.contraction = arb_poly([norm(product.coeffs()) for product in products])
        self.inverse_norm = norm(w.coeffs())
        # The polynomial whose coefficients are the ‖P_i‖.
        self.norms = arb_poly([norm(p_i.coeffs()) for p_i in p])

    def m(self, exponent: acb, first: int) -> arb:
        """m = N + Re λ − r, for N = `first`."""
        return exponent.real + (first - self.order)

    def contracts(self, exponent: acb, first: int, level: float = 1) -> bool:
        """Whether m > 0 and κ < level, for N = `first`."""
        with ctx.workprec(ROUGH):
            m = self.m(exponent, first)
            kappa = self.contraction(1 / m)
            return m > 0 and kappa.is_finite() and kappa < level

    def amplification(self, exponent: acb, first: int, last: int) -> list[arb]:
        """For each i < r, the bound on Σ n^i·|e_n| for changes of norm 1 in the terms from N = `first` to M = `last`.

        N must be past the last exponent of the class, which the caller ensures. Only from there on is Q_0(λ + n + S)
        invertible, so that the effect of the changes is a series with no terms below N, as the theorem needs.

        By the lemma ‖ρ‖ ≤ Σ ‖P_i‖·(M + |λ| + r)^i, and the theorem gives max(N, m)^i·m^(−r)·‖W‖·‖ρ‖/(1 − κ).
        """
        require(self.contracts(exponent, first), "the series is not shown to converge: m > 0 and kappa < 1 must hold")
        with ctx.workprec(ROUGH):
            m = self.m(exponent, first)
            kappa = self.contraction(1 / m)
            rho = self.norms(abs(exponent) + last + self.order)
            common = self.inverse_norm * rho / (m**self.order * (1 - kappa))
            return [common * m.max(first) ** i for i in range(self.order)]
