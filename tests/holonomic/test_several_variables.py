"""Identities in several integer variables, true and nearly true."""

import random

import pytest
import sympy
from random_sums import reversed_sum

import certdf

CLASSICAL = {
    "hockey stick": "sum(binomial(k,m), k, 0, n) = binomial(n+1,m+1)",
    "vajda": "fibonacci(n+i)*fibonacci(n+m) - fibonacci(n)*fibonacci(n+i+m) = (-1)^n*fibonacci(i)*fibonacci(m)",
    "d'ocagne": "fibonacci(m)*fibonacci(n+1) - fibonacci(m+1)*fibonacci(n) = (-1)^n*fibonacci(m-n)",
    "li shanlan": "sum(binomial(m,j)^2*binomial(n+2*m-j,2*m), j, 0, m) = binomial(n+m,m)^2",
    "delannoy": "sum(binomial(m,k)*binomial(n,k)*2^k, k, 0, n) = sum(binomial(m,k)*binomial(n+m-k,m), k, 0, m)",
    "negative top": "sum((-1)^k*binomial(n,k), k, 0, m) = (-1)^m*binomial(n-1,m)",
    "parameters": "sum(binomial(r,m+k)*binomial(s,n-k), k, -oo, oo) = binomial(r+s,m+n)",
    "double sum": "sum(sum(binomial(i+j,i)^2*binomial(m+n-i-j,n-j)^2, j, 0, n), i, 0, m) = binomial(2*m+2*n+2,2*n+1)/2",
    "coefficient": "coefficient(coefficient(1/(1-x-y), x, n), y, m) = binomial(n+m,m)",
    "floors": "floor((n+m)/2) + floor((n+m+1)/2) = n + m",
    "hypergeom": "hypergeom([-n,-m],[1],2) = sum(binomial(m,k)*binomial(n+m-k,m), k, 0, m)",
}
# Each is 0 but on one far line, or at one point.
FLAWS = {
    "binomial(0, n - m - 47)": lambda n, m: n == m + 47,
    "binomial(0, 2*n - 3*m - 81)": lambda n, m: 2 * n == 3 * m + 81,
    "binomial(0, n - 23)*binomial(0, m - 19)": lambda n, m: (n, m) == (23, 19),
}


@pytest.mark.parametrize("name", CLASSICAL)
def test_a_classical_identity_is_proved_and_its_statement_reads_back(name):
    proof = certdf.prove(CLASSICAL[name])
    assert "for all integers" in proof.statement
    assert certdf.prove(proof.statement.split("\n")[0].split(" over Q(")[0])


@pytest.mark.parametrize("flaw", FLAWS)
@pytest.mark.parametrize("name", ["hockey stick", "d'ocagne", "negative top"])
def test_a_claim_that_fails_only_far_out_is_refuted_there(name, flaw):
    proof = certdf.prove(f"{CLASSICAL[name]} + {flaw}")
    assert proof.verdict == "refuted"
    assert FLAWS[flaw](**proof.index)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 5, 6, 8, 9, 11])
def test_a_random_sum_equals_its_reversal_and_nothing_near_it(seed):
    rng = random.Random(seed)
    left, right, value = reversed_sum(rng, ["n", "m"])
    assert certdf.prove(f"{left} = {right} for m >= 0")
    n, m = rng.randrange(12), rng.randrange(12)
    proof = certdf.prove(f"{left} = {right} + binomial(0, n - {n})*binomial(0, m - {m})")
    assert proof.index == {"n": n, "m": m}
    assert f"with the values {value(proof.index)} and {value(proof.index) + 1}" in proof.statement


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("", "with n >= 0 and m >= 0"),
        ("for 0 <= m <= n", "with m >= 0 and n >= m"),
        ("for m, n > 0", "with n >= 1 and m >= 1"),
        ("for 2 <= m, n", "with n >= 2 and m >= 2"),
        ("for m >= 1, n >= 2*m", "with m >= 1 and n >= 2*m"),
        ("for -n <= m and m <= n", "with n + m >= 0 and n >= m"),
        ("for m < 0", "with n >= 0 and m <= -1"),
        ("for all integers m, n", "for all integers n, m"),
    ],
)
def test_the_statement_shows_the_range(typed, shown):
    proof = certdf.prove(f"binomial(n,m) = binomial(n-1,m) + binomial(n-1,m-1) {typed}")
    assert proof.statement.split("\n")[0].endswith(shown)


def test_a_range_decides_the_verdict():
    claim = "binomial(n,m) = binomial(n,n-m)"
    assert certdf.prove(claim)
    assert certdf.prove(f"{claim} for all integers n, m").index == {"n": -1, "m": 0}
    assert certdf.prove("binomial(n-1,m) = binomial(n-1,n-1-m)", start=1)


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("binomial(n,m) = 1 for 0 <= m, k <= n", "two ways"),
        ("binomial(n,m) = 1 for m > n and n > m", "no point"),
        ("binomial(n,m) = n!/(m!*(n-m)!)", "undefined at n = 0, m = 1"),
    ],
)
def test_bad_input_is_named(claim, words):
    with pytest.raises(certdf.InputError, match=words):
        certdf.prove(claim)


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("x^2*n = x*n for 0 <= x <= 1", "x is a parameter"),
        ("x*fibonacci(m) = x for x >= 2", "x is a parameter"),
        ("floor(x + n) = x + n", "floor is supported"),
        ("fibonacci(m*n) = fibonacci(n*m)", "several integer variables"),
        ("binomial(n,m) >= 0", "only equations"),
        ("m!/(n^2 - 61*m^2 - 1 + 1/2) = m!/(n^2 - 61*m^2 - 1/2)", "never 0"),
    ],
)
def test_what_is_out_of_reach_is_undecided(claim, words):
    assert words in certdf.prove(claim).reason


def test_a_letter_is_an_integer_only_where_that_is_needed():
    assert certdf.prove("sum(binomial(m,k)*binomial(r,n-k), k, 0, n) = binomial(m+r,n)").statement.endswith("Q(m, r)")
    assert "for all integers n, m" in certdf.prove("(-1)^(n-m) = (-1)^(n+m)").statement
    assert "for all m >= 0" in certdf.prove("sum(binomial(m,k), k, 0, oo) = 2^m").statement
    assert "integers n, m, k" in certdf.prove("(-1)^(2*k)*binomial(n,m) = binomial(n,m)").statement


def test_the_assumptions_of_sympy_bound_the_range_and_the_refutation():
    n, m = sympy.symbols("n m", integer=True, positive=True)
    symmetry = sympy.Eq(sympy.binomial(n - 1, m - 1), sympy.binomial(n - 1, n - m), evaluate=False)
    assert certdf.prove(symmetry).statement.split("\n")[0].endswith("n >= 1 and m >= 1")
    even = sympy.Symbol("m", even=True, nonnegative=True)
    reflection = sympy.Eq(sympy.fibonacci(-even, evaluate=False) * n, -sympy.fibonacci(even) * n, evaluate=False)
    assert certdf.prove(reflection).verdict == "undecided"


def test_the_point_is_in_the_json_with_and_without_the_verifier(run):
    for options in ([], ["--no-verify"]):
        status, output, _ = run("prove", "sum(binomial(k,m), k, 1, n) = binomial(n+1,m+1)", "--json", *options)
        assert (status, output["index"]) == (1, {"n": 0, "m": 0})
