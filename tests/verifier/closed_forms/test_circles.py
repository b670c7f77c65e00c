"""Two singular points tie, or are conjugate, only for a reason (spec/closed-forms.md, Equal moduli)."""

import mpmath
import pytest
from closed_form_drafts import graph_of
from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from certdf.verifier.closed_forms.circles import Circles, is_injective, squared_modulus, turned_value
from certdf.verifier.closed_forms.locations import ExactValue, read_location

# Balls this wide overlap for all the pairs below, so only the exact rules can tell them apart.
ACCURACY = 20
TINY = "1/10^30"


def circles(text, *places):
    """For points given as (re, im, near) or (re, im, near, times_pi) at the series. Without `near` there is no node."""
    graph, node = graph_of(text)
    entries = [
        {
            "node": None if near is None else node,
            "re": re,
            "im": im,
            "times_pi": bool(times_pi),
            "near": [] if near is None else [f"{complex(near).real:.12f}", f"{complex(near).imag:.12f}"],
        }
        for re, im, near, *times_pi in places
    ]
    points = [read_location(entry, graph, ACCURACY) for entry in entries]
    return Circles(points, graph.ring.budget), points


@pytest.fixture(autouse=True)
def enough_bits():
    with ctx.workprec(200):
        yield


LOG2, CUBE = float(mpmath.log(2)), complex(mpmath.expjpi(mpmath.mpf(2) / 3))
ZERO = "0", "0"
NEARLY_ONE = f"{10**30 + 1}/{10**30}"


@pytest.mark.parametrize(
    ("text", "one", "other", "is_tied"),
    [
        ("z", ("5", "0", None), ("-3", "4", None), True),
        ("2*z", ("1", "0", None), ("0", "2", 1j), True),
        ("z", ("1", "0", 3.14159265359, True), ("0", "-1", -3.14159265359j, True), True),
        ("z", ("1", "0", 3.14159265359, True), ("-3141592653589793/1000000000000000", "0", -3.14159265359), False),
        ("z", ("1", "0", 1), ("-" + NEARLY_ONE, "0", -1), False),
        ("2*z", ("1", "0", None), ("2", "0", 1), True),
        (f"{NEARLY_ONE}*z", ("1", "0", None), ("-1", "0", -1), False),
        ("2 - exp(z^3)", (*ZERO, LOG2 ** (1 / 3)), (*ZERO, LOG2 ** (1 / 3) * CUBE), True),
        (f"2 - exp(z^3 + {TINY}*z)", (*ZERO, LOG2 ** (1 / 3)), (*ZERO, LOG2 ** (1 / 3) * CUBE), False),
        ("2 - exp(z)", (*ZERO, LOG2 + 6.28318530718j), (*ZERO, LOG2 - 6.28318530718j), True),
        ("2*cos(z) - 1", (*ZERO, 1.0471975512), (*ZERO, -1.0471975512), True),
        (f"2*cos(z) - 1 + {TINY}*sin(z)", (*ZERO, 1.0471975512), (*ZERO, -1.0471975512), False),
        ("sinh(z)", ("1", "0", 0.88137358702), ("-1", "0", -0.88137358702), True),
        ("sinh(z)", ("1", "0", 0.88137358702), ("-" + NEARLY_ONE, "0", -0.88137358702), False),
        ("1 + z + z^2 + z^3 + z^4", (*ZERO, mpmath.expjpi(0.4)), (*ZERO, mpmath.expjpi(0.8)), True),
        (f"1 + z + z^2 + z^3 + (1 + {TINY})*z^4", (*ZERO, mpmath.expjpi(0.4)), (*ZERO, mpmath.expjpi(0.8)), False),
        ("1 + z + z^2", ("1", "0", None), (*ZERO, CUBE), True),
        ("1 + z + z^2", (NEARLY_ONE, "0", None), (*ZERO, CUBE), False),
    ],
)
def test_a_tie_needs_a_proof(text, one, other, is_tied):
    found, points = circles(text, one, other)
    assert abs(points[0].ball).overlaps(abs(points[1].ball))
    assert found.are_tied(*points) == is_tied


def test_a_point_is_real_only_if_its_value_is():
    found, (real,) = circles("exp(z)", ("2", "0", LOG2))
    assert found.conjugate(real) is real
    found, (near,) = circles("exp(z)", ("2", f"1/{10**30}", LOG2))
    assert near.ball.imag.contains(0) and found.conjugate(near) is None


def test_an_image_has_the_same_node_and_the_turned_value():
    found, (one, other) = circles("z + z^2", ("2", "0", 1), ("1", "0", None))
    other.value = one.value
    assert found.is_image(one, one, fmpq(0), False) and not found.is_image(one, other, fmpq(0), False)
    found, (one, other) = circles("z", ("1", "0", 3.14159265359, True), (f"314159265359/{10**11}", "0", 3.14159265359))
    other.value = other.value._replace(re=one.value.re, im=one.value.im)
    assert not found.is_image(one, other, fmpq(0), False) and not found.are_tied(one, other)
    assert found.number(one) is None
    # A turn by a third multiplies the value by a cube root of 1, which no Gaussian rational is.
    found, (one, other) = circles("z + z^4", ("2", "0", 1), ("-1", "1732050807569/1000000000000", CUBE))
    other.value = one.value
    assert not found.is_image(one, other, fmpq(1, 3), False)


def test_a_ball_that_meets_two_roots_is_neither():
    found, (one, other) = circles("z^2 - 2", (*ZERO, 1.41421356237), (*ZERO, -1.41421356237))
    one.ball = one.ball.union(other.ball)
    assert found.number(one) is None and not found.is_image(one, other, fmpq(0), False)


def test_two_roots_in_one_square_are_not_identified():
    found, (point,) = circles("exp(z) + exp(-z)", ("3", "0", 0.96242365012))
    assert is_injective(point.node, point.ball, point.ball, found.budget)
    assert not is_injective(point.node, point.ball, -point.ball, found.budget)


def test_the_squared_modulus_of_an_explicit_point():
    _, (plain, scaled) = circles("5*z", ("2", "-3", None), ("2", "-3", (0.4 - 0.6j) * mpmath.pi, True))
    assert squared_modulus(plain) == (13, False) and squared_modulus(scaled) == (fmpq(13, 25), True)
    _, (point,) = circles("z^2", ("4", "0", 2))
    assert squared_modulus(point) is None


def test_multiples_of_pi_tie_by_their_squares_alone():
    found, points = circles("z", ("5", "0", None, True), ("3", "4", None, True))
    assert found.are_tied(*points)


@pytest.mark.parametrize("w", [0, 1, -1, 2j, -2j, 1j, -1j, 2 - 3j], ids=str)
def test_a_turned_value(w):
    def exact(z):
        return ExactValue(fmpq(int(z.real)), fmpq(int(z.imag)), True)

    for quarters in range(-2, 7):
        assert turned_value(exact(w), fmpq(quarters, 4), False) == exact(w * 1j**quarters)
        assert turned_value(exact(w), fmpq(quarters, 4), True) == exact(w.conjugate() * 1j**quarters)
    assert turned_value(exact(w), fmpq(1, 3), False) == (None if w else exact(0))


def test_a_square_that_is_not_clear_shows_nothing():
    found, (point,) = circles("z/(2 - z)", ("1", "0", 1))
    assert not is_injective(point.node, point.ball, acb(3), found.budget)


def test_a_chain_of_ties_joins_two_classes():
    found, points = circles("z", *[(str(k), "0", None) for k in range(1, 6)])
    a, b, c, d, e = points
    links = [{a, c}, {b, c}, {c, d}]
    found.ties = lambda one, other: {one, other} in links
    assert found.classes == [{a, b, c, d}, {e}] and found.are_tied(a, d) and not found.are_tied(a, e)


def test_points_of_different_moduli_do_not_tie():
    found, points = circles("z", ("1", "0", None), ("2", "0", None))
    assert not found.are_tied(*points)


def test_no_tie_is_proved_past_the_budget():
    found, points = circles("1 + z + z^2", ("1", "0", None), (*ZERO, CUBE))
    found.budget.effort = 0
    assert not found.are_tied(*points)


@pytest.mark.parametrize("place", ["1", "-1"])
def test_a_point_with_no_equation_ties_to_no_algebraic_one(place):
    places = (place, "0", None), ("1175201193643801/1000000000000000", "0", 1)
    for order in (places, places[::-1]):
        found, points = circles("sinh(z)", *order)
        assert not found.are_tied(*points)


@pytest.mark.parametrize(
    ("text", "value", "turned", "turn"),
    [
        ("z^3", ("2", "11"), ("-11", "2"), fmpq(1, 12)),
        ("z^3", ("2", "11"), ("11", "-2"), fmpq(-5, 12)),
        ("z^3 + z^13/10^30", ("2", "11"), ("-2", "-11"), fmpq(1, 2)),
    ],
)
def test_a_turn_of_z_turns_the_value_by_its_weight(text, value, turned, turn):
    """Both nodes are 2 + 11i at or very near 2 + i."""
    near = (2 + 1j) * complex(mpmath.expjpi(2 * float(turn)))
    found, (one, other) = circles(text, (*value, 2 + 1j), (*turned, near))
    assert found.is_image(one, other, turn, False) and found.is_turned(one, other, False)


def test_a_turn_alone_ties_points_that_are_not_mirror_images():
    """Nor are they opposite: the turn is by a quarter."""
    near = complex(mpmath.sqrt(mpmath.asinh(1 + 1j)))
    found, points = circles("sinh(z^2)", ("1", "1", near), ("-1", "-1", 1j * near))
    assert found.are_tied(*points)


def test_points_without_a_node_are_conjugate_only_if_their_values_are():
    places = ("1", "2", None), ("1", f"-{2 * 10**90 + 1}/{10**90}", None), ("1", f"-{2 * 10**90 - 1}/{10**90}", None)
    found, points = circles("z", *places, ("1", "-2", None))
    assert points[0].ball.conjugate().overlaps(points[1].ball) and found.conjugate(points[0]) is points[3]


def test_the_algebraic_number_of_a_point():
    found, (point,) = circles("2*z^2", ("2", "3", complex(mpmath.sqrt(1 + 1.5j))))
    number = found.number(point)
    assert number.minimal == fmpq_poly([fmpq(13, 4), 0, -2, 0, 1]) and number.ball.overlaps(point.ball)
    assert abs(acb_poly(number.minimal)(number.ball)) < arb(10) ** -40
    found, (point,) = circles("z", ("1", "0", None, True))
    assert found.equation(point) is None


@pytest.mark.parametrize(("text", "value"), [("z^200", "1"), ("2^400*z^100", str(2**400))])
def test_a_large_equation_is_not_factored(text, value):
    found, (point,) = circles(text, (value, "0", 1))
    assert found.equation(point) is None
