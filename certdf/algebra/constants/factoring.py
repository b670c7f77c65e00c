"""The minimal polynomial of a constant over the earlier ones, by Trager's method."""

from collections.abc import Callable
from itertools import count
from math import prod

from flint import acb

from certdf import limits
from certdf.algebra.constants.atoms import Atom, enclosure
from certdf.algebra.numbers.roots import with_enough_precision
from certdf.algebra.ratio import VARIABLE, ZERO, Ratio, T, total
from certdf.algebra.relations import RELATIONS

FIELD_DEGREE = limits.Limit("the degree of the field of the algebraic constants", 32)
_ROOM = 4  # a polynomial may split, so one that is this far past the limit is still tried


def minimal_factor(equation: Ratio, atom: Atom) -> Ratio:
    """The irreducible factor that has the atom as a root. The equation's ring holds the earlier constants."""
    ring = equation.num.context()
    rows = [row for row in RELATIONS[ring].rows if row.degree > 1] if ring in RELATIONS else []
    field_degree = prod(row.degree for row in rows)
    if equation.degree() > 1:
        equation = _vanishing(equation.factors(), atom.ball)
    if equation.degree() > 1 and rows:
        if (size := equation.degree() * field_degree) > _ROOM * FIELD_DEGREE.most:
            FIELD_DEGREE.check(size)
        symbols = [Ratio(ring.gen(row.position)) for row in rows]
        for scale in count(1):
            shift = total(symbol * (scale**power + power) for power, symbol in enumerate(symbols, 1))
            norm = equation.substitute(T - shift).num
            for row in rows:
                norm = norm.resultant(row.polynomial, ring.names()[row.position])
            if norm.gcd(norm.derivative(VARIABLE)).degrees()[0] == 0:
                break
        factor = _vanishing(Ratio(norm).factors(), lambda: atom.ball() + enclosure(shift))
        if factor.degree() < size:
            rest = ZERO
            for coefficient in reversed(factor.coefficients()):
                rest = (rest * (T + shift) + coefficient).remainder(equation)
            equation = equation.gcd(rest)
    FIELD_DEGREE.check(equation.degree() * field_degree)
    return equation.monic().numerator


def _vanishing(factors: list[tuple[Ratio, int]], point: Callable[[], acb]) -> Ratio:
    def attempt() -> Ratio | None:
        found = [factor for factor, _ in factors if factor.degree() > 0 and enclosure(factor, point()).contains(0)]
        return found[0] if len(found) == 1 else None

    return with_enough_precision(attempt, "tell the roots of a polynomial apart")
