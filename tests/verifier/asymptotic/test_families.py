"""Families of approximate solutions, and conditions 1 to 3 (spec/asymptotic.md, Approximate solutions)."""

import pytest
from handwritten import stopped, verified
from handwritten_expansions import analysis, any_claim, catalan_expansion, changed, family, involutions, powers
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import BeyondLimit


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("analysis.families.0.series.0.1", ["-9/7"], "residual does not vanish"),
        ("analysis.families.0.series.0.9", [], "residual does not vanish"),
        ("analysis.families.0.vanishing", 12, "residual does not vanish"),
        ("analysis.families.0.exponent", ["-1/2"], "residual does not vanish"),
        ("analysis.families.0.rate", ["-4"], "residual does not vanish"),
        ("analysis.families.0.rate", ["5"], "rates have a wrong product"),
        ("analysis.families.0.rate", [], "the rate is 0"),
        ("analysis.families.0.rate", ["4", "1"], "longer than the degree"),
        ("analysis.families.0.power", "1", "powers have a wrong sum"),
        ("analysis.families.0.power", "1/2", "not an integer"),
        ("analysis.families.0.field", ["0", "0", "1"], "not irreducible"),
        ("analysis.families.0.series", [[]], "not shown to be independent"),
        ("analysis.families.0.vanishing", 1, "fall too slowly"),
        ("analysis.families", [], "number of solutions"),
    ],
)
def test_a_changed_family_is_rejected(path, value, reason):
    assert verified(catalan_expansion()).verdict == "proved"
    stopped(changed(catalan_expansion(), path, value), reason)


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("analysis.ramification", 0, "less than 1"),
        ("analysis.families.0.vanishing", -1, "less than 0"),
        ("analysis.families.0.series", [], "series is empty"),
        ("analysis.families.0.stretch", [["0"]], "length of the stretch"),
        ("analysis.families.0.power", "-1", "powers have a wrong sum"),
        ("analysis.families.0", family(-4, "-3/2", [1], 1), "residual does not vanish to the order 1"),
        ("analysis.families", [family(4, "-3/2", [1], 2), family(1, 0, [1], 0)], "number of solutions"),
    ],
)
def test_a_family_just_out_of_range(path, value, reason):
    stopped(changed(catalan_expansion(), path, value), reason)


def test_the_sums_over_all_solutions():
    d, analysed = involutions(3000)
    stopped(any_claim((d, {**analysed, "families": analysed["families"][:1] * 2})), "stretches do not add up")
    golden = family([0, 1], 0, [1], 0, field=[-1, -1, 1], power=1)
    stopped(any_claim((d, analysis(0, 100, [golden], 1))), "powers have a wrong sum")


def test_a_missing_or_repeated_solution():
    stopped(
        changed(any_claim(powers({2: 1, 3: 1})), "analysis.families", [family(2, 0, [1], 40)]), "number of solutions"
    )
    stopped(changed(any_claim(powers({2: 1, 3: 1})), "analysis.families.1.rate", ["2"]), "wrong product")
    stopped(changed(any_claim(powers({2: 1, -2: 1})), "analysis.families.1.rate", ["2"]), "not shown to be independent")
    d, analysed = involutions(3000)
    analysed["families"][0] = analysed["families"][1]
    stopped(any_claim((d, analysed)), "stretches do not add up")


@pytest.mark.parametrize(
    ("only", "limit"),
    [(family(4, 0, [1], 1001), "length of an asymptotic series"), (family(4, "9" * 2000, [1], 1000), "polynomial")],
    ids=["length", "size"],
)
def test_a_family_past_a_limit(only, limit):
    stopped(changed(catalan_expansion(), "analysis.families.0", only), limit, BeyondLimit)
