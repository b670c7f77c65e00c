"""What ball arithmetic costs. Soundness does not depend on this file.

Each function is called before the work that it estimates, returns nothing, and can only stop the check.
"""

from math import isqrt

from flint import acb, acb_poly, ctx, fmpq, fmpq_mpoly, fmpq_poly, fmpz_poly

from ..kernel.budget import MEMORY, NUMBER, Budget, Limit
from ..kernel.stops import BeyondLimit

# The unit is about a nanosecond.
BALL_WORK = Limit("the work in ball arithmetic", 2 * 10**12)


def pay(budget: Budget, count: int, bits: int, factor_bits: int) -> None:
    """Pay for `count` products of balls of these two lengths."""
    per_word = min(1 + factor_bits // 128, 1 + isqrt(factor_bits) // 3, 256)
    budget.spend(BALL_WORK, count * (100 + (1 + bits // 64) * per_word))


def products(budget: Budget, count: int) -> None:
    """Pay for `count` products at the current precision."""
    pay(budget, count, ctx.prec, ctx.prec)


# Numbers


def decimal(budget: Budget, length: int) -> None:
    bits = ctx.prec + 4 * length
    pay(budget, 40, bits, bits)


def rational(budget: Budget, length: int) -> None:
    pay(budget, 50, 4 * length, 4 * length)


def polynomial_at_pi(budget: Budget, terms: int) -> None:
    products(budget, 30 * terms)


def operation(budget: Budget, op: str) -> None:
    products(budget, 1000 + (ctx.prec // 8 if op == "Gamma" else 0))


def factoring(budget: Budget, polynomial: fmpz_poly) -> None:
    bits = polynomial.height_bits() + len(polynomial)
    pay(budget, 50 * len(polynomial) ** 2, bits, bits)


def root_isolation(budget: Budget, polynomial: fmpz_poly, precision: int, earlier: list[acb]) -> None:
    """`earlier` are the roots, if they have been isolated before."""
    degree = polynomial.degree()
    # Roots can be this close together, and isolating them takes as many bits.
    separation = (degree - 1) * polynomial.height_bits()
    pay(budget, 20 * degree**2, precision + separation, precision)
    if separation > 256 and not earlier:
        trial_isolation(budget, polynomial)


def trial_isolation(budget: Budget, polynomial: fmpz_poly) -> None:
    """`complex_roots` takes time and memory exponential in the depth of a cluster. This trial can give up."""
    bits = 4 * polynomial.height_bits() + 4096 + (1 << 20) // polynomial.degree() ** 2
    try:
        acb_poly(list(map(acb, polynomial.coeffs()))).roots(maxprec=bits * budget.effort)
    except ValueError:
        raise BeyondLimit("the closeness of the roots of a polynomial is past the limit") from None


# Local bases


def common_denominator(budget: Budget, values: list[fmpq]) -> None:
    denominators = {value.q for value in values}
    budget.check(NUMBER, len(values) * sum(q.bit_length() for q in denominators))


def exact_recurrence(budget: Budget, order: int, degree: int, height: int, f: fmpz_poly, derivatives: int) -> None:
    bits = height + degree * f.height_bits()
    pay(budget, (order + 1) * derivatives * (degree + order + 1) * len(f), bits, bits)


def norm(budget: Budget, f: fmpz_poly, polynomial: fmpq_mpoly) -> None:
    degree = f.degree() * int(polynomial.degrees()[1])
    bits = f.degree() * (max(c.height_bits() for c in polynomial.coeffs()) + f.height_bits())
    pay(budget, 20 * degree * f.degree() ** 2, bits, bits)


def exact_row(
    budget: Budget, q: list[fmpq_mpoly], windows: list[list[fmpq_mpoly]], logs: int, f: fmpz_poly, height: int
) -> None:
    newest = (u for window in windows for u in window[:2])
    bits = height + max((c.height_bits() for u in newest for c in u.coeffs()), default=0)
    size = len(q) * (1 + len(windows)) * (logs * len(f)) ** 2
    pay(budget, 4 * size + 20 * len(q) * len(q[0]), bits, bits)


# Routes


def disk(budget: Budget, degree: int) -> None:
    products(budget, 20 + degree)


def root_squaring(budget: Budget, length: int) -> None:
    products(budget, 4 * length**2)


def differences_of_roots(budget: Budget, f: fmpz_poly, g: fmpz_poly) -> None:
    bits = f.degree() * g.height_bits() + g.degree() * f.height_bits()
    pay(budget, 20 * (f.degree() * g.degree()) ** 2, bits, bits)


def product_of_steps(budget: Budget, order: int, count: int) -> None:
    budget.check(MEMORY, 2 * order**2 * ctx.prec * (4 + count.bit_length()))
    products(budget, 8 * order**3)


def local_operator(budget: Budget, order: int, degree: int) -> None:
    budget.check(MEMORY, 4 * (order + 1) * (degree + order + 1) * ctx.prec)
    pay(budget, 4 * order * (degree + order) ** 2, ctx.prec, ctx.prec // 8)


def columns_of_class(budget: Budget, order: int, degree: int, singular_centre: object) -> None:
    count = 4 * order * (degree + order) * order + (1000 if singular_centre else 0)
    pay(budget, count, ctx.prec, ctx.prec // 8)


# Sums


def inverse_series(budget: Budget, p: list[acb_poly], length: int) -> None:
    longest = max(map(len, p))
    budget.check(MEMORY, 8 * (length + longest) * (ctx.prec + 256))
    products(budget, 4 * (len(p) + 4) * (length + longest) * min(longest, 50))


def stepping(
    budget: Budget, *, stop: int, size: int, order: int, logs: int, rows: int, columns: int, bits: int
) -> None:
    stored = size**2 * min(bits + 512, ctx.prec) + 4 * (size + rows) * columns * ctx.prec
    budget.check(MEMORY, 2 * logs * stored)
    per_term = logs * (size * (logs * columns + order) + rows * columns) + 50
    pay(budget, (stop + 2 * size) * per_term, ctx.prec, min(bits, ctx.prec))


def product_tree(
    budget: Budget, *, leaves: int, block: int, growth: int, order: int, logs: int, span: int, size: int
) -> None:
    """Each of the `block` indices of a leaf lengthens its entries by `growth` bits."""
    matrices = logs * (leaves.bit_length() + block * order)
    budget.check(MEMORY, 2 * matrices * size**2 * (ctx.prec + 512))
    pay(budget, block**2 * order * size * span * 20, min(growth * block, ctx.prec), ctx.prec)
    per_product = logs**2 * size * span * (span + 1) + logs * size**2 * 4
    for level in range(leaves.bit_length()):
        bits = min(growth * block << level, ctx.prec)
        pay(budget, (leaves >> level) * per_product, bits, bits)


# Principal values. `size` is the length of a jet.


def root_of_unity(budget: Budget) -> None:
    products(budget, 2000)


def moduli(budget: Budget, points: int, vertices: int) -> None:
    pay(budget, 20 * points * vertices, 64, 64)


def guard_on_piece(budget: Budget, size: int) -> None:
    products(budget, 200 * size)


def germ_of_node(budget: Budget, size: int) -> None:
    products(budget, 200 * size**2)


def germ_product(budget: Budget, size: int) -> None:
    products(budget, 20 * size**2)


def germ_of_polynomial(budget: Budget, polynomial: fmpq_poly | acb_poly, size: int) -> None:
    products(budget, 20 * len(polynomial) * (len(polynomial) + size**2))


def exact_division(budget: Budget, dividend: fmpq_poly, divisor: fmpz_poly) -> None:
    """Each step of a division that leaves a remainder lengthens the coefficients by those of the divisor."""
    steps = max(len(dividend) - divisor.degree(), 0)
    bits = dividend.numer().height_bits() + dividend.denom().bit_length() + steps * (divisor.height_bits() + 1)
    budget.check(MEMORY, 8 * len(dividend) * bits)
    pay(budget, 4 * len(dividend) * len(divisor), bits, bits)
