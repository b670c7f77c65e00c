"""The claim `transition`: its keys, its bases and its statement."""

import pytest
from analysed_sequences import constants_reader
from flint import arb
from handwritten import stopped, verified
from handwritten_routes import (
    ELLIPTIC,
    EXP,
    LOGARITHMIC,
    OUTSIDE,
    apply,
    ball,
    basis,
    claim_of,
    edited,
    either_method,
    elliptic,
    oracle_precision,  # noqa: F401
    point,
    root,
    route,
    step,
    transition,
)

from certdf.verifier.numerical.transition import local_variable


@either_method
def test_logarithms_at_both_ends(splitting):
    lines = claim_of(edited(elliptic(splitting=splitting), "matrix.0.1", {"re": "-0.3", "im": "0", "rad": "2e-2"}))
    first, top, bottom, *rest = lines.splitlines()
    assert first == "the transition matrix of (z - z^2)*Dz^2 + (1 - 2*z)*Dz - 1/4 along 0 -> 1 lies in"
    assert top.endswith(" +/- 1e-40, -0.3 +/- 2e-2]") and " + 2.7725887" in bottom
    assert rest[0] == "where the columns are the solutions at 0 with the monomials log(z), 1"
    assert rest[1].endswith("at 1 on the monomials log(z - 1), 1")


def test_a_higher_logarithm_is_divided_by_its_factorial():
    logarithm, start = arb(2).log(), basis((0, 2), (0, 1), 0)
    matrix = [[logarithm**2 / 2, logarithm, 1], [logarithm / 2, 0.5, 0], [(1 - logarithm) / 8, -0.125, 0]]
    certificate = transition(["0", "1", "3*z", "z^2"], route([0, 2], step(None, 1, terms=20)), matrix, start)
    assert "log(z)^2/2, log(z), 1\n" in claim_of(certificate)


def test_a_path_of_one_point_only_reorders_the_basis():
    certificate = transition(ELLIPTIC, route([1]), [[0, 1], [1, 0]], LOGARITHMIC, LOGARITHMIC[::-1], rad="0")
    assert "[0 +/- 0, 1.0" in claim_of(certificate)


@pytest.mark.parametrize(
    ("monomials", "reason"),
    [
        (basis((0, 1), 1), "not a monomial"),
        (basis((0, 1), "1/2"), "not a monomial"),
        (basis((0, 2), 0), "not a monomial"),
        (basis((0, 1), point(0, f"1/{10**200}")), "not a monomial"),
        (basis((0, 1), apply("sin", 0)), "not algebraic"),
        (basis(0, 0), "repeated"),
        (basis(0), "not the order"),
        (basis(0, (0, 1)), OUTSIDE),
    ],
)
@pytest.mark.parametrize("key", ["start_basis", "end_basis"])
def test_a_wrong_basis(key, monomials, reason):
    stopped(edited(elliptic(), key, monomials), reason)


def test_a_conjugate_of_the_exponent():
    certificate = transition(["-1", "z^2 - 2"], route([root([-2, 0, 1], "1")]), [[1]])
    right, wrong = [basis(root([-1, 0, 8], near)) for near in ("0.35", "-0.35")]
    verified(edited(certificate, "start_basis", right, "end_basis", right))
    stopped(edited(certificate, "end_basis", wrong), "not a monomial")


def test_a_matrix_of_the_wrong_shape():
    stopped(edited(elliptic(), "matrix.1", [ball(0)] * 3), "not square")
    stopped(edited(elliptic(), "matrix", []), "not square")


def exponential(**keys):
    return transition(EXP, route([0, 1], step(None, 1, terms=50)), [[arb(1).exp()]], **keys)


@pytest.mark.parametrize(
    ("place", "new", "reason"),
    [
        ("precision", 0, "less than 1"),
        ("route.steps.0.terms", -1, "less than 0"),
        ("route.steps.0.inverse", 0, "less than 1"),
        ("start_basis.0.log", -1, "less than 0"),
        ("start_basis", basis(0, 1), "not the order"),
        ("route.path", [], "path is empty"),
        ("route.note", "", "is not known"),
        ("route.steps.0.note", "", "is not known"),
        ("start_basis.0.note", "", "is not known"),
        ("matrix.0.0.note", "", "is not known"),
        ("operator", ["z"], "order 0"),
    ],
)
def test_a_malformed_claim(place, new, reason):
    stopped(edited(exponential(), place, new), reason)


@pytest.mark.parametrize(
    ("centre", "text"), [(point(0), "z"), (point(-1), "z + 1"), (point(1, -2), "z - 1 + 2*I"), (apply("Pi"), "z - Pi")]
)
def test_the_spelling_of_the_local_variable(centre, text):
    constants = constants_reader()
    assert str(local_variable(constants, constants.read(centre))) == text
