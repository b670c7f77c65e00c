"""The decimals of a real form (spec/real-form.md). Each is right to one unit of its last digit, and none is dropped."""

from flint import acb, arb

from certdf.algebra.decimals import decade, rounded

# The verifier's ball may be this much wider than the engine's.
_ROOM = 4096


def finest_unit(ball: arb | acb) -> int:
    """The last decimal place that the verifier is sure to confirm."""
    return decade(ball.rad() * _ROOM) + 1 if ball.rad() > 0 else -(10**9)


def digits_of(value: arb, unit: int, digits: int) -> str:
    """To the place 10^unit. A smaller number gets up to `digits` digits of its own, as far as it is known."""
    if not value.contains(0):
        unit = min(unit, max(decade(abs(value)) - digits, finest_unit(value)))
    text = rounded(value, unit)
    return f"0e{unit}" if text == "0" else text


def real_amplitude(value: acb, unit: int, digits: int) -> dict[str, str | None]:
    return {"cosine": digits_of(value.real, unit, digits), "sine": None, "shift": None}


def wave_amplitude(value: acb, unit: int, digits: int, shifted: bool) -> dict[str, str | None]:
    """As the amplitudes of a cosine and a sine or, if `shifted` and possible, as one amplitude and a shift."""
    if not shifted or value.real.contains(0) or decade(abs(value)) < unit + 2:
        return {**real_amplitude(value, unit, digits), "sine": digits_of(-value.imag, unit, digits)}
    amplitude, shift = abs(value) * value.real.sgn(), (value.imag / value.real).atan()
    return {
        "cosine": digits_of(amplitude, unit, digits),
        "sine": None,
        "shift": digits_of(shift, unit - decade(abs(value)), digits),
    }
