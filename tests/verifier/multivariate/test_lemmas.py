"""Lemmas and their uses (spec/multivariate.md, Lemmas). A forged claim is false unless its lemma is malformed."""

import pytest
from handwritten import stopped, verified
from handwritten_terms import (
    TermDraft,
    binomial,
    by_reading,
    coefficient,
    cut,
    exponential,
    floor,
    gamma_ratio,
    lemma,
    member,
    recurrence,
    residue,
    telescoping,
    term,
    total,
    use,
)

ONES = 1 / term("-x + 1")


def by_lemma(left, right, region, *lemmas, item=0, draft=None, **at):
    """The last lemma rewrites one atom, and the sides then read alike."""
    root = by_reading(region, use(len(lemmas) - 1, item, **at))
    return (draft or TermDraft()).proves(left, right, region, root, *lemmas)


def fibonacci():
    d = TermDraft()
    node = d.named("fibonacci")
    return d, *(member(node, f"n + {i}") for i in range(3))


def test_the_row_of_a_two_sided_sequence():
    d = TermDraft()
    d.named("fibonacci")
    f = [member(0, f"n - m + {i}") for i in range(3)]
    assert verified(by_lemma(f[2], f[1] + f[0], "", recurrence(0, None), item=2, draft=d, n="n - m")).statement == (
        "fibonacci(n - m + 2) = fibonacci(n - m + 1) + fibonacci(n - m) for all integers n, m"
    )


@pytest.mark.parametrize("start", [None, 0])
def test_the_coefficients_of_a_recurrence_move_with_its_index(start):
    d = TermDraft("a")
    d.constant("Gamma", "a")
    node = d.named("Gamma", "a")

    def claim(factor):
        right = member(node, "m") * factor
        return by_lemma(member(node, "m + 1"), right, "m >= 0", recurrence(node, start), item=1, draft=d, n="m")

    assert verified(claim("m + a")).statement == (
        "Gamma(m + a + 1) = Gamma(m + a)*(m + a) for all integers n, m with m >= 0 over Q(a)"
    )
    stopped(claim("n + a"), "does not hold")


def test_a_recurrence_holds_only_from_its_start():
    d = TermDraft()
    a = d.recurrence(["-1", "1"], {0: "7", 1: "7", 2: "1"}, start=2)

    def constant_from(first, start):
        return by_lemma(member(a, "n"), member(a, "n + 1"), f"n >= {first}", recurrence(a, start), draft=d)

    assert verified(constant_from(2, 2)).verdict == verified(constant_from(3, 3)).verdict == "proved"
    stopped(constant_from(1, 1), "starts later")
    stopped(constant_from(1, 2), "outside its region")
    stopped(constant_from(1, None), "not two-sided")


@pytest.mark.parametrize(("name", "argument"), [("geometric", "0"), ("factorial", None)])
def test_a_row_that_fails_below_0(name, argument):
    """At n = −1 each of these rows says that a(0) is 0."""
    d = TermDraft()
    node = d.named(name, argument)
    stopped(by_lemma(member(node, 0), 0, "", recurrence(node, None), draft=d), "not two-sided|undefined at index -1")


def test_a_row_of_gamma_that_meets_a_pole():
    d = TermDraft()
    node = d.named("Gamma", "3")
    stopped(by_lemma(0, 0, "", recurrence(node, None), draft=d), "Gamma is undefined at index -1")


def test_a_cut_lies_within_the_sum():
    def split(region):
        whole, *parts = (total(exponential(2, "k"), *ends) for ends in ((0, "n"), (0, "m - 1"), ("m", "n")))
        return by_lemma(whole, parts[0] + parts[1], region, cut(whole, "m"))

    assert verified(split("m >= 0, m <= n + 1")).statement == (
        "sum(2^k, k, 0, n) = sum(2^k, k, 0, m - 1) + sum(2^k, k, m, n) for all integers n, m with m >= 0 and n >= m - 1"
    )
    stopped(split("m >= -1, m <= n + 1"), "outside its region")
    stopped(split("m >= 0, m <= n + 2"), "outside its region")


def test_only_a_sum_is_cut():
    stopped(by_lemma(0, 0, "", cut(floor("j", "n", 2), "m")), "only a sum can be cut")


def test_telescoping_needs_bounds_in_order():
    def counted(region):
        ones = total(1, "m", "n")
        return by_lemma(ones, "n - m + 1", region, telescoping([(1, ones)], "k"))

    assert verified(counted("n >= m - 1")).statement == (
        "sum(1, k, m, n) = n - m + 1 for all integers n, m with n >= m - 1"
    )
    stopped(counted("n >= m - 2"), "outside its region")


def test_creative_telescoping_of_two_sums():
    """The bodies are at their arguments, and the sums need not bind the variable of the lemma."""
    row, moved = (total(binomial("n", "j"), 0, "m", "j", arguments={"n": top}) for top in ("n", "n + 1"))
    step = telescoping([(1, moved), (-2, row)], -binomial("n", "k - 1"), "n >= 0")
    same = lemma("consequence", [(1, moved), (-2, row), (1, binomial("n", "m"))], "n >= 0, m >= 0", [use()])
    assert verified(TermDraft().proves(0, 0, "", by_reading(), step, same)).verdict == "proved"
    same["items"].pop()
    stopped(TermDraft().proves(0, 0, "", by_reading(), step, same), "lemma 1: the items do not cancel")


@pytest.mark.parametrize("place", ["k", "n - k"])
def test_a_summand_that_fails_at_one_end(place):
    def claim(lower, upper):
        spike = total(binomial(0, place), lower, upper)
        return by_lemma(spike, 0, "n >= 1", telescoping([(1, spike)], 0))

    assert verified(claim(1, "n - 1")).verdict == "proved"
    stopped(claim(0, "n"), "does not telescope")


def test_a_certificate_at_its_pole():
    def alternating(region):
        body = exponential(-1, "k") * binomial("n", "k")
        row = total(body, 0, "n")
        return by_lemma(row, 0, region, telescoping([(1, row)], body * "-k" / "n", region))

    assert verified(alternating("n >= 1")).verdict == "proved"
    stopped(alternating("n >= 0"), "does not telescope")


@pytest.mark.parametrize("bounds", [(0, "n + 1"), (1, "n"), (0, "n - 1"), (-1, "n")])
def test_sums_with_different_bounds(bounds):
    one, other = total(1, 0, "n"), total(1, *bounds)
    stopped(by_lemma(one, other, "n >= 1", telescoping([(1, one), (-1, other)], 0)), "different bounds")


def test_items_of_telescoping_are_sums():
    stopped(by_lemma(0, 0, "", telescoping([(1, total(1, 0, "n")), (-1, floor(1, "n", 2))], 0)), "is not a sum")


def test_the_variable_of_summation_is_fresh():
    """With m in two roles, each lemma would pass."""
    ones, plain, spike = (total(body, 0, "n") for body in (1, "m", binomial(0, "k")))
    region, half = "n >= 0, m >= 1", "(m^2 - m)/(2)"
    for left, right, forged in [
        (ones * "m", "(n^2 + n)/(2)", telescoping([("m", ones)], half, variable="m")),
        (plain, "(n^2 + n)/(2)", telescoping([(1, plain)], half, variable="m")),
        (spike, 0, telescoping([(1, spike)], 0, "m >= 1", variable="m")),
    ]:
        stopped(by_lemma(left, right, region, forged), "variable of summation is in use")


def test_a_residue_needs_a_certificate_without_poles():
    def constant(region):
        now, following = coefficient(ONES, "n"), coefficient(ONES, "n + 1")
        certificate = exponential("x", "-n - 1") / "-n - 1"
        return by_lemma(following, now, region, residue([(1, following), (-1, now)], certificate, region))

    assert verified(constant("n >= 0")).statement == (
        "coefficient(1/(-x + 1), x, n + 1) = coefficient(1/(-x + 1), x, n) for all integers n, m with n >= 0"
    )
    stopped(constant("n >= -1"), "not the derivative")


def test_a_residue_takes_each_body_at_its_arguments():
    def pascal(argument):
        body = exponential("x + 1", "n")
        items = [(1, coefficient(body, "m", arguments={"n": argument}))]
        items += [(-1, coefficient(body, index)) for index in ("m", "m - 1")]
        return TermDraft().proves(0, 0, "", by_reading(), residue(items, 0))

    assert verified(pascal("n + 1")).verdict == "proved"
    stopped(pascal("n"), "not the derivative")


@pytest.mark.parametrize("weight", ["-x + 1", term(1) / ONES])
def test_a_weight_with_the_letter(weight):
    one, certificate = coefficient(ONES, "n"), exponential("x", "-n") / "-n"
    items = [(weight, one), (0, one)]
    stopped(by_lemma(one, 0, "n >= 1", residue(items, certificate, "n >= 1")), "a weight has the letter")


@pytest.mark.parametrize(("own", "other"), ["xy", "yx"])
def test_a_residue_in_another_letter(own, other):
    body = 1 / term(f"-{own} + 1")
    one, certificate = coefficient(body, "n", own), body * exponential(other, "-n") / "-n"
    items = [(1, one), (0, coefficient(1, "n", other))]
    stopped(by_lemma(one, 0, "n >= 1", residue(items, certificate, "n >= 1", letter=other)), "no such coefficient")


def test_items_of_a_residue_are_coefficients():
    stopped(by_lemma(0, 0, "", residue([(1, total(1, 0, "n"))], 0)), "no such coefficient")


def test_a_weight_that_may_be_0():
    """n·[xⁿ]1 is 0 everywhere."""
    spike = coefficient(1, "n")
    relation = residue([("n", spike)], -exponential("x", "-n"))
    assert verified(by_lemma(spike, 0, "n >= 1", relation)).verdict == "proved"
    stopped(by_lemma(spike, 0, "n >= 0", relation), "weight of the rewritten term may be 0")
    stopped(by_lemma(coefficient(1, "n - 1"), 0, "n >= 1", relation, n="n - 1"), "weight of the rewritten term")


@pytest.mark.parametrize("item", range(3))
def test_any_item_may_be_rewritten(item):
    d, f0, f1, f2 = fibonacci()
    assert verified(by_lemma(f2, f1 + f0, "", recurrence(0, None), item=item, draft=d)).verdict == "proved"
    stopped(by_lemma(f2, f1 - f0, "", recurrence(0, None), item=item, draft=d), "does not hold")


def test_only_an_atom_is_rewritten():
    """Each lemma is true, but not of the atom that its first term has."""
    d, f0, f1, f2 = fibonacci()
    for shape in (lambda f: f * 2, lambda f: f + 1, lambda f: f**2, lambda f: f * exponential(2, "n")):
        true = lemma("consequence", [(1, shape(f2)), (-1, shape(f1 + f0))], uses=[use(0, 2)])
        stopped(by_lemma(f2, shape(f1 + f0), "", recurrence(0, None), true, draft=d), "not an atom")
    for closed in ("n", gamma_ratio("1/2", "n")):
        stopped(by_lemma(0, 0, "", lemma("consequence", [(1, closed), (-1, closed)])), "not an atom")


def test_a_consequence_holds_on_its_region():
    spike = coefficient(1, "n")
    relation = residue([("n", spike)], -exponential("x", "-n"))

    def claim(region, of_lemma, uses):
        return by_lemma(spike, 0, region, relation, lemma("consequence", [(1, spike)], of_lemma, uses))

    assert verified(claim("n >= 1", "n >= 1", [use()])).verdict == "proved"
    stopped(claim("n >= 0", "n >= 1", [use()]), "outside its region")
    stopped(claim("n >= 0", "n >= 0", []), "do not cancel")
    stopped(claim("n >= 0", "n >= 0", [use(1)]), "no earlier lemma 1")
    stopped(claim("n >= 0", "n >= 0", [use(-1)]), "less than 0")
    stopped(claim("n >= 1", "n >= 1", [use(0, 1)]), "no item 1")


def test_a_lemma_has_an_item():
    stopped(by_lemma(0, 0, "", lemma("consequence", [])), "items is empty")


def test_the_region_of_a_lemma_moves_with_its_use():
    ones = total(1, 0, "n")
    counted = telescoping([(1, ones)], "k")
    certificate = by_lemma(total(1, 0, "m"), "m + 1", "n >= 0", counted, n="m")
    stopped(certificate, "outside its region")
