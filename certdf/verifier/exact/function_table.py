"""The named functions, one row each (spec/exact.md, Named functions). This file has no rule."""

from collections.abc import Callable
from math import prod
from typing import Any, NamedTuple

from flint import acb, fmpq

from ..kernel.stops import require
from .equation import EulerTerm, from_theta
from .scalars import Scalars

HALF, THIRD = fmpq(1, 2), fmpq(1, 3)
BESSEL_SIGNS = {"besselj": 1, "besseli": -1}


class Parameters(NamedTuple):
    upper: list[Any]
    lower: list[Any]


def no_cut(x: acb, p: Parameters) -> acb:
    return acb(1)


class Row(NamedTuple):
    """Below, z is the variable, p the parameters, x a point, and K finds the constants.

    The function solves `equation(z, p)`. `at_zero(K, p)` has its first coefficients at 0, and `slopes(K, x, p)` its
    derivatives at x, from the first up to the order less 1. It is analytic wherever `cut(x, p)` is no real number up
    to 0, and `value(x, p)` encloses it there. `accepts` says which parameters it has.
    """

    equation: Callable[[Any, Parameters], list[Any]]
    at_zero: Callable[[Scalars, Parameters], list[Any]] | None
    slopes: Callable[[Scalars, Any, Parameters], list[Any]] | None
    value: Callable[[acb, Parameters], acb]
    cut: Callable[[acb, Parameters], acb] = no_cut
    accepts: Callable[[Parameters], bool] = lambda p: not p.upper and not p.lower

    def require_parameters(self, name: str, parameters: Parameters) -> None:
        require(self.accepts(parameters), f"{name} does not take these upper and lower parameters")


def has_order(p: Parameters) -> bool:
    return len(p.upper) == 1 and not p.lower


def has_integer_order(p: Parameters) -> bool:
    return has_order(p) and isinstance(p.upper[0], fmpq) and p.upper[0].q == 1


def bessel(name: str, value: Callable[[acb, acb], acb]) -> Row:
    """At 0 this row serves for an integer order ν ≥ 0. Any other gives a branched series (spec/branched.md)."""
    sign = BESSEL_SIGNS[name]

    def at_zero(K: Scalars, p: Parameters) -> list[Any]:
        require(has_integer_order(p) and p.upper[0] >= 0, f"{name} is a power series only for an integer order >= 0")
        leading = K.power(HALF, p.upper[0]) / K.value("Gamma", p.upper[0] + 1)
        return [*[0] * int(p.upper[0]), leading]

    def slopes(K: Scalars, x: Any, p: Parameters) -> list[Any]:
        """The order 1 goes down to 0, so that these two need no other."""
        order, over_x = p.upper[0], p.upper[0] * K.value(name, x, p.upper) / x
        if has_integer_order(p) and order == 1:
            return [K.value(name, x, [order - 1]) - over_x]
        return [over_x - sign * K.value(name, x, [order + 1])]

    return Row(
        lambda z, p: [sign * z * z - p.upper[0] * p.upper[0], z, z * z],
        at_zero,
        slopes,
        lambda x, p: value(x, p.upper[0]),
        lambda x, p: acb(1) if p.upper[0].is_exact() and p.upper[0].contains_integer() else x,
        has_order,
    )


def hypergeometric_equation(theta: Any, p: Parameters) -> list[Any]:
    """θ·Π(θ + b − 1) − z·Π(θ + a)."""
    below = prod((theta + b - 1 for b in p.lower), start=theta)
    above = prod((theta + a for a in p.upper), start=-(theta**0))
    return from_theta(theta.ring, [EulerTerm(0, below), EulerTerm(1, above)])


def hypergeometric_slopes(K: Scalars, x: Any, p: Parameters) -> list[Any]:
    """The k-th derivative is Π (a)_k/Π (b)_k times the function whose parameters are all k more."""

    def slope(k: int) -> Any:
        above, below = (prod((K.ring.rising(c, k) for c in row), start=x**0) for row in p)
        return above / below * K.value("hypergeom", x, *([c + k for c in row] for row in p))

    return [slope(k) for k in range(1, len(p.lower) + 1)]


def hypergeometric_value(x: acb, p: Parameters) -> acb:
    """Where a lower parameter is an integer ≤ 0, Arb may return the limit of another function, and not NaN."""
    is_defined = all(b.real > 0 or not b.contains_integer() for b in p.lower)
    return x.hypgeom(p.upper, p.lower) if is_defined and len(p.upper) <= len(p.lower) + 1 else acb("nan")


def polylogarithm_equation(theta: Any, p: Parameters) -> list[Any]:
    """With the order s − t, of which one is 0: θ^s·(θ − 1)^(t + 1) − z·θ^(s + 1)·(θ + 1)^t."""
    s, t = max(int(p.upper[0]), 0), max(-int(p.upper[0]), 0)
    terms = [EulerTerm(0, theta**s * (theta - 1) ** (t + 1)), EulerTerm(1, -(theta ** (s + 1)) * (theta + 1) ** t)]
    return from_theta(theta.ring, terms)


def airy_at_zero(K: Scalars, name: str) -> list[Any]:
    """The value and the derivative."""
    if name == "airyai":
        return [K.power(3, -2 * THIRD) / K.value("Gamma", 2 * THIRD), -K.power(3, -THIRD) / K.value("Gamma", THIRD)]
    return [K.power(3, -THIRD / 2) / K.value("Gamma", 2 * THIRD), K.power(3, THIRD / 2) / K.value("Gamma", THIRD)]


def airy(name: str, value: Callable[..., acb]) -> dict[str, Row]:
    function = Row(
        lambda z, p: [-z, 0, 1],
        lambda K, p: airy_at_zero(K, name),
        lambda K, x, p: [K.value(name + "prime", x)],
        lambda x, p: value(x),
    )
    derivative = Row(
        lambda z, p: [-z * z, -1, z],
        lambda K, p: [airy_at_zero(K, name)[1], 0, airy_at_zero(K, name)[0] / 2],
        lambda K, x, p: [x * K.value(name, x)],
        lambda x, p: value(x, derivative=1),
    )
    return {name: function, name + "prime": derivative}


def error_function(value: Callable[[acb], acb], start: int, sign: int, growth: int) -> Row:
    """start + sign·(2/√π)·∫ exp(growth·z²)."""
    return Row(
        lambda z, p: [0, -2 * growth * z, 1],
        lambda K, p: [start, 2 * sign / K.power(K.pi(), HALF)],
        lambda K, x, p: [2 * sign * K.value("exp", growth * x * x) / K.power(K.pi(), HALF)],
        lambda x, p: value(x),
    )


def wave(value: Callable[[acb], acb], square: int, at_zero: list[int], derivative: str, sign: int = 1) -> Row:
    """y'' = square·y."""
    return Row(
        lambda z, p: [-square, 0, 1],
        lambda K, p: list(at_zero),
        lambda K, x, p: [sign * K.value(derivative, x)],
        lambda x, p: value(x),
    )


def arc(value: Callable[[acb], acb], square: int, exponent: fmpq, is_complement: bool = False) -> Row:
    """The integral from 0 of (1 + square·z²)^(−exponent), or π/2 less that."""
    return Row(
        lambda z, p: [0, 2 * exponent * square * z, 1 + square * z * z],
        lambda K, p: [K.pi() / 2, -1] if is_complement else [0, 1],
        lambda K, x, p: [(-1 if is_complement else 1) * K.power(1 + square * x * x, -exponent)],
        lambda x, p: value(x),
        lambda x, p: 1 + square * x * x,
    )


ROWS: dict[str, Row] = {
    "exp": Row(lambda z, p: [-1, 1], lambda K, p: [1], lambda K, x, p: [], lambda x, p: x.exp()),
    "log": Row(lambda z, p: [0, 1, z], None, lambda K, x, p: [1 / x], lambda x, p: x.log(), lambda x, p: x),
    "sin": wave(acb.sin, -1, [0, 1], "cos"),
    "cos": wave(acb.cos, -1, [1, 0], "sin", -1),
    "sinh": wave(acb.sinh, 1, [0, 1], "cosh"),
    "cosh": wave(acb.cosh, 1, [1, 0], "sinh"),
    "asin": arc(acb.asin, -1, HALF),
    "acos": arc(acb.acos, -1, HALF, is_complement=True),
    "asinh": arc(acb.asinh, 1, HALF),
    "atan": arc(acb.atan, 1, fmpq(1)),
    "atanh": arc(acb.atanh, -1, fmpq(1)),
    "besselj": bessel("besselj", acb.bessel_j),
    "besseli": bessel("besseli", acb.bessel_i),
    **airy("airyai", acb.airy_ai),
    **airy("airybi", acb.airy_bi),
    "erf": error_function(acb.erf, 0, 1, -1),
    "erfc": error_function(acb.erfc, 1, -1, -1),
    "erfi": error_function(acb.erfi, 0, 1, 1),
    "Si": Row(
        lambda z, p: [0, z, 2, z],
        lambda K, p: [0, 1],
        lambda K, x, p: [K.value("sin", x) / x, K.value("cos", x) / x - K.value("sin", x) / (x * x)],
        lambda x, p: x.si(),
    ),
    "elliptic_k": Row(
        lambda z, p: [-1, 4 - 8 * z, 4 * z * (1 - z)],
        lambda K, p: [K.pi() / 2],
        lambda K, x, p: [(K.value("elliptic_e", x) / (1 - x) - K.value("elliptic_k", x)) / (2 * x)],
        lambda x, p: x.elliptic_k(),
        lambda x, p: 1 - x,
    ),
    "elliptic_e": Row(
        lambda z, p: [1, 4 - 4 * z, 4 * z * (1 - z)],
        lambda K, p: [K.pi() / 2],
        lambda K, x, p: [(K.value("elliptic_e", x) - K.value("elliptic_k", x)) / (2 * x)],
        lambda x, p: x.elliptic_e(),
        lambda x, p: 1 - x,
    ),
    "polylog": Row(
        polylogarithm_equation,
        lambda K, p: [0, 1],
        None,
        lambda x, p: x.polylog(p.upper[0]),
        lambda x, p: 1 - x,
        has_integer_order,
    ),
    "hypergeom": Row(
        hypergeometric_equation,
        lambda K, p: [1],
        hypergeometric_slopes,
        hypergeometric_value,
        lambda x, p: 1 - x if len(p.upper) > len(p.lower) else acb(1),
        lambda p: True,
    ),
}
