"""Polynomial relations between the irrational constants of a ring, and the normal form that they give a fraction."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from flint import fmpz_mpoly, fmpz_mpoly_ctx


class Constant(Protocol):
    def ring_with(self, names: frozenset[str]) -> fmpz_mpoly_ctx:
        """The ring in these names, of which this constant is one, and in those that its relations need."""


class Relation(NamedTuple):
    """Its polynomial has only earlier constants beside the one at `position`, and no algebraic one in `leading`."""

    position: int
    polynomial: fmpz_mpoly
    degree: int
    leading: fmpz_mpoly


class Relations:
    """Those of one ring, the latest constant first. Each is irreducible over the earlier ones."""

    def __init__(self, ring: fmpz_mpoly_ctx, polynomials: Sequence[tuple[str, fmpz_mpoly]]) -> None:
        self._symbols = ring.gens()
        self.rows: list[Relation] = []
        for name, given in polynomials:
            position, polynomial = ring.variable_to_index(name), given.project_to_context(ring)
            self.rows.append(Relation(position, polynomial, *self._head(polynomial, position)))

    def normal(self, above: fmpz_mpoly, below: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """The same fraction, reduced by the relations and with no algebraic constant below."""
        for row in self.rows:
            above, below = _reduced([above, below], row)
            if below.degrees()[row.position] > 0:
                cofactor = self._cofactor(below, row)
                above, below = _reduced([above * cofactor, below * cofactor], row)
                above, below = self._by_earlier([above, below], row)
        return above, below

    def _cofactor(self, value: fmpz_mpoly, row: Relation) -> fmpz_mpoly:
        """A polynomial whose product with the value is free of the row's constant, by Euclid's algorithm."""
        symbol = self._symbols[row.position]
        large, small = [row.polynomial, value * 0], self._by_earlier([value, value**0], row)
        while small[0].degrees()[row.position] > 0:
            degree, leading = self._head(small[0], row.position)
            while large[0].degrees()[row.position] >= degree:
                top, head = self._head(large[0], row.position)
                factor = head * symbol ** (top - degree)
                large = self._by_earlier([a * leading - b * factor for a, b in zip(large, small, strict=True)], row)
            large, small = small, large
        return small[1]

    def _by_earlier(self, parts: list[fmpz_mpoly], row: Relation) -> list[fmpz_mpoly]:
        for earlier in self.rows[self.rows.index(row) + 1 :]:
            parts = _reduced(parts, earlier)
        common = parts[0].gcd(parts[1])
        return [part / common for part in parts] if common else parts

    def _head(self, polynomial: fmpz_mpoly, position: int) -> tuple[int, fmpz_mpoly]:
        degree = int(polynomial.degrees()[position])
        return degree, polynomial // self._symbols[position] ** degree


def _reduced(parts: list[fmpz_mpoly], row: Relation) -> list[fmpz_mpoly]:
    """The remainders, all times one factor."""
    steps = int(max(part.degrees()[row.position] for part in parts)) - row.degree + 1
    if steps <= 0:
        return parts
    scale = row.leading**steps
    return [part * scale % row.polynomial for part in parts]


# A name always stands for the same constant, so neither table depends on what was computed before.
CONSTANTS: dict[str, Constant] = {}
RELATIONS: dict[fmpz_mpoly_ctx, Relations] = {}
