import pytest
from handwritten import Draft, stopped, verified
from handwritten_constants import ConstantDraft


def tangent(d):
    cosine = d.function("cos")
    return d.divide(d.function("sin"), cosine), cosine


def with_multiplier(d, left, right, operator, multiplier, valuation=0, start=None):
    certificate = d.identity(left, right, operator, start)
    d.steps[-1] |= {"multiplier": multiplier, "valuation": valuation}
    return certificate


def test_a_multiplier_clears_a_denominator():
    d = Draft()
    tan, cosine = tangent(d)
    other = d.divide(d.function("sin"), cosine)
    stopped(d.identity(tan, other, ["1", "0", "1"]), "does not annihilate")
    d.steps.clear()
    assert "times a common denominator" in verified(with_multiplier(d, tan, other, ["1", "0", "1"], cosine)).method


def test_the_products_are_compared_at_the_free_indices():
    d = Draft()
    stopped(with_multiplier(d, d.in_z("z^2"), d.in_z("0"), ["-5", "z"], d.in_z("z^3"), 3), "differ at index 5")


def test_a_multiplier_is_not_zero():
    d = Draft()
    stopped(with_multiplier(d, d.in_z("1"), d.in_z("2"), ["1"], d.in_z("0")), "valuation is not 0")


def test_sequences_take_no_multiplier():
    d = Draft()
    stopped(with_multiplier(d, d.in_n("1"), d.in_n("1"), ["1"], d.in_z("1"), start=0), "cannot be combined")


@pytest.mark.parametrize(
    ("make", "text"),
    [
        (lambda d: d.function("log", d.in_z("z + 1")), "log(-1 + z)"),
        (lambda d: d.generating(d.named("catalan")), "sum(catalan(n)*(z - 2)^n, n, 0, oo)"),
        (lambda d: d.compose(d.function("exp"), d.in_z("3*z")), "subs(exp(-2 + z), z, 2 - 6 + 3*z)"),
    ],
)
def test_a_series_at_a_centre_is_printed_in_the_variable(make, text):
    d = ConstantDraft(centre="2")
    statement = verified(d.difference(make(d), d.in_z("7"), 0, ["0" if "log" in text else "1", "7"])).statement
    assert statement.startswith(f"{text} != 7 as series in z at 2: they first differ at (z - 2)^0")


def test_a_definition_and_its_terms_at_a_centre():
    d = ConstantDraft(centre="1")
    first, second = verified(d.terms(d.differential(["0", "1", "z + 1"], ["0", "1"]), ["-1/2"], 2)).statement.split(
        "\n"
    )
    assert first == "coefficient(y, z - 1, n) = -1/2 for n = 2, as series in z at 1"
    assert second == "where y is the power series with z*y'' + y' = 0; y = (z - 1) + O((z - 1)^2)"


@pytest.mark.parametrize(
    ("name", "argument", "parameters", "reason"),
    [
        ("jacobi", "2", ["1"], "wrong number of parameters"),
        ("jacobi", "2", ["-1", "-1"], "leaves a term free"),
        ("assoc_legendre", "2", ["1/2"], "not an integer >= 0"),
        ("assoc_legendre", "2", ["-2"], "not an integer >= 0"),
        ("assoc_legendre", "2", ["1"], "not among the constants"),
        ("cos", "1", ["0"], "not among the constants"),
    ],
)
def test_a_row_that_defines_no_sequence(name, argument, parameters, reason):
    d = Draft()
    stopped(d.terms(d.node("named", name=name, argument=argument, parameters=parameters), [1]), reason)


@pytest.mark.parametrize(("name", "argument", "first"), [("factorial2", None, -1), ("Gamma", "3", 0)])
def test_a_row_has_no_term_before_its_first(name, argument, first):
    d = Draft()
    node = d.named(name, argument)
    assert verified(d.terms(node, [2 if argument else 1], first)).verdict == "proved"
    stopped(d.terms(node, [1], first - 1), f"undefined at index {first - 1}")


def test_a_function_at_a_point_needs_its_row_and_no_pole():
    d = ConstantDraft()
    d.constant("polylog", "1/2", upper=["2"])
    stopped(d.terms(d.function("polylog", d.in_z("(2*z + 1)/(2)"), upper=["2"]), ["c0"]), "no series for polylog")
    d = ConstantDraft()
    d.constant("exp", "1")
    stopped(d.terms(d.function("exp", d.divide(d.in_z("z^2 + z + 1"), d.in_z("z"), 1)), ["c0"]), "valuation is not 1")


def test_a_root_on_its_cut_is_explained():
    d = ConstantDraft()
    d.sqrt("-1")
    statement = verified(d.terms(d.raised(d.in_z("z - 1"), "1/2"), ["c0", "(-c0)/(2)"])).statement
    assert statement.endswith("starts with the principal value at its first coefficient")


@pytest.mark.parametrize(("centre", "shown"), [("1", {"centre": "1"}), ("0", {}), (None, {})])
def test_the_data_has_the_centre(centre, shown):
    d = ConstantDraft(centre=centre)
    data = verified(d.terms(d.differential(["-z", "1"], ["1"]), [1, 0, "1/2"])).data
    assert {key: data[key] for key in data if key == "centre"} == shown
