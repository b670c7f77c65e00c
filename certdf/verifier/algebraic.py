"""A series that is defined by a polynomial equation and first terms (spec/exact.md, Definitions)."""

from typing import Any

from .arithmetic import add
from .graph import Graph
from .limits import require
from .ring import Fraction
from .series import Series, polynomial
from .syntax import Fields


def admit_algebraic(graph: Graph, fields: Fields) -> Series:
    def form() -> Fraction:
        (y,) = ring.generators(1)
        p_z = ring.combine((ring.derivative(p), y**i) for i, p in enumerate(equation))
        p_y = ring.combine((p * i, y ** (i - 1)) for i, p in enumerate(equation) if i)
        return ring.define(y, -p_z / p_y, ring.combine((p, y**i) for i, p in enumerate(equation)))

    fields.get("name", graph.declare)
    ring, equation = graph.ring, fields.get("coefficients", graph.operator, "series")
    initial = fields.each("initial", graph.scalar, least=1)
    m, start = len(initial), ring.combine((c, ring.variable**k) for k, c in enumerate(initial))
    # P(z, start + w) is the sum of the taylor[j]·w^j.
    taylor = list(equation)
    for j in range(len(taylor)):
        for i in reversed(range(j, len(taylor) - 1)):
            taylor[i] += start * taylor[i + 1]
    q = [polynomial(ring, p) for p in taylor]
    require(len(q) > 1 and taylor[1] and q[1].low < m, "the initial terms do not single out a simple root")
    require(not taylor[0] or q[0].low >= m + q[1].low, "the initial terms contradict the equation")
    # Solving for the linear term gives each term of w from the earlier ones.
    series: Series = Series(ring, lambda k: initial[k] if k < m else -minus_w.term(k), form)
    w = Series(ring, series.term, lambda: series.form - start, m)
    others: Any = add([q[j].times(w.power(j)) for j in range(len(q)) if j != 1])
    minus_w = others.over(q[1], q[1].low)
    return series
