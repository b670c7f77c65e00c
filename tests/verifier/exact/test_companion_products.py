"""Far terms against plain stepping, at the places where a jump is wrong or impossible."""

from math import factorial

import pytest
from flint import fmpq, fmpz_poly
from handwritten import Draft, stopped, verified

from certdf.verifier import BeyondLimit
from certdf.verifier.exact import costs
from certdf.verifier.exact.companion import terms_from
from certdf.verifier.kernel.budget import Budget


@pytest.fixture
def d():
    return Draft("x")


def proved(certificate):
    return verified(certificate).verdict == "proved"


def test_a_recurrence_with_denominators(d):
    a = d.recurrence(["-1/2", "1/3"], {0: "1"})
    assert proved(d.terms(a, [fmpq(3, 2) ** 700], 700))
    stopped(d.terms(a, [1], 700), "not the given value")


def test_a_recurrence_with_a_gap(d):
    assert proved(d.terms(d.recurrence(["-2", "0", "1"], {0: "1", 1: "3"}), [2**350, 3 * 2**350], 700))


def test_a_recurrence_of_high_degree(d):
    assert proved(d.terms(d.recurrence(["-2*n^64 - 2", "n^64 + 1"], {0: "1"}), [2**530], 530))


def test_a_recurrence_of_high_order(d):
    values = [fmpq(value) for value in (1, 0, 2, 0, 3)]
    a = d.recurrence(["-n - 1", "0", "1", "0", "0", "2"], enumerate(map(str, values)))
    for n in range(1100):
        values.append(((n + 1) * values[n] - values[n + 2]) / 2)
    assert proved(d.terms(a, values[1100:], 1100))


def test_a_parameter_in_one_coefficient_or_one_term(d):
    assert proved(d.terms(d.recurrence(["-x", "1"], {0: "1"}), ["x^530"], 530))
    assert proved(d.terms(d.recurrence(["-1", "0", "1"], {0: "1", 1: "x"}, name="b"), ["x"], 601))


def test_a_series_past_its_free_index(d):
    y = d.differential(["-z - 5", "z"], ["0", "0", "0", "0", "0", "1"])
    assert proved(d.terms(y, [fmpq(1, factorial(695))], 700))


def test_a_free_index_among_the_far_terms(d):
    node = d.annihilator(d.in_z("z^700 + 1"), ["0", "-699", "z"])
    stopped(d.terms(node, [0], 700), "not the given value")
    assert proved(d.terms(node, [0, 1, 0], 699))
    assert proved(d.terms(node, [0, 0, 0], 300_000))


def test_a_free_index_just_past_the_far_terms(d):
    node = d.add(d.multiply(d.in_z("z^601"), d.function("exp", d.in_z("z^2"), 2)), d.in_z("0"))
    assert proved(d.terms(d.annihilator(node, ["-2*z^2 - 601", "z"]), [0], 600))


def test_fewer_far_terms_than_the_order(d):
    y = d.differential(["-3*z^2", "1"], ["1"])
    assert proved(d.terms(y, [0, fmpq(1, factorial(300))], 899))


def test_terms_that_are_too_far_for_stepping(d):
    """Each of these is past the limit on consecutive terms."""
    constant = d.recurrence(["-1", "1"], {0: "7"})
    assert proved(d.terms(d.interlace(constant, d.in_n("0")), [7], 520_000))
    assert proved(d.terms(d.coefficients(d.differential(["1", "z - 1"], ["7"])), [7], 260_000))


@pytest.mark.parametrize(("start", "stop"), [(1, 1000), (-1000, -1)])
def test_a_product_of_matrices_past_the_size(monkeypatch, start, stop):
    size = factorial(999).bit_length()
    monkeypatch.setattr(costs, "MATRIX", costs.MATRIX._replace(size=size - 1))
    with pytest.raises(BeyondLimit, match="companion matrices"):
        terms_from(Budget(1), [fmpz_poly([0, -1]), fmpz_poly(1)], [fmpq(1)], start, stop)
