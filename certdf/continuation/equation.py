"""A differential operator, with its singular points and its local structure at each."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, partial
from typing import Any

from flint import acb, acb_poly, arb, fmpz

from certdf import limits
from certdf.algebra.constants import parameters_in
from certdf.algebra.numbers import Number, all_roots, as_rational
from certdf.algebra.numbers.roots import with_enough_precision
from certdf.algebra.operators import Operator, over_integers
from certdf.algebra.ratio import Ratio
from certdf.continuation.field_numbers import respelled
from certdf.continuation.local_basis import LocalBasis, Monomial, is_apparent, ordinary_basis, singular_basis
from certdf.errors import InputError
from certdf.holonomic.theorems.encoding import Json


class Equation(ABC):
    """`degrees` are those of its coefficients, and `height` is the length of their numbers."""

    height: int

    def __init__(self, operator: Operator) -> None:
        if parameters := sorted(parameters_in(*operator) - {"Pi"}):
            raise InputError(f"the equation has the parameter {parameters[0]}; give it a value")
        if len(operator) < 2:
            raise InputError("an operator of order 0 has no solutions to continue")
        self.order, self.degrees = len(operator) - 1, [p.degree() for p in operator]
        limits.NUMERICAL_ORDER.check(self.order)
        limits.NUMERICAL_DEGREE.check(max(self.degrees))

    @abstractmethod
    def rows(self) -> Sequence[Sequence[Any]]:
        """The coefficients of each polynomial from degree 0 up, as integers or as balls at the current precision."""

    @cached_property
    @abstractmethod
    def singular_points(self) -> list[Number]:
        """The distinct roots of the last coefficient."""

    @abstractmethod
    def is_apparent(self, point: Any) -> bool:
        """Whether every solution is shown to be analytic at this singular point."""

    @abstractmethod
    def singular_basis(self, point: Any) -> LocalBasis:
        """Raises `Undecided` at an irregular singular point."""

    @abstractmethod
    def hints(self, ends: Iterable[Number], passed: Iterable[Any]) -> Json:
        """The keys of a claim on paths with these ends, which pass these apparent points."""

    def is_singular(self, point: Number) -> bool:
        return point in self.singular_points

    def respelled(self, point: Number) -> Number:
        """A point that is shown to be singular, in the spelling of `singular_points`."""
        return respelled(point, self.singular_points)

    def basis(self, point: Number) -> LocalBasis:
        return self.singular_basis(point) if self.is_singular(point) else ordinary_basis(self.order)

    def exponent(self, point: Number, monomial: Monomial) -> Ratio | None:
        """That of a monomial of the point, as a constant. None stands for one that is irrational."""
        value = as_rational(monomial.exponent)
        return None if value is None else Ratio.of(value)

    def balls(self) -> list[acb_poly]:
        return [acb_poly(list(row)) for row in self.rows()]

    def growth(self, point: acb) -> arb:
        """Roughly how fast the logarithm of a solution can change near an ordinary point."""

        def attempt() -> list[arb] | None:
            values = [p(point.mid()) for p in self.balls()]
            return [abs(value).mid() for value in values] if values[-1].rel_accuracy_bits() > 20 else None

        *lower, leading = with_enough_precision(attempt, "tell a point of the path from a singular point")
        rates = ((size / leading).root(self.order - i).mid() for i, size in enumerate(lower) if size > 0)
        return max(rates, default=arb(0))


class RationalEquation(Equation):
    def __init__(self, operator: Operator) -> None:
        super().__init__(operator)
        self._coefficients = over_integers(operator)
        self.height = max(p.height_bits() for p in self._coefficients)
        self._singular_basis = cache(partial(singular_basis, self._coefficients))
        self._balls = [acb_poly([acb(c) for c in row]) for row in self.rows()]

    def rows(self) -> list[list[fmpz]]:
        return [p.coeffs() for p in self._coefficients]

    def balls(self) -> list[acb_poly]:
        return self._balls

    @cached_property
    def singular_points(self) -> list[Number]:
        return list(all_roots(self._coefficients[-1]))

    def is_apparent(self, point: Any) -> bool:
        return is_apparent(self._coefficients, point)

    def singular_basis(self, point: Any) -> LocalBasis:
        return self._singular_basis(point)

    def hints(self, ends: Iterable[Number], passed: Iterable[Any]) -> Json:
        polynomials = sorted({tuple(map(str, point.polynomial.coeffs())) for point in passed})
        return {"apparent": [list(polynomial) for polynomial in polynomials]}
