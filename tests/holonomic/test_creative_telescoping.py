"""Definite sums, against sums that are added up directly."""

from fractions import Fraction
from math import comb, factorial, prod

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import certdf

PAST_EXCEPTIONS = 25


def rising(x, m):
    if m < 0:
        raise ValueError(m)
    return prod((x + i for i in range(m)), start=Fraction(1))


def binomial(x, m):
    return rising(x - m + 1, m) / factorial(m) if m >= 0 else Fraction(0)


def linear(slopes=(-1, 0, 1, 2), constants=(-2, -1, 0, 1, 2)):
    parts = st.tuples(st.sampled_from(slopes), st.sampled_from(slopes), st.sampled_from(constants))
    return parts.map(lambda form: "({}*n + {}*k + {})".format(*form).replace("+ -", "- "))


factors = st.one_of(
    st.builds("binomial({}, {})".format, linear(), linear((-1, 0, 1))),
    st.builds("binomial(n, k)**{}".format, st.sampled_from([1, 2, -1])),
    st.builds("binomial({} + F(1)/2, k)".format, linear((0, 1))),
    st.builds("pochhammer({}, k)".format, linear((-1, 0, 1))),
    st.builds("F({})**{}".format, st.sampled_from([-1, 2, -3]), linear((0, 1))),
    st.builds("factorial({})".format, linear((0, 1), (0, 1))),
    st.builds("(F(1)/{})".format, linear((0, 1, 2), (-1, 1, 3))),
    linear(),
)
bounds = st.tuples(st.sampled_from([(0, 1), (0, 1), (0, 2), (-1, 1), (1, 2)]), st.integers(-2, 2), st.integers(-2, 2))


def direct(summand, lower, upper, n):
    names = {"binomial": binomial, "pochhammer": rising, "factorial": lambda m: rising(1, m), "F": Fraction, "n": n}
    code = compile(summand, "summand", "eval")
    return sum(eval(code, {**names, "k": k}) for k in range(lower[0] * n + lower[1], upper[0] * n + upper[1] + 1))


@settings(max_examples=120)
@given(st.lists(factors, min_size=1, max_size=2), bounds)
def test_a_proved_recurrence_gives_the_sums(parts, bound):
    (low_step, high_step), low, high = bound
    summand, lower, upper = "*".join(parts), (low_step, low), (high_step, high)
    text = f"sum({summand.replace('F(', '(')}, k, {low_step}*n + ({low}), {high_step}*n + ({high}))"
    try:
        found = certdf.sequence(text).recurrence().value
    except certdf.Undecided as reason:
        assert "bug" not in str(reason)
        assume(False)
    except certdf.InputError:
        with pytest.raises((ValueError, ZeroDivisionError)):
            [direct(summand, lower, upper, n) for n in range(PAST_EXCEPTIONS)]
        return
    count = found.definition.count(";") + PAST_EXCEPTIONS
    assert certdf.sequence(found.definition)[:count] == [direct(summand, lower, upper, n) for n in range(count)]


@pytest.mark.parametrize(
    "claim",
    [
        "sum(binomial(n,k)*x^k*y^(n-k), k, 0, n) = (x+y)^n",
        "sum((-1)^k*binomial(2*n,n+k)^3, k, -n, n) = (3*n)!/n!^3",
        "sum(binomial(n-k,k), k, 0, n) = fibonacci(n+1)",
        "sum(binomial(n-k,k), k, 0, floor(n/2)) = fibonacci(n+1)",
        "sum(binomial(n-k-1,k), k, 0, n) = fibonacci(n) + (-1)^n",
        "sum(binomial(k,n), k, 0, n) = 1",
        "sum(binomial(n,k), k, n-1, n+1) = n + 1",
        "sum(binomial(3,k)*binomial(n,k), k, 0, n) = binomial(n+3,3)",
        "sum((binomial(n,k) - binomial(n,k-1))^2, k, 0, n+1) = 2*catalan(n)",
        "sum(binomial(n,k)*binomial(n+k,k)*((x-1)/2)^k, k, 0, n) = legendre(n,x)",
        "sum(1/(n+k), k, 1, n) = harmonic(2*n) - harmonic(n)",
        "sum(sum(binomial(n,k)^2, k, 0, n)*z^n, n, 0, oo) = 1/sqrt(1-4*z)",
        "hypergeom([-n, b], [c], 1) = pochhammer(c-b, n)/pochhammer(c, n)",
        "hypergeom([1-n, -n], [2], 1) = catalan(n)",
        "hypergeom([-n/2, (1-n)/2], [2], 4) = sum(binomial(n,2*k)*catalan(k), k, 0, n)",
        "hypergeom([-1, n], [2], 4) = 1 - 2*n",
        "floor(n/2) + ceiling(n/2) = n",
    ],
)
def test_identities(claim):
    assert certdf.prove(claim).verdict == "proved"


def test_a_difference_at_a_late_edge_is_found():
    assert certdf.prove("sum(binomial(n,k), k, 0, n) = sum(binomial(n,k), k, 0, 2*n - 9)", start=9).verdict == "proved"
    assert certdf.prove("sum(binomial(n,k), k, 0, n) = sum(binomial(n,k), k, n - 20, 2*n)").index == 21


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("sum(binomial(n,k)^2/(k-30), k, 0, n)", "n = 30"),
        ("sum(binomial(n,k)/(n-2*k+7), k, 0, n)", "n = 7"),
        ("sum(n!/(k!*(n-2*k)!), k, 0, n)", "k = 1"),
        ("sum(1/binomial(n,k), k, 0, n+1)", "k = 1"),
        ("hypergeom([1-n, 1/2], [2], -1)", "n = 0"),
    ],
)
def test_an_undefined_term_is_named(text, place):
    with pytest.raises(certdf.InputError, match=place):
        certdf.sequence(text).recurrence()


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("sum(1/(n+k^2), k, 1, n)", "not along a line"),
        ("sum(binomial(n,k)*k^n, k, 0, n)", "several integer variables"),
        ("hypergeom([n, 1], [2], 1/2)", "does not terminate"),
    ],
)
def test_other_sums_are_undecided(text, reason):
    with pytest.raises(certdf.Undecided, match=reason):
        certdf.sequence(text).recurrence()


@pytest.mark.parametrize("power", [3, 5, 8])
def test_powers_of_binomials(power):
    found = certdf.sequence(f"sum(binomial(n,k)^{power}, k, 0, n)").recurrence().value
    assert found.order == (power + 1) // 2
    assert found[60] == sum(comb(60, k) ** power for k in range(61))
