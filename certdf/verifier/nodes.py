"""Sequences and series: their terms and forms, each computed when first needed (spec/exact.md, Objects)."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from .forms import Forms, Operator
from .limits import TERMS, WORK, Rejection, require
from .operators import Equation, Recurrence, solve
from .ring import ZERO, Fraction, Scalar

Rule = Callable[[int], Scalar]


class Node:
    """`rule` gives a term and `make_form` the form, both by the node's entry in the specification."""

    kind: str
    term: Rule

    def __init__(self, ring: Forms, rule: Rule, make_form: Callable[[], Fraction], low: int = 0) -> None:
        self.ring, self.rule, self.make_form = ring, rule, make_form
        # The terms of a series vanish below `low`, and have been computed below `end`.
        self.low = self.end = low
        self.terms: dict[int, Scalar] = {}
        # These describe a node of the certificate: its keys as they were read, its depth and its size as a tree.
        self.keys: dict[str, Any] = {}
        self.depth = self.size = 1

    @cached_property
    def form(self) -> Fraction:
        return self.ring.keep(self.make_form())


class Sequence(Node):
    kind = "sequence"
    known: Recurrence | None = None
    # Where the recurrence comes from if none has been adopted.
    derive: Callable[[], None] | None = None

    def term(self, n: int) -> Scalar:
        """The term at n. An undefined one raises `Rejection`."""
        if n not in self.terms:
            known, terms = self.known, self.terms
            earlier = range(n - known.order, n) if known else range(0)
            self.ring.budget.spend(WORK, 1000 + 20 * len(earlier))
            if known and earlier.start >= known.start and all(m in terms for m in earlier):
                value = solve(self.ring, [p.at(earlier.start) for p in known.operator], [terms[m] for m in earlier])
            else:
                value = self.rule(n)
            terms[n] = self.ring.keep(value)
        return self.terms[n]

    def require_defined(self, first: int, last: int) -> None:
        self.ring.budget.check(TERMS, last - first)
        for n in range(first, last + 1):
            self.term(n)

    def adopt(self, operator: Operator, start: int) -> None:
        self.known = Recurrence(self.ring, operator, start)

    def find_recurrence(self) -> Recurrence | None:
        if self.known is None and self.derive:
            self.derive()
        return self.known

    def recurrence(self) -> Recurrence:
        if known := self.find_recurrence():
            return known
        raise Rejection(f"the {self.keys['op']} node that is needed here has no recurrence")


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
        first = next(iter(self.up_to(valuation)), None)
        require(first == valuation, f"the valuation is not {valuation}")
