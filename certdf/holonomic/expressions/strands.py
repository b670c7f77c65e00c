"""One formula for all strands of an interlacing, and the strands of a formula (spec/indices.md, Formulas)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from math import lcm
from typing import Any, NamedTuple

from certdf import limits
from certdf.algebra.ratio import Ratio, T
from certdf.holonomic.expressions import integer_parts, nodes
from certdf.holonomic.expressions.index_nodes import IndexExpression, Product, Rounded
from certdf.holonomic.expressions.nodes import Line, Node, Plane

_ARITHMETIC = (nodes.Add, nodes.Negate, nodes.Multiply, nodes.Divide, nodes.Power)
_LARGEST_FORMULA = 2000
_SAME = Line(1, 0)


class Formula(NamedTuple):
    """`node` is that of the first strand. It stands at the index `at`, or else has these expressions and operands."""

    node: Node
    expressions: tuple[IndexExpression, ...] = ()
    parts: tuple["Formula", ...] = ()
    at: IndexExpression | None = None


def interlaced(strands: Sequence[Node], offered: Iterable[IndexExpression]) -> nodes.Interlace:
    """A `Rounded` node if the strands have one formula, and otherwise a plain interlacing."""
    given = list(offered)
    single = [integer_parts.alone(rounding) for item in given for rounding in integer_parts.roundings_in(item)]
    node = Rounded(tuple(strands), tuple(dict.fromkeys([*given, *single])))
    return node if _found(node) else nodes.Interlace(node.strands)


def formula_of(node: Rounded) -> Formula:
    if (formula := _found(node)) is None:
        raise TypeError(node)
    return formula


@lru_cache(maxsize=256)
def _found(node: Rounded) -> Formula | None:
    return _Merger(node).formula([(strand, _SAME) for strand in node.strands])


def _bare(node: Node, line: Line) -> tuple[Node, Line]:
    if isinstance(node, nodes.Reindex):
        return _bare(node.sequence, Line(node.index.step * line.step, node.index.at(line.offset)))
    return _bare(node.terms[0], line) if isinstance(node, nodes.Add) and len(node.terms) == 1 else (node, line)


def _taken_apart(node: Node) -> tuple[Any, list[Ratio]] | None:
    """What all strands must share, and the polynomials in which they may differ, in the verifier's order."""

    def lines(*pairs: tuple[int, Ratio | int]) -> list[Ratio]:
        return [step * T + offset for step, offset in pairs]

    def in_n(planes: Iterable[Plane]) -> list[Ratio]:
        return lines(*((plane.per_n, plane.constant) for plane in planes))

    match node:
        case nodes.Polynomial():
            return "polynomial", [node.value]
        case nodes.Binomial(step, offset, length) | nodes.Pochhammer(step, offset, length):
            return type(node), lines((step, offset), length)
        case nodes.Named("Gamma", Ratio() as offset):
            return "Gamma", lines((1, offset))
        case nodes.PartialSum():
            return ("sum", _bare(node.summand, _SAME)), lines(node.lower, node.upper)
        case nodes.DefiniteSum():
            kinds = [(name, exponent, [form.per_k for form in forms]) for name, forms, exponent in node.factors]
            planes = in_n(form for factor in node.factors for form in factor.arguments)
            return (len(node.polynomial), kinds), [*node.polynomial, *planes, *lines(node.lower, node.upper)]
        case Product():
            shared = node.factor and _bare(node.factor, _SAME), [(form.per_k, power) for form, power in node.linear]
            return ("product", shared), [*in_n(form for form, _ in node.linear), *lines(node.lower, node.upper)]
        case nodes.Power():
            return ("power", node.exponent), []
    return ((type(node), len(node.children)), []) if isinstance(node, _ARITHMETIC) else None


class _Merger:
    def __init__(self, node: Rounded) -> None:
        self._fitter, self._visits = integer_parts.Fitter(node.offered, len(node.strands)), 0

    def formula(self, given: Sequence[tuple[Node, Line]]) -> Formula | None:
        places = [_bare(*place) for place in given]
        self._visits += 1
        # On two classes, floor(n/2)^2 is also a polynomial in n times floor(n/2), plus another.
        is_curved = isinstance(first := places[0][0], nodes.Polynomial) and first.value.degree() > 1
        if is_curved and (whole := self._one_node(places)):
            return whole
        return (self._visits < _LARGEST_FORMULA and self._one_operation(places)) or self._one_node(places)

    def _one_node(self, places: Sequence[tuple[Node, Line]]) -> Formula | None:
        node = places[0][0]
        # No index can be written into the strands of a plain interlacing.
        if any(other != node for other, _ in places) or nodes.Interlace in map(type, nodes.walk(node)):
            return None
        index = self._fitter.fit([line.step * T + line.offset for _, line in places])
        return Formula(node, at=index) if index is not None and integer_parts.is_linear(index) else None

    def _one_operation(self, places: Sequence[tuple[Node, Line]]) -> Formula | None:
        first, rows = _taken_apart(node := places[0][0]), []
        for other, line in places:
            if first is None or (found := _taken_apart(other)) is None or found[0] != first[0]:
                return None
            rows.append([value.substitute(line.step * T + line.offset) for value in found[1]])
        expressions, parts = [], []
        for column in zip(*rows, strict=True):
            if (expression := self._fitter.fit(column)) is None:
                return None
            expressions.append(expression)
        for position in range(len(node.children) if isinstance(node, _ARITHMETIC) else 0):
            if (part := self.formula([(other.children[position], line) for other, line in places])) is None:
                return None
            parts.append(part)
        return Formula(node, tuple(expressions), tuple(parts))


def _is_arithmetic(node: Node) -> bool:
    """A `Restricted` sum is not: it has a first index of its own."""
    return type(node) in _ARITHMETIC


def with_operands(node: Node, operands: Sequence[Node]) -> Node:
    """The same arithmetic operation on other nodes."""
    if isinstance(node, nodes.Power):
        return replace(node, base=operands[0])
    return nodes.Add(tuple(operands)) if isinstance(node, nodes.Add) else type(node)(*operands)


def section(root: Node, line: Line) -> Node:
    """The sequence at line(n), with that index moved inwards, and into the strand that it stays in."""

    @lru_cache(maxsize=None)  # noqa: UP033
    def at(node: Node, line: Line) -> Node:
        match node:
            case nodes.Polynomial():
                return nodes.Polynomial("sequence", node.value.substitute(line.step * T + line.offset))
            case nodes.Reindex():
                return at(node.sequence, Line(node.index.step * line.step, node.index.at(line.offset)))
            case Rounded(strands) if line.step % len(strands) == 0:
                offset, residue = divmod(line.offset, len(strands))
                return at(strands[residue], Line(line.step // len(strands), offset))
        if _is_arithmetic(node):
            return with_operands(node, [at(child, line) for child in node.children])
        return node if line == _SAME else nodes.Reindex(node, line)

    return at(root, line)


def _rounded_parts(node: Node, line: Line, seen: set[tuple[Node, Line]]) -> Iterator[tuple[Rounded, Line]]:
    """The `Rounded` nodes that the sequence is an arithmetic expression in, with their indices."""
    if (node, line) in seen:
        return
    seen.add((node, line))
    if isinstance(node, Rounded):
        yield node, line
    elif isinstance(node, nodes.Reindex):
        yield from _rounded_parts(node.sequence, Line(node.index.step * line.step, node.index.at(line.offset)), seen)
    elif _is_arithmetic(node):
        for child in node.children:
            yield from _rounded_parts(child, line, seen)


def quotient(numerator: Node, denominator: Node) -> Node:
    """A divisor such as floor(n/2)! is hypergeometric only on each residue class, so the division is done there."""
    whole = nodes.Divide(numerator, denominator)
    below = list(_rounded_parts(denominator, _SAME, set()))
    modulus = lcm(*(len(node.strands) for node, _ in below))
    if not below or modulus > integer_parts.PERIOD.most * limits.current_effort():
        return whole
    parts = _rounded_parts(whole, _SAME, set())
    offered = (integer_parts.at_line(expression, line) for node, line in parts for expression in node.offered)
    return interlaced([section(whole, Line(modulus, residue)) for residue in range(modulus)], offered)
