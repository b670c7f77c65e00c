"""A set of constants in a fixed order, each with its relation to the earlier ones. The set alone decides both."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from flint import fmpz_mpoly_ctx

from certdf import limits
from certdf.algebra.constants.atoms import Atom, atom_named, closure, parameters_in
from certdf.algebra.constants.factoring import minimal_factor
from certdf.algebra.constants.laws import Law, Missing, law_of
from certdf.algebra.ratio import VARIABLE, Ratio, context
from certdf.algebra.relations import RELATIONS, Relations
from certdf.errors import Undecided

HEIGHT = limits.Limit("the number of irrational constants", 80)


class TowerAtom(Atom):
    def ring_with(self, names: frozenset[str]) -> fmpz_mpoly_ctx:
        return _ring(names)


class Storey(NamedTuple):
    """`relation` is the minimal polynomial of the atom, in the variable. It divides the equation of the law."""

    atom: Atom
    law: Law | None = None
    relation: Ratio | None = None


def tower(names: Iterable[str]) -> list[Storey]:
    """The constants of these names, with those in their arguments and those that their laws need."""
    atoms = closure(names)
    while True:
        HEIGHT.check(len(atoms))
        ordered = tuple(sorted(atoms, key=lambda atom: atom.key))
        try:
            return [_storey(atom, ordered[:place]) for place, atom in enumerate(ordered)]
        except Missing as missing:
            atoms |= closure([missing.atom.name])


@cache
def _storey(atom: Atom, earlier: tuple[Atom, ...]) -> Storey:
    if (law := law_of(atom, earlier)) is None:
        return Storey(atom)
    equation = law.equation.lifted(context([*(other.name for other in earlier), *law.equation.names()]))
    relation = minimal_factor(equation, atom)
    if relation.degree() < equation.degree() and atom.parameters - {"Pi"} and not _holds_everywhere(relation, atom):
        raise Undecided(
            "a root of the parameters is related to them or to another root only up to a sign or a root of unity, as"
            " sqrt(x^2) is to x, so the answer depends on the branch; write it with independent roots"
        )
    return Storey(atom, law, relation)


def _holds_everywhere(relation: Ratio, atom: Atom) -> bool:
    """Whether it relates only principal roots of positive multiples of one radicand."""
    for name in relation.names() - {VARIABLE}:
        other = atom_named(name)
        if not ({name} if other is None else other.parameters) - {"Pi"}:
            continue
        if other is None or not other.function == atom.function == "power":
            return False
        if ((other.arguments[0] / atom.arguments[0]).rational() or 0) <= 0:
            return False
    return True


@cache
def _ring(names: frozenset[str]) -> fmpz_mpoly_ctx:
    storeys = tower(names)[::-1]
    relations = [(storey.atom.name, storey.relation) for storey in storeys if storey.relation is not None]
    parameters = {name for name in names if atom_named(name) is None}
    parameters.update(parameters_in(*(relation for _, relation in relations)))
    ring = fmpz_mpoly_ctx.get((VARIABLE, *(storey.atom.name for storey in storeys), *sorted(parameters)), "lex")
    if relations:
        symbols = ring.gens()
        polynomials = [
            (name, relation.num.project_to_context(ring).compose(symbols[ring.variable_to_index(name)], *symbols[1:]))
            for name, relation in relations
        ]
        RELATIONS[ring] = Relations(ring, polynomials)
    return ring
