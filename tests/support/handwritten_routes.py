"""A small builder for numerical certificates written by hand. The expected numbers come from Arb's functions."""

from fractions import Fraction
from functools import reduce
from operator import getitem

import pytest
from flint import acb, arb, ctx
from handwritten import Draft, verified

PRECISION = 200

# Parts of the verifier's messages.
OUTSIDE = "the ball does not contain"
OBSTACLE = "may contain a singular point"
DIVERGES = "not shown to converge"

either_method = pytest.mark.parametrize("splitting", [False, True])


@pytest.fixture(autouse=True)
def oracle_precision():
    with ctx.workprec(PRECISION):
        yield


def point(re, im=0):
    return {"op": "rational", "re": str(Fraction(re)), "im": str(Fraction(im))}


def root(polynomial, re, im="0"):
    return {"op": "root", "polynomial": [str(c) for c in polynomial], "re": re, "im": im}


def apply(op, *arguments):
    return {"op": op, "arguments": [constant(argument) for argument in arguments]}


def constant(value):
    if isinstance(value, dict):
        return value
    return point(value.real, value.imag) if isinstance(value, complex) else point(value)


def step(to, reach, centre="start", terms=220, inverse=30, splitting=False):
    keys = {"centre": centre, "terms": terms, "inverse": inverse, "splitting": splitting}
    return {"to": None if to is None else constant(to), "reach": str(Fraction(reach)), **keys}


def route(path, *steps):
    return {"path": [constant(vertex) for vertex in path], "steps": list(steps)}


def walk(path, pieces, centre="middle", first=None, last=None, **hints):
    """A route that cuts each segment into equal steps."""
    steps = [
        step(a + (b - a) * (k / pieces), j + Fraction(k, pieces), centre, **hints)
        for j, (a, b) in enumerate(zip(path, path[1:], strict=False))
        for k in range(1, pieces + 1)
    ]
    steps[0]["centre"], steps[-1]["to"] = first or centre, None
    steps[-1]["centre"] = last or steps[-1]["centre"]
    return route(path, *steps)


def basis(*monomials):
    """Each monomial is an exponent, or a pair of an exponent and a power of the logarithm."""
    pairs = [monomial if isinstance(monomial, tuple) else (monomial, 0) for monomial in monomials]
    return [{"exponent": constant(exponent), "log": k} for exponent, k in pairs]


def ball(value, rad="1e-40"):
    value, digits = acb(value), ctx.dps - 5
    re, im = [part.mid().str(digits, radius=False).replace("e+", "e") for part in (value.real, value.imag)]
    return {"re": re, "im": im, "rad": rad}


def transition(operator, way, matrix, start=None, end=None, apparent=(), rad="1e-40", precision=PRECISION):
    taylor = basis(*range(len(operator) - 1))
    return Draft(generators=0).claiming(
        "transition",
        operator=operator,
        apparent=[[str(c) for c in polynomial] for polynomial in apparent],
        precision=precision,
        route=way,
        start_basis=start or taylor,
        end_basis=end or taylor,
        matrix=[[ball(entry, rad) for entry in row] for row in matrix],
    )


def value(draft, node, way, number, minus=None, apparent=(), rad="1e-40", precision=PRECISION):
    keys = {"apparent": [[str(c) for c in polynomial] for polynomial in apparent], "precision": precision}
    return draft.claiming("value", node=node, route=way, minus=minus, ball=ball(number, rad), **keys)


EXP = ["-1", "1"]
# The equation of sqrt(z).
SQRT = ["-1", "2*z"]
ATAN = ["0", "2*z", "z^2 + 1"]
# Its solutions are 1 and log(z).
LOG = ["0", "1", "z"]
# The equation of 2F1(1/2, 1/2; 1; z).
ELLIPTIC = ["-1/4", "-2*z + 1", "-z^2 + z"]
LOGARITHMIC = basis((0, 1), 0)
HALF = basis("1/2")
IDENTITY = [[1, 0], [0, 1]]


def loop_around_i(**hints):
    return transition(ATAN, walk([0, 1 + 1j, 2j, -1 + 1j, 0], 2, **hints), [[1, arb.pi()], [0, 1]])


def elliptic(**hints):
    """From K(1 - z) = -(log(z) - log(16))/2 + ..., where the direction at 1 has the argument π."""
    pi, c = arb.pi(), arb(16).log()
    turned = acb(c, pi)
    matrix = [[-c / pi, -1 / pi], [c * turned / pi - pi, turned / pi]]
    return transition(ELLIPTIC, walk([0, 1], 2, first="start", last="end", **hints), matrix, LOGARITHMIC, LOGARITHMIC)


def gauss(a, b, c):
    """The equation of 2F1(a, b; c; z), for rational parameters."""
    a, b, c = map(Fraction, (a, b, c))
    below = (a + b).denominator * c.denominator
    above = f"{-int((a + b + 1) * below)}*z + {int(c * below)}".replace("+ -", "- ")
    return [str(-a * b), f"({above})/({below})", "-z^2 + z"]


def real(number):
    return arb(Fraction(number).numerator) / Fraction(number).denominator


def edited(certificate, *changes):
    """The certificate with each value put at its place in the claim, which is a path like "route.steps.0.terms"."""
    for place, new in zip(changes[::2], changes[1::2], strict=True):
        *keys, last = [int(key) if key.lstrip("-").isdigit() else key for key in place.split(".")]
        reduce(getitem, keys, certificate["claim"])[last] = new
    return certificate


def function(name, operator, **keys):
    draft = Draft()
    return draft, draft.annihilator(draft.function(name, **keys), operator)


def arctangent(**hints):
    return value(*function("atan", ATAN), walk([0, 2], 4, **hints), arb(2).atan())


def claim_of(certificate):
    theorem = verified(certificate)
    assert theorem.verdict == "proved"
    return theorem.statement
