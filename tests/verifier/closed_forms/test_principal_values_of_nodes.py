"""The principal value of a closed form, against Arb (spec/closed-forms.md, Functions)."""

import pytest
from closed_form_drafts import FORMS, admitted, close
from flint import acb, acb_series, arb, fmpq
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import Rejection
from certdf.verifier.closed_forms.principal_values import NotAnalytic, Principal, evaluate, horner, truncation
from certdf.verifier.kernel.budget import Budget


@pytest.mark.parametrize("name", FORMS)
def test_a_principal_value_and_its_derivative(name):
    (build, expected), z, step = FORMS[name], acb(-0.25, 0.125), arb(2) ** -70
    node = admitted(build).nodes[-1]
    assert close(evaluate(node, Principal(z, Budget(1))), expected(z))
    with truncation(2):
        series = evaluate(node, Principal(acb_series([z, 1], prec=2), Budget(1)))
    assert close(series[1], (expected(z + step) - expected(z)) / step)


@pytest.mark.parametrize("length", [1, 2])
@pytest.mark.parametrize(
    ("name", "z"), [("log", acb(-1, arb(0, 0.01))), ("log", acb("nan")), ("quotient", acb(arb(-4, 0.01)))], ids=str
)
def test_a_ball_on_a_cut_or_a_pole(name, z, length):
    algebra = Principal(z if length == 1 else acb_series([z, 1], prec=2), Budget(1))
    with truncation(2), pytest.raises(NotAnalytic):
        evaluate(admitted(FORMS[name][0]).nodes[-1], algebra)


@pytest.mark.parametrize("exponent", ["1000000", "-1000000"])
def test_an_exponent_past_the_limit(exponent):
    with pytest.raises(Rejection, match="exponent is too large"):
        evaluate(admitted(lambda d: d.raised(d.in_z("z + 1"), exponent)).nodes[-1], Principal(acb(0), Budget(1)))


def test_a_polynomial_beside_a_cluster_of_roots():
    """Horner's rule on (z - 1)^4 cannot exclude 0 there. The sharper ball still holds the values at both ends."""
    algebra = Principal(acb(arb(1.25, 2**-6)), Budget(1))
    coefficients = [fmpq(c) for c in (1, -4, 6, -4, 1)]
    value = algebra.polynomial(coefficients)
    assert horner(coefficients, algebra).contains(0) and not value.contains(0)
    assert all(value.contains(acb(0.25 + step) ** 4) for step in (-(2**-6), 2**-6))


def test_a_high_power_as_a_divisor_needs_only_its_base_to_exclude_0():
    node = admitted(lambda d: d.divide(d.in_z("1"), d.power(d.in_z("z + 1"), 50))).nodes[-1]
    assert evaluate(node, Principal(acb(arb(0, 0.25), arb(0, 0.25)), Budget(1))).contains(1)
