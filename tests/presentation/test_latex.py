"""The plain style of LaTeX keeps the meaning of a formula."""

import pytest

import certdf
from certdf.language import parse_clauses
from certdf.presentation.latex import latex


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("b - (a - 1)", r"b - \left(a - 1\right)"),
        ("2*3^n*(1/2)", r"2 \cdot 3^{n} \cdot \frac{1}{2}"),
        ("exp(-n/2)^2", r"\left(e^{-n/2}\right)^{2}"),
        ("x^(1/(2*n))", r"x^{1/\left(2 \, n\right)}"),
        ("pochhammer(x, n)^2", r"\left(\left(x\right)_{n}\right)^{2}"),
        ("log(n)^2 + log(n)^(-1)", r"\log^{2}\left(n\right) + \log\left(n\right)^{-1}"),
        ("(1.5e-9)^n", r"\left(1.5 \cdot 10^{-9}\right)^{n}"),
        ("sum(k, k, 0, n)*n", r"\left(\sum_{k=0}^{n} k\right) \, n"),
        ("a(k) = alpha1 for k > 1", r"a\left(k\right) = \alpha_{1} \text{ for } k \geq 2"),
    ],
)
def test_brackets_and_dots_stand_where_they_are_needed(text, shown):
    (clause,) = parse_clauses(text)
    assert latex(clause) == shown


def test_a_notebook_shows_a_definition_in_the_order_of_its_text():
    found = certdf.sequence("(n+2)*a(n+1) = (4*n+2)*a(n); a(0) = 1/2")
    assert str(found) == "(n + 2)*a(n + 1) - 2*(2*n + 1)*a(n) = 0; a(0) = 1/2"
    assert found._repr_latex_().replace(r"\left", "").replace(r"\right", "") == (
        r"$(n + 2) \, a(n + 1) - 2 \, (2 \, n + 1) \, a(n) = 0,\quad a(0) = \frac{1}{2}$"
    )


def test_a_notebook_shows_an_antiderivative_with_its_limits():
    assert certdf.series("exp(z)").integral()._repr_latex_() == r"$\int_{0}^{z} e^{z} \,\mathrm{d}z$"
