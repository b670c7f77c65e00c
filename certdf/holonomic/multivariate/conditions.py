"""The inequalities that a computation relies on.

A search decides each by its sign far inside a cone, and only records it. So no constant ever makes it start again, and
the recorded inequalities are the region on which its result holds.
"""

from collections.abc import Iterable
from math import gcd
from typing import Protocol

from certdf.errors import Undecided
from certdf.holonomic.expressions.linear_forms import Linear
from certdf.holonomic.multivariate.regions import Cone, Region, tightest


class Detour(Exception):
    """The search cannot go on as it is."""


class Wall(Detour):
    """A form whose sign matters takes both signs far out."""

    def __init__(self, form: Linear) -> None:
        self.form = form


class Classes(Detour):
    """The residue of a variable matters."""

    def __init__(self, variable: int, modulus: int) -> None:
        self.variable, self.modulus = variable, modulus


class Stuck(Undecided):
    """Another direction of induction may avoid this."""


def require_multiple(form: Linear, divisor: int) -> None:
    for position, slope in reversed(list(form.entries())):
        if slope % divisor:
            raise Classes(position, abs(divisor) // gcd(slope, divisor))


class Judge(Protocol):
    """Says whether a form is at least 0, on a region or far inside a cone."""

    @property
    def faces(self) -> tuple[Linear, ...]:
        """Forms that `holds` may accept with a lower offset."""

    def holds(self, *forms: Linear) -> bool: ...

    def refusal(self, *forms: Linear) -> Exception:
        """What to raise when one of these should hold and none does."""


class Exact:
    def __init__(self, region: Region) -> None:
        self.region = region

    @property
    def faces(self) -> tuple[Linear, ...]:
        return self.region.forms

    def holds(self, *forms: Linear) -> bool:
        return all(map(self.region.implies, forms))

    def refusal(self, *forms: Linear) -> Exception:
        return Stuck("a term may be undefined in the range")


class Conditions:
    def __init__(self, cone: Cone) -> None:
        self.cone = cone
        self._recorded: dict[Linear, None] = {}

    @property
    def faces(self) -> tuple[Linear, ...]:
        return self.cone.faces

    @property
    def forms(self) -> tuple[Linear, ...]:
        return tightest(self._recorded)

    def could_hold(self, forms: Iterable[Linear]) -> bool:
        return all(self.cone.sign(form) == 1 if form.slopes else form.offset >= 0 for form in forms)

    def holds(self, *forms: Linear) -> bool:
        if found := self.could_hold(forms):
            self._recorded.update(dict.fromkeys(forms))
        return found

    def refusal(self, *forms: Linear) -> Exception:
        walls = (Wall(form) for form in forms if self.cone.sign(form) is None)
        return next(walls, None) or Stuck("the proof needs a term outside the range in which it is defined")

    def require(self, *forms: Linear) -> None:
        for form in forms:
            if not self.holds(form):
                raise self.refusal(form)
