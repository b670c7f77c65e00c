"""Random multiple sums, each as text and as a function that adds it up directly."""

from fractions import Fraction
from functools import cache
from math import factorial, prod


def binomial(top, bottom):
    return Fraction(prod(top - i for i in range(bottom)), factorial(bottom)) if bottom >= 0 else Fraction(0)


@cache
def harmonic(n):
    return sum(Fraction(1, k) for k in range(1, n + 1))


@cache
def fibonacci(n):
    if n < 0:
        return fibonacci(n + 2) - fibonacci(n + 1)
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def linear(rng, names, slopes=(-1, 0, 0, 1, 1), offsets=(-2, -1, 0, 0, 0, 0, 1, 2), last=None):
    """With the slope `last` in the innermost name, if that is given."""
    weights, offset = [rng.choice(slopes) for _ in names], rng.choice(offsets)
    weights[-1] = weights[-1] if last is None else last
    text = " + ".join([*(f"({w})*{name}" for w, name in zip(weights, names, strict=True) if w), f"({offset})"])
    return text, lambda point: offset + sum(w * point[name] for w, name in zip(weights, names, strict=True))


def factor(rng, names):
    """Defined wherever the names are at least 0."""
    kind = rng.choice(["binomial"] * 6 + ["power", "reciprocal", "harmonic", "fibonacci", "polynomial"])
    (u, at_u), (v, at_v) = linear(rng, names), linear(rng, names, last=rng.choice([1, 1, 1, -1, 2]))
    w, at_w = linear(rng, names, (0, 0, 1), (0, 0, 1, 2), last=1)
    base = rng.choice([-1, 2, -2])
    return {
        "binomial": (f"binomial({u}, {v})", lambda p: binomial(at_u(p), at_v(p))),
        "power": (f"({base})^({v})", lambda p: Fraction(base) ** at_v(p)),
        "reciprocal": (f"(1/({w} + 1))", lambda p: Fraction(1, at_w(p) + 1)),
        "harmonic": (f"harmonic({w})", lambda p: harmonic(at_w(p))),
        "fibonacci": (f"fibonacci({v})", lambda p: fibonacci(at_v(p))),
        "polynomial": (f"({u})", at_u),
    }[kind]


def multiple_sum(rng, names, depth, width=2):
    """`depth` nested sums in the free `names`, each with up to `width` factors."""
    k = "kji"[depth - 1]
    first, (upper, at_upper) = rng.choice([0, 0, 0, 1, 2]), linear(rng, names, (0, 1, 1), last=rng.choice([1, 1, 1, 0]))
    parts = [factor(rng, [*names, k]) for _ in range(rng.randint(1, width))]
    parts += [multiple_sum(rng, [*names, k], depth - 1, 1)] if depth > 1 else []

    def value(point):
        return sum(prod(at({**point, k: x}) for _, at in parts) for x in range(first, at_upper(point) + 1))

    return f"sum({'*'.join(text for text, _ in parts)}, {k}, {first}, {upper})", value


def reversed_sum(rng, names, width=2):
    """Two spellings of one sum, the second from its other end, and its value."""
    parts, (upper, at_upper) = [factor(rng, [*names, "K"]) for _ in range(width)], linear(rng, names, (0, 1), last=1)
    summand = "*".join(text for text, _ in parts)

    def value(point):
        return sum(prod(at({**point, "K": x}) for _, at in parts) for x in range(at_upper(point) + 1))

    return *(f"sum({summand.replace('K', k)}, k, 0, {upper})" for k in ("k", f"({upper} - k)")), value


def exchanged_sum(rng, names):
    """Two orders of summation over a triangle."""
    summand = "*".join(factor(rng, [*names, "k", "j"])[0] for _ in range(2))
    return f"sum(sum({summand}, j, 0, k), k, 0, {names[0]})", f"sum(sum({summand}, k, j, {names[0]}), j, 0, {names[0]})"
