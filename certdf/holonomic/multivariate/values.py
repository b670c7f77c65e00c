"""The value of a term at an integer point."""

from math import prod

from flint import fmpq, fmpz

from certdf import limits
from certdf.algebra.operators import binomial, rising
from certdf.algebra.ratio import ZERO, Ratio, Scalar, size_in_bits
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import letter_name, variable_name
from certdf.holonomic.expressions.multivariate_terms import Term
from certdf.holonomic.multivariate.forms import two_sided_rising
from certdf.holonomic.multivariate.reading import SequenceTerm

SUMMANDS = limits.Limit("the number of summands of multiple sums that are added one by one", 300_000)

Point = tuple[int, ...]


class NoValue(Exception):
    """The part of a term that is undefined, and where."""

    def __init__(self, term: Term, point: Point) -> None:
        self.term, self.point = term, point


def _plain(value: Scalar) -> Scalar:
    return value.scalar() if isinstance(value, Ratio) else value


def _replaced(point: Point, position: int, value: int) -> Point:
    return (*point[:position], *[0] * (position - len(point)), value, *point[position + 1 :])


def _moved(point: Point, arguments: terms.Arguments) -> Point:
    result = point
    for position, image in arguments:
        result = _replaced(result, position, image.value(point))
    return result


class Values:
    def __init__(self, member: SequenceTerm) -> None:
        self._member, self._summands = member, 0
        self._known: dict[tuple[Term, Point], Scalar] = {}
        self._variables: dict[Term, list[int]] = {}

    def of(self, term: Term, point: Point) -> Scalar:
        """The point has at least the free variables of the term."""
        match term:
            case terms.Multiply():
                return prod((self.of(factor, point) for factor in term.factors), start=fmpq(1))
            case terms.Add():
                return sum((self.of(child, point) for child in term.terms), fmpq(0))
            case terms.Negate():
                return -self.of(term.operand, point)
            case terms.Divide():
                return self.of(term.numerator, point) / self._divisor(term.denominator, point)
        if term not in self._variables:
            self._variables[term] = sorted(term.variables)
        if (key := (term, tuple(point[i] for i in self._variables[term]))) not in self._known:
            self._known[key] = value = _plain(self._computed(term, point))
            limits.BITS.check(size_in_bits(value))
        return self._known[key]

    def _divisor(self, term: Term, point: Point) -> Scalar:
        if not (value := self.of(term, point)):
            raise NoValue(terms.Power(term, -1), point)
        return value

    def _computed(self, term: Term, point: Point) -> Scalar:
        match term:
            case terms.Polynomial():
                return _at(term.value, point)
            case terms.Power():
                base = self.of(term.base, point) if term.exponent >= 0 else self._divisor(term.base, point)
                return Ratio.of(base) ** term.exponent
            case terms.Exponential():
                return term.base ** term.index.value(point)
            case terms.GammaProduct():
                return _gamma_product(term, point)
            case terms.Member():
                return self._member(term.sequence, term.index.value(point))
            case terms.Harmonic():
                if term.sum.upper.value(point) < 0:
                    raise NoValue(term, point)
                return self.of(term.sum, point)
            case terms.Floor():
                return self.of(term.body, _replaced(point, term.variable, term.index.value(point) // term.divisor))
            case terms.Derivative():
                return Ratio.of(self.of(term.body, point)).derivative(letter_name(term.letter))
            case terms.Coefficient():
                body = Ratio.of(self.of(term.body, _moved(point, term.arguments)))
                return _coefficient(body, letter_name(term.letter), term.index.value(point))
            case terms.Sum():
                indices, inner = (
                    range(term.lower.value(point), term.upper.value(point) + 1),
                    _moved(point, term.arguments),
                )
                self._summands += max(indices.stop - indices.start, 0)
                SUMMANDS.check(self._summands)
                return sum((self.of(term.body, _replaced(inner, term.variable, k)) for k in indices), fmpq(0))
        raise TypeError(term)


def _at(value: Ratio, point: Point) -> Ratio:
    names = value.num.context().names()
    given = {name: x for i, x in enumerate(point) if (name := variable_name(i)) in names}
    return Ratio.reduced(value.num.subs(given), value.den) if given else value


def _gamma_product(term: terms.GammaProduct, point: Point) -> Scalar:
    m, top = term.index.value(point), ZERO if term.top is None else _at(term.top, point)
    if term.name == "binomial":
        return binomial(top, m)
    if term.name == "gamma_ratio":
        return two_sided_rising(top, m)
    if m < 0:
        if term.name == "reciprocal_factorial":
            return fmpq(0)
        raise NoValue(term, point)
    limits.TERMS.check(m)
    if term.name == "pochhammer":
        return rising(top, m)
    if term.name == "catalan":
        return fmpq(fmpz.bin_uiui(2 * m, m), m + 1)
    return fmpq(fmpz.fac_ui(m)) ** (1 if term.name == "factorial" else -1)


def _coefficient(value: Ratio, name: str, exponent: int) -> Scalar:
    """In the Laurent series at 0."""
    above, below = ([c.scalar() for c in part.coefficients(name)] for part in (value.numerator, value.denominator))
    low = next(degree for degree, c in enumerate(below) if c)
    below, last = below[low:], exponent + low
    if last < 0 or len(below) == 1:
        return above[last] / below[0] if 0 <= last < len(above) else fmpq(0)
    limits.TERMS.check(last)
    series: list[Scalar] = []
    for j in range(last + 1):
        known = sum((c * x for c, x in zip(below[1:], reversed(series), strict=False) if c), fmpq(0))
        series.append(_plain(((above[j] if j < len(above) else 0) - known) / below[0]))
    return series[last]
