"""One forged certificate for each condition on a node that is a sequence (spec/exact.md)."""

import pytest
from handwritten import Draft, stopped, verified

CONSTANT = ["-1", "1"]


@pytest.fixture
def d():
    return Draft("x")


@pytest.mark.parametrize(
    ("name", "argument"), [("factorial", None), ("catalan", None), ("legendre", "x"), ("geometric", "0")]
)
def test_a_one_sided_sequence_at_a_negative_index(d, name, argument):
    node = d.named(name, argument)
    stopped(d.identity(node, node, ["1"], -1), f"{name} is undefined at index -1")


def test_a_shift_to_an_undefined_term(d):
    node = d.reindex(d.named("catalan"), 2, -5)
    stopped(d.identity(node, node, ["1"], 2), "undefined at index -1")


def test_a_backward_shift_to_before_the_recurrence_holds(d):
    a = d.recurrence(CONSTANT, {0: "7", 1: "1"}, start=1)
    stopped(d.identity(d.reindex(a, 1, -3), a, ["1"], 3), "differ at index 3")


def test_a_backward_shift_across_a_root_of_the_first_coefficient(d):
    a = d.recurrence(["-n + 5", "1"], {0: "1"})
    shifted = d.reindex(a, 1, -1)
    # The form a(n)/(n - 6) of the shifted sequence means nothing at 6, so that term is among those compared.
    method = verified(d.identity(d.multiply(d.in_n("n - 6"), shifted), a, ["1"], 1)).method
    assert method.endswith("terms compared at n = 1..6")


@pytest.mark.parametrize("build", [lambda d, a: d.power(a, 0), lambda d, a: d.add(d.multiply(d.in_n("0"), a), 0)])
def test_an_undefined_term_is_not_cancelled(d, build):
    one = d.in_n("1")
    stopped(d.identity(build(d, d.ratio(one, d.in_n("n - 7"))), one, ["1"], 0), "undefined at index 7")


def test_a_cancelled_denominator(d):
    p = d.in_n("n - 7")
    stopped(d.identity(d.ratio(p, p), d.in_n("1"), ["1"], 0), "undefined at index 7")


def test_a_denominator_that_is_zero(d):
    zero = d.in_n("0")
    stopped(d.identity(d.ratio(zero, zero), zero, ["1"], 0), "a denominator is zero")


def test_a_denominator_that_ends(d):
    b = d.binomial(0, "20", [1, 0])
    stopped(d.identity(d.ratio(b, b), d.in_n("1"), ["1"], 0), "a denominator is 0 at index 21")


def test_a_denominator_that_ends_at_a_free_term(d):
    a = d.recurrence(["-n + 9", "n - 9"], {0: "1", 10: "0"})
    stopped(d.identity(d.ratio(a, a), d.in_n("1"), ["1"], 0), "a denominator is 0 at index 10")


def test_a_denominator_of_order_two(d):
    a = d.recurrence(["1", "-2", "1"], {0: "9", 1: "8"})
    stopped(d.identity(d.ratio(a, a), d.in_n("1"), ["1"], 0), "not of order 1")


def test_a_denominator_without_a_recurrence(d):
    a = d.subtract(d.named("geometric", "2"), d.in_n("1024"))
    stopped(d.identity(d.ratio(a, a), d.in_n("1"), ["1"], 0), "add node that is needed here has no recurrence")


@pytest.mark.parametrize("length", [[-1, 5], [0, -1]])
def test_a_pochhammer_that_becomes_undefined(d, length):
    node = d.pochhammer(0, "x", length)
    stopped(d.identity(node, node, ["1"], 0), "has no recurrence")


def test_a_pochhammer_of_negative_length(d):
    node = d.pochhammer(0, "x", [1, -2])
    stopped(d.identity(node, node, ["1"], 0), "pochhammer is undefined at index 0")


def test_a_falling_index(d):
    node = d.reindex(d.named("factorial"), -1, 5)
    stopped(d.identity(node, node, ["1"], 0), "step of the index is negative")


def test_a_constant_index_that_is_undefined(d):
    node = d.reindex(d.named("factorial"), 0, -1)
    stopped(d.identity(node, node, ["1"], 0), "undefined at index -1")


@pytest.mark.parametrize(("lower", "upper"), [([2, 0], [1, 9]), ([-1, 5], [1, 0])])
def test_bounds_with_the_wrong_steps(d, lower, upper):
    stopped(d.terms(d.sum(d.named("factorial"), lower, upper), [0]), "0 <= lower <= upper")


def test_a_range_that_starts_reversed(d):
    total = d.sum(d.annihilator(d.in_n("1"), CONSTANT), [0, 0], [1, -5])
    stopped(d.identity(total, d.in_n("0"), ["1", "-2", "1"], 0), "differ at index 5")


def test_a_range_that_stays_reversed(d):
    total = d.sum(d.named("geometric", "2"), [1, 2], [1, 0])
    right = d.subtract(d.in_n("2"), d.reindex(0, 1, 1))
    stopped(d.identity(total, right, ["2", "-3", "1"], 0), "range of a sum is reversed")


def test_a_sum_over_an_undefined_term(d):
    total = d.sum(d.named("factorial"), [0, -1], [1, 0])
    stopped(d.identity(total, total, ["1"], 0), "undefined at index -1")


def test_a_sum_that_meets_a_late_pole(d):
    summand = d.annihilator(d.ratio(d.in_n("1"), d.in_n("n - 9")), ["-n + 9", "n - 8"])
    total = d.sum(summand, [0, 0], [1, 0])
    stopped(d.identity(total, total, ["1"], 20), "undefined at index 9")


def test_a_strand_that_changes_late(d):
    a = d.recurrence(["-n + 6", "n - 6"], {0: "1", 7: "2"})
    node = d.interlace(d.named("geometric", "1"), a)
    stopped(d.identity(node, d.in_n("1"), ["-1", "0", "1"], 0), "differ at index 15")


@pytest.mark.parametrize(
    "build",
    [
        lambda d, a: d.reindex(a, 1, 1),
        lambda d, a: d.sum(a, [0, 0], [1, 0]),
        lambda d, a: d.interlace(a, a),
        lambda d, a: d.coefficients(d.generating(a)),
        lambda d, a: d.coefficients(d.in_z("z^9")),
    ],
)
def test_a_missing_recurrence(d, build):
    stopped(d.identity(build(d, d.in_n("n")), d.in_n("0"), ["1"], 0), "has no recurrence")


@pytest.mark.parametrize(
    ("coefficients", "initial", "keys", "reason"),
    [
        (CONSTANT, {1: "1"}, {}, "uses a term before the first"),
        (CONSTANT, {0: "1"}, {"offset": -1}, "uses a term before the first"),
        (["-1", "-1", "1"], {0: "1"}, {}, r"leaves a\(1\) free"),
        (CONSTANT, {0: "1", 2: "1"}, {"start": 2}, r"leaves a\(1\) free"),
        (["-n + 30", "n - 30"], {0: "1"}, {}, r"leaves a\(31\) free"),
        (["-n + 30", "n - 30"], {0: "1"}, {"offset": -1, "start": 1}, r"leaves a\(30\) free"),
        (["-2", "1"], {0: "1", 1: "3"}, {}, r"a\(1\) contradicts"),
        (["-2", "1"], {0: "1", 5: "3"}, {}, r"a\(5\) contradicts"),
        (["1", "n - 3"], {0: "1", 4: "1"}, {}, r"a\(4\) contradicts"),
        (CONSTANT, [(0, "2"), (0, "1")], {}, "do not rise"),
        (CONSTANT, [(1, "1"), (0, "1")], {"start": 1}, "do not rise"),
        (CONSTANT, {}, {}, "initial is empty"),
    ],
)
def test_a_recurrence_without_exactly_one_solution(d, coefficients, initial, keys, reason):
    stopped(d.terms(d.recurrence(coefficients, initial, **keys), [1]), f"node 0: .*{reason}")


def test_a_term_before_the_first(d):
    stopped(d.terms(d.recurrence(CONSTANT, {0: "1"}), [1], -1), "a is undefined at index -1")


def test_a_right_side_with_a_late_pole(d):
    right = d.ratio(d.in_n("1"), d.in_n("n - 50"))
    stopped(d.terms(d.recurrence(CONSTANT, {0: "1"}, right=right), [1]), "undefined at index 50")


def test_a_right_side_with_a_positive_offset(d):
    stopped(d.terms(d.recurrence(CONSTANT, {1: "1"}, offset=1, right=d.in_n("n")), [1], 1), "positive offset")


def test_a_free_term_of_a_recurrence_with_a_right_side(d):
    a = d.recurrence(["-n + 8", "n - 8"], {0: "0", 9: "0"}, right=d.in_n("n - 8"))
    stopped(d.identity(a, d.in_n("n"), CONSTANT, 0), "differ at index 9")


def test_a_late_start_of_a_recurrence_with_a_right_side(d):
    a = d.recurrence(CONSTANT, {0: "0", 1: "1", 2: "7"}, right=d.in_n("1"), start=2)
    stopped(d.identity(a, d.in_n("n"), CONSTANT, 0), "differ at index 2")
