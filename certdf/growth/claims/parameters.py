"""One claimed number against the true one, and the tolerance that the certificate states for it."""

from typing import Any, NamedTuple

from flint import acb, arb, ctx

from certdf.algebra.decimals import decade, decimal_ball, rounded
from certdf.algebra.numbers import Formula, Number
from certdf.algebra.numbers.as_typed import centre, decimals_in, extremes
from certdf.algebra.numbers.recognition import settled

_FEW_DIGITS = 2


class Parameter(NamedTuple):
    """`digits` is None where the agreement is exact."""

    value: Number
    within: str = "0"
    digits: int | None = None

    def encoded(self) -> dict[str, Any]:
        return {"value": self.value.encoded(), "within": self.within}


def widest(claimed: Number) -> Parameter:
    """The claimed number, with a tolerance that covers all that its decimals allow."""
    middle = centre(claimed)
    return Parameter(middle, _rounded_up(abs(claimed.ball() - middle.ball())) if decimals_in(claimed) else "0")


def differs(claimed: Number, true: Number | acb) -> bool:
    """Whether the two certainly differ, for every reading of the decimals."""
    if not isinstance(claimed, Formula) and not isinstance(true, Formula | acb):
        return claimed != true
    value, within, _ = widest(claimed)
    return abs(value.ball() - (true if isinstance(true, acb) else true.ball())) > decimal_ball(within)


def agreement(claimed: Number, true: Number, digits: int) -> Parameter | None:
    """A rate or an exponent that is the true one. The least error in these makes a formula false.

    So balls may confirm one only if it has decimals, or if the true one is itself known only as a ball.
    """
    if settled(centre(claimed)) == true:
        return Parameter(true)
    if differs(claimed, true) or not decimals_in(claimed, true):
        return None
    found = approximation(claimed, true.ball(), digits, abs(true.ball()) if true.ball() != 0 else arb(1))
    if found and found.digits is not None and found.digits < _FEW_DIGITS:
        # 1.7 is within a unit of 1.618, yet is neither rounded nor cut off from it.
        return found if abs(true.ball()) > abs(found.value.ball()) - decimal_ball(found.within) / 2 else None
    return found


def approximation(claimed: Number, true: acb, digits: int, scale: arb) -> Parameter | None:
    """The claimed number, if it is the true one to `digits` digits of `scale`, or to what its decimals allow."""
    middle = centre(claimed)
    distance, within = abs(middle.ball() - true), f"1e{decade(scale) - digits}"
    if distance * 1.0001 < decimal_ball(within):  # as for 0.5, which may well be exact
        return Parameter(middle, within, digits)
    # Only values that the decimals really reach may confirm, and their ball can be wider than that.
    end = max(
        extremes(claimed), key=lambda end: ((end - middle.ball()).conjugate() * (true - middle.ball())).real.mid()
    )
    if (spread := abs(end - middle.ball())) > decimal_ball(within):
        within = _without_trailing_zeros(rounded(spread, decade(spread) - 3))
        digits = min(digits, max(decade(scale / spread), 0))
    return Parameter(middle, within, digits) if distance * 1.0001 < decimal_ball(within) else None


def _rounded_up(radius: arb) -> str:
    with ctx.workprec(64):
        upper = radius.abs_upper()
        return rounded(upper * 1.001, decade(upper) - 4) if upper > 0 else "0"


def _without_trailing_zeros(decimal: str) -> str:
    mantissa, mark, exponent = decimal.partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent
