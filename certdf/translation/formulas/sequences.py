"""The functions whose argument is an index."""

from dataclasses import replace

from certdf import limits
from certdf.algebra import constants
from certdf.algebra.ratio import ZERO, Ratio, T, horner
from certdf.errors import Undecided
from certdf.holonomic.expressions import build, nodes
from certdf.holonomic.expressions.nodes import Line, Node
from certdf.holonomic.unrolling.terms import term_of
from certdf.language.diagnostics import undecided_at
from certdf.language.traversal import bound_variable, children, literal
from certdf.language.tree import Add, Call, Expression, Multiply, Name, Power
from certdf.translation import operations
from certdf.translation.formulas.falling import at_any_line
from certdf.translation.scope import Scope, Value, located
from certdf.translation.subexpressions import affine, constant, constant_power, integer, line, polynomial

_ARGUMENT = "_x"


def at_index(sequence: Node, index: Expression, scope: Scope, name: str) -> Value:
    """The sequence at an index that is linear in the variable of the scope."""
    position = line(index, scope, f"the index of {name}")
    with located(index):
        return term_of(sequence, position.offset) if position.step == 0 else at_any_line(sequence, position, name)


def named(call: Call, scope: Scope) -> Value:
    return at_index(nodes.Named(call.name), call.arguments[0], scope, call.name)


def harmonic(call: Call, scope: Scope) -> Value:
    order = integer(call.arguments[1], scope, "the order of harmonic") if len(call.arguments) > 1 else 1
    if order == 1:
        return named(call, scope)
    with located(call):
        summand = build.power(build.polynomial("sequence", T), -order)
    sums = nodes.Restricted((nodes.PartialSum(summand, Line(0, 1), Line(1, 0)),), 0)
    return at_index(sums, call.arguments[0], scope, call.name)


def gamma(call: Call, scope: Scope) -> Value:
    """Gamma, or a factorial."""
    argument = call.arguments[0]
    less_1 = argument if call.name == "factorial" else Add((argument, literal(-1)), span=argument.span)
    slope, offset = affine(less_1, scope) or (ZERO, ZERO)
    if offset.integer() is not None or slope.integer() is None:
        return at_index(nodes.FACTORIAL, less_1, scope, call.name)
    moving = (
        Multiply((literal(slope.integer() or 0), Name(scope.variable or "")), span=argument.span)
        if slope
        else literal(0)
    )
    with located(call):
        start = constants.value("Gamma", offset + 1)
    return at_index(nodes.Named("Gamma", offset + 1), moving, scope, call.name) if slope else start


def orthogonal(call: Call, scope: Scope) -> Value:
    index, *orders, argument = call.arguments
    degree = line(index, scope, f"the degree of {call.name}")
    parameters = tuple(constant(order, scope, f"a parameter of {call.name}") for order in orders)
    if degree.step == 0:
        family = nodes.Named(call.name, Ratio.symbol(_ARGUMENT), parameters)
        return _polynomial_at(family, degree.offset, argument, scope)
    point = constant(argument, scope, f"the last argument of {call.name}")
    return at_index(nodes.Named(call.name, point, parameters), index, scope, call.name)


def binomial_or_pochhammer(call: Call, scope: Scope) -> Value:
    make = nodes.Binomial if call.name == "binomial" else nodes.Pochhammer
    top, bottom = call.arguments
    length = line(bottom, scope, f"the second argument of {call.name}")
    if make is nodes.Pochhammer and length.step < 0:
        raise undecided_at(bottom, "the length of pochhammer must not fall as the index rises")
    slope, offset = affine(top, scope) or (None, ZERO)
    step = None if slope is None else slope.integer()
    if step == 0 and length.step == 0:
        with located(call):
            return term_of(make(0, offset, length), 0)
    if step is not None and scope.kind == "sequence":
        return make(step, offset, length)
    if length.step == 0:
        return _polynomial_at(make(0, Ratio.symbol(_ARGUMENT), length), 0, top, scope)
    raise undecided_at(top, f"the first argument of {call.name} must be p*{scope.variable} + c with an integer p")


def _polynomial_at(family: Node, index: int, argument: Expression, scope: Scope) -> Ratio:
    """One member of a family of polynomials, at a polynomial."""
    point = polynomial(argument, scope)
    if point is None:
        raise undecided_at(argument, "this argument must be a polynomial")
    with located(argument):
        if point.degree() < 1 and isinstance(family, nodes.Named):
            return term_of(replace(family, argument=point), index)
        member = term_of(family, index)
        if any(_ARGUMENT in atom.parameters for atom in constants.atoms_in(member)):
            raise Undecided("for an odd order this is no polynomial; write it with sqrt(1 - x^2)")
        limits.DEGREE.check(member.degree(_ARGUMENT) * point.degree())
        return horner(member.coefficients(_ARGUMENT), point)


def geometric(tree: Power, scope: Scope) -> Value:
    """c^(a*n + b) is c^b (c^a)^n."""
    base = constant(tree.base, scope, f"the base of a power with {scope.variable} in its exponent")
    exponent = affine(tree.exponent, scope)
    if exponent is None:
        raise undecided_at(tree.exponent, f"this exponent must be linear in {scope.variable}")
    slope, offset = exponent
    if not slope:
        return constant_power(base, offset, tree)
    # A plain exponent is kept as typed for the statement. No power of 0 can be split off: 0^n is undefined for n < 0.
    if not base or (slope.integer() in range(1, 10) and offset.integer() in range(-9, 10)):
        return at_index(nodes.Named("geometric", base), tree.exponent, scope, "the exponent")
    growth = nodes.Named("geometric", constant_power(base, slope, tree))
    return operations.multiply([constant_power(base, offset, tree), growth], scope)


def interlace(call: Call, scope: Scope) -> Value:
    strands, _, index = call.arguments
    inner = scope.inner("sequence", bound_variable(call))
    return at_index(nodes.Interlace(tuple(map(inner.node, children(strands)))), index, scope, "interlace")


def coefficient(call: Call, scope: Scope) -> Value:
    series, _, index = call.arguments
    node = scope.inner("series", bound_variable(call)).node(series)
    return at_index(nodes.Coefficients(node), index, scope, "a coefficient")


def factorial_or_zero(call: Call, scope: Scope) -> Value:
    """n! for n >= 0, and 0 before."""
    return at_index(nodes.Coefficients(nodes.Generating(nodes.FACTORIAL, 0)), call.arguments[0], scope, "n!")
