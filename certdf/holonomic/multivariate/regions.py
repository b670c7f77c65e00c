"""Regions of integer points, and the cones of their far points."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import combinations
from math import gcd

from flint import fmpz_mat

from certdf import limits
from certdf.holonomic.expressions.linear_forms import Linear, Substitution, variable

INEQUALITIES = limits.Limit("the number of inequalities that describe a range", 2000)


def tightest(forms: Iterable[Linear]) -> tuple[Linear, ...]:
    """One form for each direction, and none that is always true."""
    best: dict[tuple[int, ...], int] = {}
    for offset, slopes in (form.tightened for form in forms):
        if slopes or offset < 0:
            best[slopes] = min(offset, best.get(slopes, offset))
    return tuple(Linear(offset, slopes) for slopes, offset in best.items())


class Region:
    """Where each form is at least 0. Its test for emptiness is the verifier's, so both find the same."""

    def __init__(self, forms: Iterable[Linear]) -> None:
        self.forms = tightest(forms)

    def where(self, *forms: Linear) -> Region:
        return Region((*self.forms, *forms))

    def at(self, substitution: Substitution) -> Region:
        return Region(form.at(substitution) for form in self.forms)

    @cached_property
    def variables(self) -> list[int]:
        return sorted({position for form in self.forms for position in form.variables})

    @cached_property
    def is_empty(self) -> bool:
        forms = self.forms
        for position in reversed(self.variables):
            rising, falling = ([form for form in forms if form.slope(position) * sign > 0] for sign in (1, -1))
            INEQUALITIES.check(len(forms) + len(rising) * len(falling))
            mixed = (a.times(-b.slope(position)).plus(b, a.slope(position)) for a in rising for b in falling)
            forms = tightest([*(form for form in forms if not form.slope(position)), *mixed])
        return bool(forms)

    def implies(self, form: Linear) -> bool:
        return self.where(form.opposite).is_empty

    def holds_point(self, point: tuple[int, ...]) -> bool:
        return all(form.value(point) >= 0 for form in self.forms)


class Cone:
    """The directions in which a region is unbounded. It has no whole line, and `rays` generate it."""

    def __init__(self, faces: tuple[Linear, ...], rays: list[tuple[int, ...]]) -> None:
        self.faces, self.rays = faces, rays
        self._signs: dict[tuple[int, ...], int | None] = {}

    @staticmethod
    def of(forms: Iterable[Linear]) -> Cone:
        region = Region(form.moving for form in forms)
        faces, used, rays = region.forms, region.variables, dict[tuple[int, ...], None]()
        for chosen in combinations(faces, len(used) - 1) if used else ():
            rows = [[face.slope(i) for i in used] for face in chosen] or [[0]]
            kernel, nullity = fmpz_mat(rows).nullspace()
            if nullity == 1:
                column = {position: int(kernel[row, 0]) for row, position in enumerate(used)}
                for scale in (gcd(*column.values()), -gcd(*column.values())):
                    ray = tuple(column.get(i, 0) // scale for i in range(used[-1] + 1))
                    if region.holds_point(ray):
                        rays[ray] = None
        return Cone(faces, list(rays))

    def sign(self, form: Linear) -> int | None:
        """That of the form at points far inside. It is 0 for a bounded form, and None for one that takes both."""
        if form.slopes not in self._signs:
            values = [form.moving.value(ray) for ray in self.rays]
            is_positive, is_negative = any(value > 0 for value in values), any(value < 0 for value in values)
            self._signs[form.slopes] = None if is_positive and is_negative else is_positive - is_negative
        return self._signs[form.slopes]

    def with_range(self, position: int, lower: Linear, upper: Linear) -> Cone:
        """With a further variable, later than all others, that lies between two forms."""
        k, ends = variable(position), (lower.moving, upper.moving)
        rays = [(*ray, *[0] * (position - len(ray)), end.value(ray)) for ray in self.rays for end in ends]
        return Cone((*self.faces, k.minus(ends[0]), ends[1].minus(k)), list(dict.fromkeys(rays)))
