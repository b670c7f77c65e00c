"""The node `partial`: a derivative of a sequence (spec/multivariate.md, Derivatives in a parameter)."""

from functools import cache

from ..exact.function_table import ROWS, Parameters
from ..exact.scalars import Scalars
from ..exact.sequence import Sequence
from ..kernel.forms import Form, combination
from ..kernel.graph import Constant, Graph
from ..kernel.ring import ONE, Fraction, Scalar, is_written
from ..kernel.stops import Rejection, require
from ..kernel.syntax import Fields, Line, choice


class Derivation:
    """The derivative in one parameter, of which a constant may be a function."""

    def __init__(self, graph: Graph, parameter: int) -> None:
        self.graph, self.ring, self.parameter = graph, graph.ring, parameter
        self.of_constant = cache(self.by_the_chain_rule)

    def of(self, value: Scalar) -> Fraction:
        """For an element of K[n]. (a/b)' = (a' − (a/b)·b')/b."""
        ring, fraction = self.ring, self.ring.lift(value)
        above, below = (self.of_polynomial(Fraction(ring, p)) for p in (fraction.numerator, fraction.denominator))
        return (above - fraction * below) / Fraction(ring, fraction.denominator)

    def of_polynomial(self, value: Fraction) -> Fraction:
        ring, degrees = self.ring, value.numerator.degrees()
        slopes: dict[int, Scalar] = {self.parameter: ONE}
        slopes |= {
            c.position: self.of_constant(i) for i, c in enumerate(self.graph.constants) if degrees[c.position] > 0
        }
        return ring.combine((Fraction(ring, value.numerator.derivative(i)), slope) for i, slope in slopes.items())

    def by_the_chain_rule(self, number: int) -> Fraction:
        constant = self.graph.constants[number]
        orders = (self.of(order) for order in (*constant.upper, *constant.lower))
        require(not any(map(is_written, orders)), f"an order of {constant.function} depends on the parameter")
        inner = self.of(constant.argument)
        return self.slope(constant) * inner if is_written(inner) else inner

    def slope(self, constant: Constant) -> Fraction:
        """The derivative of its function, at its argument."""
        if constant.function == "exp":
            return constant.symbol
        if constant.function == "power":
            return constant.symbol * constant.upper[0] / constant.argument
        row, parameters = ROWS.get(constant.function), Parameters(constant.upper, constant.lower)
        if (
            row is None
            or row.slopes is None
            or not (slopes := row.slopes(Scalars(self.graph), constant.argument, parameters))
        ):
            raise Rejection(f"the table has no derivative of {constant.function}")
        return self.ring.lift(slopes[0])


def admit_partial(graph: Graph, fields: Fields) -> Sequence:
    """If Σ p_i·a(n + i) = 0, then the derivatives b of the terms have Σ p_i·b(n + i) = −Σ p_i'·a(n + i)."""
    sequence, name = fields.get("sequence", graph.sequence), fields.get("parameter", choice, graph.parameters)
    require(name != "Pi", "Pi is a number, in which there is no derivative")
    derivation = Derivation(graph, graph.parameters[name])

    def form() -> Form:
        known = sequence.recurrence()
        shifts = ((-derivation.of(p), known.form(graph.generators, Line(1, i))) for i, p in enumerate(known.operator))
        return graph.generators.recurrence_window(known.operator, combination(graph.ring, shifts))

    return Sequence(graph.ring, lambda n: derivation.of(sequence.term(n)).scalar(), form)
