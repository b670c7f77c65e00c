"""The recurrences of the named sequences, one row each, and those of binomial and pochhammer."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from certdf import limits
from certdf.algebra import constants
from certdf.algebra.operators import Operator, operator, rising
from certdf.algebra.ratio import ONE, ZERO, Operand, Ratio, T
from certdf.errors import InputError, Undecided
from certdf.holonomic.expressions import functions
from certdf.holonomic.expressions.nodes import Binomial, Line, Named, Pochhammer


class Entry(NamedTuple):
    """`initial` has the terms from the index `first` on."""

    recurrence: Sequence[Operand]
    initial: Sequence[Operand]
    two_sided: bool = False
    first: int = 0


def _jacobi(x: Ratio, a: Ratio, b: Ratio) -> Entry:
    if (whole := (a + b).integer()) is not None and whole < -1:
        raise Undecided("the recurrence of jacobi breaks down when a + b is an integer below -1; write out its sum")
    s = 2 * T + a + b
    middle = (s + 3) * ((s + 4) * (s + 2) * x + a * a - b * b)
    recurrence = 2 * (T + a + 1) * (T + b + 1) * (s + 4), -middle, 2 * (T + 2) * (T + a + b + 2) * (s + 2)
    return Entry(recurrence, (1, ((a + b + 2) * x + a - b) / 2))


def _associated_legendre(x: Ratio, order: Ratio) -> Entry:
    m = order.integer()
    if m is None or m < 0:
        raise Undecided("certdf has assoc_legendre only for an order that is an integer of at least 0")
    limits.SHIFT.check(m)
    root = constants.power(1 - x * x, order / 2) if x * x != 1 else Ratio.of(int(m == 0))
    first = (-2) ** m * rising(ONE / 2, m) * root
    return Entry((T + 1 + m, -(2 * T + 3) * x, T + 2 - m), (*[0] * m, first, (2 * m + 1) * x * first))


def _wave(name: str, cosine: str) -> Callable[..., Entry]:
    """The function at x*n + phase."""
    value = constants.value
    return lambda x, phase: Entry((1, -2 * value(cosine, x), 1), (value(name, phase), value(name, phase + x)), True)


def _bessel(name: str, sign: int) -> Callable[..., Entry]:
    """As a sequence in its order."""
    return lambda x: Entry(
        (sign, -2 * sign * (T + 1) / x, 1), [functions.value(name, x, (m,)) for m in (ZERO, ONE)], True
    )


# Each takes the argument and then the parameters.
ROWS: dict[str, Callable[..., Entry]] = {
    "geometric": lambda x: Entry((-x, 1), (1,), bool(x)),
    "factorial": lambda x: Entry((-T - 1, 1), (1,)),
    "fibonacci": lambda x: Entry((-1, -1, 1), (0, 1), True),
    "lucas": lambda x: Entry((-1, -1, 1), (2, 1), True),
    "catalan": lambda x: Entry((-4 * T - 2, T + 2), (1,)),
    "harmonic": lambda x: Entry((T + 1, -2 * T - 3, T + 2), (0, 1)),
    "factorial2": lambda x: Entry((-T - 2, 0, 1), (1, 1), first=-1),
    "subfactorial": lambda x: Entry((-T - 1, -T - 1, 1), (1, 0)),
    "hermite": lambda x: Entry((2 * T + 2, -2 * x, 1), (1, 2 * x)),
    "legendre": lambda x: Entry((T + 1, -x * (2 * T + 3), T + 2), (1, x)),
    "laguerre": lambda x: Entry((T + 1, x - 2 * T - 3, T + 2), (1, 1 - x)),
    "chebyshev_t": lambda x: Entry((1, -2 * x, 1), (1, x), True),
    "chebyshev_u": lambda x: Entry((1, -2 * x, 1), (1, 2 * x), True),
    "gegenbauer": lambda x, a: Entry((T + 2 * a, -2 * (T + 1 + a) * x, T + 2), (1, 2 * a * x)),
    "assoc_laguerre": lambda x, a: Entry((T + 1 + a, x - 2 * T - 3 - a, T + 2), (1, 1 + a - x)),
    "assoc_legendre": _associated_legendre,
    "jacobi": _jacobi,
    "Gamma": lambda x: Entry((-T - x, 1), (constants.value("Gamma", x),), x.integer() is None),
    "besselj": _bessel("besselj", 1),
    "besseli": _bessel("besseli", -1),
    **{name: _wave(name, "cos") for name in ("cos", "sin")},
    **{name: _wave(name, "cosh") for name in ("cosh", "sinh")},
}
WAVES = ("cos", "sin", "cosh", "sinh")


class Defined(NamedTuple):
    recurrence: Operator
    initial: tuple[Ratio, ...]
    two_sided: bool
    first: int


def named_sequence(node: Named) -> Defined:
    row = ROWS[node.name](ZERO if node.argument is None else node.argument, *node.parameters)
    return Defined(operator(*row.recurrence), operator(*row.initial), row.two_sided, row.first)


def gamma_recurrence(node: Binomial | Pochhammer) -> tuple[Operator, int]:
    """The first-order recurrence, with nothing cancelled, and the index from which it holds."""
    if isinstance(node, Binomial):
        line, step, x = node.bottom, node.top_step, node.top_step * T + node.top_offset
        k = line.step * T + line.offset
        gammas = [(x + 1, step, 1), (k + 1, line.step, -1), (x - k + 1, step - line.step, -1)]
    else:
        line, step, x = node.length, node.base_step, node.base_step * T + node.base_offset
        if line.step < 0:
            raise InputError("pochhammer is undefined for a negative length, and this length falls without end")
        gammas = [(x + line.step * T + line.offset, step + line.step, 1), (x, step, -1)]
    above = below = ONE
    for argument, slope, power in gammas:
        limits.SHIFT.check(slope)
        factor = rising(argument + min(slope, 0), abs(slope))
        above, below = (above * factor, below) if slope * power > 0 else (above, below * factor)
    return (-above, below), _sign_settles(line)


def _sign_settles(line: Line) -> int:
    if line.step == 0:
        return 0
    return max(0, -(line.offset // line.step) if line.step > 0 else line.offset // -line.step + 1)
