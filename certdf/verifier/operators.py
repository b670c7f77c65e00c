"""Recurrences and differential equations that are established (spec/exact.md, Known operators and Windows)."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from .forms import Forms, Operator
from .limits import ORDER, SHIFT, WORK
from .ring import ZERO, Fraction, Scalar


def solve(ring: Forms, coefficients: Sequence[Scalar], known: Sequence[Scalar], right: Scalar = ZERO) -> Scalar:
    """The x for which the coefficients, applied to the known values followed by x, give `right`."""
    rest = ring.dot(list(zip(coefficients[:-1], known, strict=True)))
    return ring.divide(-rest + right, coefficients[-1])


class Recurrence:
    """A sequence's recurrence (L, N): from N on it is defined, L annihilates it, and L's last coefficient is not 0."""

    def __init__(self, ring: Forms, operator: Operator, start: int) -> None:
        """Adopt an operator that annihilates the sequence from `start` on."""
        dropped = next(i for i, p in enumerate(operator) if p)
        self.ring, self.order = ring, len(operator) - dropped - 1
        self.operator = [p.at_line(1, -dropped) for p in operator[dropped:]] if dropped else operator
        self.start = max(0, start + dropped, *[root + 1 for root in self.operator[-1].integer_roots()])
        self.windows: dict[int, list[Fraction]] = {}

    def form(self, step: int, offset: int) -> Fraction:
        """The fraction for a(step·n + offset), in the window at that step."""
        ring, order = self.ring, self.order
        ring.budget.check(SHIFT, max(step, abs(offset) - step - order))
        ring.raise_threshold(self.start)
        if offset < 0:
            first = max([self.start] + [root + 1 for root in self.operator[0].integer_roots()])
            ring.raise_threshold(-((offset - first) // step))
        if order == 0:
            return ring.lift(0)
        if step not in self.windows:
            self.windows[step] = ring.generators(order)
            for j, generator in enumerate(self.windows[step]):
                ring.define(generator, self.form(step, step + j))
        values = self.windows[step]
        for q in range(offset - order + 1):
            values = values[1:] + [ring.lift(solve(ring, [p.at_line(step, q) for p in self.operator], values))]
        for q in range(-1, offset - 1, -1):
            backwards = [p.at_line(step, q) for p in reversed(self.operator)]
            values = [ring.lift(solve(ring, backwards, values[::-1]))] + values[:-1]
        return values[min(max(offset, 0), order - 1)]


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
                total = ring.combine([(total, ring.variable + (s - i)), (column.get(i, ZERO), 1)])
            self.polynomials[s] = total
        return self.polynomials[s]

    @cached_property
    def free_indices(self) -> list[int]:
        return [root + self.top for root in self.q(self.top).integer_roots()]

    def apply(self, terms: dict[int, Scalar], n: int) -> Scalar:
        """The coefficient of z^n in Lf, for the series f with these non-zero terms."""
        self.ring.budget.spend(WORK, 20 * len(self.shifts))
        return self.ring.dot([(self.q(s).at(n), terms[n + s]) for s in self.shifts if n + s in terms])

    def solve(self, earlier: dict[int, Scalar], m: int, right: Scalar = ZERO) -> Scalar:
        """The term at an index m that is not free, from the earlier terms and the coefficient of Lf that it enters."""
        return self.ring.divide(-self.apply(earlier, m - self.top) + right, self.q(self.top).at(m - self.top))

    def recurrence(self) -> Operator:
        """The recurrence that the coefficients of a solution satisfy at every integer."""
        bottom = min(self.shifts)
        self.ring.budget.check(ORDER, self.top - bottom)
        return [self.q(s).at_line(1, -bottom) for s in range(bottom, self.top + 1)]


def window(ring: Forms, operator: Operator, inner: Fraction, right: Scalar = ZERO) -> Fraction:
    """The form of f(inner), in a new window of the equation Lf = right."""
    values = ring.generators(len(operator) - 1)
    values.append(ring.lift(solve(ring, [p.compose(inner) for p in operator], values, right)))
    slope = ring.derivative(inner)
    for generator, following in zip(values, values[1:], strict=False):
        ring.define(generator, slope * following)
    return values[0]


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
