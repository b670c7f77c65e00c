"""Where the parts of a stated term are needed, and that they are defined there (spec/multivariate.md, Definedness)."""

from collections.abc import Iterator
from typing import NamedTuple

from ..exact.named_sequences import TWO_SIDED
from ..exact.sequence import Sequence
from ..kernel.stops import require
from . import costs
from .forms import Algebra
from .reading import GAMMA_PRODUCTS, Reader
from .regions import Region
from .terms import BINDERS, Term


class Ranges(NamedTuple):
    """The regions of the body of a sum: between its bounds, and beyond those that stand for infinity."""

    finite: Region
    tails: list[Region]


def is_two_sided(sequence: Sequence) -> bool:
    """Whether this is a named sequence whose row holds at all integers. It is if it has a term at −1."""
    if sequence.keys["op"] != "named" or sequence.keys["name"] not in TWO_SIDED:
        return False
    sequence.term(-1)
    return sequence.keys["name"] != "geometric"


def require_statement(term: Term, bound: frozenset[int]) -> None:
    """A stated term has no key of a proof, and binds no variable that is in scope."""
    costs.step(term.space.budget)
    is_plain = term.keys.get("arguments", term.space.identity) == term.space.identity
    require(is_plain and term.op != "derivative", "a stated term has arguments or a derivative")
    require(term.variables <= bound, "a stated term has a variable that is not in scope")
    if term.op in BINDERS:
        require(term["variable"] not in bound, "a stated term binds a variable twice")
        bound |= {term["variable"]}
    for child in term.children:
        require_statement(child, bound)


def ranges(term: Term, region: Region) -> Ranges:
    k = term.space.identity[term["variable"]]
    if term.op == "floor":
        remainder = term["index"].plus(k, -term["divisor"])
        return Ranges(region.where(remainder, remainder.moved(-term["divisor"]).opposite()), [])
    from_lower, to_upper = k.minus(term["lower"]), term["upper"].minus(k)
    beyond = {"lower": [from_lower], "upper": [to_upper], "both": [from_lower, to_upper], None: []}[term["infinite"]]
    # A tail starts after one bound, and does not go past the other if that is a true one.
    kept = [form for form in (from_lower, to_upper) if form not in beyond]
    return Ranges(region.where(from_lower, to_upper), [region.where(form.opposite(), *kept) for form in beyond])


def scopes(term: Term, region: Region) -> Iterator[tuple[Term, Region]]:
    """Each part of a stated term, with regions that hold every point at which its value is needed."""
    costs.step(term.space.budget)
    if region.is_empty:
        return
    yield term, region
    inner = ranges(term, region) if term.op in BINDERS else Ranges(region, [])
    for child in term.children:
        for part in (inner.finite, *inner.tails):
            yield from scopes(child, part)


def vanishes(algebra: Algebra, term: Term, region: Region) -> bool:
    """Whether a stated term is shown to be 0 wherever it is defined on the region."""
    costs.step(term.space.budget)
    if region.is_empty:
        return True
    if term.op in GAMMA_PRODUCTS:
        return not Reader(algebra, region).read(term, term.space.identity)
    if term.op in BINDERS:
        finite, tails = ranges(term, region)
        return all(vanishes(algebra, term["body"], part) for part in (finite, *tails))
    if term.op == "add":
        return all(vanishes(algebra, child, region) for child in term.children)
    if term.op == "divide":
        return vanishes(algebra, term["numerator"], region)
    is_product = term.op in ("negate", "multiply", "coefficient") or (term.op == "power" and term["exponent"] > 0)
    return is_product and any(vanishes(algebra, child, region) for child in term.children)


def is_defined(algebra: Algebra, term: Term, region: Region) -> bool:
    """Whether the operation itself is shown to have a value on the region, if its children have."""
    match term.op:
        case "divide":
            return Reader(algebra, region).reciprocal(term["denominator"], term.space.identity) is not None
        case "power" if term["exponent"] < 0:
            return Reader(algebra, region).reciprocal(term["base"], term.space.identity) is not None
        case "factorial" | "catalan" | "pochhammer":
            return region.implies(term["index"])
        case "harmonic":
            return region.implies(term["sum"]["upper"])
        case "sequence" if region.implies(term["index"].moved(-term["first"])):
            sequence, first = term["sequence"], term["first"]
            # The term at `first` is computed in any case, which tells the legend from where on the sequence is used.
            sequence.require_defined(first, max(first, sequence.recurrence().start))
        case "sequence":
            return is_two_sided(term["sequence"])
        case "sum":
            return all(vanishes(algebra, term["body"], tail) for tail in ranges(term, region).tails)
    return True


def require_defined(term: Term, region: Region) -> None:
    """Then the term has a value on the region, and each infinite sum has only the terms between its bounds."""
    algebra = Algebra(term.space)
    for part, needed_on in scopes(term, region):
        require(is_defined(algebra, part, needed_on), f"a term {part.op} may be undefined in the range")
