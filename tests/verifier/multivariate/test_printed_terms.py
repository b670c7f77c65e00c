"""How terms, ranges and the legend are printed, and that no bound name captures another."""

import ast
from itertools import product

import pytest
from handwritten import stopped, verified
from handwritten_terms import (
    VALUE,
    Term,
    TermDraft,
    binomial,
    by_reading,
    catalan,
    coefficient,
    exponential,
    factorial,
    floor,
    gamma_ratio,
    harmonic,
    member,
    pochhammer,
    reciprocal_factorial,
    term,
    total,
)

from certdf.verifier import BeyondLimit

REVERSED = "sums over reversed ranges are 0"
NEGATIVE = "binomial coefficients with negative lower argument are 0"
RECIPROCAL = "the reciprocal of the factorial of a negative integer is 0"
SPECIAL = "each parameter is an indeterminate, and special values may be exceptions"
NESTED = "each coefficient is one of the Laurent series at 0 in its own letter, with the other letters fixed"


def printed(side, draft=None):
    """On an empty region any term can be stated."""
    return verified((draft or TermDraft("a")).proves(side, 0, "0 >= 1", None)).data["sides"][0]


def legend(certificate):
    return verified(certificate).statement.split("\nwhere ")[1:]


@pytest.mark.parametrize(
    ("side", "text"),
    [
        (term("(n^2*m*a + n^2*m - 3*m + a)/(a + 2)"), "((a + 1)*n^2*m - 3*m + a)/(a + 2)"),
        (term("n") - "m + 1", "n - (m + 1)"),
        (-term("-n"), "-(-n)"),
        (term("n + 1") * "-m", "(n + 1)*(-m)"),
        (Term("multiply", factors=[term(2), term("n"), term("m")]), "2*n*m"),
        (term("n") / (term("m") * 2), "n/(m*2)"),
        ((term("n") ** 2) ** -3, "(n^2)^(-3)"),
        (exponential(-1, "m - n + 1"), "(-1)^(m - n + 1)"),
        (exponential("1/2", "2*n"), "(1/2)^(2*n)"),
        (exponential("a + 1", "-n - 1"), "(a + 1)^(-n - 1)"),
        (factorial("2*n") * factorial("m"), "(2*n)!*m!"),
        (reciprocal_factorial("n - 1") * reciprocal_factorial("m - 1"), "1/(n - 1)!/(m - 1)!"),
        (term("n + 1") * reciprocal_factorial("m"), "(n + 1)/m!"),
        (2 / reciprocal_factorial("n"), "2/(1/n!)"),
        (reciprocal_factorial("n") ** 2, "(1/n!)^2"),
        (catalan("n + m"), "catalan(n + m)"),
        (gamma_ratio("-1/2", "n"), "Gamma(n - 1/2)/Gamma(-1/2)"),
        (binomial("n + a", "2*m") + pochhammer("-n", "m"), "binomial(n + a, 2*m) + pochhammer(-n, m)"),
        (harmonic("n") + harmonic("m + 1", 2) + harmonic("n", 0), "harmonic(n) + harmonic(m + 1, 2) + harmonic(n, 0)"),
        (floor(binomial("j^2", "n - 2*j"), "n + m", 3), "binomial(floor((n + m)/3)^2, n - 2*floor((n + m)/3))"),
        (coefficient(coefficient("(1)/(x - y)", "n"), "m", "y"), "coefficient(coefficient(1/(x - y), x, n), y, m)"),
        (total("k", "m", "n"), "sum(k, k, m, n)"),
        (total("k", "m", "n", infinite="lower"), "sum(k, k, -oo, n)"),
        (total("k", "m", "n", infinite="upper"), "sum(k, k, m, oo)"),
        (total("k", "m", "n", infinite="both"), "sum(k, k, -oo, oo)"),
        (total("k", 0, "n") * total("j", 0, "m", "j"), "sum(k, k, 0, n)*sum(k, k, 0, m)"),
    ],
)
def test_the_text_of_a_term(side, text):
    assert printed(side) == text


def test_a_polynomial_with_a_constant_is_printed_as_written():
    d = TermDraft()
    root = d.sqrt("2")
    assert printed(f"(n)/({root})", d) == "n/sqrt(2)"


@pytest.mark.parametrize(
    ("inequality", "text"),
    [
        ("n >= 3", "n >= 3"),
        ("n + 2*m <= -3", "n + 2*m <= -3"),
        ("m - 2*n >= 1", "m >= 2*n + 1"),
        ("2*n + 4*m >= -3", "n + 2*m >= -1"),
        ("1 >= 0", "0 <= 1"),
    ],
)
def test_the_text_of_a_range(inequality, text):
    assert verified(TermDraft().itself(1, inequality)).statement == f"1 = 1 for all integers n, m with {text}"


@pytest.mark.parametrize("name", ["r", "k2", "y"])
def test_a_sum_keeps_a_plain_name(name):
    assert printed(total("k", 0, "n", name=name), TermDraft(letters="x")) == f"sum({name}, {name}, 0, n)"


@pytest.mark.parametrize("name", ["n", "m", "a", "z", "x", "e", "b", "E", "pi", "k12", "k, 0, 1) + sum(1, k", ""])
def test_a_sum_loses_a_name_that_means_something_else(name):
    d = TermDraft("a")
    d.recurrence(["-1", "1"], {0: "1"}, name="b")
    assert printed(total("k", 0, "n", name=name), d) == "sum(k, k, 0, n)"


def test_a_free_variable_with_the_name_of_a_bound_one():
    d = TermDraft(variables="k j p q")
    side = total(total("k*j*p*q", 0, "p", "q", name="i"), 0, "k", "p", name="k")
    assert printed(side, d) == "sum(sum(k*j*i*k1, k1, 0, i), i, 0, k)"


def evaluated(node, scope):
    """The printed text as a reader takes it, with each name bound by the nearest sum."""
    match node:
        case ast.Call(func=ast.Name("sum"), args=[body, ast.Name(name), lower, upper]):
            indices = range(evaluated(lower, scope), evaluated(upper, scope) + 1)
            return sum(evaluated(body, scope | {name: k}) for k in indices)
        case ast.BinOp(left, ast.Add() | ast.Mult() as op, right):
            a, b = evaluated(left, scope), evaluated(right, scope)
            return a + b if isinstance(op, ast.Add) else a * b
    return scope[node.id] if isinstance(node, ast.Name) else node.value


def value_of(text, **scope):
    return evaluated(ast.parse(text, mode="eval").body, scope)


def inner_sum(d):
    """Σ_(i ≤ n) (i + 1), as a node of its own."""
    return d.sum(d.in_n("n + 1"), [0, 0], [1, 0]), lambda n: (n + 1) * (n + 2) // 2


NAMES = list(product([{}, {"name": "k"}, {"name": "j"}, {"name": "i"}], repeat=2))


@pytest.mark.parametrize(("outer", "inner"), NAMES)
def test_no_capture_between_sums_of_terms_and_of_nodes(outer, inner):
    """A sum node, around a node with two sums, around a node with a sum, around a sum node."""
    d = TermDraft()
    last, f = inner_sum(d)
    third = d.multivariate(total(member(last, "n + 2*k") * "n + 3*k", 0, "n", **inner))
    body = member(third, "k + 2*j") * "n + 5*k + 7*j"
    first = d.sum(d.multivariate(total(total(body, 0, "k", "j", **inner), 0, "n", **outer)), [0, 0], [1, 0])

    def g(n):
        return sum(f(n + 2 * k) * (n + 3 * k) for k in range(n + 1))

    expected = sum(g(k + 2 * j) * (n + 5 * k + 7 * j) for n in range(3) for k in range(n + 1) for j in range(k + 1))
    assert value_of(verified(d.terms(first, [expected], 2)).data["subject"], n=2) == expected


def test_a_name_inside_a_floor_is_not_captured():
    """The inner node sees the k of the sum node only within the text of its index."""
    d = TermDraft()
    inner = d.multivariate(floor(total("j + 2*k", 0, 1, name="k"), "n", 2))
    subject = verified(d.terms(d.sum(inner, [0, 0], [1, 0]), [2])).data["subject"]
    assert subject == "sum(sum(2*j + floor(k/2), j, 0, 1), k, 0, n)"


def test_a_node_at_another_index():
    d = TermDraft()
    node = d.reindex(d.multivariate(total(binomial("n^2 - n", "3*n - k"), 0, "n")), 2, 1)
    assert verified(d.terms(node, [0])).data["subject"] == (
        "sum(binomial((2*n + 1)^2 - (2*n + 1), 6*n - k + 3), k, 0, 2*n + 1)"
    )


@pytest.mark.parametrize(
    ("side", "without", "needing", "line"),
    [
        (total(1, "m", "n"), "n >= m - 1", "n >= m - 2", REVERSED),
        (total(total(1, "k", "m", "j"), 0, "n"), "n >= 0, m >= n - 1", "n >= 0, m >= n - 2", REVERSED),
        (binomial("n", "m"), "m >= 0", "m >= -1", NEGATIVE),
        (binomial("n + 1", "m"), "n >= -1", "n >= -2", NEGATIVE),
        (binomial("n", "m"), "n >= m + 1, m >= -1", "n >= m, m >= -1", NEGATIVE),
        (binomial("n^2 - 2", "m"), "m >= 0", "m >= -1", NEGATIVE),
        (binomial("(n)/(2)", "m"), "m >= 0", "m >= -1", NEGATIVE),
        (reciprocal_factorial("n"), "n >= 0", "n >= -1", RECIPROCAL),
    ],
)
def test_a_convention_is_stated_where_it_matters(side, without, needing, line):
    assert legend(TermDraft().itself(side, without)) == []
    assert legend(TermDraft().itself(side, needing)) == [line]


def test_conventions_that_do_not_matter():
    assert legend(TermDraft("a").itself(binomial("n + a", "m") + binomial("(2*n + 1)/(2)", "m"))) == []
    assert legend(TermDraft().itself(total(binomial("n", "k"), "m", "n", infinite="upper"), "n >= 0")) == []
    assert legend(TermDraft().itself(coefficient("x", "n") * coefficient("y", "m", "y"))) == []


def test_conventions_of_coefficients():
    assert legend(TermDraft().itself(coefficient(coefficient("(1)/(x - y)", "n"), "m", "y"))) == [NESTED]
    assert legend(TermDraft().itself(coefficient(binomial("x + n", "m"), 0))) == [NEGATIVE]


def test_the_legend_covers_both_sides():
    left, right = term(0) * total(1, 0, "n"), term(0) * reciprocal_factorial("m")
    assert legend(TermDraft().proves(left, right, "", by_reading())) == [REVERSED, RECIPROCAL]


def test_the_legend_of_a_refutation_is_for_its_point():
    d = TermDraft()
    assert legend(d.refutes(total(1, 0, "n"), 1, [-1, 0], [0, 1])) == []
    assert legend(d.refutes(total(1, 0, "n"), 1, [-2, 0], [0, 1])) == [REVERSED]


def test_the_legend_of_a_node_is_for_the_indices_in_use():
    d = TermDraft()
    node, other = d.multivariate(reciprocal_factorial("n")), d.multivariate(reciprocal_factorial("n - 1"))
    assert legend(d.terms(node, [1, 1])) == []
    assert legend(d.terms(node, [0, 1], -1)) == [RECIPROCAL]
    assert legend(d.terms(other, [0, 1])) == legend(d.terms(other, [1], 1)) == [RECIPROCAL]


def test_a_free_variable_with_an_unusual_name():
    certificate = TermDraft(variables="n i").itself("i")
    assert legend(certificate) == ["the name i stands only for an integer index"]


def test_the_definition_of_a_sequence_in_a_term():
    d = TermDraft()
    certificate = d.itself(member(d.recurrence(["-2", "1"], {0: "3"}), "n + m"), "n + m >= 0")
    assert verified(certificate).statement == (
        "a(n + m) = a(n + m) for all integers n, m with n + m >= 0\nwhere a(n + 1) - 2*a(n) = 0 for n >= 0; a(0) = 3"
    )
    certificate["claim"]["variables"][1] = "a"
    stopped(certificate, "used twice")


@pytest.mark.parametrize(
    ("body", "is_stated"),
    [
        (1 / term("x + a"), True),
        (term("x + a") ** -1, True),
        (term("(1)/(x + a)"), True),
        (exponential("x + a", "n"), True),
        (term("x") / "a", True),
        (1 / term("x + 1") * "a", False),
        (1 / term("a") * "x", False),
    ],
)
def test_a_parameter_that_may_move_a_pole(body, is_stated):
    assert legend(TermDraft("a").itself(coefficient(body, "m"))) == [SPECIAL] * is_stated


@pytest.mark.parametrize(("parameter", "lines"), [("a", [SPECIAL]), ("Pi", [])])
def test_a_parameter_inside_a_constant(parameter, lines):
    """At a = 0 this coefficient is 1."""
    d = TermDraft(parameter)
    pole = 1 / term(f"x + {d.constant('exp', parameter)} - 1")
    assert legend(d.proves(coefficient(pole, -1), 0, "", VALUE)) == lines


def test_the_text_of_a_sequence_is_paid_for_by_its_size():
    d = TermDraft()
    node = d.in_n("1")
    for _ in range(19):
        node = d.add(node, node)
    stopped(d.proves(member(node, "n"), 0, "0 >= 1", None), "number of nodes in the statement", BeyondLimit)
