"""The arithmetic of nodes: sums, products, quotients and powers."""

from flint import fmpq

from .forms import Forms
from .limits import require
from .nodes import Node, Sequence, Series
from .ring import ONE, ZERO, Fraction, Scalar


def common_kind(*nodes: Node) -> type[Node]:
    require(all(node.kind == nodes[0].kind for node in nodes), "a sequence and a series cannot be combined")
    return type(nodes[0])


def polynomial(ring: Forms, value: Scalar) -> Series:
    form = ring.lift(value)
    return Series(ring, lambda n: form.coefficients.get(n, ZERO), lambda: form, min(form.coefficients, default=0))


def add(nodes: list[Node], sign: fmpq = ONE) -> Node:
    def term(n: int) -> Scalar:
        return ring.dot([(node.term(n), sign) for node in nodes])

    ring, low = nodes[0].ring, min(node.low for node in nodes)
    return common_kind(*nodes)(ring, term, lambda: ring.combine([(node.form, sign) for node in nodes]), low)


def convolve(ring: Forms, one: dict[int, Scalar], other: dict[int, Scalar], n: int) -> Scalar:
    """The coefficient of z^n in the product of the series with these non-zero terms."""
    fewer, more = sorted([one, other], key=len)
    return ring.dot([(c, more.get(n - i, ZERO)) for i, c in fewer.items()])


def multiply(left: Node, right: Node) -> Node:
    def term(n: int) -> Scalar:
        if isinstance(left, Series) and isinstance(right, Series):
            return convolve(left.ring, left.up_to(n - right.low), right.up_to(n - left.low), n)
        return left.ring.dot([(left.term(n), right.term(n))])

    return common_kind(left, right)(left.ring, term, lambda: left.form * right.form, left.low + right.low)


def divide(numerator: Node, denominator: Series, valuation: int) -> Series:
    def term(n: int) -> Scalar:
        earlier = convolve(ring, denominator.up_to(n + valuation - low), result.terms, n + valuation)
        return ring.divide(-earlier + numerator.term(n + valuation), denominator.term(valuation))

    denominator.require_valuation(valuation)
    ring, low = numerator.ring, numerator.low - valuation
    result = Series(ring, term, lambda: numerator.form / denominator.form, low)
    return result


def power_term(power: Node, base: Series, valuation: int, exponent: Scalar, n: int) -> Scalar:
    """A term after the first of w = base^α. It follows from base·w' = α·base'·w, at z^(n + valuation - 1)."""
    ring, first, total = base.ring, next(iter(power.terms)), n + valuation
    factors = base.up_to(total - first).items()
    pairs = [(c * (exponent * i - (total - i)) if total - i in power.terms else ZERO, i) for i, c in factors]
    above = ring.dot([(weight, power.terms.get(total - i, ZERO)) for weight, i in pairs])
    return ring.divide(above, base.term(valuation) * (n - first))


def power(base: Node, exponent: int) -> Node:
    def term(n: int) -> Scalar:
        if not isinstance(base, Series):
            return base.ring.power(base.term(n), exponent)
        if exponent == 0:
            return fmpq(n == 0)
        # If the base has no term this early, neither has the power.
        valuation = next(iter(base.up_to(n - (exponent - 1) * base.low)), None)
        if valuation is None or n < valuation * exponent:
            return ZERO
        if n == valuation * exponent:
            return base.ring.power(base.term(valuation), exponent)
        return power_term(result, base, valuation, exponent, n)

    result = type(base)(base.ring, term, lambda: base.form**exponent, base.low * exponent)
    return result


def ratio(numerator: Sequence, denominator: Sequence) -> Sequence:
    def term(n: int) -> Scalar:
        require(denominator.term(n), f"a ratio is undefined at index {n}, where its denominator is 0")
        return ring.divide(numerator.term(n), denominator.term(n))

    def form() -> Fraction:
        above, below = numerator.form, denominator.form
        if any(degree > 0 for p in (below.numerator, below.denominator) for degree in p.degrees()[: ring.position]):
            recurrence = denominator.recurrence()
            require(recurrence.order == 1, "the recurrence of a denominator is not of order 1")
            ring.raise_threshold(recurrence.start)
            ring.raise_past(recurrence.operator[0])
            require(denominator.term(ring.threshold), f"a denominator is 0 at index {ring.threshold}")
        elif below:
            ring.raise_past(Fraction(ring, below.numerator))
        return above / below

    ring = numerator.ring
    return Sequence(ring, term, form)
