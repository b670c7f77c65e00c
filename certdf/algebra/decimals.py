"""Balls as decimal strings, and sizes as powers of 2 and 10."""

from math import log2

from flint import acb, arb, ctx, fmpq, fmpz

from certdf import limits
from certdf.errors import Undecided

BITS_PER_DIGIT = log2(10)


def sign(ball: arb) -> int:
    """0 if the ball contains 0."""
    return 1 if ball > 0 else -1 if ball < 0 else 0


def magnitude(value: arb) -> int:
    """An e with |x| < 2^e all over a finite ball; very negative for 0."""
    if not value.is_finite():
        raise Undecided("a bound is not finite: the input has numbers that are too large, or too close to each other")
    mantissa, exponent = value.abs_upper().man_exp()
    return int(exponent) + mantissa.bit_length() if mantissa else -(10**12)


def decade(value: arb) -> int:
    """An e with 10^e <= x all over a positive ball, within about 1 of the best."""
    with ctx.workprec(80 + abs(magnitude(value)).bit_length()):
        return int((value.lower().log() / arb(10).log()).lower().floor().unique_fmpz())


def nearest_integer(value: arb) -> fmpz:
    """The integer nearest to the midpoint."""
    mantissa, exponent = value.mid().man_exp()
    if exponent >= 0:
        limits.BITS.check(int(exponent))
        return mantissa << int(exponent)
    if -exponent > mantissa.bit_length():
        return fmpz(0)
    return ((mantissa >> int(-exponent - 1)) + 1) >> 1


def rounded(value: arb, unit: int) -> str:
    """The midpoint to the nearest multiple of 10^unit."""
    if value.is_zero():
        return "0"
    with ctx.workprec(64 + 2 * unit.bit_length()):  # the unit can be too large for a float
        bits = max(magnitude(value) - magnitude(arb(10) ** unit), 0)
    with ctx.workprec(bits + 64 + 2 * unit.bit_length()):
        multiple = nearest_integer(value.mid() * arb(10) ** -unit)
    return "0" if multiple == 0 else decimal_string(multiple, unit)


def decimal_string(multiple: fmpz, unit: int) -> str:
    """multiple * 10^unit, with every digit of the multiple."""
    sign, digits = "-" if multiple < 0 else "", str(abs(multiple))
    point = len(digits) + unit
    if unit < 0 and -5 < point <= 21:
        padded = digits.rjust(1 - unit, "0")
        return f"{sign}{padded[:unit]}.{padded[unit:]}"
    return f"{sign}{digits[0]}{'.' if digits[1:] else ''}{digits[1:]}e{point - 1}"


def decimal_parts(text: str) -> tuple[fmpz, int]:
    """The inverse of `decimal_string`."""
    mantissa, _, exponent = text.partition("e")
    whole, _, fraction = mantissa.partition(".")
    return fmpz(whole + fraction), int(exponent or 0) - len(fraction)


def decimal_value(text: str) -> fmpq:
    multiple, unit = decimal_parts(text)
    return multiple * fmpq(10) ** unit


def decimal_ball(text: str) -> arb:
    multiple, unit = decimal_parts(text)
    return arb(multiple) * arb(10) ** unit


def complex_ball(re: str, im: str, rad: str) -> acb:
    noise = arb(0, decimal_ball(rad).abs_upper())
    return acb(decimal_ball(re) + noise, decimal_ball(im) + noise)


def dyadic(value: arb, unit: int) -> fmpq:
    """The multiple of 2^unit nearest to the midpoint."""
    return nearest_integer(value * arb((1, -unit))) * fmpq(2) ** unit


def claimed_ball(value: acb, unit: int) -> dict[str, str]:
    """Rounding moves the midpoint by half the radius at most, which leaves room for the ball's own."""
    return {"re": rounded(value.real, unit), "im": rounded(value.imag, unit), "rad": f"1e{unit}"}
