import json

import pytest
from handwritten import stopped, verified
from handwritten_constants import ConstantDraft

from certdf.verifier import BeyondLimit, check_within
from certdf.verifier.kernel.budget import WORK, Budget

BESSEL = ["z", "1", "z"]


@pytest.fixture
def d():
    return ConstantDraft("a")


def test_an_identity_and_its_statement(d):
    root = d.root("z")
    statement = verified(d.same(d.multiply(root, root), d.lift("z"), ["1"])).statement
    assert statement.startswith("sqrt(z)*sqrt(z) = z as series in z at 0\nwhere each root or logarithm is expanded for")


def test_an_operator_that_does_not_annihilate(d):
    stopped(d.same(d.root("z"), d.lift("0"), ["-1", "z"]), "does not annihilate")


@pytest.mark.parametrize(
    ("make", "operator"),
    [
        (lambda d: d.root("z"), ["-1", "2*z"]),
        (lambda d: d.root("z", "-7/2"), ["7", "2*z"]),
        (lambda d: d.root("z", "a"), ["-a", "z"]),
        (lambda d: d.multiply(d.lift("z^9"), d.root("z", "a")), ["-a - 9", "z"]),
        (lambda d: d.of_branched("log", "z"), ["0", "1", "z"]),
        (lambda d: d.power(d.of_branched("log", "z"), 2), ["0", "1", "3*z", "z^2"]),
    ],
)
def test_each_part_is_compared_where_it_is_free(d, make, operator):
    stopped(d.same(make(d), d.lift("0"), operator), "a term that the operator leaves free")


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda d: d.root("z", leading="2"), "valuation is not 0"),
        (lambda d: d.root("z", leading="0"), "valuation is not 0"),
        (lambda d: d.root("0"), "valuation is not 0"),
        (lambda d: d.root("z", leading="a"), "not rational has no fixed branch"),
        (lambda d: d.root(d.root("z", "a"), leading="a"), "not rational has no fixed branch"),
        (lambda d: d.root(d.of_branched("log", "z"), leading="0"), "has a logarithm"),
        (lambda d: d.root(d.add(d.lift("1"), d.root("z", "a")), "-1", "0"), "do not differ by rationals"),
        (lambda d: d.root("2*z"), "not among the constants"),
        (lambda d: d.of_branched("log", "z", "a"), "not rational has no fixed branch"),
        (lambda d: d.of_branched("log", "z", "0"), "valuation is not 0"),
        (lambda d: d.of_branched("log", "3*z"), "not among the constants"),
        (lambda d: d.of_branched("exp", d.root("z"), "1/3"), "not one of the series"),
        (lambda d: d.of_branched("exp", d.root("z"), "a"), "not one of the series"),
        (lambda d: d.of_branched("exp", d.root("z"), "1"), "valuation is not 2"),
        (lambda d: d.of_branched("exp", d.root("z", "-1/2"), "-1/2"), "positive valuation"),
        (lambda d: d.of_branched("exp", d.root("z", "a"), "a"), "do not differ by rationals"),
        (lambda d: d.of_branched("besselj", "z", upper=["-1"]), "integer order >= 0"),
        (lambda d: d.node("branched_divide", numerator=d.lift("1"), denominator=d.lift("0"), leading="0"), "valuation"),
        (lambda d: d.node("branched_compose", outer=d.function("exp"), inner=d.lift("1"), leading="0"), "positive"),
        (lambda d: d.node("branched_derivative", series=d.in_z("z")), "not a branched series"),
        (lambda d: d.add(d.root("z"), d.in_z("z")), "cannot be combined"),
        (lambda d: d.coefficients(d.root("z")), "not a series"),
        (lambda d: d.lift(d.root("z")), "not a series"),
    ],
)
def test_a_node_that_is_not_admitted(d, make, reason):
    stopped(d.starts_with(make(d), ("0", [0])), reason)


def test_a_bessel_function_needs_an_argument_that_vanishes(d):
    d.constant("power", "2", "radical", upper=["1/2"]), d.constant("Gamma", "3/2")
    stopped(d.starts_with(d.of_branched("besselj", d.root("z", "-1"), "-1", ["1/2"]), ("0", [0])), "positive valuation")


@pytest.mark.parametrize("name", ["besselj", "besseli"])
@pytest.mark.parametrize(
    ("argument", "order", "start", "is_stated"),
    [
        ("-z - c0*z^2", "1/2", "1/2", True),
        ("(-z)/(2)", "1/2", "1/2", True),
        ("c0*z", "1/2", "1/2", True),
        ("z - c0*z^2", "1/2", "1/2", False),
        ("-z", "1", "1", False),
        ("1 - z", "1/2", "0", False),
    ],
)
def test_the_branch_of_a_bessel_function_is_stated(d, name, argument, order, start, is_stated):
    d.sqrt("-1"), d.sqrt("2"), d.sqrt("c0"), d.sqrt("-1/2"), d.constant("Gamma", "3/2")
    d.constant(name, "1", upper=["1/2"]), d.constant(name, "1", upper=["3/2"])
    node = d.add(d.of_branched(name, argument, upper=[order]), d.lift("0"))
    statement = verified(d.starts_with(node, (start, []), *[("0", [])] * (start == "1/2"))).statement
    assert ("each Bessel function is a power of its argument" in statement) == is_stated


def test_a_product_of_many_parts_is_paid_for(d):
    node = d.of_branched("exp", d.root("z", "1/29"), "1/29")
    budget = Budget(1)
    budget.spend(WORK, WORK.size - 10**8)
    with pytest.raises(BeyondLimit, match="node 4: the work"):
        check_within(json.dumps(d.starts_with(d.multiply(node, node), ("0", [1]))), budget)


def test_the_rules_for_series_take_no_branched_one(d):
    root = d.root("z")
    stopped(d.terms(root, [0]), "no terms by index")
    stopped(d.difference(root, root, 0, ["0", "1"]), "no terms by index")
    stopped(d.identity(root, root, ["1"]), "no terms by index")


def test_a_solution_with_a_logarithm(d):
    y = d.solution(BESSEL, ("0", [0], [1]))
    theorem = verified(d.starts_with(y, ("0", [0, 0, "1/4", 0, "-3/128"], [1, 0, "-1/4"])))
    assert "where y is the solution with z*y'' + y' + z*y = 0; y = (O(z)) + log(z)*(1 + O(z))" in theorem.statement


@pytest.mark.parametrize(
    ("coefficients", "starts", "reason"),
    [
        (["-1", "2*z"], [("1/3", [1])], "contradict the equation"),
        (["-1", "2*z"], [("1/2", [])], "leaves the coefficient of index 0 free"),
        (["-1", "2*z"], [("-3/2", [0, 0])], "leaves the coefficient of index 2 free"),
        (["-1", "2*z"], [("1/2", [1], [1])], "contradict the equation"),
        (["-1", "2*z"], [("1/2", [1]), ("3/2", [0])], "differ by an integer"),
        (["-1", "2*z"], [("1/2",)], "rows is empty"),
        (["-1", "2*z"], [], "initial is empty"),
        (["z^2 - 1", "z", "z^2"], [("-1", [1, 0, 0])], "contradict the equation"),
    ],
)
def test_first_terms_that_define_nothing(d, coefficients, starts, reason):
    stopped(d.starts_with(d.solution(coefficients, *starts), ("0", [0])), reason)


def test_a_right_side_needs_its_class(d):
    right = d.in_z("1")
    stopped(d.starts_with(d.solution(["-1", "2*z"], ("1/2", [1]), right=right), ("1/2", [1])), "no part can give")
    d.nodes.pop()
    y = d.solution(["-1", "2*z"], ("1/2", [1]), ("0", []), right=right)
    assert verified(d.starts_with(y, ("1/2", [1, 0]), ("0", [-1, 0]))).verdict == "proved"


@pytest.mark.parametrize(
    ("starts", "reason"),
    [
        ([("1/2", [1], [1])], "a part is not listed"),
        ([("1/2", [1]), ("0", [0])], "a part is not listed"),
        ([("3/2", [0]), ("0", [0], [1])], "an earlier term"),
        ([("1/2", [1, 1]), ("0", [0], [1])], "not the given value"),
        ([("1/2", [1]), ("0", [0], [1]), ("1/3", [1])], "not the given value"),
    ],
)
def test_wrong_terms(d, starts, reason):
    node = d.add(d.root("z"), d.of_branched("log", "z"))
    assert verified(d.starts_with(node, ("1/2", [1, 0]), ("0", [0], [1]))).verdict == "proved"
    stopped(d.starts_with(node, *starts), reason)


@pytest.mark.parametrize(
    ("exponent", "log", "values", "reason"),
    [
        ("1/2", 0, ["1", "1"], "two different"),
        ("1/2", 0, ["1", "0", "0"], "two different"),
        ("1/2", 0, ["0", "1"], "not the given values"),
        ("1/2", 1, ["1", "0"], "not the given values"),
        ("3/2", 0, ["1", "0"], "not the given values"),
        ("1/2", -1, ["1", "0"], "less than 0"),
    ],
)
def test_a_wrong_difference(d, exponent, log, values, reason):
    sides = {"left": d.root("z"), "right": d.lift("z")}
    true = d.claiming("branched_difference", **sides, exponent="1/2", log=0, values=["1", "0"])
    assert "they differ at sqrt(z), with the coefficients 1 and 0" in verified(true).statement
    stopped(d.claiming("branched_difference", **sides, exponent=exponent, log=log, values=values), reason)
