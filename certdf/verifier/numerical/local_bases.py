"""The exponents at a point, with their multiplicities and classes (spec/numerical.md, Deciding the structure)."""

from flint import acb, acb_poly, ctx, fmpq_mpoly, fmpq_poly

from ..kernel.stops import require
from . import costs, tuning
from .bivariate import by_power_of_z, in_x, norm_over, rational_factor
from .constants import Constant
from .exponents import Class, Exponent, normal_form
from .logarithms import class_of
from .structure import Singularities, Structure


def classes_at(structure: Singularities, point: Constant) -> list[Class]:
    """The classes of the roots of Q_0 at the point, each of which is a root of the norm of Q_0."""
    roots = structure.roots_at(point)
    if roots is None:
        return structure.ordinary
    if not isinstance(structure, Structure):
        return roots.classes
    f = roots.polynomial
    (indicial,) = structure.recurrence(roots, 1)
    # The norm of the rational factor is a power of it, so only the cofactor needs a resultant.
    shared = rational_factor(indicial)
    cofactor = indicial / in_x(shared)
    costs.norm(structure.budget, f, cofactor)
    _, degree_in_x = cofactor.degrees()
    candidates = shared * norm_over(f, cofactor) if degree_in_x else shared
    with ctx.workprec(tuning.for_exponents(f, cofactor, candidates)):
        exponents = multiplicities(structure, at_point(indicial, point.ball()), candidates)
    return [class_of(structure, roots, members) for members in grouped(exponents)]


def at_point(polynomial: fmpq_mpoly, z: acb) -> acb_poly:
    return sum((acb_poly(layer) * z**k for k, layer in by_power_of_z(polynomial).items()), acb_poly())


def multiplicities(structure: Structure, indicial: acb_poly, candidates: fmpq_poly) -> dict[Exponent, int]:
    """The roots of Q_0, which are among those of `candidates`, with their multiplicities.

    If the k-th derivative is certainly not 0 at a candidate, k is an upper bound on its multiplicity. If the least such
    bounds add up to r, they are the multiplicities.
    """
    r = structure.order
    derivatives = [indicial]
    for _ in range(r):
        derivatives.append(derivatives[-1].derivative())
    bounds = {}
    for factor in structure.table.factor(candidates):
        roots, shift = normal_form(structure.table, factor)
        for place, ball in enumerate(roots.balls(ctx.prec)):
            nonzero = (k for k, derivative in enumerate(derivatives) if abs(derivative(ball + shift)) > 0)
            bounds[Exponent(roots, place, shift)] = next(nonzero, r + 1)
    require(sum(bounds.values()) == r, "the multiplicities of the exponents cannot be decided")
    return {exponent: bound for exponent, bound in bounds.items() if bound}


def grouped(exponents: dict[Exponent, int]) -> list[dict[Exponent, int]]:
    """The exponents, parted into those that differ by integers."""
    groups: dict[object, dict[Exponent, int]] = {}
    for exponent, multiplicity in exponents.items():
        groups.setdefault((exponent.roots, exponent.place), {})[exponent] = multiplicity
    return list(groups.values())
