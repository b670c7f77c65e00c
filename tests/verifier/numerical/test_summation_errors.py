"""What a summation hands to the bound on changed terms, and how it adds that bound to its sums."""

import pytest
from flint import acb, acb_poly, arb, arb_poly, fmpq_poly
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import BeyondLimit
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.numerical.local_bases import Class, Exponent
from certdf.verifier.numerical.roots import RootTable
from certdf.verifier.numerical.summation import Summation
from certdf.verifier.numerical.tails import Majorant


def summation(h):
    """θ(θ - 3) = h·x^2, whose terms at 0 and 3 are free. Its cycles have three terms."""
    budget, p = Budget(1), [acb_poly([0, 0, -h]), acb_poly([-2]), acb_poly([1])]
    return Summation(p, Class(Exponent(RootTable(budget).of(fmpq_poly([0, 1])), 0, 0), {0: 1, 3: 1}, 1), (1,), budget)


class Contracting:
    """Stands for a majorant that always contracts, and notes the indices that it is asked about."""

    def __init__(self):
        self.asked = []

    def contracts(self, *_):
        return True

    def amplification(self, _, first, stop):
        self.asked.append((first, stop))
        return [arb(1), arb(1)]


def test_radii_are_dropped_only_after_the_last_free_term_and_all_are_counted_twice():
    def cycle(table, ring, start):
        Summation.cycle(sums, table, ring, start)
        radii[start] = sum(c.rad() for c in ring[0].entries())

    def widen(jet, changes, amplification):
        counted.append(sum(c.rad() for c in changes[0].entries()))
        return Summation.widen(sums, jet, changes, amplification)

    sums, majorant, radii, counted = summation(acb(arb(5, 0.001))), Contracting(), {}, []
    sums.cycle, sums.widen = cycle, widen
    sums.taylor(majorant, 30, False)
    assert majorant.asked == [(6, 30), (30, 33)]
    assert abs(counted[0] / sum(radii[start] for start in range(6, 30, 3)) - 2) < 1e-6


@pytest.mark.parametrize("h", [acb(5), acb(5, 1)], ids=["real", "complex"])
def test_an_error_is_added_in_every_direction(h):
    sums = summation(h)
    (wide,) = sums.widen([sums.matrix(2, 2)], [sums.matrix([[3, 0]])], [arb(2), arb(5)])
    for row, size in enumerate([6, 15]):
        for part in [wide[row, 0]] if sums.real else [wide[row, 0].real, wide[row, 0].imag]:
            assert part.mid() == 0 and size <= part.rad() < 1.001 * size


def summed(coefficients, free, logs, terms, splitting=False):
    budget, p = Budget(1), list(map(acb_poly, coefficients))
    group = Class(Exponent(RootTable(budget).of(fmpq_poly([0, 1])), 0, 0), free, logs)
    return Summation(p, group, (1,), budget).taylor(Majorant(p, 40, budget), terms, splitting)


def test_a_free_term_does_not_see_the_old_term_in_its_place():
    """θ^2(θ - 3) = x has a logarithm before the index 3. Only the longer sum has that index in its first cycle."""
    short, long = (summed([[0, -1], [-2], [0], [1]], {0: 2, 3: 1}, 3, terms) for terms in (30, 200))
    for one, other in zip(short, long, strict=True):
        assert one.overlaps(other) and all(c.rad() < 1e-40 for c in one.entries())


def test_an_equation_of_euler_has_nothing_to_split():
    assert summed([[0], [1]], {0: 1}, 1, 30, splitting=True)[0][0, 0] == 1


@pytest.mark.parametrize("sign", [1, -1])
def test_no_integer_longer_than_the_precision_is_written_out(sign):
    entries = [arb_poly([sign * arb(2) ** 1000])] * 2
    assert summation(acb(5)).cancelled(entries) is entries


def test_memory_is_checked_before_either_method():
    sums = summation(acb(5))
    sums.budget = Budget(0)
    for method in (lambda: sums.taylor(Contracting(), 30, False), lambda: sums.split([], 6, 30)):
        with pytest.raises(BeyondLimit, match="stored terms"):
            method()
