"""The parser: what it reads."""

import subprocess
import sys

import pytest
from flint import fmpq, fmpz

from certdf.language import parse_clauses, parse_expression, parse_list
from certdf.language.tree import Add, Call, Divide, Multiply, Name, Negate, Number, Power

SAME = [
    ("(n+2)a(n+1) = 2(2n+1)a(n), a(0)=1", "(n+2)*a(n+1) = 2*(2*n+1)*a(n); a(0) = 1"),
    ("n(n+1)^2", "n*(n+1)^2"),
    ("n(-1)^n", "n*(-1)^n"),
    ("z(1-z) + p(1+p)", "z*(1-z) + p*(1+p)"),
    ("sum(j(j+1), j, 0, n)", "sum(j*(j+1), j, 0, n)"),
    ("2^n(n+1)", "2^n*(n+1)"),
    ("z^2y'' + z y'", "z^2*y'' + z*y'"),
    ("1/2 (1 - Sqrt[1 - 4 x])", "1/2*(1 - sqrt(1 - 4*x))"),
    ("z**2 == 2**-n", "z^2 = 2^(-n)"),
    ("2^3^n + 2n!", "2^(3^n) + 2*factorial(n)"),
    ("2·n² − 3×z³ + 2ⁿ⁺¹\u00a0+ z⁻¹", "2*n^2 - 3*z^3 + 2^(n+1) + z^(-1)"),
    ("√(1−4z) ≤ √π ≥ ∞", "sqrt(1-4*z) <= sqrt(Pi) >= oo"),
    ("y″ + y′(0)", "y'' + y'(0)"),
    ("a[n+1] = a_n + aₙ₋₁ + a_{n-2}; a_0 = 1", "a(n+1) = a(n) + a(n-1) + a(n-2); a(0) = 1"),
    ("{a(n+1) = a(n), a(0) = 1};", "a(n+1) = a(n); a(0) = 1"),
    ("a(n+1) = a(n)\n  + 1\n\na(0) = 1.", "a(n+1) = a(n) + 1; a(0) = 1"),
    ("a(0) = 1\n-a(n+1) + a(n) = 0", "a(0) = 1; -a(n+1) + a(n) = 0"),
    ("a(n) = a(n-2) for n > 1, with a(0) = 1 and a(1) = 2", "a(n) = a(n-2) for n >= 2; a(0) = 1; a(1) = 2"),
    ("a(n) = a(n-1), a(1) = 1, n >= 2", "a(n) = a(n-1) for all n >= 2; a(1) = 1"),
    ("Eq(a(n), Rational(1, 2))", "a(n) = 1/2"),
    ("Binomial[n,k] + ln(z) + ArcSin[z] + arctanh(z)", "binomial(n,k) + log(z) + asin(z) + atanh(z)"),
    ("HermiteH[n,x] + chebyshevt(n,x) + rf(x,n)", "hermite(n,x) + chebyshev_t(n,x) + pochhammer(x,n)"),
    ("GAMMA(n) + ProductLog[E] + pi", "Gamma(n) + lambertw(e) + Pi"),
    ("Hypergeometric2F1[a,b,c,z] + hyper((a,), (), z)", "hypergeom([a,b],[c],z) + hypergeom([a],[],z)"),
    ("HypergeometricPFQ[{a},{b},z]", "hypergeom([a],[b],z)"),
    ("Sum[k,{k,0,n}] + Sum(k,(k,0,n)) + add(k,k=0..infinity)", "sum(k,k,0,n) + sum(k,k,0,n) + sum(k,k,0,oo)"),
    ("diff(y(z),z,z) + diff(f,z$2) + D[f,{z,2}]", "diff(y(z),z,2) + diff(f,z,2) + diff(f,z,2)"),
    ("(D@@2)(y)(0) + D(y)(0) + Derivative[3][y][0] + y^(4)(0)", "y''(0) + y'(0) + y'''(0) + y''''(0)"),
    ("int(t, t=0..z) + Integrate[z, z] + O[z]^3", "integral(t,t,0,z) + integral(z,z) + O(z^3)"),
]


@pytest.mark.parametrize(("text", "plain"), SAME)
def test_spellings(text, plain):
    assert parse_clauses(text) == parse_clauses(plain)


def test_precedence():
    n, z, two = Name("n"), Name("z"), Number(fmpq(2))
    assert parse_expression("-z^2/n*2 - n") == Add((Negate(Multiply((Divide(Power(z, two), n), two))), Negate(n)))


def test_chains_and_ranges():
    recurrence, values = parse_clauses("a(n) = a(n-2) for n > 2; a(1) = a(2) = 1")
    assert recurrence.valid_from == 3
    assert (len(values.sides), values.relations) == (3, ("=", "="))


@pytest.mark.parametrize("text", ["a(n) + a", "a(n+1) + a", "fibonaci(n+1)", "x(n+1) - x(n)", "f(2z) + f", "D(n)(n+1)"])
def test_a_name_is_not_a_factor_without_evidence(text):
    tree = parse_expression(text)
    assert isinstance(
        tree if isinstance(tree, Call) else (tree.terms if isinstance(tree, Add) else tree.factors)[0], Call
    )


def test_defined_names_are_applied():
    assert isinstance(parse_expression("f(1-z) + f", names=["f"]).terms[0], Call)


def test_numbers_are_exact():
    assert parse_expression("1.50") == Number(fmpq(3, 2), fmpq(1, 100))
    assert parse_expression("1.5e-3") == Number(fmpq(3, 2000), fmpq(1, 10000))
    assert parse_expression("9" * 10000).value == fmpz(10) ** 10000 - 1


@pytest.mark.parametrize(
    "text", ["1, -2, 3", "[1, -2, 3]", "(1, -2, 3)", "{1, -2, 3, ...}", "1\n-2\n3\n", "1,\n-2, 3."]
)
def test_lists(text):
    assert parse_list(text) == tuple(map(parse_expression, ["1", "-2", "3"]))


def test_a_list_may_start_with_a_bracket():
    assert parse_list("(1+I)/2, 3") == (parse_expression("(1+I)/2"), parse_expression("3"))


def test_long_sums_are_flat():
    assert len(parse_expression(" + ".join(f"{k}*z^{k}" for k in range(5000))).terms) == 5000


def test_text_does_not_load_sympy():
    program = "import sys, certdf.translation as t; t.read_object('exp(z)'); sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
