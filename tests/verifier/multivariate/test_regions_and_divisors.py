"""Regions and divisors against brute force over boxes (spec/multivariate.md, Regions and Divisors)."""

import random
from itertools import product

import pytest
import sympy
from handwritten_terms import TermDraft

from certdf.verifier import BeyondLimit
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.multivariate.divisors import is_never_zero
from certdf.verifier.multivariate.regions import Linear, Region, composed

BOX = list(product(range(-3, 4), repeat=3))
WALLS = [Linear(tuple(sign * (i == j) for j in range(3)), 3) for i in range(3) for sign in (1, -1)]


def value(form, point):
    return form.offset + form.slopes[0] * point[0] + form.slopes[1] * point[1] + form.slopes[2] * point[2]


def any_form(rng):
    return Linear(tuple(rng.randint(-3, 3) for _ in range(3)), rng.randint(-6, 6))


def difference_form(rng):
    """For these, elimination is exact over the integers."""
    scale = rng.randint(1, 3)
    return Linear(tuple(rng.sample([scale, -scale, 0, 0], 3)), rng.randint(-5, 5))


@pytest.mark.parametrize("draw", [difference_form, any_form])
def test_regions_against_their_points(draw):
    rng, seen = random.Random(1), set()
    for _ in range(80):
        forms, other = [draw(rng) for _ in range(rng.randint(1, 4))], draw(rng)
        region = Region(Budget(1), WALLS + forms)
        values = [value(other, p) for p in BOX if all(value(form, p) >= 0 for form in forms)]
        shown = region.is_empty, region.implies(other), region.misses(other)
        true = not values, all(v >= 0 for v in values), 0 not in values
        assert shown == true if draw is difference_form else all(t for s, t in zip(shown, true, strict=True) if s)
        seen.add(shown)
    assert {(True, True, True), (False, True, True), (False, False, True), (False, False, False)} <= seen


def test_each_derived_form_is_tightened():
    """y = 2x and y = 2z + 1 meet only off the lattice."""
    lines = [Linear((2, 0, -1), 0), Linear((0, 2, -1), 1)]
    assert Region(Budget(1), [*lines, *(form.times(-1) for form in lines)]).is_empty


def test_substitutions_against_their_points():
    rng = random.Random(2)
    for _ in range(40):
        form, point = any_form(rng), rng.choice(BOX)
        first, second = (tuple(any_form(rng) for _ in range(3)) for _ in range(2))
        middle = [value(image, point) for image in second]
        assert form.at(composed(first, second)).value(point) == value(form, [value(image, middle) for image in first])
        (moved,) = Region(Budget(1), [form]).at(second).forms
        assert (value(moved, point) >= 0) == (value(form, middle) >= 0)


def test_the_limits_of_an_elimination():
    fan = [Linear((i, sign), 0) for i in range(80) for sign in (1, -1)]
    for forms, limit in [(fan, "number of inequalities"), ([Linear((1, 2**256), 0)], "size in bits")]:
        with pytest.raises(BeyondLimit, match=limit):
            Region(Budget(1), forms).implies(Linear((1, 0), 0))
    with pytest.raises(BeyondLimit, match="number of inequalities"):
        Region(Budget(1), [Linear((1, 0), 0)] * 5001)


def never_zero(polynomial, region, draft=None):
    draft = draft or TermDraft("a")
    (term,) = draft.admitted(polynomial)
    return is_never_zero(term.space, term["value"].numerator, draft.region(term.space, region))


@pytest.mark.parametrize(
    ("polynomial", "region"),
    [
        ("-3", ""),
        ("a^2 + x", ""),
        ("2*n + 4*m + 1", ""),
        ("n - m", "n >= m + 1"),
        ("n + 1", "n <= -2"),
        ("6*n*m + 4*n + 3*m + 2", ""),
        ("n + a", ""),
        ("n*x + m", "m >= 1"),
        ("n*x + m", "n >= 1"),
        ("n*a + n*m*x + x", "m >= 0, n >= 0"),
        ("n^2 - 2", ""),
        ("n^2 - 4*n*m + 4*m^2 - 3", ""),
        ("n*m + 1", "n >= 0, m >= 0"),
        ("n*m - 1", "n >= 2, m >= 1"),
        ("n*m - 1", "n <= 0, m >= 0"),
        ("n*m - m^2 + 1", "n >= m, m >= 0"),
        ("n*m + 1", "n >= k, m >= 0, k >= 0"),
        ("n*m + 1", "n >= 0, n <= 9, m >= 0, k >= 0"),
        ("n^2 - m^2 + 1", "n >= m, n >= -m"),
        ("n^2 - m^2 - n + m + 1", "n >= m, n >= 1 - m"),
        ("m*k + 1", "m >= 0, k >= 0"),
    ],
)
def test_each_row_of_the_table_of_divisors(polynomial, region):
    assert never_zero(polynomial, region)


@pytest.mark.parametrize(
    ("polynomial", "region", "root"),
    [
        ("0", "", (0, 0)),
        ("n", "n >= 0", (0, 0)),
        ("n - 30", "n >= 0", (30, 0)),
        ("2*n + 3*m + 1", "", (1, -1)),
        ("2*n^2 - 5*n - 3", "n >= 0", (3, 0)),
        ("n*a + m*x", "n >= 0, m >= 0", (0, 0)),
        ("n*a - a + m*x", "n >= 1, m >= 0", (1, 0)),
        ("n*a - 2*a", "n >= 1", (2, 0)),
        ("n^2 + m^2", "n >= 0, m >= 0", (0, 0)),
        ("n^2 + m", "n >= 0, m >= 0", (0, 0)),
        ("n^2 - 61*m^2 - 1", "n >= 2, m >= 1", (1766319049, 226153980)),
        ("n*m + 1", "n >= 0", (1, -1)),
        ("n*m + 1", "n >= -1, m >= 0", (-1, 1)),
        ("n*m + 1", "n >= k, m >= 0", (-1, 1, -1)),
        ("n*m + 1", "n + m >= 0, n + m <= 0", (1, -1)),
        ("n*m - 1", "n >= 1, m >= 1", (1, 1)),
        ("n*m - 1", "n >= 1, m >= 1, n <= 9, k >= 0", (1, 1, 0)),
        ("n^2 - 3*m^2 + m - 1", "n >= 2*m + 1, m >= 0", (1, 0)),
        ("n^2 - m^2 - 1", "n >= m + 1, n >= 1 - m", (1, 0)),
        ("n^2 - m^2 + 2*n - 3", "n >= m, n >= -m", (1, 0)),
        ("n^2 + 2*n*m + m^2 + k^2 - 2", "", (1, 0, 1)),
    ],
)
def test_a_divisor_with_a_root(polynomial, region, root):
    point = dict(zip("nmk", root, strict=False))
    assert sympy.sympify(polynomial).subs(point) == 0
    assert all(sympy.sympify(text).subs(point) for text in region.split(",") if text)
    assert not never_zero(polynomial, region)


@pytest.mark.parametrize(
    ("polynomial", "shown"),
    [
        ("c0 - 1", True),
        ("n + c0", True),
        ("n^2 - c1^2", True),
        ("m - c0", True),
        ("2*n + 3*m + c0", True),
        ("2*n*c0 + 4*m*c0 + 2*c0 + 1", True),
        # With a constant, only a line is looked at.
        ("n*c0 + m", False),
        ("n*m + c1", False),
        # This is (m + k·√2)(n + √2), a line times something that is no scalar.
        ("n*m + m*c0 + n*k*c0 + 2*k", False),
        ("n*x + m*c0", False),
        ("n + x*c0", False),
    ],
)
def test_a_divisor_with_a_constant(polynomial, shown):
    d = TermDraft()
    d.sqrt("2"), d.constant("exp", "1")
    assert never_zero(polynomial, "", d) == shown


@pytest.mark.parametrize("polynomial", ["{}", "n + {}", "2*n + 3*m + 1 + {}", "3*n + 2*m + 1 + {}"])
def test_a_divisor_whose_constants_hide_a_root(polynomial):
    d = TermDraft()
    with pytest.raises(BeyondLimit, match="very near 0"):
        never_zero(polynomial.format(d.hidden_zero()), "", d)


def test_a_slope_that_is_0_in_disguise():
    d = TermDraft()
    d.hidden_zero()
    with pytest.raises(BeyondLimit, match="very near 0"):
        never_zero("n*c0^2 + n*c1^2 - n + m", "", d)


def test_random_divisors_against_their_values():
    rng, accepted = random.Random(3), 0
    powers, plane = [(2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0)], list(product(range(-7, 8), repeat=2))
    for _ in range(250):
        weights = [rng.choice([0, 0, 1, 1, 2, 3, -1, -2]) for _ in powers]
        text = " + ".join(f"{c}*n^{i}*m^{j}" for c, (i, j) in zip(weights, powers, strict=True)).replace("+ -", "- ")
        forms = [[rng.randint(-1, 2), rng.randint(-1, 2), 0, 0, rng.randint(-2, 2)] for _ in range(rng.randint(2, 3))]
        if never_zero(text, forms):
            accepted += 1
            for n, m in plane:
                if all(a * n + b * m + c >= 0 for a, b, _, _, c in forms):
                    assert sum(c * n**i * m**j for c, (i, j) in zip(weights, powers, strict=True)), (text, forms)
    assert 40 < accepted < 200
