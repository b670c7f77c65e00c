"""Linear systems whose solutions are the recurrences, equations or algebraic relations that given terms satisfy.

Each is a Hermite-Pade problem: a few streams of numbers, and one unknown for each shifted copy of a stream.
"""

from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

from flint import nmod_mat, nmod_poly

from certdf.algebra import modular
from certdf.algebra.linear import first_relation
from certdf.algebra.operators import Operator, primitive
from certdf.algebra.ratio import ZERO, Operand, Ratio, Scalar, T
from certdf.algebra.truncated import Truncated

Kind = Literal["recurrence", "ode", "algebraic"]
FORCING = -1


class Unknown(NamedTuple):
    """The coefficient of one power of the variable at one shift, derivative or power, or in the `FORCING` term."""

    degree: int
    order: int


class Ansatz(NamedTuple):
    """Equation n is the recurrence at n, or the coefficient of z^n. Terms at negative indices count as 0."""

    kind: Kind
    unknowns: Sequence[Unknown]
    rows: range


class Relation(NamedTuple):
    """operator applied to the object equals `right`."""

    operator: Operator
    right: Ratio


def by_degree(orders: Sequence[int], count: int) -> list[Unknown]:
    """The first `count` unknowns, by rising degree, so that the first relation found has the least degree."""
    return [Unknown(position // len(orders), orders[position % len(orders)]) for position in range(count)]


def lag(kind: Kind, order: int) -> int:
    """Equation n involves terms up to n + lag."""
    return 0 if kind == "algebraic" else order


class Streams:
    """The terms and what is derived from them, modulo a prime, or exactly if `modulus` is None."""

    def __init__(self, kind: Kind, terms: Sequence[Any], modulus: int | None) -> None:
        self.kind, self.modulus, self.length = kind, modulus, len(terms)
        self._terms = list(terms)
        self._known = [self._one() if kind == "algebraic" else self._terms]

    def _one(self) -> list[Any]:
        return [1] + [0] * (self.length - 1)

    def _reduced(self, values: list[Any]) -> list[Any]:
        return values if self.modulus is None else [value % self.modulus for value in values]

    def _stream(self, number: int) -> list[Any]:
        """n^number a(n), or the coefficients of that derivative or power."""
        while len(self._known) <= number:
            last = self._known[-1]
            if self.kind == "algebraic":
                self._known.append(self._times_terms(last))
            else:
                weighted = self._reduced([n * value for n, value in enumerate(last)])
                self._known.append(weighted[1:] if self.kind == "ode" else weighted)
        return self._known[number]

    def _times_terms(self, other: list[Any]) -> list[Any]:
        product: Any
        if self.modulus is None:
            product = Truncated(map(Ratio.of, other), self.length) * Truncated(self._terms, self.length)
            return [product[n] for n in range(self.length)]
        product = nmod_poly(other, self.modulus).mul_low(nmod_poly(self._terms, self.modulus), self.length)
        return [int(product[n]) for n in range(self.length)]

    def column(self, unknown: Unknown, rows: range) -> list[Any]:
        if self.kind != "recurrence":
            stream, shift = self._one() if unknown.order == FORCING else self._stream(unknown.order), -unknown.degree
        elif unknown.order == FORCING:
            return self._reduced([n**unknown.degree for n in rows])
        else:
            stream, shift = self._stream(unknown.degree), unknown.order
        start, stop = rows.start + shift, rows.stop + shift
        return [0] * (min(stop, 0) - min(start, 0)) + stream[max(start, 0) : max(stop, 0)]

    def transposed_matrix(self, ansatz: Ansatz) -> nmod_mat:
        entries = [entry for unknown in ansatz.unknowns for entry in self.column(unknown, ansatz.rows)]
        return nmod_mat(len(ansatz.unknowns), len(ansatz.rows), entries, self.modulus)


def first_solution(ansatz: Ansatz, streams: Streams) -> list[int] | None:
    """The solution modulo the prime that ends at the earliest unknown, with 1 there."""
    echelon, rank = streams.transposed_matrix(ansatz).transpose().rref()
    if rank == len(ansatz.unknowns):
        return None
    last = next((column for column in range(rank) if echelon[column, column] == 0), rank)
    return [int(-echelon[row, last]) for row in range(last)] + [1]


def rows_needed(ansatz: Ansatz, streams: Streams) -> int:
    """How many of the first equations imply all the others."""
    echelon, rank = streams.transposed_matrix(ansatz).rref()
    return 1 + next(row for row in range(rank - 1, len(ansatz.rows)) if echelon[rank - 1, row] != 0) if rank else 0


def support(ansatz: Ansatz, solution: Sequence[int]) -> Ansatz:
    """The same system with only the unknowns that the solution uses."""
    return ansatz._replace(
        unknowns=[unknown for unknown, value in zip(ansatz.unknowns, solution, strict=False) if value]
    )


def solve_over_q(ansatz: Ansatz, residues: Callable[[int], Sequence[int]], most_primes: int) -> Relation | None:
    """The relation of an ansatz with one solution that uses its last unknown, from the terms modulo many primes."""

    def solve(p: int) -> list[int] | None:
        solution = first_solution(ansatz, Streams(ansatz.kind, residues(p), p))
        return solution if solution and len(solution) == len(ansatz.unknowns) else None

    values = modular.lift(solve, most_primes)
    return None if values is None else relation(ansatz, values)


def solve_exactly(ansatz: Ansatz, terms: Sequence[Scalar]) -> Relation | None:
    """The same for terms with parameters, by exact elimination."""
    streams = Streams(ansatz.kind, terms, None)
    columns = (enumerate(streams.column(unknown, ansatz.rows)) for unknown in ansatz.unknowns)
    values = first_relation({row: Ratio.of(entry) for row, entry in column if entry} for column in columns)
    return None if values is None else relation(ansatz, values)


def relation(ansatz: Ansatz, values: Sequence[Operand]) -> Relation:
    """The solution as coprime polynomials."""
    used = [(unknown, value) for unknown, value in zip(ansatz.unknowns, values, strict=False) if value]
    polynomials = [ZERO] * (max(unknown.order for unknown, _ in used) + 2)
    for unknown, value in used:
        polynomials[unknown.order + 1] += T**unknown.degree * value
    if ansatz.kind == "recurrence":
        polynomials[1:] = [polynomial.shifted(shift) for shift, polynomial in enumerate(polynomials[1:])]
    forcing, *operator = primitive(polynomials)
    return Relation(tuple(operator), -forcing)
