"""The matrices of steps against Arb's functions, and steps whose sums prove nothing."""

from fractions import Fraction

import pytest
from flint import acb, acb_mat, arb, ctx
from handwritten import stopped, verified
from handwritten_routes import (
    DIVERGES,
    EXP,
    OUTSIDE,
    apply,
    basis,
    claim_of,
    either_method,
    function,
    gauss,
    loop_around_i,
    oracle_precision,  # noqa: F401
    real,
    root,
    route,
    step,
    transition,
    value,
    walk,
)

from certdf.verifier import BeyondLimit
from certdf.verifier.numerical import tuning
from certdf.verifier.numerical.tuning import magnitude


@either_method
@pytest.mark.parametrize("centre", ["start", "end", "middle"])
def test_each_kind_of_step(centre, splitting):
    z = acb(-2, 1)
    start, end = [acb_mat([at.airy()[::2], at.airy()[1::2]]) for at in (acb(1), z)]
    way = walk([1, -2 + 1j], 2, centre, splitting=splitting)
    assert "Dz^2 - z along 1 -> -2 + I" in claim_of(transition(["-z", "0", "1"], way, (end * start.inv()).tolist()))


@either_method
def test_monodromy(splitting):
    assert "along 0 -> 1 + I -> 2*I -> -1 + I -> 0" in claim_of(loop_around_i(splitting=splitting))


@either_method
def test_gauss_connection_formula(splitting):
    a, b, c = "1/3", "1/5", "1/2"

    def column(a, b, c):
        turn = acb(a + b - c).exp_pi_i()
        singular = (a + b - c).gamma() / a.gamma() / b.gamma() * turn
        return [c.gamma() * singular, c.gamma() * (c - a - b).gamma() / (c - a).gamma() / (c - b).gamma()]

    x, y, w = map(real, (a, b, c))
    matrix = zip(column(x, y, w), column(x - w + 1, y - w + 1, 2 - w), strict=True)
    way = walk([0, 1], 2, first="start", last="end", splitting=splitting)
    text = claim_of(transition(gauss(a, b, c), way, matrix, basis(0, "1/2"), basis("-1/30", 0)))
    assert "1, z^(1/2)\n" in text and "(z - 1)^(-1/30), 1\n" in text


@either_method
@pytest.mark.parametrize("order", [1, 3])
def test_exponents_that_differ_by_an_integer_and_force_a_logarithm(order, splitting):
    """Y_n has z^-n and no other monomial but z^n, on which its coefficient is known."""
    z, pi, half = acb(1, 1), arb.pi(), arb(2) ** order
    first, second = [[f(order), (f(order - 1) - f(order + 1)) / 2] for f in (z.bessel_j, z.bessel_y)]
    shift = (2 * arb(2).log() + arb(1).digamma() + arb(order + 1).digamma()) / pi
    regular = [j * half * arb.fac_ui(order) for j in first]
    singular = [-(y + shift * j) * pi / half / arb.fac_ui(order - 1) for j, y in zip(first, second, strict=True)]
    way = route([0, 1 + 1j], step(None, 1, terms=60, splitting=splitting))
    matrix = zip(singular, regular, strict=True)
    assert f"z^(-{order})" in claim_of(transition([f"z^2 - {order**2}", "z", "z^2"], way, matrix, basis(-order, order)))


@either_method
@pytest.mark.parametrize(
    ("square", "near", "spelling"),
    [(2, [("1.4", "0"), ("-1.4", "0")], "z^sqrt(2), z^(-sqrt(2))"), (-1, [("0", "1"), ("0", "-1")], "z^I, z^(-I)")],
)
def test_irrational_and_complex_exponents(square, near, spelling, splitting):
    def column(nu):
        z, unit = acb(-2), 2**nu * (nu + 1).gamma()
        return [unit * z.bessel_j(nu), unit * (z.bessel_j(nu - 1) - z.bessel_j(nu + 1)) / 2]

    nu, operator = acb(square).sqrt(), [f"z^2 - {square}".replace("- -", "+ "), "z", "z^2"]
    way = route([0, -2], step(-1, "1/2", splitting=splitting), step(None, 1, "middle"))
    start = basis(*[root([-square, 0, 1], *parts) for parts in near])
    assert spelling in claim_of(transition(operator, way, zip(column(nu), column(-nu), strict=True), start))


@either_method
def test_an_algebraic_point_with_an_exponent_in_its_field(splitting):
    """The solution is ((z - s)/(z + s))^(1/(2s)), for s = sqrt(2)."""
    s, exponent = arb(2).sqrt(), root([-1, 0, 8], "0.35")
    way = route([0, root([-2, 0, 1], "1.4")], step(1, "7/10", "middle"), step(None, 1, "end", splitting=splitting))
    entry = (acb(-1) * 2 * s) ** (-1 / (2 * s))
    text = claim_of(transition(["-1", "z^2 - 2"], way, [[entry]], end=basis(exponent)))
    assert "(z - sqrt(2))^(1/4*sqrt(2))" in text


@either_method
def test_short_steps_to_a_point_with_many_digits(splitting):
    with ctx.workprec(1100):
        nearby = [Fraction(int((arb.pi() * 2**bits).floor().unique_fmpz()), 2**bits) for bits in (8, 64, 512)]
        hints = zip(nearby, (260, 140, 22), strict=True)
        steps = [step(to, "1", terms=terms, inverse=1, splitting=splitting) for to, terms in hints]
        way = route([0, apply("Pi")], *steps, step(None, 1, terms=4, inverse=1, splitting=splitting))
        assert "0 -> Pi" in claim_of(transition(["1", "0", "1"], way, [[-1, 0], [0, -1]], rad="1e-290", precision=1100))


def test_many_steps():
    way = walk([0, 8], 512, "start", terms=16, inverse=1)
    assert "512 steps" in verified(transition(["-1", "1"], way, [[arb(8).exp()]], rad="1e-30")).method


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


def test_a_step_across_an_apparent_point_has_no_bound():
    stopped(transition(["-1", "z"], route([1, -1], step(None, 1)), [[1]], apparent=[[0, 1]]), DIVERGES)


def test_a_step_whose_matrix_may_be_singular():
    way = route([10, 0], step(None, 1, "end", terms=15))
    stopped(transition(["1", "1"], way, [[0]], rad="1"), "not shown to be invertible")


@pytest.mark.parametrize("sign", [1, -1])
def test_sums_that_divide_by_a_ball_around_0(sign):
    """The exponents 0 and ±(5 + 10^-200) are too close to a resonance for this precision."""
    exponent = sign * (5 + Fraction(1, 10**200))
    operator, start = ["1", str(1 - exponent), "z"], basis(0, exponent)
    certificate = transition(operator, route([0, 1], step(None, 1, terms=30)), [[0, 0], [0, 0]], start, precision=1)
    stopped(certificate, "the sums are not finite")


def test_terms_that_are_not_finite_at_a_high_precision():
    big = 10**2000
    operator, start = [str(big), str(-4 * big - 1), f"{big}*z"], basis(0, f"{5 * big + 1}/{big}")
    certificate = transition(operator, route([0, 1], step(None, 1, terms=300)), [[0, 0], [0, 0]], start, precision=1600)
    stopped(certificate, "the sums are not finite")


@pytest.mark.parametrize("splitting", [False, True])
def test_guard_bits_grow_with_the_cancellation_up_to_the_limit(splitting, monkeypatch):
    way = route([0, -200], step(None, 1, terms=700, splitting=splitting))
    certificate = transition(EXP, way, [[0]], rad="1e-40")
    assert verified(certificate).verdict == "proved"
    monkeypatch.setattr(tuning, "PRECISION", tuning.PRECISION._replace(size=100))
    stopped(certificate, "the precision in bits", BeyondLimit)


def test_the_magnitude_of_a_bound():
    assert [magnitude(bound) for bound in (arb(1000), arb(3 * 2**50), arb(600, 500))] == [10, 52, 11]
    assert magnitude(arb(0)) < -(10**9)
