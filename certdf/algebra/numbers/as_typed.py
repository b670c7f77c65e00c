"""Arithmetic that keeps the numbers of a claim as they were typed. A decimal among them stands for an interval."""

from collections.abc import Iterator, Mapping

from flint import acb, fmpq

from certdf.algebra.decimals import magnitude
from certdf.algebra.numbers import ONE, ZERO, Decimal, E, Formula, Gaussian, Number, as_integer, rational
from certdf.algebra.numbers.arithmetic import apply
from certdf.errors import InputError, LimitExceeded
from certdf.limits import Limit

PIECES = Limit("the number of operations in one constant of the claim", 1500)
CLAIM_BITS = Limit("the size in bits of a number in the claim", 50_000)
_DEEPEST = 45  # the verifier reads constants of depth 50


def build(name: str, *arguments: Number) -> Number:
    """One of `FUNCTIONS`. Only rational arithmetic is carried out, since radicals can be slow to combine."""
    first, last = arguments[0], arguments[-1]
    if (name == "divide" and last == ZERO) or (name == "log" and first == ZERO):
        return apply(name, *arguments)
    if (plain := _identity(name, first, last)) is not None:
        return plain
    if isinstance(first, Gaussian) and isinstance(last, Gaussian):
        if name == "power" and (exponent := as_integer(last)) is not None:
            CLAIM_BITS.check(first.height() * exponent)
            return apply(name, *arguments)
        if name in ("add", "multiply", "divide", "negate"):
            CLAIM_BITS.check(first.height() + last.height())
            return apply(name, *arguments)
    formula = Formula(name, arguments)
    PIECES.check(sum(1 for _ in pieces(formula)))
    if _depth(formula) > _DEEPEST:
        raise LimitExceeded("a constant of the claim is nested too deeply")
    value = formula.ball()
    if not value.is_finite():
        raise InputError("this is undefined, or too large")
    if not value.is_zero():
        CLAIM_BITS.check(magnitude(abs(value)))
    return formula


def _identity(name: str, first: Number, last: Number) -> Number | None:
    if name == "add" and ZERO in (first, last):
        return last if first == ZERO else first
    if name == "multiply" and ZERO in (first, last):
        return ZERO
    if name == "multiply" and first == ONE:
        return last
    if name in ("multiply", "divide", "power") and last == ONE:
        return first
    if name in ("exp", "power") and last == ZERO or name == "power" and first == ONE:
        return ONE
    if name == "log" and first in (ONE, E):
        return ZERO if first == ONE else ONE
    return None


def plus(left: Number, right: Number) -> Number:
    return build("add", left, right)


def times(left: Number, right: Number | int | fmpq) -> Number:
    """Rational factors gather in front, so that a long computation does not nest them."""
    if isinstance(right, int | fmpq):
        right = rational(right)
    (a, x), (b, y) = _rational_part(left), _rational_part(right)
    return build("multiply", build("multiply", a, b), build("multiply", x, y))


def _rational_part(number: Number) -> tuple[Number, Number]:
    match number:
        case Gaussian():
            return number, ONE
        case Formula("multiply", (Gaussian() as factor, rest)):
            return factor, rest
    return ONE, number


def pieces(number: Number) -> Iterator[Number]:
    pending = [number]
    while pending:
        yield (piece := pending.pop())
        if isinstance(piece, Formula):
            pending.extend(piece.arguments)


def _depth(number: Number) -> int:
    return 1 + max(map(_depth, number.arguments), default=0) if isinstance(number, Formula) else 0


def intricacy(number: Number) -> int:
    """The bits of the rationals in an exact number, and of the sizes of its parts."""
    if not isinstance(number, Formula) or decimals_in(number):
        return 0
    parts = list(pieces(number))
    sizes = (abs(magnitude(abs(part.ball()))) for part in parts if isinstance(part, Formula) and part.ball() != 0)
    return sum(part.height() for part in parts if isinstance(part, Gaussian)) + max(sizes, default=0)


def decimals_in(*numbers: Number) -> frozenset[Decimal]:
    return frozenset(piece for number in numbers for piece in pieces(number) if isinstance(piece, Decimal))


def centre(number: Number, moves: Mapping[Decimal, int] | None = None) -> Number:
    """The number with each decimal taken literally, or moved by so many units."""
    if isinstance(number, Decimal):
        return plus(number.value, rational(number.unit * (moves or {}).get(number, 0)))
    if not isinstance(number, Formula) or not decimals_in(number):
        return number
    return build(number.name, *(centre(argument, moves) for argument in number.arguments))


def extremes(number: Number) -> list[acb]:
    """Two values far apart that the number really takes. Its ball may be wider than that."""
    middle, decimals = centre(number).ball(), decimals_in(number)
    if not decimals:
        return [middle, middle]
    changes = {decimal: centre(number, {decimal: 1}).ball() - middle for decimal in decimals}
    direction = max(changes.values(), key=lambda change: abs(change).mid()).conjugate()
    signs = {decimal: -1 if (change * direction).real < 0 else 1 for decimal, change in changes.items()}
    return [centre(number, {decimal: side * sign for decimal, sign in signs.items()}).ball() for side in (-1, 1)]
