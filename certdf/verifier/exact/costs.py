"""What far terms cost. Soundness does not depend on this file."""

from flint import fmpz_poly

from ..kernel.budget import WORK, Budget, Limit

DISTANCE = Limit("the distance to a far term", 20_000_000)
MATRIX = Limit("the size of a product of companion matrices in bits", 1 << 34)


def companion_product(budget: Budget, operator: list[fmpz_poly], distance: int, bits_per_step: int) -> None:
    order, degree = len(operator) - 1, max(p.degree() for p in operator)
    budget.check(DISTANCE, distance)
    bits = distance * bits_per_step * (order**2 + 1)
    budget.check(MATRIX, bits)
    budget.spend(WORK, bits // 64 * (order * 40 + degree) + distance * order**2 * 20)
