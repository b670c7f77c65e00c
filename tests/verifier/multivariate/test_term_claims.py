"""The node `multivariate`, the two claims, and the syntax and limits of terms (spec/multivariate.md)."""

from copy import deepcopy

import pytest
from handwritten import stopped, verified
from handwritten_terms import (
    Term,
    TermDraft,
    binomial,
    by_reading,
    coefficient,
    cut,
    exponential,
    factorial,
    floor,
    gamma_ratio,
    harmonic,
    member,
    reciprocal_factorial,
    term,
    total,
    use,
)

from certdf.verifier import BeyondLimit

POWERS = total(exponential(2, "k"), 0, "n")


def geometric_sum(operator=("2", "-3", "1"), start=0, value=POWERS):
    d = TermDraft()
    root = by_reading(f"n >= {start}", use(n="n + 1"), use(n="n + 2"))
    node = d.multivariate(value, operator and list(operator), start, root, [cut(POWERS, "n")])
    right = d.subtract(d.reindex(d.named("geometric", "2"), 1, 1), d.in_n("1"))
    checked = [[n, str(2 ** (n + 1) - 1)] for n in range(start + 2)]
    return d.identity(node, right, ["2", "-3", "1"], 0, checked)


def test_a_node_has_the_form_of_its_recurrence():
    assert verified(geometric_sum()).statement == "sum(2^k, k, 0, n) = 2^(n + 1) - 1 for all n >= 0"
    stopped(geometric_sum(["-2", "1"]), "the recurrence does not hold")
    stopped(geometric_sum(None), "has no proof")
    stopped(geometric_sum(start=-1), "less than 0")
    stopped(geometric_sum(value=POWERS + term(0) / "n - 30"), "divide may be undefined")


def test_the_operator_of_a_node_is_at_its_first_variable():
    d = TermDraft(variables="p q")
    node = d.multivariate(factorial("p"), ["-n - 1", "1"], 0, by_reading("p >= 0"))
    assert verified(d.identity(node, d.named("factorial"), ["-n - 1", "1"], 0)).statement == "n! = n! for all n >= 0"


def test_the_recurrence_of_a_node_holds_only_from_its_start():
    """The term is 1 at n = 2, and 0 elsewhere."""

    def zero_from(first, start):
        d = TermDraft()
        node = d.multivariate(binomial(0, "n - 2"), ["1"], start, by_reading(f"n >= {start}"))
        return d.identity(node, d.in_n("0"), ["1"], first)

    assert verified(zero_from(3, 3)).verdict == "proved"
    stopped(zero_from(2, 3), "differ at index 2")
    stopped(zero_from(2, 2), "does not hold")


def test_the_terms_of_a_node_need_no_proof():
    d = TermDraft()
    node = d.multivariate(total(total("k*j", 1, "k", "j"), 1, "n"), ["1"])
    theorem = verified(d.terms(node, [0, 1, 7, 25]))
    assert theorem.statement == "sum(sum(k*j, j, 1, k), k, 1, n) = 0, 1, 7, 25 for n = 0..3"
    assert "proof" not in theorem.data["nodes"][0]
    stopped(d.terms(node, [0, 1, 7, 24]), "not the given value")


def test_a_node_has_one_free_variable():
    d = TermDraft()
    stopped(d.terms(d.multivariate("n + m"), [0]), "not in scope")


def test_an_identity_as_data():
    theorem = verified(TermDraft().proves(term("n") + "m", "n + m", "m >= 0, n >= m", by_reading("m >= 0, n >= m")))
    assert theorem.statement == "n + m = n + m for all integers n, m with m >= 0 and n >= m"
    assert {key: theorem.data[key] for key in ("kind", "sides", "variables", "range")} == {
        "kind": "multivariate_identity",
        "sides": ["n + m", "n + m"],
        "variables": ["n", "m"],
        "range": ["m >= 0", "n >= m"],
    }


def test_a_refutation():
    theorem = verified(TermDraft().refutes(binomial("n", "m"), "n", [4, 2], [6, 4], "m >= 2, n <= 4"))
    assert theorem.verdict == "refuted"
    assert theorem.statement == "binomial(n, m) != n at n = 4, m = 2, with the values 6 and 4"
    assert [theorem.data[key] for key in ("point", "values", "range")] == [[4, 2], ["6", "4"], ["m >= 2", "n <= 4"]]


@pytest.mark.parametrize(
    ("point", "values", "region", "reason"),
    [
        ([4, 2], [6, 4], "m <= 1", "outside the region"),
        ([4, 2], [6, 4], "n >= 0, m >= 3", "outside the region"),
        ([4, 1], [4, 4], "", "agree at the point"),
        ([4, 1], [5, 4], "", "not the given ones"),
        ([4, 1], [4, 3], "", "not the given ones"),
        ([4, 2], [6], "", "not the given ones"),
        ([4], [1, 4], "", "wrong length"),
        ([4, 2, 0], [6, 4], "", "wrong length"),
    ],
)
def test_a_forged_refutation(point, values, region, reason):
    stopped(TermDraft().refutes(binomial("n", "m"), "n", point, values, region), reason)


def test_a_refutation_by_a_zero_in_disguise():
    d = TermDraft()
    zero = d.hidden_zero()
    stopped(d.refutes(zero, 0, [0, 0], [zero, 0]), "very near 0", BeyondLimit)


def test_free_variables():
    assert verified(TermDraft(variables="m", free=1).itself("m")).statement == "m = m for all integers m"
    stopped(TermDraft(variables="n m", free=3).itself(1), "fewer variables than free ones")
    stopped(TermDraft(free=0).itself(1), "less than 1")
    stopped(TermDraft().itself(1, "k >= 0"), "region has a bound variable")


@pytest.mark.parametrize(
    ("variables", "letters", "reason"),
    [
        ("n n", "", "have one name"),
        ("n x", "x", "have one name"),
        ("n m", "x x", "have one name"),
        ("n a", "", "name of a parameter"),
        ("n m t", "", "name of a parameter"),
        ("n m", "t", "name of a parameter"),
        ("n m", "k", "not one from t to z"),
        ("n m", "xx", "not one from t to z"),
        ("n m", "z", "used twice"),
        ("n z", "", "used twice"),
        ("n oo", "", "reserved"),
        ("n m k+1", "", "not a name"),
        ("", "", "variables is empty"),
    ],
)
def test_names_that_would_be_confused(variables, letters, reason):
    stopped(TermDraft("a", "t", variables=variables, letters=letters).proves(0, 0, "", None), reason)


def test_floor_is_no_other_name():
    stopped(TermDraft("floor").itself(floor("j", "n", 2)), "used twice")


def as_harmonic(body, lower=1, **keys):
    return Term("harmonic", sum=total(body, lower, "n", **keys))


@pytest.mark.parametrize(
    ("side", "reason"),
    [
        (term("(1)/(n)"), "variable in its denominator"),
        (binomial("(1)/(m + 1)", "n"), "variable in its denominator"),
        (exponential(0, "n"), "base is 0 or has a variable"),
        (exponential("m", "n"), "base is 0 or has a variable"),
        (gamma_ratio("-3", "n"), "start of a gamma_ratio is an integer"),
        (gamma_ratio("m", "n"), "cannot be used here"),
        (floor("j", "n", 0), "less than 1"),
        (Term("add", terms=[]), "list of terms is empty"),
        (Term("multiply", factors=[]), "list of terms is empty"),
        (Term("negate", operand=0), "no earlier term 0"),
        (Term("add", terms=[term(1), -1]), "less than 0"),
        (factorial([1, 0, 0, 0]), "wrong length"),
        (factorial([1, 0, 0, 0, 0, 0]), "wrong length"),
        (total(1, 0, "n", 4), "no variable 4"),
        (total(1, 0, "n", infinite="none"), "not known"),
        (coefficient(1, "n", 2), "no letter 2"),
        (Term("harmonic", sum=term(1)), "a harmonic number is not"),
        (as_harmonic(term("k") ** -1, 2), "a harmonic number is not"),
        (as_harmonic(term("k") ** 1, 0), "a harmonic number is not"),
        (as_harmonic(term("k") ** -1, infinite="upper"), "a harmonic number is not"),
        (as_harmonic(1 / term("k")), "a harmonic number is not"),
        (as_harmonic(factorial("k") ** -1), "a harmonic number is not"),
        (as_harmonic(term("k + 1") ** -1), "a harmonic number is not"),
        (as_harmonic(term("n") ** -1), "a harmonic number is not"),
    ],
)
def test_a_malformed_term(side, reason):
    stopped(TermDraft().itself(side, "n >= 1"), reason)


def test_a_variable_in_a_denominator_that_is_printed():
    """The quotient cancels, but with a constant it is printed as it was written."""
    d = TermDraft()
    root = d.sqrt("2")
    stopped(d.proves(f"(n*{root})/(n)", root, "", by_reading()), "variable in its denominator")


def test_an_integer_in_disguise_starts_no_gamma_ratio():
    d = TermDraft()
    assert verified(d.itself(gamma_ratio(d.sqrt("2"), "n"))).verdict == "proved"
    stopped(d.itself(gamma_ratio(d.hidden_zero(), "n")), "very near 0", BeyondLimit)


def test_only_sequences_are_listed():
    d = TermDraft()
    stopped(d.itself(member(d.in_z("z"), "n")), "is not a sequence")


def objects(value):
    if isinstance(value, dict):
        yield value
    for part in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from objects(part)


@pytest.mark.parametrize("place", ["claim", "nodes"])
def test_an_unknown_key_anywhere(place):
    claim = TermDraft().proves(POWERS, POWERS, "n >= 0", by_reading("n >= 0", use()), cut(POWERS, "n"))
    certificate = claim if place == "claim" else geometric_sum()
    assert verified(certificate).verdict == "proved"
    for number, _ in enumerate(objects(certificate[place])):
        damaged = deepcopy(certificate)
        list(objects(damaged[place]))[number]["extra"] = 0
        stopped(damaged, "extra.* is not known")


def nested(depth):
    side = term("n")
    for _ in range(depth - 1):
        side = -side
    return side


def test_the_depth_of_a_term():
    assert verified(TermDraft().refutes(nested(150), 0, [1, 0], [-1, 0])).verdict == "refuted"
    stopped(TermDraft().refutes(nested(150) + 0, 0, [1, 0], [1, 0]), "depth of a term", BeyondLimit)


def test_the_number_of_variables():
    names = " ".join(f"k{i}" for i in range(15))
    stopped(TermDraft(variables=names).itself(1), "number of integer variables", BeyondLimit)


@pytest.mark.parametrize(
    ("side", "limit"),
    [
        (total("k", "n", "n + 5000"), "shift or step"),
        (reciprocal_factorial("n + 5000"), "shift or step"),
        (reciprocal_factorial("n - 5000"), "shift or step"),
        (binomial(3, 5000), "shift or step"),
        (1 / term("n^1001 + 2"), "degree of a divisor"),
        (1 / term("n^30*m + 2"), "divisor in several symbols"),
        (term("n^10000000"), "degree"),
    ],
)
def test_the_limits_of_reading(side, limit):
    stopped(TermDraft().itself(side), limit, BeyondLimit)


@pytest.mark.parametrize("side", [total(1, "-n", "n"), coefficient(1 / term("x + 1"), "2*n"), harmonic("2*n")])
def test_the_limits_of_values(side):
    stopped(TermDraft().refutes(side, 0, [130_000, 0], [1, 0]), "consecutive terms", BeyondLimit)
