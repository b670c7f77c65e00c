"""Claims in more than one integer variable."""

from collections.abc import Collection, Mapping
from typing import Any

from certdf.errors import InputError, Undecided
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import Names, brief_term, parameters
from certdf.holonomic.theorems.encoding import Json
from certdf.holonomic.unrolling.terms import UndefinedTerm
from certdf.language.assumptions import is_restricted
from certdf.language.sympy_input import symbol_named
from certdf.language.vocabulary import UNKNOWN_CONSTANTS
from certdf.translation import letters
from certdf.translation.reading import SeveralVariables, read_identity


def decide(
    source: Any, claim: SeveralVariables, start: int | None, names: Mapping[str, Node], also: Collection[str] = ()
) -> tuple[Json, str]:
    """The certificate, and the claim as text. The letters `also` are integer variables, though no place requires it."""
    from certdf.holonomic.theorems import multivariate_results  # other proofs should not pay for loading it

    claim = claim._replace(variables=(*claim.variables, *also))
    identity, shown = read_identity(source, claim, start, names), Names(claim.variables[0])
    try:
        data = multivariate_results.decide(identity, shown)
    except UndefinedTerm as error:
        raise type(error)(
            f"{error}. To leave such points out, end the claim with a range, such as 'for 1 <= m <= n'"
        ) from None
    if "point" in data["claim"] and (doubtful := _perhaps_integers(source, claim, parameters(identity.whole), data)):
        if also:
            raise InputError(f"{doubtful[0]} is a parameter of a definition, so it cannot be an integer variable here")
        return decide(source, claim, start, names, doubtful)
    return data, " = ".join(brief_term(side, identity.whole, shown, claim.variables) for side in identity[:2])


def _perhaps_integers(source: Any, claim: SeveralVariables, symbols: Collection[str], data: Json) -> list[str]:
    """The parameters of a refuted claim that may be meant as integers, if that could make it true."""
    for name in sorted(symbols):
        if name == "i" or (name in UNKNOWN_CONSTANTS and symbol_named(source, name) is None):
            raise Undecided(f"the claim fails if {name} is a parameter, but it may mean a constant; rename it")
    found = []
    # A rational function that is not 0 stays so at most values of any infinite set.
    for name in sorted(set(symbols) - {"Pi"}) if data.get("constants") else ():
        symbol = symbol_named(source, name)
        if is_restricted(symbol) and not symbol.is_integer:
            raise Undecided(f"the claim fails for a generic {name}, but may hold under its assumptions; drop those")
        if is_restricted(symbol) or letters.may_be_integer(name, claim.clause.sides):
            found.append(name)
    return found
