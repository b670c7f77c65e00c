"""Forged certificates of definite sums: one for each side condition of spec/sums.md."""

import json

import pytest
from handwritten_sums import (
    POWERS_OF_TWO,
    ROW,
    ROW_HINTS,
    SIGN,
    alternating,
    constant,
    definite_sum,
    factor,
    identity,
    row,
    with_factor,
)

from certdf.verifier import Rejection, check


def test_handwritten_certificates_are_accepted():
    assert check(row()).statement == "sum(binomial(n, k), k, 0, n) = 2^n for all n >= 0"
    assert check(alternating(1)).statement == "sum(binomial(n, k)*(-1)^k, k, 0, n) = 0 for all n >= 1"
    assert check(with_factor(factor("linear", (0, 2, -5)))).verdict == "proved"
    assert check(row(anchors=[3, -4])).verdict == "proved"


def test_a_dropped_boundary_term():
    """Without its last summand the row adds up to 2^n - 1, which the homogeneous recurrence does not annihilate."""
    with pytest.raises(Rejection, match="does not annihilate"):
        check(row(upper=(1, -1)))


def test_a_range_of_n_extended_downwards():
    with pytest.raises(Rejection, match="differ at index 0"):
        check(alternating(0))


@pytest.mark.parametrize(
    ("extra", "reason"),
    [
        (factor("linear", (0, 1, -30)), "may vanish in the range"),
        (factor("linear", (1, -2, 61)), "may vanish in the range"),
        (factor("linear", (0, 1, "(-30*x - 30)/(x + 1)")), "may vanish in the range"),
        (factor("factorial", (0, -1, 30)), "may be negative"),
        (factor("catalan", (1, -2, 60)), "may be negative"),
        (factor("pochhammer", (0, 0, "x"), (0, -1, 30)), "may be negative"),
        (factor("pochhammer", (0, 0, -30), (0, 1, 0)), "without a pole"),
        (factor("pochhammer", (1, -3, 0), (0, 1, 0)), "without a pole"),
        (factor("binomial", (0, 0, 30), (0, 1, 0)), "without a pole"),
        (factor("binomial", (1, -3, 0), (0, 1, 0)), "without a pole"),
        (factor("binomial", (0, 0, -1), (0, 0, -1)), "without a pole"),
        (factor("factorial", (-1, 0, 30)), "may be negative"),
        (factor("power", (0, 0, 0), (0, 1, 0)), "is 0 or not constant"),
        (factor("power", (0, 1, 1), (0, 1, 0)), "is 0 or not constant"),
        (factor("power", (0, 0, 2), (0, 1, "1/2")), "not an integer"),
        (factor("binomial", (1, 0, 0), (0, 1, "x")), "not an integer"),
        (factor("linear", (0, 0, 1)), "is constant"),
        ({"name": "linear", "arguments": [[0, 1]], "exponent": 1}, "three entries"),
        (factor("factorial", (0, 1, 0), exponent=0), "exponent 0"),
        (factor("factorial", (0, 1, 0), (0, 1, 0)), "wrong arguments"),
    ],
)
def test_a_pole_inside_the_range(extra, reason):
    with pytest.raises(Rejection, match=reason):
        check(with_factor(extra))


@pytest.mark.parametrize("extra", [factor("linear", (1, 1, -30)), factor("factorial", (1, 0, -30))])
def test_an_undefined_term_outside_the_domain(extra):
    assert check(with_factor(extra, start=31)).verdict == "proved"
    with pytest.raises(Rejection, match="undefined"):
        check(with_factor(extra, start=5))


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"numerator": ["1", "1"]}, "does not telescope"),
        ({"operator": ["-3", "1"]}, "does not telescope"),
        ({"anchors": [-1, 0]}, "outside its range"),
        ({"anchors": [0, 2]}, "outside its range"),
        ({"core": [-1, 0]}, "outside its range"),
        ({"core": [0, 2], "anchors": [0, 2]}, "outside its range"),
        ({"core": [1, 0]}, "outside its range"),
        ({"numerator": ["0", "0", "1"], "denominator": ["0", "-n - 1", "1"]}, "pole along an anchor"),
    ],
)
def test_wrong_hints(changes, reason):
    with pytest.raises(Rejection, match=reason):
        check(row(**changes))


def test_a_pole_on_a_line_outside_the_core():
    extras = [factor("linear", (0, 1, -2)), factor("linear", (0, 1, -2), exponent=-1)]
    total = definite_sum([ROW, *extras], **ROW_HINTS, core=[3, 0], anchors=[4, 0])
    with pytest.raises(Rejection, match="may vanish"):
        check(identity(total, POWERS_OF_TWO, ["-2", "1"]))


def test_a_root_of_the_leading_coefficient_is_outside_the_domain():
    """The sum of (-1)^k*binomial(n-9,k) is 1 at n = 9. With the factor n - 9 moved, only the operator shows it."""
    top = factor("binomial", (1, 0, -9), (0, 1, 0))
    hints = {"operator": ["n - 9"], "numerator": ["0", "-1"], "denominator": ["1"]}
    total = definite_sum([top, SIGN], (1, -9), **hints)
    assert check(identity(total, constant(0), ["1"], 10)).verdict == "proved"
    with pytest.raises(Rejection, match="differ at index 9"):
        check(identity(total, constant(0), ["1"]))


def test_bounds_and_telescoper_are_required():
    with pytest.raises(Rejection, match="does not rise faster"):
        check(row(upper=(0, 5)))
    with pytest.raises(Rejection, match="no telescoper"):
        check(identity({**definite_sum([ROW]), "telescoper": None}, POWERS_OF_TWO, ["-2", "1"]))


def test_a_factor_of_the_denominator_is_printed_below_the_line():
    total = {**definite_sum([factor("factorial", (0, 1, 0), exponent=-2)]), "telescoper": None}
    certificate = {**json.loads(identity(total, constant(0), ["1"])), "steps": []}
    certificate["claim"] = {"kind": "terms", "node": 0, "from": 2, "values": ["9/4"]}
    assert check(json.dumps(certificate)).statement == "sum(1/k!^2, k, 0, n) = 9/4 for n = 2"
