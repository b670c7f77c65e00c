"""That a polynomial in the integer variables is 0 nowhere on a region (spec/multivariate.md, Divisors)."""

from collections import defaultdict
from itertools import combinations
from math import lcm
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpz_mat, fmpz_mpoly

from ..kernel.ring import Fraction
from . import costs
from .regions import Linear, Region
from .terms import Space, is_integer, occurring


def irreducible_factors(space: Space, polynomial: fmpz_mpoly) -> list[fmpz_mpoly]:
    """Over Q, where python-flint factors safely. Each comes back with integer coefficients."""
    if polynomial.total_degree() <= 1:
        return [polynomial] if polynomial.total_degree() == 1 else []
    costs.factoring(space.ring, polynomial)
    context = space.ring.context
    factors = fmpq_mpoly_ctx.get(context.names(), "lex").from_dict(polynomial.to_dict()).factor()[1]
    return [context.from_dict({monomial: c.p for monomial, c in factor.terms()}) for factor, _ in factors]


def is_never_zero(space: Space, polynomial: fmpz_mpoly, region: Region) -> bool:
    if polynomial.is_zero():
        return False
    return all(factor_is_never_zero(space, factor, region) for factor in irreducible_factors(space, polynomial))


def factor_is_never_zero(space: Space, factor: fmpz_mpoly, region: Region) -> bool:
    value = Fraction(space.ring, factor)
    if not occurring(space.positions, factor):
        return bool(value)
    if value.has_constant():
        return is_line_without_integer_root(space, value)
    if any(degree > 0 for i, degree in enumerate(factor.degrees()) if i not in space.positions):
        return any(is_never_zero(space, part, region) for part in coefficients_in_the_rest(space, factor))
    if (parts := space.linear_parts(value)) and is_integer(parts[1]):
        return region.misses(parts[0].moved(int(parts[1].p)))
    return is_in_one_form(space, factor) or has_one_sign(space, factor, region)


def is_line_without_integer_root(space: Space, value: Fraction) -> bool:
    """Whether it is a scalar times the sum of a linear form over Z and a scalar that is no integer."""
    slopes = [Fraction(space.ring, value.numerator.derivative(position)) for position in space.positions]
    if any(slope.has_generator() for slope in slopes) or (unit := next(filter(None, slopes), None)) is None:
        return False
    quotients = [(slope / unit).scalar() for slope in slopes]
    scale = lcm(*(int(quotient.q) for quotient in quotients if isinstance(quotient, fmpq)))
    parts = space.linear_parts(value * scale / unit)
    return parts is not None and space.is_no_integer(parts[1])


def coefficients_in_the_rest(space: Space, polynomial: fmpz_mpoly) -> list[fmpz_mpoly]:
    """The parameters and letters are independent, so a polynomial in them is 0 only if each coefficient is."""
    parts: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = defaultdict(dict)
    costs.step(space.budget, len(polynomial))
    for exponents, c in polynomial.terms():
        own = tuple(e if i in space.positions else 0 for i, e in enumerate(exponents))
        parts[tuple(e - o for e, o in zip(exponents, own, strict=True))][own] = c
    return sorted(map(space.ring.context.from_dict, parts.values()), key=len)


def is_in_one_form(space: Space, factor: fmpz_mpoly) -> bool:
    """With proportional derivatives it is g(linear form). Being irreducible and not linear, g has no rational root."""
    first, *others = (factor.derivative(space.positions[i]) for i in occurring(space.positions, factor))
    return all(first * other.leading_coefficient() == other * first.leading_coefficient() for other in others)


def has_one_sign(space: Space, factor: fmpz_mpoly, region: Region) -> bool:
    """Whether, as a polynomial in some forms that bound the region, it has a constant term and only one sign."""
    own = occurring(space.positions, factor)
    for size in range(len(own), len(region.variables()) + 1):
        for forms in combinations(region.forms, size):
            costs.step(space.budget, size**2)
            variables = sorted(own.union(*(form.variables() for form in forms)))
            if len(variables) == size and (rewritten := in_terms_of(space, factor, forms, variables)) is not None:
                signs = {c > 0 for c in rewritten.coeffs()}
                if len(signs) == 1 and not any(rewritten.monoms()[-1]):
                    return True
    return False


def in_terms_of(space: Space, factor: fmpz_mpoly, forms: tuple[Linear, ...], variables: list[int]) -> fmpz_mpoly | None:
    """A positive multiple of the factor as a polynomial in the forms, each in the place of one of their variables.

    If u = Ax + b, then x = A⁻¹(u − b). With A⁻¹ = B/d, the part of degree j gets the weight d^(degree − j).
    """
    matrix = fmpz_mat([[form.slopes[i] for i in variables] for form in forms])
    if matrix.det() == 0:
        return None
    inverse, scale = matrix.inv().numer_denom()
    images = list(space.symbols)
    for row, variable in enumerate(variables):
        image = space.constant(0)
        for column, form in enumerate(forms):
            image = image.plus(space.identity[variables[column]].moved(-form.offset), int(inverse[row, column]))
        images[variable] = space.fraction(image)
    degree = factor.total_degree()
    space.budget.arithmetic(int(degree) * scale.bit_length(), scale.bit_length(), len(factor))
    weighted = {monomial: c * scale ** (degree - sum(monomial)) for monomial, c in factor.terms()}
    return space.substituted(Fraction(space.ring, space.ring.context.from_dict(weighted)), images).numerator
