"""The principal value of a closed form, against Arb (spec/closed-forms.md, Functions)."""

import pytest
from closed_form_drafts import FORMS, admitted, close
from flint import acb, acb_series, arb
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import Rejection
from certdf.verifier.closed_forms.principal_values import NotAnalytic, Principal, evaluate, truncation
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
