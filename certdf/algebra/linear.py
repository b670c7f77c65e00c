"""Linear relations between vectors of rational functions."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from flint import fmpz_poly

from certdf.algebra.modular import residue
from certdf.algebra.operators import Operator, common_denominator, primitive
from certdf.algebra.ratio import ONE, ZERO, Ratio, context

Vector = Mapping[Any, Ratio]

_PRIME = 2**61 - 1


def first_relation(vectors: Iterable[Vector]) -> Operator | None:
    """Coprime polynomials c with sum(c[i] * vectors[i]) = 0, for the shortest prefix that has them.

    The prefix and its independent coordinates are found at a fixed pseudo-random point modulo a prime.
    An unlucky point can only give a relation that the verifier rejects.
    """
    seen: list[Vector] = []
    echelon: dict[Hashable, dict[Hashable, int]] = {}
    for vector in vectors:
        seen.append(vector)
        row = {key: residue(entry, _PRIME) for key, entry in vector.items()}
        for pivot, reducer in echelon.items():
            if factor := row.get(pivot):
                for key, entry in reducer.items():
                    row[key] = (row.get(key, 0) - factor * entry) % _PRIME
        remaining = [key for key, entry in row.items() if entry]
        if not remaining:
            return _kernel([[column.get(key, ZERO) for key in echelon] for column in seen])
        inverse = pow(row[remaining[0]], -1, _PRIME)
        echelon[remaining[0]] = {key: row[key] * inverse % _PRIME for key in remaining}
    return None


def _kernel(columns: Sequence[Sequence[Ratio]]) -> Operator:
    """The relation between r + 1 columns of length r, of which the first r are independent."""
    size = len(columns) - 1
    if size == 0:
        return (ONE,)
    ring = context(name for column in columns for entry in column for name in entry.num.context().names())
    dense = ring.nvars() == 1
    scales = [common_denominator(column) for column in columns]
    cleared = [
        [(entry * scale).lifted(ring) for entry in column] for column, scale in zip(columns, scales, strict=True)
    ]
    rows = [_without_content([e.univariate() if dense else e.num for e in row]) for row in zip(*cleared, strict=True)]
    solution = _back_substitute(_triangularise(rows))
    found = [Ratio.from_univariate(entry) if dense else Ratio(entry) for entry in solution]
    return primitive([entry * scale for entry, scale in zip(found, scales, strict=True)])


def _triangularise(rows: list[list[Any]]) -> list[list[Any]]:
    """Fraction-free elimination. Removing contents keeps entries far smaller than the minors that Bareiss keeps."""
    triangle = []
    while rows:
        pivot = min((row for row in rows if row[0] != 0), key=lambda row: (_size(row[0]), sum(map(_size, row))))
        triangle.append(pivot)
        rows = [_eliminate(row, pivot) for row in rows if row is not pivot]
    return triangle


def _eliminate(row: list[Any], pivot: list[Any]) -> list[Any]:
    if row[0] == 0:
        return row[1:]
    common = row[0].gcd(pivot[0])
    keep, drop = _quotient(pivot[0], common), _quotient(row[0], common)
    return _without_content([keep * mine - drop * theirs for mine, theirs in zip(row[1:], pivot[1:], strict=True)])


def _back_substitute(triangle: list[list[Any]]) -> list[Any]:
    solution = [triangle[0][0] ** 0]
    for pivot, *rest in reversed(triangle):
        value: Any = -sum(entry * known for entry, known in zip(rest, solution, strict=True))
        common = value.gcd(pivot)
        scale = _quotient(pivot, common)
        solution = [_quotient(value, common), *(known * scale for known in solution)]
    return solution


def _without_content(row: list[Any]) -> list[Any]:
    common, *others = sorted((entry for entry in row if entry != 0), key=_size)
    for entry in others:
        common = common.gcd(entry)
        if common == 1:
            return row
    return [_quotient(entry, common) for entry in row]


def _quotient(multiple: Any, divisor: Any) -> Any:
    return multiple // divisor if isinstance(multiple, fmpz_poly) else multiple / divisor


def _size(polynomial: Any) -> int:
    return len(polynomial)
