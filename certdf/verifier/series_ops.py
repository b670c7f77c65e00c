"""The nodes that are series (spec/exact.md, Series, Definitions and The form of each node)."""

from collections import defaultdict
from collections.abc import Callable
from math import prod
from typing import Any

from flint import fmpq

from .arithmetic import add
from .forms import Forms, Operator
from .graph import Graph
from .limits import DEGREE, ORDER, WORK, Rejection, require
from .ring import ONE, ZERO, Fraction, Scalar
from .series import Equation, Series, from_theta, polynomial, window
from .syntax import Fields, choice, integer

# The equation and the first coefficients of each function that has no `upper` or `lower`. Those of acos need Pi.
ELEMENTARY: dict[str, Callable[[Fraction], tuple[list[Any], list[Any]]]] = {
    "exp": lambda z: ([-1, 1], [1]),
    "log": lambda z: ([0, 1, 1 + z], [0, 1]),
    "sin": lambda z: ([1, 0, 1], [0, 1]),
    "cos": lambda z: ([1, 0, 1], [1, 0]),
    "sinh": lambda z: ([-1, 0, 1], [0, 1]),
    "cosh": lambda z: ([-1, 0, 1], [1, 0]),
    "asin": lambda z: ([0, -z, -z * z + 1], [0, 1]),
    "acos": lambda z: ([0, -z, -z * z + 1], [0, -1]),
    "asinh": lambda z: ([0, z, 1 + z * z], [0, 1]),
    "atan": lambda z: ([0, 2 * z, 1 + z * z], [0, 1]),
    "atanh": lambda z: ([0, -2 * z, -z * z + 1], [0, 1]),
}
FUNCTIONS = (*ELEMENTARY, "besselj", "hypergeom")


def admit_divide(graph: Graph, fields: Fields) -> Series:
    numerator, denominator = fields.get("numerator", graph.series), fields.get("denominator", graph.series)
    return numerator.over(denominator, fields.get("valuation", integer))


def constant_power(ring: Forms, c: fmpq, exponent: fmpq) -> Scalar:
    if c == 1:
        return ONE
    require(isinstance(exponent, fmpq), "the exponent is symbolic and the first coefficient is not 1")
    if exponent.q > 1:
        require(isinstance(c, fmpq) and c > 0, "the first coefficient is not a positive rational")
        ring.budget.check(DEGREE, exponent.q)
        root = fmpq(c.p.root(exponent.q), c.q.root(exponent.q))
        require(ring.power(root, int(exponent.q)) == c, "the root of the first coefficient is not rational")
        c = root
    return ring.power(c, int(exponent.p))


def admit_raise(graph: Graph, fields: Fields) -> Series:
    def term(n: int) -> Scalar:
        return leading if n == low else base.power_term(series.terms, exponent, n)

    def generator(power: Scalar, degree: int = 0) -> Fraction:
        b, (x,) = base.form, ring.generators(1)
        return ring.define(x, x * power * ring.derivative(b) / b, x**degree - b if degree else None)

    def form() -> Fraction:
        if not (isinstance(exponent, fmpq) and 2 <= exponent.q <= 64 and abs(exponent.p) <= 64):
            return generator(exponent)
        degree = int(exponent.q)
        if (base, degree) not in graph.roots:
            graph.roots[base, degree] = generator(ONE / degree, degree)
        return graph.roots[base, degree] ** int(exponent.p)

    ring, base, exponent = graph.ring, fields.get("base", graph.series), fields.get("exponent", graph.scalar)
    valuation = fields.get("valuation", integer)
    base.require_valuation(valuation)
    low: fmpq = ring.dot([(exponent, fmpq(valuation))])
    require(isinstance(low, fmpq) and low.q == 1, "the valuation of the power is not an integer")
    leading = constant_power(ring, base.term(valuation), exponent)
    series = Series(ring, term, form, int(low))
    return series


def admit_derivative(graph: Graph, fields: Fields) -> Series:
    ring, child = graph.ring, fields.get("series", graph.series)
    return Series(ring, lambda n: child.term(n + 1) * (n + 1), lambda: ring.derivative(child.form), child.low - 1)


def admit_integral(graph: Graph, fields: Fields) -> Series:
    def form() -> Fraction:
        image = child.form
        return ring.define(ring.generators(1)[0], image)

    ring, child = graph.ring, fields.get("series", graph.series)
    require(not child.term(-1), "the integrand has a term in 1/z")
    return Series(ring, lambda n: child.term(n - 1) / n if n else ZERO, form, child.low + 1)


def composition(outer: Series, inner: Series, valuation: int) -> Series:
    def term(n: int) -> Scalar:
        for m in range(len(powers), n + 1):
            products = defaultdict(list)
            for i, c in inner.up_to(m).items():
                for k, value in powers[m - i].items() if i <= m else ():
                    products[k + 1].append((c, value))
            ring.budget.spend(WORK, 50 * len(inner.terms))
            powers.append({k: ring.keep(ring.dot(pairs)) for k, pairs in products.items()})
        return ring.dot([(outer.term(k), value) for k, value in powers[n].items()])

    def form() -> Fraction:
        if outer.equation is None:
            raise Rejection("the outer series of a composition has no equation")
        return window(ring, outer.equation.operator, inner.form)

    require(valuation >= 1, "the inner series does not have a positive valuation")
    inner.require_valuation(valuation)
    require(next(iter(outer.up_to(-1)), 0) >= 0, "the outer series has negative powers")
    # powers[m][k] is the coefficient of z^m in inner^k.
    ring, powers = outer.ring, [{0: ONE}]
    return Series(ring, term, form)


def admit_compose(graph: Graph, fields: Fields) -> Series:
    outer, inner = fields.get("outer", graph.series), fields.get("inner", graph.series)
    return composition(outer, inner, fields.get("valuation", integer))


def solution(ring: Forms, operator: Operator, initial: list[Scalar], right: Series | None = None) -> Series:
    """The one power series y with these first coefficients and Ly = right."""

    def term(m: int) -> Scalar:
        return initial[m] if m < len(initial) else equation.solve(series.terms, m, side.term(m - equation.top))

    equation, side = Equation(ring, operator), right or polynomial(ring, ZERO)
    series = Series(ring, term, lambda: window(ring, operator, ring.variable, side.form))
    for m in equation.free_indices:
        require(m < len(initial), f"the equation leaves the coefficient of index {fmpq(m)!s:.40} free")
    given = series.up_to(len(initial) - 1)
    for n in range(min(side.low, -equation.top), len(initial) - equation.top):
        require(equation.apply(given, n) == side.term(n), f"the initial terms contradict the equation at index {n}")
    series.equation = None if right else equation
    return series


def admit_function(graph: Graph, fields: Fields) -> Series:
    ring, z, name = graph.ring, graph.ring.variable, fields.get("name", choice, FUNCTIONS)
    upper, lower = fields.each("upper", graph.scalar), fields.each("lower", graph.scalar)
    if name == "hypergeom":
        ring.budget.check(ORDER, len(upper) + len(lower))
        above, below = prod((z + a for a in upper), start=ring.lift(-1)), prod((z + b - 1 for b in lower), start=z)
        operator, initial = from_theta(ring, [(0, below), (1, above)]), [ONE]
    elif name == "besselj":
        require(not lower and len(upper) == 1 and str(upper[0]).isdigit(), "besselj needs one integer order >= 0")
        order = int(fmpq(upper[0]))
        ring.budget.check(DEGREE, order)
        operator, initial = [z * z - order**2, z, z * z], [ZERO] * order + [1 / (2**order * ring.rising(ONE, order))]
    else:
        require(not upper and not lower, f"{name} takes no upper or lower parameters")
        coefficients, values = ELEMENTARY[name](z)
        operator, initial = [ring.lift(p) for p in coefficients], [fmpq(value) for value in values]
    if name == "acos":
        initial[0] = graph.scalar("(Pi)/(2)")
    inner: Any = fields.get("argument", graph.series)
    if name == "log":
        inner = add([inner, polynomial(ring, -ONE)])
    return composition(solution(ring, operator, initial), inner, fields.get("valuation", integer))


def admit_differential(graph: Graph, fields: Fields) -> Series:
    fields.get("name", graph.declare)
    operator, right = fields.get("coefficients", graph.operator, "series"), fields.optional("right", graph.series)
    return solution(graph.ring, operator, fields.each("initial", graph.scalar), right)
