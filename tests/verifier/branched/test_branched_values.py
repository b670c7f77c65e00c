"""The terms of branched nodes, and the limits on their parts."""

import pytest
from handwritten import stopped, verified
from handwritten_constants import ConstantDraft

from certdf.verifier import BeyondLimit


@pytest.fixture
def d():
    return ConstantDraft("a")


@pytest.mark.parametrize(("name", "sign"), [("besselj", "-"), ("besseli", "")])
def test_a_bessel_function_of_order_one_half_is_a_sine(d, name, sign):
    d.sqrt("2"), d.constant("Gamma", "3/2")
    row = [f"({top})/({bottom}*c0*c1)" for top, bottom in ((1, 1), (0, 1), (f"{sign}1", 6), (0, 1), (1, 120))]
    assert verified(d.starts_with(d.of_branched(name, "z", upper=["1/2"]), ("1/2", row))).verdict == "proved"


def test_an_integer_power_of_a_symbolic_one(d):
    assert verified(d.starts_with(d.root(d.root("z", "a"), "-2", "a"), ("-2*a", [1, 0]))).verdict == "proved"


def test_roots_of_different_indices_in_one_argument(d):
    node = d.root(d.add(d.lift("1"), d.root("z"), d.root("z", "1/4")), "-1", "0")
    starts = ("0", [1]), ("1/4", [-1]), ("1/2", [0]), ("3/4", [1])
    assert verified(d.starts_with(node, *starts)).verdict == "proved"


def test_a_part_with_a_pole_is_merged_and_ramified(d):
    pole = d.lift(d.divide(d.in_z("1"), d.in_z("z^2"), 2))
    total = d.add(d.lift("1"), pole, d.root("z"))
    assert verified(d.starts_with(total, ("-2", [1, 0, 1]), ("1/2", [1]))).verdict == "proved"
    assert verified(d.starts_with(d.root(total, "-1", "-2"), ("2", [1, 0, -1]), ("9/2", [-1]))).verdict == "proved"


def test_a_term_that_is_listed_too_low(d):
    stopped(d.starts_with(d.root("z"), ("1/2", [0])), "not the given value")


def test_a_difference_has_two_values(d):
    keys = {"left": d.root("z"), "right": d.lift("z"), "exponent": "1/2", "log": 0}
    stopped(d.claiming("branched_difference", **keys, values=["1"]), "two different")


def test_a_start_has_no_other_key(d):
    certificate = d.starts_with(d.root("z"), ("1/2", [1]))
    certificate["claim"]["starts"][0]["log"] = 0
    stopped(certificate, "log.* is not known")


def test_the_form_of_a_composition_needs_an_equation(d):
    outer = d.multiply(d.function("exp"), d.function("sin"))
    node = d.node("branched_compose", outer=outer, inner=d.root("z"), leading="1/2")
    stopped(d.same(node, node, ["1"]), "has no equation")


def test_a_fine_ramification_is_refused(d):
    node = d.of_branched("exp", d.root("z", "1/4097"), "1/4097")
    stopped(d.starts_with(node, ("0", [1])), "a shift or step", BeyondLimit)


def test_many_classes_of_exponents_are_refused(d):
    node = d.of_branched("exp", d.root("z", "1/1002"), "1/1002")
    stopped(d.starts_with(node, ("0", [1])), "the order", BeyondLimit)
