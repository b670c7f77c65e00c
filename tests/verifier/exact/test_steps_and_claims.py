"""One forged certificate for each side condition of the steps and the exact claims (spec/exact.md)."""

import pytest
from flint import fmpz_poly
from handwritten import Draft, cassini, stopped

from certdf.verifier.numerical.constants import OPERATIONS

CONSTANT = ["-1", "1"]


@pytest.fixture
def d():
    return Draft("x")


def test_an_operator_that_does_not_annihilate_the_difference(d):
    stopped(d.identity(d.in_n("n"), d.in_n("0"), CONSTANT, 0), "step 0: the operator does not annihilate the diff")


def test_an_operator_that_does_not_annihilate_the_series(d):
    stopped(d.terms(d.annihilator(d.function("exp"), ["0", "1"]), [1, 0]), "does not annihilate the node")


def test_an_operator_that_does_not_annihilate_the_sequence(d):
    stopped(d.terms(d.annihilator(d.in_n("n"), CONSTANT), [0, 0]), "does not annihilate the node")


@pytest.mark.parametrize("operator", [["0"], [], ["1", "0"]])
def test_an_operator_without_a_last_coefficient(d, operator):
    stopped(d.identity(d.in_n("n"), d.in_n("0"), operator, 0), "last coefficient is zero or missing")


def test_wrong_initial_terms():
    stopped(cassini(shift=0), "differ at index 0")


def test_the_last_of_the_initial_terms(d):
    stopped(d.identity(d.named("fibonacci"), d.in_n("0"), ["-1", "-1", "1"], 0), "differ at index 1")


def test_a_root_of_the_leading_coefficient(d):
    product = d.in_n("n^3 - 3*n^2 + 2*n")
    stopped(d.identity(product, d.in_n("0"), ["-n - 1", "n - 2"], 0), "differ at index 3")


def test_a_root_of_a_leading_coefficient_with_parameters(d):
    operator = ["-n^2 - n*x - n - x", "n^2 + n*x - 2*n - 2*x"]
    stopped(d.identity(d.in_n("n^3 - 3*n^2 + 2*n"), d.in_n("0"), operator, 0), "differ at index 3")


def test_a_factor_cancelled_from_a_definition(d):
    a = d.recurrence(["-n + 30", "n - 30"], {0: "1", 31: "2"})
    stopped(d.identity(a, d.in_n("1"), CONSTANT, 0), "differ at index 31")


@pytest.mark.parametrize("root", [1, 2, 3, 4, 7, 8, 31, 32, 33, 127, 500])
@pytest.mark.parametrize("cofactor", [[1], [1, 1], [-1, 3], [10**30, 0, 1]])
def test_a_root_of_any_size_frees_a_term(d, root, cofactor):
    leading = (fmpz_poly([-root, 1]) * fmpz_poly(cofactor)).str(var="n").replace("+ (-", "- ").replace(")", "")
    stopped(d.terms(d.recurrence(["1", leading], {0: "0"}), [0]), rf"leaves a\({root + 1}\) free")


def test_an_operator_of_the_left_side_that_is_not_that_of_the_right(d):
    stopped(d.identity(d.in_n("1"), d.named("geometric", "2"), CONSTANT, 0), "does not annihilate the difference")
    series = Draft()
    growth = series.differential(CONSTANT, ["1"])
    stopped(series.identity(series.in_z("1"), growth, ["0", "1"]), "does not annihilate the difference")


def test_an_operator_of_the_right_side_that_misses_a_summand_of_the_left(d):
    left = d.add(d.in_n("1"), d.in_n("n"))
    stopped(d.identity(left, d.recurrence(CONSTANT, {0: "1"}), CONSTANT, 0), "does not annihilate the difference")


def test_an_operator_of_the_right_side_that_holds_only_later(d):
    spike = d.annihilator(d.recurrence(["0", "1"], {0: "5"}, right=d.in_n("0")), ["0", "1"])
    stopped(d.identity(d.in_n("0"), spike, ["1"], 0), "differ at index 0")


@pytest.mark.parametrize("name", [name for name, (_, _, spelling) in OPERATIONS.items() if spelling is None])
def test_a_definition_named_like_a_function_that_a_constant_prints(d, name):
    stopped(d.terms(d.recurrence(CONSTANT, {0: "1"}, name=name), [1]), f"the name {name} is reserved")


def test_a_recurrence_that_starts_late(d):
    a = d.recurrence(CONSTANT, {0: "1", 1: "1", 2: "5"}, start=2)
    stopped(d.identity(a, d.in_n("1"), CONSTANT, 0), "differ at index 2")


def test_a_recurrence_whose_first_coefficient_is_zero(d):
    a = d.recurrence(["0", "1"], {0: "1"})
    stopped(d.identity(a, d.in_n("0"), ["1"], 0), "differ at index 0")


def test_terms_before_the_domain(d):
    a = d.recurrence(["1"], {0: "0", 1: "0", 2: "1"}, start=3)
    stopped(d.identity(a, d.in_n("0"), ["1"], 0), "differ at index 2")


def test_a_binomial_whose_length_becomes_positive(d):
    stopped(d.identity(d.binomial(0, "0", [1, -9]), d.in_n("0"), ["n - 9", "n - 8"], 0), "differ at index 9")


def test_negative_indices(d):
    stopped(d.identity(d.binomial(1, "0", [1, 0]), d.in_n("1"), CONSTANT, -1), "differ at index -1")


def test_an_equality_does_not_reach_below_its_start(d):
    a, one = d.recurrence(CONSTANT, {0: "7", 1: "1"}, start=1), d.in_n("1")
    d.equal(a, one, CONSTANT, 1)
    stopped(d.claiming("identity", left=a, right=one, from_=0), "no equal step has the same")
    stopped(d.identity(a, one, ["1"], 0), "step 1: the two sides differ at index 0")


def test_an_adopted_operator_does_not_reach_below_the_start(d):
    late, zero = d.binomial(0, "3", [1, 0]), d.recurrence(["1"], {0: "0"})
    d.equal(late, zero, ["n - 3", "n + 1"], 4)
    stopped(d.terms(late, [0], 2), "not the given value")


def test_an_identity_about_other_nodes(d):
    one = d.in_z("1")
    d.equal(one, one, ["1"])
    stopped(d.claiming("identity", left=one, right=d.in_z("2"), from_=None), "no equal step has the same")


def test_a_late_free_index_of_a_series(d):
    stopped(d.identity(d.in_z("z^40"), d.in_z("0"), ["-40", "z"]), "differ at index 40")


def test_a_negative_free_index(d):
    pole = d.divide(d.in_z("1"), d.in_z("z^2"), 2)
    stopped(d.identity(pole, d.in_z("0"), ["2", "z"]), "differ at index -2")


def test_the_wrong_branch(d):
    root = d.raised(d.power(d.in_z("-z + 1"), 2), "1/2")
    stopped(d.identity(root, d.in_z("z - 1"), ["-1", "z - 1"]), "differ at index 0")
    d.steps.clear()
    stopped(d.identity(root, d.in_z("z - 1"), ["1"]), "does not annihilate")


def test_a_wrong_record(d):
    one = d.in_n("1")
    stopped(d.identity(one, one, ["1"], 0, [[3, "2"]]), "checked: the value at index 3 is wrong")


def test_a_sequence_against_a_series(d):
    sequence, series = d.in_n("n"), d.in_z("z")
    stopped(d.identity(sequence, series, ["1"], 0), "cannot be combined")


def test_the_start_belongs_to_sequences_only(d):
    stopped(d.identity(d.in_z("1"), d.in_z("0"), ["0", "1"], 1), "from: expected null")
    d.steps.clear()
    stopped(d.identity(d.in_n("1"), d.in_n("0"), ["0", "1"]), "from: expected int")


@pytest.mark.parametrize(
    ("index", "values", "start", "agreeing", "reason"),
    [
        (1, ["1", "1"], 0, [], "not two different scalars"),
        (1, ["1", "2/2"], 0, [], "not two different scalars"),
        (2, ["4"], 0, [], "not two different scalars"),
        (1, ["1", "2"], 0, [], "not the given values"),
        (2, ["2", "4"], 0, [], "not the given values"),
        (3, ["9", "3"], 0, [], "differ at index 2"),
        (-1, ["1", "-1"], 0, [], "before the start"),
        (2, ["4", "2"], 0, [[1, "5"]], "agreeing: the value at index 1 is wrong"),
    ],
)
def test_false_refutations(d, index, values, start, agreeing, reason):
    stopped(d.difference(d.in_n("n^2"), d.in_n("n"), index, values, start, agreeing), reason)


def test_a_refutation_that_skips_a_pole(d):
    pole = d.divide(d.in_z("z + 1"), d.in_z("z"), 1)
    stopped(d.difference(d.in_z("0"), pole, 0, ["0", "1"]), "differ at index -1")
