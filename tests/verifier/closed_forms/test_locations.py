"""A point is placed only by a contraction (spec/closed-forms.md, The disk, Points)."""

import pytest
from closed_form_drafts import about, admitted, close, pole_at, rejected, written_point
from flint import acb, arb
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import Rejection
from certdf.verifier.closed_forms.locations import read_location


@pytest.mark.parametrize(
    ("value", "near", "accuracy", "is_isolated"),
    [("9", "3", 1, True), ("5", "3", 1, False), ("9", "3.0029", 10, True), ("9", "3.003", 10, False)],
)
def test_a_root_of_z_squared_is_isolated_only_by_a_contraction(value, near, accuracy, is_isolated):
    graph, entry = admitted(lambda d: d.in_z("z^2")), written_point(value, node=0, near=[near, "0"])
    if is_isolated:
        ball = read_location(entry, graph, accuracy).ball
        assert ball.contains(acb(3)) and close(ball.real.rad(), arb(near) / 2**accuracy, 1e-8)
    else:
        with pytest.raises(Rejection, match="near a simple root"):
            read_location(entry, graph, accuracy)


def test_a_root_on_the_edge_of_its_disk_is_not_isolated():
    with pytest.raises(Rejection, match="near a simple root"):
        read_location(written_point("3", node=0, near=["2", "0"]), admitted(lambda d: d.in_z("z")), 1)


def test_a_critical_point_is_no_root():
    """There the ball for 1/g' has no useful midpoint, and the map is no contraction."""
    graph = admitted(lambda d: d.in_z("z^2 - 2*z"))
    with pytest.raises(Rejection, match="near a simple root"):
        read_location(written_point("100", node=0, near=["1", "0"]), graph, 10)


def test_a_hint_without_a_node():
    claim = pole_at("1", "2")
    claim["analysis"]["points"][0]["near"] = ["1", "0"]
    rejected(about("1/(1-z)", claim), "two parts")
