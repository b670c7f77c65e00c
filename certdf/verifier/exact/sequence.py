"""Sequences: their terms, and what is known of their recurrences (spec/exact.md, Objects and Known operators)."""

from __future__ import annotations

from collections.abc import Callable

from ..kernel.budget import TERMS, WORK
from ..kernel.domains import Domain, from_index, where_nonzero
from ..kernel.forms import Form
from ..kernel.generators import Generators
from ..kernel.metered_ring import MeteredRing
from ..kernel.node import Node, Rule
from ..kernel.ring import ZERO, Fraction, Operator, Scalar
from ..kernel.stops import Rejection
from ..kernel.syntax import Line
from .recurrence import Recurrence


class Sequence(Node):
    kind = "sequence"
    known: Recurrence | None = None
    # Where the recurrence comes from if none has been adopted.
    derive: Callable[[], Recurrence | None] | None = None

    def term(self, n: int) -> Scalar:
        """From the known recurrence where it holds and the earlier terms are at hand, and otherwise by the rule."""
        if n not in self.terms:
            known, terms = self.known, self.terms
            earlier = range(n - known.order, n) if known else range(0)
            self.budget.spend(WORK, 1000 + 20 * len(earlier))
            if known and earlier.start >= known.start and all(m in terms for m in earlier):
                value = self.ring.solve([p.at(earlier.start) for p in known.operator], [terms[m] for m in earlier])
            else:
                value = self.rule(n)
            terms[n] = self.ring.keep(value)
        return self.terms[n]

    def require_defined(self, first: int, last: int) -> None:
        self.budget.check(TERMS, last - first)
        for n in range(first, last + 1):
            self.term(n)

    def times(self, other: Sequence) -> Sequence:
        ring = self.ring
        return Sequence(ring, lambda n: ring.dot([(self.term(n), other.term(n))]), lambda: self.form.times(other.form))

    def power(self, exponent: int) -> Sequence:
        return Sequence(self.ring, lambda n: self.ring.power(self.term(n), exponent), lambda: self.form.power(exponent))

    def adopt(self, operator: Operator, domain: Domain) -> None:
        self.known = Recurrence(self.ring, operator, domain.first)

    def annihilated_on(self, operator: Operator) -> Domain | None:
        return self.known.domain if self.known and self.known.operator == operator else None

    def adopt_from(self, other: Sequence, domain: Domain) -> None:
        if known := other.find_recurrence():
            self.adopt(known.operator, known.domain & domain)

    def free_indices(self, operator: Operator, domain: Domain, start: int) -> list[int]:
        """Where p_r is not 0 as well, r zeros in a row force all later ones (spec/exact.md, `equal`)."""
        forced = domain & where_nonzero(operator[-1]) & from_index(start)
        self.budget.check(TERMS, forced.first - start)
        return list(range(start, forced.first + len(operator) - 1))

    def find_recurrence(self) -> Recurrence | None:
        if self.known is None and self.derive:
            self.known = self.derive()
        return self.known

    def recurrence(self) -> Recurrence:
        if known := self.find_recurrence():
            return known
        raise Rejection(f"the {self.keys['op']} node that is needed here has no recurrence")


def polynomial(ring: MeteredRing, value: Fraction) -> Sequence:
    return Sequence(ring, value.at, lambda: Form(value))


def windowed(generators: Generators, rule: Rule) -> Sequence:
    """A sequence whose form is a(n) in the window of its own recurrence."""
    sequence: Sequence = Sequence(generators.ring, rule, lambda: sequence.recurrence().form(generators, Line(1, 0)))
    return sequence


def unroll(ring: MeteredRing, operator: Operator, given: dict[int, Scalar], right: Rule = lambda n: ZERO) -> Rule:
    """The terms, from the first given one on, of the solution of Σ p_i(n) a(n + i) = right(n)."""
    first, order = min(given), len(operator) - 1
    terms: list[Scalar] = []

    def term(m: int) -> Scalar:
        ring.budget.check(TERMS, m - first)
        for n in range(first + len(terms) - order, m - order + 1):
            value = given.get(n + order)
            if value is None:
                value = ring.solve([p.at(n) for p in operator], terms[n - first :], right(n))
            terms.append(ring.keep(value))
        return terms[m - first]

    return term
