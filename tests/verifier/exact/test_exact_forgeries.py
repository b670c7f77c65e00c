"""For each side condition, a certificate of a false or meaningless statement that only that condition stops."""

import pytest
from flint import fmpz_poly
from handwritten import Draft, cassini, stopped, verified

from certdf.verifier.numerical.constants import OPERATIONS

CONSTANT = ["-1", "1"]


@pytest.fixture
def d():
    return Draft("x")


# Steps and claims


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


def test_terms_before_the_threshold(d):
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


# Sequences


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


# Series


@pytest.mark.parametrize(("denominator", "valuation"), [("z^2 + z", 2), ("z", 0), ("0", 0), ("z", -1)])
def test_a_wrong_valuation(d, denominator, valuation):
    p = d.in_z(denominator)
    stopped(d.identity(d.divide(p, p, valuation), d.in_z("1"), ["1"]), f"valuation is not {valuation}")


@pytest.mark.parametrize(
    ("base", "exponent", "valuation", "reason"),
    [
        ("z^2 + 1", "1/2", 2, "valuation is not 2"),
        ("0", "-1", 0, "valuation is not 0"),
        ("z", "1/2", 1, "valuation of the power is not an integer"),
        ("z", "x", 1, "valuation of the power is not an integer"),
        ("z + 2", "x", 0, "exponent is symbolic"),
        ("z + 2", "1/2", 0, "root of the first coefficient is not rational"),
        ("(z + 1)/(2)", "1/2", 0, "root of the first coefficient is not rational"),
        ("z - 1", "1/3", 0, "not a positive rational"),
        ("z + x^2", "1/2", 0, "not a positive rational"),
    ],
)
def test_a_power_that_is_no_series(d, base, exponent, valuation, reason):
    stopped(d.terms(d.raised(d.in_z(base), exponent, valuation), [1]), reason)


def test_roots_of_different_bases_or_degrees(d):
    base = d.in_z("z + 1")
    stopped(d.identity(d.raised(base, "1/2"), d.raised(base, "1/3"), ["1"]), "does not annihilate")
    d.steps.clear()
    stopped(d.identity(d.raised(base, "1/2"), d.raised(d.in_z("2*z + 1"), "1/2"), ["1"]), "does not annihilate")


def test_an_integral_with_a_logarithm(d):
    pole = d.divide(d.in_z("1"), d.in_z("z"), 1)
    stopped(d.terms(d.integral(pole), [0]), "term in 1/z")


def test_a_generating_series_with_an_undefined_term(d):
    sequence = d.annihilator(d.ratio(d.in_n("1"), d.in_n("n - 9")), ["-n + 9", "n - 8"])
    stopped(d.terms(d.generating(sequence), ["-1/9"]), "undefined at index 9")


def test_a_generating_series_whose_sequence_changes_late(d):
    series = d.generating(d.recurrence(["-n + 6", "n - 6"], {0: "1", 7: "2"}))
    stopped(d.terms(d.annihilator(series, ["1", "z - 1"]), [1]), "does not annihilate")


def test_a_generating_series_that_starts_late(d):
    right = d.divide(d.in_z("1"), d.in_z("-z + 1"))
    stopped(d.identity(d.generating(d.named("geometric", "1"), 3), right, ["1"]), "does not annihilate")


def test_an_outer_series_with_a_pole(d):
    pole = d.divide(d.in_z("1"), d.in_z("z"), 1)
    stopped(d.terms(d.compose(pole, d.in_z("z")), [0], -1), "outer series has negative powers")


def test_an_outer_series_without_an_equation(d):
    stopped(d.identity(d.compose(d.in_z("z^9"), d.in_z("z")), d.in_z("0"), ["1"]), "has no equation")


@pytest.mark.parametrize(
    ("name", "argument", "valuation", "reason"),
    [
        ("exp", "z + 1", 0, "positive valuation"),
        ("exp", "z + 1", 1, "valuation is not 1"),
        ("exp", "0", 1, "valuation is not 1"),
        ("log", "z", 1, "valuation is not 1"),
        ("log", "z + 2", 1, "valuation is not 1"),
        ("acos", "z", 1, "name Pi cannot be used"),
    ],
)
def test_a_function_away_from_its_expansion(d, name, argument, valuation, reason):
    stopped(d.terms(d.function(name, d.in_z(argument), valuation), [1]), reason)


@pytest.mark.parametrize(
    ("name", "upper", "lower", "reason"),
    [
        ("exp", ["1"], [], "takes no upper or lower"),
        ("sin", [], ["1"], "takes no upper or lower"),
        ("besselj", [], [], "one integer order"),
        ("besselj", ["-1"], [], "one integer order"),
        ("besselj", ["1/2"], [], "one integer order"),
        ("besselj", ["x"], [], "one integer order"),
        ("besselj", ["0"], ["1"], "one integer order"),
        ("hypergeom", ["1"], ["0"], "coefficient of index 1 free"),
        ("hypergeom", ["-1"], ["-4"], "coefficient of index 5 free"),
    ],
)
def test_bad_parameters_of_a_function(d, name, upper, lower, reason):
    stopped(d.terms(d.function(name, upper=upper, lower=lower), [1]), reason)


@pytest.mark.parametrize(
    ("coefficients", "initial", "reason"),
    [
        (["1", "0", "1"], ["0"], "coefficient of index 1 free"),
        (["-7", "z"], ["0"], "coefficient of index 7 free"),
        (["-1", "1"], [], "coefficient of index 0 free"),
        (["-1", "1"], ["1", "2"], "contradict the equation at index 0"),
        (["-2", "z"], ["1", "0", "3"], "contradict the equation at index 0"),
        (["-2", "z"], ["0", "0", "3", "1"], "contradict the equation at index 3"),
    ],
)
def test_a_differential_equation_without_exactly_one_solution(d, coefficients, initial, reason):
    stopped(d.terms(d.differential(coefficients, initial), [0]), reason)


def test_a_right_side_that_no_power_series_gives(d):
    pole = d.divide(d.in_z("1"), d.in_z("z^3"), 3)
    stopped(d.terms(d.differential(["0", "1"], ["0"], right=pole), [0]), "contradict the equation at index -3")
    d = Draft()
    stopped(d.terms(d.differential(["z^2"], [], right=d.in_z("z")), [0]), "contradict the equation at index 1")


def test_an_inhomogeneous_equation_is_not_a_known_operator(d):
    y = d.differential(["0", "1"], ["0"], right=d.in_z("1"))
    stopped(d.terms(y, [0, 0]), "not the given value")
    stopped(d.identity(d.compose(y, d.in_z("z")), d.in_z("0"), ["0", "1"]), "has no equation")


@pytest.mark.parametrize(
    ("coefficients", "initial", "reason"),
    [
        (["-z^2", "0", "1"], ["0"], "single out a simple root"),
        (["z^2", "-2*z", "1"], ["0", "1"], "single out a simple root"),
        (["-z^2 - z", "2*z", "1"], ["0"], "single out a simple root"),
        (["z"], ["0"], "single out a simple root"),
        (["1", "-1", "z"], ["2"], "contradict the equation"),
        (["-z^2", "0", "1"], ["0", "2"], "contradict the equation"),
        (["1", "-1", "z"], [], "initial is empty"),
    ],
)
def test_an_algebraic_equation_without_exactly_one_solution(d, coefficients, initial, reason):
    stopped(d.terms(d.algebraic(coefficients, initial), [0]), reason)


def test_two_roots_of_one_polynomial(d):
    one, other = d.algebraic(["-z - 1", "0", "1"], ["1"]), d.algebraic(["-z - 1", "0", "1"], ["-1"], name="w")
    stopped(d.identity(one, other, ["-1", "2*z + 2"]), "differ at index 0")


@pytest.mark.parametrize("name", ["pi", "PI"])
def test_a_parameter_cannot_pose_as_pi(name):
    d = Draft("Pi", name)
    left, half = d.add(d.function("acos"), d.function("asin")), f"({name})/(2)"
    stopped(d.difference(left, d.in_z(half), 0, ["(Pi)/(2)", half]), "would be read as Pi")
