"""Guess, then prove: smaller operators and algebraic equations for objects that are defined exactly."""

import pytest
from flint import acb

import certdf
from certdf.algebra.ratio import ONE
from certdf.holonomic.closure import candidates

CATALAN = "sum(catalan(n)*z^n, n, 0, oo)"


@pytest.mark.parametrize(
    ("source", "order", "minimal"),
    [
        ("a(n+2) = 3*a(n+1) - 2*a(n); a(0) = 1; a(1) = 2", 1, True),
        ("lucas(n)^2 - 5*fibonacci(n)^2", 1, True),
        ("binomial(2*n, n) + catalan(n)", 1, True),
        ("sum(k*k!, k, 0, n) + 1 + binomial(3, n)", 1, True),
        ("sum(binomial(n,k)^3, k, 0, n)", 2, False),
        ("sum(binomial(x,k)*binomial(y,n-k), k, 0, n)", 1, True),
        ("chebyshev_t(n+1,x)^2 - (x^2-1)*chebyshev_u(n,x)^2", 1, True),
        ("fibonacci(2*n) - fibonacci(n)*lucas(n) + binomial(4, n)", 0, True),
        ("fibonacci(n)", 2, False),
    ],
)
def test_smallest_recurrences(source, order, minimal):
    sequence = certdf.sequence(source)
    found = sequence.recurrence().value
    assert (found.order, found.minimal) == (order, minimal)
    assert certdf.sequence(found.definition)[:12] == sequence[:12]


@pytest.mark.parametrize(
    ("source", "order"),
    [
        ("sin(z)^2 + cos(z)^2", 1),
        ("sin(z)^2 + cos(z)^2 - 1", 0),
        ("cosh(x*z) + sinh(x*z)", 1),
        ("sqrt((1-4*z)^3) + sqrt(1-4*z)", 1),
        ("log(1+z) + log(1-z) + atanh(z)", 2),
        ("besselj(0,z)^2 + z*besselj(0,z)*besselj(1,z)", 3),
        ("cosh(z) + sinh(z) + z^70", 2),
    ],
)
def test_smallest_equations(source, order):
    series = certdf.series(source)
    found = series.ode().value
    assert found.order == order
    assert found[:12] == series[:12]


@pytest.mark.parametrize("source", ["a(n+2) = 3*a(n+1) - 2*a(n); a(0) = 1; a(1) = 3", "y'' = y; y(0) = 1; y'(0) = 2"])
@pytest.mark.parametrize("wrong", [(-ONE, ONE), (-3 * ONE, ONE), (ONE,)])
def test_a_wrong_guess_is_never_used(monkeypatch, source, wrong):
    monkeypatch.setattr(candidates, "smaller_operator", lambda definition: wrong)
    found = certdf.series(source).ode() if "y" in source else certdf.sequence(source).recurrence()
    assert found.value.order == 2


@pytest.mark.parametrize(
    "claim",
    [
        f"1/{CATALAN} = 1 - z*{CATALAN}",
        f"exp(z*{CATALAN}) = exp((1 - sqrt(1-4*z))/2)",
        f"log({CATALAN}) = sum(binomial(2*n,n)/(2*n)*z^n, n, 1, oo)",
        "1/(cosh(z) - sinh(z)) = exp(z)",
        "sqrt(cosh(2*z) + sinh(2*z)) = exp(z)",
        "1/(sqrt((1-z)^2) + sqrt(1-2*z+z^2)) = 1/(2-2*z)",
        "n!/(binomial(2*n,n) + catalan(n)) = (n+1)!/((n+2)*binomial(2*n,n))",
    ],
)
def test_closure_sees_through_a_disguise(claim):
    assert certdf.prove(claim).verdict == "proved"


def test_a_smaller_equation_has_no_spurious_singular_point():
    value = certdf.evaluate("exp(z) + log(1-z) + integral(1/(1-z), z)", 2).value
    assert value.ball.overlaps(acb(2).exp())


@pytest.mark.parametrize(
    ("source", "degree", "formula"),
    [
        (CATALAN, 2, "(1 - sqrt(1 - 4*z))/(2*z)"),
        ("sum(fibonacci(n)*z^n, n, 0, oo)", 1, "z/(1 - z - z^2)"),
        ("hypergeom([1/3], [], z)", 3, "(1/(1 - z))^(1/3)"),
        ("sum(legendre(n, x)*z^n, n, 0, oo)", 2, "sqrt(1/(1 - 2*z*x + z^2))"),
        ("sum(binomial(4*n, 2*n)*z^n, n, 0, oo)", 4, ...),
        ("sum(binomial(3*n, n)/(2*n+1)*z^n, n, 0, oo)", 3, None),
        ("sum(binomial(7*n, n)/(6*n+1)*z^n, n, 0, oo)", 7, None),
    ],
)
def test_algebraic_equations(source, degree, formula):
    series = certdf.series(source)
    found = series.algebraic().value
    assert found.order == degree
    radicals = found.radicals()
    assert (radicals is None) == (formula is None)
    if isinstance(formula, str):
        assert certdf.prove(f"{radicals.value} = {formula}", var="z")


def test_a_transcendental_series_is_undecided(run):
    status, _, messages = run("algebraic", "exp(z)")
    assert status == 3 and "no algebraic equation" in messages
