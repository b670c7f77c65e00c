"""False numerical statements, each of which breaks one condition of the specification, and resource bombs."""

import time

import pytest
from flint import acb, arb
from handwritten import Draft, stopped, verified
from handwritten_routes import (
    ATAN,
    ELLIPTIC,
    LOG,
    LOGARITHMIC,
    apply,
    arctangent,
    ball,
    basis,
    edited,
    elliptic,
    function,
    loop_around_i,
    oracle_precision,  # noqa: F401
    point,
    root,
    route,
    step,
    transition,
    value,
    walk,
)

from certdf.verifier import BeyondLimit

OUTSIDE = "the ball does not contain"
OBSTACLE = "may contain a singular point"
DIVERGES = "not shown to converge"
IDENTITY = [[1, 0], [0, 1]]
# The equation of sqrt(z).
SQRT = ["-1", "2*z"]


def test_a_shrunk_ball():
    stopped(edited(arctangent(), "ball.rad", "1e-58"), OUTSIDE)
    stopped(edited(arctangent(), "ball.rad", "-1"), OUTSIDE)


@pytest.mark.parametrize("shift", [1.01e-40, -1.01e-40, 1.01e-40j, -1.01e-40j])
def test_a_shifted_ball(shift):
    verified(edited(arctangent(), "ball", ball(arb(2).atan() + acb(shift * 0.98))))
    stopped(edited(arctangent(), "ball", ball(arb(2).atan() + acb(shift))), OUTSIDE)
    stopped(edited(loop_around_i(), "matrix.1.0", ball(acb(shift))), "row 1 and column 0")


@pytest.mark.parametrize("key", ["re", "im", "rad"])
@pytest.mark.parametrize("text", ["nan", "inf", "[1 +/- inf]", "1 2", "1e", "", "1\nproved: 0 = 1", "１"])
def test_a_ball_that_is_not_three_decimals(key, text):
    stopped(edited(arctangent(), f"ball.{key}", text), "is not a decimal")


@pytest.mark.parametrize("end", [apply("divide", 1, 0), apply("log", 0), apply("Gamma", -1)])
def test_a_point_that_is_not_finite(end):
    stopped(edited(arctangent(), "route.path.1", end), "is not finite")


@pytest.mark.parametrize("splitting", [False, True])
def test_a_partial_sum_claimed_as_the_value(splitting):
    partial = sum(1 / arb.fac_ui(n) for n in range(10))
    way = route([0, 1], step(None, 1, terms=10, splitting=splitting))
    stopped(value(*function("exp", ["-1", "1"]), way, partial, rad="1e-7"), OUTSIDE)


@pytest.mark.parametrize("terms", [0, 10])
def test_too_few_terms_for_the_theorem(terms):
    """The sum of the first terms of exp(40) is far below 10^12."""
    way = route([0, 40], step(None, 1, terms=terms))
    stopped(value(*function("exp", ["-1", "1"]), way, 0, rad="1e12"), DIVERGES)


def test_an_exponent_that_makes_m_negative():
    stopped(transition(["z + 50", "z"], route([0, 1], step(None, 1, terms=2)), [[0]], basis(-50), rad="0.1"), DIVERGES)


def test_a_step_across_a_singular_point():
    stopped(transition(SQRT, route([1, -1], step(None, 1)), [[1j]]), OBSTACLE)
    stopped(transition(SQRT, route([1, -1], step(None, 1, "middle")), [[1j]]), OBSTACLE)


def test_a_step_across_an_apparent_point_has_no_bound():
    stopped(transition(["-1", "z"], route([1, -1], step(None, 1)), [[1]], apparent=[[0, 1]]), DIVERGES)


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


@pytest.mark.parametrize(
    ("monomials", "reason"),
    [
        (basis((0, 1), 1), "not a monomial"),
        (basis((0, 1), "1/2"), "not a monomial"),
        (basis((0, 2), 0), "not a monomial"),
        (basis((0, 1), point(0, f"1/{10**200}")), "not a monomial"),
        (basis((0, 1), apply("sin", 0)), "not algebraic"),
        (basis(0, 0), "repeated"),
        (basis(0), "not the order"),
        (basis(0, (0, 1)), OUTSIDE),
    ],
)
@pytest.mark.parametrize("key", ["start_basis", "end_basis"])
def test_a_wrong_basis(key, monomials, reason):
    stopped(edited(elliptic(), key, monomials), reason)


def test_a_conjugate_of_the_exponent():
    certificate = transition(["-1", "z^2 - 2"], route([root([-2, 0, 1], "1")]), [[1]])
    right, wrong = [basis(root([-1, 0, 8], near)) for near in ("0.35", "-0.35")]
    verified(edited(certificate, "start_basis", right, "end_basis", right))
    stopped(edited(certificate, "end_basis", wrong), "not a monomial")


def test_a_matrix_of_the_wrong_shape():
    stopped(edited(elliptic(), "matrix.1", [ball(0)] * 3), "not square")
    stopped(edited(elliptic(), "matrix", []), "not square")


@pytest.mark.parametrize(
    ("vertex", "reason"),
    [
        (root([-4, 0, 1], "2"), "not irreducible"),
        (root([4, 0, -4, 0, 1], "1.4"), "not irreducible"),
        (root([0, 0], "2"), "not irreducible"),
        (root([-2, 0, 1], "0", "1"), "strictly nearest"),
        (root(["-1/2", 0, 1], "1"), "right form"),
        ({"op": "rational", "re": "1/0", "im": "0"}, "denominator is zero"),
        ({**point(2), "note": ""}, "is not known"),
        (apply("exp", 1, 2), "takes 1 arguments"),
    ],
)
def test_a_constant_that_names_no_number(vertex, reason):
    stopped(edited(arctangent(), "route.path.1", vertex), reason)


@pytest.mark.parametrize(
    ("operator", "polynomial", "reason"),
    [
        (LOG, [0, 1], "not distinct integers"),
        (["-2", "0", "z^2"], [0, 1], "not distinct integers"),
        (["0", "1", "2*z"], [0, 1], "not distinct integers"),
        (["0", "1", "z^2 - 2"], [-2, 0, 1], "not distinct integers"),
        (["1", "0", "z"], [0, 1], "has a logarithm"),
        (["1", "-40", "z"], [0, 1], "has a logarithm"),
        (["1", "-2*z", "z^2 - 2"], [-2, 0, 1], "has a logarithm"),
        (["0", "1", "z^2"], [0, 1], "irregular"),
        (["0", "-1", "z^2 - z"], [0, -1, 1], "not irreducible"),
    ],
)
def test_a_point_that_is_not_apparent(operator, polynomial, reason):
    way = walk([3, 3j, -3, -3j, 3], 8)
    stopped(transition(operator, way, IDENTITY, apparent=[polynomial]), reason)


def test_an_irregular_end():
    stopped(transition(["1", "z^2"], route([0, 1], step(None, 1)), [[1]]), "start of the path: .*irregular")
    stopped(transition(["1", "z^2"], route([1, 0], step(None, 1, "end")), [[1]]), "end of the path: .*irregular")


def test_a_divergent_series():
    d = Draft()
    node = d.differential(["1", "3*z - 1", "z^2"], ["1"])
    stopped(value(d, node, route([0, "1/1000"], step(None, 1)), 1, rad="0.1"), "irregular")


@pytest.mark.parametrize(
    ("operator", "initial"),
    [(ELLIPTIC, ["1"]), (["-1", "-2*z + 2"], ["1"]), (["1", "z - 1", "z^2 - 2*z + 1"], ["1", "0"])],
    ids=["logarithm", "pole", "oscillation"],
)
def test_a_limit_that_does_not_exist(operator, initial):
    d, way = Draft(), walk([0, 1], 2, first="start", last="end")
    stopped(value(d, d.differential(operator, initial), way, 0, rad="100"), "may have no limit")


def test_a_zero_limit_with_steps_that_fail():
    d, way = Draft(), walk([0, 1], 2, last="end", terms=1)
    stopped(value(d, d.differential(["1", "-2*z + 2"], ["1"]), way, 0), DIVERGES)


def test_a_value_that_does_not_start_at_0():
    stopped(value(*function("exp", ["-1", "1"]), walk([1, 2], 1), arb(1).exp()), "route: .*does not start at 0")
    certificate = value(*function("exp", ["-1", "1"]), walk([0, 1], 1), 0, minus=walk([1, 2], 1))
    stopped(certificate, "minus: .*does not start at 0")


def test_a_difference_that_ignores_its_second_route():
    stopped(edited(arctangent(), "minus", walk([0, 1], 2)), OUTSIDE)


def test_a_node_without_a_numerical_equation():
    d, way = Draft("x"), walk([0, 1], 1)
    stopped(value(d, d.function("exp"), way, 0), "has no equation")
    stopped(value(d, d.named("fibonacci"), way, 0), "is not a series")
    stopped(value(d, d.differential(["-x", "1"], ["1"]), way, 1), "the operator has a parameter")
    stopped(value(d, d.differential(["0", "1"], ["x"], name="w"), way, 1), "a parameter other than Pi")
    stopped(value(d, d.annihilator(d.in_z("0"), ["1"]), way, 1), "order 0")


def nested(depth):
    return apply("negate", nested(depth - 1)) if depth else point(2)


@pytest.mark.parametrize(
    "changes",
    [
        ("precision", 10**15),
        ("route.steps.0.terms", 10**15),
        ("route.steps.0.inverse", 10**15),
        ("precision", 10**6, "route.steps.0.terms", 10**7, "route.steps.0.centre", "start", "matrix.0.0.re", "1"),
        ("route.steps", [{}] * 60_000),
        ("route.path.1", nested(60)),
        ("route.path.1", root([2] + [0] * 5000 + [1], "1")),
        ("route.path.1", root([10**2000 - 2, -2 * 10**2000, 10**2000], "2")),
        ("route.path.1", root([2, 0, 1], "1e" + "9" * 30)),
        ("matrix.0.0.rad", "1e" + "9" * 5000),
        ("matrix.0.0.re", "1" * 5_000_000),
        ("operator", ["1"] * 500),
        ("operator", ["1", "0", "z^40000 + 2"]),
        ("operator", ["0", f"{-(10**12)}", "z"]),
        ("operator", ["0", f"{-(10**12)}", "z - 9"], "apparent", [["-9", "1"]]),
    ],
    ids=lambda changes: changes[-2],
)
def test_a_bomb_is_stopped_at_once(changes):
    certificate, start = edited(loop_around_i(), *changes), time.process_time()
    stopped(certificate, "past the limit", BeyondLimit)
    assert time.process_time() - start < 3


@pytest.mark.parametrize("op", ["exp", "Gamma"])
def test_a_tower_is_not_evaluated(op):
    tower = apply(op, apply(op, apply(op, apply(op, 100))))
    stopped(edited(arctangent(), "route.path.1", tower), "is not finite")
