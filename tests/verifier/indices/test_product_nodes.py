"""The node `product`. Each forged identity holds at the indices that a weaker rule would compare."""

import pytest
from handwritten import Draft, stopped, verified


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


def test_a_pole_that_cancels_in_the_factor():
    d = Draft()
    factor = d.ratio(d.in_n("n - 7"), d.in_n("n - 7"))
    stopped(d.identity(product(d, factor), d.in_n("1"), ["-1", "1"], 0), "undefined at index 7")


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
