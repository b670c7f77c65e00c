"""Exponents and logarithms at a point, decided exactly (spec/numerical.md, Local bases)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, cmp_to_key
from typing import NamedTuple

from flint import acb_poly, ctx, fmpq, fmpq_poly, fmpz_poly

from certdf import limits
from certdf.algebra.decimals import nearest_integer, sign
from certdf.algebra.numbers import Algebraic, Gaussian, Number, all_roots, as_integer, as_rational, rational, roots_of
from certdf.algebra.numbers.arithmetic import apply
from certdf.algebra.numbers.fields import norm
from certdf.algebra.numbers.roots import with_enough_precision
from certdf.algebra.operators import falling_factorials
from certdf.continuation import frobenius
from certdf.continuation.field_numbers import plus_integer
from certdf.errors import Undecided


class ExponentClass(NamedTuple):
    """Exponents that differ by integers: `roots` maps the offsets from `least` to multiplicities."""

    least: Number
    roots: dict[int, int]
    logs: int


class Monomial(NamedTuple):
    """(z - c)^exponent log(z - c)^log / log!, and where the exponent stands among the classes."""

    exponent: Number
    log: int
    family: int
    offset: int

    def is_one(self) -> bool:
        return self.exponent == rational(0) and self.log == 0


@dataclass(frozen=True, eq=False)
class LocalBasis:
    multiplicity: int  # of the point in the leading coefficient
    classes: tuple[ExponentClass, ...]

    @cached_property
    def monomials(self) -> list[Monomial]:
        found = [
            Monomial(plus_integer(family.least, offset), log, number, offset)
            for number, family in enumerate(self.classes)
            for offset, count in family.roots.items()
            for log in range(count)
        ]
        with ctx.workprec(256):
            return sorted(found, key=cmp_to_key(_compare))


def _compare(one: Monomial, other: Monomial) -> int:
    """The order is a convention that the statement spells out, so a tie at this precision may count as one."""
    a, b = one.exponent.ball(), other.exponent.ball()
    gaps = (a.real - b.real, other.log - one.log, abs(b.imag) - abs(a.imag), a.imag - b.imag)
    return next(filter(None, map(sign, gaps)), 0)


@cache
def ordinary_basis(order: int) -> LocalBasis:
    return LocalBasis(0, (ExponentClass(rational(0), dict.fromkeys(range(order), 1), 1),))


class _ExactExpansion:
    """The operator around a root of `modulus`, with h = 1."""

    def __init__(self, coefficients: Sequence[fmpz_poly], modulus: fmpz_poly) -> None:
        self.modulus, self.order = fmpq_poly(modulus), len(coefficients) - 1
        self._derivatives = [[fmpq_poly(p)] for p in coefficients]
        self.span = max(p.degree() for p in coefficients) + self.order
        self.multiplicity = next(k for k in range(self.span) if self._taylor(self.order, k))
        self.falling = list(map(fmpq_poly, falling_factorials(self.order + 1)))

    def _taylor(self, i: int, k: int) -> fmpq_poly:
        known = self._derivatives[i]
        while len(known) <= k:
            known.append(known[-1].derivative() / len(known))
        return known[k] % self.modulus if k >= 0 else fmpq_poly()

    def entry(self, i: int, j: int) -> fmpq_poly:
        return self._taylor(i, j + self.multiplicity - self.order + i)

    def is_regular(self) -> bool:
        return not any(self.entry(i, j) for i in range(self.order) for j in range(-self.multiplicity, 0))

    def indicial(self) -> list[fmpq_poly]:
        """The coefficients of the monic indicial polynomial."""
        unit = self._divide(fmpq_poly(1), self.entry(self.order, 0))
        return [c * unit % self.modulus for c in self._polynomial(0, fmpq(0))]

    def _divide(self, above: fmpq_poly, below: fmpq_poly) -> fmpq_poly:
        return above * below.xgcd(self.modulus)[1] % self.modulus

    def _polynomial(self, j: int, point: fmpq) -> list[fmpq_poly]:
        moved = [(self.entry(i, j), falling(fmpq_poly([point, 1]))) for i, falling in enumerate(self.falling)]
        return [sum((entry * falling[k] for entry, falling in moved), fmpq_poly()) for k in range(self.order + 1)]

    def logs(self, least: fmpq, roots: dict[int, int]) -> int:
        taylor, most = cache(lambda j, n: self._polynomial(j, least + n - j)), sum(roots.values())
        solutions = (frobenius.solution(taylor, self.span, roots, n, most, fmpq_poly(1), self._divide) for n in roots)
        return 1 + max(k for terms in solutions for term in terms for k, entry in enumerate(term) if entry)


def irregular(point: Number) -> Undecided:
    return Undecided(f"{point} is an irregular singular point of the equation, where local series may diverge")


def singular_basis(coefficients: Sequence[fmpz_poly], point: Gaussian | Algebraic) -> LocalBasis:
    expansion = _ExactExpansion(coefficients, point.polynomial)
    if not expansion.is_regular():
        raise irregular(point)
    return _basis(expansion, point)


def is_apparent(coefficients: Sequence[fmpz_poly], point: Gaussian | Algebraic) -> bool:
    """Whether every solution is analytic at the point."""
    expansion = _ExactExpansion(coefficients, point.polynomial)
    if not expansion.is_regular() or any(c.degree() > 0 for c in expansion.indicial()):
        return False
    first, *others = _basis(expansion, point).classes
    least = as_integer(first.least)
    return least is not None and least >= 0 and not others and first.logs == 1


def _basis(expansion: _ExactExpansion, point: Number) -> LocalBasis:
    families: dict[Number, dict[int, int]] = {}
    for exponent, count in _exponents(expansion, point):
        limits.EXPONENT.check(int(nearest_integer(abs(exponent.ball()))))
        polynomial = exponent.polynomial
        mean = fmpq(-polynomial[polynomial.degree() - 1], polynomial.degree() * polynomial.leading_coefficient())
        whole = int(mean.floor())
        families.setdefault(apply("add", exponent, rational(-whole)), {})[whole] = count
    classes = []
    for base, counts in families.items():
        least = apply("add", base, rational(min(counts)))
        roots = {whole - min(counts): counts[whole] for whole in sorted(counts)}
        logs = sum(roots.values())
        if len(roots) > 1 and (value := as_rational(least)) is not None:
            logs = expansion.logs(value, roots)
        classes.append(ExponentClass(least, roots, logs))
    return LocalBasis(expansion.multiplicity, tuple(classes))


def _exponents(expansion: _ExactExpansion, point: Number) -> list[tuple[Gaussian | Algebraic, int]]:
    indicial = expansion.indicial()
    if all(c.degree() < 1 for c in indicial):
        factors = fmpq_poly([c[0] for c in indicial]).numer().factor()[1]
        return [(root, count) for factor, count in factors for root in roots_of(factor)]
    candidates = all_roots(norm(indicial, expansion.modulus).numer())

    def attempt() -> list[tuple[Gaussian | Algebraic, int]] | None:
        derivatives = [acb_poly([acb_poly(c)(point.ball()) for c in indicial])]
        for _ in range(expansion.order):
            derivatives.append(derivatives[-1].derivative())
        counts = [next(k for k, p in enumerate(derivatives) if not p(root.ball()).contains(0)) for root in candidates]
        found = [(root, count) for root, count in zip(candidates, counts, strict=True) if count]
        return found if sum(counts) == expansion.order else None

    return with_enough_precision(attempt, f"separate the exponents at {point}")
