"""Inputs on which certdf once crashed, looped or made a certificate that the verifier rejected."""

import mpmath
import pytest

import certdf
from certdf.algebra.ratio import Ratio, T


def test_factors_with_large_coefficients(run):
    big, p = 2**70, Ratio.symbol("p")
    wanted = {3 * T + big: 2, 3 * T + big + 3: 2, 2 * T * p + big + 1: 1}
    value = -6 * (3 * T + big) ** 2 * (3 * T + big + 3) ** 2 * (2 * T * p + big + 1)
    assert dict(value.factors()) == wanted
    status, output, _ = run("recurrence", f"a(n+1) = (n+{big})*(n+{big}+1)*a(n); a(0) = 1")
    assert status == 0 and f"(n + {big})*(n + {big + 1})" in output


@pytest.mark.parametrize("zero", ["log(1)", "0*Pi", "exp(0)-1", "sin(0)"])
def test_a_singular_point_in_disguise(run, zero):
    operator = "z*Dz^2 + Dz + z"
    assert run("transition", operator, "--path", f"-2+I/2, {zero}") == run(
        "transition", operator, "--path", "-2+I/2, 0"
    )
    status, _, messages = run("transition", operator, "--path", f"-1, {zero}, I")
    assert status == 2 and "passes through the singular point 0" in messages


@pytest.mark.parametrize(
    ("point", "value"), [("sin(10^400)", lambda: mpmath.sin(10**400)), ("(10^400+Pi)-10^400", lambda: mpmath.pi)]
)
def test_a_point_that_cancels(point, value):
    with mpmath.workdps(500):
        assert abs(mpmath.mpf(certdf.evaluate("exp(z)", point).value.re) - mpmath.exp(value())) < 1e-27


@pytest.mark.parametrize(
    "arguments",
    [
        ["transition", "z*(10^400-z)*Dz^2 + (1-2*z)*Dz - 1/4", "--path", "0, 1"],
        ["asymptotics", "1/(10^1000-exp(z))"],
        ["audit", "1/(1000! - exp(z))", "--claim", "a(n) ~ 1/(2*log(2)^(n+1))"],
        ["asymptotics", "(1-2*z)^(10^400)*exp(z)"],
    ],
)
def test_extreme_numbers_are_undecided(run, arguments):
    assert run(*arguments)[0] == 3


@pytest.mark.parametrize("formula", ["1/(2-exp(z))^12", "(2-exp(z))^(-12)"])
def test_a_pole_of_high_order(formula):
    constant = certdf.asymptotics(formula, 1).value.constants[0]
    assert float(constant.re) == pytest.approx(float((2 * mpmath.log(2)) ** -12 / mpmath.factorial(11)), rel=1e-12)


def test_forecasts_spare_what_is_within_the_limits(run):
    assert run("terms", "sum(sum(k*j*n, j, k, 30), k, 0, 30)", "--count", 2)[:2] == (0, "0, 112840\n")
    assert run("terms", "(1+z)^3000", "--count", 6000, "--no-verify")[0] == 0
