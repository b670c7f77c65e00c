"""Linear forms over Z in numbered integer variables, and substitutions of such forms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from math import gcd
from typing import NamedTuple

from certdf.algebra.ratio import Ratio, total


class Linear(NamedTuple):
    """offset + sum(slopes[i] * variable i). The last slope is not 0."""

    offset: int = 0
    slopes: tuple[int, ...] = ()

    @staticmethod
    def of(offset: int, slopes: Iterable[int]) -> Linear:
        row = list(slopes)
        while row and not row[-1]:
            row.pop()
        return Linear(offset, tuple(row))

    def plus(self, other: Linear | int, weight: int = 1) -> Linear:
        if isinstance(other, int):
            return Linear(self.offset + weight * other, self.slopes)
        pairs = zip_longest(self.slopes, other.slopes, fillvalue=0)
        return Linear.of(self.offset + weight * other.offset, (a + weight * b for a, b in pairs))

    def minus(self, other: Linear | int) -> Linear:
        return self.plus(other, -1)

    def times(self, weight: int) -> Linear:
        return Linear().plus(self, weight)

    def divided(self, divisor: int) -> Linear:
        """Rounded down. The divisor divides each slope."""
        return Linear(self.offset // divisor, tuple(slope // divisor for slope in self.slopes))

    @property
    def opposite(self) -> Linear:
        """At least 0 exactly where this one is not."""
        return Linear(-1).minus(self)

    @property
    def moving(self) -> Linear:
        return Linear(0, self.slopes)

    @property
    def tightened(self) -> Linear:
        """With coprime slopes, and at least 0 at the same integer points."""
        return self.divided(gcd(*self.slopes) or 1)

    def slope(self, position: int) -> int:
        return self.slopes[position] if position < len(self.slopes) else 0

    def entries(self) -> Iterator[tuple[int, int]]:
        return ((position, slope) for position, slope in enumerate(self.slopes) if slope)

    @property
    def variables(self) -> frozenset[int]:
        return frozenset(position for position, _ in self.entries())

    def at(self, substitution: Substitution) -> Linear:
        result = self
        for position, slope in self.entries():
            if position in substitution:
                result = result.plus(substitution[position], slope).plus(variable(position), -slope)
        return result

    def value(self, point: Sequence[int]) -> int:
        return self.offset + sum(slope * x for slope, x in zip(self.slopes, point, strict=False))

    def ratio(self) -> Ratio:
        return total([self.offset, *(Ratio.symbol(variable_name(i)) * slope for i, slope in self.entries())])


Substitution = Mapping[int, Linear]
"""A variable that it does not list stays as it is."""


def variable(position: int) -> Linear:
    return Linear(0, (0,) * position + (1,))


def composed(first: Substitution, second: Substitution) -> dict[int, Linear]:
    return {**second, **{position: image.at(second) for position, image in first.items()}}


def translation(steps: Mapping[int, int], times: int = 1) -> dict[int, Linear]:
    return {position: variable(position).plus(step * times) for position, step in steps.items() if step * times}


def variable_name(position: int) -> str:
    """In a `Ratio`. No name that a user can type starts with an underscore."""
    return f"_i{position}"


def letter_name(position: int) -> str:
    return f"_l{position}"


def variables_in(value: Ratio) -> frozenset[int]:
    return frozenset(int(name[2:]) for name in value.names() if name.startswith("_i"))


def letters_in(value: Ratio) -> frozenset[int]:
    return frozenset(int(name[2:]) for name in value.names() if name.startswith("_l"))


def linear_parts(value: Ratio) -> tuple[list[Ratio], Ratio] | None:
    """The slopes and the rest, if the value has degree at most 1 in the variables."""
    count = max(variables_in(value), default=-1) + 1
    slopes = [value.derivative(variable_name(position)) for position in range(count)]
    if any(map(variables_in, slopes)):
        return None
    return slopes, value - total(slope * Ratio.symbol(variable_name(i)) for i, slope in enumerate(slopes) if slope)


def as_linear(value: Ratio) -> Linear | None:
    slopes, rest = linear_parts(value) or ([], value)
    numbers = [part.integer() for part in (rest, *slopes)]
    offset, *whole = (number or 0 for number in numbers)
    return None if None in numbers else Linear.of(offset, whole)
