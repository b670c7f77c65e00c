"""Random expressions, each as text for certdf and as values computed directly with Python's fractions."""

from fractions import Fraction
from functools import cache
from math import comb, factorial, prod
from typing import NamedTuple

import sympy
from hypothesis import strategies as st

LENGTH = 30


class RandomSequence(NamedTuple):
    at: object  # the text at a given index text
    term: object
    size: int  # a bound on the order

    def __repr__(self):
        return self.at("n")


def _exact(value):
    return Fraction(int(value.p), int(value.q))


def _atom(template, term, size=1):
    return RandomSequence(lambda n: template.replace("#", f"({n})"), cache(lambda n: Fraction(term(n))), size)


HYPERGEOMETRIC = [
    _atom("#!", factorial),
    _atom("(-2)^#", lambda n: (-2) ** n),
    _atom("(#+1)", lambda n: n + 1),
    _atom("(2*#-7)", lambda n: 2 * n - 7),
    _atom("catalan(#)", lambda n: comb(2 * n, n) // (n + 1)),
    _atom("binomial(3*#+1, #)", lambda n: comb(3 * n + 1, n)),
    _atom("pochhammer(1/2, #)", lambda n: prod(Fraction(1, 2) + k for k in range(n))),
]
SEQUENCE_ATOMS = [
    *HYPERGEOMETRIC,
    _atom("(#-3)", lambda n: n - 3),
    _atom("0^#", lambda n: 0**n),
    _atom("binomial(5, #)", lambda n: comb(5, n)),
    _atom("binomial(#, 4)", lambda n: comb(n, 4)),
    _atom("binomial(#-3, #)", lambda n: _exact(sympy.ff(n - 3, n) / sympy.factorial(n))),
    _atom("binomial(#+2, 6-#)", lambda n: comb(n + 2, 6 - n) if n <= 6 else 0),
    _atom("binomial(2*#, #-2)", lambda n: comb(2 * n, n - 2) if n >= 2 else 0),
    _atom("pochhammer(#-4, #)", lambda n: prod(n - 4 + k for k in range(n))),
    _atom("fibonacci(#-2)", lambda n: _exact(sympy.fibonacci(n - 2)), 2),
    _atom("lucas(#)", lambda n: _exact(sympy.lucas(n)), 2),
    _atom("harmonic(#)", lambda n: sum(Fraction(1, k) for k in range(1, n + 1)), 2),
    _atom("legendre(#, 3)", lambda n: sum(comb(n, k) * comb(n + k, k) for k in range(n + 1)), 2),
    _atom("laguerre(#, -1)", lambda n: sum(Fraction(comb(n, k), factorial(k)) for k in range(n + 1)), 2),
]


def _sum(a, b):
    return RandomSequence(lambda n: f"({a.at(n)} - {b.at(n)})", lambda n: a.term(n) - b.term(n), a.size + b.size)


def _product(a, b):
    return RandomSequence(lambda n: f"({a.at(n)}*{b.at(n)})", lambda n: a.term(n) * b.term(n), a.size * b.size)


def _quotient(a, b):
    return RandomSequence(lambda n: f"({a.at(n)}/{b.at(n)})", lambda n: a.term(n) / b.term(n), a.size)


def _subsequence(a, step, offset):
    return RandomSequence(lambda n: a.at(f"{step}*({n})+{offset}"), lambda n: a.term(step * n + offset), a.size)


def _partial_sum(a, lower, offset):
    def at(n):
        k = next(letter for letter in "kjmlpqr" if letter not in n)
        return f"sum({a.at(k)}, {k}, {lower}, {n}+{offset})"

    return RandomSequence(at, cache(lambda n: sum(map(a.term, range(lower, n + offset + 1)), Fraction(0))), a.size + 1)


def _grow_sequences(smaller):
    return st.one_of(
        st.builds(_sum, smaller, smaller),
        st.builds(_product, smaller, smaller),
        st.builds(_quotient, smaller, st.sampled_from(HYPERGEOMETRIC)),
        st.builds(_subsequence, smaller, st.integers(1, 2), st.integers(0, 2)),
        st.builds(_partial_sum, smaller, st.integers(0, 3), st.integers(0, 1)),
    )


def _nested(atoms, grow):
    once = st.sampled_from(atoms) | grow(st.sampled_from(atoms))
    return (grow(once) | grow(once | grow(once))).filter(lambda expression: expression.size <= 6)


sequences = _nested(SEQUENCE_ATOMS, _grow_sequences)


class RandomSeries(NamedTuple):
    text: str
    coefficients: tuple
    size: int

    def __repr__(self):
        return self.text


def _times(f, g):
    return tuple(sum(f[k] * g[n - k] for k in range(n + 1)) for n in range(min(len(f), len(g))))


def _series(text, coefficient, size=1):
    return RandomSeries(text, tuple(Fraction(coefficient(n)) for n in range(LENGTH)), size)


def _binomial(top, n):
    return prod((top - k for k in range(n)), start=Fraction(1)) / factorial(n)


SERIES_ATOMS = [
    _series("exp(z)", lambda n: Fraction(1, factorial(n))),
    _series("sin(z)", lambda n: Fraction(n % 2 * (-1) ** (n // 2), factorial(n)), 2),
    _series("cosh(2*z)", lambda n: Fraction((1 - n % 2) * 2**n, factorial(n)), 2),
    _series("log(1-z)", lambda n: Fraction(-1, n) if n else 0, 2),
    _series("(atan(z)/z)", lambda n: Fraction((1 - n % 2) * (-1) ** (n // 2), n + 1), 2),
    _series("(z^3 - 2)", lambda n: {0: -2, 3: 1}.get(n, 0)),
    _series("sqrt(4+z)", lambda n: 2 * _binomial(Fraction(1, 2), n) / 4**n),
    _series("(1-z)^(-1/3)", lambda n: _binomial(Fraction(-1, 3), n) * (-1) ** n),
    _series("sum(n!*z^n, n, 2, oo)", lambda n: factorial(n) * (n > 1), 2),
    _series("hypergeom([1/2, 1/2], [1], 16*z)", lambda n: comb(2 * n, n) ** 2, 2),
]
UNITS = [
    (SERIES_ATOMS[0], _series("", lambda n: Fraction((-1) ** n, factorial(n)))),
    (_series("((1+sqrt(1-4*z))/2)", lambda n: 0, 2), _series("", lambda n: comb(2 * n, n) // (n + 1))),
    (_series("((exp(-z) + exp(z)/exp(2*z))/2)", lambda n: 0), SERIES_ATOMS[0]),
]
INNER = [
    _series("(-z^2)", lambda n: -(n == 2)),
    _series("(z/(1-z))", lambda n: n > 0),
    _series("((1-sqrt(1-4*z))/2)", lambda n: comb(2 * n - 2, n - 1) // n if n else 0, 2),
]


def _series_sum(f, g):
    values = tuple(a + b for a, b in zip(f.coefficients, g.coefficients, strict=False))
    return RandomSeries(f"({f.text} + {g.text})", values, f.size + g.size)


def _series_product(f, g):
    return RandomSeries(f"({f.text}*{g.text})", _times(f.coefficients, g.coefficients), f.size * g.size)


def _series_quotient(f, pair):
    unit, inverse = pair
    return RandomSeries(f"({f.text}/{unit.text})", _times(f.coefficients, inverse.coefficients), f.size * unit.size)


def _hadamard(f, g):
    values = tuple(a * b for a, b in zip(f.coefficients, g.coefficients, strict=False))
    return RandomSeries(f"hadamard({f.text}, {g.text})", values, 2 * f.size * g.size + 2)


def _derivative(f):
    return RandomSeries(f"diff({f.text}, z)", tuple(n * c for n, c in enumerate(f.coefficients))[1:], f.size)


def _integral(f):
    return RandomSeries(
        f"integral({f.text}, z)", (0, *(Fraction(c, n + 1) for n, c in enumerate(f.coefficients))), f.size + 1
    )


def _composition(f, g):
    values = (0,) * len(f.coefficients)
    for coefficient in reversed(f.coefficients):
        values = (coefficient, *_times(values, g.coefficients)[1:])
    return RandomSeries(f"subs({f.text}, z, {g.text})", values, f.size * g.size)


def _grow_series(smaller):
    atoms = st.sampled_from(SERIES_ATOMS)
    return st.one_of(
        st.builds(_series_sum, smaller, smaller),
        st.builds(_series_product, smaller, smaller),
        st.builds(_series_quotient, smaller, st.sampled_from(UNITS)),
        st.builds(_hadamard, atoms, atoms),
        st.builds(_derivative, smaller),
        st.builds(_integral, smaller),
        st.builds(_composition, smaller, st.sampled_from(INNER)),
    )


series = _nested(SERIES_ATOMS, _grow_series)
