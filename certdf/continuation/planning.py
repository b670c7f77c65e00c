"""Cutting a path into steps on which the local series converge quickly."""

from collections.abc import Sequence
from itertools import pairwise
from math import log2, sqrt
from typing import Literal

from flint import acb, arb, ctx, fmpq

from certdf import limits
from certdf.algebra.decimals import dyadic, magnitude, nearest_integer
from certdf.algebra.numbers import Formula, Gaussian, Number
from certdf.algebra.numbers.arithmetic import subtract
from certdf.continuation.crossings import Corner, clearance, corners, planning_precision, snapped
from certdf.continuation.equation import Equation
from certdf.continuation.steps import Step

# A step that reaches a share t of the way to the nearest singular point costs 1/log(1/t), and moves
# away from it by a factor (1 + t)/(1 - t). That is best near 0.45. A longer step is worth it to save one.
_USUAL, _LONGEST = 0.45, 0.6
_SHORT_BITS = 48


def plan(equation: Equation, path: Sequence[Number], bits: int) -> tuple[list[Step], list[Number]]:
    """The steps, and the apparent singular points that they go around."""
    if len(path) == 1:
        return [], []
    with ctx.workprec(planning_precision(equation, path)):
        polygon, apparent = corners(equation, path)
        return _Planner(equation, path, bits).steps(polygon), apparent


def _between(a: Corner, b: Corner, share: fmpq) -> Corner:
    return b if share == 1 else Corner(a.point + (b.point - a.point) * share, a.reach + (b.reach - a.reach) * share)


def _share(value: arb) -> fmpq:
    """A short rational near a positive value, at most 1."""
    return min(dyadic(value, magnitude(value) - 8), fmpq(1)) if value < 1 else fmpq(1)


class _Planner:
    def __init__(self, equation: Equation, path: Sequence[Number], bits: int) -> None:
        self.equation, self.path, self.bits = equation, path, bits
        self.singular = [point.ball() for point in equation.singular_points]
        # How many times a solution may grow by e in one step. More means fewer steps, but more cancellation.
        self.swing = max(30, bits // (2 * equation.order))

    def steps(self, polygon: list[Corner]) -> list[Step]:
        first, last = self.path[0], self.path[-1]
        opens, closes = map(self.equation.is_singular, (first, last))
        stations = self._stations(self._without_singular_ends(polygon, opens, closes))
        points: list[Number] = [self._waypoint(stations, position) for position in range(len(stations))]
        if not opens and _is_short(first):
            points[0] = first
        if not closes and _is_short(last):
            points[-1] = last
        head = [points[0]] if opens or points[0] == first else self._burst(first, points[0])[::-1]
        tail = [points[-1]] if closes or points[-1] == last else self._burst(last, points[-1])

        start, end = stations[0].reach, stations[-1].reach
        steps = [self._step(first, points[0], "start", start, subtract(self.path[1], first))] if opens else []
        steps += [self._step(a, b, "end", start) for a, b in pairwise(head)]
        for (a, b), station in zip(pairwise(points), stations[1:], strict=True):
            if a != b:
                steps.append(self._step(a, b, "middle", station.reach))
        steps += [self._step(a, b, "start", end) for a, b in pairwise(tail)]
        if closes:
            steps.append(self._step(points[-1], last, "end", polygon[-1].reach, subtract(self.path[-2], last)))
        return steps

    def _without_singular_ends(self, polygon: list[Corner], opens: bool, closes: bool) -> list[Corner]:
        """The polygon from the edge of the first singular disk to that of the last."""
        head = self._singular_share(self.path[0], polygon[0], polygon[1]) if opens else None
        tail = self._singular_share(self.path[-1], polygon[-1], polygon[-2]) if closes else None
        if head and tail and len(polygon) == 2 and head[1] + tail[1] >= 1:
            return [_between(polygon[0], polygon[1], _share(arb(head[1] / (head[1] + tail[1]))))]
        inner = polygon[int(opens) : len(polygon) - int(closes)]
        if head and head[1] < 1:
            inner.insert(0, _between(polygon[0], polygon[1], head[0]))
        if tail and tail[1] < 1:
            inner.append(_between(polygon[-1], polygon[-2], tail[0]))
        return inner

    def _singular_share(self, point: Number, corner: Corner, toward: Corner) -> tuple[fmpq, fmpq]:
        """The usual and the largest share of the leg that a step from the singular point may take."""
        radius = clearance(corner.point, [s.ball() for s in self.equation.singular_points if s != point])
        leg, usual, longest = toward.point - corner.point, _USUAL, _LONGEST
        exponents = [family.least for family in self.equation.basis(point).classes]
        if not all(isinstance(number, Gaussian) for number in (point, *exponents)) and self.bits > 1000:
            # Here coefficients are as long as the terms, so a short step and a few more rational ones cost less.
            usual = longest = 2 ** -sqrt(self.bits / 500)
        allowed = self.swing + 4 * sum(
            abs(monomial.exponent.ball()) + 1 for monomial in self.equation.basis(point).monomials
        )
        shares = []
        for ratio in (usual, longest):
            share = _share(ratio * radius / abs(leg)) if radius.is_finite() else fmpq(1)
            while not self.equation.growth(corner.point + leg * share) * abs(leg) * share < allowed:
                share /= 2
            shares.append(share)
        return shares[0], shares[1]

    def _stations(self, polygon: list[Corner]) -> list[Corner]:
        stations = polygon[:1]
        for a, b in pairwise(polygon):
            done, share, leg = fmpq(0), fmpq(1), b.point - a.point
            growth = min(self.equation.growth(a.point + leg * t) for t in (0.2, 0.5, 0.8))
            limits.GROWTH.check(int(nearest_integer((growth * abs(leg)).min(arb(10) ** 100))))
            while done < 1:
                limits.STEPS.check(len(stations))
                here, swing = a.point + leg * done, self.swing * (1 + len(stations) // 32)
                previous, share = share, 1 - done
                if not self._fits(here, leg * share, _LONGEST, swing):
                    widest = 2 * _USUAL / (1 - _USUAL) * clearance(here, self.singular) / abs(leg)
                    share = min(_share(widest), share * fmpq(5, 8), 4 * previous)
                    while not self._fits(here, leg * share, _USUAL, swing):
                        share = _share(arb(share) * 0.85)
                done += share
                stations.append(_between(a, b, done))
        return stations

    def _fits(self, start: acb, move: acb, ratio: float, swing: int) -> bool:
        half = abs(move).mid() / 2
        if not half <= ratio * clearance(start + move / 2, self.singular):
            return False
        return all(half * self.equation.growth(start + move * t) < swing for t in (0, 0.5, 1))

    def _waypoint(self, stations: list[Corner], position: int) -> Gaussian:
        here = stations[position].point
        neighbours = [station.point for station in stations[max(position - 1, 0) : position + 2]]
        tolerance = clearance(here, self.singular + [p for p in neighbours if p is not here]) / 24
        return _near(here, tolerance, self.path[0], self.path[-1])

    def _burst(self, vertex: Number, waypoint: Number) -> list[Number]:
        """From the waypoint to a vertex with many digits, through approximations whose length triples."""
        points = [waypoint]
        with ctx.workprec(ctx.prec + self.bits):
            target = vertex.ball()
            scale, length = magnitude(abs(target - waypoint.ball())), 16
            while 8 * length < self.bits and not (isinstance(vertex, Gaussian) and vertex.height() < 3 * length):
                if (closer := _near(target, arb((1, scale - length)), vertex)) not in (points[-1], vertex):
                    points.append(closer)
                length *= 3
        return [*points, vertex]

    def _step(
        self, a: Number, b: Number, centre: Literal["start", "middle", "end"], reach: fmpq, way: Number | None = None
    ) -> Step:
        with ctx.workprec(ctx.prec + (0 if centre == "middle" else self.bits)):
            ends = a.ball(), b.ball()
            middle = {"start": ends[0], "middle": (ends[0] + ends[1]) / 2, "end": ends[1]}[centre]
            size = abs(ends[1] - ends[0]).abs_upper() / (2 if centre == "middle" else 1)
        point = b if centre == "end" else a
        others = [s.ball() for s in self.equation.singular_points if way is None or s != point]
        swing = float(self.equation.growth(middle if way is None else ends[centre == "start"]) * size)
        radius = min(clearance(middle, others), max(arb(1), size * 4).mid())
        rate = max(float((radius / size).log()) * log2(2.718281828), 0.5)
        spread = [float(m.exponent.ball().real) for m in self.equation.basis(point).monomials] if way else [0]
        loss = max(self.equation.order - 1, max(spread) - min(spread)) * rate + (0 if way else 3 * swing)
        if way:  # the i-th Taylor coefficient is divided by the i-th power of the size
            loss += (self.equation.order - 1) * max(-magnitude(size), 0)
        return Step(a, b, centre, reach, rate, int(loss), way)


def _is_short(point: Number) -> bool:
    return isinstance(point, Gaussian) and point.height() <= _SHORT_BITS


def _near(point: acb, tolerance: arb, *vertices: Number) -> Gaussian:
    """A short waypoint. It avoids a vertex like log(e), since no precision could tell a step to that from no step."""
    found = snapped(point, tolerance)
    if any(isinstance(vertex, Formula) and vertex.ball().overlaps(found.ball()) for vertex in vertices):
        return snapped(point + tolerance * 0.75, tolerance / 4)
    return found
