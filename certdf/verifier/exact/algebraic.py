"""A series that is defined by a polynomial equation and first terms (spec/exact.md, Definitions)."""

from typing import Any

from ..kernel.forms import Form
from ..kernel.generators import Generators
from ..kernel.graph import Graph
from ..kernel.ring import Fraction, Scalar
from ..kernel.stops import require
from ..kernel.syntax import Fields
from .arithmetic import add
from .series import Series, polynomial


def taylor_shift(equation: list[Fraction], start: Fraction) -> list[Fraction]:
    """The coefficients of P(z, start + w) as a polynomial in w, by repeated use of Horner's rule."""
    taylor = list(equation)
    for j in range(len(taylor)):
        for i in reversed(range(j, len(taylor) - 1)):
            taylor[i] += start * taylor[i + 1]
    return taylor


def root_generator(generators: Generators, equation: list[Fraction]) -> Form:
    """y has the relation P(z, y), and the image −P_z/P_y. By condition 1, P_y is not 0 at y."""
    ring, (y,) = generators.ring, generators.new(1)
    p = ring.combine((c, y**i) for i, c in enumerate(equation))
    p_z = ring.combine((generators.derivative(Form(c)).fraction, y**i) for i, c in enumerate(equation))
    p_y = ring.combine((c * i, y ** (i - 1)) for i, c in enumerate(equation) if i)
    return generators.define(y, Form(-p_z / p_y), relation=p)


def admit_algebraic(graph: Graph, fields: Fields) -> Series:
    """Let y_0 have the m first terms, and P_y(z, y_0) the valuation v < m. Let P(z, y_0) be 0 modulo z^(m + v).

    By Hensel's lemma there is then exactly one root y_0 + w with w = O(z^m).
    """
    fields.get("name", graph.declare)
    ring, equation = graph.ring, fields.get("coefficients", graph.operator, "series")
    initial = fields.each("initial", graph.scalar, least=1)
    m, y_0 = len(initial), ring.combine((c, ring.variable**k) for k, c in enumerate(initial))
    taylor = taylor_shift(equation, y_0)
    # P(z, y_0 + w) is the sum of the q[j]·w^j. The `low` of a non-zero polynomial is its valuation.
    q = [polynomial(ring, p) for p in taylor]
    require(len(q) > 1 and taylor[1] and q[1].low < m, "the initial terms do not single out a simple root")
    v = q[1].low
    require(not taylor[0] or q[0].low >= m + v, "the initial terms contradict the equation")

    def term(k: int) -> Scalar:
        return initial[k] if k < m else -minus_w.term(k)

    series: Series = Series(ring, term, lambda: root_generator(graph.generators, equation))
    w = Series(ring, series.term, lambda: series.form.minus(Form(y_0)), m)
    # Solving for the linear term gives each term of w from the earlier ones.
    others: Any = add([q[j].times(w.power(j)) for j in range(len(q)) if j != 1])
    minus_w = others.over(q[1], v)
    return series
