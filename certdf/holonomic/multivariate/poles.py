"""Denominators that a rational solution G of a first-order system can have."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

from certdf import limits
from certdf.algebra.ratio import ONE, ZERO, Ratio
from certdf.holonomic.multivariate.divisors import factors_of

Matrix = Sequence[Sequence[Ratio]]


def poles(value: Ratio, name: str) -> dict[Ratio, int]:
    return {factor: count for factor, count in factors_of(value.denominator) if factor.degree(name) > 0}


def product_of(powers: dict[Ratio, int]) -> Ratio:
    return reduce(Ratio.__mul__, (factor**count for factor, count in powers.items() if count > 0), ONE)


def common_poles(values: Sequence[Ratio], name: str) -> dict[Ratio, int]:
    found: dict[Ratio, int] = {}
    for value in values:
        for factor, count in poles(value, name).items():
            found[factor] = max(count, found.get(factor, 0))
    return found


def inverse(matrix: Matrix) -> Matrix | None:
    size = len(matrix)
    rows = [[*row, *(ONE if i == j else ZERO for j in range(size))] for i, row in enumerate(matrix)]
    for column in range(size):
        candidates = [i for i in range(column, size) if rows[i][column]]
        if not candidates:
            return None
        chosen = min(candidates, key=lambda i: len(rows[i][column].num))  # noqa: B023
        rows[column], rows[chosen] = rows[chosen], rows[column]
        pivot = rows[column] = [entry / rows[column][column] for entry in rows[column]]
        for i, row in enumerate(rows):
            if i != column and row[column]:
                rows[i] = [a - row[column] * b if b else a for a, b in zip(row, pivot, strict=True)]
    return [row[size:] for row in rows]


def _pole_order(value: Ratio, factor: Ratio, name: str) -> int:
    """Negative at a zero."""
    if order := poles(value, name).get(factor):
        return order
    rest = value.numerator
    while (rest := rest / factor).den.is_constant():
        order = (order or 0) - 1
    return order or 0


class Orbits:
    """Numbers irreducible polynomials in k. With `shifts`, f(k) and f(k + h) get the same number."""

    def __init__(self, name: str, shifts: bool) -> None:
        self._name, self._shifts, self._k = name, shifts, Ratio.symbol(name)
        self._firsts: list[tuple[Ratio, Ratio]] = []
        self._places: dict[Ratio, tuple[int, int]] = {}

    def place(self, factor: Ratio) -> tuple[int, int]:
        """Its number, and the h for which it is the first of that number at k + h."""
        if factor not in self._places:
            *_, second, leading = factor.coefficients(self._name)
            centre = second / (leading * factor.degree(self._name))
            gaps = ((number, (centre - other).integer()) for number, (_, other) in enumerate(self._firsts))
            matches = ((number, h) for number, h in gaps if h is not None and self._member(number, h) == factor)
            self._places[factor] = next(matches if self._shifts else iter(()), (len(self._firsts), 0))
            if self._places[factor][0] == len(self._firsts):
                self._firsts.append((factor, centre))
        return self._places[factor]

    def _member(self, number: int, h: int) -> Ratio:
        return self._firsts[number][0].substitute(self._k + h, self._name)

    def stretches(self, factors: Iterable[Ratio]) -> Iterator[list[Ratio]]:
        """For each orbit, all its members from the least of these factors to the greatest."""
        found: dict[int, list[int]] = {}
        for number, h in map(self.place, factors):
            found.setdefault(number, []).append(h)
        for number, shifts in found.items():
            limits.SHIFT.check(max(shifts) - min(shifts))
            yield [self._member(number, h) for h in range(min(shifts), max(shifts) + 1)]


def for_shift(
    matrix: Matrix, inverted: Matrix | None, right: dict[Ratio, int], name: str, orbits: Orbits
) -> list[Ratio]:
    """For G(k + 1) matrix - G(k) with at most the poles `right`. Poles pass along an orbit, in both directions."""
    size, result = range(len(matrix)), [ONE] * len(matrix)
    entries = [entry for rows in (matrix, inverted or ()) for row in rows for entry in row if entry]
    for orbit in orbits.stretches(common_poles(entries, name) | right):
        upwards = [[0 for _ in size]]
        for f in orbit[:-1]:
            passed = ([upwards[-1][i] + _pole_order(matrix[i][j], f, name) for i in size if matrix[i][j]] for j in size)
            upwards.append([max(right.get(f, 0), 0, *orders) for orders in passed])
        later = [0 for _ in size]
        for f, before, bounds in reversed(list(zip(orbit[1:], orbit, upwards[1:], strict=False))):
            if inverted:
                known = [max(order, right.get(f, 0)) for order in later]
                passed = (
                    [known[j] + _pole_order(inverted[j][i], f, name) for j in size if inverted[j][i]] for i in size
                )
                bounds = [min(bound, max(0, *orders)) for bound, orders in zip(bounds, passed, strict=True)]
            later = bounds
            result = [denominator * before**order for denominator, order in zip(result, later, strict=True)]
    return result


def for_derivation(matrix: Matrix, right: dict[Ratio, int], name: str) -> list[Ratio]:
    """For G' + G matrix with at most the poles `right`. A system may lose as much at its own poles as they are high."""
    own = common_poles([entry for row in matrix for entry in row], name) if len(matrix) > 1 else {}
    return [product_of({f: right.get(f, 0) - 1 + own.get(f, 0) for f in own | right})] * len(matrix)
