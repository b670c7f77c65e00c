"""Each row of the two tables against mpmath or SymPy. The verifier has checked every term against its own row."""

import mpmath
import pytest
import sympy

import certdf
from certdf.holonomic.expressions import functions, tables
from certdf.verifier.exact import function_table, named_sequences

third = mpmath.mpf(1) / 4
FUNCTIONS = {
    **{f"{name}(z)": getattr(mpmath, name) for name in ("exp", "log", "sin", "cos", "sinh", "cosh", "asin", "acos")},
    **{f"{name}(z)": getattr(mpmath, name) for name in ("asinh", "atan", "atanh", "erf", "erfc", "erfi")},
    **{f"{name}(z)": getattr(mpmath, name) for name in ("airyai", "airybi")},
    "airyaiprime(z)": lambda z: mpmath.airyai(z, derivative=1),
    "airybiprime(z)": lambda z: mpmath.airybi(z, derivative=1),
    "besselj(2, z)": lambda z: mpmath.besselj(2, z),
    "besseli(-3, z)": lambda z: mpmath.besseli(3, z),
    "besselj(1/4, z)": lambda z: mpmath.besselj(third, z),
    "besseli(-5/4, z)": lambda z: mpmath.besseli(-5 * third, z),
    "Si(z)": mpmath.si,
    "elliptic_k(z)": mpmath.ellipk,
    "elliptic_e(z)": mpmath.ellipe,
    "polylog(3, z)": lambda z: mpmath.polylog(3, z),
    "polylog(-2, z)": lambda z: z * (1 + z) / (1 - z) ** 3,
    "hypergeom([1/4, 2], [3/4], z)": lambda z: mpmath.hyp2f1(third, 2, 3 * third, z),
    "hyp1f1(1/4, 2, z)": lambda z: mpmath.hyp1f1(third, 2, z),
    "hypergeom([1], [1/4, 2], z)": lambda z: mpmath.hyp1f2(1, third, 2, z),
}
n, x = sympy.Symbol("n", integer=True), sympy.Rational(2, 7)
SEQUENCES = {
    "jacobi(n, 1/3, -5/2, 2/7)": sympy.jacobi(n, sympy.Rational(1, 3), sympy.Rational(-5, 2), x),
    "jacobi(n, -1, 0, 2/7)": sympy.jacobi(n, -1, 0, x),
    "gegenbauer(n, -3/2, 2/7)": sympy.gegenbauer(n, sympy.Rational(-3, 2), x),
    "assoc_laguerre(n, -2, 2/7)": sympy.assoc_laguerre(n, -2, x),
    "assoc_legendre(n + 3, 3, 2/7)": sympy.assoc_legendre(n + 3, 3, x),
    "assoc_legendre(n + 2, 2, 3)": sympy.assoc_legendre(n + 2, 2, 3),
    "assoc_legendre(n + 1, 1, 3)": sympy.assoc_legendre(n + 1, 1, 3),
    "factorial2(n - 1)": sympy.factorial2(n - 1),
    "subfactorial(n)": sympy.subfactorial(n),
    "Gamma(n - 10/3)": sympy.gamma(n - sympy.Rational(10, 3)),
    "Gamma(1/3 - 2*n)": sympy.gamma(sympy.Rational(1, 3) - 2 * n),
    "(n/2)!": sympy.gamma(n / 2 + 1),
    **{f"{f}(2*n/7 - 1)": getattr(sympy, f)(x * n - 1) for f in ("cos", "sin", "cosh", "sinh", "exp")},
    "sin(Pi*(n + 1)/5)": sympy.sin(sympy.pi * (n + 1) / 5),
    "(-3)^(n/2)": sympy.S(-3) ** (n / 2),
}


def number(value):
    return mpmath.mpc(*(str(part) for part in sympy.N(value, 30).as_real_imag()))


def close(one, other):
    return abs(one - other) < 1e-15 * (1 + abs(other))


def test_every_row_is_tested_and_is_in_both_tables():
    assert set(functions.ROWS) == set(function_table.ROWS) <= {text.partition("(")[0] for text in FUNCTIONS}
    assert set(tables.ROWS) == set(named_sequences.NAMED)


@pytest.mark.parametrize("text", FUNCTIONS)
@pytest.mark.parametrize("point", ["1/4", "-1/2 + I/4"])
def test_a_function_at_a_point(text, point):
    if text.startswith("polylog"):
        with pytest.raises(certdf.Undecided, match="only at 0"):
            certdf.series(text, at=point)[:4]
        return
    with mpmath.workdps(40):
        expected = mpmath.taylor(FUNCTIONS[text], number(sympy.sympify(point)), 3)
        assert all(map(close, map(number, certdf.series(text, at=point)[:4]), expected))


@pytest.mark.parametrize("text", FUNCTIONS)
def test_a_function_at_0(text):
    z = sympy.Rational(1, 64)
    truncated = certdf.series(text).expansion(14).value.to_sympy().subs("z", z)
    with mpmath.workdps(40):
        assert close(number(truncated), FUNCTIONS[text](mpmath.mpf(1) / 64))


@pytest.mark.parametrize("text", SEQUENCES)
def test_a_sequence(text):
    with mpmath.workdps(40):
        for index, term in enumerate(certdf.sequence(text)[:7]):
            assert close(number(term), number(SEQUENCES[text].subs(n, index)))


def test_the_associated_legendre_functions_start_with_zeros():
    assert certdf.sequence("assoc_legendre(n, 2, 0)")[:4] == [0, 0, 3, 0]


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("JacobiP[n, 1, 2, x]", "jacobi(n, 1, 2, x)"),
        ("GegenbauerC(n, 2, x)", "gegenbauer(n, 2, x)"),
        ("LaguerreL[n, 2, x]", "assoc_laguerre(n, 2, x)"),
        ("LegendreP[n, 2, x]", "assoc_legendre(n, 2, x)"),
        ("doublefactorial(n)", "factorial2(n)"),
        ("EllipticK[z]", "elliptic_k(z)"),
        ("SinIntegral[z]", "Si(z)"),
        ("AiryAi(z)", "airyai(z)"),
        ("KummerM(1, 2, z)", "hypergeom([1], [2], z)"),
    ],
)
def test_other_spellings(spelling, name):
    read = certdf.sequence if "n" in name.partition("(")[2] else certdf.series
    assert str(read(spelling)) == name and read(read(name).to_sympy()) == read(name)


@pytest.mark.parametrize("text", ["EllipticK(z)", "erf(1, 2, z)", "jacobi(n, 1, x)"])
def test_a_call_with_two_readings_or_wrong_arguments(text):
    with pytest.raises(certdf.InputError, match="write"):
        certdf.sequence(text)


def test_a_definition_may_have_the_name_of_a_function():
    definition = "subfactorial(n+1) = 2*subfactorial(n); subfactorial(0) = 1"
    assert certdf.sequence(definition)[:3] == [1, 2, 4]
    assert certdf.prove("subfactorial(n) = 2^n", let=definition)
    assert certdf.series("erf' = erf; erf(0) = 1").to_sympy()[1].lhs == sympy.Function("erf")(0)
    assert certdf.sequence("erf*n")[1] == sympy.Symbol("erf")
