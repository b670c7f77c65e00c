"""Points and exponents that are made of irrational constants, and the roots of polynomials over those."""

import operator
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from flint import acb, acb_poly, arb, ctx

from certdf.algebra import constants
from certdf.algebra.constants import enclosure
from certdf.algebra.numbers import Algebraic, Formula, Gaussian, Number, all_roots, rational
from certdf.algebra.numbers.arithmetic import apply
from certdf.algebra.numbers.roots import root_within, with_enough_precision
from certdf.algebra.ratio import VARIABLE, ZERO, Ratio, T, trimmed
from certdf.algebra.relations import RELATIONS
from certdf.errors import CertdfError, Undecided
from certdf.holonomic.expressions import functions, text

_OPERATIONS: dict[str, Callable[..., Ratio]] = {
    "Pi": lambda: constants.PI,
    "e": lambda: constants.value("exp", 1),
    "add": operator.add,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "negate": operator.neg,
    "power": constants.power,
    "tan": lambda x: constants.value("sin", x) / constants.value("cos", x),
}


@dataclass(frozen=True, kw_only=True)
class InField(Formula):
    """A constant that is not known to be algebraic."""

    name: str = "scalar"
    value: Ratio

    def ball(self) -> acb:
        return enclosure(self.value)

    def height(self) -> int:
        return self.value.bits()

    def encoded(self) -> dict[str, Any]:
        return {"op": "scalar", "value": self.value.text("")}

    def __str__(self) -> str:
        return text.scalar(self.value)


@dataclass(frozen=True, kw_only=True)
class UnnamedRoot(Formula):
    """The root of a squarefree polynomial that has this place at the precision `first`. No certificate names it."""

    name: str = "root"
    polynomial: Ratio
    first: int
    place: int

    def ball(self) -> acb:
        region, precision = _isolated(self.polynomial, self.first)[self.place], self.first
        while True:
            roots = _isolated(self.polynomial, precision) if precision >= ctx.prec else []
            if len(found := [root for root in roots if root.overlaps(region)]) == 1:
                return found[0]
            precision *= 2

    def height(self) -> int:
        return self.polynomial.bits() * self.polynomial.degree()

    def __str__(self) -> str:
        near = complex(self.ball())
        return f"near {near.real:.10g}" + (f" + {near.imag:.10g}*I" if self.ball().imag != 0 else "")


def number_of(value: Ratio) -> Number:
    if (plain := value.rational()) is not None:
        return rational(plain)
    norm = _norm(T - value)
    if norm.names() == {VARIABLE}:
        return root_within(all_roots(trimmed(norm).univariate()), lambda: enclosure(value))
    return InField(value=trimmed(value))


def ratio_of(number: Number) -> Ratio:
    if isinstance(number, InField):
        return number.value
    if isinstance(number, Gaussian | Algebraic):
        return constants.algebraic(number)
    if isinstance(number, UnnamedRoot) or number.name == "lambertw":
        raise Undecided(f"certdf cannot compute exactly with the number {number}")
    arguments = [ratio_of(argument) for argument in number.arguments]
    if number.name in _OPERATIONS:
        return _OPERATIONS[number.name](*arguments)
    return functions.value(number.name, arguments[0])


def plus_integer(number: Number, offset: int) -> Number:
    if isinstance(number, InField):
        return InField(value=number.value + offset)
    return apply("add", number, rational(offset))


def respelled(point: Number, known: list[Number]) -> Number:
    """The one of `known` that the point is shown to equal, or else the point. Algebraic numbers have one spelling."""
    for other in known:
        if isinstance(point, Formula) and point != other and isinstance(other, InField):
            with ctx.workprec(256), suppress(CertdfError):
                if point.ball().overlaps(other.ball()) and ratio_of(point) == other.value:
                    return other
    return point


def quotient(dividend: Ratio, divisor: Ratio) -> Ratio:
    """Of one polynomial by another, without the remainder."""
    result, leading = ZERO, divisor.coefficients()[-1]
    while dividend and dividend.degree() >= divisor.degree():
        term = T ** (dividend.degree() - divisor.degree()) * (dividend.coefficients()[-1] / leading)
        result, dividend = result + term, dividend - term * divisor
    return result


def distinct_roots(polynomial: Ratio) -> list[Number]:
    """Each is named exactly if it is algebraic, or is the root of a factor of degree 1 or 2."""
    if polynomial.degree() < 1:
        return []
    squarefree = trimmed(quotient(polynomial, polynomial.gcd(polynomial.derivative())).numerator)
    candidates = list(dict.fromkeys(_candidates(squarefree)))

    def attempt() -> list[Number] | None:
        precision, roots = 4 * ctx.prec + 4 * squarefree.bits(), list[Number]()
        with ctx.workprec(precision):
            for place, ball in enumerate(_isolated(squarefree, precision)):
                named = [root for root in candidates if root.ball().overlaps(ball)]
                if sum(not isinstance(root, Formula) for root in named) > 1:
                    return None
                roots.append(named[0] if named else UnnamedRoot(polynomial=squarefree, first=precision, place=place))
        return roots

    return with_enough_precision(attempt, "tell the roots of a polynomial apart")


def root_value(root: Number, polynomial: Ratio) -> Ratio:
    """A root of the polynomial, written with the constants of that if it is the only one among its conjugates."""
    if isinstance(root, Algebraic):
        shared = polynomial.gcd(Ratio.from_univariate(root.polynomial))
        if shared.degree() == 1 and enclosure(shared, root.ball()).contains(0):
            return -shared.monic().coefficients()[0]
    return ratio_of(root)


def _candidates(polynomial: Ratio) -> Iterator[Number]:
    for factor, _ in _norm(polynomial).factors():
        if factor.names() == {VARIABLE}:
            yield from all_roots(trimmed(factor).univariate())
    for factor, _ in polynomial.factors():
        if 1 <= factor.degree() <= 2 and _norm(factor).names() != {VARIABLE}:
            with suppress(Undecided):
                yield from map(number_of, _by_radicals(factor.monic().coefficients()))


def _by_radicals(monic: list[Ratio]) -> list[Ratio]:
    if len(monic) == 2:
        return [-monic[0]]
    middle = -monic[1] / 2
    spread = constants.power(middle * middle - monic[0], Ratio.of(1) / 2)
    return [middle - spread, middle + spread]


def _norm(polynomial: Ratio) -> Ratio:
    """A multiple of the numerator that is free of each constant that has a relation."""
    norm = trimmed(polynomial).num
    ring = norm.context()
    for row in RELATIONS[ring].rows if ring in RELATIONS else ():
        if norm.degrees()[row.position] > 0:
            norm = norm.resultant(row.polynomial, ring.names()[row.position])
    return Ratio(norm)


@lru_cache(maxsize=64)
def _isolated(squarefree: Ratio, precision: int) -> list[acb]:
    """Disjoint balls around the roots, of a radius below 2^-precision."""
    coefficients = squarefree.coefficients()

    def attempt() -> list[acb] | None:
        with ctx.workprec(ctx.prec + 2 * precision), suppress(ValueError):
            balls = acb_poly([enclosure(c) for c in coefficients])
            return balls.roots(tol=arb((1, -precision)), maxprec=2 * ctx.prec)
        return None

    if not constants.is_shown_nonzero(coefficients[-1]):
        raise Undecided("a coefficient of the equation is very near 0, but certdf knows no law that makes it 0")
    return with_enough_precision(attempt, "tell the roots of a polynomial apart")
