"""Asymptotic sums in the normal form of spec/asymptotic.md, and their ring operations."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, cmp_to_key
from math import inf

from flint import arb, ctx, fmpq

from certdf.algebra.numbers import ONE, ZERO, Formula, Number, as_integer, is_positive, is_real
from certdf.algebra.numbers.as_typed import build, centre, plus, times
from certdf.algebra.numbers.recognition import has_unit_modulus, is_imaginary, is_zero, settled
from certdf.errors import Undecided
from certdf.limits import EXPONENT, Limit

Size = tuple[float, int]
"""The real part of the exponent of n, and that of log n. It only selects terms: no verdict rests on its rounding."""

SLACK = 1e-11
NEGLIGIBLE = -1e6  # the exponent that stands for an exponentially smaller part
_PRODUCTS = Limit("the number of products of terms in expanding the claim", 30_000)


class TooShallow(Undecided):
    """The series were not expanded far enough."""


def compare_sizes(one: Size, other: Size) -> int:
    if abs(one[0] - other[0]) > SLACK:
        return 1 if one[0] > other[0] else -1
    return (one[1] > other[1]) - (one[1] < other[1])


by_size = cmp_to_key(compare_sizes)


@dataclass(frozen=True)
class Shape:
    """(n/e)^(power n) rate^n exp(sum of coefficient n^degree) n^exponent log(n)^log, times an undefined letter."""

    power: fmpq = fmpq(0)
    rate: Number = ONE
    stretch: tuple[tuple[fmpq, Number], ...] = ()  # by falling degree
    exponent: Number = ZERO
    log: int = 0
    letter: str = ""

    @cached_property
    def size(self) -> Size:
        exponent = float(centre(self.exponent).ball().real)
        EXPONENT.check(int(max(-1e17, min(exponent, 1e17))))
        return exponent, self.log

    @property
    def is_plain(self) -> bool:
        """Whether it is made of n and log n only."""
        return self == Shape(exponent=self.exponent, log=self.log)

    @property
    def is_real(self) -> bool:
        """By proof, as is the next."""
        return not self.letter and all(map(is_real, (self.rate, self.exponent, *(c for _, c in self.stretch))))

    @property
    def is_positive(self) -> bool:
        return self.is_real and is_positive(self.rate)

    def __mul__(self, other: Shape) -> Shape:
        if self.letter and self.letter == other.letter:
            raise Undecided(f"{self.letter} is not defined, and only a plain factor may be left so; add 'where ...'")
        if self.letter and other.letter:
            raise Undecided(f"{self.letter} and {other.letter} are not defined; define them after 'where'")
        stretch = dict(self.stretch)
        for degree, coefficient in other.stretch:
            stretch[degree] = settled(plus(stretch.get(degree, ZERO), coefficient))
        return Shape(
            self.power + other.power,
            settled(times(self.rate, other.rate)),
            tuple((degree, stretch[degree]) for degree in sorted(stretch, reverse=True) if stretch[degree] != ZERO),
            settled(plus(self.exponent, other.exponent)),
            self.log + other.log,
            self.letter or other.letter,
        )


def compare_levels(one: Shape, other: Shape) -> int:
    """The sign of the difference of the levels; 0 if balls do not tell them apart."""
    if one.power != other.power:
        return 1 if one.power > other.power else -1
    if (one.rate, one.stretch) == (other.rate, other.stretch):
        return 0
    first, second = dict(one.stretch), dict(other.stretch)
    with ctx.workprec(ctx.prec + 4 * min(one.rate.height() + other.rate.height(), 10_000)):
        differences: list[arb] = [abs(one.rate.ball()) - abs(other.rate.ball())]
        for degree in sorted(first.keys() | second.keys(), reverse=True):
            differences.append((first.get(degree, ZERO).ball() - second.get(degree, ZERO).ball()).real)
    return next((1 if difference > 0 else -1 for difference in differences if not difference.contains(0)), 0)


def _share_level(one: Shape, other: Shape) -> bool:
    """Whether the levels are equal by proof, for every reading of the decimals."""
    first, second = dict(one.stretch), dict(other.stretch)
    gaps = (settled(plus(first.get(d, ZERO), times(second.get(d, ZERO), -1))) for d in first.keys() | second.keys())
    is_unit = one.rate == other.rate or has_unit_modulus(build("divide", one.rate, other.rate))
    return one.power == other.power and is_unit and all(map(is_imaginary, gaps))


@dataclass(frozen=True)
class Sum:
    """Terms of one level, and a remainder of that level with n^error and some power of log n.

    With no terms, the remainder has the level of a constant.

    `stated` is the size of the smallest correction that was written out, if any. `factorial` counts the plain
    factors n!, which are expanded in the terms like all others. `stays_real` says that the function is real for
    large n, remainder included, which the terms alone cannot show.
    """

    terms: dict[Shape, Number]
    error: float = -inf
    stated: Size | None = None
    factorial: fmpq = fmpq(0)
    stays_real: bool = False

    @property
    def size(self) -> Size:
        return max((shape.size for shape in self.terms), key=by_size)

    @property
    def floor(self) -> Size:
        """The smallest size that the formula makes a claim about."""
        return min(self.stated or self.size, self.size, key=by_size)

    @property
    def constant(self) -> Number | None:
        is_constant = self.error == -inf and self.terms.keys() <= {Shape()}
        return self.terms.get(Shape(), ZERO) if is_constant else None

    @property
    def is_polynomial(self) -> bool:
        exponents = (shape.size[0] if shape.is_plain and not shape.log else -1.0 for shape in self.terms)
        return self.error == -inf and all(exponent >= 0 and exponent.is_integer() for exponent in exponents)

    @property
    def is_integer(self) -> bool:
        """For every n, by proof."""
        exponents = (shape.exponent for shape in self.terms)
        numbers = (*exponents, *self.terms.values())
        return self.is_polynomial and all(as_integer(settled(number)) is not None for number in numbers)

    @property
    def is_real(self) -> bool:
        """For large n, by proof, as is the next."""
        return self.stays_real or (self.error == -inf and all(s.is_real and is_real(c) for s, c in self.terms.items()))

    @property
    def is_positive(self) -> bool:
        if not self.terms or not self.is_real:
            return False
        least = self.size[0] - SLACK
        return all(s.is_positive and is_positive(c) for s, c in self.terms.items() if s.size[0] > least)

    def scaled(self, factor: Number) -> Sum:
        if factor == ZERO:
            return Sum({})
        terms = {shape: times(factor, value) for shape, value in self.terms.items()}
        return replace(self, terms=terms, stays_real=False)

    def unstated(self) -> Sum:
        return replace(self, stated=None)


def single(value: Number = ONE, shape: Shape | None = None) -> Sum:
    return Sum({} if is_zero(value) else {shape or Shape(): value})


class Ring:
    """Sums with infinite series cut `depth` powers of n below their first terms.

    `doubts` collects the choices made on the way, each of which might misread the author.
    """

    def __init__(self, depth: int) -> None:
        self.depth = depth
        self.doubts: list[str] = []
        self._products = 0

    def add(self, *addends: Sum) -> Sum:
        top: list[Sum] = []
        parts = [part for part in addends if part.terms]
        for part in parts:
            sign = self._compare(part, top[0]) if top else 1
            top = [part] if sign > 0 else [*top, part] if sign == 0 else top
        error = max((part.error for part in addends if not part.terms), default=-inf)
        if not top:
            return Sum({}, error)
        _require_comparable(Sum({}, error), top[0], -1)
        error = max(error, NEGLIGIBLE if len(top) < len(parts) else -inf, *(part.error for part in top))
        terms = _collected((pair for part in top for pair in part.terms.items()), error)
        return Sum(terms, error, min((part.floor for part in top), key=by_size), top[0].factorial)

    def _compare(self, one: Sum, other: Sum) -> int:
        first, second = next(iter(one.terms)), next(iter(other.terms))
        sign = compare_levels(first, second)
        if not sign and not _share_level(first, second):
            self.doubts.append("its numbers do not tell which addend grows fastest")
        return sign

    def multiply(self, left: Sum, right: Sum) -> Sum:
        if not left.terms or not right.terms:
            remainder, other = (right, left) if left.terms else (left, right)
            _require_comparable(remainder, other, 1)
            return Sum({}, sum(part.size[0] if part.terms else part.error for part in (left, right)))
        self._products += len(left.terms) * len(right.terms)
        _PRODUCTS.check(self._products)
        error = max(left.error + right.size[0], right.error + left.size[0])
        products = (
            (one * other, times(a, b))
            for one, a in left.terms.items()
            for other, b in right.terms.items()
            if one.size[0] + other.size[0] > error + SLACK
        )
        floors = [(a[0] + b[0], a[1] + b[1]) for a, b in ((left.floor, right.size), (left.size, right.floor))]
        stated = min(floors, key=by_size) if left.stated or right.stated else None
        return Sum(_collected(products, error), error, stated, left.factorial + right.factorial)


def _require_comparable(remainder: Sum, other: Sum, side: int) -> None:
    """A bare remainder is known only against powers of n. It says nothing beside a level on this side of theirs."""
    if remainder.error > -inf and other.terms:
        shape = next(iter(other.terms))
        if compare_levels(shape, Shape()) != -side and not _share_level(shape, Shape()):
            raise Undecided("an exponentially small part of the formula may matter here, as in (1 + 1/2^n)^(2^n)")


def _collected(pairs: Iterable[tuple[Shape, Number]], error: float) -> dict[Shape, Number]:
    terms: dict[Shape, Number] = {}
    for shape, value in pairs:
        if shape.size[0] > error + SLACK:
            terms[shape] = _merged(terms[shape], value) if shape in terms else value
    terms = {shape: value for shape, value in terms.items() if not is_zero(value)}
    if not terms and error > -inf:
        raise TooShallow("the largest terms of the formula cancel; write it without them")
    return terms


def _merged(one: Number, other: Number) -> Number:
    """Multiples of one constant, as the terms of a series are, stay one multiple."""
    match one, other:
        case Formula("multiply", (a, x)), Formula("multiply", (b, y)) if x == y:
            return times(plus(a, b), x)
    return plus(one, other)
