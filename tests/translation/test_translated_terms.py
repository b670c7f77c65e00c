"""Translated expressions have the terms that direct evaluation with SymPy gives."""

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from certdf.errors import Undecided
from certdf.holonomic.unrolling.terms import term_of
from certdf.language import parse_expression, to_sympy
from certdf.translation import read_object

n, z = sympy.symbols("n z")


def terms(text, count, **options):
    node = read_object(text, **options).node
    return [to_sympy(parse_expression(term_of(node, index).text("z"))) for index in range(count)]


def written_out(value, last=8):
    """Sums term by term, empty when their range is reversed. An infinite one stops at `last`."""
    if isinstance(value, sympy.Sum):
        *inner, (counter, lower, upper) = value.limits
        summand = sympy.Sum(value.function, *inner) if inner else value.function
        indices = range(lower, (last if upper == sympy.oo else upper) + 1)
        return sympy.Add(*(written_out(summand.subs(counter, index)) for index in indices))
    return value.func(*map(written_out, value.args)) if value.has(sympy.Sum) else value


def check_sequence(text):
    found, formula = terms(text, 5, variable="n"), to_sympy(parse_expression(text))
    for index, term in enumerate(found):
        assert sympy.cancel(sympy.expand_func(written_out(formula.subs(n, index))) - term) == 0, index


@pytest.mark.parametrize(
    "text",
    [
        "fibonacci(2n-3) - n!/2^n + lucas(n)^2",
        "4^(n/2+1/2) + (2/3)^(1-2n) + x^(n+1)",
        "Gamma(n+2)*harmonic(n, 2) + catalan(3n)",
        "binomial(x-n, n) + binomial(n, 3-n) + binomial(n^2, 2) + binomial(n/2, 2) + pochhammer(n+1/2, 2n)",
        "hermite(n+1, x) + legendre(2, n) + laguerre(n, 2) + chebyshev_u(n, x)",
        "sum(sum(1/j, j, 1, k), k, n, 2n+1)",
        "sum(binomial(n, k)*k, k, 0, 3)",
        "sum(binomial(n-1, k), k, 0, n-1)",
        "sum(binomial(2n, k)^3*(-1)^k, k, 0, 2n)",
        "sum(binomial(n+1, k+1)/(n-k+1), k, -1, n)",
        "sum(sum(j, j, 0, n-k)*k, k, 0, n)",
        "sum((n+k)^3*x^(n+k), k, n, 2n)",
    ],
)
def test_sequences(text):
    check_sequence(text)


_FACTORS = [
    *("k", "(n+1)", "(n-k)", "(n+2k)^2", "(n*k - 1)", "2^(n-k)", "(-1)^(n+k)", "3^(2k-n)", "1/(k+1)", "1/(n+1)"),
    *("fibonacci(n-k)", "fibonacci(2n-2k+1)", "binomial(n,k)", "binomial(n+1,k)", "binomial(n,n-k)", "catalan(k)"),
    *("binomial(n,k-1)", "(fibonacci(n) + k!)", "1/2^(n+k)", "binomial(2n,k)", "lucas(2n-k)"),
]


@settings(max_examples=120, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.sampled_from(_FACTORS), min_size=1, max_size=3),
    st.sampled_from(["0", "1", "2"]),
    st.sampled_from(["n", "n-1", "n+1", "2n"]),
)
def test_definite_sums(factors, lower, upper):
    try:
        check_sequence(f"sum({'*'.join(factors)}, k, {lower}, {upper})")
    except Undecided as error:
        assert "not hypergeometric" in str(error)


@pytest.mark.parametrize(
    "text",
    [
        "e^z*tan(z) + sech(z)",
        "(1-z)^(-z)",
        "(4+z)^(3/2) + acos(z)",
        "besselj(-1, 2z) + legendre(3, z) + pochhammer(z, 2)",
        "sum(z^k/k!, k, 0, 3)",
        "sum((2z)^(2n)/(n^2*binomial(2n,n)), n, 1, oo)",
        "sum((-z)^n + z^(2n+1)*x^n/(1-z), n, 0, oo)",
        "sum(n*z^(n-1)/(1+z)^(n+1), n, 1, oo)",
        "sum((n+z)^2*(z^n)^2, n, 0, oo)",
        "sum(sum(binomial(n,k)^2, k, 0, n)*z^n, n, 0, oo)",
    ],
)
def test_series(text):
    expected = written_out(to_sympy(parse_expression(text)), last=6)
    for index, term in enumerate(terms(text, 5)):
        assert sympy.cancel(expected.subs(z, 0) - term) == 0, index
        expected = expected.diff(z) / (index + 1)
