"""What the rules in several variables cost. Soundness does not depend on this file."""

from collections.abc import Sequence
from math import prod
from typing import Any

from flint import fmpz_mpoly

from ..kernel.budget import DEGREE, MEMORY, POLYNOMIAL, WORK, Budget, Limit
from ..kernel.metered_ring import MeteredRing, norm_bits

VARIABLES = Limit("the number of integer variables and letters of one term", 16)
FORMS = Limit("the number of inequalities in an elimination", 5_000)
FORM_BITS = Limit("the size in bits of a coefficient of a linear form", 256)
MONOMIALS = Limit("the number of products in a form", 100_000)
FACTORED = Limit("the degree of a divisor", 1_000)


def step(budget: Budget, count: int = 1) -> None:
    budget.spend(WORK, 5000 * count)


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
    degrees, total = [0] * len(images), int(polynomial.total_degree())
    terms = len(polynomial)
    for degree, image in zip(map(int, polynomial.degrees()), images, strict=True):
        if degree > 0:
            terms *= (degree + 1) ** max(len(image) - 1, 0)
            degrees = [min(a + degree * max(int(b), 0), total) for a, b in zip(degrees, image.degrees(), strict=True)]
    terms = min(terms, prod(degree + 1 for degree in degrees))
    bits = norm_bits(polynomial) + total * max(map(norm_bits, images))
    ring.budget.check(DEGREE, total)
    ring.budget.check(POLYNOMIAL, terms * (2 + bits // 64 + len(images) // 8))
    ring.budget.arithmetic(bits, 0, 200 * len(images) + 20 * terms * (total + 1))


def factoring(ring: MeteredRing, polynomial: fmpz_mpoly) -> None:
    degree = int(polynomial.total_degree())
    ring.budget.check(FACTORED, degree)
    ring.budget.arithmetic(norm_bits(polynomial), norm_bits(polynomial), 200 * len(polynomial) * (degree + 1) ** 2)
