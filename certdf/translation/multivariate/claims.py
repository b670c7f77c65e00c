"""Claims in several integer variables, and their ranges."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from certdf.errors import InputError
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import Linear, variable
from certdf.holonomic.multivariate.regions import Region
from certdf.holonomic.theorems.multivariate_results import Identity
from certdf.language.assumptions import check_assumptions
from certdf.language.diagnostics import error_at, undecided_at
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
    bounds = [*(form for bound in clause.bounds for form in _forms(bound, reader))]
    bounds += [variable(positions[name]).minus(first) for name, first in starts.items()]
    for position, (name, symbol) in enumerate(zip(variables, symbols, strict=True)):
        check_assumptions(source, name, "sequence")
        if symbol is not None and (symbol.is_positive or symbol.is_nonzero):
            bounds.append(variable(position).minus(1))
    bounds = [*(variable(i) for i in positions.values() if not _may_be_negative(i, bounds)), *bounds]
    if (region := Region(bounds)).is_empty:
        raise InputError("the range of the claim has no point")
    left, right = map(TermReader(scope, shared, positions, len(variables), region).term, clause.sides)

    def admitted(point: tuple[int, ...]) -> bool:
        return all(symbol is None or admits(symbol, x) for symbol, x in zip(symbols, point, strict=True))

    whole = shared.whole(terms.Add((left, terms.Negate(right))))
    return Identity(left, right, whole, tuple(variables), _needed(region.forms), admitted)


def _forms(bound: Clause, reader: TermReader) -> Iterator[Linear]:
    if not bound.relations or not set(bound.relations) <= {"<", "<=", ">", ">="}:
        raise error_at(bound, "a range consists of inequalities; write for 0 <= m <= n")
    sides = (reader.linear(side, "a bound of the range") for side in bound.sides)
    for relation, (left, right) in zip(bound.relations, pairwise(sides), strict=True):
        yield (right.minus(left) if "<" in relation else left.minus(right)).minus(int("=" not in relation))


def _may_be_negative(position: int, bounds: Iterable[Linear]) -> bool:
    """Whether a bound such as m >= -3 or m >= -n takes the place of the usual m >= 0."""
    for form in bounds:
        others = form.plus(variable(position), -form.slope(position))
        if form.slope(position) > 0 and min(others.offset, *others.slopes, 0) == 0 and any(others):
            if not others.slopes or form.slopes.index(next(filter(None, form.slopes))) != position:
                return True
    return False


def _needed(forms: Sequence[Linear]) -> tuple[Linear, ...]:
    kept = list(forms)
    for form in forms:
        if Region(other for other in kept if other != form).implies(form):
            kept.remove(form)
    return tuple(kept)
