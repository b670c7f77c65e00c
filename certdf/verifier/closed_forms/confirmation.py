"""The conditions under which a formula holds (spec/closed-forms.md, `singular_comparison`)."""

from typing import NamedTuple

from flint import acb, fmpq

from ..asymptotic.monomials import ZERO, Monomial, Parameter
from ..kernel.stops import Rejection, require
from .compared_terms import ComparedTerms, contributes, has_smaller_rate, rational_exponent
from .singular_points import Point
from .transfer import Size


class Confirmation(NamedTuple):
    """The sequence is the formula plus o(Σ |rate|^n·smallest), over the points in `used`. Each has a term there."""

    used: dict[Point, Monomial]
    smallest: Size


def is_within_tolerance(claimed: Parameter, true: acb) -> bool:
    return abs(claimed.ball - true) < claimed.tolerance


def is_rate_of(rate: Parameter, point: Point) -> bool:
    """An exact rate is compared exactly with that of a rational point."""
    if isinstance(point.place, fmpq) and rate.exact:
        return rate.exact.minimal(1 / point.place) == 0
    return is_within_tolerance(rate, point.rate)


def point_of(term: Monomial, compared: ComparedTerms) -> Point | None:
    """The first with the term's rate, if the term has the sequence's factorial, no stretch and a rational exponent."""
    if term.power != compared.factorial or term.stretch or rational_exponent(term) is None:
        return None
    return next((point for point in compared.points if is_rate_of(term.rate, point)), None)


def matched_terms(compared: ComparedTerms) -> dict[tuple[Point, Size], Monomial]:
    """Condition 1: each term is that of one point at one size, within its tolerances, and no two share both."""
    stated: dict[tuple[Point, Size], Monomial] = {}
    for position, term in enumerate(compared.formula):
        point, size = point_of(term, compared), compared.sizes[term].low
        if point is None or (point, size) in stated:
            raise Rejection(f"term {position} has no singular point, or is repeated")
        true = compared.monomial(point, size).coefficient.ball
        is_right = is_within_tolerance(term.coefficient, true)
        require(is_right, f"the constant of term {position} is not within its tolerance")
        stated[point, size] = term
    return stated


def confirm(compared: ComparedTerms) -> Confirmation:
    """By condition 1 the terms are terms of the sequence. By 2 and 3, all else in it is below the smallest of them."""
    stated = matched_terms(compared)
    smallest = min(size for _, size in stated)
    used = {point: term for (point, _), term in stated.items()}
    # Condition 4 comes in two halves, here and at the end.
    has_two_levels = any(has_smaller_rate(point, other) for point in used for other in used)
    require(not has_two_levels, "the formula has terms of two levels")
    for point in compared.points:
        if point in used:  # Condition 2.
            is_error_smaller = point.error is None or point.error < smallest
            require(is_error_smaller, "the error is not smaller than the formula's last term")
            left_out = [size for size in point.monomials if (point, size) not in stated]
            require(all(size < smallest for size in left_out), "the formula leaves out a term")
        elif contributes(point):  # Condition 3.
            require(any(has_smaller_rate(point, other) for other in used), "the formula leaves out a point")
    require(any(term.coefficient.differs(ZERO) for term in compared.formula), "no constant is shown to differ from 0")
    return Confirmation(used, smallest)
