"""A sequence that is defined by a recurrence and initial terms (spec/exact.md, Definitions)."""

from flint import fmpq

from ..kernel.budget import SHIFT
from ..kernel.domains import from_index
from ..kernel.forms import Form
from ..kernel.graph import Graph
from ..kernel.ring import ZERO, Scalar
from ..kernel.stops import require
from ..kernel.syntax import Fields, Line, integer, pair
from .recurrence import Recurrence
from .sequence import Sequence, unroll


class Definition:
    """Σ p_i(n) a(n + i) = right(n − offset) for n ≥ start. That is the certificate's equation at n − offset."""

    def __init__(self, graph: Graph, fields: Fields) -> None:
        self.graph, self.ring = graph, graph.ring
        self.name, self.offset = fields.get("name", graph.declare), fields.get("offset", integer)
        self.operator = [p.at_line(1, -self.offset) for p in fields.get("coefficients", graph.operator, "sequence")]
        self.order = len(self.operator) - 1
        self.right = fields.optional("right", graph.sequence)
        self.start = fields.get("from", integer) + self.offset
        initial = fields.each("initial", pair, graph.scalar, least=1)
        self.given, self.first = dict(initial), initial[0][0]
        require([m for m, _ in initial] == sorted(self.given), "the indices of the initial terms do not rise")
        self.unrolled = unroll(self.ring, self.operator, self.given, self.right_side)

    def right_side(self, n: int) -> Scalar:
        return self.right.term(n - self.offset) if self.right else ZERO

    def term(self, n: int) -> Scalar:
        require(n >= self.first, f"{self.name} is undefined at index {n}")
        return self.unrolled(n)

    def require_determined(self) -> None:
        """Conditions 1 and 2: each term is given, or follows from earlier ones."""
        require(self.start >= self.first, "the equation uses a term before the first")
        before_the_equation = range(self.first, self.start + self.order)
        at_roots = [n + self.order for n in self.operator[-1].integer_roots if n >= self.start]
        for free in (before_the_equation, at_roots):
            for m in free:
                require(m in self.given, f"the equation leaves {self.name}({fmpq(m)!s:.40}) free, and it is not given")

    def require_consistent(self) -> None:
        """Condition 3: the equation holds where its last term is given."""
        for m in self.given:
            if (n := m - self.order) >= self.start:
                left_side = self.ring.dot([(p.at(n), self.unrolled(n + i)) for i, p in enumerate(self.operator)])
                require(left_side == self.right_side(n), f"the given {self.name}({m}) contradicts the equation")

    def require_right_side(self, right: Sequence) -> None:
        """Condition 4: it is defined on the domain of its form, and is computed before that."""
        require(self.offset <= 0, "a recurrence with a right side has a positive offset")
        right.require_defined(self.start - self.offset, right.form.domain.first)

    def inhomogeneous_form(self, right: Sequence) -> Form:
        """The right side at n − offset is its form, shifted −offset times."""
        self.graph.budget.check(SHIFT, -self.offset)
        from_start = right.form.within(from_index(self.start - self.offset))
        shifted = self.graph.generators.shift_by(from_start, -self.offset)
        return self.graph.generators.recurrence_window(self.operator, shifted)


def admit_recurrence(graph: Graph, fields: Fields) -> Sequence:
    """Under conditions 1 to 4, exactly one sequence has the given terms and satisfies the equation."""
    definition = Definition(graph, fields)
    right = definition.right
    definition.require_determined()
    if right:
        definition.require_right_side(right)
    definition.require_consistent()

    def form() -> Form:
        if right:
            return definition.inhomogeneous_form(right)
        return sequence.recurrence().form(graph.generators, Line(1, 0))

    sequence = Sequence(graph.ring, definition.term, form)
    if right is None:
        sequence.known = Recurrence(graph.ring, definition.operator, definition.start)
    return sequence
