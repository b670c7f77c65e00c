"""The conditions under which a formula is false (spec/closed-forms.md, `singular_comparison`)."""

from ..asymptotic.monomials import ZERO, Monomial
from ..kernel.stops import require
from .circles import Circles
from .compared_terms import ComparedTerms, contributes, has_smaller_rate
from .singular_points import Point
from .transfer import Size


def present_sizes(point: Point) -> list[Size]:
    """Those whose constant is certainly not 0."""
    return [size for size, constant in point.monomials.items() if abs(constant) > 0]


def top_points(points: list[Point]) -> list[Point]:
    """Those that may have the largest rate. By condition 1, at that modulus some monomial is above all errors."""
    certain = [point for point in points if present_sizes(point)]
    top = [p for p in points if contributes(p) and not any(has_smaller_rate(p, other) for other in certain)]
    has_bare_error = any(point.error is not None and point not in certain for point in top)
    require(certain and not has_bare_error, "no constant is shown to differ from 0")
    return top


def lasting_terms(formula: list[Monomial]) -> list[Monomial]:
    """Those that are certainly not 0, and that no other term can cancel. By condition 2 there is one."""
    alone = [term for term in formula if all(other is term or term.apart(other) for other in formula)]
    lasting = [term for term in alone if term.coefficient.differs(ZERO)]
    require(lasting, "the terms of the formula may cancel")
    return lasting


def is_above_errors(size: Size, top: list[Point]) -> bool:
    return all(point.error is None or size > point.error for point in top)


def is_wrong(term: Monomial, compared: ComparedTerms, top: list[Point]) -> bool:
    """Condition 3(a): it is above the errors, and its constant differs from that of each monomial that it may be."""
    if not is_above_errors(compared.sizes[term].low, top):
        return False
    monomials = (compared.monomial(point, size) for point in top for size in point.monomials)
    return all(term.apart(monomial) or term.coefficient.differs(monomial.coefficient) for monomial in monomials)


def is_missing(point: Point, size: Size, compared: ComparedTerms, top: list[Point]) -> bool:
    """Whether a present monomial is above the errors, at least as large as some term, and certainly not a term."""
    is_large = is_above_errors(size, top) and any(size >= bounds.high for bounds in compared.sizes.values())
    return is_large and all(map(compared.monomial(point, size).apart, compared.formula))


def misses_a_monomial(compared: ComparedTerms, top: list[Point], circles: Circles) -> bool:
    """Condition 3(b): whichever top point has the largest rate, a monomial of that modulus is missing."""
    missing = [point for point in top if any(is_missing(point, size, compared, top) for size in present_sizes(point))]
    return all(any(circles.are_tied(point, other) for other in missing) for point in top)


def refute(compared: ComparedTerms, circles: Circles) -> None:
    """If the formula held, then by conditions 1 and 2 its level would be the largest modulus of a rate.

    Distinct monomials of one level are asymptotically independent. So each one that is above the errors, and at least
    the smallest term, would have the same constant on both sides. Condition 3 shows one that does not.
    """
    top = top_points(compared.points)
    lasting = lasting_terms(compared.formula)
    has_wrong_term = any(is_wrong(term, compared, top) for term in lasting)
    disagrees = has_wrong_term or misses_a_monomial(compared, top, circles)
    require(disagrees, "the formula is not shown to disagree with the sequence")
