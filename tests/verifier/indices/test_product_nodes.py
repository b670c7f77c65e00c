"""The node `product`. Each forged identity holds at the indices that a weaker rule would compare."""

from fractions import Fraction
from math import prod

import pytest
from handwritten import Draft, stopped, verified

from certdf.verifier import BeyondLimit


def product(d, factor=None, linear=(), lower=(0, 1), upper=(1, 0)):
    forms = [{"form": [a, b, str(c)], "exponent": exponent} for a, b, c, exponent in linear]
    return d.node("product", factor=factor, linear=forms, lower=list(lower), upper=list(upper))


def test_catalan():
    d = Draft()
    left = product(d, linear=[(1, 1, 0, 1), (0, 1, 0, -1)], lower=(0, 2))
    assert verified(d.identity(left, d.named("catalan"), ["-4*n - 2", "n + 2"], 0)).statement == (
        "product((n + k)/k, k, 2, n) = catalan(n) for all n >= 0\nwhere products over reversed ranges are 1"
    )


def test_a_range_that_grows_at_both_ends():
    d = Draft("x")
    left, right = product(d, linear=[(0, 1, "x", 1)], lower=(-1, 0)), d.pochhammer(-1, "x", [2, 1])
    assert verified(d.identity(left, right, ["n^2 + 2*n - x^2 + 1", "1"], 0))


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"linear": [(0, 1, 0, 0)]}, "the exponent 0"),
        ({"linear": [(1, 2, 0, 1)]}, "does not divide"),
        ({"linear": [(1, 0, 1, 1)]}, "does not divide"),
        ({"linear": [(-1, 0, 1, 1)]}, "does not divide"),
        ({"linear": [(1, -2, 0, 1)]}, "does not divide"),
        ({"linear": [(0, 0, 0, 1)]}, "factor is 0"),
        ({"lower": (2, 0)}, "rises faster"),
        ({"factor": 0, "lower": (-1, 0)}, "falls"),
        ({"linear": [(0, 1, 0, 1), (0, 1, 0, -1)], "lower": (0, 0)}, r"undefined at \(0, 0\)"),
    ],
)
def test_a_product_that_is_not_admitted_or_not_defined(keys, reason):
    d = Draft()
    d.in_n("1")
    stopped(d.terms(product(d, **keys), [1]), reason)


@pytest.mark.parametrize("factor", [lambda d: d.named("factorial"), lambda d: d.in_n("0")])
def test_a_factor_without_a_form(factor):
    d = Draft()
    stopped(d.identity(product(d, factor(d)), d.in_n("1"), ["-1", "1"], 0), "0 or not a rational function")


@pytest.mark.parametrize("upper", [(1, 0), (1, -5)])
def test_a_pole_that_cancels_in_the_factor(upper):
    d = Draft()
    factor = d.ratio(d.in_n("n - 7"), d.in_n("n - 7"))
    stopped(d.identity(product(d, factor, upper=upper), d.in_n("1"), ["-1", "1"], 0), "undefined at index 7")


def test_a_pole_that_cancels_between_linear_factors():
    d = Draft()
    left = product(d, linear=[(0, 1, -7, 1), (0, 1, -7, -1)])
    stopped(d.identity(left, d.in_n("1"), ["-1", "1"], 0), r"undefined at \(7, 7\)")


def test_a_pole_that_stays_in_the_range():
    """No term is compared, so only the product's own check meets it."""
    d = Draft()
    left = d.multiply(d.in_n("0"), product(d, linear=[(0, 1, 0, -1)], lower=(0, 0)))
    stopped(d.identity(left, d.in_n("0"), ["1"], 0), "undefined")


def test_a_zero_that_leaves_the_range():
    """Π (k − 3) over n ≤ k ≤ n + 3 is 0 up to n = 3, and no further."""
    d = Draft()
    left = product(d, linear=[(0, 1, -3, 1)], lower=(1, 0), upper=(1, 3))
    d.annihilator(left, ["-n - 1", "n - 3"])
    stopped(d.identity(left, d.in_n("0"), ["-n - 1", "n - 3"], 0), "differ at index 4")


def test_a_range_that_starts_reversed():
    d = Draft()
    stopped(d.identity(product(d, d.in_n("2"), lower=(0, 5)), d.named("geometric", "2"), ["-2", "1"], 0), "differ")


def test_a_range_that_stays_reversed():
    d = Draft()
    left = product(d, linear=[(0, 1, 1, 1)], lower=(1, 2))
    stopped(d.identity(left, d.in_n("1"), ["-1", "1"], 0), "reversed")


def test_the_name_is_needed_only_where_it_is_shown():
    d = Draft("product")
    assert verified(d.terms(d.in_n("product"), ["product"]))
    stopped(d.terms(product(d), [1]), "needs the name product")


@pytest.mark.parametrize("lower", [(0, 2), (1, 0), (-1, 1)])
@pytest.mark.parametrize("linear", [[(0, 2, 1, 1)], [(2, 2, 1, -2), (0, 0, 3, 1)]])
def test_terms(linear, lower):
    d, ranges = Draft(), [range(lower[0] * n + lower[1], 2 * n - 2) for n in range(6)]
    factors = [[Fraction(a * n + b * k + c) ** e for k in ranges[n] for a, b, c, e in linear] for n in range(6)]
    assert verified(d.terms(product(d, linear=linear, lower=lower, upper=(2, -3)), map(prod, factors)))


def test_a_rational_factor():
    d = Draft()
    left = product(d, d.ratio(d.in_n("n^2 - 1"), d.in_n("n^2")), lower=(0, 2), upper=(1, 1))
    right = d.ratio(d.in_n("n + 2"), d.in_n("2*n + 2"))
    theorem = verified(d.identity(left, right, ["-n^2 - 4*n - 3", "n^2 + 4*n + 4"], 0))
    assert theorem.data["sides"][0] == "product((k^2 - 1)/k^2, k, 2, n + 1)"


def test_slopes_and_constants():
    d = Draft()
    left = product(d, linear=[(0, 2, -1, 1), (0, 0, 3, 1)])
    right = d.multiply(d.named("geometric", "6"), d.pochhammer(0, "1/2", [1, 0]))
    assert verified(d.identity(left, right, ["-6*n - 3", "1"], 0))


def test_a_factor_binds_its_own_index():
    d = Draft()
    inner = d.sum(d.in_n("n"), [0, 1], [1, 0])
    assert verified(d.terms(product(d, inner), [1, 1, 3])).data["subject"] == "product(sum(j, j, 1, k), k, 1, n)"


def test_an_unknown_key_of_a_linear_factor():
    d = Draft()
    node = product(d, linear=[(0, 1, 0, 1)])
    d.nodes[node]["linear"][0]["text"] = "k"
    stopped(d.terms(node, [1]), "is not known")


def test_limits():
    d = Draft()
    stopped(d.terms(product(d, upper=(1, 10**6)), [1]), "consecutive terms", BeyondLimit)
    d = Draft()
    node = product(d, linear=[(0, 1, 0, 1)], upper=(5000, 0))
    stopped(d.identity(node, node, ["1"], 0), "a shift or step", BeyondLimit)
