"""Exponents, classes, logarithms and roots, against equation (1) of spec/numerical.md solved in rational numbers."""

from fractions import Fraction
from itertools import combinations, permutations
from math import comb, factorial, prod
from types import SimpleNamespace

import pytest
from flint import acb, arb, fmpq, fmpq_poly, fmpz_poly
from handwritten import stopped, verified
from handwritten_routes import basis, oracle_precision, root, route, step, transition  # noqa: F401

from certdf.verifier import Rejection
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.numerical.constants import Constant
from certdf.verifier.numerical.local_bases import Structure
from certdf.verifier.numerical.roots import Roots, RootTable, overlapping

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
    return Structure(operator, table).classes(Constant(None, lambda: ball, table.of(polynomial)))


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


def test_multiples_of_a_polynomial_name_the_same_roots():
    table = RootTable(Budget(1))
    assert table.of(-6 * (Z**2 - 2)) is table.of(Z**2 - 2)


@pytest.mark.parametrize("ball", [arb(0, 2), arb(5)])
def test_a_ball_must_meet_exactly_one_root(ball):
    with pytest.raises(Rejection, match="does not tell two roots apart"):
        overlapping([acb(-1), acb(1)], acb(ball))


def test_roots_keep_their_places_when_flint_reorders_them():
    class Reordering(fmpz_poly):
        def complex_roots(self):
            calls.append(self)
            return super().complex_roots()[:: (-1) ** len(calls)]

    calls, roots = [], Roots(Reordering([-2, 0, 0, 1]), Budget(1))
    rough, fine = list(roots.balls(64)), roots.balls(1000)
    assert len(calls) == 2 and all(a.overlaps(b) for a, b in zip(rough, fine, strict=True))
