"""Quotients, roots, derivatives, integrals and compositions (spec/exact.md, Series and The form of each node)."""

from collections import defaultdict

from flint import fmpq

from ..kernel.budget import WORK
from ..kernel.forms import Form
from ..kernel.generators import Generators
from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.ring import ONE, ZERO, Fraction, Scalar
from ..kernel.stops import Rejection, require
from ..kernel.syntax import Fields, integer
from .scalars import Scalars
from .series import Series, window

# The largest numerator and denominator of an exponent whose power is written by a root with a relation.
LARGEST_ROOT = 64


def admit_divide(graph: Graph, fields: Fields) -> Series:
    """The valuation shows that the denominator is not 0."""
    numerator, denominator = fields.get("numerator", graph.series), fields.get("denominator", graph.series)
    return numerator.over(denominator, fields.get("valuation", integer))


def power_generator(generators: Generators, base: Form, exponent: Scalar, degree: int | None = None) -> Form:
    """x = base^α has the derivative α·x·base'/base. If α is 1/degree, then x^degree is the base."""
    (x,) = generators.new(1)
    image = generators.derivative(base).scaled(x * exponent).over(base)
    relation: Fraction | None = None if degree is None else x**degree - base.fraction
    return generators.define(x, image, relation)


def power_form(graph: Graph, base: Node, exponent: Scalar) -> Form:
    """For α = p/q in lowest terms, the q-th root exists too, and the power is its p-th power."""
    if not (isinstance(exponent, fmpq) and 2 <= exponent.q <= LARGEST_ROOT and abs(exponent.p) <= LARGEST_ROOT):
        return power_generator(graph.generators, base.form, exponent)
    degree = int(exponent.q)
    if (base, degree) not in graph.roots:
        graph.roots[base, degree] = power_generator(graph.generators, base.form, ONE / degree, degree)
    return graph.roots[base, degree].power(int(exponent.p))


def raised(graph: Graph, base: Series, exponent: Scalar, valuation: int) -> Series:
    """(c·z^v·(1 + u))^α is c^α·z^(vα)·(1 + u)^α, with the principal value of c^α."""
    base.require_valuation(valuation)
    low: fmpq = graph.ring.dot([(exponent, fmpq(valuation))])
    require(isinstance(low, fmpq) and low.q == 1, "the valuation of the power is not an integer")
    leading = Scalars(graph).power(base.term(valuation), exponent).scalar()

    def term(n: int) -> Scalar:
        return leading if n == low else base.power_term(series.terms, exponent, n)

    series = Series(graph.ring, term, lambda: power_form(graph, base, exponent), int(low))
    return series


def admit_raise(graph: Graph, fields: Fields) -> Series:
    """`raised` states its value, and `power_form` its form."""
    base, exponent = fields.get("base", graph.series), fields.get("exponent", graph.scalar)
    return raised(graph, base, exponent, fields.get("valuation", integer))


def admit_derivative(graph: Graph, fields: Fields) -> Series:
    """The derivative of the form, by the images of its generators."""
    child = fields.get("series", graph.series)

    def term(n: int) -> Scalar:
        return child.term(n + 1) * (n + 1)

    return Series(graph.ring, term, lambda: graph.generators.derivative(child.form), child.low - 1)


def admit_integral(graph: Graph, fields: Fields) -> Series:
    """The antiderivative without constant term: a new generator, whose image is the integrand."""
    child = fields.get("series", graph.series)
    require(not child.term(-1), "the integrand has a term in 1/z")

    def form() -> Form:
        image = child.form
        (x,) = graph.generators.new(1)
        return graph.generators.define(x, image)

    return Series(graph.ring, lambda n: child.term(n - 1) / n if n else ZERO, form, child.low + 1)


class Powers:
    """The coefficients of all powers of a series of positive valuation, column by column."""

    def __init__(self, series: Series) -> None:
        self.series = series
        self.columns: list[dict[int, Scalar]] = [{0: ONE}]

    def at(self, n: int) -> dict[int, Scalar]:
        """By k, the coefficient of z^n in g^k = g·g^(k − 1). It is 0 for each k that is left out, such as k > n."""
        ring = self.series.ring
        for m in range(len(self.columns), n + 1):
            products = defaultdict(list)
            for i, c in self.series.up_to(m).items():
                if i <= m:  # Later terms may be known already.
                    for k, value in self.columns[m - i].items():
                        products[k + 1].append((c, value))
            ring.budget.spend(WORK, 50 * len(self.series.terms))
            self.columns.append({k: ring.keep(ring.dot(pairs)) for k, pairs in products.items()})
        return self.columns[n]


def composition(generators: Generators, outer: Series, inner: Series, valuation: int) -> Series:
    """f(g) = Σ f_k·g^k, for a power series f = outer and a series g = inner of positive valuation.

    Putting g for z respects sums and products, and maps only 0 to 0. So if Σ p_j·f^(j) = 0, then the x_j = f^(j)(g)
    satisfy Σ p_j(g)·x_j = 0, with p_r(g) ≠ 0. By the chain rule x_j' = g'·x_(j+1). That is the window at g.
    """
    require(valuation >= 1, "the inner series does not have a positive valuation")
    inner.require_valuation(valuation)
    # `first_index` is the valuation, or None if there is no term up to z^(−1).
    require((outer.first_index(-1) or 0) >= 0, "the outer series has negative powers")
    ring, powers = outer.ring, Powers(inner)

    def term(n: int) -> Scalar:
        return ring.dot([(outer.term(k), value) for k, value in powers.at(n).items()])

    def form() -> Form:
        if outer.equation is None:
            raise Rejection("the outer series of a composition has no equation")
        return window(generators, outer.equation.operator, inner.form, right=Form(ring.lift(0)))

    return Series(ring, term, form)


def admit_compose(graph: Graph, fields: Fields) -> Series:
    """outer(inner). `composition` checks the conditions, and states why its form is a window of outer's equation."""
    outer, inner = fields.get("outer", graph.series), fields.get("inner", graph.series)
    return composition(graph.generators, outer, inner, fields.get("valuation", integer))
