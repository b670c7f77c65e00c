"""The node `reflect`."""

import pytest
from handwritten import Draft, stopped, verified

from certdf.verifier.exact import named_sequences
from certdf.verifier.indices import reflection


def test_negafibonacci():
    d = Draft()
    f = d.named("fibonacci")
    left, right = d.node("reflect", sequence=f), d.multiply(d.reindex(d.named("geometric", "-1"), 1, 1), f)
    theorem = verified(d.identity(left, right, ["-1", "1", "1"], 0))
    assert theorem.statement == "fibonacci(-n) = (-1)^(n + 1)*fibonacci(n) for all n >= 0"


def test_the_positive_term_of_the_index_comes_first():
    d = Draft()
    node = d.reindex(d.node("reflect", sequence=d.named("lucas")), 2, -3)
    assert verified(d.terms(node, [4, 1, -1, -4])).data["subject"] == "lucas(3 - 2*n)"


def test_an_operator_from_a_step_is_not_reflected():
    """(n + 3)(S - 2)·S holds for 2^n, and its mirror image would have a root that the row has not."""
    d = Draft()
    power = d.annihilator(d.named("geometric", "2"), ["0", "-2*n - 6", "n + 3"])
    assert verified(d.identity(d.node("reflect", sequence=power), d.named("geometric", "1/2"), ["-1", "2"], 0))


@pytest.mark.parametrize(
    ("child", "reason"),
    [
        (lambda d: d.named("factorial"), "not a two-sided"),
        (lambda d: d.reindex(d.named("fibonacci"), 1, 1), "not a two-sided"),
        (lambda d: d.recurrence(["-1", "1"], {0: "1"}, name="geometric"), "not a two-sided"),
        (lambda d: d.named("geometric", "0"), "does not go on backwards"),
        (lambda d: d.in_z("z"), "not a sequence"),
    ],
)
def test_a_sequence_that_is_not_two_sided(child, reason):
    d = Draft()
    stopped(d.terms(d.node("reflect", sequence=child(d)), [1]), reason)


def test_a_row_whose_first_coefficient_has_a_negative_root(monkeypatch):
    monkeypatch.setattr(reflection, "TWO_SIDED", (*named_sequences.TWO_SIDED, "factorial"))
    d = Draft()
    stopped(d.terms(d.node("reflect", sequence=d.named("factorial")), [1]), "does not go on backwards")


def with_row(monkeypatch, row):
    monkeypatch.setitem(named_sequences.NAMED, "lucas", lambda K, n, x: named_sequences.Row(row(n), [1]))
    d = Draft()
    return d, d.node("reflect", sequence=d.named("lucas"))


def test_a_row_with_polynomial_coefficients(monkeypatch):
    """Gamma(n + 1/2)/Gamma(1/2)."""
    d, node = with_row(monkeypatch, lambda n: [-2 * n - 1, 2])
    assert verified(d.terms(node, [1, -2, "4/3", "-8/15"]))


def test_a_row_with_roots_of_both_signs(monkeypatch):
    d, node = with_row(monkeypatch, lambda n: [n * n - 9, 1])
    stopped(d.terms(node, [1]), "does not go on backwards")
