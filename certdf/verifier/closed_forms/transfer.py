"""From a local model to terms ρ^(-n)·n^α·log(n)^β (spec/closed-forms.md, Transfer)."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from math import prod
from typing import NamedTuple

from flint import acb, acb_poly, acb_series, fmpq, fmpq_poly

from ..kernel.ring import ONE, ZERO
from ..kernel.stops import require
from . import costs
from .local_model import UNIT, Model, SlitDisk, Term
from .principal_values import truncation

ORDER_BOUND = 200


class Size(NamedTuple):
    """n^exponent·log(n)^log. A larger pair is a larger term."""

    exponent: fmpq
    log: fmpq


class Share(NamedTuple):
    """What a point adds to the coefficients, over ρ^(-n): the constant of each size above the error, and any error."""

    monomials: dict[Size, acb]
    error: Size | None


class SingularTerm(NamedTuple):
    """c·t^(-s)·ℓ^b."""

    c: fmpq | acb
    s: fmpq
    b: fmpq

    def has_natural_log(self) -> bool:
        """Then the sum over k ends at b."""
        return self.b >= 0 and self.b.q == 1


def singular_terms(terms: list[Term]) -> list[SingularTerm]:
    return [SingularTerm(c, -a, -d) for (a, d), c in terms]


@cache
def correction(j: int) -> fmpq_poly:
    """e_j(s), the coefficient of n^(-j) in n^(1-s)·Γ(n+s)/Γ(n+1).

    As Σ e_j·x^j = exp Σ g_m·x^m, we have j·e_j = Σ m·g_m·e_(j-m).
    """
    if j == 0:
        return fmpq_poly([1])
    total = fmpq_poly()
    for m in range(1, j + 1):
        bernoulli = fmpq_poly.bernoulli_poly(m + 1)
        g = (bernoulli - bernoulli(1)) * fmpq((-1) ** (m + 1), m * (m + 1))
        total += m * g * correction(j - m)
    return total / j


def first_left_out(term: SingularTerm, length: int) -> Size:
    """The size at j = K, or at k = K if the sum over k does not end."""
    if term.has_natural_log():
        return Size(term.s - 1 - length, term.b)
    return Size(term.s - 1, term.b - length)


def error_of(model: Model) -> Size:
    """At a branched point. A rest O(t^(-s)·ℓ^b) contributes O(n^(s-1)·log(n)^b)."""
    left_out = [first_left_out(term, model.disk.length) for term in singular_terms(model.terms)]
    from_rest = [Size(rest.s - 1, rest.b) for rest in singular_terms(model.rest)]
    return max(left_out + from_rest, default=Size(ZERO, ZERO))


def contributions(term: SingularTerm, error: Size | None, disk: SlitDisk) -> Iterator[tuple[Size, acb]]:
    """c·binomial(b, k)·(d/ds)^k (e_j(s)/Γ(s)) at the size (s − 1 − j, b − k), for each j and k above the error.

    Without an error the term is a pole of order s, whose sum over j ends below s.
    """
    c, s, b = term
    j_count = int(s) if error is None else disk.length
    k_count = int(b) + 1 if term.has_natural_log() else disk.length
    with truncation(k_count):
        over_gamma = acb_poly(acb_series([s, 1], prec=k_count).rgamma().coeffs())
    for j in range(j_count):
        exponent = s - 1 - j
        if error is not None and exponent < error.exponent:
            break
        costs.transferred_term(disk.budget, k_count, j)
        taylor = over_gamma * acb_poly(correction(j)(fmpq_poly([s, 1])))
        for k in range(k_count):
            size = Size(exponent, b - k)
            if error is None or size > error:
                # The k-th derivative is k! times the k-th Taylor coefficient.
                falling_factorial = prod((b - i for i in range(k)), start=ONE)
                yield size, taylor[k] * c * falling_factorial


def transfer(model: Model, is_branched: bool) -> Share:
    """Flajolet and Odlyzko's theorem. If the point is not branched, a bounded rest is analytic and adds nothing."""
    terms = singular_terms(model.terms)
    require(all(term.s < ORDER_BOUND for term in terms), "a pole is of too high an order")
    require(all(abs(term.b) < ORDER_BOUND for term in terms), "a power of a logarithm is too high")
    require(is_branched or all(key >= UNIT for key, _ in model.rest), "the expansion at a pole is too short")
    error = error_of(model) if is_branched else None
    monomials: dict[Size, acb] = defaultdict(acb)
    for term in terms:
        for size, constant in contributions(term, error, model.disk):
            monomials[size] += constant
    require(all(c.is_finite() for c in monomials.values()), "a constant is not finite")
    return Share({size: c for size, c in monomials.items() if not c.is_zero()}, error)
