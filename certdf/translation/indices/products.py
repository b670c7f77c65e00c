"""Products over a range: written out, or as a node that has a recurrence of order 1."""

from collections.abc import Sequence
from math import gcd, lcm

from certdf import limits
from certdf.algebra.ratio import ONE, VARIABLE, Ratio, trimmed
from certdf.errors import Undecided
from certdf.holonomic.expressions import build
from certdf.holonomic.expressions.index_nodes import Product
from certdf.holonomic.expressions.nodes import Line, Plane
from certdf.language.diagnostics import error_at, undecided_at
from certdf.language.traversal import (
    bound_variable,
    free_names,
    literal,
    literal_integer,
    map_children,
    substitute,
    subtrees,
)
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Power
from certdf.translation import operations, subexpressions
from certdf.translation.scope import Scope, Value, as_constant, located
from certdf.translation.sums.bivariate import Bivariate
from certdf.translation.sums.patches import patched


class FractionalSlope(Undecided):
    """A factor such as n + 2*k is k + n/2 up to a constant, so its product is read by residue classes."""

    def __init__(self, denominator: int) -> None:
        super().__init__(f"a product needs the residue classes of its index modulo {denominator}")
        self.denominator = denominator


def product(call: Call, scope: Scope) -> Value:
    if bound_variable(call) is None or call.primes:
        raise error_at(call, "product has the wrong arguments; write product(f, k, first, last)")
    if call.arguments[3] == Name("oo"):
        raise undecided_at(call, "infinite products are not supported")
    lower, upper = (subexpressions.line(bound, scope, "a bound of a product") for bound in call.arguments[2:])
    if lower.step > upper.step:
        raise undecided_at(call, "the lower bound of a product must not rise faster than the upper")
    return (_signed if call.foreign else _plain)(call, lower, upper, scope)


def _signed(call: Call, lower: Line, upper: Line, scope: Scope) -> Value:
    """SymPy's product, which for last < first is 1 over the product from last + 1 to first - 1."""
    factor, counter, first, last = call.arguments
    between = Call("product", (factor, counter, Add((last, literal(1))), Add((first, literal(-1)))), span=call.span)
    reciprocal = Divide(literal(1), between, span=call.span)
    length = Line(upper.step - lower.step, upper.offset - lower.offset + 1)
    if length.step == 0:
        return scope.value(reciprocal) if length.offset < 0 else _plain(call, lower, upper, scope)
    ordered = -(length.offset // length.step)  # before this index the plain product is 1
    return patched(_plain(call, lower, upper, scope), ordered, Add((reciprocal, literal(-1))), scope)


def _plain(call: Call, lower: Line, upper: Line, scope: Scope) -> Value:
    factor, first, counter = call.arguments[0], call.arguments[2], bound_variable(call) or ""
    if lower.step == upper.step == 0:
        return _written_out(call, factor, counter, range(lower.offset, upper.offset + 1), scope)
    if lower.step == upper.step and upper.offset < lower.offset:
        return ONE
    # A fixed number of factors that are not rational has a recurrence only when it is written out.
    is_node = lower.step < upper.step or not any(counter in free_names(part) for part in _not_rational(factor))
    if is_node and scope.variable not in free_names(factor) - {counter} and lower.step >= 0:
        return Product(scope.inner("sequence", counter, lower.at(scope.lowest)).node(factor), (), lower, upper)
    if any(bound_variable(part) == scope.variable for part in subtrees(call)):
        raise undecided_at(call, "give the index of the product a name of its own")
    if lower.step == upper.step:
        offset = f"_{counter}"
        moving = substitute(factor, {counter: Add((first, Name(offset)))})
        return _written_out(call, moving, offset, range(upper.offset - lower.offset + 1), scope)
    return _split(factor, lower, upper, Bivariate(scope.variable or "", counter, scope))


def _not_rational(tree: Expression) -> list[Expression]:
    """The calls and exponents. A tree is written as a rational function of the letters that none of these has."""
    return [p.exponent if isinstance(p, Power) else p for p in subtrees(tree) if isinstance(p, Call | Power)]


def _written_out(call: Call, factor: Expression, counter: str, indices: range, scope: Scope) -> Value:
    with located(call):
        scope.budget.spend(max(indices.stop - indices.start, 0) * sum(1 for _ in subtrees(factor)))
    constants, others, bits = [], [], 0
    for k in indices:
        value = scope.value(substitute(factor, {counter: literal(k)}))
        if (fixed := as_constant(value)) is None:
            others.append(value)
        else:
            constants.append(fixed)
            limits.BITS.check(bits := bits + fixed.bits())
    with located(call):
        return operations.multiply([subexpressions.product(constants), *others], scope)


def _split(tree: Expression, lower: Line, upper: Line, letters: Bivariate) -> Product:
    """The product of a rational function of n and k, by its irreducible factors."""
    n, k = letters.n, letters.k
    divisors: list[Ratio] = []
    linear: list[tuple[Plane, int]] = []
    rest = _without_linear(tree, 1, letters, linear)
    value = subexpressions.rational(rest, letters.both, divisors) if letters.is_constant(*_not_rational(rest)) else None
    if not value:
        wanted = f"a rational function of {n} and {k} that is not 0"
        raise undecided_at(tree, f"if the factor has {n} or the lower bound falls, the factor must be {wanted}")
    powers = [*_factors(value.numerator, 1, n), *_factors(value.denominator, -1, n)]
    # A divisor that has cancelled still makes the product undefined where it is 0.
    for base in (base for divisor in divisors for base, _ in _factors(divisor, 1, n)):
        if not any(base == other and exponent < 0 for other, exponent in powers):
            powers += [(base, 1), (base, -1)]
    typed = len(linear)
    for base, exponent in powers:
        per_n, per_k, constant = letters.linear_parts(base) or (ONE / 2,) * 3
        a, b = per_n.integer(), per_k.integer()
        if a is not None and b:
            limits.SHIFT.check(max(abs(a), abs(b)))
            linear.append((Plane(a, b, trimmed(constant)), exponent))
            value /= base**exponent
        elif n in base.names() or lower.step < 0:
            wanted = f"factors a*{n} + b*{k} + c with integers a and b, where b is not 0"
            raise undecided_at(tree, f"certdf reads such a product only if it splits into {wanted}")
    if (denominator := lcm(*(form.per_k // gcd(form.per_n, form.per_k) for form, _ in linear))) > 1:
        raise FractionalSlope(denominator)
    if value.degree() > 0 or not value.is_polynomial():
        return Product(build.polynomial("sequence", trimmed(value)), tuple(linear), lower, upper)
    return Product(None, (*_scaled(linear[typed:], trimmed(value)), *linear[:typed]), lower, upper)


def _without_linear(tree: Expression, exponent: int, letters: Bivariate, found: list[tuple[Plane, int]]) -> Expression:
    """The tree with 1 for each factor that is written as a*n + b*k + c. Those are added to `found`, as they are."""
    if (parts := letters.linear(tree)) and (a := parts[0].integer()) is not None and (b := parts[1].integer()):
        limits.SHIFT.check(max(abs(a), abs(b)))
        found.append((Plane(a, b, trimmed(parts[2])), exponent))
        return literal(1)
    match tree:
        case Multiply():
            return map_children(tree, lambda factor: _without_linear(factor, exponent, letters, found))
        case Divide(above, below) if exponent > 0:  # 1/(1/f) is undefined where f is 0, so it is not taken apart
            above = _without_linear(above, exponent, letters, found)
            return Divide(above, _without_linear(below, -exponent, letters, found), span=tree.span)
        case Power(base, count) if (whole := literal_integer(count) or 0) > 0:
            limits.DEGREE.check(exponent * whole)
            return Power(_without_linear(base, exponent * whole, letters, found), count, span=tree.span)
    return tree


def _factors(polynomial: Ratio, sign: int, n: str) -> list[tuple[Ratio, int]]:
    """Those that have n or k, each with a positive leading coefficient in n, or else in k."""
    found = []
    for base, multiplicity in polynomial.factors():
        if {n, VARIABLE} & base.names():
            leading = base.coefficients(n if n in base.names() else VARIABLE)[-1]
            found.append((-base if leading.num.leading_coefficient() < 0 else base, sign * multiplicity))
    return found


def _scaled(linear: Sequence[tuple[Plane, int]], scale: Ratio) -> tuple[tuple[Plane, int], ...]:
    """An integer goes back into a factor, as in 2*n - 2*k. Any other constant is a factor of its own."""
    whole = scale.integer()
    for position, (form, exponent) in enumerate(linear):
        if whole is not None and exponent == 1 and abs(whole) * max(abs(form.per_n), abs(form.per_k)) < 100:
            return (*linear[:position], (form.times(whole), 1), *linear[position + 1 :])
    return tuple(linear) if whole == 1 else ((Plane(0, 0, scale), 1), *linear)
