"""The two nodes that join sequences and series: `coefficients` and `generating`."""

from .forms import Operator
from .graph import Graph
from .limits import ORDER
from .ring import Fraction
from .sequence import Sequence, windowed
from .series import Equation, Series, from_theta, window
from .syntax import Fields, integer


def recurrence_of(equation: Equation) -> Operator:
    """The recurrence that the coefficients of a solution satisfy at every integer."""
    bottom = min(equation.shifts)
    equation.ring.budget.check(ORDER, equation.top - bottom)
    return [equation.q(s).at_line(1, -bottom) for s in range(bottom, equation.top + 1)]


def admit_coefficients(graph: Graph, fields: Fields) -> Sequence:
    def derive() -> None:
        if equation := admitted_with or series.equation:
            sequence.adopt(recurrence_of(equation), 0)

    series = fields.get("series", graph.series)
    sequence, admitted_with = windowed(graph.ring, series.term), series.equation
    sequence.derive = derive
    return sequence


def admit_generating(graph: Graph, fields: Fields) -> Series:
    def form() -> Fraction:
        known, z = sequence.recurrence(), ring.variable
        operator = from_theta(ring, [(known.order - i, p.at_line(1, -i)) for i, p in enumerate(known.operator)])
        equation, last = Equation(ring, operator), max(known.start, start) + known.order
        terms = series.up_to(last)
        right = ring.combine((equation.apply(terms, n), z**n) for n in range(start, last))
        return window(ring, operator, z, right)

    ring, sequence, start = graph.ring, fields.get("sequence", graph.sequence), fields.get("from", integer)
    sequence.require_defined(start, sequence.recurrence().start)
    series = Series(ring, sequence.term, form, start)
    return series
