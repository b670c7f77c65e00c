"""Constants and algebraic numbers: their spelling, their polynomials, and what happens when balls do not decide."""

from functools import reduce
from itertools import permutations
from types import SimpleNamespace

import pytest
from flint import acb, acb_poly, arb, fmpz_poly
from handwritten import Draft
from handwritten_routes import apply, oracle_precision, point, root  # noqa: F401

from certdf.verifier import BeyondLimit, Rejection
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
