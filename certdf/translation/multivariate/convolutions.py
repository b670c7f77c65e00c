"""A coefficient of a fixed series times a rational function of the indices, as a convolution."""

from certdf.algebra.ratio import Ratio
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import Linear, letter_name, variables_in


def _order_at_zero(value: Ratio, letter: int) -> int:
    rows = (part.coefficients(letter_name(letter)) for part in (value.numerator, value.denominator))
    above, below = (next((degree for degree, c in enumerate(row) if c), 0) for row in rows)
    return above - below


def least_power(term: terms.Term, letter: int, exactly: bool = False) -> Linear | None:
    """A power of the letter below which the Laurent series of a product has no term, or `exactly` its first one."""
    if letter not in term.letters:
        return Linear()
    match term:
        case terms.Polynomial() if not (exactly and variables_in(term.value)):
            return Linear(_order_at_zero(term.value, letter))
        case terms.Exponential():
            return term.index.times(_order_at_zero(term.base, letter))
        case terms.Power():
            weights = [(term.base, term.exponent)]
        case terms.Divide():
            weights = [(term.numerator, 1), (term.denominator, -1)]
        case terms.Negate() | terms.Multiply():
            weights = [(child, 1) for child in term.children]
        case _:
            return None
    total = Linear()
    for child, weight in weights:
        if (own := least_power(child, letter, exactly or weight < 0)) is None:
            return None
        total = total.plus(own, weight)
    return total
