"""Values against SymPy, and forms against values at lattice points (spec/multivariate.md, Terms to Reading)."""

import random
from itertools import product
from math import factorial as integer_factorial
from math import prod

import pytest
import sympy
from flint import fmpq
from handwritten_terms import (
    TermDraft,
    binomial,
    catalan,
    coefficient,
    derivative,
    exponential,
    factorial,
    floor,
    gamma_ratio,
    harmonic,
    member,
    pochhammer,
    reciprocal_factorial,
    term,
    total,
)

from certdf.verifier import Rejection
from certdf.verifier.kernel.ring import ZERO, Fraction
from certdf.verifier.multivariate.forms import Algebra, Atom
from certdf.verifier.multivariate.reading import Reader
from certdf.verifier.multivariate.values import Values, rising
from certdf.verifier.multivariate.values import coefficient as laurent_coefficient

a, x, y = sympy.symbols("a x y")
HALF = sympy.Rational(1, 2)
PLANE = [(n, m, 0, 0) for n, m in product(range(-3, 4), repeat=2)]


def draft():
    """The sequence 0 is Fibonacci's, and 1 is Catalan's."""
    d = TermDraft("a")
    d.named("fibonacci"), d.named("catalan")
    return d


def in_sympy(space, value):
    names = {f"x{position}": sympy.Symbol(name) for name, position in space.known_names.items()}
    value = space.ring.lift(value)
    return sympy.sympify(f"({value.numerator})/({value.denominator})", names)


def series_coefficient(numerator, denominator, exponent):
    """For a denominator that is not 0 at 0, and an exponent below 8."""
    return sympy.expand(numerator * sympy.invert(denominator, x**8)).coeff(x, exponent)


# Each term with its value at n and m, which is None or infinite where it is undefined.
VALUES = {
    "polynomial": (term("(n^2*a - m*x + 1)/(2*y)"), lambda n, m: (n**2 * a - m * x + 1) / (2 * y)),
    "arithmetic": (-term("n") * "m + a" + 3, lambda n, m: 3 - n * (m + a)),
    "divide": (term("n") / "m", lambda n, m: n / m if m else None),
    "power 0": (term("n") ** 0, lambda n, m: 1),
    "power 3": (term("n") ** 3, lambda n, m: n**3),
    "power -1": (term("n") ** -1, lambda n, m: 1 / n),
    "exponential": (exponential("2*x", "n - m"), lambda n, m: (2 * x) ** (n - m)),
    "binomial": (binomial("n", "m"), lambda n, m: sympy.ff(n, m) / sympy.factorial(m) if m >= 0 else 0),
    "binomial of a": (binomial("n + a", "m"), lambda n, m: sympy.expand_func(sympy.binomial(n + a, m))),
    "pochhammer": (pochhammer("n", "m"), lambda n, m: sympy.rf(n, m) if m >= 0 else None),
    "factorial": (factorial("n + m"), lambda n, m: sympy.factorial(n + m)),
    "reciprocal_factorial": (reciprocal_factorial("n + m"), lambda n, m: 1 / sympy.factorial(n + m)),
    "catalan": (catalan("n + m"), lambda n, m: sympy.catalan(n + m) if n + m >= 0 else None),
    "gamma_ratio": (gamma_ratio("1/2", "n + m"), lambda n, m: sympy.gamma(n + m + HALF) / sympy.gamma(HALF)),
    "sequence": (member(0, "n - m"), lambda n, m: sympy.fibonacci(n - m)),
    "one-sided sequence": (member(1, "n"), lambda n, m: sympy.catalan(n) if n >= 0 else None),
    "harmonic": (harmonic("n + m", 2), lambda n, m: sympy.harmonic(n + m, 2) if n + m >= 0 else None),
    "sum": (total("k^2 + n", "m", "n"), lambda n, m: sum(k**2 + n for k in range(m, n + 1))),
    "sum at arguments": (
        total("k*n + m", 0, "n", arguments={"n": "m + 1", "m": "2*n", "k": "m"}),
        lambda n, m: sum(k * (m + 1) + 2 * n for k in range(n + 1)),
    ),
    "floor": (floor("j*m", "2*n + 1", 3), lambda n, m: sympy.floor((2 * n + 1) / 3) * m),
    "coefficient of a Laurent polynomial": (
        coefficient("(x^3*n + 5*x + a)/(2*x^2)", "m"),
        lambda n, m: sympy.expand((x**3 * n + 5 * x + a) / (2 * x**2)).coeff(x, m),
    ),
    "coefficient at a pole": (
        coefficient("(x^2*n + 1)/(-x^4 - x^3 + 2*x^2)", "m"),
        lambda n, m: series_coefficient(x**2 * n + 1, 2 - x - x**2, m + 2),
    ),
    "coefficient at arguments": (
        coefficient(exponential("x + 1", "m"), "m", arguments={"m": "n + 3"}),
        lambda n, m: sympy.binomial(n + 3, m),
    ),
    "inner letter first": (
        coefficient(coefficient("(1)/(-x + y)", "n"), "m", "y"),
        lambda n, m: 1 if n >= 0 and m == -n - 1 else 0,
    ),
    "derivative": (derivative("(x^2*n + y)/(x*y + 1)"), lambda n, m: ((x**2 * n + y) / (x * y + 1)).diff(x)),
}


@pytest.mark.parametrize("name", VALUES)
def test_values_against_sympy(name):
    written, reference = VALUES[name]
    (part,) = draft().admitted(written)
    values = Values(part.space)
    for n, m in [(0, 0), (3, 2), (3, 0), (0, 1), (-1, 0), (0, -1), (2, -3), (-2, 1), (1, 3), (-3, -2)]:
        expected = reference(sympy.Integer(n), sympy.Integer(m))
        if expected in (None, sympy.zoo):
            with pytest.raises(Rejection, match="undefined|divides by 0"):
                values.of(part, (n, m, 5, 7))
        else:
            assert sympy.cancel(in_sympy(part.space, values.of(part, (n, m, 5, 7))) - expected) == 0, (n, m)


class TotalValues(Values):
    def of(self, term, point):
        try:
            return super().of(term, point)
        except Rejection:
            return ZERO


class Limits:
    """The value of a form at p, as the limit of each of its monomials along p + ε·DIRECTION."""

    DIRECTION = (1, 101, 10007, 1000003)

    def __init__(self, algebra):
        self.algebra, self.space, self.ring = algebra, algebra.space, algebra.ring
        self.values = TotalValues(self.space)

    def of(self, form, point):
        return self.values.total(self.monomial(monomial, weight, point) for monomial, weight in form.items())

    def monomial(self, monomial, weight, point):
        """Each factor is a pair of an order in ε and a leading coefficient, with an exponent."""
        factors = [(self.polynomial(weight.numerator, point), 1), (self.polynomial(weight.denominator, point), -1)]
        factors += [((0, self.algebra.bases[base]), p) for base, p in zip(monomial.bases, point, strict=True)]
        for factor, exponent in monomial.factors:
            leading = (0, self.atom(factor, point)) if isinstance(factor, Atom) else self.gamma(factor, point)
            factors.append((leading, exponent))
        order = sum(order * exponent for (order, _), exponent in factors)
        assert order >= 0, f"a monomial has a pole at {point}"
        return ZERO if order else prod((self.ring.lift(c) ** e for (_, c), e in factors), start=self.ring.lift(1))

    def polynomial(self, polynomial, point):
        ring, symbols = self.ring, list(self.ring.symbols)
        for position, p, d in zip(self.space.positions, point, self.DIRECTION, strict=True):
            symbols[position] = p + d * ring.symbols[ring.position]
        along, order = polynomial.compose(*symbols), 0
        while (leading := along.subs({ring.position: 0})).is_zero():
            along, order = along / ring.symbols[ring.position], order + 1
        return order, Fraction(ring, leading)

    def gamma(self, gamma, point):
        u, speed = (sum(s * p for s, p in zip(gamma.slopes, row, strict=True)) for row in (point, self.DIRECTION))
        if gamma.start == 0 and u < 0:
            return -1, fmpq((-1) ** (-u - 1), integer_factorial(-u - 1) * speed)
        return 0, rising(self.ring, self.algebra.starts[gamma.start], u)

    def atom(self, atom, point):
        indices = [form.value(point) for form in atom.indices]
        given = {variable: form.value(point) for variable, form in atom.arguments}

        def body(more):
            return self.values.of(atom.body, tuple((given | more).get(i, 0) for i in range(len(point))))

        if atom.kind == "sequence":
            return atom.body.term(indices[0])
        if atom.kind == "sum":
            return self.values.total(body({atom.bound: k}) for k in range(indices[0], indices[1] + 1))
        if atom.kind == "coefficient":
            position = self.space.letter_positions[atom.bound]
            return laurent_coefficient(self.ring, self.ring.lift(body({})), position, indices[0])
        return body({})


def checked_form(written, region, at=(), points=PLANE):
    """The form, which this compares with the total value at each of the points in the region."""
    d = draft()
    (part,) = d.admitted(written)
    space, region = part.space, d.region(part.space, region)
    algebra, at = Algebra(space), space.substitution(list(at))
    form, limits = Reader(algebra, region).read(part, at), Limits(algebra)
    for point in points:
        if all(bound.value(point) >= 0 for bound in region.forms):
            expected = limits.values.of(part, tuple(image.value(point) for image in at))
            assert space.ring.lift(limits.of(form, point)) == expected, point
    return form


def kind_of(form):
    atoms = {factor.kind for monomial in form for factor, _ in monomial.factors if isinstance(factor, Atom)}
    return " ".join(sorted(atoms)) or ("closed" if form else "0")


GAMMAS = [
    (factorial("n + m + 1"), "n + m >= -1", "closed"),
    (factorial("n"), "n >= -1", "term"),
    (factorial(3) - 6, "", "0"),
    (factorial(-1), "", "term"),
    (reciprocal_factorial("n - m - 1"), "", "closed"),
    (reciprocal_factorial("n"), "n <= 0", "closed"),
    (reciprocal_factorial("n"), "n <= -1", "0"),
    (catalan("n + 1"), "n >= -1", "closed"),
    (catalan("n"), "n >= -1", "term"),
    (gamma_ratio("a", "n - m + 1"), "", "closed"),
    (gamma_ratio("1/2", "n") * gamma_ratio("-5/2", "m - 1") * gamma_ratio("1/3", "n"), "", "closed"),
    (binomial("n + 1", "m"), "n >= -1", "closed"),
    (binomial("n", "m"), "n >= 0, m >= n + 1", "0"),
    (binomial("n", "m"), "m >= n + 1", "closed"),
    (binomial("n", "m"), "m >= n", "term"),
    (binomial("n", "m"), "n >= -1", "term"),
    (binomial("n^2", "m"), "m <= -1", "0"),
    (binomial("n^2", "m"), "m <= 0", "term"),
    (binomial("n^2 + x", 2), "", "closed"),
    (binomial("n^2", 0), "", "closed"),
    (binomial("n + a", "m"), "", "closed"),
    (binomial("(2*n - 1)/(2)", "m"), "", "closed"),
    (binomial("(n)/(2)", "m"), "n >= 0, m >= 0", "term"),
    (binomial("(n*a + 1)/(a)", "m"), "", "closed"),
    (binomial("n*a", "m"), "m >= 0", "term"),
    (binomial("n + x", "m"), "m >= 0", "term"),
    (pochhammer("n", "m"), "m >= 0, n + m >= 1", "closed"),
    (pochhammer("n", "m"), "m >= 0, n <= 0", "closed"),
    (pochhammer("n", "m"), "n <= 0, n + m >= 1", "0"),
    (pochhammer("n", "m"), "m >= 0, n + m >= 0", "term"),
    (pochhammer("n", "m"), "m >= 0, n <= 1", "term"),
    (pochhammer("n", "m"), "m >= -1, n >= 2", "term"),
    (pochhammer("n + a", "m"), "m >= 0", "closed"),
    (pochhammer("n + a", "m"), "m >= -1", "term"),
    (pochhammer("n^2", 3), "", "closed"),
    (pochhammer("n", -1), "", "term"),
]
RECIPROCALS = [
    (factorial("n"), "n >= 0", "closed"),
    (factorial("n"), "n >= -1", "term"),
    (reciprocal_factorial("n"), "n >= 0", "closed"),
    (reciprocal_factorial("n"), "n >= -1", "term"),
    (catalan("n"), "n >= 0", "closed"),
    (gamma_ratio("a", "n"), "", "closed"),
    (binomial("n", "m"), "m >= 0, n >= m", "closed"),
    (binomial("n", "m"), "m >= 0, n >= 0", "term"),
    (binomial("n", "m"), "m >= 0, n <= -1", "closed"),
    (binomial("n", "m"), "m >= 1, n <= 0", "term"),
    (binomial("n + a", "m"), "m >= 0", "closed"),
    (binomial("n + a", "m"), "m >= -1", "term"),
    (pochhammer("n", "m"), "m >= 0, n >= 1", "closed"),
    (pochhammer("n", "m"), "m >= 1, n >= 0", "term"),
    (pochhammer("n", "m"), "m >= 0, n + m <= 0", "closed"),
    (pochhammer("n", "m"), "m >= 0, n <= 0, n + m <= 1", "term"),
    (term("n - m + 1"), "n >= m", "closed"),
    (term("n - m"), "n >= m", "term"),
    (exponential("2*x", "n - 2*m + 1"), "", "closed"),
    (-(term("n") * factorial("m")), "n >= 1, m >= 0", "closed"),
    (-(term("n") * factorial("m")), "n >= 0, m >= 0", "term"),
    (term("n") ** 1, "n >= 1", "closed"),
    (term("n") ** 3, "n >= 1", "closed"),
    (term("n") ** 2, "n >= 0", "term"),
    (term("n") ** -1, "n >= 0", "term"),
    (term("n") ** 0, "", "term"),
    (term("n") + 1, "n >= 0", "term"),
    (member(0, "n"), "n >= 0", "term"),
]
OTHERS = [
    (term("n") - "n", "", "0"),
    ((factorial("n") + "m") ** 5 - exponential(2, "n") ** 2, "n >= 0", "closed"),
    (factorial("n") ** 0, "", "closed"),
    (term("n") ** -2, "n >= 1", "closed"),
    (term("n") ** -2, "", "term"),
    (exponential(2, "n + m") * exponential(3, "n - 1") - exponential(6, "n") * exponential(2, "m") / 3, "", "0"),
    (exponential(-1, "2*n") - 1, "", "0"),
    (factorial("n + 1") * reciprocal_factorial("n") - "n + 1", "n >= 0", "0"),
    (reciprocal_factorial("n") - reciprocal_factorial("n + 1") * "n + 1", "", "0"),
    (gamma_ratio("a + 1", "n") * "a" - gamma_ratio("a", "n + 1"), "", "0"),
    (member(0, "n - m") * member(0, "n") ** 2, "", "sequence"),
    (member(0, -4) + member(1, 3), "", "closed"),
    (total("k", "n", "m"), "m <= n - 1", "0"),
    (total("k", "n", "m"), "m <= n", "sum"),
    (total("k*m", "n - 1", "n + 1"), "", "closed"),
    (total("k*m", 0, "n") - total("k*m", 0, "n", arguments={"k": "m", "j": "n"}), "", "0"),
    (total("k*m", 0, "n") - total("k*m", 0, "n", arguments={"m": "n"}), "", "sum"),
    (total("k*j", 0, "n", arguments={"j": "m"}) - total("k*j", 0, "n", "j", arguments={"k": "n"}), "", "sum"),
    (harmonic("n"), "", "sum"),
    (harmonic(3, 2), "", "closed"),
    (floor("j*m", "3*n - 6*m - 2", 3), "", "closed"),
    (floor("j*m", "3*n + m", 3), "", "term"),
    (coefficient(exponential("x + 1", "n"), "m", arguments={"n": "n + m"}), "", "coefficient"),
    (derivative(exponential("x^2 + y", "2*n - m + 1") * exponential("x", "m") * "x*n"), "", "closed"),
    (derivative(factorial("n") * member(0, "m") * "y"), "n >= 0", "0"),
    (derivative(member(0, "m") * "x^2"), "", "sequence"),
    (derivative(total(exponential("x", "k"), 0, "n") ** 2 * "x"), "", "sum"),
    (derivative(total(exponential("x", "k"), 0, "n"), "y"), "", "0"),
    (derivative(binomial("(2*n + 2*x + 1)/(2)", "m")), "", "term"),
    (derivative(binomial("n + x", "m") * binomial("x", "n")), "", "term"),
    (derivative(coefficient("(1)/(-x*y + 1)", "n")), "", "0"),
    (derivative(coefficient("(1)/(-x*y + 1)", "n"), "y"), "", "coefficient"),
    (derivative(coefficient("(1)/(-x*y + 1)", "n", "y")), "", "coefficient"),
    (derivative(total("x*k", 0, "n", "k"), "x") - derivative(total("x*k", 0, "n") + "y"), "", "0"),
    (derivative(total("x*n", 0, "m", "n", arguments={"n": "k"})), "", "sum"),
]


@pytest.mark.parametrize(("written", "region", "kind"), GAMMAS + OTHERS)
def test_a_form_stands_for_its_term(written, region, kind):
    assert kind_of(checked_form(written, region)) == kind


@pytest.mark.parametrize(("written", "region", "kind"), RECIPROCALS)
def test_a_reciprocal(written, region, kind):
    assert kind_of(checked_form(1 / written, region)) == kind


def random_term(rng, depth, names):
    def form():
        return " + ".join([f"{rng.choice([1, 1, 2, -1])}*{name}" for name in rng.sample(names, rng.randint(1, 2))])

    def line():
        return f"{form()} + {rng.randint(-2, 2)}".replace("+ -", "- ")

    def inner(*more):
        return random_term(rng, depth - 1, sorted({*names, *more}))

    leaves = [
        lambda: term(line()),
        lambda: rng.choice([binomial, pochhammer])(line() + rng.choice(["", "", " + a"]), line()),
        lambda: rng.choice([factorial, reciprocal_factorial, catalan])(line()),
        lambda: exponential(rng.choice([-1, 2, "x"]), line()),
        lambda: member(0, line()),
    ]
    branches = [
        lambda: inner() + inner(),
        lambda: inner() * inner(),
        lambda: inner() / inner(),
        lambda: inner() ** rng.randint(-2, 2),
        lambda: total(inner("k"), rng.randint(-1, 1), rng.choice([1, "n", "m"]), arguments={"n": line()}),
        lambda: floor(inner("j"), line(), 2),
        lambda: derivative(inner()),
    ]
    return rng.choice(branches if depth else leaves)()


@pytest.mark.parametrize("seed", range(4))
def test_random_terms_with_substitutions(seed):
    rng, kinds = random.Random(seed), set()
    for _ in range(25):
        at = [[i, [rng.randint(0, 2), rng.randint(-1, 1), 0, 0, rng.randint(-1, 2)]] for i in range(2)]
        region = rng.choice(["n >= 0, m >= 0", "m >= 0, n >= m", "n >= 1, m <= -1"])
        points = [(n, m, 0, 0) for n, m in product(range(3), range(-1, 2))]
        kinds.add(kind_of(checked_form(random_term(rng, rng.randint(1, 2), ["m", "n"]), region, at, points)))
    assert {"closed", "term"} <= kinds
