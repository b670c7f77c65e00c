"""The branch of the logarithm at a singular end of a path (spec/numerical.md, Routes, condition 4)."""

from flint import acb, ctx

from ..kernel.stops import require
from . import costs, tuning
from .bivariate import X, Z, in_z, norm_over
from .constants import Constant
from .roots import ALGEBRAIC, RootTable


def logarithm_of_offset(table: RootTable, h: acb, centre: Constant, neighbour: Constant) -> acb:
    """log h = Log d + Log(h/d), where d leads to the next vertex and Re(h/d) > 0."""
    with ctx.workprec(tuning.for_direction(centre.bits(), neighbour.bits())):
        d = direction(table, centre, neighbour)
    turn = h / d
    require(turn.real > 0, "the step leaves the singular point in another direction than the path")
    return d.log() + turn.log()


def direction(table: RootTable, a: Constant, b: Constant) -> acb:
    """A ball around b − a that is off the negative axis, or exactly real."""
    d = b.ball() - a.ball()
    if d.real > 0 or d.imag > 0 or d.imag < 0 or d.imag.is_zero():
        return d
    require(is_real(table, d, a, b), "the side of the branch cut cannot be decided")
    return acb(d.real)


def is_real(table: RootTable, difference: acb, a: Constant, b: Constant) -> bool:
    """Whether b − a is certainly real: it is a root of a resultant, and each root that it may be is real."""
    if a.parts and b.parts:
        return a.parts.imaginary == b.parts.imaginary
    if a.roots is None or b.roots is None:
        return False
    f, g = a.roots.polynomial, b.roots.polynomial
    table.budget.check(ALGEBRAIC, f.degree() * g.degree())
    costs.differences_of_roots(table.budget, f, g)
    differences = norm_over(f, in_z(g).compose(Z + X, X))
    roots = [root for factor in table.factor(differences) for root in factor.balls(ctx.prec)]
    return all(root.imag.is_zero() for root in roots if root.overlaps(difference))
