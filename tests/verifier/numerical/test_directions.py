"""The branch of the logarithm at a singular end is that of the path."""

import pytest
from flint import acb, arb, fmpq, fmpq_poly
from handwritten import Draft, stopped, verified
from handwritten_routes import (
    HALF,
    LOG,
    LOGARITHMIC,
    OUTSIDE,
    SQRT,
    apply,
    basis,
    claim_of,
    oracle_precision,  # noqa: F401
    point,
    root,
    route,
    step,
    transition,
)

from certdf.verifier import BeyondLimit
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields
from certdf.verifier.numerical import directions
from certdf.verifier.numerical.constants import Constants


def test_a_direction_between_algebraic_points_that_is_exactly_negative():
    """The solution sqrt(z^2 - z + 1), from its upper zero w to w - 1."""
    w = acb(1, arb(3).sqrt()) / 2
    path = [root([1, -1, 1], "0.5", "0.9"), root([1, 1, 1], "-0.5", "0.9")]
    way = route(path, step(point(0, "7/8"), "1/2"), step(None, 1, "middle"))
    entry = acb(0, 1) * (1 - 1 / (2 * w - 1)).sqrt()
    assert "1/2 + 1/2*sqrt(3)*I" in claim_of(transition(["-2*z + 1", "2*z^2 - 2*z + 2"], way, [[entry]], basis("1/2")))


def test_a_direction_between_rational_points_that_is_exactly_negative():
    """The solution sqrt(9z^2 + 1), from i/3 to the left."""
    way = route([point(0, "1/3"), point("-1/4", "1/3")], step(None, 1))
    entry = acb(0, 0.5) * (1 + acb(0, 3) / 8).sqrt()
    assert "(z - 1/3*I)^(1/2)" in claim_of(transition(["-9*z", "9*z^2 + 1"], way, [[entry]], basis("1/2")))


def test_a_first_step_away_from_the_path():
    """The point 0 is apparent, so nothing else keeps the second step from passing it."""
    way = route([0, 1], step(-1j, 1), step(None, 1, "middle"))
    way["steps"][1:] = [step(0.5 - 0.5j, 1, "middle"), step(None, 1, "middle")]
    stopped(transition(["-1", "z"], way, [[2]], basis(1), apparent=[[0, 1]]), "in another direction")


@pytest.mark.parametrize("waypoint", [-0.5 + 0.125j, -0.5 - 0.125j, -0.5])
def test_the_branch_is_that_of_the_path_and_not_of_the_waypoint(waypoint):
    way = route([0, -1], step(waypoint, "1/2"), step(None, 1, "middle"))
    verified(transition(LOG, way, [[acb(0, arb.pi()), 1], [-1, 0]], LOGARITHMIC))
    stopped(transition(LOG, way, [[acb(0, -arb.pi()), 1], [-1, 0]], LOGARITHMIC), OUTSIDE)


def test_a_direction_just_below_the_cut():
    below = point(-1, f"-1/{10**150}")
    verified(transition(SQRT, route([0, below], step(None, 1)), [[-1j]], basis("1/2")))
    stopped(transition(SQRT, route([0, below], step(None, 1)), [[1j]], basis("1/2")), OUTSIDE)


def test_an_algebraic_direction_just_below_the_cut():
    """The second vertex is about 10^-110 lower than the first, so the claim has the wrong sign."""
    path = [root([1, -1, 1], "0.5", "0.9"), root([10**110 - 1, 10**110, 10**110], "-0.5", "0.9")]
    way = route(path, step(point(0, "7/8"), "1/2"), step(None, 1, "middle"))
    entry = acb(0, 1) * (1 - 1 / acb(0, arb(3).sqrt())).sqrt()
    certificate = transition(["-2*z + 1", "2*z^2 - 2*z + 2"], way, [[entry]], basis("1/2"), rad="1e-3", precision=1)
    stopped(certificate, "cannot be decided")


def test_a_direction_whose_side_of_the_cut_is_hidden():
    noise = apply("multiply", apply("sin", apply("Pi")), 1j)
    hidden = apply("add", point(-1, f"-1/{10**2000}"), noise)
    stopped(transition(SQRT, route([0, hidden], step(None, 1)), [[1j]], basis("1/2")), "cannot be decided")


def test_a_direction_from_an_irrational_to_a_rational_point_that_is_exactly_negative():
    """The solution is the square root of the minimal polynomial f of sqrt(2) + i."""
    start, end = acb(arb(2).sqrt(), 1), acb(1, 1)
    entry = acb(0, (start - end).real.sqrt())
    for other in (start.conjugate(), -start, -start.conjugate()):
        entry *= ((end - other) / (start - other)).sqrt()
    way = route([root([9, 0, -2, 0, 1], "1.4", "1"), 1 + 1j], step(None, 1))
    assert verified(transition(["-2*z^3 + 2*z", "z^4 - 2*z^2 + 9"], way, [[entry]], HALF)).verdict == "proved"


def is_real(a, b, radius):
    """Whether b - a counts as real, if it is known only to this radius."""
    constants = Constants(Graph(Fields({**Draft().header, "nodes": []}), Budget(1)))
    a, b = constants.read(a), constants.read(b)
    return directions.is_real(constants.table, b.ball() - a.ball() + acb(arb(0, radius), arb(0, radius)), a, b)


def test_a_difference_that_is_not_real_but_has_a_real_conjugate_nearby():
    """From a = sqrt(-2) to a - 1 + t, for the real cube root t of 2/1000 and for the one below the axis."""
    u = fmpq_poly([1, 1])
    polynomial = ((u**3 - 6 * u - fmpq(2, 1000)) ** 2 + 2 * (3 * u**2 - 2) ** 2).numer().coeffs()
    a = root([2, 0, 1], "0", "1.4")
    assert is_real(a, root(polynomial, "-0.87", "1.41"), 0.01)
    assert not is_real(a, root(polynomial, "-1.06", "1.3"), 0.25)


@pytest.mark.parametrize("height", ["-1/1000", "0", "1/1000"])
def test_a_rational_difference_is_real_only_at_the_same_height(height):
    assert is_real(point(0), point(-1, height), 0.25) == (height == "0")


def test_a_resultant_past_the_degree_is_not_computed(monkeypatch):
    monkeypatch.setattr(directions, "ALGEBRAIC", directions.ALGEBRAIC._replace(size=3))
    with pytest.raises(BeyondLimit, match="the degree of a polynomial"):
        is_real(root([1, -1, 1], "0.5", "0.9"), root([1, 1, 1], "-0.5", "0.9"), 0.01)
