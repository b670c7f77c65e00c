"""The first relation between the derivatives, or the shifts, of a vector of rational functions."""

from collections.abc import Callable, Hashable
from typing import Any

from certdf import limits
from certdf.algebra.linear import PRIME, Echelon, Vector, cleared, kernel
from certdf.algebra.operators import Operator
from certdf.algebra.polynomials import Polynomial, Polynomials, least_common_multiple, quotient, without_content

# The numerator of each coordinate, and their common denominator.
State = tuple[dict[Hashable, Polynomial], Polynomial]


class Orbits:
    """`image` gives the derivative or the shift of a basis vector. `ring` must hold every coefficient."""

    def __init__(self, ring: Polynomials, image: Callable[[Any], Vector], shifts: bool) -> None:
        self._ring, self._image, self._shifts = ring, image, shifts
        self._images: dict[Hashable, State] = {}

    def annihilator(self, vector: Vector, highest_order: int) -> Operator | None:
        ring, echelon, seen = self._ring, Echelon(), [self._state(vector)]
        while echelon.extends({key: ring.residue(entry, PRIME) for key, entry in seen[-1][0].items()}):
            if len(seen) > highest_order:
                return None
            seen.append(self._advanced(*seen[-1]))
        zero = ring.one * 0
        return kernel(ring, [[*(above.get(key, zero) for key in echelon.pivots), below] for above, below in seen])

    def _state(self, vector: Vector) -> State:
        *numerators, denominator = cleared(self._ring, vector.values())
        return dict(zip(vector, numerators, strict=True)), denominator

    def _advanced(self, numerators: dict[Hashable, Polynomial], denominator: Polynomial) -> State:
        ring, result = self._ring, {}
        reached: set[Hashable] = set()
        for key in numerators:
            if key not in self._images:
                self._images[key] = self._state(self._image(key))
            reached.update(self._images[key][0])
            limits.DIMENSION.check(len(reached))
        divisors = (self._images[key][1] for key in numerators)
        if self._shifts:
            numerators = {key: ring.shifted(entry) for key, entry in numerators.items()}
            denominator, factor = ring.shifted(denominator), least_common_multiple(ring.one, divisors)
        else:
            slope, radical = without_content([ring.derivative(denominator), denominator])
            factor = least_common_multiple(radical, divisors)
            slope = slope * quotient(factor, radical)
            result = {key: ring.derivative(entry) * factor - entry * slope for key, entry in numerators.items()}
        for key, entry in numerators.items():
            image, divisor = self._images[key]
            entry = ring.times(entry, quotient(factor, divisor))
            for target, coefficient in image.items():
                term = ring.times(entry, coefficient)
                result[target] = result[target] + term if target in result else term
        limits.DIMENSION.check(len(result))
        denominator, *entries = without_content([ring.times(denominator, factor), *result.values()])
        return {key: entry for key, entry in zip(result, entries, strict=True) if entry}, denominator
