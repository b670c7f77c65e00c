"""Computing modulo word-size primes, and coming back to Q."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from itertools import count
from math import isqrt
from random import Random

from flint import fmpq, fmpz, fmpz_mpoly_ctx, nmod_poly

from certdf.algebra.ratio import Ratio, Scalar
from certdf.algebra.relations import RELATIONS


@cache
def prime(number: int) -> int:
    """The primes below 2^62, from the top. A fixed list makes every run give the same result."""
    start = 2**62 if number == 0 else prime(number - 1)
    return next(candidate for candidate in count(start - 1, -1) if fmpz(candidate).is_prime())


def primes() -> Iterator[int]:
    return map(prime, count())


@cache
def value_of(name: str) -> int:
    return Random(name).getrandbits(48)


@lru_cache(maxsize=256)
def point_of(ring: fmpz_mpoly_ctx, modulus: int) -> list[int]:
    """Values that satisfy the relations of the ring modulo the prime. Raises ZeroDivisionError if it has none."""
    point = [value_of(name) for name in ring.names()]
    for row in reversed(RELATIONS[ring].rows if ring in RELATIONS else []):
        others = {place: value for place, value in enumerate(point) if place != row.position}
        terms = {int(powers[row.position]): c for powers, c in row.polynomial.subs(others).terms()}
        roots = nmod_poly([terms.get(power, 0) for power in range(row.degree + 1)], modulus).roots()
        if not roots:
            raise ZeroDivisionError
        point[row.position] = min(int(root) for root, _ in roots)
    return point


def first_prime_for(ring: fmpz_mpoly_ctx) -> int:
    for candidate in primes():
        with suppress(ZeroDivisionError):
            point_of(ring, candidate)
            return candidate
    raise AssertionError


def residue(value: Scalar, modulus: int) -> int:
    """Each variable gets a fixed pseudo-random value. Raises ZeroDivisionError if the denominator vanishes."""
    if isinstance(value, Ratio):
        point = point_of(value.num.context(), modulus)
        above, below = value.num(*point), value.den(*point)
    else:
        above, below = value.p, value.q
    if not (divisor := int(below % modulus)):
        raise ZeroDivisionError
    return int(above % modulus) * pow(divisor, -1, modulus) % modulus


def polynomial_residue(polynomial: Ratio, modulus: int) -> nmod_poly:
    if polynomial.is_integral():
        return nmod_poly(polynomial.univariate(), modulus)
    return nmod_poly([residue(coefficient, modulus) for coefficient in polynomial.coefficients()], modulus)


def lift(solve: Callable[[int], Sequence[int] | None], most_primes: int) -> list[fmpq] | None:
    """The rational vector with the residues that `solve` gives, once one more prime confirms it."""
    combined: list[int] = []
    modulus, candidate = 1, None
    for number in range(most_primes):
        p = prime(number)
        try:
            residues = solve(p)
            if residues is None:
                continue
            if candidate is not None and [residue(value, p) for value in candidate] == list(residues):
                return candidate
        except ZeroDivisionError:
            continue
        inverse = pow(modulus, -1, p)
        pairs = zip(combined or [0] * len(residues), residues, strict=True)
        combined, modulus = [old + modulus * ((new - old) * inverse % p) for old, new in pairs], modulus * p
        candidate = _reconstruct(combined, modulus)
    return None


def _reconstruct(residues: Sequence[int], modulus: int) -> list[fmpq] | None:
    """Wang's reconstruction. Times the denominators found so far, the next entry is usually an integer."""
    bound, scale, found = isqrt(modulus // 2), 1, []
    for entry in residues:
        (big, small), (before, below) = (modulus, entry * scale % modulus), (0, 1)
        while small > bound:
            quotient, remainder = divmod(big, small)
            big, small, before, below = small, remainder, below, before - quotient * below
        found.append(fmpq(small, below * scale))
        scale *= abs(below)
        if scale > bound:
            return None
    return found
