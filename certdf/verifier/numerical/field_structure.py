"""An operator over K, and those of its singular points that a claim lists (spec/numerical.md, Operators over K)."""

from collections import Counter
from functools import cache, partial

from flint import acb, acb_poly, arb, ctx, fmpq

from ..branched.parts import integer_gap
from ..exact.equation import Equation
from ..kernel.graph import Graph
from ..kernel.ring import ONE, ZERO, Fraction, Operator, Scalar
from ..kernel.stops import located, require
from ..kernel.syntax import Fields
from . import costs, tuning
from .constants import Constant
from .exponents import EXPONENT, Class, ScalarExponent
from .jets import norm
from .roots import ALGEBRAIC, RootTable
from .scalar_values import ball_of, is_at
from .structure import ORDER, Singularities


class ListedPoint:
    """A regular singular point in K. `vanishing` is the order v of p_r there."""

    def __init__(self, graph: Graph, operator: Operator, fields: Fields) -> None:
        self.graph, self.value = graph, fields.get("at", graph.scalar)
        exponents = fields.each("exponents", graph.scalar)
        fields.finish()
        ball_of(graph, self.value, "a point")
        moved = [p_i.compose(graph.ring.variable + self.value) for p_i in operator]
        self.vanishing, r = min(moved[-1].coefficients), len(operator) - 1
        equation = Equation(graph.ring, moved)
        # `top` is the greatest i − (the order of p_i).
        require(equation.top == r - self.vanishing, "the point is an irregular singular point")
        require(len(exponents) == r, "the number of exponents is not the order")
        product = graph.ring.lift(moved[-1].coefficients[self.vanishing])
        for exponent in exponents:
            size = ball_of(graph, exponent, "an exponent").abs_upper()
            graph.budget.check(EXPONENT, int(min(1e18, float(size))))
            product *= graph.ring.variable - exponent
        indicial = equation.q(equation.top).at_line(1, -equation.top)
        require(indicial == product, "the exponents are not the roots of the indicial polynomial")
        self.is_apparent = has_only_power_series(equation, exponents)
        self.classes = classes_of(graph, exponents, self.is_apparent)

    def balls(self, precision: int) -> list[acb]:
        with ctx.workprec(precision):
            return [ball_of(self.graph, self.value)]


def has_only_power_series(equation: Equation, exponents: list[Scalar]) -> bool:
    """Whether the exponents are distinct integers ≥ 0, and each starts a solution without a logarithm.

    Such a solution exists if row n of (1) holds at each later exponent n, where it does not involve u_n.
    """
    integers = {int(e.p) for e in exponents if isinstance(e, fmpq) and e.q == 1 and e >= 0}
    if len(integers) < len(exponents):
        return False
    for first in integers:
        terms: dict[int, Scalar] = {first: ONE}
        for n in range(first + 1, max(integers) + 1):
            if n not in integers:
                terms[n] = equation.ring.keep(equation.solve(terms, n))
            elif equation.apply(terms, n - equation.top):
                return False
    return True


def classes_of(graph: Graph, exponents: list[Scalar], is_apparent: bool) -> list[Class]:
    """`integer_gap` decides whether two exponents differ by an integer. The sum of the multiplicities will do for K."""
    groups: list[tuple[Scalar, list[int]]] = []
    for exponent in exponents:
        for known, gaps in groups:
            if (gap := integer_gap(graph.ring, exponent, known)) is not None:
                gaps.append(gap)
                break
        else:
            groups.append((exponent, [0]))
    classes = []
    for known, gaps in groups:
        least = ScalarExponent(known, partial(ball_of, graph)).plus(min(gaps))
        free = Counter(sorted(gap - min(gaps) for gap in gaps))
        classes.append(Class(least, dict(free), 1 if is_apparent else len(gaps)))
    return classes


class FieldStructure(Singularities):
    """`rest` is p_r without its factors at the listed points, so its roots are the other singular points."""

    def __init__(self, graph: Graph, operator: Operator, table: RootTable, points: list[Fields]) -> None:
        require(len(operator) > 1, "the operator has order 0")
        graph.budget.check(ORDER, len(operator) - 1)
        super().__init__(table, len(operator) - 1)
        self.graph, self.operator, self.rest = graph, operator, operator[-1]
        self.degree = max(j for p_i in operator for j in p_i.coefficients)
        graph.budget.check(ALGEBRAIC, self.degree)
        parts = [part for p_i in operator for part in (p_i.numerator, p_i.denominator)]
        self.height = max(c.bit_length() for part in parts for c in part.coeffs())
        self.enclose(ctx.prec)  # This rejects a parameter.
        for position, fields in enumerate(points):
            with located(f"point {position}"):
                point = ListedPoint(graph, operator, fields)
                self.rest = without_root(self.rest, point.value)
            self.singular[point] = point.vanishing
        self.enclosed = cache(self.enclose)
        self.found: dict[Constant, ListedPoint | None] = {}

    def enclose(self, precision: int) -> list[list[acb]]:
        """The coefficients of each p_i, and then those of `rest`."""
        rows = [p.coefficients for p in (*self.operator, self.rest)]
        with ctx.workprec(precision):
            return [
                [ball_of(self.graph, row.get(j, ZERO), "the operator") for j in range(max(row, default=-1) + 1)]
                for row in rows
            ]

    def coefficients(self) -> list[list[acb]]:
        return self.enclosed(tuning.for_coefficients())[:-1]

    def roots_at(self, point: Constant) -> ListedPoint | None:
        if point not in self.found:
            self.found[point] = next((s for s in self.singular if is_at(self.graph, point, s.value)), None)
        return self.found[point]

    def decides(self, point: Constant) -> bool:
        return self.roots_at(point) is not None

    def scalars(self) -> list[Scalar]:
        return [point.value for point in self.singular]

    def has_no_other_point(self, centre: acb, radius: arb) -> bool:
        """Whether `rest` is shown to have no zero in the closed disk.

        A polynomial has no zero with |x| ≤ 1 if its constant term outweighs the others. If it is E(x²) + x·O(x²), then
        the zeros of E² − x·O² are the squares of its own, so that one may be tested in its place.
        """
        rest = self.enclosed(tuning.for_coefficients())[-1]
        q = acb_poly(rest)(acb_poly([centre, radius])).coeffs()
        for _ in range(tuning.SQUARINGS):
            costs.root_squaring(self.budget, len(rest))
            if q and q[0].is_finite() and abs(q[0]) > norm(q[1:]):
                return True
            even, odd = acb_poly(q[::2]), acb_poly(q[1::2])
            q = (even * even - (odd * odd).left_shift(1)).coeffs()
        return False


def without_root(polynomial: Fraction, root: Scalar) -> Fraction:
    """The quotient by the highest power of z − root that divides it, which must not be the power 0."""
    ring = polynomial.ring
    taylor = polynomial.compose(ring.variable + root).coefficients
    order = min(taylor)
    require(order > 0, "the point is not singular, or is repeated")
    return ring.combine((c, (ring.variable - root) ** (j - order)) for j, c in taylor.items())
