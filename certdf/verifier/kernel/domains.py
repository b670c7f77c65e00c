"""The sets of indices on which forms hold (spec/exact.md, Domains)."""

from __future__ import annotations

from dataclasses import dataclass

from .integers import ceiling
from .ring import Fraction
from .syntax import Line


@dataclass(frozen=True)
class Domain:
    """The integers from `first` on, which is at least 0. So with n a domain holds n + 1.

    A rule gets a domain only from the functions below, each named for the condition that holds on it, and by
    intersecting. With several indices these become regions, and only the rules that walk a domain's edge read `first`.
    """

    first: int = 0

    def __and__(self, other: Domain) -> Domain:
        return self if self.first >= other.first else other


NATURALS = Domain()


def from_index(first: int) -> Domain:
    """A domain on which n ≥ first."""
    return Domain(max(first, 0))


def where_at_least(line: Line, bound: int) -> Domain:
    """A domain on which a line of positive step is at least the bound."""
    return from_index(ceiling(bound - line.offset, line.step))


def where_nonzero(polynomial: Fraction) -> Domain:
    """A domain on which this non-zero element of K[n] has no root."""
    return from_index(max(polynomial.integer_roots, default=-1) + 1)
