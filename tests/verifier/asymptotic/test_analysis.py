"""The keys of the `analysis` object, and the recurrences that it accepts (spec/asymptotic.md)."""

from copy import deepcopy

import pytest
from analysed_sequences import analyse
from flint import fmpq
from handwritten import Draft, cassini, stopped, verified
from handwritten_expansions import (
    analysis,
    any_claim,
    ball,
    catalan,
    catalan_expansion,
    changed,
    comparison,
    expansion,
    family,
    hidden_pole,
    monomial,
    powers,
    term,
)
from handwritten_routes import oracle_precision  # noqa: F401
from verifier_alone import run_alone

from certdf.verifier import BeyondLimit


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("analysis.ramification", 2, "length of the stretch"),
        ("analysis.depth", "0", "depth is not positive"),
        ("analysis.depth", "10", "fall too slowly"),
        ("analysis.depth", "1/2", "smaller order than what is left out"),
        ("analysis.start", 7, "less than 8"),
        ("analysis.start", 8, "does not contain the enclosure of a constant"),
    ],
)
def test_a_changed_analysis_is_rejected(path, value, reason):
    assert verified(catalan_expansion()).verdict == "proved"
    stopped(changed(catalan_expansion(), path, value), reason)


def test_the_start_must_be_past_the_roots_of_the_recurrence():
    d = Draft()
    node = d.recurrence(["-2*n + 400", "n - 200"], {0: "1", 201: "5"})
    stopped(any_claim((d, analysis(node, 100, [family(2, 0, [1], 20)], 3))), "less than 201")
    d = Draft()
    node = d.recurrence(["-n + 200", "n + 1"], {0: "1"})
    stopped(any_claim((d, analysis(node, 100, [family(1, -201, [1], 2)], 3))), "the start is too small")


def test_the_start_grows_with_the_order():
    stopped(any_claim(powers({2: 1, 1: 1}, start=11)), "less than 12")


@pytest.mark.parametrize(
    ("operator", "first", "reason"),
    [
        (["-x", "1"], "1", "recurrence has a parameter"),
        (["-2", "1"], "x", "other than Pi"),
        (["0", "1"], "1", "order 0"),
    ],
)
def test_a_recurrence_that_cannot_be_analysed(operator, first, reason):
    d = Draft("x")
    stopped(any_claim((d, analysis(d.recurrence(operator, {0: first}), 100, [family(2, 0, [1], 20)], 3))), reason)


def objects(value):
    """Every JSON object within a value."""
    if isinstance(value, dict):
        yield value
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from objects(item)


@pytest.mark.parametrize(
    "make",
    [
        lambda: expansion(*hidden_pole(), [term(1, "1e-6", 1)], 1, "1", at={"index": "2", "ball": ball(4, "0")}),
        lambda: comparison(powers({2: 1}), False, monomial(1, stretch={"1/2": 1})),
    ],
    ids=["asymptotics", "comparison"],
)
def test_an_unknown_key_anywhere(make):
    certificate = make()
    verified(certificate)
    for position in {tuple(keys): i for i, keys in enumerate(objects(certificate["claim"]))}.values():
        forged = deepcopy(certificate)
        list(objects(forged["claim"]))[position]["assuming"] = "nothing"
        stopped(forged, "the key 'assuming' is not known")


def test_an_exact_certificate_loads_no_asymptotic_rule(tmp_path):
    _, exact = run_alone(tmp_path / "exact", cassini())
    process, asymptotic = run_alone(tmp_path / "asymptotic", catalan_expansion())
    rules = {"number_fields", "families", "solutions", "casoratian", "analysis", "growth_text", "expansion"}
    others = {"zeros", "monomials", "comparison", "inequality"}
    rules, others = [{f"asymptotic/{name}.py" for name in names} for names in (rules, others)]
    assert process.returncode == 0 and rules <= set(asymptotic) and others.isdisjoint(asymptotic)
    assert (rules | others).isdisjoint(exact)


def test_the_start_and_the_order_have_their_own_limits():
    stopped(any_claim(catalan(start=10**7 + 1)), "the start of an analysis", BeyondLimit)
    d = Draft(generators=70)
    node = d.recurrence(["-2", *["0"] * 60, "1"], dict.fromkeys(range(61), "1"))
    stopped(any_claim((d, analysis(node, 300, [], 1))), "the order of an analysed recurrence", BeyondLimit)


def test_the_terms_are_unrolled_from_where_the_recurrence_holds():
    d = Draft()
    node = d.recurrence(["-2*n + 10", "n - 5"], {0: "1", 6: "5/3"})
    (constant,) = analyse((d, analysis(node, 100, [family(2, 0, [1], 20)], 3))).top.constants.values()
    assert abs(constant - fmpq(5, 3 * 2**6)) < 1e-15


def test_an_analysis_may_start_where_the_recurrence_does():
    d = Draft()
    node = d.recurrence(["-2", "1"], {100: str(2**100)}, start=100)
    (constant,) = analyse((d, analysis(node, 100, [family(2, 0, [1], 20)], 3))).top.constants.values()
    assert abs(constant - 1) < 1e-15
