"""What powers and compositions cost. Soundness does not depend on this file: a function can only stop the check."""

from flint import fmpq, fmpq_poly, fmpz

from ..kernel.budget import POLYNOMIAL, WORK, Budget


def height(f: fmpq_poly) -> int:
    return max(f.numer().height_bits(), f.denom().bit_length())


def entry(budget: Budget, n: int, polynomial: str) -> None:
    monomials = 1 + polynomial.count(" + ")
    budget.spend(WORK, 100 * len(polynomial) + monomials * (1000 + n**2 // 32))


def factor(budget: Budget, weight: int) -> None:
    """Its factorials."""
    budget.spend(WORK, weight**2 // 16)


def common_multiple(budget: Budget, common: fmpz, c: fmpq) -> None:
    budget.arithmetic(common.bit_length() + c.height_bits(), c.height_bits(), 4)


def over_denominator(budget: Budget, coefficients: list[fmpq], common: fmpz) -> None:
    budget.check(POLYNOMIAL, len(coefficients) * common.bit_length() // 64)


def multiply_add(budget: Budget, f: fmpq_poly, g: fmpq_poly, h: fmpq_poly, length: int) -> None:
    words = length * (1 + (height(f) + height(g) + height(h)) // 64)
    budget.check(POLYNOMIAL, 4 * words)
    budget.spend(WORK, words * (128 if len(f) > 1 else 1 + min(height(f) // 512, 128)))


def leading_powers(budget: Budget, base: fmpq, value: fmpq, exponent: fmpq) -> None:
    """base^p and value^q, for the exponent p/q."""
    bits = abs(int(exponent.p)) * base.height_bits() + int(exponent.q) * value.height_bits()
    budget.arithmetic(bits, bits)


def table_of_powers(budget: Budget, count: int, length: int, largest: fmpq_poly) -> None:
    budget.check(POLYNOMIAL, count * length * height(largest) // 64)
