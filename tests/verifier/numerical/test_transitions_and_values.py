"""True numerical statements are accepted, and printed as checked."""

import json
from fractions import Fraction

import pytest
from flint import acb, acb_mat, arb, ctx
from handwritten import Draft, cassini, mehler, stopped, verified
from handwritten_routes import (
    ATAN,
    ELLIPTIC,
    LOG,
    LOGARITHMIC,
    apply,
    arctangent,
    basis,
    edited,
    elliptic,
    function,
    gauss,
    loop_around_i,
    oracle_precision,  # noqa: F401
    point,
    real,
    root,
    route,
    step,
    transition,
    value,
    walk,
)
from test_certificate_schema import VALIDATOR
from verifier_alone import run_alone

from certdf.certificate.models import CertificateModel

either_method = pytest.mark.parametrize("splitting", [False, True])


def claim_of(certificate):
    theorem = verified(certificate)
    assert theorem.verdict == "proved"
    return theorem.statement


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
def test_logarithms_at_both_ends(splitting):
    lines = claim_of(edited(elliptic(splitting=splitting), "matrix.0.1", {"re": "-0.3", "im": "0", "rad": "2e-2"}))
    first, top, bottom, *rest = lines.splitlines()
    assert first == "the transition matrix of (z - z^2)*Dz^2 + (1 - 2*z)*Dz - 1/4 along 0 -> 1 lies in"
    assert top.endswith(" +/- 1e-40, -0.3 +/- 2e-2]") and " + 2.7725887" in bottom
    assert rest[0] == "where the columns are the solutions at 0 with the monomials log(z), 1"
    assert rest[1].endswith("at 1 on the monomials log(z - 1), 1")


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


def test_a_higher_logarithm_is_divided_by_its_factorial():
    logarithm, start = arb(2).log(), basis((0, 2), (0, 1), 0)
    matrix = [[logarithm**2 / 2, logarithm, 1], [logarithm / 2, 0.5, 0], [(1 - logarithm) / 8, -0.125, 0]]
    certificate = transition(["0", "1", "3*z", "z^2"], route([0, 2], step(None, 1, terms=20)), matrix, start)
    assert "log(z)^2/2, log(z), 1\n" in claim_of(certificate)


@either_method
def test_an_algebraic_point_with_an_exponent_in_its_field(splitting):
    """The solution is ((z - s)/(z + s))^(1/(2s)), for s = sqrt(2)."""
    s, exponent = arb(2).sqrt(), root([-1, 0, 8], "0.35")
    way = route([0, root([-2, 0, 1], "1.4")], step(1, "7/10", "middle"), step(None, 1, "end", splitting=splitting))
    entry = (acb(-1) * 2 * s) ** (-1 / (2 * s))
    text = claim_of(transition(["-1", "z^2 - 2"], way, [[entry]], end=basis(exponent)))
    assert "(z - sqrt(2))^(1/4*sqrt(2))" in text


def test_a_cubic_point_is_printed_as_a_root():
    c = arb(2).root(3)
    way = route([0, root([-2, 0, 0, 1], "1.26")], step(1, "4/5", "middle", 300), step(None, 1, "end"))
    text = claim_of(transition(["-3*z^2", "z^3 - 2"], way, [[-3 * c * c / 2]], end=basis(1)))
    assert "monomials z - root(z^3 - 2, 1.26)\n" in text


def test_a_direction_between_algebraic_points_that_is_exactly_negative():
    """The solution sqrt(z^2 - z + 1), from its upper zero w to w - 1."""
    w = acb(1, arb(3).sqrt()) / 2
    path = [root([1, -1, 1], "0.5", "0.9"), root([1, 1, 1], "-0.5", "0.9")]
    way = route(path, step(point(0, "7/8"), "1/2"), step(None, 1, "middle"))
    entry = acb(0, 1) * (1 - 1 / (2 * w - 1)).sqrt()
    assert "1/2 + 1/2*sqrt(3)*I" in claim_of(transition(["-2*z + 1", "2*z^2 - 2*z + 2"], way, [[entry]], basis("1/2")))


def test_a_direction_between_rational_points_that_is_exactly_negative():
    """The solution sqrt(9z^2 + 1), from i/3 to the left."""
    way = route([point(0, "1/3"), point("-1/4", "1/3")], step(None, 1))
    entry = acb(0, 0.5) * (1 + acb(0, 3) / 8).sqrt()
    assert "(z - 1/3*I)^(1/2)" in claim_of(transition(["-9*z", "9*z^2 + 1"], way, [[entry]], basis("1/2")))


def test_a_path_through_an_apparent_point():
    """The solutions are exp(z) and z + 1, and 0 is apparent."""
    e = arb(2).exp()
    matrix = acb_mat([[e, 2], [e, 1]]) * acb_mat([[1, 0], [1, 1]]).inv()
    way = route(
        [-1, 1], step(-0.5 + 0.5j, "1/4", "middle"), step(1j, "3/8", "middle"), step(0.5 + 0.5j, "3/4", "middle")
    )
    way["steps"].append(step(None, 1, "middle"))
    certificate = transition(["1", "-z - 1", "z"], way, matrix.tolist(), apparent=[[0, 1]])
    assert "along -1 -> 1" in claim_of(certificate)
    stopped(edited(certificate, "apparent", []), "may contain a singular point")


def test_apparent_points_that_are_conjugate_and_have_a_long_gap():
    """The solutions are 1 and (z^2 - 2)^1000."""
    operator = ["0", "-1999*z^2 + 2", "z^3 - 2*z"]
    assert claim_of(transition(operator, route([1]), [[1, 0], [0, 1]], apparent=[[-2, 0, 1], [0, 1]]))


def test_a_path_of_one_point_only_reorders_the_basis():
    certificate = transition(ELLIPTIC, route([1]), [[0, 1], [1, 0]], LOGARITHMIC, LOGARITHMIC[::-1], rad="0")
    assert "[0 +/- 0, 1.0" in claim_of(certificate)


@either_method
def test_short_steps_to_a_point_with_many_digits(splitting):
    with ctx.workprec(1100):
        nearby = [Fraction(int((arb.pi() * 2**bits).floor().unique_fmpz()), 2**bits) for bits in (8, 64, 512)]
        hints = zip(nearby, (260, 140, 22), strict=True)
        steps = [step(to, "1", terms=terms, inverse=1, splitting=splitting) for to, terms in hints]
        way = route([0, apply("Pi")], *steps, step(None, 1, terms=4, inverse=1, splitting=splitting))
        assert "0 -> Pi" in claim_of(transition(["1", "0", "1"], way, [[-1, 0], [0, -1]], rad="1e-290", precision=1100))


def test_every_operation_on_constants():
    half, x = point("1/2"), arb(0.5)
    terms = [apply(op, half) for op in ("exp", "log", "sin", "cos", "tan", "atan", "Gamma", "lambertw")]
    total = apply("divide", apply("power", apply("negate", apply("e")), half), apply("multiply", apply("Pi"), -2))
    for term in terms:
        total = apply("add", total, term)
    number = acb(-arb.const_e()).sqrt() / (-2 * arb.pi())
    number += x.exp() + x.log() + x.sin() + x.cos() + x.tan() + x.atan() + x.gamma() + x.lambertw()
    text = claim_of(value(*function("exp", ["-1", "1"]), route([0, total], step(None, 1)), number.exp()))
    assert text.startswith("the value at (-e)^(1/2)/(Pi*(-2)) + exp(1/2) + log(1/2) + sin(1/2) + cos(1/2) + tan(1/2)")


@either_method
def test_a_value_outside_the_disk(splitting):
    text = claim_of(arctangent(splitting=splitting))
    assert text.startswith("the value at 2 of the series atan(z) at 0 continued along 0 -> 2 lies in 1.107148717")


def test_a_limit_at_a_singular_point():
    a, b, c = "1/3", "1/5", "3/2"
    x, y, w = map(real, (a, b, c))
    number = w.gamma() * (w - x - y).gamma() / (w - x).gamma() / (w - y).gamma()
    way = walk([0, 1], 2, first="start", last="end")
    text = claim_of(value(*function("hypergeom", gauss(a, b, c), upper=[a, b], lower=[c]), way, number))
    assert text.startswith("the limit at 1 of the series hypergeom([1/3, 1/5], [3/2], z) at 0")


def test_a_limit_with_no_constant_monomial_is_zero():
    d = Draft()
    node = d.differential(["1", "-2*z + 2"], ["1"])
    text = claim_of(value(d, node, walk([0, 1], 2, last="end"), 0, rad="0"))
    assert "lies in 0 +/- 0\nwhere y is the power series with (2 - 2*z)*y' + y = 0; y = 1 + O(z)\n" in text


def test_a_difference_of_two_values():
    number, minus = arb(2).atan() + arb.pi() / 4, walk([0, -1], 2)
    text = claim_of(value(*function("atan", ATAN), walk([0, 2], 4), number, minus))
    assert ", minus the value at -1 of the same series continued along 0 -> -1, lies in " in text


def test_a_series_with_pi_in_its_terms():
    d = Draft("Pi")
    node = d.annihilator(d.function("acos"), ["0", "-z", "-z^2 + 1"])
    assert "acos(z)" in claim_of(value(d, node, walk([0, 0.5], 1), arb.pi() / 3))


def test_a_series_with_a_pole():
    d = Draft()
    node = d.annihilator(d.divide(d.function("exp"), d.in_z("z"), 1), ["-z + 1", "z"])
    assert "exp(z)/z" in claim_of(value(d, node, route([0, -2], step(None, 1)), -arb(-2).exp() / 2))


def test_a_tiny_value():
    d = Draft()
    node = d.differential(["-1", "1"], ["1/1" + "0" * 50000])
    certificate = value(d, node, walk([0, 1], 1), arb.const_e() / arb(10) ** 50000, rad="1e-50040")
    assert "e-50000 +/- 1e-50040" in claim_of(certificate)


def test_many_steps():
    way = walk([0, 8], 512, "start", terms=16, inverse=1)
    assert "512 steps" in verified(transition(["-1", "1"], way, [[arb(8).exp()]], rad="1e-30")).method


def test_the_settings_of_flint_are_restored():
    certificates, before = (elliptic(), elliptic(inverse=1, terms=1)), (ctx.prec, ctx.cap)
    verified(certificates[0])
    stopped(certificates[1], "not shown to converge")
    assert (ctx.prec, ctx.cap) == before


def test_the_models_fit():
    point_at_root = transition(LOG, route([apply("exp", root([-2, 0, 1], "1"))]), [[1, 0], [0, 1]])
    for certificate in (elliptic(), arctangent(), point_at_root):
        verified(certificate)
        VALIDATOR.validate(certificate)
        model = CertificateModel.model_validate_json(json.dumps(certificate))
        assert model.model_dump(mode="json", by_alias=True) == certificate


def test_the_folder_runs_alone_and_exact_claims_load_no_numerical_rule(tmp_path):
    process, numerical = run_alone(tmp_path / "numerical", elliptic(), arctangent())
    assert process.returncode == 0 and process.stdout.count("proved: ") == 2
    rules = {"balls", "roots", "constants", "local", "tails", "summation", "routes", "transition", "value"}
    _, exact = run_alone(tmp_path / "exact", cassini(), mehler())
    assert rules <= set(numerical) and "ring" in exact and rules.isdisjoint(exact)
