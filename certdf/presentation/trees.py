"""Expression trees built in their tidiest form: no factors 1, no terms 0, one sign and one fraction bar per product."""

from collections.abc import Iterable
from math import gcd, lcm
from typing import TypeAlias

from flint import arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from certdf.algebra.decimals import decade, decimal_parts, rounded
from certdf.language.traversal import literal, multiplied
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Number, Power

Operand: TypeAlias = Expression | fmpq | int

ZERO, ONE = literal(0), literal(1)
PI = Name("Pi")

_TRIAL_DIVISION_BITS = 16


def call(name: str, *arguments: Expression) -> Expression:
    return Call(name, arguments)


def split(*factors: Operand) -> tuple[fmpq, list[Expression], list[Expression]]:
    """A product as its rational coefficient, and its other factors above and below the bar."""
    coefficient, above, below = fmpq(1), list[Expression](), list[Expression]()
    for factor in factors:
        match factor:
            case int() | fmpq():
                part = fmpq(factor), list[Expression](), list[Expression]()
            case Number(value, None):
                part = value, [], []
            case Negate(operand):
                part = split(-1, operand)
            case Multiply(inner):
                part = split(*inner)
            case Divide(numerator, denominator):
                top, bottom = split(numerator), split(denominator)
                part = top[0] / bottom[0], top[1] + bottom[2], top[2] + bottom[1]
            case _:
                part = fmpq(1), [factor], []
        coefficient, above, below = coefficient * part[0], above + part[1], below + part[2]
    return coefficient, above, below


def product(*factors: Operand) -> Expression:
    coefficient, above, below = split(*factors)
    if coefficient == 0:
        return ZERO
    top, bottom = _row(abs(coefficient.p), above), _row(coefficient.q, below)
    size = top if bottom == ONE else Divide(top, bottom)
    return size if coefficient > 0 else Negate(size)


def _row(integer: fmpz, factors: list[Expression]) -> Expression:
    return multiplied(factors if integer == 1 else [literal(integer), *factors])


def times_bracket(head: Expression, bracket: Expression) -> Expression:
    """A product whose last factor, if it is a sum, stays off the fraction bar."""
    if not isinstance(bracket, Add) or not split(head)[1]:
        return product(head, bracket)
    return Negate(Multiply((head.operand, bracket))) if isinstance(head, Negate) else Multiply((head, bracket))


def total(terms: Iterable[Expression]) -> Expression:
    kept = [part for term in terms for part in (term.terms if isinstance(term, Add) else (term,)) if part != ZERO]
    return Add(tuple(kept)) if len(kept) > 1 else kept[0] if kept else ZERO


def combination(terms: Iterable[Expression]) -> Expression:
    """A sum with like terms collected, over a common denominator, and with a positive term first."""
    collected: dict[Expression, fmpq] = {}
    for term in terms:
        coefficient = split(term)[0]
        if coefficient:
            rest = product(1 / coefficient, term)
            collected[rest] = collected.get(rest, fmpq(0)) + coefficient
    pairs = [(rest, coefficient) for rest, coefficient in collected.items() if coefficient]
    if len(pairs) < 2:
        return product(*pairs[0]) if pairs else ZERO
    below = lcm(*(int(coefficient.q) for _, coefficient in pairs))
    content = fmpq(gcd(*(int(coefficient.p) for _, coefficient in pairs)) if below > 1 else 1, below)
    if all(coefficient < 0 for _, coefficient in pairs):
        content = -content
    first = next(pair for pair in pairs if pair[1] / content > 0)
    pairs.sort(key=lambda pair: pair is not first)
    return product(content, total(product(coefficient / content, rest) for rest, coefficient in pairs))


def power(base: Expression, exponent: Operand) -> Expression:
    size = product(exponent)
    if isinstance(size, Negate):
        return Divide(ONE, power(base, size.operand))
    if size == ZERO or base == ONE:
        return ONE
    return base if size == ONE else call("sqrt", base) if size == product(fmpq(1, 2)) else Power(base, size)


def radical(radicand: fmpq, index: int) -> Expression:
    """The positive root of a positive rational, as a rational times roots of integers."""
    coefficient, bases = fmpq(1), dict[fmpq, fmpz]()
    for integer, sign in ((radicand.p, 1), (radicand.q, -1)):
        for prime, multiplicity in integer.factor_smooth(_TRIAL_DIVISION_BITS):
            whole, rest = divmod(sign * int(multiplicity), index)
            coefficient *= fmpq(prime) ** whole
            bases[fmpq(rest, index)] = bases.get(fmpq(rest, index), fmpz(1)) * prime
    return product(coefficient, *(power(Number(fmpq(base)), share) for share, base in sorted(bases.items())))


def polynomial(coefficients: fmpz_poly | fmpq_poly, variable: Expression) -> Expression:
    terms = [product(fmpq(c), power(variable, k)) for k, c in enumerate(coefficients.coeffs())]
    return total(reversed(terms))


def decimal(text: str) -> Expression:
    """A decimal string as a literal that remembers its last digit."""
    multiple, place = decimal_parts(text.lstrip("-"))
    unit = fmpq(10) ** place
    size = Number(multiple * unit, unit)
    return Negate(size) if text[0] == "-" else size


def truncated(ball: arb, digits: int) -> Expression:
    """The first digits of a narrow ball without 0, to be followed by an ellipsis."""
    with ctx.workprec(4 * digits + 64):
        unit = decade(abs(ball)) - digits
        return decimal(rounded(ball - ball.sgn() * arb(10) ** unit / 2, unit))
