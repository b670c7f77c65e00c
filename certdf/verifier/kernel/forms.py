"""A form is a fraction and the domain on which it stands for its node (spec/exact.md, Forms)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from .domains import NATURALS, Domain
from .ring import Fraction, Ring, Scalar


class Form(NamedTuple):
    """On the domain, the node and each generator are defined, the denominator is not 0, and the fraction is the term.

    For a series the domain says nothing. An operation keeps the domain of each operand, even of one that cancels.
    """

    fraction: Fraction
    domain: Domain = NATURALS

    def within(self, domain: Domain) -> Form:
        return Form(self.fraction, self.domain & domain)

    def plus(self, other: Form) -> Form:
        return Form(self.fraction + other.fraction, self.domain & other.domain)

    def minus(self, other: Form) -> Form:
        return Form(self.fraction - other.fraction, self.domain & other.domain)

    def times(self, other: Form) -> Form:
        return Form(self.fraction * other.fraction, self.domain & other.domain)

    def scaled(self, factor: Scalar) -> Form:
        """For a factor in K[n] or K[z]."""
        return Form(self.fraction * factor, self.domain)

    def over(self, other: Form) -> Form:
        """The caller has shown that the other is not the series 0, or is not 0 anywhere on its domain."""
        return Form(self.fraction / other.fraction, self.domain & other.domain)

    def power(self, exponent: int) -> Form:
        """For a negative exponent, the caller has shown the same of this one."""
        return Form(self.fraction**exponent, self.domain)


def combination(ring: Ring, pairs: Iterable[tuple[Scalar, Form]]) -> Form:
    """The sum of the forms, each times its factor in K[n] or K[z]."""
    pairs, domain = list(pairs), NATURALS
    for _, form in pairs:
        domain &= form.domain
    return Form(ring.combine((factor, form.fraction) for factor, form in pairs), domain)
