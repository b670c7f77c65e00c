"""Where a path meets singular points: it is refused, or led around those that are apparent."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from certdf.algebra.decimals import dyadic, magnitude
from certdf.algebra.numbers import Gaussian, Number, rational
from certdf.algebra.numbers.arithmetic import apply, subtract
from certdf.continuation.equation import Equation
from certdf.errors import InputError, Undecided

_PRECISION = 128


class Corner(NamedTuple):
    """A corner of the polygon that is really followed, and the parameter of the path beside it."""

    point: acb
    reach: fmpq


class Crossing(InputError):
    """A path through a singular point that is not apparent."""

    def __init__(self, point: Number, path: Sequence[Number], detour: Sequence[Number]) -> None:
        self.point = point
        moved = " and ".join(dict.fromkeys(str(vertex) for vertex in path if vertex not in detour))
        super().__init__(
            f"the path passes through the singular point {point}, and certdf cannot continue through it."
            f' One path that avoids it is "{", ".join(map(str, detour))}"'
            + (f". It starts at {path[0]}, and passes beside the singular vertex {moved}" if moved else "")
        )


def snapped(point: acb, tolerance: arb) -> Gaussian:
    """A Gaussian rational with a small power of 2 as its denominator, within `tolerance` of the point."""
    unit = magnitude(tolerance) + 3
    while True:
        candidate = Gaussian(dyadic(point.real, unit), dyadic(point.imag, unit))
        if abs(candidate.ball() - point).mid() <= tolerance.mid():
            return candidate
        unit -= 1


def clearance(point: acb, others: Sequence[acb]) -> arb:
    return min((abs(point - other).mid() for other in others), default=arb("inf"))


def _foot(a: acb, b: acb, point: acb) -> tuple[arb, arb]:
    """The parameter of the nearest point of the segment, and the distance to it."""
    position = ((point - a) / (b - a)).real.max(arb(0)).min(arb(1))
    return position, abs(a + position * (b - a) - point)


def is_off_segment(a: Number, b: Number, point: Number) -> bool:
    """False if that cannot be shown."""
    with ctx.workprec(4 * _PRECISION):
        return a == b or bool(_foot(a.ball(), b.ball(), point.ball())[1] > 0)


def planning_precision(equation: Equation, path: Sequence[Number]) -> int:
    """Enough bits to resolve every segment, and every gap between the path and a singular point that is not 0."""
    precision = _PRECISION
    enough = 4 * _PRECISION + 4 * max(point.height() for point in (*path, *equation.singular_points))
    while True:
        with ctx.workprec(precision):
            balls = {point: point.ball() for point in (*path, *equation.singular_points)}
            pairs = [
                *pairwise(path),
                *((vertex, s) for vertex in path for s in equation.singular_points if vertex != s),
            ]
            blurred = [(a, b) for a, b in pairs if abs(balls[a] - balls[b]).rel_accuracy_bits() < 64]
            segments = [(a, b, s) for a, b in pairwise(path) for s in equation.singular_points if s not in (a, b)]
            feet = [] if blurred else [_foot(*(balls[point] for point in triple))[1] for triple in segments]
        if not blurred and all(
            foot.rel_accuracy_bits() >= 48 or (precision >= enough and not foot > 0) for foot in feet
        ):
            return precision
        if blurred and precision >= enough:
            for point in blurred[0]:
                if balls[point].rad() > 1e-9 * (1 + abs(balls[point])).mid():
                    raise Undecided(f"cannot evaluate {str(point)[:60]}, which may lie on a branch cut; simplify it")
            one, other = (str(point)[:60] for point in blurred[0])
            raise Undecided(f"cannot tell {one} from {other}; if they are equal, write both with radicals or root(...)")
        precision *= 2


def _crossed(equation: Equation, a: Number, b: Number) -> list[tuple[arb, Number]]:
    """The singular points strictly inside a segment, in order, with their parameters."""
    feet = [(*_foot(a.ball(), b.ball(), s.ball()), s) for s in equation.singular_points if s not in (a, b)]
    return sorted(((position.mid(), s) for position, distance, s in feet if not distance > 0), key=lambda pair: pair[0])


def corners(equation: Equation, path: Sequence[Number]) -> tuple[list[Corner], list[Number]]:
    """The polygon to follow, and the apparent singular points that it steps around."""
    found, apparent = [Corner(path[0].ball(), fmpq(0))], []
    for j, (a, b) in enumerate(pairwise(path)):
        inner_end = [s for s in equation.singular_points if s == b and j + 2 < len(path)]
        for position, point in [*_crossed(equation, a, b), *((arb(1), s) for s in inner_end)]:
            if not equation.is_apparent(point):
                raise Crossing(point, path, _avoiding(equation, path))
            apparent.append(point)
            found += _detour(equation, point, j + position, a, b, path[j + 2] if point == b else b)
        if not inner_end:
            found.append(Corner(b.ball(), fmpq(j + 1)))
    return found, apparent


def _detour(equation: Equation, point: Number, reach: arb, a: Number, b: Number, onward: Number) -> list[Corner]:
    centre, lengths = point.ball(), (abs(b.ball() - a.ball()), abs(onward.ball() - (b if point == b else a).ball()))
    radius = clearance(centre, [other.ball() for other in (*equation.singular_points, a, onward) if other != point]) / 8
    back, forward = ((end.ball() - centre).sgn() for end in (a, onward))
    side = (back + forward).sgn() if abs(back + forward) > 0.5 else forward * acb(0, 1)
    unit = magnitude(radius / max(length.mid() for length in lengths)) - 12
    reaches = reach - radius / lengths[0], reach, reach + radius / lengths[1]
    return [
        Corner((centre + radius * u).mid(), dyadic(t, unit))
        for u, t in zip((back, side, forward), reaches, strict=True)
    ]


def _avoiding(equation: Equation, path: Sequence[Number]) -> list[Number]:
    working = [path[0]]
    for j, vertex in enumerate(path[1:], 2):
        if j < len(path) and equation.is_singular(vertex):
            others = [other.ball() for other in (*equation.singular_points, working[-1]) if other != vertex]
            gap = clearance(vertex.ball(), others) / 2
            vertex = snapped(vertex.ball() + acb(0, gap), gap / 4)
        working += [*_apex(equation, working[-1], vertex), vertex]
    return working


def _apex(equation: Equation, a: Number, b: Number) -> list[Number]:
    """A vertex to the left of the segment if that is needed to miss every singular point."""
    if not _crossed(equation, a, b):
        return []
    middle, height = (a.ball() + b.ball()) / 2, (b.ball() - a.ball()) * acb(0, 0.5)
    while True:
        apex = snapped(middle + height, abs(height) / 8)
        if not (equation.is_singular(apex) or _crossed(equation, a, apex) or _crossed(equation, apex, b)):
            return [apex]
        height *= 0.75


def loop(equation: Equation, centre: Number, base: Number) -> list[Number]:
    """From the base straight towards the centre, once around it anticlockwise and around nothing else, and back."""
    centre, base = equation.respelled(centre), equation.respelled(base)
    with ctx.workprec(planning_precision(equation, [centre] if base == centre else [centre, base])):
        middle = centre.ball()
        others = [point.ball() for point in (*equation.singular_points, base) if point != centre]
        radius = (clearance(middle, others) if others else arb(2)) / 2
        outward = radius * (acb(1) if base == centre else (base.ball() - middle).sgn())
        square = [snapped(middle + outward * acb(0, 1) ** quarter, radius / 16) for quarter in range(5)]
        if base == centre:
            return [base, *square, base]
        distance = abs(base.ball() - middle)
        share = dyadic(radius / distance, magnitude(radius / distance) - 6)
    # Exactly on the segment: a rounded point could pass a singular point, or leave the base, on the wrong side.
    entry = apply("add", centre, apply("multiply", rational(share), subtract(base, centre)))
    return [base, entry, *square[1:4], entry, base]
