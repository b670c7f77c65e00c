"""The conditions on a route. Most of these certificates state something false, and break one condition."""

import pytest
from flint import acb, arb
from handwritten import stopped, verified
from handwritten_routes import (
    ATAN,
    DIVERGES,
    EXP,
    HALF,
    IDENTITY,
    OBSTACLE,
    SQRT,
    apply,
    arctangent,
    basis,
    edited,
    function,
    oracle_precision,  # noqa: F401
    point,
    real,
    route,
    step,
    transition,
    value,
    walk,
)


def test_a_step_across_a_singular_point():
    stopped(transition(SQRT, route([1, -1], step(None, 1)), [[1j]]), OBSTACLE)
    stopped(transition(SQRT, route([1, -1], step(None, 1, "middle")), [[1j]]), OBSTACLE)


def test_steps_on_the_other_side_of_a_singular_point():
    above = transition(SQRT, walk([1, 1j, -1], 2), [[1j]])
    verified(above)
    stopped(edited(above, "route.path.1", point(0, -1)), OBSTACLE)


def test_a_segment_on_the_other_side_between_two_reaches():
    start, end = 1 - 0.25j, -1 - 0.25j
    way = walk([start, 1j, end], 4)
    for one, reach in zip(way["steps"], ["1/100"] * 4 + ["99/100"] * 3 + ["1"], strict=True):
        one["reach"] = reach
    way["path"].pop(1)
    stopped(transition(SQRT, way, [[-acb(end).sqrt() / acb(start).sqrt()]]), OBSTACLE)


def test_a_loop_of_the_path_hidden_within_one_step():
    stopped(transition(SQRT, route([1, 1j, -1, -1j, 1, 1.25], step(None, 5)), [[arb(1.25).sqrt()]]), OBSTACLE)


def test_a_loop_of_the_steps_that_the_path_does_not_make():
    steps = [{**one, "reach": "0"} for one in walk([1, 1j, -1, -1j, 1, 1.25], 2)["steps"][:-1]]
    stopped(transition(SQRT, route([1, 1.25], *steps, step(None, 1)), [[-arb(1.25).sqrt()]]), OBSTACLE)


def test_a_path_that_goes_on_after_the_last_reach():
    way = route([1, 1.25, 1j, -1, -1j, 1.25], step(None, 1))
    stopped(transition(SQRT, way, [[arb(1.25).sqrt()]]), "the last reach is not the end")


@pytest.mark.parametrize("reach", ["-1", "1/8", "2"])
def test_a_reach_out_of_order(reach):
    stopped(edited(arctangent(), "route.steps.1.reach", reach), "the reach falls, or is past the end")


def test_steps_that_are_missing_or_end_elsewhere():
    stopped(transition(ATAN, route([0, 2]), IDENTITY), "steps exactly when")
    stopped(transition(ATAN, route([0], step(None, 0)), IDENTITY), "steps exactly when")
    stopped(
        value(*function("atan", ATAN), route([0, 0.5], step(0.25, 1)), arb(0.25).atan()), "null exactly in the last"
    )
    stopped(edited(arctangent(), "route.steps.0.to", None), "null exactly in the last")
    stopped(edited(arctangent(), "route.steps.0.to", apply("sin", 0.5)), "must be rational")
    stopped(transition(ATAN, route([0, 0], step(None, 1)), [[1, 0], [0, 2]]), "not shown to have a length")


def test_a_singular_end_that_is_not_a_centre():
    stopped(transition(SQRT, route([0, 1], step(None, 1, "end")), [[2]], basis("1/2")), "not centred at the singular")
    stopped(transition(SQRT, route([1, 0], step(None, 1)), [[2]], end=basis("1/2")), "not centred at the singular")


def test_a_singular_point_in_disguise():
    zero = apply("sin", apply("Pi"))
    stopped(transition(SQRT, route([zero]), [[1]]), "not shown to be ordinary")
    stopped(transition(SQRT, route([zero, 1], step(None, 1)), [[1]]), OBSTACLE)
    stopped(transition(["-1", "z"], route([zero, 1], step(None, 1)), [[1]], apparent=[[0, 1]]), DIVERGES)


def test_a_loop_hidden_in_the_disk_of_a_singular_end():
    loop, half = [1, 1j, -1, -1j, 1], basis("1/2")
    stopped(transition(SQRT, route([0, *loop], step(None, 5)), [[1]], half), "does not end on the first segment")
    way = route([*loop, 0], step(None, 5, "end"))
    stopped(transition(SQRT, way, [[1]], end=half), "does not begin on the last segment")


def test_a_first_step_that_covers_none_of_the_path():
    way = route([0, 1], step(0.5, 0), step(None, 1, "middle"))
    stopped(transition(SQRT, way, [[2]], basis("1/2")), "does not end on the first segment")


def test_waypoints_that_are_misplaced():
    """The claim is that exp(1) = exp(1/2)."""
    for steps in ([step(0.5, 1)], [step(None, 0), step(None, 1)], [step(apply("sin", 1), 0), step(None, 1)]):
        stopped(transition(EXP, route([0, 1], *steps), [[arb(0.5).exp()]]), "must be rational, and null exactly")


@pytest.mark.parametrize("reaches", [("1/2", "1/4"), ("1/2", "2")])
def test_a_reach_that_falls_or_overshoots(reaches):
    way = route([0, 1], step(0.25, reaches[0], terms=40), step(0.5, reaches[1], terms=40), step(None, 1, terms=40))
    stopped(transition(EXP, way, [[arb(1).exp()]]), "step 1: the reach falls, or is past the end")


def test_a_path_of_one_point_that_is_not_algebraic():
    """At the singular point sin(0), no solution has the monomial 1."""
    stopped(transition(SQRT, route([apply("sin", 0)]), [[1]]), "not shown to be ordinary")
    assert "along exp(-9) lies" in verified(transition(SQRT, route([apply("exp", -9)]), [[1]])).statement


def test_a_singular_step_that_covers_two_segments():
    """The path passes above 0 and the steps below it, so each claim has the wrong sign."""
    path, waypoint = [0, 1, -1 + 0.125j, -4 - 4j], 0.125 - 1j
    wrong = acb(path[-1]).sqrt()
    way = route(path, step(waypoint, 2), step(None, 3, "middle"))
    stopped(transition(SQRT, way, [[wrong]], HALF, rad="1e-9"), "does not end on the first segment")
    way = route(path[::-1], step(waypoint, 1, "middle"), step(None, 3, "end"))
    stopped(transition(SQRT, way, [[1 / wrong]], end=HALF, rad="1e-9"), "does not begin on the last segment")


def test_a_last_step_that_covers_all_or_none_of_the_last_segment():
    assert verified(transition(SQRT, route([4, 0], step(None, 1, "end")), [[0.5]], end=HALF)).verdict == "proved"
    way = route([1, 0], step(0.5, 1, "middle"), step(None, 1, "end"))
    certificate = transition(["-1", "z"], way, [[1]], end=basis(1), apparent=[[0, 1]])
    stopped(certificate, "does not begin on the last segment")


@pytest.mark.parametrize(
    "vertex",
    [-1, apply("multiply", 1j, apply("log", apply("add", -1, apply("multiply", 1j, apply("sin", apply("Pi"))))))],
    ids=["exact", "minus pi in a ball that reaches pi"],
)
def test_one_vertex_beyond_the_singular_point(vertex):
    """The path goes around 0 and the steps do not, so the claim has the wrong sign."""
    start, end = 1 + 0.25j, 1 - 0.25j
    wrong = [[acb(end).sqrt() / acb(start).sqrt()]]
    steps = step(1 + 0.125j, "1/100"), step(1 - 0.125j, "199/100"), step(None, 2)
    stopped(transition(SQRT, route([start, vertex, end], *steps), wrong), f"step 1: .*{OBSTACLE}")


def test_a_path_that_touches_a_pole_on_the_rim_of_the_disk():
    stopped(transition(["1", "z"], route([1, 0, 1.25], step(None, 2)), [[real("4/5")]]), OBSTACLE)
