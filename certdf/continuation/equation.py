"""A differential operator over Q, with its singular points and its local structure at each."""

from functools import cache, cached_property, partial

from flint import acb, acb_poly, arb

from certdf import limits
from certdf.algebra.numbers import Algebraic, Gaussian, Number, all_roots
from certdf.algebra.numbers.roots import with_enough_precision
from certdf.algebra.operators import Operator, over_integers
from certdf.algebra.ratio import VARIABLE
from certdf.continuation.local_basis import LocalBasis, is_apparent, ordinary_basis, singular_basis
from certdf.errors import InputError


class Equation:
    def __init__(self, operator: Operator) -> None:
        if parameters := sorted({name for p in operator for name in p.names()} - {VARIABLE}):
            raise InputError(f"the equation has the parameter {parameters[0]}; give it a rational value")
        if len(operator) < 2:
            raise InputError("an operator of order 0 has no solutions to continue")
        limits.NUMERICAL_ORDER.check(len(operator) - 1)
        limits.NUMERICAL_DEGREE.check(max(p.degree() for p in operator))
        self.coefficients = over_integers(operator)
        self.order = len(operator) - 1
        self._singular_basis = cache(partial(singular_basis, self.coefficients))
        self._balls = [acb_poly([acb(c) for c in p.coeffs()]) for p in self.coefficients]

    @cached_property
    def singular_points(self) -> list[Gaussian | Algebraic]:
        return all_roots(self.coefficients[-1])

    def is_singular(self, point: Number) -> bool:
        return point in self.singular_points

    def is_apparent(self, point: Gaussian | Algebraic) -> bool:
        return is_apparent(self.coefficients, point)

    def basis(self, point: Number) -> LocalBasis:
        """Raises `Undecided` at an irregular singular point."""
        if not isinstance(point, Gaussian | Algebraic) or not self.is_singular(point):
            return ordinary_basis(self.order)
        return self._singular_basis(point)

    def growth(self, point: acb) -> arb:
        """Roughly how fast the logarithm of a solution can change near an ordinary point."""

        def attempt() -> list[arb] | None:
            values = [p(point.mid()) for p in self._balls]
            return [abs(value).mid() for value in values] if values[-1].rel_accuracy_bits() > 20 else None

        *lower, leading = with_enough_precision(attempt, "tell a point of the path from a singular point")
        rates = ((size / leading).root(self.order - i).mid() for i, size in enumerate(lower) if size > 0)
        return max(rates, default=arb(0))
