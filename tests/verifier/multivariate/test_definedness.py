"""Stated terms, and where they are defined (spec/multivariate.md, Definedness)."""

import pytest
from handwritten import stopped, verified
from handwritten_terms import (
    TermDraft,
    binomial,
    by_reading,
    catalan,
    coefficient,
    derivative,
    exponential,
    factorial,
    floor,
    harmonic,
    member,
    pochhammer,
    reciprocal_factorial,
    term,
    total,
)

ROW = binomial("n", "k")


@pytest.mark.parametrize(
    ("side", "good", "bad", "op"),
    [
        (1 / term("n - m"), "n >= m + 1", "n >= m", "divide"),
        (1 / binomial("n", "m"), "m >= 0, n >= m", "m >= 0, n >= m - 1", "divide"),
        (1 / binomial("n", "m"), "m >= 0, n >= m", "m >= -1, n >= m, n >= 0", "divide"),
        (1 / reciprocal_factorial("n"), "n >= 0", "n >= -1", "divide"),
        (1 / (term("n") * "m"), "n >= 1, m >= 1", "n >= 1, m >= 0", "divide"),
        (term("n") ** -1, "n <= -1", "n <= 0", "power"),
        (factorial("n - m"), "n >= m", "n >= m - 1", "factorial"),
        (catalan("n"), "n >= 0", "n >= -1", "catalan"),
        (pochhammer("m", "n"), "n >= 0", "n >= -1", "pochhammer"),
        (harmonic("n"), "n >= 0", "n >= -1", "harmonic"),
        (term(0) * factorial("n"), "n >= 0", "n >= -1", "factorial"),
        (total(factorial("k"), "m", "n"), "m >= 0", "m >= -1", "factorial"),
        (total(factorial("-k"), "m", "n"), "n <= 0", "n <= 1", "factorial"),
        (total(1 / term(0), "m", "n"), "n <= m - 1", "n <= m", "divide"),
        (floor(factorial("j"), "n", 3), "n >= 0", "n >= -1", "factorial"),
        (floor(factorial("-j"), "n", 3), "n <= 2", "n <= 3", "factorial"),
        (coefficient(1 / term("n*x + m"), 0), "n >= 1", "n >= 0", "divide"),
    ],
)
def test_a_side_with_one_undefined_line(side, good, bad, op):
    assert verified(TermDraft().itself(side, good)).verdict == "proved"
    stopped(TermDraft().itself(side, bad), f"a term {op} may be undefined")


def test_each_side_must_be_defined():
    hidden = term(0) * factorial("n")
    stopped(TermDraft().proves(hidden, 0, "", by_reading()), "may be undefined")
    stopped(TermDraft().proves(0, hidden, "", by_reading()), "may be undefined")


def test_a_power_0_needs_no_divisor():
    assert verified(TermDraft().proves(term("n") ** 0, 1, "", by_reading())).verdict == "proved"


def test_the_first_index_of_a_sequence_is_only_a_hint():
    d = TermDraft()
    node = d.named("catalan")
    assert verified(d.itself(member(node, "n - m", 2), "n >= m + 2")).verdict == "proved"
    stopped(d.itself(member(node, "n"), "n >= -1"), "sequence may be undefined")
    stopped(d.itself(member(node, "n", -1), "n >= -1"), "catalan is undefined at index -1")


def test_a_sequence_with_a_gap_before_its_recurrence():
    d = TermDraft()
    node = d.ratio(d.in_n("1"), d.in_n("n - 3"))
    d.annihilator(node, ["-n + 3", "n - 2"])
    assert verified(d.itself(member(node, "n", 4), "n >= 4")).verdict == "proved"
    stopped(d.itself(member(node, "n"), "n >= 0"), "index 3")


def test_only_a_two_sided_row_is_defined_everywhere():
    d = TermDraft()
    assert verified(d.itself(member(d.named("lucas"), "n"))).verdict == "proved"
    stopped(d.itself(member(d.named("catalan"), "n")), "sequence may be undefined")
    stopped(d.itself(member(d.named("geometric", "0"), "n")), "geometric is undefined")
    stopped(d.itself(member(d.named("Gamma", "2"), "n")), "Gamma is undefined")
    stopped(d.itself(member(d.binomial(1, "0", [0, 1]), "n")), "sequence may be undefined")


def over_all(body, lower=0, upper="n", infinite="both"):
    return TermDraft(variables="n m k j i").itself(total(body, lower, upper, infinite=infinite), "n >= 0")


@pytest.mark.parametrize(
    "body",
    [
        ROW,
        -ROW,
        ROW**1,
        ROW / 2,
        term("k") * ROW,
        ROW + ROW * "k",
        reciprocal_factorial("k") * reciprocal_factorial("n - k"),
        coefficient(ROW * "x", 1),
        floor(ROW * "j", "k", 2),
        total(ROW, 0, "m", "j"),
        total(1, 0, "k", "j") * total(1, "k", "n", "j"),
        total(ROW * binomial("n", "j"), 0, "n", "j", infinite="both"),
    ],
)
def test_a_body_that_vanishes_on_both_tails(body):
    assert verified(over_all(body)).verdict == "proved"


@pytest.mark.parametrize(
    "body",
    [
        term(1),
        exponential(2, "k"),
        ROW + 1,
        ROW**0,
        term(2) ** 2,
        -term(1),
        term(1) / 2,
        binomial("m", "k"),
        coefficient(term("x"), 1),
        floor("j", "k", 2),
        total(1, 0, "m", "j"),
        total(binomial("n", "j"), 0, "n", "j", infinite="both"),
    ],
)
def test_a_body_that_does_not_vanish(body):
    stopped(over_all(body), "a term sum may be undefined")


@pytest.mark.parametrize(
    ("infinite", "lower", "upper", "holds"),
    [
        ("both", 1, "n", False),
        ("both", 0, "n - 1", False),
        ("lower", 0, "n - 1", True),
        ("lower", 1, "n", False),
        ("upper", 1, "n", True),
        ("upper", 0, "n - 1", False),
        # The tail is within the true bound, so here it misses the row.
        ("upper", "n + 1", -5, True),
        ("upper", "n", -5, False),
        ("lower", "n + 5", -1, True),
        ("lower", "n + 5", 0, False),
    ],
)
def test_bounds_that_stand_for_infinity_leave_out_no_term(infinite, lower, upper, holds):
    if holds:
        assert verified(over_all(ROW, lower, upper, infinite)).verdict == "proved"
    else:
        stopped(over_all(ROW, lower, upper, infinite), "a term sum may be undefined")


def test_the_body_is_defined_on_the_tails():
    stopped(over_all(ROW / "k + 1"), "divide may be undefined")
    stopped(over_all(ROW * factorial("n - k"), infinite="upper"), "factorial may be undefined")
    assert verified(over_all(ROW / "k + 1", infinite="upper")).verdict == "proved"


def test_a_value_checks_the_tails_at_its_point():
    """The row of −1 does not end."""
    d, row = TermDraft(), total(ROW, 0, "n", infinite="upper")
    assert verified(d.refutes(row, 0, [2, 0], [4, 0])).verdict == "refuted"
    stopped(d.refutes(row, 1, [-1, 0], [0, 1]), "sum may be undefined")
    node = d.multivariate(row)
    assert verified(d.terms(node, [1, 2, 4])).verdict == "proved"
    stopped(d.terms(node, [0], -1), "sum may be undefined")


@pytest.mark.parametrize(
    ("side", "reason"),
    [
        (total("m", 0, "n", arguments={"m": "n"}), "has arguments"),
        (total("m", 0, "n", arguments={"m": "m - 1"}), "has arguments"),
        (coefficient("m*x", 1, arguments={"m": "n"}) + 1, "has arguments"),
        (coefficient(derivative("x^2"), 1), "or a derivative"),
        (term("k"), "not in scope"),
        (total(1, 0, "k"), "not in scope"),
        (total("j", 0, "n"), "not in scope"),
        (floor(1, "j", 2), "not in scope"),
        (total("m", 0, "n", "m"), "binds a variable twice"),
        (total(total("k", 0, "k"), 0, "n"), "binds a variable twice"),
        (floor("n", "n", 2, "n"), "binds a variable twice"),
        (term("x"), "letter outside a coefficient"),
        (term("(1)/(x)"), "letter outside a coefficient"),
        (exponential("y", "n"), "letter outside a coefficient"),
        (coefficient("x*y", 1), "letter outside a coefficient"),
    ],
)
def test_a_term_that_cannot_be_stated(side, reason):
    stopped(TermDraft().itself(side), reason)
