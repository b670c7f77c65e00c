"""Unrolling a linear recurrence."""

from collections.abc import Callable
from functools import cached_property
from operator import mul

from flint import fmpq_poly, fmpz

from certdf import limits
from certdf.algebra.modular import polynomial_residue, residue
from certdf.algebra.operators import Operator, over_integers, past_roots
from certdf.algebra.product_tree import far_state
from certdf.algebra.ratio import VARIABLE, Ratio, Scalar, dot, size_in_bits

_JUMP = 500  # a product tree beats stepping over gaps longer than this


def evaluator(polynomial: Ratio) -> Callable[[int], Scalar | fmpz]:
    """A fast function for the values of a polynomial at integers."""
    if polynomial.is_integral():
        return polynomial.univariate()
    if polynomial.names() - {VARIABLE}:
        return polynomial.at
    return fmpq_poly(polynomial.univariate()) / polynomial.den.leading_coefficient()


class Recursion:
    """The terms from `first` on of a sequence with sum(coefficients[i](n) a(n + i)) = right(n) for n >= valid_from.

    `given` supplies each term that the recurrence does not determine.
    """

    def __init__(
        self,
        coefficients: Operator,
        first: int,
        valid_from: int,
        given: Callable[[int], Scalar],
        right: Callable[[int], Scalar] | None = None,
    ) -> None:
        self.coefficients = coefficients
        self.order = len(coefficients) - 1
        self.first, self.valid_from = first, valid_from
        self._given, self._right = given, right
        self._leading = evaluator(coefficients[-1])
        self._lower = [(shift, evaluator(p)) for shift, p in enumerate(coefficients[:-1]) if p]
        self._terms: list[Scalar] = []
        self._bits = 0
        self._far: Recursion | None = None

    @cached_property
    def regular_from(self) -> int:
        """The recurrence determines a(n + order) for every n from here on."""
        return past_roots(self.valid_from, self.coefficients[-1])

    def term(self, index: int) -> Scalar:
        if index - self.first - len(self._terms) > _JUMP + 20 * self.order**2:
            if self._far is None or not 0 <= index - self._far.first <= len(self._far._terms) + _JUMP:
                self._far = self._jump(index)
            if self._far is not None:
                return self._far.term(index)
        limits.TERMS.check((index - self.first) // 2)
        while self.first + len(self._terms) <= index:
            self._append()
        return self._terms[index - self.first]

    def residues(self, start: int, stop: int, prime: int) -> list[int]:
        """The terms start <= n < stop of a homogeneous recurrence modulo a prime, which keeps them small."""
        *lower, leading = (polynomial_residue(p, prime) for p in self.coefficients)
        # With each polynomial packed into an integer, one dot product gives the whole sum as a polynomial in n.
        width, length = 2 * prime.bit_length() + self.order.bit_length(), max([0, *map(len, lower)])
        packed = [sum(int(c) << width * k for k, c in enumerate(p.coeffs())) for p in lower]
        origin = start if start >= self.regular_from and start > self.first + self.order else self.first
        values: list[int] = []
        for index in range(origin, stop):
            n = index - self.order
            divisor = int(leading(n)) if n >= max(origin, self.valid_from) else 0
            if divisor == 0:
                values.append(residue(self.term(index), prime))
                continue
            sums, value = sum(map(mul, packed, values[len(values) - self.order :])), 0
            for k in reversed(range(length)):
                value = value * n + (sums >> width * k & (1 << width) - 1)
            values.append(-value * pow(divisor, -1, prime) % prime)
        return values[start - origin :]

    def residual(self, n: int) -> Scalar:
        """The left side of the recurrence at n, less the right side."""
        return self._leading(n) * self.term(n + self.order) + self._without_leading(n)

    def _without_leading(self, n: int) -> Scalar:
        terms, start = self._terms, n - self.first
        value = dot([(coefficient(n), term) for shift, coefficient in self._lower if (term := terms[start + shift])])
        return value if self._right is None else value - self._right(n)

    def _append(self) -> None:
        index = self.first + len(self._terms)
        n = index - self.order
        leading = self._leading(n) if n >= self.valid_from else 0
        term = self._without_leading(n) / -leading if leading else self._given(index)
        self._bits += size_in_bits(term)
        limits.TOTAL_BITS.check(self._bits)
        self._terms.append(term.scalar() if isinstance(term, Ratio) else term)

    def _jump(self, index: int) -> "Recursion | None":
        """The same sequence from just before `index` on, if binary splitting applies."""
        if self._right is not None or any(p.names() - {VARIABLE} for p in self.coefficients):
            return None
        start = self.regular_from
        if index < start + self.order + _JUMP:
            return None
        limits.FAR_INDEX.check(index - self.first)
        limits.TERMS.check((start - self.first) // 2)
        while self.first + len(self._terms) < start + self.order:
            self._append()
        state = self._terms[start - self.first :][: self.order]
        if any(isinstance(value, Ratio) for value in state):
            return None
        reached, values = far_state(over_integers(self.coefficients), start, state, index) if state else (index, [])
        return Recursion(self.coefficients, reached, reached, lambda n: values[n - reached])
