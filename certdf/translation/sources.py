"""What callers hand in, as clauses: text, SymPy objects or exact numbers."""

from collections.abc import Collection, Iterable, Set
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from operator import index
from typing import Any

from flint import fmpq, fmpz

from certdf import limits
from certdf.errors import InputError
from certdf.language import error_at, from_sympy, is_sympy, parse_clauses, parse_list
from certdf.language.assumptions import check_parameters
from certdf.language.clauses import AmbiguousRange, parse_ranged
from certdf.language.diagnostics import shortened
from certdf.language.named_constants import with_constants
from certdf.language.traversal import literal
from certdf.language.tree import Clause, Expression, Name
from certdf.language.vocabulary import CONSTANT_SPELLINGS, IDENTIFIER
from certdf.translation.expressions import check_name

Source = Any
"""Text, an `int` or a `Fraction`, or a SymPy expression, relation or list of them."""


def clauses_of(source: Source, names: Collection[str] = (), defines: bool = False) -> tuple[Clause, ...]:
    """If the source `defines` something, a name that stands alone on the left is no constant."""
    if isinstance(source, str):
        clauses = parse_clauses(source, names)
        heads = [side.name for c in clauses for side in c.sides[:-1] if defines and isinstance(side, Name)]
        return tuple(with_constants(clause, {*names, *heads}) for clause in clauses)
    if isinstance(source, int | Fraction | fmpz | fmpq) and not isinstance(source, bool):
        return (Clause((literal(fmpq(source.numerator, source.denominator)),)),)
    if is_sympy(source) and (clauses := from_sympy(source)):
        check_parameters(source)
        return clauses
    if isinstance(source, bool):
        raise InputError("expected a formula, not True or False; with SymPy, write Eq(left, right, evaluate=False)")
    if isinstance(source, float):
        raise InputError(f"a float is not exact; write '{source}' in quotes, or use a Fraction")
    raise InputError(f"expected text, an exact number or a SymPy object, not {type(source).__name__}")


def ranged_clause_of(source: Source, names: Collection[str]) -> Clause | None:
    """One claim with the inequalities of its range, or None if the source is something else."""
    try:
        if isinstance(source, str):
            clause = with_constants(parse_ranged(source, names), names)
        else:
            first, *others = clauses_of(source, names)
            clause = replace(first, bounds=tuple(others))
    except AmbiguousRange:
        raise
    except InputError:
        return None
    is_range = all(bound.relations and set(bound.relations) <= {"<", "<=", ">", ">="} for bound in clause.bounds)
    return clause if is_range and len(clause.relations) == 1 else None


def expression_of(source: Source) -> Expression:
    first, *others = clauses_of(source)
    if others or first.relations:
        raise error_at(others[0] if others else first, "expected one expression here")
    return first.sides[0]


def list_of(source: Source) -> tuple[Expression, ...]:
    if source is None or isinstance(source, str):
        return with_constants(Clause(parse_list(source or "")), ()).sides
    is_set = isinstance(source, Set) or hasattr(source, "is_FiniteSet")
    if is_set or hasattr(source, "items") or isinstance(source, bytes | bytearray):
        raise InputError(f"expected values in their order, such as a list, not {type(source).__name__}")
    return tuple(map(expression_of, source if isinstance(source, Iterable) else [source]))


def values_by_index(source: Source) -> dict[int, Expression]:
    """A mapping from indices to values, or a list that starts at index 0."""
    if not hasattr(source, "items"):
        return dict(enumerate(list_of(source)))
    return {_index(key): expression_of(value) for key, value in source.items()}


def _index(key: Any) -> int:
    with suppress(TypeError):
        limits.FAR_INDEX.check(index(key))
        return index(key)
    raise InputError(f"the keys of the initial values are indices, and '{shortened(str(key))}' is no integer")


def check_letters(variable: str | None, names: Collection[str]) -> None:
    """Check the names that come from outside the text."""
    for name in (*names, *([] if variable is None else [variable])):
        if not isinstance(name, str) or not IDENTIFIER.fullmatch(name):
            raise InputError(f"'{shortened(str(name))}' is no name: use an ASCII letter, then letters, digits or _")
        check_name(name, None)
    if variable in CONSTANT_SPELLINGS:
        raise InputError(f"{variable} is a constant, and cannot be the variable")
    if variable in names:
        raise InputError(f"{variable} cannot be both the variable and the name of an object")
