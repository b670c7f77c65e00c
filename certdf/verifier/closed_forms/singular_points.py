"""The singular points in a disk, and the proof that it has no others (spec/closed-forms.md, The disk)."""

from contextlib import suppress
from typing import Any

from flint import acb, acb_series, arb, ctx

from ..asymptotic.number_fields import widened
from ..kernel.budget import Limit
from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.ring import ONE, ZERO
from ..kernel.statement import Printer, Text, call, multiply
from ..kernel.stops import Rejection, located, require
from ..kernel.syntax import Fields, integer, typed
from ..numerical.balls import decimal, enclose, working_precision
from ..numerical.constants import rational
from .local_model import UNIT, Model, SlitDisk, Term
from .principal_values import NotAnalytic, Principal, evaluate, truncation
from .transfer import transfer

LENGTH = Limit("the length of a local expansion", 80)
POINTS = Limit("the number of singular points", 64)
SQUARES = Limit("the number of squares that cover the disk", 300_000)
DEPTHS = (2, 3, 4, 6, 9, 13, 19, 28, 42, 64)
DEEPER = (96, 144, 216, 324, 486, 729, 1093)
LINEAR = (ONE, ZERO)


class Point:
    """ρ is `value` itself, or else a point near the hint at which `node` takes that value."""

    def __init__(self, entry: Any, graph: Graph, accuracy: int) -> None:
        fields, budget = Fields(entry), graph.budget
        self.node = fields.optional("node", graph.series)
        real, imaginary = [fields.get(key, rational, budget) for key in ("re", "im")]
        self.parts, self.times_pi = (real, imaginary), fields.get("times_pi", typed, bool)
        self.over_pi = acb(real, imaginary) if self.times_pi else None
        self.value: Any = acb(real, imaginary) if imaginary else real
        self.value = self.value if self.over_pi is None else self.over_pi * arb.pi()
        near = [enclose(text) for text in fields.each("near", decimal, budget)]
        fields.finish()
        require(len(near) == 2 * bool(self.node), "`near` has two parts if there is a node, and none otherwise")
        self.place = self.isolate(self.node, acb(*near).mid(), accuracy, graph) if self.node else self.value
        self.ball, self.rate = acb(self.place), 1 / acb(self.place)
        require(self.rate.is_finite(), "a singular point may be 0")

    def isolate(self, node: Node, centre: acb, accuracy: int, graph: Graph) -> acb:
        radius = (abs(centre) * arb(2) ** -accuracy).mid()
        with truncation(2):
            near, wide = (
                evaluate(node, Principal(acb_series([z, 1], prec=2), graph.budget))
                for z in (centre, widened(centre, radius))
            )
        inverse = (1 / wide[1]).mid()
        moved = abs(inverse * (near[0] - self.value)) + abs(1 - inverse * wide[1]) * radius
        require(moved < radius, "the hint is not shown to be near a simple root")
        return widened(centre, radius)

    def settle(self, node: Node, model: Model) -> Model:
        if node is self.node:
            model = model.small_part()[0] + model.disk.constant(self.value)
            model.over_pi = self.over_pi
        return model


class Singularities:
    """Each point gains `reach`, the radius of its slit disk, and `monomials` and `error`, its share of the terms."""

    def __init__(self, value: Any, graph: Graph) -> None:
        fields, self.budget, self.printer = Fields(value), graph.budget, Printer(graph)
        require(not graph.parameters, "a closed form has no parameters")
        self.series, self.egf = fields.get("series", graph.series), fields.get("egf", typed, bool)
        self.radius, self.length = fields.get("radius", rational, self.budget), fields.get("length", integer, 2)
        self.precision = working_precision(fields, self.budget)
        self.budget.check(LENGTH, self.length)
        with ctx.workprec(self.precision):
            self.points: list[Any] = fields.each("points", Point, graph, fields.values["precision"], least=1)
            fields.finish()
            self.budget.check(POINTS, len(self.points))
            # R stays a ball: the points lie inside its least value, and the squares cover its largest.
            self.is_branched, radius = False, arb(self.radius)
            for position, point in enumerate(self.points):
                with located(f"point {position}"):
                    others = [abs(other.ball - point.ball) for other in self.points if other is not point]
                    z = [(UNIT, point.place), (LINEAR, -point.place)]
                    model, point.reach = self.local(z, abs(point.ball), [abs(point.ball), *others], point.settle)
                    point.monomials, point.error = transfer(model)
                if model.disk.is_branched:
                    self.is_branched, radius = True, radius.min(abs(point.ball) + point.reach / 4)
            require(all(abs(point.ball) < radius for point in self.points), "a point is not inside the disk")
            with located("the origin"):
                moduli = [abs(point.ball) for point in self.points]
                reach = self.local([(LINEAR, self.radius)], arb(self.radius), moduli, self.exact_terms)[1]
        # The squares must tell a point from the edge of its own disk.
        bits = max((abs(point.ball) / point.reach).upper().ceil().unique_fmpz().bit_length() for point in self.points)
        with ctx.workprec(max(128, 64 + 2 * bits)):
            self.cover(radius, [(acb(0), reach), *((point.ball, point.reach) for point in self.points)])

    def exact_terms(self, node: Node, model: Model) -> Model:
        """At the origin the coefficients are those of the series."""
        terms = [(key, node.term(int(key[0])) * node.ring.power(self.radius, int(key[0]))) for key, _ in model.terms]
        return Model(model.disk, terms, model.rest)

    def local(self, z: list[Term], scale: arb, distances: list[arb], settle: Any) -> tuple[Model, arb]:
        """The model on the largest disk that has one and keeps clear of the other centres, and its radius."""
        reason = "it is not apart from the other points"
        for depth in (*DEPTHS, *(depth for depth in DEEPER if depth < self.precision)):
            if all(2 * (reach := scale / 2**depth) < distance for distance in distances):
                try:
                    return evaluate(self.series, SlitDisk(z, depth, self.length, self.budget, settle)), reach
                except NotAnalytic as failure:
                    reason = str(failure)
        raise Rejection(reason)

    def cover(self, radius: arb, disks: list[tuple[acb, arb]]) -> None:
        """Split squares until each is outside the disk, well inside a local disk, or free of singularities."""
        smallest = min(reach.lower() for _, reach in disks) / 2**14
        squares, self.squares = [(acb(0), (2 * radius).upper())], 0
        while squares:
            centre, half = squares.pop()
            self.budget.spend(SQUARES, 1)
            if abs(centre) - 1.5 * half > radius or any(abs(centre - c) + 1.5 * half < r / 2 for c, r in disks):
                continue
            with suppress(NotAnalytic):
                evaluate(self.series, Principal(widened(centre, half), self.budget))
                self.squares += 1
                continue
            require(half > smallest, f"the function is not shown to be analytic near {centre.str(6, radius=False)}")
            squares += [(centre + acb(x, y) * half / 2, half / 2) for x in (-1, 1) for y in (-1, 1)]

    def subject(self) -> Text:
        n = Text(self.printer.graph.index)
        coefficient = call("coefficient", self.printer.expression(self.series), self.printer.z, n)
        return multiply(Text(f"{n}!" if self.egf else "1"), coefficient)

    def method(self) -> str:
        return f"singularity analysis at {len(self.points)} point(s); {self.squares} squares cover the rest of the disk"
