"""The saddle-point formula, and its value at one index (spec/closed-forms.md, Saddle points)."""

from math import factorial
from typing import NamedTuple

from flint import acb, acb_series, arb, ctx, fmpq, fmpz

from ..kernel.budget import Limit
from ..kernel.node import Node
from ..kernel.stops import require
from ..kernel.syntax import Fields
from ..numerical.balls import Ball, decimal, enclose, working_precision
from ..numerical.constants import rational
from .principal_values import Principal, evaluate, truncation

SCALE = Limit("the exponent of a decimal", 10**1100)
INDEX = "[1-9][0-9]{0,1000}"


class SaddleFormula(NamedTuple):
    """For an f that is admissible below `radius`. It is Hayman's if `corrections` is None, and times n! with `egf`."""

    f: Node
    radius: fmpq | None
    corrections: int | None
    egf: bool

    @property
    def shift(self) -> int:
        """ν − n."""
        return 0 if self.corrections is None else 1

    @property
    def order(self) -> int:
        """N, the number of the T_k."""
        return self.corrections or 0

    @property
    def length(self) -> int:
        """T_N needs the h_j up to j = 2N + 2."""
        return 2 * self.order + 3


class SaddleValue(NamedTuple):
    """At this index the equation has a root in `root`, at which the formula lies in `value`."""

    index: fmpz
    root: Ball
    value: Ball


def phase(formula: SaddleFormula, n: fmpz, r: arb) -> acb_series:
    """Σ h_j·x^j = log f(r·(1 + x)) − ν·log(1 + x). So h_1 = r·f′(r)/f(r) − ν."""
    f, nu, length = formula.f, n + formula.shift, formula.length
    algebra = Principal(acb_series([r, r], prec=length), f.budget)
    return algebra.log(evaluate(f, algebra)) - nu * acb_series([1, 1], prec=length).log()


def bracket_root(formula: SaddleFormula, n: fmpz, centre: arb, accuracy: int) -> arb:
    """An interval about the centre, between 0 and R, on which h_1 changes its sign."""
    relative_radius = arb(2) ** -accuracy
    left, right = (centre * (1 - relative_radius)).mid(), (centre * (1 + relative_radius)).mid()
    r = left.union(right)
    at_left, at_right = phase(formula, n, left)[1].real, phase(formula, n, right)[1].real
    is_inside = r > 0 and (formula.radius is None or r < formula.radius)
    require(at_left < 0 < at_right and is_inside, "the hint is not shown to be near a root")
    return r


def corrected(formula: SaddleFormula, h: acb_series) -> acb:
    """1 + T_1 + … + T_N, where T_k = Σ (1/2)_(k+m)/(m!·(−h_2)^k)·[x^(2k)] u^m and u = −(h_3·x + h_4·x² + …)/h_2.

    The sum is over 1 ≤ m ≤ 2k. A larger m adds nothing, since u^m is a multiple of x^m.
    """
    length = formula.length
    u = acb_series([0, *[-h[j] / h[2] for j in range(3, length)]], prec=length)
    u_power, total = acb_series([1], prec=length), acb(1)
    for m in range(1, 2 * formula.order + 1):
        u_power *= u
        for k in range(1, formula.order + 1):
            total += u_power[2 * k] * arb(0.5).rising(k + m) / factorial(m) / (-h[2]) ** k
    return total


def value_on(formula: SaddleFormula, n: fmpz, r: arb, h: acb_series) -> acb:
    """f(r)/(2·r^n·√(π·h_2))·(1 + T_1 + … + T_N), where h_0 = log f(r)."""
    log_factorial = arb(n + 1).lgamma() if formula.egf else 0
    logarithm = h[0] - n * r.log() + log_factorial
    return logarithm.exp() / (2 * (arb.pi() * h[2]).sqrt()) * corrected(formula, h)


def check_value_at(entry: object, formula: SaddleFormula) -> SaddleValue:
    """The key `at`. It evaluates the formula at one root, and bounds no term of the sequence."""
    fields, budget = Fields(entry), formula.f.budget
    n = fields.get("index", rational, budget, INDEX).p
    precision = working_precision(fields, budget) + 2 * n.bit_length()
    with ctx.workprec(precision), truncation(formula.length):
        centre = enclose(fields.get("saddle", decimal, budget)).mid()
        root, value = fields.get("root", Ball, budget, SCALE), fields.get("value", Ball, budget, SCALE)
        fields.finish()
        r = bracket_root(formula, n, centre, fields.values["precision"])
        h = phase(formula, n, r)
        root.require_contains(acb(r), "the saddle point")
        value.require_contains(value_on(formula, n, r, h), "the formula")
    return SaddleValue(n, root, value)
