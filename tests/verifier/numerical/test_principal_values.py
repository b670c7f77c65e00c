"""Forged integrals and principal values. Each ball is right for the series, so one side condition fails."""

import json

import pytest
from handwritten import Draft, stopped, verified
from handwritten_routes import apply, edited, point, route, step, value

import certdf
from certdf.continuation.values import certify_value
from certdf.holonomic.expressions.nodes import Integral
from certdf.translation.points import read_path
from certdf.verifier import BeyondLimit, Rejection, check
from certdf.verifier.numerical import balls, branches


def continued(formula, *paths, integrate=False):
    series = certdf.series(formula)
    node = Integral(series._node) if integrate else series._node
    return certify_value(node, series._names, list(map(read_path, paths)), 10)


def claiming(data, **keys):
    return json.dumps({**data, "claim": {**data["claim"], **keys}})


def integral(formula, upper, lower, share=None):
    return claiming(continued(formula, upper, lower, integrate=True), kind="integral", share=share)


def test_an_integral_states_itself():
    theorem = check(integral("1/sqrt(1 - z^2)", "0, 1", "0, -1"))
    assert theorem.statement.startswith("integral(1/sqrt(1 - z^2), z, -1, 1) lies in 3.1415926536 +/- 1e-10\n")
    assert (theorem.data["path"], theorem.data["minus"], theorem.data["continued"]) == (["0", "1"], ["0", "-1"], [])


@pytest.mark.parametrize(
    ("formula", "upper", "lower", "share", "reason"),
    [
        ("1/z^2", "0, 1", "0, -1", None, "pole at 0"),
        ("1/z^2", "0, Pi", "0, -1", None, "pole at 0"),
        ("1/z^2", "0, 1 + I", "0, -1 - I", None, "pole at 0"),
        ("1/(1 - z)", "0, 2 + I", "0, 2 - I", None, "not on one line"),
        ("1/(1 - z)", "0, Pi + I", "0, Pi - I", None, "not shown to be on one line"),
        ("1/(1 - z)", "0, I, 2", "0", None, "not straight"),
        ("1/(1 - z)", "0, 1/2, 2 + I", "0, 1/2, 2 - I", "1/2", "does not join"),
        ("1/(1 - z)", "0, 1/2, Pi + I", "0, 1/2, Pi - I", "1/2", "does not join"),
        ("1/(1 - z)", "0, I, 2*I, 2 + I", "0, I, -2 + I", "1/2", "does not join"),
        ("exp(z)", "0, 3, 2", "0, 3, 1", "2", "strictly between"),
        ("sqrt(z^2)", "0, 1", "0, -1", None, "this side of 0"),
        ("sqrt((1 - z)^2)", "0, 2", "0", None, "cut near 1"),
        ("sqrt((1 - z)^2)", "0", "0, 2", None, "cut near 1"),
        ("integral(1/(1 + z^2), z)", "0, 1 + I, 1", "0, 1 + I, 1 + 2*I", "1/2", "another way"),
    ],
)
def test_a_forged_integral_is_rejected(formula, upper, lower, share, reason):
    with pytest.raises(Rejection, match=reason):
        check(integral(formula, upper, lower, share))


def test_the_node_of_an_integral_is_an_antiderivative():
    with pytest.raises(Rejection, match="not an integral"):
        check(claiming(continued("exp(z)", "0, 1", "0"), kind="integral", share=None))


def test_an_integral_needs_its_ball_and_its_start():
    data = json.loads(integral("exp(z)", "0, 1", "0"))
    with pytest.raises(Rejection, match="does not contain"):
        check(claiming(data, ball={"re": "1.7", "im": "0", "rad": "0.01"}))
    with pytest.raises(Rejection, match="does not start at 0"):
        check(claiming(data, minus={"path": [apply("Pi")], "steps": []}))


@pytest.mark.parametrize(
    ("formula", "path", "reason"),
    [
        ("log(1 - z)", "0, 2 + I, 2 - I", "cut near 2"),
        ("log(1 - z)", "0, 1 + I, 2", "cut near 2"),
        ("log(1 - z)", "0, 2 + I/10^30, 2 - I/10^30", "cut near 2"),
        *[
            (f"{name}(z)", f"0, {x} + I, {x} - I", f"cut near {x}")
            for name in ("asin", "acos", "atanh")
            for x in (2, -2)
        ],
        *[(f"{name}(z)", f"0, 1 + ({y})*I, -1 + ({y})*I", "cut near") for name in ("atan", "asinh") for y in (2, -2)],
        ("hypergeom([1/2, 1/2], [1], z)", "0, 2 + I, 2 - I", "cut near 2"),
        ("sqrt(exp(z))", "0, 4*I", "cut near 0\\+3.14159"),
        ("sqrt((1 - 10^20*z)^2)", "0, 1", "cut near 1e-20"),
        ("sqrt((1 - z)^2)", "0, 1 + 1/10^20", "cut near 1"),
        ("sqrt((2*sqrt(1 + z) - 2)^2)", "0, -1/2", "this side of 0"),
        ("(z^3)^(1/3)", "0, I", "this side of 0"),
        ("(z^7)^(1/7)", "0, 1 + I", "this side of 0"),
        ("sqrt((1 - z)^2)", "0, 1, 2", "cut near 1"),
        ("sqrt(z^2)", "0, 1, I, -1", "cut near"),
        ("subs(sqrt(z^2), z, -z)", "0, 1", "substituted radicand"),
        ("subs(log(1 - z), z, -z)", "0, -2 + I, -2 - I", "cut near -2"),
        ("subs(integral(1/(1 + z^2), z), z, z^2)", "0, 1", "another way"),
        ("integral(1/z^2, z)", "0, 1", "diverges at 0"),
        ("(1 - z)*integral(1/(1 - z)^2, z)", "0, 2", "pole under"),
        ("(1 - z)^299*integral((1 - z)^(-300), z)", "0, 2", "pole under"),
        ("y' = sqrt((1 - z)^2); y(0) = 0", "0, 2", "cut near 1"),
        ("sqrt(1 + diff(z^2, z))", "0, 1", "no enclosure"),
    ],
)
def test_a_path_that_is_not_principal_is_rejected(formula, path, reason):
    data = continued(formula, path)
    assert check(json.dumps(data)).data["principal"] is False
    with pytest.raises(Rejection, match=reason):
        check(claiming(data, principal=True))


def test_a_cover_that_is_not_finished_proves_nothing(monkeypatch):
    forged = claiming(continued("sqrt((1 - z)^2)", "0, 3"), principal=True)
    monkeypatch.setattr(branches, "MOST_PIECES", 3)
    with pytest.raises(Rejection, match="too many pieces"):
        check(forged)


def test_a_difference_is_not_principal():
    with pytest.raises(Rejection, match="difference of two values"):
        check(claiming(continued("exp(z)", "0, 1", "0, 2"), principal=True))


@pytest.mark.parametrize(
    ("summand", "path", "kinds"),
    [
        ("z^n", "0, -99/100", []),
        ("z^n", "0, -1", ["sum"]),
        ("z^n/n^2", "0, 1", []),
        ("z^n/n^2", "0, 2*I, 1", ["sum"]),
        ("z^n/n^2/2^n + (-z)^n/n^2", "0, 2", ["sum"]),
    ],
)
def test_a_sum_is_continued_unless_it_must_converge(summand, path, kinds):
    data = continued(f"sum({summand}, n, 1, oo)", path)
    assert check(claiming(data, principal=True)).data["continued"] == kinds


@pytest.mark.parametrize("route", [None, {"path": [point(0)], "steps": []}])
def test_the_value_at_0_needs_a_series_without_a_pole(route):
    with pytest.raises(Rejection, match="pole at 0"):
        check(claiming(continued("1 + 1/z", "0, 1"), route=route, ball={"re": "1", "im": "0", "rad": "0"}))
    with pytest.raises(Rejection, match="does not contain"):
        check(claiming(continued("besselj(0, z)", "0, 1"), route=route))


def times_zero(draft, node, path):
    """The claim that 0 times the node is principal. The product solves y' = 0, whatever the node is."""
    product = draft.annihilator(draft.multiply(draft.in_z("0"), node), ["0", "1"])
    way = route(path, step(None, len(path) - 1, terms=4, inverse=1))
    return edited(value(draft, product, way, 0, precision=64), "principal", True)


def test_a_polynomial_is_not_divided_at_an_end_where_it_is_not_0():
    d, end = Draft(), point(f"{10**3000 + 1}/{3 * 10**3000}")
    assert verified(times_zero(d, d.raised(d.in_z("z^1500 + 1"), "1/2"), [0, end])).data["principal"]


def test_the_division_at_an_end_is_paid_for_first():
    d, end = Draft(), point(f"{10**3000 - 1}/{10**3000}")
    certificate = times_zero(d, d.raised(d.in_z("-z^700 + 1"), "1/2"), [0, end])
    stopped(certificate, "principal values: the size of the stored terms", BeyondLimit)


def test_a_shared_node_has_its_guard_once(monkeypatch):
    d = Draft()
    node = d.raised(d.in_z("z + 1"), "1/2")
    for _ in range(10):
        node = d.add(node, node)
    monkeypatch.setattr(balls, "BALL_WORK", balls.BALL_WORK._replace(size=10**8))
    assert verified(times_zero(d, node, [0, *[point(f"{j}/80") for j in range(1, 21)]])).data["principal"]


def test_each_guard_is_paid_for_on_each_piece(monkeypatch):
    d = Draft(generators=60)
    base = d.in_z("z + 1")
    node = d.add(*[d.raised(base, f"1/{q}") for q in range(2, 52)])
    certificate = times_zero(d, node, [0, *[point(f"{j}/400") for j in range(1, 101)]])
    monkeypatch.setattr(balls, "BALL_WORK", balls.BALL_WORK._replace(size=10**8))
    stopped(certificate, "principal values: the work in ball arithmetic", BeyondLimit)


@pytest.mark.parametrize("under_another_integral", [False, True])
def test_a_guard_that_was_seen_before_still_counts_under_an_integral(under_another_integral):
    d = Draft()
    root = d.raised(d.in_z("z + 1"), "1/2")
    if under_another_integral:
        integral = d.annihilator(d.integral(root), ["0", "-1", "2*z + 2"])
        node, path = d.add(integral, d.compose(integral, d.in_z("z"))), [0, 0.5]
    else:
        node, path = d.add(root, d.integral(root)), [0, 0.25j, 0.5]
    stopped(times_zero(d, node, path), "another way")


without_a_segment = pytest.mark.parametrize("way", [None, route([0])], ids=["no route", "one vertex"])


@without_a_segment
@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("sqrt(z^2)/z", "every side of 0"),
        ("z*sqrt(1/z^2)", "every side of 0"),
        ("integral(1/z^2, z) + 1/z + 1", "diverges at 0"),
    ],
)
def test_a_formula_that_is_not_its_constant_term_at_0(way, formula, reason):
    data = continued(formula, "0, 1")
    facts = check(claiming(data, route=way)).data
    assert (facts["principal"], facts["continued"]) == (False, None)
    with pytest.raises(Rejection, match=reason):
        check(claiming(data, route=way, principal=True))


@without_a_segment
@pytest.mark.parametrize(
    ("formula", "kinds", "has_guard"),
    [
        ("besselj(0, z)", [], False),
        ("sqrt(1 + z)", [], True),
        ("1 + log(1 + z)", [], True),
        ("y' = y; y(0) = 1", ["equation"], False),
        ("sum(z^n, n, 0, oo)", [], False),
        ("sum(z^n, n, 1, oo)/z", ["sum"], False),
    ],
)
def test_a_formula_that_is_principal_at_0(way, formula, kinds, has_guard):
    one = {"re": "1", "im": "0", "rad": "0"}
    theorem = check(claiming(continued(formula, "0, 1/2"), route=way, ball=one, principal=True))
    assert (theorem.data["principal"], theorem.data["continued"]) == (True, kinds)
    assert ("keep their principal values near 0" in theorem.statement) == has_guard


def test_a_sum_is_continued_if_one_bound_is_outside_its_disk():
    """The sum diverges on a part of the segment, so the statement must not call this its integral."""
    theorem = check(integral("sum(z^n, n, 0, oo)", "0, 1/2", "0, -2"))
    assert theorem.data["continued"] == ["sum"] and "are continued from 0 along" in theorem.statement


@pytest.mark.parametrize(
    ("node", "reason"),
    [
        (lambda d: d.function("hypergeom", upper=["1", "1"]), "a hypergeometric series diverges"),
        (lambda d: d.raised(d.in_z("z + 1"), "x"), "an exponent is not rational"),
        (lambda d: d.raised(d.in_z("z*x + 1"), "1/2"), "an argument has a parameter"),
    ],
    ids=["divergent", "symbolic exponent", "parameter"],
)
def test_a_formula_without_a_numerical_value_is_not_principal(node, reason):
    d = Draft("x")
    certificate = times_zero(d, node(d), [0, 0.5])
    stopped(certificate, reason)
    assert verified(edited(certificate, "principal", False)).data["principal"] is False


@pytest.mark.parametrize(
    ("key", "forged", "reason"),
    [("minus", route([0]), "minus: expected null"), ("apparent", [["-1", "1"]], "no route that could pass")],
)
def test_a_claim_without_a_route_has_no_other_route_and_no_apparent_point(key, forged, reason):
    d = Draft()
    certificate = value(d, d.function("exp"), None, 1)
    assert verified(certificate).verdict == "proved"
    stopped(edited(certificate, key, forged), reason)
