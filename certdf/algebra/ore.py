"""The greatest common right divisor of two operators modulo a prime."""

from functools import reduce

from flint import nmod_poly

ModularOperator = list[nmod_poly]


def right_gcd(one: ModularOperator, other: ModularOperator, shifts: bool) -> ModularOperator:
    """Euclid's algorithm without fractions, for recurrences if `shifts` and for differential operators otherwise."""
    one, other = _primitive(one), _primitive(other)
    while other:
        multiples = [other]
        while len(multiples[-1]) < len(one):
            multiples.append(_advanced(multiples[-1], shifts))
        while len(one) >= len(other):
            multiple = multiples[len(one) - len(other)]
            one = _primitive([a * multiple[-1] - b * one[-1] for a, b in zip(one, multiple, strict=True)])
        one, other = other, one
    return one


def _advanced(operator: ModularOperator, shifts: bool) -> ModularOperator:
    """The shift or the derivative, applied after the operator."""
    zero = operator[0] * 0
    if shifts:
        return [zero, *(p.compose(nmod_poly([1, 1], zero.modulus())) for p in operator)]
    return [lower + same.derivative() for lower, same in zip([zero, *operator], [*operator, zero], strict=True)]


def _primitive(operator: ModularOperator) -> ModularOperator:
    while operator and operator[-1] == 0:
        operator = operator[:-1]
    content = reduce(nmod_poly.gcd, operator) if operator else None
    return [p // content for p in operator]
