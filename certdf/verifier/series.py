"""Series, their equations and the windows of those (spec/exact.md, Two conversions, Known operators and Windows)."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property

from .forms import Forms, Operator
from .limits import ORDER, TERMS, WORK, require
from .node import Node
from .ring import ONE, ZERO, Fraction, Scalar


class Equation:
    """A differential operator L, with the q_s for which the coefficient of z^n in Lf is the sum of q_s(n) f_(n+s)."""

    def __init__(self, ring: Forms, operator: Operator) -> None:
        self.ring, self.operator = ring, operator
        self.shifts: dict[int, dict[int, Scalar]] = defaultdict(dict)
        for i, p in enumerate(operator):
            for j, coefficient in p.coefficients.items():
                self.shifts[i - j][i] = coefficient
        self.top = max(self.shifts)
        self.polynomials: dict[int, Fraction] = {}

    def q(self, s: int) -> Fraction:
        if s not in self.polynomials:
            ring, column, total = self.ring, self.shifts.get(s, {}), self.ring.lift(0)
            for i in range(max(column, default=-1), -1, -1):
                total = ring.combine(
                    [(total, Fraction(ring, ring.variable.numerator + s - i)), (column.get(i, ZERO), 1)]
                )
            self.polynomials[s] = total
        return self.polynomials[s]

    @cached_property
    def free_indices(self) -> list[int]:
        return [root + self.top for root in self.q(self.top).integer_roots]

    def apply(self, terms: dict[int, Scalar], n: int) -> Scalar:
        """The coefficient of z^n in Lf, for the series f with these non-zero terms."""
        self.ring.budget.spend(WORK, 20 * len(self.shifts))
        return self.ring.dot([(self.q(s).at(n), terms[n + s]) for s in self.shifts if n + s in terms])

    def solve(self, earlier: dict[int, Scalar], m: int, right: Scalar = ZERO) -> Scalar:
        """The term at an index m that is not free, from the earlier terms and the coefficient of Lf that it enters."""
        return self.ring.divide(-self.apply(earlier, m - self.top) + right, self.q(self.top).at(m - self.top))


class Series(Node):
    kind = "series"
    equation: Equation | None = None

    def up_to(self, n: int) -> dict[int, Scalar]:
        """The non-zero terms by rising index, complete at least as far as n."""
        self.ring.budget.check(TERMS, n - self.low)
        self.ring.budget.spend(WORK, 100 + 1000 * max(n + 1 - self.end, 0))
        while self.end <= n:
            m, equation = self.end, self.equation
            value = equation.solve(self.terms, m) if equation and m not in equation.free_indices else self.rule(m)
            if value:
                self.terms[m] = self.ring.keep(value)
            self.end += 1
        return self.terms

    def term(self, n: int) -> Scalar:
        return (self.terms if n < self.end else self.up_to(n)).get(n, ZERO)

    def require_valuation(self, valuation: int) -> None:
        require(next(iter(self.up_to(valuation)), None) == valuation, f"the valuation is not {valuation}")

    def times(self, other: Series) -> Series:
        def term(n: int) -> Scalar:
            return convolve(self.ring, self.up_to(n - other.low), other.up_to(n - self.low), n)

        return Series(self.ring, term, lambda: self.form * other.form, self.low + other.low)

    def over(self, other: Series, valuation: int) -> Series:
        def term(n: int) -> Scalar:
            earlier = convolve(self.ring, other.up_to(n + valuation - result.low), result.terms, n + valuation)
            return self.ring.divide(-earlier + self.term(n + valuation), other.term(valuation))

        other.require_valuation(valuation)
        result = Series(self.ring, term, lambda: self.form / other.form, self.low - valuation)
        return result

    def power(self, exponent: int) -> Series:
        def term(n: int) -> Scalar:
            # If the base has no term this early, neither has the power.
            valuation = next(iter(self.up_to(n - (exponent - 1) * self.low)), None)
            if valuation is None or n < valuation * exponent:
                return ZERO
            if n == valuation * exponent:
                return self.ring.power(self.term(valuation), exponent)
            return self.power_term(result.terms, exponent, n)

        result = Series(self.ring, term, lambda: self.form**exponent, self.low * exponent)
        return result if exponent else polynomial(self.ring, ONE)

    def power_term(self, earlier: dict[int, Scalar], exponent: Scalar, n: int) -> Scalar:
        """A term after the first of w = f^α, from the earlier ones and a coefficient of f·w' = α·f'·w."""
        valuation, first = next(iter(self.terms)), next(iter(earlier))
        total = n + valuation
        factors = self.up_to(total - first).items()
        above = self.ring.dot([(c * (exponent * i + i - total), earlier.get(total - i, ZERO)) for i, c in factors])
        return self.ring.divide(above, self.terms[valuation] * (n - first))

    def adopt(self, operator: Operator) -> None:
        self.equation = Equation(self.ring, operator)

    def has_operator(self, operator: Operator) -> bool:
        return self.equation is not None and self.equation.operator == operator

    def adopt_from(self, other: Series) -> None:
        self.equation = other.equation or self.equation

    def free_indices(self, operator: Operator, start: None) -> list[int]:
        return Equation(self.ring, operator).free_indices


def polynomial(ring: Forms, value: Scalar) -> Series:
    form = ring.lift(value)
    return Series(ring, lambda n: form.coefficients.get(n, ZERO), lambda: form, min(form.coefficients, default=0))


def convolve(ring: Forms, one: dict[int, Scalar], other: dict[int, Scalar], n: int) -> Scalar:
    """The coefficient of z^n in the product of the series with these non-zero terms."""
    fewer, more = sorted([one, other], key=len)
    return ring.dot([(c, more.get(n - i, ZERO)) for i, c in fewer.items()])


def window(ring: Forms, operator: Operator, inner: Fraction, right: Scalar = ZERO) -> Fraction:
    """The form of f(inner), in a new window of the equation Lf = right."""
    return ring.window([p.compose(inner) for p in operator], right, ring.derivative(inner))


def from_theta(ring: Forms, summands: list[tuple[int, Fraction]]) -> Operator:
    """The sum of the operators z^k q(θ) for the pairs (k, q), in powers of d/dz, by Newton's formula."""
    order = max(max(q.coefficients, default=0) for _, q in summands)
    ring.budget.check(ORDER, order)
    operator = [ring.lift(0)] * (order + 1)
    for k, q in summands:
        for i in range(order + 1):
            operator[i] += ring.variable ** (k + i) * q.at(0)
            q = (q.at_line(1, 1) - q) / (i + 1)
    return operator
