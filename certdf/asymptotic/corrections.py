"""The exact series of a formal solution, by Frobenius' method at infinity."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from math import factorial

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mat, fmpz_poly

from certdf import progress
from certdf.algebra.number_field import Element
from certdf.asymptotic.expansion import Family
from certdf.asymptotic.formal import twisted

_ZERO = fmpq_poly()


class _Action:
    """The recurrence sends H(n) n^s to H(n) n^s times the sum of G_t(s) x^(lowest + t)."""

    def __init__(self, recurrence: Sequence[fmpz_poly], family: Family, length: int, reach: int) -> None:
        q, self._degree, self._q = family.ramification, family.field.degree, family.ramification
        size, self._length = length + q * reach, length
        shifts = twisted(recurrence, family, size)
        flat = fmpq_mat([[c[j] for c in shift for j in range(self._degree)] for shift in shifts])
        # (1 + i/n)^s is the sum of binomial(s, m) i^m n^-m, so row m of this table goes with binomial(s, m).
        moments = (fmpz_mat([[i**m for i in range(len(shifts))] for m in range((size - 1) // q + 1)]) * flat).tolist()
        rows = [([0] * (q * m * self._degree) + row)[: len(row)] for m, row in enumerate(moments)]
        self.lowest = min(next((place for place, c in enumerate(row) if c), len(row)) for row in rows) // self._degree
        self._table = fmpq_mat([row[self.lowest * self._degree :][: length * self._degree] for row in rows])
        self._values = cache(self._taylor_table)

    def _taylor_table(self, order: int) -> fmpq_mat:
        rows = []
        for k in range(self._length):
            binomial, row = fmpq_poly(1), []
            for m in range(self._table.nrows()):
                row.append(binomial[order])
                binomial = (binomial * fmpq_poly([fmpq(-k, self._q) - m, 1])).truncate(order + 1) / (m + 1)
            rows.append(row)
        return fmpq_mat(rows) * self._table

    def taylor(self, t: int, k: int, order: int) -> Element:
        """That Taylor coefficient of G_t at s = -k/q."""
        values = self._values(order)
        return fmpq_poly([values[k, t * self._degree + j] for j in range(self._degree)])


def with_series(recurrence: Sequence[fmpz_poly], family: Family, log: int, length: int, reach: int) -> Family:
    """The solution that starts with log(n)^log, to `length` terms. `reach` bounds the multiplicity of its rate."""
    action, field = _Action(recurrence, family, length, reach), family.field
    terms = [[_ZERO] * log + [fmpq_poly(factorial(log))]]  # on log(n)^l/l!
    for k in range(1, length):
        progress.report(f"correction term {k} of {length}")
        logs = max(map(len, terms))
        pushed = [_ZERO] * logs
        for j, term in enumerate(terms):
            for order in range(len(term)):
                weight = action.taylor(k - j, j, order)
                for power, c in enumerate(term[order:]):
                    pushed[power] += weight * c
        # Where the exponent meets another one, the equation starts at a higher derivative, and adds logarithms.
        free = next(order for order in range(reach + 1) if action.taylor(0, k, order))
        unit, term = field.inverse(action.taylor(0, k, free)), [_ZERO] * (logs + free)
        for power in reversed(range(logs)):
            later = (action.taylor(0, k, place - power) * term[place] for place in range(power + free + 1, logs + free))
            term[power + free] = -field.multiply(sum(later, pushed[power]) % field.modulus, unit)
        while term and not term[-1]:
            term.pop()
        terms.append(term)
    series = tuple(
        tuple(term[power] / factorial(power) if power < len(term) else _ZERO for term in terms)
        for power in range(max(map(len, terms)))
    )
    return replace(family, series=series, vanishing=action.lowest + length)
