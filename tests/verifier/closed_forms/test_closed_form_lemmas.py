"""Principal values, models, transfer and the covering of spec/closed-forms.md, each against Arb or its formula."""

from cmath import rect
from math import factorial
from types import SimpleNamespace

import mpmath
import pytest
from flint import acb, acb_series, arb, fmpq, fmpq_series
from handwritten import Draft, stopped, verified
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.closed_forms.local_model import Model, SlitDisk
from certdf.verifier.closed_forms.principal_values import FUNCTIONS, NotAnalytic, Principal, evaluate, truncation
from certdf.verifier.closed_forms.singular_points import Point, Singularities
from certdf.verifier.closed_forms.transfer import transfer
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields


def admitted(build):
    """The graph whose last node is the one built."""
    d = Draft()
    build(d)
    graph = Graph(Fields(d.claiming("terms")), Budget(1))
    graph.admit(len(d.nodes))
    return graph


def close(found, expected, tolerance=1e-12):
    return abs(acb(found) - acb(expected)) <= tolerance * (1 + abs(acb(expected)))


def cubic(d):
    return d.in_z("z^3 + 4*z^2")


FORMS = {
    **{
        name: (
            lambda d, name=name: d.function(name, cubic(d), 2),
            lambda z, name=name: getattr(z**3 + 4 * z**2, name)(),
        )
        for name in FUNCTIONS
        if name != "log"
    },
    "log": (lambda d: d.function("log", d.in_z("3*z + 1")), lambda z: (1 + 3 * z).log()),
    "zero": (lambda d: d.subtract(d.in_z("0"), d.in_z("5")), lambda z: acb(-5)),
    "product": (
        lambda d: d.multiply(d.power(cubic(d), 5), d.in_z("z + 2")),
        lambda z: (z**3 + 4 * z**2) ** 5 * (z + 2),
    ),
    "quotient": (lambda d: d.divide(d.in_z("z + 2"), cubic(d), 2), lambda z: (z + 2) / (z**3 + 4 * z**2)),
    "over a power": (
        lambda d: d.divide(cubic(d), d.power(d.in_z("z - 3"), 2)),
        lambda z: z * z * (z + 4) / (z - 3) ** 2,
    ),
    "root": (lambda d: d.raised(cubic(d), "-3/2", 2), lambda z: (z + 4) ** acb(-1.5) / z**3),
}


@pytest.mark.parametrize("name", FORMS)
def test_a_principal_value_and_its_derivative(name):
    (build, expected), z, step = FORMS[name], acb(-0.25, 0.125), arb(2) ** -70
    node = admitted(build).nodes[-1]
    assert close(evaluate(node, Principal(z, Budget(1))), expected(z))
    with truncation(2):
        series = evaluate(node, Principal(acb_series([z, 1], prec=2), Budget(1)))
    assert close(series[1], (expected(z + step) - expected(z)) / step)


@pytest.mark.parametrize("length", [1, 2])
@pytest.mark.parametrize(
    ("name", "z"), [("log", acb(-1, arb(0, 0.01))), ("log", acb("nan")), ("quotient", acb(arb(-4, 0.01)))], ids=str
)
def test_a_ball_on_a_cut_or_a_pole(name, z, length):
    algebra = Principal(z if length == 1 else acb_series([z, 1], prec=2), Budget(1))
    with truncation(2), pytest.raises(NotAnalytic):
        evaluate(admitted(FORMS[name][0]).nodes[-1], algebra)


@pytest.mark.parametrize("exponent", ["1000000", "-1000000"])
def test_an_exponent_past_the_limit(exponent):
    with pytest.raises(Rejection, match="exponent is too large"):
        evaluate(admitted(lambda d: d.raised(d.in_z("z + 1"), exponent)).nodes[-1], Principal(acb(0), Budget(1)))


@pytest.mark.parametrize("name", FORMS)
def test_terms_in_blocks_are_those_computed_one_by_one(name):
    d, alone = Draft(), admitted(FORMS[name][0]).nodes[-1]
    node, values = FORMS[name][0](d), [alone.term(n) for n in range(-4, 16)]
    d.steps += [{"rule": "expand", "node": node, "last": last} for last in (-9, 11, 3, 14)]
    assert verified(d.terms(node, values, -4)).verdict == "proved"


@pytest.mark.parametrize(("last", "limit"), [(10**17, "consecutive terms"), (30_000, "size of a polynomial")])
def test_a_block_past_a_limit(last, limit):
    d = Draft()
    d.steps.append({"rule": "expand", "node": (node := d.function("exp")), "last": last})
    stopped(d.terms(node, [1]), limit, BeyondLimit)


def keyed(terms):
    """Each (a, b, c) stands for c·t^a·ℓ^b."""
    return [((fmpq(a), -fmpq(b)), c if isinstance(c, acb | arb) else fmpq(c)) for a, b, c in terms]


def model(terms, rest=(), length=3, depth=3):
    return Model(SlitDisk([], depth, length, Budget(1), None), keyed(terms), keyed(rest))


def assert_model(found, terms, rest):
    for own, expected in ((found.terms, keyed(terms)), (found.rest, keyed(rest))):
        assert [key for key, _ in own] == [key for key, _ in expected]
        assert all(close(a, b) for (_, a), (_, b) in zip(own, expected, strict=True))


@pytest.mark.parametrize(("a", "b"), [(0, 0), (0, -2), (2, "-1/2"), (2, "1/2"), (2, 3), ("1/4", 3)])
def test_the_supremum_of_a_monomial(a, b):
    a, b, least = fmpq(a), fmpq(b), 3 * arb(2).log()
    found = model([]).disk.supremum(a, -b)
    for x in (least, least + 1, 9, 12):
        for angle in (0, arb.pi()):
            assert not (-a * arb(x)).exp() * abs(acb(x, angle)) ** b > found
    y = (least + arb.pi()).max(arb(b / a)) if b > 0 else least
    assert close(found, (-a * (y - arb.pi() * (b > 0))).exp() * y**b)


def test_sums_and_products_keep_every_rest():
    """On this disk |t| is at most 1/8."""
    one, other = model([(0, 0, 2), (1, 0, -3)], [(2, 0, 5)]), model([(-1, 0, 7), (1, 0, 3), (2, 0, -1)], [(3, 0, 11)])
    assert_model(one + other, [(-1, 0, 7), (0, 0, 2)], [(2, 0, 5 + 1 + fmpq(11, 8))])
    rest = 5 * (7 + fmpq(3, 8**2) + fmpq(1, 8**3) + fmpq(11, 8**4)) + fmpq(11, 8**2) * (2 + fmpq(3, 8))
    assert_model(one * other, [(-1, 0, 14), (0, 0, -21)], [(1, 0, rest + 6 + fmpq(11, 8) + fmpq(3, 8**2))])
    logarithms = model([(1, 2, 3)]) * model([(1, -3, 2)], [(1, -4, 1)])
    assert_model(logarithms, [(2, -1, 6)], [(2, -2, 3)])
    assert_model(model([(k, 0, 1) for k in range(4)]), [(k, 0, 1) for k in range(3)], [(3, 0, 1)])
    assert_model(model([(k, 0, 1) for k in range(5)]), [(k, 0, 1) for k in range(3)], [(3, 0, "9/8")])


def test_a_bound_rounds_upwards():
    assert model([], [(0, 0, arb(1, 0.5))]).rest[0][1] >= 1.5


@pytest.mark.parametrize("exponent", ["-1", "-5/2", "1/2", "9/2"])
@pytest.mark.parametrize("c", [1, 4])
def test_the_power_of_a_model(c, exponent):
    x, alpha, s = model([(2, 1, c), (3, 1, -3 * c)]), fmpq(exponent), arb(3) / 8
    series = [arb(c) ** alpha * arb(alpha).bin(j) * (-3) ** j for j in range(4)]
    last = abs(series[3]) * ((1 - s) ** (alpha - 3)).max((1 + s) ** abs(alpha))
    terms = [(2 * alpha + j, alpha, value) for j, value in enumerate([*series[:3], last])]
    assert_model(x.disk.power(x, alpha), terms[:3], terms[3:])
    assert x.disk.is_branched == (alpha != -1)


@pytest.mark.parametrize("c", [1, 4])
def test_the_logarithm_of_a_model(c):
    x, first = model([(0, 0, c), (1, 0, -3 * c)]), [(0, 0, arb(c).log())] * (c != 1)
    assert_model(x.disk.log(x), [*first, (1, 0, -3), (2, 0, "-9/2")], [(3, 0, 9 * fmpq(8, 5) ** 3)])
    assert not x.disk.is_branched
    x = model([(2, 0, c)])
    assert_model(x.disk.log(x), [(0, 1, -2), *first], [])
    assert x.disk.is_branched


@pytest.mark.parametrize("name", ["exp", "sin", "cos", "sinh", "cosh"])
@pytest.mark.parametrize(
    ("c", "over_pi"), [(0, None), (1, None), (-1, None), (acb(1, 2), None), (None, acb(0.25, -1))], ids=str
)
def test_an_entire_function_of_a_model(name, c, over_pi):
    c = c if over_pi is None else over_pi * arb.pi()
    x = model([(0, 0, c), (1, 0, -3)], length=5)
    x.over_pi, z = over_pi, acb_series([c, -3], prec=5)
    if name in ("sinh", "cosh"):
        series = (z.exp() + (-z).exp() * (1 if name == "cosh" else -1)) / 2
    else:
        series = getattr(z, name)()
    last = (abs(series[0]) + abs(series[1]) / 3) * (arb(3) / 8).exp() * 3**5 / factorial(5)
    assert_model(x.disk.entire(name, x), [(j, 0, series[j]) for j in range(5) if series[j] != 0], [(5, 0, last)])


def test_rational_coefficients_stay_exact():
    """The exponential of a multiple of a logarithm needs that multiple as a rational."""
    x, small = model([(0, 0, 1), (1, 0, 1)]), model([(1, 0, 1)])
    disk = x.disk
    for result in (
        disk.power(x + x, fmpq(-1)),
        disk.power(x, fmpq(1, 2)),
        disk.entire("exp", small),
        disk.entire("sin", small),
    ):
        assert {type(c) for _, c in result.terms} == {fmpq}


def test_a_small_part_that_may_reach_1():
    x = model([(0, 0, 1), (1, 0, 8)])
    x.disk.total = lambda *_: arb(1)
    with pytest.raises(NotAnalytic, match="does not outweigh"):
        x.disk.power(x, fmpq(-1))


def test_the_exponential_of_a_logarithm():
    x = model([(0, 1, "3/2")])
    assert_model(x.disk.entire("exp", x), [("-3/2", 0, 1)], [])


@pytest.mark.parametrize(
    ("operation", "terms", "rest", "reason"),
    [
        ("-1", [], [], "divisor may be 0"),
        ("-1", [], [(1, 0, 1)], "divisor may be 0"),
        ("-1", [(0, 0, acb(arb(0, 1)))], [], "divisor may be 0"),
        ("-1", [(0, 0, 1), (1, 0, 8)], [], "does not outweigh"),
        ("-1", [(0, 0, 1), (1, 0, 4)], [(2, 0, 33)], "does not outweigh"),
        ("1/2", [(0, 0, -1)], [], "branch cut"),
        ("1/2", [(0, 0, acb(-40, 4)), (1, 0, 40)], [], "branch cut"),
        ("log", [(0, 0, acb(-40, 4)), (1, 0, 40)], [], "branch cut"),
        ("log", [(0, 1, 1)], [], "logarithm of a logarithm"),
        ("log", [(0, -1, 1)], [], "logarithm of a logarithm"),
        ("exp", [], [(0, 0, 1)], "too short"),
        ("exp", [(0, 1, acb(2).sqrt())], [], "no rational multiple"),
        ("exp", [(0, "1/2", 1)], [], "no rational multiple"),
        ("sin", [(0, 1, 1)], [], "no rational multiple"),
    ],
)
def test_an_operation_outside_its_conditions(operation, terms, rest, reason):
    x = model(terms, rest)
    with pytest.raises(Rejection, match=reason):
        if operation[-1].isdigit():
            x.disk.power(x, fmpq(operation))
        else:
            x.disk.log(x) if operation == "log" else x.disk.entire(operation, x)


def test_a_root_needs_only_its_own_disk_off_the_cut():
    x = model([(0, 0, acb(-40, 6)), (1, 0, 40)])
    assert close(x.disk.power(x, fmpq(1, 2)).terms[0][1], acb(-40, 6).sqrt())


CORRECTIONS = [lambda s: 1, lambda s: s * (s - 1) / 2, lambda s: s * (s - 1) * (s - 2) * (3 * s - 1) / 24]


def transferred(terms, rest=(), is_branched=True):
    x = model(terms, rest)
    x.disk.is_branched = is_branched
    return transfer(x)


@pytest.mark.parametrize(
    ("terms", "rest", "error"),
    [
        ([("-7/3", 0, 5)], [], ("-5/3", 0)),
        ([("-7/3", 2, 5), ("-4/3", 1, -2)], [], ("-5/3", 2)),
        ([("-7/3", 2, 5)], [("-4/3", 1, 1)], ("1/3", 1)),
        ([("-7/3", "1/2", 5)], [], ("4/3", "-5/2")),
        ([("-7/3", 0, 3), ("-4/3", -1, 5)], [], ("1/3", -4)),
        ([("-7/3", 3, 5)], [("-4/3", 0, 1)], ("1/3", 0)),
        ([(1, 1, 5)], [], (-5, 1)),
        ([], [], (0, 0)),
        ([(-3, 0, 5), (-1, 0, 2)], [(0, 0, 1)], None),
    ],
)
def test_the_monomials_of_a_model(terms, rest, error):
    monomials, found = transferred(terms, rest, error is not None)
    expected = {}
    for (a, d), c in keyed(terms):
        for j, e in enumerate(CORRECTIONS):
            slopes = mpmath.diffs(lambda s, e=e: e(s) * mpmath.rgamma(s), -mpmath.mpf(int(a.p)) / int(a.q), 3)
            for k, slope in enumerate(slopes):
                size = -a - 1 - j, -d - k
                expected[size] = expected.get(size, 0) + c * arb(-d).bin(k) * float(slope)
    assert found == (error and (fmpq(error[0]), fmpq(error[1])))
    expected = {size: c for size, c in expected.items() if abs(c) > 1e-12 and (not found or size > found)}
    assert set(monomials) == set(expected) and all(close(monomials[size], expected[size]) for size in expected)


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        ([(-200, 0, 1), (0, 0, 1)], "too high an order"),
        ([(0, 0, 1), (1, -200, 1)], "logarithm is too high"),
        ([(-2, 0, 1), (-1, 0, acb("nan"))], "not finite"),
    ],
)
def test_a_model_that_is_not_transferred(terms, reason):
    with pytest.raises(Rejection, match=reason):
        transferred(terms)


def test_a_pole_needs_a_bounded_rest():
    with pytest.raises(Rejection, match="too short"):
        transferred([(-2, 0, 1)], [(-1, 0, 1)], is_branched=False)


def written_point(re, im="0", node=None, near=(), times_pi=False):
    return {"node": node, "re": re, "im": im, "times_pi": times_pi, "near": list(near)}


@pytest.mark.parametrize(
    ("value", "near", "accuracy", "is_isolated"),
    [("9", "3", 1, True), ("5", "3", 1, False), ("9", "3.0029", 10, True), ("9", "3.003", 10, False)],
)
def test_a_root_of_z_squared_is_isolated_only_by_a_contraction(value, near, accuracy, is_isolated):
    graph, entry = admitted(lambda d: d.in_z("z^2")), written_point(value, node=0, near=[near, "0"])
    if is_isolated:
        ball = Point(entry, graph, accuracy).ball
        assert ball.contains(acb(3)) and close(ball.real.rad(), arb(near) / 2**accuracy, 1e-8)
    else:
        with pytest.raises(Rejection, match="near a simple root"):
            Point(entry, graph, accuracy)


def test_a_root_on_the_edge_of_its_disk_is_not_isolated():
    with pytest.raises(Rejection, match="near a simple root"):
        Point(written_point("3", node=0, near=["2", "0"]), admitted(lambda d: d.in_z("z")), 1)


def test_a_critical_point_is_no_root():
    """There the ball for 1/g' has no useful midpoint, and the map is no contraction."""
    graph = admitted(lambda d: d.in_z("z^2 - 2*z"))
    with pytest.raises(Rejection, match="near a simple root"):
        Point(written_point("100", node=0, near=["1", "0"]), graph, 10)


def test_the_terms_at_the_origin_are_scaled_by_the_radius():
    node = admitted(lambda d: d.in_z("5*z^2 + 3*z")).nodes[0]
    exact = Singularities.exact_terms(SimpleNamespace(radius=fmpq(4)), node, model([(1, 0, 1), (2, 0, 1)]))
    assert_model(exact, [(1, 0, 12), (2, 0, 80)], [])


def test_the_disks_that_the_covering_may_leave_out(monkeypatch):
    """Each reach is the largest allowed, and the branch point at 3 cuts the radius down."""
    covered = []
    monkeypatch.setattr(Singularities, "cover", lambda _, *arguments: covered.extend(arguments))
    graph = admitted(lambda d: d.raised(d.in_z("(-z + 3)/(3)"), "1/2"))
    points = [written_point("3"), written_point("2"), written_point("-1")]
    keys = {"series": 1, "egf": False, "radius": "4", "length": 2, "precision": 30, "points": points}
    assert Singularities(keys, graph).is_branched
    radius, disks = covered
    assert radius == 3 + fmpq(3, 32) and disks == [(0, 0.25), (3, 0.375), (2, 0.25), (-1, 0.25)]


@pytest.mark.parametrize("radius", [0.29, 2.71])
def test_the_squares_cover_all_but_the_inner_half_of_a_local_disk(monkeypatch, radius):
    def evaluate(_, algebra):
        if (half := float(algebra.z.real.rad())) > radius / 12:
            raise NotAnalytic("too wide")
        squares.append((complex(algebra.z.mid()), half))

    monkeypatch.setattr("certdf.verifier.closed_forms.singular_points.evaluate", evaluate)
    squares, analysis, centre = [], SimpleNamespace(budget=Budget(1), series=None), radius * (0.3 + 0.2j)
    Singularities.cover(analysis, arb(radius), [(acb(centre), arb(0.7 * radius))])
    edges = [c + rect(r * radius, turn / 30) for c, r in ((0, 0.999), (centre, 0.351)) for turn in range(189)]
    for z in edges:
        assert any(max(abs((z - c).real), abs((z - c).imag)) <= half for c, half in squares)
    assert analysis.squares == len(squares)
    assert all(0.2 * radius < abs(c - centre) and abs(c) < 1.2 * radius for c, _ in squares)


def test_a_block_that_is_too_short_is_not_padded_with_zeros(monkeypatch):
    monkeypatch.setattr("certdf.verifier.closed_forms.flint_series.block", lambda *_: fmpq_series([0, 1], prec=3))
    d = Draft()
    d.steps.append({"rule": "expand", "node": (node := d.function("exp")), "last": 3})
    stopped(d.terms(node, [1, 1, "1/2", 0]), "shorter than its operands")
