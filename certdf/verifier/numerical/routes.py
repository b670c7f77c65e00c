"""Routes, and the side conditions that need no series (spec/numerical.md, Routes)."""

from functools import reduce
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, ctx, fmpq

from ..kernel.budget import Limit
from ..kernel.ring import Operator
from ..kernel.stops import located, require
from ..kernel.syntax import Fields, typed
from . import costs, tuning
from .constants import Constant, Constants
from .exponents import Class
from .jets import ROUGH
from .local_bases import classes_at
from .logarithms import require_apparent
from .roots import overlapping
from .route_steps import Step, read_steps
from .structure import Singularities, Structure

STEPS = Limit("the number of steps and vertices", 50_000)

NOT_CLEAR = "the disk around the step and its piece of the path may contain a singular point"


class SingularEnd(NamedTuple):
    """A singular end of the path, the vertex next to it, and the classes of its exponents."""

    point: Constant
    neighbour: Constant
    classes: list[Class]


class Route(NamedTuple):
    structure: Singularities
    path: list[Constant]
    steps: list[Step]
    start_classes: list[Class]
    end_classes: list[Class]

    def __str__(self) -> str:
        return " -> ".join(self.texts())

    def texts(self) -> list[str]:
        return [vertex.text.string for vertex in self.path]

    def point(self, t: fmpq) -> acb:
        """γ(t)."""
        before = self.path[int(t.floor())].ball()
        after = self.path[int(t.ceil())].ball()
        return before + (after - before) * (t - t.floor())

    def singular_centre(self, position: int) -> SingularEnd | None:
        """The centre of this step, if by condition 1 it is a singular end. Every other centre counts as ordinary."""
        if position == 0 and self.structure.vanishing(self.path[0]):
            return SingularEnd(self.path[0], self.path[1], self.start_classes)
        if position == len(self.steps) - 1 and self.structure.vanishing(self.path[-1]):
            return SingularEnd(self.path[-1], self.path[-2], self.end_classes)
        return None


def method(*routes: Route) -> str:
    count = sum(len(route.steps) for route in routes)
    return f"series summed in ball arithmetic with bounded tails, in {count} step{'' if count == 1 else 's'}"


def read_structure(fields: Fields, constants: Constants, operator: Operator) -> tuple[Singularities, list[Any]]:
    """The operator, moved from z less the centre to z, and its known singular points that are not apparent."""
    operator = [constants.printer.recentred(p_i) for p_i in operator]
    points = fields.if_present("points", typed, list)
    if points is None:
        structure = Structure(operator, constants.table)
        apparent = dict.fromkeys(fields.each("apparent", constants.irreducible))
        for position, roots in enumerate(apparent):
            with located(f"apparent point {position}"):
                require_apparent(structure, roots)
        return structure, [roots for roots in structure.singular if roots not in apparent]

    from .field_structure import FieldStructure  # A claim over Q does not load these rules.

    require(not fields.get("apparent", typed, list), "with listed points, no polynomial is called apparent")
    over_field = FieldStructure(constants.graph, operator, constants.table, [Fields(point) for point in points])
    return over_field, [point for point in over_field.singular if not point.is_apparent]


def read_route(value: Any, constants: Constants, structure: Singularities, obstacles: list[Any]) -> Route:
    """A route for which conditions 1 and 3 hold, and condition 4 on the reaches. `route_matrix` checks the rest."""
    fields = Fields(value)
    structure.budget.spend(STEPS, sum(len(typed(fields.unread.get(key, []), list)) for key in ("path", "steps")))
    path = fields.each("path", constants.read, least=1)
    entries = fields.each("steps", Fields)
    fields.finish()
    steps = read_steps(entries, constants, path)
    # These reject an end that is not regular.
    with located("start of the path"):
        start_classes = classes_at(structure, path[0])
    with located("end of the path"):
        end_classes = classes_at(structure, path[-1])
    route = Route(structure, path, steps, start_classes, end_classes)
    if steps:
        require_ends(route)
    else:
        require_known_kind(structure, path[0])
    for position, step in enumerate(steps):
        precision = tuning.for_frame(structure.degree, structure.height, step.bits())
        with located(f"step {position}"), ctx.workprec(precision):
            require_clear(route, position, obstacles)
    return route


def require_known_kind(structure: Singularities, point: Constant) -> None:
    """Condition 1 with no step. A point of unknown kind counts as ordinary, and no sum would show otherwise."""
    if not structure.decides(point):
        leading = acb_poly(structure.coefficients()[-1])(point.ball())
        require(abs(leading) > 0, "the point is not shown to be ordinary")


def require_ends(route: Route) -> None:
    """The steps cover the path. At a singular end, the step is centred there and covers only a part of its segment."""
    first, last = route.steps[0], route.steps[-1]
    m = len(route.path) - 1
    require(last.reach == m, "the last reach is not the end of the path")
    if route.structure.vanishing(first.start):
        require(first.centre == "start", "the first step is not centred at the singular start")
        require(0 < first.reach <= 1, "the first step does not end on the first segment")
    if route.structure.vanishing(last.end):
        require(last.centre == "end", "the last step is not centred at the singular end")
        require(m - 1 <= last.begin < m, "the last step does not begin on the last segment")


def require_clear(route: Route, position: int, obstacles: list[Any]) -> None:
    """Condition 3: a closed disk around c holds a, b and the step's piece of the path, and no obstacle other than c."""
    step, singular = route.steps[position], route.singular_centre(position)
    costs.disk(route.structure.budget, route.structure.degree)
    frame = step.frame()
    centre = frame.centre / frame.denominator
    between = route.path[int(step.begin.ceil()) : int(step.reach.floor()) + 1]
    points = [route.point(step.begin), route.point(step.reach)]
    points += [constant.ball() for constant in (step.start, step.end, *between)]
    fine = ctx.prec
    with ctx.workprec(ROUGH):
        radius = reduce(arb.max, [(point - centre).abs_upper() for point in points])
        for roots in obstacles:
            holds_centre = singular is not None and route.structure.roots_at(singular.point) is roots
            own = overlapping(roots.balls(fine), centre) if holds_centre else None
            is_clear = any(are_outside(roots.balls(bits), own, centre, radius) for bits in (ROUGH, fine))
            require(is_clear, NOT_CLEAR)
    require(route.structure.has_no_other_point(centre, radius), NOT_CLEAR)


def are_outside(balls: list[acb], exempt: int | None, centre: acb, radius: arb) -> bool:
    """Whether each ball, except that at the place `exempt`, is certainly outside the closed disk."""
    return all(abs(ball - centre) > radius for place, ball in enumerate(balls) if place != exempt)
