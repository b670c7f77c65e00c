"""The terms of each node, against SymPy and direct evaluation."""

from fractions import Fraction
from math import comb, factorial

import pytest
import sympy
from flint import fmpq, fmpz
from handwritten import Draft, stopped, verified
from sympy import Rational
from sympy.abc import x, z


def scalar(value):
    """A SymPy value in the syntax of certificates."""
    above, below = (str(sympy.expand(part)).replace("**", "^") for part in sympy.fraction(sympy.together(value)))
    return f"({above})/({below})".replace("pi", "Pi")


def has_terms(draft, node, values, start=0):
    """Whether these terms are proved, while a wrong last term is not."""
    values = [sympy.sympify(value) for value in values]
    stopped(draft.terms(node, map(scalar, [*values[:-1], values[-1] + 1]), start), "is not the given value")
    return verified(draft.terms(node, map(scalar, values), start)).verdict == "proved"


def expansion(expression, start=0, stop=7):
    series = sympy.expand(sympy.series(expression, z, 0, stop).removeO())
    return [series.coeff(z, k) for k in range(start, stop)]


@pytest.mark.parametrize(
    ("name", "argument", "first", "term"),
    [
        ("geometric", "-2/3", -3, lambda n: Rational(-2, 3) ** n),
        ("geometric", "x", -3, lambda n: x**n),
        ("geometric", "0", 0, lambda n: 0**n),
        ("factorial", None, 0, factorial),
        ("fibonacci", None, -5, sympy.fibonacci),
        ("lucas", None, -5, sympy.lucas),
        ("catalan", None, 0, sympy.catalan),
        ("harmonic", None, 0, sympy.harmonic),
        ("hermite", "x", 0, lambda n: sympy.hermite(n, x)),
        ("legendre", "x", 0, lambda n: sympy.legendre(n, x)),
        ("laguerre", "x", 0, lambda n: sympy.laguerre(n, x)),
        ("laguerre", "1/2", 0, lambda n: sympy.laguerre(n, Rational(1, 2))),
        ("chebyshev_t", "x", -4, lambda n: sympy.chebyshevt(n, x)),
        ("chebyshev_u", "x", -4, lambda n: sympy.chebyshevu(n, x)),
    ],
)
def test_named_sequences(name, argument, first, term):
    d = Draft("x")
    assert has_terms(d, d.named(name, argument), [term(n) for n in range(first, 8)], first)


@pytest.mark.parametrize("step", [-2, 0, 1, 3])
@pytest.mark.parametrize("length", [[0, 3], [1, -2], [2, 1], [-1, 4], [-2, 5], [0, -1]])
@pytest.mark.parametrize("offset", [-5, 2, Rational(1, 2)])
def test_binomial_and_pochhammer(step, offset, length):
    """Later terms come from the known operator, so this tests that too."""
    d = Draft()
    arguments = [(step * n + offset, length[0] * n + length[1]) for n in range(12)]
    values = [sympy.ff(top, k) / factorial(k) if k >= 0 else 0 for top, k in arguments]
    assert verified(d.terms(d.binomial(step, str(offset), length), values)).verdict == "proved"
    if defined := [n for n, (_, k) in enumerate(arguments) if k >= 0]:
        values = [sympy.rf(*arguments[n]) for n in defined]
        assert verified(d.terms(d.pochhammer(step, str(offset), length), values, defined[0])).verdict == "proved"


def test_arithmetic_of_sequences():
    d = Draft("x")
    above = d.subtract(d.power(d.named("fibonacci"), 3), d.multiply(d.in_n("(n^2*x - 1)/(x + 1)"), d.named("lucas")))
    node = d.ratio(above, d.binomial(1, "x", [0, 2]))
    values = [(sympy.fibonacci(n) ** 3 - (n * n * x - 1) / (x + 1) * sympy.lucas(n)) * 2 for n in range(5)]
    assert has_terms(d, node, [value / ((n + x) * (n + x - 1)) for n, value in enumerate(values)])


@pytest.mark.parametrize(("lower", "upper"), [([0, 2], [1, 0]), ([1, 0], [3, -4]), ([0, 0], [2, 1]), ([0, 1], [0, 4])])
def test_sums(lower, upper):
    d = Draft()
    ranges = [range(lower[0] * n + lower[1], upper[0] * n + upper[1] + 1) for n in range(-2, 7)]
    assert has_terms(d, d.sum(d.named("lucas"), lower, upper), [sum(map(sympy.lucas, r)) for r in ranges], -2)


def test_reindexed_interlacing():
    d = Draft()
    node = d.reindex(d.interlace(d.in_n("n"), d.named("geometric", "2"), d.in_n("7")), 2, -3)
    assert has_terms(d, node, [-1, 7, 1, 1, 7, 4, 3])


def test_recurrence_with_a_right_side_and_a_late_free_term():
    d = Draft()
    node = d.recurrence(["-1", "n - 4"], {0: "3", 4: "100"}, offset=-1, right=d.in_n("-n + 4"), start=1)
    stopped(d.terms(node, [3]), r"a\(4\) contradicts")
    d = Draft()
    node = d.recurrence(["-n + 4", "n - 4"], {0: "3", 4: "100"}, offset=-1, right=d.in_n("n^2 - 4*n"), start=1)
    assert has_terms(d, node, [3, 4, 6, 9, 100, 105, 111])


@pytest.mark.parametrize("name", ["exp", "sin", "cos", "sinh", "cosh", "asin", "acos", "asinh", "atan", "atanh"])
def test_functions(name):
    d = Draft("Pi")
    outer = sympy.series(getattr(sympy, name)(x), x, 0, 7).removeO()
    composed = sympy.expand(outer.subs(x, 2 * z - z**2))
    assert has_terms(d, d.function(name, d.in_z("-z^2 + 2*z")), [composed.coeff(z, k) for k in range(7)])


def test_logarithm_times_exponential():
    d = Draft()
    node = d.multiply(d.function("log", d.in_z("z + 1")), d.function("exp"))
    assert has_terms(d, node, ["0", "1", "1/2", "1/3", "0", "3/40", "-7/144"])


def test_bessel_and_hypergeometric_functions():
    d = Draft("x")
    assert has_terms(d, d.function("besselj", upper=["2"]), expansion(sympy.besselj(2, z)))
    values = [sympy.rf(x, k) * sympy.rf(-3, k) / sympy.rf(Rational(1, 2), k) / factorial(k) for k in range(6)]
    assert has_terms(d, d.function("hypergeom", upper=["x", "-3"], lower=["1/2"]), values)


@pytest.mark.parametrize(
    ("base", "exponent", "valuation", "expression"),
    [
        ("-4*z + 1", "1/2", 0, sympy.sqrt(1 - 4 * z)),
        ("z^4 + 8*z^3", "-2/3", 3, (8 + z) ** Rational(-2, 3) / z**2),
        ("z^2 - 3*z", "-2", 1, 1 / (z**2 - 3 * z) ** 2),
        ("z^2 + 1", "x", 0, sum(sympy.ff(x, k) / factorial(k) * z ** (2 * k) for k in range(4))),
    ],
)
def test_raise(base, exponent, valuation, expression):
    d = Draft("x")
    assert has_terms(d, d.raised(d.in_z(base), exponent, valuation), expansion(expression, -3, 5), -3)


def test_poles_and_calculus():
    d = Draft()
    cosecant = d.divide(d.in_z("1"), d.function("sin"), 1)
    assert has_terms(d, d.derivative(cosecant), expansion(sympy.diff(1 / sympy.sin(z), z), -3, 5), -3)
    assert has_terms(d, d.integral(d.power(cosecant, 2)), expansion(-sympy.cot(z), -3, 6), -3)


def test_power_of_a_series_whose_first_terms_cancel():
    d = Draft()
    base = d.subtract(d.function("cos"), d.in_z("1"))
    assert has_terms(d, d.power(base, 3), expansion((sympy.cos(z) - 1) ** 3, 0, 9))
    assert has_terms(d, d.power(d.subtract(base, base), 2), [0, 0, 0])
    assert has_terms(d, d.power(base, 0), [1, 0, 0])


def test_composition_and_conversions():
    d = Draft()
    node = d.compose(d.generating(d.named("fibonacci"), 2), d.in_z("z^3 + z^2"), 2)
    g = z**2 + z**3
    assert has_terms(d, d.coefficients(node), expansion(g / (1 - g - g * g) - g, -1, 10), -1)


@pytest.mark.parametrize(
    ("coefficients", "initial", "values"),
    [
        (["1", "z - 1", "0", "0", "0", "0", "0", "z"], ["1"], [1, 2, 16, 212, 3320, 57024, 1038928, 19718512]),
        (["-54*z + 1", "72*z - 1", "-16*z", "-64*z^2"], ["1"], [1, 2, 16, 192, 2816, 46592, 835584]),
        (["-z^3 - z^2", "0", "1"], ["0", "-1"], expansion(-z * sympy.sqrt(1 + z))),
    ],
)
def test_algebraic_series(coefficients, initial, values):
    d = Draft()
    assert has_terms(d, d.algebraic(coefficients, initial), values)


def test_differential_equation_with_a_right_side():
    d = Draft()
    node = d.differential(["1", "z"], [], right=d.function("exp"))
    assert has_terms(d, node, [Rational(1, factorial(k + 1)) for k in range(6)])


def test_a_coefficient_of_a_product_of_large_powers():
    d = Draft()
    node = d.multiply(d.power(d.in_z("z + 1"), 400), d.power(d.in_z("z^2 + z + 1"), 200))
    # 1 + z + z^2 is (1 + z)^2 - z.
    value = sum((-1) ** k * comb(200, k) * comb(800 - 2 * k, 400 - k) for k in range(201))
    assert has_terms(d, node, [value], 400)


def test_far_terms_of_sequences():
    d = Draft()
    f = d.named("fibonacci")
    values = [fmpz.fib_ui(10**6 + k) for k in range(4)]
    assert verified(d.terms(f, values, 10**6)).verdict == "proved"
    stopped(d.terms(f, [values[0] + 1], 10**6), "not the given value")
    assert verified(d.terms(d.add(d.reindex(f, 2, 1), d.in_n("n")), [values[1] + 500_000], 500_000)).verdict == "proved"
    assert verified(d.terms(d.named("harmonic"), [fmpq.harmonic(3001)], 3001)).verdict == "proved"


def test_a_run_of_far_terms_with_gaps():
    d = Draft()
    node = d.reindex(d.interlace(d.named("fibonacci"), d.named("factorial")), 3, 0)
    values = [(fmpz.fac_ui if m % 2 else fmpz.fib_ui)(m // 2) for m in range(3000, 3600, 3)]
    assert verified(d.terms(node, values, 1000)).verdict == "proved"


def test_a_far_term_beyond_a_free_one():
    d = Draft()
    assert has_terms(d, d.recurrence(["-n + 30", "n - 30"], {0: "1", 31: "2"}), [2, 2], 300_000)
    assert has_terms(d, d.annihilator(d.in_z("z^700"), ["-700", "z"]), [0, 1, 0], 699)


def test_far_terms_of_a_series():
    d = Draft()
    node = d.annihilator(d.raised(d.in_z("-4*z + 1"), "-1/2"), ["2", "4*z - 1"])
    values = [fmpz.bin_uiui(2 * n, n) for n in range(20_000, 20_003)]
    assert verified(d.terms(node, values, 20_000)).verdict == "proved"
    assert verified(d.terms(d.coefficients(node), values, 20_000)).verdict == "proved"


def test_a_far_term_with_parameters_is_reached_by_steps():
    d = Draft("x")
    assert has_terms(d, d.recurrence(["-1", "1"], {0: "x"}), [x], 700)


def test_many_terms():
    d = Draft()
    node = d.recurrence(["-n - 1", "n + 2"], {0: "1"})
    theorem = verified(d.terms(node, [Fraction(1, n + 1) for n in range(5000)]))
    assert "1/4999, 1/5000 for n = 0..4999" in theorem.statement
