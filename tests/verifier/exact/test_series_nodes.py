"""Series: Laurent arithmetic against direct sums, and forgeries at the edges of the conditions."""

import pytest
from flint import fmpq
from handwritten import Draft, stopped, verified


@pytest.fixture
def d():
    return Draft("x")


def proved(certificate):
    return verified(certificate).verdict == "proved"


def geometric(d, ratio, low):
    """The sum of (ratio·z)^n over n >= low, and its first terms."""
    return d.generating(d.named("geometric", str(ratio)), low), {n: fmpq(ratio) ** n for n in range(low, low + 16)}


def product(one, other):
    terms = {}
    for i, a in one.items():
        for j, b in other.items():
            terms[i + j] = terms.get(i + j, 0) + a * b
    return terms


def has_each_term(d, node, terms, low):
    """Each index has a certificate of its own, so that no term is left over from an earlier one."""
    return all(proved(d.terms(node, [terms.get(n, 0)], n)) for n in (low - 1, low, low + 1, low + 4))


@pytest.mark.parametrize(("left", "right"), [(-2, -3), (-2, 1), (3, -1)])
def test_a_product_of_series_with_poles(d, left, right):
    (f, one), (g, other) = geometric(d, 2, left), geometric(d, 3, right)
    assert has_each_term(d, d.multiply(f, g), product(one, other), left + right)


@pytest.mark.parametrize(("above", "below"), [(-2, -3), (-2, 1), (0, 3), (2, 2)])
def test_a_quotient_of_series_with_poles(d, above, below):
    (f, one), (g, _) = geometric(d, 2, above), geometric(d, 3, below)
    inverse = {-below: fmpq(3) ** -below, 1 - below: -(fmpq(3) ** (1 - below))}
    assert has_each_term(d, d.divide(f, g, below), product(one, inverse), above - below)


@pytest.mark.parametrize("low", [-2, 2])
def test_a_cube_of_a_series_with_a_pole_or_a_zero(d, low):
    f, terms = geometric(d, 2, low)
    assert has_each_term(d, d.power(f, 3), product(terms, product(terms, terms)), 3 * low)


def test_the_derivative_of_the_variable(d):
    assert proved(d.identity(d.derivative(d.in_z("z")), d.in_z("1"), ["1"]))
    for wrong in ("0", "2"):
        d = Draft()
        stopped(d.identity(d.derivative(d.in_z("z")), d.in_z(wrong), ["1"]), "does not annihilate")


@pytest.mark.parametrize("side", ["left", "right"])
def test_an_equation_of_either_side_outlives_an_equality(d, side):
    sides = [d.differential(["-1", "1"], ["1"]), d.function("exp")]
    left, right = sides if side == "left" else sides[::-1]
    d.equal(left, right, ["-1", "1"])
    square = d.in_z("z^2")
    assert proved(d.identity(d.compose(left, square, 2), d.function("exp", square, 2), ["-2*z", "1"]))


def test_a_root_of_a_small_negative_coefficient(d):
    stopped(d.terms(d.raised(d.in_z("(z - 1)/(8)"), "1/3"), ["-1/2"]), "not among the constants")


@pytest.mark.parametrize(
    ("p", "q", "is_root"),
    [(1, 64, True), (64, 3, True), (-64, 3, True), (1, 65, False), (65, 2, False), (-65, 2, False), (2, 1, False)],
)
def test_which_powers_have_a_relation(d, p, q, is_root):
    base = d.in_z("z + 1")
    whole = d.power(base, p) if p > 0 else d.divide(d.in_z("1"), d.power(base, -p))
    certificate = d.identity(d.power(d.raised(base, f"{p}/{q}"), q), whole, ["1"])
    if is_root:
        assert proved(certificate)
    else:
        stopped(certificate, "does not annihilate")


def test_a_bessel_function_with_two_orders(d):
    stopped(d.terms(d.function("besselj", upper=["0", "1"]), [1]), "does not take")


def test_an_algebraic_equation_of_degree_one(d):
    assert proved(d.terms(d.algebraic(["-1", "-z + 1"], ["1"]), [1, 1, 1]))


def test_first_terms_that_are_the_whole_root(d):
    assert proved(d.terms(d.algebraic(["-z^2", "0", "1"], ["0", "1"]), [0, 1, 0, 0]))


def test_a_generating_series_whose_recurrence_starts_late(d):
    series = d.generating(d.recurrence(["-1", "1"], {0: "1", 1: "1", 2: "5"}, start=2))
    stopped(d.identity(series, d.divide(d.in_z("1"), d.in_z("-z + 1")), ["1"]), "does not annihilate")


def test_a_generating_series_that_starts_after_its_recurrence(d):
    stopped(d.identity(d.generating(d.named("geometric", "1"), 3), d.in_z("0"), ["1"]), "does not annihilate")


def test_a_generating_series_whose_recurrence_has_a_gap(d):
    series = d.generating(d.recurrence(["-1", "0", "1"], {0: "1", 1: "0"}))
    assert proved(d.identity(series, d.divide(d.in_z("1"), d.in_z("-z^2 + 1")), ["1"]))
