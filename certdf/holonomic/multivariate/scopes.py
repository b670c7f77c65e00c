"""Whether a stated term is defined on a region, as the verifier decides it (spec/multivariate.md, Definedness)."""

from collections.abc import Callable, Iterator

from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import variable
from certdf.holonomic.expressions.multivariate_terms import Term
from certdf.holonomic.multivariate.conditions import Detour, Exact, Stuck
from certdf.holonomic.multivariate.forms import Algebra
from certdf.holonomic.multivariate.gammas import gamma_form
from certdf.holonomic.multivariate.reading import Reader
from certdf.holonomic.multivariate.regions import Region


def ranges(term: Term, region: Region) -> list[Region]:
    """Those of the children: the finite one first, and then the tails of an infinite sum."""
    if isinstance(term, terms.Floor):
        remainder = term.index.plus(variable(term.variable), -term.divisor)
        return [region.where(remainder, remainder.minus(term.divisor).opposite)]
    if not isinstance(term, terms.Sum):
        return [region]
    k = variable(term.variable)
    ends = {"lower": k.minus(term.lower), "upper": term.upper.minus(k)}
    kept = [form for side, form in ends.items() if term.infinite not in (side, "both")]
    return [region.where(*ends.values()), *(region.where(f.opposite, *kept) for f in ends.values() if f not in kept)]


def scopes(term: Term, region: Region) -> Iterator[tuple[Term, Region]]:
    """Each part with where it is needed, the inner ones first."""
    if not region.is_empty:
        for child in term.children:
            for part in ranges(term, region):
                yield from scopes(child, part)
        yield term, region


def vanishes(term: Term, region: Region) -> bool:
    if region.is_empty:
        return True
    match term:
        case terms.GammaProduct():
            try:
                return not gamma_form(Algebra(()), term, {}, Exact(region), 1)
            except (Detour, Stuck):
                return False
        case terms.Sum() | terms.Floor() | terms.Add():
            return all(vanishes(child, part) for child in term.children for part in ranges(term, region))
        case terms.Divide():
            return vanishes(term.numerator, region)
        case terms.Negate() | terms.Multiply() | terms.Coefficient():
            return any(vanishes(child, region) for child in term.children)
    return isinstance(term, terms.Power) and term.exponent > 0 and vanishes(term.base, region)


def doubtful_part(term: Term, region: Region, is_two_sided: Callable[[int], bool]) -> Term | None:
    """The first part that is not shown to have a value wherever it is needed."""
    return next((part for part, needed in scopes(term, region) if not _is_defined(part, needed, is_two_sided)), None)


def _is_defined(term: Term, region: Region, is_two_sided: Callable[[int], bool]) -> bool:
    match term:
        case terms.Divide():
            return _has_reciprocal(term.denominator, region)
        case terms.Power() if term.exponent < 0:
            return _has_reciprocal(term.base, region)
        case terms.GammaProduct(name="factorial" | "catalan" | "pochhammer"):
            return region.implies(term.index)
        case terms.Harmonic():
            return region.implies(term.sum.upper)
        case terms.Member():
            return is_two_sided(term.sequence) or region.implies(term.index.minus(term.first))
        case terms.Sum():
            return all(vanishes(term.body, tail) for tail in ranges(term, region)[1:])
    return True


def _has_reciprocal(term: Term, region: Region) -> bool:
    algebra = Algebra(())
    try:
        Reader(algebra, Exact(region), lambda sequence, index: algebra.one).reciprocal(term, {})
    except (Detour, Stuck):
        return False
    return True
