"""Operators over K, centres and branched series. Each forged certificate breaks one side condition."""

import json

import pytest
from continued_formulas import claiming, continued
from handwritten import Draft, stopped, verified
from handwritten_routes import edited, point, root, route, step, transition, value

import certdf
from certdf.certificate.models import CertificateModel
from certdf.continuation.values import certify_value
from certdf.translation.points import read_path


def data_of(result):
    return json.loads(result.certificate.text)


def matrix(operator="(z - sqrt(2))*Dz - 1/2", path="0, sqrt(2)"):
    return data_of(certdf.transition(operator, path, digits=10))


def scalar(text):
    return {"op": "scalar", "value": text}


def listed(at, *exponents):
    return {"at": at, "exponents": list(exponents)}


@pytest.mark.parametrize(
    ("place", "forged", "reason"),
    [
        ("points.0.exponents", ["1/3"], "not the roots of the indicial polynomial"),
        ("points.0.exponents", ["1/2", "1/2"], "number of exponents"),
        ("points.0", listed("-c1", "0"), "not singular"),
        ("points", [listed("c1", "1/2")] * 2, "is repeated"),
        ("points", [], "may contain a singular point"),
        ("apparent", [["-2", "0", "1"]], "no polynomial is called apparent"),
        ("end_basis.0.exponent", scalar("c1"), "not a monomial"),
        ("end_basis.0.log", 1, "not a monomial"),
        ("route.path.1", root([-2, 0, 1], "-1.4"), "not a monomial"),
        ("route.path.1", root([-2 * 10**80 - 1, 0, 10**80], "1.4"), "may contain a singular point"),
        ("route.path.1", scalar(f"({10**80}*c1 + 1)/({10**80})"), "may contain a singular point"),
    ],
)
def test_a_forged_point(place, forged, reason):
    stopped(edited(matrix(), place, forged), reason)


def test_an_operator_with_constants_needs_its_points():
    certificate = matrix()
    del certificate["claim"]["points"]
    stopped(certificate, "an irrational constant")


def test_an_irregular_point_cannot_be_listed():
    certificate = matrix("(z - sqrt(2))^2*Dz - 1", "0, 1")
    stopped(edited(certificate, "points", [listed("c1", "0")]), "irregular")


def test_a_singular_point_without_steps_is_not_ordinary():
    stopped(edited(matrix(path="0"), "route.path.0", scalar("c1")), "not shown to be ordinary")


@pytest.mark.parametrize(
    ("operator", "exponents"),
    [
        (["1", "z - 1"], ["-1"]),
        (["-1", "2*z - 2"], ["1/2"]),
        (["0", "1", "z - 1"], ["0", "0"]),
        (["1", "0", "z - 1"], ["0", "1"]),
    ],
    ids=["pole", "root", "repeated exponent", "logarithm"],
)
def test_a_listed_point_that_is_not_apparent_is_an_obstacle(operator, exponents):
    identity = [[int(i == j) for j in range(len(exponents))] for i in range(len(exponents))]
    way = route([0, 2, 0.25j], step(None, 2))
    certificate = edited(transition(operator, way, identity), "points", [listed("1", *exponents)])
    stopped(certificate, "may contain a singular point")


def test_a_path_around_a_point_that_is_not_listed():
    certificate = matrix(path="0, 1/4")
    certificate["claim"]["route"] = route([0, 2 + 1j, 2 - 1j, 0.25], step(None, 3))
    stopped(certificate, "may contain a singular point")


@pytest.mark.parametrize(
    ("place", "forged", "reason"),
    [
        ("operator.0", "x", "the operator has a parameter"),
        ("points.0.at", "x", "a point has a parameter"),
        ("points.0.exponents", ["x"], "an exponent has a parameter"),
        ("route.path.0", scalar("x"), "a point has a parameter"),
    ],
)
def test_no_number_has_a_parameter(place, forged, reason):
    stopped(edited({**matrix(), "parameters": ["x"]}, place, forged), reason)


def test_a_constant_with_a_parameter_is_no_number():
    certificate = data_of(certdf.evaluate("sqrt(2)*exp(z)", 1))
    certificate["parameters"], certificate["constants"][0]["argument"] = ["x"], "x"
    stopped(certificate, "a term has a parameter")


def test_a_centre_with_a_parameter_is_no_number():
    d = Draft("x")
    stopped({**value(d, d.function("exp"), None, 1), "centre": "x"}, "the centre has a parameter")


@pytest.mark.parametrize(("centre", "forged"), [("1", "0"), ("1", "2"), ("sqrt(2)", "-c1")])
def test_a_path_starts_at_the_centre(centre, forged):
    certificate = data_of(certdf.evaluate(f"y' = y; y({centre}) = 1", 3))
    stopped({**certificate, "centre": forged}, "does not start at")


def test_a_matrix_prints_its_operator_in_the_variable_itself():
    certificate = {**edited(matrix("(z - 1)*Dz - 2", "2, 3"), "operator", ["-2", "z"]), "centre": "1"}
    assert verified(certificate).data["subject"] == verified(matrix("(z - 1)*Dz - 2", "2, 3")).data["subject"]


def test_an_irrational_exponent_of_a_series_is_not_dropped():
    certificate = continued("z^sqrt(2) + z^(-sqrt(2))", "0, 2")
    del certificate["claim"]["points"]
    stopped(edited(certificate, "ball", {"re": "0", "im": "0", "rad": "1"}), "must be listed")


@pytest.mark.parametrize("formula", ["log(z)", "1/sqrt(z)", "z^I"])
def test_a_branched_series_without_a_limit_at_its_centre(formula):
    stopped(claiming(continued(formula, "0, 1"), route=route([0])), "without a limit")


@pytest.mark.parametrize("formula", ["1/z", "z^(-3/2)", "z^(I - 1)"])
def test_an_integrand_that_is_not_integrable_at_the_centre(formula):
    series = certdf.series(formula)
    data = certify_value(series._node, series._names, [read_path("0, I"), read_path("0, -I")], 10, is_integrated=True)
    stopped(claiming(data, kind="integral", share=None, integrand=True), "may be on the segment")


def test_bounds_are_on_one_line_through_the_centre():
    series = certdf.series("exp(z)", at="I")
    data = certify_value(series._node, series._names, [read_path("I, 1"), read_path("I, 2")], 10, is_integrated=True)
    stopped(claiming(data, kind="integral", share=None, integrand=True), "one line through I")


@pytest.mark.parametrize(
    ("formula", "path", "reason"),
    [
        ("sqrt(-z)", "0, I", "this side of 0"),
        ("sqrt(-z^2)", "0, 1 + I", "this side of 0"),
        ("log(z^2)", "0, -1 + I", "this side of 0"),
        ("log(1/z^2 + 1)", "0, -1 + I", "this side of 0"),
        ("(z^2)^Pi", "0, -1 + I", "this side of 0"),
        ("besselj(1/3, z^2)", "0, -1 + I", "this side of 0"),
        ("sqrt(z - 2)", "0, -I", "cut near 0"),
        ("log(z - 2)", "0, -I", "cut near 0"),
        ("sqrt(z)", "0, I, -1 + I, -1 - I", "cut near -1"),
        ("besseli(1/2, 1 + z)", "0, -2 + I, -2 - I", "cut near -2"),
        ("(1 + z)^sqrt(2)", "0, -2 + I, -2 - I", "cut near -2"),
        ("log(1 - sqrt(2)*z)", "0, 2 + I, 2 - I", "cut near 2"),
        *[(f"{f}z)", "0, 2 + I, 2 - I", "cut near 2") for f in ("elliptic_k(", "elliptic_e(", "polylog(2, ")],
    ],
)
def test_a_path_that_is_not_principal(formula, path, reason):
    data = continued(formula, path)
    assert verified(data).data["principal"] is False
    stopped(claiming(data, principal=True), reason)


def test_a_cut_is_where_it_is_whatever_the_centre():
    series = certdf.series("log(z)", at="I")
    data = certify_value(series._node, series._names, [read_path("I, -2 - I")], 10)
    stopped(claiming(data, principal=True), "cut near -1")


@pytest.mark.parametrize("formula", ["sqrt(z - 1)", "log(z - 1)"])
def test_a_constant_term_on_a_cut_is_no_limit_from_every_side(formula):
    stopped(claiming(continued(formula, "0"), principal=True), "every side of 0")


def test_nothing_is_said_of_a_neighbourhood_where_a_sum_may_diverge():
    statement = certdf.evaluate("sqrt(1 + z*sum(n!*z^n, n, 0, oo))", 0).verify().statement
    assert "near 0" not in statement and "at the constant terms of their arguments" in statement


def test_a_sum_converges_only_in_its_disk():
    for end, kinds in ((point("-1/2"), []), (point(-1), ["sum"])):
        data = continued("sum(sqrt(2)^n*z^n, n, 0, oo)", f"0, {end['re']}")
        assert verified(edited(data, "principal", True)).data["continued"] == kinds


def test_the_models_fit():
    for certificate in (matrix("(z - Pi)*Dz - Pi", "Pi, 0"), data_of(certdf.evaluate("integral(1/z, z, 1, 2)"))):
        model = CertificateModel.model_validate_json(json.dumps(certificate))
        assert model.model_dump(mode="json", by_alias=True) == certificate
