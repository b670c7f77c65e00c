"""Claims in several integer variables, and their ranges."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from certdf.errors import InputError
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import Linear, variable
from certdf.holonomic.multivariate.regions import Region
from certdf.holonomic.theorems.multivariate_results import Identity
from certdf.language.assumptions import check_assumptions
from certdf.language.diagnostics import undecided_at
from certdf.language.sympy_input import admits, symbol_named
from certdf.language.tree import Clause
from certdf.translation.multivariate.terms import VARIABLES, Shared, TermReader
from certdf.translation.scope import Scope


def identity_of(
    source: object, clause: Clause, variables: Sequence[str], starts: Mapping[str, int], scope: Scope
) -> Identity:
    """`starts` has first values that were given apart from the claim."""
    if clause.relations != ("=",):
        raise undecided_at(
            clause, f"in several integer variables ({', '.join(variables)}) certdf proves only equations"
        )
    VARIABLES.check(len(variables))
    symbols = [symbol_named(source, name) for name in variables]
    positions, shared = {name: i for i, name in enumerate(variables)}, Shared()
    reader = TermReader(scope, shared, positions, len(variables), Region(()))
    pairs = [pair for bound in clause.bounds for pair in _inequalities(bound, reader)]
    pairs += [(variable(positions[name]), Linear(first)) for name, first in starts.items()]
    # Each variable is at least 0, unless the claim calls it an integer, or says m >= -3, m >= -n or m <= 0.
    signed = [variable(positions[name]) for name in clause.integers if name in positions]
    signed += [larger for larger, smaller in pairs if any(smaller) and max(smaller.offset, *smaller.slopes, 0) == 0]
    signed += [smaller.moving for larger, smaller in pairs if not larger.slopes and larger.offset <= smaller.offset]
    bounds = [x for x in map(variable, positions.values()) if x not in signed]
    bounds += [larger.minus(smaller) for larger, smaller in pairs]
    for position, (name, symbol) in enumerate(zip(variables, symbols, strict=True)):
        check_assumptions(source, name, "sequence")
        if symbol is not None and (symbol.is_positive or symbol.is_nonzero):
            bounds.append(variable(position).minus(1))
    if (region := Region(bounds)).is_empty:
        raise InputError("the range of the claim has no point")
    left, right = map(TermReader(scope, shared, positions, len(variables), region).term, clause.sides)

    def admitted(point: tuple[int, ...]) -> bool:
        return all(symbol is None or admits(symbol, x) for symbol, x in zip(symbols, point, strict=True))

    whole = shared.whole(terms.Add((left, terms.Negate(right))))
    return Identity(left, right, whole, tuple(variables), _needed(region.forms), admitted)


def _inequalities(bound: Clause, reader: TermReader) -> Iterator[tuple[Linear, Linear]]:
    """Pairs of a form and one that it is at least."""
    sides = (reader.linear(side, "a bound of the range") for side in bound.sides)
    for relation, (left, right) in zip(bound.relations, pairwise(sides), strict=True):
        larger, smaller = (right, left) if "<" in relation else (left, right)
        yield larger, smaller.plus(int("=" not in relation))


def _needed(forms: Sequence[Linear]) -> tuple[Linear, ...]:
    kept = list(forms)
    for form in forms:
        if Region(other for other in kept if other != form).implies(form):
            kept.remove(form)
    return tuple(kept)
