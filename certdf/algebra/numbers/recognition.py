"""Recognising that a typed number is algebraic, as e^(1/2)/sqrt(e) and 5^(1/2)*exp(I*atan(2)) are."""

from functools import lru_cache, reduce
from typing import NamedTuple

from flint import fmpq

from certdf.algebra.numbers import (
    HALF,
    IMAGINARY,
    MINUS_ONE,
    ONE,
    PI,
    ZERO,
    E,
    Formula,
    Number,
    as_rational,
    is_positive,
    is_real,
)
from certdf.algebra.numbers.arithmetic import apply
from certdf.algebra.numbers.as_typed import CLAIM_BITS, build, times
from certdf.algebra.numbers.roots import conjugate

_LARGEST_POWER = 200


class _Product(NamedTuple):
    """An algebraic factor times powers of numbers that are not understood. The exponents are algebraic too."""

    factor: Number
    powers: frozenset[tuple[Number, Number]] = frozenset()


def settled(number: Number) -> Number:
    """The same number, which is no `Formula` if it is recognised as algebraic."""
    factor, powers = _product(number)
    ordered = sorted(powers, key=lambda pair: str(pair[0]))
    return reduce(times, (build("power", base, exponent) for base, exponent in ordered), factor)


def is_zero(number: Number) -> bool:
    """Whether the number is 0 by proof."""
    return bool(number.ball().contains(0)) and _product(number).factor == ZERO


def is_imaginary(number: Number) -> bool:
    if number.ball().real.is_zero():
        return True
    return not isinstance(number, Formula) and is_real(apply("multiply", number, IMAGINARY))


def has_unit_modulus(number: Number) -> bool:
    """Whether its modulus is 1 by proof."""
    factor, powers = _product(number)
    if isinstance(factor, Formula) or apply("multiply", factor, conjugate(factor)) != ONE:
        return False
    return all(_is_turn(base, exponent) for base, exponent in powers)


def _is_turn(base: Number, exponent: Number) -> bool:
    """A positive number to an imaginary power, or a real power of such a number."""
    if is_positive(base):
        return bool(exponent.ball().real.is_zero())
    match base:
        case Formula("exp", (argument,)):
            return is_real(exponent) and _is_turn(E, argument)
        case Formula("power", (inner, argument)):
            return is_real(exponent) and _is_turn(inner, argument)
    return False


def settled_rational(number: Number) -> fmpq | None:
    return as_rational(settled(number))


@lru_cache(maxsize=4096)
def _product(number: Number) -> _Product:
    if not isinstance(number, Formula):
        return _Product(number)
    found = _rewritten(number)
    if found is None or any(isinstance(part, Formula) for part in (found.factor, *dict(found.powers).values())):
        return _Product(ONE, frozenset({(number, ONE)}))
    return _Product(ZERO) if found.factor == ZERO else found


def _rewritten(number: Formula) -> _Product | None:
    match number.name, number.arguments:
        case "negate", (operand,):
            return _multiply(_Product(MINUS_ONE), _product(operand))
        case "multiply", (left, right):
            return _multiply(_product(left), _product(right))
        case "divide", (left, right):
            return _multiply(_product(left), _power(_product(right), MINUS_ONE))
        case "add", (left, right):
            one, other = _product(left), _product(right)
            return _Product(apply("add", one.factor, other.factor), one.powers) if one.powers == other.powers else None
        case ("exp", (exponent,)) | ("power", (Formula("e"), exponent)):
            return _exponential(ONE, exponent)
        case "power", (base, exponent) if not _product(exponent).powers:
            return _power(_product(base), _product(exponent).factor)
        case (("cos" | "sin") as name, (angle,)):
            turn = _exponential(IMAGINARY, angle)
            if turn is not None and not turn.powers and not isinstance(turn.factor, Formula):
                unit = turn.factor if name == "cos" else apply("divide", turn.factor, IMAGINARY)
                return _Product(apply("multiply", HALF, apply("add", unit, apply("divide", ONE, unit))))
    return None


def _multiply(left: _Product | None, right: _Product | None) -> _Product | None:
    if left is None or right is None:
        return None
    powers = dict(left.powers)
    for base, exponent in right.powers:
        powers[base] = apply("add", powers.get(base, ZERO), exponent)
    factor = right.factor if left.factor == ONE else apply("multiply", left.factor, right.factor)
    return _Product(factor, frozenset(pair for pair in powers.items() if pair[1] != ZERO))


def _power(base: _Product, exponent: Number) -> _Product | None:
    value = as_rational(exponent)
    if base.factor != ONE and (value is None or abs(value.p) > _LARGEST_POWER):
        return None
    # A fractional power distributes only over positive factors.
    if (value is None or value.q != 1) and not all(is_positive(b) and is_real(e) for b, e in base.powers):
        return None
    CLAIM_BITS.check(base.factor.height() * (1 if value is None or base.factor == ONE else int(value.p)))
    factor = ONE if base.factor == ONE else apply("power", base.factor, exponent)
    return _Product(factor, frozenset((b, apply("multiply", e, exponent)) for b, e in base.powers if exponent != ZERO))


def _exponential(scale: Number, exponent: Number) -> _Product | None:
    """exp(scale * exponent), for an algebraic scale."""
    factor, powers = _product(exponent)
    scale = apply("multiply", scale, factor)
    turns = apply("divide", scale, IMAGINARY)
    match list(powers):
        case []:
            return _Product(ONE, frozenset({(E, scale)} if scale != ZERO else ()))
        case [(base, power)] if power == ONE and base == PI:
            return _power(_Product(MINUS_ONE), turns)
        case [(Formula("log", (argument,)), power)] if power == ONE:
            return _power(_product(argument), scale)
        case [(Formula("add", (left, right)), power)] if power == ONE:
            return _multiply(_exponential(scale, left), _exponential(scale, right))
        case [(Formula("atan", (slope,)), power)] if power == ONE and is_real(slope):
            length = build("power", build("add", ONE, times(slope, slope)), HALF)
            return _power(_product(build("divide", build("add", ONE, times(IMAGINARY, slope)), length)), turns)
    return None
