"""The monomials of the singular points as the sources of a real form (spec/real-form.md, Sources)."""

from typing import Any

from flint import acb, fmpq

from ..closed_forms.circles import Circles
from ..closed_forms.singular_points import Point, Singularities
from ..kernel.ring import ONE, ZERO
from ..kernel.stops import require
from ..kernel.syntax import Fields, integer
from ..numerical.constants import rational
from .real_numbers import Quantity, rational_quantity
from .waves import Expansion, Place, Size, Source


class PointSources(Expansion):
    """A source is one point, or the edge of the disk, with one size."""

    def __init__(self, analysis: Singularities, circles: Circles) -> None:
        self.analysis, self.circles = analysis, circles
        self.known: dict[tuple[Point | None, fmpq, fmpq], Source] = {}
        self.points: dict[Source, Point | None] = {}
        self.sources = []
        for point in analysis.points:
            mirror: Any = circles.conjugate(point)
            for (exponent, log), constant in point.monomials.items():
                source = self.source(point, exponent, log)
                source.constant, source.series = constant, {Place(ZERO, log): rational_quantity(ONE)}
                if mirror and mirror is not point and (exponent, log) in mirror.monomials:
                    source.conjugate = self.source(mirror, exponent, log)
                self.sources.append(source)
        errors: list[Any] = [(point, *point.error) for point in analysis.points if point.error]
        errors += [] if analysis.is_branched else [(None, ZERO, ZERO)]
        self.remainders = [Size(self.source(point, alpha, log), Place(ZERO, log)) for point, alpha, log in errors]

    def source(self, point: Point | None, exponent: fmpq, log: fmpq) -> Source:
        if (point, exponent, log) not in self.known:
            source = Source(acb(0), int(self.analysis.egf), ZERO, self.rate(point), {}, rational_quantity(exponent))
            self.known[point, exponent, log], self.points[source] = source, point
        return self.known[point, exponent, log]

    def rate(self, point: Point | None) -> Quantity:
        if point is None:
            return rational_quantity(1 / self.analysis.radius)
        if isinstance(point.place, fmpq):
            return rational_quantity(1 / point.place)
        return Quantity(acb(point.rate.real) if self.circles.conjugate(point) is point else point.rate)

    def read_source(self, value: Any) -> Source:
        fields, budget, points = Fields(value), self.analysis.budget, self.analysis.points
        position = fields.optional("point", lambda number: integer(number, 0))
        require(position is None or position < len(points), f"there is no point {position}")
        exponent, log = fields.get("exponent", rational, budget), fields.get("log", rational, budget)
        fields.finish()
        return self.source(None if position is None else points[position], exponent, log)

    def compare_levels(self, one: Source, other: Source) -> int | None:
        gap = abs(one.rate.ball) - abs(other.rate.ball)
        if gap > 0 or gap < 0:
            return 1 if gap > 0 else -1
        first, second = self.points[one], self.points[other]
        if first is None or second is None:
            return 0 if first is second else None
        return 0 if self.circles.are_tied(first, second) else None
