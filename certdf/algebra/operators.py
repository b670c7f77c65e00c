"""Linear operators as tuples of coefficients, from order 0 up, and the conversions between them."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import factorial

from flint import fmpq, fmpz, fmpz_poly, nmod_poly

from certdf import limits
from certdf.algebra.ratio import ONE, VARIABLE, ZERO, Operand, Ratio, Scalar, T, total

Operator = tuple[Ratio, ...]

_PRIME = 2**61 - 1


def operator(*coefficients: Operand) -> Operator:
    return tuple(map(Ratio.of, coefficients))


def common_denominator(values: Iterable[Ratio]) -> Ratio:
    common = ONE
    for value in values:
        common *= (value.denominator / common).numerator
    return common


def content(values: Iterable[Ratio]) -> Ratio:
    """The greatest common divisor of polynomials, not all zero."""
    common = ZERO
    for value in sorted(values, key=lambda value: len(value.num)):
        common = common.gcd(value)
    return common


def primitive(coefficients: Sequence[Ratio]) -> Operator:
    """The multiple with coprime integer polynomials as coefficients, the last one with a positive leading term."""
    scale = common_denominator(coefficients)
    cleared = [coefficient * scale for coefficient in coefficients]
    divisor = content(cleared)
    if cleared[-1].num.leading_coefficient() < 0:
        divisor = -divisor
    return tuple(cleared) if divisor == 1 else tuple(coefficient / divisor for coefficient in cleared)


def degree(coefficients: Operator) -> int:
    return max(coefficient.degree() for coefficient in coefficients)


def integer_roots(polynomial: Ratio) -> list[int]:
    """The integers at which a non-zero polynomial vanishes whatever its parameters, in rising order."""
    if polynomial.degree() < 1:
        return []
    shared = fmpz_poly()
    slices: dict[tuple[int, ...], list[int]] = {}
    size = polynomial.degree() + 1
    for powers, coefficient in zip(polynomial.num.monoms(), polynomial.num.coeffs(), strict=True):
        if powers[1:] not in slices:
            slices[powers[1:]] = [0] * size
        slices[powers[1:]][powers[0]] = coefficient
    for dense in slices.values():
        shared = shared.gcd(fmpz_poly(dense))
    return list(_integer_roots(tuple((shared // shared.content()).coeffs())))


@lru_cache(maxsize=64)
def _integer_roots(coefficients: tuple[fmpz, ...]) -> list[int]:
    polynomial = fmpz_poly(list(coefficients))
    top = polynomial.degree()
    sizes = [c.bit_length() for c in polynomial.coeffs()]
    root_bits = max(((size - sizes[top] + 1) / (top - i) for i, size in enumerate(sizes[:-1])), default=0) + 1
    if top < 20 or root_bits > 59:
        return sorted(int(root) for root, _ in polynomial.roots())
    # By Fujiwara's bound each root is its own symmetric residue, and roots modulo a prime cost less than factoring.
    residues = (int(root) for root, _ in nmod_poly(polynomial, _PRIME).roots())
    candidates = (residue if 2 * residue < _PRIME else residue - _PRIME for residue in residues)
    return sorted(root for root in candidates if root.bit_length() <= root_bits + 1 and polynomial(root) == 0)


def rising(base: Ratio, count: int) -> Ratio:
    """base (base + 1) ... (base + count - 1), multiplied in a balanced tree."""
    if count <= 1:
        return base if count == 1 else ONE
    return rising(base, count // 2) * rising(base + count // 2, count - count // 2)


def binomial(top: Ratio, bottom: int) -> Scalar:
    whole = top.integer()
    if whole is not None and whole >= 0:
        bottom = min(bottom, whole - bottom)
    if bottom < 0:
        return fmpq(0)
    limits.TERMS.check(bottom)
    if whole is not None:
        limits.BITS.check(whole.bit_length() * bottom)
        return fmpq(fmpz(whole - bottom + 1).rising(bottom) // fmpz.fac_ui(bottom))
    return rising(top - bottom + 1, bottom) / fmpz.fac_ui(bottom)


def coefficient_recurrence(equation: Operator) -> tuple[int, Operator]:
    """(offset, q) such that [z^n] equation(f) = sum of q[i](n) f[n + offset + i], for every integer n."""
    if all(p.den.is_one() and p.names() <= {VARIABLE} for p in equation):
        return _integer_coefficient_recurrence([p.univariate() for p in equation])
    by_shift: dict[int, list[tuple[int, Ratio]]] = {}
    for order, polynomial in enumerate(equation):
        for power, coefficient in enumerate(polynomial.coefficients()):
            if coefficient:
                by_shift.setdefault(order - power, []).append((order, coefficient))
    falling = [ONE]
    for order in range(len(equation) - 1):
        falling.append(falling[-1] * (T - order))
    shifts = range(min(by_shift), max(by_shift) + 1)
    euler = (total(c * falling[order] for order, c in by_shift.get(shift, ())) for shift in shifts)
    return shifts[0], tuple(polynomial.shifted(shift) for shift, polynomial in zip(shifts, euler, strict=True))


def _integer_coefficient_recurrence(equation: list[fmpz_poly]) -> tuple[int, Operator]:
    """The same in dense polynomials, which is many times faster for a large equation."""
    shifts = [order - power for order, p in enumerate(equation) for power, c in enumerate(p.coeffs()) if c]
    recurrence = []
    for shift in range(min(shifts), max(shifts) + 1):
        q = fmpz_poly()
        for order in reversed(range(len(equation))):
            q = q * fmpz_poly([shift - order, 1]) + (equation[order][order - shift] if order >= shift else 0)
        recurrence.append(Ratio.from_univariate(q))
    return min(shifts), tuple(recurrence)


def free_indices(equation: Operator) -> list[int]:
    """The integer roots of the indicial polynomial at 0."""
    offset, recurrence = coefficient_recurrence(equation)
    return [root + offset + len(recurrence) - 1 for root in integer_roots(recurrence[-1])]


def from_euler(polynomials: Sequence[Ratio]) -> Operator:
    """The sum of z^j polynomials[j](z d/dz), written in d/dz."""
    result = [ZERO] * (max(polynomial.degree() for polynomial in polynomials) + 1)
    for power, polynomial in enumerate(polynomials):
        differences = [polynomial.at(point) for point in range(polynomial.degree() + 1)]
        for order in range(len(differences)):
            result[order] += T ** (power + order) * (differences[0] / factorial(order))
            differences = [after - before for before, after in zip(differences, differences[1:], strict=False)]
    return tuple(result)


def generating_equation(recurrence: Operator) -> Operator:
    """The operator whose image of a series has the recurrence at n as its coefficient of z^(n + order)."""
    return from_euler([coefficient.shifted(-shift) for shift, coefficient in enumerate(recurrence)][::-1])
