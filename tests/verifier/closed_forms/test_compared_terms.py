"""Each condition of a confirmation and of a refutation, on points with given shares (spec/closed-forms.md, Claims)."""

from dataclasses import dataclass, field
from types import SimpleNamespace

import pytest
from closed_form_drafts import admitted
from flint import acb, arb, fmpq
from handwritten_expansions import monomial, near
from handwritten_routes import (
    apply,
    oracle_precision,  # noqa: F401
    root,
)

from certdf.verifier import Rejection
from certdf.verifier.asymptotic.monomials import claimed_term
from certdf.verifier.asymptotic.number_names import NumberNames
from certdf.verifier.closed_forms.compared_terms import ComparedTerms
from certdf.verifier.closed_forms.confirmation import confirm
from certdf.verifier.closed_forms.refutation import refute
from certdf.verifier.closed_forms.transfer import Size
from certdf.verifier.numerical.constants import Constants


@dataclass(eq=False)
class Share:
    """A singular point with its rate, its coefficients by exponent, and the exponent of its error."""

    rate: object
    monomials: dict = field(default_factory=dict)
    error: object = None
    circle: object = None

    def __post_init__(self):
        self.place = 1 / fmpq(self.rate) if isinstance(self.rate, int) else 1 / acb(self.rate)
        self.circle = self.circle or (abs(self.rate) if isinstance(self.rate, int) else self)
        self.rate, self.error = acb(self.rate), None if self.error is None else Size(fmpq(self.error), fmpq(0))
        self.monomials = {Size(fmpq(exponent), fmpq(0)): acb(c) for exponent, c in self.monomials.items()}


def outcomes(points, formula, egf):
    """What stops a confirmation, and what stops a refutation."""
    reader = Constants(admitted(lambda _: None))
    circles = SimpleNamespace(are_tied=lambda one, other: one.circle == other.circle)
    for verdict in (confirm, lambda compared: refute(compared, circles)):
        try:
            terms = [claimed_term(t, reader, NumberNames(reader.printer)) for t in formula]
            verdict(ComparedTerms(points, terms, egf))
            yield "passes"
        except Rejection as error:
            yield str(error)


def term(c, rate=2, exponent=0, **keys):
    return monomial(c if isinstance(c, dict) else near(c), rate, exponent, **keys)


UNSURE, ABOUT_TWO = arb(0, 1e-20), arb(2, 1e-20)
TWO, PAIR = [Share(2, {0: 3, -1: 5}, -2)], [Share(2, {0: 3}), Share(-2, {0: 5})]
NO_POINT, WRONG, AGREES = "no singular point", "not within its tolerance", "not shown to disagree"


@pytest.mark.parametrize(
    ("points", "formula", "confirmation", "refutation"),
    [
        (TWO, [term(3)], "passes", AGREES),
        (TWO, [term(3), term(5, 2, -1)], "passes", AGREES),
        (TWO, [term(3), term(0, 2, -0.5)], "passes", AGREES),
        (TWO, [term(4)], WRONG, "passes"),
        (TWO, [term(2)], WRONG, "passes"),
        (TWO, [term(3), term(6, 2, -1)], WRONG, "passes"),
        (TWO, [term(3), term(1, 2, -0.5)], WRONG, "passes"),
        (TWO, [term(3), term(0, 2, -1.5)], "leaves out a term", "passes"),
        (TWO, [term(3), term(5, 2, -1), term(1, 2, -2)], WRONG, AGREES),
        (TWO, [term(3), term(5, 2, -1), term(0, 2, -2)], "error is not smaller", AGREES),
        (TWO, [term(3), term(5, 2, -1), term(1, 2, near(-1.99, "0.02"))], NO_POINT, AGREES),
        (TWO, [term(3), term(5, 2, -1), term(1, 2, near(-2, "1e-9"))], NO_POINT, AGREES),
        (TWO, [term(3), term(0, -2, near(-1, "1e-9"))], NO_POINT, AGREES),
        (TWO, [term(3), term(0, -2, near(-1.01, "0.02"))], NO_POINT, AGREES),
        (TWO, [term(3), term(0, -2, near(-1.03, "0.02"))], NO_POINT, "passes"),
        (TWO, [term(3), term(0, -2, -1)], NO_POINT, "passes"),
        (TWO, [term(3), term(0, -2, -1, log=1)], NO_POINT, AGREES),
        (TWO, [term(3), term(0, -2, root([-1, 0, 2], "-0.7"))], NO_POINT, AGREES),
        (TWO, [term(3), term(0, 2, root([-1, 0, 2], "-0.7"))], NO_POINT, AGREES),
        (TWO, [term(3), term(5, 2, -1), term(1, 2, root([-5, 0, 1], "-2"))], NO_POINT, AGREES),
        ([Share(2, {0: 3}, "-1/3")], [term(3), term(1, 2, near("-1/3", "1e-9"))], NO_POINT, AGREES),
        ([Share(2, {"1/3": 3})], [term(3, 2, "1/3")], "passes", AGREES),
        ([*TWO, Share(-2, {0: 5, -1: 7})], [term(3), term(5, -2), term(5, 2, -1)], "leaves out a term", "passes"),
        ([*TWO, Share(1, {9: 1}, 8)], [term(4)], WRONG, "passes"),
        (TWO, [term(3, log=1)], WRONG, "passes"),
        (TWO, [term(3, 3)], NO_POINT, "passes"),
        (TWO, [term(3, 1)], NO_POINT, "passes"),
        (TWO, [term(3, near(2.5, "0.6"))], "passes", AGREES),
        (TWO, [term(3, apply("add", 1, 1))], NO_POINT, AGREES),
        (TWO, [term(3, power=-1)], NO_POINT, "passes"),
        (TWO, [term(3, stretch={"1/2": 1})], NO_POINT, "passes"),
        (TWO, [term(3, 2, -(2**41))], "exponent is too large", "exponent is too large"),
        (TWO, [term(near(0, "4"))], "differ from 0", "may cancel"),
        (TWO, [term(3), term(1, 5), term(-1, 5)], NO_POINT, AGREES),
        (TWO, [term(3, 2, near(0), factorial=1)], "two sizes", "two sizes"),
        (PAIR, [term(3), term(5, -2)], "passes", AGREES),
        (PAIR, [term(3)], "leaves out a point", "passes"),
        ([*PAIR, Share(3), Share(1, {9: 1}, 8)], [term(3), term(5, -2)], "passes", AGREES),
        ([*PAIR, Share(3), Share(1, {}, 8)], [term(3)], "leaves out a point", "passes"),
        ([*PAIR, Share(1, {0: 1})], [term(3), term(5, -2), term(1, 1)], "two levels", "passes"),
        ([*TWO, Share(-2, {}, -5)], [term(4)], WRONG, "differ from 0"),
        ([*TWO, Share(3, {}, -5)], [term(3)], "leaves out a point", "differ from 0"),
        ([*TWO, Share(-2, {0: UNSURE})], [term(3)], "leaves out a point", AGREES),
        ([*TWO, Share(3, {0: UNSURE})], [term(3), term(0, -2, -1)], NO_POINT, AGREES),
        ([*TWO, Share(-2, {1: 1}, 0)], [term(4), term(1, -2, 1)], WRONG, AGREES),
        ([*TWO, Share(-2, {1: 1}, 0)], [term(1, -2, 1), term(0, 2, -1)], WRONG, AGREES),
        ([Share(ABOUT_TWO, {0: 3})], [term(3)], NO_POINT, AGREES),
        ([Share(ABOUT_TWO, {0: 3}), Share(-2, {0: 5})], [term(3, near(2))], "leaves out a point", AGREES),
        ([Share(2, {0: UNSURE})], [term(3)], WRONG, "differ from 0"),
        ([Share(2, {0: 0.5})], [term(3)], WRONG, "passes"),
        ([Share(2, {0: 0})], [term(3)], WRONG, "differ from 0"),
    ],
)
def test_a_comparison(points, formula, confirmation, refutation):
    confirming, refuting = outcomes(points, formula, False)
    assert confirmation in confirming and refutation in refuting


@pytest.mark.parametrize(
    ("formula", "confirmation", "refutation"),
    [
        ([term(3, factorial=1), term(5, 2, -1, factorial=1)], "passes", AGREES),
        ([term(7.519885, 2, 0.5, power=1)], "passes", AGREES),
        ([term(3, 2, 0.5, power=1)], WRONG, "passes"),
        ([term(3)], NO_POINT, "passes"),
        ([term(3, factorial=1), term(0, -2, -0.75, factorial=1)], NO_POINT, AGREES),
        ([term(3, factorial=1), term(0, -2, -1, factorial=1)], NO_POINT, "passes"),
        ([term(3, factorial=1), term(12.533141, 2, -0.5, power=1)], "two sizes", "two sizes"),
    ],
)
def test_a_comparison_of_an_exponential_generating_function(formula, confirmation, refutation):
    confirming, refuting = outcomes(TWO, formula, True)
    assert confirmation in confirming and refutation in refuting
