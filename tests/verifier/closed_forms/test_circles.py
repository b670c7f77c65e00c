"""Two singular points tie, or are conjugate, only for a reason (spec/closed-forms.md, Equal moduli)."""

import mpmath
import pytest
from closed_form_drafts import graph_of
from flint import ctx, fmpq

from certdf.verifier.closed_forms.circles import Circles, is_injective
from certdf.verifier.closed_forms.locations import read_location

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
