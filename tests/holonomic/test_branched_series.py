import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import certdf

FACTORS = ["sqrt(z)", "z^(-1/3)", "log(z)", "log(2*z + z^2)", "exp(sqrt(z))", "cos(z)/z", "1/(1 + z^(1/3))"]
FACTORS += ["sqrt(z + z^(3/2))", "besselj(1/3, z)", "z^sqrt(2)", "sqrt(-z)", "diff(z*log(z), z)", "2"]
formulas = st.builds("{} {} {}".format, st.sampled_from(FACTORS), st.sampled_from("+-*"), st.sampled_from(FACTORS))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(formulas)
def test_an_equation_is_read_back_and_has_the_values_of_the_formula(formula):
    defined = certdf.series(certdf.series(formula).ode().value.definition)
    point = {"z": sympy.Rational(1, 10**6)}
    gap = defined.expansion(7).value.to_sympy().subs(point) - sympy.sympify(formula.replace("^", "**")).subs(point)
    assert abs(sympy.N(gap, 20, maxn=60)) < 1e-22


@pytest.mark.parametrize(
    ("definition", "formula"),
    [
        ("2*z*y' = y; y = sqrt(z) + O(z)", "sqrt(z)"),
        ("z*y' = a*y; y = z^a*(3 + O(z))", "3*z^a"),
        ("z*y' = 1; y = log(z) + O(z)", "log(z)"),
        ("z*y'' + y' = 0; y = 2*log(z) + 5 + O(z)", "log(z^2) + 5"),
        ("z*y' + (2 - z)*y = 0; y = 1/z^2 + O(1/z)", "exp(z)/z^2"),
        ("x*y'' + y' = 0; y(1) = 0; y'(1) = 1", "log(x)"),
        ("x*Dx^2 + Dx; y(1) = 0; y'(1) = 1", "log(x)"),
        ("y' = y; y = e + O(x - 1)", "exp(x)"),
        ("y^2 = x; y(4) = -2", "-sqrt(x)"),
        ("2*(x - 1)*y' = y; y = sqrt(x - 1) + O(x - 1)", "sqrt(x - 1)"),
        ("y'' = -y; y(Pi) = 0; y'(Pi) = 1", "-sin(z)"),
    ],
)
def test_conditions(definition, formula):
    y = certdf.series(definition)
    assert certdf.prove(f"y = {formula}", y=y)
    assert certdf.prove(f"y = {formula}", let=y.ode().value.definition)
    assert certdf.prove(f"y = 2*({formula})", y=y).verdict == "refuted"


@pytest.mark.parametrize(
    ("definition", "error", "reason"),
    [
        ("2*z*y' = y; y = z^(1/3) + O(z)", certdf.InputError, "contradict"),
        ("9*z^2*y'' + 9*z*y' = y; y = z^(-1/3) + O(1)", certdf.InputError, "another solution that the O hides"),
        ("2*z*y' = y; y = sqrt(z) + O(sqrt(z))", certdf.InputError, "hides"),
        ("z*y'' + y' = 0; y = log(z)*(1 + O(z)) + sqrt(z)", certdf.InputError, "no O of their own"),
        ("z*y' = a*y; y = z^a + O(z)", certdf.Undecided, "an O of its own"),
        ("y'' = y; y(0) = 0; y(1) = 1", certdf.Undecided, "boundary value"),
        ("y^2 = z; y = sqrt(z) + O(z)", certdf.Undecided, "only a differential equation"),
    ],
)
def test_conditions_that_are_refused(definition, error, reason):
    with pytest.raises(error, match=reason):
        certdf.series(definition)


def test_a_refutation_names_an_exponent():
    assert certdf.prove("besselj(1/2, z) = sqrt(2/(Pi*z))*cos(z)").index == "-1/2"


def test_series_at_different_points_do_not_mix():
    at_1 = certdf.series("log(x)", at=1)
    assert (at_1 * "x")[:3] == [0, 1, sympy.S.Half] and at_1 != certdf.series("log(1 + x)")
    for mistake in (lambda: at_1 + certdf.series("x"), at_1.coefficients, at_1.integral, lambda: at_1.compose("2*x")):
        with pytest.raises(certdf.Undecided):
            mistake()
    assert certdf.prove("f = g", f=at_1, g=certdf.series("log(1 + x)")).verdict == "undecided"


def test_the_command_lists_monomials(run):
    status, output = run("terms", "sqrt(z)*exp(z) + log(z)", "--count", "2", "--json")[:2]
    assert status == 0 and dict(zip(output["monomials"], output["terms"], strict=True))["z^(3/2)"] == "1"
    assert run("terms", "sin(x)", "--at", "Pi", "--count", "2", "--json")[1]["terms"] == ["0", "-1"]
    assert run("terms", "y' = y; y(0) = 1", "--at", "1")[0] == 3
    assert run("terms", "n!", "--at", "1")[0] == 2
