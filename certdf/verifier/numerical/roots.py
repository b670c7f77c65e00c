"""Algebraic numbers, each named by its irreducible polynomial and its place among the roots (spec/numerical.md)."""

from flint import acb, ctx, fmpq_mpoly, fmpq_poly, fmpz, fmpz_poly

from ..kernel.budget import Budget, Limit
from ..kernel.stops import require
from . import costs

ALGEBRAIC = Limit("the degree of a polynomial whose roots are needed", 1_000)


def primitive(polynomial: fmpq_poly | fmpz_poly) -> fmpz_poly:
    """The multiple with coprime integer coefficients and a positive leading one."""
    return (fmpq_poly(polynomial) / polynomial.leading_coefficient()).numer()


def univariate(polynomial: fmpq_mpoly) -> fmpq_poly:
    """A polynomial in which only the last symbol occurs."""
    terms = {int(exponents[-1]): c for exponents, c in polynomial.terms()}
    return fmpq_poly([terms.get(i, 0) for i in range(max(terms, default=0) + 1)])


def overlapping(balls: list[acb], ball: acb) -> int:
    """Which of these isolated roots a ball stands for, given that it contains one of them."""
    places = [place for place, root in enumerate(balls) if root.overlaps(ball)]
    require(len(places) == 1, "the precision does not tell two roots apart")
    return places[0]


class Roots:
    """Disjoint balls around the roots of an irreducible polynomial. A real root has an imaginary part of exactly 0."""

    def __init__(self, polynomial: fmpz_poly, budget: Budget) -> None:
        self.polynomial, self.budget = polynomial, budget
        self.known: list[acb] = []
        self.precision = 0

    def balls(self, precision: int) -> list[acb]:
        """The roots, to this precision or better. Each keeps its place from call to call."""
        if precision > self.precision:
            self.precision = precision + precision // 4
            costs.root_isolation(self.budget, self.polynomial, self.precision, self.known)
            with ctx.workprec(self.precision):
                found = [root for root, _ in self.polynomial.complex_roots()]
            # FLINT's order may change with the precision.
            self.known = [found[overlapping(found, ball)] for ball in self.known] or found
        return self.known


class RootTable:
    """One `Roots` for each polynomial, so that two algebraic numbers are equal when their `Roots` and places are."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.entries: dict[tuple[fmpz, ...], Roots] = {}

    def of(self, irreducible: fmpq_poly | fmpz_poly) -> Roots:
        polynomial = primitive(irreducible)
        return self.entries.setdefault(tuple(polynomial.coeffs()), Roots(polynomial, self.budget))

    def factor(self, polynomial: fmpq_poly | fmpz_poly) -> dict[Roots, int]:
        """The irreducible factors of a non-zero polynomial, with their multiplicities."""
        polynomial = primitive(polynomial)
        self.budget.check(ALGEBRAIC, polynomial.degree())
        costs.factoring(self.budget, polynomial)
        _, factors = polynomial.factor()
        return {self.of(factor): int(multiplicity) for factor, multiplicity in factors}
