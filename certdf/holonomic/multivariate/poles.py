"""Denominators that a rational solution G of a first-order system can have."""

from collections.abc import Sequence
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


def _orbits(factors: Sequence[Ratio], name: str) -> list[list[Ratio]]:
    """For each class of shifts, all f(k + h) from the least h that occurs to the greatest."""
    k, found = Ratio.symbol(name), list[tuple[Ratio, Ratio, list[int]]]()
    for factor in factors:
        *_, second, leading = factor.coefficients(name)
        centre = second / (leading * factor.degree(name))
        for first, its_centre, shifts in found:
            if (h := (centre - its_centre).integer()) is not None and first.substitute(k + h, name) == factor:
                shifts.append(h)
                break
        else:
            found.append((factor, centre, [0]))
    limits.SHIFT.check(max((max(shifts) - min(shifts) for *_, shifts in found), default=0))
    return [[f.substitute(k + h, name) for h in range(min(shifts), max(shifts) + 1)] for f, _, shifts in found]


def for_shift(matrix: Matrix, inverted: Matrix | None, right: dict[Ratio, int], name: str) -> list[Ratio]:
    """For G(k + 1) matrix - G(k) with at most the poles `right`. Poles pass along an orbit, in both directions."""
    size, result = range(len(matrix)), [ONE] * len(matrix)
    entries = [entry for rows in (matrix, inverted or ()) for row in rows for entry in row if entry]
    for orbit in _orbits(list(common_poles(entries, name) | right), name):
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
