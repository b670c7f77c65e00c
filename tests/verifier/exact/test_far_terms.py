"""Jumps to far terms, where the recurrence leaves a term free, has parameters, or would need too much room."""

import pytest
from flint import fmpq, fmpq_poly, fmpz
from handwritten import Draft, stopped, verified
from handwritten_expansions import in_z

from certdf.verifier import BeyondLimit


def two_starts(a, b):
    """(z^a + z^b)/(1 - z - z^2). Its equation is (θ - a)(θ - b) on the numerator, and leaves a and b free."""
    d, z, p = Draft(), fmpq_poly([0, 1]), fmpq_poly([1, -1, -1])
    first, second = p.derivative(), p.derivative().derivative()
    middle = (1 - a - b) * z
    operator = [z**2 * second + middle * first + a * b * p, 2 * z**2 * first + middle * p, z**2 * p]
    return d, d.annihilator(d.divide(d.in_z(f"z^{b} + z^{a}"), d.in_z(in_z(p))), list(map(in_z, operator)))


@pytest.mark.parametrize(("b", "start", "count"), [(620, 619, 1), (620, 619, 2), (620, 617, 6), (9, 1300, 7)])
def test_a_jump_does_not_pass_a_free_term(b, start, count):
    d, node = two_starts(3, b)
    values = [sum(fmpz.fib_ui(max(n - first + 1, 0)) for first in (3, b)) for n in range(start, start + count)]
    assert verified(d.terms(node, values, start)).verdict == "proved"
    if start + count > b:
        stopped(d.terms(node, [fmpz.fib_ui(n - 2) for n in range(start, start + count)], start), "not the given value")


def test_a_jump_with_fractions_in_the_recurrence():
    d = Draft()
    node = d.recurrence(["(-n - 1)/(3)", "(n + 2)/(2)"], {0: "1"})
    assert verified(d.terms(node, [fmpq(2, 3) ** 5000 / 5001], 5000)).verdict == "proved"


def test_a_parameter_in_one_place_prevents_a_jump():
    d = Draft("x")
    assert verified(d.terms(d.recurrence(["-x", "1"], {0: "1"}), ["x^700"], 700)).verdict == "proved"
    d = Draft("x")
    assert verified(d.terms(d.recurrence(["-1", "0", "1"], {0: "1", 1: "x"}), ["x", "1"], 701)).verdict == "proved"


def test_far_terms_past_the_limit_on_consecutive_ones():
    d = Draft()
    one = d.recurrence(["-1", "1"], {0: "1"})
    series = d.annihilator(d.divide(d.in_z("1"), d.in_z("-z + 1")), ["-1", "-z + 1"])
    for node in (series, d.coefficients(series), d.interlace(one, one), d.negate(one)):
        assert verified(d.terms(node, [-1 if node == len(d.nodes) - 1 else 1], 600_000)).verdict == "proved"


@pytest.mark.parametrize(
    ("first", "index", "limit"), [("-1", 20_000_001, "distance"), (f"-{2**1000}", 10**7, "companion matrices")]
)
def test_a_jump_past_a_limit(first, index, limit):
    d = Draft()
    stopped(d.terms(d.recurrence([first, "1"], {0: "1"}), [1], index), limit, BeyondLimit)


def test_a_jump_by_a_recurrence_of_a_high_order():
    d, terms = Draft(), [fmpq(1, k) for k in range(1, 6)]
    node = d.recurrence(["-n - 1", "0", "3", "0", "0", "n + 2"], dict(enumerate(map(str, terms))))
    for n in range(1100):
        terms.append(((n + 1) * terms[n] - 3 * terms[n + 2]) / (n + 2))
    assert verified(d.terms(node, terms[1100:], 1100)).verdict == "proved"


def test_fewer_far_terms_than_the_order_and_more():
    d = Draft()
    monomial = d.annihilator(d.in_z("z^3"), ["-3", "z"])
    assert verified(d.terms(monomial, [0, 0, 0], 600_000)).verdict == "proved"
    stopped(d.terms(monomial, [0, 1], 600_000), "not the given value")
    period = d.annihilator(d.divide(d.in_z("1"), d.in_z("-z^3 + 1")), ["-3*z^2", "-z^3 + 1"])
    assert verified(d.terms(period, [1, 0], 900)).verdict == "proved"
