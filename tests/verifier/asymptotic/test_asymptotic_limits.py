"""Certificates that ask for too much (spec/asymptotic.md, Limits)."""

import pytest
from flint import ctx
from handwritten import stopped
from handwritten_expansions import ball, catalan_expansion, changed, family
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import BeyondLimit


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("analysis.start", 10**17),
        ("analysis.ramification", 10**17),
        ("analysis.precision", 10**17),
        ("analysis.families.0.vanishing", 10**17),
        ("analysis.families.0.series", [[["1"]]] * 100),
        ("analysis.families.0.series", [[["1"]] * 2000]),
        ("analysis.families.0", family(4, "1" + "0" * 100_000, [1], 1000)),
        ("analysis.families.0", family([0, 1], 0, [1], 10, field=[-2] + [0] * 99 + [1])),
        ("at", {"index": "1" + "0" * 1000, "ball": ball(0, "1")}),
        ("at", {"index": "1000", "ball": ball(0, "1e" + "9" * 200)}),
        ("error.bound", "1e" + "9" * 30),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_too_much_work(path, value):
    precision = ctx.prec
    stopped(changed(catalan_expansion(), path, value), "past the limit", BeyondLimit)
    assert ctx.prec == precision


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("analysis.depth", "9" * 5000),
        ("analysis.families.0", family(4, "-" + "9" * 5000, [1], 1)),
        ("error.order", 10**17),
    ],
    ids=["depth", "exponent", "order"],
)
def test_huge_exponents_give_no_finite_bound(path, value):
    stopped(changed(catalan_expansion(), path, value), "too slowly|independent|smaller order")
