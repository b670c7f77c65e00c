"""The monomials and the error of a model, against mpmath (spec/closed-forms.md, Transfer)."""

import mpmath
import pytest
from closed_form_drafts import close
from flint import acb, arb, fmpq
from handwritten_routes import oracle_precision  # noqa: F401
from local_models import keyed, model

from certdf.verifier import Rejection
from certdf.verifier.closed_forms.transfer import transfer

CORRECTIONS = [lambda s: 1, lambda s: s * (s - 1) / 2, lambda s: s * (s - 1) * (s - 2) * (3 * s - 1) / 24]


def transferred(terms, rest=(), is_branched=True):
    return transfer(model(terms, rest), is_branched)


@pytest.mark.parametrize(
    ("terms", "rest", "error"),
    [
        ([("-7/3", 0, 5)], [], ("-5/3", 0)),
        ([("-7/3", 2, 5), ("-4/3", 1, -2)], [], ("-5/3", 2)),
        ([("-7/3", 2, 5)], [("-4/3", 1, 1)], ("1/3", 1)),
        ([("-7/3", "1/2", 5)], [], ("4/3", "-5/2")),
        ([("-7/3", 0, 3), ("-4/3", -1, 5)], [], ("1/3", -4)),
        ([("-7/3", 3, 5)], [("-4/3", 0, 1)], ("1/3", 0)),
        ([(1, 1, 5)], [], (-5, 1)),
        ([], [], (0, 0)),
        ([(-3, 0, 5), (-1, 0, 2)], [(0, 0, 1)], None),
    ],
)
def test_the_monomials_of_a_model(terms, rest, error):
    monomials, found = transferred(terms, rest, error is not None)
    expected = {}
    for (a, d), c in keyed(terms):
        for j, e in enumerate(CORRECTIONS):
            slopes = mpmath.diffs(lambda s, e=e: e(s) * mpmath.rgamma(s), -mpmath.mpf(int(a.p)) / int(a.q), 3)
            for k, slope in enumerate(slopes):
                size = -a - 1 - j, -d - k
                expected[size] = expected.get(size, 0) + c * arb(-d).bin(k) * float(slope)
    assert found == (error and (fmpq(error[0]), fmpq(error[1])))
    expected = {size: c for size, c in expected.items() if abs(c) > 1e-12 and (not found or size > found)}
    assert set(monomials) == set(expected) and all(close(monomials[size], expected[size]) for size in expected)


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        ([(-200, 0, 1), (0, 0, 1)], "too high an order"),
        ([(0, 0, 1), (1, -200, 1)], "logarithm is too high"),
        ([(-2, 0, 1), (-1, 0, acb("nan"))], "not finite"),
    ],
)
def test_a_model_that_is_not_transferred(terms, reason):
    with pytest.raises(Rejection, match=reason):
        transferred(terms)


def test_a_pole_needs_a_bounded_rest():
    with pytest.raises(Rejection, match="too short"):
        transferred([(-2, 0, 1)], [(-1, 0, 1)], is_branched=False)
