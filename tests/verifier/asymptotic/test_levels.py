"""The order of the levels, and condition 4 (spec/asymptotic.md, Dominance)."""

from functools import reduce

import mpmath
import pytest
from analysed_sequences import statement
from flint import arb, fmpq
from handwritten import Draft, stopped
from handwritten_expansions import (
    MINUS_GOLDEN_INVERSE,
    analysis,
    any_claim,
    expansion,
    family,
    fibonacci,
    involutions,
    powers,
    term,
)
from handwritten_routes import (
    oracle_precision,  # noqa: F401
    root,
)
from mpmath import log, mpf
from reference_bounds import (
    N,
    Q,
    reference_precision,  # noqa: F401
    references,
    unchecked,
)

from certdf.verifier import Rejection
from certdf.verifier.asymptotic.levels import Rank, rank, require_monotone
from certdf.verifier.asymptotic.number_fields import Comparer
from certdf.verifier.kernel.budget import Budget


def slope_terms(phi):
    """The parts of the derivative of log|H| at N, taken numerically, without that of n^α."""
    parts = [lambda n: phi.kappa * n * (log(n) - 1), lambda n: n * log(abs(phi.rho))]
    parts += [lambda n, t=t: phi.stretch[t].real * n ** (mpf(t) / Q) for t in (2, 1)]
    return [mpmath.diff(part, N) for part in parts]


@pytest.mark.parametrize(
    ("place", "higher"),
    [
        (1, {"power": "2/3", "rate": "3/2", "stretch": ["9", "-1"]}),
        (2, {"rate": "-3", "stretch": ["-1", "1"]}),
        (3, {"stretch": ["-1", "1"]}),
        (4, {"stretch": ["4", "-1/5"]}),
    ],
)
def test_the_order_of_dominance_is_checked_to_the_limit(place, higher):
    keys = {"rate": "5/2", "power": "1/3", "stretch": ["1/2", "-1/5"], "series": [1], "vanishing": 0}
    low, high = solutions = unchecked(family(exponent="-1/3", **keys), family(exponent="2", **keys | higher))
    comparer = Comparer(Budget(1))
    assert (rank(high, low, comparer), rank(low, high, comparer)) == (Rank(1, place - 1), Rank(-1, place - 1))
    first, *later = [a - b for a, b in zip(*map(slope_terms, references(solutions)[::-1]), strict=True)][place - 1 :]
    limit = N * reduce(lambda total, term: total + min(term, 0), later, first) + 2 + mpf(1) / 3
    for phi, leader, sign in ((high, low, 1), (low, high, -1)):
        require_monotone(phi, leader, Rank(sign, place - 1), arb(str(sign * (limit - 0.01))))
        with pytest.raises(Rejection, match="order of dominance"):
            require_monotone(phi, leader, Rank(sign, place - 1), arb(str(sign * (limit + 0.01))))


def test_a_wrong_order_of_dominance():
    stopped(any_claim(powers({2: 1, 3: fmpq(1, 10**50)})), "not among the dominant")
    stopped(
        expansion(*fibonacci(), [term(-0.4472136, "1e-6", 1, 0, MINUS_GOLDEN_INVERSE)], 1, "1"),
        "not among the dominant",
    )
    stopped(expansion(*involutions(3000), [term(0, "1", 1, 1)], 1, "100"), "not among the dominant")
    # The lower solution is overtaken by the error term only from n = 500 on.
    stopped(any_claim(powers({101: 1, 100: 1})), "order of dominance")


def test_equal_moduli_in_a_field_are_found_exactly():
    d = Draft()
    node = d.recurrence(["-2", "0", "0", "1"], {0: "3", 1: "0", 2: "0"})
    analysed = analysis(node, 200, [family([0, 1], 0, [1], 40, field=[-2, 0, 0, 1])], 3)
    roots = [root([-2, 0, 0, 1], *place) for place in (("1.3", "0"), ("-0.6", "1"), ("-0.6", "-1"))]
    text = statement(expansion(d, analysed, [term(1, "1e-9", 1, 0, w) for w in roots], 3, "1e-9"))
    assert text.startswith("abs(a(n) - (C1*w1^n + C2*w2^n + C3*w3^n))")
