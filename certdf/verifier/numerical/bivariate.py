"""Polynomials over Q in two symbols: z, which stands for an algebraic point, and X."""

from functools import reduce

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from .roots import univariate

PLANE = fmpq_mpoly_ctx.get(("z", "X"), "lex")
Z, X = PLANE.gens()
NOTHING = PLANE.constant(0)


def in_z(polynomial: fmpq_poly | fmpz_poly) -> fmpq_mpoly:
    return PLANE.from_dict({(i, 0): c for i, c in enumerate(polynomial.coeffs())})


def in_x(polynomial: fmpq_poly) -> fmpq_mpoly:
    return PLANE.from_dict({(0, i): c for i, c in enumerate(polynomial.coeffs())})


def by_power_of_z(polynomial: fmpq_mpoly) -> dict[int, fmpq_poly]:
    """The coefficient of each power of z, as a polynomial in X."""
    layers: dict[int, fmpq_poly] = {}
    for (k, i), c in polynomial.terms():
        layers.setdefault(int(k), fmpq_poly())[int(i)] = c
    return layers


def rational_factor(polynomial: fmpq_mpoly) -> fmpq_poly:
    """The greatest factor that is free of z."""
    return reduce(fmpq_poly.gcd, by_power_of_z(polynomial).values())


def norm_over(f: fmpz_poly, polynomial: fmpq_mpoly) -> fmpq_poly:
    """The product of the polynomial over all roots z of f, up to a constant factor."""
    return univariate(in_z(f).resultant(polynomial, "z"))
