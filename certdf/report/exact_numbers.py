"""Real and imaginary parts, moduli and arguments of the elements of a solution's field, written exactly."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import arb, fmpq, fmpq_mat, fmpq_poly

from certdf.algebra.numbers import Algebraic, Gaussian, apply, roots_of, with_enough_precision
from certdf.asymptotic.expansion import Solution
from certdf.language.tree import Expression
from certdf.report.names import Names
from certdf.report.trees import PI, ZERO, call, combination, power, product, radical, total

_LARGEST_PERIOD = 5000
# The square of cos(t*Pi), for those t from 0 to 1/2 at which it is rational.
_SQUARED_COSINES = {fmpq(t, 12): fmpq(square, 4) for t, square in ((0, 4), (2, 3), (3, 2), (4, 1), (6, 0))}


class Quadratic(NamedTuple):
    """centre + sign*sqrt(square)."""

    centre: fmpq
    square: fmpq
    sign: int

    def parts(self) -> tuple[Expression, Expression]:
        offset = product(self.sign, radical(abs(self.square), 2))
        return (
            (combination((product(self.centre), offset)), ZERO) if self.square > 0 else (product(self.centre), offset)
        )


class Radical(NamedTuple):
    radicand: fmpq
    degree: int


def raised(base: Radical | Expression, exponent: int) -> Expression:
    return radical(base.radicand**exponent, base.degree) if isinstance(base, Radical) else power(base, exponent)


def conjugate(number: Gaussian | Algebraic) -> Gaussian | Algebraic:
    def attempt() -> Gaussian | Algebraic | None:
        mirrored = number.ball().conjugate()
        found = [root for root in roots_of(number.polynomial) if root.ball().overlaps(mirrored)]
        return found[0] if len(found) == 1 else None

    return with_enough_precision(attempt, "tell the roots of a polynomial apart")


def cosine(turns: fmpq, sine: bool = False) -> Expression:
    """cos(turns*Pi), or sin(turns*Pi), from an angle in the first quadrant."""
    angle = turns - fmpq(1, 2) if sine else turns
    angle = abs(angle - 2 * ((angle + 1) / 2).floor())
    sign, angle = (1, angle) if 2 * angle <= 1 else (-1, 1 - angle)
    if angle in _SQUARED_COSINES:
        return product(sign, radical(square, 2)) if (square := _SQUARED_COSINES[angle]) else ZERO
    return product(sign, call("sin", product(fmpq(1, 2) - angle, PI)) if sine else call("cos", product(angle, PI)))


class ExactNumbers:
    """The elements of one solution. `growth` is the modulus of its rate, if another solution has a way to write it."""

    def __init__(self, solution: Solution, names: Names, growth: Radical | Expression | None = None) -> None:
        self.solution, self.field, self.names = solution, solution.family.field, names
        self._growth = growth

    def sign(self, element: fmpq_poly, imaginary: bool = False) -> int:
        """The exact sign of the real or imaginary part. Only a part that looks like 0 costs a minimal polynomial."""

        def attempt() -> int | None:
            ball = self.solution.ball(element)
            part = ball.imag if imaginary else ball.real
            return 1 if part > 0 else -1 if part < 0 else 0 if part.is_zero() else None

        if (found := attempt()) is not None:
            return found
        if imaginary and self._is_real(element):
            return 0
        if not imaginary and not self._is_real(element) and self._is_real(self._power(element, 2)):
            return 0
        return with_enough_precision(attempt, "find the sign of an algebraic number")

    def parts(self, element: fmpq_poly) -> tuple[Expression, Expression]:
        """The real and imaginary parts, as polynomials in the generator or in its modulus and argument."""
        if element.degree() < 1:
            return product(element[0]), ZERO
        if quadratic := self._quadratic(element):
            return quadratic.parts()
        generator, inverse = self._basis
        coordinates = list(enumerate((inverse * self._columns(element)).entries()))[::-1]
        size, angle = self.modulus(generator, "w"), self._angle(generator)

        def wave(k: int, sine: bool) -> Expression:
            if isinstance(angle, fmpq) or k == 0:
                return cosine(k * angle if isinstance(angle, fmpq) else fmpq(0), sine)
            return call("sin" if sine else "cos", product(k, angle))

        real, imaginary = (
            combination(product(c, raised(size, k), wave(k, sine)) for k, c in coordinates if c)
            if self.sign(element, sine)
            else ZERO
            for sine in (False, True)
        )
        return real, imaginary

    def parameter(self, element: fmpq_poly) -> tuple[Expression, Expression]:
        """`parts` for an exponent or a coefficient of the stretch, which are worth a minimal polynomial."""
        if element.degree() < 1 or self._quadratic(element):
            return self.parts(element)
        minimal = self.solution.number(element).polynomial
        mean = fmpq(-minimal[minimal.degree() - 1], minimal.leading_coefficient() * minimal.degree())
        if isinstance(size := self._radical(element - mean), Radical):
            angle = self._angle(element - mean)
            if isinstance(angle, fmpq):
                real, imaginary = (product(raised(size, 1), cosine(angle, sine)) for sine in (False, True))
                return combination((product(mean), real)), imaginary
        real, imaginary = self.parts(element)
        return real if self.sign(element - mean) else product(mean), imaginary

    @cached_property
    def growth(self) -> Radical | Expression:
        if self._growth is not None:
            return self._growth
        rate = self.solution.family.rate
        return self._modulus(rate, "w" if self._spans(rate) and not self.sign(rate, imaginary=True) else "rho")

    def modulus(self, element: fmpq_poly, letter: str) -> Radical | Expression:
        rate = self.solution.family.rate
        if element in (rate, -rate):
            return self.growth
        return self._modulus(element, "r" if self.sign(element, imaginary=True) else letter)

    def argument(self, element: fmpq_poly) -> Expression:
        angle = self._angle(element)
        return product(angle, PI) if isinstance(angle, fmpq) else angle

    def _modulus(self, element: fmpq_poly, letter: str) -> Radical | Expression:
        quadratic = self._quadratic(element)
        if quadratic and quadratic.square < 0:
            return Radical(quadratic.centre**2 - quadratic.square, 2)
        if pure := self._radical(element):
            return pure
        if not self.sign(element, imaginary=True):
            positive = element * self.sign(element)
            if quadratic:
                return self.parts(positive)[0]
            return self.names.of(self._algebraic(positive), "value", letter)
        number = self._algebraic(element)
        square = apply("multiply", number, conjugate(number))
        if isinstance(square, Gaussian):
            return Radical(square.re, 2)
        if isinstance(square, Algebraic) and len(square.coefficients) == 3:
            return call("sqrt", quadratic_root(square).parts()[0])
        return self.names.of(number, "modulus", letter)

    def _angle(self, element: fmpq_poly) -> fmpq | Expression:
        """The argument: as a multiple of Pi if that is rational."""
        if (turns := self._turns(element)) is not None:
            return turns
        if quadratic := self._quadratic(element):
            acute = call("atan", radical(-quadratic.square / quadratic.centre**2, 2))
            return product(quadratic.sign, acute if quadratic.centre > 0 else total((PI, product(-1, acute))))
        return self.names.of(self._algebraic(element), "argument", "theta")

    def _turns(self, element: fmpq_poly) -> fmpq | None:
        if not self.sign(element, imaginary=True):
            return fmpq(int(self.sign(element) < 0))
        ratio = self.solution.ball(element).arg() / arb.pi()
        guess = Fraction(float(ratio)).limit_denominator(_LARGEST_PERIOD)
        turns = fmpq(guess.numerator, guess.denominator)
        if ratio.overlaps(arb(turns)) and self._is_real(self._power(element, guess.denominator)):
            return turns
        return None

    def _radical(self, element: fmpq_poly) -> Radical | None:
        """The modulus, if some power of the element is rational."""
        if (turns := self._turns(element)) is None:
            return None
        real = self._power(element, int(turns.q))
        for k in range(1, self.field.degree + 1):
            if (current := self._power(real, k)).degree() < 1:
                return Radical(abs(current[0]), k * int(turns.q))
        return None

    def _quadratic(self, element: fmpq_poly) -> Quadratic | None:
        if element.degree() < 1:
            return None
        centre = self._power(element, 2)[element.degree()] / (2 * element.leading_coefficient())
        square = self._power(element - centre, 2)
        if square.degree() > 0:
            return None
        return Quadratic(centre, square[0], self.sign(element - centre, imaginary=square[0] < 0))

    def _power(self, element: fmpq_poly, exponent: int) -> fmpq_poly:
        return self.field.power(element, exponent)

    def _is_real(self, element: fmpq_poly) -> bool:
        return bool(self.solution.number(element).ball().imag.is_zero())

    def _algebraic(self, element: fmpq_poly) -> Algebraic:
        number = self.solution.number(element)
        assert isinstance(number, Algebraic)
        return number

    def _columns(self, *elements: fmpq_poly) -> fmpq_mat:
        return fmpq_mat([[element[row] for element in elements] for row in range(self.field.degree)])

    def _powers(self, element: fmpq_poly) -> fmpq_mat:
        return self._columns(*(self._power(element, k) for k in range(self.field.degree)))

    def _spans(self, element: fmpq_poly) -> bool:
        return bool(self._powers(element).det())

    @cached_property
    def _basis(self) -> tuple[fmpq_poly, fmpq_mat]:
        """A generator that the formula shows anyway, if there is one, and the change to its powers."""
        family = self.solution.family
        generators = filter(self._spans, (family.rate, *reversed(family.stretch), family.exponent, fmpq_poly([0, 1])))
        generator = next(generators)
        return generator, self._powers(generator).inv()


def quadratic_root(number: Algebraic) -> Quadratic:
    """A real root of a quadratic polynomial."""
    c, b, a = number.coefficients
    centre = fmpq(-b, 2 * a)
    larger = with_enough_precision(
        lambda: None if (gap := number.ball().real - centre).contains(0) else gap > 0, "order two roots"
    )
    return Quadratic(centre, centre**2 - fmpq(c, a), 1 if larger else -1)
