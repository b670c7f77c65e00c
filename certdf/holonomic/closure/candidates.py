"""Guessing a smaller operator or an algebraic equation for a defined object, which has as many terms as needed.

Nothing here is proved: a candidate counts only once reduction.py has shown it equal to the object.
"""

from collections.abc import Iterator
from typing import Any

from flint import nmod_poly

from certdf import limits, progress
from certdf.algebra import ansatz, modular
from certdf.algebra.ansatz import Ansatz, Kind, Streams
from certdf.algebra.operators import Operator, degree, free_indices, integer_roots
from certdf.algebra.ore import right_gcd
from certdf.algebra.ratio import ONE, Ratio, Scalar, context
from certdf.holonomic.expressions.nodes import DifferentialDefinition, RecurrenceDefinition
from certdf.holonomic.expressions.text import constants_of, is_over_q, parameters
from certdf.holonomic.unrolling.terms import Terms

Homogeneous = RecurrenceDefinition | DifferentialDefinition

_UNKNOWNS = 400
_UNKNOWNS_WITH_PARAMETERS = 40
_UNKNOWNS_WITH_CONSTANTS = 16
_SPARE_ROWS = 12
_MOST_PRIMES = 300


def past_exceptions(recurrence: Operator) -> int:
    """A solution can end at a root of the first coefficient, so a smaller recurrence may hold only after that."""
    return max([0, *(root + 1 for root in integer_roots(recurrence[0]) if root < _UNKNOWNS)])


class _Source:
    """The terms of a definition from index 0. Those before `start`, where exceptions may be, are not used."""

    def __init__(self, definition: Homogeneous) -> None:
        definition, self.prime = _in_one_ring(definition)
        self._terms, self._definition, self.operator = Terms(), definition, definition.coefficients
        self._streams: dict[tuple[Kind, int], Streams] = {}
        if isinstance(definition, RecurrenceDefinition):
            self._recursion = self._terms.recursion(definition)
            self.start = self.settled = max(self._recursion.regular_from, past_exceptions(definition.coefficients))
        else:
            self._recursion = self._terms.series.recursion(definition)
            self.start, self.settled = 0, max([0, *free_indices(definition.coefficients)])

    def system(self, kind: Kind, order: int, unknowns: int) -> Ansatz:
        rows = range(self.start, self.settled + unknowns + _SPARE_ROWS)
        return Ansatz(kind, ansatz.by_degree(range(order + 1), unknowns), rows)

    def residues(self, system: Ansatz, prime: int) -> list[int]:
        return [0] * self.start + self._recursion.residues(self.start, _length(system), prime)

    def first_solution(self, system: Ansatz) -> list[int] | None:
        prime, key = self.prime, (system.kind, _length(system))
        try:
            if key not in self._streams:
                self._streams[key] = Streams(system.kind, self.residues(system, prime), prime)
        except ZeroDivisionError:
            return None
        return ansatz.first_solution(system, self._streams[key])

    def solve(self, system: Ansatz) -> Operator | None:
        if (solution := self.first_solution(system)) is None:
            return None
        system = ansatz.support(system, solution)._replace(
            rows=system.rows[: self.settled + len(solution) + _SPARE_ROWS]
        )
        if is_over_q(self._definition):
            found = ansatz.solve_over_q(
                system, lambda p: self.residues(system, p), _MOST_PRIMES * limits.current_effort()
            )
        elif len(system.unknowns) <= _exact_unknowns(self._definition) * limits.current_effort():
            exact: list[Scalar] = [self._recursion.term(max(n, self.start)) for n in range(_length(system))]
            found = ansatz.solve_exactly(system, exact)
        else:
            found = None
        return found and found.operator


def _exact_unknowns(definition: Homogeneous) -> int:
    """Elimination has to divide, which is costly in a field with several constants."""
    atoms = constants_of(definition)
    return _UNKNOWNS_WITH_CONSTANTS if atoms and len(atoms | parameters(definition)) > 1 else _UNKNOWNS_WITH_PARAMETERS


def _in_one_ring(definition: Homogeneous) -> tuple[Homogeneous, int]:
    """The definition with one residue for each constant, and a prime modulo which its constants exist."""
    if not (atoms := constants_of(definition)):
        return definition, modular.prime(0)
    ring = context([*parameters(definition), *(atom.name for atom in atoms)])

    def lifted(part: Any) -> Any:
        return (
            tuple(map(lifted, part))
            if isinstance(part, tuple)
            else part.lifted(ring)
            if isinstance(part, Ratio)
            else part
        )

    return type(definition)(*map(lifted, definition.parts)), modular.first_prime_for(ring)


def _length(system: Ansatz) -> int:
    return system.rows.stop + ansatz.lag(system.kind, max(unknown.order for unknown in system.unknowns))


def smaller_operator(definition: Homogeneous) -> Operator | None:
    """A proper right factor of the definition's operator that seems to annihilate the object.

    One order less needs only a low degree, even if the least operator has a high one. The right divisor that this
    operator shares with the known one gives the order and degree to solve for.
    """
    source, most = _Source(definition), _UNKNOWNS * limits.current_effort()
    known = source.operator
    order, shifts = len(known) - 1, isinstance(definition, RecurrenceDefinition)
    kind: Kind = "recurrence" if shifts else "ode"
    if order == 0 or source.settled > 5 * most:
        return None
    system = source.system(kind, order - 1, min(order * (degree(known) + order + 4), most))
    if (solution := source.first_solution(system)) is None:
        return None
    if len(solution) == 1:
        return (ONE,)
    prime = source.prime
    guessed = [nmod_poly(solution[i::order], prime) for i in range(order)]
    if shifts:
        guessed = [p.compose(nmod_poly([shift, 1], prime)) for shift, p in enumerate(guessed)]
    shared = right_gcd([modular.polynomial_residue(p, prime) for p in known], guessed, shifts)
    unknowns = len(shared) * (1 + max(p.degree() for p in shared))
    return (
        source.solve(source.system(kind, len(shared) - 1, unknowns))
        if len(shared) > 1 and unknowns <= 3 * most
        else None
    )


def algebraic_equations(definition: DifferentialDefinition, most: int) -> Iterator[Operator]:
    """Polynomials in y with at most `most` coefficients that the series seems to be a root of, small ones first."""
    source, unknowns = _Source(definition), 30
    while source.settled <= 5 * most:
        unknowns, power = min(2 * unknowns, most), max(len(definition.coefficients) - 1, 1)
        while power + 1 <= max(unknowns // 6, 30):
            progress.report(f"trying an algebraic equation of degree {power} with {unknowns} coefficients")
            if (found := source.solve(source.system("algebraic", power, unknowns))) is not None:
                yield found
            power += 1 + power // 2
        if unknowns == most:
            return
