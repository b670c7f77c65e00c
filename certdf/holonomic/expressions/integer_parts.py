"""Arithmetic on index expressions, which are polynomials in n and in its integer parts."""

from collections.abc import Iterable, Iterator, Sequence
from math import lcm

from certdf import limits
from certdf.algebra.ratio import ONE, VARIABLE, ZERO, Ratio, T
from certdf.holonomic.expressions.index_nodes import IndexExpression, Rounding, Term
from certdf.holonomic.expressions.nodes import Line

PERIOD = limits.Limit("the common denominator of the slopes in n", 12)
_TERMS = limits.Limit("the number of terms of an expression with integer parts", 200)


def collected(terms: Iterable[Term]) -> IndexExpression:
    """The sum, with like terms joined, in the order in which they first occur."""
    sums: dict[tuple[Rounding, ...], Ratio] = {}
    for coefficient, roundings in terms:
        sums[roundings] = sums.get(roundings, ZERO) + coefficient
        _TERMS.check(len(sums))
    return tuple(Term(coefficient, roundings) for roundings, coefficient in sums.items() if coefficient)


def times(left: IndexExpression, right: IndexExpression) -> IndexExpression:
    return collected(Term(a.coefficient * b.coefficient, a.roundings + b.roundings) for a in left for b in right)


def alone(rounding: Rounding) -> IndexExpression:
    return (Term(ONE, (rounding,)),)


def roundings_in(expression: IndexExpression) -> Iterator[Rounding]:
    return (rounding for term in expression for rounding in term.roundings)


def at_line(expression: IndexExpression, line: Line) -> IndexExpression:
    """With line(n) in place of n."""
    return tuple(
        Term(c.substitute(line.step * T + line.offset), tuple(Rounding(r[0], at_line(r[1], line)) for r in roundings))
        for c, roundings in expression
    )


def on_class(expression: IndexExpression, modulus: int, residue: int) -> Ratio | None:
    """The expression at modulus*n + residue, if each of its integer parts is plainly a polynomial there."""
    total = ZERO
    for coefficient, roundings in expression:
        value = coefficient.substitute(modulus * T + residue)
        for name, argument in roundings:
            inner = on_class(argument, modulus, residue)
            if inner is None or (constant := Ratio.of(inner.at(0)).rational()) is None:
                return None
            if any(c.integer() is None for c in inner.coefficients()[1:]):
                return None
            value *= inner - constant + (constant.floor() if name == "floor" else constant.ceil())
        total += value
    return total


def period(rounding: Rounding) -> int:
    """The least modulus on whose classes the integer part is a polynomial. Past the limit it may be a multiple."""
    inner = lcm(*map(period, roundings_in(rounding.argument)))
    PERIOD.check(inner)
    values = (on_class(rounding.argument, inner, residue) or ZERO for residue in range(inner))
    slopes = (c.rational() for value in values for c in value.coefficients()[1:])
    enough = inner * lcm(*(int(slope.q) for slope in slopes if slope is not None))
    for modulus in range(inner, min(enough, PERIOD.most * limits.current_effort() + 1), inner):
        if all(on_class(alone(rounding), modulus, residue) is not None for residue in range(modulus)):
            return modulus
    return enough


def is_linear(expression: IndexExpression) -> bool:
    return all(max(coefficient.degree(), 0) + len(roundings) <= 1 for coefficient, roundings in expression)


class Fitter:
    """Finds the expression in n that is a given polynomial in q on each class n = modulus*q + residue."""

    def __init__(self, offered: Iterable[IndexExpression], modulus: int) -> None:
        self._offered: list[tuple[IndexExpression, list[Ratio]]] = []
        for expression in offered:
            values = [on_class(expression, modulus, residue) for residue in range(modulus)]
            if len(known := [value for value in values if value is not None]) == modulus:
                self._offered.append((expression, _in_n(known)))

    def fit(self, values: Sequence[Ratio]) -> IndexExpression | None:
        """An offered expression, or a polynomial, or else the shortest multiple of one plus a polynomial."""
        wanted = _in_n(values)
        for expression, own in self._offered:
            if own == wanted:
                return expression
        if all(value == wanted[0] for value in wanted):
            return collected([Term(wanted[0])])
        found = []
        for expression, own in self._offered:
            j = next((j for j, value in enumerate(own) if value != own[0]), None)
            if j is None or not (scale := (wanted[j] - wanted[0]) / (own[j] - own[0])).is_polynomial():
                continue
            rest = wanted[0] - scale * own[0]
            if all(value == scale * part + rest for value, part in zip(wanted, own, strict=True)):
                terms = [*times((Term(scale),), expression), Term(rest)]
                found.append(collected(terms[::-1] if VARIABLE in rest.names() else terms))
        return min(found, key=lambda terms: sum(len(term.coefficient.num) for term in terms), default=None)


def _in_n(values: Sequence[Ratio]) -> list[Ratio]:
    return [value.substitute((T - residue) / len(values)) for residue, value in enumerate(values)]
