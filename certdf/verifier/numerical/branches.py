"""Where a continued series is its formula with principal branches (spec/numerical.md, Principal values)."""

from functools import reduce

from flint import acb, acb_poly, arb, ctx, fmpq

from ..constants.enclosures import is_off_the_cut
from ..exact.series import Series
from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.statement import Printer
from ..kernel.stops import Rejection
from . import costs, tuning
from .constants import Constant
from .cover import Cover
from .directions import direction
from .guards import Formula, Guard, formula_of, unwrapped
from .jets import ROUGH
from .roots import RootTable, overlapping
from .scalar_values import ball_of
from .series_limits import coefficient, require_start
from .structure import Singularities


def principal_along(graph: Graph, root: Node, structure: Singularities, paths: list[list[Constant]]) -> Formula:
    """Each path is principal for the node, so between its ends the formula is the continuation of the series.

    `structure` is that of an equation for the series or for its antiderivative.
    """
    is_straight = all(len(path) <= 2 for path in paths)
    formula = formula_of(root, is_straight, graph)
    cover = Cover(graph, formula.guards, structure.height, [graph.centre, *structure.scalars()])
    for path in paths:
        require_start(graph, path)
        if formula.guards and len(path) > 1:
            halvings = tuning.halvings(structure.height, [vertex.text.string for vertex in path])
            with ctx.workprec(tuning.for_root_of_unity(halvings)):
                for guard in formula.guards:
                    if guard.leading:
                        require_same_branch(graph, guard, first_angle(structure.table, guard.owner, path))
            cover.require_no_guard_met(path, halvings)
    if is_one_sum(root) and all(stays_in_disk(structure, path) for path in paths):
        return as_convergent(formula)
    return formula


def principal_at_origin(graph: Graph, root: Node) -> Formula:
    """If each guard of a cut tends to a number off it, the formula is its series on every side (No segment)."""
    formula = formula_of(root, True, graph)
    for guard in (guard for guard in formula.guards if not guard.is_divisor):
        if guard.leading or not starts_off_the_cut(graph, guard):
            raise not_its_series(graph, guard.owner, "every side")
    return as_convergent(formula) if is_one_sum(root) else formula


def starts_off_the_cut(graph: Graph, guard: Guard) -> bool:
    first = ball_of(graph, coefficient(guard.argument, fmpq(0)), "an argument")
    return first.is_finite() and is_off_the_cut(acb_poly(guard.polynomial)(first))


def not_its_series(graph: Graph, node: Node, side: str) -> Rejection:
    printer = Printer(graph)
    centre = printer.quotient(graph.centre)
    return Rejection(f"{printer.expression(node).string:.80} may not be its series on {side} of {centre}")


def first_angle(table: RootTable, node: Node, path: list[Constant]) -> arb:
    """An argument of d = v_1 − v_0. A branched series needs the principal one, and a Laurent series takes any."""
    if not isinstance(node, Series):
        return direction(table, path[0], path[1]).arg()
    d = path[1].ball() - path[0].ball()
    return (-d).arg() + arb.pi() if d.real < 0 else d.arg()


def require_same_branch(graph: Graph, guard: Guard, angle: arb) -> None:
    """Condition 2, for an argument a·(z − c)^λ·(1 + o(1)) on a ray of this angle.

    The series takes Arg a + λ·angle for its argument, and the formula takes 2πk less. They agree if k = 0, or if the
    node is a power with the exponent α and kα is an integer.
    """
    costs.root_of_unity(graph.budget)
    a = ball_of(graph, coefficient(guard.argument, guard.leading), "an argument")
    turns = (a.arg() + angle * guard.leading) / (2 * arb.pi()) + fmpq(1, 2)
    k = turns.floor().unique_fmpz() if turns.is_finite() and abs(turns) < 2**60 else None
    alpha = guard.owner.keys.get("exponent")
    if k is None or not (k == 0 or isinstance(alpha, fmpq) and (k * alpha).q == 1):
        raise not_its_series(graph, guard.owner, "this side")


def is_one_sum(root: Node) -> bool:
    return unwrapped(root).keys["op"] == "generating"


def as_convergent(formula: Formula) -> Formula:
    """The formula is one sum, which converges on the path. So it has no continued node (Sums)."""
    return formula._replace(continued=[])


def stays_in_disk(structure: Singularities, path: list[Constant]) -> bool:
    """Whether each singular point but the centre is farther from it than each vertex, or is the last vertex."""
    centre = path[0].ball()
    distances = [abs(vertex.ball() - centre) for vertex in path]

    def place_of(vertex: Constant, roots: object, points: list[acb]) -> int | None:
        return overlapping(points, vertex.ball()) if structure.roots_at(vertex) is roots else None

    for roots in structure.singular:
        points = roots.balls(ROUGH)
        costs.moduli(structure.budget, len(points), len(path))
        first, last = place_of(path[0], roots, points), place_of(path[-1], roots, points)
        for place, point in enumerate(points):
            nearer = distances[:-1] if place == last else distances
            if place != first and not all(abs(point - centre) > distance for distance in nearer):
                return False
    return structure.has_no_other_point(centre, reduce(arb.max, distances))
