"""What a summation hands to the bound on changed terms, and how it adds that bound to its sums."""

import pytest
from flint import acb, acb_poly, arb, arb_poly
from handwritten_routes import (
    oracle_precision,  # noqa: F401
)
from local_series import polynomials, recurrence_of, theorem

from certdf.verifier import BeyondLimit
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.numerical.ball_recurrence import BallRecurrence
from certdf.verifier.numerical.splitting import cancelled, split
from certdf.verifier.numerical.stepping import Stepper
from certdf.verifier.numerical.summation import sum_class
from certdf.verifier.numerical.tails import Majorant

SLACK = 1 - arb(2) ** -20


def radii(number, complex_too):
    return [number.real.rad(), number.imag.rad()][: 1 + complex_too]


def solve(p, initial, count):
    """The terms by equation (1), at an ordinary point."""

    def q(j, n):
        return sum(p_i[j] * arb(n - i + 1).rising(i) for i, p_i in enumerate(p))

    terms, span = list(map(acb, initial)), max(map(len, p)) - 1
    for n in range(len(initial), count):
        terms.append(-sum(q(j, n - j) * terms[n - j] for j in range(1, min(span, n) + 1)) / q(0, n))
    return terms


@pytest.mark.parametrize("splitting", [False, True])
@pytest.mark.parametrize("terms", [12, 41])
@pytest.mark.parametrize("h", [0.5, 0.25 + 0.5j])
def test_truncation_adds_the_bound_for_the_terms_that_it_replaces(h, terms, splitting):
    p = polynomials([0, 0, h, -h, h / 2], [0, h, h], [1, -h, h / 4])
    recurrence, span = recurrence_of(p, sides=(1, -1)), 4
    (sums,), first, _ = sum_class(recurrence, Majorant(p, 20, Budget(1)), terms, splitting, Budget(1))
    _, bounds = theorem(p, 20, acb(0), first, first + span - 1)
    for column, initial in enumerate([(1, 0), (0, 1)]):
        series = solve(p, initial, first + span)
        kept, change = acb_poly(series[:first]), sum(map(abs, series[first:]))
        for row, (side, i) in enumerate(recurrence.rows):
            assert abs(sums[row, column].mid() - (kept.derivative() if i else kept)(side)) < 1e-50
            assert min(radii(sums[row, column], h.imag != 0)) > bounds[i] * change * SLACK


BLUR = arb(1, 2**-60)


@pytest.mark.parametrize(
    ("p", "length"),
    [
        (polynomials([0, 0, 1.5 * BLUR], [0, -0.5 * BLUR, 0.5], [1, -0.5 * BLUR]), 20),
        (polynomials([0, 0, acb(BLUR, BLUR)], [0, acb(0, BLUR / 4)], [1, -0.25j]), 20),
        (polynomials([0, acb(0, -63 / 64 * BLUR)], [1, -63j / 64]), 400),
    ],
    ids=["real", "complex", "real and imaginary by turns"],
)
def test_dropping_radii_adds_the_bound_for_all_that_were_dropped(p, length, monkeypatch):
    def spy_on_cycle(self, ring, start):
        for place, (old, new) in enumerate(zip(left, ring[0].tolist(), strict=False)):
            for column, (before, after) in enumerate(zip(old, new, strict=True)):
                if after.rad() == 0 and before.rad() > 0:
                    changes.append((start - len(left) + place, column, abs(acb(*radii(before, True)))))
        cycle(self, ring, start)
        left[:] = ring[0].tolist()

    def spy_on_run(*arguments):
        results.append(run(*arguments))
        return results[-1]

    cycle, run, left, changes, results = Stepper.cycle, Stepper.run, [], [], []
    monkeypatch.setattr(Stepper, "cycle", spy_on_cycle)
    monkeypatch.setattr(Stepper, "run", spy_on_run)
    recurrence = recurrence_of(p)
    sum_class(recurrence, Majorant(p, length, Budget(1)), 120, False, Budget(1))
    _, bounds = theorem(p, length, acb(0), min(changes)[0], max(changes)[0])
    (sums,) = results[0].sums
    for column in range(len(bounds)):
        change = sum(amount for _, place, amount in changes if place == column)
        assert change > 1e-40
        for i, bound in enumerate(bounds):
            assert min(radii(sums[i, column], not recurrence.is_real)) > bound * change * SLACK


def with_a_gap(h):
    """θ(θ - 3) = h·x^2, whose terms at 0 and 3 are free. Its cycles have three terms."""
    return recurrence_of([acb_poly([0, 0, -h]), acb_poly([-2]), acb_poly([1])], {0: 1, 3: 1})


class Contracting:
    """Stands for a majorant that always contracts, and notes the indices that it is asked about."""

    def __init__(self):
        self.asked = []

    def contracts(self, *_):
        return True

    def amplification(self, _, first, stop):
        self.asked.append((first, stop))
        return [arb(1), arb(1)]


def test_radii_are_dropped_only_after_the_last_free_term_and_all_are_counted_twice(monkeypatch):
    def spy_on_cycle(self, ring, start):
        cycle(self, ring, start)
        radii[start] = sum(c.rad() for c in ring[0].entries())

    def widened(jet, changes, amplification):
        counted.append(sum(c.rad() for c in changes[0].entries()))
        return BallRecurrence.widened(recurrence, jet, changes, amplification)

    recurrence, majorant, radii, counted = with_a_gap(acb(arb(5, 0.001))), Contracting(), {}, []
    cycle, recurrence.widened = Stepper.cycle, widened
    monkeypatch.setattr(Stepper, "cycle", spy_on_cycle)
    sum_class(recurrence, majorant, 30, False, Budget(1))
    assert majorant.asked == [(6, 30), (30, 33)]
    assert abs(counted[0] / sum(radii[start] for start in range(6, 30, 3)) - 2) < 1e-6


@pytest.mark.parametrize("h", [acb(5), acb(5, 1)], ids=["real", "complex"])
def test_an_error_is_added_in_every_direction(h):
    recurrence = with_a_gap(h)
    (wide,) = recurrence.widened([recurrence.matrix(2, 2)], [recurrence.matrix([[3, 0]])], [arb(2), arb(5)])
    for row, size in enumerate([6, 15]):
        for part in [wide[row, 0]] if recurrence.is_real else [wide[row, 0].real, wide[row, 0].imag]:
            assert part.mid() == 0 and size <= part.rad() < 1.001 * size


def summed(coefficients, free, logs, terms, splitting=False):
    budget, p = Budget(1), list(map(acb_poly, coefficients))
    return sum_class(recurrence_of(p, free, logs), Majorant(p, 40, budget), terms, splitting, budget).taylor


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
    assert cancelled(with_a_gap(acb(5)), entries) is entries


def test_memory_is_checked_before_either_method():
    recurrence = with_a_gap(acb(5))
    with pytest.raises(BeyondLimit, match="stored terms"):
        sum_class(recurrence, Contracting(), 30, False, Budget(0))
    with pytest.raises(BeyondLimit, match="stored terms"):
        split(recurrence, [], 6, 30, Budget(0))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_huge_exact_coefficient_is_not_made_an_integer(sign):
    """FLINT would abort."""
    entries = [arb_poly([arb((sign, 2**40))]), arb_poly([2])]
    assert cancelled(recurrence_of([acb_poly([0, 1]), acb_poly([1])]), entries) is entries
