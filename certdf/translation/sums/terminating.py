"""hypergeom([...], [...], c) with the index in its parameters, as the finite sum that it is."""

from certdf.algebra.ratio import Ratio
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Line
from certdf.language.diagnostics import undecided_at
from certdf.language.traversal import children, free_names, literal
from certdf.language.tree import Call, Expression, Name, Power
from certdf.translation.formulas import series
from certdf.translation.scope import Scope, Value
from certdf.translation.subexpressions import affine, constant
from certdf.translation.sums.patches import patched
from certdf.translation.sums.products import Factor, Inseparable, tree_of
from certdf.translation.sums.summands import Summands

_COUNTER = Name("_j")


def hypergeom(call: Call, scope: Scope) -> Value:
    upper, lower = map(children, call.arguments[:2])
    if scope.kind == "series" or scope.variable not in free_names(*upper, *lower):
        return series.hypergeom(call, scope)
    if not constant(call.arguments[2], scope, "the argument of hypergeom"):
        raise undecided_at(call, "hypergeom at 0 is 1; write that")
    if any(c.rational() is not None and c.integer() is None for c in _slopes([*upper, *lower], scope)):
        raise undecided_at(call, f"write a fractional slope of a parameter plainly, as in -{scope.variable}/2")
    ends = [end for end in _negated_lines(upper, scope) if end >= (0, 0)]
    if not ends:
        reason = f"it needs an upper parameter such as -{scope.variable}"
        raise undecided_at(call, f"this hypergeometric series does not terminate: {reason}")
    # Terms past the nearest end are 0, so the end that exists from the lowest n on serves, unless they divide by 0.
    last = min(ends, key=lambda end: (max(0, -(end.offset // max(end.step, 1))), end))
    poles = [pole for pole in _negated_lines(lower, scope) if pole.step > 0 or pole.at(scope.lowest) >= 0]
    is_safe = all(last.step <= pole.step and last.at(scope.lowest) <= pole.at(scope.lowest) for pole in poles)
    if is_safe or len(set(ends)) == 1:
        return _sum_up_to(last, call, scope)
    nearest = min(ends)
    gaps = [nearest, *(Line(end.step - nearest.step, end.offset - nearest.offset) for end in ends)]
    start = max([scope.lowest, *(-(gap.offset // gap.step) for gap in gaps if gap.step)])
    total = _sum_up_to(nearest, call, scope)
    if start == scope.lowest:
        return total
    return patched(nodes.Coefficients(nodes.Generating(scope.as_node(total), start)), start, call, scope)


def _slopes(parameters: list[Expression], scope: Scope) -> list[Ratio]:
    """indices/residues.py has made them integers, if it saw that they are fractions."""
    return [form[0] for tree in parameters if (form := affine(tree, scope))]


def _negated_lines(parameters: tuple[Expression, ...], scope: Scope) -> list[Line]:
    """Minus each parameter that is an integer for all n."""
    forms = [[(-part).integer() for part in form] for tree in parameters if (form := affine(tree, scope))]
    return [Line(step, offset) for step, offset in forms if step is not None and offset is not None]


def _sum_up_to(last: Line, call: Call, scope: Scope) -> Value:
    upper, lower = map(children, call.arguments[:2])
    factors = [Factor(Call("pochhammer", (a, _COUNTER), span=a.span)) for a in upper]
    factors += [Factor(Call("pochhammer", (b, _COUNTER), span=b.span), True) for b in lower]
    factors += [Factor(Power(call.arguments[2], _COUNTER)), Factor(Call("factorial", (_COUNTER,)), True)]
    if last.step == 0:
        return scope.value(Call("sum", (tree_of(factors), _COUNTER, literal(0), literal(last.offset)), span=call.span))
    try:
        return Summands(scope.variable or "", _COUNTER.name, scope).total(tree_of(factors), Line(0, 0), last, True)
    except Inseparable as failure:
        raise undecided_at(failure.tree, f"a parameter of hypergeom must be linear in {scope.variable}") from None
