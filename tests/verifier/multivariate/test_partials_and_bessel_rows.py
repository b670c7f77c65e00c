"""The node `partial`, and Bessel functions as sequences in their order, against mpmath."""

import mpmath
import pytest
from handwritten import stopped, verified
from handwritten_terms import TermDraft, by_reading, member, recurrence, use

from certdf.verifier.exact.function_table import ROWS, Parameters
from certdf.verifier.exact.scalars import Scalars

POINT = {"a": mpmath.mpf(3) / 8, "b": mpmath.mpf(5) / 4}


def number(graph, value, constants):
    """At POINT, with these numbers for the constants."""
    given = POINT | {f"c{i}": constant for i, constant in enumerate(constants)}
    symbols = {position: given[name] for name, position in graph.symbols.items()}

    def evaluated(polynomial):
        return sum(int(c) * mpmath.fprod(x ** int(e[i]) for i, x in symbols.items()) for e, c in polynomial.terms())

    value = graph.ring.lift(value)
    return evaluated(value.numerator) / evaluated(value.denominator)


def partial(d, sequence, parameter="a"):
    return d.node("partial", sequence=sequence, parameter=parameter)


def bessel_draft(name, argument="a"):
    d = TermDraft("a", "b")
    for order in "01":
        d.constant(name, argument, upper=[order])
    return d, d.named(name, argument)


@pytest.mark.parametrize("name", ["besselj", "besseli"])
def test_a_bessel_row_and_its_derivative_at_orders_of_both_signs(name):
    (d, node), function, x = bessel_draft(name, "2*a"), getattr(mpmath, name), 2 * POINT["a"]
    slope = partial(d, node)
    graph, constants = d.graph(), [function(0, x), function(1, x)]
    for n in range(-3, 4):
        assert number(graph, graph.nodes[node].term(n), constants) == pytest.approx(function(n, x), rel=1e-9)
        expected = 2 * mpmath.diff(lambda t, n=n: function(n, t), x)
        assert number(graph, graph.nodes[slope].term(n), constants) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("name", ["besselj", "besseli"])
@pytest.mark.parametrize(
    ("order", "other"), [("0", "1"), ("1", "0"), ("2", "3"), ("-1", "0"), ("1/2", "3/2"), ("b", "b + 1")]
)
def test_the_slope_of_a_bessel_function_needs_one_other_order(name, order, other):
    d, function = TermDraft("a", "b"), getattr(mpmath, name)
    d.constant(name, "a", upper=[order]), d.constant(name, "a", upper=[other])
    graph = d.graph()
    orders = [number(graph, constant.upper[0], [1, 1]) for constant in graph.constants]
    (slope,) = ROWS[name].slopes(Scalars(graph), graph.scalar("a"), Parameters(graph.constants[0].upper, []))
    found = number(graph, slope, [function(nu, POINT["a"]) for nu in orders])
    assert found == pytest.approx(mpmath.diff(lambda t: function(orders[0], t), POINT["a"]), rel=1e-9)


def test_a_bessel_row_at_all_integers():
    def claim(name):
        d, node = bessel_draft(name)
        left, right = member(node, "n - 1") + member(node, "n + 1"), member(node, "n") * "(2*n)/(a)"
        return d.proves(left, right, "", by_reading("", use(n="n - 1")), recurrence(node, None))

    assert verified(claim("besselj")).statement.startswith(
        "besselj(n - 1, a) + besselj(n + 1, a) = besselj(n, a)*2*n/a for all integers n, m over Q(a)"
    )
    stopped(claim("besseli"), "does not hold")


def test_a_bessel_row_needs_its_constants_and_an_argument_other_than_0():
    d = TermDraft("a")
    stopped(d.terms(d.named("besselj", "a"), [1]), "not among the constants")
    d = TermDraft()
    stopped(d.terms(d.named("besselj", "0"), [1]), "denominator is zero")


CHAINS = {
    "exp": ([("exp", "a^2*b")], lambda a, b: [mpmath.exp(a * a * b)]),
    "power": ([("power", "a + b", "1/3")], lambda a, b: [mpmath.cbrt(a + b)]),
    "log of exp": (
        [("exp", "a"), ("log", "c0 + a")],
        lambda a, b: [mpmath.exp(a), mpmath.log(mpmath.exp(a) + a)],
    ),
    "wave": ([("sin", "3*a"), ("cos", "3*a")], lambda a, b: [mpmath.sin(3 * a), mpmath.cos(3 * a)]),
    "no slope is needed": ([("Gamma", "b")], lambda a, b: [mpmath.gamma(b)]),
    "an order in another parameter": (
        [("besselj", "a", "b + 1"), ("besselj", "a", "b")],
        lambda a, b: [mpmath.besselj(b + 1, a), mpmath.besselj(b, a)],
    ),
    "the first of two slopes": (
        [("sin", "a"), ("cos", "a"), ("Si", "a")],
        lambda a, b: [mpmath.sin(a), mpmath.cos(a), mpmath.si(a)],
    ),
}


@pytest.mark.parametrize("name", CHAINS)
def test_the_chain_rule(name):
    d, (declarations, constants) = TermDraft("a", "b"), CHAINS[name]
    for function, argument, *upper in declarations:
        last = d.constant(function, argument, upper=upper)
    node = partial(d, d.in_n(f"(n*{last}^2 + a)/({last}*a + 5)"))

    def reference(a):
        c = constants(a, POINT["b"])[-1]
        return (3 * c * c + a) / (c * a + 5)

    graph = d.graph()
    found = number(graph, graph.nodes[node].term(3), constants(**POINT))
    assert found == pytest.approx(mpmath.diff(reference, POINT["a"]), rel=1e-9)


@pytest.mark.parametrize(
    ("function", "argument", "upper", "lower", "reason"),
    [
        ("besselj", "b", ["a"], [], "an order of besselj depends"),
        ("hypergeom", "b", ["1/2"], ["a"], "an order of hypergeom depends"),
        ("Gamma", "a", [], [], "no derivative of Gamma"),
        ("polylog", "a", ["2"], [], "no derivative of polylog"),
        ("hypergeom", "a", ["1/2"], [], "no derivative of hypergeom"),
        ("sin", "a", [], [], "value of cos is needed"),
    ],
)
def test_a_constant_whose_derivative_is_not_known(function, argument, upper, lower, reason):
    """It is not 0, and it stands in the way only where it occurs."""
    d = TermDraft("a", "b")
    constant = d.constant(function, argument, upper=upper, lower=lower)
    stopped(d.terms(partial(d, d.in_n(constant)), [0]), reason)
    assert verified(d.terms(partial(d, d.in_n("a^2")), ["2*a"])).verdict == "proved"


def test_only_a_parameter_varies():
    for parameter, reason in [("Pi", "Pi is a number"), ("n", "not known"), ("c0", "not known")]:
        d = TermDraft("Pi")
        d.sqrt("2")
        stopped(d.terms(partial(d, d.in_n("Pi"), parameter), [1]), reason)


def test_the_derivatives_of_polynomials():
    d = TermDraft("a")
    node = partial(d, d.named("hermite", "a"))
    graph = d.graph()
    for n in range(5):
        expected = mpmath.diff(lambda a, n=n: mpmath.hermite(n, a), POINT["a"])
        assert number(graph, graph.nodes[node].term(n), []) == pytest.approx(expected, rel=1e-9)


def test_the_recurrence_of_a_derivative_has_a_right_side():
    """The derivative of aⁿ starts with 0, and (S − a) alone would keep it there."""

    def claim(right, operator, checked):
        d = TermDraft("a")
        power = d.named("geometric", "a")
        return d.identity(partial(d, power), d.multiply(d.in_n(right), power), operator, 0, checked)

    theorem = verified(claim("(n)/(a)", ["-a", "1"], [[0, "0"]]))
    assert theorem.statement == "diff(a^n, a) = n/a*a^n for all n >= 0 over Q(a)"
    stopped(claim("0", ["-a", "1"], [[0, "0"]]), "does not annihilate")
    stopped(claim("(-n)/(a)", ["-a", "1"], [[0, "0"]]), "does not annihilate")


def test_the_recurrence_of_a_derivative_starts_with_that_of_its_sequence():
    """No coefficient has the parameter, so only the domain tells that b(2) is free."""
    d = TermDraft("a")
    node = partial(d, d.recurrence(["-1", "1"], {0: "1", 1: "1", 2: "a"}, name="s", start=2))
    stopped(d.identity(node, d.in_n("0"), ["-1", "1"], 0, [[0, "0"]]), "differ at index 2")
