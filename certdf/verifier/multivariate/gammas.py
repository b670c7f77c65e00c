"""Factorials, binomials and their like as products of Gammas on a region (spec/multivariate.md, Gammas)."""

from typing import NamedTuple

from ..kernel.ring import ONE, Fraction, Scalar
from .forms import Algebra, Form
from .regions import Linear, Region, Substitution
from .terms import Term, is_integer


class Row(NamedTuple):
    """(−1)^sign times the Γ(form + start) of `above`, over those of `below`. The start 1 makes them factorials."""

    above: list[tuple[Linear, Scalar]]
    below: list[tuple[Linear, Scalar]]
    sign: Linear | None = None


def factorials(above: list[Linear], below: list[Linear], sign: Linear | None = None) -> Row:
    return Row([(form, ONE) for form in above], [(form, ONE) for form in below], sign)


def rows_with_top(term: Term, top: Fraction, m: Linear) -> list[Row]:
    space = term.space
    if (parts := space.linear_parts(top)) is None:
        return []
    x, start = parts
    if is_integer(start):
        x = x.moved(int(start.p))
        if term.op == "binomial":
            return [factorials([x], [m, x.minus(m)]), factorials([m.minus(x).moved(-1)], [m, x.opposite()], m)]
        return [factorials([x.plus(m).moved(-1)], [x.moved(-1)]), factorials([x.times(-1)], [x.plus(m).times(-1)], m)]
    if not space.is_no_integer(start):
        return []
    if term.op == "binomial":
        return [Row([(x.moved(1), start)], [(m, ONE), (x.minus(m).moved(1), start)])]
    return [Row([(x.plus(m), start)], [(x, start)])]


def rows(term: Term, at: Substitution, region: Region) -> list[Row]:
    """The table. A row holds where no factorial above its bar has a negative argument."""
    m = term["index"].at(at)
    match term.op:
        case "factorial":
            return [factorials([m], [])]
        case "reciprocal_factorial":
            return [factorials([], [m])]
        case "catalan":
            return [factorials([m.times(2)], [m, m.moved(1)])]
        case "gamma_ratio":
            return [Row([(m, term["start"])], [(m.times(0), term["start"])])]
        case "pochhammer" if not region.implies(m):
            return []
    return rows_with_top(term, term.space.polynomial_at(term["top"], at), m)


def of_factorials(gammas: list[tuple[Linear, Scalar]]) -> list[Linear]:
    return [form for form, start in gammas if is_integer(start)]


def gamma_form(algebra: Algebra, term: Term, at: Substitution, region: Region, exponent: int) -> Form | None:
    """For the exponent 1 or −1, by the first row that holds. 1/Γ is entire, and is 0 at the integers below 1."""
    row = next((row for row in rows(term, at, region) if region.implies(*of_factorials(row.above))), None)
    if row is None or (exponent < 0 and not region.implies(*of_factorials(row.below))):
        return None
    if any(region.implies(form.opposite()) for form in of_factorials(row.below)):
        return {}
    factors = [algebra.gamma(*gamma, exponent) for gamma in row.above]
    factors += [algebra.gamma(*gamma, -exponent) for gamma in row.below]
    if row.sign is not None:
        factors.append(algebra.exponential(algebra.ring.lift(-1), row.sign))
    return algebra.product(factors)
