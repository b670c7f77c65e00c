"""Exponents, classes and logarithms, against equation (1) of spec/numerical.md solved in rational numbers."""

from fractions import Fraction
from itertools import combinations, permutations
from math import comb, factorial, prod
from types import SimpleNamespace

import pytest
from flint import acb, acb_mat, arb, fmpq, fmpq_poly
from handwritten import Draft, stopped, verified
from handwritten_routes import (
    IDENTITY,
    LOG,
    basis,
    claim_of,
    edited,
    oracle_precision,  # noqa: F401
    root,
    route,
    step,
    transition,
    value,
    walk,
)

from certdf.verifier import Rejection
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.numerical import local_bases
from certdf.verifier.numerical.constants import Constant
from certdf.verifier.numerical.exponents import normal_form
from certdf.verifier.numerical.roots import RootTable
from certdf.verifier.numerical.structure import Structure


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


@pytest.mark.parametrize(
    ("operator", "polynomial", "reason"),
    [
        (LOG, [0, 1], "not distinct integers"),
        (["-2", "0", "z^2"], [0, 1], "not distinct integers"),
        (["0", "1", "2*z"], [0, 1], "not distinct integers"),
        (["0", "1", "z^2 - 2"], [-2, 0, 1], "not distinct integers"),
        (["1", "0", "z"], [0, 1], "has a logarithm"),
        (["1", "-40", "z"], [0, 1], "has a logarithm"),
        (["1", "-2*z", "z^2 - 2"], [-2, 0, 1], "has a logarithm"),
        (["0", "1", "z^2"], [0, 1], "irregular"),
        (["0", "-1", "z^2 - z"], [0, -1, 1], "not irreducible"),
    ],
)
def test_a_point_that_is_not_apparent(operator, polynomial, reason):
    way = walk([3, 3j, -3, -3j, 3], 8)
    stopped(transition(operator, way, IDENTITY, apparent=[polynomial]), reason)


def test_an_irregular_end():
    stopped(transition(["1", "z^2"], route([0, 1], step(None, 1)), [[1]]), "start of the path: .*irregular")
    stopped(transition(["1", "z^2"], route([1, 0], step(None, 1, "end")), [[1]]), "end of the path: .*irregular")


def test_a_divergent_series():
    d = Draft()
    node = d.differential(["1", "3*z - 1", "z^2"], ["1"])
    stopped(value(d, node, route([0, "1/1000"], step(None, 1)), 1, rad="0.1"), "irregular")


X = Z = fmpq_poly([0, 1])


def spelled(polynomial):
    terms = [f"{c}*z^{i}" for i, c in enumerate(polynomial.numer().coeffs()) if c]
    return f"({' + '.join(terms).replace('+ -', '- ') or 0})/({polynomial.denom()})"


def operator_of(q):
    """The p_i of the sum of the z^j·Q_j(z·d/dz), by Newton's expansion in falling powers."""

    def newton(q_j, i):
        return sum((-1) ** (i - k) * comb(i, k) * q_j(k) for k in range(i + 1)) / factorial(i)

    return [fmpq_poly([newton(q_j, i) for q_j in q]) * Z**i for i in range(q[0].degree() + 1)]


def classes_at(p, polynomial, ball):
    table = RootTable(Budget(1))
    operator = [SimpleNamespace(coefficients=dict(enumerate(p_i.coeffs()))) for p_i in p]
    return local_bases.classes_at(Structure(operator, table), Constant(None, lambda: ball, table.of(polynomial)))


def frobenius(q, least, free, monomial, count):
    """The vectors u_n of the solution that is 1 on this monomial (n, k)."""
    logs, terms = sum(free.values()), []
    for n in range(count):
        multiplicity, shifted = free.get(n, 0), [q_j(X + least + n - j) for j, q_j in enumerate(q[: n + 1])]
        terms.append(u := [fmpq((n, k) == monomial) for k in range(logs)])
        for k in reversed(range(logs - multiplicity)):
            row = sum(q_j[t] * terms[n - j][k + t] for j, q_j in enumerate(shifted) for t in range(logs - k))
            u[k + multiplicity] = -row / shifted[0][multiplicity]
    return terms


CLASSES = [
    (0, {0: 2, 1: 1}, []),
    (0, {0: 1, 5: 1}, [X**0]),
    (0, {0: 1, 2: 2}, [X - 1]),
    (0, {0: 1, 1: 1, 3: 1}, [X**0]),
    (0, {0: 1, 2: 1, 5: 1}, [X + 1, X - 3]),
    (0, {0: 2, 3: 1, 4: 1}, [X - 3, X]),
    (0, {0: 1, 1: 1, 2: 1, 3: 1}, [(X - 1) ** 2, X - 1]),
    (fmpq(1, 2), {0: 1, 1: 1}, [X**0]),
    (fmpq(-4, 3), {0: 1, 3: 2}, [X, X**0]),
]


@pytest.mark.parametrize(("least", "free", "lower"), CLASSES)
def test_a_class_and_the_sums_of_its_solutions(least, free, lower):
    q = [prod((X - least - n) ** multiplicity for n, multiplicity in free.items()), *lower]
    monomials, p = [(n, k) for n, multiplicity in free.items() for k in range(multiplicity)], operator_of(q)
    solutions = [frobenius(q, least, free, monomial, 40) for monomial in monomials]
    (found,) = classes_at(p, Z, acb(0))
    assert (found.least.rational(), found.free) == (least, free)
    assert found.logs == 1 + max(k for terms in solutions for u in terms for k, c in enumerate(u) if c)

    def taylor(terms):
        """At 1, where z^ν·log(z)^k/k! has the coefficient of X^k in binomial(ν + X, i)."""
        for i in range(len(monomials)):
            binomials = [prod((X + least + n - j for j in range(i)), start=X**0) / factorial(i) for n in range(40)]
            yield sum(c * binomial[k] for u, binomial in zip(terms, binomials, strict=True) for k, c in enumerate(u))

    matrix = list(zip(*map(taylor, solutions), strict=True))
    start = basis(*[(Fraction(str(least + n)), k) for n, k in monomials])
    for splitting in (False, True):
        way = route([0, 1], step(None, 1, terms=40, inverse=1, splitting=splitting))
        assert verified(transition(list(map(spelled, p)), way, matrix, start, rad="1e-20")).verdict == "proved"


def wronskian_operator(solutions):
    def minor(rows):
        signs = {order: (-1) ** sum(a > b for a, b in combinations(order, 2)) for order in permutations(rows)}
        return sum(sign * prod(derivatives[i][j] for j, i in enumerate(order)) for order, sign in signs.items())

    derivatives = [solutions]
    for _ in solutions:
        derivatives.append([y.derivative() for y in derivatives[-1]])
    return [(-1) ** i * minor([k for k in range(len(derivatives)) if k != i]) for i in range(len(derivatives))]


@pytest.mark.parametrize("f", [Z, Z**2 - 2])
@pytest.mark.parametrize("exponents", [(0, 4), (1, 6), (0, 2, 5), (0, 3, 4)])
def test_a_point_that_is_apparent_only_by_cancellation(exponents, f):
    """The solutions are polynomials, until a change of p_0 that first acts on the last exponent."""
    order, polynomial = len(exponents), f.numer().coeffs()
    p = wronskian_operator([f**n * (Z**2 + (3 + n) * Z - 1) for n in exponents])
    identity = [[int(i == j) for j in range(order)] for i in range(order)]
    assert verified(transition(list(map(spelled, p)), route([9]), identity, apparent=[polynomial])).verdict == "proved"
    vanishing = sum(exponents) - comb(order, 2)
    p[0] += f ** (vanishing - order + exponents[-1] - exponents[0])
    stopped(transition(list(map(spelled, p)), route([9]), identity, apparent=[polynomial]), "has a logarithm")


def test_an_ordinary_point_may_be_listed_as_apparent():
    assert verified(transition(["-1", "1"], route([0]), [[1]], apparent=[[0, 1]])).verdict == "proved"


def test_irrational_exponents_that_differ_by_an_integer():
    p = operator_of([(X**2 - 2) * ((X - 1) ** 2 - 2), X**0])
    assert [(found.free, found.logs) for found in classes_at(p, Z, acb(0))] == [({0: 1, 1: 1}, 2)] * 2


def test_a_rational_and_an_irrational_exponent_at_one_point():
    exponents = basis(0, root([7, -16, 8], "0.65"))
    way = route([root([-2, 0, 1], "1.4")])
    assert verified(transition(["0", "1", "z^2 - 2"], way, [[1, 0], [0, 1]], exponents, exponents)).verdict == "proved"


@pytest.mark.parametrize(
    ("p", "radius"),
    [([-(X**0), Z**2 - 2], 3), ([Z * 0, Z * 0, Z**2 - 2], 3), ([Z * 0, X**0, Z**2 - 2], 1)],
    ids=["no derivative", "no derivative at two simple exponents", "a conjugate is not excluded"],
)
def test_a_ball_too_wide_to_decide_the_multiplicities(p, radius):
    with pytest.raises(Rejection, match="cannot be decided"):
        classes_at(p, Z**2 - 2, acb(arb(1.4, radius)))


@pytest.mark.parametrize("shift", [-2, 0, 3])
def test_the_mean_of_the_roots_is_shifted_into_the_unit_interval(shift):
    table = RootTable(Budget(1))
    assert normal_form(table, table.of((3 * (X - shift) - 1) ** 2 - 2)) == (table.of((3 * X - 1) ** 2 - 2), shift)
