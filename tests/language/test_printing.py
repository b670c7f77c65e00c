"""The text printer is the inverse of the parser."""

from random import Random

import mpmath
import pytest
import sympy
from flint import fmpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from certdf.language import parse_clauses, parse_expression, text_of_sympy
from certdf.language.printing import printed
from certdf.language.traversal import children
from certdf.language.tree import Add, Call, Divide, Multiply, Name, Negate, Number, Power

POINT = {"n": 3, "x": 0.37, "y'": -1.3, "e": 2.7, "p_1": 0.61}
FUNCTIONS = {"factorial": lambda x: x**2 + 2, "a": lambda x, y: 2 * x - 5 * y}


def decimal(digits, exponent):
    return Number(digits * fmpq(10) ** exponent, fmpq(10) ** exponent)


def random_tree(random, depth):
    if depth == 0 or random.random() < 0.2:
        fraction = Number(fmpq(random.randint(2, 9), random.randint(1, 3)))
        scaled = decimal(random.randint(1, 999), random.choice([-30, -7, -3, -2, 0]))
        return random.choice([Name("n"), Name("x"), Name("y", 1), Name("e"), Name("p_1"), fraction, scaled])
    a, b, c = (random_tree(random, depth - 1) for _ in range(3))
    calls = Call("factorial", (a,)), Call("a", (a, b))
    return random.choice([Add((a, b, c)), Multiply((a, b, c)), Negate(a), Divide(a, b), Power(a, b), *calls])


def value(tree):
    """Each function is some polynomial here, since only the grouping matters."""
    parts = [value(child) for child in children(tree)]
    assume(all(1e-200 < abs(part) < 1e200 for part in parts))
    match tree:
        case Number(number):
            return mpmath.mpf(int(number.p)) / int(number.q)
        case Name(name, primes):
            return mpmath.mpf(POINT[name + "'" * primes])
        case Call(name):
            return FUNCTIONS[name](*parts)
        case Add():
            return mpmath.fsum(parts)
        case Multiply():
            return mpmath.fprod(parts)
        case Negate():
            return -parts[0]
        case Divide():
            return parts[0] / parts[1]
    assume(abs(parts[1]) < 1000)
    return abs(parts[0]) ** parts[1] * mpmath.sign(parts[0]) + 1


@settings(max_examples=300)
@given(st.integers(0, 10**9).map(lambda seed: random_tree(Random(seed), 3)))
def test_printed_text_is_read_back_with_the_same_value(tree):
    with mpmath.workdps(500):
        assert mpmath.almosteq(value(parse_expression(printed(tree), ["a"])), value(tree), 1e-100, 1e-300)


@pytest.mark.parametrize(
    "text",
    [
        "a - (b - c) + (d + f) - (-g)",
        "a*b/c*(d/f)/(g*h)",
        "-2^n*(-2)^n*(a^b)^c*a^(b^c)",
        "(n!)^2*(2*n)!*2^(n!)",
        "1.50*(1.4427e-7)^n/2e30",
        "hypergeom([1/2, a], [], -z) + y''(0)",
        "a(k) = a(k - 1) for k >= 2",
        "0 <= n! < n^n",
    ],
)
def test_tidy_text_is_printed_as_it_was_typed(text):
    (clause,) = parse_clauses(text)
    assert printed(clause) == text


@pytest.mark.parametrize(
    ("claim", "text"),
    [
        (sympy.GoldenRatio ** sympy.Symbol("n") / sympy.sqrt(sympy.pi), "GoldenRatio^n/sqrt(Pi)"),
        (sympy.UnevaluatedExpr(sympy.Rational(1, 2)) ** sympy.Symbol("n"), "(1/2)^n"),
        (sympy.AlgebraicNumber(sympy.sqrt(2), [1, 1]), "1 + sqrt(2)"),
        (sympy.Float("-1.2e-9", 2), "-1.2e-9"),
    ],
)
def test_a_claim_in_sympy_becomes_text(claim, text):
    assert text_of_sympy(claim) == text
