"""Inequalities between sequences, proved or refuted at their first failure."""

import pytest

import certdf


@pytest.mark.parametrize(
    ("claim", "start", "verdict", "index"),
    [
        ("catalan(n) > 0", 0, "proved", None),
        ("fibonacci(n) < 2^n", 0, "proved", None),
        ("n! > 3^n", 7, "proved", None),
        ("n! > 3^n", 6, "refuted", 6),
        ("n! >= 1", 0, "proved", None),
        ("catalan(n)^2 <= catalan(n-1)*catalan(n+1)", 1, "proved", None),
        ("3 + (-1)^n*2 > 1/(n+2)", 0, "proved", None),
        ("harmonic(n) < 7", 0, "refuted", 616),
        ("(n - 500)^2 > 0", 0, "refuted", 500),
        ("(n - 500)^2 >= 0", 0, "proved", None),
        ("(101/100)^n > n^2", 2, "refuted", 2),
        ("(101/100)^n <= n^3 + 1", 0, "refuted", 2339),
        ("fibonacci(2*n) >= fibonacci(n)*lucas(n)", 0, "proved", None),
        ("binomial(80, n) > 0", 0, "refuted", 81),
        ("1 + (-1)^n >= 0", 0, "undecided", None),
    ],
)
def test_inequalities(claim, start, verdict, index):
    proof = certdf.prove(claim, start=start)
    assert (proof.verdict, proof.index) == (verdict, index)
