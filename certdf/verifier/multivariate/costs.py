"""What the rules in several variables cost. Soundness does not depend on this file."""

from collections.abc import Sequence
from math import prod
from typing import Any

from flint import fmpz_mpoly

from ..kernel.budget import DEGREE, MEMORY, POLYNOMIAL, SHIFT, WORK, Budget, Limit
from ..kernel.metered_ring import MeteredRing, norm_bits

VARIABLES = Limit("the number of integer variables and letters of one term", 16)
FORMS = Limit("the number of inequalities in an elimination", 5_000)
FORM_BITS = Limit("the size in bits of a coefficient of a linear form", 256)
MONOMIALS = Limit("the number of products in a form", 100_000)
FACTORED = Limit("the degree of a divisor", 1_000)
# FLINT's time to factor in several symbols has no useful bound in terms of their number.
MIXED = Limit("the degree of a divisor in several symbols", 30)
SHORT = 16


def step(budget: Budget, count: int = 1) -> None:
    budget.spend(WORK, 5000 * count)


def region(budget: Budget, count: int) -> None:
    budget.check(FORMS, count)
    step(budget, count)


def rising(ring: MeteredRing, start: fmpz_mpoly, count: int) -> None:
    """The whole product is priced before its first factor."""
    ring.budget.check(SHIFT, count)
    if count > SHORT:
        for _ in range(count // 4):
            ring.afford(ring.one, start + count, count)


def elimination(budget: Budget, forms: Sequence[Any], pairs: int) -> None:
    budget.check(FORMS, len(forms) + pairs)
    budget.check(
        FORM_BITS, max((abs(c).bit_length() for form in forms for c in (*form.slopes, form.offset)), default=0)
    )
    step(budget, len(forms) + pairs)


def products(budget: Budget, count: int) -> None:
    budget.check(MONOMIALS, count)
    step(budget, count)


def stored(budget: Budget) -> None:
    budget.spend(MEMORY, 8000)


def composition(ring: MeteredRing, polynomial: fmpz_mpoly, images: Sequence[fmpz_mpoly]) -> None:
    """Each image is linear. A degree of the result is at most the sum of the degrees whose images have its symbol."""
    used = [(int(degree), image) for degree, image in zip(polynomial.degrees(), images, strict=True) if degree > 0]
    total = max(int(polynomial.total_degree()), 0)
    rows = ([degree * max(int(own), 0) for own in image.degrees()] for degree, image in used)
    dense = prod(min(sum(column), total) + 1 for column in zip(*rows, strict=True))
    terms = min(dense, len(polynomial) * prod((degree + 1) ** max(len(image) - 1, 0) for degree, image in used))
    bits = norm_bits(polynomial) + total * max((norm_bits(image) for _, image in used), default=0)
    step(ring.budget, len(used) + len(images) * (1 + len(used)) // 8)
    ring.budget.check(DEGREE, total)
    ring.budget.check(POLYNOMIAL, terms * (2 + bits // 64 + len(images) // 8))
    ring.budget.arithmetic(bits, 0, 200 * len(images) + 20 * terms * (total + 1))


def factoring(ring: MeteredRing, polynomial: fmpz_mpoly) -> None:
    degree = int(polynomial.total_degree())
    ring.budget.check(FACTORED if sum(d > 0 for d in polynomial.degrees()) == 1 else MIXED, degree)
    ring.budget.arithmetic(norm_bits(polynomial), norm_bits(polynomial), 200 * len(polynomial) * (degree + 1) ** 2)
