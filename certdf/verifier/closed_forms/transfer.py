"""From a local model to terms ρ^(-n)·n^α·log(n)^β (spec/closed-forms.md, Transfer)."""

from collections import defaultdict
from functools import cache
from math import prod

from flint import acb, acb_poly, acb_series, ctx, fmpq, fmpq_poly

from ..kernel.ring import ONE
from ..kernel.stops import require
from ..numerical.balls import pay
from .local_model import UNIT, Model
from .principal_values import truncation

# (α, β). A larger pair is a larger term.
Size = tuple[fmpq, fmpq]
LARGEST = 200


@cache
def correction(j: int) -> fmpq_poly:
    """The coefficient of n^(-j) in n^(1-s)·Γ(n+s)/Γ(n+1), a polynomial in s."""
    total = fmpq_poly([int(j == 0)])
    for m in range(1, j + 1):
        bernoulli = fmpq_poly.bernoulli_poly(m + 1)
        total += (bernoulli - bernoulli(1)) * correction(j - m) * fmpq((-1) ** (m + 1), (m + 1) * j)
    return total


def transfer(model: Model) -> tuple[dict[Size, acb], Size | None]:
    """The coefficient of each size that is above the error, and the size of the error if there is one."""
    length, error = model.disk.length, None
    powers = [(-a, -d) for (a, d), _ in model.terms]
    require(all(s < LARGEST for s, _ in powers), "a pole is of too high an order")
    require(all(abs(b) < LARGEST for _, b in powers), "a power of a logarithm is too high")
    if model.disk.is_branched:
        errors = [(s - 1 - length, b) if b >= 0 and b.q == 1 else (s - 1, b - length) for s, b in powers]
        error = max(errors + [(-a - 1, -d) for (a, d), _ in model.rest], default=UNIT)
    else:
        require(all(key >= UNIT for key, _ in model.rest), "the expansion at a pole is too short")
    monomials: dict[Size, acb] = defaultdict(acb)
    for (s, b), (_, c) in zip(powers, model.terms, strict=True):
        count = int(b) + 1 if b >= 0 and b.q == 1 else length
        with truncation(count):
            reciprocal = acb_poly(acb_series([s, 1], prec=count).rgamma().coeffs())
        for j in range(length if error else int(s)):
            if error and s - 1 - j < error[0]:
                break
            pay(model.disk.budget, 100 * (count + j) ** 2, ctx.prec, ctx.prec)
            taylor = reciprocal * acb_poly(correction(j)(fmpq_poly([s, 1])))
            for k in range(count):
                if error is None or (s - 1 - j, b - k) > error:
                    monomials[s - 1 - j, b - k] += taylor[k] * c * prod((b - i for i in range(k)), start=ONE)
    require(all(c.is_finite() for c in monomials.values()), "a constant is not finite")
    return {size: c for size, c in monomials.items() if not c.is_zero()}, error
