"""The local disks of an analysis, and a forgery for each condition on them (spec/closed-forms.md, The disk)."""

import json

import pytest
from closed_form_drafts import about, admitted, pole_at, rejected, written_point
from flint import fmpq
from handwritten_routes import oracle_precision  # noqa: F401
from local_models import assert_model, model

from certdf.verifier import check
from certdf.verifier.closed_forms.singular_points import at_origin, read_analysis


def test_the_handwritten_claim_is_accepted():
    assert check(json.dumps(about("exp(sin(z))/(1-z)", pole_at("1", "3/2")))).verdict == "proved"


def test_a_gap_in_the_covering():
    """A branch point's cut must end inside its own disk, so a second point further out is not covered."""
    certificate = about("sqrt(1-z)/(5+4*z)", pole_at("1", "3/2"))
    claim = certificate["claim"]
    claim["analysis"]["points"].append({**claim["analysis"]["points"][0], "re": "-5/4"})
    rejected(certificate, "not inside the disk")


@pytest.mark.parametrize(
    ("text", "claim", "reason"),
    [
        ("1/(1-z)", pole_at("1", "1"), "not inside the disk"),
        ("1/(1-z)", pole_at("1", "-2"), "not inside the disk"),
        ("1/(1-z)", pole_at("0", "2"), "may be 0"),
        ("1/(1-z)^2", pole_at("1", "2"), "left out"),
        ("exp(z)/(1-z)^9", pole_at("1", "2", length=3), "too short"),
        ("1/sqrt(1-z)", pole_at("1", "2"), "smaller than the one proved"),
        ("exp(z/(1-z))", pole_at("1", "2"), "no rational multiple"),
        ("log(log(1/(1-z))/z)", pole_at("1", "2"), "logarithm of a logarithm"),
        ("1/(1-z)^201", pole_at("1", "2"), "too high an order"),
        ("log(1-z)^201", pole_at("1", "2"), "too high"),
        ("(1-z)*log(1-z)^201", pole_at("1", "2"), "logarithm is too high"),
        ("exp(z + 1/(1+z)/(1-z)^3 - 1/(1+z)/(1-z)^3)", pole_at("1", "2", length=2), "too short"),
        ("besselj(0, z)/(1-z)", pole_at("1", "2"), "no function node"),
    ],
)
def test_conditions_on_points(text, claim, reason):
    rejected(about(text, claim), reason)


def test_a_point_counted_twice():
    claim = pole_at("1", "2")
    claim["analysis"]["points"] *= 2
    rejected(about("1/(1-z)", claim), "not apart")


def test_the_terms_at_the_origin_are_scaled_by_the_radius():
    node = admitted(lambda d: d.in_z("5*z^2 + 3*z")).nodes[0]
    exact = at_origin(fmpq(4)).sharpen(node, model([(1, 0, 1), (2, 0, 1)]))
    assert_model(exact, [(1, 0, 12), (2, 0, 80)], [])


def test_the_disks_that_the_covering_may_leave_out(monkeypatch):
    """Each reach is the largest allowed, and the branch point at 3 cuts the radius down."""
    covered = []
    monkeypatch.setattr(
        "certdf.verifier.closed_forms.singular_points.cover", lambda _, *arguments: covered.extend(arguments)
    )
    graph = admitted(lambda d: d.raised(d.in_z("(-z + 3)/(3)"), "1/2"))
    points = [written_point("3"), written_point("2"), written_point("-1")]
    keys = {"series": 1, "egf": False, "radius": "4", "length": 2, "precision": 30, "points": points}
    assert read_analysis(keys, graph).is_branched
    radius, disks = covered
    assert radius == 3 + fmpq(3, 32) and disks == [(0, 0.25), (3, 0.375), (2, 0.25), (-1, 0.25)]


def test_a_point_is_branched_if_any_node_is():
    """The model of the power 0 has forgotten the root."""
    graph = admitted(lambda d: d.power(d.raised(d.in_z("-z + 1"), "1/2"), 0))
    keys = {"series": 2, "egf": False, "radius": "2", "length": 2, "precision": 30, "points": [written_point("1")]}
    assert read_analysis(keys, graph).is_branched
