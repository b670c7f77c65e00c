"""The quotients of the terms by an asymptotic formula, for a plot. Nothing here is certified."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from operator import add, mul

from flint import acb, ctx

from certdf.api.objects import Sequence
from certdf.errors import CertdfError, Undecided
from certdf.growth.claims import sentences
from certdf.growth.claims.definitions import Letters
from certdf.growth.claims.functions import Functions, NeedsLiteral
from certdf.language.traversal import children, free_names, subtrees
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Number, Power

_LAST_INDEX = 300
_STEP = 5  # prime to 2, 3 and 4, so that short periods show
_PRECISION = 200
_DEPTH = 2
_SOLVED = re.compile(r"(\w+) = (-?[\d.]+(?:e[-+]?\d+)?)")
_FUNCTIONS: dict[str, Callable[..., acb]] = {
    **{name: getattr(acb, name) for name in ("exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{name: getattr(acb, name) for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh", "lambertw")},
    "Gamma": acb.gamma,
    "factorial": lambda n: (n + 1).gamma(),
    "binomial": lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
    "catalan": lambda n: (2 * n + 1).gamma() * (n + 1).rgamma() * (n + 2).rgamma(),
}


class Quotients:
    """The left side of a claim over its right side. `remarks` are the audit's, which give undefined letters values."""

    def __init__(self, text: str, remarks: tuple[str, ...]) -> None:
        self._claim = sentences.read_claim(text)
        term = next(part for part in subtrees(self._claim.left or Name("n")) if sentences.is_term(part))
        self._index = min(free_names(term), default="n")
        self._solved = {found[1]: found[2] for found in map(_SOLVED.fullmatch, remarks) if found}
        self._letters = Letters(self._claim.definitions, self._index, Functions(_DEPTH), frozenset())

    def at(self, index: int, term: Fraction) -> float | None:
        with ctx.workprec(_PRECISION), suppress(CertdfError, NeedsLiteral, ZeroDivisionError):
            sides = (self._value(side, index, term) for side in (self._claim.left or Name("n"), self._claim.right))
            quotient = next(sides) / next(sides)
            if (
                quotient.is_finite()
                and math.isfinite(value := float(quotient.real))
                and quotient.rad() < 1e-6 * (1 + abs(value))
            ):
                return value
        return None

    def _value(self, tree: Expression, index: int, term: Fraction) -> acb:
        if sentences.is_term(tree):
            return acb(term.numerator) / term.denominator
        parts = [self._value(child, index, term) for child in children(tree)]
        match tree:
            case Number(value):
                return acb(value)
            case Name(name):
                return self._named(name, index, term)
            case Add() | Multiply():
                return reduce(add if isinstance(tree, Add) else mul, parts)
            case Negate():
                return -parts[0]
            case Divide():
                return parts[0] / parts[1]
            case Power():
                return parts[0] ** parts[1]
            case Call(name) if name in _FUNCTIONS:
                return _FUNCTIONS[name](*parts)
        raise Undecided("this part has no numerical value")

    def _named(self, name: str, index: int, term: Fraction) -> acb:
        known = {self._index: acb(index), "Pi": acb.pi(), "e": acb(1).exp(), "I": acb(0, 1)}
        if name in known or name in self._solved:
            return known[name] if name in known else acb(self._solved[name])
        # A letter that is defined by parity is a sum of powers of 1 and -1.
        terms = self._letters.meaning(Name(name)).terms
        if any(shape.size != (0, 0) or shape.power or shape.stretch for shape in terms):
            raise Undecided("this letter is not a constant")
        return sum((value.ball().mid() * shape.rate.ball() ** index for shape, value in terms.items()), acb(0))


def sampled(quotients: Quotients, sequence: Sequence, offset: int) -> tuple[tuple[float, float], ...]:
    first = max(offset, 0) + _STEP
    values = sequence.terms(_LAST_INDEX - _STEP + 1, start=first, verify=False).value
    pairs = ((n, quotients.at(n, Fraction(value))) for n, value in list(enumerate(values, first))[::_STEP])
    return tuple((n, ratio) for n, ratio in pairs if ratio is not None)
