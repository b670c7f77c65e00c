"""Sequences: forgeries that pass if an index or a domain is slightly off, and true claims at the same edges."""

import pytest
from handwritten import Draft, stopped, verified

from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.stops import Rejection
from certdf.verifier.kernel.syntax import Fields

CONSTANT = ["-1", "1"]


@pytest.fixture
def d():
    return Draft("x")


def admitted(d, node):
    graph = Graph(Fields({**d.header, "nodes": d.nodes}), Budget(1))
    graph.admit(len(d.nodes))
    return graph.nodes[node]


def late(d):
    return d.ratio(d.in_n("1"), d.in_n("n - 7"))


def proved(certificate):
    return verified(certificate).verdict == "proved"


# Steps


@pytest.mark.parametrize("value", ["4", "2"])
def test_a_record_that_fits_one_side(d, value):
    certificate = d.difference(d.in_n("n^2"), d.in_n("n"), 2, ["4", "2"], 0, [[2, value]])
    stopped(certificate, "agreeing: the value at index 2 is wrong")


@pytest.mark.parametrize("build", [Draft.add, Draft.multiply])
def test_a_series_combined_with_a_sequence(d, build):
    stopped(d.terms(build(d, d.in_z("z"), d.in_n("n")), [0]), "cannot be combined")


def test_an_empty_list(d):
    stopped(d.terms(d.in_n("1"), []), "values is empty")
    stopped(d.terms(d.add(), [0]), "terms is empty")
    d = Draft()
    stopped(d.identity(d.interlace(), d.in_n("0"), ["1"], 0), "strands is empty")


# Known operators and windows


def test_an_operator_whose_first_coefficient_is_dropped(d):
    a = d.recurrence(["0", "-n - 1", "1"], {0: "1", 1: "1"})
    assert proved(d.terms(a, [1, 1, 1, 2, 6, 24]))
    stopped(d.terms(a, [1, 1, 2, 8]), "index 2 is not the given value")
    stopped(d.terms(a, [1, 1, 0, 0]), "index 2 is not the given value")


@pytest.mark.parametrize(
    ("build", "start"),
    [
        (lambda d: d.named("catalan"), 0),
        (lambda d: d.recurrence(CONSTANT, {-3: "1"}, start=-3), 0),
        (lambda d: d.recurrence(["-n + 5", "n - 5"], {0: "1", 6: "2"}), 6),
        (lambda d: d.coefficients(d.differential(CONSTANT, ["1"])), 0),
        (lambda d: d.binomial(0, "x", [0, 2]), 0),
        (lambda d: d.binomial(0, "x", [0, -1]), 0),
        (lambda d: d.binomial(0, "x", [-1, 4]), 5),
        (lambda d: d.binomial(0, "x", [-2, 5]), 3),
        (lambda d: d.pochhammer(1, "x", [0, 0]), 0),
        (lambda d: d.pochhammer(1, "x", [0, 2]), 0),
        (lambda d: d.pochhammer(0, "x", [2, -5]), 3),
    ],
)
def test_where_a_known_recurrence_starts(d, build, start):
    assert admitted(d, build(d)).recurrence().start == start


@pytest.mark.parametrize(
    ("build", "least"),
    [
        (lambda d: d.in_n("n"), 0),
        (lambda d: d.multiply(d.in_n("0"), late(d)), 8),
        (lambda d: d.multiply(late(d), d.in_n("0")), 8),
        (lambda d: d.power(late(d), 0), 8),
        (lambda d: d.subtract(*[late(d)] * 2), 8),
        (lambda d: d.ratio(late(d), d.in_n("1")), 8),
        (lambda d: d.ratio(d.in_n("1"), late(d)), 8),
        (lambda d: [late(d), d.named("lucas")][1], 0),
        (lambda d: d.recurrence(["-n + 5", "1"], {0: "1"}), 0),
        (lambda d: d.reindex(d.recurrence(["-n + 5", "1"], {0: "1"}), 1, -1), 7),
        (lambda d: d.sum(d.named("lucas"), [0, 5], [1, 0]), 4),
        (lambda d: d.sum(d.named("lucas"), [1, 9], [3, 2]), 3),
        (lambda d: d.interlace(d.named("lucas"), d.recurrence(CONSTANT, {3: "1"}, start=3)), 7),
    ],
)
def test_the_domain_of_a_form(d, build, least):
    assert admitted(d, build(d)).form.domain.first == least


def test_a_domain_does_not_depend_on_what_was_computed_before(d):
    first, second = late(d), d.named("lucas")
    graph = Graph(Fields({**d.header, "nodes": d.nodes}), Budget(1))
    graph.admit(len(d.nodes))
    assert [graph.nodes[node].form.domain.first for node in (first, second)] == [8, 0]


@pytest.mark.parametrize("step", [1, 2])
@pytest.mark.parametrize("offset", [-5, -2, -1, 2])
def test_a_window_obeys_its_recurrence_in_both_directions(d, step, offset):
    a = d.recurrence(["-n - 20", "-2", "-3", "1"], {-9: "1", -8: "0", -7: "2"}, start=-9)
    first, second, third, last = (d.reindex(a, step, offset + i) for i in range(4))
    factors = [d.in_n(f"{step}*n + {20 + offset}"), d.in_n("2"), d.in_n("3")]
    right = d.add(*map(d.multiply, factors, [first, second, third]))
    assert proved(d.identity(last, right, ["1"], 0))


def test_a_backward_shift_is_not_a_forward_one(d):
    f = d.named("fibonacci")
    stopped(d.identity(d.reindex(f, 1, -1), f, ["1"], 2), "does not annihilate")


@pytest.mark.parametrize("offset", [-2, 0, 3])
def test_a_shift_of_a_sequence_that_ends(d, offset):
    a = d.recurrence(["1"], {0: "5"}, start=1)
    assert proved(d.identity(d.reindex(a, 1, offset), d.in_n("0"), ["1"], max(1 - offset, 0)))


def test_shifts_of_coefficients_share_a_window(d):
    c = d.coefficients(d.differential(CONSTANT, ["1"]))
    assert proved(d.identity(d.multiply(d.in_n("n + 1"), d.reindex(c, 1, 1)), c, ["1"], 0))


def test_coefficients_keep_the_equation_that_they_were_admitted_with(d):
    y = d.differential(CONSTANT, ["1"])
    c = d.coefficients(y)
    d.annihilator(d.in_n("1"), CONSTANT)
    d.annihilator(y, ["-1", "0", "1"])
    assert proved(d.identity(d.ratio(c, c), d.in_n("1"), ["1"], 0))


@pytest.mark.parametrize(("first", "last", "defined"), [(0, 2, True), (0, 3, False), (3, 6, False), (4, 6, True)])
def test_both_ends_of_a_range_must_be_defined(d, first, last, defined):
    sequence = admitted(d, d.ratio(d.in_n("1"), d.in_n("n - 3")))
    if defined:
        sequence.require_defined(first, last)
        assert sorted(sequence.terms) == list(range(first, last + 1))
    else:
        with pytest.raises(Rejection, match="undefined at index 3"):
            sequence.require_defined(first, last)


# Definitions


@pytest.mark.parametrize("first", [-2, 3])
def test_a_recurrence_whose_first_index_is_not_zero(d, first):
    a = d.recurrence(["-1", "-1", "1"], {first: "1", first + 1: "2"}, right=d.in_n("n"), start=first)
    values = [1, 2]
    for n in range(first, first + 5):
        values.append(values[-1] + values[-2] + n)
    assert proved(d.terms(a, values, first))
    assert proved(d.terms(a, values[-1:], first + 6))


def test_a_right_side_with_a_pole_at_the_start(d):
    right = d.ratio(d.in_n("1"), d.in_n("n"))
    stopped(d.terms(d.recurrence(CONSTANT, {0: "1"}, right=right), [1]), "node 3: a ratio is undefined at index 0")


@pytest.mark.parametrize(
    ("coefficients", "initial", "offset", "start", "reason"),
    [
        (CONSTANT, [(0, "2"), (0, "1"), (1, "1")], 0, 0, "do not rise"),
        (["-n", "n"], [(0, "1")], 0, 0, r"leaves a\(1\) free"),
        (["-n + 1", "n - 1"], [(0, "1")], -1, 1, r"leaves a\(1\) free"),
        (["-n - 3", "n + 3"], [(-3, "1")], 0, -3, r"leaves a\(-2\) free"),
        (CONSTANT, [(0, "1"), (1, "2")], -1, 1, r"a\(1\) contradicts"),
    ],
)
def test_a_fault_in_the_first_equation_of_a_definition(d, coefficients, initial, offset, start, reason):
    a = d.recurrence(coefficients, initial, offset=offset, start=start)
    stopped(d.terms(a, [1], initial[0][0]), f"node 0: .*{reason}")


def test_a_positive_offset_delays_the_recurrence(d):
    a = d.recurrence(CONSTANT, {0: "1", 1: "1", 2: "5"}, offset=2)
    stopped(d.identity(a, d.in_n("1"), CONSTANT, 0), "differ at index 2")


# Products and ratios


def test_a_pochhammer_of_length_minus_one(d):
    stopped(d.terms(d.pochhammer(0, "x", [1, -1]), [1]), "pochhammer is undefined at index 0")


def test_a_denominator_in_the_last_generator():
    d = Draft(generators=1)
    b = d.binomial(0, "20", [1, 0])
    stopped(d.identity(d.ratio(b, b), d.in_n("1"), ["1"], 0), "a denominator is 0 at index 21")


def test_a_denominator_whose_recurrence_starts_late(d):
    operator = ["0", "-1", "1"]
    a = d.annihilator(d.recurrence(operator, {0: "1", 1: "0"}, right=d.in_n("0")), operator)
    stopped(d.identity(d.ratio(a, a), d.in_n("1"), ["1"], 0), "a denominator is 0 at index 1")


# Sums and interlacings


@pytest.mark.parametrize(
    ("lower", "upper", "last_reversed"),
    [([0, 5], [1, 0], 3), ([0, 2], [1, 0], 0), ([1, 9], [3, 2], 2), ([2, 7], [3, 1], 4), ([0, 1], [2, -1], 0)],
)
def test_a_sum_does_not_grow_while_its_range_is_reversed(d, lower, upper, last_reversed):
    one = d.annihilator(d.in_n("1"), CONSTANT)
    # Windows at different steps are unrelated, so the slope is written in those that the sum uses.
    entering, leaving = (d.multiply(d.in_n(str(step)), d.reindex(one, step, 0)) for step in (upper[0], lower[0]))
    total, right = d.sum(one, lower, upper), d.multiply(d.in_n(f"n - {last_reversed}"), d.subtract(entering, leaving))
    stopped(d.identity(total, right, CONSTANT, last_reversed), f"differ at index {last_reversed + 1}")


@pytest.mark.parametrize(("lower", "upper"), [([2, 1], [3, 2]), ([1, 1], [1, 0]), ([1, 0], [1, 2]), ([0, 0], [1, 3])])
def test_sums_of_fibonacci_numbers(d, lower, upper):
    f = d.named("fibonacci")
    right = d.subtract(d.reindex(f, upper[0], upper[1] + 2), d.reindex(f, lower[0], lower[1] + 1))
    assert proved(d.identity(d.sum(f, lower, upper), right, CONSTANT, 0))


def test_every_other_partial_sum(d):
    assert proved(d.terms(d.reindex(d.sum(d.in_n("n"), [0, 0], [1, 0]), 2, 0), [0, 3, 10, 21]))


@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_strand_whose_recurrence_starts_late(d, count):
    late = d.recurrence(CONSTANT, {0: "1", 1: "1", 2: "1", 3: "1", 4: "5"}, start=4)
    node, operator = d.interlace(*[late] * count), ["-1", *["0"] * (count - 1), "1"]
    stopped(d.identity(node, d.in_n("1"), operator, 0), f"differ at index {4 * count}")


def test_an_interlacing_of_order_two(d):
    node, operator = d.interlace(d.named("fibonacci"), d.named("lucas")), ["-1", "0", "-1", "0", "1"]
    assert proved(d.identity(node, d.recurrence(operator, enumerate("0211")), operator, 0))


def test_an_interlacing_is_not_zero(d):
    one = d.named("geometric", "1")
    stopped(d.identity(d.interlace(one, one), d.in_n("0"), ["1"], 1), "does not annihilate")
