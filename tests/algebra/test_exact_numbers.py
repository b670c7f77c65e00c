"""Exact numbers, their signs and their radical forms, against SymPy."""

import pytest
import sympy
from flint import fmpq, fmpq_poly

from certdf.algebra.numbers import as_integer, as_rational
from certdf.algebra.numbers.fields import Embedding, NumberField
from certdf.algebra.numbers.radicals import Radical, has_radical_form, radical_form
from certdf.algebra.numbers.roots import conjugate, decoded
from certdf.translation.points import read_point

x = sympy.Symbol("x")
REAL = ["-sqrt(8)/3", "5^(2/3)", "(1 - sqrt(5))/2", "sqrt(2) + sqrt(3)", "-sqrt(2 - sqrt(2))", "1 + sqrt(2)/10^30"]


@pytest.mark.parametrize("text", [*REAL, "1/3 - 2*I", "(-1)^(1/5)", "2^(1/3) + I", "(1 + I)^7/(2 - I)^3"])
def test_minimal_polynomials_conjugates_and_encoding(text):
    number, truth = read_point(text), sympy.sympify(text)
    assert number.polynomial.coeffs()[::-1] == list(
        map(int, sympy.minimal_polynomial(truth, x, polys=True).all_coeffs())
    )
    assert complex(conjugate(number).ball()) == pytest.approx(complex(truth).conjugate())
    assert decoded(number.encoded()) == number


@pytest.mark.parametrize("text", REAL)
def test_radical_forms(text):
    number, truth = read_point(text), sympy.sympify(text)
    assert has_radical_form(number)
    form = radical_form(number)
    if isinstance(form, Radical):
        assert abs(truth) ** form.degree == sympy.Rational(str(form.radicand))
    else:
        surd = sympy.sympify(f"{form.centre} + ({form.side})*sqrt({form.square})")
        assert sympy.expand(truth ** (number.polynomial.degree() // 2) - surd) == 0


def test_what_is_not_short_or_rational():
    assert not has_radical_form(read_point("1 + 2^(1/3)"))
    numbers = list(map(read_point, ("sqrt(2)*sqrt(8)", "1/2", "I", "Pi")))
    assert list(map(as_rational, numbers)) == [4, fmpq(1, 2), None, None]
    assert list(map(as_integer, numbers)) == [4, None, None, None]


def test_signs_and_arguments_in_a_cyclotomic_field():
    embedding = Embedding(NumberField(fmpq_poly([1, 0, 0, 0, 1])), read_point("(-1)^(1/4)"))
    for k in range(-3, 5):
        element, angle = embedding.field.power(fmpq_poly([0, 1]), k % 8), k * sympy.pi / 4
        assert embedding.sign(element) == sympy.sign(sympy.cos(angle))
        assert embedding.sign(element, imaginary=True) == sympy.sign(sympy.sin(angle))
        assert embedding.turns(element) == fmpq(k, 4)
