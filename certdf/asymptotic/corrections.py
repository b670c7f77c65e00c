"""The exact series of a formal solution, by Frobenius' method at infinity."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate
from math import factorial
from operator import mul

from flint import fmpq_mat, fmpq_poly, fmpz_mat, fmpz_poly

from certdf import progress
from certdf.algebra.number_field import Element
from certdf.asymptotic.expansion import Family
from certdf.asymptotic.formal import twisted

_ZERO, _ONE = fmpq_poly(), fmpz_poly(1)


class _Action:
    """The recurrence sends H(n) n^s to H(n) n^s times the sum of G_t(s) x^(lowest + t)."""

    def __init__(self, recurrence: Sequence[fmpz_poly], family: Family, length: int, reach: int) -> None:
        q, degree = family.ramification, family.field.degree
        # A series over the field is one polynomial over Q, with room in each term for a product of two elements.
        self._q, self._stride, self._length, size = q, 2 * degree - 1, length, length + q * reach
        shifts = twisted(recurrence, family, size)
        flat, below = fmpq_mat([[c[j] for c in shift for j in range(self._stride)] for shift in shifts]).numer_denom()
        # (1 + i/n)^s is the sum of binomial(s, m) i^m n^-m, so row m of this table goes with binomial(s, m).
        moments = (fmpz_mat([[i**m for i in range(len(shifts))] for m in range((size - 1) // q + 1)]) * flat).tolist()
        rows = [([0] * (q * m * self._stride) + row)[: len(row)] for m, row in enumerate(moments)]
        self.lowest = min(next((place for place, c in enumerate(row) if c), len(row)) for row in rows) // self._stride
        self._table = fmpz_mat([row[self.lowest * self._stride :][: length * self._stride] for row in rows])
        self._scales = list(accumulate(range(len(rows) - 1, 0, -1), lambda scale, m: scale * q * m, initial=1))[::-1]
        self._below = below * self._scales[0]
        self._values = cache(self._taylor_table)

    def _taylor_table(self, order: int) -> list[fmpq_poly]:
        rows = []
        for k in range(self._length):
            factors = range(-k, -k - self._q * (len(self._scales) - 1), -self._q)
            if order:
                products = accumulate(factors, lambda p, c: p.mul_low(fmpz_poly([c, self._q]), order + 1), initial=_ONE)
                rows.append([p[order] * scale for p, scale in zip(products, self._scales, strict=True)])
            else:
                rows.append(list(map(mul, accumulate(factors, mul, initial=1), self._scales)))
        values = (fmpz_mat(rows) * self._table).tolist()
        return [fmpq_poly(row[: (self._length - k) * self._stride], self._below) for k, row in enumerate(values)]

    def taylor(self, k: int, order: int) -> fmpq_poly:
        """The series of that Taylor coefficient of the G_t at s = -k/q."""
        return self._values(order)[k]

    def head(self, series: fmpq_poly) -> Element:
        return series.truncate(self._stride)

    def tail(self, series: fmpq_poly) -> fmpq_poly:
        return series.right_shift(self._stride)


def with_series(recurrence: Sequence[fmpz_poly], family: Family, log: int, length: int, reach: int) -> Family:
    """The solution that starts with log(n)^log, to `length` terms. `reach` bounds the multiplicity of its rate."""
    action, field = _Action(recurrence, family, length, reach), family.field
    terms = [[_ZERO] * log + [fmpq_poly(factorial(log))]]  # on log(n)^l/l!
    residuals: list[fmpq_poly] = []  # of the terms so far, from x^k on, by the power of the logarithm
    for k in range(1, length):
        progress.report(f"correction term {k} of {length}")
        residuals += [_ZERO] * (len(terms[-1]) - len(residuals))
        for order in range(len(terms[-1])):
            for power, c in enumerate(terms[-1][order:]):
                residuals[power] += action.taylor(k - 1, order) * c
        residuals = list(map(action.tail, residuals))
        # Where the exponent meets another one, the equation starts at a higher derivative, and adds logarithms.
        free = next(order for order in range(reach + 1) if action.head(action.taylor(k, order)))
        leading = [action.head(action.taylor(k, free + order)) for order in range(len(residuals))]
        unit, term = field.inverse(leading[0]), [_ZERO] * (len(residuals) + free)
        for power in reversed(range(len(residuals))):
            pushed = sum(map(mul, leading[1:], term[power + free + 1 :]), action.head(residuals[power]))
            term[power + free] = -field.multiply(pushed % field.modulus, unit)
        while term and not term[-1]:
            term.pop()
        terms.append(term)
    series = tuple(
        tuple(term[power] / factorial(power) if power < len(term) else _ZERO for term in terms)
        for power in range(max(map(len, terms)))
    )
    return replace(family, series=series, vanishing=action.lowest + length)
