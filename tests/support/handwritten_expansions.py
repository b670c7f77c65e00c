"""A small builder for asymptotic certificates written by hand. The series are classical ones, in closed form."""

from fractions import Fraction
from functools import reduce
from math import comb, factorial
from operator import getitem

from flint import acb, arb, fmpq, fmpq_poly
from handwritten import Draft
from handwritten_routes import apply, constant, point, root

GOLDEN, MINUS_GOLDEN_INVERSE = root([-1, -1, 1], "1.6"), root([-1, -1, 1], "-0.6")
# The corrections in the number of involutions, in powers of n^(-1/2).
INVOLUTIONS = ["1", "7/24", "-119/1152", "-7933/414720", "1967381/39813120", "-57200419/1337720832"]


def element(value):
    return [str(c) for c in value] if isinstance(value, list) else [str(value)]


def family(rate, exponent, series, vanishing, *, field=(0, 1), power=0, stretch=(), logs=()):
    return {
        "field": [str(c) for c in field],
        "power": str(power),
        "rate": element(rate),
        "stretch": [element(c) for c in stretch],
        "exponent": element(exponent),
        "series": [[element(u) for u in row] for row in (series, *logs)],
        "vanishing": vanishing,
    }


def analysis(node, start, families, depth, *, q=1, zeros=()):
    keys = {"ramification": q, "families": families, "zeros": list(zeros), "depth": str(depth), "precision": 100}
    return {"node": node, "start": start, **keys}


def ball(value, radius):
    value = acb(value)
    re, im = [part.mid().str(40, radius=False).replace("e+", "e") for part in (value.real, value.imag)]
    return {"re": re, "im": im, "rad": radius}


def term(value, radius, kept, family=0, at_root=0):
    return {"family": family, "root": constant(at_root), "constant": ball(value, radius), "kept": kept}


def expansion(draft, analysed, terms, order, bound, *, log=0, at=None):
    error = {"term": 0, "order": order, "log": log, "bound": bound}
    return draft.claiming("asymptotics", analysis=analysed, terms=terms, error=error, at=at)


def near(value, within="1e-6"):
    return {"value": constant(value), "within": within}


def monomial(c, rate=1, exponent=0, *, log=0, factorial=0, power=0, stretch=None):
    def parameter(value):
        return value if isinstance(value, dict) and "within" in value else near(value, "0")

    degrees = [{"degree": degree, "coefficient": parameter(value)} for degree, value in (stretch or {}).items()]
    keys = {"factorial": str(factorial), "power": str(power), "log": log, "stretch": degrees}
    return {"constant": parameter(c), "rate": parameter(rate), "exponent": parameter(exponent), **keys}


def comparison(subject, holds, *formula):
    draft, analysed = subject
    return draft.claiming("comparison", analysis=analysed, formula=list(formula), holds=holds)


def gamma_series(count, above, below=()):
    """The corrections in a quotient of products of Gamma(n + a), from Stirling's series with Bernoulli polynomials."""
    logarithm = fmpq_poly()
    for k in range(1, count):
        values = [sum(fmpq_poly.bernoulli_poly(k + 1)(fmpq(a)) for a in side) for side in (above, below)]
        logarithm[k] = (-1) ** (k + 1) * (values[0] - values[1]) / (k * (k + 1))
    series = sum((logarithm.pow_trunc(j, count) / factorial(j) for j in range(1, count)), fmpq_poly([1]))
    return [series[k] for k in range(count)]


def catalan(count=10, start=100, depth=6):
    d = Draft()
    only = family(4, "-3/2", gamma_series(count, ["1/2"], [2]), count + 1)
    return d, analysis(d.named("catalan"), start, [only], depth)


def stirling(count=10, start=100, depth=6):
    d = Draft()
    only = family(1, "1/2", gamma_series(count, [1]), count + 1, power=1)
    return d, analysis(d.named("factorial"), start, [only], depth)


def fibonacci(start=100, depth=5):
    d = Draft()
    return d, analysis(d.named("fibonacci"), start, [family([0, 1], 0, [1], 40, field=[-1, -1, 1])], depth)


def harmonic(count=16, start=200, depth=6):
    d = Draft()
    series = [0, "1/2"] + [-fmpq.bernoulli(k) / k for k in range(2, count)]
    families = [family(1, 0, series, count + 2, logs=[[1]]), family(1, 0, [1], count + 2)]
    return d, analysis(d.named("harmonic"), start, families, depth)


def involutions(start=200_000, depth="1/2"):
    d = Draft()
    node = d.recurrence(["-n - 1", "-1", "1"], {0: "1", 1: "1"})
    alternating = [(-1) ** k * Fraction(u) for k, u in enumerate(INVOLUTIONS)]
    families = [family(s, 0, row, 8, power="1/2", stretch=[s]) for s, row in ((1, INVOLUTIONS), (-1, alternating))]
    return d, analysis(node, start, families, depth, q=2)


def powers(weights, start=100, depth=5):
    """The sum of the weight·rate^n, for a dictionary by rate, with a family for each rate."""
    d, characteristic = Draft(), fmpq_poly([1])
    for rate in weights:
        characteristic *= fmpq_poly([-fmpq(rate), 1])
    initial = {n: str(sum(c * fmpq(rate) ** n for rate, c in weights.items())) for n in range(len(weights))}
    node = d.recurrence([str(c) for c in characteristic.coeffs()], initial)
    return d, analysis(node, start, [family(rate, 0, [1], 40) for rate in weights], depth)


def walks(count=10, start=200, depth=4):
    """A sequence with the rates 2 and -2. Its even and its odd terms are quotients of Gamma values."""
    d = Draft()
    node = d.recurrence(["-4*n - 4", "0", "n + 2"], {0: "2", 1: "1"})
    series = [u * 2**k for k, u in enumerate(gamma_series(count, ["1/2"], [1]))]
    return d, analysis(node, start, [family(rate, "-1/2", series, count + 1) for rate in (2, -2)], depth)


def in_z(polynomial):
    return " + ".join(f"{c}*z^{i}" for i, c in enumerate(polynomial.coeffs())).replace("+ -", "- ")


def call_zero(subject, position, left, above, below, operator):
    """Add an entry of `zeros`, and the proof by this operator that `left` has the generating series above/below."""
    d, analysed = subject
    series = d.algebraic([in_z(-above), in_z(below)], [str(above[0] / below[0])])
    # A high enough derivative of below·series vanishes, which gives a recurrence with constant coefficients.
    order, derivatives = above.degree() + 1, [below]
    for _ in range(order):
        derivatives.append(derivatives[-1].derivative())
    d.annihilator(series, [in_z(comb(order, i) * p) or "0" for i, p in enumerate(reversed(derivatives))])
    right = d.coefficients(series)
    d.equal(left, right, [str(c) for c in operator.coeffs()], 0)
    analysed["zeros"].append({"family": position, "root": point(0), "left": left, "right": right, "from": 0})
    return subject


def hidden_pole(weight=0, with_factorial=False):
    """2^n + weight·3^n, perhaps times n!, with the constant of the rate 3 called 0."""
    d, analysed = powers({2: 1, 3: weight})
    if with_factorial:
        operator = ["6*n^2 + 18*n + 12", "-5*n - 10", "1"]
        node = d.recurrence(operator, {0: str(1 + weight), 1: str(2 + 3 * weight)}, name="b")
        families = [family(rate, "1/2", gamma_series(14, [1]), 15, power=1) for rate in (2, 3)]
        analysed = analysis(node, 100, families, 3)
    left = d.multiply(d.in_n("5*n + 5"), analysed["node"])
    left = d.ratio(left, d.named("factorial")) if with_factorial else left
    two, three = fmpq_poly([1, -2]) ** 2, fmpq_poly([1, -3]) ** 2
    above, below = (three + weight * two, two * three) if weight else (fmpq_poly([1]), two)
    return call_zero((d, analysed), 1, left, 5 * above, below, fmpq_poly([6, -5, 1]) ** 2)


def catalan_expansion(bound="0.65", at=None, **keys):
    return expansion(*catalan(**keys), [term(1 / arb.pi().sqrt(), "1e-6", 1)], 1, bound, at=at)


def walks_constants():
    return [(2 / arb.pi()).sqrt() + sign * (arb.pi() / 2).sqrt() / 4 for sign in (1, -1)]


def inequality(left, right, operator, families, start, *, strict=True, index=None, begin=100, depth=3):
    """`left` and `right` build the two sides. With an index, the claim is a refutation."""
    d = Draft()
    sides, analysed = {"left": left(d), "right": right(d)}, None
    if index is None:
        analysed = analysis(d.annihilator(d.subtract(*sides.values()), operator), begin, families, depth)
    return d.claiming("inequality", **sides, from_=start, strict=strict, analysis=analysed, index=index)


def changed(certificate, path, value):
    """The certificate with one entry of its claim replaced."""
    *parents, last = [int(key) if key.isdigit() else key for key in path.split(".")]
    reduce(getitem, parents, certificate["claim"])[last] = value
    return certificate


def any_claim(subject):
    """A claim about an analysis that is to be rejected before the claim is read."""
    return expansion(*subject, [term(1, "1e-6", 1)], 1, "1")


def double_root(first, second, solutions=((1, [1]), (0, [1])), depth=3):
    """A sequence (c·n + d)·2^n, from its first terms. Each solution is an exponent and a series."""
    d = Draft()
    node = d.recurrence(["4", "-4", "1"], {0: str(first), 1: str(second)})
    return d, analysis(node, 100, [family(2, alpha, series, 30) for alpha, series in solutions], depth)


def decimal(value, within="1e-6"):
    return near(float(value), within)


C, GAMMA, ROOT_OF_2_PI = 0.5641895835, 0.5772156649, 2.5066282746
CATALAN = monomial(decimal(C), 4, -1.5)
ROOT_OF_PI = near(apply("power", apply("Pi"), -0.5))
