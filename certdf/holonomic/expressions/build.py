"""Constructors for nodes. They drop neutral operations, and never change where an expression is defined."""

from flint import fmpq

from certdf import limits
from certdf.algebra.constants import keeping, spelling_of
from certdf.algebra.ratio import VARIABLE, Operand, Ratio, T
from certdf.errors import InputError, Undecided
from certdf.holonomic.expressions import nodes, strands
from certdf.holonomic.expressions.nodes import Kind, Line, Node, Polynomial

_LARGEST_EXPANDED_POWER = 256
_RATIONAL = (Polynomial, nodes.Add, nodes.Negate, nodes.Multiply, nodes.Divide, nodes.Power)


def polynomial(kind: Kind, value: Ratio) -> Node:
    limits.DEGREE.check(value.degree())
    if value.is_polynomial():
        return Polynomial(kind, value)
    return nodes.Divide(Polynomial(kind, value.numerator), Polynomial(kind, value.denominator))


def constant(kind: Kind, value: Operand) -> Node:
    return Polynomial(kind, Ratio.of(value))


def add(*terms: Node) -> Node:
    """Neighbouring polynomials are merged."""
    _require_one_kind(*terms)
    merged: list[Node] = []
    for term in (part for item in terms for part in (item.terms if type(item) is nodes.Add else (item,))):
        if merged and isinstance(term, Polynomial) and isinstance(last := merged[-1], Polynomial):
            merged[-1] = Polynomial(term.of, keeping(Ratio.__add__, last.value, term.value))
        else:
            merged.append(term)
    return merged[0] if len(merged) == 1 else nodes.Add(tuple(merged))


def negate(operand: Node) -> Node:
    if isinstance(operand, Polynomial):
        return Polynomial(operand.of, keeping(Ratio.__neg__, operand.value))
    return operand.operand if isinstance(operand, nodes.Negate) else nodes.Negate(operand)


def subtract(left: Node, right: Node) -> Node:
    return add(left, negate(right))


def multiply(left: Node, right: Node) -> Node:
    _require_one_kind(left, right)
    match left, right:
        case Polynomial(kind, one), Polynomial(_, other) if one.is_monomial() and other.is_monomial():
            return polynomial(kind, keeping(Ratio.__mul__, one, other))
    if _is_one(left) or _is_one(right):
        return right if _is_one(left) else left
    return nodes.Multiply(left, right)


def divide(numerator: Node, denominator: Node) -> Node:
    _require_one_kind(numerator, denominator)
    if isinstance(denominator, Polynomial) and VARIABLE not in denominator.value.names():
        if not denominator.value:
            raise InputError("division by zero")
        if isinstance(numerator, Polynomial):
            return Polynomial(numerator.of, keeping(Ratio.__truediv__, numerator.value, denominator.value))
    return numerator if _is_one(denominator) else strands.quotient(numerator, denominator)


def power(base: Node, exponent: Ratio | fmpq | int) -> Node:
    exponent = Ratio.of(exponent)
    whole = exponent.integer()
    if whole is None:
        if base.kind == "sequence":
            raise Undecided(f"a sequence to the power {exponent} is not P-recursive in general")
        return nodes.Raise(base, exponent)
    if isinstance(base, Polynomial) and base.value.is_monomial() and (whole >= 0 or VARIABLE not in base.value.names()):
        if whole < 0 and not base.value:
            raise InputError("division by zero")
        return Polynomial(base.of, keeping(lambda value: value**whole, base.value))
    if abs(whole) > _LARGEST_EXPANDED_POWER and base.kind == "series" and _is_rational(base):
        return nodes.Raise(base, exponent)
    limits.DEGREE.check(whole)
    if whole < 0:
        return divide(constant(base.kind, 1), power(base, -whole))
    return base if whole == 1 else nodes.Power(base, whole)


def reindex(sequence: Node, index: Line) -> Node:
    if index.step < 0:
        raise Undecided("a sequence cannot be read at a falling index")
    if isinstance(sequence, Polynomial):
        return Polynomial("sequence", keeping(Ratio.substitute, sequence.value, index.step * T + index.offset))
    if isinstance(sequence, nodes.Reindex):
        inner = sequence.index
        return reindex(sequence.sequence, Line(inner.step * index.step, inner.at(index.offset)))
    return sequence if index == (1, 0) else nodes.Reindex(sequence, index)


def compose(outer: Node, inner: Node) -> Node:
    return outer if inner == Polynomial("series", T) else nodes.Compose(outer, inner)


def convolution(left: Node, right: Node, first_a: int = 0, first_b: int = 0) -> Node:
    """The sum of left(k) right(n - k) for first_a <= k <= n - first_b."""
    return nodes.Coefficients(nodes.Multiply(nodes.Generating(left, first_a), nodes.Generating(right, first_b)))


def hadamard(left: Node, right: Node) -> Node:
    return nodes.Generating(nodes.Multiply(nodes.Coefficients(left), nodes.Coefficients(right)), 0)


def _require_one_kind(*operands: Node) -> None:
    if len({operand.kind for operand in operands}) > 1:
        raise InputError("a sequence and a series cannot be combined; convert one of them first")


def _is_one(node: Node) -> bool:
    return isinstance(node, Polynomial) and spelling_of(node.value) == 1


def _is_rational(node: Node) -> bool:
    return all(isinstance(part, _RATIONAL) for part in nodes.walk(node))
