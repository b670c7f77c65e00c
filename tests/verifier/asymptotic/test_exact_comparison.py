"""Equality and order of algebraic numbers (spec/asymptotic.md, Dominance)."""

import pytest
from flint import acb, arb, fmpq, fmpq_poly
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.asymptotic.number_fields import Comparer, Number, widened
from certdf.verifier.kernel.budget import Budget


def test_numbers_closer_than_the_precision_are_told_apart():
    def square_root(value):
        return Number(fmpq_poly([-value, 0, 1]), lambda: acb(value).sqrt())

    comparer, two, more = Comparer(Budget(1)), square_root(fmpq(2)), square_root(2 + fmpq(1, 2**500))
    assert two.ball.overlaps(more.ball) and not comparer.equal(two, more)
    assert [comparer.order(two, more), comparer.order(more, two, by_modulus=True)] == [-1, 1]
    assert comparer.order(two, square_root(fmpq(-2)), by_modulus=True) == 0


def test_a_ball_is_widened_in_every_direction():
    wide = widened(acb(3, 5), arb(0.5))
    assert all(wide.contains(acb(3, 5) + acb(0.5 * 1j**k)) for k in range(4))
    assert wide.real.rad() < 0.51 and wide.imag.rad() < 0.51


def near_one(sign):
    """The two roots 1 ± 2^(-300)·sqrt(2) of one polynomial have overlapping balls."""
    return Number(fmpq_poly([1 - fmpq(2, 4**300), -2, 1]), lambda: acb(1 + sign * arb(2).sqrt() / 2**300))


def test_close_conjugates_are_not_equal():
    comparer = Comparer(Budget(1))
    assert near_one(1).ball.overlaps(near_one(-1).ball)
    assert not comparer.equal(near_one(1), near_one(-1)) and comparer.order(near_one(1), near_one(-1)) == 1


def test_enclosures_that_do_not_shrink_decide_nothing():
    vague = Number(fmpq_poly([-2, 0, 1]), lambda: acb(arb(0, 2)))
    with pytest.raises(Rejection, match="does not tell whether two numbers are equal"):
        Comparer(Budget(1)).equal(vague, vague)


def test_the_polynomials_of_shifts_sums_and_products():
    comparer, minimal = Comparer(Budget(1)), fmpq_poly([-1, -1, 1])
    assert Number(minimal, lambda: acb((1 + arb(5).sqrt()) / 2)).plus(fmpq(2)).minimal == fmpq_poly([5, -5, 1])
    assert comparer.resultant(minimal, True) == fmpq_poly([1, 1]) * fmpq_poly([1, -3, 1])
    assert comparer.resultant(minimal, False) == fmpq_poly([-1, 1]) * fmpq_poly([-4, -2, 1])


def test_a_resultant_is_bounded_and_not_needed_for_conjugates():
    def root_of(value):
        return Number(fmpq_poly([-value] + [0] * 31 + [1]), lambda: acb(value).root(32))

    comparer, number = Comparer(Budget(1)), root_of(-2)
    assert comparer.order(number, number, True) == comparer.order(number, number.conjugate(), True) == 0
    with pytest.raises(BeyondLimit, match="degree"):
        comparer.order(root_of(2), number, by_modulus=True)


def root_of_two(degree):
    return Number(fmpq_poly([-2] + [0] * (degree - 1) + [1]), lambda: acb(2).root(degree))


@pytest.mark.parametrize(("one", "other", "is_tied"), [(2, 2, True), (2, 3, False), (3, 2, False), (30, 30, False)])
def test_a_tie_is_claimed_only_where_it_is_cheaply_proved(one, other, is_tied):
    assert Comparer(Budget(1)).are_tied(root_of_two(one), root_of_two(other), by_modulus=True) is is_tied


def test_a_tie_that_cannot_be_told_is_none():
    vague = Number(fmpq_poly([-2, 0, 1]), lambda: acb(arb(0, 2)))
    assert not Comparer(Budget(1)).are_tied(vague, vague, by_modulus=True)
