"""The claim `singular_comparison` (spec/closed-forms.md, Claims)."""

from typing import Any

from flint import acb, arb, ctx, fmpq

from ..asymptotic.comparison_text import confirmation, refutation, total
from ..asymptotic.growth_text import product, raised
from ..asymptotic.monomials import ZERO, Monomial, Parameter, claimed_term
from ..asymptotic.number_names import NumberNames
from ..kernel.budget import Limit
from ..kernel.graph import Graph
from ..kernel.statement import Text, Theorem, add, call
from ..kernel.stops import require
from ..kernel.syntax import Fields, typed
from ..numerical.constants import Constants
from .circles import Circles
from .singular_expansion import real_forms, size_text
from .singular_points import Singularities
from .transfer import Size

FORMULA = Limit("the number of terms of a formula", 500)


def ball(value: Any) -> Parameter:
    return Parameter(acb(value), arb(0), None, Text(""))


class Comparison:
    """Sizes are those left after dividing by n!, if the terms are n! times the coefficients."""

    def __init__(self, analysis: Singularities, formula: list[Monomial], circles: Circles) -> None:
        self.points, self.formula, self.egf = analysis.points, formula, int(analysis.egf)
        self.circles = circles
        self.sizes = {term: self.size_bounds(term) for term in formula}
        if any(term.factorial != self.egf for term in formula):
            sizes = {size for bounds in self.sizes.values() for size in bounds}
            require(len(sizes) == 1, "a formula with another power of n! has terms of two sizes")

    def size_bounds(self, term: Monomial) -> tuple[Size, Size]:
        exact, real = term.exponent.exact, term.exponent.real() * 2**20
        require(abs(real) < 2**60, "an exponent is too large")
        low, high = (fmpq(end.unique_fmpz(), 2**20) for end in (real.lower().floor(), real.upper().ceil()))
        if exact and exact.minimal.degree() == 1:
            low = high = -exact.minimal[0]
        return (low - fmpq(self.egf, 2), fmpq(term.log)), (high - fmpq(self.egf, 2), fmpq(term.log))

    def monomial(self, point: Any, size: Size) -> Monomial:
        half = fmpq(self.egf, 2)
        c = ball(point.monomials.get(size, acb(0)) * (2 * arb.pi()) ** half)
        return Monomial(c, fmpq(self.egf), ball(point.rate), {}, ball(size[0] + half), size[1], fmpq(0))

    def admits(self, claimed: Parameter, true: acb, exact: Any = None) -> bool:
        if isinstance(exact, fmpq) and claimed.exact:
            return claimed.exact.minimal(1 / exact) == 0
        return abs(claimed.ball - true) < claimed.tolerance

    def confirm(self) -> tuple[dict[Any, Monomial], Size]:
        """Require that the formula holds. Returns a term for each of its points, and the smallest size."""
        stated: dict[tuple[Any, Size], Monomial] = {}
        for position, term in enumerate(self.formula):
            size, exact = self.sizes[term][0], term.exponent.exact
            is_plain = exact and exact.minimal.degree() == 1 and term.power == self.egf and not term.stretch
            point = next((p for p in self.points if is_plain and self.admits(term.rate, p.rate, p.place)), None)
            require(point and (point, size) not in stated, f"term {position} has no singular point, or is repeated")
            true = self.monomial(point, size).coefficient.ball
            require(self.admits(term.coefficient, true), f"the constant of term {position} is not within its tolerance")
            stated[point, size] = term
        last, used = min(size for _, size in stated), {point: term for (point, _), term in stated.items()}
        require(not any(abs(p.rate) < abs(q.rate) for p in used for q in used), "the formula has terms of two levels")
        for point in self.points:
            if point in used:
                require(not point.error or point.error < last, "the error is not smaller than the formula's last term")
                require(all((point, s) in stated or s < last for s in point.monomials), "the formula leaves out a term")
            elif point.monomials or point.error:
                require(any(abs(point.rate) < abs(other.rate) for other in used), "the formula leaves out a point")
        require(any(term.coefficient.differs(ZERO) for term in self.formula), "no constant is shown to differ from 0")
        return used, last

    def refute(self) -> None:
        def witnesses(point: Any) -> list[Size]:
            return [s for s in present[point] if above_errors(s) and any(s >= high for _, high in self.sizes.values())]

        def above_errors(size: Size) -> bool:
            return all(not point.error or size > point.error for point in top)

        def is_false(term: Monomial) -> bool:
            candidates = (self.monomial(point, size) for point in top for size in point.monomials)
            return all(term.apart(m) or term.coefficient.differs(m.coefficient) for m in candidates)

        present = {point: [size for size, c in point.monomials.items() if abs(c) > 0] for point in self.points}
        certain = [abs(point.rate) for point in self.points if present[point]]
        top = [p for p in self.points if (p.monomials or p.error) and not any(abs(p.rate) < rate for rate in certain)]
        require(certain and all(present[p] or not p.error for p in top), "no constant is shown to differ from 0")
        alone = [term for term in self.formula if all(other is term or term.apart(other) for other in self.formula)]
        lasting = [term for term in alone if term.coefficient.differs(ZERO)]
        require(lasting, "the terms of the formula may cancel")
        if not any(above_errors(self.sizes[term][0]) and is_false(term) for term in lasting):
            missing = [p for p in top for s in witnesses(p) if all(map(self.monomial(p, s).apart, self.formula))]
            is_refuted = all(any(self.circles.are_tied(p, point) for point in missing) for p in top)
            require(is_refuted, "the formula is not shown to disagree with the sequence")


def confirmed(comparison: Comparison, analysis: Singularities, names: NumberNames) -> tuple[str, str, int]:
    printer, (used, last) = analysis.printer, comparison.confirm()
    n, terms = Text(printer.graph.index), list(used.values())
    is_tied = all(comparison.circles.are_tied(point, next(iter(used))) for point in used)
    level = add([raised(call("abs", term.rate.text), n) for term in (terms[:1] if is_tied else terms)])
    error = call("o", product(Text(f"{n}!" if analysis.egf else "1"), level, size_text(printer, last)))
    statement = f"{analysis.subject()} = {total(comparison.formula, printer)} + {error} as {n} -> oo"
    return confirmation(statement, comparison.formula, names, is_tied)


def check_singular_comparison(graph: Graph, fields: Fields) -> Theorem:
    require({"abs", "o"}.isdisjoint(graph.names), "the statement needs the names abs and o")
    data = fields.as_written("holds", "formula", "truth")
    analysis, holds = fields.get("analysis", Singularities, graph), fields.get("holds", typed, bool)
    subject, names = analysis.subject(), NumberNames(analysis.printer)
    with ctx.workprec(analysis.precision):
        formula = fields.each("formula", claimed_term, Constants(graph), names, least=1)
        graph.budget.check(FORMULA, len(formula))
        comparison = Comparison(analysis, formula, Circles(analysis.points, analysis.budget))
        if holds:
            verdict, statement, digits = confirmed(comparison, analysis, names)
        else:
            comparison.refute()
            verdict, claim = refutation(subject, formula, names, comparison.circles.comparer)
            statement, digits = claim + names.lines(), None
        if "truth" in data:
            forms = real_forms(analysis, comparison.circles, graph)
            statement += fields.get("truth", forms.truth) + forms.notes()
    return Theorem(verdict, statement, analysis.method(), {**data, "subject": str(subject), "digits": digits})
