"""Linear operators as tuples of coefficients, from order 0 up, and the conversions between them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from itertools import accumulate, count
from math import factorial

from flint import fmpq, fmpz, fmpz_mat, fmpz_poly, nmod_poly

from certdf import limits
from certdf.algebra.ratio import ONE, ZERO, Operand, Ratio, Scalar, T

Operator = tuple[Ratio, ...]


def operator(*coefficients: Operand) -> Operator:
    return tuple(map(Ratio.of, coefficients))


def common_denominator(values: Iterable[Ratio]) -> Ratio:
    common = ONE
    for value in values:
        common *= (value.denominator / common).numerator
    return common


def over_integers(coefficients: Operator) -> list[fmpz_poly]:
    """Without its denominators. It must have no parameters."""
    scale = common_denominator(coefficients)
    return [(p * scale).univariate() for p in coefficients]


def lowered(recurrence: Operator) -> tuple[int, Operator]:
    """How many of its first coefficients are 0, and the recurrence without them."""
    dropped = next(shift for shift, coefficient in enumerate(recurrence) if coefficient)
    return dropped, tuple(coefficient.shifted(-dropped) for coefficient in recurrence[dropped:])


def content(values: Iterable[Ratio]) -> Ratio:
    """The greatest common divisor of polynomials, not all zero."""
    return reduce(Ratio.gcd, sorted(values, key=lambda value: len(value.num)), ZERO)


def primitive(coefficients: Sequence[Ratio]) -> Operator:
    """The multiple with coprime integer polynomials as coefficients, the last one with a positive leading term."""
    scale = common_denominator(coefficients)
    cleared = [coefficient * scale for coefficient in coefficients]
    divisor = content(cleared)
    if any(coefficient.has_relations() and coefficient.has_constants() for coefficient in cleared):
        divisor *= (cleared[-1] / divisor).coefficients()[-1]
        monic = [coefficient / divisor for coefficient in cleared]
        return tuple(coefficient * common_denominator(monic) for coefficient in monic)
    if cleared[-1].num.leading_coefficient() < 0:
        divisor = -divisor
    return tuple(cleared) if divisor == 1 else tuple(coefficient / divisor for coefficient in cleared)


def degree(coefficients: Operator) -> int:
    return max(coefficient.degree() for coefficient in coefficients)


def integer_roots(polynomial: Ratio) -> list[int]:
    """The integers at which a non-zero polynomial vanishes whatever its parameters, in rising order."""
    if polynomial.degree() < 1:
        return []
    if polynomial.numerator.is_integral():
        shared = polynomial.univariate()
    else:
        slices: dict[tuple[int, ...], fmpz_poly] = defaultdict(fmpz_poly)
        for powers, coefficient in polynomial.num.terms():
            slices[powers[1:]][int(powers[0])] = coefficient
        shared = reduce(fmpz_poly.gcd, slices.values())
    return list(_integer_roots(tuple((shared // shared.content()).coeffs())))


def past_roots(start: int, *polynomials: Ratio) -> int:
    """The least index from `start` on that is above all their integer roots."""
    return max([start, *(root + 1 for polynomial in polynomials for root in integer_roots(polynomial))])


@lru_cache(maxsize=64)
def _integer_roots(coefficients: tuple[fmpz, ...]) -> list[int]:
    polynomial = fmpz_poly(list(coefficients))
    top = polynomial.degree()
    sizes = [c.bit_length() for c in coefficients]
    root_bits = max([0, *(-((sizes[top] - size - 1) // (top - i)) for i, size in enumerate(sizes[:-1]))]) + 1
    if top < 8 or root_bits > 59:
        return sorted(int(root) for root, _ in polynomial.roots())
    # By Fujiwara's bound each root is its own symmetric residue, and roots modulo a prime cost less than factoring.
    prime = next(p for p in count((2 << root_bits) + 1) if fmpz(p).is_prime())
    residues = (int(root) for root, _ in nmod_poly(polynomial, prime).roots())
    candidates = (residue if 2 * residue < prime else residue - prime for residue in residues)
    return sorted(root for root in candidates if polynomial(root) == 0)


def rising(base: Ratio, count: int) -> Ratio:
    """base (base + 1) ... (base + count - 1), multiplied in a balanced tree."""
    if count <= 1:
        return base if count == 1 else ONE
    if base.rational() is None:
        limits.DEGREE.check(count)
    return rising(base, count // 2) * rising(base + count // 2, count - count // 2)


def falling_factorials(count: int, shift: int = 0) -> list[fmpz_poly]:
    """1, x, x (x - 1) and so on, at x + shift."""
    return list(accumulate(range(count - 1), lambda p, i: p * fmpz_poly([shift - i, 1]), initial=fmpz_poly(1)))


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


@lru_cache(maxsize=16)
def coefficient_recurrence(equation: Operator) -> tuple[int, Operator]:
    """(offset, q) such that [z^(n - offset)] equation(f) = sum of q[i](n) f[n + i], for every integer n."""
    shifts = range(min(order - p.degree() for order, p in enumerate(equation) if p), _top_shift(equation) + 1)
    return shifts[0], tuple(q.shifted(i) for i, q in enumerate(_euler_polynomials(equation, shifts)))


@lru_cache(maxsize=16)
def free_indices(equation: Operator) -> list[int]:
    """The integer roots of the indicial polynomial at 0."""
    return integer_roots(indicial_polynomial(equation))


def indicial_polynomial(equation: Operator) -> Ratio:
    top = _top_shift(equation)
    return _euler_polynomials(equation, range(top, top + 1))[0]


def _top_shift(equation: Operator) -> int:
    return max(order - int(p.num.monomial(len(p.num) - 1)[0]) for order, p in enumerate(equation) if p)


def _euler_polynomials(equation: Operator, shifts: range) -> list[Ratio]:
    """For each shift s, the coefficient of z^(n - s) in equation(z^n), as a polynomial in n."""
    falling = falling_factorials(len(equation))
    if all(p.is_integral() for p in equation):
        dense = list(enumerate(p.univariate() for p in equation))
        table = fmpz_mat([[p[order - shift] if order >= shift else 0 for order, p in dense] for shift in shifts])
        basis = fmpz_mat([[p[k] for k in range(len(equation))] for p in falling])
        return [Ratio.from_univariate(fmpz_poly(row)) for row in (table * basis).tolist()]
    found = dict.fromkeys(shifts, ZERO)
    for order, polynomial in enumerate(equation):
        for power, coefficient in enumerate(polynomial.coefficients()):
            if coefficient and order - power in shifts:
                found[order - power] += coefficient * Ratio.from_univariate(falling[order])
    return list(found.values())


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
