"""The dominant solutions of a recurrence as the sources of a real form (spec/real-form.md, Sources)."""

from functools import cache, partial
from typing import Any

from flint import acb, ctx, fmpq

from ..asymptotic.analysis import Analysis
from ..asymptotic.number_fields import Number
from ..asymptotic.solutions import Solution
from ..kernel.syntax import Fields
from ..numerical.roots import overlapping
from .real_numbers import Quantity, value_at
from .waves import Expansion, Place, Size, Source


def quantity(number: Number) -> Quantity:
    return Quantity(number.ball, lambda: number)


def source_of(phi: Solution, constant: acb) -> Source:
    def root() -> acb:
        return phi.family.field.balls(ctx.prec)[phi.place]

    stretch = {fmpq(t, phi.q): quantity(c) for t, c in enumerate(phi.stretch, 1)}
    source = Source(constant, 0, phi.power, quantity(phi.rate), stretch, quantity(phi.exponent))
    for log, k in phi.support:
        exact = cache(partial(value_at, phi.family.series[log][k], phi.family.field, root))
        source.series[Place(fmpq(k, phi.q), fmpq(log))] = Quantity(phi.series[log][k], exact)
    return source


class SolutionSources(Expansion):
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.by_solution = {phi: source_of(phi, constant) for phi, constant in analysis.constants.items()}
        self.sources = list(self.by_solution.values())
        by_root = {(phi.family, phi.place): source for phi, source in self.by_solution.items()}
        for phi, source in self.by_solution.items():
            if not phi.real:
                roots = phi.family.field.balls(ctx.prec)
                source.conjugate = by_root.get((phi.family, overlapping(roots, roots[phi.place].conjugate())))
        error = source_of(analysis.leader, acb(0))
        error.exponent = Quantity(acb(analysis.floor))
        self.remainders = [Size(error, Place(fmpq(0), fmpq(0)))]

    def size(self, phi: Solution, k: int, log: int) -> Size:
        """That of H·x^k·log(n)^log."""
        return Size(self.by_solution[phi], Place(fmpq(k, phi.q), fmpq(log)))

    def read_source(self, value: Any) -> Source:
        fields = Fields(value)
        phi, _ = self.analysis.named(fields)
        fields.finish()
        return self.by_solution[phi]

    def compare_levels(self, one: Source, other: Source) -> int:
        """The analysis has proved that they are all on the top level."""
        return 0
