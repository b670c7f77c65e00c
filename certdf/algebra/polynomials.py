"""Integer polynomials for inner loops, where a `Ratio` would spend most of its time on gcds."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpz_poly, nmod_poly
from flint.utils.flint_exceptions import DomainError

from certdf.algebra.modular import residue, value_of
from certdf.algebra.ratio import VARIABLE, Ratio, context, product
from certdf.algebra.relations import RELATIONS

Polynomial = Any  # fmpz_poly or fmpz_mpoly


class Polynomials:
    """The ring of the numerators of the given ratios. It is dense without parameters, and useless with relations."""

    def __init__(self, values: Iterable[Ratio]) -> None:
        values = list(values)
        self._ring = context(name for ring in {value.num.context() for value in values} for name in ring.names())
        if self._ring in RELATIONS:
            self._ring = context(name for value in values for name in value.names())
        self.has_relations = self._ring in RELATIONS
        self._dense = self._ring.nvars() == 1
        self.one: Polynomial = fmpz_poly(1) if self._dense else self._ring.constant(1)

    def split(self, value: Ratio) -> tuple[Polynomial, Polynomial]:
        """The numerator and the denominator."""
        if self._dense:
            return value.univariate(), value.denominator.univariate()
        value = value.lifted(self._ring)
        return value.num, value.den

    def ratio(self, polynomial: Polynomial) -> Ratio:
        return Ratio.from_univariate(polynomial) if self._dense else Ratio(polynomial)

    def times(self, one: Polynomial, other: Polynomial) -> Polynomial:
        """The product, within the limit on monomials."""
        return one * other if self._dense else product(one, other)

    def derivative(self, polynomial: Polynomial) -> Polynomial:
        return polynomial.derivative() if self._dense else polynomial.derivative(VARIABLE)

    def shifted(self, polynomial: Polynomial) -> Polynomial:
        return polynomial(fmpz_poly([1, 1])) if self._dense else Ratio(polynomial).shifted(1).num

    def residue(self, polynomial: Polynomial, prime: int) -> int:
        if self._dense:
            return int(nmod_poly(polynomial, prime)(value_of(VARIABLE)))
        return residue(Ratio(polynomial), prime)


def quotient(multiple: Polynomial, divisor: Polynomial) -> Polynomial:
    if divisor.is_one():
        return multiple
    return multiple // divisor if isinstance(multiple, fmpz_poly) else multiple / divisor


def least_common_multiple(first: Polynomial, others: Iterable[Polynomial]) -> Polynomial:
    for other in others:
        first = first * quotient(other, first.gcd(other))
    return first


def without_content(polynomials: Sequence[Polynomial]) -> list[Polynomial]:
    """The polynomials, not all zero, divided by their gcd."""
    return split_content(polynomials)[1]


def split_content(polynomials: Sequence[Polynomial]) -> tuple[Polynomial, list[Polynomial]]:
    """The gcd and the quotients. The gcd of the two shortest is usually all of it."""
    shortest = sorted((polynomial for polynomial in polynomials if polynomial), key=len)
    return split_divisor(polynomials, shortest[0].gcd(shortest[:2][-1]))


def split_divisor(polynomials: Sequence[Polynomial], common: Polynomial) -> tuple[Polynomial, list[Polynomial]]:
    """The largest factor of `common` that divides them all, and the quotients."""
    quotients: list[Polynomial] = []
    for polynomial in polynomials:
        if common.is_one():
            return common, list(polynomials)
        if (part := _exact_quotient(polynomial, common)) is None:
            smaller = common.gcd(polynomial)
            surplus, common = quotient(common, smaller), smaller
            quotients, part = [earlier * surplus for earlier in quotients], quotient(polynomial, smaller)
        quotients.append(part)
    return common, quotients


def _exact_quotient(multiple: Polynomial, divisor: Polynomial) -> Polynomial | None:
    try:
        return multiple / divisor
    except DomainError:
        return None
