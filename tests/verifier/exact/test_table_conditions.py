"""The conditions of the rows of named functions and sequences, and the values that they look for."""

import pytest
from closed_form_drafts import admitted
from flint import fmpq
from handwritten import Draft, stopped, verified
from handwritten_constants import ConstantDraft

from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.exact.scalars import Scalars


@pytest.fixture
def d():
    return ConstantDraft("x")


def named(d, name, argument, *parameters):
    return d.node("named", name=name, argument=argument, parameters=list(parameters))


def test_a_polylogarithm_has_one_order(d):
    stopped(d.terms(d.function("polylog", upper=["2", "3"]), [0]), "does not take these")


@pytest.mark.parametrize("order", ["-1", "1/2", "x"])
def test_a_bessel_function_that_is_no_power_series(d, order):
    stopped(d.terms(d.function("besselj", upper=[order]), [0]), "only for an integer order")


@pytest.mark.parametrize(("order", "terms"), [("0", [1, 0, "-1/4"]), ("2", [0, 0, "1/8", 0, "-1/96"])])
def test_a_bessel_function_of_integer_order(d, order, terms):
    assert verified(d.terms(d.function("besselj", upper=[order]), terms)).verdict == "proved"


def test_a_bessel_function_has_no_cut_only_at_an_exact_integer_order(d):
    assert verified(d.equates(d.constant("besselj", "-1", upper=["1"]), "c0")).verdict == "proved"
    d.constant("besselj", "-1", upper=[d.hidden_zero()])
    stopped(d.equates("0", "0"), "off the cuts")


def test_the_associated_legendre_function_of_order_zero(d):
    assert verified(d.terms(named(d, "assoc_legendre", "2", "0"), [1, 2, "11/2"])).verdict == "proved"


@pytest.mark.parametrize("order", ["-1", "x"])
def test_an_associated_legendre_function_of_no_natural_order(d, order):
    stopped(d.terms(named(d, "assoc_legendre", "0", order), [0]), "not an integer >= 0")


def test_an_associated_legendre_function_of_high_order(d):
    stopped(d.terms(named(d, "assoc_legendre", "0", "4098"), [0]), "a shift or step", BeyondLimit)


def test_a_row_with_a_parameter_too_many(d):
    stopped(d.terms(named(d, "gegenbauer", "2", "1", "1"), [1]), "wrong number of parameters")


@pytest.mark.parametrize(
    ("name", "make"), [("jacobi", lambda d: named(d, "jacobi", "2", "1", "1")), ("erf", lambda d: d.function("erf"))]
)
def test_a_row_in_use_is_no_name(name, make):
    d = Draft(name)
    stopped(d.terms(make(d), [1]), f"{name} is used twice")


@pytest.mark.parametrize("first", [True, False])
def test_geometric_is_never_printed_and_so_may_be_a_name(first):
    d = Draft(*["geometric"] * first)
    d.named("geometric", "2")
    assert verified(d.terms(d.recurrence(["-1", "1"], {0: "1"}, name="a" if first else "geometric"), [1]))


def test_gamma_backwards(d):
    d.constant("Gamma", "1/3")
    theorem = verified(d.terms(d.named("Gamma", "1/3"), ["(-27*c0)/(80)", "(9*c0)/(10)", "(-3*c0)/(2)", "c0"], -3))
    assert theorem.statement.startswith("Gamma(n + 1/3) = ")


def test_gamma_stops_before_a_pole(d):
    stopped(d.terms(d.named("Gamma", "1"), [0], -1), "undefined at index -1")


@pytest.mark.parametrize(
    ("function", "point"), [("erf", 0), ("exp", -1), ("log", -1), ("log", 0), ("Gamma", 0), ("Gamma", -1)]
)
def test_a_value_that_is_not_plain(function, point):
    with pytest.raises(Rejection, match="not among the constants"):
        Scalars(admitted(lambda d: None)).value(function, fmpq(point))


def test_plain_values():
    scalars = Scalars(admitted(lambda d: None))
    assert [scalars.value(name, fmpq(0)).scalar() for name in ("exp", "cos", "sin")] == [1, 1, 0]
    assert scalars.power(fmpq(1), scalars.ring.variable).scalar() == 1
    assert scalars.power(fmpq(1, 4), fmpq(1, 2)).scalar() == fmpq(1, 2)


def test_a_value_is_not_that_of_another_function(d):
    d.constant("sin", "1")
    stopped(d.terms(d.function("exp", d.in_z("z + 1")), ["c0"]), "not among the constants")


def test_a_value_is_not_one_with_fewer_parameters(d):
    d.constant("hypergeom", "1/2", upper=["1"])
    d.constant("hypergeom", "1/2", "same", ["c0"], upper=["1"], lower=["3"])
    stopped(d.equates("c0", "c1"), "arguments differ")


@pytest.mark.parametrize(
    ("make", "first", "is_stated"),
    [
        (lambda d: d.raised(d.in_z("z - 1"), "-1"), "-1", False),
        (lambda d: d.raised(d.in_z("z - 1"), "1/2"), "c0", True),
        (lambda d: d.raised(d.in_z("(2*z - 1)/(2)"), "1/3"), "c1", True),
        (lambda d: d.function("log", d.in_z("z - 1")), "c2", True),
        (lambda d: d.function("log", d.in_z("1 - z")), "0", False),
    ],
)
def test_the_branch_of_a_series_is_stated_unless_it_starts_positive(d, make, first, is_stated):
    d.sqrt("-1"), d.constant("power", "-1/2", upper=["1/3"]), d.constant("log", "-1")
    assert ("at its first coefficient" in verified(d.terms(make(d), [first])).statement) == is_stated


def test_a_branched_quotient_may_degenerate(d):
    node = d.root("z + x", "-1", "0")
    assert "special values" in verified(d.starts_with(node, ("0", ["(1)/(x)"]))).statement


@pytest.mark.parametrize(("offset", "is_stated"), [("-1", True), ("-1/2", False), ("0", False)])
def test_the_convention_for_binomials_needs_a_negative_integer(d, offset, is_stated):
    node = d.add(d.binomial(0, offset, [0, -1]), d.in_n("0"))
    assert ("negative lower" in verified(d.terms(node, [0])).statement) == is_stated


def test_the_convention_for_binomials_with_a_fixed_upper_argument(d):
    factor = {"name": "binomial", "arguments": [[0, 0, "0"], [0, 1, "0"]], "exponent": 1}
    node = d.node("definite_sum", polynomial=["1"], factors=[factor], lower=[0, -1], upper=[1, 0], telescoper=None)
    assert "negative lower" not in verified(d.terms(node, [1])).statement


def test_scalars_are_printed_as_written_and_the_data_has_their_constants(d):
    d.sqrt("2"), d.constant("exp", "x*c0"), d.constant("log", "c1 + c0 + x"), d.sqrt("3")
    theorem = verified(d.equates("(c2*n + n^2 + x)/(c0)", "(c2*n + n^2 + x)/(c0)"))
    assert theorem.data["sides"][0] == "(n^2 + log(exp(sqrt(2)*x) + sqrt(2) + x)*n + x)/sqrt(2)"
    assert theorem.data["constants"] == d.header["constants"]


def test_a_series_is_printed_by_rising_powers(d):
    assert verified(d.terms(d.in_z("z^2 + x^3*z + x"), ["x"])).data["subject"] == "coefficient(x + z*x^3 + z^2, z, n)"


def test_a_linear_form_with_a_zero_in_disguise(d):
    factor = {"name": "linear", "arguments": [[0, 1, f"{d.hidden_zero()} + 50"]], "exponent": 1}
    d.node("definite_sum", polynomial=["1"], factors=[factor], lower=[0, 0], upper=[1, 0], telescoper=None)
    stopped(d.terms(d.in_n("1"), [1]), "very near 0", BeyondLimit)


def test_an_associated_legendre_function_vanishes_at_one(d):
    assert verified(d.terms(named(d, "assoc_legendre", "1", "2"), [0, 0, 0, 0])).verdict == "proved"
