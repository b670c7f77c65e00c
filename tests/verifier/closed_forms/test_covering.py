"""The squares miss no singularity and no cut (spec/closed-forms.md, The disk, Covering)."""

import json
from cmath import rect
from types import SimpleNamespace

import pytest
from closed_form_drafts import (
    about,
    admitted,
    made,
    pole_at,
    rejected,
)
from flint import acb, arb
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import Rejection, check
from certdf.verifier.closed_forms.covering import Disk, Square, cover
from certdf.verifier.closed_forms.principal_values import NotAnalytic
from certdf.verifier.kernel.budget import Budget


@pytest.mark.parametrize(
    "text",
    [
        "1/(1-z)/(2-exp(z))",  # a nearer pole
        "1/(1-z)/(1+2*z^2)",  # a nearer complex one
        "sqrt(1+4*z^2)/(1-z)",  # a nearer branch point
        "1/(1-z)/(1+z)",  # another on the circle
        "1/(1-z)/(7-5*z)",  # one between the point and the radius
        "1/(1-z)/(1000-1001*z)",  # one that would hide in a large local disk
        "1/(1-z)/(1-1000*z)",  # or in the origin's
        "log(exp(4*z))/(1-z)",  # the principal logarithm jumps, and is the wrong branch beyond
    ],
)
def test_a_singularity_or_a_cut_is_left_out(text):
    rejected(about(text, pole_at("1", "3/2")), "not shown to be analytic")


def test_a_wrong_branch_at_the_point():
    """The root is 1 - 2z, so the residue has the other sign than the principal root gives."""
    rejected(about("sqrt((1-2*z)^2)/(1-z)", pole_at("1", "3/2")), "not shown to be analytic")


def test_a_pole_exactly_on_the_edge_of_the_disk():
    """Its share is not O((3/4)^n). At this precision, 4/3 rounds down by more than the size of the smallest square."""
    claim = pole_at(f"1/{2**60}", "4/3")
    claim["analysis"]["precision"] = 1
    claim["shares"][0]["rate"] = {"re": str(2**60), "im": "0", "rad": "1"}
    assert check(json.dumps(about("1/(1-2^60*z) + 1/(5-3*z)^2", claim))).verdict == "proved"
    rejected(about("1/(1-2^60*z) + 1/(4-3*z)^2", claim), "not shown to be analytic")


def test_a_pole_of_a_high_order_needs_few_squares():
    method = check(json.dumps(made("1/(2-exp(z))^10"))).method
    assert int(method.split("; ")[1].split()[0]) < 1000


@pytest.mark.parametrize("radius", [0.29, 2.71])
def test_the_squares_cover_all_but_the_inner_half_of_a_local_disk(monkeypatch, radius):
    def evaluate(_, algebra):
        if (half := float(algebra.z.real.rad())) > radius / 12:
            raise NotAnalytic("too wide")
        squares.append((complex(algebra.z.mid()), half))

    monkeypatch.setattr("certdf.verifier.closed_forms.covering.evaluate", evaluate)
    squares, f, centre = [], SimpleNamespace(budget=Budget(1)), radius * (0.3 + 0.2j)
    count = cover(f, arb(radius), [Disk(acb(centre), arb(0.7 * radius))])
    edges = [c + rect(r * radius, turn / 30) for c, r in ((0, 0.999), (centre, 0.351)) for turn in range(189)]
    for z in edges:
        assert any(max(abs((z - c).real), abs((z - c).imag)) <= half for c, half in squares)
    assert count == len(squares)
    assert all(0.2 * radius < abs(c - centre) and abs(c) < 1.2 * radius for c, _ in squares)


def test_a_square_is_left_out_only_with_its_corners():
    """Its corners are at the distances 2√2 and 4√2 from 0."""
    square = Square(acb(3, 3), arb(1))
    assert square.is_beyond(arb(2.7)) and not square.is_beyond(arb(2.83))
    assert square.is_in_inner_half(Disk(acb(0), arb(11.6))) and not square.is_in_inner_half(Disk(acb(0), arb(11.3)))


def test_the_quarters_of_a_square():
    quarters = {(complex(centre), float(half)) for centre, half in Square(acb(1, 7), arb(4)).quarters()}
    assert quarters == {(-1 + 5j, 2), (-1 + 9j, 2), (3 + 5j, 2), (3 + 9j, 2)}


@pytest.mark.parametrize("sign", ["+", "-"])
def test_a_pole_in_a_small_disk_is_met(sign):
    f = admitted(lambda d: d.divide(d.in_z("1"), d.in_z(f"100*z {sign} 1"))).nodes[-1]
    disks = [Disk(acb(0), arb(0.001))]
    assert cover(f, arb(0.004), disks) == 1
    with pytest.raises(Rejection, match="not shown to be analytic"):
        cover(f, arb(0.011), disks)
