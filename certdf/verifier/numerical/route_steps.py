"""The steps of a route, as they are read (spec/numerical.md, Routes)."""

from functools import reduce
from typing import NamedTuple

from flint import acb, ctx, fmpq, fmpz

from ..kernel.budget import Limit
from ..kernel.stops import Rejection, located, require
from ..kernel.syntax import Fields, choice, integer, typed
from .constants import Constant, Constants, rational

LENGTH = Limit("the number of terms of a series", 20_000_000)
INVERSE = Limit("the length of an inverse series", 200_000)


class Frame(NamedTuple):
    """The c and h of z = c + h·x, as numerators over one denominator."""

    centre: acb
    offset: acb
    denominator: fmpz


class Step(NamedTuple):
    """It goes from a = `start` to b = `end`, and covers the path from `begin` to `reach`."""

    start: Constant
    end: Constant
    begin: fmpq
    reach: fmpq
    centre: str
    terms: int
    inverse: int
    splitting: bool

    def bits(self) -> int:
        return self.start.bits() + self.end.bits()

    def frame(self) -> Frame:
        """Between short rational ends the numerators are integers, which keeps the P_i exact."""
        a, b, denominator = self.start.ball(), self.end.ball(), fmpz(1)
        start, end = self.start.parts, self.end.parts
        if start and end and self.bits() < ctx.prec:
            denominator = reduce(fmpz.lcm, [part.q for part in (*start, *end)])
            a = acb(start.real * denominator, start.imaginary * denominator)
            b = acb(end.real * denominator, end.imaginary * denominator)
        if self.centre == "start":
            return Frame(a, b - a, denominator)
        if self.centre == "end":
            return Frame(b, a - b, denominator)
        return Frame(a + b, b - a, 2 * denominator)


def read_end(fields: Fields, constants: Constants, last_vertex: Constant | None) -> Constant:
    """The step's waypoint. `last_vertex` is given for the last step alone, which ends there."""
    to = fields.optional("to", constants.read)
    if last_vertex and to is None:
        return last_vertex
    if last_vertex is None and to and to.parts:
        return to
    raise Rejection("a waypoint must be rational, and null exactly in the last step")


def read_step(fields: Fields, constants: Constants, start: Constant, end: Constant, begin: fmpq) -> Step:
    budget = constants.budget
    reach = fields.get("reach", rational, budget)
    centre = fields.get("centre", choice, ["start", "end", "middle"])
    terms = fields.get("terms", integer, 0)
    inverse = fields.get("inverse", integer, 1)
    splitting = fields.get("splitting", typed, bool)
    fields.finish()
    budget.check(LENGTH, terms)
    budget.check(INVERSE, inverse)
    return Step(start, end, begin, reach, centre, terms, inverse, splitting)


def read_steps(entries: list[Fields], constants: Constants, path: list[Constant]) -> list[Step]:
    """Each step starts where the one before ends, in the plane and on the path. The first starts at v_0."""
    m = len(path) - 1
    require(bool(entries) == (m > 0), "there must be steps exactly when the path has a segment")
    steps = []
    start, begin = path[0], fmpq(0)
    for position, entry in enumerate(entries):
        with located(f"step {position}"):
            end = read_end(entry, constants, path[-1] if entry is entries[-1] else None)
            step = read_step(entry, constants, start, end, begin)
            require(begin <= step.reach <= m, "the reach falls, or is past the end of the path")
        steps.append(step)
        start, begin = end, step.reach
    return steps
