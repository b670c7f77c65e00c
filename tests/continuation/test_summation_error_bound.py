"""The engine's error bound against true errors, where truncation or rounding is made to dominate."""

from math import comb

import pytest
from flint import acb, arb, ctx, fmpq
from hypothesis import given
from hypothesis import strategies as st

from certdf.continuation import bounds
from certdf.continuation.equation import RationalEquation
from certdf.continuation.steps import local_polynomials
from certdf.continuation.summation import Request, sum_class
from certdf.translation import read_operator
from certdf.translation.points import read_point

# An operator, a centre, and a radius inside the disk of convergence.
STEPS = [
    ("Dz - 1", "0", "7"),
    ("(1-z)*Dz - 9", "0", "3/5"),
    ("(1+z^2)*Dz^2 + 2*z*Dz", "1 + I/2", "1/2"),
    ("Dz^2 - z", "-2", "3*I"),
    ("z*Dz^2 + Dz + z", "0", "4"),
    ("z^2*Dz^2 + z*Dz + z^2 - 9", "0", "2 + I"),
    ("z^2*Dz^2 + z*Dz + z + 2", "0", "3"),
    ("(z^2 - 2)*Dz^2 + Dz + 1", "sqrt(2)", "3/2"),
    ("(z^4 - 34*z^3 + z^2)*Dz^3 + (6*z^3 - 153*z^2 + 3*z)*Dz^2 + (7*z^2 - 112*z + 1)*Dz + z - 5", "0", "1/60"),
]


def sums(operator, centre, radius, scale, splitting, terms):
    equation, centre = RationalEquation(read_operator(operator)[1]), read_point(centre)
    basis = equation.basis(centre)
    polynomials = local_polynomials(equation, basis.multiplicity, centre, read_point(radius))
    preconditioned = bounds.Preconditioned([p * (1 / polynomials[-1][0]) for p in polynomials])
    request = Request(scale - 100, 2, 0.7, splitting=splitting, terms=terms)
    for family in basis.classes:
        yield sum_class(polynomials, family, bounds.ErrorBound(preconditioned, basis, family), request, scale)


def entries(results):
    return [entry for summed in results for side in summed.moments for i in side for k in i for entry in k]


@given(st.sampled_from(STEPS), st.booleans(), st.integers(1, 120), st.sampled_from([110, 150, 600]))
def test_the_bound_covers_the_true_error(step, splitting, terms, scale):
    with ctx.workprec(1200):
        rough, exact = entries(sums(*step, scale, splitting, terms)), entries(sums(*step, 900, False, None))
        assert all(a.is_finite() and a.contains(b.mid()) for a, b in zip(rough, exact, strict=True))


@pytest.mark.parametrize("splitting", [False, True])
@pytest.mark.parametrize("terms", [20, 50, 120])
@pytest.mark.parametrize(
    ("step", "coefficient", "whole"),
    [
        (STEPS[0], lambda n: arb(7) ** n / arb.fac_ui(n), lambda: arb(7).exp()),
        (STEPS[1], lambda n: comb(n + 8, 8) * arb(fmpq(3, 5)) ** n, lambda: arb(fmpq(5, 2)) ** 9),
    ],
)
def test_the_bound_covers_a_known_tail_and_is_tight(step, coefficient, whole, terms, splitting):
    with ctx.workprec(1200):
        (summed,) = sums(*step, 1000, splitting, terms)
        tail, found = whole() - sum(map(coefficient, range(summed.terms))), summed.moments[0][0][0][0]
        assert abs(acb(whole()) - found.mid() - tail) < tail / 1000
        assert tail < found.real.rad() < 1000 * tail
