"""The exact series of a formal solution, by Frobenius' method at infinity."""

from dataclasses import replace
from math import factorial
from operator import mul

from flint import fmpq, fmpq_poly

from certdf import progress
from certdf.algebra.numbers.fields import Element
from certdf.growth.recurrences.base_field import Recurrence
from certdf.growth.recurrences.expansion import Family
from certdf.growth.recurrences.formal import Series, binomial, twisted

_ZERO = fmpq_poly()


class _Action:
    """The recurrence sends H(n) n^s to H(n) n^s times the sum of T_i(x) (1 + i/n)^s, which starts at x^lowest.

    A series is held as one polynomial over Q. It is reversed, so that dividing it by 1 + i/n is a short division,
    and each term has room for a product of two elements of the field.
    """

    def __init__(self, recurrence: Recurrence, family: Family, length: int, reach: int) -> None:
        self._q = q = family.ramification
        self._stride, self._size = 2 * family.field.degree - 1, length + q * reach
        shifts = twisted(recurrence, family, self._size)
        self.lowest = min(
            q * m + t
            for m in range(reach + 1)
            for t in range(q * (reach - m) + 1)
            if sum(i**m * shift[t] for i, shift in enumerate(shifts))
        )
        self._shifts = list(map(self._packed, shifts))
        self._latest: dict[tuple[int, int], tuple[int, list[fmpq_poly]]] = {}

    def taylor(self, k: int, order: int) -> fmpq_poly:
        """x^k times that Taylor coefficient of the sum at s = -k/q. For each order, k must not fall."""
        key = k % self._q, order
        reached, summands = self._latest.get(key) or (key[0], self._first_summands(*key))
        step = fmpq_poly(1).left_shift(self._q * self._stride)
        for _ in range(reached, k, self._q):
            summands = [summand // (step + i) for i, summand in enumerate(summands)]
        self._latest[key] = k, summands
        return sum(summands[1:], summands[0])

    def coefficient(self, series: fmpq_poly, k: int) -> Element:
        """That of x^(lowest + k)."""
        place = (self._size - 1 - self.lowest - k) * self._stride
        return fmpq_poly([series[place + j] for j in range(self._stride)])

    def _first_summands(self, k: int, order: int) -> list[fmpq_poly]:
        summands, powers = [], range(self._size // self._q + 1)
        for i, summand in enumerate(self._shifts):
            if k:
                summand = self._times(summand, [binomial(fmpq(-k, self._q), m) * i**m for m in powers])
            for count in range(1, order + 1):
                summand = self._times(summand, [fmpq(-((-i) ** m), m * count) if m else fmpq(0) for m in powers])
            summands.append(summand.right_shift(k * self._stride))
        return summands

    def _times(self, series: fmpq_poly, in_inverse_n: list[fmpq]) -> fmpq_poly:
        factor = [_ZERO if t % self._q else fmpq_poly(in_inverse_n[t // self._q]) for t in range(self._size)]
        return (series * self._packed(factor)).right_shift((self._size - 1) * self._stride)

    def _packed(self, series: Series) -> fmpq_poly:
        return fmpq_poly([c[j] for c in reversed(series) for j in range(self._stride)])


def with_series(recurrence: Recurrence, family: Family, log: int, length: int, reach: int) -> Family:
    """The solution that starts with log(n)^log, to `length` terms. `reach` bounds the multiplicity of its rate."""
    action, field = _Action(recurrence, family, length, reach), family.field
    terms = [[_ZERO] * log + [fmpq_poly(factorial(log))]]  # on log(n)^l/l!
    residuals: list[fmpq_poly] = []  # of the terms so far, by the power of the logarithm
    for k in range(1, length):
        progress.report(f"correction term {k} of {length}")
        residuals += [_ZERO] * (len(terms[-1]) - len(residuals))
        for order in range(len(terms[-1])):
            image = action.taylor(k - 1, order)
            for power, c in enumerate(terms[-1][order:]):
                residuals[power] += image * c
        # Where the exponent meets another one, the equation starts at a higher derivative, and adds logarithms.
        leading: list[Element] = []
        order = 0
        while len(leading) < len(residuals):
            if (c := action.coefficient(action.taylor(k, order), k)) or leading:
                leading.append(c)
            order += 1
        free = order - len(leading)
        unit, term = field.inverse(leading[0]), [_ZERO] * (len(residuals) + free)
        for power in reversed(range(len(residuals))):
            pushed = sum(map(mul, leading[1:], term[power + free + 1 :]), action.coefficient(residuals[power], k))
            term[power + free] = -field.multiply(pushed % field.modulus, unit)
        while term and not term[-1]:
            term.pop()
        terms.append(term)
    series = tuple(
        tuple(term[power] / factorial(power) if power < len(term) else _ZERO for term in terms)
        for power in range(max(map(len, terms)))
    )
    return replace(family, series=series, vanishing=action.lowest + length)
