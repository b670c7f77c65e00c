"""The roots of irreducible polynomials over Q, each named by its polynomial and its place in a fixed order."""

from flint import acb, acb_poly, ctx, fmpq_mpoly, fmpq_poly, fmpz, fmpz_poly

from ..kernel.budget import Budget, Limit
from ..kernel.stops import BeyondLimit, require
from .balls import pay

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
        self.polynomial, self.budget, self.precision = polynomial, budget, 0
        self.known: list[acb] = []

    def balls(self, precision: int) -> list[acb]:
        if precision > self.precision:
            self.precision, degree = precision + precision // 4, self.polynomial.degree()
            # Roots can be this close together, and isolating them takes as many bits.
            separation = (degree - 1) * self.polynomial.height_bits()
            pay(self.budget, 20 * degree**2, self.precision + separation, self.precision)
            if separation > 256 and not self.known:
                self.require_apart()
            with ctx.workprec(self.precision):
                found = [root for root, _ in self.polynomial.complex_roots()]
            # FLINT's order may change with the precision.
            self.known = [found[overlapping(found, ball)] for ball in self.known] or found
        return self.known

    def require_apart(self) -> None:
        """`complex_roots` takes time and memory exponential in the depth of a cluster. This trial can give up."""
        bits = 4 * self.polynomial.height_bits() + 4096 + (1 << 20) // self.polynomial.degree() ** 2
        try:
            acb_poly(list(map(acb, self.polynomial.coeffs()))).roots(maxprec=bits * self.budget.effort)
        except ValueError:
            raise BeyondLimit("the closeness of the roots of a polynomial is past the limit") from None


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
        bits = polynomial.height_bits() + len(polynomial)
        pay(self.budget, 50 * len(polynomial) ** 2, bits, bits)
        return {self.of(factor): int(multiplicity) for factor, multiplicity in polynomial.factor()[1]}
