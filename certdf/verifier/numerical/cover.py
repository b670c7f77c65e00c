"""Condition 1 of a principal path: it is covered by pieces on which no guard is met (spec/numerical.md, Pieces)."""

from itertools import pairwise
from typing import NamedTuple

from flint import acb, ctx, fmpq

from ..closed_forms.principal_values import NotAnalytic, require_off_cut, truncation
from ..kernel.graph import Graph
from ..kernel.ring import Scalar
from ..kernel.statement import Printer
from ..kernel.stops import Rejection
from . import costs, tuning
from .constants import Constant
from .germs import JET, Piece
from .guards import Guard
from .node_germs import NodeGerms
from .rational_parts import RationalParts
from .scalar_values import is_at

# For one path. Past this the check fails, as it does where a cut is really met.
MOST_PIECES = 4000


class Stretch(NamedTuple):
    """The points vertex + t·(other − vertex) for begin ≤ t ≤ begin + 2^(−depth).

    `is_end` says that it starts at an end of the path, and `opens` that this end is the first.
    """

    vertex: Constant
    other: Constant
    begin: fmpq
    depth: int
    is_end: bool
    opens: bool

    def length(self) -> fmpq:
        return fmpq(1, 2**self.depth)

    def near_half(self) -> "Stretch":
        return self._replace(depth=self.depth + 1)

    def far_half(self) -> "Stretch":
        near = self.near_half()
        return near._replace(begin=self.begin + near.length(), is_end=False, opens=False)


def half_segments(path: list[Constant]) -> list[Stretch]:
    """The halves of the segments, in the order of the path, each measured from its own vertex."""
    halves = []
    for j, (a, b) in enumerate(pairwise(path)):
        is_first, is_last = j == 0, j == len(path) - 2
        halves.append(Stretch(a, b, fmpq(0), 1, is_end=is_first, opens=is_first))
        halves.append(Stretch(b, a, fmpq(0), 1, is_end=is_last, opens=False))
    return halves


class Cover:
    def __init__(self, graph: Graph, guards: list[Guard], height: int, scalars: list[Scalar]) -> None:
        """`height` is the length of the formula's numbers, to choose a precision by. An end may be one of `scalars`."""
        self.graph, self.scalars = graph, scalars
        self.budget, self.printer = graph.budget, Printer(graph)
        self.guards, self.height = guards, height
        self.rational = RationalParts()

    def require_no_guard_met(self, path: list[Constant], halvings: int) -> None:
        """No guard is met strictly between the ends. A piece on which one may be met is replaced by its halves."""
        pending = half_segments(path)[::-1]
        exact = {end: self.in_field(end) for end in (path[0], path[-1])}
        for _ in range(MOST_PIECES + len(pending)):
            stretch = pending.pop()
            with ctx.workprec(tuning.for_piece(self.height, stretch.depth)), truncation(JET):
                piece = self.piece(stretch)
                met = self.first_met(piece, exact[stretch.vertex] if stretch.is_end else None)
            if met is not None:
                if stretch.depth >= halvings:
                    raise Rejection(self.complaint(met, piece.start))
                pending += [stretch.far_half(), stretch.near_half()]
            if not pending:
                return
        raise Rejection("too many pieces are needed to keep the path off the branch cuts")

    def in_field(self, end: Constant) -> "Scalar | None":
        """The end as an element of K, if it is known as one."""
        if end.parts and not end.parts.imaginary:
            return end.parts.real
        return next((value for value in self.scalars if is_at(self.graph, end, value)), end.scalar)

    def piece(self, stretch: Stretch) -> Piece:
        direction = stretch.other.ball() - stretch.vertex.ball()
        start = stretch.vertex.ball() + direction * stretch.begin
        end = stretch.vertex if stretch.is_end else None
        return Piece(start, direction, stretch.length(), end, stretch.opens, self.budget)

    def first_met(self, piece: Piece, end: "Scalar | None") -> Guard | None:
        """A guard w^m·u holds on the piece if the ball of u is off its set, since w > 0."""
        germs = NodeGerms(self.graph, piece, self.rational, end)
        for guard in self.guards:
            costs.guard_on_piece(self.budget, piece.size)
            try:
                germ = germs.polynomial_in(guard.polynomial, guard.argument, guard.inner)
                require_off_cut(germ.jet[0], guard.is_divisor)
            except NotAnalytic:
                return guard
        return None

    def complaint(self, guard: Guard, point: acb) -> str:
        obstacle = "have a pole under an inner integral" if guard.is_divisor else "meet a branch point or cut"
        near = f"{float(point.real):.6g}" + (f"{float(point.imag):+.6g}*I" if point.imag.mid() != 0 else "")
        return f"{self.printer.expression(guard.owner).string:.80} may {obstacle} near {near}"
