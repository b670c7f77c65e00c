"""The summand of a definite sum: its values, and the Gamma functions that continue it in k (spec/sums.md)."""

from collections import Counter
from collections.abc import Iterator
from math import gcd, prod
from typing import NamedTuple

from flint import fmpq

from certdf import limits
from certdf.algebra.operators import binomial, rising
from certdf.algebra.ratio import ONE, Ratio, Scalar, T
from certdf.holonomic.expressions.nodes import DefiniteSum, Line, Plane, SummandFactor
from certdf.holonomic.telescoping.gosper import Split

_UNIT = Plane(0, 0, ONE)
_WIDEST_EDGE = 64


def factor_value(factor: SummandFactor, n: int, k: int) -> Scalar | None:
    """None where it is undefined."""
    x, last = factor.arguments[0].at(n, k), factor.arguments[-1].at(n, k)
    m = last.integer() or 0
    value: Scalar
    match factor.name:
        case "linear":
            value = x
        case "power":
            value = x**m
        case "binomial":
            value = binomial(x, m)
        case _ if m < 0:
            return None
        case "catalan":
            value = binomial(2 * x, m) / (m + 1)
        case _:
            limits.TERMS.check(m)
            value = rising(ONE if factor.name == "factorial" else x, m)
    if not value and factor.exponent < 0:
        return None
    return (Ratio.of(value) ** factor.exponent).scalar()


class Irregular(Exception):
    """The factor is not one analytic function of k all over a band."""

    def __init__(self, factor: SummandFactor) -> None:
        self.factor = factor


class _Gammas(NamedTuple):
    """Gamma(top) over the Gammas of `bottom`, times (-1)^sign."""

    top: Plane
    bottom: tuple[Plane, ...] = ()
    sign: Plane | None = None


class Continuation:
    """H(n, k) as a function of a complex k, which is right at the integers between two lines once n >= `start`."""

    def __init__(self, node: DefiniteSum, first: Line, last: Line) -> None:
        self.start = 0
        self._band = first, last
        self._gammas: list[tuple[Plane, int]] = []
        self._linear: list[tuple[Plane, int]] = []
        self._powers: list[tuple[Ratio, Plane]] = []
        for factor in node.factors:
            self._include(factor)

    def _is_positive(self, form: Plane) -> bool:
        """Whether it avoids the poles of Gamma for all large n."""
        if form.constant.integer() is None:
            return True
        lines = [form.along(line) for line in self._band]
        if min(lines) < (0, 1):
            return False
        self.start = max([self.start, *((step - offset) // step for step, offset in lines if step)])
        return True

    def _include(self, factor: SummandFactor) -> None:
        x, m, exponent = factor.arguments[0], factor.arguments[-1], factor.exponent
        if factor.name == "power":
            self._powers.append((x.constant**exponent, m))
        elif factor.name == "linear":
            on_lattice = (x.constant / gcd(x.per_n, x.per_k)).integer() is not None
            if on_lattice and not (self._is_positive(x) or self._is_positive(x.times(-1))):
                raise Irregular(factor)
            self._linear.append((x, exponent))
        else:
            found = next((way for way in _ways(factor.name, x, m) if self._fits(way, m)), None)
            conditions = [*(found.bottom if found and exponent < 0 else ())]
            conditions += [] if factor.name == "binomial" else [m.plus(_UNIT)]
            if found is None or not all(map(self._is_positive, conditions)):
                raise Irregular(factor)
            self._gammas += [(found.top, exponent), *((form, -exponent) for form in found.bottom)]
            if found.sign:
                self._powers.append(((-ONE) ** exponent, found.sign))

    def _fits(self, way: _Gammas, m: Plane) -> bool:
        return self._is_positive(m.times(-1) if way is _VANISHING else way.top)

    def _linear_factors(self, i: int, j: int) -> Iterator[tuple[Plane, int]]:
        """The factors of H(n + i, k + j)/H(n, k) with their exponents. Nothing is cancelled."""
        for form, exponent in self._linear:
            yield form.plus(_UNIT.times(form.move(i, j))), exponent
            yield form, -exponent
        for form, exponent in self._gammas:
            limits.SHIFT.check(move := form.move(i, j))
            yield from ((form.plus(_UNIT.times(t)), exponent) for t in range(move))
            yield from ((form.plus(_UNIT.times(t)), -exponent) for t in range(move, 0))

    def _geometric(self, i: int, j: int) -> Ratio:
        return prod((base ** form.move(i, j) for base, form in self._powers), start=ONE)

    def _avoid_zero(self, form: Plane, line: Line) -> Ratio:
        if form.constant.integer() is not None and (slope := form.along(line).step):
            self.start = max(self.start, -form.along(line).offset // slope + 1)
        return form.per_n * T + form.per_k * (line.step * T + line.offset) + form.constant

    def split_ratio(self, i: int, j: int) -> Split:
        found = Split(self._geometric(i, j), Counter())
        for form, exponent in self._linear_factors(i, j):
            if form.per_k:
                found.scale *= fmpq(form.per_k) ** exponent
                found.offsets[(form.per_n * T + form.constant) / form.per_k] += exponent
            else:
                found.scale *= self._avoid_zero(form, Line(0, 0)) ** exponent
        return found

    def ratio_on(self, line: Line, i: int, j: int) -> Ratio:
        """H(n + i, k + j)/H(n, k) at k = line(n). Raises ZeroDivisionError if a divisor vanishes all along it."""
        factors = (self._avoid_zero(form, line) ** exponent for form, exponent in self._linear_factors(i, j))
        return prod(factors, start=self._geometric(i, j))


_VANISHING = _Gammas(_UNIT, (_UNIT.times(0),))


def _ways(name: str, x: Plane, m: Plane) -> list[_Gammas]:
    """The continuations of a factor, in the order in which the specification tries them."""
    after, minus_x = m.plus(_UNIT), x.times(-1)
    if name == "factorial":
        return [_Gammas(after)]
    if name == "catalan":
        return [_Gammas(m.plus(after), (after, after.plus(_UNIT)))]
    if name == "pochhammer":
        reflected = minus_x.plus(_UNIT)
        return [_Gammas(x.plus(m), (x,)), _Gammas(reflected, (reflected.plus(m.times(-1)),), m)]
    usual = _Gammas(x.plus(_UNIT), (after, x.plus(_UNIT).plus(m.times(-1))))
    return [usual, _VANISHING, _Gammas(m.plus(minus_x), (after, minus_x), m)]


def narrowed(node: DefiniteSum, below: int, above: int) -> tuple[Line, Line]:
    return Line(node.lower.step, node.lower.offset + below), Line(node.upper.step, node.upper.offset - above)


def edge_widths(node: DefiniteSum) -> tuple[int, int]:
    """The fewest lines to set apart at each end of the range, so that the rest has one continuation."""

    def suffices(below: int, above: int) -> bool:
        try:
            Continuation(node, *narrowed(node, below, above))
        except Irregular:
            return False
        return True

    Continuation(node, *narrowed(node, _WIDEST_EDGE, _WIDEST_EDGE))
    below = next(width for width in range(_WIDEST_EDGE + 1) if suffices(width, _WIDEST_EDGE))
    return below, next(width for width in range(_WIDEST_EDGE + 1) if suffices(below, width))


def first_trouble(node: DefiniteSum, factor: SummandFactor) -> int:
    """An n by which an irregular factor has shown an undefined term, if it has any."""
    x, m = factor.arguments[0], factor.arguments[-1]
    forms = [form for form in (x, m, x.plus(m), x.plus(m.times(-1))) if form.constant.integer() is not None]
    lines = [form.along(bound) for form in forms for bound in (node.lower, node.upper)]
    return max([0, *(-offset // step for step, offset in lines if step)]) + abs(x.per_k) + 2
