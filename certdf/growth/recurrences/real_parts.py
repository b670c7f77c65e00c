"""Real and imaginary parts, moduli and arguments of the elements of a solution's field (spec/real-form.md, Numbers).

Each is exact where that has a short spelling, and a decimal otherwise.
"""

from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import arb, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly

from certdf.algebra.amplitudes import digits_of
from certdf.algebra.decimals import decade
from certdf.algebra.numbers import (
    Algebraic,
    Formula,
    Gaussian,
    Number,
    all_roots,
    apply,
    conjugate,
    rational,
    subtract,
    with_enough_precision,
)
from certdf.growth.recurrences.expansion import Solution

Real = str | dict[str, Any]

_LARGEST_PERIOD = 5000
_TRIAL_DIVISION_BITS = 16
# Exact parts of numbers of higher degrees would cost the verifier large resultants.
_PARTS_DEGREE, _MODULUS_DEGREE = 6, 16


def _polynomial_at(coefficients: list[fmpq], number: Gaussian | Algebraic) -> Real:
    return {"polynomial": list(map(str, coefficients)), "at": number.encoded()}


def _itself(number: Gaussian | Algebraic) -> Real:
    return str(number.re) if isinstance(number, Gaussian) else _polynomial_at([fmpq(0), fmpq(1)], number)


def _positive_root(radicand: fmpq, index: int) -> Gaussian | Algebraic:
    roots = all_roots(fmpz_poly([-radicand.p, *[0] * (index - 1), radicand.q]))
    return next(root for root in roots if root.ball().imag.is_zero() and root.ball().real > 0)


def _surd(centre: fmpq, square: fmpq, sign: int) -> Real:
    """centre + sign*sqrt(square), with a small number under the root."""
    outside, inside = fmpq(sign, square.q), fmpz(1)
    for factor, count in (square.p * square.q).factor_smooth(_TRIAL_DIVISION_BITS):
        factor, count = (factor.isqrt(), 2 * count) if factor.is_square() else (factor, count)
        outside, inside = outside * factor ** (count // 2), inside * factor ** (count % 2)
    return str(centre + outside) if inside == 1 else _polynomial_at([centre, outside], _positive_root(fmpq(inside), 2))


def _is_short(number: Number) -> bool:
    """Whether it is a root of a rational, or a square root of a quadratic number."""
    if isinstance(number, Formula):
        return False
    inner, index = number.polynomial.deflation()
    return inner.degree() == 1 or (inner.degree() == 2 and index <= 2)


class RealParts:
    def __init__(self, solution: Solution, digits: int) -> None:
        self.solution, self.field, self.digits = solution, solution.family.field, digits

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
        if not imaginary and not self._is_real(element) and self._is_real(self.field.power(element, 2)):
            return 0
        return with_enough_precision(attempt, "find the sign of an algebraic number")

    def parts(self, element: fmpq_poly) -> tuple[Real, Real]:
        if element.degree() < 1:
            return str(element[0]), "0"
        if quadratic := self._quadratic(element):
            centre, square, sign = quadratic
            return (_surd(centre, square, sign), "0") if square > 0 else (str(centre), _surd(fmpq(0), -square, sign))
        if self.solution.root.ball().imag.is_zero():
            generator, inverse = self._basis
            coordinates = fmpq_poly((inverse * self._columns(element)).entries())
            return _polynomial_at(coordinates.coeffs(), generator), "0"
        ball = self.solution.ball(element)
        real, imaginary = (self._decimal(part, abs(ball)) for part in (ball.real, ball.imag))
        if self.field.degree > _PARTS_DEGREE:
            return real, imaginary
        number = self.solution.number(element)
        exact_real = apply("divide", apply("add", number, conjugate(number)), rational(2))
        exact_imaginary = apply("divide", subtract(number, conjugate(number)), Gaussian(fmpq(0), fmpq(2)))
        return self._short(exact_real) or real, self._short(exact_imaginary) or imaginary

    def modulus(self, named: bool) -> Real:
        """That of the rate. Unless it may be `named`, one that has no short spelling is a decimal."""
        rate = self.solution.family.rate
        if not self.sign(rate, imaginary=True):
            positive = rate * self.sign(rate)
            return self.parts(positive)[0] if self._quadratic(rate) else _itself(self.solution.number(positive))
        number = self.solution.number(rate)
        if number.polynomial.degree() <= _MODULUS_DEGREE and (exact := self._radical_modulus(number)):
            return exact
        size = abs(number.ball())
        return {"modulus": number.encoded()} if named else self._decimal(size, size)

    def angle(self, named: bool) -> dict[str, Any]:
        """The argument of the rate."""
        rate = self.solution.family.rate
        if (turns := self._turns(rate)) is not None:
            return {"times_pi": str(turns)}
        if named or self._quadratic(rate):
            return {"argument": self.solution.number(rate).encoded()}
        return self._decimal(self.solution.ball(rate).arg(), arb(1))

    def _decimal(self, value: arb, size: arb) -> dict[str, Any]:
        return {"decimal": digits_of(value, decade(size) - self.digits, self.digits)}

    def _short(self, number: Number) -> Real | None:
        return _itself(number) if not isinstance(number, Formula) and _is_short(number) else None

    def _radical_modulus(self, number: Gaussian | Algebraic) -> Real | None:
        if (turns := self._turns(rate := self.solution.family.rate)) is not None:
            real = self.field.power(rate, int(turns.q))
            for k in range(1, self.field.degree + 1):
                if (current := self.field.power(real, k)).degree() < 1:
                    return _itself(_positive_root(abs(current[0]), k * int(turns.q)))
        square = apply("multiply", number, conjugate(number))
        if isinstance(square, Formula) or square.polynomial.degree() > 2:
            return None
        return self._short(apply("power", square, rational(fmpq(1, 2))))

    def _turns(self, element: fmpq_poly) -> fmpq | None:
        """The argument over Pi, if that is rational."""
        if not self.sign(element, imaginary=True):
            return fmpq(int(self.sign(element) < 0))
        ratio = self.solution.ball(element).arg() / arb.pi()
        guess = Fraction(float(ratio)).limit_denominator(_LARGEST_PERIOD)
        turns = fmpq(guess.numerator, guess.denominator)
        if ratio.overlaps(arb(turns)) and self._is_real(self.field.power(element, guess.denominator)):
            return turns
        return None

    def _quadratic(self, element: fmpq_poly) -> tuple[fmpq, fmpq, int] | None:
        """The element as centre + sign*sqrt(square), if it has the degree 2."""
        if element.degree() < 1:
            return None
        centre = self.field.power(element, 2)[element.degree()] / (2 * element.leading_coefficient())
        square = self.field.power(element - centre, 2)
        if square.degree() > 0:
            return None
        return centre, square[0], self.sign(element - centre, imaginary=square[0] < 0)

    def _is_real(self, element: fmpq_poly) -> bool:
        return bool(self.solution.number(element).ball().imag.is_zero())

    def _columns(self, *elements: fmpq_poly) -> fmpq_mat:
        return fmpq_mat([[element[row] for element in elements] for row in range(self.field.degree)])

    def _powers(self, element: fmpq_poly) -> fmpq_mat:
        return self._columns(*(self.field.power(element, k) for k in range(self.field.degree)))

    @cached_property
    def _basis(self) -> tuple[Gaussian | Algebraic, fmpq_mat]:
        """A positive generator of a real field, if possible one that the formula shows, and the change of basis."""
        family = self.solution.family
        candidates = (family.rate, *reversed(family.stretch), family.exponent, fmpq_poly([0, 1]))
        generator = next(element for element in candidates if self._powers(element).det())
        generator = generator * self.sign(generator)
        return self.solution.number(generator), self._powers(generator).inv()
