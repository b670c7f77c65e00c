"""The library's closure operations and conversions, against SymPy and known values."""

import doctest
from fractions import Fraction
from math import comb, factorial

import pytest
import sympy
from flint import fmpz, fmpz_poly

import certdf
from certdf.api import proofs, reading

n, x, z = sympy.symbols("n x z")
FIBONACCI = certdf.sequence("F(n+2) = F(n+1) + F(n); F(0) = 0; F(1) = 1")
TREES = certdf.series("y = 1 + z*y^2; y(0) = 1")


def fibonacci(k):
    return int(sympy.fibonacci(k))


def catalan(k):
    return comb(2 * k, k) // (k + 1)


@pytest.mark.parametrize(
    ("sequence", "term"),
    [
        (FIBONACCI + Fraction(1, 2), lambda k: fibonacci(k) + Fraction(1, 2)),
        (1 - FIBONACCI * n, lambda k: 1 - k * fibonacci(k)),
        (-(FIBONACCI**3), lambda k: -(fibonacci(k) ** 3)),
        (FIBONACCI.shift(3), lambda k: fibonacci(k + 3)),
        (FIBONACCI.shift(-2), lambda k: fibonacci(k - 2)),
        (FIBONACCI.subsequence(3, 1), lambda k: fibonacci(3 * k + 1)),
        (FIBONACCI.interlace("n!", 0), lambda k: [fibonacci(k // 3), factorial(k // 3), 0][k % 3]),
        (FIBONACCI.partial_sums(), lambda k: fibonacci(k + 2) - 1),
        (FIBONACCI.convolution("catalan(n)"), lambda k: sum(fibonacci(j) * catalan(k - j) for j in range(k + 1))),
        (FIBONACCI / "n!", lambda k: Fraction(fibonacci(k), factorial(k))),
        (FIBONACCI / "2^n + 2^(n+1)*n", lambda k: Fraction(fibonacci(k), 2**k * (1 + 2 * k))),
        ((TREES * TREES).coefficients(), lambda k: catalan(k + 1)),
        (TREES.hadamard(TREES).coefficients(), lambda k: catalan(k) ** 2),
        (TREES.to_egf().coefficients(), lambda k: Fraction(catalan(k), factorial(k))),
        (TREES.to_ogf().coefficients(), lambda k: catalan(k) * factorial(k)),
    ],
)
def test_sequence_closure(sequence, term):
    found = sequence.recurrence()
    assert certdf.verify(sequence.certificate) == found.verify()
    assert found.value[:25] == [term(k) for k in range(sequence.first, 25)]


CATALAN_FORMULA = (1 - sympy.sqrt(1 - 4 * z)) / (2 * z)


@pytest.mark.parametrize(
    ("series", "formula"),
    [
        (TREES.derivative(), CATALAN_FORMULA.diff(z)),
        (TREES.reciprocal(), (1 + sympy.sqrt(1 - 4 * z)) / 2),
        ((TREES * z).exp(), sympy.exp(z * CATALAN_FORMULA)),
        (TREES ** Fraction(1, 2), sympy.sqrt(2 / (1 + sympy.sqrt(1 - 4 * z)))),
        (certdf.series("sin(z)").compose(z * TREES), sympy.sin(z * CATALAN_FORMULA)),
        (certdf.series("1/(1+z^2)").integral().exp(), sympy.exp(sympy.atan(z))),
        (certdf.series("exp(z)*sqrt(1+z)").reciprocal(), sympy.exp(-z) / sympy.sqrt(1 + z)),
        (certdf.series("sin(x*asin(z))"), sympy.sin(x * sympy.asin(z))),
        (certdf.series("exp(atan(z))*cos(log(1-z))"), sympy.exp(sympy.atan(z)) * sympy.cos(sympy.log(1 - z))),
        (certdf.series("cosh(sqrt(z))"), sympy.cosh(sympy.sqrt(z))),
        (certdf.series("asin(sqrt(z))/sqrt(z)"), sympy.asin(sympy.sqrt(z)) / sympy.sqrt(z)),
        (certdf.series("exp(x*z)"), sympy.exp(x * z)),
        (certdf.series("(1+z)^x*acos(z)"), (1 + z) ** x * sympy.acos(z)),
        (certdf.series("besselj(2, z)*asinh(z)/z^3"), sympy.besselj(2, z) * sympy.asinh(z) / z**3),
        (certdf.series(sympy.atanh(z) * sympy.sinh(z)), sympy.atanh(z) * sympy.sinh(z)),
        (FIBONACCI.generating_function(), z / (1 - z - z**2)),
    ],
)
def test_series_closure(series, formula):
    expansion = sympy.series(formula, z, 0, 6).removeO().expand()
    found = certdf.series(series.ode().value.definition)[:6]
    assert [sympy.expand(c - expansion.coeff(z, k)) for k, c in enumerate(found)] == [0] * 6


@pytest.mark.parametrize(
    ("name", "oracle"),
    [
        ("hermite", sympy.hermite),
        ("legendre", sympy.legendre),
        ("laguerre", sympy.laguerre),
        ("chebyshev_t", sympy.chebyshevt),
        ("chebyshev_u", sympy.chebyshevu),
    ],
)
def test_orthogonal_polynomials(name, oracle):
    assert [sympy.expand(term - oracle(k, x)) for k, term in enumerate(certdf.sequence(f"{name}(n, x)")[:8])] == [0] * 8


def test_far_terms():
    assert FIBONACCI[100_000] == int(fmpz.fib_ui(100_000))
    assert certdf.sequence("fibonacci(n)^2 + n")[200_000] == int(fmpz.fib_ui(200_000) ** 2 + 200_000)
    assert certdf.sequence("binomial(2*n, n)")[150_000:150_003] == [
        fmpz.bin_uiui(2 * k, k) for k in range(150_000, 150_003)
    ]
    assert TREES[5000] == catalan(5000)
    assert certdf.sequence("harmonic(n)")[3000] == sum(Fraction(1, k) for k in range(1, 3001))
    assert certdf.sequence("a(n) = 2*a(n-1) + 1; a(1) = 1")[300_000] == 2**300_000 - 1
    expected = (fmpz_poly([1, 1]) ** 1000 * fmpz_poly([1, 1, 1]) ** 500)[1000]
    assert certdf.series("(1+z)^1000*(1+z+z^2)^500")[1000] == int(expected)


def test_a_proof_is_true_only_when_proved(tmp_path):
    proof = certdf.prove("F(n+2)*F(n) - F(n+1)^2 = (-1)^(n+1)", F=FIBONACCI)
    proof.certificate.save(tmp_path / "cassini.json")
    assert proof and certdf.verify(tmp_path / "cassini.json").statement == proof.statement
    assert not certdf.prove("F(n) = n", F=FIBONACCI)
    undecided = certdf.prove("exp(tan(z)) = exp(sin(z)/cos(z))")
    assert not undecided and undecided.verdict == "undecided"
    with pytest.raises(certdf.Undecided):
        _ = undecided.certificate


def test_a_claim_outside_the_class_can_still_be_refuted():
    assert certdf.prove("tan(z) = z + z^3/3").index == 5


def test_sympy_in_and_out():
    assert certdf.prove(sympy.Eq(sympy.fibonacci(2 * n), sympy.fibonacci(n) * sympy.lucas(n)))
    assert certdf.series("exp(z)/(1-z)").to_sympy() == sympy.exp(z) / (1 - z)
    recurrence = TREES.coefficients().recurrence().value
    assert recurrence.operator == [-4 * n - 2, n + 2]
    assert certdf.sequence(recurrence.to_sympy())[:8] == [catalan(k) for k in range(8)]
    assert r"a\left(n + 1\right)" in recurrence._repr_latex_()


def test_objects_are_immutable():
    with pytest.raises(AttributeError):
        FIBONACCI._first = 3


@pytest.mark.parametrize("operand", [TREES, 0.5, None])
def test_a_wrong_operand_is_refused(operand):
    with pytest.raises(certdf.InputError):
        FIBONACCI + operand


@pytest.mark.parametrize("module", [proofs, reading])
def test_docstring_examples(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("order", [2, 6])
@pytest.mark.parametrize("leading", [(0, 1), (2, 1)], ids=["integers", "fractions"])
def test_a_far_term_is_that_of_plain_recursion(order, leading):
    terms = [Fraction(k + 1) for k in range(order)]
    for n in range(3001 - order):
        terms.append((terms[-1] * (n + 3) - 5 * terms[n]) / (leading[0] * n + leading[1]))
    operator = f"({leading[0]}*n + {leading[1]})*Sn^{order} - (n + 3)*Sn^{order - 1} + 5"
    assert certdf.sequence(operator, initial=terms[:order])[3000] == terms[3000]
