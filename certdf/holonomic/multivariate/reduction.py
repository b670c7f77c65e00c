"""Vectors of rational functions modulo differences or derivatives, in a basis that is chosen as it is needed.

The basis consists of monomials over one denominator, and of partial fractions for poles that the matrix lacks.
For a hypergeometric summand the shifts of such a basis have only linear factors in their denominators, where the
shifts of one sum would have apparent singularities.
"""

from __future__ import annotations

from itertools import count, product
from typing import NamedTuple

from flint import fmpz_mpoly

from certdf import limits
from certdf.algebra.operators import common_denominator
from certdf.algebra.ratio import ZERO, Ratio, context
from certdf.holonomic.expressions.linear_forms import variables_in
from certdf.holonomic.multivariate import poles
from certdf.holonomic.multivariate.conditions import Stuck
from certdf.holonomic.multivariate.divisors import is_in_one_form
from certdf.holonomic.multivariate.poles import Matrix

BASIS = limits.Limit("the number of independent sums over one summand", 60)
UNKNOWNS = limits.Limit("the number of unknowns in the search for a telescoping certificate", 1000)
ELIMINATION = limits.Limit("the work of the linear algebra in telescoping", 1_500_000_000)

Vector = list[Ratio]
Tag = tuple[str, int, int]

# Below this power of k a row records how it was made. Above it, it has its entries.
_TAGS = 1 << 20


class Work:
    def __init__(self) -> None:
        self.spent = 0

    def spend(self, row: fmpz_mpoly, factor: fmpz_mpoly) -> None:
        self.spent += len(row) * (8 + len(factor)) * (1 + row.leading_coefficient().bit_length() // 256)
        ELIMINATION.check(self.spent)


class Element(NamedTuple):
    """A multiple of one unit vector. One with an `orbit` is needed only for a vector that has a pole in it."""

    component: int
    weight: Ratio
    orbit: int | None = None


class _Echelon:
    """Each row is one polynomial, with the power of k as its column, so that FLINT does whole row operations."""

    def __init__(self, name: str, values: list[Ratio], columns: list[int], work: Work) -> None:
        self.ring = context([name, *(other for value in values for other in value.num.context().names())])
        self.position, self.columns, self.work = self.ring.variable_to_index(name), columns, work
        self.k = self.ring.gen(self.position)
        self.pivots: dict[int, tuple[fmpz_mpoly, fmpz_mpoly]] = {}
        self.tags: list[Tag] = []

    def insert(self, entries: Vector, tag: Tag, keep: bool = True) -> dict[Tag, Ratio] | None:
        """If these polynomials in k depend on the earlier rows, their weights. Otherwise they become a row."""
        scale, size = common_denominator(entries), len(self.columns)
        stretch = [size if i == self.position else 1 for i in range(self.ring.nvars())]
        row = scale.lifted(self.ring).num * self.k ** len(self.tags)
        for entry, column in zip(entries, self.columns, strict=True):
            row += (entry * scale).lifted(self.ring).num.inflate(stretch) * self.k ** (_TAGS + column)
        while (column := int(row.degrees()[self.position])) >= _TAGS:
            head = row // self.k**column
            if not (content := row.gcd(head)).is_one():
                row, head = row / content, head / content
            if column not in self.pivots:
                if keep:
                    self.pivots[column] = row, head
                    self.tags.append(tag)
                return None
            other, other_head = self.pivots[column]
            shared = head.gcd(other_head)
            self.work.spend(row, other_head)
            row = row * (other_head / shared) - other * (head / shared)
        return self._weights(row)

    def _weights(self, row: fmpz_mpoly) -> dict[Tag, Ratio]:
        own, row = divmod(row, self.k ** len(self.tags))
        weights = {}
        while not row.is_zero():
            column = int(row.degrees()[self.position])
            head, row = divmod(row, self.k**column)
            weights[self.tags[column]] = Ratio.reduced(-head, own)
        return weights


class _Window:
    """The images of k^a/denominators[i] in each component i, up to a weighted degree, and then the basis."""

    def __init__(
        self, block: Block, right: dict[Ratio, int], degree: int, values: list[Ratio], used: list[int]
    ) -> None:
        name, size = block.name, range(len(block.matrix))
        if block.is_shift:
            self.denominators = poles.for_shift(block.matrix, block.inverted, right, name, block.orbits)
        else:
            self.denominators = poles.for_derivation(block.matrix, right, name)
        units = [block.one / denominator for denominator in self.denominators]
        moved = [unit.substitute(block.k + 1, name) if block.is_shift else unit for unit in units]
        crossed = [[moved[i] * entry for entry in block.matrix[i]] for i in size]
        own = [unit.derivative(name) if not block.is_shift else ZERO for unit in units]
        allowed = poles.product_of(right).inverse()
        columns = ([allowed, units[j], own[j], *(crossed[i][j] for i in size)] for j in size)
        self.scales = [poles.product_of(poles.common_poles(column, name)) for column in columns]
        heights = [weight - scale.degree(name) for weight, scale in zip(block.weights, self.scales, strict=True)]
        offsets = [(height - min(heights)) * len(size) + j for j, height in enumerate(heights)]
        self.echelon = _Echelon(name, [*values, *(entry for row in crossed for entry in row)], offsets, block.work)
        tops = [degree + block.slack - block.weights[i] + self.denominators[i].degree(name) for i in size]
        UNKNOWNS.check(sum(max(top, 0) for top in tops))
        crossed, units, own = [self._cleared(row) for row in crossed], self._cleared(units), self._cleared(own)
        for _, i, a in sorted((b - tops[j], j, b) for j in size for b in range(tops[j] + 1)):
            power = block.k**a
            entries = [entry * ((block.k + 1) ** a if block.is_shift else power) for entry in crossed[i]]
            entries[i] += -power * units[i] if block.is_shift else power * own[i] + power.derivative(name) * units[i]
            self.echelon.insert(entries, ("image", i, a))
        for number in used:
            self.insert(block.vector(block.basis[number]), number)

    def _cleared(self, vector: Vector) -> Vector:
        return [entry * scale for entry, scale in zip(vector, self.scales, strict=True)]

    def insert(self, vector: Vector, number: int | None = None) -> dict[Tag, Ratio] | None:
        return self.echelon.insert(self._cleared(vector), ("basis", number or 0, 0), keep=number is not None)


class Block:
    """The shift or the derivative of the unit vector i is row i of the matrix."""

    def __init__(self, matrix: Matrix, k: Ratio, is_shift: bool, work: Work) -> None:
        (self.name,) = k.names()
        self.matrix, self.k, self.one, self.is_shift, self.work = matrix, k, k**0, is_shift, work
        self.inverted = poles.inverse(matrix) if is_shift else None
        self.orbits, self.basis = poles.Orbits(self.name, is_shift), list[Element]()
        entries = [entry for rows in (matrix, self.inverted or ()) for row in rows for entry in row]
        self._own_orbits = {self.orbits.place(factor)[0] for factor in poles.common_poles(entries, self.name)}
        self.weights, growth = self._balance()
        self.slack = 1 + (len(matrix) - 1) * (1 + growth)
        self._windows: dict[tuple[object, ...], _Window] = {}

    def _degree(self, value: Ratio) -> int:
        return value.degree(self.name) - value.denominator.degree(self.name)

    def _balance(self) -> tuple[list[int], int]:
        """Weights of the components under which the operation raises degrees least, and by how much it does."""
        edges = [(i, j, self._degree(a)) for i, row in enumerate(self.matrix) for j, a in enumerate(row) if a]
        for growth in count():
            weights, allowed = [0] * len(self.matrix), growth - (not self.is_shift)
            for _ in self.matrix:
                for i, j, degree in edges:
                    weights[i] = max(weights[i], weights[j] + degree - allowed)
            if all(weights[i] >= weights[j] + degree - allowed for i, j, degree in edges):
                break
        return weights, growth

    def vector(self, element: Element) -> Vector:
        return [element.weight if i == element.component else ZERO for i in range(len(self.matrix))]

    def _window(self, vectors: list[Vector]) -> _Window:
        """One that is wide enough for these vectors, and for the basis that the first may need."""
        met = {None, *(self.orbits.place(factor)[0] for factor in poles.common_poles(vectors[0], self.name))}
        used = [number for number, element in enumerate(self.basis) if element.orbit in met]
        vectors = [*vectors, *(self.vector(self.basis[number]) for number in used)]
        values = [entry for vector in vectors for entry in vector if entry]
        right = poles.common_poles(values, self.name)
        degree = max(self._degree(v) + w for vector in vectors for v, w in zip(vector, self.weights, strict=True) if v)
        names = frozenset(name for value in values for name in value.num.context().names())
        if (key := (frozenset(right.items()), degree, tuple(used), names)) not in self._windows:
            self._windows[key] = _Window(self, right, degree, values, used)
        return self._windows[key]

    def reduce(self, target: Vector) -> tuple[dict[int, Ratio], Vector]:
        """Weights of the basis, and a vector whose difference or derivative is the rest of the target."""
        window = self._window([target])
        if (found := window.insert(target)) is None:
            window, found = self._extended(target)
        numerators = [ZERO] * len(target)
        for (kind, i, a), weight in found.items():
            if kind == "image":
                numerators[i] += weight * self.k**a
        certificate = [above / below for above, below in zip(numerators, window.denominators, strict=True)]
        return {i: weight for (kind, i, _), weight in sorted(found.items()) if kind == "basis"}, certificate

    def _extended(self, target: Vector) -> tuple[_Window, dict[Tag, Ratio]]:
        """Add the monomials over the target's denominator, by rising degree, as long as they bring something new."""
        found_poles = poles.common_poles(target, self.name)
        own = {f: count for f, count in found_poles.items() if self.orbits.place(f)[0] in self._own_orbits}
        below = poles.product_of(own)
        entries = [entry for row in self.matrix for entry in row if entry]
        reach = max(self._degree(entry * below) + w for entry, w in zip(target, self.weights, strict=True) if entry)
        reach = max(
            reach, max(self.weights) + poles.product_of(poles.common_poles(entries, self.name)).degree(self.name)
        )
        highest = [self.k ** (reach - weight) / below for weight in self.weights]
        window = self._window([target, highest, [self.one] * len(target)])
        self._windows.clear()

        def offer(element: Element) -> None:
            if window.insert(self.vector(element), len(self.basis)) is None:
                self.basis.append(element)
                BASIS.check(sum(other.orbit in (None, element.orbit) for other in self.basis))

        for f in (f for f in found_poles if f not in own):
            if variables_in(f) - variables_in(self.k) and not (self.is_shift and is_in_one_form(f)):
                raise Stuck(
                    "a pole of the summand moves with an index, and not along a line; such a sum is rarely P-recursive"
                )
            for i, power, a in product(range(len(target)), range(found_poles[f]), range(f.degree(self.name))):
                offer(Element(i, self.k**a / f ** (power + 1), self.orbits.place(f)[0]))
        for degree in range(min(self.weights), reach + 1):
            before = len(self.basis)
            for i, weight in enumerate(self.weights):
                if degree >= weight:
                    offer(Element(i, self.k ** (degree - weight) / below))
            is_settled = len(self.basis) == before and degree >= max(self.weights)
            if is_settled and (found := window.insert(target)) is not None:
                return window, found
        return window, window.insert(target) or {}
