"""The squares that show a closed form analytic outside the local disks (spec/closed-forms.md, The disk, Covering)."""

from typing import NamedTuple

from flint import acb, arb

from ..asymptotic.number_fields import widened
from ..kernel.budget import Limit
from ..kernel.node import Node
from ..kernel.stops import require
from .principal_values import NotAnalytic, Principal, evaluate

SQUARES = Limit("the number of squares that cover the disk", 300_000)
# No square is smaller than the least reach over this.
FINEST = 2**14
# A number above √2, so that a square lies within this many half sides of its centre.
CORNER = 1.5


class Disk(NamedTuple):
    """Where the model at a point, or at the origin, holds."""

    centre: acb
    reach: arb


class Square(NamedTuple):
    centre: acb
    half_side: arb

    def is_beyond(self, radius: arb) -> bool:
        return abs(self.centre) - CORNER * self.half_side > radius

    def is_in_inner_half(self, disk: Disk) -> bool:
        return abs(self.centre - disk.centre) + CORNER * self.half_side < disk.reach / 2

    def is_clear(self, f: Node) -> bool:
        try:
            evaluate(f, Principal(widened(self.centre, self.half_side), f.budget))
        except NotAnalytic:
            return False
        return True

    def quarters(self) -> list["Square"]:
        half = self.half_side / 2
        return [Square(self.centre + acb(x, y) * half, half) for x in (-1, 1) for y in (-1, 1)]


def cover(f: Node, radius: arb, disks: list[Disk]) -> int:
    """Require that the principal value of f is analytic on |z| ≤ radius outside the inner halves of the disks.

    Squares are split until each is beyond the radius, in an inner half, or clear. Returns the number of clear ones.
    """
    smallest = min(disk.reach.lower() for disk in disks) / FINEST
    waiting = [Square(acb(0), (2 * radius).upper())]
    clear = 0
    while waiting:
        square = waiting.pop()
        f.budget.spend(SQUARES, 1)
        if square.is_beyond(radius) or any(map(square.is_in_inner_half, disks)):
            continue
        if square.is_clear(f):
            clear += 1
            continue
        place = square.centre.str(6, radius=False)
        require(square.half_side > smallest, f"the function is not shown to be analytic near {place}")
        waiting += square.quarters()
    return clear
