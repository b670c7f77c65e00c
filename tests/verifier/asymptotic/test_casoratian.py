"""The bound (2), against its formula and the true coordinates (spec/asymptotic.md, The Casoratian)."""

import mpmath
import pytest
from analysed_sequences import CRUDE, analyse, indices
from flint import acb_mat, arb, ctx, fmpq, fmpz, fmpz_poly
from handwritten_expansions import harmonic, involutions, walks
from handwritten_routes import oracle_precision  # noqa: F401
from mpmath import exp, mpf
from reference_bounds import (
    OPERATOR,
    N,
    arbitrary_families,
    assert_equal,
    coordinates_in,
    following,
    most,
    plus,
    raised,
    reference_precision,  # noqa: F401
    references,
    summed,
    times,
    unchecked,
)

from certdf.verifier import Rejection
from certdf.verifier.asymptotic.casoratian import bracket
from certdf.verifier.asymptotic.term_balls import enclosed_terms
from certdf.verifier.exact.far_terms import integral


def logarithm_of(p):
    """b, ξ and the bound on 1/p."""
    c, b, *rest = [mpf(c) for c in reversed(p)] + [0]
    sigma = sum(abs(c_k / c) * mpf(N) ** (2 - k) for k, c_k in enumerate(rest, 2))
    spread, degree = abs(b / c) + sigma / N, len(p) - 1
    return b / c, sigma + spread**2 + abs(b / c), (1 / (abs(c) * mpf(N) ** degree * (1 - spread / N)), -degree)


def coupling_of(phis):
    """The factor in (2), and how much of |D(N)| the errors take."""
    r, (b_0, xi_0, _), (b_r, xi_r, inverse) = len(phis), logarithm_of(OPERATOR[0]), logarithm_of(OPERATOR[-1])
    s = [times((1, 0), *[phi.g for phi in phis[:i]]) for i in range(r)]
    z, weights, matrix = [times(phi.residual(), inverse) for phi in phis], [], mpmath.matrix(r, r)
    norms = []
    for j, phi in enumerate(phis):
        column = [times(phi.majorant(i, mpf(1) / N), raised(phi.g, i - j), s[j], raised(s[i], -1)) for i in range(r)]
        norms.append(raised(plus([raised(entry, 2) for entry in column[:-1]]), mpf(1) / 2))
        for i in range(r):
            matrix[i, j] = phi.value(N + i) * s[j][0] / (s[i][0] * phi.g[0] ** j * phi.h(N))
    for j, phi in enumerate(phis):
        weights.append(following(times(*norms[:j], *norms[j + 1 :], s[j], raised(s[-1], -1), raised(phi.g, -j))))
    error = plus([times(z[j], phi.decay, weights[j]) for j, phi in enumerate(phis)])
    delta = sum(phi.kappa / 2 + phi.alpha.real + j * phi.kappa for j, phi in enumerate(phis)) - b_0 + b_r
    over_t = following((exp((xi_0 + xi_r + abs(sum(phi.kappa for phi in phis))) / (N - 1)), delta))
    determinant, lost = abs(mpmath.det(matrix)), summed(times(error, over_t))
    return times(most(weights), over_t, (1 / (determinant - lost), 0), most(z)), lost / determinant


@pytest.mark.parametrize("p", [OPERATOR[0], OPERATOR[-1], [-5], [75, 1], [9000, 0, -1]], ids=str)
def test_the_logarithm_of_a_coefficient(p):
    (b, xi, inverse), expected = bracket(fmpz_poly(p), N), logarithm_of(p)
    for found, value in zip((b, xi, inverse), expected, strict=True):
        assert_equal(found, value)
    for n in (N, 3 * N):
        ratio = arb(fmpz_poly(p)(n)) / (p[-1] * n ** (len(p) - 1))
        assert abs(ratio.log() - b * arb(fmpq(1, n)).log1p()) <= xi / n**2
        assert not 1 / abs(arb(fmpz_poly(p)(n))) > inverse.value * (arb(n) / N) ** inverse.exponent


@pytest.mark.parametrize("p", [[76, 1], [-76, 1], [11400, 0, 1]], ids=str)
def test_a_coefficient_that_is_not_yet_near_its_leading_term(p):
    with pytest.raises(Rejection, match="the start is too small"):
        bracket(fmpz_poly(p), N)


def test_the_coupling():
    solutions = unchecked(*arbitrary_families(21))
    expected, lost = coupling_of(references(solutions))
    assert 1e-3 < lost < 1
    assert_equal(coordinates_in(solutions).coupling, expected)
    with pytest.raises(Rejection, match="not shown to be independent"):
        coordinates_in(unchecked(*arbitrary_families(15)))


@pytest.mark.parametrize("name", CRUDE)
def test_each_intermediate_bound_holds(name):
    def at(bound, n):
        return bound.value * (arb(n) / found.start) ** bound.exponent * (1 + arb(2) ** -80)

    def coordinates(n):
        scaled = acb_mat([[phi.value(n + i) / phi.scale(n) for phi in solutions] for i in range(order)])
        column = scaled.solve(
            acb_mat([[value] for value in enclosed_terms(found.graph, found.node, range(n, n + order))])
        )
        return [column[j, 0] / phi.scale(n) for j, phi in enumerate(solutions)]

    found = analyse(CRUDE[name]()[0])
    solutions, operator = list(found.coordinates.initial), integral(found.node.recurrence().operator)
    order = len(solutions)
    for n in indices(found.start):
        for phi in solutions:
            size = abs(phi.scale(n))
            assert abs(phi.scale(n) / phi.scale(n + 1)) < at(phi.decay(), n)
            for i in range(order + 1):
                assert abs(phi.value(n + i)) / size < at(phi.majorant(i, fmpq(1, found.start)) * phi.growth**i, n)
            residual = sum(p(n) * phi.value(n + i) for i, p in enumerate(operator))
            assert abs(residual) / size < at(phi.residual(operator), n)
        now, following = coordinates(n), coordinates(n + 1)
        total = sum(abs(c * phi.scale(n)) for c, phi in zip(now, solutions, strict=True))
        for old, new, phi in zip(now, following, solutions, strict=True):
            assert abs((new - old) * phi.scale(n + 1)) < at(found.coordinates.coupling, n) * total


def slow_walks():
    """`walks` divided by 10^(9n), with tiny solutions, so that no factor of the bound (2) is near 1."""
    d, analysed = walks(4, 60, 1)
    d.nodes[0]["coefficients"][2] = f"{10**18}*n + {2 * 10**18}"
    for solution in analysed["families"]:
        for entry in (solution["rate"], *solution["series"][0]):
            entry[0] = str(fmpq(entry[0]) / 10**9)
    return d, analysed


@pytest.mark.parametrize("subject", [slow_walks, lambda: harmonic(7, 120, 1), lambda: involutions(3000, "1/4")])
@pytest.mark.parametrize("factor", [1, 10**3, 10**40])
def test_the_coupling_bounds_every_entry_far_out(subject, factor):
    draft, analysed = subject()
    found = analyse((draft, {**analysed, "precision": 3000}))
    n, operator = fmpz(factor * found.start), integral(found.node.recurrence().operator)
    solutions, coupling = found.coordinates
    with ctx.workprec(3000):
        scaled = acb_mat([[phi.value(n + i) / phi.scale(n + 1) for phi in solutions] for i in (1, 2)])
        inverse, bound = scaled.inv(), coupling.value * arb(factor) ** coupling.exponent
        for phi in solutions:
            residual = sum(p(n) * phi.value(n + i) for i, p in enumerate(operator)) / (operator[2](n) * phi.scale(n))
            assert abs(inverse[0, 1] * residual) < bound and abs(inverse[1, 1] * residual) < bound
