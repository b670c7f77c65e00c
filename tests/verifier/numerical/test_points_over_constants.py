"""Listed points, antiderivatives and limits at the centre, each against a known answer."""

import json
from types import SimpleNamespace

import pytest
from continued_formulas import continued, integral
from flint import acb, arb, fmpq
from handwritten import stopped, verified
from handwritten_constants import ConstantDraft
from handwritten_routes import apply, edited, oracle_precision, point, root  # noqa: F401

import certdf
from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields
from certdf.verifier.numerical.antiderivatives import antiderivative_of
from certdf.verifier.numerical.branches import first_angle, principal_at_origin, require_same_branch, stays_in_disk
from certdf.verifier.numerical.constants import Constants
from certdf.verifier.numerical.cover import Cover
from certdf.verifier.numerical.exponents import Exponent, Monomial, ScalarExponent
from certdf.verifier.numerical.field_structure import FieldStructure, ListedPoint, classes_of, without_root
from certdf.verifier.numerical.guards import cut_guard
from certdf.verifier.numerical.roots import RootTable
from certdf.verifier.numerical.routes import read_structure
from certdf.verifier.numerical.scalar_values import is_at
from certdf.verifier.numerical.series_limits import coordinate, has_limit_at_centre
from certdf.verifier.numerical.structure import Structure


def built(make=lambda d: None):
    """A graph in which c0 is sqrt(2)."""
    d = ConstantDraft("Pi")
    d.sqrt("2"), make(d)
    graph = Graph(Fields(d.claiming("value")), Budget(1))
    graph.admit(len(d.nodes))
    return graph


def logarithm(d, power=1):
    return d.power(d.of_branched("log", "z"), power)


@pytest.mark.parametrize("log", range(4))
@pytest.mark.parametrize("exponent", ["-1", "2", "1/2", "-5/2"])
def test_the_derivative_of_an_antiderivative(exponent, log):
    graph = built(lambda d: d.multiply(d.root("z", exponent), logarithm(d, log)))
    integrand = graph.nodes[-1]
    integrand.operator = [graph.ring.variable]
    whole = antiderivative_of(integrand)
    derivative = type(whole)(graph.ring, whole.derived_parts(), None)
    assert [derivative.coefficient(fmpq(exponent), k) for k in range(6)] == [int(k == log) for k in range(6)]


@pytest.mark.parametrize(
    ("make", "has_limit"),
    [
        (lambda d: d.lift("1"), True),
        (lambda d: d.multiply(d.root("z", "-1"), d.lift("z")), True),
        (lambda d: d.multiply(d.root("z", "-5/2"), d.lift("z^3")), True),
        (lambda d: d.multiply(d.root("z", "-3/2"), d.lift("z")), False),
        (lambda d: d.multiply(d.root("z", "-2"), d.lift("z")), False),
        (lambda d: d.lift(d.divide(d.in_z("1"), d.in_z("z"), 1)), False),
        (logarithm, False),
        (lambda d: d.multiply(d.root("z", "-1"), d.add(d.lift("1 + z"), d.lift("-1"))), True),
        (lambda d: d.multiply(d.root("z", "-3"), d.add(d.lift("1 + z"), d.lift("-1"))), False),
    ],
)
def test_a_branched_series_has_a_limit(make, has_limit):
    graph = built(make)
    assert has_limit_at_centre(graph, graph.nodes[-1]) == has_limit


def test_a_coordinate_has_the_factorial_of_its_logarithm():
    graph = built(lambda d: logarithm(d, 3))
    assert coordinate(graph, graph.nodes[-1], Monomial(exponent=ScalarExponent(fmpq(0), acb), log=3)) == 6


def test_a_coordinate_at_an_exponent_that_is_not_in_the_field():
    def at_root(make):
        graph = built(make)
        exponent = Exponent(Constants(graph).irreducible(["-2", "0", "1"]), 1, 0)
        return coordinate(graph, graph.nodes[-1], Monomial(exponent=exponent, log=0))

    assert at_root(lambda d: d.root("z")) == 0
    with pytest.raises(Rejection, match="must be listed"):
        at_root(lambda d: d.add(d.lift("1"), d.root("z", "c0")))


def test_a_laurent_series_has_no_term_at_an_irrational_exponent():
    graph = built(lambda d: d.in_z("1"))
    assert coordinate(graph, graph.nodes[-1], Monomial(exponent=ScalarExponent(graph.scalar("c0"), acb), log=0)) == 0


@pytest.mark.parametrize(
    ("vertex", "value", "is_equal"),
    [
        (root([-2, 0, 1], "1.4"), "c0", True),
        (root([-2, 0, 1], "1.4"), "-c0", False),
        (root([-2, 0, 1], "1.4"), "1", False),
        (apply("Pi"), f"({10**2000}*Pi + 1)/({10**2000})", False),
    ],
    ids=range(4),
)
def test_a_point_is_a_scalar_only_if_that_is_shown(vertex, value, is_equal):
    graph = built()
    assert is_at(graph, Constants(graph).read(vertex), graph.scalar(value)) == is_equal


def listed(operator, exponents, **more):
    graph = built()
    return ListedPoint(graph, graph.operator(operator, "series"), Fields({"at": "0", "exponents": exponents, **more}))


@pytest.mark.parametrize(
    ("operator", "exponents", "is_apparent", "logs"),
    [
        (["0", "-2", "z"], ["0", "3"], True, 1),
        (["3", "-3*z", "z^2"], ["3", "1"], True, 1),
        (["1", "-2", "z"], ["0", "3"], False, 2),
        (["0", "2", "z"], ["0", "-1"], False, 2),
    ],
)
def test_a_listed_point_is_apparent(operator, exponents, is_apparent, logs):
    found = listed(operator, exponents)
    ((_, _, count),) = found.classes
    assert (found.is_apparent, count) == (is_apparent, logs)


def test_a_listed_point_has_all_its_exponents_and_no_other_key():
    with pytest.raises(Rejection, match="number of exponents"):
        listed(["0", "-2", "z"], ["0"])
    with pytest.raises(Rejection, match="is not known"):
        listed(["0", "-2", "z"], ["0", "3"], apparent=True)
    with pytest.raises(Rejection, match="irregular"):
        listed(["1", "z^2"], ["0"])
    with pytest.raises(BeyondLimit, match="exponent"):
        listed([str(10**9), "z"], [str(-(10**9))])


def test_a_class_starts_at_its_least_exponent():
    graph = built()
    exponents = [graph.scalar(text) for text in ("c0", "c0 - 2", "1/2", "c0 + 1", "c0")]
    (least, free, logs), other = classes_of(graph, exponents, False)
    assert (least.value, free, logs) == (graph.scalar("c0 - 2"), {0: 1, 2: 2, 3: 1}, 4)
    assert other[1:] == ({0: 1}, 1)


def structure(operator):
    graph = built()
    return FieldStructure(graph, graph.operator(operator, "series"), RootTable(graph.budget), [])


@pytest.mark.parametrize(
    ("operator", "error", "reason"),
    [(["c0"], Rejection, "order 0"), (["c0"] * 500, BeyondLimit, "order"), (["c0", "z^9000"], BeyondLimit, "degree")],
)
def test_an_operator_over_constants_that_is_refused(operator, error, reason):
    with pytest.raises(error, match=reason):
        structure(operator)


@pytest.mark.parametrize("leading", ["z^2 - 2*z + 2", "z^4 + 4*z^3 + 6*z^2 + 4*z + 1", "8*z^3 + 9*z^2 + 12*z + 9"])
def test_a_disk_is_free_of_singular_points_up_to_the_nearest(leading):
    found = structure(["c0", leading])
    nearest = min(abs(w).mid() for w, _ in found.rest.parts[0].polynomial.complex_roots())
    assert found.has_no_other_point(acb(0), nearest * arb(0.8))
    assert not any(found.has_no_other_point(acb(0), nearest * arb(scale)) for scale in (1.01, 1.5, 3))


def test_the_other_roots_stay_where_they_are():
    graph = built()
    rest = without_root(graph.quotient("z^2 - c0*z - 3*z + 3*c0", "series"), graph.scalar("c0"))
    assert rest == graph.quotient("z - 3", "series")


@pytest.mark.parametrize("end", [-1 + 0.5j, -1 - 0.5j, 0.5 + 2j])
def test_the_first_angle_is_that_from_the_centre(end):
    graph = built(lambda d: d.root("z"))
    reader = Constants(graph)
    path = [reader.read(point(3, 1)), reader.read(point(3 + end.real, 1 + end.imag))]
    assert first_angle(reader.table, graph.nodes[-1], path).overlaps(acb(end).arg())
    assert (first_angle(reader.table, graph.nodes[0], path) * acb(0, 1)).exp().overlaps(acb(end).sgn())


@pytest.mark.parametrize(("angle", "is_same"), [(0.5, True), (2, False), (3, True)])
def test_a_root_is_principal_again_after_two_turns(angle, is_same):
    graph = built(lambda d: d.raised(d.in_z("z^4"), "1/2", 4))
    guard = cut_guard(graph, graph.nodes[-1], ())
    if is_same:
        require_same_branch(graph, guard, arb(angle))
    else:
        with pytest.raises(Rejection, match="this side"):
            require_same_branch(graph, guard, arb(angle))


def test_a_substituted_radicand_is_not_zero():
    graph = built(lambda d: d.raised(d.in_z("z^2"), "1/2", 2))
    with pytest.raises(Rejection, match="substituted radicand"):
        cut_guard(graph, graph.nodes[-1], (graph.nodes[0],))


@pytest.mark.parametrize(("name", "upper", "leading"), [("besselj", ["1/2"], 1), ("asin", [], 0)])
def test_only_a_function_at_its_branch_point_has_a_leading_exponent(name, upper, leading):
    graph = built(lambda d: (d.constant("Gamma", "3/2"), d.of_branched(name, "z", upper=upper)))
    assert cut_guard(graph, graph.nodes[-1], ()).leading == leading


def test_a_bessel_function_away_from_its_branch_point_has_no_leading_exponent():
    def make(d):
        d.constant("besselj", "1", upper=["1/2"]), d.constant("besselj", "1", upper=["3/2"])
        d.of_branched("besselj", "1 + z", upper=["1/2"])

    graph = built(make)
    assert cut_guard(graph, graph.nodes[-1], ()).leading == 0


def test_at_the_centre_only_cuts_count_and_a_pole_is_on_them():
    graph = built(lambda d: d.integral(d.divide(d.in_z("1"), d.in_z("z - 1"))))
    principal_at_origin(graph, graph.nodes[-1])
    graph = built(lambda d: d.raised(d.divide(d.in_z("1 + z^2"), d.in_z("z^2"), 2), "1/2", -2))
    with pytest.raises(Rejection, match="every side"):
        principal_at_origin(graph, graph.nodes[-1])


@pytest.mark.parametrize(("centre", "end", "stays"), [(4, 4.5, True), (4, 2.5, False), (8, 0, False)])
def test_the_disk_is_around_the_centre(centre, end, stays):
    graph = built()
    reader = Constants(graph)
    singular = Structure(graph.operator(["1", "z - 5"], "series"), reader.table)
    assert stays_in_disk(singular, [reader.read(point(centre)), reader.read(point(end))]) == stays


def test_an_end_is_in_the_field_only_as_itself():
    graph = built()
    cover, read = SimpleNamespace(graph=graph, scalars=[fmpq(0), graph.scalar("c0")]), Constants(graph).read
    ends = [point(3), root([-2, 0, 1], "1.4"), point(3, 1), apply("Pi")]
    rational, algebraic, *others = (Cover.in_field(cover, read(end)) for end in ends)
    assert rational == 3 and algebraic == graph.scalar("c0") and all(other is None for other in others)


def test_a_wide_ball_is_at_no_root(monkeypatch):
    graph = built()
    monkeypatch.setattr("certdf.verifier.numerical.scalar_values.ball_of", lambda *_: acb(arb(0, 2)))
    with pytest.raises((Rejection, BeyondLimit)):
        is_at(graph, Constants(graph).read(root([-2, 0, 1], "1.4")), graph.scalar("-c0"))


def test_a_rational_is_compared_with_a_point_that_is_not():
    graph = built()
    assert is_at(graph, Constants(graph, takes_scalars=True).read({"op": "scalar", "value": "1"}), fmpq(1))


def test_an_apparent_listed_point_is_no_obstacle():
    graph = built()
    fields = Fields({"apparent": [], "points": [{"at": "0", "exponents": ["0", "3"]}]})
    assert read_structure(fields, Constants(graph), graph.operator(["0", "-2", "z"], "series"))[1] == []


def test_a_singular_point_on_the_circle_is_in_the_disk():
    assert not structure(["c0", "z - 1"]).has_no_other_point(acb(0), arb(1))


def test_squaring_roots_is_paid_for(monkeypatch):
    def refuse(*_):
        raise BeyondLimit("squaring")

    monkeypatch.setattr("certdf.verifier.numerical.costs.root_squaring", refuse)
    with pytest.raises(BeyondLimit, match="squaring"):
        structure(["c0", "z - 1"]).has_no_other_point(acb(0), arb(0.5))


def test_a_scalar_is_a_point_only_where_that_is_allowed_and_without_parameters():
    graph = Graph(Fields(ConstantDraft("x").claiming("value")), Budget(1))
    with pytest.raises(Rejection, match="is not known"):
        Constants(graph).read({"op": "scalar", "value": "1"})
    with pytest.raises(Rejection, match="parameter other than Pi"):
        Constants(graph, takes_scalars=True).read({"op": "scalar", "value": "x"})


@pytest.mark.parametrize(
    "make", [lambda: continued("exp(z)", "0, 1"), lambda: json.loads(integral("exp(z)", "0, 1", "0"))]
)
def test_a_value_and_an_integral_may_end_at_a_scalar(make):
    assert verified(edited(make(), "route.path.1", {"op": "scalar", "value": "1"})).verdict == "proved"


@pytest.mark.parametrize("paths", [["0, 1"], ["0", "0, 1"], ["0, 1", "0"], ["0", "0"]])
def test_the_statement_knows_whether_there_is_a_segment(paths, monkeypatch):
    certificate = continued("exp(z)", *paths)
    monkeypatch.setattr("certdf.verifier.numerical.value.statement_of", lambda *arguments: str(arguments[-1]))
    assert verified(certificate).statement == str("0, 1" in paths)


def test_an_integral_of_a_continued_branched_series_states_its_branch():
    result = certdf.evaluate("integral(sqrt(z)*sum(z^n/n!, n, 0, oo), z, 0, 1)", digits=5)
    assert "have arg in (-Pi, Pi]" in result.verify().statement


def test_a_basis_has_no_lower_power_of_the_logarithm():
    certificate = json.loads(certdf.transition("z*Dz^2 + Dz", "0, 1", digits=5).certificate.text)
    for entry in certificate["claim"]["start_basis"]:
        entry["log"] = 0
    stopped(certificate, "is repeated")
    certificate["claim"]["start_basis"][0]["log"] = 2
    stopped(certificate, "not a monomial")
