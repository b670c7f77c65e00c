"""What sequences and series share: terms and a form, each computed when first needed (spec/exact.md, Objects)."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, Self

from .forms import Forms, Operator
from .ring import Fraction, Scalar

Rule = Callable[[int], Scalar]


class Node(ABC):
    """`rule` gives a term and `make_form` the form, both by the node's entry in the specification."""

    kind: str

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

    @abstractmethod
    def term(self, n: int) -> Scalar:
        """The term at n. An undefined one raises `Rejection`."""

    @abstractmethod
    def times(self, other: Self) -> Self:
        """The product."""

    @abstractmethod
    def power(self, exponent: int) -> Self:
        """The power, for an exponent that is not negative."""

    @abstractmethod
    def adopt(self, operator: Operator) -> None:
        """Take an operator that annihilates the series, or the sequence from the threshold on."""

    @abstractmethod
    def has_operator(self, operator: Operator) -> bool:
        """Whether this is the known operator of the series, or of the sequence from the threshold on."""

    @abstractmethod
    def adopt_from(self, other: Self) -> None:
        """Take the known operator, if any, of an equal series, or of a sequence that is equal from the threshold on."""

    @abstractmethod
    def free_indices(self, operator: Operator, start: Any) -> list[int]:
        """The indices at which to compare two nodes of this kind, if the operator annihilates their difference."""
