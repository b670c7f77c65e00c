"""Rational functions over Q in named variables.

The index of a sequence and the variable of a series are both called `VARIABLE` here; every other
name is a parameter, or one of the irrational `constants`. Operands need not share their variables.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import reduce
from math import comb, prod
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from certdf import limits
from certdf.algebra.folds import binary_power, polynomial_at
from certdf.algebra.relations import CONSTANTS, RELATIONS

VARIABLE = "_t"


def context(names: Iterable[str] = ()) -> fmpz_mpoly_ctx:
    others = frozenset(names) - {VARIABLE}
    if constants := CONSTANTS.keys() & others:
        return CONSTANTS[constants.pop()].ring_with(others)
    return fmpz_mpoly_ctx.get((VARIABLE, *sorted(others)), "lex")


_UNIVARIATE = context()
_ONE = _UNIVARIATE.constant(1)


class Ratio:
    """An immutable quotient of integer polynomials in lowest terms, the denominator's leading coefficient positive.

    If its ring has relations, it is in their normal form, with no algebraic constant in the denominator.
    """

    __slots__ = ("_dense", "den", "num")

    def __init__(self, num: fmpz_mpoly, den: fmpz_mpoly | None = None) -> None:
        """Wrap polynomials that are in lowest terms already; `reduced` takes any."""
        self.num = num
        self.den = num.context().constant(1) if den is None else den
        self._dense: fmpz_poly | None = None

    @staticmethod
    def reduced(num: fmpz_mpoly, den: fmpz_mpoly) -> Ratio:
        if RELATIONS and (relations := RELATIONS.get(num.context())):
            num, den = relations.normal(num, den)
        if den.is_zero():
            raise ZeroDivisionError
        common = num.gcd(den)
        if den.leading_coefficient() < 0:
            common = -common
        return Ratio(num, den) if common.is_one() else Ratio(num / common, den / common)

    @staticmethod
    def of(value: Operand) -> Ratio:
        if isinstance(value, Ratio):
            return value
        if isinstance(value, int):
            return Ratio(_UNIVARIATE.constant(value), _ONE)
        rational = fmpq(value)
        return Ratio(_UNIVARIATE.constant(rational.p), _UNIVARIATE.constant(rational.q))

    @staticmethod
    def symbol(name: str) -> Ratio:
        ring = context([name])
        return Ratio.reduced(ring.gen(ring.variable_to_index(name)), ring.constant(1))

    @staticmethod
    def from_univariate(polynomial: fmpz_poly) -> Ratio:
        ratio = Ratio(_UNIVARIATE.from_dict({(power,): c for power, c in enumerate(polynomial.coeffs()) if c}))
        ratio._dense = polynomial
        return ratio

    def univariate(self) -> fmpz_poly:
        """The numerator, which must have no parameters, as a dense polynomial. It is shared: do not change it."""
        if self._dense is None:
            dense = [0] * (self.degree() + 1)
            for powers, coefficient in zip(self.num.monoms(), self.num.coeffs(), strict=True):
                dense[powers[0]] = coefficient
            self._dense = fmpz_poly(dense)
        return self._dense

    def is_integral(self) -> bool:
        """Whether it is a polynomial over Z, without parameters."""
        return self.den.is_one() and (self.num.context() is _UNIVARIATE or self.names() <= {VARIABLE})

    def lifted(self, ring: fmpz_mpoly_ctx) -> Ratio:
        if self.num.context() is ring:
            return self
        make = Ratio.reduced if ring in RELATIONS and self.num.context() is not _UNIVARIATE else Ratio
        return make(self.num.project_to_context(ring), self.den.project_to_context(ring))

    def has_relations(self) -> bool:
        """Whether its ring has any, so that its numerator is no mere polynomial."""
        return self.num.context() in RELATIONS

    def has_constants(self) -> bool:
        return self.num.context() is not _UNIVARIATE and not CONSTANTS.keys().isdisjoint(self.names())

    def _aligned(self, other: Operand) -> tuple[Ratio, Ratio]:
        other = Ratio.of(other)
        mine, theirs = self.num.context(), other.num.context()
        if mine is theirs:
            return self, other
        ring = mine if theirs is _UNIVARIATE else context(mine.names() + theirs.names())
        return self.lifted(ring), other.lifted(ring)

    def __add__(self, other: Operand) -> Ratio:
        a, b = self._aligned(other)
        if a.den == b.den:
            return Ratio(a.num + b.num, a.den) if a.den.is_one() else Ratio.reduced(a.num + b.num, a.den)
        shared = a.den.gcd(b.den)
        rest_a, rest_b = a.den / shared, b.den / shared
        total = product(a.num, rest_b) + product(b.num, rest_a)
        common = total.gcd(shared)
        return Ratio(total / common, product(rest_a, b.den / common))

    def __mul__(self, other: Operand) -> Ratio:
        if isinstance(other, int) and abs(other) == 1:
            return self if other == 1 else -self
        a, b = self._aligned(other)
        if b.num.is_one() and b.den.is_one():
            return a
        if a.num.is_one() and a.den.is_one():
            return b
        if RELATIONS and a.has_relations():
            return Ratio.reduced(product(a.num, b.num), product(a.den, b.den))
        if a.den.is_one() and b.den.is_one():
            return Ratio(product(a.num, b.num), a.den)
        first, second = a.num.gcd(b.den), b.num.gcd(a.den)
        return Ratio(product(a.num / first, b.num / second), product(a.den / second, b.den / first))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Ratio:
        return Ratio(-self.num, self.den)

    def __sub__(self, other: Operand) -> Ratio:
        return self + -other

    def __rsub__(self, other: Operand) -> Ratio:
        return -self + other

    def inverse(self) -> Ratio:
        if not self:
            raise ZeroDivisionError
        if self.has_relations():
            return Ratio.reduced(self.den, self.num)
        return Ratio(self.den, self.num) if self.num.leading_coefficient() > 0 else Ratio(-self.den, -self.num)

    def __truediv__(self, other: Operand) -> Ratio:
        return self * Ratio.of(other).inverse()

    def __rtruediv__(self, other: Operand) -> Ratio:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Ratio:
        if exponent < 0:
            return self.inverse() ** -exponent
        if self.has_relations() and self.has_constants():
            limits.BITS.check((self.bits() + len(self.num)) * exponent)
            return binary_power(Ratio.__mul__, ONE, self, exponent)
        return Ratio(_power(self.num, exponent), _power(self.den, exponent))

    def __bool__(self) -> bool:
        return not self.num.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ratio | int | fmpz | fmpq):
            return NotImplemented
        a, b = self._aligned(other)
        return a.num == b.num and a.den == b.den

    def __hash__(self) -> int:
        """Two spellings of one irrational constant may hash apart. That keeps each as it was typed in a statement."""
        number = self.rational()
        return hash((self.names(), *self.num.coeffs()[:4], len(self.num))) if number is None else hash(number)

    def __repr__(self) -> str:
        return self.text("t")

    def text(self, variable: str) -> str:
        """`p` or `(p)/(q)` with integer polynomials p and q, or `p/q` for a number (spec/format.md)."""
        if self.den.is_one():
            return _polynomial_text(self.num, variable)
        if self.rational() is not None:
            return f"{self.num}/{self.den}"
        return f"({_polynomial_text(self.num, variable)})/({_polynomial_text(self.den, variable)})"

    def names(self) -> frozenset[str]:
        """The variables that really occur."""
        degrees = zip(self.num.context().names(), self.num.degrees(), self.den.degrees(), strict=True)
        return frozenset(name for name, above, below in degrees if above > 0 or below > 0)

    def rational(self) -> fmpq | None:
        if not (self.num.is_constant() and self.den.is_constant()):
            return None
        return fmpq(self.num.leading_coefficient(), self.den.leading_coefficient())

    def integer(self) -> int | None:
        number = self.rational()
        return int(number.p) if number is not None and number.q == 1 else None

    def scalar(self) -> Scalar:
        """The same value as a plain rational number where it is one, since those are far faster."""
        number = self.rational()
        return self if number is None else number

    @property
    def numerator(self) -> Ratio:
        return Ratio(self.num)

    @property
    def denominator(self) -> Ratio:
        return Ratio(self.den)

    def is_polynomial(self, name: str = VARIABLE) -> bool:
        return name not in self.denominator.names()

    def is_monomial(self) -> bool:
        """A constant counts as one, whatever its parameters."""
        return len(self.num) <= 1 or VARIABLE not in self.names()

    def degree(self, name: str = VARIABLE) -> int:
        """The degree of the numerator; -1 for zero."""
        names = self.num.context().names()
        return int(self.num.degrees()[names.index(name)]) if name in names else (0 if self else -1)

    def bits(self) -> int:
        return max(c.bit_length() for c in self.num.coeffs() + self.den.coeffs())

    def coefficients(self, name: str = VARIABLE) -> list[Ratio]:
        """The coefficients of a polynomial in `name`, from the constant one up."""
        ring = self.num.context()
        if name not in ring.names():
            return [self] if self else []
        position = ring.variable_to_index(name)
        parts: list[dict[tuple[int, ...], fmpz]] = [{} for _ in range(self.degree(name) + 1)]
        for powers, coefficient in zip(self.num.monoms(), self.num.coeffs(), strict=True):
            parts[powers[position]][(*powers[:position], 0, *powers[position + 1 :])] = coefficient
        found = [Ratio.reduced(ring.from_dict(part), self.den) for part in parts]
        return found if name == VARIABLE else [part.lifted(context(set(ring.names()) - {name})) for part in found]

    def derivative(self, name: str = VARIABLE) -> Ratio:
        if name not in self.num.context().names():
            return ZERO
        if self.den.is_one():
            return Ratio(self.num.derivative(name))
        return Ratio.reduced(self.num.derivative(name) * self.den - self.num * self.den.derivative(name), self.den**2)

    def substitute(self, value: Operand, name: str = VARIABLE) -> Ratio:
        """Put `value` for `name`. Raises ZeroDivisionError at a pole."""
        if name not in self.names():
            return self
        a, b = self._aligned(value)
        if not b.den.is_one():
            return horner(a.numerator.coefficients(name), b) / horner(a.denominator.coefficients(name), b)
        ring = a.num.context()
        images = [b.num if other == name else gen for other, gen in zip(ring.names(), ring.gens(), strict=True)]
        return Ratio.reduced(a.num.compose(*images), a.den.compose(*images))

    def shifted(self, offset: int) -> Ratio:
        if offset == 0 or self.num.context() is not _UNIVARIATE:
            return self.substitute(T + offset) if offset else self
        above = Ratio.from_univariate(self.univariate()(fmpz_poly([offset, 1])))
        return above if self.den.is_one() else Ratio(above.num, self.denominator.shifted(offset).num)

    def at(self, index: int) -> Scalar:
        """The value at `VARIABLE = index`. Raises ZeroDivisionError at a pole."""
        if self._dense is not None and self.den.is_one():
            return fmpq(self._dense(index))
        return Ratio.reduced(self.num.subs({0: index}), self.den.subs({0: index})).scalar()

    def gcd(self, other: Ratio) -> Ratio:
        """The greatest common divisor of the numerators."""
        a, b = self._aligned(other)
        if not (a.has_relations() and (a.has_constants() or b.has_constants())):
            return Ratio(a.num.gcd(b.num))
        a, b = a.numerator, b.numerator
        while b:
            a, b = b.monic(), a.remainder(b)
        return a.monic().numerator

    def monic(self) -> Ratio:
        return self / self.coefficients()[-1]

    def remainder(self, divisor: Ratio) -> Ratio:
        """Of one polynomial in the variable by another."""
        divisor, rest = divisor.monic(), self
        while rest.degree() >= divisor.degree():
            rest -= divisor * T ** (rest.degree() - divisor.degree()) * rest.coefficients()[-1]
        return rest

    def factors(self) -> list[tuple[Ratio, int]]:
        """The irreducible factors of the numerator with their multiplicities, without the content."""
        # Over Z, python-flint overflows while it sorts factors that have large coefficients.
        ring = self.num.context()
        found = fmpq_mpoly_ctx.get(ring.names(), "lex").from_dict(self.num.to_dict()).factor()[1]
        return [(Ratio(ring.from_dict({m: c.p for m, c in factor.terms()})), int(count)) for factor, count in found]


Scalar: TypeAlias = fmpq | Ratio
Operand: TypeAlias = Ratio | fmpq | fmpz | int

ZERO = Ratio.of(0)
ONE = Ratio.of(1)
T = Ratio.symbol(VARIABLE)


def trimmed(value: Ratio) -> Ratio:
    """The same value in a ring without unused names, where arithmetic is faster."""
    return value.lifted(context(value.names()))


def horner(coefficients: Iterable[Operand], point: Operand) -> Ratio:
    return polynomial_at(list(coefficients), point, ZERO)


def total(summands: Iterable[Operand]) -> Ratio:
    return sum(map(Ratio.of, summands), ZERO)


def dot(pairs: Sequence[tuple[Any, Any]]) -> Scalar:
    """The sum of weight * term. Long fractions are brought to lowest terms once, and not after each addition."""
    if len(pairs) > 2 and isinstance(last := pairs[-1][1], fmpq) and last.q.bit_length() > 1000:
        products = [weight * term for weight, term in pairs]
        if all(isinstance(part, fmpq) for part in products):
            common = reduce(fmpz.lcm, (part.q for part in reversed(products)))
            return fmpq(sum(part.p * (common // part.q) for part in products), common)
    return sum([weight * term for weight, term in pairs], fmpq(0))


def size_in_bits(value: Scalar) -> int:
    return value.bits() * (len(value.num) + len(value.den)) if isinstance(value, Ratio) else value.height_bits()


def product(a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
    if len(a) * len(b) > limits.MONOMIALS.default:
        dense = prod(int(p + q) + 1 for p, q in zip(a.degrees(), b.degrees(), strict=True))
        limits.MONOMIALS.check(min(dense, len(a) * len(b)) // 20)  # both are loose bounds on the result
    return a * b


def _power(base: fmpz_mpoly, exponent: int) -> fmpz_mpoly:
    """FLINT aborts on a power that is too large, so its size is bounded first."""
    if base.is_constant() and abs(base.leading_coefficient()) <= 1:
        return base ** (exponent and 2 - exponent % 2)
    limits.DEGREE.check(int(base.total_degree()) * exponent)
    dense = prod(int(degree) * exponent + 1 for degree in base.degrees())
    monomials = min(dense, comb(len(base) - 1 + exponent, len(base) - 1))
    limits.MONOMIALS.check(monomials)
    limits.BITS.check((sum(map(abs, base.coeffs())) - 1).bit_length() * exponent * monomials)
    return base**exponent


def _polynomial_text(polynomial: fmpz_mpoly, variable: str) -> str:
    return re.sub(rf"{VARIABLE}(?<!\w{VARIABLE})", variable, str(polynomial))


def exact_root(value: fmpq, degree: int) -> fmpq | None:
    """The positive root of a positive number, if it is rational."""
    if value <= 0 or degree > value.height_bits():
        return value if value == 1 else None
    root = fmpq(value.p.root(degree), value.q.root(degree))
    return root if root**degree == value else None
