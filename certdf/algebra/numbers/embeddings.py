"""A number field inside the complex numbers: the signs and arguments of its elements."""

from fractions import Fraction

from flint import acb, acb_poly, arb, fmpq

from certdf.algebra.numbers.fields import Element, NumberField
from certdf.algebra.numbers.kinds import Algebraic, Gaussian
from certdf.algebra.numbers.radicals import Surd
from certdf.algebra.numbers.signs import exact_sign, is_real, sign

_LARGEST_PERIOD = 5000


class Embedding:
    """The field, with `root` for its generator."""

    def __init__(self, field: NumberField, root: Gaussian | Algebraic) -> None:
        self.field, self.root = field, root

    def ball(self, element: Element) -> acb:
        return acb_poly(element)(self.root.ball())

    def number(self, element: Element) -> Gaussian | Algebraic:
        return self.field.number(element, self.root)

    def sign(self, element: Element, imaginary: bool = False) -> int:
        """The exact sign of the real or imaginary part. Only a part that looks like 0 costs a minimal polynomial."""

        def part() -> arb:
            return self.ball(element).imag if imaginary else self.ball(element).real

        if sign(ball := part()) or ball.is_zero():
            return sign(ball)
        if imaginary and self._is_real(element):
            return 0
        if not imaginary and not self._is_real(element) and self._is_real(self.field.power(element, 2)):
            return 0
        return exact_sign(part)

    def turns(self, element: Element) -> fmpq | None:
        """The argument over Pi, if that is rational."""
        if not self.sign(element, imaginary=True):
            return fmpq(int(self.sign(element) < 0))
        ratio = self.ball(element).arg() / arb.pi()
        guess = Fraction(float(ratio)).limit_denominator(_LARGEST_PERIOD)
        turns = fmpq(guess.numerator, guess.denominator)
        if ratio.overlaps(arb(turns)) and self._is_real(self.field.power(element, guess.denominator)):
            return turns
        return None

    def surd(self, element: Element) -> Surd | None:
        """None unless the element has the degree 2."""
        if element.degree() < 1:
            return None
        centre = self.field.power(element, 2)[element.degree()] / (2 * element.leading_coefficient())
        square = self.field.power(element - centre, 2)
        if square.degree() > 0:
            return None
        return Surd(centre, square[0], self.sign(element - centre, imaginary=square[0] < 0))

    def _is_real(self, element: Element) -> bool:
        return is_real(self.number(element))
