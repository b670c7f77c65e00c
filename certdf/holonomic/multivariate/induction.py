"""The search for a proof that a term is 0 on a region (spec/multivariate.md, Proofs)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from flint import fmpz_mat

from certdf import limits
from certdf.algebra.linear import first_relation
from certdf.errors import Undecided
from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import Linear, Substitution, composed, translation, variable
from certdf.holonomic.expressions.multivariate_terms import Term
from certdf.holonomic.multivariate.conditions import Classes, Stuck, Wall, require_multiple
from certdf.holonomic.multivariate.divisors import require_no_zero
from certdf.holonomic.multivariate.forms import Algebra, Form, Monomial, added, scaled
from certdf.holonomic.multivariate.lemmas import PLUS, Proof, Use
from certdf.holonomic.multivariate.reading import is_constant
from certdf.holonomic.multivariate.regions import Cone, Region
from certdf.holonomic.multivariate.telescoping import Cuts, Library, NewCut, Normaliser
from certdf.holonomic.multivariate.values import NoValue, Point, Values
from certdf.holonomic.multivariate.writing import factored, written

ORDER = limits.Limit("the order of a recurrence in several variables", 24)
CASES = limits.Limit("the number of cases in a proof in several variables", 5000)
CUTS = limits.Limit("the number of times that a range is cut", 40)
_DEEPEST = 40


class Suspects(Exception):
    """The term is not 0 at one of these points."""

    def __init__(self, points: list[Point]) -> None:
        self.points = points


class Goal(NamedTuple):
    term: Term
    at: Substitution
    region: Region


class _Step(NamedTuple):
    """A recurrence along one variable, with the inequalities under which it holds."""

    variable: int
    step: int
    operator: list[Term]
    remainder: Term | None
    bounds: tuple[Linear, ...]
    uses: list[Use]
    walls: int


def _rank(algebra: Algebra, monomial: Monomial) -> list[int]:
    """No shift of a product has a higher rank, so a recurrence may leave those of lower rank for later."""
    return sorted((atom.height for atom, e in algebra.atoms(monomial) for _ in range(e) if atom.height), reverse=True)


class Prover:
    """For goals in the first `free` variables."""

    def __init__(self, library: Library, values: Values, free: int) -> None:
        self.library, self.algebra, self.values, self.free = library, library.algebra, values, free
        self._cases = 0

    def prove(self, goal: Goal, depth: int = 0) -> Proof | None:
        """Raises `Suspects` if the goal is false."""
        if goal.region.is_empty:
            return None
        self._cases += 1
        CASES.check(self._cases)
        if depth > _DEEPEST:
            raise Undecided("the exceptional lines of the proof have exceptional lines of their own, without end")
        if is_constant(goal.term, goal.at):
            if not self._value(goal):
                return Proof("value", {})
            if not goal.region.variables:
                raise Suspects([(0,) * self.free])
        if (position := _unbounded(goal)) is not None:
            half = goal.region.where(variable(position))
            whole = terms.substituted(goal.term, goal.at)
            return self._induction(goal, _Step(position, 1, [PLUS], whole, half.forms, [], 0), depth + 1)
        cone = Cone.of(goal.region.forms)
        try:
            if bounded := [form for form in goal.region.forms if cone.sign(form) == 0]:
                return self._slices(goal, bounded, depth + 1)
            step = self._best_step(goal, cone)
        except Classes as classes:
            x = variable(classes.variable)
            images = (x.times(classes.modulus).plus(r) for r in range(classes.modulus))
            proofs = [self._substituted(goal, classes.variable, image, depth + 1) for image in images]
            return Proof("classes", {"variable": classes.variable, "proofs": proofs})
        return self._induction(goal, step, depth + 1)

    def _value(self, goal: Goal) -> object:
        try:
            return self.values.of(goal.term, tuple(goal.at.get(i, Linear()).offset for i in range(self.free)))
        except NoValue:
            raise Undecided("the proof needs a term at a point where it is undefined") from None

    def _substituted(self, goal: Goal, position: int, image: Linear, depth: int) -> Proof | None:
        change = {position: image}
        try:
            return self.prove(Goal(goal.term, composed(goal.at, change), goal.region.at(change)), depth)
        except Suspects as found:
            raise Suspects([(*p[:position], image.value(p), *p[position + 1 :]) for p in found.points]) from None

    def _slices(self, goal: Goal, bounded: list[Linear], depth: int) -> Proof:
        def has_unit(form: Linear) -> bool:
            return any(abs(slope) == 1 for slope in form.slopes)

        width, form = min(((_width(goal.region, f), f) for f in bounded), key=lambda p: (not has_unit(p[1]), p[0]))
        position, slope = min(reversed(list(form.entries())), key=lambda entry: abs(entry[1]))
        require_multiple(form, slope)
        first = variable(position).minus(form.times(slope)).minus(width - 1 if slope < 0 else 0)
        proofs = [self._substituted(goal, position, first.plus(j), depth) for j in range(width)]
        return Proof("slices", {"variable": position, "first": first, "proofs": proofs})

    def _best_step(self, goal: Goal, cone: Cone) -> _Step:
        """All directions are tried side by side, one order after another."""
        searches = []
        for position in goal.region.variables:
            step = 1 if any(form.slope(position) > 0 for form in goal.region.forms) else -1
            searches.append(self._search(goal, cone, position, step))
        failures: list[Exception] = []
        while searches:
            found = []
            for search in list(searches):
                try:
                    result = next(search)
                except (Stuck, Classes) as failure:
                    searches.remove(search)
                    failures.append(failure)
                    continue
                if result and (len(result.operator) == 1 or not (result.walls or result.remainder)):
                    return result
                found += [result] if result else []
            if found:
                return min(found, key=lambda step: (step.walls, step.remainder is not None))
        raise next((failure for failure in failures if isinstance(failure, Classes)), failures[0])

    def _search(self, goal: Goal, cone: Cone, position: int, step: int) -> Iterator[_Step | None]:
        """One answer for each order. At a wall it goes on with one side, and leaves the other to the rest."""
        cuts: Cuts = {}
        order = walls = 0
        for attempt in count():
            CUTS.check(attempt)
            reader, rows = Normaliser(self.library, cone, self.free, cuts), list[Form]()
            try:
                for i in count():
                    ORDER.check(i)
                    rows.append(reader.read(goal.term, composed(goal.at, translation({position: step}, i))))
                    result = self._recurrence(reader, rows)
                    if result or i >= order:
                        order += 1
                        yield result and _Step(position, step, *result, reader.conditions.forms, reader.uses, walls)
            except Wall as wall:
                side = wall.form if wall.form.slope(position) * step >= 0 else wall.form.opposite
                cone, walls = Cone.of([*cone.faces, side]), walls + 1
            except NewCut:
                continue

    def _recurrence(self, reader: Normaliser, rows: list[Form]) -> tuple[list[Term], Term | None] | None:
        algebra = self.algebra
        top = max((_rank(algebra, monomial) for monomial in rows[0]), default=[])
        if not top:  # where a reciprocal factorial is 0 on one side, each side is simpler
            for gamma, _ in (pair for monomial in rows[0] for pair in algebra.gammas(monomial)):
                if gamma.start == 1 and reader.cone.sign(gamma.moving) is None:
                    raise Wall(gamma.moving)
        operator = first_relation({m: c for m, c in row.items() if _rank(algebra, m) == top} for row in rows)
        if operator is None:
            return None
        require_no_zero(operator[-1], reader.judge)
        left = added(scaled(row, p) for row, p in zip(rows, operator, strict=True))
        remainder = written(algebra, left) if left else None
        if remainder:
            reader.read(remainder, {})
        return [*map(terms.Polynomial, operator[:-1]), factored(operator[-1])], remainder

    def _induction(self, goal: Goal, step: _Step, depth: int) -> Proof:
        order, part = len(step.operator) - 1, goal.region.where(*step.bounds)
        direction = {step.variable: step.step}
        reached = [form.at(translation(direction, -order)) for form in part.forms]
        pieces = [goal.region.where(*reached[:i], form.opposite) for i, form in enumerate(reached)]
        keys = {"variable": step.variable, "step": step.step, "operator": step.operator, "region": part.forms}
        keys |= {"uses": step.uses, "remainder": step.remainder}
        keys["rest"] = [self.prove(goal._replace(region=piece), depth) for piece in pieces]
        if step.remainder:
            try:
                keys["proof"] = self.prove(Goal(step.remainder, {}, part), depth)
            except Suspects as found:
                shifts = [translation(direction, i) for i in range(order + 1)]
                points = [
                    tuple(variable(j).at(s).value(p) for j in range(self.free)) for p in found.points for s in shifts
                ]
                raise Suspects(list(dict.fromkeys(points))) from None
        return Proof("induction", keys)


def _unbounded(goal: Goal) -> int | None:
    """A variable that changes along a whole line in the region. An induction needs a start, so its sign is split."""
    used = sorted({*goal.region.variables, *terms.substituted(goal.term, goal.at).variables})
    kernel, nullity = fmpz_mat([[form.slope(i) for i in used] for form in (*goal.region.forms, Linear())]).nullspace()
    return next(position for row, position in enumerate(used) if kernel[row, 0]) if used and nullity else None


def _width(region: Region, form: Linear) -> int:
    """The least t for which the form, which is bounded there, is shown to be below t."""
    low, high = 0, 1
    while not region.implies(form.minus(high).opposite):
        limits.SHIFT.check(high)
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if region.implies(form.minus(middle).opposite) else (middle, high)
    return high
