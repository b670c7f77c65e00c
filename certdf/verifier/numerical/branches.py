"""Where a series, continued from 0, is its formula with principal branches (spec/numerical.md, Principal values)."""

from functools import cache
from itertools import pairwise
from typing import NamedTuple

from flint import acb, ctx, fmpq

from ..closed_forms.principal_values import NotAnalytic, require_off_cut, truncation
from ..kernel.budget import PIECES
from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.statement import Printer
from ..kernel.stops import Rejection, require
from .balls import pay
from .constants import Constant
from .germs import JET, Piece, RationalParts, Substitutions, children
from .local_bases import Structure
from .roots import overlapping
from .tails import ROUGH

# The function is analytic at x unless this polynomial in x is real and at most 0.
CUTS = {"log": [0, 1], "hypergeom": [1, -1]}
CUTS |= dict.fromkeys(("asin", "acos", "atanh"), [1, 0, -1]) | dict.fromkeys(("atan", "asinh"), [1, 0, 1])
CONTINUED = {"generating": "sum", "differential": "equation", "algebraic": "equation"}

# For one path. Past these the check fails, as it does where a cut is really met.
MOST_PIECES, MOST_HALVINGS = 4000, 2000


class Guard(NamedTuple):
    """This polynomial in `argument` must stay off the negative axis and 0, or for a `divisor` off 0 alone."""

    owner: Node
    argument: Node
    inner: Substitutions
    polynomial: list[int]
    divisor: bool = False


def unwrapped(node: Node) -> Node:
    """A sum of one term is that term."""
    while node.keys["op"] == "add" and len(node.keys["terms"]) == 1:
        (node,) = node.keys["terms"]
    return node


def has_pole(series: Node) -> bool:
    return any(map(series.term, range(series.low, 0)))


def has_cut(hypergeom: Node) -> bool:
    upper, lower = hypergeom.keys["upper"], hypergeom.keys["lower"]
    if len(upper) <= len(lower) or any(isinstance(a, fmpq) and a.q == 1 and a <= 0 for a in upper):
        return False
    require(len(upper) == len(lower) + 1, "a hypergeometric series diverges")
    return True


def stays_in_disk(structure: Structure, path: list[Constant]) -> bool:
    """Whether each singular point other than 0 is farther out than each vertex, or is that vertex and ends the path."""
    for roots in (roots for roots in structure.singular if roots is not structure.zero.roots):
        points, end = roots.balls(ROUGH), path[-1]
        pay(structure.budget, 20 * len(points) * len(path), ROUGH, ROUGH)
        own = overlapping(points, end.ball()) if end.roots is roots else None
        for place, point in enumerate(points):
            if not all(abs(point) > abs(vertex.ball()) for vertex in (path[:-1] if place == own else path)):
                return False
    return True


class Formula:
    """The guards of a series node, and the kinds of its parts that have no formula and are only continued."""

    def __init__(self, graph: Graph, root: Node, straight: bool) -> None:
        """`straight` says that each path is one segment from 0, as that of an inner integral is."""
        self.budget, self.printer, self.straight = graph.budget, Printer(graph), straight
        self.guards: dict[tuple[Node, Substitutions], Guard] = {}
        self.continued: set[str] = set()
        self.root, self.rational = root, RationalParts()
        self.visit, self.has_pole = cache(self._visit), cache(has_pole)
        self.visit(root, (), False)

    def _visit(self, node: Node, inner: Substitutions, integrated: bool) -> bool:
        """Collect guards, innermost first, and say whether the node has any. Under an integral even a pole matters."""
        self.budget.spend(PIECES, 1)
        keys, op = node.keys, node.keys["op"]
        if op in CONTINUED:
            self.continued.add(CONTINUED[op])
            return bool(keys.get("right")) and self.visit(keys["right"], inner, integrated)
        parts = [keys["inner"]] if op == "compose" else children(node)
        guarded = [self.visit(child, inner, integrated or op == "integral") for child in parts]
        if op == "compose":
            guarded.append(self.visit(keys["outer"], (*inner, keys["inner"]), integrated))
        elif op == "integral":
            require(not self.has_pole(keys["series"]), "an inner integral diverges at 0")
            is_followed = self.straight and not inner
            require(is_followed or not any(guarded), "an inner integral may take another way than the path")
        elif guard := self.own_guard(node, inner, integrated):
            self.guards[node, inner] = guard
            return True
        return any(guarded)

    def own_guard(self, node: Node, inner: Substitutions, integrated: bool) -> Guard | None:
        keys, op = node.keys, node.keys["op"]
        if op == "divide" and integrated:
            return self.guard_divisor(node, keys["denominator"], inner)
        if op == "raise":
            require(isinstance(exponent := keys["exponent"], fmpq), "an exponent is not rational")
            if exponent.q > 1:
                require(not (inner and keys["valuation"]), "a substituted radicand is 0 or infinite at 0")
                return Guard(node, keys["base"], inner, [0, 1])
            if exponent < 0 and integrated:
                return self.guard_divisor(node, keys["base"], inner)
        if op == "function" and keys["name"] in CUTS and (keys["name"] != "hypergeom" or has_cut(node)):
            return Guard(node, keys["argument"], inner, CUTS[keys["name"]])
        return None

    def guard_divisor(self, owner: Node, divisor: Node, inner: Substitutions) -> Guard | None:
        """A monomial is 0 only at 0, where an integrand that has no pole is analytic."""
        is_monomial = divisor.keys["op"] == "polynomial" and len(divisor.keys["value"].coefficients) == 1
        return None if is_monomial and not self.has_pole(owner) else Guard(owner, divisor, inner, [0, 1], True)

    def check(self, structure: Structure, paths: list[list[Constant]]) -> None:
        """`structure` is that of an equation for the series or for its antiderivative."""
        for path in paths:
            self.require_principal(path, min(structure.height, MOST_HALVINGS))
        if unwrapped(self.root).keys["op"] == "generating" and all(stays_in_disk(structure, path) for path in paths):
            self.continued.remove("sum")

    def check_at_origin(self) -> None:
        """With no segment there is no direction, so the formula must be its series on every side of 0."""
        for node, _ in self.guards:
            if node.keys["op"] == "raise" and node.keys["exponent"].q > 1 and node.keys["valuation"]:
                raise Rejection(f"{self.printer.expression(node).string:.80} may not be its series on every side of 0")
        if unwrapped(self.root).keys["op"] == "generating":
            self.continued.remove("sum")

    def require_principal(self, path: list[Constant], height: int) -> None:
        """No guard is met strictly between the ends of the path. `height` is the length of the formula's numbers."""
        if not self.guards or len(path) == 1:
            return
        halvings = min(64 + 2 * height + 8 * max(len(vertex.text.string) for vertex in path), MOST_HALVINGS)
        with ctx.workprec(2 * halvings):
            for guard in self.guards.values():
                self.require_same_root(guard.owner, path[1].ball())
        # Each half of a segment is measured from its own vertex.
        halves = [half for a, b in pairwise(path) for half in ((a, b), (b, a))]
        pending = [(place, fmpq(0), 1) for place in reversed(range(len(halves)))]
        for _ in range(MOST_PIECES + len(halves)):
            place, begin, depth = pending.pop()
            (vertex, other), length = halves[place], fmpq(1, 2**depth)
            end = vertex if begin == 0 and place in (0, len(halves) - 1) else None
            opens = begin == 0 and place == 0
            with ctx.workprec(128 + 2 * height + 4 * depth), truncation(JET):
                direction = other.ball() - vertex.ball()
                start = vertex.ball() + direction * begin
                met = self.first_met(Piece(start, direction, length, end, opens, self.rational, self.budget))
            if met and depth >= halvings:
                raise Rejection(self.complaint(met, start))
            if met:
                pending += [(place, begin + length / 2, depth + 1), (place, begin, depth + 1)]
            if not pending:
                return
        raise Rejection("too many pieces are needed to keep the path off the branch cuts")

    def require_same_root(self, node: Node, direction: acb) -> None:
        """On the ray from 0, the principal (z^v)^α is z^(vα) times a root of unity, which must be 1."""
        if node.keys["op"] == "raise" and (v := node.keys["valuation"]) and (exponent := node.keys["exponent"]).q > 1:
            pay(self.budget, 2000, ctx.prec, ctx.prec)
            ratio = ((direction**v).log(analytic=True) * exponent).exp() / direction ** int(v * exponent)
            if not abs(ratio - 1) * exponent.q < 1:
                text = self.printer.expression(node).string
                raise Rejection(f"{text:.80} may not be its series on this side of 0")

    def first_met(self, piece: Piece) -> Guard | None:
        for guard in self.guards.values():
            pay(self.budget, 200 * piece.size, ctx.prec, ctx.prec)
            try:
                require_off_cut(
                    piece.polynomial_of(guard.polynomial, guard.argument, guard.inner).jet[0], guard.divisor
                )
            except NotAnalytic:
                return guard
        return None

    def complaint(self, guard: Guard, point: acb) -> str:
        obstacle = "have a pole under an inner integral" if guard.divisor else "meet a branch point or cut"
        near = f"{float(point.real):.6g}" + (f"{float(point.imag):+.6g}*I" if point.imag.mid() != 0 else "")
        return f"{self.printer.expression(guard.owner).string:.80} may {obstacle} near {near}"
