"""Sequences, their recurrences and the windows of those (spec/exact.md, Known operators and Windows)."""

from __future__ import annotations

from collections.abc import Callable

from .forms import Forms, Operator
from .limits import SHIFT, TERMS, WORK, Rejection
from .node import Node, Rule
from .ring import ZERO, Fraction, Scalar


class Recurrence:
    """A sequence's recurrence (L, N): from N on it is defined, L annihilates it, and L's last coefficient is not 0."""

    def __init__(self, ring: Forms, operator: Operator, start: int) -> None:
        """Adopt an operator that annihilates the sequence from `start` on."""
        dropped = next(i for i, p in enumerate(operator) if p)
        self.ring, self.order = ring, len(operator) - dropped - 1
        self.operator = [p.at_line(1, -dropped) for p in operator[dropped:]] if dropped else operator
        self.start = max(0, start + dropped, *[root + 1 for root in self.operator[-1].integer_roots])
        self.windows: dict[int, list[Fraction]] = {}

    def form(self, step: int, offset: int) -> Fraction:
        """The fraction for a(step·n + offset), in the window at that step."""
        ring, order = self.ring, self.order
        ring.budget.check(SHIFT, max(step, abs(offset) - step - order))
        ring.raise_threshold(self.start)
        if offset < 0:
            first = max([self.start] + [root + 1 for root in self.operator[0].integer_roots])
            ring.raise_threshold(-((offset - first) // step))
        if order == 0:
            return ring.lift(0)
        if step not in self.windows:
            self.windows[step] = ring.generators(order)
            for j, generator in enumerate(self.windows[step]):
                ring.define(generator, self.form(step, step + j))
        values = self.windows[step]
        for q in range(offset - order + 1):
            values = values[1:] + [ring.lift(ring.solve([p.at_line(step, q) for p in self.operator], values))]
        for q in range(-1, offset - 1, -1):
            backwards = [p.at_line(step, q) for p in reversed(self.operator)]
            values = [ring.lift(ring.solve(backwards, values[::-1]))] + values[:-1]
        return values[min(max(offset, 0), order - 1)]


class Sequence(Node):
    kind = "sequence"
    known: Recurrence | None = None
    # Where the recurrence comes from if none has been adopted.
    derive: Callable[[], None] | None = None

    def term(self, n: int) -> Scalar:
        if n not in self.terms:
            known, terms = self.known, self.terms
            earlier = range(n - known.order, n) if known else range(0)
            self.ring.budget.spend(WORK, 1000 + 20 * len(earlier))
            if known and earlier.start >= known.start and all(m in terms for m in earlier):
                value = self.ring.solve([p.at(earlier.start) for p in known.operator], [terms[m] for m in earlier])
            else:
                value = self.rule(n)
            terms[n] = self.ring.keep(value)
        return self.terms[n]

    def require_defined(self, first: int, last: int) -> None:
        self.ring.budget.check(TERMS, last - first)
        for n in range(first, last + 1):
            self.term(n)

    def times(self, other: Sequence) -> Sequence:
        ring = self.ring
        return Sequence(ring, lambda n: ring.dot([(self.term(n), other.term(n))]), lambda: self.form * other.form)

    def power(self, exponent: int) -> Sequence:
        return Sequence(self.ring, lambda n: self.ring.power(self.term(n), exponent), lambda: self.form**exponent)

    def adopt(self, operator: Operator, start: int | None = None) -> None:
        self.known = Recurrence(self.ring, operator, self.ring.threshold if start is None else start)

    def has_operator(self, operator: Operator) -> bool:
        return self.known is not None and self.known.start <= self.ring.threshold and self.known.operator == operator

    def adopt_from(self, other: Sequence) -> None:
        if known := other.find_recurrence():
            self.adopt(known.operator, max(known.start, self.ring.threshold))

    def free_indices(self, operator: Operator, start: int) -> list[int]:
        self.ring.raise_threshold(start)
        self.ring.raise_past(operator[-1])
        self.ring.budget.check(TERMS, self.ring.threshold - start)
        return list(range(start, self.ring.threshold + len(operator) - 1))

    def find_recurrence(self) -> Recurrence | None:
        if self.known is None and self.derive:
            self.derive()
        return self.known

    def recurrence(self) -> Recurrence:
        if known := self.find_recurrence():
            return known
        raise Rejection(f"the {self.keys['op']} node that is needed here has no recurrence")


def polynomial(ring: Forms, value: Fraction) -> Sequence:
    return Sequence(ring, value.at, lambda: value)


def windowed(ring: Forms, rule: Rule) -> Sequence:
    """A sequence whose form is a(n) in the window of its own recurrence."""
    sequence: Sequence = Sequence(ring, rule, lambda: sequence.recurrence().form(1, 0))
    return sequence


def unroll(ring: Forms, operator: Operator, given: dict[int, Scalar], right: Rule = lambda n: ZERO) -> Rule:
    """The terms, from the first given one on, of the solution of Σ p_i(n) a(n + i) = right(n)."""

    def term(m: int) -> Scalar:
        ring.budget.check(TERMS, m - first)
        for n in range(first + len(terms) - order, m - order + 1):
            if (value := given.get(n + order)) is None:
                value = ring.solve([p.at(n) for p in operator], terms[n - first :], right(n))
            terms.append(ring.keep(value))
        return terms[m - first]

    first, order = min(given), len(operator) - 1
    terms: list[Scalar] = []
    return term
