"""Singular points, exponents and logarithms, all decided exactly (spec/numerical.md, Deciding the structure)."""

from functools import reduce
from math import prod
from typing import NamedTuple

from flint import acb, acb_poly, ctx, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz

from ..kernel.budget import NUMBER, Limit
from ..kernel.ring import Operator
from ..kernel.stops import Rejection, require
from .balls import pay
from .constants import Constant
from .roots import ALGEBRAIC, Roots, RootTable, overlapping, univariate

ORDER = Limit("the order of an operator that is solved numerically", 100)
EXPONENT = Limit("the size of an exponent", 100_000)

PLANE = fmpq_mpoly_ctx.get(("z", "X"), "lex")
Z, X = PLANE.gens()


def in_z(polynomial: fmpq_poly) -> fmpq_mpoly:
    return PLANE.from_dict({(i, 0): c for i, c in enumerate(polynomial.coeffs())})


class Exponent(NamedTuple):
    """A root of a polynomial whose roots have their mean in [0, 1), plus an integer. Each number has one such form."""

    roots: Roots
    place: int
    shift: int

    def ball(self) -> acb:
        return self.roots.balls(ctx.prec)[self.place] + self.shift

    def rational(self) -> fmpq | None:
        polynomial = self.roots.polynomial
        return fmpq(-polynomial[0], polynomial[1]) + self.shift if polynomial.degree() == 1 else None


class Class(NamedTuple):
    """The least exponent λ, the multiplicity of each exponent λ + n by n, and the bound K on the logarithms."""

    least: Exponent
    free: dict[int, int]
    logs: int

    def columns(self) -> list[tuple[int, int]]:
        """The pairs (n, k) of the monomials."""
        return [(n, k) for n, multiplicity in self.free.items() for k in range(multiplicity)]


def monomials(classes: list[Class]) -> list[tuple[Exponent, int]]:
    return [(c.least._replace(shift=c.least.shift + n), k) for c in classes for n, k in c.columns()]


class Structure:
    """An operator over Q, with its denominators cleared, and its local structure at each point."""

    def __init__(self, operator: Operator, table: RootTable) -> None:
        self.table, self.budget, self.order = table, table.budget, len(operator) - 1
        require(self.order >= 1, "the operator has order 0")
        values = [c for p in operator for c in p.coefficients.values()]
        require(all(isinstance(c, fmpq) for c in values), "the operator has a parameter")
        self.degree = max(max(p.coefficients, default=0) for p in operator)
        self.budget.check(ORDER, self.order)
        self.budget.check(ALGEBRAIC, self.degree)
        denominators = {fmpq(c).q for c in values}
        self.budget.check(NUMBER, len(values) * sum(q.bit_length() for q in denominators))
        common = reduce(fmpz.lcm, denominators)
        self.p = [fmpq_poly([p.coefficients.get(j, 0) for j in range(self.degree + 1)]) * common for p in operator]
        self.height = max(p.numer().height_bits() for p in self.p)
        # The order v of the leading coefficient at the roots of each of its factors.
        self.singular = table.factor(self.p[-1])
        self.zero = Exponent(table.of(fmpq_poly([0, 1])), 0, 0)
        self.ordinary = [Class(self.zero, dict.fromkeys(range(self.order), 1), 1)]

    def vanishing(self, point: Constant) -> int:
        return self.singular.get(point.roots, 0) if point.roots else 0

    def recurrence(self, roots: Roots, count: int) -> list[fmpq_mpoly]:
        """The first Q_j(X) for h = 1, over Q[z]/(f), at the roots of f. They must be regular points."""
        f, v, r = fmpq_poly(roots.polynomial), self.singular.get(roots, 0), self.order
        count, bits = min(count, self.degree + r - v + 1), self.height + self.degree * roots.polynomial.height_bits()
        pay(self.budget, (r + 1) * (count + v) * (self.degree + r + 1) * len(f), bits, bits)
        q = [PLANE.constant(0)] * count
        for i, p in enumerate(self.p):
            falling = prod(X - k for k in range(i))
            for k in range(count + v - r + i):
                if coefficient := p % f:
                    require(k >= v - r + i, "the point is an irregular singular point")
                    q[k - v + r - i] += in_z(coefficient) * falling
                p = p.derivative() / (k + 1)
        return q

    def normal_form(self, roots: Roots) -> tuple[Roots, int]:
        """The roots less the integer that brings their mean into [0, 1), and that integer."""
        polynomial, degree = roots.polynomial, roots.polynomial.degree()
        shift = fmpq(-polynomial[degree - 1], degree * polynomial[degree]).floor()
        self.budget.check(EXPONENT, abs(shift))
        return self.table.of(fmpq_poly(polynomial)(fmpq_poly([shift, 1]))), int(shift)

    def exponent(self, constant: Constant) -> Exponent:
        if constant.roots is None:
            raise Rejection("an exponent is not algebraic")
        roots, shift = self.normal_form(constant.roots)
        return Exponent(roots, overlapping(roots.balls(ctx.prec), constant.ball() - shift), shift)

    def classes(self, point: Constant) -> list[Class]:
        if point.roots is None or point.roots not in self.singular:
            return self.ordinary
        (indicial,) = self.recurrence(point.roots, 1)
        f, (shared, layers) = point.roots.polynomial, rational_factor(indicial)
        # The norm of the rational factor is a power of it, so only the cofactor needs a resultant.
        cofactor = indicial / PLANE.from_dict({(0, i): c for i, c in enumerate(shared.coeffs())})
        degree = f.degree() * int(cofactor.degrees()[1])
        bits = max(c.height_bits() for c in cofactor.coeffs()) + f.height_bits()
        pay(self.budget, 20 * degree * f.degree() ** 2, bits * f.degree(), bits * f.degree())
        norm = shared * univariate(in_z(f).resultant(cofactor, "z")) if degree else shared
        found: dict[tuple[Roots, int], dict[int, int]] = {}
        with ctx.workprec(256 + min(ctx.prec, 4096) + 2 * (bits + norm.numer().height_bits())):
            derivatives = [sum((acb_poly(layer) * point.ball() ** k for k, layer in layers.items()), acb_poly())]
            for _ in range(self.order):
                derivatives.append(derivatives[-1].derivative())
            for roots, shift in map(self.normal_form, self.table.factor(norm)):
                for place, ball in enumerate(roots.balls(ctx.prec)):
                    certain = (i for i, q in enumerate(derivatives) if abs(q(ball + shift)) > 0)
                    if multiplicity := next(certain, self.order + 1):
                        found.setdefault((roots, place), {})[shift] = multiplicity
        total = sum(sum(shifts.values()) for shifts in found.values())
        require(total == self.order, "the multiplicities of the exponents cannot be decided")
        return [self.class_of(point.roots, Exponent(*key, min(shifts)), shifts) for key, shifts in found.items()]

    def class_of(self, roots: Roots, least: Exponent, shifts: dict[int, int]) -> Class:
        """The class with these multiplicities, with the least K if its exponents are rational."""
        free, total = {shift - least.shift: shifts[shift] for shift in sorted(shifts)}, sum(shifts.values())
        if (start := least.rational()) is None or len(free) == 1:
            return Class(least, free, total)
        # A vector u is the polynomial with u_k on X^(total - 1 - k), so that S multiplies it by X.
        q, f, cut = self.recurrence(roots, max(free) + 1), in_z(roots.polynomial), X**total
        # For each exponent so far, the last terms of a solution that starts there, newest first.
        windows: list[list[fmpq_mpoly]] = []
        lowest = total - max(free.values())
        for n in range(max(free) + 1):
            bits = max((c.height_bits() for window in windows for u in window[:2] for c in u.coeffs()), default=0)
            size = len(q) * (1 + len(windows)) * (total * len(roots.polynomial)) ** 2
            pay(self.budget, 4 * size + 20 * len(q) * len(q[0]), bits + self.height, bits + self.height)
            leading, *lower = [q_j.compose(Z, X + start + n - j) % cut for j, q_j in enumerate(q[: n + 1])]
            unit = leading / X ** free.get(n, 0)
            for window in windows:
                term = -sum((q_j * u for q_j, u in zip(lower, window, strict=False)), 0 * X) % cut % f
                if not term.is_zero():
                    term /= X ** free.get(n, 0)
                    lowest = min(lowest, *[int(power) for _, power in term.monoms()])
                    # Multiplying the earlier terms by the unit takes the place of dividing this one.
                    window[:] = [unit * u % cut % f for u in window]
                window[:] = [term, *window][: len(q)]
            if n in free:
                windows.append([X ** (total - free[n])])
        return Class(least, free, total - lowest)

    def require_apparent(self, roots: Roots) -> None:
        shared, _ = rational_factor(self.recurrence(roots, 1)[0])
        integers = [root for root, _ in shared.numer().roots() if root >= 0]
        require(len(integers) == self.order, "the exponents are not distinct integers >= 0")
        self.budget.check(EXPONENT, max(integers))
        least = self.zero._replace(shift=int(min(integers)))
        logs = self.class_of(roots, least, dict.fromkeys(map(int, integers), 1)).logs
        require(logs == 1, "a solution has a logarithm there")


def rational_factor(polynomial: fmpq_mpoly) -> tuple[fmpq_poly, dict[int, fmpq_poly]]:
    """The greatest factor that is free of z, and the coefficient of each power of z."""
    layers: dict[int, fmpq_poly] = {}
    for (k, i), c in polynomial.terms():
        layers.setdefault(int(k), fmpq_poly())[int(i)] = c
    return reduce(fmpq_poly.gcd, layers.values()), layers
