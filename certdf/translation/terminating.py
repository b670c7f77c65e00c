"""hypergeom([...], [...], c) with the index in its parameters, as the finite sum that it is."""

from certdf.holonomic.nodes import Line
from certdf.language.diagnostics import undecided_at
from certdf.language.traversal import children, free_names, literal
from certdf.language.tree import Call, Name, Power
from certdf.translation import residues, series
from certdf.translation.constants import affine, constant
from certdf.translation.products import Factor, Inseparable, tree_of
from certdf.translation.scope import Scope, Value
from certdf.translation.summands import Summands

_COUNTER = Name("_j")


def hypergeom(call: Call, scope: Scope) -> Value:
    upper, lower = map(children, call.arguments[:2])
    if scope.kind == "series" or scope.variable not in free_names(*upper, *lower):
        return series.hypergeom(call, scope)
    if not constant(call.arguments[2], scope, "the argument of hypergeom"):
        raise undecided_at(call, "hypergeom at 0 is 1; write that")
    if (modulus := residues.period([*upper, *lower], scope)) > 1:
        return residues.by_residue(call, modulus, scope)
    forms = [[(-part).integer() for part in form] for tree in upper if (form := affine(tree, scope))]
    ends = [Line(step, offset) for step, offset in forms if step is not None and offset is not None and step >= 0]
    ends = [end for end in ends if end >= (0, 0)]
    if not ends:
        reason = f"it needs an upper parameter such as -{scope.variable}"
        raise undecided_at(call, f"this hypergeometric series does not terminate: {reason}")
    factors = [Factor(Call("pochhammer", (a, _COUNTER), span=a.span)) for a in upper]
    factors += [Factor(Call("pochhammer", (b, _COUNTER), span=b.span), True) for b in lower]
    factors += [Factor(Power(call.arguments[2], _COUNTER)), Factor(Call("factorial", (_COUNTER,)), True)]
    # Of two ends, the one that exists from the lowest n on; then the nearer.
    last = min(ends, key=lambda end: (max(0, -(end.offset // max(end.step, 1))), end))
    if last.step == 0:
        return scope.value(Call("sum", (tree_of(factors), _COUNTER, literal(0), literal(last.offset)), span=call.span))
    try:
        return Summands(scope.variable, _COUNTER.name, scope).total(tree_of(factors), Line(0, 0), last, True)
    except Inseparable as failure:
        raise undecided_at(failure.tree, f"a parameter of hypergeom must be linear in {scope.variable}") from None
