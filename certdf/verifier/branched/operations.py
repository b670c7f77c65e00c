"""The nodes that make branched series (spec/branched.md, Nodes). Each has the form that the node on series has."""

from flint import fmpq

from ..exact.function_table import BESSEL_SIGNS, ROWS
from ..exact.named_functions import applied, read_function
from ..exact.scalars import Scalars
from ..exact.series import Series, polynomial, window
from ..exact.series_definition import solution
from ..exact.series_ops import composition, power_form, raised
from ..kernel.forms import Form
from ..kernel.graph import Graph
from ..kernel.ring import ONE, Operator, Scalar
from ..kernel.stops import Rejection, require
from ..kernel.syntax import Fields
from .parts import Branched, Part, Ramified, integer_gap, lifted, no_form, scaled


def operand(graph: Graph, fields: Fields, key: str) -> Branched:
    return fields.get(key, graph.of_kind, Branched.kind)


def unit_of(node: Branched, leading: Scalar) -> Ramified:
    """The u with node = z^leading·u. It starts with a constant that is not 0, so the node is not 0."""
    unit = node.ramified(leading)
    unit.series.require_valuation(0)
    return unit


def in_steps(exponent: Scalar, degree: int) -> int:
    """The power of t that z^exponent is."""
    require(isinstance(exponent, fmpq) and (exponent * degree).q == 1, "the first exponent is not one of the series")
    return int(fmpq(exponent * degree).p)


def power_parts(graph: Graph, base: Branched, exponent: Scalar, leading: Scalar) -> list[Part]:
    """(z^λ·u)^α = z^(λα)·u^α. For z > 0 that is the principal power if λ is real, or if α is an integer."""
    is_integer = isinstance(exponent, fmpq) and exponent.q == 1
    require(is_integer or isinstance(leading, fmpq), "a root of a power that is not rational has no fixed branch")
    degree, unit = unit_of(base, leading)
    return Ramified(degree, raised(graph, unit, exponent, 0)).parts(graph.ring.dot([(leading, exponent)]))


def logarithm_parts(graph: Graph, argument: Branched, leading: Scalar) -> list[Part]:
    """log(z^λ·u) = λ·log z + log u for a real λ. The term of log u at t^n is that of t·u'/u, over n."""
    require(isinstance(leading, fmpq), "a logarithm of a power that is not rational has no fixed branch")
    ring, (degree, unit) = graph.ring, unit_of(argument, leading)
    first, rate = Scalars(graph).value("log", unit.term(0)).scalar(), scaled(unit, fmpq).over(unit, 0)
    series = Series(ring, lambda n: ring.divide(rate.term(n), fmpq(n)) if n else first, no_form)
    return [*Ramified(degree, series).parts(), *([Part(fmpq(0), 1, polynomial(ring, leading))] if leading else [])]


def bessel_parts(graph: Graph, sign: int, order: Scalar, argument: Branched, leading: Scalar) -> list[Part]:
    """The function at g is g^ν·H(g²), where 4t·H'' + 4(ν + 1)·H' ± H = 0 and H(0) = 1/(2^ν·Γ(ν + 1))."""
    ring, scalars, (degree, inner) = graph.ring, Scalars(graph), argument.ramified()
    first = 1 / (scalars.power(fmpq(2), order) * scalars.value("Gamma", order + 1))
    operator = [ring.lift(p) for p in (sign, 4 * (order + 1), 4 * ring.variable)]
    outer = solution(graph.generators, operator, [first.scalar()])
    entire = composition(graph.generators, outer, inner.times(inner), 2 * in_steps(leading, degree))
    factors = power_parts(graph, argument, order, leading), Ramified(degree, entire).parts()
    return Branched(ring, factors[0], no_form).times(Branched(ring, factors[1], no_form)).parts


def admit_branched(graph: Graph, fields: Fields) -> Branched:
    """A series, as a branched series with one part."""
    return lifted(fields.get("series", graph.series))


def admit_divide(graph: Graph, fields: Fields) -> Branched:
    """1/(z^λ·u) = z^(−λ)/u."""
    above, below = operand(graph, fields, "numerator"), operand(graph, fields, "denominator")
    inverse = Branched(graph.ring, power_parts(graph, below, -ONE, fields.get("leading", graph.scalar)), no_form)
    return Branched(graph.ring, above.times(inverse).parts, lambda: above.form.over(below.form))


def admit_raise(graph: Graph, fields: Fields) -> Branched:
    """`power_parts` states its value. As for a series, x' = α·x·base'/base, and x^q = base for α = 1/q."""
    base, exponent = operand(graph, fields, "base"), fields.get("exponent", graph.scalar)
    parts = power_parts(graph, base, exponent, fields.get("leading", graph.scalar))
    return Branched(graph.ring, parts, lambda: power_form(graph, base, exponent))


def admit_derivative(graph: Graph, fields: Fields) -> Branched:
    """Part by part."""
    child = operand(graph, fields, "series")
    return Branched(graph.ring, child.derived_parts(), lambda: graph.generators.derivative(child.form))


def composed_form(graph: Graph, operator: Operator, inner: Branched) -> Form:
    """The inner series is not constant, so the window of spec/exact.md applies."""
    return window(graph.generators, operator, inner.form, right=Form(graph.ring.lift(0)))


def admit_function(graph: Graph, fields: Fields) -> Branched:
    """A row of the table at g. In each case the value satisfies the row's equation at g.

    `leading` is the first exponent of g less its constant term, and for a logarithm that of g.
    """
    ring, (name, parameters) = graph.ring, read_function(graph, fields)
    argument, leading = operand(graph, fields, "argument"), fields.get("leading", graph.scalar)
    degree, inner = argument.ramified()
    if name == "log":  # The last coefficient of its equation is g, so g need only differ from 0.
        parts = logarithm_parts(graph, argument, leading)
    elif name in BESSEL_SIGNS and not inner.term(0) and integer_gap(ring, parameters.upper[0], fmpq(0)) is None:
        parts = bessel_parts(graph, BESSEL_SIGNS[name], parameters.upper[0], argument, leading)
    else:
        parts = Ramified(degree, applied(graph, name, parameters, inner, in_steps(leading, degree))).parts()
    operator = [ring.lift(p) for p in ROWS[name].equation(ring.variable, parameters)]
    return Branched(ring, parts, lambda: composed_form(graph, operator, argument))


def admit_compose(graph: Graph, fields: Fields) -> Branched:
    """A power series at a series in a root of z, whose first exponent `leading` is positive."""
    outer, inner = fields.get("outer", graph.series), operand(graph, fields, "inner")
    degree, series = inner.ramified()
    whole = composition(graph.generators, outer, series, in_steps(fields.get("leading", graph.scalar), degree))

    def form() -> Form:
        if outer.equation is None:
            raise Rejection("the outer series of a composition has no equation")
        return composed_form(graph, outer.equation.operator, inner)

    return Branched(graph.ring, Ramified(degree, whole).parts(), form)
