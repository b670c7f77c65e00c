"""The nodes of index_nodes.py as expression trees."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Protocol

from certdf.algebra.ratio import ONE, Ratio, T, total
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.index_nodes import IndexExpression, Product, Reflected, Rounded, Term
from certdf.holonomic.expressions.integer_parts import collected
from certdf.holonomic.expressions.nodes import Line, Node
from certdf.holonomic.expressions.strands import Formula, formula_of
from certdf.language.traversal import literal, multiplied
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Power

_SAME = Line(1, 0)


class Writer(Protocol):
    @property
    def letter(self) -> str: ...
    def ratio(self, value: Ratio) -> Expression: ...
    def bound(self, letters: Iterable[str]) -> Writer: ...
    def tree(self, node: Node, at: Line = ...) -> Expression: ...
    def tree_at(self, node: Node, index: Expression) -> Expression: ...


def index_tree(writer: Writer, node: Rounded | Reflected | Product, at: Line) -> Expression:
    """The node at the index at(letter)."""
    spelling = _Spelling(writer, at.step * T + at.offset)
    if isinstance(node, Rounded):
        return spelling.formula(formula_of(node))
    if isinstance(node, Reflected):
        terms = [writer.ratio(-at.step * T), *([literal(-at.offset)] if at.offset else [])]
        return writer.tree_at(node.sequence, _sum(terms[::-1] if at.offset < 0 else terms))
    lines = [*((form.per_n, form.constant) for form, _ in node.linear), node.lower, node.upper]
    return spelling.formula(Formula(node, tuple((Term(step * T + offset),) for step, offset in lines)))


class _Spelling:
    def __init__(self, writer: Writer, here: Ratio) -> None:
        self.writer, self.here = writer, here

    def terms(self, expression: IndexExpression) -> Iterable[Expression]:
        for coefficient, roundings in expression:
            row: list[Expression] = [Call(name, (self.expression(argument),)) for name, argument in roundings]
            if value := coefficient.substitute(self.here):
                yield self.multiple(value, row)

    def multiple(self, value: Ratio, row: Sequence[Expression]) -> Expression:
        if not row:
            return self.writer.ratio(value)
        if value.num.leading_coefficient() < 0:
            return Negate(self.multiple(-value, row))
        above = multiplied(row if value.numerator == ONE else [self.writer.ratio(value.numerator), *row])
        return above if value.denominator == ONE else Divide(above, self.writer.ratio(value.denominator))

    def expression(self, expression: IndexExpression, per_k: int = 0, k: str = "") -> Expression:
        """Plus per_k*k, which stands before the constant."""
        if not per_k:
            return _sum(list(self.terms(expression)))
        constant = (Term(total(c.at(0) for c, roundings in expression if not roundings)),)
        moving = collected([*expression, Term(-constant[0].coefficient)])
        return _sum([*self.terms(moving), self.multiple(Ratio.of(per_k), [Name(k)]), *self.terms(constant)])

    def formula(self, formula: Formula) -> Expression:
        node, parts = formula.node, [self.formula(part) for part in formula.parts]
        if formula.at is not None:
            return self.writer.tree_at(node, self.expression(formula.at))
        match node:
            case nodes.Polynomial():
                return self.expression(formula.expressions[0])
            case nodes.Binomial() | nodes.Pochhammer():
                return Call(type(node).__name__.lower(), tuple(map(self.expression, formula.expressions)))
            case nodes.Named():
                return Call(node.name, (self.expression(formula.expressions[0]),))
            case nodes.Add():
                return _sum(parts)
            case nodes.Negate():
                return Negate(parts[0])
            case nodes.Multiply():
                return Multiply((*(parts[0].factors if isinstance(parts[0], Multiply) else parts[:1]), parts[1]))
            case nodes.Divide():
                return Divide(*parts)
            case nodes.Power():
                return Power(parts[0], literal(node.exponent))
        inner = self.writer.bound("kjim")
        *expressions, lower, upper = formula.expressions
        body = _fraction(self.factors(node, expressions, inner))
        name = "product" if isinstance(node, Product) else "sum"
        return Call(name, (body, Name(inner.letter), self.expression(lower), self.expression(upper)))

    def factors(self, node: Node, given: list[IndexExpression], inner: Writer) -> Iterable[tuple[Expression, int]]:
        """What a sum or a product runs over, as bases and exponents."""
        k, expressions = inner.letter, iter(given)
        if isinstance(node, nodes.DefiniteSum):
            powers = [[_power(Name(k), j)] if j else [] for j in range(len(node.polynomial))]
            weights = [(next(expressions), power) for power in powers]
            terms = [self.weighted(weight, power) for weight, power in reversed(weights) if weight]
            if terms != [literal(1)]:
                yield _sum(terms), 1
            for name, forms, exponent in node.factors:
                parts = tuple(self.expression(next(expressions), form.per_k, k) for form in forms)
                yield (
                    parts[0] if name == "linear" else Power(*parts) if name == "power" else Call(name, parts),
                    exponent,
                )
            return
        yield from ((inner.tree(child, _SAME), 1) for child in node.children)
        for form, exponent in node.linear if isinstance(node, Product) else ():
            yield self.expression(next(expressions), form.per_k, k), exponent

    def weighted(self, weight: IndexExpression, row: Sequence[Expression]) -> Expression:
        if len(weight) == 1 and not weight[0].roundings:
            return self.multiple(weight[0].coefficient.substitute(self.here), row)
        return multiplied([self.expression(weight), *row])


def _sum(terms: Sequence[Expression]) -> Expression:
    flat = [part for term in terms for part in (term.terms if isinstance(term, Add) else (term,))]
    return Add(tuple(flat)) if len(flat) > 1 else flat[0] if flat else literal(0)


def _power(base: Expression, exponent: int) -> Expression:
    return base if exponent == 1 else Power(base, literal(exponent))


def _fraction(factors: Iterable[tuple[Expression, int]]) -> Expression:
    above: list[Expression] = []
    below: list[Expression] = []
    for base, exponent in factors:
        (above if exponent > 0 else below).append(_power(base, abs(exponent)))
    return Divide(multiplied(above), multiplied(below)) if below else multiplied(above)
