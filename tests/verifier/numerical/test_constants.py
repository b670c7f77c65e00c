"""Constants and algebraic numbers: their spelling, their polynomials, and what happens when balls do not decide."""

from functools import reduce
from itertools import permutations
from types import SimpleNamespace

import pytest
from flint import acb, acb_poly, arb, fmpq, fmpq_poly, fmpz_poly
from handwritten import Draft
from handwritten_routes import apply, oracle_precision, point, root  # noqa: F401

from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.asymptotic.monomials import parameter
from certdf.verifier.asymptotic.number_fields import Comparer, Number, widened
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields
from certdf.verifier.numerical.constants import NESTING, Constants


@pytest.fixture
def reader():
    return Constants(Graph(Fields(Draft().claiming("value")), Budget(1)))


@pytest.mark.parametrize(
    ("written", "text", "value"),
    [
        (point(3, -2), "3 - 2*I", 3 - 2j),
        (root([-3, 2], "7"), "3/2", 1.5),
        (root([1, -8, 8], "0.1"), "1/2 - 1/4*sqrt(2)", 0.14644660940672),
        (root([1, -8, 8], "0.9"), "1/2 + 1/4*sqrt(2)", 0.85355339059327),
    ],
)
def test_the_spelling_the_ball_and_the_polynomial_agree(reader, written, text, value):
    constant = reader.read(written)
    assert constant.text.string == text and abs(constant.ball() - value) < 1e-13
    assert acb_poly(constant.roots.polynomial)(constant.ball()).contains(0)


@pytest.mark.parametrize(
    ("written", "reason"),
    [(apply("add", 1), "takes 2 arguments"), (root([5], "0"), "not irreducible"), (root([], "0"), "not irreducible")],
)
def test_a_malformed_constant(reader, written, reason):
    with pytest.raises(Rejection, match=reason):
        reader.read(written)


def test_the_limits_of_a_constant(reader):
    deepest = reduce(lambda inner, _: apply("negate", inner), range(NESTING), point(1))
    assert reader.read(deepest).ball() == 1
    with pytest.raises(BeyondLimit, match="nesting"):
        reader.read(apply("negate", deepest))
    with pytest.raises(BeyondLimit, match="length of a number"):
        reader.read({"op": "rational", "re": "0" * (1 << 22) + "1", "im": "0"})


@pytest.mark.parametrize("balls", [(arb(1, 0.3), arb(-0.9, 0.3), 5), (1, -1, 5)], ids=["overlapping", "equal"])
def test_no_root_is_named_unless_it_is_certainly_the_nearest(reader, balls):
    for order in permutations(map(acb, balls)):
        roots = SimpleNamespace(polynomial=fmpz_poly([-2, 0, 0, 1]), balls=lambda _, order=order: list(order))
        with pytest.raises(Rejection, match="strictly nearest"):
            reader.nearest(roots, "0", "0")


@pytest.mark.parametrize("excess", [arb(0), arb(0, 0.5)])
def test_no_radical_is_spelled_without_its_sign(reader, excess):
    with pytest.raises(Rejection, match="does not tell two roots apart"):
        reader.radical(fmpz_poly([-2, 0, 1]), acb(excess))


def test_a_tolerance_reaches_both_ways(reader):
    real = parameter({"value": point(3), "within": "0.5"}, reader).real()
    assert real.contains(arb(2.5)) and real.contains(arb(3.5)) and real.rad() < 0.51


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
