"""Routes, their side conditions and their matrices (spec/numerical.md, Routes)."""

from functools import reduce
from math import factorial
from typing import Any

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq, fmpz

from ..kernel.budget import MEMORY, Limit
from ..kernel.stops import Rejection, located, require
from ..kernel.syntax import Fields, choice, integer, typed
from .balls import GUARD, PRECISION, pay
from .constants import Constant, Constants, rational
from .local_bases import Structure, X, Z, in_z
from .roots import ALGEBRAIC, Roots, overlapping, univariate
from .summation import Summation
from .tails import ROUGH, Majorant, magnitude

STEPS = Limit("the number of steps and vertices", 50_000)
LENGTH = Limit("the number of terms of a series", 20_000_000)
INVERSE = Limit("the length of an inverse series", 200_000)


def read_obstacles(fields: Fields, constants: Constants, structure: Structure) -> list[Roots]:
    apparent = dict.fromkeys(fields.each("apparent", constants.irreducible))
    for position, roots in enumerate(apparent):
        with located(f"apparent point {position}"):
            structure.require_apparent(roots)
    return [roots for roots in structure.singular if roots not in apparent]


class Step:
    """A step from `start`, where the path is at `begin`. `singular` is its centre, if that is a singular end."""

    def __init__(self, fields: Fields, constants: Constants, start: Constant, begin: fmpq, last: Constant | None):
        budget, to = constants.budget, fields.optional("to", constants.read)
        end = last or to
        if end is None or (to is None) == (last is None) or to and not to.parts:
            raise Rejection("a waypoint must be rational, and null exactly in the last step")
        self.start, self.end, self.begin, self.reach = start, end, begin, fields.get("reach", rational, budget)
        self.centre = fields.get("centre", choice, ["start", "end", "middle"])
        self.terms, self.inverse = fields.get("terms", integer, 0), fields.get("inverse", integer, 1)
        self.splitting = fields.get("splitting", typed, bool)
        fields.finish()
        budget.check(LENGTH, self.terms)
        budget.check(INVERSE, self.inverse)
        self.singular: Constant | None = None
        self.bits = sum(part.height_bits() for part in start.parts + end.parts)

    def frame(self) -> tuple[acb, acb, fmpz]:
        """The numerators of c and h, and their denominator. They are integers if the two ends are rational."""
        a, b, denominator = self.start.ball(), self.end.ball(), fmpz(1)
        if self.start.parts and self.end.parts and self.bits < ctx.prec:
            denominator = reduce(fmpz.lcm, [part.q for part in self.start.parts + self.end.parts])
            a, b = [acb(*[part * denominator for part in point.parts]) for point in (self.start, self.end)]
        if self.centre == "middle":
            return a + b, b - a, 2 * denominator
        return (a, b - a, denominator) if self.centre == "start" else (b, a - b, denominator)


class Route:
    """A route whose conditions 1 and 3 hold. The others are checked as its matrix is computed."""

    def __init__(self, value: Any, constants: Constants, structure: Structure, obstacles: list[Roots]) -> None:
        fields, self.structure, self.budget = Fields(value), structure, structure.budget
        self.budget.spend(STEPS, sum(len(typed(fields.unread.get(key, []), list)) for key in ("path", "steps")))
        self.path, entries = fields.each("path", constants.read, least=1), fields.each("steps", Fields)
        fields.finish()
        first, last, m = self.path[0], self.path[-1], len(self.path) - 1
        require(bool(entries) == (m > 0), "there must be steps exactly when the path has a segment")
        self.steps: list[Step] = []
        for position, entry in enumerate(entries):
            start, begin = (self.steps[-1].end, self.steps[-1].reach) if self.steps else (first, fmpq(0))
            with located(f"step {position}"):
                self.steps.append(step := Step(entry, constants, start, begin, last if entry is entries[-1] else None))
                require(begin <= step.reach <= m, "the reach falls, or is past the end of the path")
        with located("start of the path"):
            self.start_classes = structure.classes(first)
        with located("end of the path"):
            self.end_classes = structure.classes(last)
        if self.steps:
            self.admit_ends(self.steps[0], self.steps[-1])
        elif first.roots is None:
            require(abs(acb_poly(structure.p[-1])(first.ball())) > 0, "the point is not shown to be ordinary")
        for position, step in enumerate(self.steps):
            with located(f"step {position}"), ctx.workprec(self.fine_precision(step)):
                self.require_clear(step, obstacles)
        # The guard bits follow what the sums have lost so far. Any value is sound.
        self.precision, self.guard = ctx.prec, ctx.prec // 32 + 32

    def __str__(self) -> str:
        return " -> ".join(self.texts())

    def texts(self) -> list[str]:
        return [vertex.text.string for vertex in self.path]

    def method(self, other: "Route | None" = None) -> str:
        count = len(self.steps) + (len(other.steps) if other else 0)
        return f"series summed in ball arithmetic with bounded tails, in {count} step{'s' * (count != 1)}"

    def admit_ends(self, first: Step, last: Step) -> None:
        m = len(self.path) - 1
        require(last.reach == m, "the last reach is not the end of the path")
        if self.structure.vanishing(first.start):
            require(first.centre == "start", "the first step is not centred at the singular start")
            require(0 < first.reach <= 1, "the first step does not end on the first segment")
            first.singular = first.start
        if self.structure.vanishing(last.end):
            require(last.centre == "end", "the last step is not centred at the singular end")
            require(m - 1 <= last.begin < m, "the last step does not begin on the last segment")
            last.singular = last.end

    def fine_precision(self, step: Step) -> int:
        """Enough for the cancellation in h and in the P_i."""
        return 2 * ctx.prec + self.structure.height + min((self.structure.degree + 1) * step.bits, 1 << 14)

    def point(self, t: fmpq) -> acb:
        before, after = self.path[int(t.floor())].ball(), self.path[int(t.ceil())].ball()
        return before + (after - before) * (t - t.floor())

    def require_clear(self, step: Step, obstacles: list[Roots]) -> None:
        """Condition 3."""
        pay(self.budget, 20 + self.structure.degree, ctx.prec, ctx.prec)
        numerator, _, denominator = step.frame()
        centre, fine = numerator / denominator, ctx.prec
        between = self.path[int(step.begin.ceil()) : int(step.reach.floor()) + 1]
        points = [self.point(step.begin), self.point(step.reach), *[c.ball() for c in [step.start, step.end, *between]]]
        with ctx.workprec(ROUGH):
            radius = reduce(arb.max, [(point - centre).abs_upper() for point in points])
            for roots in obstacles:
                own = overlapping(roots.balls(fine), centre) if step.singular and step.singular.roots is roots else None
                clear = (
                    all(abs(root - centre) > radius for place, root in enumerate(roots.balls(bits)) if place != own)
                    for bits in (ROUGH, fine)
                )
                require(any(clear), "the disk around the step and its piece of the path may contain a singular point")

    def matrix(self, first: int = 0, count: int | None = None) -> acb_mat:
        """The product over `count` steps. A balanced one keeps the radii smallest."""
        count, order = len(self.steps) if count is None else count, self.structure.order
        self.budget.check(MEMORY, 2 * order**2 * ctx.prec * (4 + count.bit_length()))
        pay(self.budget, 8 * order**3, ctx.prec, ctx.prec)
        if count == 0:
            return acb_mat(order, order, 1)
        if count > 1:
            early = self.matrix(first, count // 2)
            return self.matrix(first + count // 2, count - count // 2) * early
        step = self.steps[first]
        with located(f"step {first}"):
            for _ in range(3):
                with ctx.workprec(self.precision + self.guard):
                    sides, rounding = self.fundamental(step)
                if (excess := magnitude(rounding) + self.precision - GUARD) <= 0:
                    break
                self.guard += excess + excess // 4 + 32
                self.budget.check(PRECISION, self.guard)
            if step.centre == "start":
                return sides[0]
            with ctx.workprec(self.precision + self.guard):
                inverse = sides[-1].inv(nonstop=True)
            require(all(c.is_finite() for c in inverse.entries()), "the step's matrix is not shown to be invertible")
            return inverse if step.centre == "end" else sides[0] * inverse

    def fundamental(self, step: Step) -> tuple[list[acb_mat], arb]:
        """F(1), and F(-1) too for a step centred in the middle. The rounding error of the sums comes with them."""
        structure, order, degree = self.structure, self.structure.order, self.structure.degree
        with ctx.workprec(self.fine_precision(step)):
            self.budget.check(MEMORY, 4 * (order + 1) * (degree + order + 1) * ctx.prec)
            pay(self.budget, 4 * order * (degree + order) ** 2, ctx.prec, ctx.prec // 8)
            centre, offset, denominator = step.frame()
            require(abs(offset) > 0, "the step is not shown to have a length")
            h, v, p = offset / denominator, structure.vanishing(step.singular) if step.singular else 0, []
            scales = [arb(denominator) ** (degree - k) for k in range(degree + 1)]
            for i, p_i in enumerate(structure.p):
                shifted = acb_poly([c * scale for c, scale in zip(p_i.numer().coeffs(), scales, strict=False)])
                shifted = shifted(acb_poly([centre, offset])) * (offset ** (order - i) * denominator**i)
                # The point is regular, so the coefficients that this drops are exactly 0.
                p.append(acb_poly(([0] * (order - i) + shifted.coeffs())[v:]))
        classes, logarithm = structure.ordinary, acb(0)
        if step.singular:
            at_start = step.centre == "start"
            classes = self.start_classes if at_start else self.end_classes
            logarithm = self.logarithm(h, step.singular, self.path[1 if at_start else -2])
        majorant, sides = Majorant(p, step.inverse, self.budget), (1, -1) if step.centre == "middle" else (1,)
        columns, rounding, unscale = [], arb(0), [h**-i for i in range(order)] * len(sides)
        for group in classes:
            pay(self.budget, 4 * order * (degree + order) * order + 1000 * bool(step.singular), ctx.prec, ctx.prec // 8)
            summation = Summation(p, group, sides, self.budget)
            jet = summation.taylor(majorant, step.terms, step.splitting)
            total = sum((part * (logarithm**k / factorial(k)) for k, part in enumerate(jet[-2::-1], 1)), jet[-1])
            rounding, power = rounding + summation.rounding, (summation.exponent * logarithm).exp()
            for (n, _), column in zip(group.columns(), total.transpose().tolist(), strict=True):
                scale = power * h**n
                columns.append([c * scale * unit for c, unit in zip(column, unscale, strict=True)])
        rows = acb_mat(columns).transpose().tolist()
        return [acb_mat(rows[k : k + order]) for k in range(0, len(rows), order)], rounding

    def logarithm(self, h: acb, centre: Constant, neighbour: Constant) -> acb:
        """The value of log h, by condition 4."""
        with ctx.workprec(2 * ctx.prec + sum(part.height_bits() for part in centre.parts + neighbour.parts)):
            d = neighbour.ball() - centre.ball()
            if not (d.real > 0 or d.imag > 0 or d.imag < 0 or d.imag.is_zero()):
                require(self.is_real(d, centre, neighbour), "the side of the branch cut cannot be decided")
                d = acb(d.real)
        require((h / d).real > 0, "the step leaves the singular point in another direction than the path")
        return d.log() + (h / d).log()

    def is_real(self, difference: acb, a: Constant, b: Constant) -> bool:
        """Whether b - a is certainly real: it is a root of a resultant, and each root that it may be is real."""
        if a.parts and b.parts:
            return a.parts[1] == b.parts[1]
        if a.roots is None or b.roots is None:
            return False
        f, g = a.roots.polynomial, b.roots.polynomial
        self.budget.check(ALGEBRAIC, degree := f.degree() * g.degree())
        bits = f.degree() * g.height_bits() + g.degree() * f.height_bits()
        pay(self.budget, 20 * degree**2, bits, bits)
        factors = self.structure.table.factor(univariate(in_z(f).resultant(in_z(g).compose(Z + X, X), "z")))
        candidates = [root for roots in factors for root in roots.balls(ctx.prec) if root.overlaps(difference)]
        return all(root.imag.is_zero() for root in candidates)
