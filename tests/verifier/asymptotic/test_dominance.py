"""Conditions 4 to 6 and the theorem, against its formulas and the true errors (spec/asymptotic.md, Dominance)."""

from types import SimpleNamespace

import mpmath
import pytest
from analysed_sequences import CRUDE, analyse, indices
from flint import acb, arb, fmpq
from handwritten import stopped
from handwritten_expansions import any_claim, catalan, double_root, family, harmonic
from handwritten_routes import oracle_precision  # noqa: F401
from mpmath import log, mpf
from reference_bounds import (
    DEPTH,
    N,
    arbitrary_families,
    assert_equal,
    coordinates_in,
    following,
    number,
    reference_precision,  # noqa: F401
    references,
    summed,
    times,
    unchecked,
)

from certdf.verifier import Rejection
from certdf.verifier.asymptotic.bounds import Bound
from certdf.verifier.asymptotic.casoratian import Coordinates
from certdf.verifier.asymptotic.dominance import enclose_top
from certdf.verifier.asymptotic.number_fields import Comparer
from certdf.verifier.asymptotic.remainders import remainder
from certdf.verifier.asymptotic.term_balls import enclosed_terms
from certdf.verifier.kernel.budget import Budget


@pytest.mark.parametrize("name", CRUDE)
def test_the_theorem_bounds_the_true_error(name):
    subject, constants = CRUDE[name]()
    found = analyse(subject)
    true = {phi: constants[found.families.index(phi.family)] for phi in found.top.constants}
    assert len(true) == len(constants)
    for phi, enclosure in found.top.constants.items():
        assert enclosure.is_finite() and enclosure.overlaps(acb(true[phi]))
    for n in indices(found.start):
        error = enclosed_terms(found.graph, found.node, range(n, n + 1))[0] - sum(
            c * phi.value(n) for phi, c in true.items()
        )
        decay = (arb(n) / found.start) ** (found.top.floor - found.top.leader.exponent.ball.real)
        assert abs(error) < found.top.error * abs(found.top.leader.scale(n)) * decay


def test_the_enclosure_of_a_constant_is_tight():
    (enclosure,) = analyse(catalan(20, 1000, 3)).top.constants.values()
    assert enclosure.rad() < 1e-40 and enclosure.overlaps(acb(1 / arb.pi().sqrt()))


def top_of(coordinates, *vanishing):
    return enclose_top(coordinates, frozenset(vanishing), fmpq(3, 2), Comparer(Budget(1)))


def with_contraction(solutions, factor, sigma=0):
    """A coupling for which rE is this factor below the last solution, and coordinates that make each y_j(N) matter."""
    _, _, high, _ = sorted(references(solutions), key=lambda phi: (phi.kappa, phi.alpha.real))
    tau, coupling = sigma + DEPTH, (1, mpf(-5))
    unit = summed(times(coupling, high.decay, following((1, tau))))
    initial = {phi: acb(j + 2) / phi.scale(N) * 7 for j, phi in enumerate(solutions)}
    return Coordinates(initial, Bound(arb(str(factor / (4 * unit))), arb(-5)))


@pytest.mark.parametrize("doubt", [0, fmpq(1, 2)])
def test_the_theorem_below_an_upper_solution(doubt):
    """With `doubt` as the radius of the smaller exponent of the top, it may be the larger one by σ."""
    solutions, gap = unchecked(*arbitrary_families()), mpmath.sqrt(3) / 8
    phis = dict(zip(solutions, references(solutions), strict=True))
    lower, *top, upper = solutions
    low, high = sorted((phis[phi] for phi in top), key=lambda phi: phi.alpha.real)
    coordinates = with_contraction(solutions, mpf("0.6"), max(number(doubt).real - gap, 0))
    next(phi for phi in top if phis[phi] is low).exponent.ball += arb(0, doubt)
    found = top_of(coordinates, upper)

    y = {phi: abs(number(coordinates.initial[phi]) * phis[phi].h(N) / high.h(N)) for phi in phis}
    drift = mpf("0.15") * sum(y[phi] for phi in (lower, *top)) / (1 - mpf("0.6"))
    assert phis[found.leader] is high and set(found.constants) == set(top)
    for phi in top:
        assert_equal(found.constants[phi].real.rad(), drift * abs(high.h(N) / phis[phi].h(N)))
    error = sum((drift + y[phi] * (phi is lower)) * phis[phi].majorant(0, mpf(1) / N)[0] for phi in phis)
    assert_equal(found.error, error)
    assert_equal(found.floor, high.alpha.real - DEPTH + 1 / log(N))
    target = found.leader.exponent.plus(fmpq(-1, 3))
    analysed = SimpleNamespace(top=found, start=N, depth=fmpq(3, 2))
    assert_equal(remainder(analysed, {}, target, 2), error * mpmath.cbrt(N) / log(N) ** 2)


def test_a_contraction_counts_every_solution():
    solutions = unchecked(*arbitrary_families())
    with pytest.raises(Rejection, match="too large for a contraction"):
        top_of(with_contraction(solutions, mpf("1.01")), solutions[-1])


def test_a_coordinate_that_is_not_finite():
    solutions = unchecked(*arbitrary_families())
    coordinates = coordinates_in(solutions)
    coordinates.initial[solutions[0]] = acb("nan")
    with pytest.raises(Rejection, match="the bound on the error is not finite"):
        top_of(coordinates)


def test_an_upper_solution_that_still_falls():
    """It outgrows the top only in the end: at N it still falls against it, though more slowly than n^(-3/2)."""
    solutions = unchecked(family("4/65", -1, [1], 60, power="1/3", stretch=["1/6", "2"]), *arbitrary_families()[1:])
    coordinates = coordinates_in(solutions)
    with pytest.raises(Rejection, match="order of dominance"):
        top_of(coordinates, solutions[-1])


def test_the_depth_and_the_contraction():
    stopped(any_claim(harmonic(depth="1/10")), "depth does not reach")
    stopped(any_claim(catalan(2, 30, "1999/1000")), "too large for a contraction")


@pytest.mark.parametrize("depth", ["1/2", 1])
def test_the_depth_must_reach_below_every_dominant_solution(depth):
    stopped(any_claim(double_root(1, 4, depth=depth)), "depth does not reach")


def test_a_top_solution_that_vanishes_has_no_constant():
    _, kept, vanishing, upper = solutions = unchecked(*arbitrary_families())
    assert list(top_of(coordinates_in(solutions), upper, vanishing).constants) == [kept]
