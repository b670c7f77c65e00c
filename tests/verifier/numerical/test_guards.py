"""Which guards a formula has, and the pieces on which they are checked (spec/numerical.md, Principal values)."""

import pytest
from flint import fmpq
from handwritten import Draft

from certdf.verifier import Rejection
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields
from certdf.verifier.numerical.cover import half_segments
from certdf.verifier.numerical.guards import formula_of


def formula(build, is_straight=True):
    draft = Draft("x")
    position = build(draft)
    graph = Graph(Fields(draft.claiming("value")), Budget(1))
    graph.admit(len(draft.nodes))
    return formula_of(graph.nodes[position], is_straight, graph)


def sqrt(d):
    return d.raised(d.in_z("z + 1"), "1/2")


def hypergeom(upper, lower):
    return lambda d: d.function("hypergeom", upper=upper.split(), lower=lower.split())


def over(d, divisor, valuation=0):
    return d.divide(d.in_z("z"), divisor, valuation)


CUT, POLE = False, True


@pytest.mark.parametrize(
    ("build", "kinds"),
    [
        (hypergeom("1", "2"), []),
        (hypergeom("1", "2 3"), []),
        (hypergeom("1 1", "2"), [CUT]),
        (hypergeom("0 1", "2"), []),
        (hypergeom("-1 1 1", ""), []),
        (hypergeom("-1/2 x", "2"), [CUT]),
        (lambda d: d.function("exp"), []),
        (lambda d: over(d, d.in_z("z + 1")), []),
        (lambda d: d.raised(d.in_z("z + 1"), "-1"), []),
        (lambda d: d.integral(over(d, d.in_z("z + 1"))), [POLE]),
        (lambda d: d.integral(over(d, d.function("cos"))), [POLE]),
        (lambda d: d.integral(over(d, d.in_z("2*z"), 1)), []),
        (lambda d: d.integral(d.multiply(d.in_z("z"), over(d, d.in_z("z^2"), 2))), [POLE]),
        (lambda d: d.integral(d.raised(d.in_z("z + 1"), "-1")), [POLE]),
        (lambda d: d.integral(d.raised(d.in_z("z + 1"), "0")), []),
        (lambda d: d.integral(d.raised(d.in_z("z + 1"), "-1/2")), [CUT]),
        (lambda d: d.integral(over(d, sqrt(d))), [CUT, POLE]),
        (lambda d: d.compose(sqrt(d), d.in_z("2*z")), [CUT]),
        (lambda d: d.add(root := sqrt(d), root, d.compose(root, d.in_z("2*z"))), [CUT, CUT]),
    ],
)
def test_the_guards_of_a_formula(build, kinds):
    assert [guard.is_divisor for guard in formula(build).guards] == kinds


@pytest.mark.parametrize(
    "integrand",
    [
        lambda d: d.multiply(d.in_z("z"), sqrt(d)),
        lambda d: d.compose(sqrt(d), d.in_z("z")),
        lambda d: d.compose(d.in_z("z"), d.multiply(d.in_z("z"), sqrt(d))),
        lambda d: d.integral(sqrt(d)),
        lambda d: d.differential(["0", "1"], ["1"], right=sqrt(d)),
    ],
)
def test_a_guard_anywhere_in_an_integrand_needs_a_straight_path(integrand):
    assert formula(lambda d: d.integral(integrand(d))).guards
    with pytest.raises(Rejection, match="another way"):
        formula(lambda d: d.integral(integrand(d)), is_straight=False)


def test_an_integrand_without_a_guard_may_take_any_path():
    assert formula(lambda d: d.integral(d.function("exp")), is_straight=False).guards == []


def test_only_the_two_ends_of_a_path_are_left_out():
    halves = half_segments(list("abcd"))
    assert [half.vertex + half.other for half in halves] == ["ab", "ba", "bc", "cb", "cd", "dc"]
    assert {(half.begin, half.length()) for half in halves} == {(0, fmpq(1, 2))}
    assert [half.is_end for half in halves] == [True, False, False, False, False, True]
    assert [half.opens for half in halves] == [True, False, False, False, False, False]


def test_the_two_halves_of_a_piece_cover_it():
    piece = half_segments(list("ab"))[0]
    near, far = piece.near_half(), piece.far_half()
    assert (near.begin, near.length(), near.is_end, near.opens) == (0, fmpq(1, 4), True, True)
    assert (far.begin, far.length(), far.is_end, far.opens) == (fmpq(1, 4), fmpq(1, 4), False, False)
    assert far.far_half().begin == fmpq(3, 8)
