"""A power or logarithm in a claim is expanded only if its argument cannot cross the cut."""

import pytest

import certdf


def verdict(sequence, claim):
    try:
        return certdf.audit(sequence, f"a(n) ~ {claim}").verdict
    except certdf.Undecided:
        return "undecided"


@pytest.mark.parametrize(
    ("sequence", "claim"),
    [
        ("I*n", "sqrt(-n^2 - I*n)"),
        ("(-I)*n", "sqrt(-n^2 - I*n)"),
        ("I*catalan(n)", "4^n/(sqrt(Pi)*n^2)*sqrt(-n - I)"),
        ("I*Pi*n", "n*log(-1 - I/n)"),
        ("I^n", "(-1 - I/n^2)^(n/2)"),
        ("I*n", "sqrt((1 - I*n)^2)"),
        ("I*n", "n*sqrt(-1 - I/2^n)"),
        ("I*n", "n*sqrt(-1 + I*(-1)^n/n)"),
        ("I*n", "n*sqrt(-1 - sqrt(-n)/2^n)"),
        ("I*n", "n*sqrt(-1 - log(-n)/2^n)"),
        ("I*n", "n*sqrt(-1 - (-2)^(n/2)/4^n)"),
        ("I*n", "n*sqrt(-1 - I/n^100)"),
        ("I*n", "n*sqrt(exp(I*Pi + I/n))"),
        ("I*n", "n*sqrt(c), where c = -1 - I/2^n"),
        ("I*harmonic(n)", "log(n^I)"),
        ("n", "(n^(-I))^I"),
        ("n", "n*(n^I)^(1/n)"),
        ("Gamma(n + 1 + I)/n!", "sqrt(n^(2*I))"),
        ("n", "n*sqrt(exp(2*I*sqrt(n)))/exp(I*sqrt(n))"),
    ],
)
def test_an_argument_that_may_cross_the_cut(sequence, claim):
    assert verdict(sequence, claim) == "undecided"


@pytest.mark.parametrize(
    ("sequence", "claim"),
    [
        ("I*n", "sqrt(-n^2 - n)"),
        ("I*n", "n*sqrt(-1 - 1/2^n)"),
        ("I*n", "n*sqrt(-1 - cos(n)/n)"),
        ("I*n", "n*sqrt(-sqrt(1 + 1/n))"),
        ("I*Pi*n", "n*log(-n/(n + 1))"),
        ("n", "sqrt(n^2 - I*n)"),
        ("(1 + I)*n", "sqrt(2*I*n^2 - n)"),
        ("(-1)^n", "(-1 - I/n^2)^n"),
        ("-n", "(I*n + 1)^2/n"),
        ("Gamma(n + 1 + I)/n!", "1/n^(-I)"),
        ("Gamma(n + 1 + I)/n!", "(n + I)^I"),
    ],
)
def test_an_argument_that_is_real_or_off_the_cut(sequence, claim):
    assert verdict(sequence, claim) == "confirmed"
    assert verdict(f"-({sequence})", claim) == "refuted"
