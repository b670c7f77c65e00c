"""The claim `integral`. Each forged ball is right for the series, so one side condition fails."""

import json

import pytest
from continued_formulas import claiming, continued, integral
from handwritten_routes import (
    apply,
)

from certdf.verifier import Rejection, check


def test_an_integral_states_itself():
    theorem = check(integral("1/sqrt(1 - z^2)", "0, 1", "0, -1"))
    assert theorem.statement.startswith("integral(1/sqrt(1 - z^2), z, -1, 1) lies in 3.1415926536 +/- 1e-10\n")
    assert (theorem.data["path"], theorem.data["minus"], theorem.data["continued"]) == (["0", "1"], ["0", "-1"], [])


@pytest.mark.parametrize(
    ("formula", "upper", "lower", "share", "reason"),
    [
        ("1/z^2", "0, 1", "0, -1", None, "pole at 0"),
        ("1/z^2", "0, Pi", "0, -1", None, "pole at 0"),
        ("1/z^2", "0, 1 + I", "0, -1 - I", None, "pole at 0"),
        ("1/(1 - z)", "0, 2 + I", "0, 2 - I", None, "not on one line"),
        ("1/(1 - z)", "0, Pi + I", "0, Pi - I", None, "not shown to be on one line"),
        ("1/(1 - z)", "0, I, 2", "0", None, "not straight"),
        ("1/(1 - z)", "0, 1/2, 2 + I", "0, 1/2, 2 - I", "1/2", "does not join"),
        ("1/(1 - z)", "0, 1/2, Pi + I", "0, 1/2, Pi - I", "1/2", "does not join"),
        ("1/(1 - z)", "0, I, 2*I, 2 + I", "0, I, -2 + I", "1/2", "does not join"),
        ("exp(z)", "0, 3, 2", "0, 3, 1", "2", "strictly between"),
        ("sqrt(z^2)", "0, 1", "0, -1", None, "this side of 0"),
        ("sqrt((1 - z)^2)", "0, 2", "0", None, "cut near 1"),
        ("sqrt((1 - z)^2)", "0", "0, 2", None, "cut near 1"),
        ("integral(1/(1 + z^2), z)", "0, 1 + I, 1", "0, 1 + I, 1 + 2*I", "1/2", "another way"),
    ],
)
def test_a_forged_integral_is_rejected(formula, upper, lower, share, reason):
    with pytest.raises(Rejection, match=reason):
        check(integral(formula, upper, lower, share))


def test_the_node_of_an_integral_is_an_antiderivative():
    with pytest.raises(Rejection, match="not an integral"):
        check(claiming(continued("exp(z)", "0, 1", "0"), kind="integral", share=None))


def test_an_integral_needs_its_ball_and_its_start():
    data = json.loads(integral("exp(z)", "0, 1", "0"))
    with pytest.raises(Rejection, match="does not contain"):
        check(claiming(data, ball={"re": "1.7", "im": "0", "rad": "0.01"}))
    with pytest.raises(Rejection, match="does not start at 0"):
        check(claiming(data, minus={"path": [apply("Pi")], "steps": []}))


def test_a_sum_is_continued_if_one_bound_is_outside_its_disk():
    """The sum diverges on a part of the segment, so the statement must not call this its integral."""
    theorem = check(integral("sum(z^n, n, 0, oo)", "0, 1/2", "0, -2"))
    assert theorem.data["continued"] == ["sum"] and "are continued from 0 along" in theorem.statement
