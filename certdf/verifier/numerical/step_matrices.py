"""The matrix of each step, and their product (spec/numerical.md, Routes)."""

from math import factorial
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly, arb, ctx

from ..kernel.stops import located, require
from . import costs, tuning
from .ball_recurrence import BallRecurrence
from .directions import logarithm_of_offset
from .jets import Jet
from .route_steps import Frame
from .routes import Route
from .structure import Singularities
from .summation import sum_class
from .tails import Majorant


class Fundamental(NamedTuple):
    """F(x) for each side x of a step. `rounding` is the relative error of its sums, to choose a precision by."""

    at: dict[int, acb_mat]
    rounding: arb


def route_matrix(route: Route) -> acb_mat:
    """The map from the coordinates of a solution at v_0 to those of its continuation at v_m (Routes, Theorem).

    It is the product over the steps, each of which checks conditions 2 and 4.
    """
    order, budget = route.structure.order, route.structure.budget
    guard_bits = tuning.GuardBits(budget)

    def product(first: int, count: int) -> acb_mat:
        """A balanced product keeps the radii smallest."""
        costs.product_of_steps(budget, order, count)
        if count == 0:
            return acb_mat(order, order, 1)
        if count == 1:
            with located(f"step {first}"):
                return step_matrix(route, first, guard_bits)
        half = count // 2
        early = product(first, half)
        late = product(first + half, count - half)
        return late * early

    return product(0, len(route.steps))


def step_matrix(route: Route, position: int, guard_bits: tuning.GuardBits) -> acb_mat:
    """F(1), F(1)⁻¹ or F(1)·F(−1)⁻¹, for a centre at the start, at the end or in the middle."""
    for _ in range(tuning.ATTEMPTS):
        with ctx.workprec(guard_bits.precision()):
            f = fundamental(route, position)
        if not guard_bits.grow_for(f.rounding):
            break
    centre = route.steps[position].centre
    if centre == "start":
        return f.at[1]
    if centre == "end":
        return inverse(f.at[1], guard_bits.precision())
    return f.at[1] * inverse(f.at[-1], guard_bits.precision())


def inverse(matrix: acb_mat, precision: int) -> acb_mat:
    with ctx.workprec(precision):
        result = matrix.inv(nonstop=True)
    require(all(c.is_finite() for c in result.entries()), "the step's matrix is not shown to be invertible")
    return result


def fundamental(route: Route, position: int) -> Fundamental:
    """The columns of F(x) are the first r Taylor coefficients in z, at c + h·x, of the local basis at c."""
    structure, step, singular = route.structure, route.steps[position], route.singular_centre(position)
    budget, r = structure.budget, structure.order
    with ctx.workprec(tuning.for_frame(structure.degree, structure.height, step.bits())):
        costs.local_operator(budget, r, structure.degree)
        frame = step.frame()
        require(abs(frame.offset) > 0, "the step is not shown to have a length")
        h = frame.offset / frame.denominator
        p = local_operator(structure, frame, structure.vanishing(singular.point) if singular else 0)
    if singular:
        classes, log_h = singular.classes, logarithm_of_offset(structure.table, h, singular.point, singular.neighbour)
    else:
        # With λ = 0 and K = 1, the value of log h plays no part.
        classes, log_h = structure.ordinary, acb(0)
    majorant = Majorant(p, step.inverse, budget)
    sides = (1, -1) if step.centre == "middle" else (1,)
    # A Taylor coefficient in z is that in x, over h^i.
    units = [h**-i for i in range(r)] * len(sides)
    columns, rounding = [], arb(0)
    for group in classes:
        costs.columns_of_class(budget, r, structure.degree, singular)
        recurrence = BallRecurrence(p, group, sides)
        sums = sum_class(recurrence, majorant, step.terms, step.splitting, budget)
        rounding += sums.rounding
        solutions = at_logarithm(sums.taylor, log_h).transpose().tolist()
        h_to_least = (recurrence.exponent * log_h).exp()
        for term, solution in zip(group.free_terms(), solutions, strict=True):
            # The solution is 1 on x^(λ + n), and that of the basis is 1 on (h·x)^(λ + n).
            scale = h_to_least * h**term.n
            columns.append([c * scale * unit for c, unit in zip(solution, units, strict=True)])
    rows = acb_mat(columns).transpose().tolist()
    return Fundamental({side: acb_mat(rows[k * r : (k + 1) * r]) for k, side in enumerate(sides)}, rounding)


def local_operator(structure: Singularities, frame: Frame, v: int) -> list[acb_poly]:
    """The P_i(x) = h^(r − i)·x^(r − i − v)·p_i(c + h·x), all times one power of the frame's denominator."""
    r, degree = structure.order, structure.degree
    line = acb_poly([frame.centre, frame.offset])
    scales = [arb(frame.denominator) ** (degree - k) for k in range(degree + 1)]
    p = []
    for i, p_i in enumerate(structure.coefficients()):
        scaled = acb_poly([c * scale for c, scale in zip(p_i, scales, strict=False)])
        shifted = scaled(line) * (frame.offset ** (r - i) * frame.denominator**i)
        coefficients = [0] * (r - i) + shifted.coeffs()
        # The point is regular, so the coefficients that this drops are exactly 0.
        p.append(acb_poly(coefficients[v:]))
    return p


def at_logarithm(jet: Jet, logarithm: acb) -> acb_mat:
    """The sum of the coefficients of ℓ^k/k!, for this value of ℓ."""
    total, *higher = reversed(jet)
    for k, part in enumerate(higher, 1):
        total = total + part * (logarithm**k / factorial(k))
    return total
