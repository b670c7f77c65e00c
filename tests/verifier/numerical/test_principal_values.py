"""Principal paths. Each forged ball is right for the series, so one side condition fails."""

import json

import pytest
from continued_formulas import claiming, continued, times_zero
from handwritten import Draft, stopped, verified
from handwritten_routes import (
    edited,
    route,
)

from certdf.verifier import Rejection, check
from certdf.verifier.numerical import cover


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
        ("sqrt(z^2)", "0, I", "this side of 0"),
        ("(z^3)^(1/3)", "0, I", "this side of 0"),
        ("(z^7)^(1/7)", "0, 1 + I", "this side of 0"),
        ("sqrt((1 - z)^2)", "0, 1, 2", "cut near 1"),
        ("sqrt(z^2)", "0, 1, I, -1", "cut near"),
        ("subs(sqrt(z^2), z, z - z^2)", "0, 2", "substituted radicand"),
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
    monkeypatch.setattr(cover, "MOST_PIECES", 3)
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


def test_a_solution_of_an_equation_is_continued_even_inside_its_disk():
    data = continued("y' = y; y(0) = 1", "0, 1/2")
    assert check(claiming(data, principal=True)).data["continued"] == ["equation"]


@pytest.mark.parametrize("end", [3, 0.25 + 0.125j])
def test_a_root_at_0_is_principal_on_its_own_side(end):
    d = Draft()
    assert verified(times_zero(d, d.raised(d.in_z("z^2"), "1/2", 2), [0, end])).data["principal"]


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
        ("1 + integral(sqrt(1 + z), z)", [], True),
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


@pytest.mark.parametrize(
    ("node", "reason"),
    [
        (lambda d: d.function("hypergeom", upper=["1", "1"]), "a hypergeometric series diverges"),
        (lambda d: d.raised(d.in_z("z + 1"), "x"), "an exponent has a parameter"),
        (lambda d: d.raised(d.in_z("z*x + 1"), "1/2"), "an argument has a parameter"),
    ],
    ids=["divergent", "symbolic exponent", "parameter"],
)
def test_a_formula_without_a_numerical_value_is_not_principal(node, reason):
    d = Draft("x")
    certificate = times_zero(d, node(d), [0, 0.5])
    stopped(certificate, reason)
    assert verified(edited(certificate, "principal", False)).data["principal"] is False
