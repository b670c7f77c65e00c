"""The `analysis` object: dominance, the constants and the error (3) (spec/asymptotic.md, Dominance)."""

from functools import cmp_to_key, reduce
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpz_poly

from ..exact.far_terms import far_terms, integral
from ..kernel.budget import Limit
from ..kernel.graph import Graph
from ..kernel.ring import Operator
from ..kernel.stops import Rejection, located, require
from ..kernel.syntax import Fields, integer
from ..numerical.balls import pay, working_precision
from ..numerical.constants import Constant, Constants, at_pi, rational
from ..numerical.roots import overlapping
from .casoratian import coordinates
from .families import SOLUTIONS, Family, require_complete
from .number_fields import Comparer, Number, widened
from .solutions import Bound, Solution

START = Limit("the start of an analysis", 10_000_000)
RAMIFICATION = Limit("the ramification", 24)


def over_integers(polynomials: Operator, what: str) -> list[fmpz_poly]:
    require(all(isinstance(unit, fmpq) for p in polynomials for unit, _ in p.parts), f"{what} has a parameter")
    return integral(polynomials)


class Analysis:
    """Once it is read, a(n) is the sum of constants[φ]·φ(n), within error(n)·|H*(n)|, where H* is that of `leader`."""

    def __init__(self, value: Any, graph: Graph) -> None:
        fields, self.graph, self.budget = Fields(value), graph, graph.budget
        self.reader, self.comparer = Constants(graph), Comparer(self.budget)
        self.node, self.precision = fields.get("node", graph.sequence), working_precision(fields, self.budget)
        recurrence = self.node.recurrence()
        operator, order = over_integers(recurrence.operator, "the recurrence"), recurrence.order
        require(order >= 1, "the recurrence has the order 0")
        self.start = fields.get("start", integer, max(recurrence.start, 4 * order + 4))
        self.q, self.depth = fields.get("ramification", integer, 1), fields.get("depth", rational, self.budget)
        require(self.depth > 0, "the depth is not positive")
        for limit, amount in ((SOLUTIONS, order), (START, self.start), (RAMIFICATION, self.q)):
            self.budget.check(limit, amount)
        self.families = fields.each("families", Family, self.reader, self.q)
        require_complete(self.families, operator)
        size = sum(f.degree * sum(map(len, f.series)) for f in self.families) + sum(map(len, operator))
        pay(self.budget, 20 * order * (size + order * (order + 200 * self.q)), self.precision, self.precision)

        with ctx.workprec(self.precision):
            self.solutions = [Solution(f, place, self.start) for f in self.families for place in range(f.degree)]
            self.solutions.sort(key=lambda phi: (phi.power, abs(phi.rate.ball).mid()))
            terms = self.unrolled(operator, recurrence.start)
            initial, self.coupling = coordinates(self.solutions, operator, self.start, terms)
            self.initial = dict(zip(self.solutions, initial, strict=True))
            self.vanishing: set[Solution] = set()
            self.enclose_top()
            for position, entry in enumerate(fields.each("zeros", Fields)):
                with located(f"zero {position}"):
                    self.remove(entry)
        fields.finish()

    def terms(self, indices: range) -> list[arb]:
        terms = map(self.graph.ring.lift, far_terms(self.node, indices))
        return [at_pi(self.graph, term.numerator) / at_pi(self.graph, term.denominator) for term in terms]

    def unrolled(self, operator: list[fmpz_poly], first: int) -> list[arb]:
        """The terms from N on, by the recurrence in balls. Radii grow by some bits a step, so guard bits are tried."""
        steps, wanted = range(first, self.start), ctx.prec
        for guard in (len(steps) << doubling for doubling in range(7)):
            pay(self.budget, 8 * len(steps) * len(operator), wanted + guard, 256)
            with ctx.workprec(wanted + guard + 64):
                terms = self.terms(range(first, first + len(operator) - 1))
                for n in steps:
                    earlier = sum(term * p(n) for term, p in zip(terms, operator, strict=False))
                    terms = [*terms[1:], -earlier / operator[-1](n)]
                if max(term.rad() for term in terms) * 2**wanted <= max(term.abs_lower() for term in terms):
                    break
        return terms

    def named(self, fields: Fields) -> tuple[Solution, Constant]:
        """The solution that `family` and `root` name, which must be a top one outside Z, and that root."""
        position, root = fields.get("family", integer, 0), fields.get("root", self.reader.read)
        require(position < len(self.families), f"there is no family {position}")
        family = self.families[position]
        require(root.roots is family.field, "the root does not belong to the field of the family")
        place = overlapping(family.field.balls(ctx.prec), root.ball())
        for phi in self.constants:
            if phi.family is family and phi.place == place:
                return phi, root
        raise Rejection("the solution is not among the dominant ones that remain")

    def remove(self, entry: Fields) -> None:
        """Add to Z the solution of an entry of `zeros`."""
        phi, _ = self.named(entry)
        from .zeros import require_zero

        require_zero(self, phi, entry)
        entry.finish()
        self.vanishing.add(phi)
        del self.constants[phi]
        if not self.constants:
            self.enclose_top()

    def rank(self, a: Solution, b: Solution) -> int:
        """0 for equal levels. Otherwise the first place at which they differ, from 1, negated if that of a is lower."""
        if a.power != b.power:
            return 1 if a.power > b.power else -1
        for place, pair in enumerate(zip([a.rate, *a.stretch[::-1]], [b.rate, *b.stretch[::-1]], strict=True), 2):
            if sign := self.comparer.order(*pair, by_modulus=place == 2):
                return sign * place
        return 0

    def slopes(self, phi: Solution, extra: arb) -> list[arb]:
        """The terms of the derivative of log(|H|·n^extra) at N, in the order of the level."""
        n, q = arb(self.start), self.q
        stretch = [c.ball.real * t / q * n ** fmpq(t - q, q) for t, c in enumerate(phi.stretch, 1)]
        return [phi.power * n.log(), abs(phi.rate.ball).log(), *stretch[::-1], (phi.exponent.ball.real + extra) / n]

    def require_monotone(self, phi: Solution, rank: int, extra: arb) -> None:
        """Condition 4, against |H*|·n^extra."""
        pairs = zip(self.slopes(phi, arb(0)), self.slopes(self.leader, extra), strict=True)
        first, *later = [a - b if rank > 0 else b - a for a, b in pairs][abs(rank) - 1 :]
        against = sum(term.min(arb(0)) for term in later)
        require(first + against > 0, "the order of dominance does not hold from the start")

    def enclose_top(self) -> None:
        """Check conditions 4 to 6 for the current Z, and apply the theorem."""
        start, remaining = self.start, [phi for phi in self.solutions if phi not in self.vanishing]
        require(remaining, "every constant vanishes")
        highest = max(remaining, key=cmp_to_key(self.rank))
        ranks = {phi: self.rank(phi, highest) for phi in self.solutions}
        exponents = {phi: phi.exponent.ball.real for phi in self.solutions if ranks[phi] == 0}
        self.leader = max(exponents, key=lambda phi: exponents[phi].mid())
        sigma = reduce(arb.max, [alpha - exponents[self.leader] for alpha in exponents.values()], arb(0)).upper()
        for phi in (phi for phi in self.solutions if ranks[phi]):
            self.require_monotone(phi, ranks[phi], sigma if ranks[phi] > 0 else arb(-self.depth))
        # The error (3) is O(|H*|·n^(floor − Re α*)).
        self.logs = max(len(family.series) - 1 for family in self.families)
        self.floor = exponents[self.leader] - self.depth + self.logs / arb(start).log()
        require(all(alpha > self.floor for alpha in exponents.values()), "the depth does not reach a dominant solution")

        total = (self.coupling * self.leader.decay * Bound(arb(1), sigma + self.depth).next(start)).total(start)
        require(len(ranks) * total < 1, "the residuals are too large for a contraction from the start on")
        sizes = {phi: abs(phi.scale(start) / self.leader.scale(start)) for phi in self.solutions}
        y = {phi: abs(self.initial[phi]) * sizes[phi] for phi in self.solutions}
        drift = total * sum(y[phi] for phi in self.solutions if ranks[phi] <= 0) / (1 - len(ranks) * total)
        balls = {phi: widened(self.initial[phi], drift / sizes[phi]) for phi in remaining if ranks[phi] == 0}
        self.constants: dict[Solution, acb] = {phi: acb(c.real) if phi.real else c for phi, c in balls.items()}
        # The right side of (3) at N, over |H*(N)|.
        d = {phi: drift + y[phi] if ranks[phi] < 0 else drift for phi in ranks}
        self.error = arb(sum(d[phi] * phi.majorant(0, fmpq(1, start)).value for phi in ranks))
        require(self.error.is_finite(), "the bound on the error is not finite")

    def peak(self, exponent: Number, target: Number, logs: int) -> arb | None:
        """The largest value of n^Re(exponent − target)·log(n)^logs over n ≥ N, or None if there is none."""
        order, log, gap = self.comparer.order(exponent, target), arb(self.start).log(), target.ball - exponent.ball
        if (order, logs) > (0, 0):
            return None
        log = log.max(logs / gap.real) if logs > 0 else log
        return (-gap.real * log).exp() * log**logs

    def remainder(self, omitted: dict[Solution, list[tuple[int, int]]], target: Number, logs: int) -> arb | None:
        """A bound on (3) and these terms u_lk, over |H*|·n^Re(target − α*)·log(n)^logs. None if that is too small."""
        n, lowest = arb(self.start), self.leader.exponent.plus(-self.depth)
        if not (self.floor <= target.ball.real or self.logs == 0 and self.comparer.order(lowest, target) <= 0):
            return None
        total = self.error * n ** (self.leader.exponent.ball - target.ball).real / n.log() ** logs
        for phi, places in omitted.items():
            pay(self.budget, 500 * len(places), ctx.prec, ctx.prec)
            for log, k in places:
                if (peak := self.peak(phi.exponent.plus(fmpq(-k, self.q)), target, log - logs)) is None:
                    return None
                total += abs(self.constants[phi] * phi.series[log][k]) * peak
        return total

    def method(self) -> str:
        order, vanishing = len(self.solutions), len(self.vanishing)
        text = f"a recurrence of order {order} compared with its approximate solutions from {self.graph.index} = "
        return f"{text}{self.start} on" + f"; the constant vanishes for {vanishing} of them" * bool(vanishing)
