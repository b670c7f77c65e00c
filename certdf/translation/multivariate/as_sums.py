"""Functions of several indices that are finite sums. Each is written as its sum, which the statement then shows."""

from collections.abc import Callable, Collection, Iterator

from certdf.language import parse_expression
from certdf.language.traversal import children, free_names, literal, multiplied, substitute, unplaced
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Power

# In the degree n, the parameters a and b, and the argument x.
_FAMILIES = {
    "assoc_laguerre": "sum(binomial(n + a, n - j)*(-x)^j/j!, j, 0, n)",
    "gegenbauer": "sum((-1)^j*pochhammer(a, n - j)*(2*x)^(n - 2*j)/(j!*(n - 2*j)!), j, 0, floor(n/2))",
    "jacobi": "sum(binomial(n + a, n - j)*pochhammer(n + a + b + 1, j)*((x - 1)/2)^j/j!, j, 0, n)",
}
_J = Name("_j")


def family(call: Call, variables: Collection[str]) -> Expression | None:
    """An orthogonal polynomial whose parameters have a variable."""
    if call.name not in _FAMILIES or free_names(*call.arguments[1:-1]).isdisjoint(variables):
        return None
    degree, *parameters, x = call.arguments
    summand, _, first, last = children(unplaced(parse_expression(_FAMILIES[call.name])))
    values = {"n": degree, "x": x, "j": _J, **dict(zip("ab", parameters, strict=False))}
    return Call("sum", (substitute(summand, values), _J, first, substitute(last, values)), span=call.span)


def terminating(call: Call, is_natural: Callable[[Expression], bool]) -> Expression | None:
    """A hypergeom with an upper parameter whose negative is an integer of at least 0."""
    upper, lower = map(children, call.arguments[:2])
    if (last := next(filter(is_natural, map(Negate, upper)), None)) is None:
        return None
    above, below = ([Call("pochhammer", (c, _J), span=c.span) for c in row] for row in (upper, lower))
    summand = Divide(multiplied([*above, Power(call.arguments[2], _J)]), multiplied([*below, Call("factorial", (_J,))]))
    return Call("sum", (summand, _J, literal(0), last), span=call.span)


def factors(tree: Expression, is_inverted: bool = False) -> Iterator[Expression]:
    """Those of a product or quotient, each divisor as a reciprocal."""
    match tree:
        case Multiply():
            for factor in tree.factors:
                yield from factors(factor, is_inverted)
        case Divide():
            yield from factors(tree.numerator, is_inverted)
            yield from factors(tree.denominator, not is_inverted)
        case _:
            yield Divide(literal(1), tree, span=tree.span) if is_inverted else tree


def split_exponent(factor: Expression, variables: Collection[str]) -> list[Expression]:
    """f^(l + c) as f^l and f^c, where c is the exponent at 0."""
    power = factor.denominator if isinstance(factor, Divide) else factor
    if not isinstance(power, Power) or free_names(power.exponent).isdisjoint(variables):
        return [factor]
    exponent = power.exponent if power is factor else Negate(power.exponent)
    fixed = substitute(exponent, dict.fromkeys(variables, literal(0)))
    return [Power(power.base, part, span=power.span) for part in (Add((exponent, Negate(fixed))), fixed)]
