"""The recurrence of a local series, solved for its newest term, with integer polynomials only."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from flint import fmpz, fmpz_poly

Vector = list[fmpz]  # one term in fixed point, by real or imaginary part, then logarithm, then solution


class Sums(NamedTuple):
    """`moments[side][i]` adds up (+-1)^n binomial(n, i) times term n, for first <= n < stop."""

    moments: list[list[Vector]]
    stop: int
    window: list[Vector]


class Job(NamedTuple):
    """Sum from `first`, whose predecessors are `window`, newest first.

    Stop past `least` once the window has at most `small` bits, and in any case past `most`.
    """

    window: list[Vector]
    first: int
    least: int
    most: int
    small: int
    sides: int
    moments: int
    label: str


def bit_size(values: Sequence[fmpz]) -> int:
    return max(value.bit_length() for value in values)


class Recurrence:
    """denominator(n) u_n is the sum of planes[d, e][j - 1](n) i^e S^d u_(n-j), where S lowers the logarithm."""

    def __init__(self, real: Sequence[fmpz_poly], imaginary: Sequence[fmpz_poly], logs: int) -> None:
        """The arguments are the parts of the q_j in: the sum of q_j(n + S) u_(n-j) is 0."""
        self.span, self.logs = len(real) - 1, logs
        if imaginary[0]:
            shared = real[0].gcd(imaginary[0])
            a, b = real[0] // shared, imaginary[0] // shared
            pairs = list(zip(real, imaginary, strict=True))
            real, imaginary = [x * a + y * b for x, y in pairs], [y * a - x * b for x, y in pairs]
        parts = [real, imaginary] if any(imaginary) else [real]
        self.halves = len(parts)
        inverse = _inverse_numerators(_taylor(real[0], logs))
        planes = {}
        for e, part in enumerate(parts):
            expansions = [_taylor(q, logs) for q in part[1:]]
            for d in range(logs):
                planes[d, e] = [-sum(q[d - k] * inverse[k] for k in range(d + 1)) for q in expansions]
        denominator = real[0] ** logs
        shared = reduce(fmpz_poly.gcd, (p for plane in planes.values() for p in plane), denominator)
        self.denominator: fmpz_poly = denominator // shared
        self.planes: dict[tuple[int, int], list[fmpz_poly]] = {
            key: [p // shared for p in plane] for key, plane in planes.items()
        }
        self.degree = max([self.denominator.degree(), *(p.degree() for plane in self.planes.values() for p in plane)])

    def action(self, d: int, e: int) -> list[tuple[int, int, int]]:
        """i^e S^d as (target, source, sign), on components numbered by part and then logarithm."""
        return [
            (half * self.logs + k, (half ^ e) * self.logs + k + d, -1 if e and not half else 1)
            for half in range(self.halves)
            for k in range(self.logs - d)
        ]


def _taylor(polynomial: fmpz_poly, length: int) -> list[fmpz_poly]:
    coefficients = [polynomial]
    for k in range(1, length):
        coefficients.append(coefficients[-1].derivative() // k)
    return coefficients


def _inverse_numerators(series: list[fmpz_poly]) -> list[fmpz_poly]:
    """The inverse of a truncated series, times its constant term to the power of its length."""
    inverse = [series[0] ** (len(series) - 1)]
    for k in range(1, len(series)):
        inverse.append(-sum(series[j] * inverse[k - j] for j in range(1, k + 1)) // series[0])
    return inverse
