"""Germs on one piece of a path, against the functions that they enclose (spec/numerical.md, Pieces)."""

import pytest
from flint import acb, acb_series, arb, fmpq, fmpq_poly
from handwritten import Draft
from handwritten_constants import ConstantDraft
from handwritten_routes import apply, oracle_precision, point, root  # noqa: F401

from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.closed_forms.principal_values import NotAnalytic, truncation
from certdf.verifier.exact.function_table import Parameters
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields
from certdf.verifier.numerical.constants import Constants
from certdf.verifier.numerical.germs import JET, Germ, Piece
from certdf.verifier.numerical.node_germs import NodeGerms, without_cancelled_terms
from certdf.verifier.numerical.rational_parts import RationalParts

LENGTH = fmpq(1, 1024)
DIRECTION = acb(-1, 0.5)


@pytest.fixture(autouse=True)
def long_series():
    with truncation(JET):
        yield


def admitted(draft):
    graph = Graph(Fields(draft.claiming("value")), Budget(1))
    graph.admit(len(draft.nodes))
    return graph


def piece_at(vertex, opens=False, is_end=True):
    end = Constants(admitted(Draft())).read(vertex)
    return Piece(end.ball(), DIRECTION, LENGTH, end if is_end else None, opens, Budget(1))


def sqrt(d, radicand):
    return d.raised(d.in_z(radicand), "1/2")


def exp_less_1(d):
    return d.add(d.function("exp"), d.in_z("-1"))


# A node, its function, and its orders at 0 and at 1.
FORMULAS = {
    "zero": (lambda d: d.compose(d.in_z("0"), d.in_z("z")), lambda z: 0 * z, 0, 0),
    "polynomial": (lambda d: d.in_z("3*z^4 - 6*z^3 + 3*z^2"), lambda z: 3 * z**2 * (1 - z) ** 2, 2, 2),
    "fraction": (lambda d: d.in_z("(z + 2)/(3)"), lambda z: (z + 2) / 3, 0, 0),
    "quotient": (lambda d: d.divide(d.in_z("z"), d.in_z("-z + 1")), lambda z: z / (1 - z), 1, -1),
    "negative": (lambda d: d.negate(d.function("cos")), lambda z: -z.cos(), 0, 0),
    "root": (lambda d: d.raised(d.in_z("-z + 1"), "2/3"), lambda z: (1 - z) ** (arb(2) / 3), 0, fmpq(2, 3)),
    "square root": (lambda d: sqrt(d, "-z + 1"), lambda z: (1 - z).sqrt(), 0, fmpq(1, 2)),
    "reciprocal": (lambda d: d.raised(d.in_z("z - 1"), "-5"), lambda z: (z - 1) ** -5, 0, -5),
    "power": (lambda d: d.power(d.in_z("z - 1"), 6), lambda z: (z - 1) ** 6, 0, 6),
    "power 0": (lambda d: d.power(d.in_z("z - 1"), 0), lambda z: z**0, 0, 0),
    "sum": (lambda d: d.add(sqrt(d, "-z + 1"), d.in_z("z")), lambda z: (1 - z).sqrt() + z, 0, 0),
    "cancelling": (exp_less_1, lambda z: z.exp() - 1, 1, 0),
    "twice cancelling": (lambda d: d.add(exp_less_1(d), d.in_z("-z")), lambda z: z.exp() - 1 - z, 2, 0),
    "logarithm": (lambda d: d.function("log", d.in_z("z + 1")), lambda z: (1 + z).log(), 1, 0),
    "product": (lambda d: d.multiply(d.function("sin"), d.in_z("z - 1")), lambda z: z.sin() * (z - 1), 1, 1),
    "rational sum": (
        lambda d: d.add(
            d.divide(d.multiply(d.in_z("z + 3"), d.in_z("z + 1")), d.in_z("z + 7")), d.negate(d.power(d.in_z("z"), 3))
        ),
        lambda z: (z + 3) * (z + 1) / (z + 7) - z**3,
        0,
        1,
    ),
    "exact sum": (lambda d: d.add(d.in_z("z"), d.in_z("-1")), lambda z: z - 1, 0, 1),
    "composition": (
        lambda d: d.compose(d.compose(d.in_z("5*z^3 + 2*z"), d.in_z("z^2"), 2), d.in_z("3*z^2 - 3*z")),
        lambda z: 5 * (3 * z * (z - 1)) ** 6 + 2 * (3 * z * (z - 1)) ** 2,
        2,
        2,
    ),
    "composed sum": (
        lambda d: d.compose(d.add(d.function("cosh"), d.in_z("z")), d.in_z("z^2"), 2),
        lambda z: (z * z).cosh() + z * z,
        0,
        0,
    ),
}


@pytest.mark.parametrize("vertex", [0, 1])
@pytest.mark.parametrize("name", FORMULAS)
def test_a_germ_encloses_its_function_with_the_exact_order(name, vertex):
    build, function, *orders = FORMULAS[name]
    draft = Draft()
    position = build(draft)
    germ = NodeGerms(admitted(draft), piece_at(point(vertex), opens=vertex == 0), RationalParts()).value(
        admitted(draft).nodes[position], ()
    )
    assert name == "zero" or germ.order == orders[vertex]
    for w in (arb(LENGTH) / 2**40, arb(LENGTH) / 3, arb(LENGTH)):
        assert germ.jet[0].overlaps(function(vertex + w * DIRECTION) / w ** arb(germ.order))
    assert germ.jet[0].rad() < 0.1 * (1 + abs(germ.jet[0].mid()))


def test_a_polynomial_in_a_node_that_is_not_rational():
    draft = Draft()
    position = draft.function("sin")
    graph = admitted(draft)
    found = NodeGerms(graph, piece_at(point(1)), RationalParts()).polynomial_in([1, 0, -1], graph.nodes[position], ())
    assert found.order == 0 and found.jet[0].overlaps(acb(1).cos() ** 2) and found.jet[0].rad() < 0.1


@pytest.mark.parametrize(
    ("vertex", "is_end", "order"),
    [
        (root([-2, 0, 1], "1.4"), True, 3),
        (root([-2, 0, 1], "1.4"), False, 0),
        (point(0), True, 1),
        (apply("sin", 0), True, 0),
        (point(f"1/{3**200}", 0), True, 0),
        (point(f"{3**200 + 1}/{3**200}"), True, 0),
    ],
)
def test_the_order_at_an_end_is_exact(vertex, is_end, order):
    z = fmpq_poly([0, 1])
    assert piece_at(vertex, is_end=is_end).order_at_end(z * (z - 1) * (z**2 - 2) ** 3) == order
    assert piece_at(vertex, is_end=is_end).order_at_end(0 * z) == 0


def germ(order, value):
    return Germ(fmpq(order), acb_series([acb(value)], prec=1))


@pytest.mark.parametrize(
    "compute",
    [
        lambda piece: piece.entire("exp", germ(-1, 1)),
        lambda piece: piece.entire("exp", germ(fmpq(-1, 2), 1)),
        lambda piece: piece.log(germ(-1, 1)),
        lambda piece: piece.log(germ(1, 1)),
        lambda piece: piece.log(germ(0, -1)),
        lambda piece: piece.power(germ(0, -1), fmpq(1, 2)),
        lambda piece: piece.power(germ(0, arb(1, 2)), fmpq(-1)),
    ],
)
def test_no_germ_is_given_on_a_cut_or_at_a_pole(compute):
    with pytest.raises(NotAnalytic):
        compute(piece_at(point(1)))


def test_only_an_integer_power_of_w_has_a_jet_at_0():
    piece = piece_at(point(0), opens=True)
    assert piece.at_order(Germ(fmpq(1), piece.w), fmpq(0)).prec == JET
    assert piece.at_order(Germ(fmpq(1, 2), piece.w), fmpq(0)).prec == 1


@pytest.mark.parametrize("exponent", [10**6, -(10**6)])
def test_an_exponent_has_a_limit(exponent):
    with pytest.raises(Rejection, match="too large"):
        piece_at(point(1)).power(germ(0, 1), fmpq(exponent))


def test_cancelling_never_goes_past_the_coefficients_that_are_known():
    draft = Draft()
    draft.in_z("z^9")
    (series,) = admitted(draft).nodes
    order, jet = without_cancelled_terms(Germ(fmpq(0), acb_series([1, 2, 3], prec=3)), series)
    assert (order, jet.prec, jet[0]) == (2, 1, 3)
    assert without_cancelled_terms(Germ(fmpq(9), acb_series([1, 2], prec=2)), series).order == 9


def test_the_series_of_an_outer_node_says_nothing_on_its_order_in_w():
    draft = Draft()
    node = draft.compose(draft.in_z("z"), draft.in_z("z^2"), 2)
    found = NodeGerms(admitted(draft), piece_at(point(0), opens=True), RationalParts()).value(
        admitted(draft).nodes[node], ()
    )
    assert found.order == 2 and found.jet[0].overlaps(DIRECTION**2)


def constant_germ(value):
    return Germ(fmpq(0), acb_series([value, 7], prec=JET))


def test_a_named_function_and_an_irrational_power_of_a_germ():
    piece = piece_at(point(1))
    found = piece.function("elliptic_k", Parameters([], []), constant_germ(0.5))
    assert (found.order, found.jet.prec) == (0, 1) and found.jet[0].overlaps(acb(0.5).elliptic_k())
    assert piece.irrational_power(constant_germ(2), acb.pi()).jet[0].overlaps(2 ** acb.pi())


@pytest.mark.parametrize(
    ("name", "x", "error"),
    [("elliptic_k", 2, NotAnalytic), ("erf", acb("nan"), NotAnalytic), ("erf", 10**5, BeyondLimit)],
)
def test_a_named_function_of_a_germ_that_is_not_enclosed(name, x, error):
    with pytest.raises(error):
        piece_at(point(1)).function(name, Parameters([], []), constant_germ(x))


@pytest.mark.parametrize(("end", "order"), [("c0", 2), (None, 0)])
def test_a_zero_at_an_end_that_is_a_constant(end, order):
    draft = ConstantDraft()
    draft.sqrt("2"), draft.in_z("z^3 - 2*c0*z^2 + 2*z")
    graph, piece = admitted(draft), piece_at(root([-2, 0, 1], "1.4"))
    germs = NodeGerms(graph, piece, RationalParts(), end and graph.scalar(end))
    assert germs.value(graph.nodes[0], ()).order == order


def test_a_negative_coefficient_is_added():
    assert piece_at(point(1)).horner([fmpq(-3), fmpq(1)], constant_germ(2)).jet[0] == -1


def test_a_polynomial_with_constants_is_paid_for(monkeypatch):
    def refuse(*_):
        raise BeyondLimit("polynomial")

    draft = ConstantDraft()
    draft.sqrt("2"), draft.in_z("z + c0")
    graph = admitted(draft)
    monkeypatch.setattr("certdf.verifier.numerical.costs.germ_of_polynomial", refuse)
    with pytest.raises(BeyondLimit, match="polynomial"):
        NodeGerms(graph, piece_at(point(1)), RationalParts()).polynomial(graph.nodes[0].keys["value"], ())
