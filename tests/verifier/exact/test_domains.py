"""False identities that hold for large n, one for each place where a domain is passed on (spec/exact.md, Domains)."""

import pytest
from handwritten import Draft, stopped
from handwritten_sums import ROW, ROW_HINTS, definite_sum, factor

CONSTANT = ["-1", "1"]


@pytest.fixture
def d():
    return Draft()


def spike(d, name="a"):
    """1 at n = 7 and 0 at every other n ≥ 0. Its form is 0, on n ≥ 8."""
    return d.recurrence(["n - 7"], {0: "0", 7: "1"}, name=name)


def one_with_a_hole(d):
    """Undefined at n = 7. Its form is 1, on n ≥ 8."""
    p = d.in_n("n - 7")
    return d.ratio(p, p)


def is_not_zero(d, node, index, operator=("1",), start=0):
    stopped(d.identity(node, d.in_n("0"), list(operator), start), f"differ at index {index}$")


def test_the_left_factor(d):
    is_not_zero(d, d.multiply(spike(d), d.in_n("1")), 7)


def test_the_right_factor(d):
    is_not_zero(d, d.multiply(d.in_n("1"), spike(d)), 7)


def test_the_numerator_of_a_ratio(d):
    is_not_zero(d, d.ratio(spike(d), d.in_n("1")), 7)


def test_the_form_of_a_denominator(d):
    one = d.in_n("1")
    stopped(d.identity(d.ratio(one, d.subtract(one, spike(d))), one, ["1"], 0), "undefined at index 7")


def test_terms_that_cancel(d):
    a = one_with_a_hole(d)
    stopped(d.identity(d.subtract(a, a), d.in_n("0"), ["1"], 0), "undefined at index 7")


def test_the_right_side_of_an_identity(d):
    stopped(d.identity(d.in_n("1"), one_with_a_hole(d), ["1"], 0), "undefined at index 7")


def test_an_operator_that_is_proved_on_a_domain(d):
    a = d.annihilator(d.negate(spike(d)), ["1"])
    is_not_zero(d, d.reindex(a, 1, 0), 7)


def test_an_operator_that_loses_its_first_coefficient(d):
    a = d.recurrence(["0", "1"], {n: str(n // 7) for n in range(8)}, start=7)
    is_not_zero(d, a, 7)


@pytest.mark.parametrize(("step", "offset", "index"), [(1, -3, 10), (2, -3, 5), (3, -2, 3)])
def test_a_backward_shift(d, step, offset, index):
    is_not_zero(d, d.reindex(spike(d), step, offset), index, start=index - 1)


def test_the_terms_that_enter_a_sum(d):
    is_not_zero(d, d.sum(spike(d), [0, 0], [1, -3]), 10, CONSTANT)


def test_the_terms_that_leave_a_sum(d):
    total = d.sum(spike(d), [1, -4], [1, 0])
    stopped(d.identity(total, d.in_n("1"), CONSTANT, 7), "differ at index 12")


def test_a_range_that_is_reversed_until_after_its_terms_have_forms(d):
    total = d.sum(d.annihilator(d.in_n("1"), CONSTANT), [0, 7], [1, 0])
    is_not_zero(d, total, 7, ["1", "-2", "1"])


def test_a_strand_whose_recurrence_starts_late(d):
    late = d.recurrence(["1"], {n: str(n // 7) for n in range(8)}, start=8)
    is_not_zero(d, d.interlace(d.annihilator(d.in_n("0"), ["1"]), late), 15)


def test_the_right_side_of_a_recurrence(d):
    is_not_zero(d, d.recurrence(CONSTANT, {0: "0"}, name="b", right=spike(d)), 8, CONSTANT)


def test_a_generating_series_whose_recurrence_starts_late(d):
    late = d.recurrence(["1"], {n: str(n // 7) for n in range(8)}, start=8)
    stopped(d.identity(d.generating(late), d.in_z("0"), ["1"]), "does not annihilate the difference")


def test_a_coefficient_at_a_free_index(d):
    is_not_zero(d, d.coefficients(d.annihilator(d.in_z("z^7"), ["-7", "z"])), 7)


def test_a_form_that_is_taken_from_a_later_index_on(d):
    a = spike(d)
    d.equal(a, d.in_n("0"), ["1"], 8)
    is_not_zero(d, a, 7)


def test_a_form_that_is_taken_with_its_own_domain(d):
    a = spike(d)
    d.equal(a, spike(d, "b"), ["1"], 0)
    is_not_zero(d, a, 7)


def test_an_operator_that_is_taken_from_a_later_index_on(d):
    a = spike(d)
    d.equal(a, d.annihilator(d.in_n("0"), ["1"]), ["1"], 8)
    is_not_zero(d, d.reindex(a, 1, 0), 7)


def test_an_operator_that_is_taken_with_its_own_domain(d):
    a = spike(d)
    d.equal(a, d.annihilator(d.negate(d.negate(a)), ["1"]), ["1"], 0)
    is_not_zero(d, d.reindex(a, 1, 0), 7)


def test_the_left_side_under_the_operator_of_the_right(d):
    zero = d.annihilator(d.in_n("0"), ["1"])
    stopped(d.identity(d.add(zero, spike(d)), zero, ["1"], 0), "differ at index 7")


def test_the_right_side_under_its_own_operator(d):
    stopped(d.identity(d.in_n("0"), d.annihilator(d.negate(spike(d)), ["1"]), ["1"], 0), "differ at index 7")


def test_a_line_outside_the_core_of_a_definite_sum(d):
    # n + 10k − 7 is positive in the core, where k ≥ 1.
    pair = [factor("linear", (1, 10, -7), exponent=exponent) for exponent in (1, -1)]
    total = d.node(**definite_sum([ROW, *pair], **ROW_HINTS, core=[1, 0], anchors=[1, 0]))
    stopped(d.identity(total, total, ["1"], 0), r"undefined at \(7, 0\)")
