"""Branched series and their arithmetic (spec/branched.md, Objects)."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import lcm
from typing import Any, NamedTuple, NoReturn

from flint import fmpq

from ..exact.arithmetic import add
from ..exact.series import Series, polynomial
from ..kernel.budget import ORDER, SHIFT, WORK
from ..kernel.domains import Domain
from ..kernel.forms import Form, combination
from ..kernel.metered_ring import MeteredRing
from ..kernel.node import Node
from ..kernel.ring import ONE, ZERO, Operator, Scalar
from ..kernel.stops import Rejection, require


class Part(NamedTuple):
    """z^exponent·log(z)^log·series. Only the terms of the series are used, and never its form."""

    exponent: Scalar
    log: int
    series: Series


def no_form() -> NoReturn:
    raise Rejection("a part of a branched series has no form")


def integer_gap(ring: MeteredRing, one: Scalar, other: Scalar) -> int | None:
    """one − other if that is an integer, and None if it is shown to be none."""
    if isinstance(one, fmpq) and isinstance(other, fmpq):
        ring.budget.spend(WORK, 5000)
        gap = one - other
        return int(gap.p) if gap.q == 1 else None
    ring.budget.spend(WORK, 50_000)
    roots = (ring.variable - one + other).integer_roots
    return roots[0] if roots else None


def shifted(series: Series, power: int) -> Series:
    """z^power·series."""
    return Series(series.ring, lambda n: series.term(n - power), no_form, series.low + power)


def scaled(series: Series, weight: Callable[[int], Scalar]) -> Series:
    """With the term at n multiplied by weight(n)."""
    return Series(series.ring, lambda n: series.ring.dot([(weight(n), series.term(n))]), no_form, series.low)


def merged(ring: MeteredRing, parts: Iterable[Part]) -> list[Part]:
    """Their sum. Two exponents in it are equal or do not differ by an integer, and no two parts have the same front."""
    classes: list[tuple[Scalar, dict[int, list[Any]]]] = []
    for exponent, log, series in parts:
        ring.budget.check(ORDER, max(log, len(classes)))
        ring.budget.spend(WORK, 200_000)  # Each part is a series that is kept, with its own terms.
        for known, by_log in classes:
            if (gap := integer_gap(ring, exponent, known)) is not None:
                by_log.setdefault(log, []).append(shifted(series, gap))
                break
        else:
            classes.append((exponent, {log: [series]}))
    found: list[Any] = [(exponent, log, add(group)) for exponent, by_log in classes for log, group in by_log.items()]
    return [Part(*part) for part in found]


class Branched(Node):
    kind = "branched series"
    # An operator that is known to annihilate it.
    operator: Operator | None = None

    def __init__(self, ring: MeteredRing, parts: Iterable[Part], make_form: Callable[[], Form]) -> None:
        super().__init__(ring, self.term, make_form)
        self.parts = merged(ring, parts)

    def part_at(self, exponent: Scalar, log: int) -> Series:
        """The series whose term at n is the coefficient of z^(exponent + n)·log(z)^log."""
        for part in self.parts:
            if part.log == log and (gap := integer_gap(self.ring, part.exponent, exponent)) is not None:
                return shifted(part.series, gap)
        return polynomial(self.ring, ZERO)

    def coefficient(self, exponent: Scalar, log: int) -> Scalar:
        return self.part_at(exponent, log).term(0)

    @classmethod
    def sum(cls, nodes: list[Any], sign: Scalar) -> Branched:
        ring = nodes[0].ring
        parts = [part._replace(series=scaled(part.series, lambda n: sign)) for node in nodes for part in node.parts]
        return Branched(ring, parts, lambda: combination(ring, [(sign, node.form) for node in nodes]))

    def times(self, other: Branched) -> Branched:
        pairs = ((a, b) for a in self.parts for b in other.parts)
        parts = (Part(a.exponent + b.exponent, a.log + b.log, a.series.times(b.series)) for a, b in pairs)
        return Branched(self.ring, parts, lambda: self.form.times(other.form))

    def power(self, exponent: int) -> Branched:
        result = lifted(polynomial(self.ring, ONE))
        for bit in f"{exponent:b}":
            result = result.times(result).times(self) if bit == "1" else result.times(result)
        return Branched(self.ring, result.parts, lambda: self.form.power(exponent))

    def derived_parts(self) -> list[Part]:
        """The derivative of z^(α + n)·log(z)^k is z^(α + n − 1)·((α + n)·log(z)^k + k·log(z)^(k − 1))."""
        parts = []
        for alpha, k, series in self.parts:
            parts.append(Part(alpha - 1, k, scaled(series, shift_by(alpha))))
            if k:
                parts.append(Part(alpha - 1, k - 1, scaled(series, lambda n, k=k: fmpq(k))))  # type: ignore[misc]
        return parts

    def ramified(self, exponent: Scalar = ZERO) -> Ramified:
        """This over z^exponent, which must be a series in a root of z."""
        gaps: list[Any] = [self.ring.lift(part.exponent - exponent).scalar() for part in self.parts]
        is_plain = all(isinstance(gap, fmpq) for gap in gaps) and not any(part.log for part in self.parts)
        require(is_plain, "an operand has a logarithm, or exponents that do not differ by rationals")
        degree = lcm(*(int(gap.q) for gap in gaps))
        self.budget.check(SHIFT, degree)
        spread: list[Any] = [
            shifted(at_power(part.series, degree), int((gap * degree).p))
            for part, gap in zip(self.parts, gaps, strict=True)
        ]
        series: Any = add(spread)
        return Ramified(degree, series)

    def adopt(self, operator: Operator, domain: Domain) -> None:
        self.operator = operator

    def term(self, *_: Any, **__: Any) -> NoReturn:
        raise Rejection("a branched series has no terms by index, so this step or claim does not take one")

    annihilated_on = adopt_from = free_indices = term


def shift_by(alpha: Scalar) -> Callable[[int], Scalar]:
    return lambda n: alpha + n


def at_power(series: Series, degree: int) -> Series:
    """series(t^degree)."""
    return Series(series.ring, lambda n: ZERO if n % degree else series.term(n // degree), no_form, series.low * degree)


class Ramified(NamedTuple):
    """A series in t = z^(1/degree)."""

    degree: int
    series: Series

    def parts(self, exponent: Scalar = ZERO) -> list[Part]:
        """Those of z^exponent times it: one for each residue of the powers of t."""
        return [Part(exponent + fmpq(j, self.degree), 0, self.strand(j)) for j in range(self.degree)]

    def strand(self, j: int) -> Series:
        degree, series = self
        return Series(series.ring, lambda n: series.term(degree * n + j), no_form, series.low // degree)


def lifted(series: Series) -> Branched:
    return Branched(series.ring, [Part(ZERO, 0, series)], lambda: series.form)
