"""The terms of an expansion, and the enclosure of one term (spec/asymptotic.md, `asymptotics`)."""

import pytest
from analysed_sequences import statement
from flint import arb, fmpz
from handwritten import Draft, stopped, verified
from handwritten_expansions import (
    analysis,
    ball,
    catalan_expansion,
    changed,
    expansion,
    family,
    harmonic,
    powers,
    stirling,
    term,
    walks,
    walks_constants,
)
from handwritten_routes import (
    oracle_precision,  # noqa: F401
    point,
)


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("terms.0.constant.re", "0.564191", "does not contain the enclosure of a constant"),
        ("terms.0.constant.im", "0.00001", "does not contain the enclosure of a constant"),
        ("terms.0.kept", 0, "smaller order than what is left out"),
        ("terms.0.family", 1, "no family 1"),
        ("terms.0.root", point(1), "does not belong to the field"),
        ("error.order", 2, "smaller order than what is left out"),
        ("error.bound", "0.63", "the bound is below"),
        ("error.bound", "-1", "the bound is below"),
        ("error.term", 1, "no term 1"),
        ("at", {"index": "5", "ball": ball(43, "0.5")}, "does not contain the enclosure of the term"),
        ("at", {"index": "-5", "ball": ball(0, "1")}, "not a number of the right form"),
    ],
)
def test_a_changed_expansion_is_rejected(path, value, reason):
    assert verified(catalan_expansion()).verdict == "proved"
    stopped(changed(catalan_expansion(), path, value), reason)


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("terms", [], "terms is empty"),
        ("terms.0.family", -1, "less than 0"),
        ("terms.0.kept", -1, "less than 0"),
        ("error.term", -1, "less than 0"),
        ("error.log", -1, "less than 0"),
    ],
)
def test_a_key_just_out_of_range(path, value, reason):
    stopped(changed(catalan_expansion(), path, value), reason)


def test_a_dominant_solution_left_out_or_listed_twice():
    first, second = [term(c, "1e-6", 1, i) for i, c in enumerate(walks_constants())]
    assert verified(expansion(*walks(), [first, second], 1, "1")).verdict == "proved"
    stopped(expansion(*walks(), [first], 1, "1"), "left out")
    stopped(expansion(*walks(), [first, first], 1, "1"), "listed twice")
    stopped(expansion(*walks(), [first, {**second, "kept": 0}], 1, "1e9"), "smaller order")


def test_a_huge_index_and_one_below_the_start():
    at = {"index": str(10**30), "ball": ball(arb.fac(arb(10**30)), "1e29565705518096748172348871081088")}
    certificate = expansion(*stirling(), [term((2 * arb.pi()).sqrt(), "1e-6", 3)], 3, "0.01", at=at)
    assert f"and {10**30}! lies in 6.2231123230425" in statement(certificate)
    assert "and catalan(5) lies in 42" in statement(catalan_expansion(at={"index": "5", "ball": ball(42, "0")}))


def test_an_odd_huge_index_keeps_the_sign_of_a_negative_rate():
    n = 10**25 + 1
    at = {"index": str(n), "ball": ball(-(arb(2) ** fmpz(n)), "1e3010299956639811952137370")}
    assert " lies in -" in statement(expansion(*powers({-2: 1}), [term(1, "1e-6", 1)], 5, "1e-9", at=at))


def test_the_enclosure_of_a_term_must_allow_for_the_error():
    main = arb(4) ** 1000 / (arb.pi() * 10**9).sqrt()
    assert verified(catalan_expansion(at={"index": "1000", "ball": ball(main, "3e594")})).verdict == "proved"
    stopped(catalan_expansion(at={"index": "1000", "ball": ball(main, "2e594")}), "enclosure of the term")


def test_an_enclosed_term_must_allow_for_the_whole_error():
    """With no term kept, the statement only bounds the modulus. Each of these balls misses the true term."""
    terms = [term(1, "1e-6", 0), term(arb.const_euler(), "1e-6", 0, 1)]
    at = {"index": "1000", "ball": ball(0, "2")}
    stopped(expansion(*harmonic(), terms, 0, "1.2", log=1, at=at), "enclosure of the term")
    at = {"index": "100", "ball": ball(arb("1.1") * 2**100, "1e20")}
    stopped(expansion(*powers({2: -1}), [term(-1, "1e-6", 0)], 0, "1.1", at=at), "enclosure of the term")


def test_the_error_of_an_enclosed_term_is_a_modulus():
    """(1 + i)^101 has the modulus 1.59e15, and both its parts are -1.13e15."""
    d = Draft()
    node = d.recurrence(["2", "-2", "1"], {0: "1", 1: "1"})
    analysed = analysis(node, 100, [family([0, 1], 0, [1], 30, field=[2, -2, 1])], 3)
    terms = [term(0.5, "1e-6", 0, 0, point(1, sign)) for sign in (1, -1)]
    assert verified(expansion(d, analysed, terms, 0, "1.01", at={"index": "101", "ball": ball(0, "1.61e15")}))
    stopped(expansion(d, analysed, terms, 0, "1.01", at={"index": "101", "ball": ball(0, "1.2e15")}), "of the term")


def test_the_data_has_the_subject_and_the_start():
    data = verified(catalan_expansion()).data
    assert (data["subject"], data["analysis"]) == ("catalan(n)", {"start": 100})
