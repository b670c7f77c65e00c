"""One forged certificate for each condition on a node that is a series (spec/exact.md)."""

import pytest
from handwritten import Draft, stopped

CONSTANT = ["-1", "1"]


@pytest.fixture
def d():
    return Draft("x")


@pytest.mark.parametrize(("denominator", "valuation"), [("z^2 + z", 2), ("z", 0), ("0", 0), ("z", -1)])
def test_a_wrong_valuation(d, denominator, valuation):
    p = d.in_z(denominator)
    stopped(d.identity(d.divide(p, p, valuation), d.in_z("1"), ["1"]), f"valuation is not {valuation}")


@pytest.mark.parametrize(
    ("base", "exponent", "valuation", "reason"),
    [
        ("z^2 + 1", "1/2", 2, "valuation is not 2"),
        ("0", "-1", 0, "valuation is not 0"),
        ("z", "1/2", 1, "valuation of the power is not an integer"),
        ("z", "x", 1, "valuation of the power is not an integer"),
        ("z + 2", "x", 0, "not among the constants"),
        ("z + 2", "1/2", 0, "not among the constants"),
        ("(z + 1)/(2)", "1/2", 0, "not among the constants"),
        ("z - 1", "1/3", 0, "not among the constants"),
        ("z + x^2", "1/2", 0, "not among the constants"),
    ],
)
def test_a_power_that_is_no_series(d, base, exponent, valuation, reason):
    stopped(d.terms(d.raised(d.in_z(base), exponent, valuation), [1]), reason)


def test_roots_of_different_bases_or_degrees(d):
    base = d.in_z("z + 1")
    stopped(d.identity(d.raised(base, "1/2"), d.raised(base, "1/3"), ["1"]), "does not annihilate")
    d.steps.clear()
    stopped(d.identity(d.raised(base, "1/2"), d.raised(d.in_z("2*z + 1"), "1/2"), ["1"]), "does not annihilate")


def test_an_integral_with_a_logarithm(d):
    pole = d.divide(d.in_z("1"), d.in_z("z"), 1)
    stopped(d.terms(d.integral(pole), [0]), "term in 1/z")


def test_a_generating_series_with_an_undefined_term(d):
    sequence = d.annihilator(d.ratio(d.in_n("1"), d.in_n("n - 9")), ["-n + 9", "n - 8"])
    stopped(d.terms(d.generating(sequence), ["-1/9"]), "undefined at index 9")


def test_a_generating_series_whose_sequence_changes_late(d):
    series = d.generating(d.recurrence(["-n + 6", "n - 6"], {0: "1", 7: "2"}))
    stopped(d.terms(d.annihilator(series, ["1", "z - 1"]), [1]), "does not annihilate")


def test_a_generating_series_that_starts_late(d):
    right = d.divide(d.in_z("1"), d.in_z("-z + 1"))
    stopped(d.identity(d.generating(d.named("geometric", "1"), 3), right, ["1"]), "does not annihilate")


def test_an_outer_series_with_a_pole(d):
    pole = d.divide(d.in_z("1"), d.in_z("z"), 1)
    stopped(d.terms(d.compose(pole, d.in_z("z")), [0], -1), "outer series has negative powers")


def test_an_outer_series_without_an_equation(d):
    stopped(d.identity(d.compose(d.in_z("z^9"), d.in_z("z")), d.in_z("0"), ["1"]), "has no equation")


@pytest.mark.parametrize(
    ("name", "argument", "valuation", "reason"),
    [
        ("exp", "z + 1", 1, "not among the constants"),
        ("exp", "z", 0, "positive valuation"),
        ("exp", "0", 1, "valuation is not 1"),
        ("log", "z", 1, "no series for log"),
        ("log", "z + 2", 1, "not among the constants"),
        ("acos", "z", 1, "name Pi cannot be used"),
    ],
)
def test_a_function_away_from_its_expansion(d, name, argument, valuation, reason):
    stopped(d.terms(d.function(name, d.in_z(argument), valuation), [1]), reason)


@pytest.mark.parametrize(
    ("name", "upper", "lower", "reason"),
    [
        ("exp", ["1"], [], "does not take"),
        ("sin", [], ["1"], "does not take"),
        ("besselj", [], [], "does not take"),
        ("besselj", ["-1"], [], "integer order >= 0"),
        ("besselj", ["1/2"], [], "integer order >= 0"),
        ("besselj", ["x"], [], "integer order >= 0"),
        ("besselj", ["0"], ["1"], "does not take"),
        ("hypergeom", ["1"], ["0"], "coefficient of index 1 free"),
        ("hypergeom", ["-1"], ["-4"], "coefficient of index 5 free"),
    ],
)
def test_bad_parameters_of_a_function(d, name, upper, lower, reason):
    stopped(d.terms(d.function(name, upper=upper, lower=lower), [1]), reason)


@pytest.mark.parametrize(
    ("coefficients", "initial", "reason"),
    [
        (["1", "0", "1"], ["0"], "coefficient of index 1 free"),
        (["-7", "z"], ["0"], "coefficient of index 7 free"),
        (["-1", "1"], [], "coefficient of index 0 free"),
        (["-1", "1"], ["1", "2"], "contradict the equation at index 0"),
        (["-2", "z"], ["1", "0", "3"], "contradict the equation at index 0"),
        (["-2", "z"], ["0", "0", "3", "1"], "contradict the equation at index 3"),
    ],
)
def test_a_differential_equation_without_exactly_one_solution(d, coefficients, initial, reason):
    stopped(d.terms(d.differential(coefficients, initial), [0]), reason)


def test_a_right_side_that_no_power_series_gives(d):
    pole = d.divide(d.in_z("1"), d.in_z("z^3"), 3)
    stopped(d.terms(d.differential(["0", "1"], ["0"], right=pole), [0]), "contradict the equation at index -3")
    d = Draft()
    stopped(d.terms(d.differential(["z^2"], [], right=d.in_z("z")), [0]), "contradict the equation at index 1")


def test_an_inhomogeneous_equation_is_not_a_known_operator(d):
    y = d.differential(["0", "1"], ["0"], right=d.in_z("1"))
    stopped(d.terms(y, [0, 0]), "not the given value")
    stopped(d.identity(d.compose(y, d.in_z("z")), d.in_z("0"), ["0", "1"]), "has no equation")


@pytest.mark.parametrize(
    ("coefficients", "initial", "reason"),
    [
        (["-z^2", "0", "1"], ["0"], "single out a simple root"),
        (["z^2", "-2*z", "1"], ["0", "1"], "single out a simple root"),
        (["-z^2 - z", "2*z", "1"], ["0"], "single out a simple root"),
        (["z"], ["0"], "single out a simple root"),
        (["1", "-1", "z"], ["2"], "contradict the equation"),
        (["-z^2", "0", "1"], ["0", "2"], "contradict the equation"),
        (["1", "-1", "z"], [], "initial is empty"),
    ],
)
def test_an_algebraic_equation_without_exactly_one_solution(d, coefficients, initial, reason):
    stopped(d.terms(d.algebraic(coefficients, initial), [0]), reason)


def test_two_roots_of_one_polynomial(d):
    one, other = d.algebraic(["-z - 1", "0", "1"], ["1"]), d.algebraic(["-z - 1", "0", "1"], ["-1"], name="w")
    stopped(d.identity(one, other, ["-1", "2*z + 2"]), "differ at index 0")


@pytest.mark.parametrize("name", ["pi", "PI"])
def test_a_parameter_cannot_pose_as_pi(name):
    d = Draft("Pi", name)
    left, half = d.add(d.function("acos"), d.function("asin")), f"({name})/(2)"
    stopped(d.difference(left, d.in_z(half), 0, ["(Pi)/(2)", half]), "would be read as Pi")
