"""Powers, exponentials, logarithms and Gamma of asymptotic sums."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from math import ceil, factorial, inf

from flint import fmpq

from certdf.algebra.numbers import HALF, IMAGINARY, MINUS_ONE, ONE, PI, ZERO, Decimal, Number, is_positive, rational
from certdf.algebra.numbers.as_typed import build, decimals_in, times
from certdf.algebra.numbers.recognition import settled, settled_rational
from certdf.errors import InputError, Undecided
from certdf.growth.claims.asymptotic_sums import SLACK, Ring, Shape, Sum, TooShallow, compare_levels, single
from certdf.limits import Limit

INDEX = Shape(exponent=ONE)
_SERIES_TERMS = Limit("the number of terms of a series in the claim", 60)
_LARGEST_EXPANDED_POWER = 12


class NeedsLiteral(Undecided):
    """These decimals stand where only a rational number makes sense."""

    def __init__(self, decimals: frozenset[Decimal]) -> None:
        super().__init__("write a fraction here, not a decimal")
        self.decimals = decimals


def rational_value(number: Number, role: str) -> fmpq:
    if decimals := decimals_in(number):
        raise NeedsLiteral(decimals)
    if (value := settled_rational(number)) is None:
        raise Undecided(f"{role} must be rational")
    return value


class Functions(Ring):
    def power(self, base: Sum, exponent: Sum) -> Sum:
        fixed = exponent.constant
        if fixed is not None and base.constant is not None:
            return single(self._raised(base.constant, fixed))
        if not base.terms:
            raise Undecided("a power of 0 has no asymptotic form")
        count = None if fixed is None else settled_rational(fixed)
        if count is not None and count.q == 1 and 0 <= count <= _LARGEST_EXPANDED_POWER:
            return reduce(self.multiply, [base] * int(count.p), single()).unstated()
        value, shape, logarithm = self._split(base)
        if not exponent.is_integer:
            _require_one_branch(base, value, shape)
        if fixed is not None:
            first = single(self._raised(value, fixed), _shape_power(shape, fixed))
            return replace(
                self.multiply(first, self.exp(logarithm.scaled(fixed))), factorial=base.factorial * (count or 0)
            )
        if not shape.is_plain or shape.log:
            raise Undecided("this power grows in a way that no P-recursive sequence does")
        # The linear part of the exponent avoids log and exp, so that an algebraic rate stays so.
        slope, offset = (exponent.terms.get(key, ZERO) for key in (INDEX, Shape()))
        first = single(self._raised(value, offset), Shape(rate=settled(self._raised(value, slope))))
        others = {key: part for key, part in exponent.terms.items() if key not in (INDEX, Shape())}
        varying = self.multiply(exponent, self._with_log(shape.exponent, logarithm))
        remaining = Sum(others, exponent.error).scaled(build("log", value)) if others else Sum({}, exponent.error)
        return self.multiply(first, self.multiply(self.exp(varying), self.exp(remaining)))

    def reciprocal(self, value: Sum) -> Sum:
        if not value.terms:
            raise InputError("division by zero")
        return self.power(value, single(MINUS_ONE))

    def _raised(self, base: Number, exponent: Number) -> Number:
        if exponent == MINUS_ONE:
            return build("divide", ONE, base)
        ball = base.ball()
        if ball.real < 0 and ball.imag.contains(0):
            fraction = settled_rational(exponent)
            if fraction is not None and fraction.q > 1 and fraction.q % 2:
                self.doubts.append("an odd root of a negative number may mean the real root or the principal one")
        return build("power", base, exponent)

    def exp(self, argument: Sum) -> Sum:
        if argument.error >= 0:
            raise TooShallow("this exponent cannot be expanded far enough")
        value: Number = ONE
        result, small = Shape(), {}
        for shape, coefficient in argument.terms.items():
            _refuse_letter(shape)
            if shape.size[0] < -SLACK and not compare_levels(shape, Shape()):
                small[shape] = coefficient
            elif shape == Shape():
                value = build("exp", coefficient)
            else:
                result *= _exponential_shape(shape, coefficient)
        series = self._series(Sum(small, argument.error), lambda k: fmpq(1, factorial(k)))
        return self.multiply(single(value, result), series)

    def log(self, argument: Sum) -> Sum:
        if not argument.terms:
            raise InputError("log(0) is undefined")
        value, shape, logarithm = self._split(argument)
        if not shape.is_plain or shape.log:
            raise Undecided("only the logarithm of a power of n is supported")
        _require_one_branch(argument, value, shape)
        rest = self._with_log(shape.exponent, logarithm)
        total = self.add(single(build("log", value)), rest)
        if not total.terms and total.constant is None:
            raise TooShallow("this logarithm is too small to expand")
        return total.unstated()

    def circular(self, name: str, argument: Sum) -> Sum:
        """cos, sin, cosh or sinh."""
        unit = ONE if name.endswith("h") else IMAGINARY
        weight = HALF if name.startswith("cos") else build("divide", HALF, unit)
        rising, falling = (self.exp(argument.scaled(times(unit, sign))) for sign in (1, -1))
        return self.add(rising.scaled(weight), falling.scaled(times(weight, 1 if name[0] == "c" else -1))).unstated()

    def gamma(self, argument: Sum) -> Sum:
        """Stirling's series."""
        if argument.constant is not None:
            return single(build("Gamma", argument.constant))
        slope, shape, logarithm = self._split(argument)
        if shape != INDEX or not is_positive(slope):
            raise Undecided("the argument of a factorial or of Gamma must grow like a positive multiple of n")
        lowered = self.add(argument, single(times(HALF, -1)))
        tail = self._series(
            self.reciprocal(argument), lambda k: fmpq.bernoulli(k + 1) / (k * (k + 1)) if k % 2 else fmpq(0)
        )
        exponent = self.add(self.multiply(lowered, logarithm), argument.scaled(MINUS_ONE), tail)
        first = self.power(single(slope, INDEX), lowered).scaled(build("power", times(PI, 2), HALF))
        return self.multiply(first, self.exp(exponent))

    def _with_log(self, exponent: Number, rest: Sum) -> Sum:
        return self.add(single(exponent, Shape(log=1)), rest)

    def _split(self, whole: Sum) -> tuple[Number, Shape, Sum]:
        """c, s and log(1 + u), where the sum is c * s * (1 + u) and u falls like a power of n."""
        largest = [shape for shape in whole.terms if shape.size[0] > whole.size[0] - SLACK]
        _refuse_letter(*whole.terms)
        if len(largest) > 1:
            raise Undecided("here a sum needs one term that outgrows the others by a power of n")
        shape, value = largest[0], whole.terms[largest[0]]
        if value.ball().contains(0):
            raise Undecided("the largest term of this sum may be 0")
        others = Sum({key: part for key, part in whole.terms.items() if key != shape})
        small = self.multiply(others, single(build("divide", ONE, value), _shape_power(shape, MINUS_ONE)))
        small = Sum(small.terms, whole.error - shape.size[0])
        return value, shape, self._series(small, lambda k: fmpq(-((-1) ** k), k) if k else fmpq(0))

    def _series(self, small: Sum, coefficient: Callable[[int], fmpq]) -> Sum:
        """A power series at a sum that tends to 0."""
        total = single(rational(coefficient(0)))
        if not small.terms:
            return replace(total, error=small.error)
        error = max(small.error, small.size[0] - self.depth)
        count = ceil(error / small.size[0] - SLACK)
        _SERIES_TERMS.check(count)
        small, power = Sum({s: c for s, c in small.terms.items() if s.size[0] > error + SLACK}, error), single()
        for k in range(1, count):
            product = self.multiply(power, small)
            power = Sum({s: c for s, c in product.terms.items() if s.size[0] > error + SLACK}, error)
            if not power.terms:
                break
            total = self.add(total, power.scaled(rational(coefficient(k))))
        return Sum(total.terms, error)


def _refuse_letter(*shapes: Shape) -> None:
    for shape in shapes:
        if shape.letter:
            raise Undecided(f"{shape.letter} is not defined, and only a plain factor may be left so; add 'where ...'")


def _require_one_branch(whole: Sum, value: Number, shape: Shape) -> None:
    """For log(c * s * (1 + u)) = log(c) + log(s) + log(1 + u), the sum must not cross the cut as n grows."""
    if not shape.is_positive:
        raise Undecided("a fractional power or a logarithm of an oscillating term has no clear branch")
    ball, is_one_term = value.ball(), len(whole.terms) == 1 and whole.error == -inf
    if not (ball.real > 0 or not ball.imag.contains(0) or is_one_term or whole.is_real):
        raise Undecided(
            "the argument of this power or logarithm nears the negative axis and is not known to be real, so it may be"
            " on either side of the branch cut; take the sign out of it"
        )


def _shape_power(shape: Shape, exponent: Number) -> Shape:
    fraction = rational_value(exponent, "this exponent") if shape.power or shape.log else settled_rational(exponent)
    log = shape.log * (fraction or fmpq(0))
    if log.q != 1:
        raise Undecided("a fractional power of log(n) is not supported")
    rate = settled(build("power", shape.rate, exponent))
    stretch = tuple((degree, settled(times(value, exponent))) for degree, value in shape.stretch)
    return Shape(shape.power * (fraction or 0), rate, stretch, settled(times(shape.exponent, exponent)), int(log.p))


def _exponential_shape(shape: Shape, coefficient: Number) -> Shape:
    """exp(coefficient * shape), for a shape that does not tend to 0."""
    if shape.is_plain:
        degree = rational_value(shape.exponent, "a power of n in an exponent")
        if (degree, shape.log) == (1, 1):
            power = rational_value(coefficient, "the exponent of n^n")
            return Shape(power, settled(build("exp", rational(power))))
        if (degree, shape.log) == (1, 0):
            return Shape(rate=settled(build("exp", coefficient)))
        if (degree, shape.log) == (0, 1):
            return Shape(exponent=settled(coefficient))
        if 0 < degree < 1 and not shape.log:
            return Shape(stretch=((degree, settled(coefficient)),))
    raise Undecided("an exponent may hold n*log(n), log(n) and powers of n up to the first, but not this")
