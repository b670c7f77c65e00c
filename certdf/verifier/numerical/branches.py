"""Where a series, continued from 0, is its formula with principal branches (spec/numerical.md, Principal values)."""

from flint import acb, ctx

from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.statement import Printer
from ..kernel.stops import Rejection
from . import costs, tuning
from .constants import Constant
from .cover import Cover
from .guards import Formula, formula_of, is_root, unwrapped
from .jets import ROUGH
from .roots import overlapping
from .structure import Structure


def principal_along(graph: Graph, root: Node, structure: Structure, paths: list[list[Constant]]) -> Formula:
    """Each path is principal for the node, so between its ends the formula is the continuation of the series.

    `structure` is that of an equation for the series or for its antiderivative.
    """
    is_straight = all(len(path) <= 2 for path in paths)
    formula = formula_of(root, is_straight, graph.budget)
    cover = Cover(graph, formula.guards, structure.height)
    for path in paths:
        if formula.guards and len(path) > 1:
            halvings = tuning.halvings(structure.height, [vertex.text.string for vertex in path])
            with ctx.workprec(tuning.for_root_of_unity(halvings)):
                direction = path[1].ball()
                for node in roots_with_valuation(formula):
                    require_same_root(graph, node, direction)
            cover.require_no_guard_met(path, halvings)
    if is_one_sum(root) and all(stays_in_disk(structure, path) for path in paths):
        return as_convergent(formula)
    return formula


def principal_at_origin(graph: Graph, root: Node) -> Formula:
    """With no root of a base of valuation v ≠ 0, the formula is its series on every side of 0 (No segment)."""
    formula = formula_of(root, True, graph.budget)
    if roots := roots_with_valuation(formula):
        raise Rejection(f"{Printer(graph).expression(roots[0]).string:.80} may not be its series on every side of 0")
    return as_convergent(formula) if is_one_sum(root) else formula


def roots_with_valuation(formula: Formula) -> list[Node]:
    return [guard.owner for guard in formula.guards if is_root(guard.owner) and guard.owner.keys["valuation"]]


def require_same_root(graph: Graph, node: Node, d: acb) -> None:
    """Condition 2: d^v is not negative, and the principal (d^v)^α is d^(vα).

    Their ratio is a q-th root of unity, for the denominator q of α. So it is 1 if it is within 1/q of 1.
    """
    v, alpha = node.keys["valuation"], node.keys["exponent"]
    costs.root_of_unity(graph.budget)
    principal = ((d**v).log(analytic=True) * alpha).exp()
    ratio = principal / d ** int(v * alpha)
    if not abs(ratio - 1) * alpha.q < 1:
        raise Rejection(f"{Printer(graph).expression(node).string:.80} may not be its series on this side of 0")


def is_one_sum(root: Node) -> bool:
    return unwrapped(root).keys["op"] == "generating"


def as_convergent(formula: Formula) -> Formula:
    """The formula is one sum, which converges on the path. So it has no continued node (Sums)."""
    return formula._replace(continued=[])


def stays_in_disk(structure: Structure, path: list[Constant]) -> bool:
    """Whether each singular point other than 0 is farther out than each vertex, or is that vertex and ends the path."""
    end = path[-1]
    for roots in structure.singular:
        if roots is structure.zero.roots:
            continue
        points = roots.balls(ROUGH)
        costs.moduli(structure.budget, len(points), len(path))
        own = overlapping(points, end.ball()) if end.roots is roots else None
        for place, point in enumerate(points):
            vertices = path[:-1] if place == own else path
            if not all(abs(point) > abs(vertex.ball()) for vertex in vertices):
                return False
    return True
