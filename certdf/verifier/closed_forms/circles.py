"""Proofs that two singular points are conjugate, or have one modulus (spec/closed-forms.md, Equal moduli)."""

from contextlib import suppress
from functools import cache, cached_property, reduce
from math import gcd
from typing import NamedTuple

from flint import acb, acb_series, arb, ctx, fmpq, fmpq_poly

from ..asymptotic.number_fields import TIED_BITS, TIED_LENGTH, Comparer, Number, height, nonzero, widened
from ..kernel.budget import Budget
from ..kernel.node import Node
from ..kernel.ring import ZERO
from ..kernel.stops import BeyondLimit, Rejection
from ..numerical.roots import RootTable
from .admissible import Derivation
from .principal_values import NotAnalytic, Principal, evaluate, truncation
from .singular_points import Point

ODD, EVEN = ("sin", "sinh", "atan", "atanh", "asin", "asinh"), ("cos", "cosh")


class Symmetry(NamedTuple):
    """g(ζz) = ζ^weight·g(z) for each ζ of modulus 1 with ζ^period = 1."""

    period: int
    weight: int


def common(one: Symmetry, other: Symmetry) -> Symmetry:
    """That of a sum."""
    return Symmetry(gcd(one.period, other.period, one.weight - other.weight), one.weight)


class Circles:
    """Sorts the points into classes whose moduli are proved equal. Points of different classes may tie as well."""

    def __init__(self, points: list[Point], budget: Budget) -> None:
        # A tie is only tried, so it has a budget of its own. Past that, no more ties are proved.
        self.points, self.budget = points, Budget(budget.effort)
        self.table, self.comparer, self.derivation = RootTable(self.budget), Comparer(self.budget), Derivation()
        self.symmetry = cache(self.symmetry)  # type: ignore[method-assign]
        self.conjugate = cache(self.conjugate)  # type: ignore[method-assign]
        self.number = cache(self.number)  # type: ignore[method-assign]

    @cached_property
    def classes(self) -> list[set[Point]]:
        classes: list[set[Point]] = []
        for point in self.points:
            joined = [members for members in classes if any(self.ties(point, other) for other in members)]
            classes = [members for members in classes if members not in joined]
            classes.append({point}.union(*joined))
        return classes

    def are_tied(self, one: Point, other: Point) -> bool:
        return one is other or any(one in members and other in members for members in self.classes)

    def conjugate(self, point: Point) -> Point | None:
        """The point that is proved to be the conjugate of this one. For a real point that is the point itself."""
        return next((other for other in self.points if self.is_image(point, other, ZERO, mirrored=True)), None)

    def ties(self, one: Point, other: Point) -> bool:
        if not abs(one.ball).overlaps(abs(other.ball)):
            return False
        if (square := explicit_square(one)) and square == explicit_square(other):
            return True
        with suppress(Rejection, BeyondLimit):  # A polynomial may be too large, or its roots too close.
            if self.is_turned(one, other, mirrored=False) or self.is_turned(one, other, mirrored=True):
                return True
            first, second = self.number(one), self.number(other)
            return bool(first and second and self.comparer.are_tied(first, second, by_modulus=True))
        return False

    def is_turned(self, one: Point, other: Point, mirrored: bool) -> bool:
        """Whether the other point is this one, or its conjugate, turned by a symmetry of their node."""
        if one.node is None:
            return False
        period, weight = self.symmetry(one.node)
        steps = period or 4 * abs(weight) or 1
        ratio = other.ball / (one.ball.conjugate() if mirrored else one.ball)
        nearest = (ratio.mid().arg() * steps / (2 * arb.pi()) + 0.5).mid().floor().unique_fmpz()
        return nearest is not None and self.is_image(one, other, fmpq(nearest, steps), mirrored)

    def is_image(self, one: Point, other: Point, turn: fmpq, mirrored: bool) -> bool:
        """Lemma 3: whether the other point is exp(2πi·turn) times this one, or times its conjugate."""
        image = (one.ball.conjugate() if mirrored else one.ball) * acb(2 * turn).exp_pi_i()
        if one.node is not other.node or one.times_pi != other.times_pi or not image.overlaps(other.ball):
            return False
        real, imaginary = one.parts[0], -one.parts[1] if mirrored else one.parts[1]
        quarters = 4 * turn * (self.symmetry(one.node).weight if one.node else 1)
        if quarters.q != 1 and (real, imaginary) != (0, 0):
            return False
        for _ in range(int(quarters.p % 4)):
            real, imaginary = -imaginary, real
        return (real, imaginary) == other.parts and (one.node is None or self.is_injective(one.node, image, other.ball))

    def is_injective(self, node: Node, one: acb, other: acb) -> bool:
        """On a square that holds both balls."""
        square = widened(other.mid(), abs(one - other.mid()).max(abs(other - other.mid())).abs_upper())
        with suppress(NotAnalytic), truncation(2):
            return nonzero(evaluate(node, Principal(acb_series([square, 1], prec=2), self.budget))[1])
        return False

    def symmetry(self, node: Node) -> Symmetry:
        keys = node.keys
        match keys["op"]:
            case "polynomial":
                return reduce(
                    common, [Symmetry(0, degree) for degree in keys["value"].coefficients] or [Symmetry(0, 0)]
                )
            case "add":
                return reduce(common, map(self.symmetry, keys["terms"]))
            case "negate":
                return self.symmetry(keys["operand"])
            case "multiply":
                left, right = self.symmetry(keys["left"]), self.symmetry(keys["right"])
                return Symmetry(gcd(left.period, right.period), left.weight + right.weight)
            case "divide":
                above, below = self.symmetry(keys["numerator"]), self.symmetry(keys["denominator"])
                return Symmetry(gcd(above.period, below.period), above.weight - below.weight)
            case "power":
                base = self.symmetry(keys["base"])
                return Symmetry(base.period, base.weight * keys["exponent"])
            case "raise":
                base, valuation = self.symmetry(keys["base"]), keys["valuation"]
                return Symmetry(gcd(base.period, base.weight - valuation), int(valuation * keys["exponent"]))
        period, weight = self.symmetry(keys["argument"])
        if keys["name"] in (*ODD, *EVEN):
            return Symmetry(gcd(period, 2 * weight), weight if keys["name"] in ODD else 0)
        return Symmetry(gcd(period, weight), 0)

    def number(self, point: Point) -> Number | None:
        """The point as an algebraic number, if its node is a small polynomial."""
        polynomial = self.derivation.polynomial(point.node) if point.node else fmpq_poly([0, 1])
        if polynomial is None or point.times_pi:
            return None
        real, imaginary = point.parts
        equation = (polynomial - real) ** 2 + imaginary**2 if imaginary else polynomial - real
        if len(equation) > 8 * TIED_LENGTH or len(equation) * height(equation) > TIED_BITS:
            return None
        found = [
            (roots, place)
            for roots in self.table.factor(equation)
            for place, root in enumerate(roots.balls(ctx.prec))
            if root.overlaps(point.ball)
        ]
        if len(found) != 1:
            return None
        roots, place = found[0]
        minimal = fmpq_poly(roots.polynomial) / roots.polynomial.leading_coefficient()
        return Number(minimal, lambda: roots.balls(ctx.prec)[place])


def explicit_square(point: Point) -> tuple[bool, fmpq] | None:
    """|ρ|² as a rational, times π² or not, if the point has no node or the node c·z."""
    slope = fmpq(1)
    if point.node:
        keys = point.node.keys  # Not its form, which an `equal` step may have replaced.
        if keys["op"] != "polynomial" or [*keys["value"].coefficients] != [1]:
            return None
        slope = keys["value"].coefficients[1]
    return point.times_pi, (point.parts[0] ** 2 + point.parts[1] ** 2) / slope**2
