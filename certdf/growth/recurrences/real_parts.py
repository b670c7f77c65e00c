"""Real and imaginary parts, moduli and arguments of the elements of a solution's field (spec/real-form.md, Numbers).

Each is exact where that has a short spelling, and a decimal otherwise.
"""

from functools import cached_property
from typing import Any

from flint import arb, fmpq, fmpq_mat, fmpq_poly

from certdf.algebra.amplitudes import digits_of
from certdf.algebra.decimals import decade
from certdf.algebra.numbers import HALF, Algebraic, Formula, Gaussian, Number, is_real, rational
from certdf.algebra.numbers.arithmetic import apply, subtract
from certdf.algebra.numbers.radicals import Radical, Surd, has_radical_form
from certdf.algebra.numbers.roots import conjugate
from certdf.growth.recurrences.expansion import Solution

Real = str | dict[str, Any]

# Exact parts of numbers of higher degrees would cost the verifier large resultants.
_PARTS_DEGREE, _MODULUS_DEGREE = 6, 16


def _polynomial_at(coefficients: list[fmpq], number: Gaussian | Algebraic) -> Real:
    return {"polynomial": list(map(str, coefficients)), "at": number.encoded()}


def _itself(number: Gaussian | Algebraic) -> Real:
    return str(number.re) if isinstance(number, Gaussian) else _polynomial_at([fmpq(0), fmpq(1)], number)


def _surd(surd: Surd) -> Real:
    outside, inside = surd.reduced()
    if inside == 1:
        return str(surd.centre + outside)
    return _polynomial_at([surd.centre, outside], Radical(fmpq(inside), 2).number())


def _short(number: Number) -> Real | None:
    return _itself(number) if not isinstance(number, Formula) and has_radical_form(number) else None


class RealParts:
    def __init__(self, solution: Solution, digits: int) -> None:
        self.solution, self.field, self.digits = solution, solution.field, digits

    def parts(self, element: fmpq_poly) -> tuple[Real, Real]:
        if element.degree() < 1:
            return str(element[0]), "0"
        if surd := self.solution.surd(element):
            centre, square, side = surd
            return (_surd(surd), "0") if square > 0 else (str(centre), _surd(Surd(fmpq(0), -square, side)))
        if is_real(self.solution.root):
            generator, inverse = self._basis
            coordinates = fmpq_poly((inverse * self.field.columns(element)).entries())
            return _polynomial_at(coordinates.coeffs(), generator), "0"
        ball = self.solution.ball(element)
        real, imaginary = (self._decimal(part, abs(ball)) for part in (ball.real, ball.imag))
        if self.field.degree > _PARTS_DEGREE:
            return real, imaginary
        number = self.solution.number(element)
        exact_real = apply("divide", apply("add", number, conjugate(number)), rational(2))
        exact_imaginary = apply("divide", subtract(number, conjugate(number)), Gaussian(fmpq(0), fmpq(2)))
        return _short(exact_real) or real, _short(exact_imaginary) or imaginary

    def modulus(self, named: bool) -> Real:
        """That of the rate. Unless it may be `named`, one that has no short spelling is a decimal."""
        rate = self.solution.family.rate
        if not self.solution.sign(rate, imaginary=True):
            positive = rate * self.solution.sign(rate)
            return self.parts(positive)[0] if self.solution.surd(rate) else _itself(self.solution.number(positive))
        number = self.solution.number(rate)
        if number.polynomial.degree() <= _MODULUS_DEGREE and (exact := self._radical_modulus(number)):
            return exact
        size = abs(number.ball())
        return {"modulus": number.encoded()} if named else self._decimal(size, size)

    def angle(self, named: bool) -> dict[str, Any]:
        """The argument of the rate."""
        rate = self.solution.family.rate
        if (turns := self.solution.turns(rate)) is not None:
            return {"times_pi": str(turns)}
        if named or self.solution.surd(rate):
            return {"argument": self.solution.number(rate).encoded()}
        return self._decimal(self.solution.ball(rate).arg(), arb(1))

    def _decimal(self, value: arb, size: arb) -> dict[str, Any]:
        return {"decimal": digits_of(value, decade(size) - self.digits, self.digits)}

    def _radical_modulus(self, number: Gaussian | Algebraic) -> Real | None:
        if (turns := self.solution.turns(rate := self.solution.family.rate)) is not None:
            real = self.field.power(rate, int(turns.q))
            for k in range(1, self.field.degree + 1):
                if (current := self.field.power(real, k)).degree() < 1:
                    return _itself(Radical(abs(current[0]), k * int(turns.q)).number())
        square = apply("multiply", number, conjugate(number))
        if isinstance(square, Formula) or square.polynomial.degree() > 2:
            return None
        return _short(apply("power", square, HALF))

    @cached_property
    def _basis(self) -> tuple[Gaussian | Algebraic, fmpq_mat]:
        """A positive generator of a real field, if possible one that the formula shows, and the change of basis."""
        generator = next(element for element in self.solution.family.parameters if self.field.powers(element).det())
        generator = generator * self.solution.sign(generator)
        return self.solution.number(generator), self.field.powers(generator).inv()
