"""No rule may take an expression for non-zero, or for no integer, because it is so as a symbol."""

import pytest
from handwritten import stopped, verified
from handwritten_constants import ConstantDraft

from certdf.verifier import BeyondLimit


def sum_with(d, offset):
    factor = {"name": "linear", "arguments": [[0, 1, offset]], "exponent": -1}
    keys = {"polynomial": ["1"], "factors": [factor], "lower": [0, 0], "upper": [1, 0], "telescoper": None}
    return d.node("definite_sum", **keys)


FORGERIES = {
    "a refutation": lambda d, zero: d.difference(d.in_n(zero), d.in_n("0"), 0, [zero, "0"], 0),
    "a scalar's denominator": lambda d, zero: d.equates(f"({zero})/({zero})", "1"),
    "a sequence's denominator": lambda d, zero: d.terms(d.ratio(d.in_n(zero), d.in_n(zero)), [1]),
    "a valuation": lambda d, zero: d.terms(d.divide(d.in_z(zero), d.in_z(zero)), [1]),
    "an operator": lambda d, zero: d.identity(d.in_n("n"), d.in_n("n"), [zero], 0),
    "a leading coefficient": lambda d, zero: d.terms(d.recurrence(["-1", f"n - 40 + {zero}"], {0: "1"}), [1]),
    "a free coefficient": lambda d, zero: d.terms(d.differential([f"-7 + {zero}", "z"], []), [0]),
    "a simple root": lambda d, zero: d.terms(d.algebraic(["-z", zero, "1"], ["0"]), [0]),
    "a negative power": lambda d, zero: d.terms(d.named("geometric", zero), ["0"], -1),
    "a summand's pole": lambda d, zero: d.terms(sum_with(d, f"-50 + {zero}"), ["-1/50"]),
    "two exponents": lambda d, zero: d.starts_with(d.add(d.root("z", zero), d.lift("1")), ("0", [1]), (zero, [1])),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_zero_in_disguise(name):
    d = ConstantDraft()
    stopped(FORGERIES[name](d, d.hidden_zero()), "very near 0", BeyondLimit)


def test_a_reducible_relation_does_not_hide_a_zero():
    d = ConstantDraft()
    d.sqrt("4")
    stopped(d.equates("(c0^2 - 4)/(c0 - 2)", "c0 + 2"), "very near 0", BeyondLimit)
    stopped(d.equates("(1)/(c0 + 2)", "1/4"), "very near 0", BeyondLimit)


def test_a_tiny_number_is_not_zero():
    d = ConstantDraft()
    d.sqrt("2")
    node = d.named("geometric", "c0 - 1")
    a, b = 1, 0
    for _ in range(2000):
        a, b = 2 * b - a, a - b
    value = f"{b}*c0 + {a}".replace("+ -", "- ")
    assert verified(d.difference(node, d.in_n("0"), 2000, [value, "0"], 2000)).verdict == "refuted"


@pytest.mark.parametrize("root", [-3, 0, 1, 7, 1000, 10**12])
def test_an_integer_root_beside_irrational_ones(root):
    d = ConstantDraft("x")
    d.sqrt("2")
    leading = f"n^2 - {root}*n - c0*x*n + {root}*c0*x".replace("- -", "+ ").replace("+ -", "- ")
    certificate = d.terms(d.recurrence(["-1", leading], {-3: "1"}, start=-3), [1], -3)
    stopped(certificate, rf"leaves a\({root + 1}\) free")


def test_an_irrational_root_near_an_integer_is_none():
    d = ConstantDraft()
    d.constant("exp", "-200")
    assert verified(d.terms(d.recurrence(["-1", "n - 5 - c0"], {0: "1"}), [1])).verdict == "proved"


def test_an_integer_that_the_relations_show_in_a_summand():
    d = ConstantDraft()
    d.sqrt("2")
    stopped(d.terms(sum_with(d, "-c0^2"), ["0"], 2), "summand is undefined")


def test_sums_of_quotients_stay_short():
    d = ConstantDraft()
    d.sqrt("2")
    inverse = d.divide(d.in_z("1"), d.in_z("c0 + 1 - z - c0*z^2"))
    product = d.multiply(inverse, d.in_z("c0 + 1 - z - c0*z^2"))
    assert verified(d.terms(product, [1] + [0] * 60)).verdict == "proved"


@pytest.mark.parametrize(("offset", "is_stated"), [("c0^2 + c1^2 - 2", True), ("-c2^2", True), ("x", False)])
def test_the_convention_for_binomials_is_stated_for_an_integer_in_disguise(offset, is_stated):
    d = ConstantDraft("x")
    d.hidden_zero(), d.sqrt("2")
    assert ("negative lower" in verified(d.terms(d.binomial(0, offset, [0, -1]), [0])).statement) == is_stated
