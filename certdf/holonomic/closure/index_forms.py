"""The recurrence of a reflected sequence, and the form of a product (spec/indices.md)."""

from certdf import limits
from certdf.algebra.ratio import ONE, Ratio, T
from certdf.errors import Undecided
from certdf.holonomic.closure.forms import Form, as_ratio, generator, scale
from certdf.holonomic.closure.ledger import KnownRecurrence, Ledger
from certdf.holonomic.expressions import tables
from certdf.holonomic.expressions.index_nodes import Product, Reflected
from certdf.holonomic.expressions.nodes import Line


def reflected_recurrence(ledger: Ledger, node: Reflected) -> KnownRecurrence:
    """The row of the table, read backwards."""
    row = tables.named_sequence(node.sequence).recurrence
    known = ledger.adopt(tuple(coefficient.substitute(1 - len(row) - T) for coefficient in reversed(row)), 0)
    ledger.terms.know_recurrence(node, known.operator, known.valid_from)
    return known


def product_form(ledger: Ledger, node: Product) -> Form:
    """One generator, whose shift is itself times the factors that enter the range, over those that leave it."""
    lower, above = node.lower, Line(node.upper.step, node.upper.offset + 1)
    growth, shortfall = above.step - lower.step, lower.offset - above.offset
    if growth == 0 and shortfall > 0:
        raise Undecided(f"the range of {ledger.show(node)} is empty for all large indices")
    if growth:
        ledger.raise_threshold(-(-shortfall // growth))
    pieces = [(f.per_k * T + f.constant, f.per_n // (f.per_k or 1), exponent) for f, exponent in node.linear]
    if node.factor is not None:
        if not (value := as_ratio(ledger.form(node.factor))):
            shown = ledger.show(node.factor)
            raise Undecided(
                f"certdf finds the recurrence of a product only for a rational factor other than 0: {shown}"
            )
        pieces += [(value.numerator, 0, 1), (value.denominator, 0, -1)]
        known_from = ledger.threshold
        for first in (lower, above):
            if first.step:
                ledger.raise_threshold(-((first.offset - known_from) // first.step))
    ratio = ONE
    for polynomial, shift, exponent in pieces:
        entering, leaving = (_block(ledger, polynomial, Line(step + shift, offset)) for step, offset in (above, lower))
        ratio *= (entering / leaving) ** exponent
    ledger.terms.term(node, ledger.threshold)
    (number,) = ledger.sequence_algebra.new_generators(1)
    ledger.sequence_algebra.images[number] = scale(generator(number), ratio)
    return generator(number)


def _block(ledger: Ledger, polynomial: Ratio, first: Line) -> Ratio:
    """The product of the values from first(n) to just before first(n + 1), or its reciprocal if that falls."""
    limits.SHIFT.check(first.step)
    result = ONE
    for i in range(min(first.step, 0), max(first.step, 0)):
        ledger.raise_past_roots(value := polynomial.substitute(first.step * T + (first.offset + i)))
        result *= value
    return result if first.step >= 0 else result.inverse()
