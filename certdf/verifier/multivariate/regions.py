"""Linear forms in the integer variables, and the regions that they bound (spec/multivariate.md, Regions)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import gcd
from typing import NamedTuple

from ..kernel.budget import Budget
from . import costs


class Linear(NamedTuple):
    """Σ slopes[i]·x_i + offset, with integer coefficients."""

    slopes: tuple[int, ...]
    offset: int

    def plus(self, other: Linear, weight: int = 1) -> Linear:
        slopes = tuple(a + weight * b for a, b in zip(self.slopes, other.slopes, strict=True))
        return Linear(slopes, self.offset + weight * other.offset)

    def minus(self, other: Linear) -> Linear:
        return self.plus(other, -1)

    def times(self, weight: int) -> Linear:
        return Linear(tuple(weight * slope for slope in self.slopes), weight * self.offset)

    def moved(self, amount: int) -> Linear:
        return Linear(self.slopes, self.offset + amount)

    def opposite(self) -> Linear:
        """The form that is at least 0 exactly where this one is not."""
        return self.times(-1).moved(-1)

    def variables(self) -> set[int]:
        return {i for i, slope in enumerate(self.slopes) if slope}

    def is_constant(self) -> bool:
        return not any(self.slopes)

    def at(self, substitution: Substitution) -> Linear:
        result = self.times(0).moved(self.offset)
        for i in self.variables():
            result = result.plus(substitution[i], self.slopes[i])
        return result

    def value(self, point: Sequence[int]) -> int:
        return self.offset + sum(slope * x for slope, x in zip(self.slopes, point, strict=True))


# The form that takes the place of each variable.
Substitution = tuple[Linear, ...]


def replaced(substitution: Substitution, variable: int, image: Linear) -> Substitution:
    return (*substitution[:variable], image, *substitution[variable + 1 :])


def composed(first: Substitution, second: Substitution) -> Substitution:
    return tuple(image.at(second) for image in first)


def tightest(forms: Iterable[Linear]) -> list[Linear]:
    """Forms that are all at least 0 at the same integer points, with coprime slopes and no two of the same slopes."""
    offsets: dict[tuple[int, ...], int] = {}
    for form in forms:
        divisor = gcd(*form.slopes) or 1
        slopes, offset = tuple(slope // divisor for slope in form.slopes), form.offset // divisor
        offsets[slopes] = min(offset, offsets.get(slopes, offset))
    return [Linear(slopes, offset) for slopes, offset in offsets.items()]


def without(variable: int, forms: list[Linear], budget: Budget) -> list[Linear]:
    """Fourier–Motzkin: forms free of the variable, each a positive combination of the given ones."""
    lower = [form for form in forms if form.slopes[variable] > 0]
    upper = [form for form in forms if form.slopes[variable] < 0]
    costs.elimination(budget, forms, len(lower) * len(upper))
    pairs = (a.times(-b.slopes[variable]).plus(b, a.slopes[variable]) for a in lower for b in upper)
    return tightest([*(form for form in forms if not form.slopes[variable]), *pairs])


class Region:
    """The integer points at which each of the forms is at least 0. A test that is false says nothing."""

    def __init__(self, budget: Budget, forms: Iterable[Linear] = ()) -> None:
        forms = list(forms)
        costs.region(budget, len(forms))
        self.budget, self.forms = budget, tightest(forms)
        self.answers: dict[Linear, bool] = {}

    def where(self, *forms: Linear) -> Region:
        return Region(self.budget, [*self.forms, *forms])

    def at(self, substitution: Substitution) -> Region:
        """The points that the substitution maps into this region."""
        return Region(self.budget, (form.at(substitution) for form in self.forms))

    def variables(self) -> set[int]:
        return {variable for form in self.forms for variable in form.variables()}

    @cached_property
    def is_empty(self) -> bool:
        forms = self.forms
        for variable in sorted(self.variables(), reverse=True):
            forms = without(variable, forms, self.budget)
        return any(form.offset < 0 for form in forms)

    def implies(self, *forms: Linear) -> bool:
        """Whether each is shown to be at least 0 on the region."""
        for form in forms:
            if form not in self.answers:
                self.answers[form] = self.where(form.opposite()).is_empty
        return all(self.answers[form] for form in forms)

    def misses(self, form: Linear) -> bool:
        """Whether it is shown to be 0 nowhere on the region."""
        return self.where(form, form.times(-1)).is_empty
