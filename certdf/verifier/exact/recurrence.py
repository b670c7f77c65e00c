"""The known recurrence of a sequence, and its windows (spec/exact.md, Known operators and Windows)."""

from ..kernel.budget import SHIFT
from ..kernel.domains import Domain, from_index, where_at_least, where_nonzero
from ..kernel.forms import Form
from ..kernel.generators import Generators
from ..kernel.ring import Fraction, Operator, Ring
from ..kernel.syntax import Line


class Recurrence:
    """(L, N): on the domain n ≥ N the sequence is defined, L annihilates it, and L's last coefficient is not 0."""

    def __init__(self, ring: Ring, operator: Operator, start: int) -> None:
        """Adopt an operator that annihilates the sequence from `start` on. Afterwards p_0 is not the polynomial 0."""
        dropped = next(i for i, p in enumerate(operator) if p)
        self.ring, self.operator = ring, [p.at_line(1, -dropped) for p in operator[dropped:]]
        self.order = len(self.operator) - 1
        self.domain = from_index(start + dropped) & where_nonzero(self.operator[-1])
        self.start = self.domain.first
        self.windows: dict[int, list[Fraction]] = {}

    def form(self, generators: Generators, index: Line) -> Form:
        """The form of a(index), from the generators a(step·n + j) for j below the order.

        Later terms follow by solving the recurrence for its last term, and earlier ones for its first.
        """
        generators.ring.budget.check(SHIFT, max(index.step, abs(index.offset) - index.step - self.order))
        if self.order == 0:
            return Form(self.ring.lift(0), self.domain_for(index))
        values = self.window(generators, index.step)
        for q in range(index.offset - self.order + 1):
            values = [*values[1:], self.solved(self.operator, Line(index.step, q), values)]
        for q in range(-1, index.offset - 1, -1):
            values = [self.solved(self.operator[::-1], Line(index.step, q), values[::-1]), *values[:-1]]
        place = min(max(index.offset, 0), self.order - 1)
        return Form(values[place], self.domain_for(index))

    def domain_for(self, index: Line) -> Domain:
        """Going backwards, the recurrence must hold at the index, and its p_0 must not vanish from there on."""
        if index.offset >= 0:
            return self.domain
        backwards = self.domain & where_nonzero(self.operator[0])
        return self.domain & where_at_least(index, backwards.first)

    def window(self, generators: Generators, step: int) -> list[Fraction]:
        if step not in self.windows:
            self.windows[step] = generators.new(self.order)
            for j, generator in enumerate(self.windows[step]):
                generators.define(generator, self.form(generators, Line(step, step + j)))
        return self.windows[step]

    def solved(self, coefficients: Operator, index: Line, known: list[Fraction]) -> Fraction:
        """The value that the equation at this index gives to the term of its last coefficient."""
        return self.ring.lift(self.ring.solve([p.at_line(*index) for p in coefficients], known))
