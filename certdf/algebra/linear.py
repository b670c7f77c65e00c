"""Linear relations between vectors of rational functions."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from certdf.algebra.modular import residue
from certdf.algebra.operators import Operator, primitive
from certdf.algebra.polynomials import (
    Polynomial,
    Polynomials,
    least_common_multiple,
    quotient,
    split_content,
    split_divisor,
    without_content,
)
from certdf.algebra.ratio import ONE, ZERO, Ratio, trimmed

Vector = Mapping[Any, Ratio]

PRIME = 2**61 - 1


class Echelon:
    """Finds the first dependent vector, and independent coordinates, at a pseudo-random point modulo a prime.

    An unlucky point can only give a relation that the verifier rejects.
    """

    def __init__(self) -> None:
        self.pivots: dict[Hashable, dict[Hashable, int]] = {}

    def extends(self, row: dict[Hashable, int]) -> bool:
        """Add the row, unless it depends on the earlier ones."""
        for pivot, reducer in self.pivots.items():
            if factor := row.get(pivot):
                for key, entry in reducer.items():
                    row[key] = (row.get(key, 0) - factor * entry) % PRIME
        if remaining := [key for key, entry in row.items() if entry]:
            inverse = pow(row[remaining[0]], -1, PRIME)
            self.pivots[remaining[0]] = {key: row[key] * inverse % PRIME for key in remaining}
        return bool(remaining)


def first_relation(vectors: Iterable[Vector]) -> Operator | None:
    """Coprime polynomials c with sum(c[i] * vectors[i]) = 0, for the shortest prefix that has them."""
    seen, echelon, pending = [], Echelon(), iter(vectors)
    for vector in pending:
        seen.append(vector)
        # A ring with relations may have no point modulo the prime, even if none of its constants occurs.
        if any(entry.has_constants() or entry.has_relations() for entry in vector.values()):
            return _first_relation_with_constants(chain(seen, pending))
        # The relations of constants that do not occur may have no solution modulo this prime.
        plain = {key: trimmed(entry) if entry.has_relations() else entry for key, entry in vector.items()}
        if not echelon.extends({key: residue(entry, PRIME) for key, entry in plain.items()}):
            ring = Polynomials(entry for column in seen for entry in column.values())
            columns = [cleared(ring, [column.get(key, ZERO) for key in echelon.pivots]) for column in seen]
            return as_operator(ring, kernel(ring, columns))
    return None


def _first_relation_with_constants(vectors: Iterable[Vector]) -> Operator | None:
    """By Gauss's elimination in the field, since neither a prime nor a gcd of polynomials knows the relations."""
    rows: list[tuple[Hashable, dict[Hashable, Ratio]]] = []
    for count, vector in enumerate(vectors):
        row: dict[Hashable, Ratio] = {("entry", key): entry for key, entry in vector.items()} | {count: ONE}
        for pivot, reducer in rows:
            if factor := row.get(pivot):
                row |= {key: row.get(key, ZERO) - factor * entry for key, entry in reducer.items()}
        remaining = [key for key, entry in row.items() if entry and isinstance(key, tuple)]
        if not remaining:
            return primitive([row.get(place, ZERO) for place in range(count + 1)])
        pivot = min(remaining, key=lambda key: len(row[key].num))  # noqa: B023
        inverse = row[pivot].inverse()
        rows.append((pivot, {key: entry * inverse for key, entry in row.items() if entry}))
    return None


def cleared(ring: Polynomials, values: Iterable[Ratio]) -> list[Polynomial]:
    """The numerators over the common denominator, and that denominator last."""
    pairs = [ring.split(value) for value in values]
    common = least_common_multiple(ring.one, (below for _, below in pairs))
    return [*(ring.times(above, quotient(common, below)) for above, below in pairs), common]


def kernel(ring: Polynomials, columns: Sequence[Sequence[Polynomial]]) -> list[Polynomial]:
    """The relation between r + 1 columns, of which the first r are independent. Each is as `cleared` gives it."""
    *rows, denominators = zip(*columns, strict=True)
    if not rows:
        return [ring.one]
    solution = _back_substitute(_triangularise([without_content(row) for row in rows]))
    scales = without_content(denominators)
    return without_content([entry * scale for entry, scale in zip(solution, scales, strict=True)])


def as_operator(ring: Polynomials, found: Sequence[Polynomial]) -> Operator:
    return tuple(ring.ratio(entry if found[-1].leading_coefficient() > 0 else -entry) for entry in found)


def _triangularise(rows: list[list[Polynomial]]) -> list[list[Polynomial]]:
    """Fraction-free elimination. Removing contents keeps entries far smaller than the minors that Bareiss keeps."""
    triangle = []
    while rows:
        pivot = min((row for row in rows if row[0]), key=lambda row: (len(row[0]), sum(map(len, row))))
        triangle.append(pivot)
        rows = list(_eliminated([row for row in rows if row is not pivot], pivot))
    return triangle


def _eliminated(rows: list[list[Polynomial]], pivot: list[Polynomial]) -> Iterator[list[Polynomial]]:
    """The rows share most of their content, so dividing each by that of the last spares a large gcd."""
    likely = pivot[0] ** 0
    for row in rows:
        if not row[0]:
            yield row[1:]
            continue
        keep, drop = without_content([pivot[0], row[0]])
        entries = [keep * mine - drop * theirs for mine, theirs in zip(row[1:], pivot[1:], strict=True)]
        shared, entries = split_divisor(entries, likely)
        own, entries = split_content(entries)
        likely = shared * own
        yield entries


def _back_substitute(triangle: list[list[Polynomial]]) -> list[Polynomial]:
    solution = [triangle[0][0] ** 0]
    for pivot, *rest in reversed(triangle):
        value: Any = -sum(entry * known for entry, known in zip(rest, solution, strict=True))
        value, scale = without_content([value, pivot])
        solution = [value, *(solution if scale.is_one() else (known * scale for known in solution))]
    return solution
