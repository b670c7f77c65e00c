"""Finite bounds outside which the summand of an infinite sum is 0."""

from collections.abc import Iterator
from dataclasses import replace

from certdf.holonomic.expressions import multivariate_terms as terms
from certdf.holonomic.expressions.linear_forms import Linear, as_linear, variable
from certdf.holonomic.multivariate.regions import Region, tightest
from certdf.holonomic.multivariate.scopes import vanishes


def _supports(term: terms.Term) -> Iterator[Linear]:
    """Forms in the free variables that may have to be at least 0 where the term is not 0."""
    if isinstance(term, terms.GammaProduct):
        top = None if term.top is None else as_linear(term.top)
        if term.name in ("binomial", "reciprocal_factorial"):
            yield term.index
        if top is not None:
            yield top.minus(term.index) if term.name == "binomial" else top.plus(term.index).times(-1)
    inner = [form for child in term.children for form in _supports(child)]
    if isinstance(term, terms.Sum | terms.Floor):
        k = variable(term.variable)
        if isinstance(term, terms.Sum):
            inner += [k.minus(term.lower), term.upper.minus(k)]
        else:
            inner += [rest := term.index.plus(k, -term.divisor), rest.minus(term.divisor).opposite]
        rising, falling = ([form for form in inner if form.slope(term.variable) * sign > 0] for sign in (1, -1))
        inner += [a.times(-b.slope(term.variable)).plus(b, a.slope(term.variable)) for a in rising for b in falling]
        inner = [form for form in inner if not form.slope(term.variable)]
    yield from tightest(inner)


def _bounds(body: terms.Term, position: int, side: int) -> list[Linear]:
    """Candidates for an upper bound, or with the side -1 for a lower one. Slopes are rounded outwards."""
    found = [Linear()]
    for form in _supports(body):
        if (slope := -side * form.slope(position)) > 0:
            rest = form.plus(variable(position), -form.slope(position))
            found.append(Linear.of(rest.offset // slope, (-(-entry // slope) for entry in rest.slopes)).times(side))
    return sorted(dict.fromkeys(found), key=lambda form: (sum(map(abs, form.slopes)), side * form.offset))


def finite_range(total: terms.Sum, region: Region) -> terms.Sum | None:
    """The sum with bounds in place of the infinite ones, if its summand is shown to be 0 beyond them."""
    k = variable(total.variable)
    if total.infinite != "both":
        region = region.where(k.minus(total.lower) if total.infinite == "upper" else total.upper.minus(k))
    for name, side in (("lower", -1), ("upper", 1)):
        if total.infinite in (name, "both"):
            bounds = _bounds(total.body, total.variable, side)
            bound = next(
                (b for b in bounds if vanishes(total.body, region.where(k.minus(b).times(side).minus(1)))), None
            )
            if bound is None:
                return None
            total = replace(total, lower=bound) if side < 0 else replace(total, upper=bound)
    return total
