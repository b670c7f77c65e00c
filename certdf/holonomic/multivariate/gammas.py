"""Factorials, binomials and their like as products of Gammas (spec/multivariate.md, Gammas)."""

from typing import NamedTuple

from certdf.algebra.operators import binomial, rising
from certdf.algebra.ratio import ONE, Ratio
from certdf.holonomic.expressions.linear_forms import Linear, Substitution, linear_parts
from certdf.holonomic.expressions.multivariate_terms import GammaProduct
from certdf.holonomic.multivariate.conditions import Classes, Judge, Stuck
from certdf.holonomic.multivariate.forms import Algebra, Form


class _Row(NamedTuple):
    """(-1)^sign times factorials over factorials. With a `start`, also Gamma(x + start)/Gamma(y + start) of a pair."""

    above: list[Linear]
    below: list[Linear]
    sign: Linear = Linear()
    start: Ratio = ONE
    pair: tuple[Linear, Linear] | None = None


def _split_top(top: Ratio) -> tuple[Linear, Ratio]:
    slopes, rest = linear_parts(top) or ([top], top)
    numbers = [number for slope in slopes if (number := slope.rational()) is not None]
    if len(numbers) < len(slopes):
        raise Stuck("the first argument of a binomial or pochhammer is not linear with rational slopes")
    for position, number in reversed(list(enumerate(numbers))):
        if number.q != 1:
            raise Classes(position, int(number.q))
    return Linear.of(0, map(int, numbers)), rest


def _rows(algebra: Algebra, term: GammaProduct, at: Substitution) -> list[_Row]:
    m = term.index.at(at)
    if term.top is None:
        if term.name == "catalan":
            return [_Row([m.times(2)], [m, m.plus(1)])]
        return [_Row([m], []) if term.name == "factorial" else _Row([], [m])]
    if term.name == "gamma_ratio":
        return [_Row([], [], start=term.top, pair=(m, Linear()))]
    x, start = _split_top(algebra.at(term.top, at))
    if (whole := start.integer()) is None:
        if term.name == "binomial":
            return [_Row([], [m], start=start, pair=(x.plus(1), x.minus(m).plus(1)))]
        return [_Row([], [], start=start, pair=(x.plus(m), x))]
    x = x.plus(whole)
    if term.name == "binomial":
        return [_Row([x], [m, x.minus(m)]), _Row([m.minus(x).minus(1)], [m, x.opposite], m)]
    return [_Row([x.plus(m).minus(1)], [x.minus(1)]), _Row([x.times(-1)], [x.plus(m).times(-1)], m)]


def gamma_form(algebra: Algebra, term: GammaProduct, at: Substitution, judge: Judge, exponent: int) -> Form:
    """Of the term, or with the exponent -1 of its reciprocal."""
    m = term.index.at(at)
    if exponent > 0 and term.name == "binomial" and judge.holds(m.opposite):
        return {}
    if (
        exponent > 0
        and term.name in ("binomial", "pochhammer")
        and term.top is not None
        and not m.slopes
        and m.offset >= 0
    ):
        product = binomial if term.name == "binomial" else rising
        return algebra.constant(Ratio.of(product(algebra.at(term.top, at), m.offset)))
    if term.name == "pochhammer" and not judge.holds(m):
        raise judge.refusal(m)
    rows = _rows(algebra, term, at)
    if (row := next((row for row in rows if judge.holds(*row.above)), None)) is None:
        raise judge.refusal(*rows[0].above, m, *rows[-1].above)
    if exponent < 0 and not judge.holds(*row.below):
        raise judge.refusal(*row.below)
    if any(judge.holds(form.opposite) for form in row.below):
        return {}
    factors = [algebra.gamma(form, ONE, exponent) for form in row.above]
    factors += [algebra.gamma(form, ONE, -exponent) for form in row.below]
    if row.pair:
        factors += [algebra.gamma(row.pair[0], row.start, exponent), algebra.gamma(row.pair[1], row.start, -exponent)]
    return algebra.product([*factors, algebra.exponential(-ONE, row.sign)] if any(row.sign) else factors)
