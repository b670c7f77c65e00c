"""The rules that close a goal (spec/multivariate.md, Proofs). Each forged claim is false."""

import pytest
from handwritten import stopped, verified
from handwritten_terms import (
    VALUE,
    TermDraft,
    binomial,
    by_reading,
    classes,
    cut,
    exponential,
    factorial,
    floor,
    induction,
    slices,
    term,
    total,
    use,
)

SIGN, POWER = exponential(-1, "n"), exponential(2, "n")
AT_ZERO = slices("n", 0, VALUE)


def vanishing(side, region, root, *lemmas, free=1):
    return TermDraft(free=free).proves(side, 0, region, root, *lemmas)


def test_only_an_empty_region_needs_no_proof():
    assert verified(vanishing(1, "2*n >= 1, 2*n <= 1", None)).statement == (
        "1 = 0 for all integers n with n >= 1 and n <= 0"
    )
    stopped(vanishing(1, "2*n >= 1, 2*n <= 2", None), "has no proof may have a point")


def test_a_value_needs_each_variable_fixed():
    assert verified(vanishing(term(2) - 2, "", VALUE)).statement == "2 - 2 = 0 for all integers n"
    stopped(vanishing("n", "n >= 0", VALUE), "not fixed")
    stopped(vanishing("n + m", "n >= 0, n <= 0", AT_ZERO, free=2), "not fixed")
    stopped(vanishing(total(1, 1, "n"), "n >= 0", VALUE), "not fixed")
    stopped(vanishing(floor("j", "n", 2), "n >= 0", VALUE), "not fixed")


def test_a_value_must_be_defined():
    undefined = term(0) * factorial(-1)
    stopped(vanishing(0, "", induction([1], "", [], remainder=undefined, proof=VALUE)), "factorial is undefined")


def test_slices_cover_the_region():
    both = slices("n", 2, VALUE, VALUE)
    assert verified(vanishing("n^2 - 5*n + 6", "n >= 2, n <= 3", both)).verdict == "proved"
    stopped(vanishing("n^2 - 5*n + 6", "n >= 1, n <= 3", both), "do not cover")
    stopped(vanishing("n^2 - 5*n + 6", "n >= 2, n <= 4", both), "do not cover")
    stopped(vanishing(1, "n >= 0, n <= 0", slices("n", 0)), "do not cover")


@pytest.mark.parametrize(("side", "number"), [("n - 3", 0), ("n - 2", 1)])
def test_each_slice_is_checked(side, number):
    stopped(vanishing(side, "n >= 2, n <= 3", slices("n", 2, VALUE, VALUE)), f"slice {number}: .*should be 0 is not")


def test_slices_along_a_diagonal():
    side, root = term("m - n") * "m - n - 1", slices("m", "n", by_reading(), by_reading())
    assert verified(vanishing(side, "m >= n, m <= n + 1", root, free=2)).statement == (
        "(-n + m)*(-n + m - 1) = 0 for all integers n, m with m >= n and n >= m - 1"
    )
    stopped(vanishing("m - n", "m >= n, m <= n + 1", root, free=2), "slice 1: .*does not hold")


def test_classes_remove_floors():
    halves, root = floor("j", "n", 2) + floor("j", "n + 1", 2), classes("n", by_reading(), by_reading())
    assert verified(TermDraft(free=1).proves(halves, "n", "", root)).statement == (
        "floor(n/2) + floor((n + 1)/2) = n for all integers n"
    )
    stopped(vanishing(SIGN - 1, "", root), "class 1: .*does not hold")
    stopped(vanishing(SIGN + 1, "", root), "class 0: .*does not hold")
    stopped(vanishing(1, "", classes("n")), "proofs is empty")
    assert verified(vanishing(0, "", classes("n", VALUE))).verdict == "proved"


def test_a_class_has_its_own_region():
    """The only point, 3, is 2·1 + 1."""
    root = classes("n", None, slices("n", 1, VALUE))
    assert verified(vanishing("n - 3", "n >= 3, n <= 3", root)).verdict == "proved"
    stopped(vanishing("n - 1", "n >= 3, n <= 3", root), "should be 0 is not")
    stopped(vanishing("n - 3", "n >= 3, n <= 4", root), "class 0: .*may have a point")


def geometric_sum(right):
    whole = total(exponential(2, "k"), 0, "n")
    root = induction([-1, 1], "n >= 0", [AT_ZERO], [use(n="n + 1")])
    return TermDraft(free=1).proves(whole, right, "n >= 0", root, cut(whole, "n"))


def test_an_induction_needs_its_recurrence_and_its_start():
    theorem = verified(geometric_sum(exponential(2, "n + 1") - 1))
    assert theorem.statement == "sum(2^k, k, 0, n) = 2^(n + 1) - 1 for all integers n with n >= 0"
    stopped(geometric_sum(POWER), "the recurrence does not hold")
    stopped(geometric_sum(exponential(2, "n + 1")), "rest 0: .*should be 0 is not")


def test_an_induction_downwards():
    whole = total(exponential(2, "k"), "n", 0)
    root = induction([-1, 1], "n <= 0", [AT_ZERO], [use(n="n - 1")], step=-1)
    certificate = TermDraft(free=1).proves(whole, term(2) - POWER, "n <= 0", root, cut(whole, "n + 1"))
    assert verified(certificate).statement == "sum(2^k, k, n, 0) = 2 - 2^n for all integers n with n <= 0"


def test_an_induction_that_starts_outside_the_region():
    stopped(vanishing(POWER, "n >= 0", induction([-2, 1], "n >= -1", [None])), "starts outside")


@pytest.mark.parametrize(
    ("region", "step"), [("", 1), ("n <= 0", 1), ("n >= 0", -1), ("n >= 0", 0), ("m >= 0", 1), ("n <= 0, m >= 0", 2)]
)
def test_an_induction_without_a_start(region, step):
    root = induction([-1, 1], region, [None] * region.count("="), step=step)
    stopped(vanishing(1, region, root, free=2), "has no start")


def test_one_form_that_rises_is_enough():
    root = induction([-1, 1], "m >= 0, n >= 0", [None, slices("n", 0, by_reading("m >= 0"))])
    assert verified(vanishing(exponential(-1, "2*n") - 1, "m >= 0, n >= 0", root, free=2)).verdict == "proved"


def test_a_leading_coefficient_with_a_root():
    """binomial(n, 3) starts with 0, and leaves it where n − 2 is 0."""
    stopped(vanishing(binomial("n", 3), "n >= 0", induction(["-n - 1", "n - 2"], "n >= 0", [AT_ZERO])), "may be 0")
    stopped(vanishing(1, "", induction([0], "", [])), "may be 0")
    stopped(vanishing(1, "", induction([], "", [])), "operator is empty")


def test_the_line_of_a_root_needs_a_proof_of_its_own():
    def up_to(last, *rest):
        root = induction(["-n - 1", "n - 2"], "n >= 0, n <= 1", list(rest))
        return vanishing(binomial("n", 3), f"n >= 0, n <= {last}", root)

    assert verified(up_to(2, AT_ZERO, None)).verdict == "proved"
    stopped(up_to(3, AT_ZERO, None), "rest 1: .*may have a point")
    stopped(up_to(3, AT_ZERO, slices("n", 3, VALUE)), "rest 1: .*should be 0 is not")
    stopped(up_to(3, AT_ZERO), "each rest needs one proof")
    stopped(up_to(2, AT_ZERO, None, None), "each rest needs one proof")


@pytest.mark.parametrize(("side", "operator", "step"), [("n", [1, -2, 1], 1), (SIGN - 1, [-1, 1], 2)])
def test_order_times_step_values_start_an_induction(side, operator, step):
    stopped(vanishing(side, "n >= 0", induction(operator, "n >= 0", [AT_ZERO], step=step)), "do not cover")
    root = induction(operator, "n >= 0", [slices("n", 0, VALUE, VALUE)], step=step)
    stopped(vanishing(side, "n >= 0", root), "slice 1: .*should be 0 is not")


def test_the_parts_of_the_rest_do_not_overlap():
    """The points with n < 0 lie in the first part, so the second has none."""
    root = induction([1], "n >= 1, n >= 0", [by_reading("n <= 0"), None])
    assert verified(vanishing(term("n") - "n", "", root)).verdict == "proved"


def test_an_induction_inside_a_slice_keeps_the_substitution():
    """Only on m = 2n is the side constant in n."""
    side, start = exponential(2, "m") / exponential(4, "n") - 1, induction([-1, 1], "n >= 0", [AT_ZERO])
    for gap in (0, 1):
        root = slices("m", f"2*n + {gap}", start)
        certificate = vanishing(side, f"n >= 0, m >= 2*n + {gap}, m <= 2*n + {gap}", root, free=2)
        if gap:
            stopped(certificate, "should be 0 is not")
        else:
            assert verified(certificate).verdict == "proved"


def test_a_remainder_is_a_goal():
    def summed(excess, proof):
        body = floor("j", "k", 2) + floor("j", "k + 1", 2) - f"{excess}*k"
        whole, last = total(body, 0, "n"), total(body, "n + 1", "n + 1")
        root = induction([-1, 1], "n >= 0", [AT_ZERO], [use(n="n + 1")], remainder=last, proof=proof)
        return vanishing(whole, "n >= 0", root, cut(whole, "n"))

    by_parity = classes("n", by_reading("n >= 0"), by_reading("n >= 0"))
    assert verified(summed(1, by_parity)).verdict == "proved"
    stopped(summed(2, by_parity), "proof: class 0: .*does not hold")
    stopped(summed(2, None), "proof: .*may have a point")
