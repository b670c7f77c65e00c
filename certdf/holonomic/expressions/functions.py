"""The named functions, one row each: their equations, their first terms at any point, and their values."""

from collections.abc import Callable, Sequence
from math import factorial, prod
from typing import Any, NamedTuple

from flint import acb, ctx, fmpq

from certdf import limits
from certdf.algebra import constants
from certdf.algebra.constants import PI, power
from certdf.algebra.operators import from_euler, operator, rising
from certdf.algebra.ratio import ONE, ZERO, Operand, Ratio, T
from certdf.errors import InputError, Undecided
from certdf.holonomic.expressions import build, nodes
from certdf.holonomic.expressions.nodes import DifferentialDefinition, Function, Node

Ratios = tuple[Ratio, ...]
HALF, THIRD = ONE / 2, ONE / 3
ARGUMENT = limits.Limit("the size of an argument of a special function", 10_000)
POLYLOGARITHM = limits.Limit("the order of a polylogarithm at a constant", 200)
CONTINUED_BITS = limits.Limit("the precision in bits of polylog or hypergeom at a constant far from 0", 20_000)
_SUMMED_WITHIN = {"polylog": 0.5, "hypergeom": 0.75}  # outside these radii, Arb uses far slower methods


class Row(NamedTuple):
    """Each takes the upper and the lower parameters last.

    `at_zero` gives the first coefficients at 0, and `slopes` the derivatives at a point, from the first up to the order
    less 1. The cut is where `cut` is a real number up to 0.
    """

    equation: Callable[[Ratios, Ratios], Sequence[Operand]]
    at_zero: Callable[[Ratios, Ratios], Sequence[Operand]] | None
    slopes: Callable[[Ratio, Ratios, Ratios], Sequence[Ratio]] | None
    enclose: Callable[[acb, list[acb], list[acb]], acb]
    cut: Callable[[Ratio, Ratios, Ratios], Ratio] = lambda x, a, b: ONE
    is_elementary: bool = False


def _wave(name: str, square: int, at_zero: tuple[int, int], derivative: str, sign: int = 1) -> Row:
    return Row(
        lambda a, b: (-square, 0, 1),
        lambda a, b: at_zero,
        lambda x, a, b: [sign * value(derivative, x)],
        lambda x, a, b: getattr(x, name)(),
        is_elementary=True,
    )


def _arc(name: str, square: int, exponent: Ratio, start: Ratio = ZERO, sign: int = 1) -> Row:
    """start + sign times the integral of (1 + square*z^2)^(-exponent)."""
    return Row(
        lambda a, b: (0, 2 * exponent * square * T, 1 + square * T**2),
        lambda a, b: (start, sign),
        lambda x, a, b: [sign * power(1 + square * x * x, -exponent)],
        lambda x, a, b: getattr(x, name)(),
        lambda x, a, b: 1 + square * x * x,
        is_elementary=True,
    )


def _error_function(name: str, start: int, sign: int, growth: int) -> Row:
    return Row(
        lambda a, b: (0, -2 * growth * T, 1),
        lambda a, b: (start, 2 * sign / power(PI, HALF)),
        lambda x, a, b: [2 * sign * value("exp", growth * x * x) / power(PI, HALF)],
        lambda x, a, b: getattr(x, name)(),
    )


def _bessel(name: str, sign: int, method: str) -> Row:
    def at_zero(a: Ratios, b: Ratios) -> Ratios:
        order = a[0].integer() or 0
        limits.EXCEPTIONAL_INDEX.check(order)
        return (ZERO,) * order + (Ratio.of(fmpq(1, 2**order * factorial(order))),)

    def slopes(x: Ratio, a: Ratios, b: Ratios) -> list[Ratio]:
        over_x = a[0] * value(name, x, a) / x
        return [value(name, x, (ZERO,)) - over_x if a[0] == 1 else over_x - sign * value(name, x, (a[0] + 1,))]

    return Row(
        lambda a, b: (sign * T**2 - a[0] ** 2, T, T**2),
        at_zero,
        slopes,
        lambda x, a, b: getattr(x, method)(a[0]),
        lambda x, a, b: x if a[0].integer() is None else ONE,
    )


def _airy(name: str, method: str, sign: int, scale: Ratio) -> dict[str, Row]:
    def at_zero(a: Ratios, b: Ratios) -> Ratios:
        gammas = constants.value("Gamma", 2 * THIRD), constants.value("Gamma", THIRD)
        return power(3, scale - THIRD) / gammas[0], sign * power(3, scale) / gammas[1]

    prime = name + "prime"
    return {
        name: Row(
            lambda a, b: (-T, 0, 1), at_zero, lambda x, a, b: [value(prime, x)], lambda x, a, b: getattr(x, method)()
        ),
        prime: Row(
            lambda a, b: (-(T**2), -1, T),
            lambda a, b: (at_zero(a, b)[1], 0, at_zero(a, b)[0] / 2),
            lambda x, a, b: [x * value(name, x)],
            lambda x, a, b: getattr(x, method)(derivative=1),
        ),
    }


def _hypergeometric_equation(a: Ratios, b: Ratios) -> Ratios:
    for lower in b:
        if (whole := lower.integer()) is not None and whole <= 0:
            raise InputError(f"hypergeom is undefined with the lower parameter {whole}")
    limits.ORDER.check(max(len(a), len(b)))
    return from_euler([prod((T + c - 1 for c in b), start=T), -prod((T + c for c in a), start=ONE)])


def _hypergeometric_slopes(x: Ratio, a: Ratios, b: Ratios) -> list[Ratio]:
    def slope(k: int) -> Ratio:
        above, below = (prod((rising(c, k) for c in row), start=ONE) for row in (a, b))
        return above / below * value("hypergeom", x, *(tuple(c + k for c in row) for row in (a, b)))

    return [slope(k) for k in range(1, len(b) + 1)]


def _hypergeometric_value(x: acb, a: list[acb], b: list[acb]) -> acb:
    """Where a lower parameter is an integer <= 0, Arb may return the limit of another function, and not NaN."""
    is_defined = all(lower.real > 0 or not lower.contains_integer() for lower in b)
    return x.hypgeom(a, b) if is_defined and len(a) <= len(b) + 1 else acb("nan")


def _polylogarithm_equation(a: Ratios, b: Ratios) -> Ratios:
    order = a[0].integer() or 0
    limits.ORDER.check(order + 1)
    s, t = max(order, 0), max(-order, 0)
    return from_euler([T**s * (T - 1) ** (t + 1), -(T ** (s + 1)) * (T + 1) ** t])


ROWS: dict[str, Row] = {
    "exp": Row(
        lambda a, b: (-1, 1), lambda a, b: (1,), lambda x, a, b: [], lambda x, a, b: x.exp(), is_elementary=True
    ),
    "log": Row(lambda a, b: (0, 1, T), None, lambda x, a, b: [1 / x], lambda x, a, b: x.log(), is_elementary=True),
    "sin": _wave("sin", -1, (0, 1), "cos"),
    "cos": _wave("cos", -1, (1, 0), "sin", -1),
    "sinh": _wave("sinh", 1, (0, 1), "cosh"),
    "cosh": _wave("cosh", 1, (1, 0), "sinh"),
    "asin": _arc("asin", -1, HALF),
    "acos": _arc("acos", -1, HALF, PI / 2, -1),
    "asinh": _arc("asinh", 1, HALF),
    "atan": _arc("atan", 1, ONE),
    "atanh": _arc("atanh", -1, ONE),
    "besselj": _bessel("besselj", 1, "bessel_j"),
    "besseli": _bessel("besseli", -1, "bessel_i"),
    **_airy("airyai", "airy_ai", -1, -THIRD),
    **_airy("airybi", "airy_bi", 1, THIRD / 2),
    "erf": _error_function("erf", 0, 1, -1),
    "erfc": _error_function("erfc", 1, -1, -1),
    "erfi": _error_function("erfi", 0, 1, 1),
    "Si": Row(
        lambda a, b: (0, T, 2, T),
        lambda a, b: (0, 1),
        lambda x, a, b: [value("sin", x) / x, value("cos", x) / x - value("sin", x) / x**2],
        lambda x, a, b: x.si(),
    ),
    "elliptic_k": Row(
        lambda a, b: (-1, 4 - 8 * T, 4 * T * (1 - T)),
        lambda a, b: (PI / 2,),
        lambda x, a, b: [(value("elliptic_e", x) / (1 - x) - value("elliptic_k", x)) / (2 * x)],
        lambda x, a, b: x.elliptic_k(),
        lambda x, a, b: 1 - x,
    ),
    "elliptic_e": Row(
        lambda a, b: (1, 4 - 4 * T, 4 * T * (1 - T)),
        lambda a, b: (PI / 2,),
        lambda x, a, b: [(value("elliptic_e", x) - value("elliptic_k", x)) / (2 * x)],
        lambda x, a, b: x.elliptic_e(),
        lambda x, a, b: 1 - x,
    ),
    "polylog": Row(
        _polylogarithm_equation, lambda a, b: (0, 1), None, lambda x, a, b: x.polylog(a[0]), lambda x, a, b: 1 - x
    ),
    "hypergeom": Row(
        _hypergeometric_equation,
        lambda a, b: (1,),
        _hypergeometric_slopes,
        _hypergeometric_value,
        lambda x, a, b: 1 - x if len(a) > len(b) else ONE,
    ),
}


def is_off_the_cut(w: Ratio) -> bool:
    """Whether it is shown to be no real number up to 0."""
    with ctx.workprec(256 + 4 * w.bits()):
        ball = constants.enclosure(w)
    return bool(ball.real > 0 or not ball.imag.contains(0))


def value(name: str, x: Ratio, upper: Ratios = (), lower: Ratios = ()) -> Ratio:
    """The principal value at a constant, as one of the `constants` unless the point is 0."""
    if name not in ROWS:
        return constants.value(name, x, *upper)
    row = ROWS[name]
    if not x and row.at_zero:
        return Ratio.of(row.at_zero(upper, lower)[0])
    if not is_off_the_cut(row.cut(x, upper, lower)):
        raise Undecided(f"{name} is wanted at a singular point or on its branch cut, where certdf has no exact value")
    for argument in () if row.is_elementary else (x, *upper, *lower):
        ARGUMENT.check(int(min(float(abs(constants.enclosure(argument))), 1e18)))
    if name == "polylog":
        POLYLOGARITHM.check(abs(upper[0].integer() or 0))

    def enclose(point: acb, *parameters: Any) -> acb:
        if name in _SUMMED_WITHIN and len(upper) > len(lower) and point.abs_upper() > _SUMMED_WITHIN[name]:
            CONTINUED_BITS.check(ctx.prec)
        return row.enclose(point, list(parameters[: len(upper)]), list(parameters[len(upper) :]))

    return constants.value(name, x, *upper, *lower, lower=len(lower), enclose=enclose)


def around(node: Function, centre: Ratio) -> DifferentialDefinition:
    """The function at centre + z."""
    row, parameters = ROWS[node.name], (node.upper, node.lower)
    equation = tuple(p.substitute(T + centre) for p in operator(*row.equation(*parameters)))
    if not centre and row.at_zero:
        return DifferentialDefinition(node.name, equation, None, operator(*row.at_zero(*parameters)))
    if row.slopes is None:
        raise Undecided(f"certdf has the series of {node.name} only at 0, so its argument must be 0 there")
    derivatives = [value(node.name, centre, *parameters), *row.slopes(centre, *parameters)]
    return DifferentialDefinition(node.name, equation, None, tuple(d / factorial(k) for k, d in enumerate(derivatives)))


def as_integral(node: Function, centre: Ratio) -> Node | None:
    """A logarithm or inverse function as an integral, which shows that its derivative is algebraic."""
    argument, one = node.argument, build.constant("series", 1)
    if node.name not in ("log", "atan", "atanh", "asin", "acos", "asinh"):
        return None
    combine = build.add if node.name in ("atan", "asinh") else build.subtract
    below = argument if node.name == "log" else combine(one, build.power(argument, 2))
    if node.name in ("asin", "acos", "asinh"):
        below = build.power(below, fmpq(1, 2))
    integral, start = nodes.Integral(nodes.Divide(nodes.Derivative(argument), below)), value(node.name, centre)
    signed = build.negate(integral) if node.name == "acos" else integral
    return build.add(build.constant("series", start), signed) if start else signed
